//! Many whole words, end to end, in one call.

use super::{ReedSolomon, RsMethod};
use crate::error::{Error, Result, check_batch, check_len, ensure};
use crate::field::Symbol;

/// Records each word's outcome, and goes on past those that are uncorrectable.
pub(super) struct Tally<'a> {
    results: Option<&'a mut [i32]>,
    outcome: Result<()>,
}

impl<'a> Tally<'a> {
    pub fn new(results: Option<&'a mut [i32]>, count: usize) -> Result<Self> {
        check_len("results", results.as_ref().map_or(count, |results| results.len()), count)?;
        Ok(Self { results, outcome: Ok(()) })
    }

    #[inline]
    pub fn record(&mut self, index: usize, changed: Result<usize>) -> Result<()> {
        let result = match changed {
            Ok(count) => count as i32,
            Err(error) if error.is_uncorrectable() => {
                self.outcome = Err(Error::UNCORRECTABLE);
                -1
            }
            Err(error) => return Err(error),
        };
        if let Some(results) = &mut self.results {
            results[index] = result;
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        self.outcome
    }
}

impl ReedSolomon {
    /// [`Self::encode`] for each of any number of messages.
    pub fn encode_batch<S: Symbol>(&self, messages: &[S], words: &mut [S]) -> Result<()> {
        check_batch("words", words.len(), whole("messages", messages.len(), self.k())?, self.n())?;
        self.field().check("messages", messages)?;
        let mut pairs = messages.chunks_exact(self.k()).zip(words.chunks_exact_mut(self.n()));
        pairs.try_for_each(|(message, word)| self.encode_valid(message, word))
    }

    /// [`Self::decode`] for each of any number of words. `results` gets how many symbols changed,
    /// or -1 for a word left as it came; the call is then uncorrectable at the end.
    pub fn decode_batch<S: Symbol>(
        &self,
        method: RsMethod,
        words: &mut [S],
        results: Option<&mut [i32]>,
    ) -> Result<()> {
        let mut tally = Tally::new(results, whole("words", words.len(), self.n())?)?;
        self.field().check("words", words)?;
        for (i, word) in words.chunks_exact_mut(self.n()).enumerate() {
            tally.record(i, self.repair(method, word, &[], None))?;
        }
        tally.finish()
    }
}

/// How many times `each` goes into the length of the buffer called `name`.
#[inline]
pub(super) fn whole(name: &str, len: usize, each: usize) -> Result<usize> {
    ensure!(len.is_multiple_of(each), Length, "{name} has length {len}, which is not a multiple of {each}");
    Ok(len / each)
}
