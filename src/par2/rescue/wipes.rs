//! Solves the columns in which the hints name all the damage, as they do for wiped sectors.
//!
//! Nothing is left to locate there, so the only elimination is among the erased rows. Unlike
//! collaborative decoding, this can therefore use any number of rows. With 800 rows and sectors of
//! 512 bytes, it also makes a rescue four times as fast.

use super::hints::Positions;
use super::problem::Problem;
use super::solutions::Solutions;
use super::window::{Outcome, Window};
use crate::error::Result;
use crate::limits::MAX_PAR2_JOINT_ROWS;
use crate::memory;

/// The rows that must be left to check on. A column with other damage passes with a chance of 2⁻³².
const SPARE_ROWS: usize = 2;

/// The widths of a window, in columns. The first is one vector, since it may well fail. At the
/// widest, the set-up is a small part of the work.
const FIRST_WIDTH: usize = 32;
const WIDEST: usize = 512;

/// After this many windows in a row that are mostly unsolved, the damage is of another kind.
const PATIENCE: usize = 3;

pub(super) fn solve(problem: &Problem, solutions: &mut Solutions) -> Result<()> {
    let mut next = 0;
    let mut width = FIRST_WIDTH;
    let mut failures = 0;
    while failures < PATIENCE {
        let pending = solutions.pending(next..solutions.columns());
        let mut columns = memory::collect(pending.take(width))?;
        let Some(erased) = narrow_to_fit(problem, &mut columns)? else {
            break;
        };
        let window = Window {
            columns: &columns,
            erased: &erased,
            rows: problem.rows(),
            shifts: 0,
        };
        if window.decode_erasures(problem, solutions)? > Outcome::Solved(columns.len() / 2) {
            failures = 0;
            width = WIDEST.min(2 * columns.len());
        } else {
            failures += 1;
            width = FIRST_WIDTH;
        }
        next = columns[columns.len() - 1] + 1;
    }
    Ok(())
}

/// Halves the `columns` until their erasures leave rows to spare. Returns those erasures, if there
/// are any.
fn narrow_to_fit(problem: &Problem, columns: &mut Vec<u32>) -> Result<Option<Positions>> {
    while let Some((&first, &last)) = columns.first().zip(columns.last()) {
        let erased = problem.hints.wiped_or_lost(&(first..last + 1))?;
        if erased.slices.is_empty() {
            break;
        }
        if erased.len() + SPARE_ROWS <= problem.rows() && erased.rows.len() <= MAX_PAR2_JOINT_ROWS {
            return Ok(Some(erased));
        }
        columns.truncate(columns.len() / 2);
    }
    Ok(None)
}
