//! Any k symbols of a codeword predict the others, here for many columns of bytes at once.

use super::ReedSolomon;
use super::geometry::lagrange;
use crate::error::Result;
use crate::field::{map_buffers, map_rows, with_binary8};
use crate::memory;
use crate::simd::Raw;

/// Predicts some positions from k others.
pub(crate) struct Predictor<'a> {
    rs: &'a ReedSolomon,
    weights: Vec<u8>,
}

impl<'a> Predictor<'a> {
    /// `order` has every position: the k sources, then the `count` to predict, then the rest.
    pub fn new(rs: &'a ReedSolomon, order: &[u8], count: usize) -> Result<Self> {
        let (field, geometry, k, mut scales) = (rs.field(), &rs.code.geometry, rs.k(), [0; 256]);
        order[..k + count]
            .iter()
            .for_each(|&i| scales[usize::from(i)] = geometry.scale(field, order.split_at(k), i.into()));
        let mut weights = memory::with_capacity(k * count)?;
        for &i in &order[..k] {
            weights.extend(
                order[k..k + count]
                    .iter()
                    .map(|&j| lagrange(field, &geometry.points, &scales, i.into(), j.into()) as u8),
            );
        }
        Ok(Self { rs, weights })
    }

    /// Fills `targets` from `sources` of their length.
    pub fn predict(&self, sources: &[&[u8]], targets: &mut [&mut [u8]]) {
        map_buffers(self.rs.field(), &self.weights, sources, targets);
    }
}

impl ReedSolomon {
    /// The n - k parity buffers of up to k data buffers, over a field of bytes.
    pub(crate) fn predict_parity(&self, data: &[&[u8]], parity: &mut [&mut [u8]]) -> Result<()> {
        map_buffers(self.field(), self.parity_weights(data.len())?, data, parity);
        Ok(())
    }

    /// The same for rows of 32 words.
    pub(crate) fn parity_rows(&self, data: &[Raw], parity: &mut [Raw]) -> Result<()> {
        let weights = self.parity_weights(data.len())?;
        with_binary8!(self.field(), |l| map_rows(l, weights, self.r(), data, parity));
        Ok(())
    }

    fn parity_weights(&self, len: usize) -> Result<&[u8]> {
        Ok(&self.code.lane_tables()?.parity[(self.k() - len) * self.r()..])
    }
}
