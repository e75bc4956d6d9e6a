//! What a decoder is told of a word, beside its symbols.

use crate::error::{Error, Result};
use crate::rs::code::Code;

/// The parameters of one decoding. Pass it by reference: a copy causes a store-forwarding stall,
/// which is a third of the time of a short, clean word.
pub(super) struct Task<'a> {
    pub code: &'a Code,
    /// The number of leading zeros of a shortened word, which were not sent.
    pub padding: usize,
    /// The erased positions, counted in the word as it was sent.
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
    /// ω: the reversal of the deg σ terms of Λ·S from z^r up, which Berlekamp–Massey leaves at
    /// hand. They replace the textbook's terms below z^r, which only multiplies Forney's formula by
    /// -x^r.
    pub evaluator: &'a [E],
}
