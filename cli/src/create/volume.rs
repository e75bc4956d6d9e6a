//! Writes one `.par2` file, whose recovery slices arrive a stripe at a time.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::PathBuf;

use tempfile::TempPath;

use crate::disk::{self, Access, temporary};
use crate::failure::{Cannot, Result};
use crate::format::packet::{Kind, PacketHasher, RECOVERY_HEADER_LEN};
use crate::hash::Digest;
use crate::names::folder_of;

/// A volume has a copy of the description for each doubling of its size, as par2's do, up to this
/// many. With the index file's copy, that is enough for a majority vote.
const MOST_COPIES: u64 = 4;

/// The lengths that fix where each packet goes.
#[derive(Clone, Copy)]
pub struct Lengths {
    pub slice: u64,
    pub description: u64,
}

pub struct Volume {
    pub path: PathBuf,
    draft: TempPath,
    exponents: Range<u32>,
    hashers: Vec<PacketHasher>,
    lengths: Lengths,
}

impl Volume {
    pub fn new(
        path: PathBuf,
        set: &Digest,
        exponents: Range<u32>,
        lengths: Lengths,
        access: &Access,
    ) -> Result<Self> {
        let start = |exponent: u32| {
            let mut hasher = PacketHasher::new(set, Kind::Recovery);
            hasher.add(&exponent.to_le_bytes());
            hasher
        };
        Ok(Self {
            draft: temporary::beside(&path, access)?.into_temp_path(),
            hashers: exponents.clone().map(start).collect(),
            path,
            exponents,
            lengths,
        })
    }

    pub fn len(&self) -> usize {
        self.exponents.len()
    }

    /// The recovery slices are in groups of this many, and a copy of the description follows each.
    fn group(&self) -> u64 {
        let count = self.len().max(1) as u64;
        count.div_ceil(MOST_COPIES.min(u64::from(count.ilog2()) + 1))
    }

    /// The offset of the volume's recovery packet with this `index`.
    fn offset(&self, index: u64) -> u64 {
        index * self.packet_len() + index / self.group() * self.lengths.description
    }

    fn packet_len(&self) -> u64 {
        RECOVERY_HEADER_LEN + self.lengths.slice
    }

    /// Opens the file for one write, since there can be too many volumes to keep open.
    fn reopen(&self) -> io::Result<File> {
        OpenOptions::new().write(true).open(&self.draft)
    }

    /// Writes the next stripe of each of its recovery slices, from byte `start`.
    pub fn write_stripe(&mut self, rows: &[&[u8]], start: u64) -> Result<()> {
        let mut file = self.reopen().cannot("write", &self.path)?;
        for (index, row) in rows.iter().enumerate() {
            let offset = self.offset(index as u64) + RECOVERY_HEADER_LEN + start;
            write_at(&mut file, row, offset).cannot("write", &self.path)?;
            self.hashers[index].add(row);
        }
        Ok(())
    }

    /// Adds the headers and the `description`, and waits until all is on the disk.
    pub fn finish(&mut self, description: &[u8]) -> io::Result<()> {
        let mut file = self.reopen()?;
        let hashers = std::mem::take(&mut self.hashers);
        for ((index, exponent), hasher) in (0..).zip(self.exponents.clone()).zip(hashers) {
            let mut header = hasher.header();
            header.extend(exponent.to_le_bytes());
            write_at(&mut file, &header, self.offset(index))?;
            let is_last = exponent + 1 == self.exponents.end;
            if is_last || (index + 1).is_multiple_of(self.group()) {
                write_at(
                    &mut file,
                    description,
                    self.offset(index) + self.packet_len(),
                )?;
            }
        }
        if self.exponents.is_empty() {
            file.write_all(description)?;
        }
        disk::flush(&file)
    }
}

/// Gives all the `volumes` their final names, or none of them. The first is the index file, which
/// is renamed last.
pub fn put_in_place(volumes: Vec<Volume>) -> Result<Vec<PathBuf>> {
    let _signal_lock = temporary::defer_signals();
    let mut written = Vec::new();
    for Volume { path, draft, .. } in volumes.into_iter().rev() {
        if let Err(failure) = temporary::rename_to_new(draft, &path).cannot("create", &path) {
            written.iter().for_each(|path| drop(fs::remove_file(path)));
            return Err(failure);
        }
        written.push(path);
    }
    written.reverse();
    disk::flush_folder(folder_of(&written[0]));
    Ok(written)
}

fn write_at(file: &mut File, bytes: &[u8], offset: u64) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(bytes)
}
