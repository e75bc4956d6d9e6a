//! The files, other than the members, that the user says to search.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use walkdir::WalkDir;

use crate::failure::{Cannot, Result};
use crate::skipped::Skipped;
use crate::source::Source;

#[derive(Default)]
pub struct Extras {
    /// The files that were named, opened at their locations.
    pub files: Vec<Arc<Source>>,
    /// The folders that were named. Their paths hold no links.
    pub folders: Vec<PathBuf>,
    /// The locations that need no opening: those of the `files` and of the volumes.
    pub known: HashSet<PathBuf>,
}

impl Extras {
    /// Opens the ordinary files under the folders, except the `members`. Links there are not
    /// followed.
    pub(super) fn in_folders(
        &mut self,
        members: &HashSet<&PathBuf>,
        skipped: &mut Vec<Skipped>,
    ) -> Result<Vec<Arc<Source>>> {
        let mut paths = Vec::new();
        for folder in &self.folders {
            for entry in WalkDir::new(folder).max_open(1).sort_by_file_name() {
                match entry {
                    Ok(entry) if entry.file_type().is_file() => paths.push(entry.into_path()),
                    Ok(_) => {}
                    Err(error) => {
                        let path = error.path().unwrap_or(folder).to_owned();
                        let failure = Err::<(), _>(error.into())
                            .cannot("list", &path)
                            .unwrap_err();
                        skipped.push(Skipped::unreadable(&path, failure)?);
                    }
                }
            }
        }
        paths.retain(|path| !members.contains(path) && self.known.insert(path.clone()));
        Skipped::open_the_rest(paths.iter(), skipped)
    }
}
