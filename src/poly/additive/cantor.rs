//! Cantor's subspaces of GF(65536), in which the change to the novel basis needs no products.
//!
//! Take β_0 = 1 and β_i² + β_i = β_(i-1), and let point number x be the sum of the β_i for its bits.
//! Then s_1 = x² + x, and s_j is that applied j times. So s_j takes point x to point x >> j, and
//! where K is a power of 2, s_K = x^(2^K) + x and s_(K+j) = s_j(s_K).
//!
//! Source: S. Gao and T. Mateer, "Additive fast Fourier transforms over finite fields", *IEEE
//! Transactions on Information Theory* 56(12), 6265–6272, 2010.

use crate::error::Result;
use crate::field::{Field, Line, MAX_DEGREE};
use crate::memory;
use crate::simd::{Simd, kernel, with_widest};

/// The Cantor basis β_i, written in the field's own basis.
#[derive(Clone, Copy)]
pub(crate) struct Cantor([u16; MAX_DEGREE]);

impl Cantor {
    pub fn new(field: &Field) -> Self {
        let logs = field.logs();
        let mut basis = [field.one(); MAX_DEGREE];
        for i in 1..MAX_DEGREE {
            let root = (0..=u16::MAX).find(|&x| logs.mul(x, x) ^ x == basis[i - 1]);
            basis[i] = root.expect("a field whose degree is a power of 2 has a Cantor basis");
        }
        Self(basis)
    }

    /// The coordinates of an `element` in the Cantor basis, found from the top bit down. For a
    /// point below 2^(j+1), s_j is 1 if bit j is set, and otherwise 0.
    pub(super) fn number_of(&self, field: &Field, mut element: u16) -> u16 {
        let logs = field.logs();
        let mut number = 0;
        for j in (0..MAX_DEGREE).rev() {
            let s_j = (0..j).fold(element, |x, _| logs.mul(x, x) ^ x);
            if s_j != 0 {
                number |= 1 << j;
                element ^= self.0[j];
            }
        }
        number
    }

    /// The twiddle of the butterflies whose two halves meet at this point, as in a
    /// [`Span`](super::Span).
    pub(super) fn twiddle(&self, meeting: usize) -> u16 {
        if meeting == 0 {
            return 0;
        }
        let coset = meeting & (meeting - 1);
        let point = coset >> meeting.trailing_zeros();
        let bits = (0..MAX_DEGREE).filter(|i| point >> i & 1 == 1);
        bits.fold(0, |sum, i| sum ^ self.0[i])
    }
}

/// Add the `len` coefficients at `from` to those at `to`, which are lower and apart from them.
#[derive(Clone, Copy)]
struct Sum {
    from: u32,
    to: u32,
    len: u32,
}

/// The change from powers of x to the novel basis, of 2^levels coefficients that are rows.
pub(super) struct Conversion(Vec<Sum>);

impl Conversion {
    pub fn new(levels: usize) -> Result<Self> {
        let mut conversion = Self(Vec::new());
        conversion.extend(0, levels, 1)?;
        Ok(conversion)
    }

    /// Adds the steps for the polynomial at row `start`, each of whose 2^`levels` coefficients is
    /// `unit` rows.
    fn extend(&mut self, start: u32, levels: usize, unit: u32) -> Result<()> {
        if levels < 2 {
            return Ok(());
        }
        // Write it as a polynomial in y = s_K, whose coefficients have degrees below 2^K in x.
        let k = 1 << (levels - 1).ilog2();
        self.expand(start, levels, unit, k)?;
        self.extend(start, levels - k, unit << k)?;
        for coefficient in 0..1 << (levels - k) {
            self.extend(start + coefficient * (unit << k), k, unit)?;
        }
        Ok(())
    }

    /// Adds the steps of the Taylor expansion in y. It divides by the power of y that has half the
    /// degree, which is a binomial, and then expands the remainder and the quotient.
    fn expand(&mut self, start: u32, levels: usize, unit: u32, k: usize) -> Result<()> {
        if levels == k {
            return Ok(());
        }
        let half = unit << (levels - 1);
        let lower_term = half >> k;
        let into_quotient = Sum {
            from: start + 2 * half - lower_term,
            to: start + half,
            len: lower_term,
        };
        let into_remainder = Sum {
            from: start + half,
            to: start + lower_term,
            len: half - lower_term,
        };
        memory::push(&mut self.0, into_quotient)?;
        memory::push(&mut self.0, into_remainder)?;
        self.expand(start, levels - 1, unit, k)?;
        self.expand(start + half, levels - 1, unit, k)
    }

    /// Changes `rows`, each of `width` lines, to the novel basis.
    pub fn apply(&self, field: &Field, rows: &mut [Line], width: usize) {
        add_runs::<false>(field, self.0.iter(), rows, width);
    }

    pub fn apply_transpose(&self, field: &Field, rows: &mut [Line], width: usize) {
        add_runs::<true>(field, self.0.iter().rev(), rows, width);
    }

    pub fn undo_transpose(&self, field: &Field, rows: &mut [Line], width: usize) {
        add_runs::<true>(field, self.0.iter(), rows, width);
    }
}

fn add_runs<'a, const IS_TRANSPOSED: bool>(
    field: &Field,
    sums: impl Iterator<Item = &'a Sum>,
    rows: &mut [Line],
    width: usize,
) {
    with_widest!(field.backend(), |s| kernel!(s, {
        for sum in sums {
            let len = sum.len as usize * width;
            let (below, above) = rows.split_at_mut(sum.from as usize * width);
            let lower = &mut below[sum.to as usize * width..][..len];
            for (lower, upper) in lower.iter_mut().zip(&mut above[..len]) {
                let total = std::array::from_fn(|i| lower[i] ^ upper[i]);
                *(if IS_TRANSPOSED { upper } else { lower }) = total;
            }
        }
    }))
}
