//! The symbols of one frame, upright and on one scale.
//!
//! A *block* has the frame's body in its middle, and a marker and a margin on each side.

use std::ops::Range;

use super::link::Link;
use super::place::{Orientation, Place, parity};
use super::stream::Stream;
use crate::error::Result;
use crate::memory;
use crate::simd::{Simd, kernel, with_simd};
use crate::soft::median;

/// The margin is many constraint lengths, so the ends of the block cost the body nothing.
pub(super) const MARGIN_BYTES: usize = 12;

/// Values are scaled so that their median size is this, and clipped at the peak. The peak is then
/// five deviations above the noisiest signal that gives frames, and rounding costs nothing.
const TYPICAL: f32 = 48.0;
pub(super) const PEAK: usize = 255;

/// The median of so many values is within a fifth of the block's, which is near enough.
const SAMPLE: usize = 64;

/// The size of the dither, on that scale: enough to decide the sign of a 0, and little else.
const FAINT: f32 = 0.01;

/// The multiplier of Knuth's congruential generator, whose top bit is the dither.
const MULTIPLIER: u64 = 6_364_136_223_846_793_005;

pub(super) struct Block {
    /// The symbols, positive for 0. One more lies at each end, for the pairs that are exchanged.
    symbols: Vec<i16>,
    /// Random signs, for the symbols that are 0. Otherwise silence would decode to zeros, which are
    /// a codeword, and near to a sparse one.
    pub dither: Vec<i16>,
    /// The first bit's step within the period of the puncturing.
    pub phase: usize,
    /// The bytes in the block, and those that are the body.
    pub len: usize,
    pub body: Range<usize>,
}

impl Block {
    pub fn new(link: &Link) -> Result<Self> {
        let side = MARGIN_BYTES + link.marker.len();
        let len = link.body_len() + 2 * side;
        let most_symbols = link.symbols(8 * len + link.period()) + 2;
        let mut state = 1u64;
        let random_sign = |_| {
            state = state.wrapping_mul(MULTIPLIER).wrapping_add(1);
            1 - 2 * (state >> 63) as i16
        };
        Ok(Self {
            symbols: memory::filled(0, most_symbols)?,
            dither: memory::collect((0..most_symbols).map(random_sign))?,
            phase: 0,
            len,
            body: side..len - side,
        })
    }

    pub fn symbols(&self) -> &[i16] {
        &self.symbols[1..]
    }

    /// Takes the symbols of the frame at `place`.
    pub fn read(&mut self, link: &Link, stream: &Stream, place: Place) {
        let start = place.moved(link, -8 * MARGIN_BYTES as i64);
        let first = start.position - 1;
        let (before, values) = stream.part(first, self.symbols.len());
        let after = before + values.len();
        let gain = gain(values);
        self.phase = start.phase;
        let symbols = &mut self.symbols[..];
        let dither = &self.dither[..];
        symbols[..before].copy_from_slice(&dither[..before]);
        symbols[after..].copy_from_slice(&dither[after..]);
        with_simd!(link.outer.field().backend(), |s| kernel!(s, {
            let dithered = values.iter().zip(&dither[before..]);
            for (symbol, (&value, &dither)) in symbols[before..].iter_mut().zip(dithered) {
                *symbol = nearest_odd(gain * value + FAINT * f32::from(dither));
            }
            if place.orientation != Orientation::UPRIGHT {
                set_upright(place.orientation, first, symbols);
            }
        }))
    }
}

/// Undoes an `orientation`, for `symbols` that start at the position `first`.
#[inline(always)]
fn set_upright(orientation: Orientation, first: i64, symbols: &mut [i16]) {
    if let Some(from) = orientation.exchanged_from {
        for pair in symbols[from ^ parity(first)..].as_chunks_mut::<2>().0 {
            pair.swap(0, 1);
        }
    }
    let signs = [first, first + 1].map(|position| i16::from(orientation.signs[parity(position)]));
    for pair in symbols.as_chunks_mut::<2>().0 {
        *pair = [pair[0] * signs[0], pair[1] * signs[1]];
    }
}

/// The factor that brings the median size of the `values` that are not 0 to [`TYPICAL`]. Neither
/// impulses nor silence around a burst move that.
fn gain(values: &[f32]) -> f32 {
    let parts = values.chunks(values.len().div_ceil(SAMPLE).max(1));
    let sample = parts.filter_map(|part| part.iter().find(|&&value| value != 0.0));
    let mut sizes = [0.0; SAMPLE];
    let mut count = 0;
    for value in sample {
        sizes[count] = value.abs();
        count += 1;
    }
    // Silence has a median of 0.
    (TYPICAL / median(&mut sizes[..count.max(1)])).min(f32::MAX)
}

/// The nearest odd integer within the peak, so that no symbol loses its sign.
#[inline(always)]
fn nearest_odd(value: f32) -> i16 {
    /// Floats of this size have their units in the lowest bit. A cast would saturate, and be slow.
    const UNITS_LAST: f32 = (3 << 22) as f32;
    let clipped = value.clamp(1.0 - PEAK as f32, PEAK as f32 - 1.0);
    (clipped - 0.5 + UNITS_LAST).to_bits() as i16 | 1
}
