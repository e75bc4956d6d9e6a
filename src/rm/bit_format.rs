//! The ways in which users write bits, and the translation of hard words.

use std::borrow::Cow;

use crate::error::{Result, check_batch, misuse};
use crate::flags::flags;
use crate::memory;

flags! {
    /// How bits are written. By default hard bits are packed, and a positive soft value means 0.
    BitFormat {
        /// The first bit is a byte's or a symbol's most significant: the default for a `SoftDecoder`.
        MSB_FIRST = 1;
        /// The first bit is the least significant: the default for Reed–Muller words.
        LSB_FIRST = 2;
        /// Each hard bit is a byte of its own, 0 or 1.
        UNPACKED = 4;
        /// A positive soft value means 1.
        POSITIVE_ONE = 8;
        /// Soft values are `u8`, from 0 for a sure 0 to 255 for a sure 1. v counts as 127 - v.
        UNSIGNED = 16;
    }
}

impl BitFormat {
    pub(crate) fn checked(self) -> Result<Self> {
        self.check_exclusive(Self::MSB_FIRST | Self::LSB_FIRST | Self::UNPACKED)?;
        self.check_exclusive(Self::POSITIVE_ONE | Self::UNSIGNED).map(|()| self)
    }

    /// The bytes in a hard word of n bits.
    #[inline]
    pub(super) fn word_bytes(self, n: usize) -> usize {
        if self.contains(Self::UNPACKED) { n } else { n.div_ceil(8) }
    }

    #[inline]
    pub(super) fn changes_words(self) -> bool {
        self.contains(Self::MSB_FIRST) || self.contains(Self::UNPACKED)
    }

    /// `count` words of n bits, packed least significant bit first.
    #[inline]
    pub(super) fn packed(self, n: usize, count: usize, words: &[u8]) -> Result<Cow<'_, [u8]>> {
        check_batch("words", words.len(), count, self.word_bytes(n))?;
        if self.changes_words() { self.repacked(n, words).map(Cow::Owned) } else { Ok(Cow::Borrowed(words)) }
    }

    fn repacked(self, n: usize, words: &[u8]) -> Result<Vec<u8>> {
        if self.contains(Self::MSB_FIRST) {
            return memory::collect(words.iter().map(|byte| byte.reverse_bits()));
        }
        if words.iter().fold(0, |any, bit| any | bit) > 1 {
            let i = words.iter().take_while(|&&bit| bit <= 1).count();
            return Err(misuse!(
                Symbol,
                "words holds {} at position {i}, but an unpacked bit is 0 or 1",
                words[i]
            ));
        }
        let mut packed = memory::with_capacity(words.len() / n * n.div_ceil(8))?;
        for word in words.chunks_exact(n) {
            let (whole, rest) = word.as_chunks::<8>();
            // The product gathers bit 0 of each byte into the top one.
            packed.extend(
                whole
                    .iter()
                    .map(|bits| (u64::from_le_bytes(*bits).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8),
            );
            packed.extend(rest.iter().rev().copied().reduce(|byte, bit| 2 * byte + bit));
        }
        Ok(packed)
    }

    /// Fills `words` in this format, given how to `encode` them packed.
    pub(super) fn write(self, n: usize, words: &mut [u8], encode: &dyn Fn(&mut [u8])) -> Result<()> {
        if !self.contains(Self::UNPACKED) {
            encode(words);
            if self.contains(Self::MSB_FIRST) {
                words.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
            }
            return Ok(());
        }
        let mut packed = memory::filled(0, words.len() / n * n.div_ceil(8))?;
        encode(&mut packed);
        for (word, packed) in words.chunks_exact_mut(n).zip(packed.chunks_exact(n.div_ceil(8))) {
            word.iter_mut().enumerate().for_each(|(i, bit)| *bit = packed[i / 8] >> (i % 8) & 1);
        }
        Ok(())
    }
}
