//! The files that a new set protects.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use walkdir::WalkDir;

use crate::failure::{Cannot, Failure, Result, Status, ensure};
use crate::format::packet::{FileDescription, HEAD_LEN};
use crate::hash::{Digest, md5_of};
use crate::limits::{MAX_FILES, MAX_NAMES_LEN};
use crate::names::{Name, printable};
use crate::source::{Extent, Source};

pub struct Input {
    pub source: Arc<Source>,
    /// Its hash of the whole file is filled in last.
    pub description: FileDescription,
    modified: Option<SystemTime>,
}

#[derive(Default)]
pub struct Inputs {
    /// In the order of the main packet, and then the empty ones.
    pub files: Vec<Input>,
    /// Folders that were not entered, and what is not an ordinary file.
    pub skipped: Vec<PathBuf>,
}

impl Inputs {
    pub fn gather(named: &[PathBuf], base: &Path, recurses: bool) -> Result<Self> {
        let mut inputs = Self::default();
        let mut paths = BTreeSet::new();
        for name in named {
            for path in expand(name)? {
                let path = fs::canonicalize(&path).cannot("find", &path)?;
                inputs.walk(&path, recurses, &mut paths)?;
            }
        }
        ensure!(
            !paths.is_empty(),
            BadArguments,
            "there is no file to protect: name some, or a folder with -R"
        );
        for path in &paths {
            inputs.files.push(Input::open(path, base)?);
        }
        let names_len: usize = inputs
            .files
            .iter()
            .map(|file| file.description.name.len())
            .sum();
        ensure!(
            names_len <= MAX_NAMES_LEN,
            BadArguments,
            "the names take more than the limit of {MAX_NAMES_LEN} bytes"
        );
        let order = |file: &Input| (file.is_empty(), u128::from_le_bytes(file.description.id()));
        inputs.files.sort_by_cached_key(order);
        Ok(inputs)
    }

    fn walk(&mut self, root: &Path, recurses: bool, paths: &mut BTreeSet<PathBuf>) -> Result<()> {
        let depth = if recurses { usize::MAX } else { 0 };
        for entry in WalkDir::new(root).max_depth(depth) {
            let entry = entry.map_err(Into::into).cannot("list", root)?;
            if entry.file_type().is_file() {
                paths.insert(entry.into_path());
            } else if !(recurses && entry.file_type().is_dir()) {
                self.skipped.push(entry.into_path());
            }
            ensure!(
                paths.len() <= MAX_FILES,
                BadArguments,
                "there are more than the limit of {MAX_FILES} files"
            );
        }
        Ok(())
    }
}

/// As in par2, a name that no file has is a pattern, for shells that leave it to the program.
fn expand(name: &Path) -> Result<Vec<PathBuf>> {
    if name.exists() {
        return Ok(vec![name.to_owned()]);
    }
    let pattern = name.to_str().and_then(|pattern| glob::glob(pattern).ok());
    let mut paths = Vec::new();
    for path in pattern.into_iter().flatten() {
        paths.push(path.map_err(Into::into).cannot("list", name)?);
    }
    ensure!(
        !paths.is_empty(),
        BadArguments,
        "there is no file {}",
        printable(name)
    );
    Ok(paths)
}

impl Input {
    fn open(path: &Path, base: &Path) -> Result<Self> {
        let relative = path.strip_prefix(base).map_err(|_| {
            let message = format!(
                "{} is outside the base folder {}: choose another with -B",
                printable(path),
                printable(base)
            );
            Failure::new(Status::BadArguments, message)
        })?;
        let name = Name::of(relative);
        ensure!(
            name.resolve(base).as_deref() == Ok(path),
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

    /// Such a file is described, but left out of the main packet. If it is protected there, par2
    /// 0.8 calls it damaged. If it is only checked, par2cmdline-turbo overlooks another's damage.
    pub fn is_empty(&self) -> bool {
        self.source.len == 0
    }

    /// The file is read more than once, and a set that mixed two versions would restore neither.
    pub fn check_unchanged(&self) -> Result<()> {
        let path = &self.source.path;
        let now = fs::metadata(path).cannot("examine", path)?;
        ensure!(
            now.len() == self.source.len && now.modified().ok() == self.modified,
            Io,
            "{} changed while it was being read",
            printable(path)
        );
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
