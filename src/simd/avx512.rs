//! The back end for x86-64 with GFNI and AVX-512: F, BW, VL, VBMI and VBMI2.
//!
//! Only the kernels that work down columns are compiled for it. The others are those of `gfni`.
//!
//! A comparison gives a vector here too. The compiler sees through that, and keeps what only steers
//! a selection in a mask register.

use std::arch::x86_64::*;
use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::Pod;

use super::gfni::Gfni;
use super::vector::count_by_nibbles;
use super::{Entry, IDENTITY_MATRIX, Raw, Simd, Vector, WIDEST, cast, leading};

/// Exists only once [`Avx512::detect`] has found the instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512(());

/// Made only by an [`Avx512`] or from other vectors, so it carries the same proof.
#[derive(Clone, Copy)]
pub(crate) struct V512(__m512i);

/// Wraps an expression of register-only intrinsics, in a method of [`Avx512`] or [`V512`].
macro_rules! vector {
    ($intrinsics:expr) => {{
        // SAFETY: `self` exists only once the CPU check has passed.
        let value = unsafe { $intrinsics };
        V512(cast(value))
    }};
}

/// Methods that are one expression of two vectors.
macro_rules! binary {
    (|$a:ident, $b:ident| $($name:ident = $intrinsics:expr;)+) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            vector!($intrinsics)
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

impl Avx512 {
    /// It takes the proof of all that [`Entry::avx512`] needs but AVX-512.
    pub(super) fn detect(_: Gfni) -> Option<Self> {
        let found = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2");
        found.then_some(Self(()))
    }
}

impl Simd for Avx512 {
    type V = V512;
    type Raw = [u8; WIDEST];
    const HAS_GFNI: bool = true;

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` exists only once `detect` has found the features that `Entry::avx512`
        // needs.
        unsafe { E::avx512(kernel) }
    }

    #[inline(always)]
    fn load(self, bytes: &Self::Raw) -> V512 {
        V512(cast(*bytes))
    }

    #[inline(always)]
    fn load_segments(self, [a, b, c, d]: [&[u8; 16]; 4]) -> V512 {
        let low = vector!(_mm512_inserti32x4::<1>(
            _mm512_castsi128_si512(cast(*a)),
            cast(*b)
        ));
        vector!(_mm512_inserti32x4::<3>(
            _mm512_inserti32x4::<2>(low.0, cast(*c)),
            cast(*d)
        ))
    }

    #[inline(always)]
    fn load_parts(self, [low, high]: [&Raw; 2]) -> V512 {
        vector!(_mm512_inserti64x4::<1>(
            _mm512_castsi256_si512(cast(*low)),
            cast(*high)
        ))
    }

    #[inline(always)]
    fn widen8(self, values: &[i8]) -> V512 {
        vector!(_mm512_cvtepi8_epi16(leading(values)))
    }

    #[inline(always)]
    fn widen16(self, values: &[i16]) -> V512 {
        vector!(_mm512_cvtepi16_epi32(leading(values)))
    }

    #[inline(always)]
    fn widen_f32(self, values: &[f32]) -> V512 {
        vector!(_mm512_cvtps_pd(leading(values)))
    }

    #[inline(always)]
    fn splat<T: Pod>(self, value: T) -> V512 {
        vector!(match size_of::<T>() {
            1 => _mm512_set1_epi8(cast(value)),
            2 => _mm512_set1_epi16(cast(value)),
            4 => _mm512_set1_epi32(cast(value)),
            _ => _mm512_set1_epi64(cast(value)),
        })
    }

    #[inline(always)]
    fn affine(self, bytes: V512, matrix: V512) -> V512 {
        vector!(_mm512_gf2p8affine_epi64_epi8::<0>(bytes.0, matrix.0))
    }

    #[inline(always)]
    fn aes_mul(self, a: V512, b: V512) -> V512 {
        vector!(_mm512_gf2p8mul_epi8(a.0, b.0))
    }

    #[inline(always)]
    fn aes_inverse(self, bytes: V512) -> V512 {
        let identity = self.splat(IDENTITY_MATRIX);
        vector!(_mm512_gf2p8affineinv_epi64_epi8::<0>(bytes.0, identity.0))
    }

    #[inline(always)]
    fn stream(self, vector: V512, to: &mut Self::Raw) {
        let place = to.as_mut_ptr().cast::<__m512i>();
        if place.is_aligned() {
            // SAFETY: `self` proves the instruction, and the place is a whole, aligned vector.
            unsafe { _mm512_stream_si512(place, vector.0) }
        } else {
            *to = vector.raw();
        }
    }

    #[inline(always)]
    fn end_streaming(self) {
        // SAFETY: every x86-64 has the instruction.
        unsafe { _mm_sfence() }
    }

    #[inline(always)]
    fn look_up_64(self, table: &[u8; 64], indices: V512) -> V512 {
        vector!(_mm512_permutexvar_epi8(indices.0, cast(*table)))
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> V512 {
        vector!(_mm512_broadcast_i32x4(cast(*entries)))
    }
}

impl BitAnd for V512 {
    type Output = Self;
    binary! { |a, b| bitand = _mm512_and_si512(a, b); }
}

impl BitOr for V512 {
    type Output = Self;
    binary! { |a, b| bitor = _mm512_or_si512(a, b); }
}

impl BitXor for V512 {
    type Output = Self;
    binary! { |a, b| bitxor = _mm512_xor_si512(a, b); }
}

impl Vector for V512 {
    type Raw = [u8; WIDEST];
    type Mask = u64;

    binary! { |a, b|
        and_not = _mm512_andnot_si512(b, a);
        lookup = _mm512_shuffle_epi8(a, b);
        add8 = _mm512_add_epi8(a, b);
        sub8 = _mm512_sub_epi8(a, b);
        eq8 = _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b));
        gt8 = _mm512_movm_epi8(_mm512_cmpgt_epi8_mask(a, b));
        max8 = _mm512_max_epu8(a, b);
        min8 = _mm512_min_epu8(a, b);
        saturating_add8 = _mm512_adds_epu8(a, b);
        add16 = _mm512_add_epi16(a, b);
        sub16 = _mm512_sub_epi16(a, b);
        sign16 = _mm512_mullo_epi16(a, b);
        dot16 = _mm512_madd_epi16(a, b);
        max16 = _mm512_max_epu16(a, b);
        min16 = _mm512_min_epu16(a, b);
        mean16 = _mm512_avg_epu16(a, b);
        saturating_add16 = _mm512_adds_epu16(a, b);
        min_i16 = _mm512_min_epi16(a, b);
        eq16 = _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(a, b));
        pack16 = _mm512_packus_epi16(a, b);
        pack_masks = _mm512_packs_epi16(a, b);
        add32 = _mm512_add_epi32(a, b);
        sub32 = _mm512_sub_epi32(a, b);
        sign32 = {
            let zero = _mm512_setzero_si512();
            _mm512_mask_sub_epi32(a, _mm512_cmplt_epi32_mask(b, zero), zero, a)
        };
        max32 = _mm512_max_epu32(a, b);
        eq32 = _mm512_maskz_set1_epi32(_mm512_cmpeq_epi32_mask(a, b), -1);
        add64 = _mm512_add_epi64(a, b);
        sub64 = _mm512_sub_epi64(a, b);
        add_f32 = _mm512_add_ps(cast(a), cast(b));
        max_f32 = _mm512_max_ps(cast(a), cast(b));
        min_f32 = _mm512_min_ps(cast(a), cast(b));
        reaches_f32 = _mm512_maskz_set1_epi32(_mm512_cmpnlt_ps_mask(cast(a), cast(b)), -1);
        add_f64 = _mm512_add_pd(cast(a), cast(b));
        max_f64 = _mm512_max_pd(cast(a), cast(b));
        eq_f64 = _mm512_maskz_set1_epi64(_mm512_cmpeq_pd_mask(cast(a), cast(b)), -1);
    }

    shifts! {
        shl16 = _mm512_sll_epi16;
        shr16 = _mm512_srl_epi16;
        sar16 = _mm512_sra_epi16;
    }

    #[inline(always)]
    fn raw(self) -> Self::Raw {
        cast(self.0)
    }

    #[inline(always)]
    fn opaque(self) -> Self {
        #[inline]
        #[target_feature(enable = "avx512f")]
        fn hide(mut value: __m512i) -> __m512i {
            // SAFETY: the template is a comment.
            unsafe {
                std::arch::asm!(
                    "/* {} */",
                    inout(zmm_reg) value,
                    options(pure, nomem, nostack, preserves_flags),
                )
            };
            value
        }
        vector!(hide(self.0))
    }

    /// By hand, because the compiler may overwrite a term instead, and then copy the sum back.
    #[inline(always)]
    fn xor_both(self, a: Self, b: Self) -> Self {
        #[inline]
        #[target_feature(enable = "avx512f")]
        fn add(mut sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            // SAFETY: one AVX-512F instruction, on registers alone.
            unsafe {
                std::arch::asm!(
                    "vpternlogq {}, {}, {}, 0x96",
                    inout(zmm_reg) sum,
                    in(zmm_reg) a,
                    in(zmm_reg) b,
                    options(pure, nomem, nostack, preserves_flags),
                )
            };
            sum
        }
        vector!(add(self.0, a.0, b.0))
    }

    #[inline(always)]
    fn bitmask(self) -> u64 {
        // SAFETY: `self` exists only once the CPU check has passed.
        unsafe { _mm512_movepi8_mask(self.0) }
    }

    #[inline(always)]
    fn select(self, yes: Self, no: Self) -> Self {
        self.select_lanes(1, yes, no)
    }

    #[inline(always)]
    fn select_lanes(self, bytes: usize, yes: Self, no: Self) -> Self {
        let zero = Avx512(()).zero().0;
        vector!(match bytes {
            1 => _mm512_mask_blend_epi8(_mm512_cmplt_epi8_mask(self.0, zero), no.0, yes.0),
            2 => _mm512_mask_blend_epi16(_mm512_cmplt_epi16_mask(self.0, zero), no.0, yes.0),
            4 => _mm512_mask_blend_epi32(_mm512_cmplt_epi32_mask(self.0, zero), no.0, yes.0),
            _ => _mm512_mask_blend_epi64(_mm512_cmplt_epi64_mask(self.0, zero), no.0, yes.0),
        })
    }

    #[inline(always)]
    fn extend8(self) -> Self {
        // One product with 1 and 0, in place of two shifts.
        vector!(_mm512_maddubs_epi16(
            Avx512(()).splat(1u16).opaque().0,
            self.0
        ))
    }

    #[inline(always)]
    fn count_ones8(self) -> Self {
        count_by_nibbles(Avx512(()), self)
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        self.shr16(4) & Avx512(()).splat(0x0fu8)
    }

    #[inline(always)]
    fn gt16_zipped(these: [Self; 2], those: [Self; 2]) -> u64 {
        const EVEN_BITS: u64 = u64::MAX / 3;
        // SAFETY: the vectors exist only once the CPU check has passed, which includes BMI2.
        unsafe {
            let even = _mm512_cmpgt_epi16_mask(these[0].0, those[0].0);
            let odd = _mm512_cmpgt_epi16_mask(these[1].0, those[1].0);
            _pdep_u64(even.into(), EVEN_BITS) | _pdep_u64(odd.into(), !EVEN_BITS)
        }
    }

    #[inline(always)]
    fn abs16(self) -> Self {
        vector!(_mm512_abs_epi16(self.0))
    }

    #[inline(always)]
    fn abs32(self) -> Self {
        vector!(_mm512_abs_epi32(self.0))
    }

    #[inline(always)]
    fn mul_add_f32(self, factor: Self, term: Self) -> Self {
        vector!(_mm512_fmadd_ps(cast(self.0), cast(factor.0), cast(term.0)))
    }

    #[inline(always)]
    fn mul_add_f64(self, factor: Self, term: Self) -> Self {
        vector!(_mm512_fmadd_pd(cast(self.0), cast(factor.0), cast(term.0)))
    }

    #[inline(always)]
    fn swap(self, bytes: usize) -> Self {
        vector!(match bytes {
            2 => _mm512_rol_epi32::<16>(self.0),
            4 => _mm512_shuffle_epi32::<0b10_11_00_01>(self.0),
            8 => _mm512_shuffle_epi32::<0b01_00_11_10>(self.0),
            16 => _mm512_shuffle_i64x2::<0b10_11_00_01>(self.0, self.0),
            _ => _mm512_shuffle_i64x2::<0b01_00_11_10>(self.0, self.0),
        })
    }

    #[inline(always)]
    fn interleave(self, other: Self, bytes: usize) -> [Self; 2] {
        let a = self.0;
        let b = other.0;
        macro_rules! by {
            ($low:expr, $high:expr) => {
                [vector!($low(a, b)), vector!($high(a, b))]
            };
        }
        match bytes {
            1 => by!(_mm512_unpacklo_epi8, _mm512_unpackhi_epi8),
            2 => by!(_mm512_unpacklo_epi16, _mm512_unpackhi_epi16),
            4 => by!(_mm512_unpacklo_epi32, _mm512_unpackhi_epi32),
            8 => by!(_mm512_unpacklo_epi64, _mm512_unpackhi_epi64),
            16 => [
                vector!(_mm512_permutex2var_epi64(
                    a,
                    cast([0u64, 1, 8, 9, 4, 5, 12, 13]),
                    b
                )),
                vector!(_mm512_permutex2var_epi64(
                    a,
                    cast([2u64, 3, 10, 11, 6, 7, 14, 15]),
                    b
                )),
            ],
            _ => by!(
                _mm512_shuffle_i64x2::<0b01_00_01_00>,
                _mm512_shuffle_i64x2::<0b11_10_11_10>
            ),
        }
    }
}
