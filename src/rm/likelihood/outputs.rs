//! Where the decoders write their results.

use std::ops::Range;

use super::input::Holder;

/// A codeword's message, and its correlation with the word.
#[derive(Clone, Copy)]
pub(crate) struct Scored {
    pub message: u32,
    pub score: f64,
}

/// A batch's results, one for each word. Pass it by reference: a copy waits on the stores that made
/// it, which is a third of the time of one short word.
pub(crate) struct Outputs<'a, T> {
    pub messages: &'a mut [u32],
    pub scores: Option<&'a mut [T]>,
    pub runners_up: Option<&'a mut [T]>,
}

impl<'a, T> Outputs<'a, T> {
    /// With no scores.
    #[inline(always)]
    pub fn only(messages: &'a mut [u32]) -> Self {
        Self {
            messages,
            scores: None,
            runners_up: None,
        }
    }

    /// Those of some of the words.
    #[inline(always)]
    pub fn part(&mut self, words: Range<usize>) -> Outputs<'_, T> {
        Outputs {
            messages: &mut self.messages[words.clone()],
            scores: self
                .scores
                .as_deref_mut()
                .map(|scores| &mut scores[words.clone()]),
            runners_up: self
                .runners_up
                .as_deref_mut()
                .map(|runners_up| &mut runners_up[words]),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, i: usize, message: u32, score: T) {
        self.messages[i] = message;
        if let Some(scores) = &mut self.scores {
            scores[i] = score;
        }
    }
}

impl<T: Holder> Outputs<'_, T> {
    #[inline(always)]
    pub(super) fn set_best(&mut self, i: usize, best: Scored) {
        self.messages[i] = best.message;
        if let Some(scores) = &mut self.scores {
            scores[i] = T::of(best.score);
        }
    }

    #[inline(always)]
    pub(super) fn set_runner_up(&mut self, i: usize, score: f64) {
        if let Some(runners_up) = &mut self.runners_up {
            runners_up[i] = T::of(score);
        }
    }
}

/// Every method scores by correlation, which for hard bits is n - 2 · distance.
pub(crate) fn scores_to_distances(n: usize, scores: Option<&mut [u32]>) {
    for score in scores.unwrap_or_default() {
        *score = (n as u32 - *score) / 2;
    }
}
