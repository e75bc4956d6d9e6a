//! Finds slices at any offset of a file, by a CRC-32 that rolls along it.
//!
//! Let the window hold a‖w, and then w‖b. Appending b gives the CRC of a‖w‖b by the usual table.
//! A CRC is linear, so a's part in that depends only on a and the window's length: a second table
//! takes it out. Only a window with a wanted CRC is hashed.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::budget::PIECE;
use crate::context::Context;
use crate::failure::Result;
use crate::format::Set;
use crate::hash::{Checksum, crc_of, shifted_crc};
use crate::source::{Extent, Source, len_of, pieces};

/// The bits of the filter for each wanted CRC. One window in this many passes the filter by chance.
const FILTER_RATIO: usize = 256;

/// Data can be made to match a CRC at every offset. So false matches may cost as much as hashing
/// the stretch twice, and these few slices more.
const FREE_FALSE_MATCHES: u64 = 16;

/// The shortest read. Below this the system call takes most of the time.
const SHORTEST_PIECE: usize = 1 << 14;

/// A slice that was found.
pub struct Match {
    pub slice: usize,
    pub offset: u64,
}

pub struct Search<'a> {
    set: &'a Set,
    /// The wanted slices, by CRC. Of equal slices only one is listed, and the others are filled in
    /// from it later.
    wanted: HashMap<u32, Vec<usize>>,
    filter: Vec<u64>,
    entering: [u32; 256],
    leaving: [u32; 256],
}

impl<'a> Search<'a> {
    pub fn new(set: &'a Set, slices: impl Iterator<Item = (usize, &'a Checksum)>) -> Self {
        let distinct: HashMap<&Checksum, usize> = slices.map(|(slice, sum)| (sum, slice)).collect();
        let mut wanted: HashMap<u32, Vec<usize>> = HashMap::new();
        for (checksum, slice) in distinct {
            wanted.entry(checksum.crc).or_default().push(slice);
        }
        let words = (wanted.len() * FILTER_RATIO / u64::BITS as usize).next_power_of_two();
        let entering: [u32; 256] = std::array::from_fn(|byte| crc32fast::hash(&[byte as u8]));
        let mut filter = vec![0; words];
        for &crc in wanted.keys() {
            filter[(crc / u64::BITS) as usize % words] |= 1 << (crc % u64::BITS);
        }
        Self {
            set,
            wanted,
            filter,
            entering,
            leaving: entering.map(|crc| shifted_crc(crc, set.slice_len)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.wanted.is_empty()
    }

    /// The slices that start at any of these `offsets`. Zeros follow the end of the `source`.
    pub fn run(
        &self,
        source: &Arc<Source>,
        offsets: Range<u64>,
        context: &Context,
    ) -> Result<Vec<Match>> {
        let slice_len = self.set.slice_len;
        let mut false_matches_left =
            2 * (offsets.end - offsets.start) / slice_len + FREE_FALSE_MATCHES;
        let mut matches = Vec::new();
        let mut next = offsets.start;
        while let Some((offset, slices)) = self.roll(source, next..offsets.end) {
            let checksum = Checksum::of_extent(&Extent::new(source, offset, slice_len), slice_len)?;
            let mut after = offset + 1;
            if let Some(&slice) = slices
                .iter()
                .find(|&&slice| self.is_confirmed(slice, &checksum, source, offset))
            {
                matches.push(Match { slice, offset });
                after = offset + self.set.len_of(slice);
            } else if false_matches_left == 0 {
                break;
            } else {
                false_matches_left -= 1;
            }
            context.progress.advance((after - next) as usize);
            next = after;
        }
        context
            .progress
            .advance(offsets.end.saturating_sub(next) as usize);
        Ok(matches)
    }

    /// Whether the window at `offset`, which has this `checksum` and the CRC of a `slice`, is that slice.
    ///
    /// Among millions of windows, some have a wanted CRC by chance. The slice's MD5 rules those out.
    /// Where that MD5 may be damaged, the CRC of the slice after it does.
    fn is_confirmed(
        &self,
        slice: usize,
        checksum: &Checksum,
        source: &Arc<Source>,
        offset: u64,
    ) -> bool {
        let set = self.set;
        if set.checksum(slice) == Some(checksum) {
            return true;
        }
        let file = &set.files[set.file_of(slice)];
        let next = slice + 1;
        if file.has_sound_checksums() || !file.slices.contains(&next) {
            return false;
        }
        let window = Extent::new(source, offset + set.slice_len, set.len_of(next));
        let crc = crc_of(&window, set.slice_len);
        set.checksum(next)
            .is_some_and(|expected| expected.crc == crc)
    }

    /// The first of the `offsets` whose window has a wanted CRC, and the slices that have it.
    fn roll(&self, source: &Arc<Source>, offsets: Range<u64>) -> Option<(u64, &[usize])> {
        if offsets.is_empty() {
            return None;
        }
        let slice_len = self.set.slice_len;
        let mut crc = crc_of(&Extent::new(source, offsets.start, slice_len), slice_len);
        // Slices that have moved together follow each other, and need no rolling.
        if let Some(slices) = self.wanted.get(&crc) {
            return Some((offsets.start, slices));
        }

        // The next match is seldom more than a slice away, and what is read past it is wasted.
        let piece_len = (slice_len as usize).clamp(SHORTEST_PIECE, PIECE);
        let mut tail = Vec::new();
        let mut head = Vec::new();
        let word_mask = self.filter.len() - 1;
        for piece in pieces(offsets.start..offsets.end - 1, piece_len) {
            tail.resize(len_of(&piece), 0);
            head.resize(len_of(&piece), 0);
            source.read(&mut tail, piece.start);
            source.read(&mut head, piece.start + slice_len);
            for (offset, (&old, &new)) in (piece.start + 1..).zip(tail.iter().zip(&head)) {
                let appended = self.entering[usize::from(crc as u8 ^ new)];
                crc = (crc >> 8) ^ self.leaving[usize::from(old)] ^ appended;
                let word = self.filter[(crc / u64::BITS) as usize & word_mask];
                if word >> (crc % u64::BITS) & 1 == 1
                    && let Some(slices) = self.wanted.get(&crc)
                {
                    return Some((offset, slices));
                }
            }
        }
        None
    }
}
