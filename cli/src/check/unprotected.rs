//! The files in a set's folders that it does not protect.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::load;
use super::task::Task;
use crate::disk::temporary::is_temporary;
use crate::format::volumes::{Listing, is_par2, with_suffix, without_par2};
use crate::names::{Name, exists, folder_of};
use crate::source::Source;
use crate::survey::Survey;

/// The most other sets beside this one whose index files are read. Where there are more, each
/// usually protects only the file that it is named after.
const MOST_OTHER_SETS: usize = 64;

/// Their names, ascending. The set's folders are all that lie under the deepest folder that holds
/// every member.
///
/// If that is the `base`, which may be a home folder, then a folder in it with no member is not
/// searched. It is listed itself, with a `/`.
pub fn list(task: &Task, survey: &Survey, base: &Path) -> Vec<String> {
    let paths = survey.files.iter().flat_map(|finding| &finding.path);
    let paths: HashSet<&Path> = paths
        .map(|path| &**path)
        .filter(|path| path.starts_with(base))
        .collect();
    let ways: HashSet<&Path> = paths
        .iter()
        .flat_map(|path| path.ancestors().skip(1))
        .collect();
    let Some(any) = paths.iter().next() else {
        return Vec::new();
    };
    let holds_all = |folder: &&Path| paths.iter().all(|path| path.starts_with(folder));
    let top = folder_of(any).ancestors().find(holds_all).unwrap_or(base);
    let members = survey.members();

    let mut found: Vec<(PathBuf, &str)> = Vec::new();
    let mut walk = WalkDir::new(top).min_depth(1).max_open(1).into_iter();
    while let Some(entry) = walk.next() {
        let Ok(entry) = entry else {
            continue;
        };
        let path = entry.path();
        if entry.file_type().is_dir() && folder_of(path) == base && !ways.contains(path) {
            walk.skip_current_dir();
            found.push((entry.into_path(), "/"));
        } else if entry.file_type().is_file()
            && !paths.contains(path)
            && !is_par2(path)
            && !is_temporary(entry.file_name())
            && !is_backup(path, &members)
            && !exists(&with_suffix(path, ".par2"))
        {
            found.push((entry.into_path(), ""));
        }
    }
    if !found.is_empty() {
        let of_others = protected_by_other_sets(task, base);
        found.retain(|(path, _)| !of_others.contains(path));
    }
    let name = |(path, end): &(PathBuf, &str)| {
        Name::of(path.strip_prefix(base).unwrap_or(path)).to_string() + end
    };
    let mut names: Vec<String> = found.iter().map(name).collect();
    names.sort();
    names
}

/// The files of the other sets in this one's folder, and the folders that lead to them.
fn protected_by_other_sets(task: &Task, base: &Path) -> HashSet<PathBuf> {
    let listing = Listing::beside(&task.named);
    let indexes = listing
        .names()
        .filter(|name| listing.stem_of(name) == without_par2(name));
    let indexes = indexes.map(|name| task.stem.with_file_name(name));
    let others: Vec<PathBuf> = indexes
        .filter(|path| !task.volumes.own.contains(path))
        .collect();
    let mut protected = HashSet::new();
    if others.len() <= MOST_OTHER_SETS {
        let sets = others.chunks(1).flat_map(load::description);
        for path in sets
            .flat_map(|set| set.files)
            .flat_map(|file| file.name.resolve(base))
        {
            protected.extend(path.ancestors().map(Path::to_owned));
        }
    }
    protected
}

/// Whether `path` looks like the damaged file that a repair of one of the `members` has kept. That
/// has the member's name and a number, and its time or its length.
pub fn is_backup(path: &Path, members: &HashMap<&Path, &Source>) -> bool {
    let number = path.extension().and_then(|number| number.to_str());
    let is_numbered =
        number.is_some_and(|number| number.parse::<u32>().is_ok() && !number.starts_with('0'));
    let member = members
        .get(&*path.with_extension(""))
        .filter(|_| is_numbered);
    member.is_some_and(|member| {
        let is_alike = |entry: fs::Metadata| {
            entry.len() == member.len || entry.modified().ok() == member.modified
        };
        fs::metadata(path).is_ok_and(is_alike)
    })
}
