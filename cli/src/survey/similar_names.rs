//! Finds the missing files that are on the disk under another spelling of their names.
//!
//! The name only says where to look, and the content decides. A file that is found keeps its name.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::{DirEntry, WalkDir};

use super::Finding;
use super::spelling::{Key, Side, can_vary, keys, outlines};
use crate::failure::Result;
use crate::format::{FileEntry, Set};
use crate::hash::Digest;
use crate::names::{Name, exists, location};
use crate::source::Source;

/// The most candidates for one file. Each must be read, and when there are more than this, their
/// names match only in not being ASCII.
const MOST_CANDIDATES: usize = 16;

/// The files that are not members, but whose names could be another spelling of a missing member's.
#[derive(Default)]
pub struct SimilarNames {
    base: PathBuf,
    pub sources: Vec<Arc<Source>>,
    /// The keys of each source's name.
    keys: Vec<Vec<Key>>,
    numbers: HashMap<PathBuf, usize>,
    /// The sources that are not whole copies, by key alone and by key and length.
    by_key: HashMap<(Key, Option<u64>), Vec<usize>>,
    adopted: HashSet<usize>,
    /// The disk's spelling of the set's folders.
    folders: HashMap<PathBuf, PathBuf>,
}

fn keys_of(file: &FileEntry) -> Vec<Key> {
    keys(file.name.preferred(), Side::Set)
}

fn is_sought(file: &FileEntry, finding: &Finding) -> bool {
    finding.is_missing() && can_vary(file.name.preferred())
}

impl SimilarNames {
    pub fn find(set: &Set, findings: &[Finding], base: &Path) -> Result<Self> {
        let pairs = set.files.iter().zip(findings);
        let sought = pairs.filter(|(file, finding)| is_sought(file, finding));
        let mut wanted: HashSet<Key> = HashSet::new();
        let mut ways: HashSet<Vec<u8>> = HashSet::new();
        for (file, _) in sought {
            wanted.extend(keys_of(file));
            for outline in outlines(file.name.preferred()) {
                let ends = memchr::memchr_iter(b'/', &outline);
                ways.extend(ends.map(|end| outline[..end].to_vec()));
            }
        }
        let mut found = Self {
            base: base.to_owned(),
            ..Self::default()
        };
        if wanted.is_empty() {
            return Ok(found);
        }

        let name_of = |entry: &DirEntry| {
            Name::of(entry.path().strip_prefix(base).expect("it is in the base")).bytes
        };
        let is_on_the_way = |entry: &DirEntry| {
            !entry.file_type().is_dir()
                || outlines(&name_of(entry))
                    .iter()
                    .any(|way| ways.contains(way))
        };
        let members: HashSet<&PathBuf> = findings.iter().flat_map(|file| &file.path).collect();
        let walk = WalkDir::new(base)
            .min_depth(1)
            .max_open(1)
            .follow_links(true);
        for entry in walk
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_on_the_way)
            .flatten()
        {
            let keys = keys(&name_of(&entry), Side::Disk);
            if entry.file_type().is_file()
                && keys.iter().any(|key| wanted.contains(key))
                && let Ok(path) = location(entry.path())
                && !members.contains(&path)
            {
                found.add(path, keys)?;
            }
        }
        Ok(found)
    }

    fn add(&mut self, path: PathBuf, keys: Vec<Key>) -> Result<()> {
        match Source::open(&path) {
            Ok(_) if self.numbers.contains_key(&path) => {}
            Ok(source) => {
                self.numbers.insert(path, self.sources.len());
                self.sources.push(source);
                self.keys.push(keys);
            }
            // An unreadable file is ignored: the user did not name it, and nothing shows that it is
            // a member.
            Err(failure) => drop(failure.of_one_file()?),
        }
        Ok(())
    }

    pub fn get(&self, path: &Path) -> Option<&Arc<Source>> {
        self.numbers.get(path).map(|&number| &self.sources[number])
    }

    pub fn is_adopted(&self, source: &Source) -> bool {
        let number = self.numbers.get(&source.path);
        number.is_some_and(|number| self.adopted.contains(number))
    }

    /// Whether some file may yet turn out to be a damaged member.
    pub fn are_undecided(&self) -> bool {
        self.adopted.len() < self.sources.len()
    }

    /// Adopts the sources that are whole copies of missing members. `hashes` has an entry for each
    /// source.
    pub fn adopt_whole(&mut self, set: &Set, findings: &mut [Finding], hashes: &[Option<Digest>]) {
        let mut whole: HashMap<(Key, u64, Digest), Vec<usize>> = HashMap::new();
        for (number, md5) in hashes.iter().enumerate() {
            let Some(md5) = *md5 else {
                continue;
            };
            let len = self.sources[number].len;
            for key in &self.keys[number] {
                whole
                    .entry((key.clone(), len, md5))
                    .or_default()
                    .push(number);
            }
        }
        for (file, finding) in set.files.iter().zip(findings) {
            let take = |key: Key| {
                let numbers = whole.get_mut(&(key, file.len, file.md5))?;
                std::iter::from_fn(|| numbers.pop()).find(|number| !self.adopted.contains(number))
            };
            if is_sought(file, finding)
                && let Some(number) = keys_of(file).into_iter().find_map(take)
            {
                self.adopt(finding, &self.sources[number].clone());
                finding.is_intact = true;
            }
        }

        for number in (0..self.sources.len()).filter(|number| !self.adopted.contains(number)) {
            for key in &self.keys[number] {
                for len in [Some(self.sources[number].len), None] {
                    self.by_key
                        .entry((key.clone(), len))
                        .or_default()
                        .push(number);
                }
            }
        }
    }

    /// The sources that may be damaged versions of `file`. First comes any `holder` of its slices,
    /// and then those of its length.
    pub fn candidates(
        &self,
        file: &FileEntry,
        finding: &Finding,
        holder: Option<&Source>,
    ) -> Vec<Arc<Source>> {
        if !self.are_undecided() || !is_sought(file, finding) {
            return Vec::new();
        }
        let keys = keys_of(file);
        let holder = holder.and_then(|source| self.numbers.get(&source.path));
        let holder =
            holder.filter(|&&number| self.keys[number].iter().any(|key| keys.contains(key)));
        let mut numbers: Vec<usize> = holder.into_iter().copied().collect();
        for len in [Some(file.len), None] {
            for key in &keys {
                let alike = self.by_key.get(&(key.clone(), len)).into_iter().flatten();
                numbers.extend(alike.take(MOST_CANDIDATES));
            }
        }
        let mut seen = HashSet::new();
        numbers.retain(|&number| !self.adopted.contains(&number) && seen.insert(number));
        numbers.truncate(MOST_CANDIDATES);
        numbers
            .iter()
            .map(|&number| self.sources[number].clone())
            .collect()
    }

    /// Takes a `source` to be the member of this `finding`.
    pub fn adopt(&mut self, finding: &mut Finding, source: &Arc<Source>) {
        self.adopted.insert(self.numbers[&source.path]);
        if let Some(stored) = &finding.path
            && stored.iter().count() == source.path.iter().count()
        {
            let folders = stored.ancestors().zip(source.path.ancestors()).skip(1);
            for (stored, spelt) in folders.take_while(|(stored, _)| !stored.exists()) {
                self.folders.insert(stored.to_owned(), spelt.to_owned());
            }
        }
        *finding = Finding {
            source: Some(source.clone()),
            is_respelt: true,
            copy: finding.copy.take(),
            ..Finding::at(source.path.clone(), &self.base)
        };
    }

    /// Redirects the files that are still missing into the folders, as spelt on the disk, where the
    /// others were found.
    pub fn join_siblings(&self, findings: &mut [Finding]) {
        let mut taken: HashSet<PathBuf> =
            findings.iter().flat_map(|file| file.path.clone()).collect();
        let respell = |stored: &Path| {
            let folder = stored
                .ancestors()
                .find(|folder| self.folders.contains_key(*folder))?;
            let relative = self.folders[folder].strip_prefix(&self.base).ok()?;
            let name = Name::of(&relative.join(stored.strip_prefix(folder).ok()?));
            name.resolve(&self.base).ok()
        };
        for finding in findings.iter_mut().filter(|finding| finding.is_missing()) {
            if let Some(path) = finding.target().and_then(respell)
                && path.starts_with(&self.base)
                && !exists(&path)
                && taken.insert(path.clone())
            {
                finding.path = Some(path);
            }
        }
    }
}
