//! Verifies or repairs a set. They differ only in whether the mended files are written.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use rayon::prelude::*;

use crate::Context;
use crate::args::{Arguments, Mode};
use crate::failure::{Cannot, Result, Status, ensure};
use crate::format::{Set, volumes};
use crate::mend::Mended;
use crate::names::printable;
use crate::replace::Draft;
use crate::report::{Checked, Outcome};
use crate::source::Source;
use crate::survey::Survey;

pub fn run(arguments: &Arguments, mode: Mode, context: &Context) -> Result<Checked> {
    let base = arguments.base_folder()?;
    let (extras, skipped): (Vec<_>, Vec<_>) = arguments
        .files
        .iter()
        .cloned()
        .partition(|path| path.is_file());
    let set = read_set(&arguments.set, &extras, context)?;
    let volumes = real_paths(set.volumes.iter().map(|volume| &volume.path))?;
    let mut extras = real_paths(&extras)?;
    extras.retain(|path| !volumes.contains(path));

    let survey = Survey::take(&set, &base, &extras, context)?;
    // A repair has room for its files there. A verification may be of a disk that is read-only.
    let scratch = if mode.repairs {
        base.clone()
    } else {
        env::temp_dir()
    };
    let mended = Mended::new(&set, &survey, &scratch, context)?;
    let members: HashSet<&Path> = survey
        .files
        .iter()
        .flat_map(|file| file.path.as_deref())
        .collect();
    let outcomes = match mode.repairs {
        true => repair(&mended, &base, &members, context)?,
        false => foretell(&mended, context)?,
    };

    let mut checked = Checked::new(&mended, outcomes, mode.repairs, skipped)?;
    if mode.purges && checked.status() == Status::Success {
        let backups = checked
            .files
            .iter_mut()
            .filter_map(|file| file.outcome.take_backup());
        let own = set
            .volumes
            .iter()
            .zip(&volumes)
            .filter(|(_, real)| !members.contains(&***real));
        checked.purged = backups
            .chain(own.map(|(volume, _)| volume.path.clone()))
            .collect();
        for path in &checked.purged {
            fs::remove_file(path).cannot("delete", path)?;
        }
    }
    Ok(checked)
}

/// From the file that is `named`, the volumes beside it, and any among the `extras`.
fn read_set(named: &Path, extras: &[PathBuf], context: &Context) -> Result<Set> {
    let mut paths = volumes::find(named)?;
    ensure!(
        !paths.is_empty(),
        BadArguments,
        "there is no PAR2 set at {}",
        printable(named)
    );
    paths.extend(extras.iter().filter(|path| volumes::is_par2(path)).cloned());

    let mut seen = HashSet::new();
    let mut sources = Vec::new();
    for path in paths {
        if seen.insert(fs::canonicalize(&path).cannot("find", &path)?) {
            sources.push(Source::open(&path)?);
        }
    }
    context
        .progress
        .start("Loading", sources.iter().map(|source| source.len).sum());
    Set::read(&sources, &|bytes| context.progress.advance(bytes))
}

fn real_paths<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<Vec<PathBuf>> {
    let real = |path: &PathBuf| fs::canonicalize(path).cannot("find", path);
    paths.into_iter().map(real).collect()
}

/// The places in the set, and the paths, of the files that need writing and have all their slices.
fn candidates<'a>(
    mended: &Mended<'a>,
    name: &'static str,
    context: &Context,
) -> Vec<(usize, &'a Path)> {
    let mut candidates = Vec::new();
    let mut bytes = 0;
    for (place, (file, finding)) in mended
        .set
        .files
        .iter()
        .zip(&mended.survey.files)
        .enumerate()
    {
        if let Ok(path) = &finding.path
            && !finding.is_intact
            && mended.has_all_slices(file)
        {
            candidates.push((place, path.as_path()));
            bytes += file.len;
        }
    }
    context.progress.start(name, bytes);
    candidates
}

fn outcomes_so_far(survey: &Survey) -> Vec<Outcome> {
    let outcome = |is_intact| {
        if is_intact {
            Outcome::Intact
        } else {
            Outcome::Unrepairable
        }
    };
    survey
        .files
        .iter()
        .map(|file| outcome(file.is_intact))
        .collect()
}

fn foretell(mended: &Mended, context: &Context) -> Result<Vec<Outcome>> {
    let mut outcomes = outcomes_so_far(mended.survey);
    let try_out = |(place, _)| -> Result<(usize, bool)> {
        Ok((place, mended.pour(&mended.set.files[place], |_| Ok(()))?))
    };
    let trials = candidates(mended, "Checking", context)
        .into_par_iter()
        .map(try_out);
    for (place, is_right) in trials.collect::<Result<Vec<_>>>()? {
        if is_right {
            outcomes[place] = Outcome::Repairable;
        }
    }
    Ok(outcomes)
}

fn repair(
    mended: &Mended,
    base: &Path,
    members: &HashSet<&Path>,
    context: &Context,
) -> Result<Vec<Outcome>> {
    let draft = |&(place, path): &(usize, &Path)| {
        let finding = &mended.survey.files[place];
        match (&finding.source, &finding.copy) {
            // Only a file that was renamed is moved. Any other copy may be the user's own backup.
            (None, Some(copy)) if copy.path.starts_with(base) => {
                Ok(Some(Draft::Found(copy.path.clone())))
            }
            _ => Draft::write(mended, place, path),
        }
    };
    let candidates = candidates(mended, "Writing", context);
    let drafts: Vec<Option<Draft>> = candidates.par_iter().map(draft).collect::<Result<_>>()?;

    let mut outcomes = outcomes_so_far(mended.survey);
    for ((place, path), draft) in candidates.into_iter().zip(drafts) {
        if let Some(draft) = draft {
            if let Some(damaged) = &mended.survey.files[place].source {
                damaged.close();
            }
            outcomes[place] = Outcome::Repaired(draft.put_in_place(path, members)?);
        }
    }
    Ok(outcomes)
}
