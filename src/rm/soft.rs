//! Maximum-likelihood decoding: the codeword is the peak of the word's Hadamard spectrum.

use super::input::{FromF64, Input};
use super::spectrum::{Spectrum, SpectrumScratch};
use super::{ReedMuller, exact, wagner};
use crate::error::{Result, check_batch, check_len, misuse};
use crate::hadamard::Peak;
use crate::memory;
use crate::simd::{Simd, kernel, with_simd};

/// A soft value: `i8`, `i16` or `f32`. Positive means bit 0.
#[expect(private_bounds, reason = "the bound seals the trait")]
pub trait Soft: Copy + Into<f64> + Input<Unit = Self, Score = <Self as Soft>::Correlation> {
    /// Holds any correlation without overflow: `u32`, `u64` and `f64` respectively.
    type Correlation: Copy + Default + PartialOrd + std::fmt::Debug;
}

impl Soft for i8 {
    type Correlation = u32;
}

impl Soft for i16 {
    type Correlation = u64;
}

impl Soft for f32 {
    type Correlation = f64;
}

/// A batch's results, one for each word.
pub(crate) struct Outputs<'a, T> {
    pub messages: &'a mut [u32],
    pub scores: Option<&'a mut [T]>,
    pub runners_up: Option<&'a mut [T]>,
}

impl<T> Outputs<'_, T> {
    #[inline(always)]
    pub fn set(&mut self, i: usize, message: u32, score: T) {
        self.messages[i] = message;
        if let Some(scores) = &mut self.scores {
            scores[i] = score;
        }
    }

    #[inline(always)]
    pub fn set_peak(&mut self, i: usize, code: &ReedMuller, peak: Peak)
    where
        T: FromF64,
    {
        self.set(i, code.message_of(peak.index, peak.value < 0.0), T::from_f64(peak.value.abs()));
    }

    /// Checks that the outputs fit `values`, which must be finite and in words of `n`.
    pub fn check<V: Soft>(&self, values: &[V], n: usize) -> Result<()> {
        let count = self.messages.len();
        check_batch("values", values.len(), count, n)?;
        check_len("scores", self.scores.as_ref().map_or(count, |scores| scores.len()), count)?;
        check_len("runners_up", self.runners_up.as_ref().map_or(count, |scores| scores.len()), count)?;
        check_finite(values)
    }
}

pub(super) fn check_finite<V: Soft>(values: &[V]) -> Result<()> {
    // A loop with no early exit is vectorised, and vanishes for integers.
    if size_of::<V>() < size_of::<f32>()
        || values.iter().fold(true, |all, &value| all & value.into().is_finite())
    {
        return Ok(());
    }
    let i = values.iter().take_while(|&&value| value.into().is_finite()).count();
    Err(misuse!(Symbol, "soft value {} at position {i} is not finite", values[i].into()))
}

impl ReedMuller {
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
        let outputs = Outputs { messages, scores, runners_up };
        outputs.check(values, self.n())?;
        self.decode_by_transform::<T>(values, outputs)
    }

    pub(super) fn decode_by_transform<I: Input>(
        &self,
        words: &[I::Unit],
        mut outputs: Outputs<I::Score>,
    ) -> Result<()> {
        if I::decode_side_by_side(self, words, &mut outputs) {
            return Ok(());
        }
        if outputs.runners_up.is_none() && wagner::suits::<I>(self) {
            return wagner::decode::<I>(self, words, outputs);
        }
        let mut scratch = SpectrumScratch::new();
        let mut spectrum = Spectrum::new::<I>(self, &mut scratch)?;
        for (i, word) in words.chunks_exact(I::units(self.n())).enumerate() {
            spectrum.compute::<I>(word);
            let peak = spectrum.peak();
            outputs.set_peak(i, self, peak);
            let inexact = with_simd!(self.backend, |s| kernel!(s, I::inexact(word)));
            if inexact.is_none() && outputs.runners_up.is_none() {
                continue;
            }
            let mut runner_up = spectrum.runner_up(peak.index);
            if let Some(floats) = inexact.filter(|_| !exact::is_clear(peak.value.abs(), runner_up)) {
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

    pub(super) fn rank_exactly(&self, word: &[f32], count: usize) -> Result<Vec<(u32, f64)>> {
        let best = exact::rank(self.backend, (self.m, 1), word.len(), &|j| (word[j], j), count)?;
        memory::collect(best.iter().map(|word| (self.message_of(word.index, word.negative), word.score)))
    }
}
