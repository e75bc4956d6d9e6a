//! Berlekamp–Massey for many sequences at once: the shortest recurrence that they all obey.
//!
//! It finds the Λ of [`textbook::interleaved`](crate::textbook::interleaved). Each step takes the
//! next term of every sequence in turn, as Massey's takes that of one. Where a sequence has a
//! discrepancy, Λ is mended by that sequence's *helper*: the Λ that it last made longer.
//!
//! 1. The discrepancies of all the sequences are found at once, as Λ times the last rows of terms.
//! 2. A helper keeps its own discrepancies, which are 0 for the sequences before its own. So to
//!    mend Λ mends the later discrepancies too, and spoils no earlier one.
//!
//! Source: G. Schmidt and V. R. Sidorenko, "Multi-sequence linear shift-register synthesis: the
//! varying length case", *IEEE International Symposium on Information Theory*, 1738–1742, 2006.

use super::words::Words;
use crate::error::Result;
use crate::field::{Field, LANES, Lanes, Matrix, Symbol, chunks_for, sub_scaled, with_binary};
use crate::memory;
use crate::simd::kernel;

pub(super) struct Recurrence {
    /// Λ, with constant term 1, and one term more than its length.
    pub lambda: Vec<u16>,
    /// How many of the sequences ever had a discrepancy: no more than are independent.
    pub rank: usize,
}

/// Where a helper is kept, and when it was Λ.
#[derive(Clone, Copy)]
struct Helper {
    /// Its place among the tracked.
    slot: usize,
    step: usize,
    length: usize,
    /// 1 over its discrepancy in its own sequence.
    inverse: u16,
}

/// Λ and its discrepancies; or the same of a helper.
struct Tracked<S> {
    discrepancies: Vec<[S; LANES]>,
    terms: Vec<[S; LANES]>,
}

/// Each of the words is one sequence.
pub(super) fn shortest_recurrence(field: &Field, sequences: &Words) -> Result<Recurrence> {
    let steps = sequences.len();
    let latest_first =
        |i: usize, row: &mut [u16]| row.copy_from_slice(sequences.row(steps - 1 - i));
    let matrix = Matrix::from_rows(field, steps, sequences.count(), latest_first)?;
    with_binary!(field, |l| {
        let mut synthesis = Synthesis::new(l, steps, sequences.count())?;
        for step in 0..steps {
            let Tracked {
                discrepancies,
                terms,
            } = &mut synthesis.lambda;
            let lambda = &terms.as_flattened()[..=synthesis.length];
            matrix.last_rows(step + 1).combine(l, lambda, discrepancies);
            synthesis.mend(step);
        }
        synthesis.recurrence()
    })
}

struct Synthesis<L: Lanes> {
    l: L,
    lambda: Tracked<L::Element>,
    length: usize,
    /// For each sequence that has had a discrepancy.
    helpers: Vec<Option<Helper>>,
    /// Room for them all, of which the first `rank` are taken. A step adds one at most.
    tracked: Vec<Tracked<L::Element>>,
    rank: usize,
    /// Room for Λ as it was.
    old: Tracked<L::Element>,
}

impl<L: Lanes> Synthesis<L> {
    fn new(l: L, steps: usize, count: usize) -> Result<Self> {
        let zeros = |len: usize| memory::filled([L::Element::default(); LANES], chunks_for(len));
        // A helper is added in whole blocks, so one more follows the longest Λ.
        let zeroed = || -> Result<_> {
            Ok(Tracked {
                discrepancies: zeros(count)?,
                terms: zeros(steps + 1 + LANES)?,
            })
        };
        let mut lambda = zeroed()?;
        lambda.terms[0][0] = L::Element::new(l.field().one());
        let mut tracked = memory::with_capacity(count.min(steps))?;
        for _ in 0..count.min(steps) {
            tracked.push(zeroed()?);
        }
        Ok(Self {
            l,
            lambda,
            length: 0,
            helpers: memory::filled(None, count)?,
            tracked,
            rank: 0,
            old: zeroed()?,
        })
    }

    /// Makes Λ hold for this step's term of each sequence.
    fn mend(&mut self, step: usize) {
        let l = self.l;
        kernel!(l, {
            for sequence in 0..self.helpers.len() {
                let discrepancy = self.lambda.discrepancies.as_flattened()[sequence].get();
                if discrepancy == 0 {
                    continue;
                }
                let helper = self.helpers[sequence];
                // With no helper, only a recurrence that reaches back past the first term will do.
                let needed = helper.map_or(step + 1, |helper| step - helper.step + helper.length);
                let grows = needed > self.length;
                if grows {
                    self.old.copy_from(&self.lambda, self.length);
                }
                if let Some(helper) = helper {
                    self.add_helper(sequence, helper, step, discrepancy);
                }
                if grows {
                    let slot = helper.map_or(self.rank, |helper| helper.slot);
                    self.rank = self.rank.max(slot + 1);
                    std::mem::swap(&mut self.old, &mut self.tracked[slot]);
                    let length = std::mem::replace(&mut self.length, needed);
                    let inverse = l.reciprocal(discrepancy);
                    self.helpers[sequence] = Some(Helper {
                        slot,
                        step,
                        length,
                        inverse,
                    });
                }
                if self.length > step {
                    break;
                }
            }
        })
    }

    /// Adds the multiple of z^(steps since) times the helper that cancels the `discrepancy`.
    #[inline(always)]
    fn add_helper(&mut self, sequence: usize, helper: Helper, step: usize, discrepancy: u16) {
        let l = self.l;
        let factor = l.product(discrepancy, helper.inverse);
        let Tracked {
            discrepancies,
            terms,
        } = &self.tracked[helper.slot];
        let first = sequence / LANES;
        sub_scaled(
            l,
            factor,
            &discrepancies[first..],
            &mut self.lambda.discrepancies[first..],
        );
        let shifted = &mut self.lambda.terms.as_flattened_mut()[step - helper.step..];
        sub_scaled(
            l,
            factor,
            &terms[..chunks_for(helper.length + 1)],
            shifted.as_chunks_mut().0,
        );
    }

    fn recurrence(&self) -> Result<Recurrence> {
        let terms = &self.lambda.terms.as_flattened()[..=self.length];
        Ok(Recurrence {
            lambda: memory::collect(terms.iter().map(|term| term.get()))?,
            rank: self.rank,
        })
    }
}

impl<S: Symbol> Tracked<S> {
    /// The terms past the last block that this `length` takes are left, and never read.
    #[inline(always)]
    fn copy_from(&mut self, source: &Self, length: usize) {
        let blocks = chunks_for(length + 1);
        self.discrepancies.copy_from_slice(&source.discrepancies);
        self.terms[..blocks].copy_from_slice(&source.terms[..blocks]);
    }
}
