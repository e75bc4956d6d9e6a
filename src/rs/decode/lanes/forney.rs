//! Forney's formula at the roots alone, with a word of bytes in each lane.
//!
//! In each lane it equals `textbook::syndrome::forney`. With Ω = Λ·S mod z^L, the error at a point
//! x is Ω(1/x) / (w · zΛ'(z) at 1/x), and in characteristic 2 that denominator is Λ's odd terms.
//!
//! 1. Multiply above and below by an odd power of x. Horner's rule then reads each polynomial from
//!    its constant term up, and needs no 1/x.
//! 2. Take Ω's even and odd terms apart. All three sums are then in x², and none waits for another.

use super::berlekamp_massey::below;
use super::positions::Counts;
use crate::field::{Products, Row, Value};
use crate::simd::{Simd, Vector, kernel, rows_of, rows_of_mut, unroll};

const MOST_ABREAST: usize = 2;

/// The roots that are taken at once, so that the CPU has a product to start while others finish.
const fn abreast<P: Products>() -> usize {
    if P::IS_CHAIN { MOST_ABREAST } else { 1 }
}

/// What the formula takes. All the rows are in the field's own basis.
pub(super) struct Forney<'a> {
    pub syndromes: &'a [u8],
    pub lambda: &'a [u8],
    /// A row for each root's position, and how many of them count in each lane.
    pub positions: &'a [u8],
    pub counts: &'a Counts,
    /// For each position, 1/w.
    pub inverse_checks: Option<&'a [[u8; 64]]>,
}

impl Forney<'_> {
    /// Replaces the point of each root by its error, or by 0 if it does not count. It takes less
    /// `room` than Berlekamp–Massey.
    pub fn errors<P: Products>(&self, p: P, roots: &mut [u8], room: &mut [u8]) {
        kernel!(p, {
            let s = p.simd();
            let roots = rows_of_mut(roots);
            let degree = roots.len();
            let lambda = &rows_of(self.lambda)[..=degree];
            let (operands, room) = room.split_at_mut(2 * degree * size_of::<P::Operand>());
            let (of_lambda, of_syndromes) = rows_of_mut(operands).split_at_mut(degree);
            // The terms 2i and 2i + 1 of Ω, and term 2i + 1 of Λ.
            let terms = &mut rows_of_mut::<[_; 3]>(room)[..degree.div_ceil(2)];
            terms[terms.len() - 1] = [s.zero().raw(); 3];
            for (j, syndrome) in rows_of(self.syndromes)[..degree].iter().enumerate() {
                of_lambda[j] = p.operand(p.enter(s.load(&lambda[j])));
                of_syndromes[j] = p.operand(p.enter(s.load(syndrome)));
                terms[j / 2][j % 2] = p.convolve(&of_lambda[..=j], &of_syndromes[..=j]).raw();
            }
            for (terms, odd) in terms.iter_mut().zip(lambda[1..].iter().step_by(2)) {
                terms[2] = p.enter(s.load(odd)).raw();
            }

            let counts = s.load(&rows_of(self.counts)[0]);
            let positions = &rows_of(self.positions)[..degree];
            for first in (0..degree).step_by(abreast::<P>()) {
                // An odd root out is taken twice.
                let rows = [first, (first + 1).min(degree - 1)];
                let points = [s.load(&roots[rows[0]]), s.load(&roots[rows[1]])];
                let quotients = quotients(p, terms, points);
                unroll!(for i in 0..abreast::<P>() {
                    let k = rows[i];
                    let mut error = quotients[i];
                    if let Some(table) = self.inverse_checks {
                        error = p.mul(error, p.enter(s.look_up(table, s.load(&positions[k]))));
                    }
                    roots[k] = (p.leave(error) & below(s, s.splat(k as u8), counts)).raw();
                });
            }
        })
    }
}

/// Ω over Λ's odd terms, at the reciprocal of each of the `points`.
#[inline(always)]
fn quotients<P: Products>(
    p: P,
    terms: &[[Row<P::Simd>; 3]],
    mut points: [Value<P::Simd>; MOST_ABREAST],
) -> [Value<P::Simd>; MOST_ABREAST] {
    let s = p.simd();
    unroll!(for i in 0..abreast::<P>() {
        points[i] = p.enter(points[i]);
    });
    let mut squares = [p.multiplier(p.mul(points[0], points[0])); MOST_ABREAST];
    if const { abreast::<P>() > 1 } {
        squares[1] = p.multiplier(p.mul(points[1], points[1]));
    }
    let [even, odd, slope] = &terms[0];
    let mut sums = [[s.load(even), s.load(odd), s.load(slope)]; MOST_ABREAST];
    for terms in &terms[1..] {
        unroll!(for i in 0..abreast::<P>() {
            unroll!(for j in 0..3 {
                sums[i][j] = p.times(&squares[i], &p.operand(sums[i][j])) ^ s.load(&terms[j]);
            });
        });
    }
    let mut quotients = points;
    unroll!(for i in 0..abreast::<P>() {
        let [even, odd, slope] = sums[i];
        quotients[i] = p.mul(p.mul(points[i], even) ^ odd, p.reciprocal(slope));
    });
    quotients
}
