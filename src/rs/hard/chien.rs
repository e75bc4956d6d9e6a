//! Chien search, and the values of other polynomials at the roots that it finds.

use super::Repair;
use crate::error::{Error, Result};
use crate::field::{Chunk, LANES, Lanes, Rows, Symbol, chunks_for, convert};
use crate::poly::Square;
use crate::rs::code::Code;
use crate::simd::{Scratch, Vector, unroll};

const RUN: usize = 8;

/// The memory of a search.
pub(super) struct Room {
    values: Scratch<32>,
    points: Scratch<16>,
    powers: Option<Square<16>>,
    wide_powers: Option<Square<LANES>>,
}

impl Room {
    #[inline(always)]
    pub fn new() -> Self {
        Self { values: Scratch::new(), points: Scratch::new(), powers: None, wide_powers: None }
    }
}

/// The roots of a locator.
pub(super) struct Roots<'a, L: Lanes> {
    l: L,
    code: &'a Code,
    /// Their indices among the code's points, ascending.
    points: &'a [u16],
    /// Their own Vandermonde matrix, where that is worth gathering.
    powers: Option<Rows<'a>>,
    /// Room for a value at each of the code's points.
    values: &'a mut [Chunk<L>],
}

impl<'a, L: Lanes> Roots<'a, L> {
    /// Sets the positions of `repairs`, as many as the locator's degree, to its roots. The first
    /// `padding` symbols were not sent.
    ///
    /// This is the test that keeps a non-codeword from passing as a success: every root must be
    /// simple, and the point of a symbol that was sent.
    #[inline(always)]
    pub fn find(
        l: L,
        code: &'a Code,
        padding: usize,
        locator: &[L::Element],
        erasures: &[u32],
        repairs: &mut [Repair],
        room: &'a mut Room,
    ) -> Result<Self> {
        let (degree, values) = (repairs.len(), room.values.zeroed(chunks_for(code.n))?);
        let points = room.points.zeroed::<u16>(degree + 16)?;
        let found = if erasures.len() == degree {
            // Every erasure is a root, so there are no others to search for.
            points.iter_mut().zip(erasures).for_each(|(point, &i)| *point = (i as usize + padding) as u16);
            degree
        } else if let [constant, slope] = locator {
            let root = l.difference(0, l.product(constant.get(), l.reciprocal(slope.get())));
            points[0] = code.position_of[usize::from(root)];
            usize::from(code.geometry.points[usize::from(points[0])] == root)
        } else {
            code.evaluator.evaluate(l, locator, 1, values)?;
            zeros(l, values, code.n, points)
        };
        if found != degree || (found > 0 && usize::from(points[0]) < padding) {
            return Err(Error::UNCORRECTABLE);
        }
        for (repair, point) in repairs.iter_mut().zip(&*points) {
            *repair = [point - padding as u16, 0];
        }
        let mut powers = None;
        if L::IS_BYTE && (3..=16).contains(&degree) && degree * values.len() >= 24 {
            points[degree..degree + RUN].fill(0);
            let square = code.columns.gather(l.simd(), &points.as_chunks().0[0]);
            powers = Some(Rows::of_blocks(&room.powers.insert(square).0));
        } else if L::IS_BYTE && (17..=LANES).contains(&degree) && values.len() > 3 {
            points[degree..degree + RUN].fill(0);
            let square = room.wide_powers.insert(Square([[[0; LANES]; 2]; LANES]));
            code.columns.gather_wide(l.simd(), &points.as_chunks().0[0], square);
            powers = Some(Rows::of_blocks(&square.0));
        }
        Ok(Self { l, code, points: &points[..degree], powers, values })
    }

    /// Sets `out` to the values of `poly`, which has at most as many terms as there are roots.
    #[inline(always)]
    pub fn evaluate(&mut self, poly: &[L::Element], out: &mut [Chunk<L>]) -> Result<()> {
        self.evaluate_at_powers(poly, 1, out)
    }

    /// The same for the derivative of `poly`, which is overwritten.
    #[inline(always)]
    pub fn evaluate_derivative(&mut self, poly: &mut [L::Element], out: &mut [Chunk<L>]) -> Result<()> {
        // In characteristic 2 only the odd terms survive, as a polynomial in x².
        let step = if L::BINARY { 2 } else { 1 };
        let terms = (poly.len() - 1).div_ceil(step);
        for j in 0..terms {
            let c = poly[step * j + 1];
            poly[j] = if L::BINARY { c } else { Symbol::new(self.l.field().times(j + 1, c.get())) };
        }
        self.evaluate_at_powers(&poly[..terms], step, out)
    }

    #[inline(always)]
    fn evaluate_at_powers(&mut self, poly: &[L::Element], step: usize, out: &mut [Chunk<L>]) -> Result<()> {
        let (l, count) = (self.l, self.points.len());
        // A block at once costs as much as half a point, or two in a wide field, one by one.
        let is_dense = poly.len() > 2 && 2 * count >= size_of::<L::Element>().pow(2) * self.values.len();
        if let Some(powers) = self.powers {
            powers.every(step).combine(l, poly, &mut out[..1]);
        } else if let ([constant], 1) = (poly, count) {
            out[0][0] = *constant;
        } else if is_dense
            || (!L::IS_BYTE && self.code.evaluator.outruns(poly.len() * step, poly.len() * count))
        {
            self.code.evaluator.evaluate(l, poly, step, self.values)?;
            for (value, &i) in out.as_flattened_mut().iter_mut().zip(self.points) {
                *value = self.values.as_flattened()[usize::from(i)];
            }
        } else {
            // Horner's rule on four points abreast, so that their table look-ups overlap.
            for (out, points) in
                out.as_flattened_mut().as_chunks_mut::<4>().0.iter_mut().zip(self.points.chunks(4))
            {
                let (mut x, mut values) = ([0; 4], [0; 4]);
                for (x, &i) in x.iter_mut().zip(points) {
                    let point = self.code.geometry.points[usize::from(i)];
                    *x = if step == 2 { l.product(point, point) } else { point };
                }
                for c in poly.iter().rev() {
                    unroll!(j < 4 => values[j] = l.sum(l.product(x[j], values[j]), c.get()));
                }
                convert(&values, out);
            }
        }
        Ok(())
    }
}

/// Lists the points whose value is 0, and counts them. It writes `RUN` at a time, real or not,
/// because the CPU cannot predict a loop over the real ones.
#[inline(always)]
fn zeros<L: Lanes>(l: L, values: &[Chunk<L>], n: usize, points: &mut [u16]) -> usize {
    let mut found = 0;
    for (pair, blocks) in values.chunks(2).enumerate() {
        let mut zeros = 0u64;
        for (half, block) in blocks.iter().enumerate() {
            zeros |= u64::from(l.zeros(l.load(block)).bitmask()) << (LANES * half);
        }
        let first = 2 * LANES * pair;
        zeros &= u64::MAX >> (first + 2 * LANES).saturating_sub(n);
        loop {
            let run = &mut points[found..found + RUN];
            found += RUN.min(zeros.count_ones() as usize);
            unroll!(i < RUN => {
                run[i] = (first + zeros.trailing_zeros() as usize) as u16;
                zeros &= zeros.wrapping_sub(1);
            });
            if zeros == 0 {
                break;
            }
        }
    }
    found
}
