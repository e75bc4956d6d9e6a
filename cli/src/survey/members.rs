//! Opens each of a set's files where it belongs. A link there is read through.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::errno;
use crate::failure::{Failure, Result};
use crate::format::Set;
use crate::hash::Digest;
use crate::names::{Refusal, link_chain};
use crate::source::Source;

#[derive(Default)]
pub struct Finding {
    /// Where the file is, or belongs. `None` if its name is refused.
    pub path: Option<PathBuf>,
    /// Why it must not be written.
    pub refusal: Option<Refusal>,
    /// Why the file cannot be read. It may be right, so it is not replaced.
    pub failure: Option<Failure>,
    /// The file on the disk, if there is one.
    pub source: Option<Arc<Source>>,
    pub is_intact: bool,
    /// Whether the `path` spells its name in another way than the set does.
    pub is_respelt: bool,
    /// A whole copy under another name.
    pub copy: Option<Arc<Source>>,
}

impl Finding {
    /// The finding for a file that has not been opened yet.
    pub fn at(path: PathBuf, base: &Path) -> Self {
        Self {
            refusal: (!path.starts_with(base)).then_some(Refusal::Link),
            path: Some(path),
            ..Self::default()
        }
    }

    pub fn is_missing(&self) -> bool {
        self.path.is_some() && self.source.is_none() && self.failure.is_none()
    }

    /// Where to write it, if it is wrong and may be replaced.
    pub fn target(&self) -> Option<&Path> {
        let is_barred = self.refusal.is_some() || self.failure.is_some();
        self.path
            .as_deref()
            .filter(|_| !self.is_intact && !is_barred)
    }

    fn open(mut self) -> Result<Self> {
        let is_absent = |path: &&PathBuf| fs::metadata(path).is_err_and(|e| errno::is_absence(&e));
        match self
            .path
            .iter()
            .find(|path| !is_absent(path))
            .map(|path| Source::open(path))
        {
            Some(Ok(source)) => self.source = Some(source),
            Some(Err(failure)) => self.failure = Some(failure.of_one_file()?),
            None => {}
        }
        Ok(self)
    }
}

/// Opens every member. Those that are `contested` will be read, but not written.
pub fn open(set: &Set, base: &Path, contested: &HashSet<PathBuf>) -> Result<Vec<Finding>> {
    let mut versions: HashMap<PathBuf, Digest> = HashMap::new();
    let mut findings = Vec::with_capacity(set.files.len());
    for file in &set.files {
        // A link to a folder can give one file two names. That is refused only if their hashes
        // differ.
        let path = file.name.resolve(base).and_then(|path| {
            let first = versions.entry(path.clone()).or_insert(file.md5);
            (*first == file.md5)
                .then_some(path)
                .ok_or(Refusal::Repeated)
        });
        let finding = match path {
            Ok(path) if contested.contains(&path) => Finding {
                refusal: Some(Refusal::Contested),
                ..Finding::at(path, base)
            },
            Ok(path) => Finding::at(path, base),
            Err(refusal) => Finding {
                refusal: Some(refusal),
                ..Finding::default()
            },
        };
        findings.push(finding.open()?);
    }
    Ok(findings)
}

/// Marks as damaged each link that leads to a damaged member. Repairing that member will change
/// what the link reads.
pub fn doubt_links_to_wrong_files(findings: &mut [Finding]) {
    let wrong: HashSet<PathBuf> = findings
        .iter()
        .filter_map(|finding| finding.target().map(Path::to_owned))
        .collect();
    if wrong.is_empty() {
        return;
    }
    for finding in findings.iter_mut().filter(|finding| finding.is_intact) {
        let mut chain = finding.path.iter().flat_map(|path| link_chain(path));
        finding.is_intact = !chain.any(|location| wrong.contains(&location));
    }
}
