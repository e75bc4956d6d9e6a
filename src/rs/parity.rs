//! From a message to its parity, and from a word to its syndromes.

use super::decode::Repair;
use super::geometry::lagrange;
use super::{Code, Form, berlekamp_massey};
use crate::error::Result;
use crate::field::{Block, Chunk, Field, Kind, LANES, Lanes, Matrix, Symbol};
use crate::memory;
use crate::poly::TABLE_BYTES;
use crate::simd::{kernel, unroll};

/// As many sums as fit the registers.
const PHASES: usize = 4;

/// From this many message symbols on, sharing rows repays the steps that join the phases.
const PHASED_SYMBOLS: usize = 96;

/// Row i of the parity matrix is the parity of the message that is 1 at i alone.
pub(super) enum Parity {
    Whole(Matrix),
    Phased(Remainder),
    /// A code too long for the matrix recovers its parity as if it had been erased.
    Untabled,
}

/// The parity of a cyclic code over bytes, as a remainder modulo its generator g.
///
/// Each row of the matrix is x times the next, modulo g. So every fourth row serves four symbols,
/// with a quarter of the loads, which are what a short code waits for.
pub(super) struct Remainder {
    rows: Matrix,
    /// The last three rows, which reduce what overflows when the four sums are joined.
    overflow: Matrix,
}

impl Parity {
    pub fn new(field: &Field, form: Form, points: &[u16], scales: &[u16], k: usize) -> Result<Self> {
        let r = points.len() - k;
        let rows = |count: usize, step: usize| {
            Matrix::from_rows(field, count, r, |i, row| {
                let i = k - 1 - step * (count - 1 - i);
                row.iter_mut()
                    .enumerate()
                    .for_each(|(j, to)| *to = lagrange(field, points, scales, i, k + j));
            })
        };
        let is_short = matches!(field.kind(), Kind::Narrow(_)) && (1..=LANES).contains(&r);
        Ok(if form == Form::Cyclic && is_short && k >= PHASED_SYMBOLS {
            Self::Phased(Remainder {
                rows: rows(k.div_ceil(PHASES), PHASES)?,
                overflow: rows(PHASES - 1, 1)?,
            })
        } else if Matrix::bytes(field, k, r) <= TABLE_BYTES {
            Self::Whole(rows(k, 1)?)
        } else {
            Self::Untabled
        })
    }
}

impl Remainder {
    #[inline(always)]
    fn of<L: Lanes>(&self, l: L, message: &[L::Element]) -> Block<L> {
        assert!(size_of::<L::Element>() == 1);
        let phases =
            self.rows.last_rows(message.len().div_ceil(PHASES)).combine_phases::<L, PHASES>(l, message);
        let (mut sum, mut carries) = (phases[0], [Symbol::new(0); PHASES - 1]);
        // Horner's rule, where a product with x is a shift.
        unroll!(p < PHASES - 1 => {
            carries[p] = Symbol::new(l.lane(sum, 0));
            sum = l.add(l.shift_down(sum, l.splat(0)), phases[p + 1]);
        });
        l.add(sum, self.overflow.rows(0).combine_phases::<L, 1>(l, &carries)[0])
    }
}

impl Code {
    /// Sets `parity`, which has a lane for each symbol. A short message has leading zeros.
    #[inline(always)]
    pub(super) fn parity_of<L: Lanes>(
        &self,
        l: L,
        message: &[L::Element],
        parity: &mut [Chunk<L>],
    ) -> Result<()> {
        match &self.parity {
            Parity::Whole(matrix) => matrix.last_rows(message.len()).combine(l, message, parity),
            Parity::Phased(remainder) => kernel!(l, parity[0] = l.chunk(remainder.of(l, message))),
            Parity::Untabled => self.parity_as_erasures(l, message, parity.as_flattened_mut())?,
        }
        Ok(())
    }

    #[inline(never)]
    fn parity_as_erasures<L: Lanes>(
        &self,
        l: L,
        message: &[L::Element],
        parity: &mut [L::Element],
    ) -> Result<()> {
        let len = message.len();
        let mut word = memory::filled(L::Element::default(), len + self.r())?;
        word[..len].copy_from_slice(message);
        let erasures = memory::collect(len as u32..word.len() as u32)?;
        let mut repairs = memory::filled(Repair::default(), self.r())?;
        let count = berlekamp_massey::decode(l, self, &word, &erasures, 0, &mut repairs)?;
        parity.fill(Symbol::new(0));
        for &[i, value] in &repairs[..count] {
            parity[usize::from(i) - len] = Symbol::new(value);
        }
        Ok(())
    }

    /// Sets `syndromes`, which start as zeros, and says whether they still are.
    #[inline(always)]
    pub(super) fn syndromes_of<L: Lanes>(
        &self,
        l: L,
        word: &[L::Element],
        syndromes: &mut [Chunk<L>],
    ) -> Result<bool> {
        let Parity::Phased(remainder) = &self.parity else {
            self.syndromes.compute(l, word, syndromes)?;
            return Ok(syndromes.as_flattened().iter().fold(0, |any, sum| any | sum.get()) == 0);
        };
        // A word has the syndromes of its remainder, and a codeword has no remainder.
        kernel!(l, {
            let (message, parity) = word.split_at(word.len() - self.r());
            let rest = l.sub(l.load_padded(parity), remainder.of(l, message));
            if l.support(rest) == 0 {
                return Ok(true);
            }
            self.syndromes.compute(l, &l.chunk(rest)[..parity.len()], syndromes).map(|()| false)
        })
    }
}
