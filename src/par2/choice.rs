//! Which of some proposed changes to the slices are right, when other slices are wrong as well.
//!
//! Where two copies of a slice differ, their difference Δ_i is a change that is right or is not:
//! call that x_i, which is 1 or 0. The changes may far outnumber the syndromes, so they cannot be
//! erased. But each x_i holds in every column c, and so does the locator λ of the t slices that no
//! choice makes right. It is a recurrence of what the changes leave of the syndromes:
//!
//! Σ_l λ_l · S_(e+l,c) = Σ_i y_i · g_i^e · Δ_(i,c), where y_i = x_i · λ(g_i).
//!
//! As in Berlekamp–Welch, taking each product y_i as an unknown makes this linear. A column gives
//! r - t equations, so a few columns are enough.

use super::code::Code;
use super::erasures::Syndromes;
use crate::error::{Error, Result};
use crate::limits::MAX_PAR2_JOINT_ROWS;
use crate::linear::{Echelon, SymbolMatrix};
use crate::memory;

/// The equations beyond the unknowns. A false solution passes with a chance of 2⁻⁶⁴.
const SPARE_EQUATIONS: usize = 4;

/// With fewer columns, the changes from several copies of one slice are dependent.
const FEWEST_COLUMNS: usize = 4;

/// Elimination is cubic, and a lower degree of λ leaves more equations in each column. So the degree
/// starts low and grows by halves. It stops where this part of the syndromes is left for equations.
const LEAST_PART_LEFT: usize = 8;

/// Some changes, each to the same bytes of a numbered slice.
#[derive(Clone, Copy)]
pub(super) struct Changes<'a> {
    pub slices: &'a [u16],
    pub rows: &'a [&'a [u8]],
}

/// Whether each of the `changes` is right.
pub(super) fn solve(code: &Code, syndromes: Syndromes, changes: Changes) -> Result<Vec<bool>> {
    let rows = syndromes.rows.len();
    let Some(room) = MAX_PAR2_JOINT_ROWS.checked_sub(changes.rows.len()) else {
        return Err(Error::UNCORRECTABLE);
    };
    let most = (rows - rows.div_ceil(LEAST_PART_LEFT)).min(room);
    // Where two copies have lost a share p each, there are p/2 wrong slices for each change.
    let first = most.min(changes.rows.len() / LEAST_PART_LEFT);
    let next = |&degree: &usize| (degree < most).then(|| most.min(degree + degree / 2 + 1));
    for degree in std::iter::successors(Some(first), next) {
        if let Some(chosen) = with_degree(code, syndromes, changes, degree)? {
            return Ok(chosen);
        }
    }
    Err(Error::UNCORRECTABLE)
}

/// Solves the key equation for a λ of at most this `degree`.
fn with_degree(
    code: &Code,
    syndromes: Syndromes,
    changes: Changes,
    degree: usize,
) -> Result<Option<Vec<bool>>> {
    let field = &code.field;
    let count = changes.rows.len();
    let unknowns = count + degree + 1;
    let mut tops = syndromes.tops(degree, &|_| false)?;
    tops.truncate(unknowns + SPARE_EQUATIONS);
    if tops.is_empty() {
        return Ok(None);
    }
    // One column more than the count needs, since some changes cover only part of the columns.
    let wanted = (unknowns + SPARE_EQUATIONS).div_ceil(tops.len()) + 1;
    let columns = wanted.max(FEWEST_COLUMNS).min(syndromes.rows[0].len() / 2);
    if columns * tops.len() < unknowns + SPARE_EQUATIONS {
        return Ok(None);
    }

    // The matrix has a row for each y_i and then for each λ_l, and a column for each equation.
    let symbol = |row: &[u8], column: usize| u16::from_le_bytes(row.as_chunks().0[column]);
    let mut matrix = SymbolMatrix::zeroed(unknowns, columns * tops.len())?;
    for (i, (&slice, change)) in changes.slices.iter().zip(changes.rows).enumerate() {
        let power = |&top: &usize| code.power(slice, syndromes.exponents[top]);
        let powers = memory::collect(tops.iter().map(power))?;
        for (column, part) in matrix.row_mut(i).chunks_mut(tops.len()).enumerate() {
            field.add_multiple(symbol(change, column), &powers, part);
        }
    }
    for l in 0..=degree {
        for (column, part) in matrix.row_mut(count + l).chunks_mut(tops.len()).enumerate() {
            for (entry, &top) in part.iter_mut().zip(&tops) {
                *entry = symbol(syndromes.rows[top + l], column);
            }
        }
    }

    // The shortest relation that reaches λ has the λ of least degree.
    let echelon = Echelon::new(field, &matrix)?;
    let Some(relation) = echelon.relations().find(|relation| relation.len() > count) else {
        return Ok(None);
    };
    let (y, lambda) = relation.split_at(count);
    // Changes that reach into only a few of the columns may be dependent, and their y_i arbitrary.
    let mut is_dependent = memory::filled(false, count)?;
    for relation in echelon
        .relations()
        .take_while(|relation| relation.len() <= count)
    {
        for (is_dependent, &entry) in is_dependent.iter_mut().zip(relation) {
            *is_dependent |= entry != 0;
        }
    }
    let mut chosen = memory::with_capacity(count)?;
    let mut wrong_slices = lambda.len() - 1;
    for ((&y, &slice), is_dependent) in y.iter().zip(changes.slices).zip(is_dependent) {
        let g = code.power(slice, 1);
        let lambda_at_g = lambda.iter().rfold(0, |sum, &c| field.mul(sum, g) ^ c);
        chosen.push(y != 0 && y == lambda_at_g);
        // An x_i that is neither 0 nor 1 is an error that happens to be a multiple of the change.
        wrong_slices += usize::from(y != 0 && y != lambda_at_g && !is_dependent);
    }
    Ok((wrong_slices <= degree).then_some(chosen))
}
