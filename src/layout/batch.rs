//! Many whole words, end to end, in one call.

use super::berlekamp_massey::{decode_pair, suits_pairs};
use super::decode::{Repair, apply};
use super::{ReedSolomon, RsMethod};
use crate::error::{Error, Result, check_batch, check_len, ensure};
use crate::field::{Kind, LANES, Narrow, Symbol};
use crate::simd::with_simd;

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
        let done = match bytemuck::try_cast_slice_mut(words) {
            Ok(bytes) if size_of::<S>() == 1 && method != RsMethod::BerlekampWelch => {
                self.decode_pairs(bytes, &mut tally)?
            }
            _ => 0,
        };
        for (i, word) in words.chunks_exact_mut(self.n()).enumerate().skip(done) {
            tally.record(i, self.repair(method, word.into(), &[], None))?;
        }
        tally.finish()
    }

    /// Decodes words two at a time, if the code allows, and returns how many.
    fn decode_pairs(&self, words: &mut [u8], tally: &mut Tally) -> Result<usize> {
        let (code, field, n) = (&*self.code, self.field(), self.n());
        let (Kind::Narrow(tables), true) = (field.kind(), suits_pairs(code, self.t())) else { return Ok(0) };
        let mut repairs = [[Repair::default(); LANES]; 2];
        for (i, pair) in words.chunks_exact_mut(2 * n).enumerate() {
            let ((a, b), [first, second]) = (pair.split_at_mut(n), &mut repairs);
            let counts = with_simd!(field.backend(), |simd| decode_pair(
                Narrow { simd, field, tables },
                code,
                [a, b],
                self.t(),
                [first, second]
            ))?;
            for (j, (word, count)) in [a, b].into_iter().zip(counts).enumerate() {
                tally.record(2 * i + j, count.and_then(|count| apply(&repairs[j][..count], word, None)))?;
            }
        }
        Ok(words.len() / (2 * n) * 2)
    }
}

/// How many times `each` goes into the length of the buffer called `name`.
#[inline]
pub(super) fn whole(name: &str, len: usize, each: usize) -> Result<usize> {
    ensure!(len.is_multiple_of(each), Length, "{name} has length {len}, which is not a multiple of {each}");
    Ok(len / each)
}
