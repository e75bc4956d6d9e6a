//! Finds each data slice on the disk: a right copy if there is one, or else what is left of it.

mod members;
mod moved;
mod respelt;
mod rolling;
mod spelling;
mod whole;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use crate::Context;
use crate::failure::Result;
use crate::format::{FileEntry, Set};
use crate::hash::{self, Checksum};
use crate::progress::Step;
use crate::skipped::Skipped;
use crate::source::{Extent, Source};
pub use members::Finding;
use respelt::Lookalikes;
use whole::is_whole;

pub struct Survey {
    /// One for each file of the set.
    pub files: Vec<Finding>,
    pub slices: Vec<Slice>,
    /// The other files that the user named.
    pub extras: Vec<Arc<Source>>,
    pub lookalikes: Lookalikes,
}

pub struct Scope<'a> {
    /// Its path holds no links.
    pub base: &'a Path,
    /// Places that must not be written.
    pub contested: &'a HashSet<PathBuf>,
    /// Whether to look only for whole files.
    pub only_whole: bool,
}

#[derive(Clone, Default)]
pub struct Slice {
    /// Nothing stands for zeros.
    pub extent: Option<Extent>,
    pub is_right: bool,
}

impl Slice {
    fn right(extent: Extent) -> Self {
        Self {
            extent: Some(extent),
            is_right: true,
        }
    }

    pub fn read(&self, buffer: &mut [u8], start: u64) {
        match &self.extent {
            Some(extent) => extent.read(buffer, start),
            None => buffer.fill(0),
        }
    }
}

impl Survey {
    /// The `extras` are other files to search, each at its place. Any that fail join the `skipped`.
    pub fn take(
        set: &Set,
        scope: &Scope,
        mut extras: Vec<Arc<Source>>,
        skipped: &mut Vec<Skipped>,
        context: &Context,
    ) -> Result<Self> {
        let lens = set.files.iter().map(|file| file.len);
        context
            .progress
            .start(Step::Verifying, lens.fold(0, u64::saturating_add));
        let mut files = members::open(set, scope.base, scope.contested)?;
        files
            .par_iter_mut()
            .zip(&set.files)
            .for_each(|(finding, file)| {
                let source = finding.source.as_ref();
                finding.is_intact =
                    source.is_some_and(|source| is_whole(set, file, source, context));
            });
        members::doubt_links_to_wrong_files(&mut files);

        let lookalikes = Lookalikes::find(set, &files, scope.base)?;
        let places: HashSet<&PathBuf> = files.iter().flat_map(|file| &file.path).collect();
        extras.retain(|extra| !places.contains(&extra.path));
        skipped.retain(|skipped| !places.contains(&skipped.path));
        // A file that is both has one source, so that its slices are known to be of one file.
        for extra in &mut extras {
            *extra = lookalikes.get(&extra.path).unwrap_or(extra).clone();
        }
        let mut survey = Self {
            files,
            slices: vec![Slice::default(); set.slices],
            extras,
            lookalikes,
        };

        let rest = survey.take_whole_copies(set, context);
        survey.check_in_place(set, context)?;
        survey.fill_from_copies(set);
        if !scope.only_whole && survey.wrong_slices() > 0 {
            moved::search(set, &mut survey, &rest, context)?;
            for (slice, twin) in survey.twins(set)? {
                survey.slices[slice] = twin;
            }
        }
        survey.drop_unreadable(skipped)?;
        Ok(survey)
    }

    /// Gives the other files that are left to search.
    fn take_whole_copies(&mut self, set: &Set, context: &Context) -> Vec<Arc<Source>> {
        if self.files.iter().all(|finding| finding.is_intact) {
            return Vec::new();
        }
        let mut sources = self.lookalikes.sources.clone();
        let lookalikes = sources.len();
        let is_new = |extra: &&Arc<Source>| self.lookalikes.get(&extra.path).is_none();
        sources.extend(self.extras.iter().filter(is_new).cloned());
        let strangers = sources.len();
        let damaged = self.files.iter().filter(|finding| !finding.is_intact);
        sources.extend(damaged.flat_map(|finding| finding.source.clone()));

        let bytes = sources.iter().map(|source| source.len).sum();
        context.progress.start(Step::Searching, bytes);
        let hashes = whole::hash_likely_copies(set, &self.files, &sources, context);
        self.lookalikes
            .adopt_whole(set, &mut self.files, &hashes[..lookalikes]);
        let hashed = sources.iter().zip(hashes);
        whole::share_out(
            set,
            &mut self.files,
            hashed.filter_map(|(source, md5)| Some((source, md5?))),
        );

        let copies = self.files.iter().flat_map(|finding| &finding.copy);
        let copies: HashSet<&PathBuf> = copies.map(|copy| &copy.path).collect();
        sources.truncate(strangers);
        sources
            .retain(|source| !copies.contains(&source.path) && !self.lookalikes.is_adopted(source));
        sources
    }

    fn fill_from_copies(&mut self, set: &Set) {
        for (finding, file) in self.files.iter().zip(&set.files) {
            let Some(copy) = &finding.copy else {
                continue;
            };
            for slice in file.slices.clone() {
                if !self.slices[slice].is_right {
                    self.slices[slice] = Slice::right(set.extent_in(copy, file, slice));
                }
            }
        }
    }

    /// Forgets the files whose reads failed for some reason other than damage.
    fn drop_unreadable(&mut self, skipped: &mut Vec<Skipped>) -> Result<()> {
        let mut failed: HashSet<PathBuf> = HashSet::new();
        for finding in &mut self.files {
            if let Some(Err(failure)) = finding.source.as_ref().map(|source| source.check_reads()) {
                finding.failure = Some(failure.of_one_file()?);
                finding.is_intact = false;
                failed.extend(finding.source.take().map(|source| source.path.clone()));
            }
        }
        let known = skipped.len();
        Skipped::drop_unreadable(&mut self.extras, skipped)?;
        Skipped::drop_unreadable(&mut self.lookalikes.sources.clone(), skipped)?;
        failed.extend(skipped[known..].iter().map(|skipped| skipped.path.clone()));

        for finding in &mut self.files {
            finding.copy.take_if(|copy| failed.contains(&copy.path));
        }
        for slice in &mut self.slices {
            if slice
                .extent
                .take_if(|extent| failed.contains(&extent.source.path))
                .is_some()
            {
                slice.is_right = false;
            }
        }
        Ok(())
    }

    /// Takes each slice from where it should be, and checks those of the damaged files.
    fn check_in_place(&mut self, set: &Set, context: &Context) -> Result<()> {
        let mut doubted = Vec::new();
        for (finding, file) in self.files.iter().zip(&set.files) {
            let Some(source) = &finding.source else {
                continue;
            };
            for slice in file.slices.clone() {
                let extent = set.extent_in(source, file, slice);
                if !finding.is_intact && is_worth_hashing(set, file, slice, &extent) {
                    doubted.push(slice);
                }
                self.slices[slice] = Slice {
                    extent: Some(extent),
                    is_right: finding.is_intact,
                };
            }
        }

        context
            .progress
            .start(Step::Checking, doubted.len() as u64 * set.slice_len);
        let read = |slice: usize, buffer: &mut [u8], start: u64| {
            self.slices[slice].read(buffer, start);
            Ok(())
        };
        let checksums = hash::checksums(&doubted, set.slice_len, &read, context)?;
        for (slice, checksum) in doubted.into_iter().zip(checksums) {
            self.slices[slice].is_right = set.accepts(slice, &checksum);
        }
        Ok(())
    }

    /// The wrong slices that equal a right one, or are all zeros, and where to read each of them.
    fn twins(&self, set: &Set) -> Result<HashMap<usize, Slice>> {
        let sound = set.files.iter().filter(|file| file.has_sound_checksums());
        let (right, wrong): (Vec<_>, Vec<_>) = sound
            .flat_map(|file| file.checksums())
            .partition(|&(slice, _)| self.slices[slice].is_right);
        let mut known: HashMap<Checksum, &Slice> = HashMap::new();
        for (slice, checksum) in right {
            known.insert(*checksum, &self.slices[slice]);
        }
        let twin = |(slice, checksum)| Some((slice, (*known.get(checksum)?).clone()));
        let mut twins: HashMap<usize, Slice> = wrong.into_iter().filter_map(twin).collect();

        // Zeros need no source, and a checksum that is in doubt is enough to know them by.
        let is_likely = |&slice: &usize| !self.slices[slice].is_right && set.may_be_zeros(slice);
        let mut likely: Vec<usize> = (0..set.slices).filter(is_likely).collect();
        if !likely.is_empty() {
            let checksum = Checksum::of(set.slice_len, |_, _| Ok(()))?;
            likely.retain(|&slice| set.accepts(slice, &checksum));
        }
        let zeros = Slice {
            extent: None,
            is_right: true,
        };
        twins.extend(likely.into_iter().map(|slice| (slice, zeros.clone())));
        Ok(twins)
    }

    /// Those of which no right copy was found.
    pub fn wrong_slices(&self) -> usize {
        self.slices.iter().filter(|slice| !slice.is_right).count()
    }

    /// Whether the count of recovery slices, which is all that par2 asks, says that repair will work.
    pub fn promises_repair(&self, set: &Set) -> bool {
        let is_hopeful = |(file, finding): (&FileEntry, &Finding)| {
            let has_data = !file.is_only_checked() || finding.copy.is_some();
            finding.is_intact || (finding.target().is_some() && has_data)
        };
        self.wrong_slices() <= set.sound_recovery()
            && set.files.iter().zip(&self.files).all(is_hopeful)
            && !self.lookalikes.are_undecided()
    }

    /// The files that may be the `file` at this `place` in the set, damaged and spelt differently.
    pub fn respelt_candidates(&self, file: &FileEntry, place: usize) -> Vec<Arc<Source>> {
        let extents = self.slices[file.slices.clone()]
            .iter()
            .flat_map(|slice| &slice.extent);
        let mut sources = extents.map(|extent| &*extent.source);
        let landmark = sources.find(|source| self.lookalikes.get(&source.path).is_some());
        self.lookalikes
            .candidates(file, &self.files[place], landmark)
    }

    /// Whether a slice is right, and in its own place in its own file.
    pub fn is_in_place(&self, set: &Set, slice: usize) -> bool {
        self.slices[slice].is_right && self.lies_in_place(set, slice)
    }

    /// Whether a slice, right or wrong, is taken from its own place in its own file.
    pub fn lies_in_place(&self, set: &Set, slice: usize) -> bool {
        let place = set.file_of(slice);
        let bytes = set.bytes_of(&set.files[place], slice);
        let both = self.slices[slice]
            .extent
            .as_ref()
            .zip(self.files[place].source.as_ref());
        both.is_some_and(|(extent, source)| {
            extent.is_in(source) && (extent.offset..extent.offset + extent.len) == bytes
        })
    }
}

/// MD5 must go through a slice's padding, and a CRC need not. So where a slice is mostly padding,
/// its CRC is asked first.
fn is_worth_hashing(set: &Set, file: &FileEntry, slice: usize, extent: &Extent) -> bool {
    let Some(expected) = set.checksum(slice).filter(|_| extent.len > 0) else {
        return false;
    };
    extent.len > set.slice_len / 2
        || !file.has_sound_checksums()
        || hash::crc_of(extent, set.slice_len) == expected.crc
}
