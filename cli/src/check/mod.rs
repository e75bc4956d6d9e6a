//! Verifies or repairs a set. They differ only in whether the mended files are written.
//!
//! `sets` makes a `task` for each set that is meant, and `load` reads one. After the survey and the
//! mending, `similar_content` recognises damaged files whose names are spelt differently. `repair`
//! restores the files, leaving alone those that `neighbours` says other sets protect, and `purge`
//! deletes the set. `salvage` writes them to another folder instead. `unprotected` lists the files
//! that the set lacks.

pub mod load;
mod neighbours;
mod purge;
mod repair;
mod salvage;
mod sets;
mod similar_content;
pub mod task;
pub mod unprotected;

use std::collections::HashSet;
use std::path::PathBuf;
use std::{env, fs};

use crate::args::{Arguments, Mode};
use crate::context::Context;
use crate::failure::{Cannot, Result, Status};
use crate::format::Set;
use crate::format::losses::Losses;
use crate::mend::Mended;
use crate::names::{exists, folder_of, link_chain, location};
use crate::report::{Checked, Par2Log};
use crate::skipped::Skipped;
use crate::style::Dialect;
use crate::survey::{Extras, Scope, Survey};
use neighbours::Neighbours;
use repair::RepairScope;
pub use sets::tasks;
use task::Task;

pub fn run(task: &Task, arguments: &Arguments, mode: Mode, context: &Context) -> Result<Checked> {
    let base = arguments.base_folder(&task.named)?;
    let mut skipped = task.skipped.clone();
    let set = load::set(task, &mut skipped, context)?;
    let output = arguments
        .output
        .as_ref()
        .map(|output| salvage::prepare(output, &base))
        .transpose()?;
    let home = folder_of(&task.named);
    let home = fs::canonicalize(home).cannot("find", home)?;
    let neighbours = Neighbours::of(&set, &home, &base);
    let par2_log = Par2Log::new(arguments, &set, &base, context);

    par2_log.print_set();
    let scope = Scope {
        base: &base,
        contested: &task.contested,
        only_whole: mode.only_renames,
    };
    let extras = open_extras(task, &set, &mut skipped)?;
    let survey = Survey::take(&set, &scope, extras, &mut skipped, context)?;
    // A program that calls par2 expects the findings, and the line that starts the repair, before
    // the work is done.
    let is_certain = mode.repairs && !mode.only_renames && survey.has_enough_recovery(&set);
    if is_certain {
        par2_log.print_findings(&survey, true);
    }

    // Patches may spill to disk. A repair writes to its folder anyway, but a verification may
    // be of a read-only disk.
    let scratch = match mode.repairs {
        true => output.as_ref().unwrap_or(&base).clone(),
        false => env::temp_dir(),
    };
    let mut mended = Mended::new(&set, survey, &scratch, context);
    if !mode.only_renames {
        mended.mend()?;
    }
    similar_content::adopt_damaged(&mut mended, &neighbours)?;
    if !is_certain {
        let wrong = mended.survey.files.iter().filter(|file| !file.is_intact);
        let will_repair = mode.repairs && repair::targets(&mended).len() == wrong.count();
        par2_log.print_findings(&mended.survey, will_repair);
    }

    let mut reserved: HashSet<PathBuf> = HashSet::new();
    if mode.repairs || mode.purges {
        let members = mended.survey.files.iter().flat_map(|file| &file.path);
        reserved.extend(members.flat_map(|path| link_chain(path)));
    }
    let scope = RepairScope {
        home: &home,
        base: &base,
        reserved: &reserved,
        neighbours: &neighbours,
    };
    let outcomes = match &output {
        Some(output) => salvage::run(&mended, output, &scope, context)?,
        None if mode.repairs => repair::run(&mended, &scope, context)?,
        None => repair::dry_run(&mended, context)?,
    };
    let mut checked = Checked::new(&mended, outcomes, mode, skipped)?;
    // par2's callers fetch only the volumes that they need, into folders that hold other things.
    if arguments.dialect == Dialect::Corrigo || mode.is_strict {
        checked.note_losses(&Losses::of(&set, &task.stem));
    }
    if arguments.dialect == Dialect::Corrigo && !mode.repairs && !task.is_one_of_several {
        checked.unprotected = unprotected::list(task, &mended.survey, &base);
    }
    if mode.purges && !task.is_copy && checked.status() == Status::Success {
        purge::run(&set, &mut checked, &reserved)?;
    }
    Ok(checked)
}

/// Opens each extra file once, except those that are the set's volumes or have been skipped
/// already.
fn open_extras(task: &Task, set: &Set, skipped: &mut Vec<Skipped>) -> Result<Extras> {
    let volumes = set.volumes.iter().map(|volume| &volume.source.path);
    let known = volumes.chain(skipped.iter().map(|skipped| &skipped.path));
    let mut seen: HashSet<PathBuf> = known
        .flat_map(|path| location(path).into_iter().chain([path.clone()]))
        .collect();
    // A file that does not exist is reported as it was typed.
    let location_of = |path: &PathBuf| location(path).ok().filter(|path| exists(path));
    let (folders, files): (Vec<_>, Vec<_>) = task.extras.iter().partition(|path| path.is_dir());
    let locations = files
        .into_iter()
        .map(|path| location_of(path).unwrap_or(path.clone()));
    let locations: Vec<PathBuf> = locations.filter(|path| seen.insert(path.clone())).collect();
    let real = |folder: &PathBuf| fs::canonicalize(folder).cannot("find", folder);
    Ok(Extras {
        files: Skipped::open_the_rest(locations.iter(), skipped)?,
        folders: folders.into_iter().map(real).collect::<Result<_>>()?,
        known: seen,
    })
}
