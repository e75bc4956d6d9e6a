//! The Parity Volume Set Specification 2.0, read so that a damaged packet is still evidence.
//!
//! `packet` has the layout. `scan` lists the packets that `finder` sees in the volumes. From them
//! `description` gathers the files, with `vote` to mend a packet that has no sound copy, and
//! `recovery` gathers the recovery slices.

mod description;
mod finder;
pub(crate) mod packet;
mod recovery;
mod scan;
pub(crate) mod volumes;
mod vote;

use std::ops::Range;
use std::sync::Arc;

use crate::failure::Result;
use crate::hash::{Checksum, Digest, padded_crc};
use crate::names::Name;
use crate::source::{Extent, Source};
pub(crate) use description::check_slice_len;

/// What the volumes of a set say.
pub struct Set {
    /// In bytes, a multiple of 4.
    pub slice_len: u64,
    /// In the order of their slices.
    pub files: Vec<FileEntry>,
    /// The data slices that the code covers. Those of files that are only checked come after.
    pub slices: usize,
    /// One for each exponent that was found, ascending.
    pub recovery: Vec<RecoverySlice>,
    /// The sources that hold some of its packets.
    pub volumes: Vec<Arc<Source>>,
    /// The packets in them whose hashes fail.
    pub damaged_packets: usize,
}

/// One file of a set.
pub struct FileEntry {
    /// From the base folder.
    pub name: Name,
    /// In bytes.
    pub len: u64,
    /// The numbers of its slices.
    pub slices: Range<usize>,
    pub(crate) md5: Digest,
    pub(crate) checksums: Checksums,
}

/// The checksums of a file's slices.
pub(crate) enum Checksums {
    Sound(Vec<Checksum>),
    /// No copy of their packet is whole, so some of them are wrong.
    Doubtful(Vec<Checksum>),
    Missing,
}

/// A recovery slice, which may be damaged or cut short.
pub struct RecoverySlice {
    /// The power of each data slice's constant in it.
    pub exponent: u32,
    /// Where it is.
    pub extent: Extent,
    /// Whether its packet's hash holds.
    pub is_sound: bool,
}

impl Set {
    /// Reads the first set that these `volumes` hold, or at least the first of them that names one.
    pub fn read(volumes: &[Arc<Source>], advance: &dyn Fn(usize)) -> Result<Self> {
        let mut packets = scan::Packets::default();
        for volume in volumes {
            packets.scan(volume, advance)?;
        }
        let (id, mut set) = description::gather(&packets)?;
        let own = packets.volumes.iter().filter(|volume| volume.has_set(&id));
        for volume in own {
            set.recovery
                .extend(recovery::gather(volume, &id, set.slice_len));
            set.volumes.push(volume.source.clone());
            set.damaged_packets += volume.damaged_packets();
        }
        set.recovery
            .sort_by_key(|slice| (slice.exponent, !slice.is_sound));
        set.recovery.dedup_by_key(|slice| slice.exponent);
        Ok(set)
    }

    /// Where a slice lies in its `file`. The last is short.
    pub(crate) fn bytes_of(&self, file: &FileEntry, slice: usize) -> Range<u64> {
        let start = (slice - file.slices.start) as u64 * self.slice_len;
        start..file.len.min(start + self.slice_len)
    }

    /// The place among the files of that which has this slice.
    pub(crate) fn file_of(&self, slice: usize) -> usize {
        self.files.partition_point(|file| file.slices.end <= slice)
    }

    /// The length of a slice without its padding.
    pub(crate) fn len_of(&self, slice: usize) -> u64 {
        let bytes = self.bytes_of(&self.files[self.file_of(slice)], slice);
        bytes.end - bytes.start
    }

    /// What the set says that a slice's checksum is.
    pub(crate) fn checksum(&self, slice: usize) -> Option<&Checksum> {
        let file = &self.files[self.file_of(slice)];
        file.checksum_list().get(slice - file.slices.start)
    }

    /// By its CRC alone.
    pub(crate) fn may_be_zeros(&self, slice: usize) -> bool {
        self.checksum(slice)
            .is_some_and(|checksum| checksum.crc == padded_crc(0, self.slice_len))
    }

    /// Whether a slice with this `checksum` is known to be right.
    pub(crate) fn accepts(&self, slice: usize, checksum: &Checksum) -> bool {
        // A checksum that is in doubt may have either half damaged.
        let is_lenient = !self.files[self.file_of(slice)].has_sound_checksums();
        self.checksum(slice).is_some_and(|expected| {
            expected.md5 == checksum.md5 || (is_lenient && expected.crc == checksum.crc)
        })
    }
}

impl FileEntry {
    /// Each slice's number and checksum, as far as they are known.
    pub(crate) fn checksums(&self) -> impl Iterator<Item = (usize, &Checksum)> {
        self.slices.clone().zip(self.checksum_list())
    }

    fn checksum_list(&self) -> &[Checksum] {
        match &self.checksums {
            Checksums::Sound(list) | Checksums::Doubtful(list) => list,
            Checksums::Missing => &[],
        }
    }

    pub(crate) fn has_sound_checksums(&self) -> bool {
        matches!(self.checksums, Checksums::Sound(_))
    }
}
