//! Finds the packets in a volume, sound or damaged, and remembers where they are.

use std::collections::HashMap;
use std::sync::Arc;

use super::creator;
use super::finder::Finder;
use super::packet::{HEADER_LEN, Header, Kind, MAGIC};
use crate::budget::PIECE;
use crate::failure::{Result, ensure};
use crate::hash::Digest;
use crate::limits::MAX_PACKETS;
use crate::source::{Extent, Source};

/// Packets whose hashes fail may add up to only this many times the volume's length. Otherwise
/// false headers that each claim the rest of the volume would take quadratic time.
const MOST_FAILED_HASHING: u64 = 4;

/// To identify a volume's set, at most this many headers are tried.
const HEADERS_TO_IDENTIFY: usize = 16;

/// What a descriptive packet is about: its set, its type, and its file if it has one.
pub type PacketKey = (Digest, Kind, Digest);

/// A packet, or a run of sound packets that hold no recovery slice.
pub struct PacketSpan {
    pub offset: u64,
    pub header: Header,
    pub is_sound: bool,
}

pub struct Volume {
    pub source: Arc<Source>,
    /// Its packets, by ascending offset.
    pub spans: Vec<PacketSpan>,
    /// Whether it gives the files other hashes than an earlier volume does. An edit past a file's
    /// first 16 KiB leaves the set's ID as it was, so this alone shows a set of another version.
    pub is_other_version: bool,
    pub has_creator: bool,
}

/// The body of a sound packet, and the packet's hash.
pub struct Body {
    pub extent: Extent,
    hash: Digest,
}

#[derive(Default)]
pub struct Packets {
    pub volumes: Vec<Volume>,
    /// The first sound body for each key.
    pub bodies: HashMap<PacketKey, Body>,
    sound_spans: usize,
    damaged_spans: usize,
}

pub fn key_of(header: &Header) -> Option<PacketKey> {
    match header.kind? {
        kind @ (Kind::Main | Kind::Creator) => Some((header.set, kind, Digest::default())),
        kind if kind.is_about_a_file() => Some((header.set, kind, header.subject)),
        _ => None,
    }
}

/// The ID of the set that a volume starts with, without reading it all.
pub fn set_id(source: &Arc<Source>) -> Option<Digest> {
    let mut finder = Finder::new(source);
    let mut next = 0;
    for _ in 0..HEADERS_TO_IDENTIFY {
        let (offset, header) = finder.find(next)?;
        let fits = (HEADER_LEN..=source.len - offset).contains(&header.len);
        if fits && finder.hash(offset, header.len) == header.hash {
            return Some(header.set);
        }
        next = offset + MAGIC.len() as u64;
    }
    None
}

impl Packets {
    pub fn scan(&mut self, source: &Arc<Source>, advance: &dyn Fn(usize)) -> Result<()> {
        let mut spans: Vec<PacketSpan> = Vec::new();
        let mut finder = Finder::new(source);
        let mut is_other_version = false;
        let mut has_creator = false;
        let mut failed_bytes = 0;
        let mut next = 0;
        let mut reported = 0;
        while let Some((offset, header)) = finder.find(next) {
            let fits = (HEADER_LEN..=source.len - offset).contains(&header.len);
            let is_worth_hashing =
                fits && failed_bytes <= source.len.saturating_mul(MOST_FAILED_HASHING);
            let is_sound = is_worth_hashing && finder.hash(offset, header.len) == header.hash;
            let span = PacketSpan {
                offset,
                header,
                is_sound,
            };

            let after = offset
                + if is_sound {
                    header.len
                } else {
                    MAGIC.len() as u64
                };
            next = after;
            if next - reported >= PIECE as u64 {
                advance((next - std::mem::replace(&mut reported, next)) as usize);
            }
            if is_sound {
                is_other_version |= self.keep_body(&span, source);
                has_creator |= header.kind == Some(Kind::Creator);
                self.keep_sound(span, &mut spans)?;
                continue;
            }
            if is_worth_hashing {
                failed_bytes = header.len.saturating_add(failed_bytes);
            }
            if self.damaged_spans < MAX_PACKETS {
                self.damaged_spans += 1;
                spans.push(span);
            }
        }
        advance((next - reported) as usize);
        self.volumes.push(Volume {
            source: source.clone(),
            spans,
            is_other_version,
            has_creator,
        });
        Ok(())
    }

    /// Keeps the body of a sound packet, if it is the first of its kind. Says whether it differs from
    /// another volume's on the files' hashes.
    fn keep_body(&mut self, span: &PacketSpan, source: &Arc<Source>) -> bool {
        let header = &span.header;
        let Some(key) = key_of(header) else {
            return false;
        };
        let earlier = self.bodies.entry(key).or_insert_with(|| Body {
            extent: span.body(source),
            hash: header.hash,
        });
        if earlier.hash == header.hash || earlier.extent.is_in(source) {
            return false;
        }
        match header.kind {
            Some(Kind::FileDescription | Kind::Checksums) => true,
            Some(Kind::Creator) => {
                let [first, second] = [&earlier.extent, &span.body(source)].map(creator::read);
                creator::are_of_other_data(&first, &second)
            }
            _ => false,
        }
    }

    fn keep_sound(&mut self, span: PacketSpan, spans: &mut Vec<PacketSpan>) -> Result<()> {
        match spans.last_mut() {
            Some(run) if run.goes_on_with(&span) => run.header.len += span.header.len,
            // A run that follows a damaged span is not counted, since that span has been.
            Some(last) if !last.is_sound && !span.is_recovery() => spans.push(span),
            _ => {
                self.sound_spans += 1;
                spans.push(span);
            }
        }
        ensure!(
            self.bodies.len().max(self.sound_spans) <= MAX_PACKETS,
            NoDescription,
            "the volumes hold more than the limit of {MAX_PACKETS} packets"
        );
        Ok(())
    }
}

impl PacketSpan {
    pub fn is_recovery(&self) -> bool {
        self.header.kind == Some(Kind::Recovery)
    }

    fn body(&self, source: &Arc<Source>) -> Extent {
        Extent::new(
            source,
            self.offset + HEADER_LEN,
            self.header.len - HEADER_LEN,
        )
    }

    fn goes_on_with(&self, next: &Self) -> bool {
        self.is_sound
            && !self.is_recovery()
            && !next.is_recovery()
            && self.header.set == next.header.set
            && self.offset + self.header.len == next.offset
    }
}

impl Volume {
    pub fn has_set(&self, id: &Digest) -> bool {
        !self.is_other_version && self.spans.iter().any(|span| span.header.is_near(id))
    }

    pub fn has_other_set(&self, id: &Digest) -> bool {
        let is_foreign = |span: &PacketSpan| span.is_sound && span.header.set != *id;
        self.is_other_version || self.spans.iter().any(is_foreign)
    }

    /// Counts the packets whose hashes fail, and one more for each gap that has no header.
    pub fn damaged_packets(&self) -> usize {
        let mut count = 0;
        let mut end = 0;
        for span in &self.spans {
            count += usize::from(span.offset > end) + usize::from(!span.is_sound);
            end = span.offset.saturating_add(span.header.len);
        }
        count + usize::from(self.source.len > end)
    }
}
