//! The lines that par2 prints as it works. Its callers parse them, so they match par2's exactly.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};
use std::path::Path;

use super::output::to_stdout;
use super::par2::target_line;
use crate::args::Arguments;
use crate::context::Context;
use crate::format::{FileEntry, Set};
use crate::names::printable;
use crate::style::{Dialect, Style};
use crate::survey::{Finding, Survey};

/// For each file on the disk, how many right slices it holds of each of the set's files.
type SliceCounts<'a> = HashMap<&'a Path, BTreeMap<usize, usize>>;

pub struct Par2Log<'a> {
    /// Silent, unless the command runs under one of par2's names.
    style: Style,
    set: &'a Set,
    base: &'a Path,
    context: &'a Context,
}

impl<'a> Par2Log<'a> {
    pub fn new(arguments: &Arguments, set: &'a Set, base: &'a Path, context: &'a Context) -> Self {
        let is_wanted = arguments.dialect == Dialect::Par2 && arguments.style != Style::Json;
        Self {
            style: if is_wanted {
                arguments.style
            } else {
                Style::Silent
            },
            set,
            base,
            context,
        }
    }

    /// Prints the set's sizes, before the survey.
    pub fn print_set(&self) {
        if self.style < Style::Normal {
            return;
        }
        let Set {
            files,
            slice_len,
            slices,
            ..
        } = self.set;
        let checked = files.iter().filter(|file| file.is_only_checked()).count();
        let recoverable = files.len() - checked;
        let others = checked + self.set.undescribed_files;
        to_stdout(|out| {
            writeln!(
                out,
                "\nThere are {recoverable} recoverable files and {others} other files."
            )?;
            writeln!(out, "The block size used was {slice_len} bytes.")?;
            writeln!(out, "There are a total of {slices} data blocks.")?;
            writeln!(out, "\nVerifying source files:\n")
        });
    }

    /// Prints what the `survey` found, and that a repair begins if it `will_repair`.
    pub fn print_findings(&self, survey: &Survey, will_repair: bool) {
        if self.style == Style::Silent {
            return;
        }
        let is_required = survey.files.iter().any(|finding| !finding.is_intact);
        let slice_counts = self.slice_counts(survey);
        to_stdout(|out| {
            // A caller reads up to each carriage return or line feed, and a terminal needs both.
            if self.style >= Style::Normal {
                writeln!(out)?;
            }
            self.targets(out, survey, &slice_counts)?;
            if is_required {
                self.extras(out, survey, &slice_counts)?;
                self.damage(out, survey)?;
            }
            if is_required && will_repair {
                writeln!(out, "Repair is possible.")?;
            }
            Ok(())
        });
        if will_repair {
            let uses_recovery = survey.wrong_slices() > 0;
            let label = if uses_recovery {
                "Repairing"
            } else {
                "Processing"
            };
            self.context.progress.start_repair(label);
        }
    }

    fn slice_counts<'s>(&self, survey: &'s Survey) -> SliceCounts<'s> {
        let mut slice_counts = SliceCounts::new();
        for (index, file) in self.set.files.iter().enumerate() {
            let right = survey.slices[file.slices.clone()]
                .iter()
                .filter(|slice| slice.is_right);
            for extent in right.flat_map(|slice| &slice.extent) {
                let counts = slice_counts.entry(&extent.source.path).or_default();
                *counts.entry(index).or_default() += 1;
            }
        }
        slice_counts
    }

    /// Maps each whole copy on the disk to the member that it copies.
    fn originals<'s>(&self, survey: &'s Survey) -> HashMap<&'s Path, &FileEntry> {
        let pairs = survey.files.iter().zip(&self.set.files).rev();
        pairs
            .filter_map(|(finding, file)| Some((&*finding.copy.as_ref()?.path, file)))
            .collect()
    }

    fn targets(
        &self,
        out: &mut dyn Write,
        survey: &Survey,
        slice_counts: &SliceCounts,
    ) -> io::Result<()> {
        let originals = self.originals(survey);
        let mut pairs: Vec<_> = self
            .set
            .files
            .iter()
            .zip(&survey.files)
            .enumerate()
            .collect();
        pairs.sort_by_key(|(_, (file, _))| &file.name.bytes);
        for (index, (file, finding)) in pairs {
            let name = file.name.to_string();
            let Some(source) = &finding.source else {
                // A file that cannot be read or written is reported at the end.
                if finding.failure.is_none() {
                    target_line(out, &name, "missing.")?;
                }
                continue;
            };
            let path = &*source.path;
            let state = match (originals.get(path), slice_counts.get(path)) {
                _ if finding.is_intact => "found.".into(),
                (Some(original), _) => format!("is a match for \"{}\".", original.name),
                _ if source.len == 0 => "empty.".into(),
                (_, Some(counts)) => {
                    format!("damaged. Found {}.", self.blocks(counts, Some(index)))
                }
                (_, None) => {
                    writeln!(out, "File: \"{name}\" - no data found.")?;
                    continue;
                }
            };
            target_line(out, &name, &state)?;
        }
        Ok(())
    }

    /// Prints what the extra files hold. SABnzbd deletes the files that these lines name, so one
    /// that may be a member is left out, and so is one that only a folder led to.
    fn extras(
        &self,
        out: &mut dyn Write,
        survey: &Survey,
        slice_counts: &SliceCounts,
    ) -> io::Result<()> {
        if self.style >= Style::Normal {
            writeln!(out, "\nScanning extra files:\n")?;
        }
        let originals = self.originals(survey);
        for extra in survey
            .extras
            .iter()
            .filter(|extra| survey.named_extras.contains(&extra.path))
            .filter(|extra| !survey.similar_names.is_adopted(extra))
        {
            let path = &*extra.path;
            let state = match (originals.get(path), slice_counts.get(path)) {
                (Some(original), _) => format!("is a match for \"{}\"", original.name),
                (_, Some(counts)) => format!("found {}", self.blocks(counts, None)),
                (_, None) => continue,
            };
            let name = printable(path.strip_prefix(self.base).unwrap_or(path));
            writeln!(out, "File: \"{name}\" - {state}.")?;
        }
        Ok(())
    }

    /// Describes the slices that one file holds. `own` is its index in the set, if it is a member.
    fn blocks(&self, counts: &BTreeMap<usize, usize>, own: Option<usize>) -> String {
        let found: usize = counts.values().sum();
        let Some((&index, _)) = counts.first_key_value().filter(|_| counts.len() == 1) else {
            return format!("{found} data blocks from several target files");
        };
        let FileEntry { name, slices, .. } = &self.set.files[index];
        match own == Some(index) {
            true => format!("{found} of {} data blocks", slices.len()),
            false => format!("{found} of {} data blocks from \"{name}\"", slices.len()),
        }
    }

    fn damage(&self, out: &mut dyn Write, survey: &Survey) -> io::Result<()> {
        writeln!(out, "\nRepair is required.")?;
        if self.style < Style::Normal {
            return Ok(());
        }
        let states = [
            "have the wrong name",
            "are missing",
            "exist but are damaged",
            "are ok",
        ];
        let [renamed, missing, damaged, intact] = states;
        let state_of = |finding: &Finding| match (&finding.copy, &finding.source) {
            _ if finding.is_intact => intact,
            (Some(_), _) => renamed,
            (_, Some(_)) => damaged,
            (_, None) => missing,
        };
        for state in states {
            match survey
                .files
                .iter()
                .filter(|file| state_of(file) == state)
                .count()
            {
                0 => {}
                count => writeln!(out, "{count} file(s) {state}.")?,
            }
        }
        let all = self.set.slices;
        let right = all - survey.wrong_slices();
        writeln!(out, "You have {right} out of {all} data blocks available.")?;
        match self.set.sound_recovery() {
            0 => Ok(()),
            sound => writeln!(out, "You have {sound} recovery blocks available."),
        }
    }
}
