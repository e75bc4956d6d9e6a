//! Many whole words, end to end, in one call.

use super::tally::Tally;
use crate::error::{Result, check_batch, count_items};
use crate::field::{LANES, Symbol};
use crate::rs::{ReedSolomon, Repair, RsMethod, apply};

impl ReedSolomon {
    /// [`Self::encode`] for each of any number of messages.
    pub fn encode_batch<S: Symbol>(&self, messages: &[S], words: &mut [S]) -> Result<()> {
        check_batch("words", words.len(), count_items("messages", messages.len(), self.k())?, self.n())?;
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
        let mut tally = Tally::new(results, count_items("words", words.len(), self.n())?)?;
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
        if !self.suits_pairs() {
            return Ok(0);
        }
        let (n, mut repairs) = (self.n(), [[Repair::default(); LANES]; 2]);
        for (i, pair) in words.chunks_exact_mut(2 * n).enumerate() {
            let (a, b) = pair.split_at_mut(n);
            let counts = self.locate_pair([a, b], &mut repairs)?;
            for (j, (word, count)) in [a, b].into_iter().zip(counts).enumerate() {
                tally.record(2 * i + j, count.and_then(|count| apply(&repairs[j][..count], word, None)))?;
            }
        }
        Ok(words.len() / (2 * n) * 2)
    }
}
