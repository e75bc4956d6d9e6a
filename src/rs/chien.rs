//! Chien search, and the values of other polynomials at the roots that it finds.

use super::Code;
use super::decode::Repair;
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, Symbol, convert};

use crate::simd::{Vector, unroll};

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
        self.code.evaluator.evaluate(l, locator, 1, self.values)?;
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
        self.evaluate_at_powers(poly, 1, repairs, out)
    }

    /// The same for the derivative of `poly`, which is overwritten.
    #[inline(always)]
    pub fn evaluate_derivative(
        &mut self,
        poly: &mut [L::Element],
        repairs: &[Repair],
        out: &mut [L::Element],
    ) -> Result<()> {
        // In characteristic 2 only the odd terms survive, as a polynomial in x².
        let step = if L::BINARY { 2 } else { 1 };
        let terms = (poly.len() - 1).div_ceil(step);
        for j in 0..terms {
            let c = poly[step * j + 1];
            poly[j] = if L::BINARY { c } else { Symbol::new(self.l.field().times(j + 1, c.get())) };
        }
        self.evaluate_at_powers(&poly[..terms], step, repairs, out)
    }

    #[inline(always)]
    fn evaluate_at_powers(
        &mut self,
        poly: &[L::Element],
        step: usize,
        repairs: &[Repair],
        out: &mut [L::Element],
    ) -> Result<()> {
        let (l, padding) = (self.l, self.padding);
        // How many points cost as much one by one as a block does at once.
        let break_even = if size_of::<L::Element>() == 1 { 0.5 } else { 2.0 };
        if poly.len() > 2 && repairs.len() as f32 >= break_even * self.values.len() as f32 {
            self.code.evaluator.evaluate(l, poly, step, self.values)?;
            let values = &self.values.as_flattened()[padding..];
            out.iter_mut().zip(repairs).for_each(|(value, &[i, _])| *value = values[usize::from(i)]);
            return Ok(());
        }
        // Horner's rule on four points abreast, so that their table look-ups overlap.
        let points = &self.code.geometry.points[padding..];
        for (out, repairs) in out.chunks_mut(4).zip(repairs.chunks(4)) {
            let (mut x, mut values) = ([0; 4], [0; 4]);
            for (x, &[i, _]) in x.iter_mut().zip(repairs) {
                let point = points[usize::from(i)];
                *x = if step == 2 { l.product(point, point) } else { point };
            }
            for c in poly.iter().rev() {
                unroll!(j < 4 => values[j] = l.sum(l.product(x[j], values[j]), c.get()));
            }
            convert(&values, out);
        }
        Ok(())
    }
}
