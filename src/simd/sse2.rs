//! The portable operations that `neon` replaces, as SSE2 and WebAssembly do them best.

use wide::{u8x16, u16x8, u32x4, u64x2};

use super::cast;

#[inline]
pub(super) fn count_ones(bytes: u8x16) -> u8x16 {
    let bits: u16x8 = cast(bytes);
    let pairs = bits - (bits >> 1 & u16x8::splat(0x5555));
    let nibbles: u16x8 = (pairs & u16x8::splat(0x3333)) + (pairs >> 2 & u16x8::splat(0x3333));
    cast((nibbles + (nibbles >> 4)) & u16x8::splat(0x0f0f))
}

#[inline]
pub(super) fn high_nibbles(bytes: u8x16) -> u8x16 {
    cast(cast::<_, u16x8>(bytes) >> 4 & u16x8::splat(0x0f0f))
}

/// See [`Vector::interleave`](super::Vector::interleave).
#[inline]
pub(super) fn interleave(a: u8x16, b: u8x16, bytes: usize) -> [u8x16; 2] {
    macro_rules! of {
        ($lanes:ty) => {{
            let [a, b]: [$lanes; 2] = cast([a, b]);
            cast([a.interleave_low(b), a.interleave_high(b)])
        }};
    }
    match bytes {
        1 => of!(u8x16),
        2 => of!(u16x8),
        4 => of!(u32x4),
        _ => of!(u64x2),
    }
}

/// See [`Vector256::shift_down`](super::Vector256::shift_down).
#[inline(always)]
pub(super) fn shift_down(a: u8x16, next: u8x16, bytes: usize) -> u8x16 {
    let [a, b] = cast::<_, [u64x2; 2]>([a, next]);
    let middle = u64x2::from_array([a.as_array()[1], b.as_array()[0]]);
    if bytes == size_of::<u64>() {
        return cast(middle);
    }
    let bits = 8 * bytes as u32;
    cast((a >> bits) | (middle << (64 - bits)))
}
