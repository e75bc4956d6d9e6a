//! Verifies a set's files, and tells edits from rot.
//!
//! Rot leaves a file's time as it was, so a changed file that is no newer than the set has rotted.
//! A newer file has been edited, or else copied: that renews its time and keeps its rot. Rot also
//! keeps the length, and is slight. So a newer file like that is taken in only if it is named.

use std::collections::HashSet;
use std::env;
use std::path::{Path, PathBuf};

use crate::check::unprotected::is_backup;
use crate::context::Context;
use crate::create::inputs::{self, Input};
use crate::create::paths::Paths;
use crate::failure::Result;
use crate::format::Set;
use crate::mend::Mended;
use crate::names::Name;
use crate::report::Change;
use crate::skipped::{Reason, Skipped};
use crate::survey::{Scope, Survey};

/// What is known before the files are read.
pub struct Facts<'a> {
    pub set: &'a Set,
    pub base: &'a Path,
    /// The locations of the files that were named themselves.
    pub named: HashSet<PathBuf>,
    /// The recovery slices of the set when it is whole.
    pub recovery_slices: usize,
    pub drops_missing: bool,
}

pub struct Changes {
    /// The files of the new set.
    pub files: Vec<Input>,
    /// The name of each file that differs, and how.
    pub list: Vec<(String, Change)>,
}

impl Changes {
    /// Compares the set with the disk, and adds those of the `paths` that it lacks.
    pub fn find(
        facts: &Facts,
        mut paths: Paths,
        skipped: &mut Vec<Skipped>,
        context: &Context,
    ) -> Result<Self> {
        let Facts { set, base, .. } = *facts;
        let scope = Scope {
            base,
            contested: &HashSet::new(),
            only_whole: false,
        };
        let survey = Survey::take(set, &scope, Default::default(), skipped, context)?;
        if let Some(failure) = survey
            .files
            .iter()
            .find_map(|finding| finding.failure.clone())
        {
            return Err(failure);
        }
        let mut mended = Mended::new(set, survey, &env::temp_dir(), context);
        let changes = classify(facts, &mut mended)?;

        let mut files = Vec::new();
        let mut list = Vec::new();
        let findings = &mended.survey.files;
        for ((file, finding), change) in set.files.iter().zip(findings).zip(changes) {
            list.extend(change.map(|change| (file.name.to_string(), change)));
            if let Some(source) = &finding.source {
                let mut input = Input::new(source.clone(), file.name.clone());
                input.verified_md5 = finding.is_intact.then_some(file.md5);
                files.push(input);
            }
        }

        let members = mended.survey.members();
        paths
            .names
            .retain(|location, _| !members.contains_key(&**location));
        let holds_rot = |location: &PathBuf, _: &mut PathBuf| {
            is_backup(location, &members) && !facts.named.contains(location)
        };
        let backups = paths.names.extract_if(.., holds_rot);
        skipped.extend(backups.map(|(_, name)| Skipped::new(&name, Reason::Backup)));
        files.extend(inputs::open(&paths.names, base)?);
        let added = paths.names.values().map(|name| Name::of(name).to_string());
        list.extend(added.map(|name| (name, Change::Added)));
        list.sort_by(|(a, _), (b, _)| a.cmp(b));
        Ok(Self { files, list })
    }
}

/// How each file of the set has changed, if it has.
fn classify(facts: &Facts, mended: &mut Mended) -> Result<Vec<Option<Change>>> {
    let set = facts.set;
    let mut changes = Vec::new();
    let mut undecided = Vec::new();
    for (index, (file, finding)) in set.files.iter().zip(&mended.survey.files).enumerate() {
        let wrong_slices = mended.is_right[file.slices.clone()]
            .iter()
            .filter(|&&is| !is);
        changes.push(match (&finding.source, finding.refusal) {
            _ if finding.is_intact => None,
            (None, _) if facts.drops_missing => Some(Change::Dropped),
            (None, Some(refusal)) => Some(Change::Refused(refusal)),
            (None, None) => Some(Change::Missing),
            (Some(source), _) if !set.is_older_than(source) || source.unreadable_len() > 0 => {
                Some(Change::Rotted)
            }
            (Some(source), _) if source.len != file.len || facts.named.contains(&source.path) => {
                Some(Change::Edited)
            }
            // Such damage is slight even if other files, or lost volumes, prevent its repair.
            _ if wrong_slices.count() <= facts.recovery_slices => Some(Change::Doubtful),
            _ => {
                undecided.push(index);
                Some(Change::Edited)
            }
        });
    }
    if !undecided.is_empty() {
        mended.mend()?;
        mended.check_reads()?;
    }
    for index in undecided {
        // A rescue that mends some of its slices has found rot, even if it cannot mend them all.
        let slices = set.files[index].slices.clone();
        if slices
            .into_iter()
            .any(|slice| mended.is_right[slice] && !mended.survey.slices[slice].is_right)
        {
            changes[index] = Some(Change::Doubtful);
        }
    }
    Ok(changes)
}
