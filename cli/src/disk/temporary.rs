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

/// Every name that was given out. Those that have since been renamed or deleted lead nowhere.
static NAMES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Whoever holds it is not stopped by a signal.
static SHELTER: Mutex<()> = Mutex::new(());

/// In the same folder, so that a rename can put it in place.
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

/// A kill or a power cut can leave such a file behind.
pub fn is_temporary(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    name.starts_with(PREFIX.as_bytes()) && name.ends_with(SUFFIX.as_bytes())
}

/// Renames a `draft`, unless something is at that `path` already.
pub fn rename_to_new(draft: TempPath, path: &Path) -> io::Result<()> {
    let Err(refused) = draft.persist_noclobber(path) else {
        return Ok(());
    };
    // That takes a hard link or a special rename, and exFAT has neither.
    match exists(path) {
        true => Err(ErrorKind::AlreadyExists.into()),
        false => Ok(refused.path.persist(path)?),
    }
}

/// A signal waits until the result is dropped, so that it never finds a set of renames half done.
pub fn defer_signals() -> MutexGuard<'static, ()> {
    SHELTER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the temporary files, and lets no thread make another until `die` has been called.
pub fn abandon(die: impl FnOnce()) {
    let _shelter = defer_signals();
    let names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    for name in names.iter() {
        let _ = std::fs::remove_file(name);
    }
    die();
}
