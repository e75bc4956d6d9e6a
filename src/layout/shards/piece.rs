//! Shows from one short piece of the shards that the culprits were overwritten, wiped or swapped.
//!
//! It gives the answer of `dependence`, or none. It uses only the code's own encoder, whose plan is
//! kept, and so locates 1.4 times as fast in 10+4 shards of 4 KiB.
//!
//! - Encode the data as it came, and subtract the parity as it came. Any square part of an MDS
//!   code's parity matrix is invertible. So the rows of the parity culprits, and one more row for
//!   each data culprit, are independent just when the errors are.
//! - Or the errors in one column show where each culprit belongs. Put there, they must encode.

use super::culprits::SharedColumn;
use super::dependence::{COLUMNS_OF_A_PATTERN, first_piece, most_rows};
use super::list::ShardList;
use super::relations::Relations;
use super::set::Set;
use crate::error::Result;
use crate::rs::Words;
use crate::simd::Scratch;

/// A line of the parity of most codes fits on the stack.
const LINES_ON_THE_STACK: usize = 32;

/// For a column in which all the culprits are wrong.
///
/// Out of line, so that its lists are off the stack when the decoder runs.
#[inline(never)]
pub(super) fn shows_accidents(set: Set, shared: &SharedColumn) -> Result<bool> {
    let count = shared.errors.len();
    if count > most_rows(set) || !set.missing.is_empty() {
        return Ok(false);
    }
    let bytes = first_piece(set, shared.column, count);
    let len = bytes.len();
    let piece_of = |shard: usize| &set.shards[shard][bytes.clone()];
    let mut pieces = ShardList::new();
    pieces.set(set.rs.n(), piece_of)?;
    let are_misplaced = put_back(set, shared, &mut pieces, piece_of);

    let (data, parity) = pieces.split_at(set.rs.k());
    let mut scratch = Scratch::<LINES_ON_THE_STACK>::new();
    let mut encoded = ShardList::new();
    encoded.collect(
        parity.len(),
        scratch.zeroed(parity.len() * len)?.chunks_exact_mut(len),
    )?;
    set.rs.parity_buffers(data, &mut encoded)?;
    if are_misplaced {
        return Ok(encoded.iter().zip(parity).all(|(a, b)| a == b));
    }

    let format = set.rs.shard_format();
    let mut rows = Words::zeroed(count, format.columns(len))?;
    let mut culprits = shared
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
        if culprits.next_if_eq(&(data.len() + i)).is_none() {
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
    let mut relations = Relations::new(set.rs.field(), count)?;
    relations.add(set.rs.field(), &rows, 1)?;
    Ok(relations.circuits().next().is_none())
}

/// If each culprit's right symbol is in another culprit, gives it that one's piece, and says so.
fn put_back<'a>(
    set: Set,
    shared: &SharedColumn,
    pieces: &mut [&'a [u8]],
    piece_of: impl Fn(usize) -> &'a [u8],
) -> bool {
    let format = set.rs.shard_format();
    let received = |shard: usize| format.symbol(set.shards[shard], shared.column);
    let source = |shard: usize, error: u16| {
        let right = received(shard) ^ error;
        let holders = shared.errors.iter().filter(|&&(i, _)| received(i) == right);
        // Several may have that symbol by chance, but a swapped pair also has one error.
        let &(source, _) = holders.min_by_key(|&&(_, other)| other != error)?;
        let bytes = piece_of(shard).iter().zip(piece_of(source));
        let mut differences = bytes.filter(|(a, b)| a != b);
        differences
            .nth(format.len(COLUMNS_OF_A_PATTERN) - 1)
            .map(|_| source)
    };
    for (done, &(shard, error)) in shared.errors.iter().enumerate() {
        let Some(source) = source(shard, error) else {
            for &(shard, _) in &shared.errors[..done] {
                pieces[shard] = piece_of(shard);
            }
            return false;
        };
        pieces[shard] = piece_of(source);
    }
    true
}
