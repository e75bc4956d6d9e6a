//! The likeliest codewords that the methods have offered, and the work that they have done.

use super::code::Code;
use super::evidence::Evidence;
use super::optimality::is_likeliest;
use super::risk::Risk;
use super::{SoftInput, work};
use crate::error::Result;
use crate::memory;

/// A search stops once it has a codeword with at most this risk, since a likelier one is then
/// improbable.
pub(super) const CONVINCING: f64 = 1e-4;

/// A codeword that fits a soft input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SoftCandidate {
    /// Its n symbols.
    pub codeword: Vec<u16>,
    /// How much less likely it is than the hard decisions, in the input's units: the summed size
    /// of the bits that it flips, the score that it gives up, or the reliabilities that it
    /// overrules.
    pub cost: f64,
    /// A bound on the chance that noise alone would fit some codeword so well.
    pub risk: f64,
}

pub(super) struct Shortlist<'a> {
    pub code: &'a Code,
    pub input: SoftInput<'a, f32>,
    pub evidence: &'a Evidence<'a>,
    pub risk: Risk<'a>,
    /// The highest accepted risk. With `None`, the search for `count` codewords uses its whole
    /// budget.
    pub max_risk: Option<f64>,
    pub count: usize,
    pub best: Vec<SoftCandidate>,
    /// Whether the first of them is known to be the likeliest of all.
    pub is_proven: bool,
    /// The [`work`] done so far.
    pub work: u64,
}

impl Shortlist<'_> {
    pub fn offer(&mut self, codeword: &[u16]) -> Result<()> {
        self.work += work::offer(codeword.len());
        let risk = self.risk.of(self.evidence, codeword);
        if self.max_risk.is_some_and(|most| risk > most) || !self.code.supercode().admits(codeword)
        {
            return Ok(());
        }
        let cost = self
            .input
            .cost(self.evidence.field, &self.evidence.decisions, codeword);
        let place = self.best.binary_search_by(|other| {
            other
                .cost
                .total_cmp(&cost)
                .then_with(|| other.codeword[..].cmp(codeword))
        });
        if let Some(place) = place.err().filter(|&place| place < self.count) {
            memory::push(
                &mut self.best,
                SoftCandidate {
                    codeword: memory::copied(codeword)?,
                    cost,
                    risk,
                },
            )?;
            self.best[place..].rotate_right(1);
            self.best.truncate(self.count);
            if place == 0
                && let Some(bch) = self.code.bch()
            {
                self.is_proven = is_likeliest(self.input, codeword, bch.distance())?;
            }
        }
        Ok(())
    }

    pub fn is_settled(&self) -> bool {
        self.max_risk.is_some()
            && self
                .best
                .first()
                .is_some_and(|best| self.is_proven || best.risk <= CONVINCING)
    }
}
