//! The portable operations for which 64-bit ARM has an instruction that `wide` does not reach.

use std::arch::aarch64::*;

use wide::u8x16;

use super::cast;

/// Wraps an expression of register-only intrinsics.
macro_rules! neon {
    ($intrinsics:expr) => {{
        // SAFETY: NEON is part of every 64-bit ARM target that has the standard library.
        let value = unsafe { $intrinsics };
        cast(value)
    }};
}

#[inline(always)]
pub(super) fn count_ones(bytes: u8x16) -> u8x16 {
    neon!(vcntq_u8(cast(bytes)))
}

#[inline(always)]
pub(super) fn high_nibbles(bytes: u8x16) -> u8x16 {
    neon!(vshrq_n_u8::<4>(cast(bytes)))
}

/// See [`Vector::interleave`](super::Vector::interleave).
#[inline(always)]
pub(super) fn interleave(a: u8x16, b: u8x16, bytes: usize) -> [u8x16; 2] {
    macro_rules! by {
        ($low:ident, $high:ident) => {
            neon!([$low(cast(a), cast(b)), $high(cast(a), cast(b))])
        };
    }
    match bytes {
        1 => by!(vzip1q_u8, vzip2q_u8),
        2 => by!(vzip1q_u16, vzip2q_u16),
        4 => by!(vzip1q_u32, vzip2q_u32),
        _ => by!(vzip1q_u64, vzip2q_u64),
    }
}

/// See [`Vector256::shift_down`](super::Vector256::shift_down).
#[inline(always)]
pub(super) fn shift_down(a: u8x16, next: u8x16, bytes: usize) -> u8x16 {
    neon!(match bytes {
        1 => vextq_u8::<1>(cast(a), cast(next)),
        2 => vextq_u8::<2>(cast(a), cast(next)),
        _ => vextq_u8::<8>(cast(a), cast(next)),
    })
}

/// The products of the first eight bytes, and of the last eight.
#[inline(always)]
pub(super) fn carryless(a: u8x16, b: u8x16) -> [u8x16; 2] {
    neon!([
        vreinterpretq_u8_p16(vmull_p8(
            vreinterpret_p8_u8(vget_low_u8(cast(a))),
            vreinterpret_p8_u8(vget_low_u8(cast(b)))
        )),
        vreinterpretq_u8_p16(vmull_high_p8(
            vreinterpretq_p8_u8(cast(a)),
            vreinterpretq_p8_u8(cast(b))
        )),
    ])
}

/// The even bytes of both, and the odd.
#[inline(always)]
pub(super) fn unzip([a, b]: [u8x16; 2]) -> [u8x16; 2] {
    neon!([vuzp1q_u8(cast(a), cast(b)), vuzp2q_u8(cast(a), cast(b))])
}

/// See [`Simd::look_up_64`](super::Simd::look_up_64).
#[inline(always)]
pub(super) fn look_up_64(table: &[u8; 64], indices: u8x16) -> u8x16 {
    neon!(vqtbl4q_u8(cast(*table), cast(indices & u8x16::splat(63))))
}
