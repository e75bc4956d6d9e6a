//! The MD5s of many files, each in a lane.

use std::cmp::Reverse;
use std::collections::HashMap;

use rayon::prelude::*;

use super::digest::{Digest, Md5};
use super::lanes::{self, FEWEST_LANES, MOST_LANES, Stream};
use crate::budget::PIECE;
use crate::buffer::Buffer;
use crate::context::Context;
use crate::failure::Result;
use crate::source::{Extent, saturating_sum};
use crate::turns::{self, TURN, Turns};

/// A file counts as large if it has this part of a lane's share of all the bytes. A smaller one
/// keeps the other lanes waiting for no longer than that, even if it comes last.
const LARGE_PART: u64 = 8;

pub fn md5_of_each(extents: &[Extent], context: &Context) -> Result<Vec<Digest>> {
    let md5s = md5_while(extents, |_| |_: &[u8]| true, context)?;
    Ok(md5s.into_iter().flatten().collect())
}

/// The MD5 of each of the `extents`, or `None` if its test fails.
///
/// `test_for` makes the test for an extent's index. The test is shown the bytes in order, and ends
/// the reading by returning false.
pub fn md5_while<Test: FnMut(&[u8]) -> bool>(
    extents: &[Extent],
    test_for: impl Fn(usize) -> Test + Sync,
    context: &Context,
) -> Result<Vec<Option<Digest>>> {
    let shares = share_out(extents, context.budget.threads);
    let memory = context.budget.buffers / shares.len().max(1);
    let hash = |share: &Vec<usize>| hash_share(extents, share, &test_for, memory, context);
    let hashed: Vec<_> = shares.par_iter().map(hash).collect::<Result<_>>()?;
    let mut md5s = vec![None; extents.len()];
    for (index, md5) in hashed.into_iter().flatten() {
        md5s[index] = Some(md5);
    }
    Ok(md5s)
}

/// The indices of the extents for each thread. Large files come first, and then the others in the
/// order of their paths, which is often their order on the disk.
fn share_out(extents: &[Extent], threads: usize) -> Vec<Vec<usize>> {
    let total = saturating_sum(extents.iter().map(|extent| extent.len));
    let least_large = total / (threads * MOST_LANES) as u64 / LARGE_PART;
    let mut order: Vec<usize> = (0..extents.len()).collect();
    order.sort_by_key(|&index| {
        let Extent { source, len, .. } = &extents[index];
        (Reverse(least_large.max(*len)), source.path.as_os_str())
    });

    let mut shares: Vec<(u64, Vec<usize>)> = vec![(0, Vec::new()); threads.min(extents.len())];
    for index in order {
        let lightest = shares.iter_mut().min_by_key(|(bytes, _)| *bytes);
        let (bytes, share) = lightest.expect("there is a share if there is an extent");
        *bytes = bytes.saturating_add(extents[index].len);
        share.push(index);
    }
    shares.into_iter().map(|(_, share)| share).collect()
}

fn hash_share<Test: FnMut(&[u8]) -> bool>(
    extents: &[Extent],
    share: &[usize],
    test_for: impl Fn(usize) -> Test,
    memory: usize,
    context: &Context,
) -> Result<Vec<(usize, Digest)>> {
    let files = share.iter().map(|&index| (index, extents[index].len));
    let mut buffer = Buffer::zeroed(batch_len(files.clone().map(|(_, len)| len), memory))?;
    let mut turns = Turns::new(files, TURN as u64, buffer.len());
    let mut unfinished: HashMap<usize, (Md5, Test)> = HashMap::new();
    let mut finished = Vec::new();
    while let Some(batch) = turns.next() {
        let mut streams = Vec::new();
        let mut passed = Vec::new();
        for (run, bytes) in batch.iter().zip(turns::parts(&batch, &mut buffer)) {
            extents[run.file].read(bytes, run.bytes.start);
            context.progress.advance(bytes.len());
            let start = || (Md5::new(), test_for(run.file));
            let (md5, mut test) = unfinished.remove(&run.file).unwrap_or_else(start);
            if test(bytes) {
                streams.push(Stream::new(md5, bytes));
                passed.push((run, test));
            } else {
                turns.abandon(run.file);
            }
        }
        lanes::advance(&mut streams, 1);
        for ((run, test), Stream { md5, .. }) in passed.into_iter().zip(streams) {
            if run.bytes.end == extents[run.file].len {
                finished.push((run.file, md5.finalize()));
            } else {
                unfinished.insert(run.file, (md5, test));
            }
        }
    }
    Ok(finished)
}

/// Room for a turn in each lane. Without enough files or `memory` for lanes, it is one piece.
fn batch_len(lens: impl ExactSizeIterator<Item = u64>, memory: usize) -> usize {
    if lens.len().min(memory / TURN) < FEWEST_LANES {
        return PIECE;
    }
    let turns = lens.take(MOST_LANES).map(|len| len.min(TURN as u64));
    (turns.sum::<u64>() as usize).clamp(PIECE, memory)
}
