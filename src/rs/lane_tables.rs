//! The constants of a code over bytes, as matrices for the kernels that take a word in each lane.

use super::geometry::{Geometry, lagrange};
use crate::error::Result;
use crate::field::Field;
use crate::memory;
use crate::poly::LaneVandermonde;

pub(super) struct LaneTables {
    /// Row i is the parity of the message that is 1 at i alone.
    pub parity: Vec<u8>,
    pub syndromes: LaneVandermonde,
    /// For the even and the odd part of Λ(1/x), each as a polynomial in 1/x². Here 1/0 is 0.
    pub locator: [LaneVandermonde; 2],
    /// For Ω(1/x) / w.
    pub evaluator: LaneVandermonde,
}

impl LaneTables {
    pub fn new(field: &Field, geometry: &Geometry, scales: &[u16], k: usize) -> Result<Self> {
        let (Geometry { points, checks, .. }, r) = (geometry, scales.len() - k);
        let inverse_powers =
            |all: &[u16], e: u64| memory::collect(all.iter().map(|&x| field.pow(field.reciprocal(x), e)));
        let part = |e: u64| {
            LaneVandermonde::for_values(
                field,
                &inverse_powers(points, 2)?,
                &inverse_powers(points, e)?,
                r / 4 + 1,
            )
        };
        Ok(Self {
            parity: memory::collect(
                (0..k * r).map(|i| lagrange(field, points, scales, i / r, k + i % r) as u8),
            )?,
            syndromes: LaneVandermonde::for_sums(field, points, checks, r)?,
            locator: [part(0)?, part(1)?],
            evaluator: LaneVandermonde::for_values(
                field,
                &inverse_powers(points, 1)?,
                &inverse_powers(checks, 1)?,
                r / 2,
            )?,
        })
    }
}
