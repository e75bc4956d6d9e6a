//! Where two copies of a slice differ.

use std::ops::Range;

use crate::source::Extent;

/// The smallest sector. Damage in runs begins and ends at multiples of this, in the damaged file.
pub const SECTOR: u64 = 512;

/// A shorter run of differences is a flipped bit or two, and not a lost sector.
pub const SHORTEST_RUN: usize = 32;

/// A run of differences ends at this many equal bytes. A wrong sector seldom has so many right.
const SHORTEST_GAP: usize = 16;

/// Turns `bytes`, which hold a slice from byte `start`, into their XOR with a `copy` of it. What the
/// copy has lost makes no difference.
pub fn add_copy(copy: &Extent, start: u64, bytes: &mut [u8]) {
    let mut other = vec![0; bytes.len()];
    copy.read(&mut other, start);
    bytes
        .iter_mut()
        .zip(other)
        .for_each(|(byte, other)| *byte ^= other);
    for lost in copy.lost(start..start + bytes.len() as u64) {
        bytes[(lost.start - start) as usize..(lost.end - start) as usize].fill(0);
    }
}

/// The runs of differences in an `xor` that starts at byte `start` of its slice.
pub fn runs(xor: &[u8], start: u64) -> Vec<Range<u64>> {
    let mut runs: Vec<Range<u64>> = Vec::new();
    // Only a gap that reaches the edge of a block can be long enough.
    for (block, at) in xor
        .chunks(SHORTEST_GAP)
        .zip((start..).step_by(SHORTEST_GAP))
    {
        if block.iter().fold(0, |any, byte| any | byte) == 0 {
            continue;
        }
        let zeros_before = block.iter().take_while(|&&byte| byte == 0).count();
        let zeros_after = block.iter().rev().take_while(|&&byte| byte == 0).count();
        extend(
            &mut runs,
            at + zeros_before as u64..at + (block.len() - zeros_after) as u64,
        );
    }
    runs
}

/// Adds a later `run` to the `runs`, or joins it to the last.
pub fn extend(runs: &mut Vec<Range<u64>>, run: Range<u64>) {
    match runs.last_mut() {
        Some(last) if run.start - last.end < SHORTEST_GAP as u64 => last.end = run.end,
        _ => runs.push(run),
    }
}

/// Cuts some `bytes` of a `copy` wherever a sector of this `size` ends in its file.
pub fn by_sector(
    copy: &Extent,
    bytes: Range<u64>,
    size: u64,
) -> impl Iterator<Item = Range<u64>> + use<> {
    let offset = copy.offset;
    let from = move |start: u64| {
        let room = size - (offset + start) % size;
        (start < bytes.end).then(|| start..bytes.end.min(start.saturating_add(room)))
    };
    std::iter::successors(from(bytes.start), move |part| from(part.end))
}
