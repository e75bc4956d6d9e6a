//! Guruswami and Sudan's list decoder: [Sudan's](super::sudan), with zeros of multiplicity s.
//!
//! Ask Q to vanish s times at each received point: Q(X + x_i, Y + y_i) must have no term of degree
//! below s. That is s(s + 1)/2 linear conditions a point. In return each agreement between F and y
//! is s roots of Q(X, F(X)), so Q may have a *weighted degree* below s(n - w), where X counts 1 and
//! Y counts k - 1. The unknowns grow a little faster with s than the conditions do, and w can be
//! anything below the Johnson bound n - √(n(k - 1)).
//!
//! Source: V. Guruswami and M. Sudan, "Improved decoding of Reed–Solomon and algebraic-geometry
//! codes", *IEEE Transactions on Information Theory* 45(6), 1757–1767, 1999, section II.
//!
//! # Example
//!
//! A (15,6) code corrects 4 errors, and Sudan's decoder no more. Double zeros reach 5.
//!
//! ```
//! use corrigo::Field;
//! use corrigo::textbook::{guruswami_sudan, reed_solomon::Code, sudan};
//!
//! let points: Vec<u16> = (1..=15).collect();
//! let code = Code::new(&Field::binary(4, 0x13)?, &points, None, 6)?;
//! let f = vec![1, 2, 3, 4, 5, 6];
//! let mut y = code.encode(&f)?;
//! for i in [0, 3, 6, 9, 12] {
//!     y[i] ^= 7;
//! }
//! assert!(sudan::decode(&code, &y, 5).is_err());
//! assert!(guruswami_sudan::decode(&code, &y, 5, 2)?.contains(&f));
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::gauss;
use super::polynomial::multiply;
use super::reed_solomon::{Code, MAX_LENGTH};
use super::sudan::near_roots;
use crate::error::{Result, ensure};
use crate::field::Field;

/// X^i Y^j.
#[derive(Clone, Copy)]
struct Monomial {
    i: usize,
    j: usize,
}

/// Every F whose codeword is within w of y, in lexicographic order.
pub fn decode(code: &Code, y: &[u16], w: usize, s: usize) -> Result<Vec<Vec<u16>>> {
    near_roots(code, &interpolate(code, y, w, s)?, y, w)
}

/// Q_0 to Q_L, for the least L that gives more unknowns than conditions. Of all such Q, this has
/// the least weighted degree, then the least power of Y at that degree, and 1 as that coefficient.
pub fn interpolate(code: &Code, y: &[u16], w: usize, s: usize) -> Result<Vec<Vec<u16>>> {
    let field = &code.field;
    let y = code.ordinates(y)?;
    let monomials = monomials(code, w, s)?;
    let highest_i = s * (code.n - w) - 1;
    let l = max_y_degree(code, w, s)?;

    let mut matrix = Vec::new();
    for (&x_i, &y_i) in code.x.iter().zip(&y) {
        let x_powers = shifted_powers(field, x_i, highest_i, s);
        let y_powers = shifted_powers(field, y_i, l, s);
        // A row for the coefficient of each X^a Y^b in Q(X + x_i, Y + y_i), with a + b < s.
        for (a, b) in (0..s).flat_map(|a| (0..s - a).map(move |b| (a, b))) {
            let entry = |&Monomial { i, j }: &Monomial| field.mul(x_powers[i][a], y_powers[j][b]);
            matrix.push(monomials.iter().map(entry).collect());
        }
    }
    let u = gauss::solve(field, matrix, monomials.len())
        .expect("there are more unknowns than conditions");

    // The monomials of each Q_j come in the order of their powers of X.
    let mut q = vec![Vec::new(); l + 1];
    for (monomial, coefficient) in monomials.iter().zip(u) {
        q[monomial.j].push(coefficient);
    }
    Ok(q)
}

/// L, the highest power of Y in Q.
pub(super) fn max_y_degree(code: &Code, w: usize, s: usize) -> Result<usize> {
    let monomials = monomials(code, w, s)?;
    Ok(monomials.iter().fold(0, |l, monomial| l.max(monomial.j)))
}

/// The monomials that Q may have, by weighted degree.
fn monomials(code: &Code, w: usize, s: usize) -> Result<Vec<Monomial>> {
    let Code { n, k, .. } = *code;
    ensure!(w < n, Parameter, "w is {w}, but must be below n = {n}");
    ensure!(s > 0, Parameter, "s is 0, but a multiplicity is at least 1");
    let conditions = n.saturating_mul(s).saturating_mul(s.saturating_add(1)) / 2;
    ensure!(
        conditions <= MAX_LENGTH,
        Limit,
        "s = {s} makes more than {MAX_LENGTH} conditions"
    );

    let mut monomials = Vec::new();
    let mut j = 0;
    while monomials.len() <= conditions {
        let length = (s * (n - w)).saturating_sub((k - 1) * j);
        ensure!(
            length > 0,
            Parameter,
            "w = {w} is out of reach with multiplicity {s}"
        );
        monomials.extend((0..length).map(|i| Monomial { i, j }));
        j += 1;
    }
    monomials.sort_by_key(|&Monomial { i, j }| (i + (k - 1) * j, j));
    Ok(monomials)
}

/// The first s coefficients of (Z + z)^e, for each e up to `highest`.
pub(super) fn shifted_powers(field: &Field, z: u16, highest: usize, s: usize) -> Vec<Vec<u16>> {
    let mut power = vec![field.one()];
    let mut powers = Vec::new();
    for _ in 0..=highest {
        power.resize(s, 0);
        powers.push(power.clone());
        power = multiply(field, &power, &[z, field.one()]);
    }
    powers
}
