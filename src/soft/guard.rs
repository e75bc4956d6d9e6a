//! The codewords that an idle channel makes.
//!
//! A dead carrier is a constant, a preamble an alternation, and either of them behind a
//! derandomiser is the output of a shift register. All are sequences of low *linear complexity*: a
//! short linear recurrence generates them. Many are codewords, and they fit their input as well as
//! any true frame.
//!
//! What counts as short depends on the code, since every word of a cyclic code has a recurrence of
//! length k. A recurrence of length L is fixed by 2L symbols: its coefficients and its first terms.
//! So at most a share q^(2L - k) of the q^k codewords have one.

use super::complexity::linear_complexity;
use crate::error::Result;
use crate::field::Field;
use crate::rs::Recurrences;

/// A random message is refused for its recurrence with a chance of at most 2⁻²⁰.
const RARITY_BITS: f64 = 20.0;

/// A code with few message bits may be unable to refuse any recurrence. It still refuses constants
/// and alternations, if a random message is one with a chance of at most 2⁻¹².
const PERIOD_RARITY_BITS: f64 = 12.0;

/// The longest recurrence ever tested. No randomiser is longer, and the cost of the test grows with
/// it.
const LONGEST_RECURRENCE: usize = 128;

/// The terms tested beyond 2L. A word with no such recurrence passes each with a chance of about
/// 1/q.
const SPARE_TERMS: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Guard {
    /// The longest recurrence that is refused. Only the zero word has one of length 0.
    complexity: usize,
    /// The longest period that is refused: 0 for none, 1 for constants, or 2 for alternations too.
    period: usize,
}

impl Guard {
    /// For a code with k symbols of this field in a message.
    pub fn new(field: &Field, k: usize) -> Self {
        let symbol_bits = (field.order() as f64).log2();
        // The most symbols that a family of words may choose freely, and still be this rare among
        // the codewords.
        let free_symbols =
            |rarity_bits: f64| k.saturating_sub((rarity_bits / symbol_bits).ceil() as usize);
        Self {
            complexity: (free_symbols(RARITY_BITS) / 2).min(LONGEST_RECURRENCE),
            period: free_symbols(PERIOD_RARITY_BITS).min(2),
        }
    }

    pub fn refuses(self, field: &Field, word: &[u16]) -> Result<bool> {
        if self.period > 0 && word[self.period..] == word[..word.len() - self.period] {
            return Ok(true);
        }
        // The start of a word nearly always decides. Only then is the whole word tested, which may
        // take an FFT.
        let start = &word[..word.len().min(2 * self.complexity + SPARE_TERMS)];
        Ok(linear_complexity(field, start)? <= self.complexity
            && Recurrences::of(field, word)?.length <= self.complexity)
    }
}
