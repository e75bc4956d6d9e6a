//! The parity of many words of bytes, with a word in each lane.
//!
//! In each lane it is the product that `word` takes, with each entry of the matrix a constant that
//! multiplies a whole row.

use crate::error::Result;
use crate::field::{MAX_BYTE_ORDER, Weights, with_binary8};
use crate::memory;
use crate::rs::ReedSolomon;
use crate::rs::geometry::lagrange_row;
use crate::simd::Raw;

impl ReedSolomon {
    /// The parity of up to k rows of 32 messages.
    pub(crate) fn parity_rows(&self, data: &[Raw], parity: &mut [Raw]) -> Result<()> {
        let weights = self.parity_weights(data.len())?;
        with_binary8!(self.field(), |l| weights.times_rows(l, data, parity));
        Ok(())
    }

    /// The last `len` rows of the parity matrix, which is made on first use.
    #[inline]
    pub(crate) fn parity_weights(&self, len: usize) -> Result<Weights<'_>> {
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
