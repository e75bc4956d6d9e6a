//! Sums the slices a *stripe* at a time: the same bytes of each slice, as many as memory allows.

use std::ops::Range;

use corrigo::Par2;
use rayon::prelude::*;

use crate::buffer::Buffer;
use crate::context::Context;
use crate::failure::Result;
use crate::hash::ReadSlice;
use crate::source::{len_of, pieces};

/// The library is fastest when it is given this many slices for each sum.
pub const SLICES_PER_SUM: usize = 4;

/// The fewest slices in a batch. With fewer, loading and storing the sums takes most of the time.
const FEWEST_AT_ONCE: usize = 16;

/// Stripes and the threads' shares of them start on a cache line, which is a whole vector.
pub const LINE: usize = 64;

/// The fewest bytes of a stripe for one thread. With fewer, setting up the factors takes most of
/// the time.
const LEAST_SHARE: usize = 8 * LINE;

/// The most points in the library's transform, and the bytes that it takes for each.
const MOST_POINTS: usize = 1 << 15;
const PER_POINT: usize = 9 * LINE;

/// One stripe of some slices, row after row.
#[derive(Default)]
pub struct Rows {
    buffer: Buffer,
    count: usize,
    width: usize,
}

impl Rows {
    pub fn zeroed(count: usize, width: usize) -> Result<Self> {
        Ok(Self {
            buffer: Buffer::zeroed(count * width)?,
            count,
            width,
        })
    }

    /// Sets the number of rows and their width. It does not clear them.
    pub fn reshape(&mut self, count: usize, width: usize) -> Result<()> {
        if self.buffer.len() < count * width {
            self.buffer = Buffer::zeroed(count * width)?;
        }
        (self.count, self.width) = (count, width);
        Ok(())
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.buffer[..self.count * self.width]
    }

    pub fn clear(&mut self) {
        self.bytes_mut().fill(0);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.buffer.chunks(self.width).take(self.count)
    }

    pub fn par_iter_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [u8]> {
        let width = self.width;
        self.bytes_mut().par_chunks_mut(width)
    }

    /// These `bytes` of each row.
    pub fn part(&self, bytes: Range<usize>) -> Vec<&[u8]> {
        self.iter().map(|row| &row[bytes.clone()]).collect()
    }

    pub fn part_mut(&mut self, bytes: Range<usize>) -> Vec<&mut [u8]> {
        let width = self.width;
        let rows = self.bytes_mut().chunks_mut(width);
        rows.map(|row| &mut row[bytes.clone()]).collect()
    }

    /// [`map_columns`], from the whole of these rows to the whole of the `outputs`.
    pub fn map_columns(
        &self,
        outputs: &mut Self,
        threads: usize,
        work: impl Fn(&[&[u8]], &mut [&mut [u8]]) -> corrigo::Result<()> + Sync,
    ) -> corrigo::Result<()> {
        let whole = 0..self.width;
        map_columns(
            &self.part(whole.clone()),
            outputs.part_mut(whole),
            threads,
            work,
        )
    }
}

/// Shares the columns among at most so many `threads`. Each sets its part of the `outputs` from its
/// part of the `inputs`.
pub fn map_columns(
    inputs: &[&[u8]],
    outputs: Vec<&mut [u8]>,
    threads: usize,
    work: impl Fn(&[&[u8]], &mut [&mut [u8]]) -> corrigo::Result<()> + Sync,
) -> corrigo::Result<()> {
    let width = inputs[0].len();
    let share = width
        .div_ceil(threads)
        .next_multiple_of(LINE)
        .max(LEAST_SHARE);
    let mut shares: Vec<Vec<&mut [u8]>> = Vec::new();
    shares.resize_with(width.div_ceil(share), Vec::new);
    for row in outputs {
        for (rows, part) in shares.iter_mut().zip(row.chunks_mut(share)) {
            rows.push(part);
        }
    }
    shares.par_iter_mut().enumerate().try_for_each(|(i, rows)| {
        let bytes = i * share..width.min((i + 1) * share);
        let parts: Vec<&[u8]> = inputs.iter().map(|row| &row[bytes.clone()]).collect();
        work(&parts, rows)
    })
}

/// The bytes that the library takes to add so many `slices` at once. The logs of their constants
/// span twice their count, and a transform has a point for each of those and for each exponent.
pub fn scratch(exponents: &[u32], slices: usize) -> usize {
    let Some((first, last)) = exponents.first().zip(exponents.last()) else {
        return 0;
    };
    let points = (2 * slices + (last - first) as usize).next_power_of_two();
    points.min(MOST_POINTS) * PER_POINT
}

/// Adds all of a set's data slices to the sums of some exponents.
pub struct Adder<'a> {
    code: &'a Par2,
    exponents: &'a [u32],
    at_once: usize,
    /// Holds the slices that are being added. It is free between stripes.
    pub batch: Rows,
}

impl<'a> Adder<'a> {
    pub fn new(code: &'a Par2, exponents: &'a [u32]) -> Self {
        let wanted = FEWEST_AT_ONCE.max(SLICES_PER_SUM * exponents.len());
        // Even batches, since a short last one would take nearly as long as the others.
        let batches = code.slices().div_ceil(wanted);
        Self {
            code,
            exponents,
            at_once: code.slices().div_ceil(batches),
            batch: Rows::default(),
        }
    }

    /// The fewest stripes of the first `len` bytes for which the sums and a batch fit in `memory`.
    pub fn stripes(&self, len: u64, memory: usize) -> Vec<Range<u64>> {
        self.stripes_with(0, len, memory)
    }

    /// [`Self::stripes`], with room for so many `other_rows` too.
    pub fn stripes_with(&self, other_rows: usize, len: u64, memory: usize) -> Vec<Range<u64>> {
        let widest = LINE.max(memory / (self.exponents.len() + self.at_once + other_rows));
        let count = len.div_ceil(widest as u64).max(1);
        let width = len.div_ceil(count) as usize;
        pieces(0..len, width.max(1).next_multiple_of(LINE)).collect()
    }

    /// The bytes that the library takes to add a batch.
    pub fn scratch(&self) -> usize {
        scratch(self.exponents, self.at_once)
    }

    pub fn add(
        &mut self,
        stripe: &Range<u64>,
        read: &ReadSlice,
        sums: &mut Rows,
        context: &Context,
    ) -> Result<()> {
        let threads = context.budget.threads_for(self.scratch());
        let all: Vec<u32> = (0..self.code.slices() as u32).collect();
        for numbers in all.chunks(self.at_once) {
            self.batch.reshape(numbers.len(), len_of(stripe))?;
            let rows = self.batch.par_iter_mut().zip(numbers);
            rows.try_for_each(|(row, &number)| read(number as usize, row, stripe.start))?;
            self.batch.map_columns(sums, threads, |slices, sums| {
                self.code.add_slices(numbers, slices, self.exponents, sums)
            })?;
            context.progress.advance(numbers.len() * len_of(stripe));
        }
        Ok(())
    }
}
