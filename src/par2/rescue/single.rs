//! Decodes one column, by Berlekamp–Massey on a run of its syndromes.
//!
//! On consecutive exponents it equals `textbook::syndrome::decode`. But a wrong recovery slice
//! spoils one syndrome, and which one is unknown. So it tries one *segment* of a run after another:
//! t errors need only 2t syndromes, and a few more to confirm them.

use std::ops::Range;

use super::hints::{Positions, union};
use super::problem::Problem;
use super::solutions::Solution;
use crate::error::Result;

use crate::rs::{Recurrences, modified_syndromes};
use crate::{memory, order};

/// The syndromes beyond 2t that a recurrence must satisfy, since a column may try hundreds of
/// segments. A wrong one passes with a chance of 2⁻³², and must then also have all its roots among
/// the suspects.
const CONFIRMATIONS: usize = 2;

/// Six syndromes locate two errors and confirm them. In a shorter segment, flipped bits cancel each
/// other too often.
const SHORTEST_SEGMENT: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// A segment of the usual length, and then each whole run.
    Quick,
    /// The quick tries, and then segments of every length and position.
    Search,
    /// The longest run, with no syndrome to spare.
    Guess,
}

#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub problem: &'a Problem<'a>,
    pub column: u32,
    pub erased: &'a Positions,
    /// The expected number of errors, erasures apart.
    pub usual_errors: usize,
}

/// Syndromes with consecutive exponents.
struct Run {
    first_exponent: u16,
    syndromes: Vec<u16>,
    /// Forney's modified syndromes, which do not depend on the erased slices.
    modified: Vec<u16>,
}

impl Column<'_> {
    pub fn decode(self, effort: Effort) -> Result<Option<Solution>> {
        let runs = self.runs()?;
        let Some(longest) = runs.first() else {
            return Ok(None);
        };
        let whole = 0..longest.modified.len();
        if effort == Effort::Guess {
            return self.try_segment(longest, whole, 0);
        }

        // A segment for 1.5 times the usual errors covers nearly every column of random damage.
        let usual = 3 * self.usual_errors + SHORTEST_SEGMENT;
        let first_tries = [
            (usual < whole.end).then_some((longest, 0..usual, CONFIRMATIONS)),
            Some((longest, whole, 1)),
        ];
        let other_runs = runs[1..].iter().map(|run| (run, 0..run.modified.len()));
        let searched = if effort == Effort::Search {
            &runs[..]
        } else {
            &[]
        };
        let segments = searched.iter().flat_map(|run| {
            segments(run.modified.len(), self.usual_errors).map(move |segment| (run, segment))
        });
        let later_tries = other_runs
            .chain(segments)
            .map(|(run, segment)| (run, segment, CONFIRMATIONS));

        for (run, segment, spare) in first_tries.into_iter().flatten().chain(later_tries) {
            if let Some(solution) = self.try_segment(run, segment, spare)? {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    /// The runs of consecutive syndromes that are at least as long as the erasures, longest first.
    fn runs(self) -> Result<Vec<Run>> {
        let Problem { code, .. } = self.problem;
        let exponents = self.problem.syndromes.exponents;
        let constants = code.constants(&self.erased.slices)?;
        let is_kept = |row: &usize| !self.erased.has_row(*row);
        let kept = memory::collect((0..exponents.len()).filter(is_kept))?;

        let consecutive = kept.chunk_by(|&a, &b| exponents[a] + 1 == exponents[b]);
        let long_enough =
            memory::collect(consecutive.filter(|rows| rows.len() >= constants.len()))?;
        let longest_first =
            order::by_key(0..long_enough.len(), |i| !(long_enough[i].len() as u64))?;

        let mut runs = memory::with_capacity(long_enough.len())?;
        for rows in longest_first.iter().map(|&(_, i)| long_enough[i]) {
            let symbols = rows
                .iter()
                .map(|&row| self.problem.syndrome(row, self.column));
            let syndromes = memory::collect(symbols)?;
            let run = Run {
                first_exponent: exponents[rows[0]],
                modified: modified_syndromes(&code.field, &syndromes, &constants)?,
                syndromes,
            };
            runs.push(run);
        }
        Ok(runs)
    }

    /// The errors that explain a `segment` of the modified syndromes, with `spare` syndromes left
    /// to confirm them.
    fn try_segment(
        self,
        run: &Run,
        segment: Range<usize>,
        spare: usize,
    ) -> Result<Option<Solution>> {
        let field = &self.problem.code.field;
        let Recurrences { lambda, length, .. } =
            Recurrences::of(field, &run.modified[segment.clone()])?;
        if 2 * length + spare > segment.len() {
            return Ok(None);
        }
        let locator = memory::collect(lambda[..=length].iter().rev().copied())?;
        let values = self.problem.values(&locator)?;
        let roots = self.problem.suspects_where(|i| values[i] == 0)?;
        let wrong = union(&roots, &self.erased.slices)?;
        if wrong.len() != length + self.erased.slices.len() {
            return Ok(None);
        }
        if wrong.is_empty() {
            return Ok(Some(Solution::default()));
        }
        let first_exponent = run.first_exponent + segment.start as u16;
        let syndromes = &run.syndromes[segment.start..][..wrong.len()];
        let forney = self.problem.code.forney(&wrong, first_exponent)?;
        let errors = forney.errors(field, syndromes)?;
        let pairs = wrong.iter().copied().zip(errors.iter().copied());
        Solution::new(pairs, Vec::new()).map(Some)
    }
}

/// Segments of a run of `len`. They start at half the length that the `usual_errors` need and grow
/// by quarters, and each overlaps the one before it by three quarters.
fn segments(len: usize, usual_errors: usize) -> impl Iterator<Item = Range<usize>> {
    let shortest = SHORTEST_SEGMENT.max(usual_errors);
    let sizes = std::iter::successors(Some(shortest), |size| Some(size + (size / 4).max(2)));
    sizes
        .take_while(move |&size| size < len)
        .flat_map(move |size| {
            let starts = (0..len - size).step_by((size / 4).max(2));
            starts
                .chain([len - size])
                .map(move |start| start..start + size)
        })
}
