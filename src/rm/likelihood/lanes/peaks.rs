//! The peak of the spectrum in each lane, with one stage of the transform never run.
//!
//! That stage would take each pair of neighbouring rows, a and b, to a + b and a - b.
//!
//! 1. The larger of those two has the *height* |a| + |b|. So find each lane's first highest pair.
//! 2. The peak is a - b if their signs are opposite, and otherwise a + b. It has the sign of a, or
//!    of b if a is 0. So it is never formed, and 16-bit lanes serve for heights up to 2^16.
//! 3. The runner-up is the next highest pair, or the smaller of the winning pair's own two.
//!
//! Whatever the width of a lane, its index and its flags are kept in its top 16 bits.

use std::marker::PhantomData;

use bytemuck::Pod;

use crate::hadamard::{MAX_COUNT, Peak, Ranked, Transform, count, in_lane, largest};
use crate::rm::likelihood::exact::{IN_DOUBT, LEAD_IN_SINGLES};
use crate::rm::likelihood::input::{Holder, Primitive};
use crate::rm::likelihood::outputs::Outputs;
use crate::simd::{Raw, Simd, Vector, unroll};

/// What a lane is summed in.
pub(crate) trait LaneSum: Ranked + Transform {
    /// The same bits, read as a height. That of an integer has no sign.
    type Height: Pod + Primitive + Into<f64>;
    const IS_SINGLE: bool = false;
}

impl LaneSum for i16 {
    type Height = u16;
}

impl LaneSum for i32 {
    type Height = u32;
}

impl LaneSum for f32 {
    type Height = f32;
    const IS_SINGLE: bool = true;
}

impl LaneSum for f64 {
    type Height = f64;
}

/// A height for each lane.
pub(super) struct Heights<S: Simd, A>(S::Raw, PhantomData<A>);

impl<S: Simd, A: LaneSum> Heights<S, A> {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> A::Height {
        in_lane(self.0.as_ref(), lane)
    }
}

pub(super) struct Peaks<S: Simd, A> {
    heights: S::V,
    /// Zeros, unless they were asked for.
    runners_up: S::V,
    /// The winning pair's first row, and its two values.
    indices: S::V,
    a: S::V,
    b: S::V,
    sums: PhantomData<A>,
}

impl<S: Simd, A: LaneSum> Peaks<S, A> {
    #[inline(always)]
    pub fn of(s: S, rows: &[S::Raw], wants_runners_up: bool) -> Self {
        if wants_runners_up {
            Self::find::<true>(s, rows)
        } else {
            Self::find::<false>(s, rows)
        }
    }

    #[inline(always)]
    fn find<const RUNNERS_UP: bool>(s: S, rows: &[S::Raw]) -> Self {
        let mut heights = s.zero();
        let mut runners_up = s.zero();
        // How many rows ago each lane last gained. A wide vector is given that by the rows that are
        // `left`, since its selections are cheap.
        let mut left = s.splat(rows.len() as u16);
        let mut ages = s.splat(if S::IS_WIDE {
            rows.len() as i16 - 2
        } else {
            -2
        });
        let mut a = s.zero();
        let mut b = s.zero();
        for [even, odd] in rows.as_chunks().0 {
            let even = s.load(even);
            let odd = s.load(odd);
            let height = A::add(A::abs(s, even), A::abs(s, odd));
            // Hidden, or the compiler finds the comparison below by one more instruction.
            let higher = A::max(heights, height).opaque();
            if RUNNERS_UP {
                let lower = (heights ^ height ^ higher).opaque();
                runners_up = A::max(runners_up, lower);
            }
            let mut is_kept = <A as Ranked>::eq(higher, heights);
            if const { !S::IS_WIDE } {
                is_kept = is_kept.opaque();
            }
            heights = higher;
            a = is_kept.select_lanes(size_of::<A>(), a, even);
            b = is_kept.select_lanes(size_of::<A>(), b, odd);
            if const { S::IS_WIDE } {
                left = left.sub16(s.splat(2u16));
                ages = is_kept.select_lanes(size_of::<A>(), ages, left);
            } else {
                ages = ages.add16(s.splat(2u16)) & is_kept;
            }
        }
        let indices = s.splat(rows.len() as u16 - 2).sub16(ages);

        // Few lanes are cheaper to fetch than to carry, and the compiler then drops the selections.
        if const { count::<S, A>() < MAX_COUNT && !S::IS_WIDE } {
            a = fetch::<S, A>(s, rows, indices);
            b = fetch::<S, A>(s, &rows[1..], indices);
        }
        if RUNNERS_UP {
            let difference = A::sub(A::abs(s, a), A::abs(s, b), s.splat(A::from(-1)));
            runners_up = A::max(runners_up, A::abs(s, difference));
        }
        Self {
            heights,
            runners_up,
            indices,
            a,
            b,
            sums: PhantomData,
        }
    }

    #[inline(always)]
    pub fn heights(&self) -> Heights<S, A> {
        Heights(self.heights.raw(), PhantomData)
    }

    #[inline(always)]
    pub fn runners_up(&self) -> Heights<S, A> {
        Heights(self.runners_up.raw(), PhantomData)
    }

    /// The first lane with the highest peak.
    #[inline(always)]
    pub fn best_lane(&self) -> usize {
        let are_highest = <A as Ranked>::eq(self.heights, largest::<S, A>(self.heights));
        are_highest.bitmask().into().trailing_zeros() as usize / size_of::<A>()
    }

    /// Step 2 for one lane.
    #[inline(always)]
    pub fn of_lane(&self, rows: &[S::Raw], lane: usize) -> Peak {
        let index = usize::from(top_bits::<S, A>(self.indices.raw(), lane));
        let a: f64 = in_lane::<A>(rows[index].as_ref(), lane).into();
        let b: f64 = in_lane::<A>(rows[index + 1].as_ref(), lane).into();
        let are_opposite = a * b < 0.0;
        let sign = if a == 0.0 { b } else { a };
        Peak {
            index: index + usize::from(are_opposite),
            value: (a.abs() + b.abs()).copysign(sign),
        }
    }

    /// For single precision: `IN_DOUBT` in the lanes where `exact::is_clear_in_singles` is false,
    /// and 0 in the others. An infinite height has a bar that is not a number, which anything
    /// reaches.
    #[inline(always)]
    fn doubts(&self, s: S) -> S::Raw {
        const { assert!(IN_DOUBT == u32::MAX) };
        let bar = self
            .heights
            .mul_add_f32(s.splat(-LEAD_IN_SINGLES), self.heights);
        self.runners_up.reaches_f32(bar).raw()
    }

    /// Writes the lanes' results from word `first` on, as far as there are words. Messages must fit
    /// 16 bits.
    #[inline(always)]
    pub fn write<T: Holder>(
        &self,
        s: S,
        constant_bit: u32,
        outputs: &mut Outputs<T>,
        first: usize,
    ) {
        let Self { a, b, .. } = *self;
        let a_is_zero = <A as Ranked>::eq(A::abs(s, a), s.zero());
        let b_is_zero = <A as Ranked>::eq(A::abs(s, b), s.zero());
        let are_opposite = (a ^ b).and_not(a_is_zero | b_is_zero);
        // A float may be -0, which is not negative.
        let signs = a_is_zero.select(b.and_not(b_is_zero), a);
        let indices = self.indices | are_opposite.shr16(15);

        // Adding the bits from the constant's place up to themselves moves them out of its way.
        let constant = 1u16 << constant_bit;
        let moved = indices.add16(indices & s.splat(constant.wrapping_neg()));
        let messages = (moved | signs.sar16(15) & s.splat(constant)).raw();
        let doubts = self.doubts(s);
        write_lanes::<S, A, _>(&mut outputs.messages[first..], move |lane| {
            let doubt: u32 = if A::IS_SINGLE {
                in_lane(doubts.as_ref(), lane)
            } else {
                0
            };
            u32::from(top_bits::<S, A>(messages, lane)) | doubt
        });
        if let Some(scores) = &mut outputs.scores {
            let heights = self.heights();
            write_lanes::<S, A, _>(&mut scores[first..], move |lane| T::of(heights.get(lane)));
        }
        if let Some(scores) = &mut outputs.runners_up {
            let heights = self.runners_up();
            write_lanes::<S, A, _>(&mut scores[first..], move |lane| T::of(heights.get(lane)));
        }
    }
}

/// Each lane, from the row that its index names.
#[inline(always)]
fn fetch<S: Simd, A: LaneSum>(s: S, rows: &[S::Raw], indices: S::V) -> S::V {
    let mut fetched = s.zero().raw();
    unroll!(for lane in 0..A::COUNT {
        let row = &rows[usize::from(top_bits::<S, A>(indices.raw(), lane))];
        let bytes = lane * size_of::<A>()..(lane + 1) * size_of::<A>();
        fetched.as_mut()[bytes.clone()].copy_from_slice(&row.as_ref()[bytes]);
    });
    s.load(&fetched)
}

#[inline(always)]
fn top_bits<S: Simd, A>(vector: S::Raw, lane: usize) -> u16 {
    in_lane(
        vector.as_ref(),
        (lane + 1) * size_of::<A>() / size_of::<u16>() - 1,
    )
}

/// A whole group has a constant length, and so is written in vectors.
#[inline(always)]
fn write_lanes<S: Simd, A: LaneSum, T>(out: &mut [T], of_lane: impl Fn(usize) -> T) {
    #[inline(never)]
    fn write_few<T>(out: &mut [T], of_lane: impl Fn(usize) -> T) {
        for (lane, to) in out.iter_mut().enumerate() {
            *to = of_lane(lane);
        }
    }
    if let Some(whole) = out.get_mut(..count::<S, A>()) {
        unroll!(for part in 0..S::BYTES / size_of::<Raw>() {
            unroll!(for i in 0..A::COUNT {
                let lane = part * A::COUNT + i;
                whole[lane] = of_lane(lane);
            });
        });
    } else {
        write_few(out, of_lane);
    }
}
