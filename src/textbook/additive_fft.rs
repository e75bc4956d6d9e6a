//! The additive FFT: a polynomial's values at every element of GF(2^m), in n log n steps.
//!
//! The usual FFT halves a group of roots of unity, but the multiplicative group of GF(2^m) has odd
//! order. This one halves the additive group. Write the elements as integers, so that addition is
//! XOR. Those below 2^j are then a subspace V_j, and its *subspace polynomial*
//!
//! ```text
//! s_j(X) = Π (X - a) / Π (2^j - a),   over all a in V_j,
//! ```
//!
//! is linear: s_j(a + b) = s_j(a) + s_j(b). It is 0 on V_j and 1 at 2^j.
//!
//! Divide an f of 2^(j+1) terms by it: f = low + s_j · high. A coset c + V_(j+1) is two cosets of
//! V_j. On the first s_j is the constant t = s_j(c), and on the second it is t + 1. So there f equals
//!
//! ```text
//! low + t · high   and   low + (t + 1) · high,
//! ```
//!
//! two polynomials of half the size. That step is a *butterfly*, and t is its *twiddle*. The
//! divisions do not depend on c, so they are all done first. They write f in the *novel basis*,
//! whose i-th polynomial is the product of the s_j for the bits j of i.
//!
//! Source: S.-J. Lin, W.-H. Chung and Y. S. Han, "Novel polynomial basis and its application to
//! Reed–Solomon erasure codes", *55th Symposium on Foundations of Computer Science*, 316–325, 2014.
//!
//! # Example
//!
//! In GF(8), s_0 = X and s_1 = (X² + X) / 6. So X³ = s_0 + 6·s_1 + 6·s_0·s_1.
//!
//! ```
//! use corrigo::Field;
//! use corrigo::textbook::additive_fft;
//!
//! let field = Field::binary(3, 0b1011)?;
//! let cube = [0, 0, 0, 1];
//! assert_eq!(additive_fft::novel_basis(&field, &cube)?, [0, 1, 6, 6]);
//! assert_eq!(additive_fft::values(&field, &cube)?, [0, 1, 3, 4, 5, 6, 7, 2]);
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::polynomial::{Division, divide, evaluate, from_roots};
use super::reed_solomon::MAX_LENGTH;
use super::vector::add_multiple;
use crate::error::{Result, ensure};
use crate::field::Field;

/// f(0), f(1), …, f(q - 1).
pub fn values(field: &Field, f: &[u16]) -> Result<Vec<u16>> {
    let d = novel_basis(field, f)?;
    let s = subspace_polynomials(field, d.len());
    let cosets = (0..field.order()).step_by(d.len());
    Ok(cosets
        .flat_map(|c| butterflies(field, &s, &d, c as u16))
        .collect())
}

/// The coefficients of f in the novel basis, padded with zeros to a power of 2.
pub fn novel_basis(field: &Field, f: &[u16]) -> Result<Vec<u16>> {
    let q = field.order();
    let most = q.min(MAX_LENGTH);
    ensure!(
        field.characteristic() == 2,
        Parameter,
        "the field has {q} elements, but the additive FFT needs a power of 2"
    );
    ensure!(
        f.len() <= most,
        Limit,
        "f has {} terms, but may have at most {most}",
        f.len()
    );
    field.check("f", f)?;
    let size = f.len().next_power_of_two();
    Ok(divisions(field, &subspace_polynomials(field, size), f))
}

/// s_j, for each j with 2^j below `size`.
fn subspace_polynomials(field: &Field, size: usize) -> Vec<Vec<u16>> {
    let s = |j: u32| {
        let subspace: Vec<u16> = (0..1 << j).collect();
        let monic = from_roots(field, &subspace);
        let norm = evaluate(field, &monic, 1 << j);
        monic.iter().map(|&c| field.quotient(c, norm)).collect()
    };
    (0..size.ilog2()).map(s).collect()
}

/// Writes f as low + s_j · high for the last s_j, and then each half likewise with the earlier ones.
fn divisions(field: &Field, s: &[Vec<u16>], f: &[u16]) -> Vec<u16> {
    let Some((s_j, earlier)) = s.split_last() else {
        return vec![f.first().copied().unwrap_or(0)];
    };
    let Division {
        quotient: high,
        remainder: low,
    } = divide(field, f, s_j);
    [
        divisions(field, earlier, &low),
        divisions(field, earlier, &high),
    ]
    .concat()
}

/// The values on the coset that starts at c, of the polynomial whose novel coefficients are d.
fn butterflies(field: &Field, s: &[Vec<u16>], d: &[u16], c: u16) -> Vec<u16> {
    let Some((s_j, earlier)) = s.split_last() else {
        return d.to_vec();
    };
    let half = d.len() / 2;
    let (low, high) = d.split_at(half);
    let t = evaluate(field, s_j, c);
    let mut first = low.to_vec();
    add_multiple(field, &mut first, t, high);
    let mut second = first.clone();
    add_multiple(field, &mut second, field.one(), high);
    [
        butterflies(field, earlier, &first, c),
        butterflies(field, earlier, &second, c + half as u16),
    ]
    .concat()
}
