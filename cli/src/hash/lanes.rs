//! Many MD5s at once. One is serial, but each lane of a vector can take another message.

use std::cmp::Reverse;

use corrigo::Backend;
use fearless_simd::Level;
use md5_many::Md5Many;
use rayon::prelude::*;

use super::digest::{Digest, Md5};

const BLOCK: usize = 64;

/// The messages that keep the widest vectors busy: two vectors of 16, one of which works while the
/// other waits for its last result.
pub const MOST_LANES: usize = 32;
const VECTORS: usize = 2;

/// A block takes about 2.5 times as long in a lane as alone, so fewer messages gain nothing.
pub const FEWEST_LANES: usize = 3;

/// An unfinished hash, and the next bytes of its message.
pub struct Stream<'a> {
    pub md5: Md5,
    bytes: &'a [u8],
}

impl<'a> Stream<'a> {
    pub fn new(md5: Md5, bytes: &'a [u8]) -> Self {
        Self { md5, bytes }
    }

    fn advance_alone(&mut self, len: usize) {
        let first;
        (first, self.bytes) = self.bytes.split_at(len.min(self.bytes.len()));
        self.md5.update(first);
    }

    fn finish_block(&mut self) {
        self.advance_alone((self.md5.bytes_hashed().wrapping_neg() % BLOCK as u64) as usize);
    }
}

/// Hashes the bytes of all the `streams`, which are dealt to so many `threads`.
pub fn advance(streams: &mut [Stream], threads: usize) {
    // The longest go first, so that the last to end have company.
    let mut sorted: Vec<&mut Stream> = streams.iter_mut().collect();
    sorted.sort_by_key(|stream| Reverse(stream.bytes.len()));
    if threads == 1 {
        return advance_in_order(sorted);
    }
    let mut hands: Vec<Vec<&mut Stream>> = Vec::new();
    hands.resize_with(threads, Vec::new);
    for (place, stream) in sorted.into_iter().enumerate() {
        hands[place % threads].push(stream);
    }
    hands.into_par_iter().for_each(advance_in_order);
}

/// The hash of each whole message.
pub fn digests<'a>(messages: impl Iterator<Item = &'a [u8]>) -> Vec<Digest> {
    let start = |message| Stream::new(Md5::new(), message);
    let mut streams: Vec<Stream> = messages.map(start).collect();
    advance(&mut streams, 1);
    let states: Vec<Md5> = streams.iter().map(|stream| stream.md5).collect();
    let mut digests = vec![Digest::default(); states.len()];
    engine().finalize_many(&states, &mut digests);
    digests
}

/// Its vectors are no wider than the library's, so `CORRIGO_BACKEND` lets each width be tested.
fn engine() -> Md5Many {
    let widest = Level::new();
    Md5Many::from_level(match Backend::selected().map(Backend::name) {
        Ok("avx512") => widest,
        #[cfg(target_arch = "x86_64")]
        Ok("gfni" | "avx2") => widest.as_avx2().map_or(widest, Level::Avx2),
        _ => Level::baseline(),
    })
}

/// Runs the lanes in step until one has no whole block left, and gives that lane the next stream.
fn advance_in_order(streams: Vec<&mut Stream>) {
    let engine = engine();
    let mut waiting = streams.into_iter();
    let mut running: Vec<&mut Stream> = Vec::new();
    loop {
        let free_lanes = VECTORS * engine.lanes() - running.len();
        running.extend(waiting.by_ref().take(free_lanes));
        if running.len() < FEWEST_LANES {
            let rest = running.into_iter().chain(waiting);
            return rest.for_each(|stream| stream.advance_alone(usize::MAX));
        }
        running.iter_mut().for_each(|stream| stream.finish_block());
        advance_in_step(engine, &mut running);
        for stream in running.extract_if(.., |stream| stream.bytes.len() < BLOCK) {
            stream.advance_alone(BLOCK);
        }
    }
}

/// Hashes as many blocks of each stream as the shortest has.
fn advance_in_step(engine: Md5Many, running: &mut [&mut Stream]) {
    let blocks = running.iter().map(|stream| stream.bytes.len() / BLOCK);
    let len = BLOCK * blocks.min().unwrap_or(0);
    if len == 0 {
        return;
    }
    // The engine is several times slower on part of a vector, so spare lanes repeat the others.
    let lanes = running.len().next_multiple_of(engine.lanes());
    let filled = running.iter().cycle().take(lanes);
    let (mut states, inputs): (Vec<Md5>, Vec<&[u8]>) = filled
        .map(|stream| (stream.md5, &stream.bytes[..len]))
        .unzip();
    engine.update_many(&mut states, &inputs);
    for (stream, md5) in running.iter_mut().zip(states) {
        **stream = Stream::new(md5, &stream.bytes[len..]);
    }
}
