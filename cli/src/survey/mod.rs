//! Finds each data slice on the disk: a right copy if there is one, or else what is left of it.

mod copies;
mod extras;
mod members;
mod moved;
mod results;
mod rolling;
mod similar_names;
mod spelling;
mod whole;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::context::Context;
use crate::failure::Result;
use crate::format::{FileEntry, Set};
use crate::hash;
use crate::progress::Step;
use crate::skipped::Skipped;
use crate::source::{Extent, Source, saturating_sum};
pub use extras::Extras;
pub use members::Finding;
use results::Slice;
pub use results::Survey;
use similar_names::SimilarNames;

pub struct Scope<'a> {
    /// The base folder. Its path holds no links.
    pub base: &'a Path,
    /// Locations that must not be written.
    pub contested: &'a HashSet<PathBuf>,
    /// Whether to look only for whole files.
    pub only_whole: bool,
}

impl Survey {
    /// Surveys the disk. Any of the `extras` that cannot be read are added to `skipped`.
    pub fn take(
        set: &Set,
        scope: &Scope,
        mut extras: Extras,
        skipped: &mut Vec<Skipped>,
        context: &Context,
    ) -> Result<Self> {
        let lens = set.files.iter().map(|file| file.len);
        context
            .progress
            .start(Step::Verifying, saturating_sum(lens));
        let mut files = members::open(set, scope.base, scope.contested)?;
        whole::check_members(set, &mut files, context)?;
        members::doubt_links_to_wrong_files(&mut files);

        let similar_names = SimilarNames::find(set, &files, scope.base)?;
        let locations: HashSet<&PathBuf> = files.iter().flat_map(|file| &file.path).collect();
        let mut others = std::mem::take(&mut extras.files);
        others.retain(|extra| !locations.contains(&extra.path));
        let named_extras = others.iter().map(|extra| extra.path.clone()).collect();
        if files.iter().any(|finding| !finding.is_intact) {
            others.extend(extras.in_folders(&locations, skipped)?);
        }
        skipped.retain(|skipped| !locations.contains(&skipped.path));
        // An extra that also has a similar name shares one source, so that its slices are known to
        // be of one file.
        for extra in &mut others {
            *extra = similar_names.get(&extra.path).unwrap_or(extra).clone();
        }
        let mut survey = Self {
            files,
            slices: vec![Slice::default(); set.slices],
            extras: others,
            named_extras,
            similar_names,
        };

        let rest = survey.take_whole_copies(set, context)?;
        survey.check_in_place(set, context)?;
        survey.fill_from_copies(set);
        if !scope.only_whole && survey.wrong_slices() > 0 {
            moved::search(set, &mut survey, &rest, context)?;
            for (slice, duplicate) in survey.duplicates(set)? {
                survey.slices[slice] = duplicate;
            }
        }
        survey.drop_unreadable(skipped)?;
        Ok(survey)
    }

    /// Finds whole copies of the files that are not intact, and returns the other files that are
    /// left to search.
    fn take_whole_copies(&mut self, set: &Set, context: &Context) -> Result<Vec<Arc<Source>>> {
        if self.files.iter().all(|finding| finding.is_intact) {
            return Ok(Vec::new());
        }
        let mut sources = self.similar_names.sources.clone();
        let similar_count = sources.len();
        let is_new = |extra: &&Arc<Source>| self.similar_names.get(&extra.path).is_none();
        sources.extend(self.extras.iter().filter(is_new).cloned());
        let non_members = sources.len();
        let damaged = self.files.iter().filter(|finding| !finding.is_intact);
        sources.extend(damaged.flat_map(|finding| finding.source.clone()));

        let bytes = saturating_sum(sources.iter().map(|source| source.len));
        context.progress.start(Step::Searching, bytes);
        let hashes = whole::hash_likely_copies(set, &self.files, &sources, context)?;
        self.similar_names
            .adopt_whole(set, &mut self.files, &hashes[..similar_count]);
        let hashed = sources.iter().zip(hashes);
        whole::assign_copies(
            set,
            &mut self.files,
            hashed.filter_map(|(source, md5)| Some((source, md5?))),
        );

        let copies = self.files.iter().flat_map(|finding| &finding.copy);
        let copies: HashSet<&PathBuf> = copies.map(|copy| &copy.path).collect();
        sources.truncate(non_members);
        sources.retain(|source| {
            !copies.contains(&source.path) && !self.similar_names.is_adopted(source)
        });
        Ok(sources)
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
        Skipped::drop_unreadable(&mut self.similar_names.sources.clone(), skipped)?;
        failed.extend(skipped[known..].iter().map(|skipped| skipped.path.clone()));

        for finding in &mut self.files {
            finding.copy.take_if(|copy| failed.contains(&copy.path));
        }
        for slice in &mut self.slices {
            slice
                .copies
                .retain(|copy| !failed.contains(&copy.source.path));
            if slice
                .extent
                .take_if(|extent| failed.contains(&extent.source.path))
                .is_some()
            {
                *slice = Slice::default();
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
                self.slices[slice] = Slice::new(Some(extent), finding.is_intact);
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
}

/// Whether a slice may be right where it is. MD5 must go through a slice's padding and a CRC need
/// not, so a slice that is mostly padding is tested by its CRC first.
fn is_worth_hashing(set: &Set, file: &FileEntry, slice: usize, extent: &Extent) -> bool {
    let Some(expected) = set.checksum(slice).filter(|_| extent.len > 0) else {
        return false;
    };
    extent.len > set.slice_len / 2
        || !file.has_sound_checksums()
        || hash::crc_of(extent, set.slice_len) == expected.crc
}
