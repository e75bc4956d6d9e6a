//! One search of one view of the input: hard decoding, and then the soft methods in turns.

use once_cell::race::OnceBox;

use super::binary_image::Checks;
use super::code::Code;
use super::erasure_trials::ErasureTrials;
use super::evidence::{Charge, Evidence};
use super::ordered_statistics::OrderedStatistics;
use super::risk::{Risk, Tilts};
use super::schedule::{Schedule, SoftMethod, Strategy, View};
use super::shortlist::Shortlist;
use super::work::{self, DEFAULT_EFFORT};
use super::{SoftCandidate, SoftInput, koetter_vardy};
use crate::error::{Result, ensure};
use crate::limits::{MAX_SOFT_EFFORT, MAX_SOFT_PARITY_BITS};
use crate::memory;
use crate::poly::Evaluator;

/// Ordered statistics is tried while its first elimination takes no more than this many budgets.
const MOST_BUDGETS_TO_ELIMINATE: u64 = 4;

/// On tones, interpolation runs once this fraction of the budget is spent, and gets as much again.
const INTERPOLATION_FRACTION: u64 = 8;

/// What a search should return.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The most codewords to return.
    pub count: usize,
    /// The highest accepted risk. With `None`, no codeword is refused, and the search uses its
    /// whole effort.
    pub max_risk: Option<f64>,
}

/// How one search relates to the others of the same word.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// The number of searches. By the union bound, each risk is multiplied by it.
    pub searches: usize,
    /// This search gets 1 / this of the effort's budget.
    pub budget_divisor: u64,
}

/// The settings and the tables that searches share.
pub(super) struct Searcher {
    pub code: Code,
    pub method: SoftMethod,
    pub effort: u32,
    tilts: Tilts,
    /// Tables that are made when a word first needs them.
    checks: OnceBox<Checks>,
    evaluator: OnceBox<Evaluator>,
}

impl Searcher {
    pub fn new(code: &Code, method: SoftMethod, effort: u32) -> Result<Self> {
        let field = code.field();
        let parity_bits = code.r() * field.degree() as usize;
        ensure!(
            effort <= MAX_SOFT_EFFORT,
            Parameter,
            "effort is {effort}, but must be from 1 to {MAX_SOFT_EFFORT}, or 0 for the default"
        );
        if method == SoftMethod::OrderedStatistics {
            ensure!(
                field.is_binary(),
                Parameter,
                "ordered statistics needs a field GF(2^m), not {field}"
            );
            ensure!(
                parity_bits <= MAX_SOFT_PARITY_BITS,
                Limit,
                "{code:?} has {parity_bits} parity bits, but ordered statistics stops at \
                 {MAX_SOFT_PARITY_BITS}"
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
        // The methods that decode algebraically run only on a Reed–Solomon code.
        let code = self.code.supercode();
        let code = &code.with_limit(code.r() / 2)?.widened();
        let risk = Risk::new(&self.tilts, evidence, r, scope.searches);
        let Goal { count, max_risk } = goal;
        let mut shortlist = Shortlist {
            code: &self.code,
            input,
            evidence,
            risk,
            max_risk,
            count,
            best: Vec::new(),
            is_proven: false,
            work: 0,
        };
        if let Some(codeword) = self.code.hard(memory::copied(&evidence.decisions)?)? {
            shortlist.offer(&codeword)?;
        }
        let has_tones = evidence.likelihood().charge == Charge::Entry;
        let budget = match self.code {
            Code::ReedSolomon(_) => work::budget(self.effort, n, r, has_tones),
            Code::Bch { .. } => work::binary_budget(self.effort, n, r),
        } / scope.budget_divisor;
        let rows = r * field.degree() as usize;
        let syndromes = OnceBox::new();
        let interpolate = |shortlist: &mut Shortlist, allowed: u64| {
            let evaluator = memory::once(&self.evaluator, || {
                Evaluator::new(field, code.points(), code.k())
            })?;
            koetter_vardy::decode(code, evaluator, &self.tilts, shortlist, allowed)
        };
        if self.method == SoftMethod::KoetterVardy {
            return interpolate(&mut shortlist, budget).map(|()| shortlist.best);
        }
        // Of the methods that suit tones, only this one can choose a second-best symbol.
        let mut will_interpolate = has_tones && self.method == SoftMethod::Auto;
        let interpolation_budget = budget / INTERPOLATION_FRACTION;

        let is_bitwise = evidence.likelihood().charge == Charge::Bits;
        let can_eliminate = rows <= MAX_SOFT_PARITY_BITS
            && work::elimination(rows, rows, evidence.bits.len())
                <= MOST_BUDGETS_TO_ELIMINATE * budget;
        let mut schedule = Schedule::new(self.method, is_bitwise, can_eliminate, budget);
        let impulsive_evidence = OnceBox::new();
        let mut on_plain = Progress::default();
        let mut on_impulsive = Progress::default();
        while shortlist.work < budget && !shortlist.is_settled() {
            let task = schedule.furthest_behind();
            let before = shortlist.work;
            let (view, progress) = match task.view {
                View::Plain => (evidence, &mut on_plain),
                View::Impulsive => (
                    memory::once(&impulsive_evidence, || evidence.impulsive())?,
                    &mut on_impulsive,
                ),
            };
            match task.strategy {
                Strategy::OrderedStatistics => {
                    let checks = memory::once(&self.checks, || Checks::new(&self.code))?;
                    let begin = || OrderedStatistics::new(checks, view);
                    begun(&mut progress.statistics, begin)?
                        .step(&mut shortlist, budget - before)?;
                }
                Strategy::ErasureTrials => {
                    let syndromes =
                        memory::once(&syndromes, || code.syndromes(&evidence.decisions))?;
                    let begin = || ErasureTrials::new(code, &self.tilts, view, syndromes);
                    begun(&mut progress.trials, begin)?.step(&mut shortlist, budget - before)?;
                }
            }
            task.spent += shortlist.work - before;

            if will_interpolate && shortlist.work > interpolation_budget && !shortlist.is_settled()
            {
                will_interpolate = false;
                interpolate(&mut shortlist, interpolation_budget)?;
            }
        }
        Ok(shortlist.best)
    }
}

/// The state of each method on one view, once it has had a turn.
#[derive(Default)]
struct Progress<'a> {
    statistics: Option<OrderedStatistics<'a>>,
    trials: Option<ErasureTrials<'a>>,
}

fn begun<T>(search: &mut Option<T>, begin: impl FnOnce() -> Result<T>) -> Result<&mut T> {
    match search {
        Some(search) => Ok(search),
        none => Ok(none.insert(begin()?)),
    }
}
