//! A constant of GF(2^m), m ≤ 8, times a vector of any width.
//!
//! That is all that a matrix or an FFT asks of a field, where each lane is a word of its own.

use super::lanes::{Lanes, by_nibbles};
use super::scalar::looked_up;
use super::{Binary8, Scalar};
use crate::simd::{Entry, Portable, Raw, Simd, Vector};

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

impl<S: Simd> Columns for Binary8<'_, S> {
    type Simd = S;
    /// The tables of the low and the high nibble, which with GFNI are both its matrix.
    type Constant = [S::V; 2];

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn constant(self, c: u8) -> Self::Constant {
        if const { S::HAS_GFNI } {
            return [self.simd.splat(self.tables.matrices[usize::from(c)]); 2];
        }
        let [of_low, of_high] = &self.tables.multiples[usize::from(c)];
        [self.simd.table(of_low), self.simd.table(of_high)]
    }

    #[inline(always)]
    fn product(self, c: Self::Constant, bytes: S::V) -> S::V {
        if const { S::HAS_GFNI } {
            return self.simd.affine(bytes, c[0]);
        }
        by_nibbles(self.simd, c, bytes)
    }

    #[inline(always)]
    fn is_narrow(self) -> bool {
        !S::HAS_GFNI && !self.tables.has_high_nibble
    }

    #[inline(always)]
    fn narrow_product(self, [of_low, _]: Self::Constant, nibbles: S::V) -> S::V {
        of_low.lookup(nibbles)
    }
}

impl<'a> Columns for Scalar<'a> {
    type Simd = Portable;
    type Constant = &'a [u8; 256];
    const IS_SCALAR: bool = true;

    #[inline]
    fn simd(self) -> Portable {
        Lanes::simd(self)
    }

    #[inline]
    fn constant(self, c: u8) -> Self::Constant {
        self.factor(c.into())
    }

    #[inline]
    fn product(self, c: Self::Constant, bytes: Value<Portable>) -> Value<Portable> {
        Lanes::simd(self).load(&looked_up(c, &bytes.raw()))
    }

    #[inline]
    fn scalar_sum<'r>(self, terms: impl Iterator<Item = (u8, &'r [Raw])> + Clone) -> Raw {
        Lanes::scalar_sum(self, terms)
    }
}
