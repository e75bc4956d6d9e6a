//! Reads the files once, for their hashes, the slices' checksums and the recovery slices.
//!
//! The data comes in batches. The hashes of a batch's files and slices share the lanes of a vector,
//! and its slices are added to the sums, which stay in memory from the first batch to the last.

use std::ops::Range;

use corrigo::Par2;
use rayon::prelude::*;

use super::inputs::Input;
use crate::budget::{Budget, MIB};
use crate::buffer::Buffer;
use crate::context::Context;
use crate::failure::Result;
use crate::hash::lanes::{self, FEWEST_LANES, MOST_LANES, Stream};
use crate::hash::{Checksum, Md5};
use crate::source::len_of;
use crate::stripe::{self, LINE, Rows, SLICES_PER_SUM};
use crate::turns::{self, Run, TURN, Turns};

/// Each batch loads and stores all the sums. If it had less than this part of their bytes, that
/// would cost more than reading the files again.
const LEAST_PART_OF_SUMS: u64 = 16;

/// The library's transforms take runs of neighbouring slices. They lose little if a run has this
/// many for each sum.
const NEIGHBOURS_PER_SUM: u64 = 2;

/// The library multiplies fewer sums out directly, and a longer batch would then only cost pages.
const FEWEST_SUMS_BY_TRANSFORM: u64 = 40;

/// The most files in a batch that are there only to fill the lanes: one vector's worth.
const FILES_AT_ONCE: usize = MOST_LANES / 2;

/// How one reading fits in the memory.
pub struct Pass<'a> {
    slice_len: u64,
    /// The exponents that it sums.
    pub exponents: &'a [u32],
    turn: u64,
    batch_len: usize,
    /// Whether there is a thread, and room, to read a batch while the last is worked on.
    reads_ahead: bool,
    /// The threads that may add slices at once.
    adders: usize,
}

/// The unfinished hashes.
struct Hashes {
    files: Vec<Md5>,
    slices: Vec<(Md5, u32)>,
}

/// The part of a slice that is in a batch.
struct Piece<'a> {
    slice: usize,
    columns: Range<usize>,
    bytes: &'a [u8],
}

impl<'a> Pass<'a> {
    /// Plans to sum all the `exponents` if their sums fit in the memory, and otherwise none.
    pub fn new(files: &[Input], slice_len: u64, exponents: &'a [u32], budget: &Budget) -> Self {
        let summing = Self::summing(files, slice_len, exponents, budget.all, budget);
        let hashing = || Self::summing(files, slice_len, &[], budget.buffers.max(MIB), budget);
        summing.or_else(hashing).expect("hashing needs only 1 MiB")
    }

    fn summing(
        files: &[Input],
        slice_len: u64,
        exponents: &'a [u32],
        memory: usize,
        budget: &Budget,
    ) -> Option<Self> {
        let sums = exponents.len() as u64;
        let sums_len = sums * slice_len;
        let free = (memory as u64).checked_sub(sums_len)?;
        let lens = files.iter().map(|file| file.padded_len(slice_len));
        let total: u64 = lens.clone().sum();

        let turn = (NEIGHBOURS_PER_SUM * sums_len).max(TURN as u64);
        let for_sums = match sums < FEWEST_SUMS_BY_TRANSFORM {
            true => 0,
            false => SLICES_PER_SUM as u64 * sums,
        };
        let for_slices = slice_len * for_sums.max(MOST_LANES as u64);
        let turns = lens.map(|len| len.min(turn)).take(FILES_AT_ONCE);
        let for_files = match files.len() < FEWEST_LANES {
            true => 0,
            false => turns.sum(),
        };
        let wanted = for_slices.max(for_files).max(TURN as u64).min(total);

        let scratch = stripe::scratch(exponents, (wanted.min(free) / slice_len) as usize) as u64;
        let adders = budget.threads_for(scratch as usize) as u64;
        let adders = adders.min(free / 2 / scratch.max(1)).max(1);
        let room = free.checked_sub(adders * scratch)?;
        if room < (sums_len / LEAST_PART_OF_SUMS).max(MIB as u64).min(total) {
            return None;
        }

        // Batches hold whole slices if they can, and are even: a short last one would take nearly
        // as long as the others.
        let unit = match sums > 0 && slice_len <= room {
            true => slice_len,
            false => LINE as u64,
        };
        let most_units = (wanted.div_ceil(unit).min(room / unit)).max(1);
        let batches = total.div_ceil(most_units * unit).max(1);
        let batch_len = total.div_ceil(unit).div_ceil(batches).max(1) * unit;
        Some(Self {
            slice_len,
            exponents,
            turn: turn.next_multiple_of(unit),
            batch_len: batch_len as usize,
            reads_ahead: budget.threads > 1 && batches > 1 && 2 * batch_len <= room,
            adders: adders as usize,
        })
    }

    /// Sets the MD5 of each of the `files`. Gives the checksums of their slices, and the sums.
    pub fn run(&self, files: &mut [Input], context: &Context) -> Result<(Vec<Checksum>, Rows)> {
        let mut first_slices = Vec::new();
        let mut slices = 0;
        for file in &*files {
            first_slices.push(slices);
            slices += file.source.len.div_ceil(self.slice_len) as usize;
        }
        let code = Par2::new(slices.max(1))?;
        let mut sums = Rows::zeroed(self.exponents.len(), self.slice_len as usize)?;
        let mut hashes = Hashes {
            files: vec![Md5::new(); files.len()],
            slices: vec![(Md5::new(), 0); slices],
        };

        self.for_each_batch(files, |batch, parts| {
            let mut pieces = Vec::new();
            for (run, bytes) in batch.iter().zip(parts) {
                pieces.extend(self.pieces(run, first_slices[run.file], bytes));
            }
            let ((), added) = rayon::join(
                || hashes.advance(files, batch, parts, &pieces, context.budget.threads),
                || self.add(&code, &pieces, &mut sums),
            );
            context.progress.advance(batch.iter().map(Run::len).sum());
            added
        })?;

        for (file, md5) in files.iter_mut().zip(hashes.files) {
            file.description.md5 = md5.finalize();
        }
        let finish = |&(md5, crc): &(Md5, u32)| Checksum {
            md5: md5.finalize(),
            crc,
        };
        Ok((hashes.slices.iter().map(finish).collect(), sums))
    }

    /// Passes each batch to `work`, with the bytes of its runs. Files are padded to whole slices.
    fn for_each_batch(
        &self,
        files: &[Input],
        mut work: impl FnMut(&[Run], &[&[u8]]) -> Result<()> + Send,
    ) -> Result<()> {
        let lens = files.iter().map(|file| file.padded_len(self.slice_len));
        let mut turns = Turns::new(lens.enumerate(), self.turn, self.batch_len);
        let mut read = |buffer: &mut Buffer| {
            let batch = turns.next()?;
            for (run, part) in batch.iter().zip(turns::parts(&batch, buffer)) {
                files[run.file].source.read(part, run.bytes.start);
            }
            Some(batch)
        };
        let mut buffer = Buffer::zeroed(self.batch_len)?;
        let mut spare = Buffer::zeroed(usize::from(self.reads_ahead) * self.batch_len)?;
        let mut next = read(&mut buffer);
        while let Some(batch) = next {
            let parts = turns::parts(&batch, &mut buffer).into_iter();
            let parts: Vec<&[u8]> = parts.map(|part| &*part).collect();
            if self.reads_ahead {
                let worked;
                (worked, next) = rayon::join(|| work(&batch, &parts), || read(&mut spare));
                worked?;
                std::mem::swap(&mut buffer, &mut spare);
            } else {
                work(&batch, &parts)?;
                next = read(&mut buffer);
            }
        }
        Ok(())
    }

    /// Cuts the `bytes` of a `run` where its slices end.
    fn pieces<'b>(&self, run: &Run, first_slice: usize, mut bytes: &'b [u8]) -> Vec<Piece<'b>> {
        let mut pieces = Vec::new();
        let mut offset = run.bytes.start;
        while offset < run.bytes.end {
            let column = offset % self.slice_len;
            let len = len_of(&(offset..run.bytes.end.min(offset - column + self.slice_len)));
            pieces.push(Piece {
                slice: first_slice + (offset / self.slice_len) as usize,
                columns: column as usize..column as usize + len,
                bytes: &bytes[..len],
            });
            bytes = &bytes[len..];
            offset += len as u64;
        }
        pieces
    }

    fn add(&self, code: &Par2, pieces: &[Piece], sums: &mut Rows) -> Result<()> {
        if self.exponents.is_empty() {
            return Ok(());
        }
        for alike in pieces.chunk_by(|a, b| a.columns == b.columns) {
            let numbers: Vec<u32> = alike.iter().map(|piece| piece.slice as u32).collect();
            let slices: Vec<&[u8]> = alike.iter().map(|piece| piece.bytes).collect();
            let sums = sums.part_mut(alike[0].columns.clone());
            stripe::map_columns(&slices, sums, self.adders, |slices, sums| {
                code.add_slices(&numbers, slices, self.exponents, sums)
            })?;
        }
        Ok(())
    }
}

impl Hashes {
    /// Hashes a `batch`, whose runs have these `parts`, which make these `pieces`.
    fn advance(
        &mut self,
        files: &[Input],
        batch: &[Run],
        parts: &[&[u8]],
        pieces: &[Piece],
        threads: usize,
    ) {
        let mut streams = Vec::new();
        for (run, part) in batch.iter().zip(parts) {
            let unread = files[run.file].source.len.saturating_sub(run.bytes.start);
            let unpadded = &part[..unread.min(part.len() as u64) as usize];
            streams.push(Stream::new(self.files[run.file], unpadded));
        }
        for piece in pieces {
            streams.push(Stream::new(self.slices[piece.slice].0, piece.bytes));
        }
        let crc_after = |piece: &Piece| {
            let mut crc = crc32fast::Hasher::new_with_initial(self.slices[piece.slice].1);
            crc.update(piece.bytes);
            crc.finalize()
        };
        let (_, crcs): (_, Vec<u32>) = rayon::join(
            || lanes::advance(&mut streams, threads),
            || pieces.par_iter().map(crc_after).collect(),
        );

        let (of_files, of_slices) = streams.split_at(batch.len());
        for (run, stream) in batch.iter().zip(of_files) {
            self.files[run.file] = stream.md5;
        }
        for ((piece, stream), crc) in pieces.iter().zip(of_slices).zip(crcs) {
            self.slices[piece.slice] = (stream.md5, crc);
        }
    }
}
