//! Berlekamp–Massey for many sequences at once: the shortest recurrence that they all obey.
//!
//! It finds the Λ of [`textbook::interleaved`](crate::textbook::interleaved). Each step takes the
//! next term of every sequence in turn. A discrepancy in a sequence is cancelled by that sequence's
//! *auxiliary polynomial*, Massey's B: the Λ from just before that sequence last lengthened it.
//!
//! 1. One product of Λ with the latest terms gives the discrepancies of all the sequences.
//! 2. Each B keeps its own discrepancies, which are 0 in the sequences before its own. So an update
//!    of Λ also updates the later discrepancies, and leaves the earlier ones at 0.
//!
//! Source: G. Schmidt and V. R. Sidorenko, "Multi-sequence linear shift-register synthesis: the
//! varying length case", *IEEE International Symposium on Information Theory*, 1738–1742, 2006.

use crate::error::Result;
use crate::field::{Field, LANES, Matrix};
use crate::linear::SymbolMatrix;
use crate::memory;

pub(crate) struct Recurrence {
    /// Λ, with constant term 1. Its length L is `lambda.len()` - 1.
    pub lambda: Vec<u16>,
    /// How many sequences ever had a discrepancy: a lower bound on their rank.
    pub rank: usize,
}

/// Λ at some step. Both vectors are padded with zeros to whole blocks.
#[derive(Default)]
struct State {
    step: usize,
    length: usize,
    terms: Vec<u16>,
    /// One for each sequence.
    discrepancies: Vec<u16>,
}

/// Each column of `sequences` is one sequence, over GF(2^m).
pub(crate) fn shortest_recurrence(field: &Field, sequences: &SymbolMatrix) -> Result<Recurrence> {
    let steps = sequences.height();
    let count = sequences.width();
    let mut latest_first =
        |i: usize, row: &mut [u16]| row.copy_from_slice(sequences.row(steps - 1 - i));
    let matrix = Matrix::from_rows(field, steps, count, &mut latest_first)?;

    let mut lambda = State::default();
    // B is added in whole blocks, so one more follows the longest Λ.
    memory::grow(&mut lambda.terms, steps + 1 + LANES)?;
    memory::grow(&mut lambda.discrepancies, count.next_multiple_of(LANES))?;
    lambda.terms[0] = field.one();
    let mut auxiliaries: Vec<Option<State>> = memory::collect((0..count).map(|_| None))?;
    let mut saved = State::default();

    for step in 0..steps {
        lambda.step = step;
        let terms = &lambda.terms[..=lambda.length];
        let discrepancies = &mut lambda.discrepancies[..];
        matrix
            .last_rows(step + 1)
            .multiply(field, terms.into(), discrepancies.into())?;
        for (sequence, auxiliary) in auxiliaries.iter_mut().enumerate() {
            if lambda.length > step {
                break;
            }
            if lambda.discrepancies[sequence] == 0 {
                continue;
            }
            // With no B yet, only a recurrence that reaches back past the first term will do.
            let needed = auxiliary
                .as_ref()
                .map_or(step + 1, |b| step - b.step + b.length);
            let grows = needed > lambda.length;
            if grows {
                saved.copy_from(&lambda)?;
            }
            if let Some(b) = auxiliary {
                lambda.cancel(field, sequence, b);
            }
            if grows {
                std::mem::swap(auxiliary.get_or_insert_default(), &mut saved);
                lambda.length = needed;
            }
        }
    }
    lambda.terms.truncate(lambda.length + 1);
    Ok(Recurrence {
        lambda: lambda.terms,
        rank: auxiliaries.iter().flatten().count(),
    })
}

impl State {
    fn copy_from(&mut self, source: &Self) -> Result<()> {
        self.step = source.step;
        self.length = source.length;
        memory::assign(
            &mut self.terms,
            &source.terms[..(source.length + 1).next_multiple_of(LANES)],
        )?;
        memory::assign(&mut self.discrepancies, &source.discrepancies)
    }

    /// Λ ← Λ + (d / b) · z^(steps since B) · B, where d and b are the discrepancies in `sequence`.
    fn cancel(&mut self, field: &Field, sequence: usize, b: &Self) {
        let ratio = field.quotient(self.discrepancies[sequence], b.discrepancies[sequence]);
        let first = sequence / LANES * LANES;
        field.add_multiple(
            ratio,
            &b.discrepancies[first..],
            &mut self.discrepancies[first..],
        );
        let shifted = &mut self.terms[self.step - b.step..][..b.terms.len()];
        field.add_multiple(ratio, &b.terms, shifted);
    }
}
