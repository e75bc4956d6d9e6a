//! One plain word's peak, from pairs of vectors, with one stage of the transform never run.
//!
//! It equals [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform).
//! The load, the transform and the peak are one kernel. Up to 256 values, the word's length is a
//! constant, so it has no loop and no scratch.
//!
//! 1. Pair each vector of the word's first half with its fellow in the second. A butterfly on the
//!    pair is then the top stage.
//! 2. Interleave the two. That moves the highest bit of the lane number out, to tell the two
//!    vectors apart, so the next butterfly is that bit's stage. Repeat until it is bit 0: then one
//!    vector has the even positions, and the other the odd.
//! 3. Run the stages between pairs.
//! 4. The stage that is left would take an even a and an odd b to a + b and a - b. The larger has
//!    the *height* |a| + |b|. So find the first highest pair of lanes, and finish that one alone.
//!
//! After step 2, a lane stands for the coefficients whose numbers have these bits:
//!
//! ```text
//! top bit                                                bit 0
//! | which half of the vector | which pair | lane in the half | a + b or a - b |
//! ```

use std::ops::RangeInclusive;

use super::contenders::{first_by_masks, first_by_selection};
use super::sums::{Finish, PairSum};
use crate::hadamard::{Butterflies, Number, Transform, across_rows, count, in_lane};
use crate::rm::likelihood::exact;
use crate::rm::likelihood::input::{Bits, Holder, Input};
use crate::simd::{
    Backend, Raw, SEGMENT_BYTES, Scratch, Simd, Simd256, Vector, WIDEST, kernel, leading, prefetch,
    unroll, with_simd, with_wide,
};

/// The pairs that the registers hold.
const BLOCK: usize = 8;

/// The narrow vectors of the longest word. With their heights, they take 24 KiB of the first-level
/// cache.
const MOST_VECTORS: usize = 512;

/// An input that this path takes.
pub(crate) trait Paired: Input {
    type Sum: PairSum;
    /// The m that it serves. A shorter word would not fill a vector.
    const SIZES: RangeInclusive<u32>;

    /// The same, with any further m that it serves on this back end.
    #[inline(always)]
    fn serves(_: Backend, m: u32) -> bool {
        Self::SIZES.contains(&m)
    }

    /// A vector of sums, from as many values.
    fn vector<S: Simd>(s: S, values: &[Self::Unit]) -> S::V;
}

impl Paired for Bits {
    type Sum = i16;
    /// Longer words gain more from the four stages that [`Input::load`] looks up.
    const SIZES: RangeInclusive<u32> = 4..=7;

    /// Wide vectors gain more than those stages, on words of a block or more.
    #[inline(always)]
    fn serves(backend: Backend, m: u32) -> bool {
        let long = (2 * BLOCK * WIDEST / 2).ilog2()..=(MOST_VECTORS * i16::COUNT).ilog2();
        Self::SIZES.contains(&m) || (long.contains(&m) && backend.width() == WIDEST)
    }

    #[inline(always)]
    fn vector<S: Simd>(s: S, bits: &[u8]) -> S::V {
        let each_bit = s.load(&leading(&std::array::from_fn::<u16, 32, _>(|j| {
            1 << (j % 16)
        })));
        let copies = if const { S::IS_WIDE } {
            s.splat(leading::<_, u32>(bits))
                .lookup(s.load(&leading(&[[[0u8, 1]; 16], [[2, 3]; 16]])))
        } else {
            s.splat([bits[0], bits[1]])
        };
        let is_set = (copies & each_bit).eq16(each_bit);
        is_set | s.splat(1i16)
    }
}

impl Paired for i8 {
    type Sum = i16;
    /// The even and the odd positions are summed apart, which allows one stage more than 16 bits
    /// do.
    const SIZES: RangeInclusive<u32> = 4..=Self::NARROW_STAGES + 1;

    #[inline(always)]
    fn vector<S: Simd>(s: S, values: &[i8]) -> S::V {
        s.widen8(values)
    }
}

impl Paired for i16 {
    type Sum = i32;
    const SIZES: RangeInclusive<u32> = 4..=(MOST_VECTORS * i32::COUNT).ilog2();

    #[inline(always)]
    fn vector<S: Simd>(s: S, values: &[i16]) -> S::V {
        s.widen16(values)
    }
}

impl Paired for f32 {
    type Sum = f32;
    const SIZES: RangeInclusive<u32> = 4..=exact::MAX_SINGLES_M;

    #[inline(always)]
    fn vector<S: Simd>(s: S, values: &[f32]) -> S::V {
        s.load(&leading(values))
    }
}

/// Words of RM(1,m), and where their results go.
pub(crate) struct Plain<'a, I: Input> {
    pub words: &'a [I::Unit],
    pub messages: &'a mut [u32],
    /// Empty if they are not wanted, as they must be for floats.
    pub scores: &'a mut [I::Score],
}

impl<I: Paired> Plain<'_, I> {
    /// A word of floats whose peak is in doubt gets the message [`exact::IN_DOUBT`].
    ///
    /// The kernels borrow `self`. A copy would be read in wider pieces than it was written in, and
    /// that stall costs more than all of one short word.
    #[inline(always)]
    pub fn decode(&mut self, backend: Backend, m: u32) {
        if size_of::<I::Sum>() << m >= 2 * BLOCK * WIDEST {
            with_wide!(backend, |s| return self.long(s, m), else {});
        }
        with_simd!(backend, |s| self.decode_on(s, m))
    }

    #[inline(always)]
    fn decode_on<S: Simd256>(&mut self, s: S, m: u32) {
        match m - I::Sum::COUNT.ilog2() {
            0 if const { size_of::<I::Sum>() == 2 } => self.short::<_, 1, 1>(s),
            1 => self.short::<_, 2, 1>(s),
            2 => self.short::<_, 4, 2>(s),
            3 => self.short::<_, 8, 4>(s),
            4 => self.short::<_, 16, BLOCK>(s),
            5 if const { size_of::<I::Sum>() > 2 && S::IS_ROOMY } => self.short::<_, 32, 16>(s),
            _ => self.long(s, m),
        }
    }

    /// A word of one vector is paired with zeros. That repeats its spectrum, and a tie goes to the
    /// first.
    #[inline(always)]
    fn short<S: Simd256, const VECTORS: usize, const PAIRS: usize>(&mut self, s: S) {
        kernel!(s, {
            let n = VECTORS * I::Sum::COUNT;
            let butterflies = Butterflies::new(s);
            let words = self.words.chunks_exact(I::units(n));
            let scores = &mut *self.scores;
            for (i, (word, message)) in words.zip(&mut *self.messages).enumerate() {
                let (low, high) = word.split_at(I::units(PAIRS * I::Sum::COUNT));
                let mut pairs = [[Raw::default(); 2]; PAIRS];
                transform::<S, I, PAIRS>(s, &butterflies, low, high, &mut pairs);
                let best = peak::<S, I::Sum, PAIRS>(s, &[pairs], &mut [[Raw::default(); PAIRS]]);
                write(best, n, message, scores.get_mut(i));
            }
        })
    }

    #[inline(never)]
    fn long<S: Simd>(&mut self, s: S, m: u32) {
        let n = 1 << m;
        let vectors = n / count::<S, I::Sum>();
        let mut scratch = Scratch::<{ 3 * MOST_VECTORS / 4 }>::new();
        let room = scratch
            .zeroed(vectors + vectors / 2)
            .expect("a word fits the stack");
        let (rows, heights) = room.split_at_mut(vectors);
        kernel!(s, {
            let block = I::units(BLOCK * count::<S, I::Sum>());
            let butterflies = Butterflies::new(s);
            let words = self.words.chunks_exact(I::units(n));
            for (i, (word, message)) in words.zip(&mut *self.messages).enumerate() {
                let (low, high) = word.split_at(I::units(n / 2));
                let halves = low.chunks_exact(block).zip(high.chunks_exact(block));
                let blocks = rows.as_chunks_mut().0.as_chunks_mut().0;
                for ((low, high), pairs) in halves.zip(blocks) {
                    if const { S::IS_WIDE && I::Sum::IS_FLOAT } {
                        // Floats come so fast that the CPU does not fetch the next word in time.
                        prefetch(low, size_of_val(word));
                        prefetch(high, size_of_val(word));
                    }
                    transform::<S, I, BLOCK>(s, &butterflies, low, high, pairs);
                }
                across_rows::<S, I::Sum>(s, rows, (2 * BLOCK).ilog2()..vectors.ilog2());
                let blocks = rows.as_chunks().0.as_chunks().0;
                let best = peak::<S, I::Sum, BLOCK>(s, blocks, heights.as_chunks_mut().0);
                write(best, n, message, self.scores.get_mut(i));
            }
        })
    }
}

#[inline(always)]
fn write<T: Holder>(best: Option<Best>, n: usize, message: &mut u32, score: Option<&mut T>) {
    let Some(Best { even_index, finish }) = best else {
        *message = exact::IN_DOUBT;
        return;
    };
    let linear = even_index + usize::from(finish.is_difference);
    *message = (linear + n * usize::from(finish.value < 0)) as u32;
    if let Some(score) = score {
        *score = T::of(finish.value.unsigned_abs());
    }
}

/// Steps 1 to 3, for some values of the word's first half and their fellows.
#[inline(always)]
fn transform<S: Simd, I: Paired, const PAIRS: usize>(
    s: S,
    butterflies: &Butterflies<S, I::Sum>,
    low: &[I::Unit],
    high: &[I::Unit],
    pairs: &mut [[S::Raw; 2]; PAIRS],
) {
    let units = I::units(count::<S, I::Sum>());
    let mut evens = [s.zero(); PAIRS];
    let mut odds = [s.zero(); PAIRS];
    unroll!(for j in 0..PAIRS {
        let mut pair = [I::vector(s, &low[j * units..][..units]), s.zero()];
        if !high.is_empty() {
            pair[1] = I::vector(s, &high[j * units..][..units]);
        }
        unroll!(for round in 0..count::<S, I::Sum>().ilog2() {
            butterflies.across(&mut pair);
            let group = S::BYTES >> (round + 1);
            let bytes = if group >= SEGMENT_BYTES {
                group
            } else {
                size_of::<I::Sum>()
            };
            pair = pair[0].interleave(pair[1], bytes);
        });
        [evens[j], odds[j]] = pair;
    });
    butterflies.across(&mut evens);
    butterflies.across(&mut odds);
    unroll!(for j in 0..PAIRS {
        pairs[j] = [evens[j].raw(), odds[j].raw()];
    });
}

/// The winning pair of lanes.
struct Best {
    even_index: usize,
    finish: Finish,
}

/// Step 4, on a power of 2 of blocks. It gives nothing if rounding may have changed the peak.
#[inline(always)]
fn peak<S: Simd, A: PairSum, const PAIRS: usize>(
    s: S,
    blocks: &[[[S::Raw; 2]; PAIRS]],
    heights: &mut [[S::Raw; PAIRS]],
) -> Option<Best> {
    // Lanes are numbered along the vectors' first halves, and then along their second.
    let pairs = blocks.as_flattened();
    let lanes_a_half = count::<S, A>() / 2;
    let half = pairs.len() * lanes_a_half;
    let first = if const { S::IS_WIDE } {
        first_by_selection::<S, A, PAIRS>(s, blocks)?
    } else {
        first_by_masks::<S, A, PAIRS>(s, blocks, heights)?
    };

    let [evens, odds] = &pairs[(first / lanes_a_half) & (pairs.len() - 1)];
    let lane = usize::from(first & half != 0) * lanes_a_half + first % lanes_a_half;
    Some(Best {
        even_index: 2 * first,
        finish: A::finish(in_lane(evens.as_ref(), lane), in_lane(odds.as_ref(), lane))?,
    })
}
