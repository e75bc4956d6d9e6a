//! Finds the extra files that are damaged copies of a member. They may have no right slice at all.
//!
//! A copy is known by its name, by the right slices in it, or by bytes that it shares with another.
//! A mistake costs only time, since the checksums judge whatever is taken from it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::results::{Origin, Survey, extent_at};
use crate::format::{FileEntry, Set};
use crate::source::{Extent, Source};

/// The most copies of a file that are merged. Each is read several times.
const MOST_COPIES: usize = 8;

/// Files of one length are compared at so many places, in so many bytes.
const SAMPLES: u64 = 32;
const SAMPLE_LEN: usize = 32;

/// A copy agrees in at least this part of the samples. Unrelated files of one format share a few.
const LEAST_PART_SHARED: usize = 4;

/// The `extras` that have the name of each member that lacks slices. An extra goes to the members
/// whose paths end most like its own.
pub(super) fn namesakes(
    set: &Set,
    survey: &Survey,
    extras: &[Arc<Source>],
) -> Vec<Vec<Arc<Source>>> {
    let endings = |path: &Path| -> Vec<PathBuf> {
        let parts: Vec<_> = path.iter().collect();
        (0..parts.len())
            .map(|first| parts[first..].iter().collect())
            .collect()
    };
    let mut namesakes = vec![Vec::new(); set.files.len()];
    if extras.is_empty() {
        return namesakes;
    }
    let mut members: HashMap<PathBuf, Vec<usize>> = HashMap::new();
    for (index, finding) in survey.files.iter().enumerate() {
        for ending in finding.path.iter().flat_map(|path| endings(path)) {
            members.entry(ending).or_default().push(index);
        }
    }
    for extra in extras {
        let endings = endings(&extra.path);
        let best = endings.iter().find_map(|ending| members.get(ending));
        let lacks_slices = |&&index: &&usize| !survey.has_all_slices(&set.files[index]);
        for &index in best
            .into_iter()
            .flatten()
            .take(MOST_COPIES)
            .filter(lacks_slices)
        {
            namesakes[index].push(extra.clone());
        }
    }
    // One of the right length is the likeliest to have the file's bytes in their places.
    for (file, sources) in set.files.iter().zip(&mut namesakes) {
        sources.sort_by_key(|source| source.len != file.len);
    }
    namesakes
}

/// Adds to each wrong slice its other copies: in the member itself, in the files where its
/// neighbours were found, in its `namesakes`, and in the `extras` that look alike.
pub(super) fn gather(
    set: &Set,
    survey: &mut Survey,
    namesakes: Vec<Vec<Arc<Source>>>,
    extras: &[Arc<Source>],
) {
    if extras.is_empty() {
        return;
    }
    let lookalikes = lookalikes(set, survey, extras);
    for (index, (named, alike)) in namesakes.into_iter().zip(lookalikes).enumerate() {
        let file = &set.files[index];
        if survey.has_all_slices(file) {
            continue;
        }
        let own = survey.files[index].source.iter().cloned();
        let mut origins: Vec<Origin> = own.map(|source| (source, 0)).collect();
        let anchors = file
            .slices
            .clone()
            .filter_map(|slice| survey.slices[slice].origin(set, file, slice));
        for (source, offset) in
            anchors.chain(named.into_iter().chain(alike).map(|source| (source, 0)))
        {
            if origins.len() < MOST_COPIES
                && !origins.iter().any(|(known, _)| Arc::ptr_eq(known, &source))
            {
                origins.push((source, offset));
            }
        }
        add_copies(set, file, survey, origins);
    }
}

/// In each source, a wrong slice is taken to have moved as far as the last right one there.
fn add_copies(set: &Set, file: &FileEntry, survey: &mut Survey, mut origins: Vec<Origin>) {
    for number in file.slices.clone() {
        let slice = &mut survey.slices[number];
        if let Some((source, offset)) = slice.origin(set, file, number) {
            let same = origins
                .iter_mut()
                .find(|(known, _)| Arc::ptr_eq(known, &source));
            same.into_iter().for_each(|origin| origin.1 = offset);
        }
        if slice.is_right {
            continue;
        }
        let mut copies: Vec<Extent> = origins
            .iter()
            .filter_map(|origin| extent_at(set, file, number, origin))
            .collect();
        if let Some(found) = slice.extent.take().filter(|found| !copies.contains(found)) {
            copies.push(found);
        }
        // The first is the one to mend: the longest, and of those the member's own.
        copies.sort_by_key(|copy| std::cmp::Reverse(copy.len));
        let mut copies = copies.into_iter();
        slice.extent = copies.next();
        slice.copies = copies.filter(|copy| copy.len > 0).collect();
    }
}

/// The `extras` that look like each member that lacks slices: they have its length, and some of the
/// bytes that have been found of it. If none does, the only few of its length are taken on trust.
fn lookalikes(set: &Set, survey: &Survey, extras: &[Arc<Source>]) -> Vec<Vec<Arc<Source>>> {
    let mut by_len: HashMap<u64, Vec<&Arc<Source>>> = HashMap::new();
    for extra in extras {
        by_len.entry(extra.len).or_default().push(extra);
    }
    let mut wanted = Vec::new();
    let mut holders: HashMap<(u64, u64, Sample), Vec<usize>> = HashMap::new();
    let mut counts = vec![0; set.files.len()];
    for (index, file) in set.files.iter().enumerate() {
        if survey.has_all_slices(file) || !by_len.contains_key(&file.len) {
            continue;
        }
        wanted.push(index);
        let read = |buffer: &mut [u8], offset: u64| {
            let slice = file.slices.start + (offset / set.slice_len) as usize;
            survey.slices[slice].read(buffer, offset % set.slice_len);
        };
        for (offset, sample) in samples(file.len, set.slice_len, read) {
            holders
                .entry((file.len, offset, sample))
                .or_default()
                .push(index);
            counts[index] += 1;
        }
    }

    let mut lookalikes = vec![Vec::new(); set.files.len()];
    let lens: HashSet<u64> = wanted.iter().map(|&index| set.files[index].len).collect();
    for extra in extras.iter().filter(|extra| lens.contains(&extra.len)) {
        let mut shared: BTreeMap<usize, usize> = BTreeMap::new();
        for (offset, sample) in samples(extra.len, set.slice_len, |buffer, offset| {
            extra.read(buffer, offset)
        }) {
            // A sample that many files have tells them apart no better than their length does.
            let members = holders
                .get(&(extra.len, offset, sample))
                .filter(|members| members.len() <= MOST_COPIES);
            for &index in members.into_iter().flatten() {
                *shared.entry(index).or_default() += 1;
            }
        }
        let best = shared.into_iter().max_by_key(|&(_, count)| count);
        if let Some((index, _)) =
            best.filter(|&(index, count)| LEAST_PART_SHARED * count >= counts[index])
        {
            lookalikes[index].push(extra.clone());
        }
    }
    for index in wanted {
        let same_len = &by_len[&set.files[index].len];
        if lookalikes[index].is_empty() && same_len.len() < MOST_COPIES {
            lookalikes[index].extend(same_len.iter().copied().cloned());
        }
    }
    lookalikes
}

type Sample = [u8; SAMPLE_LEN];

/// Some bytes from all through a file of `len`, with their offsets. Each sample stays within a slice.
/// Those of one byte repeated are left out, since wiped sectors and padding have them.
fn samples(
    len: u64,
    slice_len: u64,
    read: impl Fn(&mut [u8], u64),
) -> impl Iterator<Item = (u64, Sample)> {
    let step = len.div_ceil(SAMPLES).max(SAMPLE_LEN as u64);
    (0..len.div_ceil(step)).filter_map(move |number| {
        let offset = number * step;
        let mut sample = Sample::default();
        let bytes = &mut sample[..(slice_len - offset % slice_len).min(SAMPLE_LEN as u64) as usize];
        read(bytes, offset);
        let varies = bytes.iter().any(|&byte| byte != bytes[0]);
        varies.then_some((offset, sample))
    })
}
