//! Decodes columns that share many erasures, and each have a few errors of their own, as flipped
//! bits among lost sectors do.
//!
//! Berlekamp–Massey would need a long run of right syndromes, which the lost sectors of the recovery
//! slices break. Collaborative decoding would spend a row on every flipped bit of every column.
//!
//! 1. Find some u with Σ u_e · g_i^e = 0 for every erased slice i, on rows that each start a short
//!    run of right syndromes. This elimination is the costly step, and serves all the columns.
//! 2. In each column, Σ u_e · S_(e+l) = Σ u(g_i) · g_i^l · E_i, over its own errors alone. So the
//!    first linear relation among these shifts l is their locator, as in Peterson's decoder.
//! 3. Subtract those errors, and solve all the columns together for the erasures.
//!
//! A flipped bit in one of the rows that are used defeats this. So only as many rows are used as are
//! needed, and each *turn* leaves out others.

use super::hints::Positions;
use super::problem::Problem;
use super::solutions::{Solution, Solutions};
use super::window::{Located, Window};
use crate::error::Result;
use crate::field::Matrix;
use crate::linear::{Echelon, SymbolMatrix};
use crate::memory;

/// The u beyond the most errors in a column. A false locator passes with a chance of 2⁻³², and must
/// then also have all its roots among the suspects.
const SPARE_CHECKS: usize = 2;

/// Each turn costs an elimination. More than these would leave out too few rows to be worth it.
const MOST_TURNS: usize = 6;

/// The rows that can serve for some erasures.
pub(super) struct Projections<'a> {
    problem: &'a Problem<'a>,
    erased: &'a Positions,
    /// The most errors in a column.
    shifts: usize,
    tops: Vec<usize>,
}

/// The map of step 1, on the rows of one turn.
struct Projection<'a> {
    problem: &'a Problem<'a>,
    shifts: usize,
    tops: Vec<usize>,
    /// A row for each of the `tops`, and a column for each u.
    matrix: Matrix,
}

impl<'a> Projections<'a> {
    pub fn new(problem: &'a Problem, erased: &'a Positions, shifts: usize) -> Result<Self> {
        Ok(Self {
            problem,
            erased,
            shifts,
            tops: problem.syndromes.tops(shifts, &|row| erased.has_row(row))?,
        })
    }

    fn needed_tops(&self) -> usize {
        self.erased.slices.len() + self.shifts + SPARE_CHECKS
    }

    /// The turns that leave out every row at least once, if there are rows enough for that.
    pub fn turns(&self) -> usize {
        match self.tops.len().checked_sub(self.needed_tops()) {
            None => 0,
            Some(spare) if spare * MOST_TURNS < self.tops.len() => 1,
            Some(spare) => self.tops.len().div_ceil(spare),
        }
    }

    /// Solves what it can of the `columns`, on the rows of one `turn`.
    pub fn decode(&self, columns: &[u32], turn: usize, solutions: &mut Solutions) -> Result<()> {
        let problem = self.problem;
        let projection = self.projection(turn)?;
        let mut decoded = Vec::new();
        let mut own_errors = Vec::new();
        for &column in columns {
            if let Some(errors) = projection.errors(column)? {
                memory::push(&mut decoded, column)?;
                memory::push(&mut own_errors, errors)?;
            }
        }
        if decoded.is_empty() {
            return Ok(());
        }

        let mut is_used = memory::filled(false, problem.rows())?;
        for &top in &projection.tops {
            is_used[top..=top + self.shifts].fill(true);
        }
        let located = Located {
            slices: memory::copied(&self.erased.slices)?,
            trusted: memory::collect((0..problem.rows()).filter(|&row| is_used[row]))?,
        };
        let window = Window {
            columns: &decoded,
            erased: self.erased,
            rows: problem.rows(),
            shifts: 0,
        };
        window.decode_rest(problem, &located, &own_errors, solutions)
    }

    fn projection(&self, turn: usize) -> Result<Projection<'a>> {
        let Problem {
            code, syndromes, ..
        } = self.problem;
        let first = turn * self.tops.len() / self.turns();
        let rotated = self.tops.iter().copied().cycle().skip(first);
        let tops = memory::collect(rotated.take(self.needed_tops()))?;

        let erased = &self.erased.slices;
        let power = |j: usize, i: usize| code.power(erased[i], syndromes.exponents[tops[j]]);
        let powers = SymbolMatrix::from_fn(tops.len(), erased.len(), &power)?;
        let echelon = Echelon::new(&code.field, &powers)?;
        let checks = self.shifts + SPARE_CHECKS;
        let relations = memory::collect(echelon.relations().take(checks))?;
        let mut fill = |j: usize, row: &mut [u16]| {
            for (entry, u) in row.iter_mut().zip(&relations) {
                *entry = u.get(j).copied().unwrap_or(0);
            }
        };
        Ok(Projection {
            problem: self.problem,
            shifts: self.shifts,
            matrix: Matrix::from_rows(&code.field, tops.len(), checks, &mut fill)?,
            tops,
        })
    }
}

impl Projection<'_> {
    /// The errors of a `column` outside the erasures, if they are few.
    fn errors(&self, column: u32) -> Result<Option<Solution>> {
        let problem = self.problem;
        let Problem {
            code, syndromes, ..
        } = problem;
        let symbols =
            memory::collect((0..problem.rows()).map(|row| problem.syndrome(row, column)))?;
        let shifted = self.project(self.shifts + 1, &|l, top| symbols[top + l])?;
        let echelon = Echelon::new(&code.field, &shifted)?;
        let Some(locator) = echelon.relations().next() else {
            return Ok(None);
        };
        let count = locator.len() - 1;
        if count == 0 {
            return Ok(Some(Solution::default()));
        }
        let values = problem.values(locator)?;
        let roots = problem.suspects_where(|i| values[i] == 0)?;
        if roots.len() != count {
            return Ok(None);
        }

        let power = |i: usize, top: usize| code.power(roots[i], syndromes.exponents[top]);
        let of_roots = Echelon::new(&code.field, &self.project(count, &power)?)?;
        let Some(errors) = of_roots.solve(shifted.row(0))? else {
            return Ok(None);
        };
        let pairs = roots.iter().copied().zip(errors.iter().copied());
        Solution::new(pairs, Vec::new()).map(Some)
    }

    /// Applies each u to `count` vectors. Vector i has `entry(i, top)` in row `top`.
    fn project(&self, count: usize, entry: &dyn Fn(usize, usize) -> u16) -> Result<SymbolMatrix> {
        let field = &self.problem.code.field;
        let mut images = SymbolMatrix::zeroed(count, self.shifts + SPARE_CHECKS)?;
        for i in 0..count {
            let vector = memory::collect(self.tops.iter().map(|&top| entry(i, top)))?;
            self.matrix
                .multiply(field, (&vector[..]).into(), images.row_mut(i).into())?;
        }
        Ok(images)
    }
}
