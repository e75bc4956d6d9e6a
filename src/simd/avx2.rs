//! The back end for x86-64 with AVX2, FMA, BMI and POPCNT.

use std::arch::x86_64::*;
use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::Pod;

use super::vector::count_by_nibbles;
use super::{Entry, Raw, Simd, Vector, Vector256, cast, leading};

/// Exists only once [`Avx2::detect`] has found the instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2(());

/// Made only by an [`Avx2`] or from other vectors, so it carries the same proof.
#[derive(Clone, Copy)]
pub(crate) struct V256(pub(super) __m256i);

/// Wraps an expression of register-only intrinsics, in a method of [`Avx2`] or [`V256`].
macro_rules! vector {
    ($intrinsics:expr) => {{
        // SAFETY: `self` exists only once the CPU check has passed.
        let value = unsafe { $intrinsics };
        V256(cast(value))
    }};
}

/// Methods that are one instruction on two vectors.
macro_rules! binary {
    ($($name:ident = $intrinsic:ident;)+) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            vector!($intrinsic(cast(self.0), cast(other.0)))
        }
    )+};
}

macro_rules! shifts {
    ($($name:ident = $intrinsic:ident;)+) => {$(
        #[inline(always)]
        fn $name(self, bits: u32) -> Self {
            vector!($intrinsic(self.0, _mm_cvtsi32_si128(bits as i32)))
        }
    )+};
}

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
    }
}

impl Simd for Avx2 {
    type V = V256;
    type Raw = Raw;

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` exists only once `detect` has found the features that `Entry::avx2` needs.
        unsafe { E::avx2(kernel) }
    }

    #[inline(always)]
    fn load(self, bytes: &Raw) -> V256 {
        V256(cast(*bytes))
    }

    #[inline(always)]
    fn load_segments(self, [low, high, ..]: [&[u8; 16]; 4]) -> V256 {
        vector!(_mm256_set_m128i(cast(*high), cast(*low)))
    }

    #[inline(always)]
    fn load_parts(self, [first, _]: [&Raw; 2]) -> V256 {
        self.load(first)
    }

    #[inline(always)]
    fn widen8(self, values: &[i8]) -> V256 {
        vector!(_mm256_cvtepi8_epi16(leading(values)))
    }

    #[inline(always)]
    fn widen16(self, values: &[i16]) -> V256 {
        vector!(_mm256_cvtepi16_epi32(leading(values)))
    }

    #[inline(always)]
    fn widen_f32(self, values: &[f32]) -> V256 {
        vector!(_mm256_cvtps_pd(leading(values)))
    }

    #[inline(always)]
    fn splat<T: Pod>(self, value: T) -> V256 {
        vector!(match size_of::<T>() {
            1 => _mm256_set1_epi8(cast(value)),
            2 => _mm256_set1_epi16(cast(value)),
            4 => _mm256_set1_epi32(cast(value)),
            _ => _mm256_set1_epi64x(cast(value)),
        })
    }
}

impl BitAnd for V256 {
    type Output = Self;
    binary! { bitand = _mm256_and_si256; }
}

impl BitOr for V256 {
    type Output = Self;
    binary! { bitor = _mm256_or_si256; }
}

impl BitXor for V256 {
    type Output = Self;
    binary! { bitxor = _mm256_xor_si256; }
}

impl Vector for V256 {
    type Raw = Raw;
    type Mask = u32;

    binary! {
        lookup = _mm256_shuffle_epi8;
        add8 = _mm256_add_epi8;
        sub8 = _mm256_sub_epi8;
        eq8 = _mm256_cmpeq_epi8;
        gt8 = _mm256_cmpgt_epi8;
        max8 = _mm256_max_epu8;
        min8 = _mm256_min_epu8;
        saturating_add8 = _mm256_adds_epu8;
        add16 = _mm256_add_epi16;
        sub16 = _mm256_sub_epi16;
        sign16 = _mm256_sign_epi16;
        dot16 = _mm256_madd_epi16;
        max16 = _mm256_max_epu16;
        min16 = _mm256_min_epu16;
        mean16 = _mm256_avg_epu16;
        saturating_add16 = _mm256_adds_epu16;
        min_i16 = _mm256_min_epi16;
        eq16 = _mm256_cmpeq_epi16;
        pack16 = _mm256_packus_epi16;
        pack_masks = _mm256_packs_epi16;
        add32 = _mm256_add_epi32;
        sub32 = _mm256_sub_epi32;
        sign32 = _mm256_sign_epi32;
        max32 = _mm256_max_epu32;
        eq32 = _mm256_cmpeq_epi32;
        add64 = _mm256_add_epi64;
        sub64 = _mm256_sub_epi64;
        add_f32 = _mm256_add_ps;
        max_f32 = _mm256_max_ps;
        min_f32 = _mm256_min_ps;
        add_f64 = _mm256_add_pd;
        max_f64 = _mm256_max_pd;
    }

    shifts! {
        shl16 = _mm256_sll_epi16;
        shr16 = _mm256_srl_epi16;
        sar16 = _mm256_sra_epi16;
    }

    #[inline(always)]
    fn raw(self) -> Raw {
        cast(self.0)
    }

    #[inline(always)]
    fn opaque(self) -> Self {
        #[inline]
        #[target_feature(enable = "avx")]
        fn hide(mut value: __m256i) -> __m256i {
            // SAFETY: the template is a comment.
            unsafe {
                std::arch::asm!(
                    "/* {} */",
                    inout(ymm_reg) value,
                    options(pure, nomem, nostack, preserves_flags),
                )
            };
            value
        }
        vector!(hide(self.0))
    }

    #[inline(always)]
    fn bitmask(self) -> u32 {
        // SAFETY: `self` exists only once the CPU check has passed.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        vector!(_mm256_andnot_si256(other.0, self.0))
    }

    #[inline(always)]
    fn select(self, yes: Self, no: Self) -> Self {
        vector!(_mm256_blendv_epi8(no.0, yes.0, self.0))
    }

    #[inline(always)]
    fn extend8(self) -> Self {
        // One product with 1 and 0, in place of two shifts.
        vector!(_mm256_maddubs_epi16(
            Avx2(()).splat(1u16).opaque().0,
            self.0
        ))
    }

    #[inline(always)]
    fn count_ones8(self) -> Self {
        count_by_nibbles(Avx2(()), self)
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        self.shr16(4) & Avx2(()).splat(0x0fu8)
    }

    #[inline(always)]
    fn gt16_zipped(these: [Self; 2], those: [Self; 2]) -> u32 {
        let even = vector!(_mm256_cmpgt_epi16(these[0].0, those[0].0));
        let odd = vector!(_mm256_cmpgt_epi16(these[1].0, those[1].0));
        let zipped = Avx2(()).table(&[0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]);
        even.pack_masks(odd).lookup(zipped).bitmask()
    }

    #[inline(always)]
    fn abs16(self) -> Self {
        vector!(_mm256_abs_epi16(self.0))
    }

    #[inline(always)]
    fn abs32(self) -> Self {
        vector!(_mm256_abs_epi32(self.0))
    }

    #[inline(always)]
    fn mul_add_f32(self, factor: Self, term: Self) -> Self {
        vector!(_mm256_fmadd_ps(cast(self.0), cast(factor.0), cast(term.0)))
    }

    #[inline(always)]
    fn mul_add_f64(self, factor: Self, term: Self) -> Self {
        vector!(_mm256_fmadd_pd(cast(self.0), cast(factor.0), cast(term.0)))
    }

    #[inline(always)]
    fn reaches_f32(self, other: Self) -> Self {
        vector!(_mm256_cmp_ps::<_CMP_NLT_UQ>(cast(self.0), cast(other.0)))
    }

    #[inline(always)]
    fn eq_f64(self, other: Self) -> Self {
        vector!(_mm256_cmp_pd::<_CMP_EQ_OQ>(cast(self.0), cast(other.0)))
    }

    #[inline(always)]
    fn swap(self, bytes: usize) -> Self {
        let pairs = Avx2(()).table(&[2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13]);
        vector!(match bytes {
            // A table that the compiler can see becomes two slower shuffles.
            2 => _mm256_shuffle_epi8(self.0, pairs.opaque().0),
            4 => _mm256_shuffle_epi32::<0b10_11_00_01>(self.0),
            8 => _mm256_shuffle_epi32::<0b01_00_11_10>(self.0),
            // Of one vector it becomes a permutation of 64-bit lanes, which is slower on AMD.
            _ => _mm256_permute2x128_si256::<0x21>(self.0, self.opaque().0),
        })
    }

    #[inline(always)]
    fn interleave(self, other: Self, bytes: usize) -> [Self; 2] {
        let a = self.0;
        let b = other.0;
        match bytes {
            1 => [
                vector!(_mm256_unpacklo_epi8(a, b)),
                vector!(_mm256_unpackhi_epi8(a, b)),
            ],
            2 => [
                vector!(_mm256_unpacklo_epi16(a, b)),
                vector!(_mm256_unpackhi_epi16(a, b)),
            ],
            4 => [
                vector!(_mm256_unpacklo_epi32(a, b)),
                vector!(_mm256_unpackhi_epi32(a, b)),
            ],
            8 => [
                vector!(_mm256_unpacklo_epi64(a, b)),
                vector!(_mm256_unpackhi_epi64(a, b)),
            ],
            _ => [
                vector!(_mm256_permute2x128_si256::<0x20>(a, b)),
                vector!(_mm256_permute2x128_si256::<0x31>(a, b)),
            ],
        }
    }
}

impl Vector256 for V256 {
    binary! {
        mul16 = _mm256_mullo_epi16;
    }

    /// By hand, because in a loop the compiler turns the intrinsic into 32-bit products.
    #[inline(always)]
    fn mul_high16(self, other: Self) -> Self {
        #[inline]
        #[target_feature(enable = "avx2")]
        fn multiply(a: __m256i, b: __m256i) -> __m256i {
            let product;
            // SAFETY: one AVX2 instruction, on registers alone.
            unsafe {
                std::arch::asm!(
                    "vpmulhuw {}, {}, {}",
                    lateout(ymm_reg) product,
                    in(ymm_reg) a,
                    in(ymm_reg) b,
                    options(pure, nomem, nostack, preserves_flags),
                )
            };
            product
        }
        vector!(multiply(self.0, other.0))
    }

    #[inline(always)]
    fn first(self) -> u32 {
        // SAFETY: `self` exists only once the CPU check has passed.
        unsafe { _mm256_cvtsi256_si32(self.0) as u32 }
    }

    #[inline(always)]
    fn where_bit8(self, flags: Self, bit: u32) -> Self {
        if bit == 7 {
            return self & Avx2(()).zero().gt8(flags);
        }
        // A byte with any other bit alone is positive, or else 0.
        vector!(_mm256_sign_epi8(
            self.0,
            (flags & Avx2(()).splat(1u8 << bit)).0
        ))
    }

    #[inline(always)]
    fn unshuffle(self) -> Self {
        vector!(_mm256_permute4x64_epi64::<0b11_01_10_00>(self.0))
    }

    #[inline(always)]
    fn shift_down(self, next: Self, bytes: usize) -> Self {
        let middle = vector!(_mm256_permute2x128_si256::<0x21>(self.0, next.0));
        vector!(match bytes {
            1 => _mm256_alignr_epi8::<1>(middle.0, self.0),
            2 => _mm256_alignr_epi8::<2>(middle.0, self.0),
            _ => _mm256_alignr_epi8::<8>(middle.0, self.0),
        })
    }
}
