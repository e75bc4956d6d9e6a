//! Verifies or repairs a set. They differ only in whether the mended files are written.
//!
//! `sets` says which sets are meant, and `load` reads one. After the survey and the mending,
//! `likeness` knows a damaged file under another spelling, `repair` restores the files with care
//! for what its `neighbours` protect, and `purge` clears up.

mod likeness;
mod load;
mod neighbours;
mod purge;
mod repair;
mod sets;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::{env, fs};

use crate::Context;
use crate::args::{Arguments, Mode};
use crate::failure::{Cannot, Result, Status};
use crate::format::Set;
use crate::mend::Mended;
use crate::names::{exists, folder_of, link_chain, place};
use crate::report::{Checked, Commentary};
use crate::skipped::Skipped;
use crate::source::Source;
use crate::survey::{Scope, Survey};
use neighbours::Neighbours;
use repair::Site;
pub use sets::{Task, tasks};

pub fn run(task: &Task, arguments: &Arguments, mode: Mode, context: &Context) -> Result<Checked> {
    let base = arguments.base_folder(&task.named)?;
    let mut skipped = task.skipped.clone();
    let set = load::set(task, &mut skipped, context)?;
    let home = folder_of(&task.named);
    let home = fs::canonicalize(home).cannot("find", home)?;
    let neighbours = Neighbours::of(&set, &home, &base);
    let commentary = Commentary::new(arguments, &set, &base, context);

    commentary.describe();
    let scope = Scope {
        base: &base,
        contested: &task.contested,
        only_whole: mode.only_renames,
    };
    let extras = open_extras(task, &set, &mut skipped)?;
    let survey = Survey::take(&set, &scope, extras, &mut skipped, context)?;
    // A caller of par2 waits for the findings, and for word that the repair has begun.
    let is_certain = mode.repairs && !mode.only_renames && survey.promises_repair(&set);
    if is_certain {
        commentary.tell(&survey, true);
    }

    // A repair has room for its files there. A verification may be of a disk that is read-only.
    let scratch = match mode.repairs {
        true => base.clone(),
        false => env::temp_dir(),
    };
    let mut mended = Mended::new(&set, survey, &scratch, context);
    if !mode.only_renames {
        mended.mend()?;
    }
    likeness::adopt_damaged(&mut mended, &neighbours)?;
    if !is_certain {
        let wrong = mended.survey.files.iter().filter(|file| !file.is_intact);
        let will_repair = mode.repairs && repair::targets(&mended).len() == wrong.count();
        commentary.tell(&mended.survey, will_repair);
    }

    let mut reserved: HashSet<PathBuf> = HashSet::new();
    if mode.repairs || mode.purges {
        let members = mended.survey.files.iter().flat_map(|file| &file.path);
        reserved.extend(members.flat_map(|path| link_chain(path)));
    }
    let site = Site {
        home: &home,
        base: &base,
        reserved: &reserved,
        neighbours: &neighbours,
    };
    let outcomes = match mode.repairs {
        true => repair::run(&mended, &site, context)?,
        false => repair::foretell(&mended, context)?,
    };
    let mut checked = Checked::new(&mended, outcomes, mode, skipped)?;
    if mode.purges && !task.is_copy && checked.status() == Status::Success {
        purge::run(&set, &mut checked, &reserved)?;
    }
    Ok(checked)
}

/// Each at its place, once, unless it is one of the set's volumes or has been skipped as one.
fn open_extras(task: &Task, set: &Set, skipped: &mut Vec<Skipped>) -> Result<Vec<Arc<Source>>> {
    let volumes = set.volumes.iter().map(|volume| &volume.source.path);
    let known = volumes.chain(skipped.iter().map(|skipped| &skipped.path));
    let mut seen: HashSet<PathBuf> = known
        .flat_map(|path| place(path).into_iter().chain([path.clone()]))
        .collect();
    // One that is not there is reported as it was typed.
    let place_of = |path: &PathBuf| place(path).ok().filter(|path| exists(path));
    let places = task
        .extras
        .iter()
        .map(|path| place_of(path).unwrap_or(path.clone()));
    let places: Vec<PathBuf> = places.filter(|path| seen.insert(path.clone())).collect();
    Skipped::open_the_rest(places.iter(), skipped)
}
