//! The reliability of each hard decision, quantised to a scale-free *level* from 0 to 255.
//!
//! Nothing here may depend on which symbols were decided, only on how reliably. The bound in `risk`
//! rests on that.

use super::SoftInput;
use super::statistics::of_rank;
use crate::error::Result;
use crate::field::Field;
use crate::memory;

/// The level of a typical value. Levels stop at four times this.
const TYPICAL: u8 = 64;

/// A search changes only the few weakest values for each check, so the scale is measured among this
/// many.
const DOUBTED_PER_CHECK: usize = 4;

/// A median more than this many times the lower quartile of the values below it is taken to be one
/// of the huge values that mark known bits.
const MOST_SPREAD: f32 = 16.0;

/// The symbols are taken to have been sent bit by bit if more than this many eighths of their
/// second-best symbols are one bit away.
const BITWISE_EIGHTHS: usize = 7;

/// The number of metrics by which a word is judged.
pub(super) const METRICS: usize = 4;

/// The number of distinct costs in a [`Metric`].
pub(super) const COSTS: usize = 64;

/// What a change of symbol is charged for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Charge {
    /// Each bit that it flips.
    Bits,
    /// The new symbol's entry in the matrix.
    Entry,
    /// The old symbol's margin, whatever the new one is.
    Symbol,
}

/// A distance between a word and the hard decisions.
#[derive(Clone, Copy)]
pub(super) struct Metric {
    pub charge: Charge,
    /// The cost of each level.
    pub costs: [u8; 256],
}

impl Metric {
    /// The metric whose cost is linear in the level up to `clip`, and constant above it.
    pub fn new(charge: Charge, clip: u8) -> Self {
        let clip = usize::from(clip.max(1));
        Self {
            charge,
            costs: std::array::from_fn(|level| {
                ((level.min(clip) * (COSTS - 1) + clip / 2) / clip) as u8
            }),
        }
    }

    #[inline]
    pub fn of(&self, level: u8) -> u8 {
        self.costs[usize::from(level)]
    }
}

/// The input, quantised to levels. [`Evidence`] describes the fields.
struct Levels {
    /// What the likelihood charges for.
    charge: Charge,
    bits: Vec<u8>,
    entries: Vec<u8>,
    margins: Vec<u8>,
}

impl Levels {
    fn of_bits(values: &[f32], m: usize, r: usize) -> Result<Self> {
        let mut bits = levels(values, typical(values, DOUBTED_PER_CHECK * r * m)?)?;
        // They come most significant first.
        bits.chunks_exact_mut(m).for_each(<[u8]>::reverse);
        let margins = weakest_bits(&bits, m)?;
        Ok(Self {
            charge: Charge::Bits,
            bits,
            entries: Vec::new(),
            margins,
        })
    }

    fn of_symbols(reliabilities: &[f32], m: usize, r: usize) -> Result<Self> {
        let margins = levels(
            reliabilities,
            typical(reliabilities, DOUBTED_PER_CHECK * r)?,
        )?;
        let bits = memory::collect((0..margins.len() * m).map(|bit| margins[bit / m]))?;
        Ok(Self {
            charge: Charge::Symbol,
            bits,
            entries: Vec::new(),
            margins,
        })
    }

    /// Quantises a matrix. A symbol's *gap* is how far it scores below the best of its row. A bit's
    /// gap is the least among the symbols that flip that bit.
    fn of_matrix(scores: &[f32], decisions: &[u16], m: usize, r: usize) -> Result<Self> {
        let n = decisions.len();
        let q = scores.len() / n;
        let mut gaps = memory::copied(scores)?;
        let mut bit_gaps = memory::filled(f32::MAX, n * m)?;
        let mut margins = memory::with_capacity(n)?;
        let mut mean_gaps = memory::with_capacity(n)?;
        let mut one_bit_away = 0;
        let mut folded = memory::filled(0.0f32, q)?;
        for (i, (row, &decision)) in gaps.chunks_exact_mut(q).zip(decisions).enumerate() {
            let y = usize::from(decision);
            // The scores are halved, so that no difference overflows.
            let best = row[y] / 2.0;
            row.iter_mut()
                .for_each(|score| *score = best - *score / 2.0);

            let margin = least(&row[..y]).min(least(&row[y + 1..]));
            let total: f64 = row.iter().map(|&gap| f64::from(gap)).sum();
            margins.push(margin);
            mean_gaps.push((total / (q - 1) as f64) as f32);
            one_bit_away += usize::from((0..m).any(|b| row[y ^ 1 << b] == margin));

            // Each bit is folded away in turn, from the top, by keeping the lesser of each pair.
            folded.copy_from_slice(row);
            for b in (0..m).rev() {
                let (low, high) = folded[..2 << b].split_at_mut(1 << b);
                bit_gaps[i * m + b] = least(if y >> b & 1 == 1 { low } else { high });
                low.iter_mut()
                    .zip(&*high)
                    .for_each(|(a, &b)| *a = if b < *a { b } else { *a });
            }
        }

        let has_runners_up = margins
            .iter()
            .zip(&mean_gaps)
            .any(|(margin, mean)| margin < mean);
        let is_bitwise = m > 0 && has_runners_up && 8 * one_bit_away > BITWISE_EIGHTHS * n;
        let scale = if is_bitwise {
            typical(&bit_gaps, DOUBTED_PER_CHECK * r * m)?
        } else {
            typical(&mean_gaps, n)?
        };
        Ok(Self {
            charge: if is_bitwise {
                Charge::Bits
            } else {
                Charge::Entry
            },
            bits: levels(&bit_gaps, scale)?,
            entries: levels(&gaps, scale)?,
            margins: levels(&margins, scale)?,
        })
    }
}

pub(super) struct Evidence<'a> {
    pub field: &'a Field,
    pub decisions: Vec<u16>,
    /// The level of bit b of symbol i, at i·m + b. Empty unless the field is GF(2^m).
    pub bits: Vec<u8>,
    /// The level of symbol a at position i, at i·q + a. Empty unless the input is a matrix.
    pub entries: Vec<u8>,
    /// The level of each position's second-best symbol.
    pub margins: Vec<u8>,
    /// The metrics. The first is the likelihood. Real noise has heavier tails, so the others clip
    /// the levels.
    pub metrics: [Metric; METRICS],
    /// Whether this evidence was made by [`Self::impulsive`].
    pub is_impulsive: bool,
}

impl<'a> Evidence<'a> {
    pub fn new(field: &'a Field, input: SoftInput<f32>, r: usize) -> Result<Self> {
        let decisions = input.decisions(field)?;
        let values = input.values();
        let m = if field.is_binary() {
            field.degree() as usize
        } else {
            0
        };
        let Levels {
            charge,
            bits,
            entries,
            margins,
        } = match input {
            SoftInput::Bits(_) => Levels::of_bits(values, m, r)?,
            SoftInput::Matrix(_) => Levels::of_matrix(values, &decisions, m, r)?,
            SoftInput::Symbols(..) => Levels::of_symbols(values, m, r)?,
        };
        let likelihood = Metric::new(charge, u8::MAX);
        let clipped = Metric::new(charge, TYPICAL);
        let by_margins = Metric::new(Charge::Symbol, TYPICAL / 2);
        let hamming = Metric::new(Charge::Symbol, 1);
        let metrics = [likelihood, clipped, by_margins, hamming];
        Ok(Self {
            field,
            decisions,
            bits,
            entries,
            margins,
            metrics,
            is_impulsive: false,
        })
    }

    /// The metric that trusts the input fully: its log-likelihood.
    pub fn likelihood(&self) -> &Metric {
        &self.metrics[0]
    }

    /// The log-likelihood, clipped at the typical level.
    pub fn clipped(&self) -> &Metric {
        &self.metrics[1]
    }

    /// The evidence under impulse noise: a value far above the median is as unreliable as one
    /// equally far below it. This only steers a search, whose results are judged by the true
    /// evidence.
    pub fn impulsive(&self) -> Result<Self> {
        let median = median_level(&self.bits);
        let bits = memory::collect(
            self.bits
                .iter()
                .map(|level| median.saturating_sub(level.abs_diff(median))),
        )?;
        let decisions = memory::copied(&self.decisions)?;
        let margins = weakest_bits(&bits, self.field.degree() as usize)?;
        Ok(Self {
            decisions,
            bits,
            entries: Vec::new(),
            margins,
            is_impulsive: true,
            ..*self
        })
    }

    pub fn n(&self) -> usize {
        self.decisions.len()
    }

    /// The levels that `charge` reads, and how many of them each position has.
    pub fn levels(&self, charge: Charge) -> (&[u8], usize) {
        let levels = match charge {
            Charge::Bits => &self.bits,
            Charge::Entry => &self.entries,
            Charge::Symbol => &self.margins,
        };
        (levels, levels.len() / self.n())
    }

    /// What `metric` charges for `symbol` at position i.
    pub fn cost(&self, metric: &Metric, i: usize, symbol: u16) -> u32 {
        let (levels, width) = self.levels(metric.charge);
        let flips = symbol ^ self.decisions[i];
        let row = &levels[i * width..][..width];
        match metric.charge {
            Charge::Bits => row
                .iter()
                .enumerate()
                .map(|(b, &level)| u32::from(metric.of(level)) * u32::from(flips >> b & 1))
                .sum(),
            Charge::Entry => metric.of(row[usize::from(symbol)]).into(),
            Charge::Symbol => u32::from(metric.of(row[0])) * u32::from(flips != 0),
        }
    }
}

/// The least level that more than half of `levels` are at or below.
fn median_level(levels: &[u8]) -> u8 {
    let mut counts = [0; 256];
    for &level in levels {
        counts[usize::from(level)] += 1;
    }
    let mut at_or_below = 0;
    let median = counts.iter().position(|count| {
        at_or_below += count;
        2 * at_or_below > levels.len()
    });
    median.unwrap_or(0) as u8
}

fn weakest_bits(bits: &[u8], m: usize) -> Result<Vec<u8>> {
    memory::collect(
        bits.chunks_exact(m)
            .map(|bits| bits.iter().fold(u8::MAX, |a, &b| a.min(b))),
    )
}

fn least(values: &[f32]) -> f32 {
    // The values are not negative, so their bits sort as they do, and integer minima vectorise.
    f32::from_bits(values.iter().fold(f32::MAX.to_bits(), |least, value| {
        least.min(value.to_bits() & u32::MAX >> 1)
    }))
}

/// The median magnitude, or the one of rank `most` if that is smaller. Zeros are left out, and so
/// in effect are huge values that mark known bits.
fn typical(values: &[f32], most: usize) -> Result<f32> {
    let mut sizes = memory::collect(
        values
            .iter()
            .map(|value| value.abs())
            .filter(|size| size.to_bits() != 0),
    )?;
    if sizes.is_empty() {
        return Ok(1.0);
    }
    let rank = (sizes.len() / 2).min(most);
    let middle = of_rank(&mut sizes, rank);
    let weak = of_rank(&mut sizes[..=rank], rank / 4);
    Ok(middle.min(MOST_SPREAD * weak))
}

fn levels(values: &[f32], typical: f32) -> Result<Vec<u8>> {
    memory::collect(
        values
            .iter()
            .map(|value| (value.abs() / typical * f32::from(TYPICAL) + 0.5) as u8),
    )
}
