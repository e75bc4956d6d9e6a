//! What a set has lost of its own files.
//!
//! A set of Corrigo's states its layout in its creator packets. For any other, the layout is
//! inferred from the volumes that are left.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::layout::{Layout, Sizes};
use super::volumes::{first_digits_in_name, unstaged, with_suffix, without_par2};
use super::{Set, Volume, creator};
use crate::limits::MAX_EXPONENT;

const EXPONENTS: usize = MAX_EXPONENT as usize + 1;

/// A gap among the exponents counts as lost volumes if it is at most this many times as long as
/// what is left. A longer one was chosen with `-f`.
const LONGEST_LOSS: u32 = 4;

/// A `.par2` file, and the exponents that belong in it.
#[derive(Clone)]
pub struct Place {
    pub path: PathBuf,
    pub exponents: Range<u32>,
}

pub struct Losses {
    /// `None` if nothing is left to show what recovery data there was.
    pub layout: Option<Layout>,
    /// The number of recovery slices that the set has when it is whole.
    pub recovery_slices: usize,
    /// Where the index file is, or belongs.
    pub index: PathBuf,
    pub damaged: Vec<Place>,
    pub missing: Vec<Place>,
    pub interrupted: Interrupted,
}

/// What an update left undone, if it was stopped after it had put the new index file in place.
#[derive(Default)]
pub struct Interrupted {
    /// The new volumes that still have their staged names.
    pub waiting: BTreeSet<PathBuf>,
    /// The old volumes that are still there.
    pub superseded: BTreeSet<PathBuf>,
}

impl Losses {
    /// Of a `set` whose files' paths start with this `stem`.
    pub fn of(set: &Set, stem: &Path) -> Self {
        let stated = set.creator.as_deref().and_then(creator::layout);
        let interrupted = Interrupted::find(set, stated.as_ref(), stem);
        let is_held = |volume: &&Volume| {
            let path = &volume.source.path;
            let is_named = volume.is_own && unstaged(path, stem).is_none();
            let is_foreign = volume.has_other_set && !volume.has_set;
            let is_kept = is_named && !is_foreign && !interrupted.superseded.contains(path);
            is_kept || interrupted.waiting.contains(path)
        };
        let held: Vec<&Volume> = set.volumes.iter().filter(is_held).collect();
        let layout = stated.or_else(|| infer_layout(&held, set.creator.as_deref()));

        let mut is_present = vec![false; EXPONENTS];
        for Range { start, end } in held.iter().map(|volume| volume.exponents.clone()) {
            is_present[start as usize..end as usize].fill(true);
        }
        let mut missing = layout.as_ref().map_or_else(Vec::new, |layout| {
            missing_volumes(layout, &is_present, stem)
        });
        let present = is_present.iter().filter(|&&is| is).count();
        let absent: usize = missing.iter().map(|place| place.exponents.len()).sum();

        let mut own = set.volumes.iter().filter(|volume| volume.is_own);
        let index = own.find(|volume| is_index(&volume.source.path, stem));
        let index = index.map_or(with_suffix(stem, ".par2"), |index| {
            index.source.path.clone()
        });
        if !held.iter().any(|volume| volume.source.path == index) {
            let path = index.clone();
            missing.insert(
                0,
                Place {
                    path,
                    exponents: 0..0,
                },
            );
        }
        let damaged = held.iter().filter(|volume| volume.is_damaged);
        let place = |volume: &&Volume| Place {
            path: volume.source.path.clone(),
            exponents: volume.exponents.clone(),
        };
        Self {
            layout,
            recovery_slices: present + absent,
            index,
            damaged: damaged.map(place).collect(),
            missing,
            interrupted,
        }
    }

    pub fn need_healing(&self) -> bool {
        let is_whole = self.damaged.is_empty() && self.missing.is_empty();
        !is_whole || self.layout.is_none() || !self.interrupted.waiting.is_empty()
    }
}

impl Interrupted {
    /// The new volumes are those that the `stated` layout lists. The set's ID cannot tell, since an
    /// update that changes no file keeps it.
    fn find(set: &Set, stated: Option<&Layout>, stem: &Path) -> Self {
        let mut found = Self::default();
        let Some(layout) = stated else {
            return found;
        };
        let suffix = layout.suffixes();
        let path_of = |exponents| with_suffix(stem, &suffix(exponents));
        let volumes = layout.volumes();
        let listed: BTreeSet<PathBuf> = volumes.iter().map(path_of).collect();
        for volume in &set.volumes {
            let path = &volume.source.path;
            let name = unstaged(path, stem);
            let is_new = volume.has_set && listed.contains(name.as_ref().unwrap_or(path));
            let has_packets = volume.has_set || volume.has_other_set;
            if name.is_some() {
                found.waiting.extend(is_new.then(|| path.clone()));
            } else if !is_new && volume.is_own && has_packets && !is_index(path, stem) {
                found.superseded.insert(path.clone());
            }
        }
        if found.waiting.is_empty() {
            found.superseded.clear();
        }
        found
    }
}

fn is_index(path: &Path, stem: &Path) -> bool {
    let name = |path: &Path| path.file_name().map(|name| name.to_ascii_lowercase());
    name(&without_par2(path)) == name(stem)
}

/// The volumes of a `layout`, or the parts of them, whose exponents are in no file.
fn missing_volumes(layout: &Layout, is_present: &[bool], stem: &Path) -> Vec<Place> {
    let suffix = layout.suffixes();
    let mut missing = Vec::new();
    for Range { mut start, end } in layout.volumes() {
        for run in is_present[start as usize..end as usize].chunk_by(|a, b| a == b) {
            let exponents = start..start + run.len() as u32;
            start = exponents.end;
            if !run[0] {
                let path = with_suffix(stem, &suffix(&exponents));
                missing.push(Place { path, exponents });
            }
        }
    }
    missing
}

fn infer_layout(volumes: &[&Volume], creator: Option<&str>) -> Option<Layout> {
    let mut found: Vec<&Volume> = volumes.to_vec();
    found.retain(|volume| !volume.exponents.is_empty());
    found.sort_by_key(|volume| volume.exponents.start);
    let ranges = || found.iter().map(|volume| &volume.exponents);
    let left = ranges().map(Range::len).sum::<usize>().min(EXPONENTS) as u32;
    // Volumes that double from exponent 0 start at 2^k - 1.
    let is_loss = |end: u32, next: &Range<u32>| {
        (next.start + 1).is_power_of_two() || next.start.saturating_sub(end) <= LONGEST_LOSS * left
    };

    let first = ranges().next()?;
    // From any first exponent, volumes that double start with one slice.
    let is_first = first.len() == 1 && first.start > 1;
    let mut exponents = first.clone();
    if !is_first && is_loss(0, first) {
        exponents.start = 0;
    }
    for range in ranges() {
        if is_loss(exponents.end, range) {
            exponents.end = exponents.end.max(range.end);
        }
    }
    // These two programs pad the first exponent to the digits of the end, so that sets a floor.
    if creator.is_some_and(|text| text.contains("par2cmdline") || text.contains("Corrigo"))
        && let Some(digits @ 2..=5) = first_digits_in_name(&found[0].source.path)
        && exponents.start == 0
    {
        exponents.end = exponents.end.max(10u32.pow(digits as u32 - 1));
    }

    let mut layout = Layout {
        exponents,
        sizes: Sizes::Doubling,
        percent: None,
    };
    let doubling = layout.volumes();
    if !ranges().all(|range| doubling.contains(range) || range.start >= layout.exponents.end) {
        let largest = ranges().map(Range::len).max()?;
        layout.sizes = Sizes::Counted(layout.exponents.len().div_ceil(largest) as u32);
    }
    Some(layout)
}
