//! Chooses among the copies of many slices at once, by their syndromes.
//!
//! A sector is right or wrong as a whole, so one *sample* of its columns decides it. The sectors of
//! different slices need not line up, so there is a sample for each sector's length.

use std::ops::Range;

use corrigo::Par2;
use corrigo::limits::MAX_PAR2_JOINT_ROWS;
use rayon::prelude::*;

use super::differences::{self, SECTOR, SHORTEST_RUN, by_sector};
use crate::budget::PER_ENTRY;
use crate::failure::Result;
use crate::format::RecoverySlice;
use crate::mend::Mended;
use crate::mend::mended::{longest, read_recovery};
use crate::progress::Step;
use crate::source::{Extent, len_of};
use crate::stripe::{Adder, Rows};

/// It stops when the samples that fail outnumber the others by this many.
const PATIENCE: isize = 16;

/// One stripe of the XOR of a mended slice and a copy of it.
struct Difference<'a> {
    slice: usize,
    copy: &'a Extent,
    xor: Vec<u8>,
    /// Its runs, cut into sectors.
    sectors: Vec<Range<u64>>,
}

/// Patches the `slices` where the `sound` recovery slices show that another copy is right.
pub fn run(mended: &Mended, code: &Par2, sound: &[&RecoverySlice], slices: &[usize]) -> Result<()> {
    let Mended {
        set,
        context,
        survey,
        ..
    } = mended;
    let mut copies = Vec::new();
    for &slice in slices {
        copies.extend(survey.slices[slice].all_copies().map(|copy| (slice, copy)));
    }
    let rows = &sound[..sound.len().min(MAX_PAR2_JOINT_ROWS)];
    let exponents: Vec<u32> = rows.iter().map(|row| row.exponent).collect();
    let len = longest(set, slices);
    context
        .progress
        .start(Step::Merging, set.slices as u64 * len);

    let read = |slice: usize, buffer: &mut [u8], start: u64| mended.read(slice, buffer, start);
    let mut adder = Adder::new(code, &exponents);
    let mut syndromes = Rows::default();
    let mut patience = PATIENCE;
    for stripe in adder.stripes_with(copies.len(), len, context.budget.buffers) {
        read_recovery(rows, &stripe, &mut syndromes)?;
        adder.add(&stripe, &read, &mut syndromes, context)?;
        let find = |&(slice, copy)| Difference::new(mended, slice, copy, &stripe);
        let sampler = Sampler {
            code,
            exponents: &exponents,
            syndromes: &syndromes,
            stripe: &stripe,
            differences: &copies.par_iter().map(find).collect::<Result<Vec<_>>>()?,
            memory: context.budget.scratch,
        };

        let starts = sampler.starts();
        let threads = context.budget.threads_for(sampler.matrix_len(copies.len()));
        for starts in starts.chunks(threads) {
            let choose = |&start: &u64| sampler.choose(start);
            for chosen in starts.par_iter().map(choose).collect::<Result<Vec<_>>>()? {
                patience += if chosen.is_some() { 1 } else { -1 };
                for (Difference { slice, copy, .. }, sector) in chosen.into_iter().flatten() {
                    mended.take_from(*slice, copy, sector)?;
                }
            }
            if patience <= 0 {
                return Ok(());
            }
        }
    }
    Ok(())
}

impl<'a> Difference<'a> {
    fn new(mended: &Mended, slice: usize, copy: &'a Extent, stripe: &Range<u64>) -> Result<Self> {
        let mut xor = Vec::new();
        mended.difference(slice, copy, stripe, &mut xor)?;
        let mut runs = differences::runs(&xor, stripe.start);
        // A sample would seldom meet a short run.
        runs.retain(|run| {
            len_of(run) >= SHORTEST_RUN || run.start == stripe.start || run.end == stripe.end
        });
        let sectors = runs
            .into_iter()
            .flat_map(|run| by_sector(copy, run, SECTOR));
        Ok(Self {
            slice,
            copy,
            sectors: sectors.collect(),
            xor,
        })
    }

    /// The sectors that overlap some `bytes`.
    fn sectors_in(&self, bytes: &Range<u64>) -> &[Range<u64>] {
        let first = self
            .sectors
            .partition_point(|sector| sector.end <= bytes.start);
        let end = self
            .sectors
            .partition_point(|sector| sector.start < bytes.end);
        &self.sectors[first..end]
    }
}

struct Sampler<'a> {
    code: &'a Par2,
    exponents: &'a [u32],
    syndromes: &'a Rows,
    stripe: &'a Range<u64>,
    differences: &'a [Difference<'a>],
    memory: usize,
}

type Chosen<'a> = Vec<(&'a Difference<'a>, Range<u64>)>;

impl<'a> Sampler<'a> {
    /// The bytes in a sample. A column gives an equation for an eighth of the syndromes at least,
    /// so with hundreds of them this is room for thousands of unknowns.
    const LEN: u64 = SECTOR / 2;

    /// Where the samples start. The last is for the sectors that the end of the stripe cuts short.
    fn starts(&self) -> Vec<u64> {
        let Range { start, end } = *self.stripe;
        let last = end.saturating_sub(SHORTEST_RUN as u64).max(start);
        (start..last)
            .step_by(SECTOR as usize)
            .chain([last])
            .collect()
    }

    fn matrix_len(&self, changes: usize) -> usize {
        PER_ENTRY
            * (changes + self.exponents.len())
                .min(MAX_PAR2_JOINT_ROWS)
                .pow(2)
    }

    /// The sectors to take, of those in the sample at `start`. `None` if that cannot be told.
    fn choose(&self, start: u64) -> Result<Option<Chosen<'a>>> {
        let sample = start..self.stripe.end.min(start + Self::LEN);
        let in_stripe = |bytes: &Range<u64>| {
            (bytes.start - self.stripe.start) as usize..(bytes.end - self.stripe.start) as usize
        };
        let mut candidates: Chosen = Vec::new();
        let mut changes = Vec::new();
        for difference in self.differences {
            for sector in difference.sectors_in(&sample) {
                let part = sector.start.max(sample.start)..sector.end.min(sample.end);
                let mut change = vec![0; len_of(&sample)];
                change[(part.start - start) as usize..][..len_of(&part)]
                    .copy_from_slice(&difference.xor[in_stripe(&part)]);
                changes.push(change);
                candidates.push((difference, sector.clone()));
            }
        }
        if candidates.is_empty() {
            return Ok(Some(candidates));
        }
        if PER_ENTRY * changes.len().pow(2) > self.memory {
            return Ok(None);
        }
        let numbers: Vec<u32> = candidates
            .iter()
            .map(|(difference, _)| difference.slice as u32)
            .collect();
        let changes: Vec<&[u8]> = changes.iter().map(Vec::as_slice).collect();
        let syndromes = self.syndromes.part(in_stripe(&sample));
        let mut verdicts = match self
            .code
            .choose(self.exponents, &syndromes, &numbers, &changes)
        {
            Err(error) if error.is_uncorrectable() => return Ok(None),
            verdicts => verdicts?.into_iter(),
        };
        candidates.retain(|_| verdicts.next() == Some(true));
        Ok(Some(candidates))
    }
}
