//! Mends a descriptive packet from its damaged copies.

use std::collections::HashMap;

use super::packet::{HASHED_FROM, HEADER_LEN, Header};
use super::scan::{Packets, Topic, topic_of};
use crate::hash::Digest;
use crate::source::Extent;

/// Even if a tenth of the sectors are lost, this many all lose the same one once in 10^9.
const MOST_VOTERS: usize = 9;

/// The damaged copies on each topic, by the hash and length that their headers claim. A copy whose
/// header is damaged too is left in a group of its own.
pub struct Ballots(HashMap<Topic, HashMap<(Digest, u64), Vec<Extent>>>);

pub struct Verdict {
    pub body: Vec<u8>,
    /// Whether it has the hash that the copies claim.
    pub is_sound: bool,
}

impl Ballots {
    /// For the topics that have no sound packet.
    pub fn new(packets: &Packets) -> Self {
        let mut topics: HashMap<Topic, HashMap<_, Vec<_>>> = HashMap::new();
        for volume in &packets.volumes {
            for mark in volume.marks.iter().filter(|mark| !mark.is_sound) {
                let Header { hash, len, .. } = mark.header;
                let topic = topic_of(&mark.header);
                let is_needed = |topic: &Topic| !packets.bodies.contains_key(topic);
                let Some(topic) = topic.filter(is_needed).filter(|_| len >= HEADER_LEN) else {
                    continue;
                };
                let copies = topics
                    .entry(topic)
                    .or_default()
                    .entry((hash, len))
                    .or_default();
                if copies.len() < MOST_VOTERS {
                    let start = mark.offset + HASHED_FROM;
                    copies.push(Extent::new(&volume.source, start, len - HASHED_FROM));
                }
            }
        }
        Self(topics)
    }

    /// By the largest group of copies whose body has a length that `fits`.
    pub fn vote(&self, topic: &Topic, fits: impl Fn(u64) -> bool) -> Option<Verdict> {
        let groups = self.0.get(topic)?.iter();
        let groups = groups.filter(|((_, len), _)| fits(len - HEADER_LEN));
        let ((hash, len), copies) = groups.max_by_key(|&(claim, copies)| (copies.len(), claim))?;

        let copies: Vec<Vec<u8>> = copies.iter().map(Extent::to_vec).collect();
        let places = 0..(len - HASHED_FROM) as usize;
        let mut bytes: Vec<u8> = places.map(|place| commonest(&copies, place)).collect();
        let is_sound = md5_simd::digest(&bytes) == *hash;
        Some(Verdict {
            body: bytes.split_off((HEADER_LEN - HASHED_FROM) as usize),
            is_sound,
        })
    }
}

/// Wiped copies agree with each other on zero, so it loses a tie.
fn commonest(copies: &[Vec<u8>], place: usize) -> u8 {
    let votes = || copies.iter().filter_map(|copy| copy.get(place).copied());
    let support = |&byte: &u8| (votes().filter(|&vote| vote == byte).count(), byte != 0);
    votes().max_by_key(support).unwrap_or(0)
}
