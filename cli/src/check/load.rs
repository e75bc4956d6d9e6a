//! Reads a set from its volumes, and goes on without those that cannot be read.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::task::Task;
use crate::context::Context;
use crate::failure::{Failure, Result, Status};
use crate::format::Set;
use crate::format::volumes::with_suffix;
use crate::names::printable;
use crate::progress::Step;
use crate::skipped::{Reason, Skipped};
use crate::source::{Extent, Source, saturating_sum};

/// Every file of a PAR 1.0 set starts with this.
const PAR1_MAGIC: &[u8] = b"PAR\0\0\0\0\0";

pub fn set(task: &Task, skipped: &mut Vec<Skipped>, context: &Context) -> Result<Set> {
    read(task, skipped, context).map_err(|failure| {
        let mut spellings = [task.named.clone(), with_suffix(&task.named, ".par")].into_iter();
        let par1 = spellings.find(|path| is_par1(path));
        par1.map_or(failure, |path| {
            let message = format!("{} is a PAR1 file, and only PAR2 is read", printable(&path));
            Failure::new(Status::BadArguments, message)
        })
    })
}

fn is_par1(path: &Path) -> bool {
    let start = |source| Extent::new(&source, 0, PAR1_MAGIC.len() as u64).to_vec();
    path.is_file() && Source::open(path).is_ok_and(|source| start(source) == PAR1_MAGIC)
}

fn read(task: &Task, skipped: &mut Vec<Skipped>, context: &Context) -> Result<Set> {
    let mut seen = HashSet::new();
    let mut is_new = |path: &&PathBuf| seen.insert(fs::canonicalize(path).unwrap_or(path.into()));
    let mut own = Skipped::open_the_rest(task.volumes.own.iter().filter(&mut is_new), skipped)?;
    let mut others = Skipped::open_the_rest(task.volumes.others.iter().filter(is_new), skipped)?;
    loop {
        if own.is_empty() {
            return Err(why_no_volume(task, skipped));
        }
        let bytes = saturating_sum(own.iter().chain(&others).map(|source| source.len));
        context.progress.start(Step::Loading, bytes);
        let set = Set::read(&own, &others, &|bytes| context.progress.advance(bytes));

        // A volume that failed part of the way through would look damaged.
        let known = skipped.len();
        Skipped::drop_unreadable(&mut own, skipped)?;
        Skipped::drop_unreadable(&mut others, skipped)?;
        if skipped.len() == known {
            let set = set?;
            let foreign = set.volumes.iter().filter(|v| !v.has_set && v.has_other_set);
            skipped
                .extend(foreign.map(|volume| Skipped::new(&volume.source.path, Reason::OtherSet)));
            return Ok(set);
        }
    }
}

fn why_no_volume(task: &Task, skipped: &[Skipped]) -> Failure {
    let mut own = skipped
        .iter()
        .filter(|file| task.volumes.own.contains(&file.path));
    let named = printable(&task.named);
    let message = match own.next() {
        Some(Skipped {
            reason: Reason::Unreadable(failure),
            ..
        }) => return failure.clone(),
        Some(first) => format!("there is no PAR2 set at {named}. Skipped {first}"),
        None => format!("there is no PAR2 set at {named}"),
    };
    Failure::new(Status::BadArguments, message)
}

/// Reads a set only for its list of files. The first of its `volumes` is usually enough.
pub fn description(volumes: &[PathBuf]) -> Option<Set> {
    let read = |volumes: &[PathBuf]| {
        let sources = Skipped::open_the_rest(volumes.iter(), &mut Vec::new()).ok()?;
        Set::read(&sources, &[], &|_| {}).ok()
    };
    read(volumes.get(..1)?).or_else(|| read(volumes))
}
