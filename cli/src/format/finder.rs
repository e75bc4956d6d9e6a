//! Looks for packets' headers in a volume, through a window that only moves forward.
//!
//! MD5 is serial, but packets can be hashed side by side. So all the packets that lie
//! wholly in the window are hashed as soon as it is read.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use memchr::memmem;

use super::packet::{HASHED_FROM, HEADER_LEN, Header, MAGIC};
use crate::budget::MIB;
use crate::hash::{Digest, lanes, md5_of};
use crate::source::{Extent, Source};

/// The window holds enough packets to fill a vector's lanes, at the usual slice lengths.
const WINDOW_LEN: u64 = 2 * MIB as u64;

pub struct Finder<'a> {
    source: &'a Arc<Source>,
    /// The window's bytes, and enough more to complete any header that starts in it.
    window: Vec<u8>,
    start: u64,
    /// The offset and the true hash of each packet in the window that has not been passed.
    hashes: VecDeque<(u64, Digest)>,
}

impl<'a> Finder<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        Self {
            source,
            window: Vec::new(),
            start: 0,
            hashes: VecDeque::new(),
        }
    }

    /// The first header at `from` or after.
    pub fn find(&mut self, mut from: u64) -> Option<(u64, Header)> {
        while from + HEADER_LEN <= self.source.len {
            let position = usize::try_from(from - self.start).unwrap_or(usize::MAX);
            if let Some((position, header)) = self.header_from(position) {
                return Some((self.start + position as u64, header));
            }
            from = from.max(self.start + self.window_len() as u64);
            self.move_to(from);
        }
        None
    }

    /// The true hash of the packet at `offset`, whose header claims `len` bytes.
    pub fn hash(&mut self, offset: u64, len: u64) -> Digest {
        while let Some((start, hash)) = self.hashes.pop_front_if(|(start, _)| *start <= offset) {
            if start == offset {
                return hash;
            }
        }
        md5_of(&Extent::new(
            self.source,
            offset + HASHED_FROM,
            len - HASHED_FROM,
        ))
    }

    fn window_len(&self) -> usize {
        self.window.len().saturating_sub(Header::LEN_WITH_SUBJECT)
    }

    /// The first header that starts in the window, at this `position` or after.
    fn header_from(&self, position: usize) -> Option<(usize, Header)> {
        let rest = self.window.get(position..)?;
        // Setting up a search would take longer than hashing a short packet.
        let found = match rest.starts_with(MAGIC) {
            true => position,
            false => position + memmem::find(rest, MAGIC)?,
        };
        let header = Header::parse(&self.window[found..])?;
        (found < self.window_len()).then_some((found, header))
    }

    fn move_to(&mut self, start: u64) {
        let len = self.source.len.saturating_sub(start).min(WINDOW_LEN);
        self.window
            .resize(len as usize + Header::LEN_WITH_SUBJECT, 0);
        self.source.read(&mut self.window, start);
        self.start = start;

        let packets = self.whole_packets();
        let hashed = |packet: &Range<usize>| &self.window[packet.clone()][HASHED_FROM as usize..];
        let hashes = lanes::digests(packets.iter().map(hashed));
        let offsets = packets.iter().map(|packet| start + packet.start as u64);
        self.hashes = offsets.zip(hashes).collect();
    }

    /// The packets that lie wholly in the window. They do not overlap, so false headers cannot add
    /// to the work.
    fn whole_packets(&self) -> Vec<Range<usize>> {
        let mut packets = Vec::new();
        let mut next = 0;
        while let Some((position, header)) = self.header_from(next) {
            let room = (self.window_len() - position) as u64;
            next = position + MAGIC.len();
            if (HEADER_LEN..=room).contains(&header.len) {
                next = position + header.len as usize;
                packets.push(position..next);
            }
        }
        packets
    }
}
