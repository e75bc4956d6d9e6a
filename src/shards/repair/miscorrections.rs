//! Decides which corrections are safe to write, when some columns are uncorrectable.
//!
//! A column with too many errors usually fails, but now and then it is *miscorrected* to another
//! codeword, which spoils good shards. Its syndrome is in effect uniform among q^r, and C(c, w) ·
//! (q - 1)^w syndromes belong to w errors among c given shards. So the number of failed columns
//! tells how many miscorrections to expect among the others.
//!
//! A correction is written if either:
//! 1. hardly any miscorrection of its weight is expected, in any shards; or
//! 2. it changes only *suspects*, shards with more corrections than miscorrections can explain, and
//!    hardly any miscorrection of its weight is expected within those.
//!
//! That assumes random damage. The common exception is shards wiped to zeros in a sparse file,
//! where whole runs of columns lie nearest to the zero word. So once several columns have failed,
//! no column is corrected to zeros.

use crate::error::Result;
use crate::memory;

/// The accepted chance, in one call, of miscorrecting a shard that is not a suspect. One failed
/// column of 10+4 gives a chance of 1/700, and must not stop the other columns from being
/// corrected.
const CHANCE_FOR_ANY_SHARD: f64 = 1.0 / 500.0;

/// The accepted chance for the suspects. They are known to be corrupt, so there is less to lose.
const CHANCE_FOR_SUSPECTS: f64 = 1.0 / 100.0;

/// The results of decoding every column.
pub(super) struct ColumnCounts {
    /// The field's size, q.
    pub order: usize,
    pub present: usize,
    pub spares: usize,
    /// The most errors corrected in a column.
    pub limit: usize,
    /// The number of uncorrectable columns.
    pub failed: usize,
    /// For each shard, the number of columns in which it would be corrected.
    pub corrections: Vec<usize>,
}

/// The corrections that are safe.
pub(super) struct SafeCorrections {
    /// The greatest weight of a correction that is safe in any shards.
    any_weight: usize,
    /// The greatest weight of a correction that is safe if it changes only suspects.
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
            // One failed column implies no more miscorrections than a successful call must also
            // risk.
            suspects_weight: if self.failed == 1 {
                self.limit
            } else {
                safe_weight(suspects, CHANCE_FOR_SUSPECTS)
            },
            is_suspect,
            allows_zeros: self.failed == 1,
        })
    }

    /// For w from 1 to t, the chance that a column with too many errors is miscorrected in at most
    /// w places, all within a given set of this many `shards`.
    fn miscorrection_chances(&self, shards: usize) -> impl Iterator<Item = f64> {
        let q = self.order as f64;
        // The terms are computed as logarithms, since q^r overflows a double.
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

    /// For w from 1 to t, the expected number of such miscorrections, given the number of failed
    /// columns.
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
        // Each shard may have too few corrections to be a suspect, while their total is too many to
        // be miscorrections.
        let fewest_columns = scattered.div_ceil(self.limit.max(1));
        if self.chance_of(fewest_columns, everywhere) <= CHANCE_FOR_ANY_SHARD {
            for (is_suspect, &count) in is_suspect.iter_mut().zip(&self.corrections) {
                *is_suspect = count > 0;
            }
        }
        Ok(is_suspect)
    }

    /// Chernoff's bound on the chance of at least `count` miscorrections, where `expected` are
    /// expected.
    ///
    /// Under the null hypothesis, each of `count` + `failed` columns is a miscorrection or a
    /// failure, at odds of `expected` to `failed`.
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
