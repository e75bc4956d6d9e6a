//! What a decoder is told of a word, beside its symbols.

use crate::error::{Error, Result};
use crate::rs::code::Code;

/// Pass it by reference. A copy would be read in wider pieces than it was written in, and that
/// stall is a third of the time of a short, clean word.
pub(super) struct Task<'a> {
    pub code: &'a Code,
    /// The leading zeros of a shortened word, which were not sent.
    pub padding: usize,
    /// Positions in the word as it was sent.
    pub erasures: &'a [u32],
    /// The most errors and erasures together that may be corrected.
    pub max_degree: usize,
}

impl<'a> Task<'a> {
    /// For a word of `len` symbols, in which at most `limit` errors are corrected.
    #[inline(always)]
    pub fn new(code: &'a Code, len: usize, erasures: &'a [u32], limit: usize) -> Result<Self> {
        let Some(spare_checks) = code.r().checked_sub(erasures.len()) else {
            return Err(Error::UNCORRECTABLE);
        };
        let max_errors = limit.min(spare_checks / 2);
        Ok(Self {
            code,
            padding: code.n - len,
            erasures,
            max_degree: erasures.len() + max_errors,
        })
    }

    /// The point of a position in the word.
    #[inline(always)]
    pub fn point(&self, position: u32) -> u16 {
        self.code.geometry.points[self.padding + position as usize]
    }
}

/// The solution of the key equation, as in [`textbook::syndrome`](crate::textbook::syndrome).
#[derive(Clone, Copy)]
pub(super) struct Solution<'a, E> {
    /// σ, the reversal of Λ.
    pub locator: &'a [E],
    /// ω, the reversal of the terms of Λ·S from z^r up, of which there are deg σ. These are what
    /// Berlekamp–Massey leaves at hand. They stand for the textbook's terms below z^r, and the only
    /// change to Forney's formula is a factor of -x^r.
    pub evaluator: &'a [E],
}
