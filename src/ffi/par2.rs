//! `corrigo_par2`.

use super::boundary::{call, free, handle, select};
use super::corrigo_status;
use crate::error::{check_batch, check_len, check_optional, check_room, count_items};
use crate::par2::check_slice_len;
use crate::{Certainty, Damage, Error, Par2, Result, memory};

/// The code of a PAR2 recovery set, without its files, packets or hashes. Each two bytes of a slice
/// are a column, which depends on no other, so a call takes any `slice_len` bytes: the same ones of
/// each slice, laid end to end. Lists of slices and of exponents ascend.
pub struct corrigo_par2(Par2);

/// Damage that may be anywhere in the bytes, or nowhere: a checksum has failed.
pub const CORRIGO_PAR2_POSSIBLE: u32 = 0;
/// Bytes that look wiped, as a run of zeros does.
pub const CORRIGO_PAR2_LIKELY: u32 = 1;
/// Bytes that are missing or cannot be read.
pub const CORRIGO_PAR2_LOST: u32 = 2;

const CERTAINTIES: [Certainty; 3] = [Certainty::Possible, Certainty::Likely, Certainty::Lost];

/// For a set of 1 to 32,768 data slices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_par2_new(
    slices: usize,
    out: *mut *mut corrigo_par2,
) -> corrigo_status {
    call(|args| args.create(out, || Par2::new(slices).map(corrigo_par2)))
}

/// Frees the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_par2_free(par2: *mut corrigo_par2) {
    free(par2)
}

/// Adds the part of some data `slices`, which have these `numbers`, to the sum of each exponent.
/// Unlike other outputs, `sums` is read. Added to zeros, all the slices give the recovery slices.
/// Added to the recovery slices, they give the syndromes, which depend only on the damage. It is
/// fastest with four neighbouring slices or more for each exponent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_par2_add_slices(
    par2: *const corrigo_par2,
    slice_len: usize,
    numbers: *const u32,
    number_count: usize,
    slices: *const u8,
    slices_len: usize,
    exponents: *const u32,
    exponent_count: usize,
    sums: *mut u8,
    sums_len: usize,
) -> corrigo_status {
    call(|args| {
        let par2 = &handle("par2", par2)?.0;
        let numbers = args.input("numbers", numbers, number_count)?;
        let slices = args.input("slices", slices, slices_len)?;
        let exponents = args.input("exponents", exponents, exponent_count)?;
        let sums = args.output("sums", sums, sums_len)?;
        par2.add_slices(
            numbers,
            &rows("slices", slices, number_count, slice_len)?,
            exponents,
            &mut rows_mut("sums", sums, exponent_count, slice_len)?,
        )
    })
}

/// Sets the `errors` of the `wrong` slices, from syndromes whose recovery slices are right. XOR
/// each with the slice as it was added; one that was left out is its own error.
/// `CORRIGO_UNCORRECTABLE` if the syndromes are fewer than the slices, or do not determine them.
/// If memory runs out, the `errors` may have changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_par2_rebuild(
    par2: *const corrigo_par2,
    slice_len: usize,
    exponents: *const u32,
    exponent_count: usize,
    syndromes: *const u8,
    syndromes_len: usize,
    wrong: *const u32,
    wrong_count: usize,
    errors: *mut u8,
    errors_len: usize,
) -> corrigo_status {
    call(|args| {
        let par2 = &handle("par2", par2)?.0;
        let exponents = args.input("exponents", exponents, exponent_count)?;
        let syndromes = args.input("syndromes", syndromes, syndromes_len)?;
        let wrong = args.input("wrong", wrong, wrong_count)?;
        let errors = args.output("errors", errors, errors_len)?;
        par2.rebuild(
            exponents,
            &rows("syndromes", syndromes, exponent_count, slice_len)?,
            wrong,
            &mut rows_mut("errors", errors, wrong_count, slice_len)?,
        )
    })
}

/// Finds the errors in each column, when more slices are wrong than there are syndromes.
///
/// `damage` has four numbers for each range: the slice, its first byte, the byte after its last,
/// and `CORRIGO_PAR2_POSSIBLE`, `_LIKELY` or `_LOST`. Only a data slice with a range is changed.
/// Recovery slices are numbered after the data, in the order of `exponents`; any may be wrong.
///
/// `fixes` gets three numbers for each wrong symbol: its slice, its first byte, and what to XOR
/// with it, low byte first. There are at most as many as the syndromes have symbols, and `found`
/// gets their count. `doubtful` (may be NULL) gets 1 for each column that is unsolved or guessed,
/// and 0 for the others. If there is any such column the status is `CORRIGO_UNCORRECTABLE`, and the
/// outputs are still set. Near the limit of the code a column can be solved wrongly, so let the
/// files' hashes judge the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_par2_rescue(
    par2: *const corrigo_par2,
    slice_len: usize,
    exponents: *const u32,
    exponent_count: usize,
    syndromes: *const u8,
    syndromes_len: usize,
    damage: *const u32,
    damage_len: usize,
    fixes: *mut u32,
    fixes_len: usize,
    found: *mut usize,
    doubtful: *mut u8,
    doubtful_len: usize,
) -> corrigo_status {
    call(|args| {
        let par2 = &handle("par2", par2)?.0;
        let exponents = args.input("exponents", exponents, exponent_count)?;
        let syndromes = args.input("syndromes", syndromes, syndromes_len)?;
        let damage = ranges(args.input("damage", damage, damage_len)?)?;
        let fixes = args.output("fixes", fixes, fixes_len)?;
        let found = args.result("found", found)?;
        let doubtful = args.optional("doubtful", doubtful, doubtful_len)?;
        let syndromes = rows("syndromes", syndromes, exponent_count, slice_len)?;
        check_optional("doubtful", doubtful.as_deref(), slice_len / 2)?;

        let rescue = par2.rescue(exponents, &syndromes, &damage)?;
        check_room("fixes", fixes.len(), 3 * rescue.fixes.len())?;
        for (numbers, fix) in fixes.as_chunks_mut().0.iter_mut().zip(&rescue.fixes) {
            let error = u16::from_le_bytes(fix.error);
            *numbers = [fix.slice.into(), fix.offset, error.into()];
        }
        *found = rescue.fixes.len();
        if let Some(flags) = doubtful {
            flags.fill(0);
            for bytes in &rescue.doubtful {
                flags[bytes.start as usize / 2..bytes.end as usize / 2].fill(1);
            }
        }
        let is_solved = rescue.doubtful.is_empty();
        is_solved.then_some(()).ok_or(Error::UNCORRECTABLE)
    })
}

/// Says which of some `changes` to the slices are right, from syndromes whose recovery slices are
/// right. This merges damaged copies: each change is the XOR of a slice, as it was added, and
/// another copy of it. `chosen` gets 1 for each change that is right, and 0 for the others.
///
/// The `numbers` of their slices may come in any order, and repeat. The changes may far outnumber
/// the syndromes, but each must be right in all these bytes or in none, so give it a part of a
/// sector. It reads only as many columns as it needs, from the first. `CORRIGO_UNCORRECTABLE` if more
/// than 7/8 as many slices as there are syndromes would still be wrong, or if those and the changes
/// are more than 3,328.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_par2_choose(
    par2: *const corrigo_par2,
    slice_len: usize,
    exponents: *const u32,
    exponent_count: usize,
    syndromes: *const u8,
    syndromes_len: usize,
    numbers: *const u32,
    number_count: usize,
    changes: *const u8,
    changes_len: usize,
    chosen: *mut u8,
    chosen_len: usize,
) -> corrigo_status {
    call(|args| {
        let par2 = &handle("par2", par2)?.0;
        let exponents = args.input("exponents", exponents, exponent_count)?;
        let syndromes = args.input("syndromes", syndromes, syndromes_len)?;
        let numbers = args.input("numbers", numbers, number_count)?;
        let changes = args.input("changes", changes, changes_len)?;
        let chosen = args.output("chosen", chosen, chosen_len)?;
        check_len("chosen", chosen.len(), number_count)?;
        let verdicts = par2.choose(
            exponents,
            &rows("syndromes", syndromes, exponent_count, slice_len)?,
            numbers,
            &rows("changes", changes, number_count, slice_len)?,
        )?;
        for (flag, is_right) in chosen.iter_mut().zip(verdicts) {
            *flag = is_right.into();
        }
        Ok(())
    })
}

fn rows<'a>(name: &str, bytes: &'a [u8], count: usize, len: usize) -> Result<Vec<&'a [u8]>> {
    check_slice_len(len)?;
    check_batch(name, bytes.len(), count, "slice", len)?;
    memory::collect(bytes.chunks_exact(len))
}

fn rows_mut<'a>(
    name: &str,
    bytes: &'a mut [u8],
    count: usize,
    len: usize,
) -> Result<Vec<&'a mut [u8]>> {
    check_slice_len(len)?;
    check_batch(name, bytes.len(), count, "slice", len)?;
    memory::collect(bytes.chunks_exact_mut(len))
}

fn ranges(numbers: &[u32]) -> Result<Vec<Damage>> {
    let mut ranges = memory::with_capacity(count_items("damage", numbers.len(), 4)?)?;
    for &[slice, start, end, certainty] in numbers.as_chunks().0 {
        ranges.push(Damage {
            slice,
            bytes: start..end,
            certainty: select("certainty", certainty, &CERTAINTIES)?,
        });
    }
    Ok(ranges)
}
