//! Whether the damage bears out the naming of more shards than half the spares.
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

/// A call tries two digests at most, and takes a chance of one in 2 to this on each: under 10⁻⁹ in
/// all.
const BITS: f64 = 31.0;

pub(super) struct Evidence<'a> {
    pub order: usize,
    pub present: usize,
    pub spares: usize,
    pub named: usize,
    /// For each column that counts, in how many of the named shards it is wrong.
    pub weights: &'a [usize],
}

impl Evidence<'_> {
    pub fn is_enough(&self) -> bool {
        let Self {
            present,
            spares,
            named,
            weights,
            ..
        } = *self;
        let symbol_bits = (self.order as f64 - 1.0).log2();
        let bits_for = |weight: usize| (spares - weight) as f64 * symbol_bits;
        // There are two ways to count, and fewer sizes of answer than spares.
        let needed = BITS + (2.0 * spares as f64).log2() + choice_bits(present, named);
        let by_weight =
            |&weight: &usize| bits_for(weight) - choice_bits(named, weight) - (named as f64).log2();
        weights.len() as f64 * bits_for(named) >= needed
            || weights.iter().map(by_weight).sum::<f64>() >= needed
    }
}

/// log₂ C(n, k).
fn choice_bits(n: usize, k: usize) -> f64 {
    (0..k.min(n - k))
        .map(|i| ((n - i) as f64 / (i + 1) as f64).log2())
        .sum()
}
