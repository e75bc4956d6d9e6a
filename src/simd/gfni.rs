//! The back end for x86-64 with GFNI: AVX2's vectors, and three more instructions for fields of
//! bytes.
//!
//! With the feature `gfni-model`, which is for the tests, `Gfni<true>` runs the same kernels on a
//! scalar model of those three, on any CPU with AVX2.

use std::arch::x86_64::{
    _mm256_gf2p8affine_epi64_epi8, _mm256_gf2p8affineinv_epi64_epi8, _mm256_gf2p8mul_epi8,
};

use bytemuck::Pod;

use super::avx2::{Avx2, V256};
use super::{Entry, IDENTITY_MATRIX, Raw, Simd, Vector, gfni_model};

/// Unless it is the model, it exists only once [`Gfni::detect`] has found the instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Gfni<const MODEL: bool = false>(Avx2);

impl<const MODEL: bool> Gfni<MODEL> {
    pub(super) fn detect() -> Option<Self> {
        Avx2::detect()
            .filter(|_| MODEL || is_x86_feature_detected!("gfni"))
            .map(Self)
    }

    #[inline(always)]
    pub(super) fn avx2(self) -> Avx2 {
        self.0
    }
}

macro_rules! as_in_avx2 {
    ($($name:ident($($argument:ident: $type:ty),+);)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),+) -> V256 {
            self.0.$name($($argument),+)
        }
    )+};
}

impl<const MODEL: bool> Simd for Gfni<MODEL> {
    type V = V256;
    type Raw = Raw;
    const HAS_GFNI: bool = true;

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        if const { MODEL } {
            return self.0.run::<E, R>(kernel);
        }
        // SAFETY: `self` exists only once `detect` has found the features that `Entry::gfni` needs.
        unsafe { E::gfni(kernel) }
    }

    as_in_avx2! {
        load(bytes: &Raw);
        load_segments(segments: [&[u8; 16]; 4]);
        load_parts(parts: [&Raw; 2]);
        widen8(values: &[i8]);
        widen16(values: &[i16]);
        widen_f32(values: &[f32]);
    }

    #[inline(always)]
    fn splat<T: Pod>(self, value: T) -> V256 {
        self.0.splat(value)
    }

    #[inline(always)]
    fn affine(self, bytes: V256, matrix: V256) -> V256 {
        if MODEL {
            return self.load(&gfni_model::affine(bytes.raw(), matrix.raw()));
        }
        // SAFETY: `self` exists only once the CPU check has passed.
        V256(unsafe { _mm256_gf2p8affine_epi64_epi8::<0>(bytes.0, matrix.0) })
    }

    #[inline(always)]
    fn aes_mul(self, a: V256, b: V256) -> V256 {
        if MODEL {
            return self.load(&gfni_model::multiply(a.raw(), b.raw()));
        }
        // SAFETY: `self` exists only once the CPU check has passed.
        V256(unsafe { _mm256_gf2p8mul_epi8(a.0, b.0) })
    }

    #[inline(always)]
    fn aes_inverse(self, bytes: V256) -> V256 {
        if MODEL {
            return self.load(&gfni_model::inverse(bytes.raw()));
        }
        let identity = self.splat(IDENTITY_MATRIX);
        // SAFETY: `self` exists only once the CPU check has passed.
        V256(unsafe { _mm256_gf2p8affineinv_epi64_epi8::<0>(bytes.0, identity.0) })
    }
}
