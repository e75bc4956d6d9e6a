//! The back end for x86-64 with SSSE3 but not AVX2: the portable one, with a real byte shuffle.

use std::arch::x86_64::{_mm_alignr_epi8, _mm_shuffle_epi8};

use wide::u8x16;

use super::portable::{Extension, Portable};
use super::{Entry, cast};

/// Exists only once [`Ssse3::detect`] has found the instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ssse3(());

impl Ssse3 {
    pub(super) fn detect() -> Option<Portable<Self>> {
        is_x86_feature_detected!("ssse3").then_some(Portable(Self(())))
    }
}

impl Extension for Ssse3 {
    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` exists only once the CPU check has passed.
        unsafe { E::ssse3(kernel) }
    }

    #[inline(always)]
    fn shuffle(self, table: u8x16, indices: u8x16) -> u8x16 {
        // SAFETY: `self` exists only once the CPU check has passed.
        cast(unsafe { _mm_shuffle_epi8(cast(table), cast(indices)) })
    }

    #[inline(always)]
    fn shift_down(self, a: u8x16, next: u8x16, bytes: usize) -> u8x16 {
        // SAFETY: `self` exists only once the CPU check has passed.
        cast(unsafe {
            match bytes {
                1 => _mm_alignr_epi8::<1>(cast(next), cast(a)),
                2 => _mm_alignr_epi8::<2>(cast(next), cast(a)),
                _ => _mm_alignr_epi8::<8>(cast(next), cast(a)),
            }
        })
    }
}
