//! Many whole words, end to end, in one call.

use super::erased::{Erasures, FlagScratch, check_unerased};
use super::lanes::{self, Job, Task, Words};
use super::rows::{RowScratch, transposed};
use super::tally::Tally;
use crate::error::{Result, check_batch, check_len, count_items};
use crate::field::{HALF, LANES, Symbol, SymbolsMut};
use crate::rs::{ReedSolomon, RsMethod};
use crate::simd::{Backend, Raw, Scratch};

/// With more parity than this, one word's already fills most of a vector, and transposing cannot
/// pay.
const MOST_PARITY_IN_LANES: usize = HALF;

struct Batch<'a> {
    n: usize,
    words: &'a mut [u8],
}

impl Words for Batch<'_> {
    fn load(&self, backend: Backend, first: usize, count: usize, rows: &mut [u8]) {
        transposed(backend, &self.words[first * self.n..], self.n, count, rows);
    }

    #[inline(always)]
    fn symbol(&self, word: usize, position: usize) -> u8 {
        self.words[word * self.n + position]
    }

    #[inline(always)]
    fn flip(&mut self, word: usize, position: usize, error: u8) {
        self.words[word * self.n + position] ^= error;
    }
}

impl ReedSolomon {
    /// [`Self::encode`] for each of any number of messages.
    pub fn encode_batch<S: Symbol>(&self, messages: &[S], words: &mut [S]) -> Result<()> {
        let count = count_items("messages", messages.len(), self.k())?;
        check_batch("words", words.len(), count, "word", self.n())?;
        self.check_data("messages", messages)?;
        self.encode_valid_batch(messages, words, count)
    }

    pub(super) fn encode_valid_batch<S: Symbol>(
        &self,
        messages: &[S],
        words: &mut [S],
        count: usize,
    ) -> Result<()> {
        let suits_lanes =
            size_of::<S>() == 1 && self.is_systematic() && self.r() <= MOST_PARITY_IN_LANES;
        let pays = |words: usize| {
            suits_lanes && lanes::is_worthwhile(Job::EncodeBatch, self, self.k(), words)
        };
        // The words that would leave a group partly empty may be better off alone.
        let alone = match count % LANES {
            odd_ones if pays(odd_ones) => 0,
            odd_ones if pays(LANES) => odd_ones,
            _ => count,
        };
        let (messages, grouped) = messages.split_at(alone * self.k());
        let (words, out) = words.split_at_mut(alone * self.n());
        if alone < count {
            self.encode_in_lanes(bytemuck::cast_slice(grouped), bytemuck::cast_slice_mut(out))?;
        }
        let mut pairs = messages
            .chunks_exact(self.k())
            .zip(words.chunks_exact_mut(self.n()));
        pairs.try_for_each(|(message, word)| self.encode_valid(message, word))
    }

    fn encode_in_lanes(&self, messages: &[u8], words: &mut [u8]) -> Result<()> {
        let n = self.n();
        let k = self.k();
        let mut rows = RowScratch::new();
        let parity = &mut [Raw::default(); MOST_PARITY_IN_LANES][..self.r()];
        let rows = rows.zeroed::<Raw>(k.max(HALF))?;
        let backend = self.field().backend().narrowed();
        for (group, words) in words.chunks_mut(LANES * n).enumerate() {
            let messages = &messages[group * LANES * k..];
            transposed(
                backend,
                messages,
                k,
                words.len() / n,
                rows.as_flattened_mut(),
            );
            self.parity_rows(&rows[..k], parity)?;
            for (lane, (word, message)) in words
                .chunks_exact_mut(n)
                .zip(messages.chunks_exact(k))
                .enumerate()
            {
                word[..k].copy_from_slice(message);
                word[k..]
                    .iter_mut()
                    .zip(&*parity)
                    .for_each(|(to, row)| *to = row[lane % LANES]);
            }
        }
        Ok(())
    }

    /// [`Self::decode`] for each of any number of words. `results` gets how many symbols changed,
    /// or -1 for a word left as it came; the call is then uncorrectable at the end.
    ///
    /// Each word is repaired on its own, even then, and where many fail some of the others are
    /// miscorrected. To try again with erasures, decode a copy. The same holds for frames and
    /// streams.
    pub fn decode_batch<S: Symbol>(
        &self,
        method: RsMethod,
        words: &mut [S],
        results: Option<&mut [i32]>,
    ) -> Result<()> {
        let count = count_items("words", words.len(), self.n())?;
        let tally = Tally::new(results, count)?;
        self.field().check("words", words)?;
        self.decode_valid_batch(method, words, Erasures::NONE, tally)
    }

    /// [`Self::decode_batch`] with a byte of `erased` for each symbol. Where that is not 0 the
    /// symbol is erased, and may hold anything.
    pub fn decode_batch_erased<S: Symbol>(
        &self,
        method: RsMethod,
        words: &mut [S],
        erased: &[u8],
        results: Option<&mut [i32]>,
    ) -> Result<()> {
        let field = self.field();
        let count = count_items("words", words.len(), self.n())?;
        check_len("erased", erased.len(), words.len())?;
        let tally = Tally::new(results, count)?;
        let is_in_field = check_unerased(field, "words", [words, &[]], &|i| erased[i] != 0)?;
        let mut flags = FlagScratch::new();
        let erasures = Erasures::of_mask(field.backend(), erased, self.n(), &mut flags)?;
        if is_in_field {
            self.decode_valid_batch(method, words, erasures, tally)
        } else {
            self.decode_batch_by_words(method, words, erasures, tally)
        }
    }

    /// For words whose every symbol is in the field.
    pub(super) fn decode_valid_batch<S: Symbol>(
        &self,
        method: RsMethod,
        words: &mut [S],
        erasures: Erasures,
        mut tally: Tally,
    ) -> Result<()> {
        let task = Task {
            rs: self,
            len: self.n(),
            count: words.len() / self.n(),
            erasures,
        };
        if !task.suits_lanes(Job::DecodeBatch, method) {
            return self.decode_batch_by_words(method, words, erasures, tally);
        }
        decode_in_lanes(task, words.into(), &mut tally)?;
        tally.finish()
    }

    fn decode_batch_by_words<S: Symbol>(
        &self,
        method: RsMethod,
        words: &mut [S],
        erasures: Erasures,
        mut tally: Tally,
    ) -> Result<()> {
        let words = words.chunks_exact_mut(self.n()).enumerate();
        if erasures.is_empty() {
            for (i, word) in words {
                tally.record(i, self.repair(method, word.into(), &[], None))?;
            }
            return tally.finish();
        }
        let mut scratch = Scratch::<16>::new();
        let room = scratch.zeroed(self.n())?;
        for (i, word) in words {
            let erased = erasures.list(i, room);
            tally.record(i, self.decode_shortened(method, word, erased, None))?;
        }
        tally.finish()
    }
}

fn decode_in_lanes(task: Task, words: SymbolsMut, tally: &mut Tally) -> Result<()> {
    match words {
        SymbolsMut::Bytes(words) => task.decode(&mut Batch { n: task.len, words }, tally),
        SymbolsMut::Shorts(words) => {
            let mut scratch = Scratch::<0>::new();
            let bytes = scratch.zeroed::<u8>(words.len())?;
            SymbolsMut::Bytes(bytes).fill_from(words);
            decode_in_lanes(task, SymbolsMut::Bytes(bytes), tally)?;
            SymbolsMut::Shorts(words).fill_from(bytes);
            Ok(())
        }
    }
}
