//! Gaussian elimination, on which Berlekamp–Welch, Sudan and joint decoding rest.

use super::vector::add_multiple;
use crate::field::Field;

/// A solution u ≠ 0 of M·u = 0, if there is one. M is given by its rows.
///
/// It is the first column that depends on those before it, so no solution ends sooner.
pub(super) fn solve(field: &Field, mut rows: Vec<Vec<u16>>, unknowns: usize) -> Option<Vec<u16>> {
    for column in 0..unknowns {
        // The columns before this one are those of the identity matrix.
        let Some(pivot) = (column..rows.len()).find(|&i| rows[i][column] != 0) else {
            let mut u = vec![0; unknowns];
            for i in 0..column {
                u[i] = field.neg(rows[i][column]);
            }
            u[column] = field.one();
            return Some(u);
        };
        rows.swap(column, pivot);

        let mut unit_row = vec![0; unknowns];
        let scale = field.reciprocal(rows[column][column]);
        add_multiple(field, &mut unit_row, scale, &rows[column]);
        for row in &mut rows {
            let entry = row[column];
            add_multiple(field, row, field.neg(entry), &unit_row);
        }
        rows[column] = unit_row;
    }
    None
}
