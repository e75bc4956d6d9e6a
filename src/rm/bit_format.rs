//! The ways in which users write bits, and the translation of hard words.

use std::ops::Range;

use crate::error::{Result, check_batch, misuse};
use crate::flags::flags;
use crate::memory;
use crate::simd::Scratch;

/// Words in another format are translated a group at a time, on the stack. This holds the sixteen
/// that the kernels take at once, of the longest soft words that go sixteen at a time.
const GROUP_BYTES: usize = 4096;
pub(super) type GroupScratch = Scratch<{ GROUP_BYTES / 64 }>;

/// Cuts `count` words, each of which takes `each` bytes of scratch, into such groups.
pub(super) fn groups(count: usize, each: usize) -> impl Iterator<Item = Range<usize>> {
    // A power of 2 leaves no lane empty but in the last group.
    let size = 1 << (GROUP_BYTES / each).max(1).ilog2();
    (0..count)
        .step_by(size)
        .map(move |first| first..count.min(first + size))
}

/// Takes a group of packed words, and their indices.
type Reader<'a> = &'a mut dyn FnMut(&[u8], Range<usize>) -> Result<()>;

flags! {
    /// How bits are written. By default hard bits are packed, and a positive soft value means 0.
    BitFormat {
        /// The first bit is a byte's or a symbol's most significant: the default for a
        /// `SoftDecoder` and a `Convolutional` code.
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
        self.check_exclusive(Self::POSITIVE_ONE | Self::UNSIGNED)
            .map(|()| self)
    }

    /// The bytes in a hard word of n bits.
    #[inline]
    pub(crate) fn word_bytes(self, n: usize) -> usize {
        if self.contains(Self::UNPACKED) {
            n
        } else {
            n.div_ceil(8)
        }
    }

    #[inline]
    pub(super) fn changes_words(self) -> bool {
        self.contains(Self::MSB_FIRST) || self.contains(Self::UNPACKED)
    }

    /// Checks `count` words of n bits, and gives them to `read` packed least significant bit first.
    pub(super) fn read(self, n: usize, count: usize, words: &[u8], read: Reader) -> Result<()> {
        let each = self.word_bytes(n);
        check_words(words, count, each)?;
        if !self.changes_words() {
            return read(words, 0..count);
        }
        if self.contains(Self::UNPACKED) {
            check_bits("words", words)?;
        }
        let mut scratch = GroupScratch::new();
        for group in groups(count, n.div_ceil(8)) {
            let words = &words[group.start * each..group.end * each];
            let packed = scratch.zeroed::<u8>(group.len() * n.div_ceil(8))?;
            if self.contains(Self::UNPACKED) {
                words
                    .chunks_exact(n)
                    .zip(packed.chunks_exact_mut(n.div_ceil(8)))
                    .for_each(|(word, packed)| pack(word, packed));
            } else {
                memory::fill_from(packed, words.iter().map(|byte| byte.reverse_bits()));
            }
            read(packed, group)?;
        }
        Ok(())
    }

    /// Fills `words` of n bits in this format, given how to `encode` some of the `messages` packed.
    pub(super) fn write(
        self,
        n: usize,
        messages: &[u32],
        words: &mut [u8],
        encode: &dyn Fn(&[u32], &mut [u8]),
    ) -> Result<()> {
        if !self.contains(Self::UNPACKED) {
            encode(messages, words);
            if self.contains(Self::MSB_FIRST) {
                words
                    .iter_mut()
                    .for_each(|byte| *byte = byte.reverse_bits());
            }
            return Ok(());
        }
        let mut scratch = GroupScratch::new();
        for group in groups(messages.len(), n.div_ceil(8)) {
            let words = &mut words[group.start * n..group.end * n];
            let packed = scratch.zeroed::<u8>(group.len() * n.div_ceil(8))?;
            encode(&messages[group], packed);
            for (word, packed) in words
                .chunks_exact_mut(n)
                .zip(packed.chunks_exact(n.div_ceil(8)))
            {
                word.iter_mut()
                    .enumerate()
                    .for_each(|(i, bit)| *bit = packed[i / 8] >> (i % 8) & 1);
            }
        }
        Ok(())
    }
}

/// Checks that `words` holds exactly `count` hard words.
#[inline]
pub(super) fn check_words(words: &[u8], count: usize, word_bytes: usize) -> Result<()> {
    check_batch("words", words.len(), count, "word", word_bytes)
}

/// Checks that the buffer called `name` holds only unpacked bits.
pub(crate) fn check_bits(name: &str, words: &[u8]) -> Result<()> {
    if words.iter().fold(0, |any, bit| any | bit) <= 1 {
        return Ok(());
    }
    let i = words.iter().take_while(|&&bit| bit <= 1).count();
    Err(misuse!(
        Symbol,
        "{name} holds {} at position {i}, but an unpacked bit is 0 or 1",
        words[i]
    ))
}

#[inline]
fn pack(bits: &[u8], packed: &mut [u8]) {
    let (whole, rest) = bits.as_chunks::<8>();
    for (byte, bits) in packed.iter_mut().zip(whole) {
        // The product gathers bit 0 of each byte into the top one.
        *byte = (u64::from_le_bytes(*bits).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
    }
    if let Some(last) = packed.get_mut(whole.len()) {
        *last = rest.iter().rev().fold(0, |byte, bit| 2 * byte + bit);
    }
}
