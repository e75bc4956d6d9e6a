//! The files that a new set protects.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::failure::{Cannot, Result, ensure};
use crate::format::packet::{FileDescription, HEAD_LEN};
use crate::hash::{Digest, md5_of};
use crate::limits::MAX_NAMES_LEN;
use crate::names::{Name, printable};
use crate::source::{Extent, Source};

pub struct Input {
    pub source: Arc<Source>,
    /// Its packet. The MD5 of the whole file is filled in last.
    pub description: FileDescription,
    modified: Option<SystemTime>,
}

/// Opens the files. `names` maps each location to the name that the set stores. The result is in
/// the main packet's order, with the empty files last.
pub fn open(names: &BTreeMap<PathBuf, PathBuf>, base: &Path) -> Result<Vec<Input>> {
    let open = |(location, name): (&PathBuf, &PathBuf)| Input::open(location, name, base);
    let mut files: Vec<Input> = names.iter().map(open).collect::<Result<_>>()?;
    let names_len: usize = files.iter().map(|file| file.description.name.len()).sum();
    ensure!(
        names_len <= MAX_NAMES_LEN,
        BadArguments,
        "the names take more than the limit of {MAX_NAMES_LEN} bytes"
    );
    let order = |file: &Input| (file.is_empty(), u128::from_le_bytes(file.description.id()));
    files.sort_by_cached_key(order);
    Ok(files)
}

impl Input {
    fn open(location: &Path, relative: &Path, base: &Path) -> Result<Self> {
        let path = &base.join(relative);
        let name = Name::of(relative);
        ensure!(
            name.resolve(base).as_deref() == Ok(location),
            BadArguments,
            "{} cannot be named in a set, which takes a backslash to end a folder's name",
            printable(path)
        );
        let modified = fs::metadata(path).cannot("examine", path)?.modified().ok();
        let source = Source::open(path)?;
        let description = FileDescription {
            md5: Digest::default(),
            head_md5: md5_of(&Extent::new(&source, 0, HEAD_LEN)),
            len: source.len,
            name: name.bytes,
        };
        Ok(Self {
            source,
            description,
            modified,
        })
    }

    /// An empty file gets a description, but no entry in the main packet. If it were listed as
    /// protected, par2 0.8 would call it damaged. If it were listed as only checked,
    /// par2cmdline-turbo would overlook damage to other files.
    pub fn is_empty(&self) -> bool {
        self.source.len == 0
    }

    /// Fails if the file has changed or could not all be read. It is read three times, and a set
    /// that mixed two versions would restore neither.
    pub fn check_unchanged(&self) -> Result<()> {
        let path = &self.source.path;
        let now = fs::metadata(path).cannot("examine", path)?;
        ensure!(
            now.len() == self.source.len && now.modified().ok() == self.modified,
            Io,
            "{} changed while it was being read",
            printable(path)
        );
        self.source.check_reads()?;
        let unreadable = self.source.unreadable_len();
        ensure!(
            unreadable == 0,
            Io,
            "{unreadable} bytes of {} cannot be read",
            printable(path)
        );
        Ok(())
    }
}
