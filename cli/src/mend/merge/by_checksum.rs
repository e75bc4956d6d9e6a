//! Chooses among the copies of one slice by its CRC.
//!
//! A CRC is linear. So taking a run from another copy changes it by a constant, whatever else is
//! taken, and the right choice solves 32 equations over GF(2). The slice's MD5 confirms it.

use std::ops::Range;

use rayon::prelude::*;

use super::differences::{self, SECTOR, SHORTEST_RUN, by_sector};
use crate::budget::PIECE;
use crate::failure::Result;
use crate::hash::{Checksum, padded_crc, shifted_crc};
use crate::mend::Mended;
use crate::progress::Step;
use crate::source::{Extent, len_of, pieces};

/// One run of differences may be two that touch, each wrong in another copy. So if whole runs give
/// no solution, they are cut into sectors of each usual size, and at last the short ones into bytes.
/// Each pair is the size of the parts of a long run, and of a short one.
const CUTS: [(u64, u64); 4] = [
    (u64::MAX, u64::MAX),
    (8 * SECTOR, 8 * SECTOR),
    (SECTOR, SECTOR),
    (SECTOR, 1),
];

/// Each run past the 32 that the CRC can decide doubles the solutions, and each of those costs an MD5
/// of the slice.
const MOST_FREE_RUNS: usize = 4;
const MOST_RUNS: usize = u32::BITS as usize + MOST_FREE_RUNS;

/// Some bytes that may be taken from a copy.
struct Run<'a> {
    copy: &'a Extent,
    bytes: Range<u64>,
}

/// Patches those of the `slices` that some choice makes right, and gives their numbers.
pub fn run(mended: &Mended, slices: &[usize]) -> Result<Vec<usize>> {
    let Mended { set, context, .. } = mended;
    context
        .progress
        .start(Step::Merging, slices.len() as u64 * set.slice_len);
    let merge = |&slice: &usize| {
        context.progress.advance(set.slice_len as usize);
        Ok(merge(mended, slice)?.then_some(slice))
    };
    slices
        .par_iter()
        .map(merge)
        .filter_map(Result::transpose)
        .collect()
}

fn merge(mended: &Mended, slice: usize) -> Result<bool> {
    let Some(expected) = mended.set.checksum(slice) else {
        return Ok(false);
    };
    let Some(whole_runs) = runs_of(mended, slice)? else {
        return Ok(false);
    };
    let syndrome = expected.crc ^ crc_of(mended, slice)?;
    let mut tried = 0;
    for sizes in CUTS {
        let (runs, effects) = cut(mended, slice, &whole_runs, sizes)?;
        if runs.len() > MOST_RUNS || std::mem::replace(&mut tried, runs.len()) == runs.len() {
            continue;
        }
        for choice in solutions(&effects, syndrome) {
            let chosen = runs
                .iter()
                .enumerate()
                .filter(|(i, _)| choice >> i & 1 == 1);
            let chosen: Vec<&Run> = chosen.map(|(_, run)| run).collect();
            if checksum_with(mended, slice, &chosen)?.md5 == expected.md5 {
                let take = |run: &&Run| mended.take_from(slice, run.copy, run.bytes.clone());
                return chosen.iter().try_for_each(take).map(|()| true);
            }
        }
    }
    Ok(false)
}

/// The runs in which each copy differs from the mended slice. `None` if they are too many.
fn runs_of<'a>(mended: &'a Mended, slice: usize) -> Result<Option<Vec<Run<'a>>>> {
    let mut all = Vec::new();
    let mut xor = Vec::new();
    for copy in mended.survey.slices[slice].all_copies() {
        let mut runs = Vec::new();
        for piece in pieces(0..copy.len, PIECE) {
            mended.difference(slice, copy, &piece, &mut xor)?;
            for run in differences::runs(&xor, piece.start) {
                differences::extend(&mut runs, run);
            }
            if all.len() + runs.len() > MOST_RUNS {
                return Ok(None);
            }
        }
        all.extend(runs.into_iter().map(|bytes| Run { copy, bytes }));
    }
    Ok(Some(all))
}

/// The parts of the `runs` that change the CRC, and their effects on it. It stops at one too many.
fn cut<'a>(
    mended: &Mended,
    slice: usize,
    runs: &[Run<'a>],
    (of_long, of_short): (u64, u64),
) -> Result<(Vec<Run<'a>>, Vec<u32>)> {
    let parts = runs.iter().flat_map(|&Run { copy, ref bytes }| {
        let is_short = len_of(bytes) < SHORTEST_RUN;
        let size = if is_short { of_short } else { of_long };
        by_sector(copy, bytes.clone(), size).map(move |bytes| Run { copy, bytes })
    });
    let with_effect = |run: Run<'a>| effect_on_crc(mended, slice, &run).map(|effect| (run, effect));
    let effective = parts
        .map(with_effect)
        .filter(|part| !matches!(part, Ok((_, 0))));
    effective.take(MOST_RUNS + 1).collect()
}

fn crc_of(mended: &Mended, slice: usize) -> Result<u32> {
    let len = mended.set.len_of(slice);
    let mut crc = crc32fast::Hasher::new();
    let mut buffer = Vec::new();
    for piece in pieces(0..len, PIECE) {
        buffer.resize(len_of(&piece), 0);
        mended.read(slice, &mut buffer, piece.start)?;
        crc.update(&buffer);
    }
    Ok(padded_crc(crc.finalize(), mended.set.slice_len - len))
}

/// What taking a `run` adds to the slice's CRC: the remainder of its difference, moved to its place.
fn effect_on_crc(mended: &Mended, slice: usize, run: &Run) -> Result<u32> {
    // A CRC is the complement of its register, which must start and end as a plain remainder.
    let mut crc = crc32fast::Hasher::new_with_initial(!0);
    let mut xor = Vec::new();
    for piece in pieces(run.bytes.clone(), PIECE) {
        mended.difference(slice, run.copy, &piece, &mut xor)?;
        crc.update(&xor);
    }
    Ok(shifted_crc(
        !crc.finalize(),
        mended.set.slice_len - run.bytes.end,
    ))
}

/// Sets of the `effects` whose sum is the `syndrome`, as masks, by Gaussian elimination.
fn solutions(effects: &[u32], syndrome: u32) -> Vec<u64> {
    // Each row is a sum of effects, and their mask. No later row has its highest bit.
    let mut rows: Vec<(u32, u64)> = Vec::new();
    let reduce = |rows: &[(u32, u64)], row: (u32, u64)| {
        rows.iter()
            .fold(row, |(sum, mask), pivot| match sum ^ pivot.0 < sum {
                true => (sum ^ pivot.0, mask ^ pivot.1),
                false => (sum, mask),
            })
    };
    let mut null_space = Vec::new();
    for (i, &effect) in effects.iter().enumerate() {
        match reduce(&rows, (effect, 1 << i)) {
            (0, mask) => null_space.push(mask),
            row => rows.push(row),
        }
    }
    let (0, first) = reduce(&rows, (syndrome, 0)) else {
        return Vec::new();
    };
    let mut solutions = vec![first];
    for mask in null_space.into_iter().take(MOST_FREE_RUNS) {
        solutions.extend(solutions.clone().iter().map(|solution| solution ^ mask));
    }
    solutions
}

/// The checksum that a slice would have with the `chosen` runs.
fn checksum_with(mended: &Mended, slice: usize, chosen: &[&Run]) -> Result<Checksum> {
    Checksum::of(mended.set.slice_len, |buffer, start| {
        mended.read(slice, buffer, start)?;
        let end = start + buffer.len() as u64;
        let mut xor = Vec::new();
        for Run { copy, bytes } in chosen {
            let part = bytes.start.clamp(start, end)..bytes.end.clamp(start, end);
            let target = &mut buffer[(part.start - start) as usize..][..len_of(&part)];
            xor.clear();
            xor.extend_from_slice(target);
            differences::add_copy(copy, part.start, &mut xor);
            target
                .iter_mut()
                .zip(&xor)
                .for_each(|(byte, error)| *byte ^= error);
        }
        Ok(())
    })
}
