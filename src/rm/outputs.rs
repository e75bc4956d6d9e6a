//! Where the decoders write their results.

use std::ops::Range;

use super::ReedMuller;
use super::input::FromF64;
use crate::hadamard::Peak;

/// A batch's results, one for each word.
pub(crate) struct Outputs<'a, T> {
    pub messages: &'a mut [u32],
    pub scores: Option<&'a mut [T]>,
    pub runners_up: Option<&'a mut [T]>,
}

impl<T> Outputs<'_, T> {
    /// Those of some of the words.
    #[inline]
    pub fn part(&mut self, words: Range<usize>) -> Outputs<'_, T> {
        Outputs {
            messages: &mut self.messages[words.clone()],
            scores: self.scores.as_deref_mut().map(|scores| &mut scores[words.clone()]),
            runners_up: self.runners_up.as_deref_mut().map(|runners_up| &mut runners_up[words]),
        }
    }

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
}

/// Every method scores by correlation, which for hard bits is n - 2 · distance.
pub(super) fn scores_to_distances(n: usize, scores: Option<&mut [u32]>) {
    scores.unwrap_or_default().iter_mut().for_each(|score| *score = (n as u32 - *score) / 2);
}

impl Peak {
    /// The peak's message, in which the constant, its sign, stands at `constant_bit`.
    #[inline(always)]
    pub(super) fn message(self, constant_bit: u32) -> u32 {
        message_of(self.index, self.value < 0.0, constant_bit)
    }
}

#[inline(always)]
pub(super) fn message_of(index: usize, is_negative: bool, constant_bit: u32) -> u32 {
    let (linear, low) = (index as u32, (1 << constant_bit) - 1);
    (linear & !low) << 1 | u32::from(is_negative) << constant_bit | linear & low
}
