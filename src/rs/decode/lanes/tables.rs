//! The constants of a code over bytes, for the decoder that takes a word in each lane.

use crate::error::Result;
use crate::field::{Field, MAX_BYTE_ORDER};
use crate::memory;
use crate::poly::LaneVandermonde;
use crate::rs::geometry::Geometry;

pub(crate) struct LaneTables {
    pub syndromes: LaneVandermonde,
    /// Evaluates Λ(1/x), with 1/0 taken as 0.
    pub locator: LaneVandermonde,
    pub points: ByPosition,
    /// 1/w_i, unless they are all 1.
    pub inverse_checks: Option<ByPosition>,
}

/// An element for each position, and then zeros for a look-up to reach into.
pub(crate) struct ByPosition {
    elements: Vec<u8>,
    n: usize,
}

impl ByPosition {
    fn new(elements: &[u16]) -> Result<Self> {
        let padded = elements
            .iter()
            .map(|&x| x as u8)
            .chain([0; MAX_BYTE_ORDER / 4]);
        Ok(Self {
            elements: memory::collect(padded)?,
            n: elements.len(),
        })
    }

    /// Those of a word that is shortened to `len`, as `Simd::look_up` takes them.
    #[inline(always)]
    pub fn table(&self, len: usize) -> &[[u8; 64]] {
        &self.elements[self.n - len..].as_chunks().0[..len.div_ceil(64)]
    }
}

impl LaneTables {
    pub fn new(field: &Field, geometry: &Geometry, r: usize) -> Result<Self> {
        let Geometry { points, checks, .. } = geometry;
        let reciprocals = |all: &[u16]| memory::collect(all.iter().map(|&x| field.reciprocal(x)));
        let is_weighted = checks.iter().any(|&w| w != field.one());
        Ok(Self {
            syndromes: LaneVandermonde::for_sums(field, points, checks, r)?,
            locator: LaneVandermonde::for_values(field, &reciprocals(points)?, r + 1)?,
            points: ByPosition::new(points)?,
            inverse_checks: is_weighted
                .then(|| ByPosition::new(&reciprocals(checks)?))
                .transpose()?,
        })
    }
}
