//! Data of any length, cut into systematic words of which the last is shortened.
//!
//! A stream is a format of its own: whatever the code's standard, that word's unsent zeros come
//! first.

use std::ops::Range;

use super::erased::{Erasures, check_unerased, erasures_in};
use super::tally::Tally;
use super::wipes::Stream;
use crate::error::{Error, Result, check_len, check_optional, ensure, misuse};
use crate::field::Symbol;
use crate::memory;
use crate::rs::{Padding, ReedSolomon, RsMethod};

impl ReedSolomon {
    /// The length of the stream that carries `data_len` symbols.
    pub fn stream_len(&self, data_len: usize) -> Result<usize> {
        let len = data_len
            .div_ceil(self.k())
            .checked_mul(self.r())
            .and_then(|parity| parity.checked_add(data_len));
        len.filter(|&len| len <= memory::MAX_BUFFER_BYTES)
            .ok_or_else(|| {
                misuse!(
                    Length,
                    "data has length {data_len}, and memory cannot hold its stream"
                )
            })
    }

    /// The length of the data in a stream of `stream_len` symbols.
    pub fn stream_data_len(&self, stream_len: usize) -> Result<usize> {
        ensure!(
            stream_len <= memory::MAX_BUFFER_BYTES,
            Length,
            "the stream has length {stream_len}, more than memory can hold"
        );
        let last = stream_len % self.n();
        let r = self.r();
        ensure!(
            last == 0 || last > r,
            Length,
            "the stream is cut short: at length {stream_len} its last word has {last} symbols, \
             and the parity alone is {r}"
        );
        Ok(stream_len - stream_len.div_ceil(self.n()) * r)
    }

    /// Writes each k symbols of `data`, and then the rest, followed by their parity.
    ///
    /// ```
    /// use corrigo::{ReedSolomon, RsMethod};
    ///
    /// let code = ReedSolomon::standard("qr", Some((12, 8)))?;
    /// let text = b"of any length at all";
    /// let mut stream = vec![0; code.stream_len(text.len())?];
    /// let mut data = [0; 20];
    /// code.encode_stream(text, &mut stream)?;
    /// stream[11..14].fill(0);
    /// code.decode_stream(RsMethod::Auto, &mut stream, &[], Some(&mut data), None)?;
    /// assert_eq!(&data, text);
    /// # Ok::<(), corrigo::Error>(())
    /// ```
    pub fn encode_stream<S: Symbol>(&self, data: &[S], stream: &mut [S]) -> Result<()> {
        check_len("stream", stream.len(), self.stream_len(data.len())?)?;
        self.check_data("data", data)?;
        let whole = if self.is_systematic() {
            data.len() / self.k()
        } else {
            0
        };
        let (messages, rest) = data.split_at(whole * self.k());
        let (words, tail) = stream.split_at_mut(whole * self.n());
        self.encode_valid_batch(messages, words, whole)?;
        let code = self.with_padding(Padding::Before);
        rest.chunks(self.k())
            .zip(tail.chunks_mut(self.n()))
            .try_for_each(|(message, word)| code.append_parity(message, word))
    }

    /// Repairs such a stream in place, and copies its data to `data`. `erasures` are offsets into
    /// it.
    ///
    /// `results` gets, for each word, how many symbols changed, or -1 if it is left as it came. Its
    /// data is then copied as it came, and the call is uncorrectable at the end.
    ///
    /// A word that was wiped to zeros is a codeword. It fails all the same, with the rest of its
    /// run, if the wipe shows at an end of that run: as errors that crowd at the edge of a word.
    pub fn decode_stream<S: Symbol>(
        &self,
        method: RsMethod,
        stream: &mut [S],
        erasures: &[u64],
        data: Option<&mut [S]>,
        results: Option<&mut [i32]>,
    ) -> Result<()> {
        let len = stream.len();
        let n = self.n();
        check_optional("data", data.as_deref(), self.stream_data_len(len)?)?;
        let mut tally = Tally::new(results, len.div_ceil(n))?;
        let mut erasures = memory::copied(erasures)?;
        erasures.sort_unstable();
        erasures.dedup();
        if let Some(offset) = erasures.last().filter(|&&offset| offset >= len as u64) {
            return Err(misuse!(
                Position,
                "erasure {offset} is outside a stream of {len} symbols"
            ));
        }
        let is_erased = |offset: usize| erasures.binary_search(&(offset as u64)).is_ok();
        check_unerased(self.field(), "the stream", [stream, &[]], &is_erased)?;
        let code = &self.with_padding(Padding::Before);
        let erasures = &erasures[..];
        let received = Stream {
            code,
            symbols: stream,
            erasures,
        };
        let mut first = 0;
        for run in received.wiped_runs()? {
            code.decode_words(method, stream, first..run.start, erasures, &mut tally)?;
            first = run.end;
            for index in run {
                tally.record(index, Err(Error::UNCORRECTABLE))?;
            }
        }
        code.decode_words(method, stream, first..len.div_ceil(n), erasures, &mut tally)?;
        for (message, word) in data
            .unwrap_or_default()
            .chunks_mut(self.k())
            .zip(stream.chunks(n))
        {
            message.copy_from_slice(&word[..message.len()]);
        }
        tally.finish()
    }

    /// Decodes some `words` of a stream, each by itself.
    fn decode_words<S: Symbol>(
        &self,
        method: RsMethod,
        stream: &mut [S],
        words: Range<usize>,
        erasures: &[u64],
        tally: &mut Tally,
    ) -> Result<()> {
        let n = self.n();
        let len = stream.len().min(words.end * n);
        let mut positions = Vec::new();
        let mut first = words.start;
        while first * n < len {
            // The whole words before the next erasure are one batch.
            let next_erasure = erasures_in(erasures, first * n..len).first();
            let end = next_erasure.map_or(len, |&offset| offset as usize) / n;
            let batch = &mut stream[first * n..end * n];
            let outcome =
                self.decode_valid_batch(method, batch, Erasures::NONE, tally.part(first..end));
            tally.include(outcome)?;
            let offsets = end * n..len.min(end * n + n);
            positions.clear();
            for &offset in erasures_in(erasures, offsets.clone()) {
                memory::push(&mut positions, (offset as usize % n) as u32)?;
            }
            if !offsets.is_empty() {
                let word = &mut stream[offsets];
                tally.record(end, self.decode_shortened(method, word, &positions, None))?;
            }
            first = end + 1;
        }
        Ok(())
    }
}
