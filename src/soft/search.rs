//! One search of one body of evidence: the sharing of its effort among the methods.

use once_cell::race::OnceBox;

use super::binary_image::Checks;
use super::erasure_trials::ErasureTrials;
use super::evidence::{Charge, Evidence};
use super::ordered_statistics::{OrderedStatistics, elimination_work};
use super::risk::{Risk, Tilts};
use super::shortlist::Shortlist;
use super::{SoftCandidate, SoftInput, koetter_vardy};
use crate::error::{Result, ensure};
use crate::limits::{MAX_SOFT_EFFORT, MAX_SOFT_PARITY_BITS};
use crate::memory;
use crate::poly::Evaluator;
use crate::rs::{ReedSolomon, RsMethod};

const DEFAULT_EFFORT: u32 = 5;

/// The work allowed at the default effort, for a code of up to 255 · 32 symbols times checks.
/// Tones get three times as much, since they have no fast method like ordered statistics.
const DEFAULT_WORK: u64 = 10_000_000;

/// How to search past the reach of hard decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SoftMethod {
    /// Those that suit the code and the input, in turn.
    Auto,
    /// Ordered statistics on the binary image, with box-and-match. Best on Gaussian noise.
    OrderedStatistics,
    /// Generalised minimum distance, then random trials. Best on bursts and for FSK.
    ErasureTrials,
    /// Koetter and Vardy's interpolation: the textbook reference.
    KoetterVardy,
}

/// What is sought.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// How many codewords.
    pub count: usize,
    /// With none, no codeword is refused, and the search uses its whole effort.
    pub max_risk: Option<f64>,
}

/// A search's place among those of one word.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// How many searches there are. Each gives noise another chance, so risks are multiplied by this.
    pub searches: usize,
    /// The effort's work is divided by this.
    pub thrift: u64,
}

/// The settings and the tables that searches share.
pub(super) struct Searcher {
    pub code: ReedSolomon,
    pub method: SoftMethod,
    pub effort: u32,
    tilts: Tilts,
    /// These are made when a word first needs them.
    checks: OnceBox<Checks>,
    evaluator: OnceBox<Evaluator>,
}

impl Searcher {
    pub fn new(code: &ReedSolomon, method: SoftMethod, effort: u32) -> Result<Self> {
        let field = code.field();
        let parity_bits = code.r() * field.degree() as usize;
        ensure!(
            effort <= MAX_SOFT_EFFORT,
            Parameter,
            "effort is {effort}, but must be from 1 to {MAX_SOFT_EFFORT}, or 0 for the default"
        );
        if method == SoftMethod::OrderedStatistics {
            ensure!(field.is_binary(), Parameter, "ordered statistics needs a field GF(2^m), not {field}");
            ensure!(
                parity_bits <= MAX_SOFT_PARITY_BITS,
                Limit,
                "{code:?} has {parity_bits} parity bits, but ordered statistics stops at {MAX_SOFT_PARITY_BITS}"
            );
        }
        let effort = if effort == 0 { DEFAULT_EFFORT } else { effort };
        Ok(Self {
            code: code.clone(),
            method,
            effort,
            tilts: Tilts::new(field.order())?,
            checks: OnceBox::new(),
            evaluator: OnceBox::new(),
        })
    }

    /// What hard decoding makes of `word`.
    pub fn hard(&self, mut word: Vec<u16>) -> Result<Option<Vec<u16>>> {
        match self.code.decode(RsMethod::Auto, &mut word, &[], None) {
            Err(error) if error.is_uncorrectable() => Ok(None),
            outcome => outcome.map(|_| Some(word)),
        }
    }

    /// The risk of a codeword that took no search.
    pub fn risk(&self, evidence: &Evidence, codeword: &[u16]) -> f64 {
        Risk::new(&self.tilts, evidence, self.code.r(), 1).of(evidence, codeword)
    }

    /// The likeliest codewords that the methods find, best first. `evidence` is that of `input`.
    pub fn search(
        &self,
        input: SoftInput<f32>,
        evidence: &Evidence,
        goal: Goal,
        scope: Scope,
    ) -> Result<Vec<SoftCandidate>> {
        let field = self.code.field();
        let n = self.code.n();
        let r = self.code.r();
        let code = &self.code.with_limit(r / 2)?;
        let risk = Risk::new(&self.tilts, evidence, r, scope.searches);
        let Goal { count, max_risk } = goal;
        let mut shortlist = Shortlist { input, evidence, risk, max_risk, count, best: Vec::new(), work: 0 };
        if let Some(codeword) = self.hard(memory::copied(&evidence.decisions)?)? {
            shortlist.offer(&codeword)?;
        }
        let has_tones = evidence.metrics[0].charge == Charge::Entry;
        let size = (n as u64 * r as u64 / (255 * 32)).max(1) * if has_tones { 3 } else { 1 };
        let budget = (DEFAULT_WORK << (2 * self.effort) >> (2 * DEFAULT_EFFORT)) * size / scope.thrift;
        let rows = r * field.degree() as usize;
        let syndromes = code.syndromes(&evidence.decisions)?;
        let interpolate = |shortlist: &mut Shortlist, allowed: u64| {
            let evaluator = memory::once(&self.evaluator, || Evaluator::new(field, code.points(), code.k()))?;
            koetter_vardy::decode(code, evaluator, &self.tilts, shortlist, allowed)
        };
        if self.method == SoftMethod::KoetterVardy {
            return interpolate(&mut shortlist, budget).map(|()| shortlist.best);
        }
        // Of the methods that suit tones, only this one can choose a second-best symbol.
        let mut will_interpolate = has_tones && self.method == SoftMethod::Auto;
        let is_bitwise = evidence.metrics[0].charge == Charge::Bits;
        let is_affordable =
            rows <= MAX_SOFT_PARITY_BITS && elimination_work(rows, rows, evidence.bits.len()) <= 4 * budget;
        // The shares of the effort: for ordered statistics and for erasure trials, then for both on wary evidence.
        let shares = match self.method {
            SoftMethod::OrderedStatistics => [2, 0, u64::from(is_bitwise), 0],
            SoftMethod::Auto if is_bitwise && is_affordable => [6, 1, 2, 1],
            _ => [0, 2, 0, u64::from(is_bitwise)],
        };
        let wary = OnceBox::new();
        let mut statistics = [None, None];
        let mut trials = [None, None];
        let mut spent = [0; 4];
        while shortlist.work < budget && !shortlist.is_settled() {
            // The head start lets the largest share, which settles most words, go first for a while.
            let behind =
                (0..4).filter(|&i| shares[i] > 0).min_by_key(|&i| (spent[i] + budget / 16) / shares[i]);
            let turn = behind.expect("some method has a share");
            let before = shortlist.work;
            let view = if turn < 2 { evidence } else { memory::once(&wary, || evidence.wary())? };
            if turn % 2 == 0 {
                let checks = memory::once(&self.checks, || Checks::new(code))?;
                begun(&mut statistics[turn / 2], || OrderedStatistics::new(checks, view, &syndromes))?
                    .step(&mut shortlist, budget - before)?;
            } else {
                begun(&mut trials[turn / 2], || ErasureTrials::new(code, &self.tilts, view, &syndromes))?
                    .step(&mut shortlist, budget - before)?;
            }
            spent[turn] += shortlist.work - before;
            if shortlist.work > budget / 8 && !shortlist.is_settled() && std::mem::take(&mut will_interpolate)
            {
                interpolate(&mut shortlist, budget / 8)?;
            }
        }
        Ok(shortlist.best)
    }
}

fn begun<T>(search: &mut Option<T>, begin: impl FnOnce() -> Result<T>) -> Result<&mut T> {
    match search {
        Some(search) => Ok(search),
        none => Ok(none.insert(begin()?)),
    }
}
