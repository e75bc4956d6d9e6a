//! Levels steady tones in a matrix of scores.
//!
//! A signal visits each of its q tones now and then, and a carrier or a receiver's own spur stays
//! on one. So the median of a tone's power over the word measures what is always there. Dividing by
//! it makes a steady tone look like one more bin of noise.

use super::statistics::{heights, median};
use crate::error::Result;
use crate::memory;

/// Once a steady tone is found, any other is levelled only if its median is this many times the
/// typical one. The median of 63 noise powers varies by 18%, so dividing by it adds noise.
const RAISED: f32 = 1.5;

/// The threshold of the sign test is √(2 ln q) + this many standard deviations, where the first
/// term is about the largest of q normal values. Noise alone then passes in at most a few words of
/// a hundred, which only costs a second search.
const MARGIN: f64 = 0.3;

/// The scores, in rows of q, with their steady tones levelled; or nothing if there are none.
pub(super) fn levelled(scores: &[f32], q: usize) -> Result<Option<Vec<f32>>> {
    let mut powers = heights(scores, q)?;
    let is_steady = steady_tones(&powers, q)?;
    if !is_steady.contains(&true) {
        return Ok(None);
    }

    let mut column = memory::with_capacity(scores.len() / q)?;
    let floors = memory::collect((0..q).map(|tone| {
        column.clear();
        column.extend(powers[tone..].iter().step_by(q));
        median(&mut column)
    }))?;
    let typical = median(&mut memory::copied(&floors)?);
    for (tone, &floor) in floors.iter().enumerate() {
        let bar = if is_steady[tone] {
            typical
        } else {
            RAISED * typical
        };
        if floor > bar {
            powers[tone..]
                .iter_mut()
                .step_by(q)
                .for_each(|power| *power *= typical / floor);
        }
    }
    Ok(Some(powers))
}

/// Finds the steady tones by the sign test, which needs no scale: in noise, a tone is above its
/// row's median half the time.
fn steady_tones(powers: &[f32], q: usize) -> Result<Vec<bool>> {
    let mut times_above = memory::filled(0u32, q)?;
    let mut reordered = memory::filled(0.0, q)?;
    for row in powers.chunks_exact(q) {
        reordered.copy_from_slice(row);
        let middle = median(&mut reordered);
        times_above
            .iter_mut()
            .zip(row)
            .for_each(|(count, &power)| *count += u32::from(power > middle));
    }
    let n = (powers.len() / q) as f64;
    let deviations = (2.0 * (q as f64).ln()).sqrt() + MARGIN;
    // In a short word, a tone that is above the median in every row counts as steady.
    let bar = (n / 2.0 + deviations * n.sqrt() / 2.0).min(n);
    memory::collect(times_above.iter().map(|&count| f64::from(count) >= bar))
}
