//! What `pairs` does differently for integers, whose peak is exact, and for floats.

use std::hint::select_unpredictable;

use crate::hadamard::{Ranked, Transform, largest};
use crate::rm::likelihood::exact;
use crate::simd::{Simd, Vector};

/// The larger of a + b and a - b. Of equals it is the sum.
pub(crate) struct Finish {
    pub is_difference: bool,
    /// For floats, only its sign means anything.
    pub value: i32,
}

pub(crate) trait PairSum: Ranked + Transform {
    /// |a| + |b|.
    #[inline(always)]
    fn height<S: Simd>(s: S, a: S::V, b: S::V) -> S::V {
        Self::add(Self::abs(s, a), Self::abs(s, b))
    }

    #[inline(always)]
    fn higher<V: Vector>(a: V, b: V) -> V {
        Self::max(a, b)
    }

    /// In every lane, the least height that could be the peak's.
    #[inline(always)]
    fn bar<S: Simd>(_: S, highest: S::V) -> S::V {
        largest::<S, Self>(highest)
    }

    #[inline(always)]
    fn reaches<V: Vector>(heights: V, bar: V) -> V {
        <Self as Ranked>::eq(heights, bar)
    }

    /// It gives nothing if rounding may have changed which is the larger.
    fn finish(a: Self, b: Self) -> Option<Finish>;
}

#[inline(always)]
fn of_integers(a: i32, b: i32) -> Finish {
    let is_difference = i64::from(a) * i64::from(b) < 0;
    Finish {
        is_difference,
        value: select_unpredictable(is_difference, a - b, a + b),
    }
}

impl PairSum for i16 {
    /// Only a word that is -128 throughout saturates, and it has no rival.
    #[inline(always)]
    fn height<S: Simd>(_: S, a: S::V, b: S::V) -> S::V {
        a.abs16().saturating_add16(b.abs16())
    }

    #[inline(always)]
    fn finish(a: i16, b: i16) -> Option<Finish> {
        Some(of_integers(a.into(), b.into()))
    }
}

impl PairSum for i32 {
    #[inline(always)]
    fn finish(a: i32, b: i32) -> Option<Finish> {
        Some(of_integers(a, b))
    }
}

/// A sum that overflowed may leave a height that is not a number. That reaches any bar, so it is
/// either a rival or the winner, and then fails to finish.
impl PairSum for f32 {
    /// One instruction everywhere, which the maximum of their bits is not.
    #[inline(always)]
    fn higher<V: Vector>(a: V, b: V) -> V {
        a.max_f32(b)
    }

    #[inline(always)]
    fn bar<S: Simd>(s: S, mut highest: S::V) -> S::V {
        for bytes in [32, 16, 8, 4] {
            if bytes < S::BYTES {
                highest = highest.max_f32(highest.swap(bytes));
            }
        }
        highest.mul_add_f32(s.splat(-exact::LEAD_IN_SINGLES), highest)
    }

    #[inline(always)]
    fn reaches<V: Vector>(heights: V, bar: V) -> V {
        heights.reaches_f32(bar)
    }

    #[inline(always)]
    fn finish(a: f32, b: f32) -> Option<Finish> {
        let is_clear = exact::is_clear_in_singles(a.abs() + b.abs(), (a.abs() - b.abs()).abs());
        is_clear.then_some(Finish {
            is_difference: a.is_sign_negative() != b.is_sign_negative(),
            value: a.to_bits().cast_signed(),
        })
    }
}
