//! The names that a run passes over, and why.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use crate::errno;
use crate::failure::{Cannot, Failure, Result};
use crate::names::printable;
use crate::source::Source;

#[derive(Clone)]
pub struct Skipped {
    pub path: PathBuf,
    pub reason: Reason,
}

#[derive(Clone)]
pub enum Reason {
    Missing,
    Dangling,
    Unreadable(Failure),
    OutsideBase,
    Folder,
    Link,
    NotAFile,
    Temporary,
    Backup,
    /// A volume that has the set's name, but protects other data.
    OtherSet,
    /// A copy of a set that was named before it.
    Copy,
}

impl Skipped {
    pub fn new(path: &Path, reason: Reason) -> Self {
        Self {
            path: path.to_owned(),
            reason,
        }
    }

    /// Skips an unreadable file, unless the `failure` is one that ends the run.
    pub fn unreadable(path: &Path, failure: Failure) -> Result<Self> {
        Ok(Self::new(path, Reason::Unreadable(failure.of_one_file()?)))
    }

    /// Why `path` must be skipped, or `None` for an ordinary file or a link to one.
    pub fn unless_a_file(path: &Path) -> Result<Option<Self>> {
        let reason = match fs::metadata(path) {
            Err(error) if errno::is_absence(&error) => match path.is_symlink() {
                true => Reason::Dangling,
                false => Reason::Missing,
            },
            found => match found.cannot("examine", path) {
                Ok(entry) if entry.is_file() => return Ok(None),
                Ok(entry) if entry.is_dir() => Reason::Folder,
                Ok(_) => Reason::NotAFile,
                Err(failure) => return Self::unreadable(path, failure).map(Some),
            },
        };
        Ok(Some(Self::new(path, reason)))
    }

    /// Opens the `paths` that are readable files, and adds the others to the `skipped`.
    pub fn open_the_rest<'a>(
        paths: impl Iterator<Item = &'a PathBuf>,
        skipped: &mut Vec<Self>,
    ) -> Result<Vec<Arc<Source>>> {
        let mut sources = Vec::new();
        for path in paths {
            if let Some(other) = Self::unless_a_file(path)? {
                skipped.push(other);
                continue;
            }
            match Source::open(path) {
                Ok(source) => sources.push(source),
                Err(failure) => skipped.push(Self::unreadable(path, failure)?),
            }
        }
        Ok(sources)
    }

    /// Moves to the `skipped` those of the `sources` that opened, and then failed to be read.
    pub fn drop_unreadable(sources: &mut Vec<Arc<Source>>, skipped: &mut Vec<Self>) -> Result<()> {
        for source in std::mem::take(sources) {
            match source.check_reads() {
                Ok(()) => sources.push(source),
                Err(failure) => skipped.push(Self::unreadable(&source.path, failure)?),
            }
        }
        Ok(())
    }

    /// Whether the user meant the file to be read. Skipping it is then an error, which is printed
    /// even with `-qq`.
    pub fn is_an_error(&self) -> bool {
        use Reason::{Dangling, Missing, OutsideBase, Unreadable};
        matches!(
            self.reason,
            Missing | Dangling | Unreadable(_) | OutsideBase
        )
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match &self.reason {
            Reason::Missing => "there is no such file",
            Reason::Dangling => "it is a link that leads nowhere",
            Reason::Unreadable(failure) => &failure.message,
            Reason::OutsideBase => "it is outside the base folder",
            Reason::Folder => "it is a folder or a link to one",
            Reason::Link => "it is a link, and -L was not given",
            Reason::NotAFile => "it is not an ordinary file",
            Reason::Temporary => "it is a temporary file of another run",
            Reason::Backup => {
                "it looks like the damaged file that a repair kept: name it to protect it"
            }
            Reason::OtherSet => "it belongs to another set, or to another version of the files",
            Reason::Copy => "it copies a set named before it, and none of the files is beside it",
        };
        write!(f, "{}: {reason}", printable(&self.path))
    }
}
