//! Berlekamp–Massey with a word in each lane. A row holds one term of 32 polynomials.
//!
//! In each lane it finds a multiple of the Λ of
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey).
//!
//! 1. Lanes cannot divide. So in place of Λ - (d/b)·B, take b·Λ - d·B, which has the same roots.
//! 2. Lanes cannot branch. Massey's three cases are that one formula, and a mask says in which
//!    lanes B, b and L are replaced.
//! 3. Lanes cannot shift by different amounts. So every B is multiplied by z at every step, which
//!    is free: the window through which it is read slides back one row.
//! 4. Only the rows up to the longest L so far are touched, and a step that no lane needs is
//!    skipped.
//!
//! Step 1 is from H. O. Burton, "Inversionless decoding of binary BCH codes", *IEEE Transactions on
//! Information Theory* 17(4), 464–466, 1971.

use crate::error::Result;
use crate::field::{Chunk, LANES, Lanes};
use crate::simd::{Scratch, Simd, Vector, cast, kernel};

/// A small number for each lane.
pub(super) type Counts = [i16; LANES];

/// Sets `lambda`, which must start as zeros, to a multiple of the shortest recurrence for each
/// lane's first `counts` syndromes. Returns their lengths L. A lane whose Λ does not fit `lambda`
/// gets meaningless terms.
pub(super) fn recurrences<L: Lanes>(
    l: L,
    syndromes: &[Chunk<L>],
    counts: &Counts,
    lambda: &mut [Chunk<L>],
) -> Result<Counts> {
    kernel!(l, {
        let s = l.simd();
        let steps = syndromes.len();
        let one = l.splat(l.field().one());
        let counts = Numbers::load(s, counts);

        lambda[0] = l.chunk(one);
        let mut lengths = Numbers::splat(s, 0);
        let mut degree = 0;
        // At step N, term j of B is row `steps` - N + j. It starts as z.
        let mut scratch = Scratch::<48>::new();
        let previous = scratch.zeroed::<Chunk<L>>(steps + lambda.len() + 1)?;
        previous[steps + 1] = l.chunk(one);
        let mut previous_discrepancy = one;

        for step in 0..steps {
            let discrepancy = l.convolve(&lambda[..=degree], &syndromes[step - degree..=step]);
            let is_live = Numbers::splat(s, step).below(counts);
            let misses = is_live.and_not(l.zeros(discrepancy));
            if misses.bitmask() == 0 {
                continue;
            }
            let grown_lengths = Numbers::splat(s, step + 1).minus(lengths);
            let grows = misses & lengths.below(grown_lengths);
            lengths = Numbers::select(grows, grown_lengths, lengths);
            // The degree grows by branches, which are predicted. A vector maximum would make the
            // next loads wait for it.
            while degree + 1 < lambda.len() && lengths.any_above(Numbers::splat(s, degree)) {
                degree += 1;
            }

            let b = l.multiplier(previous_discrepancy);
            let d = l.multiplier(l.select(misses, discrepancy, l.splat(0)));
            for (term, previous_term) in lambda[..=degree]
                .iter_mut()
                .zip(&mut previous[steps - step..])
            {
                let of_lambda = l.load(term);
                let of_previous = l.load(previous_term);
                *term = l.chunk(l.sub(l.times(&b, of_lambda), l.times(&d, of_previous)));
                *previous_term = l.chunk(l.select(grows, of_lambda, of_previous));
            }
            previous_discrepancy = l.select(grows, discrepancy, previous_discrepancy);
        }
        Ok(cast([lengths.low.raw(), lengths.high.raw()]))
    })
}

/// [`Counts`] in registers. A mask has a byte for each.
#[derive(Clone, Copy)]
struct Numbers<S: Simd> {
    low: S::V,
    high: S::V,
}

impl<S: Simd> Numbers<S> {
    #[inline(always)]
    fn load(s: S, counts: &Counts) -> Self {
        let halves = bytemuck::cast_slice(counts);
        Self {
            low: s.load(&halves[0]),
            high: s.load(&halves[1]),
        }
    }

    #[inline(always)]
    fn splat(s: S, number: usize) -> Self {
        let all = s.splat(number as i16);
        Self {
            low: all,
            high: all,
        }
    }

    #[inline(always)]
    fn select(mask: S::V, yes: Self, no: Self) -> Self {
        let [low, high] = mask.unshuffle().interleave(mask.unshuffle(), 1);
        Self {
            low: low.select(yes.low, no.low),
            high: high.select(yes.high, no.high),
        }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self {
            low: self.low.sub16(other.low),
            high: self.high.sub16(other.high),
        }
    }

    #[inline(always)]
    fn below(self, other: Self) -> S::V {
        let Self { low, high } = self.minus(other);
        low.sar16(15)
            .shr16(8)
            .pack16(high.sar16(15).shr16(8))
            .unshuffle()
    }

    #[inline(always)]
    fn any_above(self, limit: Self) -> bool {
        limit
            .low
            .sub16(self.low.max16(self.high))
            .sar16(15)
            .bitmask()
            != 0
    }
}
