//! What an update found, and what it did.

use std::path::PathBuf;

use crate::create::plan::Totals;
use crate::failure::Status;
use crate::names::Refusal;
use crate::skipped::Skipped;

/// How a file differs from the set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Added,
    Edited,
    Dropped,
    /// It has changed, though it is no newer than the set.
    Rotted,
    /// It is newer than the set, but may be a copy that has rotted.
    Doubtful,
    Missing,
    Refused(Refusal),
}

impl Change {
    pub fn stops(self) -> bool {
        !matches!(self, Self::Added | Self::Edited | Self::Dropped)
    }
}

pub struct Updated {
    pub is_dry_run: bool,
    /// The files that differ from the old set, in the order of their names.
    pub changes: Vec<(String, Change)>,
    /// The set as it now is. `None` if some change stopped the update.
    pub totals: Option<Totals>,
    pub written: Vec<PathBuf>,
    pub deleted: Vec<PathBuf>,
    pub skipped: Vec<Skipped>,
}

impl Updated {
    pub fn status(&self) -> Status {
        match self.totals {
            Some(_) => Status::Success,
            None => Status::Repairable,
        }
    }

    pub fn was_up_to_date(&self) -> bool {
        self.totals.is_some() && self.written.is_empty() && self.deleted.is_empty()
    }
}
