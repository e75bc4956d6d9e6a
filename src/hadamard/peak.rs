//! Finds the largest coefficient of a spectrum. Of equals, the lowest index wins.
//!
//! It equals the search in
//! [`textbook::reed_muller::by_transform`](crate::textbook::reed_muller::by_transform). Tracking an
//! index beside each lane's maximum would double the work. So:
//!
//! 1. Find the largest magnitude in each of up to 16 runs of the spectrum, and so the largest of
//!    all.
//! 2. Read again only the first run that has it, for its index.

use super::{Ranked, in_lane};
use crate::simd::{Filling, Raw, Simd, Simd256, Vector, kernel};

#[derive(Clone, Copy)]
pub(crate) struct Peak {
    pub index: usize,
    /// The coefficient, with its sign. A double holds every integer coefficient exactly.
    pub value: f64,
}

/// The second reading is then a sixteenth of the first.
const RUNS: usize = 16;

/// A run is two turns of the loop in [`magnitudes`], or more.
const SHORTEST_RUN: usize = 8;

/// A vector, and a bit for each byte of some of its lanes.
#[derive(Clone, Copy)]
struct Match {
    vector: usize,
    bytes: u32,
}

pub(super) fn find<S: Simd256, T: Ranked>(s: S, spectrum: &[Raw]) -> Peak {
    kernel!(s, {
        let run = spectrum.len().div_ceil(RUNS).max(SHORTEST_RUN);
        let mut of_runs = Filling::<Raw, RUNS>::new();
        let mut of_all = s.zero();
        for raws in spectrum.chunks(run) {
            let of_run = magnitudes::<S, T>(s, raws);
            of_runs.push(of_run.raw());
            of_all = T::max(of_all, of_run);
        }
        let top = largest::<S, T>(of_all);

        let start = if of_runs.len() == 1 {
            0
        } else {
            run * first_equal::<S, T>(s, &of_runs, top).vector
        };
        let found = first_equal::<S, T>(s, &spectrum[start..spectrum.len().min(start + run)], top);
        let vector = start + found.vector;
        let lane = found.bytes.trailing_zeros() as usize / size_of::<T>();
        Peak {
            index: vector * T::COUNT + lane,
            value: in_lane::<T>(&spectrum[vector], lane).into(),
        }
    })
}

/// The largest magnitude in each lane.
#[inline(always)]
fn magnitudes<S: Simd256, T: Ranked>(s: S, raws: &[Raw]) -> S::V {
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

/// The first vector with a magnitude of `top`, and the lanes that have it.
#[inline(always)]
fn first_equal<S: Simd256, T: Ranked>(s: S, raws: &[Raw], top: S::V) -> Match {
    // No early exit: a mispredicted branch costs more than the rest of a short run.
    let mut first = Match {
        vector: 0,
        bytes: 0,
    };
    for (i, raw) in raws.iter().enumerate().rev() {
        let equal = T::eq(T::abs(s, s.load(raw)), top).bitmask();
        first = std::hint::select_unpredictable(
            equal != 0,
            Match {
                vector: i,
                bytes: equal,
            },
            first,
        );
    }
    first
}

/// The largest lane, in every lane.
#[inline(always)]
pub(crate) fn largest<S: Simd, T: Ranked>(mut v: S::V) -> S::V {
    for bytes in [32, 16, 8, 4, 2] {
        if (size_of::<T>()..S::BYTES).contains(&bytes) {
            v = T::max(v, v.swap(bytes));
        }
    }
    v
}
