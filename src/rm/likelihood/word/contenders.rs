//! Finds the first highest lane, for step 4 of [`pairs`](super::pairs).
//!
//! Lanes are numbered along the vectors' first halves, and then along their second. With floats, a
//! second *contender*, which is within rounding of it, leaves the peak in doubt, and there is no
//! answer.

use super::sums::PairSum;
use crate::hadamard::{Ranked, count, in_lane, largest};
use crate::simd::{Simd, Vector, leading, unroll};

/// The lanes of one half that a bitmask covers.
const MASKED: usize = 16;

/// For narrow vectors, whose comparisons are packed into masks. `heights` is working memory.
#[inline(always)]
pub(super) fn first_by_masks<S: Simd, A: PairSum, const PAIRS: usize>(
    s: S,
    blocks: &[[[S::Raw; 2]; PAIRS]],
    heights: &mut [[S::Raw; PAIRS]],
) -> Option<usize> {
    let mut highest = set_heights::<S, A, PAIRS>(s, &blocks[0], &mut heights[0]);
    for (block, heights) in blocks.iter().zip(&mut *heights).skip(1) {
        highest = A::higher(highest, set_heights::<S, A, PAIRS>(s, block, heights));
    }
    let bar = A::bar(s, highest);

    let lanes_a_half = count::<S, A>() / 2;
    let half = blocks.len() * PAIRS * lanes_a_half;
    let mut first = usize::MAX;
    let mut seen = 0;
    let mut repeated = 0;
    let run_lanes = MASKED.min(PAIRS * lanes_a_half);
    let bits_a_lane = MASKED / run_lanes;
    let runs = heights
        .as_flattened()
        .chunks_exact(run_lanes / lanes_a_half);
    for (i, run) in runs.enumerate() {
        let mask = contenders::<S, A>(s, run, bar);
        // An empty mask gives a lane past the end.
        let lane = mask.trailing_zeros() as usize / bits_a_lane;
        first = first.min(lane / run_lanes * half + i * run_lanes + lane % run_lanes);
        repeated |= seen & mask;
        seen |= mask;
    }
    if A::IS_FLOAT
        && (repeated != 0 || seen.unbounded_shr(seen.trailing_zeros()) != (1 << bits_a_lane) - 1)
    {
        return None;
    }

    Some(first)
}

/// Returns the greatest in each lane.
#[inline(always)]
fn set_heights<S: Simd, A: PairSum, const PAIRS: usize>(
    s: S,
    pairs: &[[S::Raw; 2]; PAIRS],
    heights: &mut [S::Raw; PAIRS],
) -> S::V {
    let mut highest = [s.zero(); PAIRS];
    unroll!(for j in 0..PAIRS {
        highest[j] = A::height(s, s.load(&pairs[j][0]), s.load(&pairs[j][1]));
        heights[j] = highest[j].raw();
    });
    // As a knock-out, so that few maxima wait for one another.
    unroll!(for round in 0..PAIRS.ilog2() {
        let left = PAIRS >> (round + 1);
        for j in 0..left {
            highest[j] = A::higher(highest[j], highest[j + left]);
        }
    });
    highest[0]
}

/// The lanes of one, two or four vectors that reach the bar: 16 bits for their first halves, then
/// 16 for their second.
#[inline(always)]
fn contenders<S: Simd, A: PairSum>(s: S, run: &[S::Raw], bar: S::V) -> u32 {
    let mut masks = [s.zero(); 4];
    unroll!(for j in 0..4 {
        if let Some(heights) = run.get(j) {
            masks[j] = A::reaches(s.load(heights), bar);
        }
    });
    let [a, b, c, d] = masks;
    let packed = match run.len() {
        1 => a,
        2 => a.pack_masks(b),
        _ => a.pack_masks(b).pack_masks(c.pack_masks(d)),
    };
    packed.bitmask().into() as u32
}

/// For wide vectors, where a selection costs less than to read a mask. It takes one pass, in which
/// each lane keeps its greatest height, the *rank* of that, and for floats its second height. A
/// rank is how far a lane is from the end.
#[inline(always)]
pub(super) fn first_by_selection<S: Simd, A: PairSum, const PAIRS: usize>(
    s: S,
    blocks: &[[[S::Raw; 2]; PAIRS]],
) -> Option<usize> {
    let lanes_a_half = count::<S, A>() / 2;
    let half = blocks.len() * PAIRS * lanes_a_half;
    // Ranks have 16 bits. A wider lane has the same in both its halves.
    let in_half: [u16; 32] =
        std::array::from_fn(|i| (i * size_of::<u16>() / size_of::<A>() % lanes_a_half) as u16);
    let in_first_half = s.load(&leading(&[[u16::MAX; 16], [0; 16]]));
    let half_ranks = s.splat(half as u16);
    let mut rank = half_ranks
        .add16(half_ranks & in_first_half)
        .sub16(s.load(&leading(&in_half)));
    let mut ranks = rank;
    let mut highest = s.zero();
    let mut second = s.zero();
    for block in blocks {
        unroll!(for j in 0..PAIRS {
            let height = A::height(s, s.load(&block[j][0]), s.load(&block[j][1]));
            let higher = A::max(highest, height);
            second = A::max(second, highest ^ height ^ higher);
            ranks = <A as Ranked>::eq(higher, highest).select_lanes(size_of::<A>(), ranks, rank);
            highest = higher;
            rank = rank.sub16(s.splat(lanes_a_half as u16));
        });
    }

    let bar = A::bar(s, highest);
    let reaches = A::reaches(highest, bar);
    let is_alone = reaches.bitmask().into().count_ones() as usize == size_of::<A>();
    if A::IS_FLOAT && (!is_alone || A::reaches(second, bar).any()) {
        return None;
    }
    let first_rank: u16 = in_lane(largest::<S, i16>(ranks & reaches).raw().as_ref(), 0);
    Some(2 * half - usize::from(first_rank))
}
