//! The calls that encode and decode any number of words, and their checks.

use super::Bch;
use super::batch::Batch;
use super::shape::LIMB_BYTES;
use crate::error::{Error, Result, check_batch, check_optional, count_items};
use crate::memory;
use crate::simd::Scratch;

impl Bch {
    /// Writes the parity of each word of `data`, with zeros in its spare bits.
    pub fn encode(&self, data: &[u8], parity: &mut [u8]) -> Result<()> {
        let shape = &self.code.shape;
        let count = self.count_words(data, parity)?;
        let mut scratch = Scratch::<4>::new();
        let limbs = scratch.zeroed::<u64>(shape.parity_len.div_ceil(LIMB_BYTES))?;
        for word in 0..count {
            let remainder = &mut limbs[..shape.limbs()];
            self.code
                .divider
                .parity(shape, &data[shape.data_of(word)], remainder);
            remainder.iter_mut().for_each(|limb| *limb = limb.to_le());
            let bytes = &bytemuck::cast_slice(limbs)[..shape.parity_len];
            parity[shape.parity_of(word)].copy_from_slice(bytes);
        }
        Ok(())
    }

    /// Repairs both buffers of each word that is within [`Self::t`] of a codeword. Any other is
    /// left as it came, and the call is then uncorrectable at the end. Spare bits are ignored.
    ///
    /// `results` gets each word's number of flipped bits, or -1. `positions` gets [`Self::t`]
    /// entries for each word: the bits flipped, ascending, and then `u32::MAX`. They count from the
    /// first bit of the data, and the parity's follow from k on.
    pub fn decode(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        results: Option<&mut [i32]>,
        positions: Option<&mut [u32]>,
    ) -> Result<()> {
        let count = self.count_words(data, parity)?;
        check_optional("results", results.as_deref(), count)?;
        if let Some(positions) = &positions {
            check_batch("positions", positions.len(), count, "list", self.t())?;
        }
        let batch = Batch {
            code: &self.code,
            limit: self.t(),
            data,
            parity,
            results,
            positions,
        };
        batch.decode(count)
    }

    /// Hard decoding of n bits, one in each symbol. An erased page, being no codeword, is
    /// uncorrectable.
    pub(crate) fn repair_bits(&self, bits: &mut [u16]) -> Result<()> {
        let mut result = [0];
        let mut positions = memory::filled(0, self.t())?;
        let batch = Batch {
            code: &self.code,
            limit: self.t(),
            data: &mut memory::filled(0, self.data_len())?,
            parity: &mut memory::filled(0, self.parity_len())?,
            results: Some(&mut result),
            positions: Some(&mut positions),
        };
        for position in (0..bits.len()).filter(|&position| bits[position] != 0) {
            self.code.shape.flip(position, batch.data, batch.parity);
        }
        batch.decode(1)?;
        if result[0] >= Self::ERASED {
            return Err(Error::UNCORRECTABLE);
        }
        for position in positions
            .into_iter()
            .filter(|&position| position != u32::MAX)
        {
            bits[position as usize] ^= 1;
        }
        Ok(())
    }

    #[inline]
    fn count_words(&self, data: &[u8], parity: &[u8]) -> Result<usize> {
        // One word is spared a division.
        let count = match data.len() == self.data_len() {
            true => 1,
            false => count_items("data", data.len(), self.data_len())?,
        };
        check_batch("parity", parity.len(), count, "word", self.parity_len())?;
        Ok(count)
    }
}
