//! Soft bits on a Gilbert–Elliott channel, which switches between a quiet and a loud state.
//!
//! In units of the median magnitude, a quiet value has the magnitude μ ± σ, and a loud one is noise
//! with standard deviation S. A state lasts for many bits, so each bit's neighbours are evidence of
//! its state.
//!
//! 1. Page's CUSUM test checks whether any stretch is too wild for the quiet state. Most words end
//!    here.
//! 2. The forward-backward algorithm gives each bit's chance of being loud.
//! 3. μ, σ and S are fitted again with those chances as weights, and step 2 is repeated.
//! 4. Each bit gets its log-likelihood ratio under the mixture of the two states.

use super::statistics::{median, quantile};
use crate::error::Result;
use crate::memory;

/// The chances, at each bit, that a burst starts and that it ends. These are loose: bursts of 1 to
/// 200 bits are found with them.
const START: f64 = 1.0 / 512.0;
const END: f64 = 1.0 / 32.0;

/// The CUSUM gains z²/2 for a magnitude z deviations from μ, and loses this: about ln(S / σ).
const DRIFT: f32 = 1.5;

/// The CUSUM's threshold. Gaussian noise reaches it in under one word of a thousand, at 2,000 bits
/// a word.
const ALARM: f32 = 20.0;

/// Sizes are clipped here, so that the loudest burst does not hide a milder one.
const LOUDEST: f32 = 8.0;

/// A size past this marks a bit that the caller knows.
const KNOWN: f32 = 1e5;

/// The least σ. Values that are saturated or free of noise would give 0.
const LEAST_DEVIATION: f64 = 0.1;

/// The upper quartile of a normal variable, in deviations.
const QUARTILE: f32 = 0.674;

/// The largest log-likelihood ratio of a loud bit, whatever its magnitude.
const MOST_LOUD_TRUST: f64 = 2.0;

/// The initial S²: noise of three times the signal's amplitude.
const FIRST_LOUD_VARIANCE: f64 = 9.0;

/// Step 3 changes little after this many rounds.
const ROUNDS: usize = 3;

/// A cap on exponents, far past certainty and short of overflow.
const CERTAIN: f64 = 60.0;

#[derive(Clone, Copy)]
struct Channel {
    /// μ and σ².
    signal: f64,
    quiet_variance: f64,
    /// S².
    loud_variance: f64,
}

/// The log-likelihood ratios of `values`, if they have bursts.
pub(super) fn reweighed(values: &[f32]) -> Result<Option<Vec<f32>>> {
    let mut sizes = memory::collect(
        values
            .iter()
            .filter(|&&value| value != 0.0)
            .map(|value| value.abs()),
    )?;
    if sizes.is_empty() {
        return Ok(None);
    }
    let unit = median(&mut sizes);
    let upper_quartile = quantile(&mut sizes, 0.75) / unit;
    let deviation = ((upper_quartile.min(LOUDEST) - 1.0) / QUARTILE).max(LEAST_DEVIATION as f32);

    // Erased and known bits say nothing of the channel, so they are left out and keep their
    // meaning.
    let size_of = |value: f32| Some(value.abs() / unit).filter(|&size| size > 0.0 && size < KNOWN);
    sizes.clear();
    sizes.extend(
        values
            .iter()
            .filter_map(|&value| size_of(value))
            .map(|size| size.min(LOUDEST)),
    );
    if !raises_alarm(&sizes, deviation) {
        return Ok(None);
    }

    let mut channel = Channel {
        signal: 1.0,
        quiet_variance: f64::from(deviation).powi(2),
        loud_variance: FIRST_LOUD_VARIANCE,
    };
    let mut loud = channel.loud_chances(&sizes)?;
    for _ in 0..ROUNDS {
        channel = Channel::fitted(&sizes, &loud);
        loud = channel.loud_chances(&sizes)?;
    }
    let mut trusts = sizes
        .iter()
        .zip(loud)
        .map(|(&size, loud)| channel.trust(size.into(), loud));
    let reweigh = |&value: &f32| match size_of(value) {
        Some(_) => (trusts.next().expect("one for each size") as f32).copysign(value),
        None if value.abs() < unit => 0.0,
        None => f32::MAX.copysign(value),
    };
    memory::collect(values.iter().map(reweigh)).map(Some)
}

fn raises_alarm(sizes: &[f32], deviation: f32) -> bool {
    let scale = 0.5 / (deviation * deviation);
    let mut sum = 0.0f32;
    sizes.iter().any(|size| {
        let gain = scale * (size - 1.0) * (size - 1.0) - DRIFT;
        sum = if sum > 0.0 { sum + gain } else { gain };
        sum > ALARM
    })
}

impl Channel {
    /// The channel that best explains `sizes`, given each one's chance of being `loud`.
    fn fitted(sizes: &[f32], loud: &[f64]) -> Self {
        let mean = |weight: &dyn Fn(f64) -> f64, term: &dyn Fn(f64) -> f64| {
            let total: f64 = sizes
                .iter()
                .zip(loud)
                .map(|(&size, &loud)| weight(loud) * term(size.into()))
                .sum();
            total
                / loud
                    .iter()
                    .map(|&loud| weight(loud))
                    .sum::<f64>()
                    .max(f64::MIN_POSITIVE)
        };
        let signal = mean(&|loud| 1.0 - loud, &|size| size);
        let quiet_variance =
            mean(&|loud| 1.0 - loud, &|size| (size - signal).powi(2)).max(LEAST_DEVIATION.powi(2));
        // The loud state must stay the wider one, or the two would trade places.
        let least_loud_variance = signal * signal + 4.0 * quiet_variance;
        let loud_variance = mean(&|loud| loud, &|size| size * size).max(least_loud_variance);
        Self {
            signal,
            quiet_variance,
            loud_variance,
        }
    }

    /// Each bit's probability of being loud, by the forward-backward algorithm. With two states,
    /// each step needs only the odds of the loud state.
    fn loud_chances(self, sizes: &[f32]) -> Result<Vec<f64>> {
        // A loud value has either sign, which doubles the density of its size.
        let peaks = 2.0 * (self.quiet_variance / self.loud_variance).sqrt();
        let likelihood_ratios = memory::collect(sizes.iter().map(|&size| {
            let size = f64::from(size);
            let exponent = (size - self.signal).powi(2) / self.quiet_variance
                - size * size / self.loud_variance;
            peaks * (exponent / 2.0).min(CERTAIN).exp()
        }))?;
        let usual = START / END;
        let step = |odds: f64| (START + odds * (1.0 - END)) / (1.0 - START + odds * END);

        // Forwards: the odds given this bit and those before it.
        let mut chances = memory::with_capacity(sizes.len())?;
        let mut prior = usual;
        for ratio in &likelihood_ratios {
            chances.push(prior * ratio);
            prior = step(prior * ratio);
        }
        // Backwards, which for two states is the same step: how the later bits change those odds.
        let mut prior = usual;
        for (chance, ratio) in chances.iter_mut().zip(&likelihood_ratios).rev() {
            let odds = *chance * prior / usual;
            *chance = odds / (1.0 + odds);
            prior = step(prior * ratio);
        }
        Ok(chances)
    }

    /// The log-odds that a bit of this size is right. It is never 0, which would lose the bit's
    /// sign.
    fn trust(self, size: f64, loud: f64) -> f64 {
        let if_quiet = (2.0 * self.signal * size / self.quiet_variance).min(CERTAIN);
        let if_loud = (2.0 * self.signal * size / self.loud_variance).min(MOST_LOUD_TRUST);
        let wrong = (1.0 - loud) / (1.0 + if_quiet.exp()) + loud / (1.0 + if_loud.exp());
        ((1.0 - wrong) / wrong).ln().max(f64::from(f32::EPSILON))
    }
}
