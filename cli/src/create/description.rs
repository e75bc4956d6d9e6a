//! The packets that describe the files, and how many copies of them each `.par2` file gets.

use std::cmp::Reverse;
use std::ops::Range;

use super::inputs::Input;
use crate::format::layout::{Layout, Sizes};
use crate::format::packet::{self, Kind, Main, with_header};
use crate::hash::Checksum;

/// A majority vote needs this many copies in all.
const FEWEST_COPIES: u64 = 3;

/// Any further copies must leave them all under this part of the recovery data.
const PART_OF_RECOVERY: u64 = 4;

/// A volume has at most a copy for each doubling of its size, as par2's do, up to this many.
const MOST_IN_A_VOLUME: u64 = 4;

pub fn main_packet(files: &[Input], slice_len: u64) -> Main {
    let listed = files.iter().filter(|file| !file.is_empty());
    Main {
        slice_len,
        protected: listed.clone().count() as u32,
        files: listed.map(|file| file.description.id()).collect(),
    }
}

/// Every packet but the recovery slices and the creator.
pub fn packets(main: &Main, files: &[Input], mut checksums: &[Checksum]) -> Vec<u8> {
    let set = main.set_id();
    let mut packets = with_header(&set, Kind::Main, main.body());
    let mut add = |kind: Kind, body: Vec<u8>| packets.extend(with_header(&set, kind, body));
    for file in files {
        let id = &file.description.id();
        let own;
        (own, checksums) = checksums.split_at(file.source.len.div_ceil(main.slice_len) as usize);
        add(Kind::FileDescription, file.description.body());
        if let Some(name) = &file.unicode_name {
            add(Kind::UnicodeName, packet::unicode_name_body(id, name));
        }
        if !file.is_empty() {
            add(Kind::Checksums, packet::checksums_body(id, own));
        }
    }
    packets
}

/// The copies of the description in each file of a set.
pub struct Copies {
    in_index: u64,
    /// The exponents of each volume, ascending, and its copies.
    in_volumes: Vec<(Range<u32>, u64)>,
}

impl Copies {
    /// The index file has one copy. The others are dealt to the volumes, the largest first.
    pub fn new(layout: &Layout, slice_len: u64, description_len: u64) -> Self {
        let volumes = layout.volumes();
        let recovery_len = layout.exponents.len() as u64 * slice_len;
        let wanted =
            |volume: &Range<u32>| MOST_IN_A_VOLUME.min(u64::from(volume.len().ilog2()) + 1);
        let affordable = (recovery_len / PART_OF_RECOVERY / description_len).saturating_sub(1);
        let fewest = match layout.sizes {
            // Volumes that are counted out may go to different disks, so each can stand alone.
            Sizes::Counted(_) => volumes.len() as u64,
            _ => 0,
        };
        let mut left = affordable.max(fewest).max(FEWEST_COPIES - 1);

        let mut in_volumes: Vec<_> = volumes.into_iter().map(|volume| (volume, 0)).collect();
        in_volumes.sort_by_key(|(volume, _)| Reverse(volume.len()));
        let mut total = 1;
        for round in 0..MOST_IN_A_VOLUME {
            for (volume, copies) in &mut in_volumes {
                if left > 0 && (round < wanted(volume) || total < FEWEST_COPIES) {
                    *copies += 1;
                    total += 1;
                    left -= 1;
                }
            }
        }
        in_volumes.sort_by_key(|(volume, _)| volume.start);
        Self {
            in_index: 1 + FEWEST_COPIES.saturating_sub(total),
            in_volumes,
        }
    }

    /// For the file that has these `exponents`. One that the layout does not list gets one copy.
    pub fn of(&self, exponents: &Range<u32>) -> u64 {
        let volumes = &self.in_volumes;
        match volumes.binary_search_by_key(&exponents.start, |(volume, _)| volume.start) {
            _ if exponents.is_empty() => self.in_index,
            Ok(place) if volumes[place].0 == *exponents => volumes[place].1,
            _ => 1,
        }
    }
}
