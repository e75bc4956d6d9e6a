//! The errors in the words of a sketch, as the evidence needs them.

use super::fold::fnv_step;
use crate::error::Result;
use crate::linear::SymbolMatrix;
use crate::{memory, order};

pub(super) struct SketchErrors {
    /// For each shard, whether it has any error.
    pub is_wrong: Vec<bool>,
    /// A row for each shard that was doubted.
    errors: SymbolMatrix,
    /// The Hamming weight of each word's error, or 0 if an earlier word has the same error.
    weights: Vec<usize>,
}

impl SketchErrors {
    pub fn new(is_wrong: Vec<bool>, errors: SymbolMatrix) -> Result<Self> {
        let mut weights = memory::filled(0, errors.width())?;
        let mut hashes = memory::collect((0..errors.width()).map(|word| (0u64, word)))?;
        for row in 0..errors.height() {
            let tallies = weights.iter_mut().zip(&mut hashes);
            for ((weight, (hash, _)), &error) in tallies.zip(errors.row(row)) {
                *hash = fnv_step(*hash, error);
                *weight += usize::from(error != 0);
            }
        }
        // Two words whose hashes collide count once, which only weakens the evidence.
        order::sort_keyed(&mut hashes);
        for &[(earlier, _), (hash, word)] in hashes.array_windows() {
            if hash == earlier {
                weights[word] = 0;
            }
        }
        Ok(Self {
            is_wrong,
            errors,
            weights,
        })
    }

    /// How many shards are wrong.
    pub fn named(&self) -> usize {
        self.is_wrong.iter().filter(|&&is_wrong| is_wrong).count()
    }

    /// The weights of the distinct non-zero errors.
    pub fn weights(&self) -> impl Iterator<Item = usize> + Clone {
        self.weights.iter().copied().filter(|&weight| weight > 0)
    }

    /// For each wrong shard, the weights of the distinct errors that involve it.
    pub fn weights_by_shard(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        let rows = (0..self.errors.height()).map(|row| self.errors.row(row));
        let wrong_rows = rows.filter(|row| row.iter().any(|&error| error != 0));
        wrong_rows.map(|row| {
            (row.iter().zip(&self.weights))
                .filter(|&(&error, &weight)| error != 0 && weight > 0)
                .map(|(_, &weight)| weight)
        })
    }
}
