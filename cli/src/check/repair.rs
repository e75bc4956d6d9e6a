//! Restores the files that can be restored, or says in a dry run which those are.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::neighbours::Neighbours;
use crate::context::Context;
use crate::disk::replace::Draft;
use crate::disk::{Access, flush_folder, temporary};
use crate::failure::Result;
use crate::hash::Digest;
use crate::mend::Mended;
use crate::names::{exists, folder_of};
use crate::progress::Step;
use crate::report::{Outcome, Repair};
use crate::source::saturating_sum;
use crate::survey::Finding;

/// Each file's index in the set, and its path on the disk.
type Targets<'a> = Vec<(usize, &'a Path)>;

/// The files that need writing, may be written, and have all their data.
pub fn targets<'a>(mended: &'a Mended) -> Targets<'a> {
    let findings = mended.survey.files.iter().enumerate();
    let targets = findings.filter_map(|(index, finding)| Some((index, finding.target()?)));
    targets
        .filter(|&(index, _)| mended.can_restore(index))
        .collect()
}

fn start(step: Step, mended: &Mended, targets: &Targets, context: &Context) {
    let lens = targets
        .iter()
        .map(|&(index, _)| mended.set.files[index].len);
    context.progress.start(step, saturating_sum(lens));
}

pub fn outcomes_so_far(mended: &Mended) -> Vec<Outcome> {
    let outcome = |finding: &Finding| match finding.failure {
        Some(_) => Outcome::Unknown,
        None if finding.is_intact => Outcome::Intact,
        None => Outcome::Unrepairable,
    };
    mended.survey.files.iter().map(outcome).collect()
}

pub fn dry_run(mended: &Mended, context: &Context) -> Result<Vec<Outcome>> {
    let targets = targets(mended);
    start(Step::Checking, mended, &targets, context);
    let try_out = |&(index, _): &(usize, &Path)| match mended.survey.files[index].copy {
        Some(_) => Ok(true),
        None => mended.read_file(index, |_| Ok(())),
    };
    let verdicts: Vec<bool> = targets.par_iter().map(try_out).collect::<Result<_>>()?;
    mended.check_reads()?;

    let mut outcomes = outcomes_so_far(mended);
    for ((index, _), is_right) in targets.into_iter().zip(verdicts) {
        if is_right {
            outcomes[index] = Outcome::Repairable;
        }
    }
    Ok(outcomes)
}

/// The paths that limit where a repair may rename or write.
pub struct RepairScope<'a> {
    /// The set's folder.
    pub home: &'a Path,
    pub base: &'a Path,
    /// The members' locations, and those that their links lead through.
    pub reserved: &'a HashSet<PathBuf>,
    pub neighbours: &'a Neighbours<'a>,
}

/// The rights of a file in a `folder` that is no more open than the set.
pub fn set_access(mended: &Mended, folder: &Path) -> Result<Access> {
    let volumes = mended.set.volumes.iter().filter(|volume| volume.has_set);
    Access::common(volumes.map(|volume| &*volume.source.path), folder)
}

/// Repairs the files. Nothing is renamed until every repaired file is on the disk.
pub fn run(mended: &Mended, scope: &RepairScope, context: &Context) -> Result<Vec<Outcome>> {
    let mut outcomes = outcomes_so_far(mended);
    let all = targets(mended);
    if all.is_empty() {
        mended.check_reads()?;
        return Ok(outcomes);
    }
    let mut paths = HashSet::new();
    let (mut targets, aliases): (Targets, Targets) =
        all.iter().partition(|(_, path)| paths.insert(*path));
    let renames = take_renames(mended, &mut targets, scope);

    let access = set_access(mended, scope.base)?;
    let write = |&(index, path): &(usize, &Path)| Draft::write(mended, index, path, access);
    start(Step::Writing, mended, &targets, context);
    let mut drafts: Vec<Option<Draft>> = targets.par_iter().map(write).collect::<Result<_>>()?;
    mended.check_reads()?;

    for (target @ (index, path), copy) in renames {
        let renamed = fs::create_dir_all(folder_of(path)).and_then(|()| fs::rename(copy, path));
        if renamed.is_ok() {
            outcomes[index] = Outcome::Repaired(Repair::default());
        } else {
            targets.push(target);
            drafts.push(write(&target)?);
        }
    }
    put_in_place(mended, &targets, drafts, scope.reserved, &mut outcomes)?;

    let done = all
        .iter()
        .filter(|&&(index, _)| outcomes[index] != Outcome::Unrepairable);
    let done: HashSet<&Path> = done.map(|&(_, path)| path).collect();
    for (index, _) in aliases.into_iter().filter(|(_, path)| done.contains(path)) {
        outcomes[index] = Outcome::Repaired(Repair::default());
    }
    let folders: HashSet<&Path> = done.into_iter().map(folder_of).collect();
    folders.into_iter().for_each(flush_folder);
    Ok(outcomes)
}

/// Takes from the `targets` the missing files that were only renamed, each with its present path.
///
/// Any other whole copy may be the user's own backup, or be needed where it is, and is copied.
fn take_renames<'a>(
    mended: &'a Mended,
    targets: &mut Targets<'a>,
    scope: &RepairScope,
) -> Vec<((usize, &'a Path), &'a Path)> {
    let Mended { set, survey, .. } = mended;
    let mut named: HashSet<&Path> = survey.extras.iter().map(|extra| &*extra.path).collect();
    // Where a disk ignores case, what looks like a copy of an intact file can be that very file.
    let intact = set
        .files
        .iter()
        .zip(&survey.files)
        .filter(|(_, finding)| finding.is_intact);
    let in_use: HashSet<Digest> = intact.map(|(file, _)| file.md5).collect();

    let mut renames = Vec::new();
    targets.retain(|&(index, path)| {
        let Some(copy) = survey.files[index].copy.as_ref().map(|copy| &*copy.path) else {
            return true;
        };
        let folder = folder_of(copy);
        let is_near = folder == folder_of(path) || (folder == scope.home && folder == scope.base);
        let is_renamed = is_near
            && !exists(path)
            && !copy.is_symlink()
            && !scope.reserved.contains(copy)
            && !in_use.contains(&set.files[index].md5)
            && named.remove(copy)
            && !scope.neighbours.protect(copy);
        renames.extend(is_renamed.then_some(((index, path), copy)));
        !is_renamed
    });
    renames
}

fn put_in_place(
    mended: &Mended,
    targets: &Targets,
    drafts: Vec<Option<Draft>>,
    reserved: &HashSet<PathBuf>,
    outcomes: &mut [Outcome],
) -> Result<()> {
    // The hard links to each damaged file that are themselves being replaced.
    let mut replaced: HashMap<(u64, u64), u64> = HashMap::new();
    for (inode, _) in drafts.iter().flatten().flat_map(|draft| draft.links) {
        *replaced.entry(inode).or_default() += 1;
    }

    let _signal_lock = temporary::defer_signals();
    for (&(index, path), draft) in targets.iter().zip(drafts) {
        let Some(mut draft) = draft else {
            continue;
        };
        if let Some(damaged) = &mended.survey.files[index].source {
            damaged.close();
        }
        let others = |(inode, links): ((u64, u64), u64)| links.saturating_sub(replaced[&inode]);
        outcomes[index] = Outcome::Repaired(Repair {
            other_links: draft.links.map_or(0, others),
            lost: std::mem::take(&mut draft.lost),
            backup: draft.put_in_place(path, reserved)?,
            output: None,
        });
    }
    Ok(())
}
