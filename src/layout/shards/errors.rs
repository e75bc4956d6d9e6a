//! What is wrong in the words of a digest.

use crate::error::Result;
use crate::rs::Words;
use crate::{memory, order};

/// That of the FNV hash. Two words that collide count once, which is safe.
const HASH_FACTOR: u64 = 0x100_0000_01b3;

pub(super) struct Errors {
    /// For each shard.
    pub is_wrong: Vec<bool>,
    /// A row for each shard that was doubted.
    errors: Words,
    /// The number of errors in each word; but 0 if an earlier word has the same errors.
    weights: Vec<usize>,
}

impl Errors {
    pub fn new(is_wrong: Vec<bool>, errors: Words) -> Result<Self> {
        let mut weights = memory::filled(0, errors.count())?;
        let mut hashes = memory::collect((0..errors.count()).map(|word| (0u64, word)))?;
        for row in 0..errors.len() {
            let tallies = weights.iter_mut().zip(&mut hashes);
            for ((weight, (hash, _)), &error) in tallies.zip(errors.row(row)) {
                *hash = hash.wrapping_mul(HASH_FACTOR) ^ u64::from(error);
                *weight += usize::from(error != 0);
            }
        }
        order::sort(&mut hashes);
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

    /// The weights of all the different errors.
    pub fn weights(&self) -> impl Iterator<Item = usize> + Clone {
        self.weights.iter().copied().filter(|&weight| weight > 0)
    }

    /// For each shard that is wrong, the weights of those that it has a part in.
    pub fn weights_by_shard(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        let rows = (0..self.errors.len()).map(|row| self.errors.row(row));
        let wrong_rows = rows.filter(|row| row.iter().any(|&error| error != 0));
        wrong_rows.map(|row| {
            (row.iter().zip(&self.weights))
                .filter(|&(&error, &weight)| error != 0 && weight > 0)
                .map(|(_, &weight)| weight)
        })
    }
}
