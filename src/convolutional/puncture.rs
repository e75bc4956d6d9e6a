//! Puncturing: a repeating pattern that says which coded bits are sent.

use crate::error::{Result, ensure};
use crate::limits::MAX_PUNCTURE_LEN;
use crate::memory;
use crate::rm::check_bits;

/// A short pattern is repeated to this length, so that the loop over its places seldom ends.
const LEAST_SPAN: usize = 256;

pub(crate) struct Puncture {
    /// The shortest pattern that repeats to give the user's.
    pattern: Vec<u8>,
    /// How many bits are sent before each place in the pattern, and then in all of it.
    sent: Vec<u32>,
    /// The places of the bits that are sent, in a `span` of whole patterns.
    places: Vec<u32>,
    span: usize,
}

impl Puncture {
    pub fn new(pattern: &[u8]) -> Result<Self> {
        let len = pattern.len();
        ensure!(
            len <= MAX_PUNCTURE_LEN,
            Limit,
            "puncture has length {len}, but the limit is {MAX_PUNCTURE_LEN}"
        );
        check_bits("puncture", pattern)?;
        ensure!(pattern.contains(&1), Parameter, "puncture sends no bit");
        let repeats = |&by: &usize| len.is_multiple_of(by) && pattern[by..] == pattern[..len - by];
        let pattern = &pattern[..(1..len).find(repeats).unwrap_or(len)];
        let mut sent = memory::filled(0, pattern.len() + 1)?;
        for (i, &is_sent) in pattern.iter().enumerate() {
            sent[i + 1] = sent[i] + u32::from(is_sent);
        }
        let span = if pattern == [1] {
            0
        } else {
            LEAST_SPAN.next_multiple_of(pattern.len())
        };
        let is_sent = |&place: &u32| pattern[place as usize % pattern.len()] == 1;
        Ok(Self {
            places: memory::collect((0..span as u32).filter(is_sent))?,
            span,
            pattern: memory::copied(pattern)?,
            sent,
        })
    }

    pub fn sends_all(&self) -> bool {
        self.pattern.len() == 1
    }

    /// The steps after which the pattern starts again with a step's first output.
    pub fn period(&self, outputs: usize) -> usize {
        let len = self.pattern.len();
        let is_whole = |&repeats: &usize| (repeats * len).is_multiple_of(outputs);
        (1..outputs).find(is_whole).unwrap_or(outputs) * len / outputs
    }

    /// How many of the first `coded` bits are sent.
    pub fn sent_before(&self, coded: usize) -> usize {
        let len = self.pattern.len();
        coded / len * self.sent[len] as usize + self.sent[coded % len] as usize
    }

    /// Moves the `count` values at the end of `values` to their places, with zeros between. They
    /// are those sent for the coded bits from the one numbered `first`.
    pub fn spread<M: Copy + Default>(&self, first: usize, count: usize, values: &mut [M]) {
        let mut next = values.len() - count;
        values[..next].fill(M::default());
        let mut start = (first % self.span).wrapping_neg();
        let mut places = &self.places[self.sent_before(first % self.span)..];
        while next < values.len() {
            // No value moves towards the end, so none is overwritten before it has moved.
            for (&place, from) in places.iter().zip(next..values.len()) {
                values[start.wrapping_add(place as usize)] = std::mem::take(&mut values[from]);
            }
            next += places.len();
            start = start.wrapping_add(self.span);
            places = &self.places;
        }
    }

    /// Whether each coded bit is sent, from the one numbered `first`, without end.
    pub fn marks(&self, first: usize) -> impl Iterator<Item = bool> {
        let mut place = first % self.pattern.len();
        std::iter::repeat_with(move || {
            let is_sent = self.pattern[place] == 1;
            place = if place + 1 == self.pattern.len() {
                0
            } else {
                place + 1
            };
            is_sent
        })
    }
}
