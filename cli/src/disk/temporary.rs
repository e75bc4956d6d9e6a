//! Temporary files, which are deleted if a signal ends the run.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempPath};

use super::Access;
use crate::failure::{Cannot, Result};
use crate::names::{exists, folder_of};

const PREFIX: &str = ".corrigo-";
const SUFFIX: &str = ".tmp";

/// Every temporary name so far, including those of files that have since been renamed or deleted.
static NAMES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The signal handler waits for this lock before it ends the run.
static SIGNAL_LOCK: Mutex<()> = Mutex::new(());

/// Creates a temporary file in the folder of `path`, so that a rename can put it in place.
pub fn beside(path: &Path, access: &Access) -> Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(PREFIX).suffix(SUFFIX);
    let folder = folder_of(path);
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let file = builder
        .make_in(folder, |path| access.create(path))
        .cannot("create a file in", folder)?;
    names.push(file.path().to_owned());
    Ok(file)
}

/// Whether this is the name of a temporary file. A kill or a power cut can leave one behind.
pub fn is_temporary(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    name.starts_with(PREFIX.as_bytes()) && name.ends_with(SUFFIX.as_bytes())
}

/// Renames a `draft`, unless something is at that `path` already.
pub fn rename_to_new(draft: TempPath, path: &Path) -> io::Result<()> {
    let Err(refused) = draft.persist_noclobber(path) else {
        return Ok(());
    };
    // `persist_noclobber` needs a hard link or a special rename, and exFAT has neither.
    match exists(path) {
        true => Err(ErrorKind::AlreadyExists.into()),
        false => Ok(refused.path.persist(path)?),
    }
}

/// Delays signals until the guard is dropped, so that none interrupts a series of renames.
pub fn defer_signals() -> MutexGuard<'static, ()> {
    SIGNAL_LOCK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the temporary files, and lets no thread make another until `die` has been called.
pub fn abandon(die: impl FnOnce()) {
    let _signal_lock = defer_signals();
    let names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    for name in names.iter() {
        let _ = std::fs::remove_file(name);
    }
    die();
}
