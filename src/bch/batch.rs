//! Takes the words of a call through the decoder.
//!
//! A clean word is done once its remainder is known. A damaged one waits for a few others, and they
//! are decoded together.

use super::code::{Bch, Code};
use super::decode::{MOST_IN_WORD, Outcomes, TOGETHER};
use super::erased;
use super::shape::limb_at;
use crate::error::{Error, Result};
use crate::simd::{Scratch, lines_for};

/// Buffers whose lengths have been checked.
pub(super) struct Batch<'a> {
    pub code: &'a Code,
    pub limit: usize,
    pub data: &'a mut [u8],
    pub parity: &'a mut [u8],
    pub results: Option<&'a mut [i32]>,
    pub positions: Option<&'a mut [u32]>,
}

impl Batch<'_> {
    #[inline(always)]
    pub fn decode(mut self, count: usize) -> Result<()> {
        let limbs = self.code.shape.limbs();
        // A remainder has at most 16 bits for each error.
        let mut scratch = Scratch::<{ lines_for::<u16>(TOGETHER * MOST_IN_WORD) }>::new();
        let remainders = scratch.zeroed::<u64>(count.min(TOGETHER) * limbs)?;
        let mut damaged = [0; TOGETHER];
        let mut waiting = 0;
        let mut are_all_repaired = true;
        for word in 0..count {
            if self.code.has_erased_pages && self.zeros(word, &mut []).is_some() {
                self.clean(word, &[]);
            } else if self.is_codeword(word, &mut remainders[waiting * limbs..][..limbs]) {
                self.report(word, 0, &[]);
            } else {
                damaged[waiting] = word;
                waiting += 1;
            }
            if waiting == TOGETHER || (waiting > 0 && word + 1 == count) {
                are_all_repaired &= self.repair(&damaged[..waiting], remainders)?;
                waiting = 0;
            }
        }
        if !are_all_repaired {
            return Err(Error::UNCORRECTABLE);
        }
        Ok(())
    }

    /// Sets the word's `remainder`: the parity of its data, plus the parity that came with it.
    #[inline(always)]
    fn is_codeword(&self, word: usize, remainder: &mut [u64]) -> bool {
        let shape = &self.code.shape;
        let parity = &self.parity[shape.parity_of(word)];
        self.code
            .divider
            .parity(shape, &self.data[shape.data_of(word)], remainder);
        let last = remainder.len() - 1;
        let mut any = 0;
        for (i, limb) in remainder.iter_mut().enumerate() {
            let counted = if i == last {
                self.code.last_limb_mask
            } else {
                u64::MAX
            };
            *limb ^= limb_at(parity, i) & counted;
            any |= *limb;
        }
        any == 0
    }

    /// Decodes a few damaged `words`, and returns whether all were repaired.
    #[inline(never)]
    fn repair(&mut self, words: &[usize], remainders: &[u64]) -> Result<bool> {
        let Code {
            field,
            shape,
            locator,
            ..
        } = self.code;
        let mut scratch = Scratch::<{ lines_for::<u32>((1 + TOGETHER) * MOST_IN_WORD) }>::new();
        let (zeros, lists) = scratch
            .zeroed((1 + words.len()) * self.limit)?
            .split_at_mut(self.limit);
        let outcomes = &mut Outcomes {
            count: words.len(),
            limit: self.limit,
            errors: [None; _],
            lists,
        };
        locator.locate(field, shape, remainders, outcomes)?;

        let mut are_all_repaired = true;
        for (i, &word) in words.iter().enumerate() {
            let errors = outcomes.positions(i);
            // An erased page may also lie within t of a codeword: with 512 bytes and t = 4, one in
            // 370 does. The nearer of the two wins. At a tie the page is erased, since that is far
            // commoner than data with so few zeros.
            let most_zeros = errors.map_or(self.limit, <[u32]>::len);
            if self.code.has_erased_pages
                && let Some(count) = self.zeros(word, &mut zeros[..most_zeros])
            {
                self.clean(word, &zeros[..count]);
            } else if let Some(errors) = errors {
                let data = &mut self.data[shape.data_of(word)];
                let parity = &mut self.parity[shape.parity_of(word)];
                for &position in errors {
                    shape.flip(position as usize, data, parity);
                }
                self.report(word, errors.len() as i32, errors);
            } else {
                self.report(word, -1, &[]);
                are_all_repaired = false;
            }
        }
        Ok(are_all_repaired)
    }

    /// See [`erased::zeros`].
    fn zeros(&self, word: usize, positions: &mut [u32]) -> Option<usize> {
        let shape = &self.code.shape;
        let data = &self.data[shape.data_of(word)];
        erased::zeros(shape, data, &self.parity[shape.parity_of(word)], positions)
    }

    /// Restores an erased page that has these `zeros`.
    fn clean(&mut self, word: usize, zeros: &[u32]) {
        self.data[self.code.shape.data_of(word)].fill(u8::MAX);
        self.parity[self.code.shape.parity_of(word)].fill(u8::MAX);
        self.report(word, Bch::ERASED + zeros.len() as i32, zeros);
    }

    #[inline(always)]
    fn report(&mut self, word: usize, result: i32, flipped: &[u32]) {
        if let Some(results) = &mut self.results {
            results[word] = result;
        }
        if let Some(positions) = &mut self.positions {
            let list = &mut positions[word * self.limit..][..self.limit];
            let (listed, rest) = list.split_at_mut(flipped.len());
            listed.copy_from_slice(flipped);
            rest.fill(u32::MAX);
        }
    }
}
