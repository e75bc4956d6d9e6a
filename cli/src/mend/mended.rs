//! The data slices with their patches applied, and which of them are known to be right.

use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;

use super::patches::Patches;
use crate::budget::PIECE;
use crate::context::Context;
use crate::failure::Result;
use crate::format::{FileEntry, RecoverySlice, Set};
use crate::hash::{self, Md5};
use crate::progress::Step;
use crate::source::{len_of, pieces};
use crate::stripe::Rows;
use crate::survey::Survey;

/// What a rescue achieved.
#[derive(Default)]
pub struct Rescued {
    /// The most errors in any column that was solved.
    pub most_errors: usize,
    /// The columns that were not solved, as ascending ranges of a slice's bytes.
    pub unsolved: Vec<Range<u64>>,
    /// Whether some recovery slices were left out for lack of memory.
    pub lacks_memory: bool,
}

impl Rescued {
    /// Adds a range. It is merged with the last if they are at most `gap` apart.
    pub(super) fn add_unsolved(&mut self, bytes: Range<u64>, gap: u64) {
        match self.unsolved.last_mut() {
            Some(last) if bytes.start <= last.end + gap => last.end = bytes.end,
            _ => self.unsolved.push(bytes),
        }
    }
}

/// The slices, as they are with their patches.
pub struct Mended<'a> {
    pub set: &'a Set,
    pub survey: Survey,
    /// For each slice, whether it is known to be right.
    pub is_right: Vec<bool>,
    /// `None` if no rescue was tried.
    pub rescued: Option<Rescued>,
    pub(super) patches: Patches,
    pub(super) context: &'a Context,
}

impl<'a> Mended<'a> {
    /// Patches that outgrow the memory go to the `scratch` folder.
    pub fn new(set: &'a Set, survey: Survey, scratch: &Path, context: &'a Context) -> Self {
        Self {
            set,
            is_right: survey.slices.iter().map(|slice| slice.is_right).collect(),
            survey,
            rescued: None,
            patches: Patches::new(set.slices, context.budget.patches, scratch),
            context,
        }
    }

    /// The slices that the code covers and that are not known to be right.
    pub(super) fn wrong(&self) -> Vec<usize> {
        (0..self.set.slices)
            .filter(|&slice| !self.is_right[slice])
            .collect()
    }

    /// Drops the patches of the slices that are still wrong, and returns those slices.
    pub(super) fn discard_failed_patches(&self) -> Vec<usize> {
        let wrong = self.wrong();
        wrong.iter().for_each(|&slice| self.patches.forget(slice));
        wrong
    }

    /// Notes which of these `slices` are now right.
    pub(super) fn check_slices(&mut self, slices: &[usize]) -> Result<()> {
        let Self { set, context, .. } = *self;
        // A slice with no patch is as the survey found it, and was checked then.
        let is_changed = |&slice: &usize| self.patches.has_any(slice);
        let changed: Vec<usize> = slices.iter().copied().filter(is_changed).collect();
        context
            .progress
            .start(Step::Checking, changed.len() as u64 * set.slice_len);
        let read = |slice: usize, buffer: &mut [u8], start: u64| self.read(slice, buffer, start);
        let checksums = hash::checksums(&changed, set.slice_len, &read, context)?;
        for (&slice, checksum) in changed.iter().zip(checksums) {
            self.is_right[slice] = set.accepts(slice, &checksum);
        }

        // If a file's slice checksums may be damaged, only the hash of the whole file can confirm
        // its slices.
        let recovery_len: u64 = set.recovery.iter().map(|row| row.extent.len).sum();
        for (index, file) in set.files.iter().enumerate() {
            let is_open = !file.has_sound_checksums() && !self.has_all_slices(file);
            // A file that lacks more slices than could be rebuilt is not worth hashing, and may be vast.
            if is_open
                && self.lacking(file) <= recovery_len / set.slice_len
                && self.read_file(index, |_| Ok(()))?
            {
                self.is_right[file.slices.clone()].fill(true);
            }
        }
        Ok(())
    }

    /// Counts the slices of a `file` of which nothing at all was found.
    fn lacking(&self, file: &FileEntry) -> u64 {
        let is_lacking = |&slice: &usize| {
            let extent = self.survey.slices[slice].extent.as_ref();
            !self.is_right[slice] && extent.is_none_or(|extent| extent.len == 0)
        };
        file.slices.clone().filter(is_lacking).count() as u64
    }

    /// Whether all the data is at hand for the set's file with this `index`.
    pub fn can_restore(&self, index: usize) -> bool {
        let file = &self.set.files[index];
        let has_copy = self.survey.files[index].copy.is_some();
        has_copy || (!file.is_only_checked() && self.has_all_slices(file))
    }

    /// Fails if a read since the survey gave zeros that could be taken for damage.
    pub fn check_reads(&self) -> Result<()> {
        let data = self
            .survey
            .slices
            .iter()
            .flat_map(|slice| slice.all_copies());
        let extents = data.chain(self.set.recovery.iter().map(|row| &row.extent));
        let copies = self.survey.files.iter().flat_map(|file| &file.copy);
        let mut sources = extents.map(|extent| &extent.source).chain(copies);
        sources.try_for_each(|source| source.check_reads())
    }

    pub fn has_all_slices(&self, file: &FileEntry) -> bool {
        self.is_right[file.slices.clone()].iter().all(|&is| is)
    }

    /// Whether anything at all was found of a `slice`, or worked out.
    pub fn has_data(&self, slice: usize) -> bool {
        let extent = self.survey.slices[slice].extent.as_ref();
        extent.is_some_and(|extent| extent.len > 0) || self.patches.has_any(slice)
    }

    pub fn read(&self, slice: usize, buffer: &mut [u8], start: u64) -> Result<()> {
        self.survey.slices[slice].read(buffer, start);
        if self.survey.slices[slice].is_right {
            return Ok(());
        }
        self.patches.apply(slice, buffer, start)
    }

    /// Passes the mended file with this `index` to `take`, a piece at a time, and says whether its
    /// hash is right.
    pub fn read_file(
        &self,
        index: usize,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<bool> {
        let mut md5 = Md5::new();
        let mut buffer = Vec::new();
        let mut read_from = |len: u64, read: &dyn Fn(&mut [u8], u64) -> Result<()>| {
            pieces(0..len, PIECE).try_for_each(|piece| {
                buffer.resize(len_of(&piece), 0);
                read(&mut buffer, piece.start)?;
                md5.update(&buffer);
                self.context.progress.advance(buffer.len());
                take(&buffer)
            })
        };
        let file = &self.set.files[index];
        if let Some(copy) = &self.survey.files[index].copy {
            read_from(copy.len, &|buffer, start| {
                copy.read(buffer, start);
                Ok(())
            })?;
        } else {
            for slice in file.slices.clone() {
                read_from(self.set.len_of(slice), &|buffer, start| {
                    self.read(slice, buffer, start)
                })?;
            }
        }
        Ok(md5.finalize() == file.md5)
    }

    /// The bytes of a slice that may be wrong even with its patches, ascending.
    pub fn unmended(&self, slice: usize) -> Vec<Range<u64>> {
        if self.is_right[slice] {
            return Vec::new();
        }
        let len = self.set.len_of(slice);
        let unsolved = self.rescued.iter().flat_map(|rescued| &rescued.unsolved);
        let inside = unsolved.filter(|bytes| bytes.start < len);
        let mut ranges: Vec<_> = inside
            .map(|bytes| bytes.start..bytes.end.min(len))
            .collect();
        // The slice is wrong although every column seemed solved, so some column was miscorrected.
        if ranges.is_empty() {
            ranges.push(0..len);
        }
        ranges
    }

    /// The bytes of a slice that may be wrong where it was found, in any order.
    pub fn doubtful(&self, slice: usize) -> Result<Vec<Range<u64>>> {
        let whole = 0..self.set.len_of(slice);
        let mut ranges = self.unmended(slice);
        self.patches
            .for_each_run(slice, whole.clone(), |offset, error| {
                let first = error.iter().position(|&byte| byte != 0);
                let last = error.iter().rposition(|&byte| byte != 0);
                if let Some((first, last)) = first.zip(last) {
                    ranges.push(offset + first as u64..offset + last as u64 + 1);
                }
            })?;
        ranges.retain(|bytes| bytes.start < whole.end);
        ranges
            .iter_mut()
            .for_each(|bytes| bytes.end = bytes.end.min(whole.end));
        Ok(ranges)
    }
}

/// Sets the `sums` to a `stripe` of some recovery slices.
pub(super) fn read_recovery(
    rows: &[&RecoverySlice],
    stripe: &Range<u64>,
    sums: &mut Rows,
) -> Result<()> {
    sums.reshape(rows.len(), len_of(stripe))?;
    let pairs = sums.par_iter_mut().zip(rows);
    pairs.for_each(|(sum, row)| row.extent.read(sum, stripe.start));
    Ok(())
}

/// The length of the longest of these `slices`, rounded up to a whole symbol. Past it, they are all
/// padding.
pub(super) fn longest(set: &Set, slices: &[usize]) -> u64 {
    let lens = slices.iter().map(|&slice| set.len_of(slice));
    lens.max().unwrap_or(0).next_multiple_of(2)
}
