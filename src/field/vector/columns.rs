//! A constant of GF(2^m), m ≤ 8, times a vector of any width.
//!
//! That is all that a matrix or an FFT asks of a field, where each lane is a word of its own.

use crate::simd::{Entry, Simd};

/// One symbol of as many words as a vector has bytes, in memory.
pub(crate) type Row<S> = <S as Simd>::Raw;

/// The same in a register.
pub(crate) type Value<S> = <S as Simd>::V;

pub(crate) trait Columns: Copy {
    type Simd: Simd;
    /// An element made ready to multiply many vectors.
    type Constant: Copy;
    /// Whether products are look-ups, one element at a time. Their sums go to [`Self::scalar_sum`].
    const IS_SCALAR: bool = false;

    fn simd(self) -> Self::Simd;
    fn constant(self, c: u8) -> Self::Constant;
    fn product(self, c: Self::Constant, bytes: Value<Self::Simd>) -> Value<Self::Simd>;

    /// Whether elements are nibbles, for which [`Self::narrow_product`] takes one shuffle in place
    /// of two. On SSSE3 that makes batches of RS(15,9) 1.4 times as fast.
    #[inline(always)]
    fn is_narrow(self) -> bool {
        false
    }

    /// [`Self::product`], if [`Self::is_narrow`].
    #[inline(always)]
    fn narrow_product(self, c: Self::Constant, nibbles: Value<Self::Simd>) -> Value<Self::Simd> {
        self.product(c, nibbles)
    }

    /// Σ c · the first of some rows, with the sums in ordinary registers.
    fn scalar_sum<'a>(
        self,
        _: impl Iterator<Item = (u8, &'a [Row<Self::Simd>])> + Clone,
    ) -> Row<Self::Simd> {
        unreachable!("this field multiplies in vectors")
    }

    #[inline(always)]
    fn times(self, c: u8, bytes: Value<Self::Simd>) -> Value<Self::Simd> {
        self.product(self.constant(c), bytes)
    }

    /// See [`Simd::run`].
    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        self.simd().run::<E, R>(kernel)
    }
}
