//! Vectors of 64 bytes on any CPU with AVX2: each is two of GFNI's model. Only the tests run this.

use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::Pod;

use super::avx2::V256;
use super::gfni::Gfni;
use super::{Entry, Raw, Simd, Vector, WIDEST, cast};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512Model(pub(super) Gfni<true>);

#[derive(Clone, Copy)]
pub(crate) struct Pair([V256; 2]);

/// Methods of the back end that treat each half alone.
macro_rules! of_halves {
    ($($name:ident($($vector:ident),+);)+) => {$(
        #[inline(always)]
        fn $name(self, $($vector: Pair),+) -> Pair {
            Pair([self.0.$name($($vector.0[0]),+), self.0.$name($($vector.0[1]),+)])
        }
    )+};
}

macro_rules! widenings {
    ($($name:ident($type:ty);)+) => {$(
        #[inline(always)]
        fn $name(self, values: &[$type]) -> Pair {
            Pair([self.0.$name(values), self.0.$name(&values[16 / size_of::<$type>()..])])
        }
    )+};
}

/// Methods of a vector that treat each half alone. Any count of bits follows the other vectors.
macro_rules! by_halves {
    ($($name:ident($($other:ident),* $(; $bits:ident)?))+) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)* $(, $bits: u32)?) -> Self {
            Self([
                self.0[0].$name($($other.0[0]),* $($bits)?),
                self.0[1].$name($($other.0[1]),* $($bits)?),
            ])
        }
    )+};
}

impl Simd for Avx512Model {
    type V = Pair;
    type Raw = [u8; WIDEST];
    const HAS_GFNI: bool = true;

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.run::<E, R>(kernel)
    }

    #[inline(always)]
    fn load(self, bytes: &Self::Raw) -> Pair {
        let halves = bytes.as_chunks().0;
        self.load_parts([&halves[0], &halves[1]])
    }

    #[inline(always)]
    fn load_segments(self, [a, b, c, d]: [&[u8; 16]; 4]) -> Pair {
        self.load(&cast([*a, *b, *c, *d]))
    }

    #[inline(always)]
    fn load_parts(self, [low, high]: [&Raw; 2]) -> Pair {
        Pair([self.0.load(low), self.0.load(high)])
    }

    #[inline(always)]
    fn splat<T: Pod>(self, value: T) -> Pair {
        Pair([self.0.splat(value); 2])
    }

    widenings! {
        widen8(i8);
        widen16(i16);
        widen_f32(f32);
    }

    of_halves! {
        affine(bytes, matrix);
        aes_mul(a, b);
        aes_inverse(bytes);
    }
}

impl BitAnd for Pair {
    type Output = Self;
    by_halves! { bitand(b) }
}

impl BitOr for Pair {
    type Output = Self;
    by_halves! { bitor(b) }
}

impl BitXor for Pair {
    type Output = Self;
    by_halves! { bitxor(b) }
}

impl Vector for Pair {
    type Raw = [u8; WIDEST];
    type Mask = u64;

    by_halves! {
        and_not(b) select(yes, no) lookup(b)
        add8(b) sub8(b) eq8(b) gt8(b) max8(b) min8(b) saturating_add8(b) count_ones8() high_nibbles()
        add16(b) sub16(b) sign16(b) dot16(b) max16(b) min16(b) mean16(b) eq16(b) abs16()
        min_i16(b) saturating_add16(b) pack16(b) pack_masks(b) shl16(; bits) shr16(; bits) sar16(; bits)
        add32(b) sub32(b) sign32(b) max32(b) eq32(b) abs32() add64(b) sub64(b)
        add_f32(b) mul_add_f32(b, c) max_f32(b) min_f32(b) reaches_f32(b)
        add_f64(b) mul_add_f64(b, c) max_f64(b) eq_f64(b)
    }

    #[inline(always)]
    fn raw(self) -> Self::Raw {
        cast([self.0[0].raw(), self.0[1].raw()])
    }

    #[inline(always)]
    fn bitmask(self) -> u64 {
        u64::from(self.0[1].bitmask()) << u32::BITS | u64::from(self.0[0].bitmask())
    }

    #[inline(always)]
    fn gt16_zipped(these: [Self; 2], those: [Self; 2]) -> u64 {
        let half = |i: usize| V256::gt16_zipped(these.map(|v| v.0[i]), those.map(|v| v.0[i]));
        u64::from(half(1)) << u32::BITS | u64::from(half(0))
    }

    #[inline(always)]
    fn swap(self, bytes: usize) -> Self {
        let [low, high] = self.0;
        if bytes == size_of::<Raw>() {
            return Self([high, low]);
        }
        Self([low.swap(bytes), high.swap(bytes)])
    }

    #[inline(always)]
    fn interleave(self, other: Self, bytes: usize) -> [Self; 2] {
        let [a, b] = [self.0, other.0];
        if bytes == size_of::<Raw>() {
            return [Self([a[0], b[0]]), Self([a[1], b[1]])];
        }
        let low = a[0].interleave(b[0], bytes);
        let high = a[1].interleave(b[1], bytes);
        [Self([low[0], high[0]]), Self([low[1], high[1]])]
    }
}
