//! Follows runs of damage along the columns.
//!
//! 1. Find a *seed*: a window that can be decoded with no help from its neighbours.
//! 2. Extend it in both directions. The slices that were wrong in the last columns are erased in
//!    the next, which leaves only a few new ones to locate. So a window can be narrow, and hold
//!    little more damage than one column does.
//! 3. Where scattered errors lie among the runs, `mixed` takes the windows instead.
//! 4. Where that stalls too, look for another seed.

use std::ops::{Range, RangeInclusive};

use super::hints::Positions;
use super::mixed::{self, MARGIN};
use super::problem::Problem;
use super::single::{Column, Effort};
use super::solutions::Solutions;
use super::window::{Outcome, Window};
use crate::error::Result;
use crate::limits::MAX_PAR2_JOINT_ROWS;
use crate::memory;

/// Elimination takes O(rows³) work, so a seed starts with this many rows, and doubles them only if
/// the damage needs it.
const FEWEST_ROWS: usize = 256;

/// The shifts to try for a seed. Each step halves the columns that it needs, and so the runs that
/// begin or end within it.
const SEED_SHIFTS: [usize; 4] = [0, 1, 3, 7];
const MOST_SHIFTS: usize = 7;

/// The narrowest seed. A vector holds this many columns, so fewer would be no faster.
const LEAST_SEED: usize = 32;

/// A window that fails at this width has too much damage in one column.
const NARROWEST: usize = 2;

/// The widths of a window for `mixed`. A run that begins inside one counts as an error in each of
/// its columns, so they stay narrow.
const MIXED_WIDTHS: RangeInclusive<usize> = 8..=64;

/// Collaborative decoding is the faster while there are this many columns for each lone error.
const COLUMNS_PER_LONE_ERROR: usize = 8;

/// The shape of the next window.
#[derive(Clone, Copy)]
struct Shape {
    rows: usize,
    width: usize,
    shifts: usize,
}

impl Shape {
    /// The shapes to try for a seed, in turn.
    ///
    /// The first is narrow: wiped sectors are erasures, which take no columns to locate, and a
    /// wider window touches more sectors. The others are wide enough to locate as many errors as
    /// there are rows.
    fn seeds(rows: usize) -> impl Iterator<Item = Self> {
        let narrow = Self {
            rows,
            width: LEAST_SEED,
            shifts: 0,
        };
        let wide = SEED_SHIFTS.map(|shifts| Self {
            rows,
            width: rows.max(LEAST_SEED).div_ceil(shifts + 1),
            shifts,
        });
        (rows > LEAST_SEED)
            .then_some(narrow)
            .into_iter()
            .chain(wide)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// Takes from the `columns` all up to the far end of the `solved` ones.
    fn pass(self, solved: Range<u32>, columns: &mut Range<u32>) {
        match self {
            Self::Forward => columns.start = solved.end,
            Self::Backward => columns.end = solved.start,
        }
    }
}

pub(super) fn solve(problem: &Problem, solutions: &mut Solutions) -> Result<()> {
    let end = solutions.columns();
    let stride = problem.rows().clamp(LEAST_SEED, MAX_PAR2_JOINT_ROWS);
    let mut sweep = Sweep { problem, solutions };
    // Extension has failed before column `stalled`, and seeding before column `next`.
    let mut stalled = 0;
    let mut next = 0;
    while next < end {
        let Some((solved, shape)) = sweep.seed(next..end)? else {
            next = sweep
                .solutions
                .pending(next..end)
                .nth(stride)
                .unwrap_or(end);
            continue;
        };
        sweep.extend(stalled..solved.start, Direction::Backward, shape)?;
        stalled = sweep.extend(solved.end..end, Direction::Forward, shape)?;
        next = stalled;
    }
    Ok(())
}

struct Sweep<'a> {
    problem: &'a Problem<'a>,
    solutions: &'a mut Solutions,
}

impl Sweep<'_> {
    /// Decodes a window at the start of the `columns`. Returns the span of its solved columns, and
    /// its shape.
    fn seed(&mut self, columns: Range<u32>) -> Result<Option<(Range<u32>, Shape)>> {
        if self.is_scattered(columns.clone())? {
            return Ok(None);
        }
        let most_rows = self.problem.rows().min(MAX_PAR2_JOINT_ROWS);
        let doubled = |&rows: &usize| (rows < most_rows).then(|| most_rows.min(2 * rows));
        for rows in std::iter::successors(Some(most_rows.min(FEWEST_ROWS)), doubled) {
            for shape in Shape::seeds(rows) {
                let window = self.window(columns.clone(), Direction::Forward, shape.width)?;
                if let Outcome::Solved(_) = self.decode(&window, shape, &Positions::default())? {
                    let shape = Shape { shifts: 0, ..shape };
                    return Ok(Some((self.solved_span(&window), shape)));
                }
            }
        }
        // Every window may have more scattered errors than it has columns to locate them.
        let shape = Shape {
            rows: most_rows,
            width: LEAST_SEED,
            shifts: 0,
        };
        let window = self.window(columns, Direction::Forward, shape.width)?;
        let is_seed = mixed::seed(self.problem, self.solutions, &window)?;
        Ok(is_seed.then(|| (self.solved_span(&window), shape)))
    }

    /// Whether the first two pending `columns` decode on their own, and share few wrong slices.
    fn is_scattered(&self, columns: Range<u32>) -> Result<bool> {
        let problem = self.problem;
        let mut wrong = [Positions::default(), Positions::default()];
        let mut pending = self.solutions.pending(columns);
        for wrong in &mut wrong {
            let Some(column) = pending.next() else {
                return Ok(true);
            };
            let none = Positions::default();
            let choices = problem
                .hints
                .erasures(column..column + 1, &problem.suspects, &none)?;
            let Some(erased) = choices.last() else {
                return Ok(false);
            };
            let column = Column {
                problem,
                column,
                erased,
                usual_errors: 0,
            };
            let Some(solution) = column.decode(Effort::Quick)? else {
                return Ok(false);
            };
            *wrong = solution.wrong;
            wrong
                .slices
                .retain(|i| erased.slices.binary_search(i).is_err());
        }
        let [first, second] = &wrong;
        let shared = first.len() + second.len() - first.union(second)?.len();
        Ok(2 * shared < first.len().max(second.len()))
    }

    /// Decodes the `columns` window by window, from the end that touches a solved column. Returns
    /// the first column that is left.
    fn extend(&mut self, mut columns: Range<u32>, way: Direction, mut shape: Shape) -> Result<u32> {
        let widest = shape.rows.max(FEWEST_ROWS);
        let mut has_advanced = true;
        loop {
            if has_advanced {
                self.extend_mixed(&mut columns, way)?;
            }
            let window = self.window(columns.clone(), way, shape.width)?;
            if window.is_empty() {
                return Ok(columns.end);
            }
            let carried = match way {
                Direction::Forward => self.solutions.wrong_in((0..columns.start).rev())?,
                Direction::Backward => self
                    .solutions
                    .wrong_in(columns.end..self.solutions.columns())?,
            };
            let outcome = self.decode(&window, shape, &carried)?;
            has_advanced = matches!(outcome, Outcome::Solved(_));
            if has_advanced {
                way.pass(self.solved_span(&window), &mut columns);
            }
            // Runs that begin in a window's last columns often have dependent errors, which leaves
            // those columns unsolved.
            let nearly_all = Outcome::Solved(window.len() - window.len() / 4);
            if outcome >= nearly_all {
                shape.width = widest.min(2 * shape.width);
            } else if outcome != Outcome::TooMany && shape.shifts < MOST_SHIFTS {
                shape.shifts = 2 * shape.shifts + 1;
            } else if window.len() > NARROWEST {
                shape.width = window.len().div_ceil(2);
                shape.shifts /= 2;
            } else {
                return Ok(columns.start);
            }
        }
    }

    /// Takes windows from the `columns` by `mixed`, for as long as those behind have lone errors.
    fn extend_mixed(&mut self, columns: &mut Range<u32>, way: Direction) -> Result<()> {
        let (narrowest, widest) = MIXED_WIDTHS.into_inner();
        let end = self.solutions.columns();
        let behind = |columns: &Range<u32>, len: u32| match way {
            Direction::Forward => columns.start.saturating_sub(len)..columns.start,
            Direction::Backward => columns.end..end.min(columns.end + len),
        };
        let mut width = widest / 2;
        loop {
            let window = self.window(columns.clone(), way, width)?;
            let lone_errors = self.solutions.lone_errors(behind(columns, widest as u32))?;
            if window.is_empty() || lone_errors * COLUMNS_PER_LONE_ERROR < widest {
                return Ok(());
            }
            // A window may have left holes, so the margin grows until it has enough solved columns.
            let shows_runs = |nearby: &Range<u32>| {
                nearby.len() - self.solutions.pending(nearby.clone()).count() >= MARGIN as usize / 2
            };
            let mut margins = (MARGIN..widest as u32).map(|len| behind(columns, len));
            let nearby = margins.find(shows_runs);
            let nearby = nearby.unwrap_or(behind(columns, widest as u32));
            let left_over = window.len() * 3 / 4;
            let solved = mixed::decode(self.problem, self.solutions, &window, nearby, left_over)?;
            if solved == 0 {
                return Ok(());
            }
            way.pass(self.solved_span(&window), columns);
            width = (2 * solved).clamp(narrowest, widest);
        }
    }

    /// Up to `width` of the pending `columns` from one end, ascending.
    fn window(&self, columns: Range<u32>, way: Direction, width: usize) -> Result<Vec<u32>> {
        let pending = self.solutions.pending(columns);
        if way == Direction::Forward {
            return memory::collect(pending.take(width));
        }
        let mut window = memory::collect(pending.rev().take(width))?;
        window.reverse();
        Ok(window)
    }

    /// Tries each choice of erasures, until one solves some of the `columns`.
    fn decode(&mut self, columns: &[u32], shape: Shape, carried: &Positions) -> Result<Outcome> {
        let problem = self.problem;
        let span = columns[0]..columns[columns.len() - 1] + 1;
        let mut best = Outcome::TooMany;
        for erased in &problem.hints.erasures(span, &problem.suspects, carried)? {
            let window = Window {
                columns,
                erased,
                rows: shape.rows,
                shifts: shape.shifts,
            };
            best = best.max(window.decode(problem, self.solutions)?);
            if let Outcome::Solved(_) = best {
                break;
            }
        }
        Ok(best)
    }

    /// The range from the first solved column of a `window` to its last.
    fn solved_span(&self, window: &[u32]) -> Range<u32> {
        let is_solved = |&&column: &&u32| !self.solutions.is_pending(column);
        let first = window.iter().find(is_solved);
        let last = window.iter().rfind(is_solved);
        first.zip(last).map_or(0..0, |(&a, &b)| a..b + 1)
    }
}
