//! Which patterns of errors a set of permutations clears: by formula, and by enumeration.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::PermutationDecoder;
use crate::error::{Result, check_dimension, ensure};
use crate::limits::MAX_SHARE_LENGTH;
use crate::linear::check_enumeration;
use crate::memory;

/// The exact share of the supports of one weight that leave some class of positions clean.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// The supports that do, in decimal: at n = 256 there can be 76 digits.
    pub covered: String,
    /// All the supports, in decimal.
    pub total: String,
    /// Their ratio, rounded.
    pub fraction: f64,
}

/// What a set of permutations does with the supports of one weight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// The supports that some permutation moves out of the information set.
    pub covered: u64,
    /// All the supports.
    pub total: u64,
    /// The first that none does. If there is none at weight t, the set is a full decoding set.
    pub missed: Option<Vec<u32>>,
}

fn check_weight(n: usize, weight: usize) -> Result<()> {
    ensure!(
        weight <= n,
        Parameter,
        "weight {weight} is more than the {n} symbols of a word"
    );
    Ok(())
}

impl Share {
    /// Papini's Propositions 3 and 6, for translations or multiplications: n/k classes of k
    /// positions. Up to t, these are the patterns that are corrected.
    pub fn new(n: usize, k: usize, weight: usize) -> Result<Self> {
        ensure!(
            n <= MAX_SHARE_LENGTH,
            Limit,
            "n is {n}, but shares are computed up to n = {MAX_SHARE_LENGTH}"
        );
        check_dimension(n, k)?;
        ensure!(
            n.is_multiple_of(k),
            Parameter,
            "k is {k}, which does not divide n = {n} into classes"
        );
        check_weight(n, weight)?;
        // Inclusion and exclusion over the j classes left clean: Σ (-1)^(j-1) C(s,j) C(n - jk, w).
        let classes = n / k;
        let total = (0..weight).fold(BigUint::from(1u8), |c, i| c * (n - i) / (i + 1));
        let mut sums_by_parity = [BigUint::ZERO; 2];
        let mut term = total.clone();
        for j in 1..=classes {
            // From C(s, j - 1) to C(s, j), and then from C(size, w) to C(size - 1, w), k times.
            term = term * (classes + 1 - j) / j;
            for size in (n - j * k + 1..=n - (j - 1) * k).rev() {
                term = term * size.saturating_sub(weight) / size;
            }
            sums_by_parity[j % 2] += &term;
        }
        let [even_terms, odd_terms] = sums_by_parity;
        let covered = odd_terms - even_terms;
        // Scaled so that neither side is too large for a double, nor a tiny share lost.
        let shift = 64 + total.bits() - covered.bits();
        let scaled = ((&covered << shift) / &total).to_f64().unwrap_or(0.0);
        Ok(Self {
            covered: covered.to_string(),
            total: total.to_string(),
            fraction: scaled * 0.5f64.powi(shift as i32),
        })
    }
}

impl PermutationDecoder {
    /// Tries every support of `weight` positions against the set.
    pub fn coverage(&self, weight: usize) -> Result<Coverage> {
        let n = self.code().n();
        let limbs = self.count().div_ceil(64);
        check_weight(n, weight)?;
        // Counting each support's prefixes too gives C(n + 1, w).
        let steps = (0..weight.min(n + 1 - weight))
            .fold(1.0, |c, i| c * (n + 1 - i) as f64 / (i + 1) as f64);
        check_enumeration("supports", steps, 32 * limbs)?;

        // For each position, a bit for each permutation that brings it into the information set.
        let mut spoils = memory::filled(0u64, n * limbs)?;
        // For each prefix of the support, a bit for each permutation that it does not spoil.
        let mut clear = memory::filled(0u64, (weight + 1) * limbs)?;
        for (p, set) in self.information_sets().enumerate() {
            set.for_each(|position| spoils[position * limbs + p / 64] |= 1 << (p % 64));
            clear[p / 64] |= 1 << (p % 64);
        }
        let mut coverage = Coverage {
            covered: 0,
            total: 0,
            missed: None,
        };
        let mut support = memory::collect(0..weight as u32)?;
        let mut changed = 0;
        loop {
            for (depth, &position) in support.iter().enumerate().skip(changed) {
                for limb in 0..limbs {
                    clear[(depth + 1) * limbs + limb] =
                        clear[depth * limbs + limb] & !spoils[position as usize * limbs + limb];
                }
            }
            coverage.total += 1;
            if clear[weight * limbs..].iter().any(|&limb| limb != 0) {
                coverage.covered += 1;
            } else if coverage.missed.is_none() {
                coverage.missed = Some(memory::copied(&support)?);
            }
            let Some(depth) =
                (0..weight).rfind(|&depth| (support[depth] as usize) < n - weight + depth)
            else {
                return Ok(coverage);
            };
            let first = support[depth] + 1;
            memory::fill_from(&mut support[depth..], first..);
            changed = depth;
        }
    }
}
