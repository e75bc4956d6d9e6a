//! Looks for the errors inside the wrong slices, with every recovery slice, damaged or not.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;

use corrigo::limits::MAX_PAR2_JOINT_ROWS;
use corrigo::{Damage, Par2, Rescue};
use rayon::prelude::*;

use super::hints::{self, Suspect};
use super::mended::{Mended, Rescued, longest, read_recovery};
use super::patches::Patch;
use crate::budget::PER_ENTRY;
use crate::failure::Result;
use crate::format::RecoverySlice;
use crate::progress::Step;
use crate::source::{len_of, pieces};
use crate::stripe::{Adder, LINE, Rows};

/// The bytes of each slice that one job decodes. Collaborative decoding needs as many columns as
/// there are recovery slices, and jobs share none. The width does not depend on the threads, so
/// neither does the result.
const JOB_WIDTH: usize = 8 << 10;

/// The bytes for each error found, in the library and as a patch.
const PER_ERROR: usize = 16;

/// Unsolved columns are reported in at most about this many ranges of a slice.
const MOST_RANGES: u64 = 32;

pub fn run(mended: &Mended, code: &Par2, wrong: &[usize]) -> Result<Rescued> {
    let Mended { set, context, .. } = mended;
    let jobs = Jobs::new(set.recovery.len(), context.budget.decoders);
    let rows: Vec<&RecoverySlice> = set.recovery[..jobs.rows].iter().collect();
    let exponents: Vec<u32> = rows.iter().map(|row| row.exponent).collect();
    let len = longest(set, wrong);
    let gap = set.slice_len / MOST_RANGES;
    // The bar counts each stripe twice: for its syndromes, and for decoding them.
    context
        .progress
        .start(Step::Rescuing, 2 * set.slices as u64 * len);

    let mut adder = Adder::new(code, &exponents);
    let mut syndromes = Rows::default();
    let mut rescued = Rescued {
        lacks_memory: rows.len() < set.recovery.len(),
        ..Rescued::default()
    };
    for stripe in adder.stripes(len, context.budget.buffers / 2) {
        if is_hopeless(mended, wrong, &stripe) {
            rescued.add_unsolved(stripe, gap);
            continue;
        }
        read_recovery(&rows, &stripe, &mut syndromes)?;
        let damage = add_data(mended, &mut adder, &stripe, &mut syndromes)?;
        // Free the batch, since the decoders need its memory.
        adder.batch = Rows::default();

        let solve = |job: &Range<u64>| -> Result<(usize, Vec<Range<u32>>)> {
            let bytes = (job.start - stripe.start) as usize..(job.end - stripe.start) as usize;
            let damage = hints::within(&damage, bytes.start as u32..bytes.end as u32);
            let rescue = code.rescue(&exponents, &syndromes.part(bytes), &damage)?;
            keep_fixes(mended, &rescue, job.start as u32)?;
            context.progress.advance(set.slices * len_of(job));
            let columns = rescue.fixes.chunk_by(|a, b| a.offset == b.offset);
            Ok((columns.map(<[_]>::len).max().unwrap_or(0), rescue.doubtful))
        };
        let all = cut_into_jobs(&stripe);
        let results: Vec<_> = all
            .par_iter()
            .with_min_len(all.len().div_ceil(jobs.at_once))
            .map(solve)
            .collect::<Result<_>>()?;
        for (job, (most_errors, doubtful)) in all.iter().zip(results) {
            rescued.most_errors = rescued.most_errors.max(most_errors);
            for bytes in doubtful {
                let bytes = job.start + u64::from(bytes.start)..job.start + u64::from(bytes.end);
                rescued.add_unsolved(bytes, gap);
            }
        }
    }
    Ok(rescued)
}

/// How the jobs of a stripe fit in the memory.
struct Jobs {
    /// The number of recovery slices to use: all, unless one job's matrices would then outgrow the
    /// memory.
    rows: usize,
    at_once: usize,
}

impl Jobs {
    fn new(rows: usize, memory: usize) -> Self {
        let largest_matrix = (memory / PER_ENTRY).isqrt();
        let rows = match largest_matrix < MAX_PAR2_JOINT_ROWS {
            true => rows.min(largest_matrix),
            false => rows,
        };
        let matrices = PER_ENTRY * rows.min(MAX_PAR2_JOINT_ROWS).pow(2);
        let errors = PER_ERROR * rows * JOB_WIDTH / 2;
        Self {
            rows,
            at_once: (memory / (matrices + errors)).max(1),
        }
    }
}

/// Cuts a stripe into even parts, none much narrower than [`JOB_WIDTH`].
fn cut_into_jobs(stripe: &Range<u64>) -> Vec<Range<u64>> {
    let count = (len_of(stripe) / JOB_WIDTH).max(1);
    let width = len_of(stripe).div_ceil(count).next_multiple_of(LINE);
    pieces(stripe.clone(), width).collect()
}

/// Whether more slices are missing all through a `stripe` than there are recovery slices in it.
fn is_hopeless(mended: &Mended, wrong: &[usize], stripe: &Range<u64>) -> bool {
    let is_missing = |&&slice: &&usize| {
        let extent = mended.survey.slices[slice].extent.as_ref();
        let is_padding = mended.set.len_of(slice) + 1 < stripe.end;
        !is_padding && extent.is_none_or(|extent| extent.len <= stripe.start)
    };
    let is_present = |row: &&RecoverySlice| row.extent.len > stripe.start;
    let rows = mended.set.recovery.iter().filter(is_present).count();
    rows == 0 || wrong.iter().filter(is_missing).count() > rows
}

/// Turns a `stripe` of the recovery slices into syndromes, and gives what was seen of the damage.
fn add_data(
    mended: &Mended,
    adder: &mut Adder,
    stripe: &Range<u64>,
    sums: &mut Rows,
) -> Result<Vec<Damage>> {
    let Mended { set, survey, .. } = mended;
    let mut damage = Vec::new();
    for (index, (row, bytes)) in set.recovery.iter().zip(sums.iter()).enumerate() {
        if !row.is_sound {
            let suspect = Suspect {
                number: set.slices + index,
                copies: vec![&row.extent],
                len: set.slice_len,
            };
            damage.extend(suspect.damage(bytes, stripe.start));
        }
    }

    let damage = Mutex::new(damage);
    let read = |slice: usize, buffer: &mut [u8], start: u64| {
        mended.read(slice, buffer, start)?;
        if !mended.is_right[slice] {
            let suspect = Suspect {
                number: slice,
                copies: survey.slices[slice].all_copies().collect(),
                len: set.len_of(slice),
            };
            let seen = suspect.damage(buffer, start);
            damage.lock().expect("no reader panics").extend(seen);
        }
        Ok(())
    };
    adder.add(stripe, &read, sums, mended.context)?;
    Ok(damage.into_inner().expect("no reader panics"))
}

/// Stores a rescue's fixes as patches. Their offsets count from byte `start` of the slices.
fn keep_fixes(mended: &Mended, rescue: &Rescue, start: u32) -> Result<()> {
    let mut patches: BTreeMap<u16, Patch> = BTreeMap::new();
    for fix in &rescue.fixes {
        patches
            .entry(fix.slice)
            .or_default()
            .push(start + fix.offset, &fix.error);
    }
    let mut patches = patches.iter();
    patches.try_for_each(|(&slice, patch)| mended.patches.add(slice.into(), patch))
}
