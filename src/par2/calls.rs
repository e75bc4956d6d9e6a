//! The handle, and the checks on its arguments.

use std::fmt;

use super::choice::{self, Changes};
use super::code::Code;
use super::erasures::{self, Syndromes};
use super::rescue::{self, Damage, Rescue};
use crate::error::{Result, check_len, ensure};
use crate::limits::{MAX_PAR2_EXPONENT, MAX_PAR2_SLICES};
use crate::memory;
use crate::simd::Backend;

/// The code of a PAR2 recovery set. It knows nothing of files, packets or hashes.
///
/// Each two bytes of a slice are a *column*, which depends on no other. So every call takes any
/// part of the slices, the same part of each, and threads can share the work by columns. Lists of
/// slices and of exponents ascend.
///
/// ```
/// use corrigo::{Certainty, Damage, Par2};
///
/// let code = Par2::new(3)?;
/// let exponents = [0, 1, 2];
/// let mut sums = [[0; 4]; 3];
/// let mut rows = sums.each_mut().map(|sum| &mut sum[..]);
/// code.add_slices(&[0, 1, 2], &[b"abcd", b"efgh", b"ijkl"], &exponents, &mut rows)?;
/// assert_eq!(rows[1], [0xf7, 0x8b, 0xdb, 0xdf]);
///
/// // Adding the slices as they are now turns the recovery slices into syndromes.
/// code.add_slices(&[0, 1, 2], &[b"Abcd", b"efgh", b"ijKl"], &exponents, &mut rows)?;
/// let damage = [0, 1, 2].map(|slice| Damage { slice, bytes: 0..4, certainty: Certainty::Possible });
/// let rescue = code.rescue(&exponents, &sums.each_ref().map(|sum| &sum[..]), &damage)?;
/// let fixes: Vec<_> = rescue.fixes.iter().map(|fix| (fix.slice, fix.offset, fix.error)).collect();
/// assert_eq!(fixes, [(0, 0, [b'a' ^ b'A', 0]), (2, 2, [b'k' ^ b'K', 0])]);
/// # Ok::<(), corrigo::Error>(())
/// ```
pub struct Par2(Code);

impl Par2 {
    /// For a set of this many data slices.
    pub fn new(slices: usize) -> Result<Self> {
        ensure!(
            (1..=MAX_PAR2_SLICES).contains(&slices),
            Parameter,
            "a PAR2 set has from 1 to {MAX_PAR2_SLICES} slices, not {slices}"
        );
        Code::new(slices).map(Self)
    }

    /// The same code on another back end.
    pub fn with_backend(&self, backend: Backend) -> Result<Self> {
        self.0.over(self.0.field.with_backend(backend)).map(Self)
    }

    /// The number of data slices.
    pub fn slices(&self) -> usize {
        self.0.slices()
    }

    /// Adds the part of some data `slices`, which have these `numbers`, to the sum of each of the
    /// `exponents`.
    ///
    /// Added to zeros, all the slices give the recovery slices. Added to the recovery slices, they
    /// give the *syndromes*, which depend only on the damage. Many at once are much faster than few:
    /// give four neighbouring slices or more for each exponent.
    pub fn add_slices(
        &self,
        numbers: &[u32],
        slices: &[&[u8]],
        exponents: &[u32],
        sums: &mut [&mut [u8]],
    ) -> Result<()> {
        check_len("slices", slices.len(), numbers.len())?;
        check_len("sums", sums.len(), exponents.len())?;
        let numbers = self.checked_numbers(numbers)?;
        let exponents = checked_exponents(exponents)?;
        common_len(slices, sums)?;
        self.0.add_sums(&numbers, slices, &exponents, sums)
    }

    /// Sets the `errors` of the `wrong` slices, from syndromes whose recovery slices are right.
    ///
    /// XOR each with the slice as it was added; one that was left out is its own error. It is
    /// uncorrectable if the syndromes are fewer than the slices, or do not determine them. If memory
    /// runs out, the `errors` may have changed.
    pub fn rebuild(
        &self,
        exponents: &[u32],
        syndromes: &[&[u8]],
        wrong: &[u32],
        errors: &mut [&mut [u8]],
    ) -> Result<()> {
        check_len("syndromes", syndromes.len(), exponents.len())?;
        check_len("errors", errors.len(), wrong.len())?;
        let wrong = self.checked_numbers(wrong)?;
        let syndromes = Syndromes {
            exponents: &checked_exponents(exponents)?,
            rows: syndromes,
        };
        common_len(syndromes.rows, errors)?;
        erasures::solve(&self.0, syndromes, &wrong, errors)
    }

    /// Finds the errors in each column, when more slices are wrong than there are syndromes.
    ///
    /// Only a data slice that has some `damage` is changed. Any recovery slice may be wrong too. A
    /// column that cannot be solved is listed, and is no error. Near the limit of the code a column
    /// can be solved wrongly, so let the files' hashes judge the result.
    pub fn rescue(
        &self,
        exponents: &[u32],
        syndromes: &[&[u8]],
        damage: &[Damage],
    ) -> Result<Rescue> {
        let len = checked_syndromes_len(exponents, syndromes)?;
        ensure!(
            u32::try_from(len).is_ok(),
            Limit,
            "syndromes of {len} bytes are too long: rescue less than 4 GiB of each at a time"
        );
        let all_slices = self.slices() + exponents.len();
        for Damage { slice, bytes, .. } in damage {
            ensure!(
                (*slice as usize) < all_slices,
                Position,
                "damage is in slice {slice}, but there are only {all_slices} slices, data and recovery together"
            );
            ensure!(
                bytes.start < bytes.end && bytes.end as usize <= len,
                Position,
                "damage at bytes {bytes:?} of slice {slice} is empty or outside its {len} bytes"
            );
        }
        let syndromes = Syndromes {
            exponents: &checked_exponents(exponents)?,
            rows: syndromes,
        };
        rescue::rescue(&self.0, syndromes, damage)
    }

    /// Says which of some `changes` to the slices are right, from syndromes whose recovery slices
    /// are right. This merges damaged copies: each change is the XOR of a slice, as it was added,
    /// and another copy of it.
    ///
    /// The `numbers` of their slices may come in any order, and repeat. The changes may far
    /// outnumber the syndromes, but each must be right in all these bytes or in none, so give it a
    /// part of a sector. It reads only as many columns as it needs, from the first. It is
    /// uncorrectable if more than 7/8 as many slices as there are syndromes would still be wrong,
    /// or if those and the changes are more than [`MAX_PAR2_JOINT_ROWS`].
    ///
    /// [`MAX_PAR2_JOINT_ROWS`]: crate::limits::MAX_PAR2_JOINT_ROWS
    pub fn choose(
        &self,
        exponents: &[u32],
        syndromes: &[&[u8]],
        numbers: &[u32],
        changes: &[&[u8]],
    ) -> Result<Vec<bool>> {
        let syndromes_len = checked_syndromes_len(exponents, syndromes)?;
        check_len("changes", changes.len(), numbers.len())?;
        for (&number, change) in numbers.iter().zip(changes) {
            check_last("slice", number, self.slices() as u32 - 1)?;
            check_len("a change", change.len(), syndromes_len)?;
        }
        let syndromes = Syndromes {
            exponents: &checked_exponents(exponents)?,
            rows: syndromes,
        };
        let changes = Changes {
            slices: &memory::collect(numbers.iter().map(|&number| number as u16))?,
            rows: changes,
        };
        choice::solve(&self.0, syndromes, changes)
    }

    fn checked_numbers(&self, numbers: &[u32]) -> Result<Vec<u16>> {
        ascending("slice", numbers, self.slices() as u32 - 1)
    }
}

impl fmt::Debug for Par2 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PAR2 code of {} slices", self.slices())
    }
}

fn checked_exponents(exponents: &[u32]) -> Result<Vec<u16>> {
    ascending("exponent", exponents, MAX_PAR2_EXPONENT)
}

fn ascending(name: &str, numbers: &[u32], last: u32) -> Result<Vec<u16>> {
    for pair in numbers.windows(2) {
        ensure!(
            pair[0] < pair[1],
            Position,
            "{name} {} follows {name} {}, but they must ascend",
            pair[1],
            pair[0]
        );
    }
    if let Some(&greatest) = numbers.last() {
        check_last(name, greatest, last)?;
    }
    memory::collect(numbers.iter().map(|&number| number as u16))
}

fn check_last(name: &str, number: u32, last: u32) -> Result<()> {
    ensure!(
        number <= last,
        Position,
        "{name} {number} is past the last {name}, which is {last}"
    );
    Ok(())
}

/// Checks that there are syndromes, one for each exponent, and returns their length.
fn checked_syndromes_len(exponents: &[u32], syndromes: &[&[u8]]) -> Result<usize> {
    check_len("syndromes", syndromes.len(), exponents.len())?;
    ensure!(
        !exponents.is_empty(),
        Length,
        "there are no syndromes, but this needs at least one recovery slice"
    );
    common_len(syndromes, &[])
}

/// Checks that all these slices have one valid length, and returns it.
fn common_len(inputs: &[&[u8]], outputs: &[&mut [u8]]) -> Result<usize> {
    let of_inputs = inputs.iter().map(|slice| slice.len());
    let mut lens = of_inputs.chain(outputs.iter().map(|slice| slice.len()));
    let Some(len) = lens.next() else {
        return Ok(0);
    };
    check_slice_len(len)?;
    lens.try_for_each(|other| check_len("a slice", other, len))?;
    Ok(len)
}

pub(crate) fn check_slice_len(len: usize) -> Result<()> {
    ensure!(
        len > 0 && len.is_multiple_of(2),
        Length,
        "slices have length {len}, but it must be even and not 0: PAR2 has symbols of 2 bytes"
    );
    Ok(())
}
