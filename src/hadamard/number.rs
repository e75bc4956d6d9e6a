//! The number types of the transform, and their vector arithmetic.

use std::ops::Neg;

use bytemuck::Pod;

use crate::simd::{Raw, Simd, Vector};

/// The most numbers in a vector of 256 bits.
pub(crate) const MAX_COUNT: usize = i16::COUNT;

#[inline(always)]
pub(crate) fn in_lane<T: Pod>(vector: &[u8], lane: usize) -> T {
    bytemuck::pod_read_unaligned(&vector[lane * size_of::<T>()..][..size_of::<T>()])
}

/// The numbers in a vector of any width.
pub(crate) const fn count<S: Simd, T>() -> usize {
    S::BYTES / size_of::<T>()
}

pub(crate) trait Number: Pod + From<i8> + Neg<Output = Self> {
    /// The numbers in a vector of 256 bits.
    const COUNT: usize = size_of::<Raw>() / size_of::<Self>();

    /// Whether the type is too seldom used to earn the wider passes. That is only `i64`.
    const IS_RARE: bool;

    fn add<V: Vector>(a: V, b: V) -> V;
    /// a - b, given a vector of -1.
    fn sub<V: Vector>(a: V, b: V, minus_one: V) -> V;
    /// a · signs + b, where each sign is 1 or -1.
    fn signed_add<V: Vector>(a: V, signs: V, b: V) -> V;
}

/// A type whose spectra are searched for peaks. Integer magnitudes are unsigned, so that the
/// most negative value has one.
pub(crate) trait Ranked: Number + Into<f64> {
    fn abs<S: Simd>(s: S, a: S::V) -> S::V;
    fn max<V: Vector>(a: V, b: V) -> V;
    fn eq<V: Vector>(a: V, b: V) -> V;
}

macro_rules! number {
    (
        $type:ty,
        $add:ident,
        |$a:ident, $b:ident, $minus_one:pat_param| $sub:expr,
        |$signs:ident| $signed_add:expr
    ) => {
        impl Number for $type {
            const IS_RARE: bool = size_of::<Self>() == 8 && 0.5 as Self == 0 as Self;

            #[inline(always)]
            fn add<V: Vector>(a: V, b: V) -> V {
                a.$add(b)
            }

            #[inline(always)]
            fn sub<V: Vector>($a: V, $b: V, $minus_one: V) -> V {
                $sub
            }

            #[inline(always)]
            fn signed_add<V: Vector>($a: V, $signs: V, $b: V) -> V {
                $signed_add
            }
        }
    };
}

number!(i16, add16, |a, b, _| a.sub16(b), |signs| a
    .sign16(signs)
    .add16(b));
number!(i32, add32, |a, b, _| a.sub32(b), |signs| a
    .sign32(signs)
    .add32(b));
number!(i64, add64, |a, b, _| a.sub64(b), |signs| b
    .add64(a ^ signs.sar16(15))
    .sub64(signs.sar16(15)));
// Subtracting on the multiply-add units leaves the adders free for the other half of a butterfly.
number!(
    f32,
    add_f32,
    |a, b, minus_one| b.mul_add_f32(minus_one, a),
    |signs| a.mul_add_f32(signs, b)
);
number!(
    f64,
    add_f64,
    |a, b, minus_one| b.mul_add_f64(minus_one, a),
    |signs| a.mul_add_f64(signs, b)
);

macro_rules! ranked {
    ($type:ty, $max:ident, $eq:ident, |$s:pat_param, $a:ident| $abs:expr) => {
        impl Ranked for $type {
            #[inline(always)]
            fn abs<S: Simd>($s: S, $a: S::V) -> S::V {
                $abs
            }

            #[inline(always)]
            fn max<V: Vector>(a: V, b: V) -> V {
                a.$max(b)
            }

            #[inline(always)]
            fn eq<V: Vector>(a: V, b: V) -> V {
                a.$eq(b)
            }
        }
    };
}

ranked!(i16, max16, eq16, |_, a| a.abs16());
ranked!(i32, max32, eq32, |_, a| a.abs32());
// Magnitudes order as their bits do.
ranked!(f32, max32, eq32, |s, a| a.and_not(s.splat(-0.0f32)));
ranked!(f64, max_f64, eq_f64, |s, a| a.and_not(s.splat(-0.0f64)));
