//! Finds the largest coefficient of a spectrum. Of equals, the lowest index wins.

use bytemuck::pod_read_unaligned;

use super::Ranked;
use crate::simd::{Filling, Raw, Simd, Vector, kernel};

#[derive(Clone, Copy)]
pub(crate) struct Peak {
    pub index: usize,
    /// The coefficient, with its sign. A double holds every integer coefficient exactly.
    pub value: f64,
}

const RUNS: usize = 16;

pub(super) fn find<S: Simd, T: Ranked>(s: S, spectrum: &[Raw]) -> Peak {
    kernel!(s, {
        // The largest of each of up to 16 runs first, so that only one run is read twice.
        let run = spectrum.len().div_ceil(RUNS).max(8);
        let (mut tops, mut top) = (Filling::<Raw, RUNS>::new(), s.zero());
        for raws in spectrum.chunks(run) {
            let largest = magnitudes::<S, T>(s, raws);
            tops.push(largest.raw());
            top = T::max(top, largest);
        }
        let top = largest::<S, T>(top);
        let start = if tops.len() == 1 { 0 } else { run * first_equal::<S, T>(s, &tops, top).0 };
        let (offset, lanes) = first_equal::<S, T>(s, &spectrum[start..spectrum.len().min(start + run)], top);
        let vector = start + offset;
        let lane = lanes.trailing_zeros() as usize / size_of::<T>();
        Peak { index: vector * T::COUNT + lane, value: extract::<T>(&spectrum[vector], lane) }
    })
}

/// The largest magnitude in each lane.
#[inline(always)]
fn magnitudes<S: Simd, T: Ranked>(s: S, raws: &[Raw]) -> S::V {
    let mut tops = [s.zero(); 4];
    let (groups, rest) = raws.as_chunks::<4>();
    for group in groups {
        for (top, raw) in tops.iter_mut().zip(group) {
            *top = T::max(*top, T::abs(s, s.load(raw)));
        }
    }
    for raw in rest {
        tops[0] = T::max(tops[0], T::abs(s, s.load(raw)));
    }
    T::max(T::max(tops[0], tops[1]), T::max(tops[2], tops[3]))
}

/// The first vector with a magnitude of `top`, and a bit for each byte of the lanes that have it.
#[inline(always)]
fn first_equal<S: Simd, T: Ranked>(s: S, raws: &[Raw], top: S::V) -> (usize, u32) {
    // No early exit: a mispredicted branch costs more than the rest of a short run.
    let mut first = (0, 0);
    for (i, raw) in raws.iter().enumerate().rev() {
        let equal = T::eq(T::abs(s, s.load(raw)), top).bitmask();
        first = std::hint::select_unpredictable(equal != 0, (i, equal), first);
    }
    first
}

/// The largest lane, in every lane.
#[inline(always)]
pub(crate) fn largest<S: Simd, T: Ranked>(mut v: S::V) -> S::V {
    for bytes in [16, 8, 4, 2] {
        if bytes >= size_of::<T>() {
            v = T::max(v, v.swap(bytes));
        }
    }
    v
}

#[inline(always)]
fn extract<T: Ranked>(raw: &Raw, lane: usize) -> f64 {
    pod_read_unaligned::<T>(&raw[lane * size_of::<T>()..][..size_of::<T>()]).into()
}

/// Of as many spectra as a vector has lanes, where vector u holds coefficient u of each: the first
/// lane with the highest peak, and that peak.
#[inline(always)]
pub(crate) fn best_column<S: Simd, T: Ranked>(s: S, rows: &[Raw]) -> (usize, Peak) {
    let (mut magnitudes, mut indices, mut index) = (s.zero(), s.zero(), s.zero());
    for row in rows {
        let larger = T::max(magnitudes, T::abs(s, s.load(row)));
        // Indices only rise, so the latest gain has the greatest.
        (indices, magnitudes) = (indices.max16(index.and_not(T::eq(larger, magnitudes).opaque())), larger);
        index = index.add16(s.splat(1u16));
    }
    let byte = T::eq(magnitudes, largest::<S, T>(magnitudes)).bitmask().trailing_zeros() as usize;
    let (lane, index) =
        (byte / size_of::<T>(), usize::from(pod_read_unaligned::<u16>(&indices.raw()[byte..byte + 2])));
    (lane, Peak { index, value: extract::<T>(&rows[index], lane) })
}
