//! Values and power sums over bytes, with a different word in each lane.
//!
//! In each lane they equal those of `values` and `power_sums`. A row holds one symbol of them all.
//! A small matrix is applied as it is, and a large one is factored by the additive FFT.

use crate::error::Result;
use crate::field::{Columns, Field, Row, Weights};
use crate::memory;
use crate::poly::additive::LaneFft;

/// With fewer elements the matrix has at most 16 × 15 entries, and the transform next to nothing to
/// gain.
const LEAST_ORDER_TO_FACTOR: usize = 32;

/// The matrix with entries w_i x_i^j.
pub(crate) struct LaneVandermonde {
    n: usize,
    /// The entries, with a row for each input: a point for power sums, or a term for values.
    entries: Vec<u8>,
    fft: Option<LaneFft>,
}

impl LaneVandermonde {
    /// For [`Self::power_sums`].
    pub(crate) fn for_sums(
        field: &Field,
        points: &[u16],
        weights: &[u16],
        terms: usize,
    ) -> Result<Self> {
        Self::new(field, points, weights, terms, &|i, j| i * terms + j)
    }

    /// For [`Self::values`], which have no weights.
    pub(crate) fn for_values(field: &Field, points: &[u16], terms: usize) -> Result<Self> {
        let ones = memory::filled(field.one(), points.len())?;
        Self::new(field, points, &ones, terms, &|i, j| j * points.len() + i)
    }

    fn new(
        field: &Field,
        points: &[u16],
        weights: &[u16],
        terms: usize,
        index_of: &dyn Fn(usize, usize) -> usize,
    ) -> Result<Self> {
        let mut entries = memory::filled(0, points.len() * terms)?;
        for (i, (&x, &w)) in points.iter().zip(weights).enumerate() {
            let mut entry = w;
            for j in 0..terms {
                entries[index_of(i, j)] = entry as u8;
                entry = field.mul(entry, x);
            }
        }
        let can_factor = field.order() >= LEAST_ORDER_TO_FACTOR;
        let fft = can_factor
            .then(|| LaneFft::new(field, points, weights, terms))
            .transpose()?;
        Ok(Self {
            n: points.len(),
            entries,
            fft,
        })
    }

    /// The transform, if it takes fewer `products` than the matrix.
    #[inline]
    fn fft_for(&self, terms: usize, products: usize) -> Option<&LaneFft> {
        self.fft.as_ref().filter(|fft| fft.cost(terms) < products)
    }

    /// Sets `values` to `poly`(x) at as many of the last points. `poly` is overwritten.
    #[inline(always)]
    pub(crate) fn values<C: Columns>(
        &self,
        c: C,
        poly: &mut [Row<C::Simd>],
        values: &mut [Row<C::Simd>],
    ) {
        // The constant term needs no product.
        if let Some(fft) = self.fft_for(poly.len(), values.len() * (poly.len() - 1)) {
            return fft.values(c, poly, values);
        }
        let all_points = Weights {
            entries: &self.entries,
            stride: self.n,
        };
        let matrix = all_points.skip_outputs(self.n - values.len());
        matrix
            .skip_inputs(1)
            .plus_times_rows(c, &poly[0], &poly[1..], values)
    }

    /// Sets all the `sums` Σ y_i w_i x_i^j, for a y at as many of the last points.
    pub(crate) fn power_sums<C: Columns>(
        &self,
        c: C,
        y: &[Row<C::Simd>],
        sums: &mut [Row<C::Simd>],
    ) {
        if let Some(fft) = self.fft_for(sums.len(), y.len() * sums.len()) {
            return fft.power_sums(c, y, sums);
        }
        let matrix = Weights {
            entries: &self.entries,
            stride: sums.len(),
        };
        matrix.skip_inputs(self.n - y.len()).times_rows(c, y, sums);
    }
}
