//! GFNI on the 64-byte vectors of AVX-512, for the one kernel that does nothing else: shards.
//!
//! Intel's cores multiply as many bytes a cycle at either width. But at 32 bytes the XORs take two
//! thirds as long again, on the same units.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::{_mm512_gf2p8affine_epi64_epi8, _mm512_set1_epi64, _mm512_xor_si512};

use super::Entry;
#[cfg(target_arch = "x86_64")]
use super::cast;

/// Exists only once [`Wide::detect`] has found the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Wide(Proof);

#[cfg(target_arch = "x86_64")]
type Proof = ();
#[cfg(not(target_arch = "x86_64"))]
type Proof = std::convert::Infallible;

pub(crate) type WideRaw = [u8; Wide::BYTES];

impl Wide {
    pub(crate) const BYTES: usize = 64;
}

#[cfg(target_arch = "x86_64")]
impl Wide {
    /// It takes the proof of all that [`Entry::wide`] needs but AVX-512.
    #[inline(always)]
    pub(super) fn detect(_: super::gfni::Gfni) -> Option<Self> {
        let found = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
        found.then_some(Self(()))
    }

    /// See [`Simd::run`](super::Simd::run).
    #[inline(always)]
    pub(crate) fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` exists only once `detect` has found the features that `Entry::wide` needs.
        unsafe { E::wide(kernel) }
    }

    /// `sum` XOR what [`Simd::affine`](super::Simd::affine) makes of `bytes`.
    #[inline(always)]
    pub(crate) fn add_affine(self, sum: WideRaw, bytes: WideRaw, matrix: [u8; 8]) -> WideRaw {
        // SAFETY: `self` exists only once the CPU check has passed.
        cast(unsafe {
            let term =
                _mm512_gf2p8affine_epi64_epi8::<0>(cast(bytes), _mm512_set1_epi64(cast(matrix)));
            _mm512_xor_si512(cast(sum), term)
        })
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl Wide {
    pub(crate) fn run<E: Entry, R>(self, _: impl FnOnce() -> R) -> R {
        match self.0 {}
    }

    pub(crate) fn add_affine(self, _: WideRaw, _: WideRaw, _: [u8; 8]) -> WideRaw {
        match self.0 {}
    }
}
