//! The chance that noise alone would fit a codeword so well.
//!
//! Noise has a uniform syndrome, so the chance is at most q^-(n-k) times the number of changes
//! that cost D or less. By Chernoff's bound that number is at most e^(sD) Π Z_i(s) for any tilt
//! s > 0, where Z_i sums e^(-s · cost) over the symbols at position i. Trying several metrics
//! multiplies the bound by their number.

use super::evidence::{COSTS, Charge, Evidence, METRICS, Metric};
use crate::error::Result;
use crate::memory;

const TILTS: usize = 64;

/// The tilts run from 0.01, at which e^(-sc) is ½ for the highest cost, to 9.5, at which it is
/// negligible for the lowest.
const LEAST_TILT: f64 = 0.01;
const TILT_RATIO: f64 = 1.115;

/// A floor on the exponent -sc. It only loosens the bound, and keeps the sums clear of subnormal
/// numbers.
const LEAST_EXPONENT: f64 = -200.0;

/// Z_i is at most 2^16, so a double holds the product of this many.
const ROWS_PER_PRODUCT: usize = 32;

/// A value under each tilt.
type Tilted = [f64; TILTS];

/// A geometric range of tilts s, and what each cost c adds to Z or its logarithm.
pub(super) struct Tilts {
    tilts: Tilted,
    /// e^(-sc), which an entry of a matrix adds to Z.
    entry_terms: Vec<Tilted>,
    /// ln(1 + e^(-sc)), which a bit adds to ln Z.
    bit_terms: Vec<Tilted>,
    /// ln(1 + (q - 1) e^(-sc)), which a margin adds to ln Z.
    symbol_terms: Vec<Tilted>,
}

impl Tilts {
    pub fn new(q: usize) -> Result<Self> {
        let tilts: Tilted = std::array::from_fn(|i| LEAST_TILT * TILT_RATIO.powi(i as i32));
        let weights_of =
            |cost: usize| tilts.map(|tilt| (-tilt * cost as f64).max(LEAST_EXPONENT).exp());
        let entry_terms = memory::collect((0..COSTS).map(weights_of))?;
        let log_terms = |rivals: f64| {
            memory::collect(
                entry_terms
                    .iter()
                    .map(|weights| weights.map(|weight| (rivals * weight).ln_1p())),
            )
        };
        let bit_terms = log_terms(1.0)?;
        let symbol_terms = log_terms((q - 1) as f64)?;
        Ok(Self {
            tilts,
            entry_terms,
            bit_terms,
            symbol_terms,
        })
    }

    fn terms(&self, charge: Charge) -> &[Tilted] {
        let terms = match charge {
            Charge::Entry => &self.entry_terms,
            Charge::Bits => &self.bit_terms,
            Charge::Symbol => &self.symbol_terms,
        };
        &terms[..COSTS]
    }

    /// The sum of the terms of `levels`, under each tilt.
    fn sums(&self, metric: &Metric, levels: &[u8]) -> Tilted {
        let mut counts = [0u32; COSTS];
        let mut sums = [0.0; TILTS];
        levels
            .iter()
            .for_each(|&level| counts[usize::from(metric.of(level)) % COSTS] += 1);
        for (&count, terms) in counts
            .iter()
            .zip(self.terms(metric.charge))
            .filter(|(count, _)| **count > 0)
        {
            sums.iter_mut()
                .zip(terms)
                .for_each(|(sum, term)| *sum += f64::from(count) * term);
        }
        sums
    }

    /// Σ ln Z_i under each tilt.
    fn log_partition(&self, evidence: &Evidence, metric: &Metric) -> Tilted {
        let (levels, width) = evidence.levels(metric.charge);
        if metric.charge != Charge::Entry {
            return self.sums(metric, levels);
        }
        let mut logs = [0.0; TILTS];
        for rows in levels.chunks(ROWS_PER_PRODUCT * width) {
            let mut products = [1.0; TILTS];
            for row in rows.chunks(width) {
                products
                    .iter_mut()
                    .zip(self.sums(metric, row))
                    .for_each(|(product, sum)| *product *= sum);
            }
            logs.iter_mut()
                .zip(products)
                .for_each(|(log, product)| *log += product.ln());
        }
        logs
    }

    /// The input has no scale, so this picks the tilt under which `errors` symbols are expected to
    /// be wrong. It returns that tilt, and the probability that each hard decision is right.
    pub fn confidences(&self, evidence: &Evidence, errors: f64) -> Result<(f64, Vec<f64>)> {
        let metric = evidence.likelihood();
        let (levels, width) = evidence.levels(metric.charge);
        let terms = self.terms(metric.charge);
        let under = |tilt: usize| {
            levels.chunks(width).map(move |row| {
                let sum: f64 = row
                    .iter()
                    .map(|&level| terms[usize::from(metric.of(level)) % COSTS][tilt])
                    .sum();
                if metric.charge == Charge::Entry {
                    1.0 / sum
                } else {
                    (-sum).exp()
                }
            })
        };
        let tilts: [usize; TILTS - 1] = std::array::from_fn(|i| i);
        let tilt =
            tilts.partition_point(|&tilt| under(tilt).sum::<f64>() < evidence.n() as f64 - errors);
        Ok((self.tilts[tilt], memory::collect(under(tilt))?))
    }
}

/// The bound for one received word.
pub(super) struct Risk<'a> {
    tilts: &'a Tilts,
    /// For each metric and tilt, the logarithm of the bound at D = 0.
    logs: [Tilted; METRICS],
}

impl<'a> Risk<'a> {
    /// The bound for a word that is searched in `searches` views, of which `evidence` is one.
    pub fn new(tilts: &'a Tilts, evidence: &Evidence, r: usize, searches: usize) -> Self {
        let bounds_tried = (searches * METRICS) as f64;
        let log_syndromes = r as f64 * (evidence.field.order() as f64).ln();
        let offset = bounds_tried.ln() - log_syndromes;
        Self {
            tilts,
            logs: evidence.metrics.each_ref().map(|metric| {
                tilts
                    .log_partition(evidence, metric)
                    .map(|log| log + offset)
            }),
        }
    }

    pub fn of(&self, evidence: &Evidence, word: &[u16]) -> f64 {
        let mut costs = [0; METRICS];
        for (i, &symbol) in word
            .iter()
            .enumerate()
            .filter(|&(i, &symbol)| symbol != evidence.decisions[i])
        {
            costs
                .iter_mut()
                .zip(&evidence.metrics)
                .for_each(|(cost, metric)| *cost += evidence.cost(metric, i, symbol));
        }
        let mut least = 0.0;
        for (logs, cost) in self.logs.iter().zip(costs) {
            let bounds = logs
                .iter()
                .zip(&self.tilts.tilts)
                .map(|(log, tilt)| log + tilt * f64::from(cost));
            least = bounds.fold(
                least,
                |least, bound| if bound < least { bound } else { least },
            );
        }
        // A bound that underflows is reported as the least positive number.
        least.exp().max(f64::MIN_POSITIVE)
    }
}
