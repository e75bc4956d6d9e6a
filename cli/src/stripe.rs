//! Sums the slices a *stripe* at a time: the same bytes of each slice, as many as memory allows.

use std::ops::Range;

use corrigo::Par2;
use rayon::prelude::*;

use crate::context::Context;
use crate::failure::Result;
use crate::hash::ReadSlice;
use crate::source::{len_of, pieces};

/// The library is fastest when it is given this many slices for each sum.
const SLICES_PER_SUM: usize = 4;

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
    bytes: Vec<u8>,
    width: usize,
}

impl Rows {
    /// Sets the number of rows and their width. It does not clear them.
    pub fn reshape(&mut self, count: usize, width: usize) {
        self.bytes.resize(count * width, 0);
        self.width = width;
    }

    pub fn clear(&mut self) {
        self.bytes.fill(0);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes.chunks(self.width)
    }

    pub fn par_iter_mut(&mut self) -> impl IndexedParallelIterator<Item = &mut [u8]> {
        self.bytes.par_chunks_mut(self.width)
    }

    /// These `bytes` of each row.
    pub fn part(&self, bytes: Range<usize>) -> Vec<&[u8]> {
        self.iter().map(|row| &row[bytes.clone()]).collect()
    }

    /// Shares the columns among at most so many `threads`. Each sets its `outputs` from its part
    /// of these rows.
    pub fn map_columns(
        &self,
        outputs: &mut Self,
        threads: usize,
        work: impl Fn(&[&[u8]], &mut [&mut [u8]]) -> corrigo::Result<()> + Sync,
    ) -> corrigo::Result<()> {
        let even_share = self.width.div_ceil(threads);
        let share = even_share.next_multiple_of(LINE).max(LEAST_SHARE);
        let mut shares: Vec<Vec<&mut [u8]>> = Vec::new();
        shares.resize_with(self.width.div_ceil(share), Vec::new);
        for row in outputs.bytes.chunks_mut(self.width) {
            for (rows, part) in shares.iter_mut().zip(row.chunks_mut(share)) {
                rows.push(part);
            }
        }
        shares.par_iter_mut().enumerate().try_for_each(|(i, rows)| {
            let bytes = i * share..self.width.min((i + 1) * share);
            work(&self.part(bytes), rows)
        })
    }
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
        let widest = LINE.max(memory / (self.exponents.len() + self.at_once));
        let count = len.div_ceil(widest as u64).max(1);
        let width = len.div_ceil(count) as usize;
        pieces(0..len, width.max(1).next_multiple_of(LINE)).collect()
    }

    /// The bytes that the library takes to add a batch. The logs of its constants span twice its
    /// count, and a transform has a point for each of those and for each exponent.
    pub fn scratch(&self) -> usize {
        let span = self.exponents[self.exponents.len() - 1] - self.exponents[0];
        let points = (2 * self.at_once + span as usize).next_power_of_two();
        points.min(MOST_POINTS) * PER_POINT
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
            self.batch.reshape(numbers.len(), len_of(stripe));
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
