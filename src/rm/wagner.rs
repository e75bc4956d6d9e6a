//! The peak of a spectrum whose last one or two stages would overflow 16 bits, without running them.
//!
//! Those stages are RM(1,1) or RM(1,2) on each column of the blocks' own spectra. The first code is
//! all words, so its best correlation is |a| + |b|. The second is a parity check, so by Wagner's
//! rule it is Σ|x|, less twice the smallest |x| if the signs fail the check.
//!
//! A block's coefficients are all odd or all even, so halving these sums keeps their order.

use bytemuck::cast_slice;

use super::ReedMuller;
use super::input::Input;
use super::outputs::Outputs;
use super::spectrum::first_stages;
use crate::error::Result;
use crate::hadamard::{Lane, Peak, largest};
use crate::simd::{Raw, Scratch, Simd, Vector, kernel, with_simd};

/// Whether words of this code and form are decoded here.
pub(super) fn suits<I: Input>(code: &ReedMuller) -> bool {
    (1..=2).contains(&code.m.saturating_sub(I::STAGES_16))
}

pub(super) fn decode<I: Input>(
    code: &ReedMuller,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    let (mut scratch, block) = (Scratch::<40>::new(), (1 << I::STAGES_16) / i16::COUNT);
    let (halved, blocks) = scratch.zeroed::<Raw>(block + code.n() / i16::COUNT)?.split_at_mut(block);
    with_simd!(code.backend, |s| kernel!(s, {
        for (i, word) in words.chunks_exact(I::units(code.n())).enumerate() {
            first_stages::<_, I>(s, code.backend, word, blocks);
            outputs.set_peak(i, code, peak(s, blocks, halved));
        }
    }));
    Ok(())
}

#[inline(always)]
fn peak<S: Simd>(s: S, blocks: &[Raw], halved: &mut [Raw]) -> Peak {
    let (len, mut top) = (halved.len(), s.zero());
    for (j, out) in halved.iter_mut().enumerate() {
        let (a, b) = (s.load(&blocks[j]), s.load(&blocks[len + j]));
        let mut best = a.abs16().mean16(b.abs16());
        if let (Some(c), Some(d)) = (blocks.get(2 * len + j), blocks.get(3 * len + j)) {
            let (c, d) = (s.load(c), s.load(d));
            let least = a.abs16().min16(b.abs16()).min16(c.abs16().min16(d.abs16()));
            // Only a word that is -128 throughout saturates, and it has no rival.
            best =
                best.saturating_add16(c.abs16().mean16(d.abs16())).sub16(least & (a ^ b ^ c ^ d).sar16(15));
        }
        (*out, top) = (best.raw(), top.max16(best));
    }

    // Finish the transform in the best columns alone: nearly always there is one.
    let (top, values, columns) = (largest::<S, i16>(top), cast_slice::<Raw, i16>(blocks), len * i16::COUNT);
    let mut first = (usize::MAX, 0);
    for (j, pair) in halved.as_chunks::<2>().0.iter().enumerate() {
        let [low, high] = [s.load(&pair[0]).eq16(top).bitmask(), s.load(&pair[1]).eq16(top).bitmask()];
        let mut lanes = (u64::from(low) | u64::from(high) << 32) & (u64::MAX / 3);
        while lanes != 0 {
            let column = 2 * j * i16::COUNT + lanes.trailing_zeros() as usize / 2;
            let [a, b, c, d] =
                std::array::from_fn(|i| values.get(i * columns + column).map_or(0, |&x| i32::from(x)));
            let mut best = (column, a + b + c + d);
            for (i, value) in [(1, a - b + c - d), (2, a + b - c - d), (3, a - b - c + d)] {
                best = std::hint::select_unpredictable(
                    value.abs() > best.1.abs(),
                    (i * columns + column, value),
                    best,
                );
            }
            (first, lanes) = (first.min(best), lanes & (lanes - 1));
        }
    }
    Peak { index: first.0, value: first.1.into() }
}
