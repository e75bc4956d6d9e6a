//! Collaborative decoding of some columns of a set, as an interleaved Reed–Solomon code.
//!
//! 1. `punctured` takes the syndromes of the columns, without the erased shards.
//! 2. Metzner–Kapturowski finds the wrong shards, if their errors are independent.
//! 3. Swapped shards have dependent errors, and `swaps` finds those. If something is still
//!    unexplained, the swapped shards are erased and decoding starts again.
//! 4. Multi-sequence Berlekamp–Massey takes any other errors, and codes with too many checks to
//!    eliminate.
//!
//! The `words` are a matrix with a row for each shard.

use super::punctured::Punctured;
use super::swaps::SwapSearch;
use crate::collaborative::{Location, shortest_recurrence};
use crate::error::Result;
use crate::linear::SymbolMatrix;
use crate::memory;
use crate::rs::ReedSolomon;

/// Elimination takes O(r³) work, so codes with more checks than this use synthesis alone.
pub(super) const MOST_CHECKS_TO_ELIMINATE: usize = 256;

/// A set of positions outside which every word agrees with a codeword.
pub(super) struct Explanation {
    /// The positions that were swapped with each other.
    pub swapped: Vec<usize>,
    /// The other wrong positions.
    pub positions: Vec<usize>,
    /// The rank of the errors at `positions`.
    pub rank: usize,
}

/// The result of elimination.
pub(super) enum Finding {
    Located(Explanation),
    /// Some errors are dependent, besides those of the `swapped` positions.
    Unexplained {
        swapped: Vec<usize>,
    },
    /// At least as many positions are wrong as there are checks.
    TooMany,
}

/// The fewest wrong positions that explain all the `words`, if they are fewer than the checks that
/// the `erased` positions leave.
pub(super) fn locate(
    rs: &ReedSolomon,
    words: &SymbolMatrix,
    erased: &[usize],
) -> Result<Option<Explanation>> {
    let mut swapped = Vec::new();
    let found = loop {
        let erased = &memory::joined(erased, &swapped)?;
        if erased.len() >= rs.r() {
            return Ok(None);
        }
        let punctured = &Punctured::new(rs, words, erased)?;
        match by_elimination(punctured)? {
            Finding::Located(found) => break Some(found),
            Finding::Unexplained { swapped: more } if more.is_empty() => {
                break by_synthesis(punctured)?;
            }
            Finding::Unexplained { swapped: more } => swapped = memory::joined(&swapped, &more)?,
            Finding::TooMany => return Ok(None),
        }
    };
    let Some(found) = found else {
        return Ok(None);
    };
    let swapped = memory::joined(&swapped, &found.swapped)?;
    Ok(Some(Explanation { swapped, ..found }))
}

/// Steps 2 and 3, once.
pub(super) fn by_elimination(punctured: &Punctured) -> Result<Finding> {
    if punctured.checks() > MOST_CHECKS_TO_ELIMINATE {
        return Ok(Finding::Unexplained {
            swapped: Vec::new(),
        });
    }
    let field = punctured.rs.field();
    let Some(location) = &Location::new(field, &punctured.syndromes, &|u| punctured.times_h(u))?
    else {
        return Ok(Finding::TooMany);
    };
    let positions = memory::collect(punctured.kept().filter(|&i| location.is_wrong(i)))?;
    let (swapped, transpositions) = SwapSearch {
        punctured,
        location,
    }
    .run()?;
    if positions.len() + transpositions != location.echelon.rank() {
        return Ok(Finding::Unexplained { swapped });
    }
    if positions.len() + swapped.len() >= punctured.checks() {
        return Ok(Finding::TooMany);
    }
    Ok(Finding::Located(Explanation {
        swapped,
        rank: positions.len(),
        positions,
    }))
}

/// Step 4. The wrong positions are the roots of the reversal of Λ.
pub(super) fn by_synthesis(punctured: &Punctured) -> Result<Option<Explanation>> {
    let mut recurrence = shortest_recurrence(punctured.rs.field(), &punctured.syndromes)?;
    let length = recurrence.lambda.len() - 1;
    if length >= punctured.checks() {
        return Ok(None);
    }
    recurrence.lambda.reverse();
    let values = punctured.times_h(&recurrence.lambda)?;
    let positions = memory::collect(punctured.kept().filter(|&i| values[i] == 0))?;
    Ok((positions.len() == length).then_some(Explanation {
        swapped: Vec::new(),
        positions,
        rank: recurrence.rank,
    }))
}
