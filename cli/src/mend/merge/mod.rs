//! Merges the damaged copies of a slice. Where they differ, one of them is nearly always right.
//!
//! 1. `vote` takes the likeliest copy of each sector.
//! 2. `by_checksum` finds the choice among the `differences` that gives a slice its checksum. That
//!    needs no recovery data, but fails if some sector is wrong in every copy.
//! 3. `by_syndromes` makes the choice for all the other slices together. It leaves only the sectors
//!    that are wrong in every copy, for a rescue.

pub mod by_checksum;
pub mod by_syndromes;
mod differences;
pub mod vote;

use std::ops::Range;

use super::Mended;
use super::patches::{LONGEST_PATCH, Patch};
use crate::failure::Result;
use crate::source::{Extent, len_of, pieces};

impl Mended<'_> {
    /// Patches a `slice` so that some of its `bytes` are those of a `copy`.
    fn take_from(&self, slice: usize, copy: &Extent, bytes: Range<u64>) -> Result<()> {
        let mut error = Vec::new();
        for piece in pieces(bytes, LONGEST_PATCH) {
            self.difference(slice, copy, &piece, &mut error)?;
            let mut patch = Patch::default();
            patch.push(piece.start as u32, &error);
            self.patches.add(slice, &patch)?;
        }
        Ok(())
    }

    /// Sets `xor` to the XOR of some `bytes` of a mended `slice` and of a `copy`.
    fn difference(
        &self,
        slice: usize,
        copy: &Extent,
        bytes: &Range<u64>,
        xor: &mut Vec<u8>,
    ) -> Result<()> {
        xor.resize(len_of(bytes), 0);
        self.read(slice, xor, bytes.start)?;
        differences::add_copy(copy, bytes.start, xor);
        Ok(())
    }

    /// The wrong slices that have more than one copy.
    pub(super) fn mergeable(&self) -> Vec<usize> {
        let mut slices = self.wrong();
        slices.retain(|&slice| !self.survey.slices[slice].copies.is_empty());
        slices
    }
}
