//! Writes a new set. The volumes get their names only once all are complete.
//!
//! `paths` and `inputs` gather the files, and `plan` chooses the slices. `drafts` writes each
//! `volume`, with copies of the `description`, from one `pass` over the data.

pub mod description;
pub mod drafts;
pub mod inputs;
mod pass;
pub mod paths;
pub mod plan;
pub mod volume;

use std::path::{Path, PathBuf};

use crate::args::{Arguments, CreateOptions, Operands};
use crate::context::Context;
use crate::disk::temporary;
use crate::failure::{Result, ensure};
use crate::format::volumes::{Listing, with_suffix, without_par2};
use crate::names::printable;
use crate::skipped::Skipped;
use paths::Paths;
use plan::{Plan, Totals};

pub struct Created {
    pub totals: Totals,
    pub written: Vec<PathBuf>,
    pub skipped: Vec<Skipped>,
}

pub fn run(arguments: &Arguments, options: &CreateOptions, context: &Context) -> Result<Created> {
    let operands = Operands::of(arguments)?;
    let base = arguments.base_folder(&operands.set)?;
    let stem: PathBuf = without_par2(&operands.set).components().collect();
    let Paths { names, skipped } = Paths::for_new_set(arguments, &operands, &base, options)?;
    refuse_old_volumes(&stem)?;
    let mut files = inputs::open(&names, &base)?;
    let lens: Vec<u64> = files.iter().map(|file| file.source.len).collect();
    let plan = Plan::new(&lens, options, None)?;
    inputs::identify(&mut files, context)?;

    let access = volume::access(&stem, files.iter().map(|file| &*file.source))?;
    let places = plan.places(&stem, with_suffix(&stem, ".par2"));
    let volumes = drafts::write(&mut files, &plan, &places, &access, context)?;
    let _signal_lock = temporary::defer_signals();
    Ok(Created {
        totals: plan.totals(&lens),
        written: volume::put_in_place(volumes)?,
        skipped,
    })
}

/// Fails if volumes with this stem exist. They would be read with the new ones, and may have the
/// same ID though their data is older.
fn refuse_old_volumes(stem: &Path) -> Result<()> {
    let old = Listing::beside(stem).with_stem(stem).own;
    ensure!(
        old.is_empty(),
        Io,
        "{} already exists: run update, delete all of the old set's files, or give the new set another name",
        printable(&old[0])
    );
    Ok(())
}
