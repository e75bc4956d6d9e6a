//! What a run has to report.

use std::ops::Range;
use std::path::PathBuf;

use super::update_facts::Updated;
use crate::args::Mode;
use crate::create::Created;
use crate::failure::{Failure, Result, Status};
use crate::format::losses::Losses;
use crate::mend::Mended;
use crate::names::{Refusal, exists};
use crate::skipped::Skipped;
use crate::survey::Finding;

/// Ranges are joined if they are closer than 1/16 of a slice, which keeps the list short.
const FINEST_PART: u64 = 16;

pub enum Report {
    Created(Created),
    Checked(Checked),
    Updated(Updated),
}

pub struct Checked {
    pub mode: Mode,
    /// The files, in the order of their names.
    pub files: Vec<FileFacts>,
    /// The number of unprotected files whose descriptions are lost.
    pub undescribed_files: usize,
    pub creator: Option<String>,
    pub slice_len: u64,
    pub slices: usize,
    /// The number of slices of which no right copy was found.
    pub wrong_slices: usize,
    pub sound_recovery: usize,
    pub damaged_recovery: usize,
    pub damaged_packets: usize,
    pub damaged_volumes: Vec<PathBuf>,
    pub missing_volumes: Vec<PathBuf>,
    /// Whether an update would write some volume, even with no file changed.
    pub needs_healing: bool,
    /// The names of the other files in the set's folders.
    pub unprotected: Vec<String>,
    /// Whether some slice could not be mended, so that more recovery slices would help.
    pub lacks_recovery: bool,
    /// If there was a rescue, the errors in the worst column that it solved.
    pub most_errors: Option<usize>,
    /// Whether the rescue would have used more recovery slices with more memory.
    pub lacks_memory: bool,
    pub skipped: Vec<Skipped>,
    pub purged: Vec<PathBuf>,
}

pub struct FileFacts {
    pub name: String,
    pub len: u64,
    pub condition: Condition,
    pub outcome: Outcome,
    /// Whether it has changed, and was written after the set.
    pub is_newer: bool,
    /// A whole copy under another name.
    pub copy: Option<PathBuf>,
    /// Its path, if that spells its name in another way than the set does.
    pub respelt: Option<PathBuf>,
    pub slices: usize,
    pub wrong_slices: usize,
    /// Slices that are right, but were found elsewhere.
    pub moved_slices: usize,
    /// Ascending ranges that hold every byte that was or may be wrong. For a partial file, they
    /// hold those that may be wrong in it.
    pub ranges: Vec<Range<u64>>,
}

pub enum Condition {
    Intact,
    Damaged { len: u64, unreadable: u64 },
    Missing,
    Refused(Refusal),
    Unreadable(Failure),
}

#[derive(PartialEq, Eq)]
pub enum Outcome {
    Intact,
    Repairable,
    Repaired(Repair),
    Unrepairable,
    /// It cannot be restored, but what was mended of it is in this file.
    Partial(PathBuf),
    /// It could not be read.
    Unknown,
}

#[derive(Default, PartialEq, Eq)]
pub struct Repair {
    /// Where the damaged file is kept.
    pub backup: Option<PathBuf>,
    /// The attributes of the damaged file that the new one could not be given.
    pub lost: Vec<String>,
    /// The hard links that still lead to the damaged file, besides the backup.
    pub other_links: u64,
    /// Where the mended file is, if that is not in its own place.
    pub output: Option<PathBuf>,
}

impl Outcome {
    pub fn is_lost(&self) -> bool {
        matches!(self, Self::Unrepairable | Self::Partial(_))
    }
}

impl Checked {
    pub fn new(
        mended: &Mended,
        outcomes: Vec<Outcome>,
        mode: Mode,
        skipped: Vec<Skipped>,
    ) -> Result<Self> {
        let Mended {
            set,
            survey,
            rescued,
            ..
        } = mended;
        let files = outcomes.into_iter().enumerate();
        let files = files.map(|(index, outcome)| FileFacts::new(mended, index, outcome));
        let mut files: Vec<FileFacts> = files.collect::<Result<_>>()?;
        files.sort_by(|a, b| a.name.cmp(&b.name));
        let damaged_volumes = set.volumes.iter().filter(|volume| volume.is_damaged);
        let is_lacking = |(file, finding): (_, &Finding)| {
            finding.target().is_some() && !mended.has_all_slices(file)
        };
        Ok(Self {
            mode,
            files,
            undescribed_files: set.undescribed_files,
            creator: set.creator.clone(),
            slice_len: set.slice_len,
            slices: set.slices,
            wrong_slices: survey.wrong_slices(),
            sound_recovery: set.sound_recovery(),
            damaged_recovery: set.recovery.len() - set.sound_recovery(),
            damaged_packets: set.damaged_packets,
            damaged_volumes: damaged_volumes
                .map(|volume| volume.source.path.clone())
                .collect(),
            missing_volumes: Vec::new(),
            needs_healing: false,
            unprotected: Vec::new(),
            lacks_recovery: !mode.only_renames
                && set.files.iter().zip(&survey.files).any(is_lacking),
            most_errors: rescued.as_ref().map(|rescued| rescued.most_errors),
            lacks_memory: rescued.as_ref().is_some_and(|rescued| rescued.lacks_memory),
            skipped,
            purged: Vec::new(),
        })
    }

    pub fn note_losses(&mut self, losses: &Losses) {
        let paths = losses.missing.iter().map(|place| place.path.clone());
        // A volume that is there, but could not be used, has been reported as skipped.
        self.missing_volumes = paths.filter(|path| !exists(path)).collect();
        self.needs_healing = losses.need_healing();
    }

    /// Whether every file was right before any repair.
    pub fn is_intact(&self) -> bool {
        self.count(&Outcome::Intact) == self.files.len()
    }

    /// Whether there is data, and no sound recovery slice to restore any of it.
    pub fn is_unprotected(&self) -> bool {
        self.slices > 0 && self.sound_recovery == 0
    }

    /// The failures of the members that could not be read.
    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.files.iter().filter_map(|file| match &file.condition {
            Condition::Unreadable(failure) => Some(failure),
            _ => None,
        })
    }

    pub fn count(&self, outcome: &Outcome) -> usize {
        self.files
            .iter()
            .filter(|file| file.outcome == *outcome)
            .count()
    }

    /// Counts the files that cannot be restored.
    pub fn lost(&self) -> usize {
        self.files
            .iter()
            .filter(|file| file.outcome.is_lost())
            .count()
    }

    pub fn status(&self) -> Status {
        if self.count(&Outcome::Unknown) > 0 {
            Status::Io
        } else if self.lost() > 0 {
            Status::Unrepairable
        } else if self.count(&Outcome::Repairable) > 0
            || (self.mode.is_strict && self.needs_healing)
        {
            Status::Repairable
        } else {
            Status::Success
        }
    }

    /// The sound recovery slices that rebuilding would leave over. It is negative in a rescue.
    pub fn margin(&self) -> isize {
        self.sound_recovery as isize - self.wrong_slices as isize
    }
}

impl FileFacts {
    fn new(mended: &Mended, index: usize, outcome: Outcome) -> Result<Self> {
        let Mended { set, survey, .. } = mended;
        let file = &set.files[index];
        let finding = &survey.files[index];
        let condition = match (&finding.failure, finding.refusal, &finding.source) {
            _ if finding.is_intact => Condition::Intact,
            (Some(failure), ..) => Condition::Unreadable(failure.clone()),
            (_, Some(refusal), _) => Condition::Refused(refusal),
            (.., None) => Condition::Missing,
            (.., Some(source)) => Condition::Damaged {
                len: source.len,
                unreadable: source.unreadable_len(),
            },
        };
        let right = file
            .slices
            .clone()
            .filter(|&slice| survey.slices[slice].is_right);
        let ranges = match outcome {
            // If the slices' checksums hold and the file's does not, any byte may be at fault.
            _ if outcome.is_lost() && mended.has_all_slices(file) => {
                std::iter::once(0..file.len).collect()
            }
            Outcome::Partial(_) => unmended_ranges(mended, index),
            _ => ranges(mended, index)?,
        };
        let changed = finding.source.as_ref().filter(|_| !finding.is_intact);
        Ok(Self {
            name: file.name.to_string(),
            len: file.len,
            condition,
            outcome,
            is_newer: changed.is_some_and(|source| set.is_older_than(source)),
            copy: finding.copy.as_ref().map(|copy| copy.path.clone()),
            respelt: finding.path.clone().filter(|_| finding.is_respelt),
            slices: file.slices.len(),
            wrong_slices: file.slices.len() - right.clone().count(),
            moved_slices: right
                .filter(|&slice| !survey.is_in_place(set, slice))
                .count(),
            ranges,
        })
    }
}

fn ranges(mended: &Mended, index: usize) -> Result<Vec<Range<u64>>> {
    let Mended { set, survey, .. } = mended;
    let file = &set.files[index];
    let gap = set.slice_len / FINEST_PART;
    let mut ranges: Vec<Range<u64>> = Vec::new();
    for slice in file
        .slices
        .clone()
        .filter(|&slice| !survey.is_in_place(set, slice))
    {
        let bytes = set.bytes_of(file, slice);
        let mut parts = match survey.lies_in_place(set, slice) {
            true => mended.doubtful(slice)?,
            false => std::iter::once(0..bytes.end - bytes.start).collect(),
        };
        parts.sort_by_key(|part| part.start);
        parts
            .into_iter()
            .for_each(|part| add_range(&mut ranges, bytes.start, part, gap));
    }
    Ok(ranges)
}

fn unmended_ranges(mended: &Mended, index: usize) -> Vec<Range<u64>> {
    let file = &mended.set.files[index];
    let mut ranges = Vec::new();
    for slice in file.slices.clone() {
        let start = mended.set.bytes_of(file, slice).start;
        for part in mended.unmended(slice) {
            add_range(&mut ranges, start, part, 0);
        }
    }
    ranges
}

/// Adds a `part` of the slice at `start`. It joins the last range if they are at most `gap` apart.
fn add_range(ranges: &mut Vec<Range<u64>>, start: u64, part: Range<u64>, gap: u64) {
    let part = start + part.start..start + part.end;
    match ranges.last_mut() {
        Some(last) if part.start <= last.end + gap => last.end = last.end.max(part.end),
        _ => ranges.push(part),
    }
}
