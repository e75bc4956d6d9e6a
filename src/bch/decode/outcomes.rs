//! What is found of a few words that are decoded together.

use crate::error::Result;

/// The most such words. A step of Berlekamp–Massey for each of four fills the CPU's window.
pub(in crate::bch) const TOGETHER: usize = 4;

/// The greatest t that is decoded so, with its working memory on the stack. For 2 KiB of data that
/// is still six times as fast as the supercode, but the tables have reached 4 MB.
pub(in crate::bch) const MOST_IN_WORD: usize = 128;

pub(in crate::bch) struct Outcomes<'a> {
    pub count: usize,
    /// The most errors that may be corrected.
    pub limit: usize,
    /// Each word's number of errors, unless it is uncorrectable.
    pub errors: [Option<usize>; TOGETHER],
    /// `limit` entries for each word.
    pub lists: &'a mut [u32],
}

impl Outcomes<'_> {
    /// The wrong positions of a word, unless it is uncorrectable.
    #[inline(always)]
    pub fn positions(&self, word: usize) -> Option<&[u32]> {
        Some(&self.lists[word * self.limit..][..self.errors[word]?])
    }

    /// Runs a `step` on the list of a word that may still be corrected. The word is uncorrectable
    /// if the step returns false.
    #[inline(always)]
    pub fn retain(
        &mut self,
        word: usize,
        step: impl FnOnce(&mut [u32]) -> Result<bool>,
    ) -> Result<()> {
        if let Some(errors) = self.errors[word]
            && !step(&mut self.lists[word * self.limit..][..errors])?
        {
            self.errors[word] = None;
        }
        Ok(())
    }
}
