//! One word at a time, with neighbouring positions across a vector.
//!
//! It is [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform) as it
//! stands: `spectrum` takes the transform, and then its peak is found. For the runner-up, the peak
//! is erased and the search repeated. `ranking` lists more than that.
//!
//! Two further paths find only the peak of a plain word, and so can leave stages out: `pairs`, and
//! `wagner` for words of bits or bytes that are just too long for 16-bit sums.

mod contenders;
mod pairs;
pub(super) mod ranking;
mod spectrum;
mod sums;
mod wagner;

pub(super) use pairs::{Paired, Plain};
use spectrum::{Spectrum, SpectrumScratch};

use super::exact::{self, Rounding};
use super::input::{Input, Sum};
use super::map::Map;
use super::outputs::Outputs;
use crate::error::Result;

/// For any code with no masks. `A` must hold every correlation.
#[inline(always)]
pub(super) fn decode<I: Input, A: Sum>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    if const { size_of::<I::Narrow>() == size_of::<i16>() }
        && map.is_plain()
        && outputs.runners_up.is_none()
        && wagner::suits::<I>(map)
    {
        return wagner::decode::<I>(map, words, outputs);
    }
    by_spectrum::<I, A>(map, words, outputs)
}

#[inline(never)]
pub(super) fn by_spectrum<I: Input, A: Sum>(
    map: &Map,
    words: &[I::Unit],
    outputs: &mut Outputs<I::Score>,
) -> Result<()> {
    let mut scratch = SpectrumScratch::new();
    let mut spectrum = Spectrum::<I, A>::new(map, &mut scratch)?;
    for (i, word) in words.chunks_exact(I::units(map.length)).enumerate() {
        spectrum.compute(word);
        let peak = spectrum.peak();
        outputs.set_best(i, map.scored(peak));

        let rounding = Rounding::of::<I>(map, word);
        if rounding.is_none() && outputs.runners_up.is_none() {
            continue;
        }
        let runner_up = spectrum.peak_without(peak.index).value.abs();
        outputs.set_runner_up(i, runner_up);
        exact::settle::<I>(map, word, rounding, peak.value.abs(), runner_up, outputs, i)?;
    }
    Ok(())
}
