//! What a survey has found, of each file and each slice.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::members::Finding;
use super::similar_names::SimilarNames;
use crate::failure::Result;
use crate::format::{FileEntry, Set};
use crate::hash::Checksum;
use crate::source::{Extent, Source};

pub struct Survey {
    /// One for each file of the set.
    pub files: Vec<Finding>,
    pub slices: Vec<Slice>,
    /// The other files that the user named, and then those in the folders that were named.
    pub extras: Vec<Arc<Source>>,
    /// The locations of those that were named themselves.
    pub named_extras: HashSet<PathBuf>,
    pub similar_names: SimilarNames,
}

#[derive(Clone, Default)]
pub struct Slice {
    /// Where the slice was found. If nowhere, it reads as zeros.
    pub extent: Option<Extent>,
    pub is_right: bool,
    /// Other copies of a wrong slice, none longer than the `extent`.
    pub copies: Vec<Extent>,
}

/// A file on the disk, and the offset in it at which a member would start.
pub(super) type Origin = (Arc<Source>, i128);

/// The bytes of a slice in a copy of its `file`, unless they would start before that does.
pub(super) fn extent_at(
    set: &Set,
    file: &FileEntry,
    slice: usize,
    (source, origin): &Origin,
) -> Option<Extent> {
    let bytes = set.bytes_of(file, slice);
    let offset = u64::try_from(origin + i128::from(bytes.start)).ok()?;
    Some(Extent::new(source, offset, bytes.end - bytes.start))
}

impl Slice {
    pub(super) fn new(extent: Option<Extent>, is_right: bool) -> Self {
        Self {
            extent,
            is_right,
            copies: Vec::new(),
        }
    }

    pub(super) fn right(extent: Extent) -> Self {
        Self::new(Some(extent), true)
    }

    pub fn all_copies(&self) -> impl Iterator<Item = &Extent> {
        self.extent.iter().chain(&self.copies)
    }

    /// Where its `file` lies, if this slice is right and so shows that. It has this `number`.
    pub(super) fn origin(&self, set: &Set, file: &FileEntry, number: usize) -> Option<Origin> {
        let is_anchor = self.is_right && !set.may_be_zeros(number);
        let extent = self.extent.as_ref().filter(|_| is_anchor)?;
        let start = set.bytes_of(file, number).start;
        Some((
            extent.source.clone(),
            i128::from(extent.offset) - i128::from(start),
        ))
    }

    pub fn read(&self, buffer: &mut [u8], start: u64) {
        match &self.extent {
            Some(extent) => extent.read(buffer, start),
            None => buffer.fill(0),
        }
    }
}

impl Survey {
    /// The wrong slices that equal a right one, or are all zeros, and where to read each of them.
    pub(super) fn duplicates(&self, set: &Set) -> Result<HashMap<usize, Slice>> {
        let sound = set.files.iter().filter(|file| file.has_sound_checksums());
        let (right, wrong): (Vec<_>, Vec<_>) = sound
            .flat_map(|file| file.checksums())
            .partition(|&(slice, _)| self.slices[slice].is_right);
        let mut known: HashMap<Checksum, &Slice> = HashMap::new();
        for (slice, checksum) in right {
            known.insert(*checksum, &self.slices[slice]);
        }
        let duplicate = |(slice, checksum)| Some((slice, (*known.get(checksum)?).clone()));
        let mut duplicates: HashMap<usize, Slice> =
            wrong.into_iter().filter_map(duplicate).collect();

        // A slice of zeros needs no source. Even a checksum that may be damaged is enough to
        // recognise it.
        let is_likely = |&slice: &usize| !self.slices[slice].is_right && set.may_be_zeros(slice);
        let mut likely: Vec<usize> = (0..set.slices).filter(is_likely).collect();
        if !likely.is_empty() {
            let checksum = Checksum::of(set.slice_len, |_, _| Ok(()))?;
            likely.retain(|&slice| set.accepts(slice, &checksum));
        }
        let zeros = Slice::new(None, true);
        duplicates.extend(likely.into_iter().map(|slice| (slice, zeros.clone())));
        Ok(duplicates)
    }

    /// The set's files that are on the disk, by their paths.
    pub fn members(&self) -> HashMap<&Path, &Source> {
        let sources = self.files.iter().flat_map(|finding| &finding.source);
        sources.map(|source| (&*source.path, &**source)).collect()
    }

    pub(super) fn has_all_slices(&self, file: &FileEntry) -> bool {
        self.slices[file.slices.clone()]
            .iter()
            .all(|slice| slice.is_right)
    }

    /// Counts the slices of which no right copy was found.
    pub fn wrong_slices(&self) -> usize {
        self.slices.iter().filter(|slice| !slice.is_right).count()
    }

    /// Whether there are as many sound recovery slices as wrong slices, and every wrong file may be
    /// written. That is par2's test for a possible repair.
    pub fn has_enough_recovery(&self, set: &Set) -> bool {
        let is_hopeful = |(file, finding): (&FileEntry, &Finding)| {
            let has_data = !file.is_only_checked() || finding.copy.is_some();
            finding.is_intact || (finding.target().is_some() && has_data)
        };
        self.wrong_slices() <= set.sound_recovery()
            && set.files.iter().zip(&self.files).all(is_hopeful)
            && !self.similar_names.are_undecided()
    }

    /// The files with similar names that may be damaged versions of `file`, which has this `index`
    /// in the set.
    pub fn respelt_candidates(&self, file: &FileEntry, index: usize) -> Vec<Arc<Source>> {
        let extents = self.slices[file.slices.clone()]
            .iter()
            .flat_map(|slice| &slice.extent);
        let mut sources = extents.map(|extent| &*extent.source);
        let holder = sources.find(|source| self.similar_names.get(&source.path).is_some());
        self.similar_names
            .candidates(file, &self.files[index], holder)
    }

    /// Whether a slice is right, and in its own place in its own file.
    pub fn is_in_place(&self, set: &Set, slice: usize) -> bool {
        self.slices[slice].is_right && self.lies_in_place(set, slice)
    }

    /// Whether a slice, right or wrong, is taken from its own place in its own file.
    pub fn lies_in_place(&self, set: &Set, slice: usize) -> bool {
        let index = set.file_of(slice);
        let bytes = set.bytes_of(&set.files[index], slice);
        let both = self.slices[slice]
            .extent
            .as_ref()
            .zip(self.files[index].source.as_ref());
        both.is_some_and(|(extent, source)| {
            extent.is_in(source) && (extent.offset..extent.offset + extent.len) == bytes
        })
    }
}
