//! The two types of path cost: exact 16-bit integers, and floats.

use bytemuck::Pod;

use crate::simd::{SEGMENT_BYTES, Simd, Vector};

/// The most steps between two normalisations.
pub(super) const LONGEST_RUN: usize = 256;

pub(crate) trait Metric: Pod + Default + PartialOrd + Into<f64> {
    /// A cost at the start that no path can make up for. A state has `memory` bits, and the sizes
    /// of a step's values sum to at most `per_step`.
    fn forbidden(memory: usize, per_step: usize) -> Self;

    /// How many steps may pass between two normalisations.
    fn run(memory: usize, per_step: usize) -> usize;

    /// The cost of a coded bit that was received as `value`: if it is 1 in the lanes that `ones`
    /// marks and 0 in the others, and if it is the reverse.
    fn bit_costs<S: Simd>(s: S, value: S::V, ones: S::V) -> [S::V; 2];

    fn add<V: Vector>(a: V, b: V) -> V;
    fn sub<S: Simd>(s: S, a: S::V, b: S::V) -> S::V;
    fn min<V: Vector>(a: V, b: V) -> V;

    /// Bit 2i + b tells whether lane i of `these[b]` is greater than that of `those[b]`.
    fn exceed<S: Simd>(s: S, these: [S::V; 2], those: [S::V; 2]) -> u64;
}

/// A 1 costs the value, and a 0 nothing. That differs from the textbook's cost by the same amount
/// on every branch of a step.
///
/// Any state can be reached from any other in `memory` steps, and in one step two paths' costs part
/// by at most `per_step`. So no two survivors are further apart than the product, the *spread*.
impl Metric for i16 {
    fn forbidden(memory: usize, per_step: usize) -> i16 {
        let spread = memory * per_step;
        spread as i16 + 1
    }

    fn run(memory: usize, per_step: usize) -> usize {
        let spread = Self::forbidden(memory, per_step) as usize;
        // From costs of at most the spread, a run must not reach the top of the range.
        LONGEST_RUN.min((i16::MAX as usize - spread) / per_step)
    }

    #[inline(always)]
    fn bit_costs<S: Simd>(_: S, value: S::V, ones: S::V) -> [S::V; 2] {
        [value & ones, value.and_not(ones)]
    }

    #[inline(always)]
    fn add<V: Vector>(a: V, b: V) -> V {
        a.add16(b)
    }

    #[inline(always)]
    fn sub<S: Simd>(_: S, a: S::V, b: S::V) -> S::V {
        a.sub16(b)
    }

    #[inline(always)]
    fn min<V: Vector>(a: V, b: V) -> V {
        a.min_i16(b)
    }

    #[inline(always)]
    fn exceed<S: Simd>(_: S, these: [S::V; 2], those: [S::V; 2]) -> u64 {
        Vector::gt16_zipped(these, those).into()
    }
}

/// The textbook's cost, in which a value that a path agrees with adds nothing. So a huge value
/// takes no precision from the small ones.
impl Metric for f32 {
    fn forbidden(_: usize, _: usize) -> f32 {
        f32::INFINITY
    }

    fn run(_: usize, _: usize) -> usize {
        // With values of 16 bits, every cost then stays below 2²⁴, and so is exact.
        64
    }

    #[inline(always)]
    fn bit_costs<S: Simd>(s: S, value: S::V, ones: S::V) -> [S::V; 2] {
        let sign = s.splat(-0.0f32);
        let in_favour = value ^ (ones & sign);
        let against = in_favour ^ sign;
        [against.max_f32(s.zero()), in_favour.max_f32(s.zero())]
    }

    #[inline(always)]
    fn add<V: Vector>(a: V, b: V) -> V {
        a.add_f32(b)
    }

    #[inline(always)]
    fn sub<S: Simd>(s: S, a: S::V, b: S::V) -> S::V {
        a.add_f32(b ^ s.splat(-0.0f32))
    }

    #[inline(always)]
    fn min<V: Vector>(a: V, b: V) -> V {
        a.min_f32(b)
    }

    #[inline(always)]
    fn exceed<S: Simd>(s: S, these: [S::V; 2], those: [S::V; 2]) -> u64 {
        let even = those[0].reaches_f32(these[0]);
        let odd = those[1].reaches_f32(these[1]);
        let low_halves = s.splat(0x0000_ffffu32);
        let zipped = (even & low_halves) | odd.and_not(low_halves);
        // Each segment's eight results come twice.
        let twice: u64 = zipped.pack_masks(zipped).bitmask().into();
        let of_segment = |i: usize| (!twice >> (16 * i) & 0xff) << (8 * i);
        (0..S::BYTES / SEGMENT_BYTES).map(of_segment).sum()
    }
}
