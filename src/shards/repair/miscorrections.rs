//! Which corrections are safe to write, when some columns are beyond repair.
//!
//! A column with too many errors usually fails. Now and then it lies near another codeword instead,
//! and its "correction" is an *accident*, which spoils good shards. With s spares its syndrome is
//! in effect one of q^s at random, and C(c, w) · (q - 1)^w of those are of w errors among c given
//! shards. So the number of columns that failed tells how many accidents to expect among those that
//! did not.
//!
//! A correction is written if either
//! 1. hardly any accident of its weight is expected, in whatever shards; or
//! 2. it changes only *suspects*, shards with more corrections than accidents can explain, and
//!    hardly any accident of its weight is expected in those alone.
//!
//! That takes the damage as random. The common exception is shards wiped to zeros in a sparse file,
//! which leaves whole runs of columns nearest to the zero word. So once several columns have
//! failed, no column is corrected to zeros.

use crate::error::Result;
use crate::memory;

/// The chance that we take, in a call, of changing a shard with nothing else against it. One failed
/// column of 10+4 makes a chance of 1 in 700, and must leave every other column mended.
const CHANCE_FOR_ANY_SHARD: f64 = 1.0 / 500.0;

/// The same for the suspects, which are known to be corrupt, so that there is less to lose.
const CHANCE_FOR_SUSPECTS: f64 = 1.0 / 100.0;

/// What decoding every column found.
pub(super) struct ColumnCounts {
    /// That of the field.
    pub order: usize,
    pub present: usize,
    pub spares: usize,
    /// The most errors corrected in a column.
    pub limit: usize,
    /// The columns that are beyond repair.
    pub failed: usize,
    /// For each shard, the columns in which it would be corrected.
    pub corrections: Vec<usize>,
}

/// The corrections that are safe.
pub(super) struct SafeCorrections {
    /// The greatest weight of those that are safe in any shards.
    any_weight: usize,
    /// And of those that are safe in the suspects.
    suspects_weight: usize,
    pub is_suspect: Vec<bool>,
    allows_zeros: bool,
}

/// A correction of one column.
#[derive(Clone, Copy)]
pub(super) struct Correction {
    /// How many shards it changes.
    pub weight: usize,
    pub is_in_suspects: bool,
    pub leaves_zeros: bool,
}

impl SafeCorrections {
    #[inline]
    pub fn allows(&self, correction: Correction) -> bool {
        let Correction {
            weight,
            is_in_suspects,
            leaves_zeros,
        } = correction;
        let is_unlikely_miscorrection =
            weight <= self.any_weight || (is_in_suspects && weight <= self.suspects_weight);
        is_unlikely_miscorrection && (self.allows_zeros || !leaves_zeros)
    }
}

impl ColumnCounts {
    pub fn safe_corrections(&self) -> Result<SafeCorrections> {
        let is_suspect = self.suspects()?;
        let suspects = is_suspect.iter().filter(|&&is_suspect| is_suspect).count();
        let safe_weight = |shards: usize, chance: f64| {
            let expected = self.expected_miscorrections(shards);
            expected.take_while(|&count| count <= chance).count()
        };
        Ok(SafeCorrections {
            any_weight: safe_weight(self.present, CHANCE_FOR_ANY_SHARD),
            // One failed column is no more sign of accidents than a call that succeeds must live
            // with.
            suspects_weight: if self.failed == 1 {
                self.limit
            } else {
                safe_weight(suspects, CHANCE_FOR_SUSPECTS)
            },
            is_suspect,
            allows_zeros: self.failed == 1,
        })
    }

    /// For each weight from 1 to the limit, the chance that a column with too many errors gets up
    /// to that many corrections, all within a given set of this many `shards`.
    fn miscorrection_chances(&self, shards: usize) -> impl Iterator<Item = f64> {
        let q = self.order as f64;
        // In logarithms, since q^s is past the range of a double.
        let mut log_share = -(self.spares as f64) * q.ln();
        let mut chance = 0.0;
        (1..=self.limit).map(move |w| {
            if w <= shards {
                log_share += ((q - 1.0) * (shards + 1 - w) as f64 / w as f64).ln();
                chance += log_share.exp();
            }
            chance
        })
    }

    /// Likewise, how many such accidents to expect beside the columns that failed.
    fn expected_miscorrections(&self, shards: usize) -> impl Iterator<Item = f64> {
        let failure = 1.0
            - self
                .miscorrection_chances(self.present)
                .last()
                .unwrap_or(0.0);
        self.miscorrection_chances(shards)
            .map(move |chance| self.failed as f64 * chance / failure)
    }

    fn suspects(&self) -> Result<Vec<bool>> {
        let mut is_suspect = memory::filled(false, self.corrections.len())?;
        let everywhere = self
            .expected_miscorrections(self.present)
            .last()
            .unwrap_or(0.0);
        let in_one_shard = everywhere * self.limit as f64 / self.present as f64;
        let mut scattered = 0;
        for (is_suspect, &count) in is_suspect.iter_mut().zip(&self.corrections) {
            *is_suspect =
                self.chance_of(count, in_one_shard) * self.present as f64 <= CHANCE_FOR_ANY_SHARD;
            scattered += if *is_suspect { 0 } else { count };
        }
        // Corrections that are too few to tell against any one shard may still be too many in all.
        let fewest_columns = scattered.div_ceil(self.limit.max(1));
        if self.chance_of(fewest_columns, everywhere) <= CHANCE_FOR_ANY_SHARD {
            for (is_suspect, &count) in is_suspect.iter_mut().zip(&self.corrections) {
                *is_suspect = count > 0;
            }
        }
        Ok(is_suspect)
    }

    /// Chernoff's bound on the chance of `count` accidents or more, where `expected` are expected.
    ///
    /// Had they all been accidents, each of `count` + `failed` columns would have drawn lots
    /// between an accident and a failure, at odds of `expected` to `failed`.
    fn chance_of(&self, count: usize, expected: f64) -> f64 {
        let count = count as f64;
        let failed = self.failed as f64;
        if count <= expected {
            return 1.0;
        }
        let growth = (count + failed) / (expected + failed);
        (count * (expected / count).ln() + (count + failed) * growth.ln()).exp()
    }
}
