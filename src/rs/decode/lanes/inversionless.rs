//! Berlekamp–Massey in lanes over any field, which may have no way to divide vectors.
//!
//! In each lane it finds a multiple of the Λ of
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey). In place
//! of Λ - (d/b)·B it takes b·Λ - d·B, which has the same roots. Its masks and its sliding B are
//! those of [`berlekamp_massey`](super::berlekamp_massey).
//!
//! Source: H. O. Burton, "Inversionless decoding of binary BCH codes", *IEEE Transactions on
//! Information Theory* 17(4), 464–466, 1971.

use super::berlekamp_massey::below;
use crate::error::Result;
use crate::field::{Chunk, LANES, Lanes};
use crate::simd::{Scratch, Simd, Vector, kernel};

/// A number for each lane. There are at most 255 syndromes, so a byte holds any length.
pub(super) type Counts = [u8; LANES];

/// Sets `lambda`, which must start as zeros, to a multiple of the shortest recurrence for each
/// lane's first `counts` syndromes. `out` gets their lengths L. A lane whose Λ does not fit
/// `lambda` gets meaningless terms.
pub(super) fn recurrences<L: Lanes>(
    l: L,
    syndromes: &[Chunk<L>],
    counts: &Counts,
    lambda: &mut [Chunk<L>],
    out: &mut Counts,
) -> Result<()> {
    kernel!(l, {
        let s = l.simd();
        let steps = syndromes.len();
        let one = l.splat(l.field().one());
        let counts = s.load(counts);

        lambda[0] = l.chunk(one);
        let mut lengths = s.zero();
        let mut degree = 0;
        // At step N, term j of B is row `steps` - N + j. It starts as z.
        let mut scratch = Scratch::<48>::new();
        let previous = scratch.zeroed::<Chunk<L>>(steps + lambda.len() + 1)?;
        previous[steps + 1] = l.chunk(one);
        let mut previous_discrepancy = one;

        for step in 0..steps {
            let discrepancy = l.convolve(&lambda[..=degree], &syndromes[step - degree..=step]);
            let is_live = below(s, s.splat(step as u8), counts);
            let misses = is_live.and_not(l.zeros(discrepancy));
            if misses.bitmask() == 0 {
                continue;
            }
            let grown_lengths = s.splat(step as u8 + 1).sub8(lengths);
            let grows = misses & below(s, lengths, grown_lengths);
            lengths = grows.select(grown_lengths, lengths);
            // The degree grows by branches, which are predicted. A vector maximum would make the
            // next loads wait for it.
            while degree + 1 < lambda.len()
                && below(s, s.splat(degree as u8), lengths).bitmask() != 0
            {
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
        *out = lengths.raw();
        Ok(())
    })
}
