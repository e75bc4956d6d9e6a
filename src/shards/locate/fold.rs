//! Folds all the columns of a set into a few words.
//!
//! A linear combination of columns is wrong only in corrupt shards. Unless the coefficients are
//! unlucky, it is wrong in all the shards that are corrupt in those columns. Each shard is folded
//! in two steps:
//!
//! 1. Its segments, each times a factor, are added into one.
//! 2. The second half of that, times a factor, is added to the first, until few symbols are left.
//!
//! Each column goes to just one word. Damage often comes a power of 2 apart, so the segments are
//! staggered, and the halves have odd lengths.

use crate::error::Result;
use crate::field::{Field, ShardFormat, convert};
use crate::memory;
use crate::shards::set::Set;

/// The columns in a segment: enough to repay a call, and few enough to stay in the cache.
const SEGMENT: usize = 1024;

/// Segment i is added at offset i mod this.
const STAGGER: usize = 64;

/// One linear combination of all the columns, from the line that holds column `start` on.
pub(super) fn sum_of_columns(set: Set, start: usize) -> Result<Vec<u16>> {
    let mut folder = Folder::new(set, start)?;
    let mut word = memory::filled(0, set.rs.n())?;
    for &shard in set.present {
        word[shard] = folder.fold(shard, 1)[0];
    }
    Ok(word)
}

pub(super) struct Folder<'a> {
    set: Set<'a>,
    first_byte: usize,
    sums: Vec<u16>,
    /// Room for the sums as bytes, or for a segment of wider symbols.
    room: Vec<u16>,
}

impl<'a> Folder<'a> {
    /// Folds the columns from the line that holds column `start` on.
    pub fn new(set: Set<'a>, start: usize) -> Result<Self> {
        Ok(Self {
            set,
            first_byte: set.bytes_from(start).start,
            sums: memory::filled(0, SEGMENT + STAGGER)?,
            room: memory::filled(0, SEGMENT)?,
        })
    }

    /// Folds a shard into at most `count` symbols. `count` should be odd.
    pub fn fold(&mut self, shard: usize, count: usize) -> &[u16] {
        let field = self.set.rs.field();
        let mut len = self.add_segments(&self.set.shards[shard][self.first_byte..]);
        while len > count {
            let kept = (len.div_ceil(2) | 1).clamp(count, len - 1);
            let (first, second) = self.sums[..len].split_at_mut(kept);
            field.add_multiple(factor(field, len), second, &mut first[..second.len()]);
            len = kept;
        }
        &self.sums[..len]
    }

    /// Step 1. It returns the number of sums.
    fn add_segments(&mut self, bytes: &[u8]) -> usize {
        let field = self.set.rs.field();
        let format = self.set.rs.shard_format();
        if format.columns(bytes.len()) <= SEGMENT {
            format.read(bytes, &mut self.sums);
            return format.columns(bytes.len());
        }
        if format == ShardFormat::Bytes {
            let sums = &mut bytemuck::cast_slice_mut(&mut self.room)[..self.sums.len()];
            sums.fill(0);
            for (i, segment) in bytes.chunks(SEGMENT).enumerate() {
                let place = &mut sums[i % STAGGER..][..segment.len()];
                field.add_multiple_of_bytes(factor(field, i), segment, place);
            }
            convert(sums, &mut self.sums);
        } else {
            self.sums.fill(0);
            for (i, segment) in bytes.chunks(2 * SEGMENT).enumerate() {
                let symbols = &mut self.room[..format.columns(segment.len())];
                format.read(segment, symbols);
                let place = &mut self.sums[i % STAGGER..][..symbols.len()];
                field.add_multiple(factor(field, i), symbols, place);
            }
        }
        self.sums.len()
    }
}

/// The ith of a sequence of non-zero coefficients, in no pattern that damage is likely to follow.
fn factor(field: &Field, i: usize) -> u16 {
    /// 2^32 over the golden ratio.
    const SCATTER: u32 = 0x9e37_79b9;
    let fraction = u64::from((i as u32).wrapping_mul(SCATTER));
    field.exp((fraction * field.units()) >> u32::BITS)
}

/// Adds a symbol to a 64-bit FNV-1 hash.
#[inline]
pub(super) fn fnv_step(hash: u64, symbol: u16) -> u64 {
    const PRIME: u64 = 0x100_0000_01b3;
    hash.wrapping_mul(PRIME) ^ u64::from(symbol)
}
