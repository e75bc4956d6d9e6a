//! Where each symbol of each word stands in a frame.

use crate::error::Result;
use crate::flags::flags;
use crate::memory;

flags! {
    /// How a [`Framing`](super::Framing) lays out its words. By default, as in QR Code, each word
    /// takes the next run of the data; the frame is their data interleaved, then their parity interleaved.
    FrameFormat {
        /// The data is dealt to the words a symbol at a time, so that interleaving restores its order.
        DEALT = 1;
        /// Whole words are interleaved, so a short word's parity starts among the others' data.
        ROTATING = 2;
        /// The data is interleaved, and then comes each word's parity in turn.
        PARITY_BY_WORD = 4;
        /// Nothing is interleaved: each word follows the last.
        BY_WORD = 8;
        /// The same, and then every 13th symbol is sent in each of 13 passes, as in Han Xin Code.
        PICKET_FENCE = 16;
        /// Each word is sent lowest degree first, so parity comes before data. The data keeps its order.
        LOWEST_FIRST = 32;
        /// A short word's unsent zeros stand between its data and its parity, and not before its data.
        /// The codes `fx25` and `vdl2` have them there with or without this flag.
        PADDED_AFTER = 64;
        /// A word with less parity has lost its last symbols. Otherwise its code has fewer roots.
        PUNCTURED = 128;
        /// The data and the frame are bytes that hold symbols end to end, most significant bit first.
        PACKED_MSB_FIRST = 256;
        /// The same, least significant bit first.
        PACKED_LSB_FIRST = 512;
    }
}

/// A word and an index into it.
type Symbol = (usize, usize);

/// The first symbol of each of the parts, then the second of each that has one, and so on.
fn interleaved(parts: &[std::ops::Range<usize>], symbols: &mut Vec<Symbol>) -> Result<()> {
    let mut unfinished = memory::collect((0..parts.len()).filter(|&i| !parts[i].is_empty()))?;
    for j in 0.. {
        symbols.extend(unfinished.iter().map(|&i| (i, parts[i].start + j)));
        unfinished.retain(|&i| j + 1 < parts[i].len());
        if unfinished.is_empty() {
            break;
        }
    }
    Ok(())
}

fn in_turn(parts: &[std::ops::Range<usize>], symbols: &mut Vec<Symbol>) -> Result<()> {
    parts.iter().enumerate().for_each(|(i, part)| symbols.extend(part.clone().map(|j| (i, j))));
    Ok(())
}

impl FrameFormat {
    /// For words with these numbers of data and parity symbols: the place in the frame of each
    /// word's symbols, highest degree first and word after word; and that of each symbol of the data.
    pub(super) fn places(self, sizes: &[(usize, usize)]) -> Result<[Vec<u32>; 2]> {
        self.check_exclusive(Self::ROTATING | Self::PARITY_BY_WORD | Self::BY_WORD | Self::PICKET_FENCE)?;
        self.check_exclusive(Self::PACKED_MSB_FIRST | Self::PACKED_LSB_FIRST)?;
        // Until the end, an index counts in the order sent.
        let is_reversed = self.contains(Self::LOWEST_FIRST);
        let whole = memory::collect(sizes.iter().map(|&(k, r)| 0..k + r))?;
        let data = memory::collect(sizes.iter().map(|&(k, r)| if is_reversed { r..r + k } else { 0..k }))?;
        let parity = memory::collect(sizes.iter().map(|&(k, r)| if is_reversed { 0..r } else { k..k + r }))?;
        let len = whole.iter().map(|word| word.end).sum();
        let (mut sent, mut message) = (memory::with_capacity(len)?, memory::with_capacity(len)?);
        let lay_parity = if self.contains(Self::PARITY_BY_WORD) { in_turn } else { interleaved };
        if self.contains(Self::BY_WORD) || self.contains(Self::PICKET_FENCE) {
            in_turn(&whole, &mut sent)?;
        } else if self.contains(Self::ROTATING) {
            interleaved(&whole, &mut sent)?;
        } else if is_reversed {
            lay_parity(&parity, &mut sent).and_then(|()| interleaved(&data, &mut sent))?;
        } else {
            interleaved(&data, &mut sent).and_then(|()| lay_parity(&parity, &mut sent))?;
        }
        (if self.contains(Self::DEALT) { interleaved } else { in_turn })(&data, &mut message)?;

        let starts = memory::collect(
            whole.iter().scan(0, |next, word| Some(std::mem::replace(next, *next + word.end))),
        )?;
        let index = |(i, j): Symbol| starts[i] + if is_reversed { whole[i].end - 1 - j } else { j };
        let (passes, mut places) =
            (if self.contains(Self::PICKET_FENCE) { 13 } else { 1 }, memory::filled(0, len)?);
        for (place, &symbol) in (0..).zip((0..passes).flat_map(|pass| sent.iter().skip(pass).step_by(passes)))
        {
            places[index(symbol)] = place;
        }
        let data_places = memory::collect(message.into_iter().map(|symbol| places[index(symbol)]))?;
        Ok([places, data_places])
    }
}
