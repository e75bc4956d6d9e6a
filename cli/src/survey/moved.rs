//! Finds the slices that an insertion, a deletion or a new name has moved.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;

use super::copies;
use super::results::{Slice, Survey, extent_at};
use super::rolling::{Match, Search};
use crate::context::Context;
use crate::failure::Result;
use crate::format::{FileEntry, Set};
use crate::hash::Checksum;
use crate::progress::Step;
use crate::source::{Extent, Source, saturating_sum};

/// Offsets of a source at which a slice might start.
type Stretch = (Arc<Source>, Range<u64>);

pub fn search(
    set: &Set,
    survey: &mut Survey,
    extras: &[Arc<Source>],
    context: &Context,
) -> Result<()> {
    // Slices of zeros are not searched for. They would match at the wrong offsets, and the search
    // would then skip the slices beside them. A short one would also match every few bytes, each
    // time at the cost of a full slice's hash.
    let duplicates = survey.duplicates(set)?;
    let is_wanted = |slice: &usize| {
        !survey.slices[*slice].is_right
            && !duplicates.contains_key(slice)
            && !set.may_be_zeros(*slice)
    };
    let all = set.files.iter().flat_map(FileEntry::checksums);
    let search = Search::new(set, all.filter(|(slice, _)| is_wanted(slice)));
    let mut stretches: Vec<Stretch> = Vec::new();
    if !search.is_empty() {
        for index in 0..set.files.len() {
            stretches.extend(unexplained(set, survey, index));
        }
        stretches.extend(extras.iter().map(|extra| (extra.clone(), 0..extra.len)));
    }

    let total = stretches
        .iter()
        .map(|(_, offsets)| offsets.end - offsets.start);
    context
        .progress
        .start(Step::Searching, saturating_sum(total));
    let matches: Vec<Vec<Match>> = stretches
        .par_iter()
        .map(|(source, offsets)| search.run(source, offsets.clone(), context))
        .collect::<Result<_>>()?;
    let mut used: HashSet<PathBuf> = HashSet::new();
    for ((source, _), matches) in stretches.iter().zip(matches) {
        used.extend(matches.first().map(|_| source.path.clone()));
        for Match { slice, offset } in matches {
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
    let namesakes = copies::namesakes(set, survey, extras);
    let has_a_name = namesakes.iter().flatten();
    let has_a_name: HashSet<&PathBuf> = has_a_name.map(|source| &source.path).collect();
    for ((file, finding), namesakes) in set.files.iter().zip(&survey.files).zip(&namesakes) {
        // If no slice of the file was found, try an unused file of the same length, preferably one
        // with its name or a similar one.
        let stand_in = || {
            let respelt = survey
                .similar_names
                .candidates(file, finding, None)
                .into_iter();
            let others = std::iter::from_fn(|| spares.get_mut(&file.len)?.pop());
            let others = others.filter(|source| !has_a_name.contains(&source.path));
            let mut same_len = namesakes
                .iter()
                .cloned()
                .chain(respelt)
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
    copies::gather(set, survey, namesakes, extras);
    Ok(())
}

/// The offsets in a damaged file that are worth searching: those where a window would overlap a
/// byte that no right slice covers.
fn unexplained(set: &Set, survey: &Survey, index: usize) -> Vec<Stretch> {
    let file = &set.files[index];
    let Some(source) = &survey.files[index].source else {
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

/// Guesses where a file's damaged slices are: they have moved as far as the last right slice before
/// them. For a missing file, the first right slice or a `stand_in` gives the start.
fn follow_neighbours(
    set: &Set,
    file: &FileEntry,
    slices: &mut [Slice],
    has_own_source: bool,
    stand_in: impl FnOnce() -> Option<Arc<Source>>,
) -> Result<()> {
    let origin = |slice: usize, found: &Slice| found.origin(set, file, slice);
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
        let extent = current
            .as_ref()
            .and_then(|origin| extent_at(set, file, slice, origin));
        let is_new =
            |extent: &Extent| extent.len > 0 && slices[slice].extent.as_ref() != Some(extent);
        let Some(extent) = extent.filter(is_new) else {
            continue;
        };
        // The search misses a short last slice that has other bytes after it, and equal slices.
        let is_right = set.accepts(slice, &Checksum::of_extent(&extent, set.slice_len)?);
        slices[slice] = Slice::new(Some(extent), is_right);
    }
    Ok(())
}
