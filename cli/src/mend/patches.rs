//! The errors that have been found, kept until the files are written.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use tempfile::SpooledTempFile;

use crate::failure::{Cannot, Result};
use crate::format::packet::Fields;

/// Gaps up to this length are filled with zeros, which costs no more than a new run's header.
const LONGEST_GAP: usize = 8;

/// Longer runs are cut, so that reading a piece of a slice need not load much more.
pub const LONGEST_PATCH: usize = 1 << 17;

/// Errors in one slice, as runs: an offset, a length and the bytes to XOR.
#[derive(Default)]
pub struct Patch {
    runs: Vec<u8>,
    /// From the start of the first run to the end of the last.
    span: Range<u32>,
    /// Where the last run's bytes start in `runs`.
    last: usize,
}

impl Patch {
    /// Appends an error. The offsets must ascend.
    pub fn push(&mut self, offset: u32, error: &[u8]) {
        let gap = (offset - self.span.end) as usize;
        if self.runs.is_empty() {
            self.span.start = offset;
        }
        if self.runs.is_empty() || gap > LONGEST_GAP {
            self.runs.extend(offset.to_le_bytes());
            self.runs.extend(0u32.to_le_bytes());
            self.last = self.runs.len();
        } else {
            self.runs.resize(self.runs.len() + gap, 0);
        }
        self.runs.extend(error);
        let len = (self.runs.len() - self.last) as u32;
        self.runs[self.last - size_of::<u32>()..self.last].copy_from_slice(&len.to_le_bytes());
        self.span.end = offset + error.len() as u32;
    }
}

/// Where a patch is stored.
#[derive(Clone)]
struct Entry {
    span: Range<u32>,
    position: u64,
    len: u32,
}

struct Store {
    file: SpooledTempFile,
    /// The patches of each slice.
    entries: Vec<Vec<Entry>>,
    /// How many of each slice's patches merge its copies. The decoders start from those.
    merged: Vec<usize>,
}

/// The patches of one slice, set aside.
pub struct Shelved(Vec<Entry>);

pub struct Patches {
    store: Mutex<Store>,
    folder: PathBuf,
}

impl Patches {
    /// Patches beyond `memory` bytes go to an unnamed file in the `folder`.
    pub fn new(slices: usize, memory: usize, folder: &Path) -> Self {
        Self {
            store: Mutex::new(Store {
                file: tempfile::spooled_tempfile_in(memory, folder),
                entries: vec![Vec::new(); slices],
                merged: vec![0; slices],
            }),
            folder: folder.to_owned(),
        }
    }

    fn store(&self) -> MutexGuard<'_, Store> {
        self.store
            .lock()
            .expect("no thread panics with the patches")
    }

    pub fn add(&self, slice: usize, patch: &Patch) -> Result<()> {
        if patch.runs.is_empty() {
            return Ok(());
        }
        let mut store = self.store();
        let mut append = || {
            let position = store.file.seek(SeekFrom::End(0))?;
            store.file.write_all(&patch.runs).map(|()| position)
        };
        let position = append().cannot("write a temporary file in", &self.folder)?;
        store.entries[slice].push(Entry {
            span: patch.span.clone(),
            position,
            len: patch.runs.len() as u32,
        });
        Ok(())
    }

    pub fn has_any(&self, slice: usize) -> bool {
        !self.store().entries[slice].is_empty()
    }

    /// Marks a slice's patches so far as those that merge its copies.
    pub fn mark_merged(&self, slice: usize) {
        let mut store = self.store();
        store.merged[slice] = store.entries[slice].len();
    }

    /// Forgets what the decoders have added to a slice.
    pub fn forget(&self, slice: usize) {
        let mut store = self.store();
        let merged = store.merged[slice];
        store.entries[slice].truncate(merged);
    }

    /// Takes all of a slice's patches away.
    pub fn shelve(&self, slice: usize) -> Shelved {
        let mut store = self.store();
        store.merged[slice] = 0;
        Shelved(std::mem::take(&mut store.entries[slice]))
    }

    pub fn restore(&self, slice: usize, Shelved(entries): Shelved) {
        self.store().entries[slice] = entries;
    }

    /// Mends a `buffer` that holds a slice from byte `start`.
    pub fn apply(&self, slice: usize, buffer: &mut [u8], start: u64) -> Result<()> {
        let end = start + buffer.len() as u64;
        self.for_each_run(slice, start..end, |offset, error| {
            let target = buffer
                .iter_mut()
                .skip(offset.saturating_sub(start) as usize);
            let error = error.iter().skip(start.saturating_sub(offset) as usize);
            target.zip(error).for_each(|(byte, error)| *byte ^= error);
        })
    }

    /// Passes on the offset and the bytes of each run of the patches that touch these `bytes`.
    pub fn for_each_run(
        &self,
        slice: usize,
        bytes: Range<u64>,
        mut take: impl FnMut(u64, &[u8]),
    ) -> Result<()> {
        let touches = |entry: &&Entry| {
            u64::from(entry.span.start) < bytes.end && bytes.start < u64::from(entry.span.end)
        };
        let entries: Vec<Entry> = self.store().entries[slice]
            .iter()
            .filter(touches)
            .cloned()
            .collect();
        let mut runs = Vec::new();
        for entry in entries {
            self.load(&entry, &mut runs)
                .cannot("read a temporary file in", &self.folder)?;
            let mut fields = Fields(&runs);
            while let Some((offset, len)) = fields.u32().zip(fields.u32()) {
                let error;
                (error, fields.0) = fields.0.split_at(len as usize);
                take(offset.into(), error);
            }
        }
        Ok(())
    }

    fn load(&self, entry: &Entry, runs: &mut Vec<u8>) -> io::Result<()> {
        runs.resize(entry.len as usize, 0);
        let mut store = self.store();
        store.file.seek(SeekFrom::Start(entry.position))?;
        store.file.read_exact(runs)
    }
}
