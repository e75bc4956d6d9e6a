//! The Vandermonde matrix of 16 points, chosen at run time from those of a code over bytes.
//!
//! Each point's powers lie packed in a vector. Loading those of the chosen points and transposing
//! them gives a row for each power, as [`Lanes::sum_of_halves`] takes it.

use crate::error::Result;
use crate::field::{Field, HALF, LANES, Lanes, with_binary8};
use crate::simd::{Aligned, Raw, Simd256, kernel, transpose, unroll};

/// The first powers of each point. Only a field of bytes, on a back end with a shuffle, has them.
pub(crate) struct PointPowers {
    /// Powers 0 to 15 of every point come first, then 16 to 31, which most words leave out of the
    /// cache.
    powers: Aligned<Raw>,
    /// One less than the room in each of those halves. It changes no index, but spares each its
    /// bounds check.
    mask: usize,
}

impl PointPowers {
    /// For polynomials of up to `terms` terms, or 32 if that is less.
    pub(crate) fn new(field: &Field, points: &[u16], terms: usize) -> Result<Self> {
        let points = if field.shuffles_bytes() { points } else { &[] };
        let halves = terms.min(LANES).div_ceil(HALF);
        let room = points.len().next_power_of_two();
        let mut packed = Aligned::<Raw>::zeroed(halves * room)?;
        for (i, &x) in points.iter().enumerate() {
            let mut powers = [0; LANES];
            field.progression(field.one(), x, &mut powers[..halves * HALF]);
            let powers = &powers;
            let both = with_binary8!(field, |l| kernel!(l, l.pack_halves(l.load_symbols(powers))));
            for half in 0..halves {
                packed[half * room + i] = both[half];
            }
        }
        Ok(Self {
            powers: packed,
            mask: room - 1,
        })
    }

    /// Row j has x^(16 · `half` + j) for each of the `chosen` points.
    #[inline(always)]
    pub(crate) fn gather<S: Simd256>(
        &self,
        s: S,
        half: usize,
        chosen: &[u16; HALF],
    ) -> [S::V; HALF] {
        let powers = &self.powers[half * (self.mask + 1)..][..=self.mask];
        let mut rows = [s.zero(); HALF];
        unroll!(for i in 0..HALF {
            rows[i] = s.load(&powers[usize::from(chosen[i]) & self.mask]);
        });
        transpose(&mut rows);
        rows
    }
}
