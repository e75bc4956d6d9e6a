//! Words that are shortened between their data and their parity.

use super::RsMethod;
use super::repair::{Repair, Repairs};
use crate::error::{Error, Result};
use crate::field::Symbols;
use crate::rs::ReedSolomon;
use crate::simd::Scratch;

impl ReedSolomon {
    /// [`Self::locate`] for a word with `gap` unsent zeros before its parity. It decodes the whole
    /// word, and fails if that would change one of the zeros.
    #[inline(never)]
    pub(super) fn locate_across<'a>(
        &self,
        gap: usize,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        let data_len = word.len() - self.r();
        let mut symbols = Scratch::<8>::new();
        let whole = word.with_gap(data_len, gap, &mut symbols)?;

        let mut indices = Scratch::<16>::new();
        let erased = indices.zeroed::<u32>(erasures.len())?;
        for (to, &i) in erased.iter_mut().zip(erasures) {
            *to = if (i as usize) < data_len {
                i
            } else {
                i + gap as u32
            };
        }

        let mut whole_room = Repairs::new();
        let found = self.locate(method, whole.into(), erased, &mut whole_room)?;
        let repairs = room.zeroed::<Repair>(found.len())?;
        for (to, &repair) in repairs.iter_mut().zip(found) {
            *to = match repair.index() {
                i if i < data_len => repair,
                i if i < data_len + gap => return Err(Error::UNCORRECTABLE),
                i => Repair::new(i - gap, repair.symbol),
            };
        }
        Ok(repairs)
    }
}
