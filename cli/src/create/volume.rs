//! Writes one `.par2` file, whose recovery slices arrive a stripe at a time.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::disk::{self, Access, temporary};
use crate::failure::{Cannot, Result};
use crate::format::losses::Place;
use crate::format::packet::{PacketHasher, RECOVERY_HEADER_LEN};
use crate::names::folder_of;
use crate::source::Source;

/// The numbers that fix where each packet goes.
#[derive(Clone, Copy)]
pub struct Lengths {
    pub slice: u64,
    pub description: u64,
    /// The copies of the description, which are spread evenly among the recovery slices.
    pub copies: u64,
}

pub struct Volume {
    pub path: PathBuf,
    pub draft: TempPath,
    pub exponents: Range<u32>,
    lengths: Lengths,
}

impl Volume {
    pub fn new(place: &Place, lengths: Lengths, access: &Access) -> Result<Self> {
        Ok(Self {
            path: place.path.clone(),
            draft: temporary::beside(&place.path, access)?.into_temp_path(),
            exponents: place.exponents.clone(),
            lengths,
        })
    }

    /// The copies of the description that come before the recovery packet with this `index`.
    fn copies_before(&self, index: u64) -> u64 {
        index * self.lengths.copies / self.exponents.len().max(1) as u64
    }

    /// The offset of the volume's recovery packet with this `index`.
    fn offset(&self, index: u64) -> u64 {
        index * self.packet_len() + self.copies_before(index) * self.lengths.description
    }

    fn packet_len(&self) -> u64 {
        RECOVERY_HEADER_LEN + self.lengths.slice
    }

    /// Opens the file for one write, since there can be too many volumes to keep open.
    fn reopen(&self) -> io::Result<File> {
        OpenOptions::new().write(true).open(&self.draft)
    }

    /// Writes the next stripe of each of its recovery slices, from byte `start`.
    pub fn write_stripe(&self, rows: &[&[u8]], start: u64) -> io::Result<()> {
        let mut file = self.reopen()?;
        for (index, row) in (0..).zip(rows) {
            file.seek(SeekFrom::Start(
                self.offset(index) + RECOVERY_HEADER_LEN + start,
            ))?;
            file.write_all(row)?;
        }
        Ok(())
    }

    /// Adds the recovery packets' headers from their `hashers`, the `description` and the `creator`
    /// packet, and waits until all is on the disk.
    pub fn finish(
        &self,
        hashers: &[PacketHasher],
        description: &[u8],
        creator: &[u8],
    ) -> io::Result<()> {
        let mut file = self.reopen()?;
        let mut copies = 0;
        let mut describe_up_to = |file: &mut File, count: u64| {
            let more = std::mem::replace(&mut copies, count)..count;
            more.into_iter()
                .try_for_each(|_| file.write_all(description))
        };
        for ((index, exponent), hasher) in (0..).zip(self.exponents.clone()).zip(hashers) {
            describe_up_to(&mut file, self.copies_before(index))?;
            file.write_all(&[&hasher.header()[..], &exponent.to_le_bytes()].concat())?;
            file.seek(SeekFrom::Start(self.offset(index) + self.packet_len()))?;
        }
        describe_up_to(&mut file, self.lengths.copies)?;
        file.write_all(creator)?;
        disk::flush(&file)
    }
}

/// The rights of volumes with this `stem` that are no more open than any of the `sources`.
pub fn access<'a>(stem: &Path, sources: impl Iterator<Item = &'a Source>) -> Result<Access> {
    let home = fs::canonicalize(folder_of(stem)).cannot("find", folder_of(stem))?;
    Access::common(sources.map(|source| &*source.path), &home)
}

/// Gives all the `volumes` their final names, or none of them. They are renamed from the last to
/// the first.
pub fn put_in_place(volumes: Vec<Volume>) -> Result<Vec<PathBuf>> {
    let mut written = Vec::new();
    for Volume { path, draft, .. } in volumes.into_iter().rev() {
        if let Err(failure) = temporary::rename_to_new(draft, &path).cannot("create", &path) {
            written.iter().for_each(|path| drop(fs::remove_file(path)));
            return Err(failure);
        }
        written.push(path);
    }
    written.reverse();
    if let Some(first) = written.first() {
        disk::flush_folder(folder_of(first));
    }
    Ok(written)
}
