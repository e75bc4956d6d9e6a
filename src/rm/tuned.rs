//! Which of the kernels for short words serves each form of input.

use super::abreast::{self, Map, UNCLEAR};
use super::input::{Bits, Input};
use super::outputs::Outputs;
use super::{ReedMuller, batch, short};
use crate::error::Result;
use crate::simd::Scratch;

/// Each call decodes all the words or none, and says which.
pub(crate) trait Tuned: Input {
    #[inline(always)]
    fn decode_plain(
        code: &ReedMuller,
        words: &[Self::Unit],
        outputs: &mut Outputs<Self::Score>,
    ) -> Result<bool> {
        let map = Map { backend: code.backend, m: code.m, length: code.n(), columns: None, scrambler: 0 };
        let suits = outputs.runners_up.is_none() && map.suits(outputs.messages.len());
        Ok(suits && Self::decode_mapped(map, code.m, words, outputs)?)
    }

    /// `constant_bit` is where the constant stands in a message.
    fn decode_mapped(
        _: Map,
        _constant_bit: u32,
        _words: &[Self::Unit],
        _: &mut Outputs<Self::Score>,
    ) -> Result<bool> {
        Ok(false)
    }
}

#[inline(always)]
fn in_16_bits<I: batch::Columns>(
    code: &ReedMuller,
    words: &[I::Unit],
    outputs: &mut Outputs<u32>,
) -> Result<bool> {
    if batch::suits(code, outputs.messages.len()) {
        batch::decode::<I>(code, words, outputs);
    } else if outputs.runners_up.is_none() && short::suits::<I>(code) {
        short::decode::<I>(code, words, outputs);
    } else {
        return Ok(false);
    }
    Ok(true)
}

impl Tuned for Bits {
    fn decode_plain(code: &ReedMuller, words: &[u8], outputs: &mut Outputs<u32>) -> Result<bool> {
        in_16_bits::<Self>(code, words, outputs)
    }
}

impl Tuned for i8 {
    fn decode_plain(code: &ReedMuller, words: &[i8], outputs: &mut Outputs<u32>) -> Result<bool> {
        in_16_bits::<Self>(code, words, outputs)
    }

    fn decode_mapped(map: Map, constant_bit: u32, words: &[i8], outputs: &mut Outputs<u32>) -> Result<bool> {
        let period = map.period().min(map.length);
        let count = outputs.messages.len();
        let (folded, mut scratch) = (Map { length: period, ..map }, Scratch::<288>::new());
        if !folded.suits(count) || map.length > 255 * period {
            return Ok(false);
        }
        let step = (8192 / period).min(count).next_multiple_of(16);
        let sums = scratch.zeroed::<i16>(step * period)?;
        for (first, words) in (0..count).step_by(step).zip(words.chunks(step * map.length)) {
            abreast::fold(map.backend, words, map.length, period, sums);
            let outputs = &mut outputs.part(first..count.min(first + step));
            // The even and the odd positions are summed apart, and in order each has half the values.
            match map.length < 256 || (folded.is_direct() && map.length < 511) {
                true => folded.decode::<i16, _>(sums, constant_bit, outputs)?,
                false => folded.decode::<i32, _>(sums, constant_bit, outputs)?,
            }
        }
        Ok(true)
    }
}

impl Tuned for u8 {}

impl Tuned for i16 {
    fn decode_mapped(map: Map, constant_bit: u32, words: &[i16], outputs: &mut Outputs<u64>) -> Result<bool> {
        let suits = map.suits(outputs.messages.len());
        if suits { map.decode::<i32, _>(words, constant_bit, outputs).map(|()| true) } else { Ok(false) }
    }
}

impl Tuned for f32 {
    fn decode_mapped(map: Map, constant_bit: u32, words: &[f32], outputs: &mut Outputs<f64>) -> Result<bool> {
        if !map.suits(outputs.messages.len()) {
            return Ok(false);
        }
        if outputs.scores.is_some() || !map.is_direct() {
            return in_doubles(map, constant_bit, words, outputs).map(|()| true);
        }
        // Single precision finds nearly every winner, though not its exact score.
        map.decode::<f32, _>(words, constant_bit, outputs)?;
        for (words, messages) in words.chunks(8 * map.length).zip(outputs.messages.chunks_mut(8)) {
            if messages.contains(&UNCLEAR) {
                in_doubles(
                    map,
                    constant_bit,
                    words,
                    &mut Outputs { messages, scores: None, runners_up: None },
                )?;
            }
        }
        Ok(true)
    }
}

fn in_doubles(map: Map, constant_bit: u32, words: &[f32], outputs: &mut Outputs<f64>) -> Result<()> {
    map.decode::<f64, _>(words, constant_bit, outputs)?;
    for (i, word) in words.chunks_exact(map.length).enumerate() {
        if outputs.messages[i] == UNCLEAR {
            let peak = map.exact_peak(word, 1)?;
            outputs.set(i, peak.message(constant_bit), peak.value.abs());
        }
    }
    Ok(())
}
