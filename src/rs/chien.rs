//! Chien search, and the values of other polynomials at the roots that it finds.

use super::Code;
use super::decode::Repair;
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, Symbol};
use crate::poly;
use crate::simd::Vector;

/// A word's positions, past `padding` unsent ones, and room for a value at each of the n points.
pub(super) struct Search<'a, L: Lanes> {
    pub l: L,
    pub code: &'a Code,
    pub padding: usize,
    pub values: &'a mut [Chunk<L>],
}

impl<L: Lanes> Search<'_, L> {
    /// Sets the positions of `repairs`, as many as the locator's degree, to its roots.
    ///
    /// This is the test that keeps a non-codeword from passing as a success: every root must be
    /// simple, and the point of a symbol that was sent.
    #[inline(always)]
    pub fn find_roots(&mut self, locator: &[L::Element], repairs: &mut [Repair]) -> Result<()> {
        let l = self.l;
        self.code.evaluator.evaluate(l, locator, self.values)?;
        let mut found = 0;
        // Two blocks a turn halve the loop exits, which the CPU cannot predict.
        for (pair, blocks) in self.values.chunks(2).enumerate() {
            let mut roots = 0u64;
            for (half, block) in blocks.iter().enumerate() {
                roots |= u64::from(l.zeros(l.load(block)).bitmask()) << (LANES * half);
            }
            let first = 2 * LANES * pair;
            roots &= u64::MAX >> (first + 2 * LANES).saturating_sub(self.code.n);
            while roots != 0 {
                let point = first + roots.trailing_zeros() as usize;
                repairs[found][0] = point.checked_sub(self.padding).ok_or(Error::UNCORRECTABLE)? as u16;
                found += 1;
                roots &= roots - 1;
            }
        }
        if found == repairs.len() { Ok(()) } else { Err(Error::UNCORRECTABLE) }
    }

    /// Sets `out[j]` to the value of `poly` at the point of `repairs[j]`.
    #[inline(always)]
    pub fn evaluate(
        &mut self,
        poly: &[L::Element],
        repairs: &[Repair],
        out: &mut [L::Element],
    ) -> Result<()> {
        // A block of points costs less than one point alone, so few roots in a long word go singly.
        let in_bulk = poly.len() > 2 && self.values.len() <= 3 * repairs.len();
        if in_bulk {
            self.code.evaluator.evaluate(self.l, poly, self.values)?;
        }
        for (value, &[position, _]) in out.iter_mut().zip(repairs) {
            let i = self.padding + usize::from(position);
            *value = match in_bulk {
                true => self.values.as_flattened()[i],
                false => Symbol::new(poly::evaluate(self.l.field(), poly, self.code.geometry.points[i])),
            };
        }
        Ok(())
    }
}
