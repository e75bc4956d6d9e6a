//! The codewords that an idle channel makes.
//!
//! A dead carrier is a constant, a preamble an alternation, and either of them behind a
//! derandomiser is the output of a shift register. All are sequences of low *linear complexity*: a
//! short linear recurrence generates them. Many are codewords, and they fit their input as well as
//! any true frame.
//!
//! What is short depends on the code, since every word of a cyclic code has a recurrence of length
//! k. A recurrence of length L and its first L terms make 2L symbols, so at most q^2L words have
//! one. Of the q^k codewords, that is a share of q^(2L - k) at most.

use super::complexity::linear_complexity;
use crate::error::Result;
use crate::field::Field;
use crate::rs::{Recurrences, ReedSolomon};

/// At most one random message in 2^20 has a recurrence that is refused.
const RARITY_BITS: f64 = 20.0;

/// A code with few message bits can spare no whole recurrence. It still refuses constants, and
/// alternations, where at most one message in 2^12 is such a word.
const PERIOD_RARITY_BITS: f64 = 12.0;

/// No randomiser is this long, and the cost of the test grows with it.
const LONGEST_RECURRENCE: usize = 128;

/// Terms past 2L. Each leaves a word with no such recurrence about one chance in q of seeming to
/// have one.
const SPARE_TERMS: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Guard {
    /// The longest recurrence that is refused. Only the zero word has one of length 0.
    complexity: usize,
    /// The longest period that is refused: 0 for none, 1 for constants, or 2 for alternations too.
    period: usize,
}

impl Guard {
    pub fn new(code: &ReedSolomon) -> Self {
        let symbol_bits = (code.field().order() as f64).log2();
        // How many symbols a family of words may choose freely, and still be this rare among the
        // codewords.
        let free_symbols = |rarity_bits: f64| {
            code.k()
                .saturating_sub((rarity_bits / symbol_bits).ceil() as usize)
        };
        Self {
            complexity: (free_symbols(RARITY_BITS) / 2).min(LONGEST_RECURRENCE),
            period: free_symbols(PERIOD_RARITY_BITS).min(2),
        }
    }

    pub fn refuses(self, field: &Field, word: &[u16]) -> Result<bool> {
        if self.period > 0 && word[self.period..] == word[..word.len() - self.period] {
            return Ok(true);
        }
        // The start of a word nearly always settles it. The whole may be long enough to need an
        // FFT.
        let start = &word[..word.len().min(2 * self.complexity + SPARE_TERMS)];
        Ok(linear_complexity(field, start)? <= self.complexity
            && Recurrences::of(field, word)?.length <= self.complexity)
    }
}
