//! Systematic words as they lie in a frame: interleaved, shortened, punctured, or reversed.

use std::hint::select_unpredictable;

use super::erased::{Erasures, FlagScratch, check_unerased};
use super::lanes::{self, Job, Task, Words};
use super::rows::{RowScratch, copied};
use super::tally::Tally;
use crate::error::{Result, check_len, check_positions, count_items, ensure};
use crate::field::{LANES, Symbol};
use crate::memory;
use crate::rs::{ReedSolomon, Repair, Repairs, RsMethod};
use crate::simd::{Backend, Raw, Scratch, Strided};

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

    /// From an index into a frame with `len` symbols of each word, to its i and its j.
    #[inline]
    fn places(self, len: usize) -> impl Fn(usize) -> (usize, usize) + Copy {
        let one_word = Self { depth: 1, ..self };
        // A product with this is faster than a division, and exact for any index of 32 bits.
        let reciprocal = u128::from(u64::MAX / self.depth as u64);
        move |index| {
            let row = (((index + 1) as u128 * reciprocal) >> u64::BITS) as usize;
            (index - row * self.depth, one_word.index(0, row, len))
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
    fn load(self, backend: Backend, buffer: &[u8], first: usize, count: usize, rows: &mut [u8]) {
        let len = buffer.len() / self.depth;
        let sources = (0..len).map(|j| &buffer[self.index(first, j, len)..]);
        copied(backend, sources, count, rows);
    }
}

impl Words for Frame<'_> {
    fn load(&self, backend: Backend, first: usize, count: usize, rows: &mut [u8]) {
        let (data_rows, parity_rows) = rows.split_at_mut(self.data_len * backend.width());
        self.layout
            .load(backend, self.data, first, count, data_rows);
        self.layout
            .load(backend, self.parity, first, count, parity_rows);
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

    const LIE_IN_ROWS: bool = true;

    #[inline(always)]
    fn flip_row(&mut self, first: usize, position: usize, errors: &[u8]) {
        let (is_parity, index) = self.place(first, position);
        let buffer = if is_parity {
            &mut *self.parity
        } else {
            &mut *self.data
        };
        for (symbol, error) in buffer[index..].iter_mut().zip(errors) {
            *symbol ^= error;
        }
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
        let (rows, checks) = rows
            .zeroed::<Raw>(data_len + parity_len)?
            .split_at_mut(data_len);
        let backend = self.field().backend().narrowed();
        for first in (0..layout.depth).step_by(LANES) {
            let count = LANES.min(layout.depth - first);
            layout.load(backend, data, first, count, rows.as_flattened_mut());
            self.parity_rows(rows, checks)?;
            checks.iter().enumerate().for_each(|(j, row)| {
                parity[layout.index(first, j, parity_len)..][..count].copy_from_slice(&row[..count])
            });
        }
        Ok(())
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
        self.check_data("data", data)?;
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
        let mut tally = Tally::new(results, depth)?;
        check_positions("erasure", erasures, depth * sent)?;
        let parts = if layout.order == SymbolOrder::HighestFirst {
            [&*data, parity]
        } else {
            [&*parity, data]
        };
        let place = layout.places(sent);
        let mut flags = FlagScratch::new();
        let places = erasures.iter().map(|&index| place(index as usize));
        let erasures = Erasures::at(places, sent, depth, &mut flags)?;
        let is_in_field = check_unerased(self.field(), "the frame", parts, &|index| {
            let (word, position) = place(index);
            u32::try_from(index).is_ok() && erasures.contains(word, position)
        })?;

        let task = Task {
            rs: self,
            len: sent,
            count: depth,
            erasures,
        };
        let fits_lanes = self.fits_lanes::<S>(data_len) && is_in_field && parity_len == r;
        if !(fits_lanes && task.suits_lanes(Job::DecodeFrame, method)) {
            return self.decode_frame_by_words(method, layout, data, parity, erasures, tally);
        }
        let mut frame = Frame {
            layout,
            data: bytemuck::cast_slice_mut(data),
            parity: bytemuck::cast_slice_mut(parity),
            data_len,
            parity_len,
        };
        task.decode(&mut frame, &mut tally)?;
        tally.finish()
    }

    fn decode_frame_by_words<S: Symbol>(
        &self,
        method: RsMethod,
        layout: Layout,
        data: &mut [S],
        parity: &mut [S],
        erasures: Erasures,
        mut tally: Tally,
    ) -> Result<()> {
        let data_len = data.len() / layout.depth;
        let parity_len = parity.len() / layout.depth;
        let sent = data_len + parity_len;
        let punctured = self.r() - parity_len;
        let mut symbols = Scratch::<32>::new();
        let word = symbols.zeroed::<S>(sent + punctured)?;
        let mut indices = Scratch::<16>::new();
        let erased = indices.zeroed::<u32>(if erasures.is_empty() {
            punctured
        } else {
            word.len()
        })?;
        let mut room = Repairs::new();

        for i in 0..layout.depth {
            let own = erasures.list(i, erased).len();
            let erased = &mut erased[..own + punctured];
            memory::fill_from(&mut erased[own..], sent as u32..);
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
