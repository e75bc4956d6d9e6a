//! The chance that noise alone would fit a codeword so well.
//!
//! Noise has a uniform syndrome, so the chance is at most q^-(n-k) times the number of changes
//! that cost D or less. By Chernoff's bound that number is at most e^(sD) Π Z_i(s) for any tilt
//! s > 0, where Z_i sums e^(-s · cost) over the symbols at position i. Trying several metrics
//! multiplies the bound by their number.

use super::evidence::{COSTS, Charge, Evidence, Metric};
use crate::error::Result;
use crate::memory;

const TILTS: usize = 64;

/// A geometric range of tilts, and what a cost adds to Z or its logarithm under each.
pub(super) struct Tilts {
    tilts: [f64; TILTS],
    /// e^(-sc), ln(1 + e^(-sc)) and ln(1 + (q - 1) e^(-sc)), for each cost c and tilt s.
    terms: Vec<[[f64; TILTS]; COSTS]>,
}

impl Tilts {
    pub fn new(q: usize) -> Result<Self> {
        let tilts: [f64; TILTS] = std::array::from_fn(|i| 0.01 * 1.115f64.powi(i as i32));
        let mut terms = memory::filled([[0.0; TILTS]; COSTS], 3)?;
        for (cost, i) in (0..COSTS).flat_map(|cost| (0..TILTS).map(move |i| (cost, i))) {
            // The floor only loosens the bound, and keeps the sums clear of subnormal numbers.
            let weight = (-tilts[i] * cost as f64).max(-200.0).exp();
            (terms[0][cost][i], terms[1][cost][i], terms[2][cost][i]) =
                (weight, weight.ln_1p(), ((q - 1) as f64 * weight).ln_1p());
        }
        Ok(Self { tilts, terms })
    }

    fn terms(&self, charge: Charge) -> &[[f64; TILTS]; COSTS] {
        &self.terms[match charge {
            Charge::Entry => 0,
            Charge::Bits => 1,
            Charge::Symbol => 2,
        }]
    }

    /// The sum of the terms of `levels`, under each tilt.
    fn sums(&self, metric: &Metric, levels: &[u8]) -> [f64; TILTS] {
        let (mut counts, mut sums) = ([0u32; COSTS], [0.0; TILTS]);
        levels.iter().for_each(|&level| counts[usize::from(metric.of(level)) % COSTS] += 1);
        for (&count, terms) in counts.iter().zip(self.terms(metric.charge)).filter(|(count, _)| **count > 0) {
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += f64::from(count) * term);
        }
        sums
    }

    /// Σ ln Z_i under each tilt.
    fn log_partition(&self, evidence: &Evidence, metric: &Metric) -> [f64; TILTS] {
        let (levels, width) = evidence.levels(metric.charge);
        if metric.charge != Charge::Entry {
            return self.sums(metric, levels);
        }
        let mut logs = [0.0; TILTS];
        // A double holds the product of 32 rows' sums.
        for rows in levels.chunks(32 * width) {
            let mut products = [1.0; TILTS];
            for row in rows.chunks(width) {
                products.iter_mut().zip(self.sums(metric, row)).for_each(|(product, sum)| *product *= sum);
            }
            logs.iter_mut().zip(products).for_each(|(log, product)| *log += product.ln());
        }
        logs
    }

    /// The input has no scale, so this takes the tilt at which about `errors` symbols are wrong.
    /// It gives that tilt, and the chance that each symbol is right.
    pub fn confidences(&self, evidence: &Evidence, errors: f64) -> Result<(f64, Vec<f64>)> {
        let metric = &evidence.metrics[0];
        let ((levels, width), terms) = (evidence.levels(metric.charge), self.terms(metric.charge));
        let under = |tilt: usize| {
            levels.chunks(width).map(move |row| {
                let sum: f64 =
                    row.iter().map(|&level| terms[usize::from(metric.of(level)) % COSTS][tilt]).sum();
                if metric.charge == Charge::Entry { 1.0 / sum } else { (-sum).exp() }
            })
        };
        let tilts: [usize; TILTS - 1] = std::array::from_fn(|i| i);
        let tilt = tilts.partition_point(|&tilt| under(tilt).sum::<f64>() < evidence.n() as f64 - errors);
        Ok((self.tilts[tilt], memory::collect(under(tilt))?))
    }
}

/// The bound for one received word.
pub(super) struct Risk<'a> {
    tilts: &'a Tilts,
    /// For each metric and tilt, the logarithm of the bound at D = 0.
    logs: [[f64; TILTS]; 4],
}

impl<'a> Risk<'a> {
    /// The word is searched in this many ways, of which `evidence` is one.
    pub fn new(tilts: &'a Tilts, evidence: &Evidence, r: usize, searches: usize) -> Self {
        let offset = ((searches * evidence.metrics.len()) as f64).ln()
            - r as f64 * (evidence.field.order() as f64).ln();
        Self {
            tilts,
            logs: evidence
                .metrics
                .each_ref()
                .map(|metric| tilts.log_partition(evidence, metric).map(|log| log + offset)),
        }
    }

    pub fn of(&self, evidence: &Evidence, word: &[u16]) -> f64 {
        let mut costs = [0; 4];
        for (i, &symbol) in word.iter().enumerate().filter(|&(i, &symbol)| symbol != evidence.decisions[i]) {
            costs
                .iter_mut()
                .zip(&evidence.metrics)
                .for_each(|(cost, metric)| *cost += evidence.cost(metric, i, symbol));
        }
        let mut least = 0.0;
        for (logs, cost) in self.logs.iter().zip(costs) {
            let bounds = logs.iter().zip(&self.tilts.tilts).map(|(log, tilt)| log + tilt * f64::from(cost));
            least = bounds.fold(least, |least, bound| if bound < least { bound } else { least });
        }
        // No bound is 0, however small.
        least.exp().max(f64::MIN_POSITIVE)
    }
}
