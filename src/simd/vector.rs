//! The operations that a back end supplies.
//!
//! [`Simd`] and [`Vector`] leave the width open. They serve the kernels that work down columns,
//! where a lane never asks how many others there are. One word's kernels do ask, and take
//! [`Simd256`] and [`Vector256`].

use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::Pod;

use super::{Entry, unroll};

/// The bytes of a vector of 256 bits in memory, at any alignment.
pub(crate) type Raw = [u8; 32];

/// The bytes in the widest vector.
pub(crate) const WIDEST: usize = 64;

/// The bytes in a *segment* of a vector: the 128 bits that shuffles stay within.
pub(crate) const SEGMENT_BYTES: usize = 16;

/// The matrix with which [`Simd::affine`] leaves bytes as they are.
pub(crate) const IDENTITY_MATRIX: u64 = 0x0102_0408_1020_4080;

/// Proof that the CPU has a set of instructions, and the only source of its vectors.
pub(crate) trait Simd: Copy {
    type V: Vector<Raw = Self::Raw>;
    /// The bytes of a vector in memory, at any alignment.
    type Raw: Pod + AsRef<[u8]> + AsMut<[u8]>;
    const BYTES: usize = size_of::<Self::Raw>();
    /// Whether a vector has 512 bits. There are then 32 registers.
    const IS_WIDE: bool = Self::BYTES == WIDEST;
    /// Whether [`Self::affine`], [`Self::aes_mul`] and [`Self::aes_inverse`] may be called.
    const HAS_GFNI: bool = false;
    /// Whether [`Self::carryless`] may be called.
    const HAS_CARRYLESS: bool = false;
    /// Whether sixteen vectors fit the registers. Of SSE's, a vector takes two.
    const IS_ROOMY: bool = true;

    /// Calls `kernel`, compiled for these instructions. Use it through [`kernel!`](super::kernel!).
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R;

    fn load(self, bytes: &Self::Raw) -> Self::V;
    /// Each segment from a place of its own. A narrow vector takes the first two.
    fn load_segments(self, segments: [&[u8; SEGMENT_BYTES]; 4]) -> Self::V;
    /// Each 256 bits from a place of their own. A narrow vector takes the first.
    fn load_parts(self, parts: [&Raw; 2]) -> Self::V;
    /// Sign-extends the first of the `values` to 16-bit lanes.
    fn widen8(self, values: &[i8]) -> Self::V;
    /// Likewise to 32-bit lanes.
    fn widen16(self, values: &[i16]) -> Self::V;
    /// Likewise to doubles.
    fn widen_f32(self, values: &[f32]) -> Self::V;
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

    /// The products of bytes as polynomials over GF(2), in 16 bits each. They are in an order that
    /// only [`Self::unzip`] knows.
    fn carryless(self, _: Self::V, _: Self::V) -> [Self::V; 2] {
        unreachable!("this back end has no carry-less product")
    }

    /// The low bytes and the high bytes of such products.
    fn unzip(self, _: [Self::V; 2]) -> [Self::V; 2] {
        unreachable!("this back end has no carry-less product")
    }

    /// Stores `vector` past the caches, if the back end can and the place is aligned. The kernel
    /// must end with [`Self::end_streaming`].
    #[inline(always)]
    fn stream(self, vector: Self::V, to: &mut Self::Raw) {
        *to = vector.raw();
    }

    /// Puts streamed stores in order before all that follows.
    #[inline(always)]
    fn end_streaming(self) {}

    /// `table[i]` for each byte i of `indices`. One that is past the table gives any byte.
    #[inline(always)]
    fn look_up(self, table: &[[u8; 64]], indices: Self::V) -> Self::V {
        let mut found = self.look_up_64(&table[0], indices);
        for (i, entries) in table.iter().enumerate().skip(1) {
            let is_reached = indices.max8(self.splat(64 * i as u8)).eq8(indices);
            found = is_reached.select(self.look_up_64(entries, indices), found);
        }
        found
    }

    /// `table[i % 64]` for each byte i of `indices`.
    #[inline(always)]
    fn look_up_64(self, table: &[u8; 64], indices: Self::V) -> Self::V {
        look_up_by_nibbles(self, table, indices)
    }

    /// A table for [`Vector::lookup`].
    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Self::V {
        self.load_segments([entries; 4])
    }

    #[inline(always)]
    fn zero(self) -> Self::V {
        self.splat(0u8)
    }
}

/// A back end whose vectors have 256 bits, as two halves.
pub(crate) trait Simd256: Simd<Raw = Raw, V: Vector256> {
    #[inline(always)]
    fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Self::V {
        self.load_segments([low, high, low, high])
    }
}

impl<S: Simd<Raw = Raw, V: Vector256>> Simd256 for S {}

/// A method's suffix is its lane width; integers wrap, and comparisons give lanes of all ones or
/// all zeros.
pub(crate) trait Vector:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    type Raw;
    /// A bit for each byte.
    type Mask: Copy + Into<u64>;

    fn raw(self) -> Self::Raw;
    /// The same value, hidden from the optimiser, so that a tuned loop keeps its written order.
    #[inline(always)]
    fn opaque(self) -> Self {
        self
    }
    /// The top bit of each byte.
    fn bitmask(self) -> Self::Mask;
    /// Whether any lane of `self`, a comparison's result, is set.
    #[inline(always)]
    fn any(self) -> bool {
        self.bitmask().into() != 0
    }
    /// `self ^ a ^ b`, for a running sum that should stay in its register.
    #[inline(always)]
    fn xor_both(self, a: Self, b: Self) -> Self {
        self ^ a ^ b
    }
    /// `self & !other`.
    fn and_not(self, other: Self) -> Self;
    /// `yes` where `self`, a comparison's result, is set, and `no` elsewhere.
    fn select(self, yes: Self, no: Self) -> Self;
    /// The same, after a comparison of lanes of so many `bytes`. A mask register has a bit for each
    /// of those, and not for each byte.
    #[inline(always)]
    fn select_lanes(self, _bytes: usize, yes: Self, no: Self) -> Self {
        self.select(yes, no)
    }

    /// Within each segment, `self[nibble]` for each byte of `nibbles`. Those are below 16, or else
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
    /// Unsigned.
    fn saturating_add8(self, other: Self) -> Self;
    fn count_ones8(self) -> Self;
    /// Each byte shifted right by 4.
    fn high_nibbles(self) -> Self;
    fn add16(self, other: Self) -> Self;
    fn sub16(self, other: Self) -> Self;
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
    fn min_i16(self, other: Self) -> Self;
    fn eq16(self, other: Self) -> Self;
    /// Bit 2i + b tells whether lane i of `these[b]` is greater than that of `those[b]`, as signed
    /// numbers.
    fn gt16_zipped(these: [Self; 2], those: [Self; 2]) -> Self::Mask;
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
    fn min_f32(self, other: Self) -> Self;
    /// Not less, and so true if either is not a number.
    fn reaches_f32(self, other: Self) -> Self;
    fn add_f64(self, other: Self) -> Self;
    fn mul_add_f64(self, factor: Self, term: Self) -> Self;
    fn max_f64(self, other: Self) -> Self;
    fn eq_f64(self, other: Self) -> Self;

    /// Exchanges adjacent groups of 2, 4, 8 or more bytes, up to half the vector.
    fn swap(self, bytes: usize) -> Self;
    /// Within each segment, alternates groups of 1, 2, 4 or 8 bytes: the low ones, then the high.
    /// Larger groups alternate likewise within each run of two.
    fn interleave(self, other: Self, bytes: usize) -> [Self; 2];
    /// Alternates lanes of 2 or 4 bytes across the whole of both vectors.
    #[inline(always)]
    fn zip_lanes(self, other: Self, bytes: usize) -> [Self; 2] {
        let mut pair = self.interleave(other, bytes);
        pair = pair[0].interleave(pair[1], SEGMENT_BYTES);
        if size_of::<Self::Raw>() == WIDEST {
            pair = pair[0].interleave(pair[1], 2 * SEGMENT_BYTES);
        }
        pair
    }
    /// Within each segment, the 16-bit lanes of `self` then `other`, all below 256, as bytes.
    fn pack16(self, other: Self) -> Self;
    /// The same for the results of comparisons, whose lanes all become half as wide.
    fn pack_masks(self, other: Self) -> Self;
}

/// The further operations of 256 bits.
pub(crate) trait Vector256: Vector<Raw = Raw, Mask = u32> {
    /// The low 32 bits.
    fn first(self) -> u32;
    /// `self` in the bytes where `flags` has this bit, and 0 in the others.
    fn where_bit8(self, flags: Self, bit: u32) -> Self;
    fn mul16(self, other: Self) -> Self;
    /// The high half of the unsigned product.
    fn mul_high16(self, other: Self) -> Self;
    /// Puts the result of [`Vector::pack16`] in order: all of `self`, then all of `other`.
    fn unshuffle(self) -> Self;
    /// Drops the first 1, 2 or 8 bytes, and takes as many from `next` at the other end.
    fn shift_down(self, next: Self, bytes: usize) -> Self;
}

/// [`Vector::count_ones8`] by a byte shuffle.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn count_by_nibbles<S: Simd>(s: S, bytes: S::V) -> S::V {
    let weights = s.table(&[0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]);
    let of_low = weights.lookup(bytes & s.splat(0x0fu8));
    of_low.add8(weights.lookup(bytes.high_nibbles()))
}

/// [`Simd::look_up_64`] by four byte shuffles.
#[inline(always)]
pub(super) fn look_up_by_nibbles<S: Simd>(s: S, table: &[u8; 64], indices: S::V) -> S::V {
    let tables = table.as_chunks().0;
    let low = indices & s.splat(0x0fu8);
    let bit_4 = s.zero().gt8(indices.shl16(3));
    let bit_5 = s.zero().gt8(indices.shl16(2));
    let mut found = [low; 4];
    unroll!(for i in 0..4 {
        found[i] = s.table(&tables[i]).lookup(low);
    });
    bit_5.select(
        bit_4.select(found[3], found[2]),
        bit_4.select(found[1], found[0]),
    )
}
