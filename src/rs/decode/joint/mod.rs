//! Joint decoding: many words that are wrong at the same positions, as the columns of shards are.
//!
//! It equals [`textbook::interleaved::locate`](crate::textbook::interleaved::locate). The words
//! share one locator. With e errors and r checks, each word gives r - e equations for its e
//! unknown coefficients. So ℓ independent words reach ℓ / (ℓ + 1) of r, and r - 1 of them reach
//! r - 1, where one word stops at half.
//!
//! 1. `punctured` takes every word's syndromes, without the erased positions.
//! 2. `echelon` finds the relations among their rows. If the errors are independent, the wrong
//!    positions are those where all the relations vanish: Metzner and Kapturowski's method.
//! 3. Positions that have changed places have errors that are not independent. `misplaced` finds
//!    those. If something is still unexplained, they are erased for a fresh start.
//! 4. For any other errors, and where the checks are too many to eliminate, `synthesis` finds the
//!    shortest recurrence that all the syndromes obey. Its roots are the wrong positions.

mod echelon;
mod misplaced;
mod punctured;
mod synthesis;
mod words;

pub(crate) use echelon::Echelon;
pub(crate) use words::Words;

use crate::error::Result;
use crate::memory;
use crate::rs::ReedSolomon;
use misplaced::Scene;
use punctured::Punctured;

/// The work of elimination grows as the cube of the checks.
pub(crate) const MOST_CHECKS_TO_ELIMINATE: usize = 256;

/// The relations whose values at a position are its trace. They fill 64 bits.
const RELATIONS_IN_A_TRACE: usize = 4;

/// Positions without which the words are codewords.
pub(crate) struct Explanation {
    /// Those that have changed places.
    pub misplaced: Vec<usize>,
    /// The others.
    pub positions: Vec<usize>,
    /// How many of the words had independent errors in those.
    pub rank: usize,
}

/// What elimination shows.
pub(crate) enum Finding {
    Located(Explanation),
    /// Some errors are not independent, besides those of the positions that are `misplaced`.
    Unexplained {
        misplaced: Vec<usize>,
    },
    /// As many positions are wrong as there are checks, or more.
    TooMany,
}

impl ReedSolomon {
    /// The fewest wrong positions that explain all the `words`, if those are fewer than the checks
    /// that the `erased` leave. The field is GF(256) or GF(65536).
    pub(crate) fn locate_jointly(
        &self,
        words: &Words,
        erased: &[usize],
    ) -> Result<Option<Explanation>> {
        let mut misplaced = Vec::new();
        let found = loop {
            let erased = memory::joined(erased, &misplaced)?;
            if erased.len() >= self.r() {
                return Ok(None);
            }
            let punctured = Punctured::new(self, words, &erased)?;
            if punctured.checks() > MOST_CHECKS_TO_ELIMINATE {
                break by_synthesis(&punctured)?;
            }
            match by_elimination(&punctured)? {
                Finding::Located(found) => break Some(found),
                Finding::Unexplained { misplaced: more } if more.is_empty() => {
                    break by_synthesis(&punctured)?;
                }
                Finding::Unexplained { misplaced: more } => {
                    misplaced = memory::joined(&misplaced, &more)?;
                }
                Finding::TooMany => return Ok(None),
            }
        };
        let Some(found) = found else {
            return Ok(None);
        };
        let misplaced = memory::joined(&misplaced, &found.misplaced)?;
        Ok(Some(Explanation { misplaced, ..found }))
    }

    /// The first look of [`Self::locate_jointly`], for a caller with suspects of its own. The
    /// `erased` leave some checks.
    pub(crate) fn eliminate_jointly(&self, words: &Words, erased: &[usize]) -> Result<Finding> {
        if self.r() - erased.len() > MOST_CHECKS_TO_ELIMINATE {
            let misplaced = Vec::new();
            return Ok(Finding::Unexplained { misplaced });
        }
        by_elimination(&Punctured::new(self, words, erased)?)
    }

    /// The last step of [`Self::locate_jointly`], for words that elimination has left unexplained.
    pub(crate) fn synthesize_jointly(
        &self,
        words: &Words,
        erased: &[usize],
    ) -> Result<Option<Explanation>> {
        by_synthesis(&Punctured::new(self, words, erased)?)
    }
}

fn by_elimination(punctured: &Punctured) -> Result<Finding> {
    let echelon = &Echelon::new(punctured.rs.field(), &punctured.syndromes)?;
    if echelon.rank() == punctured.checks() {
        return Ok(Finding::TooMany);
    }
    let traces = &traces(punctured, echelon)?;
    let positions = memory::collect(punctured.kept().filter(|&i| traces[i] == 0))?;
    let scene = Scene {
        punctured,
        echelon,
        traces,
    };
    let (misplaced, swaps) = scene.misplaced()?;
    if positions.len() + swaps != echelon.rank() {
        return Ok(Finding::Unexplained { misplaced });
    }
    if positions.len() + misplaced.len() >= punctured.checks() {
        return Ok(Finding::TooMany);
    }
    Ok(Finding::Located(Explanation {
        misplaced,
        rank: positions.len(),
        positions,
    }))
}

/// For each position, its column of the check matrix modulo the syndromes' columns: the first few
/// relations at its point, times its factor.
fn traces(punctured: &Punctured, echelon: &Echelon) -> Result<Vec<u64>> {
    let logs = punctured.rs.field().logs();
    let mut traces = memory::filled(0, punctured.rs.n())?;
    for relation in echelon.relations().take(RELATIONS_IN_A_TRACE) {
        let terms = punctured
            .values(relation)?
            .into_iter()
            .zip(&punctured.factors);
        for (trace, (value, &factor)) in traces.iter_mut().zip(terms) {
            *trace = *trace << u16::BITS | u64::from(logs.mul(value, factor));
        }
    }
    Ok(traces)
}

fn by_synthesis(punctured: &Punctured) -> Result<Option<Explanation>> {
    let recurrence = synthesis::shortest_recurrence(punctured.rs.field(), &punctured.syndromes)?;
    let length = recurrence.lambda.len() - 1;
    if length >= punctured.checks() {
        return Ok(None);
    }
    let locator = memory::collect(recurrence.lambda.iter().rev().copied())?;
    let values = punctured.values(&locator)?;
    let positions = memory::collect(punctured.kept().filter(|&i| values[i] == 0))?;
    Ok((positions.len() == length).then_some(Explanation {
        misplaced: Vec::new(),
        positions,
        rank: recurrence.rank,
    }))
}
