//! Decoding up to half the distance, with errors and erasures.
//!
//! | Regime | Syndromes | Berlekamp–Massey | Chien and Forney |
//! |---|---|---|---|
//! | `word` | Across the lanes | With every discrepancy in a vector | At the roots |
//! | `lanes` | A word in each lane | With masks in place of branches | At the roots |
//! | `long` | By a transform | By divide and conquer | As `word` |
//!
//! `berlekamp_welch` is the other algorithm, for callers who name it. `calls` checks a word, and
//! [`ReedSolomon::locate`] chooses its decoder. For many words, `layout::lanes` chooses. A decoder
//! only lists what is wrong, and `repair` then changes the word.

mod berlekamp_welch;
mod calls;

pub(super) mod lanes;
pub(super) mod long;
mod narrow;
mod padded;
pub(super) mod repair;
mod task;
mod word;

use repair::{Repair, Repairs};
use task::Task;

use super::ReedSolomon;
use crate::error::{Result, if_correctable};
use crate::field::{Symbols, with_lanes};
use crate::simd::Scratch;

/// How to decode a Reed–Solomon word. All give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RsMethod {
    /// The fastest.
    Auto,
    /// Re-encoding and rational interpolation.
    BerlekampWelch,
    /// Syndromes, Berlekamp–Massey, Chien search and Forney's formula.
    BerlekampMassey,
}

impl ReedSolomon {
    /// Lists, ascending, the symbols that are wrong or erased. `erasures` are distinct, and ascend.
    pub(crate) fn locate<'a>(
        &self,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        self.locate_in_line(method, word, erasures, room)
    }

    /// [`Self::locate`], inlined where the width of the symbols is known. That saves a short word a
    /// call and a branch.
    #[inline(always)]
    fn locate_in_line<'a>(
        &self,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        if self.is_narrowed() {
            return self.locate_narrow(method, word, erasures, room);
        }
        self.locate_any(method, word, erasures, room)
    }

    /// [`Self::locate`] for data symbols of any value.
    #[inline(always)]
    fn locate_any<'a>(
        &self,
        method: RsMethod,
        word: Symbols,
        erasures: &[u32],
        room: &'a mut Repairs,
    ) -> Result<&'a [Repair]> {
        let gap = self.gap(word.len() - self.r());
        if gap > 0 {
            return self.locate_across(gap, method, word, erasures, room);
        }
        let task = &Task::new(&self.code, word.len(), erasures, self.limit)?;
        let mut copy = Scratch::<32>::new();
        if method == RsMethod::BerlekampWelch {
            return berlekamp_welch::decode(task, word, room);
        }
        with_lanes!(self.field(), |l| {
            let word = word.view(&mut copy)?;
            if long::is_faster(l, task) {
                long::decode(task, bytemuck::cast_slice(word), room)
            } else {
                word::decode(l, task, word, room)
            }
        })
    }

    /// Whether the syndromes of a whole word are all 0: it decodes with a limit of no errors.
    pub(super) fn has_zero_syndromes(&self, word: Symbols) -> Result<bool> {
        let task = &Task::new(&self.code, word.len(), &[], 0)?;
        let mut copy = Scratch::<32>::new();
        let room = &mut Repairs::new();
        let outcome = with_lanes!(self.field(), |l| {
            word::decode(l, task, word.view(&mut copy)?, room)
        });
        Ok(if_correctable(outcome)?.is_some())
    }
}
