//! The results of a call on many words.

use crate::error::{Error, Result, check_optional};

/// Records each word's outcome, and goes on past those that are uncorrectable.
pub(crate) struct Tally<'a> {
    results: Option<&'a mut [i32]>,
    outcome: Result<()>,
}

impl<'a> Tally<'a> {
    pub fn new(results: Option<&'a mut [i32]>, count: usize) -> Result<Self> {
        check_optional("results", results.as_deref(), count)?;
        Ok(Self {
            results,
            outcome: Ok(()),
        })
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

    /// The tally of some of the words, for another call to keep.
    pub fn part(&mut self, words: std::ops::Range<usize>) -> Tally<'_> {
        let results = self
            .results
            .as_deref_mut()
            .map(|results| &mut results[words]);
        Tally {
            results,
            outcome: Ok(()),
        }
    }

    /// Records the outcome of such a call.
    pub fn include(&mut self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if error.is_uncorrectable() => self.outcome = Err(error),
            outcome => outcome?,
        }
        Ok(())
    }

    /// Records `count` words as clean, until they are found not to be.
    #[inline]
    pub fn record_clean(&mut self, first: usize, count: usize) {
        self.results
            .iter_mut()
            .for_each(|results| results[first..first + count].fill(0));
    }

    /// Whether the caller wants only to know of failure.
    pub fn is_silent(&self) -> bool {
        self.results.is_none()
    }

    pub fn finish(self) -> Result<()> {
        self.outcome
    }
}
