//! Bounds the chance that an explanation with more than r / 2 shards is wrong.
//!
//! The answer is wrong if other shards are corrupt, and by chance look like these. Let n shards be
//! present, r of them spare, and s named. Take the damage as random: the errors of a damaged column
//! are independent of each other, and of those in other columns. Then a column that is wrong
//! elsewhere looks like errors in the s with a chance of at most 1 in (q - 1)^(r - s). So with c
//! damaged columns, the chance that any s shards explain them all is at most
//!
//! ```text
//! C(n, s) / (q - 1)^(c (r - s))
//! ```
//!
//! A column that needs only w of the s says more: its chance is C(s, w) / (q - 1)^(r - w). Then
//! each column's w is one more thing that chance could have chosen.
//!
//! A good shard could still be named on the strength of the others. If two bad shards each have one
//! wrong bit, in the same column, that column may look like errors in the rest and in a third. So
//! each shard must also pass the test alone, with C(n, 1), on the columns in which it is wrong;
//! unless one of those is within half the distance, and so could be decoded by itself.

use super::sketch_errors::SketchErrors;

/// Each sketch may be wrong with a chance of 2^-BITS. A call tries at most two, so its risk is
/// under 10⁻⁹.
const BITS: f64 = 31.0;

/// Errors may repeat or be 0, so this many columns are added to the theoretical minimum.
const COLUMNS_TO_SPARE: usize = 4;

pub(super) struct Evidence {
    pub order: usize,
    pub present: usize,
    pub spares: usize,
    /// The rank of the errors, if it is deficient. They may then not be random, so only that many
    /// columns count, each as if it were wrong in all the shards.
    pub independent: Option<usize>,
}

impl Evidence {
    /// The columns that nearly always suffice to confirm `named` overwritten shards.
    pub fn ample_columns(&self, named: usize) -> usize {
        let fewest = self.bits_needed(named) / self.bits_in_column(named);
        fewest.ceil() as usize + COLUMNS_TO_SPARE
    }

    pub fn is_enough(&self, errors: &SketchErrors) -> bool {
        let named = errors.named();
        let for_all = self.bits_needed(named);
        let for_one = self.bits_needed(1);
        let is_within_half = |weight: usize| 2 * weight <= self.spares;
        self.reaches(for_all, named, errors.weights())
            && errors.weights_by_shard().all(|mut weights| {
                self.reaches(for_one, named, weights.clone()) || weights.any(is_within_half)
            })
    }

    /// Whether columns with errors of these `weights` give the `needed` bits of evidence.
    fn reaches(
        &self,
        needed: f64,
        named: usize,
        weights: impl Iterator<Item = usize> + Clone,
    ) -> bool {
        let columns = self.counted(weights.clone());
        let by_weight = |weight: usize| {
            self.bits_in_column(weight) - choice_bits(named, weight) - (named as f64).log2()
        };
        columns as f64 * self.bits_in_column(named) >= needed
            || (self.independent.is_none() && weights.map(by_weight).sum::<f64>() >= needed)
    }

    /// How many of the columns that have these `weights` count.
    fn counted(&self, weights: impl Iterator<Item = usize>) -> usize {
        weights.count().min(self.independent.unwrap_or(usize::MAX))
    }

    /// The bits of evidence that `named` shards need. The union bound is over two ways of counting,
    /// fewer than r sizes of answer, and C(n, s) answers of this size.
    fn bits_needed(&self, named: usize) -> f64 {
        BITS + (2.0 * self.spares as f64).log2() + choice_bits(self.present, named)
    }

    /// The bits of evidence in a column that errors in `weight` given shards explain: (r - w) ·
    /// log₂(q - 1).
    fn bits_in_column(&self, weight: usize) -> f64 {
        (self.spares - weight) as f64 * (self.order as f64 - 1.0).log2()
    }
}

/// log₂ C(n, k).
fn choice_bits(n: usize, k: usize) -> f64 {
    (0..k.min(n - k))
        .map(|i| ((n - i) as f64 / (i + 1) as f64).log2())
        .sum()
}
