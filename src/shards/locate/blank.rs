//! Blank shards, which repeat one byte, throughout or in their tail.
//!
//! A blank shard may have been wiped or truncated. But padding and holes are blank too, so a blank
//! data shard is weak evidence. Good parity is blank only where all the data is, and then every
//! parity shard is.

use crate::error::Result;
use crate::field::LINE;
use crate::memory;
use crate::shards::set::Set;

/// The blank tails of two good parity shards differ in length by this many bytes with a chance of
/// about 2⁻³².
const BYTES_OF_A_CUT: usize = 4;

fn is_blank(shard: &[u8]) -> bool {
    match shard {
        [first, second, ..] if first != second => false,
        [_, rest @ ..] => rest == &shard[..rest.len()],
        [] => true,
    }
}

/// The length of the run of one byte with which a shard ends.
fn blank_tail(shard: &[u8]) -> usize {
    if is_blank(shard) {
        return shard.len();
    }
    let last = shard[shard.len() - 1];
    let (_, lines) = shard.as_rchunks::<LINE>();
    let blank_lines = lines.iter().rev().take_while(|&line| *line == [last; LINE]);
    let in_lines = blank_lines.count() * LINE;
    let rest = shard[..shard.len() - in_lines].iter().rev();
    in_lines + rest.take_while(|&&byte| byte == last).count()
}

impl Set<'_> {
    pub fn is_wiped(&self, shard: usize) -> bool {
        is_blank(self.shards[shard])
    }

    /// The parity shards whose blank tails are longer than the shortest. They were wiped or
    /// truncated.
    pub fn short_parity(&self) -> Result<Vec<usize>> {
        let parity = self.present.iter().filter(|&&shard| shard >= self.rs.k());
        let tails = memory::collect(parity.map(|&shard| (shard, blank_tail(self.shards[shard]))))?;
        let shortest = tails.iter().map(|&(_, tail)| tail).min().unwrap_or(0);
        let is_short = |tail: usize| tail >= shortest + BYTES_OF_A_CUT;
        let short = tails.iter().filter(|&&(_, tail)| is_short(tail));
        memory::collect(short.map(|&(shard, _)| shard))
    }

    /// Whether all the present shards that are not named are blank, with the same byte.
    pub fn are_others_wiped(&self, is_named: &[bool]) -> bool {
        let others = self.present.iter().filter(|&&shard| !is_named[shard]);
        let mut shards = others.map(|&shard| self.shards[shard]);
        shards
            .next()
            .is_some_and(|first| is_blank(first) && shards.all(|other| other == first))
    }
}
