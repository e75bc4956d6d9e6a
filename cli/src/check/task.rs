//! One set to check, with the files that the command line gives it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::format::volumes::Volumes;
use crate::skipped::Skipped;

pub struct Task {
    /// The set's name, as the user gave it.
    pub named: PathBuf,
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
}

impl Task {
    pub fn new(named: &Path, volumes: Volumes) -> Self {
        Self {
            named: named.to_owned(),
            volumes,
            extras: Vec::new(),
            skipped: Vec::new(),
            contested: Arc::default(),
            is_copy: false,
        }
    }
}
