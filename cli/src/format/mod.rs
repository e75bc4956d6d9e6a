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
pub(crate) use scan::set_id;

/// What the volumes of a set say.
pub struct Set {
    /// In bytes, a multiple of 4.
    pub slice_len: u64,
    /// In the order of their slices.
    pub files: Vec<FileEntry>,
    /// Files that are only checked, and whose descriptions are lost.
    pub undescribed_files: usize,
    /// The data slices.
    pub slices: usize,
    /// One for each exponent that was found, ascending.
    pub recovery: Vec<RecoverySlice>,
    /// The files that have its name or some of its packets.
    pub volumes: Vec<Volume>,
    /// The packets in them whose hashes fail.
    pub damaged_packets: usize,
    /// The program that wrote it.
    pub creator: Option<String>,
}

/// One `.par2` file.
pub struct Volume {
    pub(crate) source: Arc<Source>,
    /// Whether it has the set's name and folder.
    pub(crate) is_own: bool,
    pub(crate) has_set: bool,
    pub(crate) has_other_set: bool,
    pub(crate) is_damaged: bool,
}

/// One file of a set.
pub struct FileEntry {
    /// From the base folder.
    pub name: Name,
    /// In bytes.
    pub len: u64,
    /// The numbers of its slices. A file that is only checked has none.
    pub slices: Range<usize>,
    pub(crate) md5: Digest,
    pub(crate) head_md5: Digest,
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
    /// Reads the first set that its `own` volumes hold. The `others` may have more of its packets.
    pub fn read(
        own: &[Arc<Source>],
        others: &[Arc<Source>],
        advance: &dyn Fn(usize),
    ) -> Result<Self> {
        let mut packets = scan::Packets::default();
        for volume in own.iter().chain(others) {
            packets.scan(volume, advance)?;
        }
        let (id, mut set) = description::gather(&packets, own.len())?;
        for (place, volume) in packets.volumes.iter().enumerate() {
            set.add_volume(volume, &id, place < own.len());
        }
        set.recovery
            .sort_by_key(|slice| (slice.exponent, !slice.is_sound));
        set.recovery.dedup_by_key(|slice| slice.exponent);
        Ok(set)
    }

    fn add_volume(&mut self, volume: &scan::Volume, id: &Digest, is_own: bool) {
        let has_set = volume.has_set(id);
        let has_other_set = volume.has_other_set(id);
        let is_damaged = if has_set {
            let recovery = recovery::gather(volume, id, self.slice_len);
            let damaged_packets = volume.damaged_packets();
            // A cut between two packets leaves all the rest sound.
            let promised = volumes::count_in_name(&volume.source.path);
            let is_short = promised.is_some_and(|promised| recovery.len() < promised);
            self.recovery.extend(recovery);
            self.damaged_packets += damaged_packets;
            damaged_packets > 0 || is_short
        } else {
            !has_other_set
        };
        if is_own || has_set {
            self.volumes.push(Volume {
                source: volume.source.clone(),
                is_own,
                has_set,
                has_other_set,
                is_damaged,
            });
        }
    }

    /// Where a slice lies in its `file`. The last is short.
    pub(crate) fn bytes_of(&self, file: &FileEntry, slice: usize) -> Range<u64> {
        let start = (slice - file.slices.start) as u64 * self.slice_len;
        start..file.len.min(start + self.slice_len)
    }

    /// The same bytes, in a `source` that stands for the `file`.
    pub(crate) fn extent_in(&self, source: &Arc<Source>, file: &FileEntry, slice: usize) -> Extent {
        let bytes = self.bytes_of(file, slice);
        Extent::new(source, bytes.start, bytes.end - bytes.start)
    }

    /// The recovery slices whose packets' hashes hold.
    pub(crate) fn sound_recovery(&self) -> usize {
        self.recovery.iter().filter(|row| row.is_sound).count()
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

    /// Whether no recovery slice covers its data.
    pub(crate) fn is_only_checked(&self) -> bool {
        self.slices.is_empty() && self.len > 0
    }

    pub(crate) fn has_sound_checksums(&self) -> bool {
        matches!(self.checksums, Checksums::Sound(_))
    }
}
