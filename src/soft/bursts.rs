//! A view of the input with its loud bursts attenuated.
//!
//! A burst of noise makes values that are large and often wrong, and a soft decoder trusts large
//! values most. But the burst shows in their magnitudes, and only magnitudes are read here. So this
//! view is independent of the hard decisions, as `risk` requires, and a word may be both found and
//! judged in it.

use super::evidence::{Charge, Evidence};
use super::statistics::{heights, median};
use super::{SoftInput, two_states};
use crate::error::Result;
use crate::memory;

/// A row of tones is loud when its noise is this many standard errors above the typical row's.
/// Steady noise hardly ever makes such a row.
const LOUD_ROW: f64 = 6.0;

pub(super) enum Attenuated {
    Bits(Vec<f32>),
    Matrix(Vec<f32>),
}

impl Attenuated {
    /// The attenuated view, if `input` has bursts. `evidence` must be that of `input`.
    pub fn of(input: SoftInput<f32>, evidence: &Evidence) -> Result<Option<Self>> {
        Ok(match (input, evidence.metrics[0].charge) {
            (SoftInput::Bits(values), _) => two_states::reweighed(values)?.map(Self::Bits),
            (SoftInput::Matrix(scores), Charge::Bits) => {
                two_states::reweighed(&bits_of(scores, evidence)?)?.map(Self::Bits)
            }
            (SoftInput::Matrix(scores), _) => {
                quieter_rows(scores, evidence.field.order())?.map(Self::Matrix)
            }
            // Reliabilities are already the caller's judgement of the channel.
            (SoftInput::Symbols(..), _) => None,
        })
    }

    pub fn input(&self) -> SoftInput<'_, f32> {
        match self {
            Self::Bits(values) => SoftInput::Bits(values),
            Self::Matrix(scores) => SoftInput::Matrix(scores),
        }
    }
}

/// Recovers soft bits from the scores of symbols that were sent bit by bit. Each is half the cost
/// of flipping that bit.
fn bits_of(scores: &[f32], evidence: &Evidence) -> Result<Vec<f32>> {
    let m = evidence.field.degree() as usize;
    let mut values = memory::with_capacity(evidence.n() * m)?;
    for (row, &decision) in scores
        .chunks_exact(evidence.field.order())
        .zip(&evidence.decisions)
    {
        let decision = usize::from(decision);
        for bit in (0..m).rev().map(|b| 1 << b) {
            values.push(row[decision & !bit] / 2.0 - row[decision | bit] / 2.0);
        }
    }
    Ok(values)
}

/// The scores, in rows of q tones, with the loud rows attenuated. It gives `None` if no row is
/// loud.
///
/// The tones that were not chosen measure a row's noise N. A tone's power counts towards the
/// log-likelihood as about 1 / N², so that is how a loud row is scaled.
fn quieter_rows(scores: &[f32], q: usize) -> Result<Option<Vec<f32>>> {
    // The best and the least tone say nothing of the noise, which leaves q - 2 samples.
    let samples = q.saturating_sub(2).max(1) as f64;
    let mut powers = heights(scores, q)?;
    let mut noises = memory::with_capacity(scores.len() / q)?;
    for powers in powers.chunks_exact(q) {
        let best = powers
            .iter()
            .fold(0.0, |best, &power| if power > best { power } else { best });
        let total: f64 = powers.iter().map(|&power| f64::from(power)).sum();
        noises.push(((total - f64::from(best)) / samples) as f32);
    }
    let typical = median(&mut memory::copied(&noises)?);
    let bar = typical * (1.0 + LOUD_ROW / samples.sqrt()) as f32;
    if typical == 0.0 || noises.iter().all(|&noise| noise <= bar) {
        return Ok(None);
    }
    for (row, &noise) in powers
        .chunks_exact_mut(q)
        .zip(&noises)
        .filter(|(_, noise)| **noise > bar)
    {
        let ratio = typical / noise;
        row.iter_mut()
            .for_each(|power| *power = *power * ratio * ratio);
    }
    Ok(Some(powers))
}
