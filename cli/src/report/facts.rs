//! What a verification or a repair has to tell.

use std::ops::Range;
use std::path::PathBuf;

use crate::failure::{Result, Status};
use crate::mend::Mended;
use crate::names::Refusal;

/// Ranges are joined if they are closer than this part of a slice, which keeps the list short.
const FINEST_PART: u64 = 16;

pub struct Checked {
    pub repairs: bool,
    pub files: Vec<FileFacts>,
    pub slice_len: u64,
    pub slices: usize,
    /// Those of which no right copy was found.
    pub wrong_slices: usize,
    pub sound_recovery: usize,
    pub damaged_recovery: usize,
    pub damaged_packets: usize,
    /// If there was a rescue, the errors in the worst column that it solved.
    pub most_errors: Option<usize>,
    /// Whether it would have used more recovery slices with more memory.
    pub lacks_memory: bool,
    /// Extra files that are not ordinary files.
    pub skipped: Vec<PathBuf>,
    pub purged: Vec<PathBuf>,
}

pub struct FileFacts {
    pub name: String,
    pub len: u64,
    pub condition: Condition,
    pub outcome: Outcome,
    /// A whole copy under another name.
    pub copy: Option<PathBuf>,
    pub slices: usize,
    pub wrong_slices: usize,
    /// Slices that are right, but were found elsewhere.
    pub moved_slices: usize,
    /// Every byte that was or may be wrong lies in these. They ascend.
    pub ranges: Vec<Range<u64>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Intact,
    Damaged { len: u64, unreadable: u64 },
    Missing,
    Refused(Refusal),
}

#[derive(PartialEq, Eq)]
pub enum Outcome {
    Intact,
    Repairable,
    /// With the backup of what was there.
    Repaired(Option<PathBuf>),
    Unrepairable,
}

impl Outcome {
    pub fn take_backup(&mut self) -> Option<PathBuf> {
        match self {
            Self::Repaired(backup) => backup.take(),
            _ => None,
        }
    }
}

impl Checked {
    pub fn new(
        mended: &Mended,
        outcomes: Vec<Outcome>,
        repairs: bool,
        skipped: Vec<PathBuf>,
    ) -> Result<Self> {
        let Mended { set, survey, .. } = mended;
        let files = outcomes.into_iter().enumerate();
        let sound_recovery = set.recovery.iter().filter(|row| row.is_sound).count();
        Ok(Self {
            repairs,
            files: files
                .map(|(place, outcome)| FileFacts::new(mended, place, outcome))
                .collect::<Result<_>>()?,
            slice_len: set.slice_len,
            slices: set.slices,
            wrong_slices: survey.slices[..set.slices]
                .iter()
                .filter(|slice| !slice.is_right)
                .count(),
            sound_recovery,
            damaged_recovery: set.recovery.len() - sound_recovery,
            damaged_packets: set.damaged_packets,
            most_errors: mended.rescued.as_ref().map(|rescued| rescued.most_errors),
            lacks_memory: mended
                .rescued
                .as_ref()
                .is_some_and(|rescued| rescued.lacks_memory),
            skipped,
            purged: Vec::new(),
        })
    }

    pub fn count(&self, outcome: &Outcome) -> usize {
        self.files
            .iter()
            .filter(|file| file.outcome == *outcome)
            .count()
    }

    pub fn status(&self) -> Status {
        if self.count(&Outcome::Unrepairable) > 0 {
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
    fn new(mended: &Mended, place: usize, outcome: Outcome) -> Result<Self> {
        let Mended { set, survey, .. } = mended;
        let file = &set.files[place];
        let finding = &survey.files[place];
        let condition = match (&finding.path, &finding.source) {
            (Err(refusal), _) => Condition::Refused(*refusal),
            (_, None) => Condition::Missing,
            _ if finding.is_intact => Condition::Intact,
            (_, Some(source)) => Condition::Damaged {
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
            slices: file.slices.len(),
            wrong_slices: file.slices.len() - right.clone().count(),
            moved_slices: right
                .filter(|&slice| !survey.is_in_place(set, slice))
                .count(),
            // If the slices' checksums hold and the file's does not, any byte may be at fault.
            ranges: match is_contradictory {
                true => std::iter::once(0..file.len).collect(),
                false => ranges(mended, place)?,
            },
        })
    }
}

fn ranges(mended: &Mended, place: usize) -> Result<Vec<Range<u64>>> {
    let Mended { set, survey, .. } = mended;
    let file = &set.files[place];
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
