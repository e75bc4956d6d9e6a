//! The back end that runs everywhere: `wide`, which is SSE2 on x86, NEON on 64-bit ARM, simd128 in
//! WebAssembly, and otherwise plain arrays.
//!
//! Operations that need no [`Extension`] are only `#[inline]`. The compiler then simplifies each
//! once, before it copies it into the kernels, which is much quicker to build.

use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::Pod;
use wide::{f32x4, f64x2, i8x16, i16x8, i32x4, u8x16, u16x8, u32x4, u64x2};

#[cfg(target_arch = "aarch64")]
use super::neon::{self as native};
#[cfg(not(target_arch = "aarch64"))]
use super::sse2::{self as native};
use super::{Entry, Raw, SEGMENT_BYTES, Simd, Vector, Vector256, cast, leading};

const _: () = assert!(
    cfg!(target_endian = "little"),
    "the kernels number the bytes of a lane from the low end"
);

/// Whether `wide` has a real byte shuffle here. Its stand-in goes byte by byte, as on SSE2 and
/// 32-bit ARM.
pub(crate) const PORTABLE_SHUFFLES: bool = cfg!(any(
    target_feature = "ssse3",
    target_feature = "simd128",
    all(target_arch = "aarch64", target_feature = "neon")
));

/// What a CPU may add to `wide`'s instructions. A value is the proof that it has them.
pub(crate) trait Extension: Copy {
    /// Whether [`Self::shuffle`] is one instruction.
    const HAS_SHUFFLE: bool = true;

    /// See [`Simd::run`].
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R;
    fn shuffle(self, table: u8x16, indices: u8x16) -> u8x16;
    /// See [`Vector256::shift_down`].
    fn shift_down(self, a: u8x16, next: u8x16, bytes: usize) -> u8x16;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Baseline;

impl Extension for Baseline {
    const HAS_SHUFFLE: bool = PORTABLE_SHUFFLES;

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        E::portable(kernel)
    }

    #[inline(always)]
    fn shuffle(self, table: u8x16, indices: u8x16) -> u8x16 {
        table.shuffle(indices)
    }

    #[inline(always)]
    fn shift_down(self, a: u8x16, next: u8x16, bytes: usize) -> u8x16 {
        native::shift_down(a, next, bytes)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Portable<X = Baseline>(pub(super) X);

pub(crate) const PORTABLE: Portable = Portable(Baseline);

#[derive(Clone, Copy)]
pub(crate) struct Halves<X>([u8x16; 2], X);

impl<X: Extension> Halves<X> {
    #[inline]
    fn map<T: Pod, R: Pod>(self, f: impl Fn(T) -> R) -> Self {
        Self([cast(f(cast(self.0[0]))), cast(f(cast(self.0[1])))], self.1)
    }

    #[inline]
    fn mul_add<T: Pod>(self, factor: Self, term: Self, f: impl Fn(T, T, T) -> T) -> Self {
        let half = |i: usize| cast(f(cast(self.0[i]), cast(factor.0[i]), cast(term.0[i])));
        Self([half(0), half(1)], self.1)
    }

    #[inline]
    fn zip<T: Pod, R: Pod>(self, other: Self, f: impl Fn(T, T) -> R) -> Self {
        let a = self.0;
        let b = other.0;
        Self(
            [
                cast(f(cast(a[0]), cast(b[0]))),
                cast(f(cast(a[1]), cast(b[1]))),
            ],
            self.1,
        )
    }
}

/// Seeing a product's high half, the optimiser widens what follows it to 32 bits, at twice the
/// cost.
#[inline(always)]
fn hidden(value: u16x8) -> u16x8 {
    #[cfg(target_arch = "x86_64")]
    let value = {
        let mut register: std::arch::x86_64::__m128i = cast(value);
        // SAFETY: the template is a comment.
        unsafe {
            std::arch::asm!(
                "/* {} */",
                inout(xmm_reg) register,
                options(pure, nomem, nostack, preserves_flags),
            )
        };
        cast(register)
    };
    value
}

/// Methods that apply one expression to each half of two vectors.
macro_rules! binary {
    ($($name:ident = |$a:ident, $b:ident: $lanes:ty| $body:expr;)+) => {$(
        #[inline]
        fn $name(self, other: Self) -> Self {
            self.zip(other, |$a: $lanes, $b: $lanes| $body)
        }
    )+};
}

macro_rules! shifts {
    ($($name:ident = $lanes:ident $shift:tt;)+) => {$(
        #[inline]
        fn $name(self, bits: u32) -> Self {
            self.map(|a: $lanes| a $shift bits)
        }
    )+};
}

impl<X: Extension> Simd for Portable<X> {
    type V = Halves<X>;
    type Raw = Raw;
    const HAS_CARRYLESS: bool = cfg!(target_arch = "aarch64");
    const IS_ROOMY: bool = cfg!(target_arch = "aarch64");

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.run::<E, R>(kernel)
    }

    #[inline(always)]
    fn load(self, bytes: &Raw) -> Self::V {
        Halves(cast(*bytes), self.0)
    }

    #[inline(always)]
    fn load_segments(self, [low, high, ..]: [&[u8; 16]; 4]) -> Self::V {
        Halves([cast(*low), cast(*high)], self.0)
    }

    #[inline(always)]
    fn load_parts(self, [first, _]: [&Raw; 2]) -> Self::V {
        self.load(first)
    }

    #[inline]
    fn widen8(self, values: &[i8]) -> Self::V {
        let v: u8x16 = leading(values);
        Halves(native::interleave(v, v, 1), self.0).sar16(8)
    }

    #[inline]
    fn widen16(self, values: &[i16]) -> Self::V {
        let v: u8x16 = leading(values);
        Halves(native::interleave(v, v, 2), self.0).map(|a: i32x4| a >> 16)
    }

    #[inline]
    fn widen_f32(self, values: &[f32]) -> Self::V {
        Halves(cast(leading::<_, [f32; 4]>(values).map(f64::from)), self.0)
    }

    #[inline]
    fn splat<T: Pod>(self, value: T) -> Self::V {
        let half = match size_of::<T>() {
            1 => u8x16::splat(cast(value)),
            2 => cast(u16x8::splat(cast(value))),
            4 => cast(u32x4::splat(cast(value))),
            _ => cast(u64x2::splat(cast(value))),
        };
        Halves([half; 2], self.0)
    }

    #[cfg(target_arch = "aarch64")]
    #[inline(always)]
    fn carryless(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        [0, 1].map(|half| Halves(native::carryless(a.0[half], b.0[half]), self.0))
    }

    #[cfg(target_arch = "aarch64")]
    #[inline(always)]
    fn unzip(self, [a, b]: [Self::V; 2]) -> [Self::V; 2] {
        let [first, second] = [native::unzip(a.0), native::unzip(b.0)];
        [0, 1].map(|byte| Halves([first[byte], second[byte]], self.0))
    }

    #[inline(always)]
    fn look_up_64(self, table: &[u8; 64], indices: Self::V) -> Self::V {
        if const { !X::HAS_SHUFFLE } {
            return self.load(&looked_up(table, &indices.raw()));
        }
        #[cfg(target_arch = "aarch64")]
        return indices.map(|indices| native::look_up_64(table, indices));
        #[cfg(not(target_arch = "aarch64"))]
        super::vector::look_up_by_nibbles(self, table, indices)
    }
}

#[inline(never)]
fn looked_up(table: &[u8; 64], indices: &Raw) -> Raw {
    indices.map(|i| table[usize::from(i) % 64])
}

impl<X: Extension> BitAnd for Halves<X> {
    type Output = Self;
    binary! { bitand = |a, b: u32x4| a & b; }
}

impl<X: Extension> BitOr for Halves<X> {
    type Output = Self;
    binary! { bitor = |a, b: u32x4| a | b; }
}

impl<X: Extension> BitXor for Halves<X> {
    type Output = Self;
    binary! { bitxor = |a, b: u32x4| a ^ b; }
}

impl<X: Extension> Vector for Halves<X> {
    type Raw = Raw;
    type Mask = u32;

    binary! {
        and_not = |a, b: u32x4| a & !b;
        add8 = |a, b: u8x16| a + b;
        sub8 = |a, b: u8x16| a - b;
        eq8 = |a, b: u8x16| a.simd_eq(b);
        gt8 = |a, b: i8x16| a.simd_gt(b);
        max8 = |a, b: u8x16| a.max(b);
        min8 = |a, b: u8x16| a.min(b);
        saturating_add8 = |a, b: u8x16| a.saturating_add(b);
        add16 = |a, b: u16x8| a + b;
        sub16 = |a, b: u16x8| a - b;
        sign16 = |a, b: u16x8| a * b;
        dot16 = |a, b: i16x8| a.dot(b);
        max16 = |a, b: u16x8| a.saturating_sub(b) + b;
        min16 = |a, b: u16x8| a - a.saturating_sub(b);
        mean16 = |a, b: u16x8| (a | b) - ((a ^ b) >> 1);
        saturating_add16 = |a, b: u16x8| a.saturating_add(b);
        min_i16 = |a, b: i16x8| a.min(b);
        eq16 = |a, b: u16x8| a.simd_eq(b);
        pack16 = |a, b: i16x8| u8x16::narrow_i16x8(a, b);
        pack_masks = |a, b: i16x8| i8x16::from_i16x16_saturate(cast([a, b]));
        add32 = |a, b: u32x4| a + b;
        sub32 = |a, b: u32x4| a - b;
        sign32 = |a, b: i32x4| (a ^ (b >> 31)) - (b >> 31);
        max32 = |a, b: u32x4| a.max(b);
        eq32 = |a, b: u32x4| a.simd_eq(b);
        add64 = |a, b: u64x2| a + b;
        sub64 = |a, b: u64x2| a - b;
        add_f32 = |a, b: f32x4| a + b;
        max_f32 = |a, b: f32x4| a.fast_max(b);
        min_f32 = |a, b: f32x4| a.fast_min(b);
        reaches_f32 = |a, b: f32x4| !a.simd_lt(b);
        add_f64 = |a, b: f64x2| a + b;
        max_f64 = |a, b: f64x2| a.fast_max(b);
        eq_f64 = |a, b: f64x2| a.simd_eq(b);
    }

    shifts! {
        shl16 = u16x8 <<;
        shr16 = u16x8 >>;
        sar16 = i16x8 >>;
    }

    #[inline(always)]
    fn raw(self) -> Raw {
        cast(self.0)
    }

    #[inline]
    fn bitmask(self) -> u32 {
        self.0[0].to_bitmask() | self.0[1].to_bitmask() << 16
    }

    #[inline]
    fn any(self) -> bool {
        (self.0[0] | self.0[1]).any()
    }

    #[inline]
    fn select(self, yes: Self, no: Self) -> Self {
        (yes & self) | no.and_not(self)
    }

    #[inline(always)]
    fn lookup(self, nibbles: Self) -> Self {
        Self(
            [
                self.1.shuffle(self.0[0], nibbles.0[0]),
                self.1.shuffle(self.0[1], nibbles.0[1]),
            ],
            self.1,
        )
    }

    #[inline]
    fn count_ones8(self) -> Self {
        self.map(native::count_ones)
    }

    #[inline]
    fn high_nibbles(self) -> Self {
        self.map(native::high_nibbles)
    }

    #[inline]
    fn gt16_zipped(these: [Self; 2], those: [Self; 2]) -> u32 {
        let [even, odd] = [0, 1].map(|b| these[b].zip(those[b], |x: i16x8, y| x.simd_gt(y)));
        let low_bytes = Portable(even.1).splat(0x00ffu16);
        low_bytes.select(even, odd).bitmask()
    }

    #[inline]
    fn abs16(self) -> Self {
        self.map(i16x8::abs)
    }

    #[inline]
    fn abs32(self) -> Self {
        self.map(i32x4::abs)
    }

    #[inline]
    fn mul_add_f32(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term, f32x4::mul_add)
    }

    #[inline]
    fn mul_add_f64(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term, f64x2::mul_add)
    }

    #[inline]
    fn swap(self, bytes: usize) -> Self {
        match bytes {
            2 => self.map(|a: u32x4| (a << 16) | (a >> 16)),
            4 => self.map(f32x4::shuffle_consts::<1, 0, 3, 2>),
            8 => self.map(f32x4::shuffle_consts::<2, 3, 0, 1>),
            _ => Self([self.0[1], self.0[0]], self.1),
        }
    }

    #[inline]
    fn interleave(self, other: Self, bytes: usize) -> [Self; 2] {
        let [a, b] = [self.0, other.0];
        if bytes == SEGMENT_BYTES {
            return [Self([a[0], b[0]], self.1), Self([a[1], b[1]], self.1)];
        }
        let first = native::interleave(a[0], b[0], bytes);
        let second = native::interleave(a[1], b[1], bytes);
        [
            Self([first[0], second[0]], self.1),
            Self([first[1], second[1]], self.1),
        ]
    }
}

impl<X: Extension> Vector256 for Halves<X> {
    binary! {
        mul16 = |a, b: u16x8| a * b;
        mul_high16 = |a, b: u16x8| hidden(a.mul_keep_high(b));
    }

    #[inline]
    fn first(self) -> u32 {
        cast::<_, [u32; 4]>(self.0[0])[0]
    }

    #[inline]
    fn where_bit8(self, flags: Self, bit: u32) -> Self {
        self & Portable(self.1).zero().gt8(flags.shl16(7 - bit))
    }

    #[inline]
    fn unshuffle(self) -> Self {
        Self(native::interleave(self.0[0], self.0[1], 8), self.1)
    }

    #[inline(always)]
    fn shift_down(self, next: Self, bytes: usize) -> Self {
        Self(
            [
                self.1.shift_down(self.0[0], self.0[1], bytes),
                self.1.shift_down(self.0[1], next.0[0], bytes),
            ],
            self.1,
        )
    }
}
