//! Products of polynomials over GF(2), 64 terms by 64, on the CPUs that have an instruction for it.
//!
//! That instruction comes and goes apart from the others: Zen 3 has it at 256 bits, and Skylake
//! only at 128. So it has a trait of its own, and each back end takes the widest that fits it.

#[cfg(target_arch = "aarch64")]
use std::arch::aarch64::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use bytemuck::Pod;

use super::Backend;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use super::cast;

/// Proof that the CPU has the instruction. A *limb* is 64 terms, with x^0 at bit 0.
pub(crate) trait Carryless: Copy {
    /// One or more segments, each of two limbs or one product.
    type V: Pod;

    /// Calls `kernel`, compiled for the instruction. All that it calls must be inlined.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// See [`Vector::lookup`](super::Vector::lookup).
    fn shuffle(self, bytes: Self::V, indices: Self::V) -> Self::V;
    /// In each segment, `sum` plus the product of the low limbs, and that of the high.
    fn dot(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V;
    /// The sum of the segments.
    fn total(self, sums: Self::V) -> u128;
    fn mul(self, a: u64, b: u64) -> u128;
}

/// Work that is written once, for every [`Carryless`].
pub(crate) trait CarrylessJob {
    #[allow(dead_code, reason = "some targets have no such instruction")]
    fn run<C: Carryless>(self, c: C);
}

/// The instruction, at the width that a back end uses.
#[derive(Clone, Copy)]
pub(crate) enum Multiplier {
    #[cfg(target_arch = "x86_64")]
    Of128(Clmul<128>),
    #[cfg(target_arch = "x86_64")]
    Of256(Clmul<256>),
    #[cfg(target_arch = "x86_64")]
    Of512(Clmul<512>),
    #[cfg(target_arch = "aarch64")]
    Neon(Pmull),
}

impl Multiplier {
    /// Nothing if the CPU lacks the instruction, or the back end is x86's portable one.
    pub fn of(backend: Backend) -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        if backend.has_shuffle() && is_x86_feature_detected!("pclmulqdq") {
            let is_wide = is_x86_feature_detected!("vpclmulqdq");
            return Some(match (backend.1, backend.general()) {
                (super::Wide::Avx512(_), _) if is_wide => Self::Of512(Clmul(())),
                (_, super::General::Avx2(_)) if is_wide => Self::Of256(Clmul(())),
                _ => Self::Of128(Clmul(())),
            });
        }
        #[cfg(target_arch = "aarch64")]
        if std::arch::is_aarch64_feature_detected!("aes") {
            return Some(Self::Neon(Pmull(())));
        }
        let _ = backend;
        None
    }

    #[inline(always)]
    pub fn run(self, _job: impl CarrylessJob) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Of128(c) => _job.run(c),
            #[cfg(target_arch = "x86_64")]
            Self::Of256(c) => _job.run(c),
            #[cfg(target_arch = "x86_64")]
            Self::Of512(c) => _job.run(c),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(c) => _job.run(c),
        }
    }
}

/// x86's instruction. Only [`Multiplier::of`] makes one, once it has found what the width needs.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(crate) struct Clmul<const BITS: usize>(());

/// Implements one width, given its features and instructions, and how to sum its segments.
#[cfg(target_arch = "x86_64")]
macro_rules! clmul {
    ($bits:literal, $type:ty, $features:literal, $shuffle:ident, $xor:ident, $product:ident, |$sums:ident| $total:expr) => {
        impl Carryless for Clmul<$bits> {
            type V = $type;

            #[inline(always)]
            fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
                #[target_feature(enable = $features)]
                fn enter<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                // SAFETY: `self` exists only once the CPU check has passed.
                unsafe { enter(kernel) }
            }

            #[inline(always)]
            fn shuffle(self, bytes: $type, indices: $type) -> $type {
                // SAFETY: as above.
                unsafe { $shuffle(bytes, indices) }
            }

            #[inline(always)]
            fn dot(self, sum: $type, a: $type, b: $type) -> $type {
                // SAFETY: as above.
                unsafe { $xor(sum, $xor($product::<0x00>(a, b), $product::<0x11>(a, b))) }
            }

            #[inline(always)]
            fn total(self, $sums: $type) -> u128 {
                $total
            }

            #[inline(always)]
            fn mul(self, a: u64, b: u64) -> u128 {
                // SAFETY: as above.
                cast(unsafe { _mm_clmulepi64_si128::<0x00>(cast([a, 0]), cast([b, 0])) })
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
clmul!(
    128,
    __m128i,
    "ssse3,pclmulqdq",
    _mm_shuffle_epi8,
    _mm_xor_si128,
    _mm_clmulepi64_si128,
    |sums| cast(sums)
);

#[cfg(target_arch = "x86_64")]
clmul!(
    256,
    __m256i,
    "avx2,bmi2,vpclmulqdq",
    _mm256_shuffle_epi8,
    _mm256_xor_si256,
    _mm256_clmulepi64_epi128,
    |sums| {
        let [low, high]: [__m128i; 2] = cast(sums);
        // SAFETY: every x86-64 has the instruction.
        cast(unsafe { _mm_xor_si128(low, high) })
    }
);

#[cfg(target_arch = "x86_64")]
clmul!(
    512,
    __m512i,
    "avx512bw,bmi2,vpclmulqdq",
    _mm512_shuffle_epi8,
    _mm512_xor_si512,
    _mm512_clmulepi64_epi128,
    |sums| {
        let [low, high]: [__m256i; 2] = cast(sums);
        // SAFETY: a CPU with this width has the narrower one.
        Clmul::<256>(()).total(unsafe { _mm256_xor_si256(low, high) })
    }
);

/// 64-bit ARM's instruction. Only [`Multiplier::of`] makes one, once it has found it.
#[cfg(target_arch = "aarch64")]
#[derive(Clone, Copy)]
pub(crate) struct Pmull(());

#[cfg(target_arch = "aarch64")]
impl Carryless for Pmull {
    type V = uint8x16_t;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "aes")]
        fn enter<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` exists only once the CPU check has passed.
        unsafe { enter(kernel) }
    }

    #[inline(always)]
    fn shuffle(self, bytes: uint8x16_t, indices: uint8x16_t) -> uint8x16_t {
        // SAFETY: as above.
        unsafe { vqtbl1q_u8(bytes, indices) }
    }

    #[inline(always)]
    fn dot(self, sum: uint8x16_t, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: as above.
        unsafe {
            let a = vreinterpretq_p64_u8(a);
            let b = vreinterpretq_p64_u8(b);
            let low = vmull_p64(vgetq_lane_p64::<0>(a), vgetq_lane_p64::<0>(b));
            let high = vmull_high_p64(a, b);
            let products = veorq_u8(vreinterpretq_u8_p128(low), vreinterpretq_u8_p128(high));
            veorq_u8(sum, products)
        }
    }

    #[inline(always)]
    fn total(self, sums: uint8x16_t) -> u128 {
        cast(sums)
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u128 {
        // SAFETY: as above.
        unsafe { vmull_p64(a, b) }
    }
}
