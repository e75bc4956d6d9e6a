//! The butterflies between blocks: any number of levels in memory, or the lowest three in
//! registers.

use super::basis::{Direction, Subspaces};
use crate::field::{Chunk, Columns, LANES, Lanes, Value, with_binary16};
use crate::simd::{kernel, unroll};

/// One butterfly. Forwards it maps (low, high) to (low + t · high, low + (t + 1) · high), for the
/// twiddle t.
#[inline(always)]
pub(super) fn butterfly_of<T: Copy>(
    direction: Direction,
    pair: [T; 2],
    add: impl Fn(T, T) -> T,
    times_twiddle: impl Fn(T) -> T,
) -> [T; 2] {
    let [mut low, mut high] = pair;
    match direction {
        Direction::Forward => {
            low = add(low, times_twiddle(high));
            high = add(high, low);
        }
        Direction::Inverse => {
            high = add(high, low);
            low = add(low, times_twiddle(high));
        }
        Direction::Transposed => {
            low = add(low, high);
            high = add(high, times_twiddle(low));
        }
    }
    [low, high]
}

/// One block for each coset of the subspace {0, …, 2^`level` - 1}, in order from the element
/// `start`.
pub(super) struct Cosets<'a> {
    pub blocks: &'a mut [[u16; LANES]],
    pub level: usize,
    pub start: usize,
}

impl Cosets<'_> {
    /// Runs every level between the blocks, over a field wider than a byte.
    pub fn transform(&mut self, subspaces: &Subspaces, direction: Direction) {
        let levels = self.blocks.len().ilog2() as usize;
        for turn in 0..levels {
            let height = levels - 1 - direction.step(turn, levels);
            with_binary16!(subspaces.field, |l| self
                .layer(l, subspaces, direction, height));
        }
    }

    /// The butterflies between blocks 2^`height` apart.
    fn layer<L: Lanes<Element = u16>>(
        &mut self,
        l: L,
        subspaces: &Subspaces,
        direction: Direction,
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
                    let [new_low, new_high] = butterfly_of(
                        direction,
                        [l.load(low), l.load(high)],
                        #[inline(always)]
                        |a, b| l.add(a, b),
                        #[inline(always)]
                        |block| l.scale(factor, block),
                    );
                    *low = l.chunk(new_low);
                    *high = l.chunk(new_high);
                }
            }
        })
    }
}

/// The lowest three levels join eight blocks of bytes, which fit the registers together.
pub(super) const OCTET_LEVELS: usize = 3;
pub(super) const OCTET: usize = 1 << OCTET_LEVELS;

/// The butterflies on one coset of {0, …, 7}, over a field of bytes.
#[derive(Clone, Copy)]
pub(super) struct Octet {
    /// The twiddles, as a binary heap: entry 1 for level 2, entries 2 and 3 for level 1, and the
    /// rest for level 0.
    twiddles: [u8; OCTET],
}

impl Octet {
    /// The butterflies of the coset that starts at the element `start`.
    pub fn new(subspaces: &Subspaces, start: usize) -> Self {
        let mut twiddles = [0; OCTET];
        for j in 0..OCTET_LEVELS {
            for offset in (0..OCTET).step_by(2 << j) {
                twiddles[Self::node(j, offset)] = subspaces.value(j, start + offset) as u8;
            }
        }
        Self { twiddles }
    }

    /// The index in the heap of the twiddle of block `low` at level j.
    #[inline(always)]
    fn node(j: usize, low: usize) -> usize {
        (OCTET + low) >> (j + 1)
    }

    /// Runs the three levels. Only the first `terms` coefficients count: forwards the others are 0,
    /// and transposed they are not wanted. That saves products at the top level.
    #[inline(always)]
    pub fn transform<C: Columns>(
        &self,
        c: C,
        direction: Direction,
        terms: usize,
        blocks: &mut [Value<C::Simd>; OCTET],
    ) {
        unroll!(for turn in 0..OCTET_LEVELS {
            let j = OCTET_LEVELS - 1 - direction.step(turn, OCTET_LEVELS);
            let half = 1 << j;
            unroll!(for pair in 0..OCTET / 2 {
                let low = pair / half * 2 * half + pair % half;
                let high = low + half;
                if j < OCTET_LEVELS - 1 || high < terms {
                    let twiddle = c.constant(self.twiddles[Self::node(j, low)]);
                    [blocks[low], blocks[high]] = butterfly_of(
                        direction,
                        [blocks[low], blocks[high]],
                        #[inline(always)]
                        |a, b| a ^ b,
                        #[inline(always)]
                        |block| c.product(twiddle, block),
                    );
                } else if direction == Direction::Forward {
                    blocks[high] = blocks[low];
                } else {
                    blocks[low] = blocks[low] ^ blocks[high];
                }
            });
        });
    }
}
