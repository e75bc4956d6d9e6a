//! The check of symbols among which the erased may hold anything.

use crate::error::Result;
use crate::field::{Field, Symbol};

/// Checks the symbols of `parts`, taken as joined. `erasures` ascend, and the error says `name`.
pub(super) fn check_unerased<S: Symbol, E: Copy + Into<u64>>(
    field: &Field,
    name: &str,
    parts: [&[S]; 2],
    erasures: &[E],
) -> Result<()> {
    field.check_width::<S>()?;
    if parts.iter().all(|part| field.contains(part)) {
        return Ok(());
    }
    let is_erased = |index: usize| {
        erasures
            .binary_search_by_key(&(index as u64), |&i| i.into())
            .is_ok()
    };
    let mut unerased = parts
        .into_iter()
        .flatten()
        .enumerate()
        .filter(|&(index, _)| !is_erased(index));
    unerased.try_for_each(|(index, symbol)| field.check_at(name, index, symbol.get()))
}

/// Those of the ascending `erasures` that are among some `offsets`.
#[inline]
pub(super) fn erasures_in(erasures: &[u64], offsets: std::ops::Range<usize>) -> &[u64] {
    let before = |offset: usize| erasures.partition_point(|&erasure| erasure < offset as u64);
    &erasures[before(offsets.start)..before(offsets.end)]
}
