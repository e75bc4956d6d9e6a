//! The butterflies between blocks: any number of levels in memory, or the lowest three in
//! registers.

use super::basis::{Subspaces, Way};
use crate::field::{Block, Chunk, LANES, Lanes, with_binary16};
use crate::simd::{kernel, unroll};

/// Forwards, this takes low and high to low + t · high and low + (t + 1) · high.
#[inline(always)]
pub(super) fn butterfly_of<T: Copy>(
    way: Way,
    pair: [T; 2],
    add: impl Fn(T, T) -> T,
    times_twiddle: impl Fn(T) -> T,
) -> [T; 2] {
    let [mut low, mut high] = pair;
    match way {
        Way::Forward => {
            low = add(low, times_twiddle(high));
            high = add(high, low);
        }
        Way::Inverse => {
            high = add(high, low);
            low = add(low, times_twiddle(high));
        }
        Way::Transposed => {
            low = add(low, high);
            high = add(high, times_twiddle(low));
        }
    }
    [low, high]
}

#[inline(always)]
fn butterfly<L: Lanes>(l: L, way: Way, twiddle: L::Factor, pair: [Block<L>; 2]) -> [Block<L>; 2] {
    butterfly_of(
        way,
        pair,
        #[inline(always)]
        |a, b| l.add(a, b),
        #[inline(always)]
        |block| l.scale(twiddle, block),
    )
}

/// Blocks that stand for the cosets of subspace `level`, in order from the element `start`.
pub(super) struct Cosets<'a> {
    pub blocks: &'a mut [[u16; LANES]],
    pub level: usize,
    pub start: usize,
}

impl Cosets<'_> {
    /// Runs every level between the blocks, over a field wider than a byte.
    pub fn transform(mut self, subspaces: &Subspaces, way: Way) {
        let levels = self.blocks.len().ilog2() as usize;
        for turn in 0..levels {
            let height = levels - 1 - way.step(turn, levels);
            with_binary16!(subspaces.field, |l| self.layer(l, subspaces, way, height));
        }
    }

    /// The butterflies between blocks 2^`height` apart.
    fn layer<L: Lanes<Element = u16>>(
        &mut self,
        l: L,
        subspaces: &Subspaces,
        way: Way,
        height: usize,
    ) {
        let j = self.level + height;
        let half = 1 << height;
        let mut twiddle = subspaces.value(j, self.start);
        let blocks: &mut [Chunk<L>] = self.blocks;
        kernel!(l, {
            for (i, group) in blocks.chunks_exact_mut(2 * half).enumerate() {
                if i > 0 {
                    // s_j is linear, so only the bits that changed need be summed: two, on average.
                    twiddle ^= subspaces.value(j, (i ^ (i - 1)) << (j + 1));
                }
                let factor = l.factor(twiddle);
                let (lows, highs) = group.split_at_mut(half);
                for (low, high) in lows.iter_mut().zip(highs) {
                    let [new_low, new_high] =
                        butterfly(l, way, factor, [l.load(low), l.load(high)]);
                    *low = l.chunk(new_low);
                    *high = l.chunk(new_high);
                }
            }
        })
    }
}

/// The levels whose blocks of bytes fit the registers together, and those blocks.
pub(super) const OCTET_LEVELS: usize = 3;
pub(super) const OCTET: usize = 1 << OCTET_LEVELS;

/// The butterflies on one coset of {0, …, 7}, over a field of bytes.
#[derive(Clone, Copy)]
pub(super) struct Octet {
    /// As a binary heap: entry 1 for level 2, entries 2 and 3 for level 1, and the rest for
    /// level 0.
    twiddles: [u8; OCTET],
}

impl Octet {
    /// For the coset that starts at the element `start`.
    pub fn new(subspaces: &Subspaces, start: usize) -> Self {
        let mut twiddles = [0; OCTET];
        for j in 0..OCTET_LEVELS {
            for offset in (0..OCTET).step_by(2 << j) {
                twiddles[Self::node(j, offset)] = subspaces.value(j, start + offset) as u8;
            }
        }
        Self { twiddles }
    }

    /// Where the twiddle of block `low` at level j is.
    #[inline(always)]
    fn node(j: usize, low: usize) -> usize {
        (OCTET + low) >> (j + 1)
    }

    /// Only the first `terms` coefficients count: going forwards the others are 0, and transposed
    /// they are not wanted. That spares products at the top level.
    #[inline(always)]
    pub fn transform<L: Lanes>(
        &self,
        l: L,
        way: Way,
        terms: usize,
        blocks: &mut [Block<L>; OCTET],
    ) {
        unroll!(for turn in 0..OCTET_LEVELS {
            let j = OCTET_LEVELS - 1 - way.step(turn, OCTET_LEVELS);
            let half = 1 << j;
            unroll!(for pair in 0..OCTET / 2 {
                let low = pair / half * 2 * half + pair % half;
                let high = low + half;
                if j < OCTET_LEVELS - 1 || high < terms {
                    let twiddle = l.factor(self.twiddles[Self::node(j, low)].into());
                    [blocks[low], blocks[high]] =
                        butterfly(l, way, twiddle, [blocks[low], blocks[high]]);
                } else if way == Way::Forward {
                    blocks[high] = blocks[low];
                } else {
                    blocks[low] = l.add(blocks[low], blocks[high]);
                }
            });
        });
    }
}
