//! What it costs to doubt each hard decision, in small whole numbers that have no scale.
//!
//! Nothing here may depend on which symbols were decided, only on how firmly: `risk` rests on that.

use super::SoftInput;
use crate::error::Result;
use crate::field::Field;
use crate::memory;

/// The level of a typical value. Levels stop at four times this.
const TYPICAL: u8 = 64;

/// The costs that a [`Metric`] tells apart.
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

/// A way to price a word against the hard decisions.
#[derive(Clone, Copy)]
pub(super) struct Metric {
    pub charge: Charge,
    /// The cost of each level.
    pub costs: [u8; 256],
}

impl Metric {
    /// Every level from `clip` up costs the same.
    pub fn new(charge: Charge, clip: u8) -> Self {
        let clip = usize::from(clip.max(1));
        Self {
            charge,
            costs: std::array::from_fn(|level| ((level.min(clip) * (COSTS - 1) + clip / 2) / clip) as u8),
        }
    }

    #[inline]
    pub fn of(&self, level: u8) -> u8 {
        self.costs[usize::from(level)]
    }
}

/// The likelihood's charge, then the levels of the bits, the entries and the margins.
type Levels = (Charge, Vec<u8>, Vec<u8>, Vec<u8>);

pub(super) struct Evidence<'a> {
    pub field: &'a Field,
    pub decisions: Vec<u16>,
    /// The level of bit b of symbol i, at i·m + b. Empty unless the field is GF(2^m).
    pub bits: Vec<u8>,
    /// The level of symbol a at position i, at i·q + a. Empty unless the input is a matrix.
    pub entries: Vec<u8>,
    /// The level of each position's second-best symbol.
    pub margins: Vec<u8>,
    /// The likelihood first. Real noise has heavier tails, so the others trust the levels less.
    pub metrics: [Metric; 4],
    /// Whether this is from [`Self::wary`].
    pub is_wary: bool,
}

impl<'a> Evidence<'a> {
    pub fn new(field: &'a Field, input: SoftInput<f32>, r: usize) -> Result<Self> {
        let decisions = input.decisions(field)?;
        let (values, m) = (input.values(), if field.is_binary() { field.degree() as usize } else { 0 });
        let (charge, bits, entries, margins) = match input {
            SoftInput::Bits(_) => {
                let mut bits = levels(values, typical(values, 4 * r * m)?)?;
                bits.chunks_exact_mut(m).for_each(<[u8]>::reverse);
                let margins = weakest_bits(&bits, m)?;
                (Charge::Bits, bits, Vec::new(), margins)
            }
            SoftInput::Matrix(_) => Self::of_matrix(values, &decisions, m, r)?,
            SoftInput::Symbols(..) => {
                let margins = levels(values, typical(values, 4 * r)?)?;
                (
                    Charge::Symbol,
                    memory::collect((0..values.len() * m).map(|bit| margins[bit / m]))?,
                    Vec::new(),
                    margins,
                )
            }
        };
        let metrics =
            [(charge, u8::MAX), (charge, TYPICAL), (Charge::Symbol, TYPICAL / 2), (Charge::Symbol, 1)];
        Ok(Self {
            field,
            decisions,
            bits,
            entries,
            margins,
            is_wary: false,
            metrics: metrics.map(|(charge, clip)| Metric::new(charge, clip)),
        })
    }

    fn of_matrix(scores: &[f32], decisions: &[u16], m: usize, r: usize) -> Result<Levels> {
        let (n, q) = (decisions.len(), scores.len() / decisions.len());
        let (mut gaps, mut bit_gaps) = (memory::copied(scores)?, memory::filled(f32::MAX, n * m)?);
        let (mut margins, mut usual, mut single_bits) =
            (memory::with_capacity(n)?, memory::with_capacity(n)?, 0);
        let mut folded = memory::filled(0.0f32, q)?;
        for (i, (row, &y)) in gaps.chunks_exact_mut(q).zip(decisions).enumerate() {
            // Halved, so that no difference overflows.
            let (y, best) = (usize::from(y), row[usize::from(y)] / 2.0);
            row.iter_mut().for_each(|score| *score = best - *score / 2.0);
            margins.push(least(&row[..y]).min(least(&row[y + 1..])));
            usual.push((row.iter().map(|&gap| f64::from(gap)).sum::<f64>() / (q - 1) as f64) as f32);
            single_bits += usize::from((0..m).any(|b| row[y ^ 1 << b] == margins[i]));
            folded.copy_from_slice(row);
            for b in (0..m).rev() {
                let (low, high) = folded[..2 << b].split_at_mut(1 << b);
                bit_gaps[i * m + b] = least(if y >> b & 1 == 1 { low } else { high });
                low.iter_mut().zip(&*high).for_each(|(a, &b)| *a = if b < *a { b } else { *a });
            }
        }
        // Where the runner-up is nearly always a bit away, the symbols were sent bit by bit.
        let is_bitwise = m > 0
            && 8 * single_bits > 7 * n
            && margins.iter().zip(&usual).any(|(margin, usual)| margin < usual);
        let scale = if is_bitwise { typical(&bit_gaps, 4 * r * m)? } else { typical(&usual, n)? };
        let charge = if is_bitwise { Charge::Bits } else { Charge::Entry };
        Ok((charge, levels(&bit_gaps, scale)?, levels(&gaps, scale)?, levels(&margins, scale)?))
    }

    /// The bits as impulse noise would have them: a value far above the median is as doubtful as one
    /// as far below it. This only steers a search, and its finds are judged by the true evidence.
    pub fn wary(&self) -> Result<Self> {
        let mut counts = [0; 256];
        self.bits.iter().for_each(|&level| counts[usize::from(level)] += 2);
        let mut below = 0;
        let median = counts
            .iter()
            .take_while(|&count| {
                below += count;
                below <= self.bits.len()
            })
            .count() as u8;
        let bits =
            memory::collect(self.bits.iter().map(|level| median.saturating_sub(level.abs_diff(median))))?;
        let (decisions, margins) =
            (memory::copied(&self.decisions)?, weakest_bits(&bits, self.field.degree() as usize)?);
        Ok(Self { decisions, bits, entries: Vec::new(), margins, is_wary: true, ..*self })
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
        let ((levels, width), flips) = (self.levels(metric.charge), symbol ^ self.decisions[i]);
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

fn weakest_bits(bits: &[u8], m: usize) -> Result<Vec<u8>> {
    memory::collect(bits.chunks_exact(m).map(|bits| bits.iter().fold(u8::MAX, |a, &b| a.min(b))))
}

fn least(values: &[f32]) -> f32 {
    // These are not negative, so their bits are in order, and integers vectorise.
    f32::from_bits(
        values.iter().fold(f32::MAX.to_bits(), |least, value| least.min(value.to_bits() & u32::MAX >> 1)),
    )
}

/// The median magnitude, or that of rank `most` if it is less. Zeros are left out, and so in
/// effect are huge values that mark known bits.
fn typical(values: &[f32], most: usize) -> Result<f32> {
    let mut sizes =
        memory::collect(values.iter().map(|value| value.abs().to_bits()).filter(|&size| size != 0))?;
    if sizes.is_empty() {
        return Ok(1.0);
    }
    let rank = (sizes.len() / 2).min(most);
    let (below, &mut middle, _) = sizes.select_nth_unstable(rank);
    let weak = if rank == 0 { middle } else { *below.select_nth_unstable(rank / 4).1 };
    Ok(f32::from_bits(middle).min(16.0 * f32::from_bits(weak)))
}

fn levels(values: &[f32], typical: f32) -> Result<Vec<u8>> {
    memory::collect(values.iter().map(|value| (value.abs() / typical * f32::from(TYPICAL) + 0.5) as u8))
}
