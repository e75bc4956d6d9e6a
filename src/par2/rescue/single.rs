//! Decodes one column, by Berlekamp–Massey on a run of its syndromes.
//!
//! On any run of exponents it equals `textbook::syndrome::decode`. But a wrong recovery slice
//! spoils its syndrome, and nothing says which that is. So it takes one *segment* of a run after
//! another, since t errors need only 2t syndromes, and a few more to bear them out.

use std::cmp::Reverse;
use std::ops::Range;

use super::hints::{Positions, union};
use super::problem::Problem;
use super::solutions::Solution;
use crate::error::Result;

use crate::memory;
use crate::rs::{Recurrences, modified_syndromes};

/// A column may try hundreds of segments. A wrong recurrence holds for two more terms once in 2^32,
/// and must then have all its roots among the suspects.
const CONFIRMATIONS: usize = 2;

/// It shows two errors. In a shorter one, flipped bits cancel each other too often.
const SHORTEST_SEGMENT: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// A segment of the usual length, and then each whole run.
    Quick,
    /// Those, and then segments of every length and place.
    Search,
    /// The longest run, with no syndrome to spare.
    Guess,
}

#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub problem: &'a Problem<'a>,
    pub column: u32,
    pub erased: &'a Positions,
    /// About how many other errors it has.
    pub usual_errors: usize,
}

/// Syndromes with consecutive exponents.
struct Run {
    first_exponent: u16,
    syndromes: Vec<u16>,
    /// Forney's, in which the erasures have no part.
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

        // Half as many errors again cover nearly every column of random damage.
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

    /// Those that are no shorter than the erasures, longest first.
    fn runs(self) -> Result<Vec<Run>> {
        let Problem { code, .. } = self.problem;
        let exponents = self.problem.syndromes.exponents;
        let constants = code.constants(&self.erased.slices)?;
        let is_kept = |row: &usize| !self.erased.has_row(*row);
        let kept = memory::collect((0..exponents.len()).filter(is_kept))?;

        let mut runs = Vec::new();
        for rows in kept.chunk_by(|&a, &b| exponents[a] + 1 == exponents[b]) {
            if rows.len() < constants.len() {
                continue;
            }
            let symbols = rows
                .iter()
                .map(|&row| self.problem.syndrome(row, self.column));
            let syndromes = memory::collect(symbols)?;
            let run = Run {
                first_exponent: exponents[rows[0]],
                modified: modified_syndromes(&code.field, &syndromes, &constants)?,
                syndromes,
            };
            memory::push(&mut runs, run)?;
        }
        runs.sort_unstable_by_key(|run| (Reverse(run.modified.len()), run.first_exponent));
        Ok(runs)
    }

    /// The errors that explain a `segment` of the modified syndromes, with so many to `spare`.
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
