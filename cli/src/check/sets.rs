//! Sorts the names on the command line into sets.
//!
//! The first name is the set, and the rest are files to search. But where every name is that of a
//! `.par2` file, as in `*.par2`, each set among them is checked.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::load;
use super::task::Task;
use crate::args::{Arguments, Operands};
use crate::failure::Result;
use crate::format::set_id;
use crate::format::volumes::{Listing, is_par2};
use crate::hash::Digest;
use crate::names::{folder_of, location};
use crate::skipped::{Reason, Skipped};
use crate::source::Source;

/// The sets to check. There is at least one.
pub fn tasks(arguments: &Arguments) -> Result<Vec<Task>> {
    let operands = Operands::of(arguments)?;
    if operands.are_all_par2 && !operands.files.is_empty() {
        let names = [&operands.set].into_iter().chain(&operands.files);
        return Ok(settle(group(names), arguments));
    }
    let mut task = Task::new(&operands.set, &Listing::beside(&operands.set));
    let volumes = operands.files.iter().filter(|path| is_par2(path));
    task.volumes.others.extend(volumes.cloned());
    // A folder that holds a copy of the files may hold one of the set too.
    for folder in operands.files.iter().filter(|path| path.is_dir()) {
        let stem = folder.join(task.stem.file_name().unwrap_or_default());
        task.volumes
            .others
            .extend(Listing::of(folder).with_stem(&stem).own);
    }
    task.extras = operands.files;
    Ok(vec![task])
}

fn id_of(path: &Path) -> Option<Digest> {
    set_id(&path.is_file().then(|| Source::open(path))?.ok()?)
}

/// One task for each folder, stem and set ID among the `names`.
fn group<'a>(names: impl Iterator<Item = &'a PathBuf>) -> Vec<(Task, Option<Digest>)> {
    let mut listings: HashMap<&Path, Listing> = HashMap::new();
    let mut ids: HashMap<PathBuf, HashSet<Option<Digest>>> = HashMap::new();
    let mut groups = Vec::new();
    for named in names {
        let listing = listings
            .entry(folder_of(named))
            .or_insert_with(|| Listing::beside(named));
        let stem = listing.stem_path(named);
        let seen = ids.entry(location(&stem).unwrap_or(stem)).or_default();
        let id = id_of(named);
        // A volume that is too damaged to give its set's ID joins the others with its stem.
        if seen.contains(&id) || (id.is_none() && !seen.is_empty()) {
            continue;
        }
        let task = Task::new(named, listing);
        let id = id.or_else(|| task.volumes.own.iter().find_map(|path| id_of(path)));
        seen.insert(id);
        groups.push((task, id));
    }
    groups
}

/// Pools the volumes of equal sets, drops the duplicates, and finds the contested files.
fn settle(groups: Vec<(Task, Option<Digest>)>, arguments: &Arguments) -> Vec<Task> {
    let mut pools: HashMap<Digest, Vec<PathBuf>> = HashMap::new();
    let mut firsts: HashMap<Digest, usize> = HashMap::new();
    let mut versions: HashMap<PathBuf, Digest> = HashMap::new();
    let mut contested = HashSet::new();
    let mut kept: Vec<(Task, Option<Digest>)> = Vec::new();
    for (mut task, id) in groups {
        let files = files_of(&task, arguments);
        if let Some(id) = id {
            pools
                .entry(id)
                .or_default()
                .extend(task.volumes.own.clone());
            let first = *firsts.entry(id).or_insert(kept.len());
            task.is_copy = first < kept.len();
            if task.is_copy
                && files
                    .iter()
                    .all(|(path, md5)| versions.get(path) == Some(md5))
            {
                continue;
            }
            if task.is_copy && !files.iter().any(|(path, _)| path.exists()) {
                kept[first]
                    .0
                    .skipped
                    .push(Skipped::new(&task.named, Reason::Copy));
                continue;
            }
        }
        for (path, md5) in files {
            if *versions.entry(path.clone()).or_insert(md5) != md5 {
                contested.insert(path);
            }
        }
        kept.push((task, id));
    }

    let contested = Arc::new(contested);
    let is_one_of_several = kept.len() > 1;
    let finish = |(mut task, id): (Task, Option<Digest>)| {
        task.volumes
            .others
            .extend(id.iter().flat_map(|id| pools[id].clone()));
        task.contested = contested.clone();
        task.is_one_of_several = is_one_of_several;
        task
    };
    kept.into_iter().map(finish).collect()
}

/// The location and the hash of each of a set's files. An unreadable set gives none here, and fails
/// when it is checked.
fn files_of(task: &Task, arguments: &Arguments) -> Vec<(PathBuf, Digest)> {
    let base = arguments.base_folder(&task.named).ok();
    let Some((base, set)) = base.zip(load::description(&task.volumes.own)) else {
        return Vec::new();
    };
    let files = set.files.iter();
    files
        .filter_map(|file| Some((file.name.resolve(&base).ok()?, file.md5)))
        .collect()
}
