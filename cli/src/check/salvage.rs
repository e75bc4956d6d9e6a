//! Writes the mended files to another folder, and changes nothing where they were found.
//!
//! A file that cannot be restored is written too, as far as it was mended, with `.partial` after
//! its name.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::repair::{self, RepairScope};
use crate::context::Context;
use crate::disk::replace::{Draft, suffixed};
use crate::disk::{flush_folder, temporary};
use crate::failure::{Cannot, Failure, Result, Status, ensure};
use crate::format::FileEntry;
use crate::hash::md5_of;
use crate::mend::Mended;
use crate::names::{Name, folder_of, printable};
use crate::progress::Step;
use crate::report::{Outcome, Repair};
use crate::source::{Extent, Source, saturating_sum};

const PARTIAL: &str = ".partial";

/// Creates the `output` folder, and gives its path with no link in it.
pub fn prepare(output: &Path, base: &Path) -> Result<PathBuf> {
    fs::create_dir_all(output).cannot("create", output)?;
    let real = fs::canonicalize(output).cannot("find", output)?;
    ensure!(
        real != base,
        BadArguments,
        "{} is the base folder: give -o another, or leave it out to repair in place",
        printable(output)
    );
    Ok(real)
}

pub fn run(
    mended: &Mended,
    output: &Path,
    scope: &RepairScope,
    context: &Context,
) -> Result<Vec<Outcome>> {
    let Mended { set, survey, .. } = mended;
    let mut targets: Vec<(usize, PathBuf)> = Vec::new();
    for (index, (file, finding)) in set.files.iter().zip(&survey.files).enumerate() {
        let has_data = file.slices.clone().any(|slice| mended.has_data(slice));
        if finding.target().is_some() && (mended.can_restore(index) || has_data) {
            targets.push((index, place_of(&file.name, output, scope)?));
        }
    }
    let mut reserved = scope.reserved.clone();
    reserved.extend(targets.iter().map(|(_, path)| path.clone()));

    let access = repair::set_access(mended, output)?;
    let write = |(index, path): &(usize, PathBuf)| -> Result<(bool, Option<Draft>)> {
        if mended.can_restore(*index) {
            if is_whole(&set.files[*index], path) {
                return Ok((true, None));
            }
            if let Some(draft) = Draft::write(mended, *index, path, access)? {
                return Ok((true, Some(draft)));
            }
        }
        Ok((
            false,
            Some(Draft::write_partial(mended, *index, path, access)?),
        ))
    };
    let lens = targets.iter().map(|&(index, _)| set.files[index].len);
    context.progress.start(Step::Writing, saturating_sum(lens));
    let drafts: Vec<_> = targets.par_iter().map(write).collect::<Result<_>>()?;
    mended.check_reads()?;

    let mut outcomes = repair::outcomes_so_far(mended);
    let _signal_lock = temporary::defer_signals();
    for ((index, path), (is_restored, draft)) in targets.iter().zip(drafts) {
        let path = match is_restored {
            true => path.clone(),
            false => partial_name(path, &reserved),
        };
        let mut repair = Repair::default();
        if let Some(mut draft) = draft {
            repair.lost = std::mem::take(&mut draft.lost);
            repair.backup = draft.put_in_place(&path, &reserved)?;
        }
        reserved.insert(path.clone());
        outcomes[*index] = match is_restored {
            true => Outcome::Repaired(Repair {
                output: Some(path),
                ..repair
            }),
            false => Outcome::Partial(path),
        };
    }
    let folders: HashSet<&Path> = targets.iter().map(|(_, path)| folder_of(path)).collect();
    folders.into_iter().for_each(flush_folder);
    Ok(outcomes)
}

/// Where the file with this `name` goes in the `output` folder.
fn place_of(name: &Name, output: &Path, scope: &RepairScope) -> Result<PathBuf> {
    let path = name.resolve(output).ok();
    let path = path.filter(|path| path.starts_with(output) && !scope.reserved.contains(path));
    path.ok_or_else(|| {
        let message = format!(
            "{name} cannot be written in {}: its place there is a folder, one of the set's files, or behind a link",
            printable(output)
        );
        Failure::new(Status::BadArguments, message)
    })
}

/// `name.partial`, or `name.2.partial` and so on if that is `reserved` for another file.
fn partial_name(path: &Path, reserved: &HashSet<PathBuf>) -> PathBuf {
    let numbered = (2u64..).map(|number| format!(".{number}{PARTIAL}"));
    let suffixes = std::iter::once(PARTIAL.to_owned()).chain(numbered);
    let mut names = suffixes.map(|suffix| suffixed(path, &suffix));
    names
        .find(|name| !reserved.contains(name))
        .expect("some number is free")
}

/// Whether an earlier run has written the `file` already.
fn is_whole(file: &FileEntry, path: &Path) -> bool {
    let has_len = path
        .symlink_metadata()
        .is_ok_and(|entry| entry.is_file() && entry.len() == file.len);
    has_len
        && Source::open(path).is_ok_and(|source| {
            md5_of(&Extent::whole(&source)) == file.md5
                && source.unreadable_len() == 0
                && source.check_reads().is_ok()
        })
}
