//! The values of polynomials at the roots of a locator. They equal
//! `textbook::polynomial::evaluate`.
//!
//! - A few roots take Horner's rule, four abreast so that their look-ups overlap. In a wide
//!   binary field, more than four take it in vectors, in `bitwise`.
//! - Many are picked out of the values at every point, from the table or the transform.
//! - One further path serves 5 to 32 roots over bytes: gather their own Vandermonde matrix, and
//!   multiply by that. RS(255,223) gains 1.3 times with 32 erasures, and 1.2 with 16 errors.
//!
//! In characteristic 2 a derivative is the odd terms, moved down. So it is never written out, but
//! read from every second coefficient.

use super::bitwise;
use crate::error::Result;
use crate::field::{Chunk, HALF, LANES, Lanes, Symbol, chunks_for, convert};
use crate::rs::code::Code;
use crate::simd::{Filling, Raw, Scratch, unroll};

/// The points that Horner's rule takes at once.
const ABREAST: usize = 4;

/// With up to this many points, evaluating at all of them costs no more than gathering 32 roots.
/// The two measure level at 63 points, and gathering is 1.1 times as fast at 255.
const FEW_POINTS: usize = 3 * LANES;

/// In a wide field, one block of values costs as much as this many roots by Horner's rule. For 544
/// points the two measure level at 34 roots.
const ROOTS_A_BLOCK: usize = 2;

/// A polynomial to evaluate, or its derivative. The result has as many terms as there are roots,
/// and at least one.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a, E> {
    Value(&'a [E]),
    Derivative(&'a [E]),
}

/// The polynomial with every `step`th of these terms, and 0 for the others.
#[derive(Clone, Copy)]
struct Stepped<'a, E> {
    terms: &'a [E],
    step: usize,
}

impl<'a, E> Wanted<'a, E> {
    #[inline(always)]
    fn in_characteristic_2(self) -> Stepped<'a, E> {
        match self {
            Self::Value(poly) => Stepped {
                terms: poly,
                step: 1,
            },
            Self::Derivative(poly) => Stepped {
                terms: &poly[1..],
                step: 2,
            },
        }
    }
}

/// Evaluates each of `wanted` at the roots, into an equal share of `out`. `roots` has `count`
/// indices of points, and then 16 zeros.
#[inline(always)]
pub(super) fn evaluate<L: Lanes>(
    l: L,
    code: &Code,
    roots: &[u16],
    count: usize,
    wanted: &[Wanted<L::Element>],
    out: &mut [Chunk<L>],
) -> Result<()> {
    let is_worth_gathering = count <= HALF || (count <= LANES && code.n > FEW_POINTS);
    if const { L::BINARY } && count <= ABREAST {
        // So few products cost less inline than a call would.
        let x = points_of(code, roots);
        for (wanted, out) in wanted.iter().zip(out) {
            out[..ABREAST].copy_from_slice(&by_horner(l, wanted.in_characteristic_2(), x));
        }
    } else if const { L::SHUFFLES_BYTES } && is_worth_gathering {
        gathered(
            l,
            code,
            &roots.as_chunks().0[..count.div_ceil(HALF)],
            wanted,
            out,
        );
    } else {
        at_many(l, code, roots, count, wanted, out)?;
    }
    Ok(())
}

#[inline(always)]
fn points_of(code: &Code, roots: &[u16]) -> [u16; ABREAST] {
    let mut points = [0; ABREAST];
    unroll!(for i in 0..ABREAST {
        points[i] = code.geometry.points[usize::from(roots[i])];
    });
    points
}

#[inline(always)]
fn by_horner<L: Lanes>(
    l: L,
    poly: Stepped<L::Element>,
    mut x: [u16; ABREAST],
) -> [L::Element; ABREAST] {
    if poly.step == 2 && poly.terms.len() > 2 {
        unroll!(for i in 0..ABREAST {
            x[i] = l.product(x[i], x[i]);
        });
    }
    let mut terms = poly.terms.iter().step_by(poly.step).rev();
    let mut values = [terms.next().map_or(0, |c| c.get()); ABREAST];
    for c in terms {
        unroll!(for i in 0..ABREAST {
            values[i] = l.sum(l.product(x[i], values[i]), c.get());
        });
    }
    values.map(Symbol::new)
}

/// Evaluates at one or two groups of 16 roots, by their gathered Vandermonde matrix.
#[inline(always)]
fn gathered<L: Lanes>(
    l: L,
    code: &Code,
    groups: &[[u16; HALF]],
    wanted: &[Wanted<L::Element>],
    out: &mut [Chunk<L>],
) {
    for (group, roots) in groups.iter().enumerate() {
        let mut powers = Filling::<Raw, LANES>::new();
        for half in 0..groups.len() {
            powers.extend(code.point_powers.gather(l.simd(), half, roots));
        }
        for (wanted, out) in wanted.iter().zip(&mut *out) {
            // A constant step lets each sum be unrolled.
            let values = match wanted.in_characteristic_2() {
                Stepped { terms, step: 1 } => l.sum_of_halves(terms, &powers, 1),
                Stepped { terms, .. } => l.sum_of_halves(terms, &powers, 2),
            };
            out[HALF * group..][..HALF].copy_from_slice(&values[..HALF]);
        }
    }
}

#[inline(never)]
fn at_many<L: Lanes>(
    l: L,
    code: &Code,
    roots: &[u16],
    count: usize,
    wanted: &[Wanted<L::Element>],
    out: &mut [Chunk<L>],
) -> Result<()> {
    let mut derivative = Scratch::<16>::new();
    for (&wanted, out) in wanted.iter().zip(out.chunks_exact_mut(chunks_for(count))) {
        let out = out.as_flattened_mut();
        let poly = match wanted {
            Wanted::Derivative(poly) if !code.field.is_binary() => {
                let terms = derivative.zeroed(count)?;
                for (j, term) in (1..).zip(&mut *terms) {
                    *term = Symbol::new(code.field.times(j, poly[j].get()));
                }
                Stepped { terms, step: 1 }
            }
            _ => wanted.in_characteristic_2(),
        };
        if is_faster_everywhere::<L>(code, poly, count) {
            everywhere(code, poly, &roots[..count], out)?;
        } else if const { L::BINARY && !L::IS_BYTE && !L::IS_SCALAR } {
            for (out, roots) in out.chunks_mut(HALF).zip(roots[..count].chunks(HALF)) {
                let mut points = [0; HALF];
                for (to, &root) in points.iter_mut().zip(roots) {
                    let x = code.geometry.points[usize::from(root)];
                    *to = if poly.step == 2 { l.product(x, x) } else { x };
                }
                convert(&bitwise::values(l, poly.terms, poly.step, points), out);
            }
        } else {
            for (out, roots) in out
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(roots.chunks(ABREAST))
                .take(count.div_ceil(ABREAST))
            {
                *out = by_horner(l, poly, points_of(code, roots));
            }
        }
    }
    Ok(())
}

/// Whether it is faster to evaluate at every point than at `count` roots. Over bytes, a vector
/// product for a whole block costs less than one point by Horner's rule.
fn is_faster_everywhere<L: Lanes>(code: &Code, poly: Stepped<L::Element>, count: usize) -> bool {
    let terms = poly.terms.len().div_ceil(poly.step);
    let is_dense = L::IS_BYTE || count >= ROOTS_A_BLOCK * chunks_for(code.n);
    (is_dense && !L::IS_SCALAR) || code.evaluator.outruns(terms * poly.step, terms * count)
}

#[inline(never)]
fn everywhere<E: Symbol>(
    code: &Code,
    poly: Stepped<E>,
    roots: &[u16],
    out: &mut [E],
) -> Result<()> {
    let mut copy = Scratch::<16>::new();
    let terms = copy.zeroed(poly.terms.len().div_ceil(poly.step))?;
    for (to, &term) in terms.iter_mut().zip(poly.terms.iter().step_by(poly.step)) {
        *to = term;
    }
    let mut scratch = Scratch::<32>::new();
    let values = scratch.zeroed(chunks_for(code.n))?;
    code.evaluator
        .evaluate(&code.field, terms, poly.step, values)?;
    for (value, &i) in out.iter_mut().zip(roots) {
        *value = values.as_flattened()[usize::from(i)];
    }
    Ok(())
}
