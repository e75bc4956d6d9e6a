//! The errors of t known slices, from the syndromes S_e = Σ g_i^e · E_i.
//!
//! Given t consecutive syndromes, `forney` solves this with no elimination. Where recovery slices
//! are missing, the exponents have *gaps*. But the locator σ = Π (x - g_i) is a recurrence of the
//! syndromes: Σ σ_l · S_(e+l) = 0 for every e. Those equations give the missing syndromes, by an
//! elimination with one unknown for each gap. If there are t gaps or more, it is cheaper to invert
//! V itself.

use super::code::Code;
use super::forney;
use crate::error::{Error, Result};
use crate::field::{Field, Outputs, times_pairs};
use crate::linear::{Echelon, SymbolMatrix};
use crate::memory;

/// A random square submatrix of V is singular with a chance of 2⁻¹⁶. Two more rows make that 2⁻⁴⁸.
const SPARE_ROWS: usize = 2;

/// Syndromes, each as a shard of little-endian pairs, and their ascending exponents.
#[derive(Clone, Copy)]
pub(super) struct Syndromes<'a> {
    pub exponents: &'a [u16],
    pub rows: &'a [&'a [u8]],
}

impl Syndromes<'_> {
    /// The `count` neighbouring syndromes that have the fewest gaps.
    fn tightest(self, count: usize) -> Self {
        let span = |&first: &usize| self.exponents[first + count - 1] - self.exponents[first];
        let first = (0..=self.rows.len() - count).min_by_key(span).unwrap_or(0);
        Self {
            exponents: &self.exponents[first..][..count],
            rows: &self.rows[first..][..count],
        }
    }

    /// The rows that start a run of `shifts` + 1 consecutive exponents, none of them erased.
    pub fn tops(self, shifts: usize, is_erased: &dyn Fn(usize) -> bool) -> Result<Vec<usize>> {
        let mut tops = Vec::new();
        let mut run = 0;
        for (row, &exponent) in self.exponents.iter().enumerate() {
            let follows = row > 0 && self.exponents[row - 1] + 1 == exponent;
            run = match is_erased(row) {
                true => 0,
                false if follows => run + 1,
                false => 1,
            };
            if run > shifts {
                memory::push(&mut tops, row - shifts)?;
            }
        }
        Ok(tops)
    }

    /// The exponents that are left out between the first and the last.
    fn gaps(self) -> impl Iterator<Item = u16> {
        let between = |pair: &[u16]| pair[0] + 1..pair[1];
        self.exponents.windows(2).flat_map(between)
    }
}

/// Sets the `errors` of the `erased` slices. It is uncorrectable if the rows do not determine them.
pub(super) fn solve(
    code: &Code,
    syndromes: Syndromes,
    erased: &[u16],
    errors: &mut [&mut [u8]],
) -> Result<()> {
    let t = erased.len();
    let rows = syndromes.rows.len();
    if t == 0 {
        return Ok(());
    }
    if t > rows {
        return Err(Error::UNCORRECTABLE);
    }
    // Any number of rows can be dependent if their exponents differ by multiples of a factor of
    // 65,535. So the last try takes them all.
    let mut count = t;
    loop {
        let chosen = syndromes.tightest(count);
        let result = if chosen.gaps().count() < t {
            by_forney(code, chosen, erased, errors)
        } else {
            let entry = |row: usize, i: usize| code.power(erased[i], chosen.exponents[row]);
            solve_system(&code.field, &entry, chosen.rows, errors)
        };
        match result {
            Err(error) if error.is_uncorrectable() && count < rows => {
                count = rows.min(t + SPARE_ROWS.max(4 * (count - t)));
            }
            result => return result,
        }
    }
}

fn by_forney(
    code: &Code,
    known: Syndromes,
    erased: &[u16],
    errors: &mut [&mut [u8]],
) -> Result<()> {
    let len = errors[0].len();
    let first = known.exponents[0];
    let forney = code.forney(erased, first)?;

    let mut room = memory::filled(0, known.gaps().count() * len)?;
    let mut found = memory::collect(room.chunks_exact_mut(len))?;
    fill_gaps(&code.field, known, &forney.locator, &mut found)?;
    let mut run = memory::filled(&[][..], known.rows.len() + found.len())?;
    for (&exponent, row) in known.exponents.iter().zip(known.rows) {
        run[usize::from(exponent - first)] = row;
    }
    for (exponent, row) in known.gaps().zip(&found) {
        run[usize::from(exponent - first)] = row;
    }
    forney::solve(code, &forney, &run[..erased.len()], errors)
}

/// Sets the `missing` syndromes so that the whole run obeys the `recurrence`.
fn fill_gaps(
    field: &Field,
    known: Syndromes,
    recurrence: &[u16],
    missing: &mut [&mut [u8]],
) -> Result<()> {
    let Some(len) = missing.first().map(|row| row.len()) else {
        return Ok(());
    };
    let equations = known.rows.len() + missing.len() + 1 - recurrence.len();
    let coefficient = |equation: usize, exponent: u16| {
        let term = usize::from(exponent - known.exponents[0]).checked_sub(equation);
        term.and_then(|l| recurrence.get(l)).map_or(0, |&c| c)
    };

    let mut room = memory::filled(0, equations * len)?;
    let mut known_sides = memory::collect(room.chunks_exact_mut(len))?;
    let mut of_known = |equation: usize, row: &mut [u16]| {
        for (weight, &exponent) in row.iter_mut().zip(known.exponents) {
            *weight = coefficient(equation, exponent);
        }
    };
    let mode = Outputs::Set;
    times_pairs(field, known.rows, &mut of_known, mode, &mut known_sides)?;

    let mut gaps = memory::with_capacity(missing.len())?;
    gaps.extend(known.gaps());
    let of_gap = |equation: usize, i: usize| coefficient(equation, gaps[i]);
    let known_sides = memory::collect(room.chunks_exact(len))?;
    solve_system(field, &of_gap, &known_sides, missing)
}

/// Sets the `unknowns` so that each of the `sides` j is Σ `entry(j, i)` · unknown i.
fn solve_system(
    field: &Field,
    entry: &dyn Fn(usize, usize) -> u16,
    sides: &[&[u8]],
    unknowns: &mut [&mut [u8]],
) -> Result<()> {
    let matrix = SymbolMatrix::from_fn(sides.len(), unknowns.len(), entry)?;
    let echelon = Echelon::new(field, &matrix)?;
    // Freed first, so that the inverse adds nothing to the peak of memory.
    drop(matrix);
    let inverse = echelon.left_inverse()?;
    let mut weights = |i: usize, row: &mut [u16]| row.copy_from_slice(inverse.row(i));
    times_pairs(field, sides, &mut weights, Outputs::Set, unknowns)
}
