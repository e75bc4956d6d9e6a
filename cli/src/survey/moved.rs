//! Finds the slices that an insertion, a deletion or a new name has moved.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;

use super::rolling::{Find, Search};
use super::{Slice, Survey};
use crate::Context;
use crate::failure::Result;
use crate::format::{FileEntry, Set};
use crate::hash::Checksum;
use crate::progress::Step;
use crate::source::{Extent, Source};

/// Offsets of a source at which a slice might start.
type Stretch = (Arc<Source>, Range<u64>);

pub fn search(
    set: &Set,
    survey: &mut Survey,
    extras: &[Arc<Source>],
    context: &Context,
) -> Result<()> {
    // Zeros would be found out of step with their neighbours, and the search would skip those. A
    // short slice of zeros would also be found again every few bytes, at the cost of a long one.
    let twins = survey.twins(set)?;
    let is_wanted = |slice: &usize| {
        !survey.slices[*slice].is_right && !twins.contains_key(slice) && !set.may_be_zeros(*slice)
    };
    let all = set.files.iter().flat_map(FileEntry::checksums);
    let search = Search::new(set, all.filter(|(slice, _)| is_wanted(slice)));
    let mut stretches: Vec<Stretch> = Vec::new();
    if !search.is_empty() {
        for place in 0..set.files.len() {
            stretches.extend(unexplained(set, survey, place));
        }
        stretches.extend(extras.iter().map(|extra| (extra.clone(), 0..extra.len)));
    }

    let total = stretches
        .iter()
        .map(|(_, offsets)| offsets.end - offsets.start);
    context.progress.start(Step::Searching, total.sum());
    let finds: Vec<Vec<Find>> = stretches
        .par_iter()
        .map(|(source, offsets)| search.run(source, offsets.clone(), context))
        .collect::<Result<_>>()?;
    let mut used: HashSet<PathBuf> = HashSet::new();
    for ((source, _), finds) in stretches.iter().zip(finds) {
        used.extend(finds.first().map(|_| source.path.clone()));
        for Find { slice, offset } in finds {
            survey.slices[slice] = Slice::right(Extent::new(source, offset, set.len_of(slice)));
        }
    }

    let named: HashSet<&PathBuf> = survey.extras.iter().map(|extra| &extra.path).collect();
    let mut spares: HashMap<u64, Vec<Arc<Source>>> = HashMap::new();
    for extra in extras
        .iter()
        .rev()
        .filter(|extra| named.contains(&extra.path))
    {
        spares.entry(extra.len).or_default().push(extra.clone());
    }
    for (file, finding) in set.files.iter().zip(&survey.files) {
        // A file of the same length in which nothing was found, and best of all one of a like name.
        let stand_in = || {
            let respelt = survey
                .lookalikes
                .candidates(file, finding, None)
                .into_iter();
            let others = std::iter::from_fn(|| spares.get_mut(&file.len)?.pop());
            let mut same_len = respelt
                .filter(|source| source.len == file.len)
                .chain(others);
            same_len.find(|source| used.insert(source.path.clone()))
        };
        follow_neighbours(
            set,
            file,
            &mut survey.slices,
            finding.source.is_some(),
            stand_in,
        )?;
    }
    Ok(())
}

/// Where a slice would take in some byte of a damaged file that is in no right slice.
fn unexplained(set: &Set, survey: &Survey, place: usize) -> Vec<Stretch> {
    let file = &set.files[place];
    let Some(source) = &survey.files[place].source else {
        return Vec::new();
    };
    let right = file
        .slices
        .clone()
        .filter(|&slice| survey.is_in_place(set, slice));
    let explained = right.map(|slice| set.bytes_of(file, slice));

    let mut stretches: Vec<Stretch> = Vec::new();
    let mut gap = 0;
    for bytes in explained.chain(std::iter::once(source.len..source.len)) {
        if gap < bytes.start {
            let first = (gap + 1).saturating_sub(set.slice_len);
            stretches.push((source.clone(), first..bytes.start));
        }
        gap = bytes.end;
    }
    stretches
}

/// A damaged slice has moved along with its neighbours. So each is taken from after the last that
/// was found, and those of a missing file from before the first, or from a `stand_in` for it.
fn follow_neighbours(
    set: &Set,
    file: &FileEntry,
    slices: &mut [Slice],
    has_own_source: bool,
    stand_in: impl FnOnce() -> Option<Arc<Source>>,
) -> Result<()> {
    // A source, and the offset in it at which the file would start.
    let origin = |slice: usize, found: &Slice| {
        let is_landmark = found.is_right && !set.may_be_zeros(slice);
        let extent = found.extent.as_ref().filter(|_| is_landmark)?;
        let start = set.bytes_of(file, slice).start;
        Some((
            extent.source.clone(),
            i128::from(extent.offset) - i128::from(start),
        ))
    };
    let mut current = None;
    if !has_own_source && !file.slices.is_empty() {
        let first = file
            .slices
            .clone()
            .find_map(|slice| origin(slice, &slices[slice]));
        current = first.or_else(|| stand_in().map(|source| (source, 0)));
    }

    for slice in file.slices.clone() {
        if slices[slice].is_right {
            current = origin(slice, &slices[slice]).or(current);
            continue;
        }
        let Some((source, origin)) = &current else {
            continue;
        };
        let bytes = set.bytes_of(file, slice);
        let Ok(offset) = u64::try_from(origin + i128::from(bytes.start)) else {
            continue;
        };
        let extent = Extent::new(source, offset, bytes.end - bytes.start);
        let old = slices[slice].extent.as_ref();
        if extent.len == 0 || old.is_some_and(|old| old.is_in(source) && old.offset == offset) {
            continue;
        }
        // The search misses a short last slice that has other bytes after it, and equal slices.
        slices[slice] = Slice {
            is_right: set.accepts(slice, &Checksum::of_extent(&extent, set.slice_len)?),
            extent: Some(extent),
        };
    }
    Ok(())
}
