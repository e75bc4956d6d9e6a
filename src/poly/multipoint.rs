//! Evaluation at many points, and power sums, in quasi-linear time; and when that is the faster way.

use super::additive_fft::Additive;
use super::chirp::Chirp;
use super::common_ratio;
use crate::error::Result;
use crate::field::{Field, LANES};

pub(crate) struct Multipoint(Method);

enum Method {
    Additive(Additive),
    Chirp(Chirp),
}

impl Multipoint {
    /// About the cycles that a polynomial of `terms` terms takes, if this field has such a method.
    pub(super) fn cost(field: &Field, points: &[u16], terms: usize) -> Option<usize> {
        match field.is_binary() {
            _ if field.order() <= 256 => None,
            true => Some(Additive::cost(field, points, terms)),
            false => {
                Some(Chirp::cost(common_ratio(field, points).map_or(field.order(), |_| points.len()), terms))
            }
        }
    }

    /// Whether it beats the Vandermonde matrix, whose entries are tabled or else computed as needed.
    pub(super) fn is_faster(field: &Field, points: &[u16], terms: usize, is_tabled: bool) -> bool {
        let direct = (points.len().div_ceil(LANES) * terms).saturating_mul(if is_tabled { 7 } else { 60 });
        Self::cost(field, points, terms).is_some_and(|cost| cost < direct)
    }

    pub(super) fn new(field: &Field, points: &[u16]) -> Result<Self> {
        Ok(Self(match field.is_binary() {
            true => Method::Additive(Additive::new(field, points)?),
            false => Method::Chirp(Chirp::new(field, points, common_ratio(field, points))?),
        }))
    }

    pub(super) fn evaluate(&self, field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
        match &self.0 {
            Method::Additive(fft) => fft.evaluate(field, poly),
            Method::Chirp(chirp) => chirp.evaluate(field, poly),
        }
    }

    pub(super) fn power_sums(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        match &self.0 {
            Method::Additive(fft) => fft.power_sums(field, y, terms),
            Method::Chirp(chirp) => chirp.power_sums(field, y, terms),
        }
    }
}
