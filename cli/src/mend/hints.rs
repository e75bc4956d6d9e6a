//! What can be seen of the damage before any decoding. An erasure costs half as much as an error.

use std::ops::Range;

use corrigo::{Certainty, Damage};

use crate::source::Extent;

/// A run of one byte counts as wiped from this length, which is half of the smallest sector. Text
/// and tables seldom have such runs.
const SHORTEST_WIPE: usize = 256;

/// At the end of a slice or a stripe, which may cut a wiped sector, a run this short counts too.
const SHORTEST_AT_AN_END: usize = 4;

/// One stripe of a slice that is not known to be right.
pub struct Suspect<'a> {
    /// The slice's number for the library, which counts the recovery slices after the data.
    pub number: usize,
    /// The copies that it was merged from, or the one that it was read from.
    pub copies: Vec<&'a Extent>,
    /// The slice's length without its padding, which cannot be wrong.
    pub len: u64,
}

impl Suspect<'_> {
    /// The visible damage in `bytes`, which hold the slice from byte `start`. Its offsets count
    /// from there.
    pub fn damage(&self, bytes: &[u8], start: u64) -> Vec<Damage> {
        let end = self.len.clamp(start, start + bytes.len() as u64);
        let len = (end - start) as usize;
        let whole = std::iter::once(start..end).collect();
        let lost_in_all = |lost: Vec<Range<u64>>, copy: &&Extent| {
            lost.into_iter().flat_map(|part| copy.lost(part)).collect()
        };
        let lost = self.copies.iter().fold(whole, lost_in_all);
        let lost = lost
            .iter()
            .map(|part| (part.start - start) as usize..(part.end - start) as usize);

        let possible = std::iter::once((0..len, Certainty::Possible));
        let likely = wipes(&bytes[..len])
            .into_iter()
            .chain(cut_wipes(&bytes[..len]))
            .map(|part| (part, Certainty::Likely));
        let all = possible
            .chain(likely)
            .chain(lost.map(|part| (part, Certainty::Lost)));
        all.filter(|(part, _)| !part.is_empty())
            .map(|(part, certainty)| Damage {
                slice: self.number as u32,
                bytes: part.start as u32..part.end as u32,
                certainty,
            })
            .collect()
    }
}

/// The long runs of one byte.
fn wipes(bytes: &[u8]) -> Vec<Range<usize>> {
    // Every run that is long enough contains a whole aligned block of this size, so only those are
    // tested.
    const BLOCK: usize = SHORTEST_WIPE / 2;
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (index, block) in bytes.chunks_exact(BLOCK).enumerate() {
        let middle = index * BLOCK;
        let is_seen = runs.last().is_some_and(|run| run.contains(&middle));
        if is_seen || block[1..] != block[..BLOCK - 1] {
            continue;
        }
        let is_same = |byte: &&u8| **byte == block[0];
        let before = bytes[..middle].iter().rev().take_while(is_same).count();
        let after = bytes[middle..].iter().take_while(is_same).count();
        if before + after >= SHORTEST_WIPE {
            runs.push(middle - before..middle + after);
        }
    }
    runs
}

/// The runs of one byte at either end, if they are too short for [`wipes`] to see.
fn cut_wipes(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let len = bytes.len();
    let head = bytes.iter().take_while(|&&byte| byte == bytes[0]);
    let tail = bytes
        .iter()
        .rev()
        .take_while(|&&byte| byte == bytes[len - 1]);
    let runs = [0..head.count(), len - tail.count()..len];
    let is_cut_wipe = |run: &Range<usize>| (SHORTEST_AT_AN_END..SHORTEST_WIPE).contains(&run.len());
    runs.into_iter().filter(is_cut_wipe)
}

/// The `damage` in some `bytes` of a stripe, counted from their start.
pub fn within(damage: &[Damage], bytes: Range<u32>) -> Vec<Damage> {
    let cut = |offset: u32| offset.clamp(bytes.start, bytes.end) - bytes.start;
    let parts = damage.iter().map(|range| Damage {
        bytes: cut(range.bytes.start)..cut(range.bytes.end),
        ..*range
    });
    parts.filter(|range| !range.bytes.is_empty()).collect()
}
