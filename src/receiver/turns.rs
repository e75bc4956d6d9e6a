//! The two codes take turns at a frame that hard decoding does not repair.
//!
//! The inner decoder gives a reliability for each bit. Each word that then decodes, hard or soft,
//! is pinned in the trellis. Its bytes lie between the other words', so that cuts short their
//! bursts of errors, and the inner decoder runs again.
//!
//! A word may be pinned on a guess, with more risk than a frame may have. Neither that pin nor what
//! follows from it is any evidence for the word. So once every word is decoded, all such words are
//! set free, and must decode again with only the sure words pinned. Those stand on their own risk:
//! a wrong pin adds errors to the other words, and does not bring them near a codeword.
//!
//! Sources: E. Paaske, "Improved decoding for a concatenated coding system recommended by CCSDS",
//! *IEEE Transactions on Communications* 38(8), 1138–1144, 1990; O. Collins and M. Hizlan,
//! "Determinate state convolutional codes", the same, 41(12), 1785–1794, 1993.

use super::block::Block;
use super::frame::Recovery;
use super::inner::Reliabilities;
use super::link::Link;
use super::outer::{Answer, Outer, Words};
use crate::convolutional::Pin;
use crate::error::Result;
use crate::memory;

/// The most passes of the inner decoder for one frame. A word takes at most two, one to pin it
/// and one to check it, so this binds only past depth 16.
const MOST_TURNS: usize = 32;

/// A word with at most this risk is pinned with no search for a likelier one.
const LIKELY: f64 = 1e-3;

pub(super) struct Turns<'a> {
    link: &'a Link,
    outer: &'a Outer,
    reliabilities: Reliabilities<'a>,
    /// For each bit of the block.
    pins: Vec<Pin>,
    /// The byte of the block at which the body starts.
    start: usize,
    /// The randomiser, for each byte of the body.
    randomiser: Vec<u8>,
    /// The reliabilities of each word's bits, without the randomiser, word after word.
    values: Vec<f32>,
    turns: usize,
    recovery: Recovery,
}

impl<'a> Turns<'a> {
    /// `is_seen` tells which of the markers before and after the body are there to be pinned.
    pub fn new(
        link: &'a Link,
        outer: &'a Outer,
        block: &Block,
        is_seen: [bool; 2],
    ) -> Result<Self> {
        let body = &block.body;
        let mut pins = memory::filled(None, 8 * block.len)?;
        let markers = [body.start - link.marker.len(), body.end];
        for (start, is_seen) in markers.into_iter().zip(is_seen) {
            for (i, &byte) in link.marker.iter().enumerate() {
                pin(&mut pins, start + i, is_seen.then_some(byte));
            }
        }
        let mut randomiser = memory::filled(0, body.len())?;
        link.randomise(&mut randomiser);
        Ok(Self {
            link,
            outer,
            reliabilities: Reliabilities::new(link, block, block.symbols())?,
            pins,
            start: body.start,
            randomiser,
            values: memory::filled(0.0, 8 * body.len())?,
            turns: 0,
            recovery: Recovery::Soft,
        })
    }

    /// Decodes the rest of the `words`, and says how. It gives `None` if some word is lost.
    pub fn take(mut self, words: &mut Words) -> Result<Option<Recovery>> {
        let sure = self.link.max_risk / self.link.depth as f64;
        while self.can_pin() && !words.are_all_decoded() {
            match self.turn(words, sure.max(LIKELY))? {
                Outcome::Decoded => {}
                Outcome::Guessed(answer) => words.accept(&answer),
                Outcome::Stuck => return Ok(None),
            }
        }
        words.forget_above(sure);
        while !words.are_all_decoded() {
            let has_advanced = matches!(self.turn(words, sure)?, Outcome::Decoded);
            if !(words.are_all_decoded() || has_advanced && self.can_pin()) {
                return Ok(None);
            }
        }
        Ok(Some(self.recovery))
    }

    /// Whether one word can help another.
    fn can_pin(&self) -> bool {
        self.link.inner.is_some() && self.link.depth > 1
    }

    /// Runs the inner decoder, and accepts the words that then decode within `most_risk`. Where
    /// those can help the rest, it goes no further than the least effort that gives one.
    fn turn(&mut self, words: &mut Words, most_risk: f64) -> Result<Outcome> {
        if self.turns == MOST_TURNS {
            return Ok(Outcome::Stuck);
        }
        self.run_inner(words);
        // The union bound, over the usual chain's try and one for each turn.
        let tries = (self.turns + 1) as f64;
        let mut outcome = Outcome::Stuck;
        for decoder in &self.outer.soft {
            let by_word = self.values.chunks_exact(8 * self.link.outer.n());
            for (index, values) in by_word.enumerate() {
                if words.is_decoded(index) {
                    continue;
                }
                let Some(answer) = Answer::find(decoder, index, values, tries)? else {
                    continue;
                };
                if answer.risk <= most_risk {
                    words.accept(&answer);
                    outcome = Outcome::Decoded;
                } else if answer.risk < outcome.risk_to_beat(tries) {
                    outcome = Outcome::Guessed(answer);
                }
            }
            if matches!(outcome, Outcome::Decoded) && self.can_pin() {
                break;
            }
        }
        Ok(outcome)
    }

    /// Pins the decoded words, and finds the reliabilities of the others.
    fn run_inner(&mut self, words: &Words) {
        let depth = self.link.depth;
        let n = self.link.outer.n();
        for (j, (&byte, &random)) in words.bytes.iter().zip(&self.randomiser).enumerate() {
            let known = words.is_decoded(j % depth).then_some(byte ^ random);
            pin(&mut self.pins, self.start + j, known);
        }
        if self.can_pin() && (0..depth).any(|index| words.is_decoded(index)) {
            self.recovery = Recovery::Pinned;
        }
        let by_byte = self.reliabilities.given(&self.pins).as_chunks::<8>().0;
        for (j, (bits, &random)) in by_byte[self.start..]
            .iter()
            .zip(&self.randomiser)
            .enumerate()
        {
            let word = j % depth;
            let to = &mut self.values[8 * (word * n + j / depth)..][..8];
            for (b, (to, &value)) in to.iter_mut().zip(bits).enumerate() {
                let is_flipped = random << b & 0x80 != 0;
                *to = if is_flipped { -value } else { value };
            }
        }
        self.turns += 1;
    }
}

/// What a turn achieved.
enum Outcome {
    /// At least one word was accepted.
    Decoded,
    /// None was, and this had the least risk.
    Guessed(Answer),
    Stuck,
}

impl Outcome {
    /// A guess must be better than any before it, and better than the bound for mere noise.
    fn risk_to_beat(&self, tries: f64) -> f64 {
        match self {
            Self::Decoded => 0.0,
            Self::Guessed(answer) => answer.risk,
            Self::Stuck => tries,
        }
    }
}

/// Pins the byte of the block at `index`, or sets it free.
fn pin(pins: &mut [Pin], index: usize, byte: Option<u8>) {
    for (b, pin) in pins[8 * index..][..8].iter_mut().enumerate() {
        *pin = byte.map(|byte| byte << b & 0x80 != 0);
    }
}
