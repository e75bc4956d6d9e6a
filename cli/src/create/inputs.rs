//! The files that a new set protects.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::context::Context;
use crate::failure::{Cannot, Result, ensure};
use crate::format::packet::{FileDescription, HEAD_LEN};
use crate::hash::{Digest, md5_of_each};
use crate::limits::{MAX_FILES, MAX_NAMES_LEN};
use crate::names::{Name, printable};
use crate::source::{Extent, Source};

pub struct Input {
    pub source: Arc<Source>,
    /// Its packet. The MD5 of the whole file is filled in last.
    pub description: FileDescription,
    pub unicode_name: Option<String>,
    /// The MD5 that it has just been found to have, if it is in an older set.
    pub verified_md5: Option<Digest>,
}

/// Opens the files. `names` maps each location to the name that the set stores.
pub fn open(names: &BTreeMap<PathBuf, PathBuf>, base: &Path) -> Result<Vec<Input>> {
    let open = |(location, name): (&PathBuf, &PathBuf)| Input::open(location, name, base);
    names.iter().map(open).collect()
}

/// Finds the IDs of the `files`, and puts them in the main packet's order, with the empty ones last.
pub fn identify(files: &mut [Input], context: &Context) -> Result<()> {
    let name_len = |file: &Input| {
        file.description.name.len() + file.unicode_name.as_ref().map_or(0, String::len)
    };
    ensure!(
        files.iter().map(name_len).sum::<usize>() <= MAX_NAMES_LEN,
        BadArguments,
        "the names take more than the limit of {MAX_NAMES_LEN} bytes"
    );
    ensure!(
        files.len() <= MAX_FILES,
        BadArguments,
        "there are more than the limit of {MAX_FILES} files"
    );
    let head = |file: &Input| Extent::new(&file.source, 0, HEAD_LEN);
    let heads: Vec<Extent> = files.iter().map(head).collect();
    for (file, md5) in files.iter_mut().zip(md5_of_each(&heads, context)?) {
        file.description.head_md5 = md5;
    }
    let order = |file: &Input| (file.is_empty(), u128::from_le_bytes(file.description.id()));
    files.sort_by_cached_key(order);
    Ok(())
}

impl Input {
    pub fn new(source: Arc<Source>, name: Name) -> Self {
        Self {
            description: FileDescription {
                md5: Digest::default(),
                head_md5: Digest::default(),
                len: source.len,
                name: name.bytes,
            },
            source,
            unicode_name: name.unicode,
            verified_md5: None,
        }
    }

    fn open(location: &Path, relative: &Path, base: &Path) -> Result<Self> {
        let path = &base.join(relative);
        let name = Name::of(relative);
        ensure!(
            name.resolve(base).as_deref() == Ok(location),
            BadArguments,
            "{} cannot be named in a set, which takes a backslash to end a folder's name",
            printable(path)
        );
        Ok(Self::new(Source::open(path)?, name))
    }

    /// An empty file gets a description, but no entry in the main packet. If it were listed as
    /// protected, par2 0.8 would call it damaged. If it were listed as only checked,
    /// par2cmdline-turbo would overlook damage to other files.
    pub fn is_empty(&self) -> bool {
        self.source.len == 0
    }

    pub fn padded_len(&self, slice_len: u64) -> u64 {
        self.source.len.next_multiple_of(slice_len)
    }

    /// Fails if the file has changed or could not all be read. A set that mixed two versions would
    /// restore neither.
    pub fn check_unchanged(&self) -> Result<()> {
        let path = &self.source.path;
        self.source.check_reads()?;
        let unreadable = self.source.unreadable_len();
        ensure!(
            unreadable == 0,
            Io,
            "{unreadable} bytes of {} cannot be read",
            printable(path)
        );
        let now = fs::metadata(path).cannot("examine", path)?;
        ensure!(
            now.len() == self.source.len
                && now.modified().ok() == self.source.modified
                && self
                    .verified_md5
                    .is_none_or(|md5| md5 == self.description.md5),
            Io,
            "{} changed while it was being read",
            printable(path)
        );
        Ok(())
    }
}
