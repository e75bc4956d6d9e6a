//! The peak of a spectrum whose last one or two stages would overflow 16 bits, without running
//! them.
//!
//! It finds the peak that
//! [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform) does.
//! Stopping early spares widening to 32 bits, and makes RM(1,9) and RM(1,10) from bytes 1.8 to 2
//! times as fast.
//!
//! 1. Transform each half or quarter of the word, a *block*, in 16 bits. Lay the blocks' spectra
//!    one under another: the stages left are RM(1,1) or RM(1,2) on each column.
//! 2. RM(1,1) is all words, so a column's best correlation is |a| + |b|. RM(1,2) is a parity check,
//!    so by Wagner's rule it is Σ|x|, less twice the smallest |x| if the signs fail the check.
//! 3. A block's coefficients are all odd or all even. So these heights can be halved, to fit 16
//!    bits, and keep their order.
//! 4. Finish the transform in the highest columns alone. Nearly always there is one.
//!
//! Wagner's rule is in R. A. Silverman and M. Balser, "Coding for constant-data-rate systems",
//! *Proceedings of the IRE* 42(9), 1428–1435, 1954.

use std::hint::select_unpredictable;

use bytemuck::cast_slice;

use super::spectrum::narrow_stages;
use crate::error::Result;
use crate::hadamard::{Peak, count, largest};
use crate::rm::likelihood::input::Input;
use crate::rm::likelihood::map::Map;
use crate::rm::likelihood::outputs::Outputs;
use crate::simd::{Scratch, Simd, Vector, WIDEST, kernel, rows_of_mut, with_widest};

pub(super) fn suits<I: Input>(map: &Map) -> bool {
    (1..=2).contains(&map.m.saturating_sub(I::NARROW_STAGES))
}

#[inline(never)]
pub(super) fn decode<I: Input>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    let block_bytes = size_of::<i16>() << I::NARROW_STAGES;
    let mut scratch = Scratch::<40>::new();
    let (heights, blocks) = scratch
        .zeroed::<u8>(block_bytes + map.n() * size_of::<i16>())?
        .split_at_mut(block_bytes);
    with_widest!(map.backend, |s| kernel!(s, {
        let heights = rows_of_mut(heights);
        let blocks = rows_of_mut(blocks);
        for (i, word) in words.chunks_exact(I::units(map.n())).enumerate() {
            narrow_stages::<_, I>(s, map.backend, word, blocks);
            let highest = set_heights(s, blocks, heights);
            outputs.set_best(i, map.scored(first_peak(s, blocks, heights, highest)));
        }
    }));
    Ok(())
}

/// Steps 2 and 3. Returns the greatest height, in every lane.
#[inline(always)]
fn set_heights<S: Simd>(s: S, blocks: &[S::Raw], heights: &mut [S::Raw]) -> S::V {
    let len = heights.len();
    let mut highest = s.zero();
    for (j, out) in heights.iter_mut().enumerate() {
        let a = s.load(&blocks[j]);
        let b = s.load(&blocks[len + j]);
        let mut height = a.abs16().mean16(b.abs16());
        if let Some(c) = blocks.get(2 * len + j)
            && let Some(d) = blocks.get(3 * len + j)
        {
            let c = s.load(c);
            let d = s.load(d);
            let least = a.abs16().min16(b.abs16()).min16(c.abs16().min16(d.abs16()));
            let fails_check = (a ^ b ^ c ^ d).sar16(15);
            // Only a word that is -128 throughout saturates, and it has no rival.
            height = height
                .saturating_add16(c.abs16().mean16(d.abs16()))
                .sub16(least & fails_check);
        }
        *out = height.raw();
        highest = highest.max16(height);
    }
    largest::<S, i16>(highest)
}

/// Step 4.
#[inline(always)]
fn first_peak<S: Simd>(s: S, blocks: &[S::Raw], heights: &[S::Raw], highest: S::V) -> Peak {
    /// A mask has a bit for each byte, and so two for each lane.
    const ONE_BIT_A_LANE: u64 = 0x5555_5555_5555_5555;
    let values = cast_slice::<_, i16>(blocks);
    let columns = heights.len() * count::<S, i16>();
    let mut first = Coefficient {
        index: usize::MAX,
        value: 0,
    };
    for (j, run) in heights.chunks_exact(WIDEST / S::BYTES).enumerate() {
        let mut bytes = 0;
        for (i, heights) in run.iter().enumerate() {
            bytes |= s.load(heights).eq16(highest).bitmask().into() << (i * S::BYTES);
        }
        let mut lanes = bytes & ONE_BIT_A_LANE;
        while lanes != 0 {
            let column = (j * WIDEST + lanes.trailing_zeros() as usize) / size_of::<i16>();
            lanes &= lanes - 1;
            first = first.min(best_in_column(values, columns, column));
        }
    }
    Peak {
        index: first.index,
        value: first.value.into(),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Coefficient {
    index: usize,
    value: i32,
}

#[inline(always)]
fn best_in_column(values: &[i16], columns: usize, column: usize) -> Coefficient {
    // With two blocks, c and d are 0, and the last two coefficients only repeat the first two.
    let [a, b, c, d] = std::array::from_fn(|i| {
        values
            .get(i * columns + column)
            .map_or(0, |&x| i32::from(x))
    });
    let mut best = Coefficient {
        index: column,
        value: a + b + c + d,
    };
    for (i, value) in [(1, a - b + c - d), (2, a + b - c - d), (3, a - b - c + d)] {
        let other = Coefficient {
            index: i * columns + column,
            value,
        };
        best = select_unpredictable(value.abs() > best.value.abs(), other, best);
    }
    best
}
