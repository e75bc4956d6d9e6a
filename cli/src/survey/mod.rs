//! Finds each data slice on the disk: a right copy if there is one, or else what is left of it.

mod moved;
mod rolling;
mod whole;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use crate::Context;
use crate::failure::{Cannot, Result};
use crate::format::{FileEntry, Set};
use crate::hash::{self, Checksum};
use crate::names::Refusal;
use crate::source::{Extent, Source};
use whole::is_whole;

pub struct Survey {
    /// One for each file of the set.
    pub files: Vec<Finding>,
    pub slices: Vec<Slice>,
}

pub struct Finding {
    /// Where the file belongs.
    pub path: std::result::Result<PathBuf, Refusal>,
    /// What is there.
    pub source: Option<Arc<Source>>,
    pub is_intact: bool,
    /// A whole copy under another name.
    pub copy: Option<Arc<Source>>,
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
    /// The `extras` are other files to search. Like the `base`, their paths hold no links.
    pub fn take(set: &Set, base: &Path, extras: &[PathBuf], context: &Context) -> Result<Self> {
        let total = set.files.iter().map(|file| file.len).sum();
        context.progress.start("Verifying", total);
        let mut survey = Self {
            files: open_files(set, base)?,
            slices: vec![Slice::default(); set.files.last().map_or(0, |file| file.slices.end)],
        };
        let findings = survey.files.par_iter_mut().zip(&set.files);
        findings.for_each(|(finding, file)| {
            let source = finding.source.as_ref();
            finding.is_intact = source.is_some_and(|source| is_whole(set, file, source, context));
        });
        if survey.files.iter().all(|finding| finding.is_intact) {
            survey.check_in_place(set, context)?;
            return Ok(survey);
        }

        let members: HashSet<&PathBuf> = survey.files.iter().flat_map(|file| &file.path).collect();
        let strangers = extras.iter().filter(|path| !members.contains(path));
        let mut extras = strangers
            .map(|path| Source::open(path))
            .collect::<Result<_>>()?;
        survey.take_whole_copies(set, &mut extras, context);
        survey.check_in_place(set, context)?;
        moved::search(set, &mut survey, &extras, context)?;
        for (slice, twin) in survey.twins(set)? {
            survey.slices[slice] = twin;
        }
        Ok(survey)
    }

    /// Removes from the `extras` those that are whole copies of files that are not intact.
    fn take_whole_copies(&mut self, set: &Set, extras: &mut Vec<Arc<Source>>, context: &Context) {
        let mut by_len: HashMap<u64, Vec<usize>> = HashMap::new();
        for (place, file) in set.files.iter().enumerate() {
            // Any empty file would do, and none is needed.
            if !self.files[place].is_intact && file.len > 0 {
                by_len.entry(file.len).or_default().push(place);
            }
        }
        let original = |extra: &Arc<Source>| {
            let mut places = by_len.get(&extra.len)?.iter().copied();
            places.find(|&place| is_whole(set, &set.files[place], extra, context))
        };
        let originals: Vec<Option<usize>> = extras.par_iter().map(original).collect();
        for (extra, original) in std::mem::take(extras).into_iter().zip(originals) {
            match original.map(|place| &mut self.files[place].copy) {
                Some(copy @ None) => *copy = Some(extra),
                _ => extras.push(extra),
            }
        }
    }

    /// Takes each slice from where it should be, and checks those of the damaged files.
    fn check_in_place(&mut self, set: &Set, context: &Context) -> Result<()> {
        let mut doubted = Vec::new();
        for (finding, file) in self.files.iter().zip(&set.files) {
            let Some(source) = finding.copy.as_ref().or(finding.source.as_ref()) else {
                continue;
            };
            let is_right = finding.is_intact || finding.copy.is_some();
            for slice in file.slices.clone() {
                let bytes = set.bytes_of(file, slice);
                let extent = Extent::new(source, bytes.start, bytes.end - bytes.start);
                if !is_right && is_worth_hashing(set, file, slice, &extent) {
                    doubted.push(slice);
                }
                self.slices[slice] = Slice {
                    extent: Some(extent),
                    is_right,
                };
            }
        }

        context
            .progress
            .start("Checking", doubted.len() as u64 * set.slice_len);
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
        let zeros = Slice {
            extent: None,
            is_right: true,
        };
        if wrong.iter().any(|&(slice, _)| set.may_be_zeros(slice)) {
            known.insert(Checksum::of(set.slice_len, |_, _| Ok(()))?, &zeros);
        }
        let twin = |(slice, checksum)| Some((slice, (*known.get(checksum)?).clone()));
        Ok(wrong.into_iter().filter_map(twin).collect())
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

fn open_files(set: &Set, base: &Path) -> Result<Vec<Finding>> {
    let mut taken = HashSet::new();
    let mut findings = Vec::with_capacity(set.files.len());
    for file in &set.files {
        let is_new = |path: PathBuf| taken.insert(path.clone()).then_some(path);
        let path = file.name.resolve(base).map(is_new);
        let path = path.and_then(|path| path.ok_or(Refusal::Repeated));
        let source = match &path {
            Ok(path) if path.try_exists().cannot("examine", path)? => Some(Source::open(path)?),
            _ => None,
        };
        findings.push(Finding {
            path,
            source,
            is_intact: false,
            copy: None,
        });
    }
    Ok(findings)
}
