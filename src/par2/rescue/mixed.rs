//! Takes the columns in which runs of damage are mixed with scattered errors, by `projection`.
//!
//! The runs are known from the hints and from the columns that are solved already.

use std::ops::Range;

use super::hints::Positions;
use super::problem::Problem;
use super::projection::Projections;
use super::single::{Column, Effort};
use super::solutions::Solutions;
use crate::error::Result;
use crate::limits::MAX_PAR2_JOINT_ROWS;
use crate::memory;

/// The errors to allow in a column. Each shift costs a row at every erased row.
const SHIFTS: [usize; 4] = [3, 7, 15, 31];

/// The columns that share one set of erasures when holes are filled. Few runs begin within so many.
const GROUP: u32 = 128;

/// Filling holes stops when the groups with no success outnumber the others by this many.
const PATIENCE: usize = 3;

/// The solved columns on each side of a group that show its runs.
pub(super) const MARGIN: u32 = 8;

/// Solves some of the `columns`, with the runs that are seen in the solved columns `nearby`. It stops
/// once no more than `left_over` are pending. Returns how many it solved.
pub(super) fn decode(
    problem: &Problem,
    solutions: &mut Solutions,
    columns: &[u32],
    nearby: Range<u32>,
    left_over: usize,
) -> Result<usize> {
    let span = columns[0]..columns[columns.len() - 1] + 1;
    let carried = solutions.runs_in(nearby)?;
    let mut pending = memory::copied(columns)?;
    for erased in &problem.hints.erasures(span, &problem.suspects, &carried)? {
        if erased.slices.is_empty() || erased.len() > MAX_PAR2_JOINT_ROWS {
            continue;
        }
        for projections in by_promise(problem, erased)? {
            for turn in 0..projections.turns() {
                projections.decode(&pending, turn, solutions)?;
                pending.retain(|&column| solutions.is_pending(column));
                if pending.len() <= left_over {
                    return Ok(columns.len() - pending.len());
                }
            }
        }
    }
    Ok(columns.len() - pending.len())
}

/// Solves some of the `columns` with no help from their neighbours, and says whether it could.
///
/// The hints show wiped runs. For any others, the first columns are searched one by one: a few of
/// them may have a stretch of right syndromes that is long enough.
pub(super) fn seed(problem: &Problem, solutions: &mut Solutions, columns: &[u32]) -> Result<bool> {
    let first = columns[0];
    if decode(problem, solutions, columns, first..first, columns.len() / 2)? > 0 {
        return Ok(true);
    }
    let (searched, rest) = columns.split_at(columns.len().min(MARGIN as usize));
    let Some(&next) = rest.first() else {
        return Ok(false);
    };
    for &column in searched {
        let column = Column {
            problem,
            column,
            erased: &Positions::default(),
            usual_errors: 0,
        };
        if let Some(mut solution) = column.decode(Effort::Search)? {
            solution.wrong.rows = problem.wrong_rows(column.column, &solution)?;
            solutions.solve(column.column, solution)?;
        }
    }
    Ok(decode(problem, solutions, rest, first..next, rest.len() / 2)? > 0)
}

/// First comes the most shifts that leave half the rows out of each turn, since that seldom fails.
fn by_promise<'a>(problem: &'a Problem, erased: &'a Positions) -> Result<Vec<Projections<'a>>> {
    let mut all = memory::with_capacity(SHIFTS.len())?;
    for shifts in SHIFTS {
        all.push(Projections::new(problem, erased, shifts)?);
    }
    let best = all.iter().rposition(|projections| projections.turns() == 2);
    all.rotate_left(best.unwrap_or(0));
    Ok(all)
}

/// Solves the columns that following the runs has left behind.
pub(super) fn fill_holes(problem: &Problem, solutions: &mut Solutions) -> Result<()> {
    let end = solutions.columns();
    let mut patience = PATIENCE;
    for start in (0..end).step_by(GROUP as usize) {
        let holes = memory::collect(solutions.pending(start..end.min(start + GROUP)))?;
        let Some((first, last)) = holes.first().zip(holes.last()) else {
            continue;
        };
        let nearby = first.saturating_sub(MARGIN)..end.min(last + 1 + MARGIN);
        // With no wrong recovery slice to break its run, Berlekamp–Massey is faster.
        if solutions.runs_in(nearby.clone())?.rows.is_empty() {
            continue;
        }
        match decode(problem, solutions, &holes, nearby, 0)? {
            0 if patience == 1 => break,
            0 => patience -= 1,
            _ => patience += 1,
        }
    }
    Ok(())
}
