//! Deletes a set once its files are right, and the backups that are no longer needed.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use crate::failure::{Cannot, Result};
use crate::format::{Set, Volume};
use crate::names::location;
use crate::report::{Checked, FileFacts, Outcome};

/// Deletes them, except any whose location is `reserved`.
pub fn run(set: &Set, checked: &mut Checked, reserved: &HashSet<PathBuf>) -> Result<()> {
    let backups = checked.files.iter_mut().filter_map(take_needless_backup);
    let volumes = set
        .volumes
        .iter()
        .filter(|volume| is_only_of_the_set(volume));
    let volumes = volumes.map(|volume| volume.source.path.clone());
    let volumes = volumes.filter(|path| location(path).is_ok_and(|path| !reserved.contains(&path)));
    checked.purged = backups.chain(volumes).collect();
    for path in &checked.purged {
        fs::remove_file(path).cannot("delete", path)?;
    }
    Ok(())
}

/// Whether a volume may be deleted. A copy under another name, or in another folder, was put there
/// to be kept.
fn is_only_of_the_set(volume: &Volume) -> bool {
    volume.is_own && !volume.has_other_set && (volume.has_set || volume.source.len == 0)
}

/// Takes a file's backup, if it is safe to delete. Three kinds are kept: a longer file, which may
/// hold newer work; a link; and a file whose name is spelt differently, which may not be the member
/// at all.
fn take_needless_backup(file: &mut FileFacts) -> Option<PathBuf> {
    let Outcome::Repaired(repair) = &mut file.outcome else {
        return None;
    };
    repair.backup.take_if(|backup| {
        let entry = backup.symlink_metadata();
        file.respelt.is_none() && entry.is_ok_and(|old| old.is_file() && old.len() <= file.len)
    })
}
