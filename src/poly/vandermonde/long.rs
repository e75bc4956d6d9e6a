//! Evaluation at many points, and power sums, in quasi-linear time; and when that is the faster
//! way.

use crate::error::Result;
use crate::field::{Field, LANES, Symbol};
use crate::poly::additive::LongFft;
use crate::poly::chirp::Chirp;
use crate::poly::common_ratio;

/// The cycles for a block of the matrix, from a table or computed. By these the transform takes
/// over the syndromes of RS(4095,k) between 64 of them, where it measures 0.8, and 128, where it
/// measures 1.7.
const TABLED_BLOCK_CYCLES: usize = 7;
const COMPUTED_BLOCK_CYCLES: usize = 60;

/// Those for a product by logs, whose tables are too large for the first-level cache.
const RESCALING_CYCLES: usize = 6;

pub(super) enum Multipoint {
    Additive(LongFft),
    Chirp(Chirp),
}

impl Multipoint {
    /// About the cycles that a polynomial of `terms` terms takes, if this field has such a method.
    pub(super) fn cost(field: &Field, points: &[u16], terms: usize) -> Option<usize> {
        if field.order() <= u8::RANGE {
            None
        } else if field.is_binary() {
            Some(LongFft::cost(field, points, terms))
        } else {
            let span = common_ratio(field, points).map_or(field.order(), |_| points.len());
            Some(Chirp::cost(span, terms))
        }
    }

    /// Whether it beats the Vandermonde matrix, whose entries are tabled or else computed as
    /// needed. With tiles, every term may have to be rescaled for each of them.
    pub(super) fn is_faster(
        field: &Field,
        points: &[u16],
        terms: usize,
        is_tabled: bool,
        rescalings: usize,
    ) -> bool {
        let each_block = if is_tabled {
            TABLED_BLOCK_CYCLES
        } else {
            COMPUTED_BLOCK_CYCLES
        };
        let each_term = points.len().div_ceil(LANES) * each_block + rescalings * RESCALING_CYCLES;
        let direct = terms.saturating_mul(each_term);
        Self::cost(field, points, terms).is_some_and(|cost| cost < direct)
    }

    pub(super) fn new(field: &Field, points: &[u16]) -> Result<Self> {
        if field.is_binary() {
            LongFft::new(field, points).map(Self::Additive)
        } else {
            Chirp::new(field, points, common_ratio(field, points)).map(Self::Chirp)
        }
    }

    pub(super) fn evaluate(&self, field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
        match self {
            Self::Additive(fft) => fft.evaluate(field, poly),
            Self::Chirp(chirp) => chirp.evaluate(field, poly),
        }
    }

    pub(super) fn power_sums(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        match self {
            Self::Additive(fft) => fft.power_sums(field, y, terms),
            Self::Chirp(chirp) => chirp.power_sums(field, y, terms),
        }
    }
}
