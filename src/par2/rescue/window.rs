//! Collaborative decoding of a window of columns, with the parity-check matrix H = [V | I].
//!
//! In u·H, the entry of a data slice is the polynomial Σ u_e x^e at g_i, and that of a recovery
//! slice is u_e. Three things are added to Metzner–Kapturowski:
//!
//! 1. An erased slice's column of H is put beside the syndromes. An erased row is left out.
//! 2. Errors are dependent if they outnumber the columns, or if the data repeats itself. But
//!    S_(e+1) is the syndrome of the errors g_i · E_i, in the same slices. So each *shift* adds as
//!    many columns again. It costs one row, and one more for each row that is wrong or left out.
//! 3. The slices so found are solved for as erasures, and each column is checked on the remaining
//!    rows. So if a few errors were still dependent, only their columns are lost.

use super::hints::Positions;
use super::problem::Problem;
use super::solutions::{Solution, Solutions};
use crate::collaborative::Location;
use crate::error::{Result, if_correctable};
use crate::linear::SymbolMatrix;
use crate::memory;
use crate::par2::erasures::{self, Syndromes};

#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub columns: &'a [u32],
    pub erased: &'a Positions,
    /// The number of rows to use, from the first.
    pub rows: usize,
    pub shifts: usize,
}

/// The result of decoding a window, ordered from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    /// The wrong slices leave no row to spare.
    TooMany,
    /// There are rows to spare, but the errors are not independent.
    Dependent,
    /// This many columns were solved, and at least one.
    Solved(usize),
}

/// The wrong slices, as the decoder or the hints locate them.
pub(super) struct Located {
    pub slices: Vec<u16>,
    /// The rows whose recovery slices are right.
    pub trusted: Vec<usize>,
}

impl Window<'_> {
    pub fn decode(self, problem: &Problem, solutions: &mut Solutions) -> Result<Outcome> {
        let is_left_out = |row: usize| row >= self.rows || self.erased.has_row(row);
        let tops = problem.syndromes.tops(self.shifts, &is_left_out)?;
        if tops.len() <= self.erased.slices.len() {
            return Ok(Outcome::TooMany);
        }
        let mut syndromes = self.gather(problem)?;
        match self.locate(problem, &tops, &syndromes)? {
            Ok(located) => self.solve(problem, &located, &mut syndromes, &[], solutions),
            Err(outcome) => Ok(outcome),
        }
    }

    /// Solves the columns in which nothing is wrong but what is erased.
    pub fn decode_erasures(self, problem: &Problem, solutions: &mut Solutions) -> Result<Outcome> {
        let located = Located {
            slices: memory::copied(&self.erased.slices)?,
            trusted: memory::collect((0..self.rows).filter(|&row| !self.erased.has_row(row)))?,
        };
        self.solve(
            problem,
            &located,
            &mut self.gather(problem)?,
            &[],
            solutions,
        )
    }

    /// Solves for the `located` slices, in columns whose `other_errors` are known.
    pub fn decode_rest(
        self,
        problem: &Problem,
        located: &Located,
        other_errors: &[Solution],
        solutions: &mut Solutions,
    ) -> Result<()> {
        let mut syndromes = memory::with_capacity(self.rows * self.row_len())?;
        for row in 0..self.rows {
            for (&column, known) in self.columns.iter().zip(other_errors) {
                syndromes.extend(problem.remainder(row, column, known).to_le_bytes());
            }
        }
        self.solve(problem, located, &mut syndromes, other_errors, solutions)
            .map(drop)
    }

    fn row_len(self) -> usize {
        2 * self.columns.len()
    }

    /// The window's syndromes, row after row.
    fn gather(self, problem: &Problem) -> Result<Vec<u8>> {
        let mut bytes = memory::with_capacity(self.rows * self.row_len())?;
        for row in 0..self.rows {
            for &column in self.columns {
                bytes.extend(problem.syndrome(row, column).to_le_bytes());
            }
        }
        Ok(bytes)
    }

    fn locate(
        self,
        problem: &Problem,
        tops: &[usize],
        syndromes: &[u8],
    ) -> Result<std::result::Result<Located, Outcome>> {
        let exponents = problem.syndromes.exponents;
        let erased = &self.erased.slices;
        let shifted_columns = (self.shifts + 1) * self.columns.len();
        let mut matrix = SymbolMatrix::zeroed(tops.len(), erased.len() + shifted_columns)?;
        for (j, &top) in tops.iter().enumerate() {
            let (powers, shifted) = matrix.row_mut(j).split_at_mut(erased.len());
            for (power, &slice) in powers.iter_mut().zip(erased) {
                *power = problem.code.power(slice, exponents[top]);
            }
            let pairs = syndromes[top * self.row_len()..].as_chunks().0;
            for (symbol, &pair) in shifted.iter_mut().zip(pairs) {
                *symbol = u16::from_le_bytes(pair);
            }
        }

        // The positions are the suspect slices, and then the `tops`.
        let degree_of = |top: usize| usize::from(exponents[top] - exponents[tops[0]]);
        let times_h = |u: &[u16]| {
            let mut poly = memory::filled(0, degree_of(tops[tops.len() - 1]) + 1)?;
            for (&top, &coefficient) in tops.iter().zip(u) {
                poly[degree_of(top)] = coefficient;
            }
            memory::joined(&problem.values(&poly)?, u)
        };
        let Some(location) = Location::new(&problem.code.field, &matrix, &times_h)? else {
            return Ok(Err(Outcome::TooMany));
        };
        let slices = problem.suspects_where(|i| location.is_wrong(i))?;
        let is_right = |&j: &usize| !location.is_wrong(problem.suspects.len() + j);
        let right_tops = (0..tops.len()).filter(is_right).map(|j| tops[j]);

        let wrong_tops = tops.len() - right_tops.clone().count();
        let unexplained = location
            .echelon
            .rank()
            .saturating_sub(slices.len() + wrong_tops);
        if 2 * unexplained >= shifted_columns {
            return Ok(Err(Outcome::Dependent));
        }
        let mut is_trusted = memory::filled(false, self.rows)?;
        for top in right_tops {
            is_trusted[top..=top + self.shifts].fill(true);
        }
        let trusted = memory::collect((0..self.rows).filter(|&row| is_trusted[row]))?;
        if trusted.len() <= slices.len() {
            return Ok(Err(Outcome::TooMany));
        }
        Ok(Ok(Located { slices, trusted }))
    }

    /// Solves for the located slices, and records each column that the trusted rows confirm. It
    /// subtracts their errors from the `syndromes`, as any `other_errors` have been already.
    fn solve(
        self,
        problem: &Problem,
        Located { slices, trusted }: &Located,
        syndromes: &mut [u8],
        other_errors: &[Solution],
        solutions: &mut Solutions,
    ) -> Result<Outcome> {
        let len = self.row_len();
        let exponents = &problem.syndromes.exponents[..self.rows];
        let mut errors = memory::filled(0, slices.len() * len)?;
        let right = Syndromes {
            exponents: &memory::collect(trusted.iter().map(|&row| exponents[row]))?,
            rows: &memory::collect(trusted.iter().map(|&row| &syndromes[row * len..][..len]))?,
        };
        let outputs = &mut memory::collect(errors.chunks_exact_mut(len))?;
        if if_correctable(erasures::solve(problem.code, right, slices, outputs))?.is_none() {
            return Ok(Outcome::TooMany);
        }
        let errors = memory::collect(errors.chunks_exact(len))?;
        let mut remainders = memory::collect(syndromes.chunks_exact_mut(len))?;
        problem
            .code
            .add_sums(slices, &errors, exponents, &mut remainders)?;

        let mut solved = 0;
        for (j, &column) in self.columns.iter().enumerate() {
            let symbol = |row: &[u8]| u16::from_le_bytes(row.as_chunks().0[j]);
            let is_wrong = |&row: &usize| symbol(remainders[row]) != 0;
            if trusted.iter().any(is_wrong) {
                continue;
            }
            let mut rows = memory::with_capacity(self.rows - trusted.len())?;
            rows.extend((0..self.rows).filter(is_wrong).map(|row| row as u16));
            let values = errors.iter().map(|row| symbol(row));
            let mut solution = Solution::new(slices.iter().copied().zip(values), rows)?;
            if let Some(others) = other_errors.get(j) {
                solution.add(others)?;
            }
            solutions.solve(column, solution)?;
            solved += 1;
        }
        Ok(match solved {
            0 => Outcome::Dependent,
            _ => Outcome::Solved(solved),
        })
    }
}
