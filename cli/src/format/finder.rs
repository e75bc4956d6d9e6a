//! Looks for packets' headers in a volume, through a window that only moves forward.
//!
//! MD5 is serial, but packets of one length can be hashed side by side. So those that lie whole in
//! the window are hashed as it is read, before anyone asks.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use md5_simd::Md5Engine;
use memchr::memmem;

use super::packet::{HASHED_FROM, HEADER_LEN, Header, MAGIC};
use crate::budget::MIB;
use crate::hash::{Digest, md5_of};
use crate::source::{Extent, Source};

/// It holds a vector's worth of packets, with slices of the usual sizes.
const WINDOW_LEN: u64 = 2 * MIB as u64;

pub struct Finder<'a> {
    source: &'a Arc<Source>,
    /// It goes on past its length with the rest of any header that starts in it.
    window: Vec<u8>,
    start: u64,
    /// Those of the packets in the window, by their offsets.
    hashes: HashMap<u64, Digest>,
}

impl<'a> Finder<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        Self {
            source,
            window: Vec::new(),
            start: 0,
            hashes: HashMap::new(),
        }
    }

    /// The first header at `from` or after.
    pub fn find(&mut self, mut from: u64) -> Option<(u64, Header)> {
        while from + HEADER_LEN <= self.source.len {
            let place = usize::try_from(from - self.start).unwrap_or(usize::MAX);
            if let Some((place, header)) = self.header_from(place) {
                return Some((self.start + place as u64, header));
            }
            from = from.max(self.start + self.window_len() as u64);
            self.move_to(from);
        }
        None
    }

    /// What the hash should be of a header that was found at this `offset`, and claims that `len`.
    pub fn hash(&self, offset: u64, len: u64) -> Digest {
        let hashed = Extent::new(self.source, offset + HASHED_FROM, len - HASHED_FROM);
        let known = self.hashes.get(&offset).copied();
        known.unwrap_or_else(|| md5_of(&hashed))
    }

    fn window_len(&self) -> usize {
        self.window.len().saturating_sub(Header::LEN_WITH_SUBJECT)
    }

    /// The first that starts in the window, at this `place` or after.
    fn header_from(&self, place: usize) -> Option<(usize, Header)> {
        let found = place + memmem::find(self.window.get(place..)?, MAGIC)?;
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
        let messages: Vec<&[u8]> = packets.iter().map(hashed).collect();
        let mut hashes = vec![Digest::default(); packets.len()];
        Md5Engine::new().hash_many(&messages, &mut hashes);
        let offsets = packets.iter().map(|packet| start + packet.start as u64);
        self.hashes = offsets.zip(hashes).collect();
    }

    /// Those in the window, in the order of their lengths. None overlaps another, so that false
    /// headers cannot add to the work.
    fn whole_packets(&self) -> Vec<Range<usize>> {
        let mut packets = Vec::new();
        let mut next = 0;
        while let Some((place, header)) = self.header_from(next) {
            let room = (self.window_len() - place) as u64;
            next = place + MAGIC.len();
            if (HEADER_LEN..=room).contains(&header.len) {
                next = place + header.len as usize;
                packets.push(place..next);
            }
        }
        packets.sort_by_key(Range::len);
        packets
    }
}
