//! A short cut for `dependence`: it proves from one short piece of the shards that the corrupt ones
//! were overwritten, wiped or swapped.
//!
//! It gives the same answer as `dependence`, or none. It uses only the code's cached encoder, which
//! makes locating 1.4 times as fast in 10+4 shards of 4 KiB. There are two tests:
//!
//! - Re-encode the received data, and subtract the received parity. Every square submatrix of an
//!   MDS code's parity matrix is invertible. So take the rows of the corrupt parity shards, and one
//!   more for each corrupt data shard: these are independent if and only if the errors are.
//! - For swaps, the errors in one column show where each shard belongs. Once they are put back, the
//!   data must re-encode to the parity.

use std::ops::Range;

use once_cell::unsync::OnceCell;

use super::dependence::{COLUMNS_OF_A_PATTERN, first_piece, most_rows};

use super::within_half::SharedColumn;
use crate::error::Result;
use crate::linear::{Echelon, SymbolMatrix};
use crate::memory;
use crate::shards::list::ShardList;
use crate::shards::set::Set;
use crate::simd::Scratch;

/// Room on the stack for one line of the parity of most codes.
const LINES_ON_THE_STACK: usize = 32;

/// Whether the errors are proved to be corruption. All the corrupt shards must be wrong in the
/// `shared` column.
pub(super) fn proves_corruption(set: Set, shared: &SharedColumn) -> Result<bool> {
    let count = shared.errors.len();
    if count > most_rows(set) || !set.missing.is_empty() {
        return Ok(false);
    }
    let bytes = first_piece(set, shared.column, count);
    let holders = holders(set, shared, bytes.clone())?;
    test_by_encoding(set, shared, bytes, holders.as_deref())
}

/// Runs the second test if there are `holders`, and otherwise the first. It is out of line, so that
/// its lists are off the stack when the decoder runs.
#[inline(never)]
fn test_by_encoding(
    set: Set,
    shared: &SharedColumn,
    bytes: Range<usize>,
    holders: Option<&[usize]>,
) -> Result<bool> {
    let count = shared.errors.len();
    let len = bytes.len();
    let piece_of = |shard: usize| &set.shards[shard][bytes.clone()];
    let mut pieces = ShardList::new();
    pieces.set(set.rs.n(), piece_of)?;
    for (&(shard, _), &holder) in shared.errors.iter().zip(holders.unwrap_or_default()) {
        pieces[shard] = piece_of(holder);
    }

    let (data, parity) = pieces.split_at(set.rs.k());
    let mut scratch = Scratch::<LINES_ON_THE_STACK>::new();
    let mut encoded = ShardList::new();
    encoded.collect(
        parity.len(),
        scratch.zeroed(parity.len() * len)?.chunks_exact_mut(len),
    )?;
    set.rs.parity_buffers(data, &mut encoded)?;
    if holders.is_some() {
        return Ok(encoded.iter().zip(parity).all(|(a, b)| a == b));
    }

    let format = set.rs.shard_format();
    let mut rows = SymbolMatrix::zeroed(count, format.columns(len))?;
    let mut corrupt = shared
        .errors
        .iter()
        .rev()
        .map(|&(shard, _)| shard)
        .peekable();
    let mut for_data = shared
        .errors
        .partition_point(|&(shard, _)| shard < data.len());
    let mut row = 0;
    for i in (0..parity.len()).rev() {
        if corrupt.next_if_eq(&(data.len() + i)).is_none() {
            if for_data == 0 {
                continue;
            }
            for_data -= 1;
        }
        for (difference, byte) in encoded[i].iter_mut().zip(parity[i]) {
            *difference ^= byte;
        }
        format.read(encoded[i], rows.row_mut(row));
        row += 1;
    }
    Ok(Echelon::new(set.rs.field(), &rows)?.nullity() == 0)
}

/// For each corrupt shard, the one that holds its right symbol and differs from it in these
/// `bytes`. It gives `None` unless each has one.
fn holders(set: Set, shared: &SharedColumn, bytes: Range<usize>) -> Result<Option<Vec<usize>>> {
    let format = set.rs.shard_format();
    let received = |shard: usize, column: usize| format.symbol(set.shards[shard], column);
    let differ = |a: usize, b: usize| {
        let [a, b] = [a, b].map(|shard| &set.shards[shard][bytes.clone()]);
        let mut differences = a.iter().zip(b).filter(|(a, b)| a != b);
        let fewest = format.len(COLUMNS_OF_A_PATTERN);
        differences.nth(fewest - 1).is_some()
    };
    // Several corrupt shards may hold one symbol by chance. A second column then tells them apart.
    let second = (shared.column + 1) % format.columns(set.len);
    let second_word = OnceCell::new();

    let mut holders = Vec::new();
    for &(shard, error) in &shared.errors {
        let right = received(shard, shared.column) ^ error;
        let corrupt = shared.errors.iter().map(|&(other, _)| other);
        let mut candidates = corrupt.filter(|&other| received(other, shared.column) == right);
        let holder = if candidates.clone().count() > 1 {
            let word = second_word.get_or_try_init(|| corrected_column(set, second))?;
            candidates.find(|&other| received(other, second) == word[shard])
        } else {
            candidates.next()
        };
        match holder {
            Some(holder) if differ(shard, holder) => memory::push(&mut holders, holder)?,
            _ => return Ok(None),
        }
    }
    Ok(Some(holders))
}

fn corrected_column(set: Set, column: usize) -> Result<Vec<u16>> {
    let mut word = set.column(column)?;
    for (shard, error) in set.errors_in(&word)?.unwrap_or_default() {
        word[shard] ^= error;
    }
    Ok(word)
}
