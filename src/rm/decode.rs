//! Decoding RM(1,m): the checks, the choice of method, and the peak of the word's spectrum.

use super::exact::Rounding;
use super::input::{Bits, FromF64, Input};
use super::outputs::{Outputs, scores_to_distances};
use super::spectrum::{Spectrum, SpectrumScratch};
use super::tuned::Tuned;
use super::{BitFormat, ReedMuller, Soft, exact, exhaustive, litsyn, wagner};
use crate::error::{Result, check_batch, check_optional, ensure};
use crate::limits::MAX_RM_EXHAUSTIVE_M;
use crate::memory;

/// How to decode hard bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RmMethod {
    /// The fast Hadamard transform: maximum likelihood in O(n log n).
    Hadamard,
    /// Litsyn–Shekhovtsov: O(n), and right whenever there are at most t errors. Past t it gives
    /// some codeword and its true distance, not always the nearest.
    Litsyn,
    /// Comparison with half of the code: the O(n²) reference.
    Exhaustive,
}

impl ReedMuller {
    /// Decodes packed words. `distances` gets each word's distance from the codeword chosen.
    pub fn decode(
        &self,
        method: RmMethod,
        words: &[u8],
        messages: &mut [u32],
        mut distances: Option<&mut [u32]>,
    ) -> Result<()> {
        check_batch("words", words.len(), messages.len(), self.word_bytes())?;
        check_optional("distances", distances.as_deref(), messages.len())?;
        let m = self.m;
        ensure!(
            method != RmMethod::Exhaustive || m <= MAX_RM_EXHAUSTIVE_M,
            Limit,
            "m is {m}, but exhaustive search stops at m = {MAX_RM_EXHAUSTIVE_M}"
        );
        let mut outputs = Outputs { messages, scores: distances.as_deref_mut(), runners_up: None };
        if self.format.changes_words() {
            return self.decode_translated(method, words, outputs);
        }
        match method {
            RmMethod::Hadamard => self.decode_by_transform::<Bits>(words, &mut outputs)?,
            RmMethod::Litsyn => litsyn::decode(self, words, outputs)?,
            RmMethod::Exhaustive => exhaustive::decode(self, words, outputs),
        }
        scores_to_distances(self.n(), distances);
        Ok(())
    }

    /// [`Self::decode`] for words in another format.
    #[inline(never)]
    fn decode_translated(&self, method: RmMethod, words: &[u8], mut outputs: Outputs<u32>) -> Result<()> {
        let plain = Self { format: BitFormat::default(), ..*self };
        self.format.read(self.n(), outputs.messages.len(), words, &mut |words, group| {
            let part = outputs.part(group);
            plain.decode(method, words, part.messages, part.scores)
        })
    }

    /// Decodes words of n soft values each to the codewords of greatest correlation.
    ///
    /// `scores` gets that correlation and `runners_up` the next best codeword's: they are equal
    /// at a tie, and close for a doubtful word. No input overflows; NaN and infinity are refused.
    pub fn decode_soft<T: Soft>(
        &self,
        values: &[T],
        messages: &mut [u32],
        scores: Option<&mut [T::Correlation]>,
        runners_up: Option<&mut [T::Correlation]>,
    ) -> Result<()> {
        let outputs = &mut Outputs { messages, scores, runners_up };
        outputs.check(self.backend, values, self.n())?;
        self.format.decode_soft(
            self.m,
            values,
            outputs,
            |values, outputs| self.decode_by_transform::<T>(values, outputs),
            |values, outputs| self.decode_by_transform::<i8>(values, outputs),
        )
    }

    #[inline(always)]
    fn decode_by_transform<I: Tuned>(
        &self,
        words: &[I::Unit],
        outputs: &mut Outputs<I::Score>,
    ) -> Result<()> {
        if I::decode_plain(self, words, outputs)? {
            Ok(())
        } else {
            self.decode_by_spectrum::<I>(words, outputs)
        }
    }

    #[inline(never)]
    fn decode_by_spectrum<I: Input>(&self, words: &[I::Unit], outputs: &mut Outputs<I::Score>) -> Result<()> {
        if const { I::STAGES_16 > 0 } && outputs.runners_up.is_none() && wagner::suits::<I>(self) {
            return wagner::decode::<I>(self, words, outputs);
        }
        let mut scratch = SpectrumScratch::new();
        let mut spectrum = Spectrum::new::<I>(self, &mut scratch)?;
        for (i, word) in words.chunks_exact(I::units(self.n())).enumerate() {
            let inexact = spectrum.compute::<I>(word);
            let peak = spectrum.peak();
            outputs.set_peak(i, self, peak);
            if inexact.is_none() && outputs.runners_up.is_none() {
                continue;
            }
            let mut runner_up = spectrum.runner_up(peak.index);
            if let Some(floats) =
                inexact.filter(|word| !self.rounding(word).is_clear(peak.value.abs(), runner_up))
            {
                let best = self.rank_exactly(floats, 2)?;
                outputs.set(i, best[0].0, FromF64::from_f64(best[0].1));
                runner_up = best[1].1;
            }
            if let Some(runners_up) = &mut outputs.runners_up {
                runners_up[i] = FromF64::from_f64(runner_up);
            }
        }
        Ok(())
    }

    pub(super) fn rounding(&self, word: &[f32]) -> Rounding {
        Rounding::of(word, self.m as usize)
    }

    pub(super) fn rank_exactly(&self, word: &[f32], count: usize) -> Result<Vec<(u32, f64)>> {
        let best = exact::rank(self.backend, (self.m, 1), word.len(), &|j| (word[j], j), count)?;
        memory::collect(best.iter().map(|word| (self.message_of(word.index, word.negative), word.score)))
    }
}
