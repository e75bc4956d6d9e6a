//! Deletes a set that has done its work, and the backups that hold nothing of value.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use crate::failure::{Cannot, Result};
use crate::format::{Set, Volume};
use crate::names::place;
use crate::report::{Checked, FileFacts, Outcome};

/// No file is deleted from a `reserved` place.
pub fn run(set: &Set, checked: &mut Checked, reserved: &HashSet<PathBuf>) -> Result<()> {
    let backups = checked.files.iter_mut().filter_map(take_worthless_backup);
    let volumes = set
        .volumes
        .iter()
        .filter(|volume| is_only_of_the_set(volume));
    let volumes = volumes.map(|volume| volume.source.path.clone());
    let volumes = volumes.filter(|path| place(path).is_ok_and(|path| !reserved.contains(&path)));
    checked.purged = backups.chain(volumes).collect();
    for path in &checked.purged {
        fs::remove_file(path).cannot("delete", path)?;
    }
    Ok(())
}

/// A copy under another name, or in another folder, was put there to be kept.
fn is_only_of_the_set(volume: &Volume) -> bool {
    volume.is_own && !volume.has_other_set && (volume.has_set || volume.source.len == 0)
}

/// A longer file may hold newer work, a link says where some other file is, and a file with another
/// spelling was only judged to be the member.
fn take_worthless_backup(file: &mut FileFacts) -> Option<PathBuf> {
    let Outcome::Repaired(repair) = &mut file.outcome else {
        return None;
    };
    repair.backup.take_if(|backup| {
        let entry = backup.symlink_metadata();
        file.respelt.is_none() && entry.is_ok_and(|old| old.is_file() && old.len() <= file.len)
    })
}
