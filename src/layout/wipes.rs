//! Finds the words of a stream that were wiped.
//!
//! A *blank* word is one symbol over and over: zeros, or in some codes any constant. It is a
//! codeword, so a wiped word decodes. But a wipe seldom ends where a word does, and each end of a
//! run of words that decode to blanks may show it:
//!
//! - The wipe stops short, and the errors of the last blank word crowd at its outer edge.
//! - The wipe goes on, and the errors of the next word crowd at its inner edge, all of them blanks.
//!
//! A run counts as wiped if scattered errors would hardly ever crowd so.

use std::ops::Range;

use super::erased::erasures_in;
use crate::error::Result;
use crate::field::Symbol;
use crate::memory;
use crate::rs::{ReedSolomon, RsMethod};

/// A run is wiped if scattered errors give its ends a chance below this. That takes two symbols
/// left at the edge of a word of 204 or more, or one wiped in its neighbour.
const CHANCE_OF_SCATTER: f64 = 5e-5;

/// What a wipe leaves may have blanks of its own, so errors this far apart still crowd.
const WIDEST_STEP: usize = 4;

/// If this many errors at an edge do not show a wipe, more would not.
const MOST_TO_WEIGH: usize = 64;

/// The symbols that are counted at once: a vector of bytes.
const SYMBOLS_AT_ONCE: usize = 16;

/// The edge of a word.
#[derive(Clone, Copy)]
enum Edge {
    Start,
    End,
}

impl Edge {
    /// From a position to the edge; or the reverse.
    fn distance(self, position: usize, len: usize) -> usize {
        match self {
            Self::Start => position,
            Self::End => len - 1 - position,
        }
    }
}

pub(super) struct Stream<'a, S> {
    /// With its padding first.
    pub code: &'a ReedSolomon,
    pub symbols: &'a [S],
    /// These offsets ascend. An erased symbol is no evidence.
    pub erasures: &'a [u64],
}

impl<S: Symbol> Stream<'_, S> {
    /// The runs of words that were wiped, ascending.
    pub fn wiped_runs(&self) -> Result<Vec<Range<usize>>> {
        let count = self.symbols.len().div_ceil(self.code.n());
        let t = self.code.t();
        let r = self.code.r();
        let mut runs = Vec::new();
        let mut words = self.symbols.chunks(self.code.n()).enumerate().peekable();
        while let Some((first, word)) = words.next() {
            // What a wipe leaves at the start of a word is t symbols at most. If the two after
            // those are alike, the word may be that blank.
            let blank = match word.get(t..) {
                Some(&[a, b, ..]) if a == b => a,
                _ => S::default(),
            };
            let is_near_blank = |&(index, word): &(usize, &[S])| match self.erasures {
                [] => count_others(blank, word, t) <= t,
                _ => count_others(blank, word, r) <= r && self.is_near_with_erasures(blank, index),
            };
            if !is_near_blank(&(first, word)) {
                continue;
            }
            let mut run = first..first + 1;
            while words.next_if(is_near_blank).is_some() {
                run.end += 1;
            }
            if self.is_wiped(blank, run.clone(), count)? {
                memory::push(&mut runs, run)?;
            }
        }
        Ok(runs)
    }

    #[inline]
    fn offsets(&self, index: usize) -> Range<usize> {
        let start = index * self.code.n();
        start..self.symbols.len().min(start + self.code.n())
    }

    #[inline]
    fn word(&self, index: usize) -> &[S] {
        &self.symbols[self.offsets(index)]
    }

    fn erased(&self, index: usize) -> impl Iterator<Item = usize> {
        let offsets = self.offsets(index);
        let own = erasures_in(self.erasures, offsets.clone());
        own.iter()
            .map(move |&offset| offset as usize - offsets.start)
    }

    #[inline(never)]
    fn is_erased(&self, index: usize, position: usize) -> bool {
        let offset = (self.offsets(index).start + position) as u64;
        self.erasures.binary_search(&offset).is_ok()
    }

    /// Whether a word is within the decoder's reach of a blank one.
    fn is_near_with_erasures(&self, blank: S, index: usize) -> bool {
        let word = self.word(index);
        let t = self.code.t();
        let erased = self.erased(index).count();
        let erased_others = self.erased(index).filter(|&i| word[i] != blank).count();
        let errors = count_others(blank, word, t + erased_others) - erased_others;
        errors <= t && 2 * errors + erased <= self.code.r()
    }

    #[inline(never)]
    fn is_wiped(&self, blank: S, run: Range<usize>, count: usize) -> Result<bool> {
        let mut at_start = self.chance_of_remains(blank, run.start, Edge::Start);
        if run.start > 0 {
            at_start = at_start.min(self.chance_of_overrun(blank, run.start - 1, Edge::End)?);
        }
        let mut at_end = self.chance_of_remains(blank, run.end - 1, Edge::End);
        if run.end < count {
            at_end = at_end.min(self.chance_of_overrun(blank, run.end, Edge::Start)?);
        }
        if at_start * at_end >= CHANCE_OF_SCATTER {
            return Ok(false);
        }
        // Where the blank word is no codeword, the decoder is not misled.
        self.code
            .is_codeword(&memory::filled(blank, self.code.n())?)
    }

    /// The chance that the e errors of a blank word, if scattered, crowd so at an `edge`: that some
    /// x of them lie in the nearest L symbols. That is at most C(L, x) C(e, x) / C(n, x).
    fn chance_of_remains(&self, blank: S, index: usize, edge: Edge) -> f64 {
        let word = self.word(index);
        let len = word.len();
        if (0..WIDEST_STEP.min(len)).all(|distance| word[edge.distance(distance, len)] == blank) {
            return 1.0;
        }
        let is_wrong = |i: usize| word[i] != blank && !self.is_erased(index, i);
        let mut distances = (0..len).filter(|&distance| is_wrong(edge.distance(distance, len)));
        let errors = distances.clone().count();
        let mut least = 1f64;
        let mut reach = 0;
        for x in 1..=errors.min(MOST_TO_WEIGH) {
            match distances.next() {
                Some(distance) if distance < reach + WIDEST_STEP => reach = distance + 1,
                _ => break,
            }
            let ways = (0..x).map(|i| (reach - i) as f64 / (i + 1) as f64);
            let hits = (0..x).map(|i| (errors - i) as f64 / (len - i) as f64);
            least = least.min(ways.zip(hits).map(|(ways, hit)| ways * hit).product());
        }
        least
    }

    /// The chance that the e errors of a run's neighbour, if scattered, have made blanks of all its
    /// x other symbols that are nearest to an `edge`: C(e, x) / C(n, x), and each must be a blank.
    fn chance_of_overrun(&self, blank: S, index: usize, edge: Edge) -> Result<f64> {
        let word = self.word(index);
        let len = word.len();
        let from_edge = (0..len).map(|distance| edge.distance(distance, len));
        let unerased = from_edge.filter(|&i| !self.is_erased(index, i));
        let count_blanks = || unerased.clone().take_while(|&i| word[i] == blank).count();
        if unerased.clone().next().is_none_or(|i| word[i] != blank) {
            return Ok(1.0);
        }
        let erased = &memory::collect(self.erased(index).map(|i| i as u32))?;
        let mut decoded = memory::copied(word)?;
        match self
            .code
            .decode_shortened(RsMethod::Auto, &mut decoded, erased, None)
        {
            // Blanks that would use most of the decoder's reach are the likeliest cause.
            Err(error) if error.is_uncorrectable() => {
                return Ok(if 2 * count_blanks() > self.code.t() {
                    0.0
                } else {
                    1.0
                });
            }
            Ok(0) => return Ok(1.0),
            outcome => outcome?,
        };

        let blanks = count_blanks();
        let is_wrong = |&i: &usize| word[i] != decoded[i];
        let wiped = unerased.clone().take(blanks).filter(is_wrong).count();
        let others = unerased.skip(blanks).filter(is_wrong);
        let other_errors = others.clone().count();
        // Some channels lose symbols to blanks, and the other errors show how often.
        let other_blanks = others.filter(|&i| word[i] == blank).count();
        let share = other_blanks as f64 / other_errors.max(1) as f64;
        let of_a_blank = share.max(1.0 / self.code.field().order() as f64);
        let errors = wiped + other_errors;
        let hits = (0..wiped).map(|i| (errors - i) as f64 / (len - i) as f64);
        Ok(hits.map(|hit| hit * of_a_blank).product())
    }
}

/// The symbols that are not the `blank`. It stops once they are more than `most`, and so reads
/// little of most words.
#[inline]
fn count_others<S: Symbol>(blank: S, symbols: &[S], most: usize) -> usize {
    let count = |part: &[S]| -> u8 { part.iter().map(|&symbol| u8::from(symbol != blank)).sum() };
    let (parts, rest) = symbols.as_chunks::<SYMBOLS_AT_ONCE>();
    let mut others = 0;
    for part in parts
        .iter()
        .filter(|&part| *part != [blank; SYMBOLS_AT_ONCE])
    {
        others += usize::from(count(part));
        if others > most {
            return others;
        }
    }
    others + usize::from(count(rest))
}
