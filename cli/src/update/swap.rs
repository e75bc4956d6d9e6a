//! Puts new `.par2` files in place, so that at every moment the index file leads to a whole set.
//!
//! A healed volume is simply renamed over the damaged one. A new set takes four steps:
//!
//! 1. Its volumes get staged names. Readers look in them, but ignore packets of another ID.
//! 2. Its index file is renamed over the old one. From then on, readers ignore the old volumes.
//! 3. The old volumes are deleted.
//! 4. The staged volumes get their own names.
//!
//! So staged volumes show that an update was interrupted. If they are of the index file's set, the
//! next update takes the last two steps. If not, it deletes them.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use crate::check::task::Task;
use crate::create::volume::{self, Volume};
use crate::disk::{flush_folder, temporary};
use crate::failure::{Cannot, Result, ensure};
use crate::format::Set;
use crate::format::losses::{Losses, Place};
use crate::format::volumes::{staged, unstaged, with_suffix};
use crate::names::{exists, folder_of, printable};

/// Keeps other updates off the set, where the disk has locks. Those of Windows would keep readers off
/// too.
pub fn lock(task: &Task) -> Result<Option<File>> {
    let index = with_suffix(&task.stem, ".par2");
    let file = (cfg!(unix) && index.is_file())
        .then(|| File::open(&index).ok())
        .flatten();
    let is_taken = |file: &File| matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    ensure!(
        !file.as_ref().is_some_and(is_taken),
        Io,
        "another update of {} is running",
        printable(&index)
    );
    Ok(file)
}

/// Files to delete, and then others to rename.
#[derive(Default)]
struct Steps {
    deletions: Vec<PathBuf>,
    renames: Vec<(PathBuf, PathBuf)>,
}

pub struct Swap<'a> {
    set: &'a Set,
    index: &'a Path,
    places: &'a [Place],
    replaces: bool,
    /// What an interrupted update left to do.
    unfinished: Steps,
    /// The old volumes that the new ones make needless.
    obsolete: Vec<PathBuf>,
}

impl<'a> Swap<'a> {
    /// Plans to fill the `places`, with a set that `replaces` the old one or with parts of that.
    pub fn new(
        set: &'a Set,
        losses: &'a Losses,
        task: &Task,
        places: &'a [Place],
        replaces: bool,
    ) -> Result<Self> {
        let unfinished = Steps::unfinished(losses, task);
        let own = || set.volumes.iter().filter(|volume| volume.is_own);
        let is_written = |path: &Path| places.iter().any(|place| place.path == path);

        let mut obsolete = Vec::new();
        for volume in own().filter(|volume| !unfinished.deletions.contains(&volume.source.path)) {
            let path = &volume.source.path;
            ensure!(
                !volume.has_other_set || !(is_written(path) || *path == losses.index),
                Io,
                "{} holds another set, or another version of this one: move it away",
                printable(path)
            );
            let is_needless = match replaces {
                true => *path != losses.index,
                false => volume.is_damaged && !is_written(path),
            };
            if is_needless && !volume.has_other_set {
                obsolete.push(path.clone());
            }
        }
        if replaces {
            obsolete.extend(unfinished.renames.iter().map(|(_, path)| path.clone()));
            obsolete.sort();
            obsolete.dedup();
        }
        for Place { path, .. } in places {
            ensure!(!path.is_dir(), Io, "{} is a folder", printable(path));
        }
        Ok(Self {
            set,
            index: &losses.index,
            places,
            replaces,
            unfinished,
            obsolete,
        })
    }

    /// The files that are new once it has run.
    pub fn written(&self) -> Vec<PathBuf> {
        let finished = self.unfinished.renames.iter().filter(|_| !self.replaces);
        let places = self.places.iter().map(|place| &place.path);
        places
            .chain(finished.map(|(_, path)| path))
            .cloned()
            .collect()
    }

    /// The files that are gone once it has run.
    pub fn deleted(&self) -> Vec<PathBuf> {
        let written: HashSet<PathBuf> = self.written().into_iter().collect();
        let all = self.unfinished.deletions.iter().chain(&self.obsolete);
        let is_gone = |path: &&PathBuf| !written.contains(*path) && exists(path);
        all.filter(is_gone).cloned().collect()
    }

    /// The `volumes` are the drafts for the places, in order.
    pub fn run(self, mut volumes: Vec<Volume>) -> Result<()> {
        let _signal_lock = temporary::defer_signals();
        self.set
            .volumes
            .iter()
            .for_each(|volume| volume.source.close());
        let folder = folder_of(self.index);
        let mut last = Steps {
            deletions: self.obsolete,
            renames: Vec::new(),
        };
        if !self.replaces {
            volumes.into_iter().try_for_each(rename_over)?;
            self.unfinished.take(folder)?;
            return last.take(folder);
        }

        self.unfinished.take(folder)?;
        let index = volumes.remove(0);
        for volume in &mut volumes {
            let stage = staged(&volume.path);
            last.renames
                .push((stage.clone(), std::mem::replace(&mut volume.path, stage)));
        }
        let stage = volume::put_in_place(volumes)?;
        if let Err(failure) = rename_over(index) {
            stage.iter().for_each(|path| drop(fs::remove_file(path)));
            return Err(failure);
        }
        last.take(folder)
    }
}

fn rename_over(volume: Volume) -> Result<()> {
    fs::rename(&volume.draft, &volume.path).cannot("replace", &volume.path)
}

impl Steps {
    fn unfinished(losses: &Losses, task: &Task) -> Self {
        let mut steps = Self {
            deletions: losses.interrupted.superseded.iter().cloned().collect(),
            renames: Vec::new(),
        };
        for path in task.files() {
            match unstaged(path, &task.stem) {
                Some(name) if losses.interrupted.waiting.contains(path) => {
                    steps.renames.push((path.clone(), name));
                }
                Some(_) => steps.deletions.push(path.clone()),
                None => {}
            }
        }
        steps
    }

    /// Takes the steps in a `folder`. It is flushed between them, so that a power cut keeps their
    /// order.
    fn take(&self, folder: &Path) -> Result<()> {
        flush_folder(folder);
        for path in &self.deletions {
            fs::remove_file(path).cannot("delete", path)?;
        }
        flush_folder(folder);
        for (from, to) in &self.renames {
            fs::rename(from, to).cannot("create", to)?;
        }
        flush_folder(folder);
        Ok(())
    }
}
