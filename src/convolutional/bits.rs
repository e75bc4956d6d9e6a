//! Hard bits in users' buffers, read and written 64 at a time. A word has its first bit at the top.

use super::traceback::WORD;
use crate::memory;
use crate::rm::BitFormat;

const WORD_BYTES: usize = WORD / 8;

/// The word numbered `index`. Past the end of the buffer it has zeros.
fn read_word(format: BitFormat, buffer: &[u8], index: usize) -> u64 {
    if format.contains(BitFormat::UNPACKED) {
        let bits = buffer.iter().skip(index * WORD).zip((0..WORD).rev());
        return bits.map(|(&bit, place)| u64::from(bit) << place).sum();
    }
    let mut bytes = [0; WORD_BYTES];
    memory::fill_from(&mut bytes, buffer.iter().skip(index * WORD_BYTES).copied());
    match format.contains(BitFormat::LSB_FIRST) {
        true => u64::from_le_bytes(bytes).reverse_bits(),
        false => u64::from_be_bytes(bytes),
    }
}

/// Writes `words` from the one numbered `first`, as far as the buffer goes.
pub(super) fn write_words(format: BitFormat, buffer: &mut [u8], first: usize, words: &[u64]) {
    let each = format.word_bytes(WORD);
    for (to, &word) in buffer.chunks_mut(each).skip(first).zip(words) {
        if format.contains(BitFormat::UNPACKED) {
            memory::fill_from(to, (0..WORD).rev().map(|place| (word >> place) as u8 & 1));
        } else if format.contains(BitFormat::LSB_FIRST) {
            memory::fill_from(to, word.reverse_bits().to_le_bytes());
        } else {
            memory::fill_from(to, word.to_be_bytes());
        }
    }
}

/// The bits from the one numbered `first`, without end.
pub(super) fn bits_from(
    format: BitFormat,
    buffer: &[u8],
    first: usize,
) -> impl Iterator<Item = usize> {
    let mut word = 0;
    (first..).map(move |i| {
        if i == first || i % WORD == 0 {
            word = read_word(format, buffer, i / WORD);
        }
        (word >> (WORD - 1 - i % WORD)) as usize & 1
    })
}
