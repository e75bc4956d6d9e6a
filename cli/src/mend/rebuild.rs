//! Solves for the wrong slices, when there are as many sound recovery slices.

use corrigo::Par2;

use super::mended::{Mended, longest, read_recovery};
use super::patches::{LONGEST_PATCH, Patch};
use crate::budget::PER_ENTRY;
use crate::failure::Result;
use crate::format::RecoverySlice;
use crate::progress::Step;
use crate::source::len_of;
use crate::stripe::{Adder, Rows};

fn exponents_of(rows: &[&RecoverySlice]) -> Vec<u32> {
    rows.iter().map(|row| row.exponent).collect()
}

fn numbers_of(slices: &[usize]) -> Vec<u32> {
    slices.iter().map(|&slice| slice as u32).collect()
}

/// Chooses as few `sound` recovery slices as it can that determine the `wrong` data slices. `None`
/// if they do not.
pub fn choose_rows<'a>(
    code: &Par2,
    sound: &[&'a RecoverySlice],
    wrong: &[usize],
) -> Result<Option<Vec<&'a RecoverySlice>>> {
    let span = |rows: &&[&RecoverySlice]| rows[rows.len() - 1].exponent - rows[0].exponent;
    let Some(tightest) = sound.windows(wrong.len()).min_by_key(span) else {
        return Ok(None);
    };
    // Consecutive exponents give a Vandermonde matrix. Others can be singular, whatever the data.
    if span(&tightest) as usize == wrong.len() - 1 {
        return Ok(Some(tightest.to_vec()));
    }
    for rows in [tightest, sound] {
        let syndromes = vec![&[0; 2][..]; rows.len()];
        let mut errors = vec![0; 2 * wrong.len()];
        let mut errors: Vec<&mut [u8]> = errors.chunks_mut(2).collect();
        match code.rebuild(
            &exponents_of(rows),
            &syndromes,
            &numbers_of(wrong),
            &mut errors,
        ) {
            Ok(()) => return Ok(Some(rows.to_vec())),
            Err(error) if error.is_uncorrectable() => {}
            Err(error) => return Err(error.into()),
        }
    }
    Ok(None)
}

pub fn run(mended: &Mended, code: &Par2, rows: &[&RecoverySlice], wrong: &[usize]) -> Result<()> {
    let Mended { set, context, .. } = mended;
    let exponents = exponents_of(rows);
    let numbers = numbers_of(wrong);
    let len = longest(set, wrong);
    context
        .progress
        .start(Step::Rebuilding, set.slices as u64 * len);

    // The library eliminates as many unknowns as the exponents have gaps, or as slices are wrong.
    let gaps = (exponents[rows.len() - 1] - exponents[0]) as usize + 1 - rows.len();
    let matrices = PER_ENTRY.saturating_mul(gaps.min(rows.len()).pow(2));
    let mut adder = Adder::new(code, &exponents);
    // The transforms in `rebuild` are no larger than those that add the slices.
    let threads = context.budget.threads_for(matrices.max(adder.scratch()));

    let read = |slice: usize, buffer: &mut [u8], start: u64| mended.read(slice, buffer, start);
    let mut syndromes = Rows::default();
    for stripe in adder.stripes(len, context.budget.buffers) {
        read_recovery(rows, &stripe, &mut syndromes)?;
        adder.add(&stripe, &read, &mut syndromes, context)?;
        let errors = &mut adder.batch;
        errors.reshape(wrong.len(), len_of(&stripe))?;
        syndromes.map_columns(errors, threads, |syndromes, errors| {
            code.rebuild(&exponents, syndromes, &numbers, errors)
        })?;

        for (&slice, error) in wrong.iter().zip(errors.iter()) {
            let offsets = (stripe.start..).step_by(LONGEST_PATCH);
            for (offset, part) in offsets.zip(error.chunks(LONGEST_PATCH)) {
                let mut patch = Patch::default();
                patch.push(offset as u32, part);
                mended.patches.add(slice, &patch)?;
            }
        }
    }
    Ok(())
}
