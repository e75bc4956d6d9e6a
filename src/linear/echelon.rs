//! Gaussian elimination over any field: the rank, left null space and inverse of a matrix M.
//!
//! It reduces [M | I] to row echelon form, so each row is [u·M | u] for some u. A row whose left
//! part vanishes leaves a *relation*: a u with u·M = 0.
//!
//! The elimination is blocked. The rows of a *panel* are fully reduced by each other, and packed.
//! One product with the panel then clears all its pivot columns from a later row.

use std::ops::Range;

use super::SymbolMatrix;
use crate::error::{Error, Result};
use crate::field::{Field, LANES, Lanes, Matrix, with_lanes};
use crate::memory;
use crate::simd::kernel;

/// The rows in a panel. With more, the work within a panel outgrows what its products save.
const PANEL: usize = 16;

/// The pivot rows of one panel.
struct Panel {
    /// Their indices in [`Echelon::pivots`].
    pivots: Range<usize>,
    /// The rows, restricted to `columns`. They are 0 elsewhere.
    matrix: Matrix,
    columns: Range<usize>,
}

/// The leading 1 of a row. All later rows are 0 in its column.
#[derive(Clone, Copy)]
pub(crate) struct Pivot {
    row: usize,
    pub column: usize,
}

pub(crate) struct Echelon<'a> {
    pub field: &'a Field,
    /// [u·M | u], with each part padded to whole blocks.
    rows: SymbolMatrix,
    /// The number of columns of M.
    width: usize,
    pivots: Vec<Pivot>,
    /// Every panel but the last, which no row of M needs.
    panels: Vec<Panel>,
}

impl<'a> Echelon<'a> {
    pub fn new(field: &'a Field, matrix: &SymbolMatrix) -> Result<Self> {
        let height = matrix.height();
        let u_start = matrix.width().next_multiple_of(LANES);
        let mut echelon = Self {
            field,
            rows: SymbolMatrix::zeroed(height, u_start + height.next_multiple_of(LANES))?,
            width: matrix.width(),
            pivots: memory::with_capacity(height)?,
            panels: Vec::new(),
        };
        let room = &mut memory::filled(0, echelon.rows.width())?;
        for first in (0..height).step_by(PANEL) {
            echelon.pack_panel(u_start + first.next_multiple_of(LANES))?;
            let rows = first..height.min(first + PANEL);
            for j in rows.clone() {
                let row = echelon.rows.row_mut(j);
                row[..matrix.width()].copy_from_slice(matrix.row(j));
                row[u_start + j] = field.one();
            }
            for panel in &echelon.panels {
                for j in rows.clone() {
                    panel.reduce(field, &echelon.pivots, echelon.rows.row_mut(j), room)?;
                }
            }
            echelon.reduce_within(rows, room);
        }
        Ok(echelon)
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The dimension of the left null space.
    pub fn nullity(&self) -> usize {
        self.rows.height() - self.rank()
    }

    /// The pivots, by row. Their columns are the leftmost that are independent.
    pub fn pivots(&self) -> &[Pivot] {
        &self.pivots
    }

    /// The reduced row of M that has this `pivot`.
    pub fn row(&self, pivot: Pivot) -> &[u16] {
        &self.rows.row(pivot.row)[..self.width]
    }

    /// A basis of the left null space, shortest first. Each relation ends with a 1, at a row that
    /// depends on earlier ones, and is otherwise non-zero only at pivot rows.
    pub fn relations(&self) -> impl Iterator<Item = &[u16]> {
        let has_vanished = |j: &usize| self.pivots.binary_search_by_key(j, |p| p.row).is_err();
        (0..self.rows.height())
            .filter(has_vanished)
            .map(|j| &self.rows.row(j)[self.u_start()..][..=j])
    }

    /// A u with u·M = `target`, if there is one. Its trailing zeros may be left out.
    pub fn solve(&self, target: &[u16]) -> Result<Option<Vec<u16>>> {
        let field = self.field;
        let mut row = memory::filled(0, self.rows.width())?;
        let mut room = memory::filled(0, self.rows.width())?;
        field.add_multiple(field.neg(field.one()), target, &mut row[..target.len()]);
        for panel in &self.panels {
            panel.reduce(field, &self.pivots, &mut row, &mut room)?;
        }
        for pivot in self.unpacked_pivots() {
            field.add_multiple(
                field.neg(row[pivot.column]),
                self.rows.row(pivot.row),
                &mut row,
            );
        }
        let is_spanned = row.drain(..self.u_start()).all(|symbol| symbol == 0);
        row.truncate(self.pivots.last().map_or(0, |pivot| pivot.row + 1));
        Ok(is_spanned.then_some(row))
    }

    /// An X with X·M = I. It is uncorrectable if the columns of M are dependent.
    pub fn left_inverse(&self) -> Result<SymbolMatrix> {
        if self.rank() < self.width {
            return Err(Error::UNCORRECTABLE);
        }
        let mut inverse = SymbolMatrix::zeroed(self.width, self.rows.height())?;
        let mut unit = memory::filled(0, self.width)?;
        for i in 0..self.width {
            unit[i] = self.field.one();
            let u = self.solve(&unit)?.expect("the rows span every vector");
            inverse.row_mut(i)[..u.len()].copy_from_slice(&u);
            unit[i] = 0;
        }
        Ok(inverse)
    }

    fn u_start(&self) -> usize {
        self.width.next_multiple_of(LANES)
    }

    fn unpacked_pivots(&self) -> &[Pivot] {
        &self.pivots[self.panels.last().map_or(0, |panel| panel.pivots.end)..]
    }

    /// Gauss–Jordan elimination among the `rows` of one panel.
    fn reduce_within(&mut self, rows: Range<usize>, room: &mut [u16]) {
        let field = self.field;
        let end = self.u_start() + rows.end.next_multiple_of(LANES);
        for j in rows.clone() {
            let row = &self.rows.row(j)[..end];
            let Some(column) = row[..self.width].iter().position(|&symbol| symbol != 0) else {
                continue;
            };
            let start = column / LANES * LANES;
            let monic = &mut room[start..end];
            monic.fill(0);
            field.add_multiple(field.reciprocal(row[column]), &row[start..], monic);
            self.clear_column(rows.clone(), column, monic);
            self.rows.row_mut(j)[start..end].copy_from_slice(monic);
            self.pivots.push(Pivot { row: j, column });
        }
    }

    /// Subtracts a multiple of `monic` from each of the `rows`, so that their `column` becomes 0.
    /// `monic` has a 1 there, and starts at that column's block.
    fn clear_column(&mut self, rows: Range<usize>, column: usize, monic: &[u16]) {
        with_lanes!(self.field, |l| kernel!(l, {
            for i in rows {
                let blocks = &mut self.rows.blocks_mut(i)[column / LANES..];
                let entry = blocks[0][column % LANES];
                if entry == 0 {
                    continue;
                }
                let factor = l.factor(entry);
                for (to, from) in blocks.iter_mut().zip(monic.as_chunks::<LANES>().0) {
                    let multiple = l.scale(factor, l.load_symbols(from));
                    l.store_symbols(l.sub(l.load_symbols(to), multiple), to);
                }
            }
        }))
    }

    /// Packs the pivot rows that are in no panel yet. They are 0 from column `end` on.
    fn pack_panel(&mut self, end: usize) -> Result<()> {
        let pivots = self.unpacked_pivots();
        let Some(leftmost) = pivots.iter().map(|pivot| pivot.column).min() else {
            return Ok(());
        };
        let columns = leftmost / LANES * LANES..end;
        let mut fill = |i: usize, row: &mut [u16]| {
            row.copy_from_slice(&self.rows.row(pivots[i].row)[columns.clone()])
        };
        let panel = Panel {
            pivots: self.rank() - pivots.len()..self.rank(),
            matrix: Matrix::from_rows(self.field, pivots.len(), columns.len(), &mut fill)?,
            columns,
        };
        memory::push(&mut self.panels, panel)
    }
}

impl Panel {
    /// Clears this panel's pivot columns from a `row`.
    fn reduce(
        &self,
        field: &Field,
        pivots: &[Pivot],
        row: &mut [u16],
        room: &mut [u16],
    ) -> Result<()> {
        let weights = &mut [0; PANEL][..self.pivots.len()];
        for (weight, pivot) in weights.iter_mut().zip(&pivots[self.pivots.clone()]) {
            *weight = row[pivot.column];
        }
        if weights.iter().all(|&weight| weight == 0) {
            return Ok(());
        }
        let product = &mut room[self.columns.clone()];
        self.matrix
            .multiply(field, (&*weights).into(), (&mut *product).into())?;
        field.add_multiple(
            field.neg(field.one()),
            product,
            &mut row[self.columns.clone()],
        );
        Ok(())
    }
}
