//! Finds the largest coefficient of a spectrum. Of equals, the lowest index wins.

use std::marker::PhantomData;

use bytemuck::pod_read_unaligned;

use super::Ranked;
use crate::simd::{Raw, Simd, Vector, kernel};

#[derive(Clone, Copy)]
pub(crate) struct Peak {
    pub index: usize,
    /// The coefficient, with its sign. A double holds every integer coefficient exactly.
    pub value: f64,
}

pub(super) fn find<S: Simd, T: Ranked>(s: S, spectrum: &[Raw]) -> Peak {
    kernel!(s, {
        let mut tops = [s.zero(); 4];
        let (groups, rest) = spectrum.as_chunks::<4>();
        for group in groups {
            for (top, raw) in tops.iter_mut().zip(group) {
                *top = T::max(*top, T::abs(s, s.load(raw)));
            }
        }
        for raw in rest {
            tops[0] = T::max(tops[0], T::abs(s, s.load(raw)));
        }
        let top = largest::<S, T>(T::max(T::max(tops[0], tops[1]), T::max(tops[2], tops[3])));
        // No early exit: a mispredicted branch costs more than the rest of a short spectrum.
        let (mut vector, mut lanes) = (0, 0);
        for (i, raw) in spectrum.iter().enumerate().rev() {
            let equal = T::eq(T::abs(s, s.load(raw)), top).bitmask();
            (vector, lanes) = std::hint::select_unpredictable(equal != 0, (i, equal), (vector, lanes));
        }
        let lane = lanes.trailing_zeros() as usize / size_of::<T>();
        Peak { index: vector * T::COUNT + lane, value: extract::<T>(&spectrum[vector], lane) }
    })
}

/// The largest lane, in every lane.
#[inline(always)]
fn largest<S: Simd, T: Ranked>(mut v: S::V) -> S::V {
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

/// The peaks of as many spectra as a vector has lanes, where vector u holds coefficient u of each.
pub(crate) struct ColumnPeaks<S: Simd, T> {
    pub magnitudes: S::V,
    /// In the low 16 bits of each lane.
    pub indices: S::V,
    pub values: S::V,
    lane: PhantomData<T>,
}

impl<S: Simd, T: Ranked> ColumnPeaks<S, T> {
    #[inline(always)]
    pub(crate) fn find(s: S, rows: &[Raw]) -> Self {
        let (mut magnitudes, mut indices, mut values, mut index) = (s.zero(), s.zero(), s.zero(), s.zero());
        for row in rows {
            let value = s.load(row);
            let larger = T::max(magnitudes, T::abs(s, value));
            let kept = T::eq(larger, magnitudes);
            (magnitudes, indices, values) = (larger, kept.select(indices, index), kept.select(values, value));
            index = index.add16(s.splat(1u16));
        }
        Self { magnitudes, indices, values, lane: PhantomData }
    }

    /// The second largest magnitude in each lane.
    #[inline(always)]
    pub(crate) fn runners_up(&self, s: S, rows: &[Raw]) -> S::V {
        let (mut second, mut index) = (s.zero(), s.zero());
        for row in rows {
            second = T::max(second, T::abs(s, s.load(row)).and_not(index.eq16(self.indices)));
            index = index.add16(s.splat(1u16));
        }
        second
    }
}
