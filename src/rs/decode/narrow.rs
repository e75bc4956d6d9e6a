//! Words whose data symbols are narrower than their field's.

use super::RsMethod;
use super::repair::{Repair, Repairs, apply};
use crate::error::{Error, Result};
use crate::field::{Symbols, convert};
use crate::rs::ReedSolomon;
use crate::simd::Scratch;

impl ReedSolomon {
    /// [`Self::locate`] for a narrowed code. It repairs a copy, and fails if that has a data symbol
    /// that is too wide.
    #[inline(never)]
    pub(super) fn locate_narrow<'a>(
        &self,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        let repairs = self.locate_any(method, word, erasures, room)?;
        let mut scratch = Scratch::<32>::new();
        let answer = scratch.zeroed::<u16>(word.len())?;
        match word {
            Symbols::Bytes(word) => convert(word, answer),
            Symbols::Shorts(word) => convert(word, answer),
        }
        apply(repairs, answer, None)?;
        if !self.admits(answer) {
            return Err(Error::UNCORRECTABLE);
        }
        Ok(repairs)
    }
}
