//! Takes the columns that are left one at a time, with more effort in each pass.

use super::hints::{Hints, Positions, union};
use super::problem::Problem;
use super::single::{Column, Effort};
use super::solutions::{Solution, Solutions};
use super::window::{Outcome, Window};
use crate::error::Result;
use crate::memory;

/// The hints are filtered once for each group of this many columns.
const GROUP: u32 = 256;

/// A slow pass takes a hundred times as long on a column that it cannot solve. So it stops when its
/// failures outnumber its successes by this many: the damage is then past repair in any case.
const PATIENCE: usize = 12;

/// The shifts to try on one column. With s shifts, elimination locates s + 1 errors, but each shift
/// costs rows.
const SHIFTS: [usize; 3] = [1, 7, 31];

/// Elimination for one column uses this many rows beyond the erasures, and at most `MOST_ROWS` in
/// all. At that size one try takes some tens of milliseconds.
const SPARE_ROWS: usize = 256;
const MOST_ROWS: usize = 1024;

/// With more blocks than this, their pairs are too many to try.
const MOST_BLOCKS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Single(Effort),
    Elimination,
}

const PASSES: [Pass; 4] = [
    Pass::Single(Effort::Quick),
    Pass::Single(Effort::Search),
    Pass::Elimination,
    Pass::Single(Effort::Guess),
];

pub(super) fn solve(problem: &Problem, solutions: &mut Solutions) -> Result<()> {
    let mut solver = Solver {
        problem,
        solutions,
        usual_errors: 0,
    };
    PASSES.into_iter().try_for_each(|pass| solver.run(pass))
}

struct Solver<'a> {
    problem: &'a Problem<'a>,
    solutions: &'a mut Solutions,
    /// A running mean of the number of errors in the solved columns, erasures apart.
    usual_errors: usize,
}

impl Solver<'_> {
    fn run(&mut self, pass: Pass) -> Result<()> {
        let is_slow = matches!(pass, Pass::Single(Effort::Search) | Pass::Elimination);
        let end = self.solutions.columns();
        let mut patience = PATIENCE;
        for start in (0..end).step_by(GROUP as usize) {
            let group = start..end.min(start + GROUP);
            let pending = memory::collect(self.solutions.pending(group.clone()))?;
            if pending.is_empty() {
                continue;
            }
            let hints = self.problem.hints.within(group)?;
            for column in pending {
                let is_solved = self.try_column(pass, column, &hints)?;
                if is_solved {
                    patience += 1;
                } else if is_slow {
                    patience -= 1;
                }
                if patience == 0 {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn try_column(&mut self, pass: Pass, column: u32, hints: &Hints) -> Result<bool> {
        let erasures =
            |carried| hints.erasures(column..column + 1, &self.problem.suspects, carried);
        let mut choices = erasures(&Positions::default())?;
        // A flipped bit in a run of damage is solved by erasing what its neighbours have wrong.
        if matches!(pass, Pass::Single(Effort::Search) | Pass::Elimination) {
            let before = self.solutions.wrong_in((0..column).rev())?;
            let after = self
                .solutions
                .wrong_in(column + 1..self.solutions.columns())?;
            let mut carried = before.union(&after)?;
            if pass == Pass::Elimination {
                carried.rows = union(&carried.rows, &self.wrong_rows_beside(column)?)?;
            }
            let range = column..column + 1;
            for erased in hints.erasures(range, &self.problem.suspects, &carried)? {
                if !choices.contains(&erased) {
                    memory::push(&mut choices, erased)?;
                }
            }
        }
        for erased in &choices {
            let is_solved = match pass {
                Pass::Single(effort) => self.by_recurrence(column, erased, effort)?,
                Pass::Elimination => self.by_elimination(column, erased)?,
            };
            if is_solved {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// All the rows that are wrong in the two neighbours of a `column`. Their own decoders may have
    /// used only the first few rows.
    fn wrong_rows_beside(&self, column: u32) -> Result<Vec<u16>> {
        let mut rows = Vec::new();
        for neighbour in column.saturating_sub(1)..self.solutions.columns().min(column + 2) {
            if let Some(solution) = self.solutions.of(neighbour) {
                rows = union(&rows, &self.problem.wrong_rows(neighbour, solution)?)?;
            }
        }
        Ok(rows)
    }

    fn by_recurrence(&mut self, column: u32, erased: &Positions, effort: Effort) -> Result<bool> {
        let decoder = Column {
            problem: self.problem,
            column,
            erased,
            usual_errors: self.usual_errors,
        };
        let Some(solution) = decoder.decode(effort)? else {
            return Ok(false);
        };
        self.learn(&solution, erased);
        match effort {
            Effort::Guess => self.solutions.guess(column, solution)?,
            _ => self.solutions.solve(column, solution)?,
        }
        Ok(true)
    }

    fn learn(&mut self, solution: &Solution, erased: &Positions) {
        let errors = solution.errors.len().saturating_sub(erased.slices.len());
        self.usual_errors = (self.usual_errors + errors).div_ceil(2);
    }

    /// Decodes a column by elimination. With many erasures Berlekamp–Massey needs a long run of
    /// right syndromes, which one or two wrong recovery slices break. Elimination needs no run, so
    /// the rows are cut into blocks, and each block or pair of blocks is left out in turn.
    fn by_elimination(&mut self, column: u32, erased: &Positions) -> Result<bool> {
        let rows = self.problem.rows().min(erased.len() + SPARE_ROWS);
        if rows > MOST_ROWS {
            return Ok(false);
        }
        let spare = rows - erased.len();
        for most_shifts in SHIFTS {
            // A shift costs a row for its error, one at the end and one at each erased row.
            let cost = 2 + erased.rows.len();
            // Leave at least half the spare rows for the blocks.
            let shifts = most_shifts.min(spare / (2 * cost));
            let slack = spare.saturating_sub(cost * shifts + 2);
            for left_out in blocks(rows, slack, shifts) {
                let rows_left_out = left_out.into_iter().flatten().map(|row| row as u16);
                let mut dropped = Positions {
                    slices: Vec::new(),
                    rows: memory::with_capacity(rows)?,
                };
                dropped.rows.extend(rows_left_out);
                let window = Window {
                    columns: &[column],
                    erased: &erased.union(&dropped)?,
                    rows,
                    shifts,
                };
                if let Outcome::Solved(_) = window.decode(self.problem, self.solutions)? {
                    return Ok(true);
                }
            }
            if shifts < most_shifts {
                break;
            }
        }
        Ok(false)
    }
}

/// The rows to leave out: none, then each block, then each pair of blocks. A block costs its own
/// rows and `shifts` more, and each choice costs at most `slack`.
fn blocks(
    rows: usize,
    slack: usize,
    shifts: usize,
) -> impl Iterator<Item = [std::ops::Range<usize>; 2]> {
    let cut = move |cost: usize| {
        let len = cost.saturating_sub(shifts);
        let end = if len * MOST_BLOCKS >= rows { rows } else { 0 };
        (0..end)
            .step_by(len.max(1))
            .map(move |start| start..rows.min(start + len))
    };
    let singles = cut(slack).map(|block| [block, 0..0]);
    let pairs = cut(slack / 2).enumerate().flat_map(move |(i, first)| {
        let later = cut(slack / 2).skip(i + 1);
        later.map(move |second| [first.clone(), second])
    });
    [[0..0, 0..0]].into_iter().chain(singles).chain(pairs)
}
