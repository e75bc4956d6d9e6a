//! The left null space of a matrix whose columns arrive a few at a time.
//!
//! A *relation* is a row vector u with u·E = 0 for all the columns E so far. The basis U starts as
//! the identity. For new columns E, each relation v of U·E gives a relation v·U that still holds.
//!
//! Each basis vector involves one dependent row and otherwise only independent ones. So its support
//! is a *circuit*: a minimal dependent set of rows, whose rank is one less than its size.

use crate::error::Result;
use crate::field::Field;
use crate::linear::{Echelon, SymbolMatrix, add_combination};
use crate::memory;

pub(super) struct Relations {
    rows: usize,
    /// A basis of the relations, one after another.
    weights: Vec<u16>,
}

impl Relations {
    /// The relations among one or more rows that have no columns yet.
    pub fn new(field: &Field, rows: usize) -> Result<Self> {
        let mut weights = memory::filled(0, rows * rows)?;
        for row in 0..rows {
            weights[row * rows + row] = field.one();
        }
        Ok(Self { rows, weights })
    }

    /// The support of each basis vector, as rows with their coefficients. The last coefficient is
    /// 1.
    pub fn circuits(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, u16)>> {
        let relations = self.weights.chunks_exact(self.rows);
        relations.map(|weights| weights.iter().copied().enumerate().filter(|&(_, w)| w != 0))
    }

    pub fn is_in_circuit(&self, row: usize) -> bool {
        let mut weights = self.weights.iter().skip(row).step_by(self.rows);
        weights.any(|&weight| weight != 0)
    }

    /// Adds some `columns`. Row i of the matrix is their row i · `step`.
    pub fn add(&mut self, field: &Field, columns: &SymbolMatrix, step: usize) -> Result<()> {
        let basis = self.weights.chunks_exact(self.rows);
        let mut products = SymbolMatrix::zeroed(basis.len(), columns.width())?;
        for (i, u) in basis.enumerate() {
            add_combination(
                field,
                u,
                &|row| columns.row(row * step),
                products.row_mut(i),
            );
        }
        let echelon = Echelon::new(field, &products)?;
        let mut weights = memory::filled(0, echelon.nullity() * self.rows)?;
        for (v, sum) in echelon.relations().zip(weights.chunks_exact_mut(self.rows)) {
            add_combination(
                field,
                v,
                &|i| &self.weights[i * self.rows..][..self.rows],
                sum,
            );
        }
        self.weights = weights;
        Ok(())
    }
}
