//! The calls that encode and decode any number of words, and their checks.

use super::Bch;
use super::decode::Room;
use super::erased;
use super::shape::{LIMB_BYTES, limb_at};
use crate::error::{Error, Result, check_batch, check_optional, count_items};
use crate::memory;
use crate::simd::Scratch;

/// What is wrong with a word. Its positions are listed beside this.
#[derive(Clone, Copy)]
enum Damage {
    Errors(usize),
    /// The word is an erased page, with so many zeros.
    Erased(usize),
    TooMany,
}

/// The working memory of decoding.
struct Work<'a> {
    remainder: &'a mut [u64],
    /// The positions to flip, ascending.
    positions: &'a mut [u32],
    /// Those of the zeros in a page that may be erased.
    zeros: &'a mut [u32],
    room: &'a mut Room,
}

impl Bch {
    /// Writes the parity of each word of `data`, with zeros in its spare bits.
    pub fn encode(&self, data: &[u8], parity: &mut [u8]) -> Result<()> {
        let shape = &self.code.shape;
        let count = self.count_words(data, parity)?;
        let mut scratch = Scratch::<4>::new();
        let limbs = scratch.zeroed::<u64>(shape.parity_len.div_ceil(LIMB_BYTES))?;
        for i in 0..count {
            let data = &data[i * shape.data_len()..][..shape.data_len()];
            let remainder = &mut limbs[..shape.limbs()];
            self.code.divider.parity(shape, data, remainder);
            remainder.iter_mut().for_each(|limb| *limb = limb.to_le());
            parity[i * shape.parity_len..][..shape.parity_len]
                .copy_from_slice(&bytemuck::cast_slice(limbs)[..shape.parity_len]);
        }
        Ok(())
    }

    /// Repairs both buffers of each word that is within [`Self::t`] of a codeword. Any other is left
    /// as it came, and the call is then uncorrectable at the end. Spare bits are ignored.
    ///
    /// `results` gets each word's number of flipped bits, or -1. `positions` gets [`Self::t`]
    /// entries for each word: the bits flipped, ascending, and then `u32::MAX`. They count from the
    /// first bit of the data, and the parity's follow from k on.
    pub fn decode(
        &self,
        data: &mut [u8],
        parity: &mut [u8],
        mut results: Option<&mut [i32]>,
        mut positions: Option<&mut [u32]>,
    ) -> Result<()> {
        let shape = &self.code.shape;
        let t = self.t();
        let count = self.count_words(data, parity)?;
        check_optional("results", results.as_deref(), count)?;
        if let Some(positions) = &positions {
            check_batch("positions", positions.len(), count, "list", t)?;
        }
        let mut limbs = Scratch::<4>::new();
        let mut lists = Scratch::<12>::new();
        let (found, zeros) = lists.zeroed(2 * t)?.split_at_mut(t);
        let work = &mut Work {
            remainder: limbs.zeroed(shape.limbs())?,
            positions: found,
            zeros,
            room: &mut Room::new(),
        };

        let mut outcome = Ok(());
        for i in 0..count {
            let data = &mut data[i * shape.data_len()..][..shape.data_len()];
            let parity = &mut parity[i * shape.parity_len..][..shape.parity_len];
            let (result, flipped) = match self.examine(data, parity, work)? {
                Damage::Errors(errors) => {
                    let flipped = &work.positions[..errors];
                    for &position in flipped {
                        shape.flip(position as usize, data, parity);
                    }
                    (errors as i32, flipped)
                }
                Damage::Erased(zeros) => {
                    data.fill(u8::MAX);
                    parity.fill(u8::MAX);
                    (Self::ERASED + zeros as i32, &work.zeros[..zeros])
                }
                Damage::TooMany => {
                    outcome = Err(Error::UNCORRECTABLE);
                    (-1, &[][..])
                }
            };
            if let Some(results) = &mut results {
                results[i] = result;
            }
            if let Some(positions) = &mut positions {
                let (listed, rest) = positions[i * t..][..t].split_at_mut(flipped.len());
                listed.copy_from_slice(flipped);
                rest.fill(u32::MAX);
            }
        }
        outcome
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

    /// An erased page may also lie within t of a codeword: with 512 bytes and t = 4, one in 370
    /// does. The nearer of the two wins. At a tie the page is erased, since that is far commoner
    /// than data with so few zeros.
    #[inline(always)]
    fn examine(&self, data: &[u8], parity: &[u8], work: &mut Work) -> Result<Damage> {
        let zeros = match self.code.has_erased_pages {
            true => erased::zeros(&self.code.shape, data, parity, work.zeros),
            false => None,
        };
        let limit = match zeros {
            None => self.t(),
            Some(0) => return Ok(Damage::Erased(0)),
            Some(zeros) => zeros - 1,
        };
        let errors = self.errors(
            data,
            parity,
            work.remainder,
            &mut work.positions[..limit],
            work.room,
        )?;
        Ok(match (errors, zeros) {
            (Some(errors), _) => Damage::Errors(errors),
            (None, Some(zeros)) => Damage::Erased(zeros),
            (None, None) => Damage::TooMany,
        })
    }

    /// Lists the wrong positions, and returns their number, if `positions` has room for them all.
    #[inline(always)]
    fn errors(
        &self,
        data: &[u8],
        parity: &[u8],
        remainder: &mut [u64],
        positions: &mut [u32],
        room: &mut Room,
    ) -> Result<Option<usize>> {
        let code = &*self.code;
        code.divider.parity(&code.shape, data, remainder);
        let last = remainder.len() - 1;
        let mut any = 0;
        for (i, limb) in remainder.iter_mut().enumerate() {
            let counted = if i == last {
                code.last_limb_mask
            } else {
                u64::MAX
            };
            *limb ^= limb_at(parity, i) & counted;
            any |= *limb;
        }
        if any == 0 {
            return Ok(Some(0));
        }
        code.locator
            .locate(&code.field, &code.shape, remainder, positions, room)
    }

    /// Hard decoding of n bits, one in each symbol, which knows nothing of erased pages.
    pub(crate) fn repair_bits(&self, bits: &mut [u16]) -> Result<()> {
        let shape = &self.code.shape;
        let mut data = memory::filled(0, shape.data_len())?;
        let mut parity = memory::filled(0, shape.parity_len)?;
        for (position, &bit) in bits.iter().enumerate() {
            if bit != 0 {
                shape.flip(position, &mut data, &mut parity);
            }
        }
        let mut remainder = memory::filled(0, shape.limbs())?;
        let mut positions = memory::filled(0, self.t())?;
        let errors = self.errors(
            &data,
            &parity,
            &mut remainder,
            &mut positions,
            &mut Room::new(),
        )?;
        for &position in &positions[..errors.ok_or(Error::UNCORRECTABLE)?] {
            bits[position as usize] ^= 1;
        }
        Ok(())
    }
}
