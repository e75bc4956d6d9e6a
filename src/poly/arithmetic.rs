//! Products and quotients of polynomials in one variable.

use super::multiply;
use crate::error::Result;
use crate::field::{Field, LANES, Lanes, Symbol, with_lanes_of};
use crate::memory;
use crate::simd::kernel;

/// Replaces each of the `points` by the value of `poly` there, by Horner's rule.
#[inline(never)]
pub(super) fn horner<E: Symbol>(field: &Field, poly: &[u16], points: &mut [[E; LANES]]) {
    with_lanes_of!(E, field, |l| {
        let points = bytemuck::cast_slice_mut(points);
        kernel!(l, {
            for chunk in points {
                let x = l.multiplier(l.load(chunk));
                let mut value = l.splat(0);
                for &c in poly.iter().rev() {
                    value = l.add(l.times(&x, value), l.splat(c));
                }
                *chunk = l.chunk(value);
            }
        })
    })
}

/// More roots than this are split in two. On AVX2 one split gains 1.0 to 1.3 times from here up.
const MOST_ROOTS_IN_TURN: usize = 256;

/// Π (x - root).
pub(crate) fn from_roots(field: &Field, roots: &[u16]) -> Result<Vec<u16>> {
    if roots.len() > MOST_ROOTS_IN_TURN {
        let (left, right) = roots.split_at(roots.len() / 2);
        return multiply(field, &from_roots(field, left)?, &from_roots(field, right)?);
    }
    let mut poly = memory::filled(0, roots.len() + 1)?;
    let mut next = memory::filled(0, roots.len() + 1)?;
    poly[0] = field.one();
    for (degree, &root) in roots.iter().enumerate() {
        next[0] = 0;
        next[1..=degree + 1].copy_from_slice(&poly[..=degree]);
        field.add_multiple(field.neg(root), &poly[..=degree], &mut next[..=degree]);
        std::mem::swap(&mut poly, &mut next);
    }
    Ok(poly)
}

/// Writes `poly` / (x - root), without its remainder, to `quotient`.
pub(crate) fn divide_by_root(field: &Field, poly: &[u16], root: u16, quotient: &mut [u16]) {
    let mut carry = 0;
    for (to, &c) in quotient.iter_mut().zip(&poly[1..]).rev() {
        carry = field.add(field.mul(carry, root), c);
        *to = carry;
    }
}

/// Σ a_i G / (x - x_i), from G = Π (x - x_i) and the first deg G power sums Σ a_i x_i^j.
///
/// It is the polynomial part of G · Σ a_i / (x - x_i), and that sum is Σ S_j / x^(j+1).
pub(crate) fn numerator(field: &Field, vanishing: &[u16], sums: &[u16]) -> Result<Vec<u16>> {
    let product = multiply(
        field,
        vanishing,
        &memory::collect(sums.iter().rev().copied())?,
    )?;
    memory::copied(&product[sums.len()..])
}

pub(crate) fn derivative(field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
    memory::collect(
        poly.iter()
            .enumerate()
            .skip(1)
            .map(|(j, &c)| field.times(j, c)),
    )
}

/// Drops the leading zeros.
pub(crate) fn trim(poly: &mut Vec<u16>) {
    poly.truncate(
        poly.iter()
            .rposition(|&c| c != 0)
            .map_or(0, |last| last + 1),
    );
}

/// The ratio of a geometric progression of non-zero elements, if `values` is one.
pub(crate) fn common_ratio(field: &Field, values: &[u16]) -> Option<u16> {
    let ratio = field.div(*values.get(1)?, values[0])?;
    let logs = field.logs();
    (ratio != 0
        && values
            .windows(2)
            .all(|pair| logs.mul(pair[0], ratio) == pair[1]))
    .then_some(ratio)
}
