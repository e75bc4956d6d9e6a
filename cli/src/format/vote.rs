//! Mends a descriptive packet from its damaged copies.

use std::collections::HashMap;

use super::packet::{HASHED_FROM, HEADER_LEN, Header};
use super::scan::{PacketKey, Packets, key_of};
use crate::hash::{Digest, md5};
use crate::source::Extent;

/// At most this many copies vote. Even with a tenth of all sectors lost, the chance that all nine
/// lose the same one is 10⁻⁹.
const MOST_VOTERS: usize = 9;

/// With few copies, the majority can be wrong or tied at some byte. So at most this many outvoted
/// bytes are tried one at a time, each at the cost of a hash.
const MOST_DISSENTS: usize = 16;

/// The damaged copies for each key, grouped by the hash and length that their headers claim. A copy
/// whose header is damaged too is in a group of its own.
pub struct DamagedCopies(HashMap<PacketKey, HashMap<(Digest, u64), Vec<Extent>>>);

pub struct Verdict {
    pub body: Vec<u8>,
    /// Whether it has the hash that the copies claim.
    pub is_sound: bool,
}

impl DamagedCopies {
    /// Collects the copies for each key that has no sound packet.
    pub fn new(packets: &Packets) -> Self {
        let mut keys: HashMap<PacketKey, HashMap<_, Vec<_>>> = HashMap::new();
        for volume in &packets.volumes {
            for span in volume.spans.iter().filter(|span| !span.is_sound) {
                let Header { hash, len, .. } = span.header;
                let key = key_of(&span.header);
                let is_needed = |key: &PacketKey| !packets.bodies.contains_key(key);
                let Some(key) = key.filter(is_needed).filter(|_| len >= HEADER_LEN) else {
                    continue;
                };
                let copies = keys.entry(key).or_default().entry((hash, len)).or_default();
                if copies.len() < MOST_VOTERS {
                    let start = span.offset + HASHED_FROM;
                    copies.push(Extent::new(&volume.source, start, len - HASHED_FROM));
                }
            }
        }
        Self(keys)
    }

    /// Takes a majority vote on each byte, in the largest group of copies whose body has a length
    /// that `fits`.
    pub fn vote(&self, key: &PacketKey, fits: impl Fn(u64) -> bool) -> Option<Verdict> {
        let groups = self.0.get(key)?.iter();
        let groups = groups.filter(|((_, len), _)| fits(len - HEADER_LEN));
        let ((hash, len), copies) = groups.max_by_key(|&(claim, copies)| (copies.len(), claim))?;

        let copies: Vec<Vec<u8>> = copies.iter().map(Extent::to_vec).collect();
        let positions = 0..(len - HASHED_FROM) as usize;
        let mut bytes: Vec<u8> = positions
            .map(|position| commonest(&copies, position))
            .collect();
        let is_sound = md5(&bytes) == *hash || try_dissents(&mut bytes, &copies, hash);
        Some(Verdict {
            body: bytes.split_off((HEADER_LEN - HASHED_FROM) as usize),
            is_sound,
        })
    }
}

/// Whether one outvoted byte of the `copies` gives the `bytes` their `hash`. If so, it is left there.
fn try_dissents(bytes: &mut [u8], copies: &[Vec<u8>], hash: &Digest) -> bool {
    let votes = copies
        .iter()
        .flat_map(|copy| copy.iter().copied().enumerate());
    let dissents = votes.filter(|&(position, vote)| vote != bytes[position]);
    let dissents: Vec<(usize, u8)> = dissents.take(MOST_DISSENTS).collect();
    for (position, vote) in dissents {
        let elected = std::mem::replace(&mut bytes[position], vote);
        if md5(bytes) == *hash {
            return true;
        }
        bytes[position] = elected;
    }
    false
}

/// The commonest byte at a `position`. Zero loses a tie, since wiped copies agree on it.
fn commonest(copies: &[Vec<u8>], position: usize) -> u8 {
    let votes = || copies.iter().filter_map(|copy| copy.get(position).copied());
    let support = |&byte: &u8| (votes().filter(|&vote| vote == byte).count(), byte != 0);
    votes().max_by_key(support).unwrap_or(0)
}
