//! Brings a set up to date: heals its volumes, and takes in new and edited files.
//!
//! It verifies first. `changes` sorts what differs into edits and what may be rot, which stops it.
//! If no file has changed, only the lost volumes are written. Otherwise a whole new set is, and
//! `swap` puts it in place of the old.

mod changes;
mod swap;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::args::{Arguments, Operands, UpdateOptions};
use crate::check::load;
use crate::check::task::Task;
use crate::context::Context;
use crate::create::description::main_packet;
use crate::create::inputs::{self, Input};
use crate::create::paths::Paths;
use crate::create::plan::{Plan, Precedent};
use crate::create::{drafts, volume};
use crate::disk::Access;
use crate::failure::{Failure, Result, Status, ensure};
use crate::format::losses::{Losses, Place};
use crate::format::volumes::{Listing, is_par2};
use crate::format::{Set, check_slice_len};
use crate::names::{location, printable};
use crate::report::Updated;
use crate::skipped::{Reason, Skipped};
use changes::Changes;
use swap::Swap;

/// The step between two lengths of a slice.
const SLICE_UNIT: u64 = 4;

pub fn run(arguments: &Arguments, options: &UpdateOptions, context: &Context) -> Result<Updated> {
    let operands = Operands::of(arguments)?;
    let base = arguments.base_folder(&operands.set)?;
    let task = Task::new(&operands.set, &Listing::beside(&operands.set));
    let _lock = swap::lock(&task)?;
    let mut skipped = Vec::new();
    let set = load::set(&task, &mut skipped, context)?;
    // A volume that cannot be read may be sound, so it is neither replaced nor left behind.
    for Skipped { path, reason } in &skipped {
        if let Reason::Unreadable(failure) = reason
            && task.volumes.own.contains(path)
        {
            return Err(failure.clone());
        }
    }
    let losses = Losses::of(&set, &task.stem);
    let inputs = gather(arguments, options, &operands, &task, &base, &mut skipped)?;
    let facts = changes::Facts {
        set: &set,
        base: &base,
        named: operands
            .literal
            .iter()
            .flat_map(|path| location(path))
            .collect(),
        recovery_slices: losses.recovery_slices,
        drops_missing: options.drops_missing,
    };
    let Changes { mut files, list } = Changes::find(&facts, inputs, &mut skipped, context)?;
    let mut updated = Updated {
        is_dry_run: options.is_dry_run,
        changes: list,
        totals: None,
        written: Vec::new(),
        deleted: Vec::new(),
        skipped,
    };
    if updated.changes.iter().any(|(_, change)| change.stops()) {
        return Ok(updated);
    }
    ensure!(
        !files.is_empty(),
        BadArguments,
        "every file of the set is missing, so there would be nothing left to protect"
    );

    inputs::identify(&mut files, context)?;
    let has_new_data = !updated.changes.is_empty();
    let Work {
        plan,
        places,
        replaces,
    } = Work::choose(&set, &losses, &files, has_new_data, options, &task.stem)?;
    let swap = Swap::new(&set, &losses, &task, &places, replaces)?;
    let lens: Vec<u64> = files.iter().map(|file| file.source.len).collect();
    let mut totals = plan.totals(&lens);
    if !replaces {
        totals.recovery_slices = losses.recovery_slices;
    }
    updated.totals = Some(totals);
    (updated.written, updated.deleted) = (swap.written(), swap.deleted());
    if options.is_dry_run {
        return Ok(updated);
    }

    let mut volumes = Vec::new();
    if !places.is_empty() {
        let access = access(&set, &files, &task.stem)?;
        volumes = drafts::write(&mut files, &plan, &places, &access, context)?;
    }
    swap.run(volumes)?;
    // What was skipped as a part of another set may have been left by an interrupted update.
    let gone: HashSet<&PathBuf> = updated.written.iter().chain(&updated.deleted).collect();
    updated
        .skipped
        .retain(|skipped| !gone.contains(&skipped.path));
    Ok(updated)
}

/// The files that are named, without the set's own.
fn gather(
    arguments: &Arguments,
    options: &UpdateOptions,
    operands: &Operands,
    task: &Task,
    base: &Path,
    skipped: &mut Vec<Skipped>,
) -> Result<Paths> {
    let own: HashSet<PathBuf> = task.files().flat_map(|path| location(path)).collect();
    let is_other = |path: &&PathBuf| !location(path).is_ok_and(|path| own.contains(&path));
    let named: Vec<&PathBuf> = operands.files.iter().filter(is_other).collect();
    let are_other_sets = !named.is_empty() && named.iter().all(|path| is_par2(path));
    ensure!(
        !are_other_sets,
        BadArguments,
        "update takes one set at a time, but {} is of another",
        printable(named[0])
    );
    let mut paths = Paths::gather(named.into_iter(), base, &options.create, arguments.dialect)?;
    paths.names.retain(|location, _| !own.contains(location));
    skipped.append(&mut paths.skipped);
    Ok(paths)
}

/// The new volumes are no more open than the files, nor than the old volumes.
fn access(set: &Set, files: &[Input], stem: &Path) -> Result<Access> {
    let volumes = set
        .volumes
        .iter()
        .filter(|volume| volume.is_own && volume.has_set);
    let sources = files.iter().map(|file| &*file.source);
    volume::access(stem, sources.chain(volumes.map(|volume| &*volume.source)))
}

/// The `.par2` files to write.
struct Work {
    plan: Plan,
    places: Vec<Place>,
    /// Whether they are a whole new set, and not only the old one's lost volumes.
    replaces: bool,
}

impl Work {
    fn choose(
        set: &Set,
        losses: &Losses,
        files: &[Input],
        has_new_data: bool,
        options: &UpdateOptions,
        stem: &Path,
    ) -> Result<Self> {
        let has_old_id = |slice_len: u64| main_packet(files, slice_len).set_id() == set.id;
        let healing = |layout| {
            let plan = Plan {
                slice_len: set.slice_len,
                layout,
            };
            let mut places = [&losses.damaged[..], &losses.missing].concat();
            // A damaged volume whose name has no exponents comes back among the missing ones.
            places.retain(|place| !place.exponents.is_empty() || place.path == losses.index);
            Self {
                plan,
                places,
                replaces: false,
            }
        };
        let kept = losses.layout.clone().filter(|_| !has_new_data);
        // Another program may have described the same files in another way, under another ID. New
        // volumes could not join such a set, but it stands as long as it is whole.
        if let Some(layout) = &kept
            && !options.create.shapes_the_set()
            && (has_old_id(set.slice_len) || !losses.need_healing())
        {
            return Ok(healing(layout.clone()));
        }

        let lens: Vec<u64> = files.iter().map(|file| file.source.len).collect();
        let old = Precedent {
            slice_len: set.slice_len,
            slices: set.slices as u64,
            recovery_slices: losses.recovery_slices as u64,
            layout: losses.layout.as_ref(),
        };
        let mut plan = Plan::new(&lens, &options.create, Some(&old))?;
        // An edit past a file's first 16 KiB leaves the ID as it was, and readers would then mix the
        // old volumes with the new. The ID depends on the length of the slices too.
        if has_new_data && has_old_id(plan.slice_len) {
            plan.slice_len += SLICE_UNIT;
            let longest = lens.iter().copied().max().unwrap_or(0);
            check_slice_len(plan.slice_len, longest)
                .map_err(|why| Failure::new(Status::BadArguments, why))?;
        }
        // A scheduled job may give the same options every time.
        if let Some(layout) = kept
            && layout.volumes() == plan.layout.volumes()
            && has_old_id(plan.slice_len)
        {
            return Ok(healing(layout));
        }
        Ok(Self {
            places: plan.places(stem, losses.index.clone()),
            plan,
            replaces: true,
        })
    }
}
