//! Sweeps the stream for a clear marker, at every position, phase and orientation.
//!
//! Only the places where enough *signs* agree get their exact fit computed, and signs go a byte to
//! a lane. The orientations share two sums: E over the template's even symbols, and O over its odd
//! ones. Negating either kind of symbol negates its sum, so the best of four choices is |E| + |O|.
//! Exchanging pairs moves one kind a position later and the other a position earlier.

use std::ops::Range;

use super::marker::{Marker, Template};
use super::place::{Orientation, Place, parity};
use super::stream::Stream;
use crate::error::Result;
use crate::memory;
use crate::simd::{Backend, Raw, Simd, Vector, kernel, leading, with_simd};

/// The positions in one sweep.
pub(super) const SWEEP: usize = 2048;

const LANES: usize = size_of::<Raw>();

/// The most signs that are summed, so that the sum fits a byte.
const MOST_SIGNS: usize = i8::MAX as usize;

/// The signs must agree by this many deviations of noise's sum. At the lowest signal level that
/// gives frames, that misses a CCSDS marker once in 500, and passes noise at one position in 100.
const DEVIATIONS: f64 = 3.3;

/// A short marker must still pass with an eighth of its signs wrong.
const MOST_AGREEMENT: f64 = 0.75;

/// How far each pairing moves the template's even symbols.
const SKEWS: [isize; 3] = [0, 1, -1];

pub(super) struct Search {
    backend: Backend,
    /// The sign of each value, from one position before a template's first.
    signs: Vec<i8>,
    /// E and O, from one position before the sweep.
    sums: [Vec<i8>; 2],
    /// The positions in the sweep at which the signs pass.
    passed: Vec<u32>,
}

/// A clear marker.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub place: Place,
    pub fit: f64,
}

impl Search {
    pub fn new(backend: Backend) -> Result<Self> {
        Ok(Self {
            backend,
            signs: memory::filled(0, SWEEP + LANES + MOST_SIGNS)?,
            sums: [
                memory::filled(0, SWEEP + LANES)?,
                memory::filled(0, SWEEP + LANES)?,
            ],
            passed: memory::filled(0, SWEEP / LANES)?,
        })
    }

    /// Gives `found` each clear marker that begins at one of the `positions`: at most a [`SWEEP`].
    pub fn sweep(
        &mut self,
        marker: &Marker,
        stream: &Stream,
        positions: Range<i64>,
        found: &mut dyn FnMut(Sighting),
    ) {
        let len = (positions.end - positions.start) as usize;
        for template in &marker.templates {
            self.screen(template, stream, positions.start, len);
            for (vector, mut passed) in self.passed[..len.div_ceil(LANES)]
                .iter()
                .copied()
                .enumerate()
            {
                while passed != 0 {
                    let index = vector * LANES + passed.trailing_zeros() as usize;
                    passed &= passed - 1;
                    let position = positions.start + index as i64;
                    let places = SKEWS
                        .into_iter()
                        .filter_map(|skew| self.place(template, position, index, skew));
                    for place in places.filter(|_| index < len) {
                        let fit = template.halves(stream, place).iter().sum();
                        if fit >= marker.clear {
                            found(Sighting { place, fit });
                        }
                    }
                }
            }
        }
    }

    /// Computes the sums at `len` positions from `start`, and marks those that pass.
    fn screen(&mut self, template: &Template, stream: &Stream, start: i64, len: usize) {
        let taps = &template.signs[..template.signs.len().min(MOST_SIGNS)];
        let least = least_agreement(template);
        let vectors = len.div_ceil(LANES);
        let signs = &mut self.signs[..(vectors + 1) * LANES + taps.len()];
        let (before, values) = stream.part(start + template.offset as i64 - 1, signs.len());
        let [even, odd] = &mut self.sums;
        let passed = &mut self.passed[..vectors];
        with_simd!(self.backend, |s| kernel!(s, {
            signs.fill(0);
            let sign = |&value: &f32| i8::from(value > 0.0) - i8::from(value < 0.0);
            memory::fill_from(&mut signs[before..], values.iter().map(sign));
            let sum = |taps: &[i8], signs: &[i8]| {
                let mut sum = s.zero();
                for i in (0..taps.len()).step_by(2) {
                    let signs = s.load(&leading(&signs[i..]));
                    sum = if taps[i] > 0 {
                        sum.add8(signs)
                    } else {
                        sum.sub8(signs)
                    };
                }
                bytemuck::cast::<Raw, [i8; LANES]>(sum.raw())
            };
            for first in (0..=vectors).map(|vector| vector * LANES) {
                even[first..][..LANES].copy_from_slice(&sum(taps, &signs[first..]));
                odd[first..][..LANES].copy_from_slice(&sum(&taps[1..], &signs[first + 1..]));
            }
            let size = |sums: &[i8], index: usize| {
                let sums = s.load(&leading(&sums[index..]));
                sums.min8(s.zero().sub8(sums))
            };
            for (vector, passed) in passed.iter_mut().enumerate() {
                let mut best = s.zero();
                for skew in SKEWS {
                    let [at_even, at_odd] = indices(vector * LANES, skew);
                    best = best.max8(size(even, at_even).add8(size(odd, at_odd)));
                }
                *passed = best.gt8(s.splat(least - 1)).bitmask();
            }
        }))
    }

    /// The place with the best signs at `position`, which is `index` in the sweep, if they pass.
    fn place(
        &self,
        template: &Template,
        position: i64,
        index: usize,
        skew: isize,
    ) -> Option<Place> {
        let [at_even, at_odd] = indices(index, skew);
        let even = self.sums[0][at_even];
        let odd = self.sums[1][at_odd];
        let first = parity(position + template.offset as i64);
        let mut signs = [even, odd].map(|sum| if sum < 0 { -1 } else { 1 });
        signs.rotate_left(first);
        let exchanged_from = (skew != 0).then_some(first ^ usize::from(skew < 0));
        (even.abs() + odd.abs() >= least_agreement(template)).then_some(Place {
            position,
            phase: template.phase,
            orientation: Orientation {
                exchanged_from,
                signs,
            },
        })
    }
}

/// Where E and O are, for the position at `index` in the sweep.
#[inline(always)]
fn indices(index: usize, skew: isize) -> [usize; 2] {
    [skew, -skew].map(|skew| (index + 1).wrapping_add_signed(skew))
}

/// The least |E| + |O| that passes.
fn least_agreement(template: &Template) -> i8 {
    let count = template.signs.len().min(MOST_SIGNS) as f64;
    (DEVIATIONS * count.sqrt())
        .min(MOST_AGREEMENT * count)
        .ceil() as i8
}
