//! What a run has to report.

use std::ops::Range;
use std::path::PathBuf;

use crate::args::Mode;
use crate::create::Created;
use crate::failure::{Failure, Result, Status};
use crate::mend::Mended;
use crate::names::Refusal;
use crate::skipped::Skipped;
use crate::survey::Finding;

/// Ranges are joined if they are closer than 1/16 of a slice, which keeps the list short.
const FINEST_PART: u64 = 16;

pub enum Report {
    Created(Created),
    Checked(Checked),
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
    /// A whole copy under another name.
    pub copy: Option<PathBuf>,
    /// Its path, if that spells its name in another way than the set does.
    pub respelt: Option<PathBuf>,
    pub slices: usize,
    pub wrong_slices: usize,
    /// Slices that are right, but were found elsewhere.
    pub moved_slices: usize,
    /// Ascending ranges that hold every byte that was or may be wrong.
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
            lacks_recovery: !mode.only_renames
                && set.files.iter().zip(&survey.files).any(is_lacking),
            most_errors: rescued.as_ref().map(|rescued| rescued.most_errors),
            lacks_memory: rescued.as_ref().is_some_and(|rescued| rescued.lacks_memory),
            skipped,
            purged: Vec::new(),
        })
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

    pub fn status(&self) -> Status {
        if self.count(&Outcome::Unknown) > 0 {
            Status::Io
        } else if self.count(&Outcome::Unrepairable) > 0 {
            Status::Unrepairable
        } else if self.count(&Outcome::Repairable) > 0 {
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
        let is_contradictory = outcome == Outcome::Unrepairable && mended.has_all_slices(file);
        Ok(Self {
            name: file.name.to_string(),
            len: file.len,
            condition,
            outcome,
            copy: finding.copy.as_ref().map(|copy| copy.path.clone()),
            respelt: finding.path.clone().filter(|_| finding.is_respelt),
            slices: file.slices.len(),
            wrong_slices: file.slices.len() - right.clone().count(),
            moved_slices: right
                .filter(|&slice| !survey.is_in_place(set, slice))
                .count(),
            // If the slices' checksums hold and the file's does not, any byte may be at fault.
            ranges: match is_contradictory {
                true => std::iter::once(0..file.len).collect(),
                false => ranges(mended, index)?,
            },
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
        for part in parts {
            let part = bytes.start + part.start..bytes.start + part.end;
            match ranges.last_mut() {
                Some(last) if part.start <= last.end + gap => last.end = last.end.max(part.end),
                _ => ranges.push(part),
            }
        }
    }
    Ok(ranges)
}
