//! Reads files of which some sectors may be unreadable.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, RwLock};
use std::time::SystemTime;

use crate::errno;
use crate::failure::{Cannot, Result};

/// The unit of unreadable data. The system reads whole pages, so a bad sector loses at least this
/// much.
const SECTOR: u64 = 4096;

/// How many more files may stay open between reads. Any others are opened for each.
static FREE_DESCRIPTORS: AtomicUsize = AtomicUsize::new(0);

pub(crate) fn keep_open(files: usize) {
    FREE_DESCRIPTORS.store(files, Ordering::Relaxed);
}

/// Bytes that can be read from any offset, by any thread.
pub trait Device: Send + Sync {
    /// Fills all of the `buffer`, or fails.
    fn fill(&self, buffer: &mut [u8], offset: u64) -> io::Result<()>;
}

impl Device for File {
    #[cfg(unix)]
    fn fill(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(self, buffer, offset)
    }

    #[cfg(windows)]
    fn fill(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        match std::os::windows::fs::FileExt::seek_read(self, buffer, offset)? {
            len if len == buffer.len() => Ok(()),
            _ => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }
}

impl Device for PathBuf {
    fn fill(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        File::open(self)?.fill(buffer, offset)
    }
}

/// A file that stays open, and counts against [`FREE_DESCRIPTORS`].
struct KeptOpen(File);

impl Device for KeptOpen {
    fn fill(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.0.fill(buffer, offset)
    }
}

impl Drop for KeptOpen {
    fn drop(&mut self) {
        FREE_DESCRIPTORS.fetch_add(1, Ordering::Relaxed);
    }
}

/// A file that is being read.
pub struct Source {
    /// Where it is.
    pub path: PathBuf,
    /// Its length when it was opened.
    pub len: u64,
    /// When it had last been written, if the disk says.
    pub modified: Option<SystemTime>,
    device: RwLock<Box<dyn Device>>,
    /// The unreadable sectors. They are not tried again: a failing disk takes seconds over each,
    /// and may give different results.
    bad_sectors: Mutex<BTreeSet<u64>>,
    /// The first read to fail for a reason that says nothing of the data.
    error: Mutex<Option<io::Error>>,
}

impl Source {
    /// A source for bytes that are not in an ordinary file.
    pub fn new(path: &Path, len: u64, device: Box<dyn Device>) -> Arc<Self> {
        Self::dated(path, len, None, device)
    }

    fn dated(
        path: &Path,
        len: u64,
        modified: Option<SystemTime>,
        device: Box<dyn Device>,
    ) -> Arc<Self> {
        Arc::new(Self {
            path: path.to_owned(),
            len,
            modified,
            device: RwLock::new(device),
            bad_sectors: Mutex::default(),
            error: Mutex::default(),
        })
    }

    pub(crate) fn open(path: &Path) -> Result<Arc<Self>> {
        let file = File::open(path).cannot("open", path)?;
        let entry = file.metadata().cannot("examine", path)?;
        let one_fewer = |free: usize| free.checked_sub(1);
        let descriptor =
            FREE_DESCRIPTORS.fetch_update(Ordering::Relaxed, Ordering::Relaxed, one_fewer);
        let device: Box<dyn Device> = match descriptor {
            Ok(_) => Box::new(KeptOpen(file)),
            Err(_) => Box::new(path.to_owned()),
        };
        Ok(Self::dated(
            path,
            entry.len(),
            entry.modified().ok(),
            device,
        ))
    }

    /// Closes the file, since Windows may refuse to replace an open one. Any later read opens it
    /// again.
    pub(crate) fn close(&self) {
        *self.device.write().expect("no reader panics") = Box::new(self.path.clone());
    }

    /// Fills the `buffer`, with zeros for what is unreadable or past the end.
    ///
    /// Only an error of the medium counts as damage. Any other is kept for [`Self::check_reads`] to
    /// report.
    pub(crate) fn read(&self, buffer: &mut [u8], offset: u64) {
        let present = self.len.saturating_sub(offset).min(buffer.len() as u64);
        let (mut buffer, past_the_end) = buffer.split_at_mut(present as usize);
        past_the_end.fill(0);
        if buffer.is_empty() {
            return;
        }
        let device = self.device.read().expect("no reader panics");
        let is_promising = self.unreadable(offset..offset + present).is_empty();
        if is_promising && device.fill(buffer, offset).is_ok() {
            return;
        }

        let mut bad_sectors = self.bad_sectors.lock().expect("no reader panics");
        let mut offset = offset;
        while !buffer.is_empty() {
            let len = buffer.len().min((SECTOR - offset % SECTOR) as usize);
            let part;
            (part, buffer) = buffer.split_at_mut(len);
            let sector = offset / SECTOR;
            if bad_sectors.contains(&sector) {
                part.fill(0);
            } else if let Err(error) = device.fill(part, offset) {
                part.fill(0);
                if !errno::is_medium_error(&error) {
                    buffer.fill(0);
                    let mut first = self.error.lock().expect("no reader panics");
                    first.get_or_insert(error);
                    return;
                }
                bad_sectors.insert(sector);
            }
            offset += len as u64;
        }
    }

    /// Fails if some read since the last call gave zeros that are neither data nor damage.
    pub(crate) fn check_reads(&self) -> Result<()> {
        let error = self.error.lock().expect("no reader panics").take();
        error.map_or(Ok(()), Err).cannot("read", &self.path)
    }

    /// The parts of these `bytes` that have been found unreadable, sector by sector.
    pub(crate) fn unreadable(&self, bytes: Range<u64>) -> Vec<Range<u64>> {
        if bytes.is_empty() {
            return Vec::new();
        }
        let bad_sectors = self.bad_sectors.lock().expect("no reader panics");
        bad_sectors
            .range(bytes.start / SECTOR..bytes.end.div_ceil(SECTOR))
            .map(|sector| bytes.start.max(sector * SECTOR)..bytes.end.min((sector + 1) * SECTOR))
            .collect()
    }

    pub(crate) fn unreadable_len(&self) -> u64 {
        let parts = self.unreadable(0..self.len);
        parts.iter().map(|part| part.end - part.start).sum()
    }
}

/// A range of a source that holds a slice or a packet. Reads past its end give zeros.
#[derive(Clone)]
pub struct Extent {
    pub(crate) source: Arc<Source>,
    pub(crate) offset: u64,
    pub(crate) len: u64,
}

impl PartialEq for Extent {
    fn eq(&self, other: &Self) -> bool {
        self.is_in(&other.source) && (self.offset, self.len) == (other.offset, other.len)
    }
}

impl Extent {
    /// As much of `len` bytes from `offset` as the source has.
    pub(crate) fn new(source: &Arc<Source>, offset: u64, len: u64) -> Self {
        Self {
            source: source.clone(),
            offset,
            len: len.min(source.len.saturating_sub(offset)),
        }
    }

    pub(crate) fn whole(source: &Arc<Source>) -> Self {
        Self::new(source, 0, source.len)
    }

    pub(crate) fn is_in(&self, source: &Arc<Source>) -> bool {
        Arc::ptr_eq(&self.source, source)
    }

    /// Fills the `buffer` from `start`, counted from the start of the extent.
    pub fn read(&self, buffer: &mut [u8], start: u64) {
        let present = self.len.saturating_sub(start).min(buffer.len() as u64);
        let (buffer, padding) = buffer.split_at_mut(present as usize);
        self.source.read(buffer, self.offset + start);
        padding.fill(0);
    }

    pub(crate) fn to_vec(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.len as usize];
        self.read(&mut bytes, 0);
        bytes
    }

    /// The parts of these `bytes` that are unreadable, or past the end of the extent.
    pub(crate) fn lost(&self, bytes: Range<u64>) -> Vec<Range<u64>> {
        let end = self.len.clamp(bytes.start, bytes.end);
        let mut lost = self
            .source
            .unreadable(self.offset + bytes.start..self.offset + end);
        for part in &mut lost {
            *part = part.start - self.offset..part.end - self.offset;
        }
        if end < bytes.end {
            lost.push(end..bytes.end);
        }
        lost
    }
}

/// Cuts some `bytes` into ranges of `len`, and a shorter last one.
pub(crate) fn pieces(bytes: Range<u64>, len: usize) -> impl Iterator<Item = Range<u64>> {
    let end = bytes.end;
    bytes
        .step_by(len)
        .map(move |start| start..end.min(start + len as u64))
}

/// The length of a range that fits in memory.
pub(crate) fn len_of(bytes: &Range<u64>) -> usize {
    (bytes.end - bytes.start) as usize
}

/// The total of some files' lengths. A sparse file can be 2⁶³ bytes long, so a plain sum can wrap.
pub(crate) fn saturating_sum(lens: impl Iterator<Item = u64>) -> u64 {
    lens.fold(0, u64::saturating_add)
}
