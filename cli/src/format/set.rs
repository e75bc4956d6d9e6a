//! A set in memory: its files, their checksums and its recovery slices.

use std::ops::Range;
use std::sync::Arc;

use crate::hash::{Checksum, Digest, padded_crc};
use crate::names::Name;
use crate::source::{Extent, Source};

/// What the volumes of a set say.
pub struct Set {
    pub(crate) id: Digest,
    /// The bytes in a slice, a multiple of 4.
    pub slice_len: u64,
    /// The files, in the order of their slices.
    pub files: Vec<FileEntry>,
    /// The number of unprotected files whose descriptions are lost.
    pub undescribed_files: usize,
    /// The number of data slices.
    pub slices: usize,
    /// The recovery slices, one for each exponent that was found, ascending.
    pub recovery: Vec<RecoverySlice>,
    /// The `.par2` files that have the set's name or some of its packets.
    pub volumes: Vec<Volume>,
    /// The number of packets in the volumes whose hashes fail.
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
    /// The exponents that its name promises, or else those that it has.
    pub(crate) exponents: Range<u32>,
}

/// One file of a set.
pub struct FileEntry {
    /// Its path from the base folder.
    pub name: Name,
    /// Its length in bytes.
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
    /// Its exponent e: the slice is Σ c_i^e · (data slice i).
    pub exponent: u32,
    /// Where its bytes are.
    pub extent: Extent,
    /// Whether its packet's hash holds.
    pub is_sound: bool,
}

impl Set {
    /// The bytes of a `file` that a slice covers. The last slice may be short.
    pub(crate) fn bytes_of(&self, file: &FileEntry, slice: usize) -> Range<u64> {
        let start = (slice - file.slices.start) as u64 * self.slice_len;
        start..file.len.min(start + self.slice_len)
    }

    /// The bytes of a slice, in a `source` that holds the `file` or a copy of it.
    pub(crate) fn extent_in(&self, source: &Arc<Source>, file: &FileEntry, slice: usize) -> Extent {
        let bytes = self.bytes_of(file, slice);
        Extent::new(source, bytes.start, bytes.end - bytes.start)
    }

    /// The number of recovery slices whose packets' hashes hold.
    pub(crate) fn sound_recovery(&self) -> usize {
        self.recovery.iter().filter(|row| row.is_sound).count()
    }

    /// Whether a `source` was written after the set was. The set's time is that of its oldest
    /// volume, since healing or damage renews only some of them.
    pub(crate) fn is_older_than(&self, source: &Source) -> bool {
        let own = self
            .volumes
            .iter()
            .filter(|volume| volume.is_own && volume.has_set);
        let written = own.filter_map(|volume| volume.source.modified).min();
        written.is_some() && written < source.modified
    }

    /// The index of the file that has this slice.
    pub(crate) fn file_of(&self, slice: usize) -> usize {
        self.files.partition_point(|file| file.slices.end <= slice)
    }

    /// The length of a slice without its padding.
    pub(crate) fn len_of(&self, slice: usize) -> u64 {
        let bytes = self.bytes_of(&self.files[self.file_of(slice)], slice);
        bytes.end - bytes.start
    }

    /// The checksum that the set stores for a slice.
    pub(crate) fn checksum(&self, slice: usize) -> Option<&Checksum> {
        let file = &self.files[self.file_of(slice)];
        file.checksum_list().get(slice - file.slices.start)
    }

    /// Whether a slice's stored CRC is that of all zeros.
    pub(crate) fn may_be_zeros(&self, slice: usize) -> bool {
        self.checksum(slice)
            .is_some_and(|checksum| checksum.crc == padded_crc(0, self.slice_len))
    }

    /// Whether a slice with this `checksum` is known to be right.
    pub(crate) fn accepts(&self, slice: usize, checksum: &Checksum) -> bool {
        // If the stored checksum may be damaged, a match of either its MD5 or its CRC is enough.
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
