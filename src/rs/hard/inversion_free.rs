//! Berlekamp–Massey with a word in each lane. It has no inversion, and masks in place of branches.

use crate::error::Result;
use crate::field::{Chunk, LANES, Lanes};
use crate::hadamard::largest;
use crate::simd::{Scratch, Simd, Vector, kernel};

/// A small number for each lane.
pub(super) type Counts = [i16; LANES];

/// Sets `lambda`, which starts as zeros, to a multiple of each lane's shortest recurrence for its
/// first `counts` syndromes, and returns their lengths. One that `lambda` cannot hold is nonsense.
pub(super) fn locators<L: Lanes>(
    l: L,
    syndromes: &[Chunk<L>],
    counts: &Counts,
    lambda: &mut [Chunk<L>],
) -> Result<Counts> {
    kernel!(l, {
        let (s, steps, one, mut scratch) =
            (l.simd(), syndromes.len(), l.splat(l.field().one()), Scratch::<48>::new());
        // The last shorter recurrence. Its window slides back a term at each step, which multiplies it by z.
        let shorter = scratch.zeroed::<Chunk<L>>(steps + lambda.len() + 1)?;
        (lambda[0], shorter[steps + 1]) = (l.chunk(one), l.chunk(one));
        let (mut lengths, mut degree, mut last_discrepancy) = ([s.zero(); 2], 0, one);
        for step in 0..steps {
            let discrepancy = l.convolve(&lambda[..=degree], &syndromes[step - degree..=step]);
            let now = s.splat(step as i16);
            let is_live = negatives([now.sub16(half(s, counts, 0)), now.sub16(half(s, counts, 1))]);
            let misses = is_live.and_not(l.zeros(discrepancy));
            if misses.bitmask() == 0 {
                continue;
            }
            let grown =
                [now.add16(s.splat(1i16)).sub16(lengths[0]), now.add16(s.splat(1i16)).sub16(lengths[1])];
            let grows = misses & negatives([lengths[0].sub16(grown[0]), lengths[1].sub16(grown[1])]);
            let [low, high] = grows.unshuffle().interleave(grows.unshuffle(), 1);
            lengths = [low.select(grown[0], lengths[0]), high.select(grown[1], lengths[1])];
            let longest = largest::<L::Simd, i16>(lengths[0].max16(lengths[1])).first() as u16;
            degree = usize::from(longest).min(lambda.len() - 1);

            let (kept, taken) =
                (l.multiplier(last_discrepancy), l.multiplier(l.select(misses, discrepancy, l.splat(0))));
            for (term, other) in lambda[..=degree].iter_mut().zip(&mut shorter[steps - step..]) {
                let (old, old_other) = (l.load(term), l.load(other));
                *term = l.chunk(l.sub(l.times(&kept, old), l.times(&taken, old_other)));
                *other = l.chunk(l.select(grows, old, old_other));
            }
            last_discrepancy = l.select(grows, discrepancy, last_discrepancy);
        }
        Ok(bytemuck::cast([lengths[0].raw(), lengths[1].raw()]))
    })
}

#[inline(always)]
fn half<S: Simd>(s: S, counts: &Counts, which: usize) -> S::V {
    s.load(&bytemuck::cast_slice(counts)[which])
}

/// A byte for each of 32 numbers: all ones where it is negative.
#[inline(always)]
fn negatives<V: Vector>([a, b]: [V; 2]) -> V {
    a.sar16(15).shr16(8).pack16(b.sar16(15).shr16(8)).unshuffle()
}
