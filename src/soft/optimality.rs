//! A proof that no word of a binary code is likelier than one at hand.
//!
//! Let that word flip w of the hard decisions. Any other codeword differs from it in d bits or
//! more, and so flips at least d - w bits that it does not. If even the weakest such bits cost as
//! much as its own, no search can do better.
//!
//! Source: D. J. Taipale and M. B. Pursley, "An improvement to generalized-minimum-distance
//! decoding", *IEEE Trans. Inform. Theory* 37 (1991), 167–172.

use super::SoftInput;
use super::statistics::of_rank;
use crate::error::Result;
use crate::memory;

/// Whether the proof holds for `word`, in a code of this `distance`. It is tried only on soft bits.
pub(super) fn is_likeliest(input: SoftInput<f32>, word: &[u16], distance: usize) -> Result<bool> {
    let SoftInput::Bits(values) = input else {
        return Ok(false);
    };
    let mut cost = 0.0;
    let mut unflipped = memory::with_capacity(values.len())?;
    for (&value, &bit) in values.iter().zip(word) {
        if u16::from(value < 0.0) == bit {
            unflipped.push(value.abs());
        } else {
            cost += f64::from(value.abs());
        }
    }
    let others = distance.saturating_sub(values.len() - unflipped.len());
    if others == 0 || cost == 0.0 {
        return Ok(cost == 0.0);
    }
    of_rank(&mut unflipped, others - 1);
    let least: f64 = unflipped[..others]
        .iter()
        .map(|&size| f64::from(size))
        .sum();
    Ok(cost <= least)
}
