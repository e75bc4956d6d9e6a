//! Koetter and Vardy's decoder: Guruswami–Sudan, with each symbol's multiplicity in proportion to
//! its probability. The k surest symbols all get the full multiplicity, and are re-encoded away.
//!
//! R. Koetter and A. Vardy, "Algebraic soft-decision decoding of Reed–Solomon codes", *IEEE Trans.
//! Inform. Theory* 49 (2003), 2809–2825.

use super::evidence::{Charge, Evidence};
use super::risk::Tilts;
use super::shortlist::Shortlist;
use super::work;
use crate::error::Result;
use crate::field::LANES;
use crate::list::Interpolation;
use crate::poly::Evaluator;
use crate::rs::ReedSolomon;
use crate::{memory, order};

/// The number of errors assumed in a word within this method's reach, as a share of n - k.
const HARDNESS: f64 = 0.6;

/// The largest multiplicity. The work grows as s⁴ or faster, so even the greatest effort seldom
/// reaches it.
const MAX_MULTIPLICITY: usize = 48;

/// A symbol of probability p gets the multiplicity ⌊(s + this) · p⌋, so that a near certainty gets
/// s.
const HEADROOM: f64 = 0.99;

/// The posterior probability that a symbol was sent at a position.
struct Posterior {
    position: usize,
    symbol: u16,
    chance: f64,
}

/// The number of constraints that a zero of multiplicity s puts on Q.
fn constraints_of(s: usize) -> u64 {
    (s * (s + 1) / 2) as u64
}

/// The total number of constraints for these multiplicities.
fn constraints_of_all(multiplicities: &[u8]) -> u64 {
    multiplicities
        .iter()
        .map(|&s| constraints_of(s.into()))
        .sum()
}

/// A multiplicity assignment with maximum s, and the smallest degree bound for which a Q must
/// exist.
struct Assignment {
    multiplicity: usize,
    points: Vec<(usize, u16)>,
    multiplicities: Vec<u8>,
    max_size: usize,
    degree_bound: usize,
}

impl Assignment {
    fn new(code: &ReedSolomon, posteriors: &[Posterior], s: usize) -> Result<Self> {
        let multiplicity = |posterior: &Posterior| ((s as f64 + HEADROOM) * posterior.chance) as u8;
        let kept = || {
            posteriors
                .iter()
                .filter(|posterior| multiplicity(posterior) > 0)
        };
        let points =
            memory::collect(kept().map(|posterior| (posterior.position, posterior.symbol)))?;
        let multiplicities = memory::collect(kept().map(multiplicity))?;
        let constraints = code.k() as u64 * constraints_of(s) + constraints_of_all(&multiplicities);

        // With k = 1 a power of y weighs nothing; counting it as 1 only overstates the degree.
        let weight = (code.k() - 1).max(1);
        let mut degree_bound = 0;
        let mut unknowns = 0;
        while unknowns <= constraints {
            unknowns += (degree_bound / weight + 1) as u64;
            degree_bound += 1;
        }
        Ok(Self {
            multiplicity: s,
            points,
            multiplicities,
            max_size: (degree_bound - 1) / weight,
            degree_bound,
        })
    }

    /// The work of interpolation and root finding. The constants added to the lengths are the
    /// overhead of each pass.
    fn work(&self, code: &ReedSolomon) -> u64 {
        let s = self.multiplicity as u64;
        let k = code.k() as u64;
        let q = code.field().order() as u64;
        let rows = self.max_size as u64 + 1;
        let bound = self.degree_bound as u64;
        let points = (self.points.len() + LANES) as u64;

        // Half of a candidate's derivatives and coefficients are live, on average.
        let candidate_len = points * s * s / 4 + rows * bound.saturating_sub(s * (k - 1)) / 2;
        let reencoding = 8 * s * s * k * points;
        let interpolation =
            constraints_of_all(&self.multiplicities) * (rows + 8) * (candidate_len + 256);
        let root_finding = k * rows * (rows * (bound + 512) / 2 + 4 * q);
        work::bulk_products(code.field(), reencoding + interpolation + root_finding)
    }
}

/// Every symbol that is likely enough to get a multiplicity, outside the `shared` positions.
fn posteriors(
    evidence: &Evidence,
    tilt: f64,
    right: &[f64],
    shared: &[usize],
) -> Result<Vec<Posterior>> {
    let metric = evidence.likelihood();
    let mut posteriors = Vec::new();
    let max_cost = ((MAX_MULTIPLICITY + 1) as f64).ln() / tilt;
    for (i, &decision) in evidence
        .decisions
        .iter()
        .enumerate()
        .filter(|(i, _)| shared.binary_search(i).is_err())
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
                            .filter(|&symbol| {
                                f64::from(evidence.cost(metric, i, symbol)) < max_cost
                            })
                            .take(MAX_MULTIPLICITY),
                    )?;
                    symbols.extend(likely);
                }
            }
        }
        for symbol in symbols {
            let chance = right[i] * (-tilt * f64::from(evidence.cost(metric, i, symbol))).exp();
            if chance * (MAX_MULTIPLICITY + 1) as f64 >= 1.0 {
                memory::push(
                    &mut posteriors,
                    Posterior {
                        position: i,
                        symbol,
                        chance,
                    },
                )?;
            }
        }
    }
    Ok(posteriors)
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
    // Probabilities are not negative, so their complemented bits sort surest first.
    let ranked = order::by_key(0..code.n(), |i| !right[i].to_bits())?;
    let is_shared = |&i: &usize| (!right[i].to_bits(), i) <= ranked[code.k() - 1];
    let shared = memory::collect((0..code.n()).filter(is_shared))?;
    let posteriors = posteriors(evidence, tilt, &right, &shared)?;
    let mut chosen = Assignment::new(code, &posteriors, 1)?;
    for s in 2..=MAX_MULTIPLICITY {
        match Assignment::new(code, &posteriors, s)? {
            next if next.work(code) <= allowed => chosen = next,
            _ => break,
        }
    }
    shortlist.work += chosen.work(code);
    let Assignment {
        multiplicity,
        max_size,
        degree_bound,
        ref points,
        ref multiplicities,
    } = chosen;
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
    interpolation
        .codewords(evaluator)?
        .iter()
        .try_for_each(|codeword| shortlist.offer(codeword))
}
