//! Finds the packets in a volume, sound or damaged, and remembers where they are.

use std::collections::HashMap;
use std::sync::Arc;

use super::finder::Finder;
use super::packet::{HEADER_LEN, Header, Kind, MAGIC};
use crate::failure::{Result, ensure};
use crate::hash::Digest;
use crate::limits::MAX_PACKETS;
use crate::source::{Extent, Source};

/// False headers that each claim the rest of a volume would take time as its square. So packets
/// whose hashes fail may add up to only this many times the volume.
const MOST_WASTE: u64 = 4;

/// A volume is known by one of its first so many headers, which bounds the cost of asking.
const HEADERS_TO_IDENTIFY: usize = 16;

/// What a descriptive packet is about: its set, its type, and its file if it has one.
pub type Topic = (Digest, Kind, Digest);

/// A packet, or a run of sound packets that hold no recovery slice.
pub struct Mark {
    pub offset: u64,
    pub header: Header,
    pub is_sound: bool,
}

pub struct Volume {
    pub source: Arc<Source>,
    /// Ascending.
    pub marks: Vec<Mark>,
    /// Whether it gives a file other hashes than an earlier volume does. An edit past a file's first
    /// 16 KiB leaves the set's ID as it was, so this alone shows a set of another version.
    pub is_other_version: bool,
}

/// The body of a sound packet, and the packet's hash.
pub struct Body {
    pub extent: Extent,
    hash: Digest,
}

#[derive(Default)]
pub struct Packets {
    pub volumes: Vec<Volume>,
    /// The first sound body on each topic.
    pub bodies: HashMap<Topic, Body>,
    sound_marks: usize,
    damaged_marks: usize,
}

pub fn topic_of(header: &Header) -> Option<Topic> {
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
        let mut marks: Vec<Mark> = Vec::new();
        let mut finder = Finder::new(source);
        let mut is_other_version = false;
        let mut waste = 0;
        let mut next = 0;
        while let Some((offset, header)) = finder.find(next) {
            let fits = (HEADER_LEN..=source.len - offset).contains(&header.len);
            let is_worth_hashing = fits && waste <= MOST_WASTE * source.len;
            let is_sound = is_worth_hashing && finder.hash(offset, header.len) == header.hash;
            let mark = Mark {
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
            advance((after - next) as usize);
            next = after;
            if is_sound {
                is_other_version |= self.contradicts(&header, source);
                self.keep_sound(source, mark, &mut marks)?;
                continue;
            }
            waste += if is_worth_hashing { header.len } else { 0 };
            if self.damaged_marks < MAX_PACKETS {
                self.damaged_marks += 1;
                marks.push(mark);
            }
        }
        self.volumes.push(Volume {
            source: source.clone(),
            marks,
            is_other_version,
        });
        Ok(())
    }

    /// Whether a sound packet of this `source` differs from another volume's on a file's hashes.
    fn contradicts(&self, header: &Header, source: &Arc<Source>) -> bool {
        let has_hashes = matches!(header.kind, Some(Kind::FileDescription | Kind::Checksums));
        let earlier = topic_of(header).and_then(|topic| self.bodies.get(&topic));
        has_hashes
            && earlier.is_some_and(|body| body.hash != header.hash && !body.extent.is_in(source))
    }

    fn keep_sound(
        &mut self,
        source: &Arc<Source>,
        mark: Mark,
        marks: &mut Vec<Mark>,
    ) -> Result<()> {
        if let Some(topic) = topic_of(&mark.header) {
            let extent = Extent::new(
                source,
                mark.offset + HEADER_LEN,
                mark.header.len - HEADER_LEN,
            );
            let hash = mark.header.hash;
            self.bodies.entry(topic).or_insert(Body { extent, hash });
        }
        match marks.last_mut() {
            Some(run) if run.goes_on_with(&mark) => run.header.len += mark.header.len,
            // Such a run is counted with the mark that parts it from the last.
            Some(last) if !last.is_sound && !mark.is_recovery() => marks.push(mark),
            _ => {
                self.sound_marks += 1;
                marks.push(mark);
            }
        }
        ensure!(
            self.bodies.len().max(self.sound_marks) <= MAX_PACKETS,
            NoDescription,
            "the volumes hold more than the limit of {MAX_PACKETS} packets"
        );
        Ok(())
    }
}

impl Mark {
    pub fn is_recovery(&self) -> bool {
        self.header.kind == Some(Kind::Recovery)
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
        !self.is_other_version && self.marks.iter().any(|mark| mark.header.is_near(id))
    }

    pub fn has_other_set(&self, id: &Digest) -> bool {
        let is_foreign = |mark: &Mark| mark.is_sound && mark.header.set != *id;
        self.is_other_version || self.marks.iter().any(is_foreign)
    }

    /// Those whose hashes fail, and one for each stretch between packets that has lost its header.
    pub fn damaged_packets(&self) -> usize {
        let mut count = 0;
        let mut end = 0;
        for mark in &self.marks {
            count += usize::from(mark.offset > end) + usize::from(!mark.is_sound);
            end = mark.offset.saturating_add(mark.header.len);
        }
        count + usize::from(self.source.len > end)
    }
}
