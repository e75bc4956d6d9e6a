//! Where a word's bits lie in its two buffers.
//!
//! A *position* counts the bits as they are sent: the data, then the parity, highest degree first.
//! The bits that fill out each buffer are *spare*, and have no position.
//!
//! Inside, parity is held in *limbs* of eight bytes, just as they lie in the buffer, read as
//! little-endian numbers.

use std::ops::Range;

use crate::poly::LIMB_BITS;

pub(super) const LIMB_BYTES: usize = size_of::<u64>();

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub data_bits: usize,
    /// The degree of the generator, which for some codes is less than m · t.
    pub parity_bits: usize,
    /// The bytes of a word's parity, ⌈m · t / 8⌉.
    pub parity_len: usize,
    /// Whether a byte's least significant bit is its first.
    pub is_swapped: bool,
}

impl Shape {
    #[inline]
    pub fn n(&self) -> usize {
        self.data_bits + self.parity_bits
    }

    #[inline]
    pub fn data_len(&self) -> usize {
        self.data_bits.div_ceil(8)
    }

    #[inline]
    pub fn limbs(&self) -> usize {
        self.parity_bits.div_ceil(LIMB_BITS)
    }

    /// The bytes of one word among the data of many.
    #[inline]
    pub fn data_of(&self, word: usize) -> Range<usize> {
        word * self.data_len()..(word + 1) * self.data_len()
    }

    #[inline]
    pub fn parity_of(&self, word: usize) -> Range<usize> {
        word * self.parity_len..(word + 1) * self.parity_len
    }

    /// Turns a limb as it is stored into a number whose top bit is the first, and back.
    #[inline]
    pub fn turned(&self, limb: u64) -> u64 {
        if self.is_swapped {
            limb.reverse_bits()
        } else {
            limb.swap_bytes()
        }
    }

    /// The mask of bit `index` of a buffer, in its byte.
    #[inline]
    pub fn mask(&self, index: usize) -> u8 {
        let last = if self.is_swapped { 0 } else { 7 };
        1 << ((index % 8) ^ last)
    }

    /// The bits that count in the last limb of a buffer that holds so many `bits`.
    pub fn last_limb_mask(&self, bits: usize) -> u64 {
        self.turned(u64::MAX << (bits.wrapping_neg() % LIMB_BITS))
    }

    /// The degree of the term at bit `index` of the parity's limbs, unless that bit is spare.
    pub fn degree_at(&self, index: usize) -> Option<usize> {
        let in_byte = self.mask(index).ilog2() as usize;
        self.parity_bits.checked_sub(1 + index / 8 * 8 + in_byte)
    }

    #[inline]
    pub fn flip(&self, position: usize, data: &mut [u8], parity: &mut [u8]) {
        match position.checked_sub(self.data_bits) {
            None => data[position / 8] ^= self.mask(position),
            Some(index) => parity[index / 8] ^= self.mask(index),
        }
    }
}

/// Limb i of a buffer, with zeros past its end. No load is longer than a limb.
#[inline(always)]
pub(super) fn limb_at(bytes: &[u8], i: usize) -> u64 {
    let rest = &bytes[i * LIMB_BYTES..];
    if let Some(whole) = rest.first_chunk() {
        return u64::from_le_bytes(*whole);
    }
    // Two loads that overlap take the place of a loop.
    if let Some((first, last)) = rest.first_chunk().zip(rest.last_chunk()) {
        let shift = 8 * (rest.len() - size_of::<u32>());
        return u64::from(u32::from_le_bytes(*first))
            | u64::from(u32::from_le_bytes(*last)) << shift;
    }
    let highest_first = rest.iter().rev();
    highest_first.fold(0, |limb, &byte| limb << 8 | u64::from(byte))
}
