//! Gaussian elimination on the rows S_0, S_1, … of many words' syndromes.
//!
//! A sum of multiples of those rows is named by the polynomial u whose coefficients are the
//! multiples. Each row carries its u behind its symbols, so a row that vanishes leaves a
//! *relation*: Σ u_j S_j = 0 in every word.
//!
//! Rows are taken a *panel* at a time. Those of one panel are reduced by each other, so that any
//! later row is reduced by them all in one product, with its own symbols as the weights.

use super::words::Words;
use crate::error::Result;
use crate::field::{Field, LANES, Matrix, chunks_for};
use crate::memory;

/// The rows in a panel. With more, the work within it outgrows what the products save.
const PANEL: usize = 16;

/// The basis that one panel of rows gave.
struct Panel {
    /// Where its rows are among the basis.
    places: std::ops::Range<usize>,
    /// Those rows, from symbol `start` to `end`. They are 0 elsewhere.
    matrix: Matrix,
    start: usize,
    end: usize,
}

/// A row of the basis, and the word in which it is 1. All later rows are 0 there.
#[derive(Clone, Copy)]
struct Pivot {
    row: usize,
    word: usize,
}

pub(crate) struct Echelon<'a> {
    field: &'a Field,
    /// Each row's symbols, in whole blocks, and then its u.
    rows: Words,
    /// Where u starts in a row.
    u_start: usize,
    basis: Vec<Pivot>,
    panels: Vec<Panel>,
}

impl<'a> Echelon<'a> {
    pub fn new(field: &'a Field, syndromes: &Words) -> Result<Self> {
        let r = syndromes.len();
        let u_start = chunks_for(syndromes.count()) * LANES;
        let mut echelon = Self {
            field,
            rows: Words::zeroed(r, u_start + r.next_multiple_of(LANES))?,
            u_start,
            basis: memory::with_capacity(r)?,
            panels: memory::with_capacity(r.div_ceil(PANEL))?,
        };
        for j in 0..r {
            let row = echelon.rows.row_mut(j);
            row[..syndromes.count()].copy_from_slice(syndromes.row(j));
            row[u_start + j] = field.one();
        }
        for first in (0..r).step_by(PANEL) {
            echelon.add_panel(first..r.min(first + PANEL))?;
        }
        Ok(echelon)
    }

    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// A basis of the relations, lowest degree first.
    pub fn relations(&self) -> impl Iterator<Item = &[u16]> {
        let has_vanished = |j: &usize| self.basis.binary_search_by_key(j, |p| p.row).is_err();
        (0..self.rows.len())
            .filter(has_vanished)
            .map(|j| &self.rows.row(j)[self.u_start..][..=j])
    }

    /// A u for which Σ u_j S_j is these `symbols`, one for each word; if there is one.
    pub fn solve(&self, symbols: &[u16]) -> Result<Option<Vec<u16>>> {
        let mut row = memory::filled(0, self.rows.count())?;
        let mut room = memory::filled(0, self.rows.count())?;
        row[..symbols.len()].copy_from_slice(symbols);
        for panel in &self.panels {
            panel.reduce(self.field, &self.basis, &mut row, &mut room)?;
        }
        let is_spanned = row.drain(..self.u_start).all(|symbol| symbol == 0);
        row.truncate(self.basis.last().map_or(0, |pivot| pivot.row + 1));
        Ok(is_spanned.then_some(row))
    }

    /// Reduces the rows of a panel by the basis so far, and adds to it those that are left.
    fn add_panel(&mut self, rows: std::ops::Range<usize>) -> Result<()> {
        let end = self.u_start + rows.end.next_multiple_of(LANES);
        let mut room = memory::filled(0, end)?;
        for panel in &self.panels {
            for j in rows.clone() {
                panel.reduce(self.field, &self.basis, self.rows.row_mut(j), &mut room)?;
            }
        }

        let first_place = self.basis.len();
        let mut panel_start = self.u_start;
        for j in rows.clone() {
            let row = &self.rows.row(j)[..end];
            let Some(word) = row[..self.u_start].iter().position(|&symbol| symbol != 0) else {
                continue;
            };
            let start = word / LANES * LANES;
            let scaled = &mut room[start..];
            scaled.fill(0);
            let inverse = self.field.reciprocal(row[word]);
            self.field.add_multiple(inverse, &row[start..], scaled);
            for other in rows.clone().filter(|&other| other != j) {
                let row = &mut self.rows.row_mut(other)[..end];
                let factor = row[word];
                self.field.add_multiple(factor, scaled, &mut row[start..]);
            }
            self.rows.row_mut(j)[start..end].copy_from_slice(scaled);
            self.basis.push(Pivot { row: j, word });
            panel_start = panel_start.min(start);
        }

        let pivots = &self.basis[first_place..];
        if pivots.is_empty() {
            return Ok(());
        }
        let fill = |i: usize, symbols: &mut [u16]| {
            symbols.copy_from_slice(&self.rows.row(pivots[i].row)[panel_start..end])
        };
        self.panels.push(Panel {
            places: first_place..self.basis.len(),
            matrix: Matrix::from_rows(self.field, pivots.len(), end - panel_start, fill)?,
            start: panel_start,
            end,
        });
        Ok(())
    }
}

impl Panel {
    /// Makes a `row` 0 at this panel's pivots.
    fn reduce(
        &self,
        field: &Field,
        basis: &[Pivot],
        row: &mut [u16],
        room: &mut [u16],
    ) -> Result<()> {
        let weights = &mut [0; PANEL][..self.places.len()];
        for (weight, pivot) in weights.iter_mut().zip(&basis[self.places.clone()]) {
            *weight = row[pivot.word];
        }
        let product = &mut room[self.start..self.end];
        self.matrix
            .multiply(field, (&*weights).into(), (&mut *product).into())?;
        for (symbol, term) in row[self.start..self.end].iter_mut().zip(product) {
            *symbol ^= *term;
        }
        Ok(())
    }
}

/// A block that stands for a row of the words modulo the span of the syndromes' rows: the sum of
/// the blocks of its remainder. That is linear in the row, and far cheaper than the remainder.
pub(super) struct Residues<'a> {
    echelon: &'a Echelon<'a>,
    /// For each pivot, what a 1 there adds to the residue.
    of_pivots: Matrix,
    weights: Vec<u16>,
}

impl<'a> Residues<'a> {
    /// By back-substitution: each row of the basis is reduced by the later ones.
    pub fn new(echelon: &'a Echelon<'a>) -> Result<Self> {
        let field = echelon.field;
        let mut residues = Self {
            echelon,
            of_pivots: Matrix::zeroed(field, echelon.rank(), LANES)?,
            weights: memory::filled(0, echelon.rank())?,
        };
        for (place, pivot) in echelon.basis.iter().enumerate().rev() {
            let symbols = &echelon.rows.row(pivot.row)[..echelon.u_start];
            let residue = residues.modulo_basis_from(place + 1, symbols)?;
            residues.of_pivots.set_row(field, place, &residue);
        }
        Ok(residues)
    }

    pub fn of(&mut self, symbols: &[u16]) -> Result<[u16; LANES]> {
        self.modulo_basis_from(0, symbols)
    }

    fn modulo_basis_from(&mut self, place: usize, symbols: &[u16]) -> Result<[u16; LANES]> {
        let pivots = &self.echelon.basis[place..];
        let weights = &mut self.weights[place..];
        for (weight, pivot) in weights.iter_mut().zip(pivots) {
            *weight = symbols[pivot.word];
        }
        let mut residue = [0; LANES];
        self.of_pivots.multiply(
            self.echelon.field,
            (&*weights).into(),
            (&mut residue[..]).into(),
        )?;
        for block in symbols.chunks(LANES) {
            for (sum, symbol) in residue.iter_mut().zip(block) {
                *sum ^= symbol;
            }
        }
        Ok(residue)
    }
}
