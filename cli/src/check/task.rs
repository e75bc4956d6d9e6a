//! One set to check, with the files that the command line gives it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::format::volumes::{Listing, Volumes, unstaged};
use crate::skipped::Skipped;

pub struct Task {
    /// The set's name, as the user gave it.
    pub named: PathBuf,
    /// What the paths of its files start with.
    pub stem: PathBuf,
    pub volumes: Volumes,
    /// Other files to search for its data.
    pub extras: Vec<PathBuf>,
    pub skipped: Vec<Skipped>,
    /// The files of which the named sets hold different versions. Repairing one could undo newer
    /// work.
    pub contested: Arc<HashSet<PathBuf>>,
    /// Whether an earlier name has the same set. This one may be a backup of it, so it is never
    /// purged.
    pub is_copy: bool,
    /// Whether other sets were named with it.
    pub is_one_of_several: bool,
}

impl Task {
    /// The `listing` is of the set's folder.
    pub fn new(named: &Path, listing: &Listing) -> Self {
        Self {
            named: named.to_owned(),
            stem: listing.stem_path(named),
            volumes: listing.volumes(named),
            extras: Vec::new(),
            skipped: Vec::new(),
            contested: Arc::default(),
            is_copy: false,
            is_one_of_several: false,
        }
    }

    /// The set's own `.par2` files, and those that an update has staged for it.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let is_staged = |path: &&PathBuf| unstaged(path, &self.stem).is_some();
        self.volumes
            .own
            .iter()
            .chain(self.volumes.others.iter().filter(is_staged))
    }
}
