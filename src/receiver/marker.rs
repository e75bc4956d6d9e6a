//! The sync marker as it is on the air, and how well a place in the stream fits it.
//!
//! Once the marker has filled the inner code's register, its symbols are known: 52 of them in
//! CCSDS. Correlating with those finds frames at lower signal levels than a search of decoded bits
//! does, and needs no decoder for each orientation.
//!
//! A *fit* is the correlation coefficient ρ of the N known symbols and the values received. It is
//! the same at any scale.

use std::f64::consts::TAU;

use super::link::Link;
use super::place::{Place, parity};
use super::stream::Stream;
use crate::error::{Result, ensure};
use crate::memory;

/// Fewer known symbols than a byte's could mark nothing.
const LEAST_SYMBOLS: usize = 8;

/// The orientations: three pairings of the symbols, with four choices of signs.
const ORIENTATIONS: usize = 12;

/// How often in the length of a frame noise may give a *clear* fit. Each time costs a hard
/// decoding.
const FALSE_ALARMS: f64 = 0.25;

/// A short marker would need a fit that it seldom has in noise. It gets more false alarms instead.
const HIGHEST_CLEAR_FIT: f64 = 0.8;

/// The known symbols, from one phase of the puncturing.
pub(super) struct Template {
    pub phase: usize,
    /// The symbols of the marker that come before them.
    pub offset: usize,
    /// 1 for a 0, and -1 for a 1.
    pub signs: Vec<i8>,
}

pub(super) struct Marker {
    /// One for each phase, or with NRZ-M two: one for each level that may come before the marker.
    pub templates: Vec<Template>,
    /// The places that a search tries in the length of a frame.
    pub trials: f64,
    /// The least fit that is clear.
    pub clear: f64,
    /// N, at the phase where it is least.
    known: usize,
}

impl Marker {
    /// For a link that has one.
    pub fn new(link: &Link) -> Result<Self> {
        let levels = 1 + usize::from(link.nrz_m);
        let mut templates = memory::with_capacity(link.period() * levels)?;
        for phase in 0..link.period() {
            for level in 0..levels {
                templates.push(Template::new(link, phase, level)?);
            }
        }
        let known = templates
            .iter()
            .map(|template| template.signs.len())
            .min()
            .unwrap_or(0);
        ensure!(
            known >= LEAST_SYMBOLS,
            Parameter,
            "the marker fixes only {known} symbols behind this inner code, but it must fix \
             {LEAST_SYMBOLS}: give a longer one"
        );
        let positions = link.symbols(link.frame_bits() as usize);
        let mut marker = Self {
            trials: positions as f64 * (ORIENTATIONS * link.period()) as f64,
            templates,
            clear: HIGHEST_CLEAR_FIT,
            known,
        };
        const STEP: f64 = 0.005;
        while marker.chance(marker.clear - STEP) * marker.trials < FALSE_ALARMS {
            marker.clear -= STEP;
        }
        Ok(marker)
    }

    /// The fit of a marker that begins at `place`.
    pub fn fit(&self, stream: &Stream, place: Place) -> f64 {
        self.halves(stream, place)
            .map(|[even, odd]| even + odd)
            .fold(-1.0, f64::max)
    }

    /// Its best fit there with any signs.
    pub fn fit_with_any_signs(&self, stream: &Stream, place: Place) -> f64 {
        self.halves(stream, place)
            .map(|[even, odd]| even.abs() + odd.abs())
            .fold(0.0, f64::max)
    }

    fn halves(&self, stream: &Stream, place: Place) -> impl Iterator<Item = [f64; 2]> {
        let at_phase = self
            .templates
            .iter()
            .filter(move |template| template.phase == place.phase);
        at_phase.map(move |template| template.halves(stream, place))
    }

    /// The chance that Gaussian noise has so good a `fit` at one place: the tail of Student's t, to
    /// first order. It is never less than that of guessing every sign.
    pub fn chance(&self, fit: f64) -> f64 {
        let n = self.known as f64;
        let tail = (1.0 - fit * fit).max(0.0).powf((n - 1.0) / 2.0) / (fit * (TAU * n).sqrt());
        if fit > 0.0 {
            tail.clamp(0.5f64.powf(n), 1.0)
        } else {
            1.0
        }
    }
}

impl Template {
    fn new(link: &Link, phase: usize, level: usize) -> Result<Self> {
        let bits = (link.marker.iter())
            .flat_map(|&byte| (0..8).rev().map(move |i| usize::from(byte >> i & 1)));
        let registers = bits.scan(level, |register, bit| {
            let previous = if link.nrz_m { *register & 1 } else { 0 };
            *register = *register << 1 | (bit ^ previous);
            Some(*register)
        });
        let sign = |bit: usize| 1 - 2 * (bit & 1) as i8;
        let Some(inner) = &link.inner else {
            let mut signs = memory::with_capacity(8 * link.marker.len())?;
            signs.extend(registers.map(sign));
            return Ok(Self {
                phase,
                offset: 0,
                signs,
            });
        };
        let trellis = &*inner.trellis;
        let first_known = phase + trellis.memory;
        let mut marks = inner.puncture.marks(first_known * trellis.outputs);
        let mut signs = memory::with_capacity(8 * link.marker.len() * trellis.outputs)?;
        for register in registers.skip(trellis.memory) {
            let label = usize::from(trellis.label(register));
            let sent = (0..trellis.outputs).filter(|_| marks.next() == Some(true));
            signs.extend(sent.map(|j| sign(label >> j)));
        }
        Ok(Self {
            phase,
            offset: link.symbols(first_known) - link.symbols(phase),
            signs,
        })
    }

    /// The parts of the fit at `place` that come from the even symbols and from the odd ones.
    pub fn halves(&self, stream: &Stream, place: Place) -> [f64; 2] {
        let first = place.position + self.offset as i64;
        let mut energy = 0.0;
        let correlations = [0, 1].map(|half: usize| {
            let position = first + half as i64;
            let (before, values) =
                stream.part(place.orientation.source(position), self.signs.len());
            let signs = self
                .signs
                .iter()
                .skip(half + before.next_multiple_of(2))
                .step_by(2);
            let mut correlation = 0.0;
            for (&sign, &value) in signs.zip(values.iter().skip(before % 2).step_by(2)) {
                correlation += f64::from(sign) * f64::from(value);
                energy += f64::from(value).powi(2);
            }
            correlation * f64::from(place.orientation.signs[parity(position)])
        });
        let scale = (energy * self.signs.len() as f64)
            .sqrt()
            .max(f64::MIN_POSITIVE);
        correlations.map(|correlation| correlation / scale)
    }
}
