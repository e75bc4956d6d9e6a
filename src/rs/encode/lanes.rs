//! The parity of many words of bytes, with a word in each lane.
//!
//! In each lane it is the product that `word` takes, with each entry of the matrix a constant that
//! multiplies a whole row. Any k positions of a codeword give the others in the same way, by
//! Lagrange's formula on their points. That is how shards are rebuilt.

use crate::error::Result;
use crate::field::{MAX_BYTE_ORDER, Weights, with_binary8};
use crate::memory;
use crate::rs::ReedSolomon;
use crate::rs::geometry::{lagrange, lagrange_row};
use crate::simd::Raw;

impl ReedSolomon {
    /// The parity of up to k rows of 32 messages.
    pub(crate) fn parity_rows(&self, data: &[Raw], parity: &mut [Raw]) -> Result<()> {
        let weights = self.parity_weights(data.len())?;
        with_binary8!(self.field(), |l| weights.times_rows(l, data, parity));
        Ok(())
    }

    /// The same for buffers of any one length.
    #[inline(always)]
    pub(crate) fn parity_buffers(&self, data: &[&[u8]], parity: &mut [&mut [u8]]) -> Result<()> {
        self.parity_weights(data.len())?
            .times_buffers(self.field(), data, parity);
        Ok(())
    }

    /// The last `len` rows of the parity matrix, which is made on first use.
    fn parity_weights(&self, len: usize) -> Result<Weights<'_>> {
        let code = &self.code;
        let entries = memory::once(&code.parity_weights, || {
            let mut entries = memory::with_capacity(code.k * code.r())?;
            let row = &mut [0; MAX_BYTE_ORDER][..code.r()];
            for i in 0..code.k {
                lagrange_row(&code.field, &code.geometry.points, &code.scales, i, row);
                entries.extend(row.iter().map(|&entry| entry as u8));
            }
            Ok(entries)
        })?;
        Ok(Weights {
            entries,
            stride: code.r(),
        }
        .skip_inputs(code.k - len))
    }
}

/// Predicts some positions from k others.
pub(crate) struct Predictor<'a> {
    rs: &'a ReedSolomon,
    entries: Vec<u8>,
}

impl<'a> Predictor<'a> {
    /// `order` has every position: the k sources, then the `count` to predict, then the rest.
    pub fn new(rs: &'a ReedSolomon, order: &[u8], count: usize) -> Result<Self> {
        let field = rs.field();
        let geometry = &rs.code.geometry;
        let (sources, others) = order.split_at(rs.k());
        let targets = &others[..count];

        let mut scales = [0; MAX_BYTE_ORDER];
        for &i in &order[..rs.k() + count] {
            scales[usize::from(i)] = geometry.scale(field, sources, others, i.into());
        }
        let mut entries = memory::with_capacity(sources.len() * count)?;
        for &i in sources {
            let weight =
                |&j: &u8| lagrange(field, &geometry.points, &scales, i.into(), j.into()) as u8;
            entries.extend(targets.iter().map(weight));
        }
        Ok(Self { rs, entries })
    }

    /// Fills the `count` `targets` from `sources` of their length.
    pub fn predict(&self, sources: &[&[u8]], targets: &mut [&mut [u8]]) {
        let weights = Weights {
            entries: &self.entries,
            stride: targets.len(),
        };
        weights.times_buffers(self.rs.field(), sources, targets);
    }
}
