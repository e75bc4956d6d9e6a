//! The constants of a code over bytes, as matrices for the kernels that take a word in each lane.

use super::geometry::{Geometry, lagrange};
use crate::error::Result;
use crate::field::Field;
use crate::memory;

pub(super) struct LaneTables {
    /// Row i is the parity of the message that is 1 at i alone.
    pub parity: Vec<u8>,
    /// Row i is w_i x_i^j for j < n - k.
    pub syndromes: Vec<u8>,
    /// Row j is x_i^-j for every position, up to j = t. At the point 0, that is 1 and then zeros.
    pub powers: Vec<u8>,
    /// The same divided by w_i.
    pub weighted_powers: Vec<u8>,
}

impl LaneTables {
    pub fn new(field: &Field, geometry: &Geometry, scales: &[u16], k: usize) -> Result<Self> {
        let (Geometry { points, checks, .. }, n) = (geometry, scales.len());
        let matrix = |rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> u16| {
            memory::collect((0..rows * columns).map(|index| entry(index / columns, index % columns) as u8))
        };
        let power = |j: usize, i: usize| field.pow(field.reciprocal(points[i]), j as u64);
        Ok(Self {
            parity: matrix(k, n - k, &|i, j| lagrange(field, points, scales, i, k + j))?,
            syndromes: matrix(n, n - k, &|i, j| field.mul(checks[i], field.pow(points[i], j as u64)))?,
            powers: matrix((n - k) / 2 + 1, n, &power)?,
            weighted_powers: matrix((n - k) / 2, n, &|j, i| field.quotient(power(j, i), checks[i]))?,
        })
    }
}
