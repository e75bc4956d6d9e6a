//! GF(256) as pairs of elements of GF(16), each of whose tables fits a byte shuffle.
//!
//! Take a β with β² = β + λ, for a λ in GF(16), and write a₀ + a₁β as the nibbles a₀ and a₁. By
//! Karatsuba's rule, a product is three of nibbles, and those go by logs:
//!
//! ```text
//! (a₀ + a₁β)(b₀ + b₁β) = a₀b₀ · (1 + β)  +  a₁b₁ · λ  +  (a₀ + a₁)(b₀ + b₁) · β
//! ```
//!
//! A reciprocal is the conjugate (a₀ + a₁) + a₁β over the norm a₀(a₀ + a₁) + λa₁².

use std::array::from_fn;

use super::affine::combination;
use super::byte_logs::NIBBLE_LOG_OF_ZERO;

/// The units of GF(16).
pub(super) const UNITS: usize = 15;

type Table = [u8; 16];

pub(crate) struct NibblePairs {
    /// The change from the field's own basis and the change back, for the low and the high nibble.
    pub(super) into: [Table; 2],
    pub(super) back: [Table; 2],
    /// The log of each nibble, and that of its reciprocal.
    pub(super) logs: Table,
    pub(super) inverse_logs: Table,
    /// The nibble with each log, and that times each of 1 + β, λ and β.
    pub(super) powers: Table,
    pub(super) multiples: [Table; 3],
    /// λa₁².
    pub(super) norms: Table,
}

impl NibblePairs {
    /// `powers` are those of α. Any field but GF(256) has none.
    pub(super) fn new(mul: &dyn Fn(u16, u16) -> u16, powers: &[u16]) -> Option<Self> {
        if powers.len() != 255 {
            return None;
        }
        let subfield: [u16; UNITS] = from_fn(|log| powers[17 * log]);
        let lambda_of = |x: u16| mul(x, x) ^ x;
        let beta =
            (1..=255).find(|x| !subfield.contains(x) && subfield.contains(&lambda_of(*x)))?;
        let lambda = lambda_of(beta);
        let one = powers[0];

        let basis: [u16; 8] = from_fn(|i| mul(subfield[i % 4], [one, beta][i / 4]));
        let element = |pair: usize| combination(&basis, pair as u16);
        let mut pairs = [0; 256];
        for pair in 0..256 {
            pairs[usize::from(element(pair))] = pair as u8;
        }
        let pair = |element: u16| pairs[usize::from(element)];
        let multiples = |c: u16| from_fn(|log| pair(mul(subfield[log % UNITS], c)));

        let mut logs = [NIBBLE_LOG_OF_ZERO; 16];
        let mut inverse_logs = logs;
        for (log, &power) in subfield.iter().enumerate() {
            logs[usize::from(pair(power))] = log as u8;
            inverse_logs[usize::from(pair(power))] = ((UNITS - log) % UNITS) as u8;
        }
        Some(Self {
            into: [0, 4].map(|shift| from_fn(|nibble| pairs[nibble << shift])),
            back: [0, 4].map(|shift| from_fn(|nibble| element(nibble << shift) as u8)),
            logs,
            inverse_logs,
            powers: multiples(one),
            multiples: [one ^ beta, lambda, beta].map(multiples),
            norms: from_fn(|a| pair(mul(lambda, mul(element(a), element(a))))),
        })
    }
}
