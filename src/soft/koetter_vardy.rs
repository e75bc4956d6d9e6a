//! Koetter and Vardy's decoder: Guruswami–Sudan, with each symbol's multiplicity in proportion to
//! its probability. The k surest symbols all get the full multiplicity, and are re-encoded away.

use super::evidence::{Charge, Evidence};
use super::risk::Tilts;
use super::shortlist::Shortlist;
use crate::error::Result;
use crate::list::Interpolation;
use crate::poly::Evaluator;
use crate::rs::ReedSolomon;
use crate::{memory, order};

/// The share of n - k that a word within this method's reach has in errors.
const HARDNESS: f64 = 0.6;

const MAX_MULTIPLICITY: usize = 48;

/// A position, a symbol, and the chance that it was sent there.
type Belief = (usize, u16, f64);

/// The points for a greatest multiplicity, and the least Q that surely passes through them.
struct Assignment {
    multiplicity: usize,
    points: Vec<(usize, u16)>,
    multiplicities: Vec<u8>,
    max_size: usize,
    degree_bound: usize,
}

impl Assignment {
    fn new(code: &ReedSolomon, beliefs: &[Belief], s: usize) -> Result<Self> {
        let multiplicity = |chance: f64| ((s as f64 + 0.99) * chance) as u8;
        let kept = || beliefs.iter().filter(|belief| multiplicity(belief.2) > 0);
        let (points, multiplicities) = (
            memory::collect(kept().map(|&(i, symbol, _)| (i, symbol)))?,
            memory::collect(kept().map(|belief| multiplicity(belief.2)))?,
        );
        let triangle = |s: usize| (s * (s + 1) / 2) as u64;
        let constraints =
            code.k() as u64 * triangle(s) + multiplicities.iter().map(|&s| triangle(s.into())).sum::<u64>();
        // With k = 1 a power of y weighs nothing; counting it as 1 only overstates the degree.
        let (weight, mut degree_bound, mut unknowns) = ((code.k() - 1).max(1), 0, 0);
        while unknowns <= constraints {
            (unknowns, degree_bound) = (unknowns + (degree_bound / weight + 1) as u64, degree_bound + 1);
        }
        Ok(Self {
            multiplicity: s,
            points,
            multiplicities,
            max_size: (degree_bound - 1) / weight,
            degree_bound,
        })
    }

    fn work(&self, code: &ReedSolomon) -> u64 {
        let [s, rows, points, k, bound] =
            [self.multiplicity, self.max_size + 1, self.points.len() + 32, code.k(), self.degree_bound]
                .map(|x| x as u64);
        let constraints: u64 =
            self.multiplicities.iter().map(|&s| u64::from(s) * (u64::from(s) + 1) / 2).sum();
        let length = points * s * s / 4 + rows * bound.saturating_sub(s * (k - 1)) / 2;
        let products = constraints * (rows + 8) * (length + 256)
            + k * rows * (rows * (bound + 512) / 2 + 4 * code.field().order() as u64)
            + 8 * s * s * k * points;
        products / if code.field().is_binary() && code.field().order() <= 256 { 12 } else { 3 }
    }
}

/// Every symbol that could earn a multiplicity, but for the hard decisions at the `shared` positions.
fn beliefs(evidence: &Evidence, tilt: f64, right: &[f64], shared: &[usize]) -> Result<Vec<Belief>> {
    let (metric, mut beliefs) = (&evidence.metrics[0], Vec::new());
    let dearest = ((MAX_MULTIPLICITY + 1) as f64).ln() / tilt;
    for (i, &decision) in
        evidence.decisions.iter().enumerate().filter(|(i, _)| shared.binary_search(i).is_err())
    {
        let mut symbols = vec![decision];
        match metric.charge {
            Charge::Symbol => {}
            Charge::Entry => {
                symbols = memory::collect((0..evidence.field.order()).map(|symbol| symbol as u16))?
            }
            Charge::Bits => {
                for bit in 0..evidence.field.degree() {
                    let flipped = symbols.iter().map(|symbol| symbol ^ 1 << bit);
                    let likely = memory::collect(
                        flipped
                            .filter(|&symbol| f64::from(evidence.cost(metric, i, symbol)) < dearest)
                            .take(MAX_MULTIPLICITY),
                    )?;
                    symbols.extend(likely);
                }
            }
        }
        for symbol in symbols {
            let chance = right[i] * (-tilt * f64::from(evidence.cost(metric, i, symbol))).exp();
            if chance * (MAX_MULTIPLICITY + 1) as f64 >= 1.0 {
                memory::push(&mut beliefs, (i, symbol, chance))?;
            }
        }
    }
    Ok(beliefs)
}

/// Interpolates once, with the greatest multiplicity that `allowed` work pays for, and at least 1.
pub(super) fn decode(
    code: &ReedSolomon,
    evaluator: &Evaluator,
    tilts: &Tilts,
    shortlist: &mut Shortlist,
    allowed: u64,
) -> Result<()> {
    let evidence = shortlist.evidence;
    let (tilt, right) = tilts.confidences(evidence, HARDNESS * code.r() as f64)?;
    let mut shared = memory::collect(0..code.n())?;
    order::sort_by(&mut shared, |&a, &b| right[b].total_cmp(&right[a]).then(a.cmp(&b)));
    shared.truncate(code.k());
    order::sort(&mut shared);
    let beliefs = beliefs(evidence, tilt, &right, &shared)?;
    let mut chosen = Assignment::new(code, &beliefs, 1)?;
    for s in 2..=MAX_MULTIPLICITY {
        match Assignment::new(code, &beliefs, s)? {
            next if next.work(code) <= allowed => chosen = next,
            _ => break,
        }
    }
    shortlist.work += chosen.work(code);
    let Assignment { multiplicity, max_size, degree_bound, ref points, ref multiplicities } = chosen;
    let interpolation = Interpolation {
        code,
        multiplicity,
        max_size,
        degree_bound,
        word: &evidence.decisions,
        shared: &shared,
        others: points,
        lower: multiplicities,
    };
    interpolation.codewords(evaluator)?.iter().try_for_each(|codeword| shortlist.offer(codeword))
}
