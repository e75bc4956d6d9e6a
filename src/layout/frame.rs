//! Systematic words as they lie in a frame: interleaved, shortened, punctured, or reversed.

use std::hint::select_unpredictable;

use super::erased::{check_unerased, erasures_in};
use super::lanes::{self, Job, RowScratch, Words};
use super::tally::Tally;
use crate::error::{Result, check_len, check_positions, count_items, ensure};
use crate::field::{LANES, Symbol};
use crate::memory;
use crate::order::distinct;
use crate::rs::{ReedSolomon, Repair, Repairs, RsMethod};
use crate::simd::{Raw, Scratch, Strided};

/// Which end of a word is sent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolOrder {
    /// The data, then the parity: the usual order.
    HighestFirst,
    /// Each word backwards: the parity, then the data.
    LowestFirst,
}

/// How words lie in a frame. Their length is not part of it, but follows from the buffers: less
/// data shortens the words, and less parity punctures their lowest-degree symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The words in a frame. Symbol j of word i is at index j · depth + i.
    pub depth: usize,
    /// The order within each word.
    pub order: SymbolOrder,
}

impl Layout {
    /// `depth` words in the usual order.
    pub const fn interleaved(depth: usize) -> Self {
        Self {
            depth,
            order: SymbolOrder::HighestFirst,
        }
    }

    /// The index of symbol j of word i, in a buffer with `len` symbols of each word.
    #[inline]
    pub(super) fn index(self, i: usize, j: usize, len: usize) -> usize {
        i + self.depth
            * if self.order == SymbolOrder::HighestFirst {
                j
            } else {
                len - 1 - j
            }
    }

    /// Copies word i's part of `buffer`, highest degree first.
    #[inline(never)]
    fn gather<S: Symbol>(self, buffer: &[S], i: usize, out: &mut [S]) {
        let column = Strided::new(
            buffer.get(i..).unwrap_or_default(),
            1,
            self.depth,
            out.len(),
        )
        .runs();
        out.iter_mut()
            .zip(column)
            .for_each(|(to, symbol)| *to = symbol[0]);
        if self.order == SymbolOrder::LowestFirst {
            out.reverse();
        }
    }

    /// A frame's data and parity.
    fn split<S>(self, frame: &mut [S], parity_len: usize) -> (&mut [S], &mut [S]) {
        if self.order == SymbolOrder::HighestFirst {
            return frame.split_at_mut(frame.len() - parity_len);
        }
        let (parity, data) = frame.split_at_mut(parity_len);
        (data, parity)
    }

    /// How many symbols of each word the buffer called `name` has: `least` to `most`.
    #[inline]
    pub(super) fn per_word(
        self,
        name: &str,
        len: usize,
        least: usize,
        most: usize,
    ) -> Result<usize> {
        ensure!(
            self.depth > 0,
            Parameter,
            "depth is 0, but a frame has at least one word"
        );
        let each = count_items(name, len, self.depth)?;
        ensure!(
            (least..=most).contains(&each),
            Length,
            "{name} has length {len}, which is {each} symbols a word at depth {}, but this code \
             takes {least} to {most}",
            self.depth
        );
        Ok(each)
    }
}

/// A frame of bytes, whose rows are already those of words side by side.
struct Frame<'a> {
    layout: Layout,
    data: &'a mut [u8],
    parity: &'a mut [u8],
    /// The symbols of each word in those.
    data_len: usize,
    parity_len: usize,
}

impl Layout {
    /// Sets `rows`, highest degree first, from the `count` words from `first` on.
    fn load(self, buffer: &[u8], first: usize, count: usize, rows: &mut [Raw]) {
        let len = rows.len();
        lanes::copied(
            (0..len).map(|j| &buffer[self.index(first, j, len)..]),
            count,
            rows,
        );
    }
}

impl Words for Frame<'_> {
    fn load(&self, first: usize, count: usize, rows: &mut [Raw]) {
        let (data_rows, parity_rows) = rows.split_at_mut(self.data_len);
        self.layout.load(self.data, first, count, data_rows);
        self.layout.load(
            self.parity,
            first,
            count,
            &mut parity_rows[..self.parity_len],
        );
    }

    #[inline(always)]
    fn symbol(&self, word: usize, position: usize) -> u8 {
        let (is_parity, index) = self.place(word, position);
        if is_parity {
            self.parity[index]
        } else {
            self.data[index]
        }
    }

    #[inline(always)]
    fn flip(&mut self, word: usize, position: usize, error: u8) {
        let (is_parity, index) = self.place(word, position);
        select_unpredictable(is_parity, &mut *self.parity, &mut *self.data)[index] ^= error;
    }
}

impl Frame<'_> {
    /// Whether a symbol is parity, and its index in that buffer or the other.
    #[inline(always)]
    fn place(&self, word: usize, position: usize) -> (bool, usize) {
        let is_parity = position >= self.data_len;
        let before = select_unpredictable(is_parity, self.data_len, 0);
        let len = select_unpredictable(is_parity, self.parity_len, self.data_len);
        (is_parity, self.layout.index(word, position - before, len))
    }
}

impl ReedSolomon {
    /// Lanes take bytes, in words whose unsent zeros all come first.
    fn fits_lanes<S: Symbol>(&self, data_len: usize) -> bool {
        size_of::<S>() == 1 && self.gap(data_len) == 0
    }

    fn encode_frame_in_lanes(&self, layout: Layout, data: &[u8], parity: &mut [u8]) -> Result<()> {
        let data_len = data.len() / layout.depth;
        let parity_len = parity.len() / layout.depth;
        let mut rows = RowScratch::new();
        let (rows, checks) = rows.zeroed(data_len + parity_len)?.split_at_mut(data_len);
        for first in (0..layout.depth).step_by(LANES) {
            let count = LANES.min(layout.depth - first);
            layout.load(data, first, count, rows);
            self.parity_rows(rows, checks)?;
            checks.iter().enumerate().for_each(|(j, row)| {
                parity[layout.index(first, j, parity_len)..][..count].copy_from_slice(&row[..count])
            });
        }
        Ok(())
    }

    fn decode_frame_in_lanes(
        &self,
        layout: Layout,
        data: &mut [u8],
        parity: &mut [u8],
        mut tally: Tally,
    ) -> Result<()> {
        let data_len = data.len() / layout.depth;
        let r = self.r();
        lanes::decode(
            self,
            data_len + r,
            layout.depth,
            &mut Frame {
                layout,
                data,
                parity,
                data_len,
                parity_len: r,
            },
            &mut tally,
        )?;
        tally.finish()
    }

    /// Writes a whole frame: `data` as it is, and all the parity after it (or before it, lowest
    /// degree first).
    pub fn encode_frame<S: Symbol>(
        &self,
        layout: Layout,
        data: &[S],
        frame: &mut [S],
    ) -> Result<()> {
        layout.per_word("data", data.len(), 1, self.k())?;
        let parity_len = layout.depth.saturating_mul(self.r());
        check_len("frame", frame.len(), data.len().saturating_add(parity_len))?;
        let (copy, parity) = layout.split(frame, parity_len);
        self.encode_split(layout, data, parity)?;
        copy.copy_from_slice(data);
        Ok(())
    }

    /// Repairs a whole frame in place. `erasures` index the frame. `results` gets, for each word,
    /// how many symbols changed, or -1 if it is left as it came; the call is then uncorrectable.
    pub fn decode_frame<S: Symbol>(
        &self,
        method: RsMethod,
        layout: Layout,
        frame: &mut [S],
        erasures: &[u32],
        results: Option<&mut [i32]>,
    ) -> Result<()> {
        layout.per_word("frame", frame.len(), self.r() + 1, self.n())?;
        if layout == Layout::interleaved(1) && erasures.is_empty() {
            let mut tally = Tally::new(results, 1)?;
            self.field().check("the frame", frame)?;
            return tally
                .record(0, self.repair(method, frame.into(), &[], None))
                .and_then(|()| tally.finish());
        }
        let (data, parity) = layout.split(frame, layout.depth * self.r());
        self.decode_split(method, layout, data, parity, erasures, results)
    }

    /// Writes the parity of `data` to a buffer of its own.
    #[inline]
    pub fn encode_split<S: Symbol>(
        &self,
        layout: Layout,
        data: &[S],
        parity: &mut [S],
    ) -> Result<()> {
        let data_len = layout.per_word("data", data.len(), 1, self.k())?;
        let parity_len = layout.per_word("parity", parity.len(), 0, self.r())?;
        self.field().check("data", data)?;
        if layout == Layout::interleaved(1) {
            return self.write_parity(data.into(), parity.into());
        }
        if self.fits_lanes::<S>(data_len)
            && lanes::is_worthwhile(Job::EncodeFrame, self, data_len, layout.depth)
        {
            return self.encode_frame_in_lanes(
                layout,
                bytemuck::cast_slice(data),
                bytemuck::cast_slice_mut(parity),
            );
        }
        let mut scratch = Scratch::<32>::new();
        let (message, checks) = scratch
            .zeroed::<S>(data_len + parity_len)?
            .split_at_mut(data_len);
        for i in 0..layout.depth {
            layout.gather(data, i, message);
            self.write_parity((&*message).into(), (&mut *checks).into())?;
            checks
                .iter()
                .enumerate()
                .for_each(|(j, &check)| parity[layout.index(i, j, parity_len)] = check);
        }
        Ok(())
    }

    /// [`Self::decode_frame`] with the parity in its own buffer. `erasures` index the two buffers
    /// as if they were joined in the layout's order. Each punctured symbol costs one erasure.
    pub fn decode_split<S: Symbol>(
        &self,
        method: RsMethod,
        layout: Layout,
        data: &mut [S],
        parity: &mut [S],
        erasures: &[u32],
        results: Option<&mut [i32]>,
    ) -> Result<()> {
        let r = self.r();
        let depth = layout.depth;
        let data_len = layout.per_word("data", data.len(), 1, self.k())?;
        let parity_len = layout.per_word("parity", parity.len(), 0, r)?;
        let sent = data_len + parity_len;
        let tally = Tally::new(results, depth)?;
        check_positions("erasure", erasures, depth * sent)?;
        let mut unique = Scratch::<16>::new();
        let erasures = distinct(erasures, &mut unique)?;
        let parts = if layout.order == SymbolOrder::HighestFirst {
            [&*data, parity]
        } else {
            [&*parity, data]
        };
        check_unerased(self.field(), "the frame", parts, erasures)?;
        let is_plain = erasures.is_empty() && parity_len == r && method != RsMethod::BerlekampWelch;
        if self.fits_lanes::<S>(data_len)
            && is_plain
            && lanes::is_worthwhile(Job::DecodeFrame, self, sent, depth)
        {
            return self.decode_frame_in_lanes(
                layout,
                bytemuck::cast_slice_mut(data),
                bytemuck::cast_slice_mut(parity),
                tally,
            );
        }
        let mut sorted = Scratch::<16>::new();
        let offsets = sorted.zeroed::<u64>(erasures.len())?;
        for (offset, &index) in offsets.iter_mut().zip(erasures) {
            let word = index as usize % depth;
            let position = Layout { depth: 1, ..layout }.index(0, index as usize / depth, sent);
            *offset = (word * sent + position) as u64;
        }
        offsets.sort_unstable();
        self.decode_frame_by_words(method, layout, data, parity, offsets, tally)
    }

    /// `erasures` ascend. They are offsets into the words laid end to end, as in a stream.
    fn decode_frame_by_words<S: Symbol>(
        &self,
        method: RsMethod,
        layout: Layout,
        data: &mut [S],
        parity: &mut [S],
        erasures: &[u64],
        mut tally: Tally,
    ) -> Result<()> {
        let data_len = data.len() / layout.depth;
        let parity_len = parity.len() / layout.depth;
        let sent = data_len + parity_len;
        let punctured = self.r() - parity_len;
        let mut symbols = Scratch::<32>::new();
        let word = symbols.zeroed::<S>(sent + punctured)?;
        let mut indices = Scratch::<16>::new();
        let erased = indices.zeroed::<u32>(erasures.len().min(sent) + punctured)?;
        let mut room = Repairs::new();

        for i in 0..layout.depth {
            let start = i * sent;
            let own = erasures_in(erasures, start..start + sent);
            let erased = &mut erased[..own.len() + punctured];
            let positions = own
                .iter()
                .map(|&offset| (offset as usize - start) as u32)
                .chain(sent as u32..);
            memory::fill_from(erased, positions);
            layout.gather(data, i, &mut word[..data_len]);
            layout.gather(parity, i, &mut word[data_len..sent]);
            erased.iter().for_each(|&j| word[j as usize] = S::default());

            let changed = self
                .locate(method, (&*word).into(), erased, &mut room)
                .map(|repairs| {
                    repairs
                        .iter()
                        .for_each(|repair| word[repair.index()] = S::new(repair.symbol));
                    // An erased symbol was blanked in the copy, so it may change even with no
                    // repair.
                    let repaired = repairs.iter().copied().map(Repair::index);
                    let touched = repaired.chain(erased.iter().map(|&j| j as usize));
                    let mut changed = 0;
                    for j in touched.filter(|&j| j < sent) {
                        let symbol = match j.checked_sub(data_len) {
                            None => &mut data[layout.index(i, j, data_len)],
                            Some(check) => &mut parity[layout.index(i, check, parity_len)],
                        };
                        changed += usize::from(std::mem::replace(symbol, word[j]) != word[j]);
                    }
                    changed
                });
            tally.record(i, changed)?;
        }
        tally.finish()
    }
}
