//! The additive FFT over bytes, with a different polynomial in each lane.
//!
//! In each lane it equals
//! [`textbook::additive_fft::values`](crate::textbook::additive_fft::values). A row holds one
//! coefficient, or one value, of them all. These are short beside the field, so the upper
//! levels of butterflies would mostly multiply zeros. They are skipped:
//!
//! 1. Change to the novel basis.
//! 2. Each X_8b is constant on a coset of {0, …, 7}. So there the polynomial comes down to eight
//!    terms, each a sum of coefficients times those constants.
//! 3. The three lowest levels give the coset's eight values, without leaving the registers.
//! 4. Each value that is at a point of the code is multiplied by its weight, and stored.
//!
//! The power sums are the same steps transposed, from 4 to 1.

use super::basis::{Direction, Subspaces};
use super::butterflies::{OCTET, OCTET_LEVELS, Octet};
use crate::error::Result;
use crate::field::{Columns, Field, MAX_BYTE_ORDER, Row, Value};
use crate::memory;
use crate::simd::{Simd, Vector, kernel, unroll};

/// The position of an element that is no point.
const NOWHERE: u16 = u16::MAX;

/// Adds `factor` times one term to another.
#[derive(Clone, Copy)]
struct Step {
    to: u8,
    from: u8,
    factor: u8,
}

/// A coset of {0, …, 7} that contains at least one of the points.
struct Coset {
    /// Each element's index among the points, and its weight.
    positions: [u16; OCTET],
    weights: [u8; OCTET],
    butterflies: Octet,
    /// The value of each X_8b, which is constant on the coset.
    constants: [u8; MAX_BYTE_ORDER / OCTET],
}

/// The FFT for fixed points x_i and weights w_i.
pub(crate) struct LaneFft {
    n: usize,
    /// Whether any weight is not 1.
    is_weighted: bool,
    /// The steps of the change of basis, and the factor of each term after them.
    steps: Vec<Step>,
    norms: Vec<u8>,
    cosets: Vec<Coset>,
}

impl LaneFft {
    /// For polynomials of up to `terms` terms, over a field of at least eight elements.
    pub fn new(field: &Field, points: &[u16], weights: &[u16], terms: usize) -> Result<Self> {
        let m = field.degree() as usize;
        let subspaces = Subspaces::new(field, m);
        // X_i = Π s_j over the bits j of i.
        let over_bits = |i: usize, factor: &dyn Fn(usize) -> u16| {
            let bits = (0..m).filter(|j| i >> j & 1 == 1);
            bits.fold(field.one(), |product, j| field.mul(product, factor(j))) as u8
        };

        let mut steps = Vec::new();
        for addition in (0..m).rev().flat_map(|j| subspaces.division(j)) {
            for offset in (0..terms).filter(|offset| offset % addition.period < addition.len) {
                if offset + addition.from < terms {
                    let to = (offset + addition.to) as u8;
                    let from = (offset + addition.from) as u8;
                    memory::push(
                        &mut steps,
                        Step {
                            to,
                            from,
                            factor: addition.factor as u8,
                        },
                    )?;
                }
            }
        }
        let norms = memory::collect((0..terms).map(|i| over_bits(i, &|j| subspaces.norm(j))))?;

        let mut cosets = memory::with_capacity(field.order() / OCTET)?;
        for start in (0..field.order()).step_by(OCTET) {
            let position = |i: usize| points.iter().position(|&x| usize::from(x) == start + i);
            let positions: [Option<usize>; OCTET] = std::array::from_fn(position);
            if positions.iter().any(Option::is_some) {
                cosets.push(Coset {
                    positions: positions.map(|i| i.map_or(NOWHERE, |i| i as u16)),
                    weights: positions.map(|i| i.map_or(0, |i| weights[i] as u8)),
                    butterflies: Octet::new(&subspaces, start),
                    constants: std::array::from_fn(|b| {
                        over_bits(b << OCTET_LEVELS, &|j| subspaces.value(j, start))
                    }),
                });
            }
        }
        Ok(Self {
            n: points.len(),
            is_weighted: weights.iter().any(|&weight| weight != field.one()),
            steps,
            norms,
            cosets,
        })
    }

    /// The cost of a polynomial of `terms` terms, in products of a plain matrix.
    ///
    /// By this count, the FFT and the matrix are level at 64 points and 16 terms, and at 120
    /// and 10. There they measure within a fifth of each other. At 255 and 32 the FFT is three
    /// times as fast.
    pub fn cost(&self, terms: usize) -> usize {
        /// The cost of the two lower levels of butterflies, and of a coset's loads and stores.
        const EACH_COSET: usize = 12;
        /// The cost of the change of basis, each step of which loads and stores.
        const EACH_TERM: usize = 6;
        let weights = if self.is_weighted { OCTET } else { 0 };
        self.cosets.len() * (EACH_COSET + weights + terms.max(OCTET / 2)) + EACH_TERM * terms
    }

    /// Sets `values` to w · `poly`(x) at the last `values.len()` points. `poly` is overwritten.
    pub fn values<C: Columns>(&self, c: C, poly: &mut [Row<C::Simd>], values: &mut [Row<C::Simd>]) {
        kernel!(c, {
            let s = c.simd();
            let skipped = self.n - values.len();
            let terms = poly.len();
            for &step in &self.steps {
                if usize::from(step.from) < terms {
                    step.take(c, poly);
                }
            }
            self.normalise(c, poly);

            let (first, later) = poly.split_at(terms.min(OCTET));
            let mut padded = [s.zero().raw(); OCTET];
            padded[..first.len()].copy_from_slice(first);
            let (whole, last) = later.as_chunks::<OCTET>();
            for coset in &self.cosets {
                let mut blocks = [s.zero(); OCTET];
                unroll!(for i in 0..OCTET {
                    blocks[i] = s.load(&padded[i]);
                });
                for (part, &constant) in whole.iter().zip(&coset.constants[1..]) {
                    add_multiples(c, constant, part, &mut blocks);
                }
                if !last.is_empty() {
                    add_multiples(c, coset.constants[1 + whole.len()], last, &mut blocks);
                }
                coset
                    .butterflies
                    .transform(c, Direction::Forward, terms, &mut blocks);
                self.weigh(c, coset, &mut blocks);
                unroll!(for i in 0..OCTET {
                    if let Some(value) = values.get_mut(coset.row(i, skipped)) {
                        *value = blocks[i].raw();
                    }
                });
            }
        })
    }

    /// Sets the `sums` Σ y_i w_i x_i^j, for a y that covers the last `y.len()` points.
    pub fn power_sums<C: Columns>(&self, c: C, y: &[Row<C::Simd>], sums: &mut [Row<C::Simd>]) {
        kernel!(c, {
            let s = c.simd();
            let skipped = self.n - y.len();
            let terms = sums.len();
            let (first, later) = sums.split_at_mut(terms.min(OCTET));
            later.fill(s.zero().raw());
            let (whole, last) = later.as_chunks_mut::<OCTET>();
            let mut padded = [s.zero().raw(); OCTET];
            for coset in &self.cosets {
                let mut blocks = [s.zero(); OCTET];
                unroll!(for i in 0..OCTET {
                    if let Some(y) = y.get(coset.row(i, skipped)) {
                        blocks[i] = s.load(y);
                    }
                });
                self.weigh(c, coset, &mut blocks);
                coset
                    .butterflies
                    .transform(c, Direction::Transposed, terms, &mut blocks);
                unroll!(for i in 0..OCTET {
                    padded[i] = (s.load(&padded[i]) ^ blocks[i]).raw();
                });
                for (part, &constant) in whole.iter_mut().zip(&coset.constants[1..]) {
                    add_multiples_to(c, constant, &blocks, part);
                }
                if !last.is_empty() {
                    add_multiples_to(c, coset.constants[1 + whole.len()], &blocks, last);
                }
            }
            first.copy_from_slice(&padded[..first.len()]);

            self.normalise(c, sums);
            for &step in self.steps.iter().rev() {
                Step {
                    to: step.from,
                    from: step.to,
                    ..step
                }
                .take(c, sums);
            }
        })
    }

    #[inline(always)]
    fn weigh<C: Columns>(&self, c: C, coset: &Coset, blocks: &mut [Value<C::Simd>; OCTET]) {
        if self.is_weighted {
            unroll!(for i in 0..OCTET {
                blocks[i] = c.times(coset.weights[i], blocks[i]);
            });
        }
    }

    #[inline(always)]
    fn normalise<C: Columns>(&self, c: C, terms: &mut [Row<C::Simd>]) {
        for (term, &norm) in terms.iter_mut().zip(&self.norms) {
            *term = c.times(norm, c.simd().load(term)).raw();
        }
    }
}

/// Adds a `constant` times each of up to eight `terms` to its block.
#[inline(always)]
fn add_multiples<C: Columns>(
    c: C,
    constant: u8,
    terms: &[Row<C::Simd>],
    blocks: &mut [Value<C::Simd>; OCTET],
) {
    let constant = c.constant(constant);
    unroll!(for i in 0..OCTET {
        if let Some(term) = terms.get(i) {
            blocks[i] = blocks[i] ^ c.product(constant, c.simd().load(term));
        }
    });
}

/// [`add_multiples`], transposed.
#[inline(always)]
fn add_multiples_to<C: Columns>(
    c: C,
    constant: u8,
    blocks: &[Value<C::Simd>; OCTET],
    sums: &mut [Row<C::Simd>],
) {
    let constant = c.constant(constant);
    unroll!(for i in 0..OCTET {
        if let Some(sum) = sums.get_mut(i) {
            *sum = (c.simd().load(sum) ^ c.product(constant, blocks[i])).raw();
        }
    });
}

impl Coset {
    /// The row of element i, when the first `skipped` points have none. An element with no row gets
    /// an index that is out of range.
    #[inline(always)]
    fn row(&self, i: usize, skipped: usize) -> usize {
        usize::from(self.positions[i]).wrapping_sub(skipped)
    }
}

impl Step {
    #[inline(always)]
    fn take<C: Columns>(self, c: C, terms: &mut [Row<C::Simd>]) {
        let s = c.simd();
        let term = c.times(self.factor, s.load(&terms[usize::from(self.from)]));
        let target = &mut terms[usize::from(self.to)];
        *target = (s.load(target) ^ term).raw();
    }
}
