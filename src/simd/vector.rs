//! The operations that a back end supplies.

use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::Pod;

use super::Entry;

/// The bytes of one vector in memory, at any alignment.
pub(crate) type Raw = [u8; 32];

/// Proof that the CPU has a set of instructions, and the only source of its vectors.
pub(crate) trait Simd: Copy {
    type V: Vector;
    /// Whether [`Self::affine`], [`Self::aes_mul`] and [`Self::aes_inverse`] may be called.
    const HAS_GFNI: bool = false;
    /// Whether sixteen vectors fit the registers. Of SSE's, a vector takes two.
    const IS_ROOMY: bool = true;

    /// Calls `kernel`, compiled for these instructions. Use it through [`kernel!`](super::kernel!).
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R;

    fn load(self, bytes: &Raw) -> Self::V;
    fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Self::V;
    /// Sign-extends to 16-bit lanes.
    fn widen8(self, values: &[i8; 16]) -> Self::V;
    /// Sign-extends to 32-bit lanes.
    fn widen16(self, values: &[i16; 8]) -> Self::V;
    fn widen_f32(self, values: &[f32; 4]) -> Self::V;
    /// `value`, of 1, 2, 4 or 8 bytes, in every lane.
    fn splat<T: Pod>(self, value: T) -> Self::V;

    /// Bit i of each byte becomes the parity of that byte and byte 7 - i of its 64 bits of
    /// `matrix`.
    fn affine(self, _bytes: Self::V, _matrix: Self::V) -> Self::V {
        unreachable!("this back end has no GFNI")
    }

    /// The product of each pair of bytes, modulo x⁸ + x⁴ + x³ + x + 1.
    fn aes_mul(self, _: Self::V, _: Self::V) -> Self::V {
        unreachable!("this back end has no GFNI")
    }

    /// The reciprocal of each byte in that field, with 0 for 0.
    fn aes_inverse(self, _: Self::V) -> Self::V {
        unreachable!("this back end has no GFNI")
    }

    /// A table for [`Vector::lookup`].
    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Self::V {
        self.load_halves(entries, entries)
    }

    #[inline(always)]
    fn zero(self) -> Self::V {
        self.splat(0u8)
    }
}

/// 256 bits, as two halves of 128. A method's suffix is its lane width; integers wrap, and
/// comparisons give lanes of all ones or all zeros.
pub(crate) trait Vector:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    fn raw(self) -> Raw;
    /// The same value, hidden from the optimiser, so that a tuned loop keeps its written order.
    #[inline(always)]
    fn opaque(self) -> Self {
        self
    }
    /// The low 32 bits.
    fn first(self) -> u32;
    /// The top bit of each byte.
    fn bitmask(self) -> u32;
    /// `self & !other`.
    fn and_not(self, other: Self) -> Self;
    /// `yes` where `self`, a comparison's result, is set, and `no` elsewhere.
    fn select(self, yes: Self, no: Self) -> Self;

    /// Within each half, `self[nibble]` for each byte of `nibbles`. Those are below 16, or else
    /// above 127, which gives 0.
    fn lookup(self, nibbles: Self) -> Self;

    fn add8(self, other: Self) -> Self;
    fn sub8(self, other: Self) -> Self;
    fn eq8(self, other: Self) -> Self;
    /// Signed.
    fn gt8(self, other: Self) -> Self;
    /// Unsigned.
    fn max8(self, other: Self) -> Self;
    /// Unsigned.
    fn min8(self, other: Self) -> Self;
    fn count_ones8(self) -> Self;
    /// `self` in the bytes where `flags` has this bit, and 0 in the others.
    fn where_bit8(self, flags: Self, bit: u32) -> Self;

    fn add16(self, other: Self) -> Self;
    fn sub16(self, other: Self) -> Self;
    fn mul16(self, other: Self) -> Self;
    /// The high half of the unsigned product.
    fn mul_high16(self, other: Self) -> Self;
    /// `self` times `signs`, which are 1 or -1.
    fn sign16(self, signs: Self) -> Self;
    /// Signed products, each adjacent pair summed into a 32-bit lane.
    fn dot16(self, other: Self) -> Self;
    /// Unsigned.
    fn max16(self, other: Self) -> Self;
    /// Unsigned.
    fn min16(self, other: Self) -> Self;
    /// Unsigned, and rounded up.
    fn mean16(self, other: Self) -> Self;
    /// Unsigned.
    fn saturating_add16(self, other: Self) -> Self;
    fn eq16(self, other: Self) -> Self;
    fn abs16(self) -> Self;
    fn shl16(self, bits: u32) -> Self;
    fn shr16(self, bits: u32) -> Self;
    /// Arithmetic shift right.
    fn sar16(self, bits: u32) -> Self;
    /// The low byte of each lane, sign-extended.
    #[inline(always)]
    fn extend8(self) -> Self {
        self.shl16(8).sar16(8)
    }

    fn add32(self, other: Self) -> Self;
    fn sub32(self, other: Self) -> Self;
    /// `self` times `signs`, which are 1 or -1.
    fn sign32(self, signs: Self) -> Self;
    /// Unsigned.
    fn max32(self, other: Self) -> Self;
    fn eq32(self, other: Self) -> Self;
    fn abs32(self) -> Self;

    fn add64(self, other: Self) -> Self;
    fn sub64(self, other: Self) -> Self;

    fn add_f32(self, other: Self) -> Self;
    /// `self * factor + term`, fused or not: the same when the factor is 1 or -1.
    fn mul_add_f32(self, factor: Self, term: Self) -> Self;
    /// Either one, if one is not a number.
    fn max_f32(self, other: Self) -> Self;
    /// Not less, and so true if either is not a number.
    fn reaches_f32(self, other: Self) -> Self;
    fn add_f64(self, other: Self) -> Self;
    fn mul_add_f64(self, factor: Self, term: Self) -> Self;
    fn max_f64(self, other: Self) -> Self;
    fn eq_f64(self, other: Self) -> Self;

    /// Exchanges adjacent groups of 2, 4, 8 or 16 bytes.
    fn swap(self, bytes: usize) -> Self;
    /// Within each half, alternates groups of 1, 2, 4 or 8 bytes: the low ones, then the high.
    /// Groups of 16 are the halves themselves.
    fn interleave(self, other: Self, bytes: usize) -> [Self; 2];
    /// Within each half, the 16-bit lanes of `self` then `other`, all below 256, as bytes.
    fn pack16(self, other: Self) -> Self;
    /// The same for the results of comparisons, whose lanes all become half as wide.
    fn pack_masks(self, other: Self) -> Self;
    /// Puts the result of [`Self::pack16`] in order: all of `self`, then all of `other`.
    fn unshuffle(self) -> Self;
    /// Drops the first 1, 2 or 8 bytes, and takes as many from `next` at the other end.
    fn shift_down(self, next: Self, bytes: usize) -> Self;
}
