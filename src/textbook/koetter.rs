//! Kötter's interpolation: [Guruswami and Sudan's](super::guruswami_sudan) Q, with no matrix.
//!
//! Order the monomials X^i Y^j by their weighted degree i + (k - 1)j, and then by j. Each condition
//! on Q says that D_(a,b) Q(x_i, y_i) = 0, where this *Hasse derivative* is the coefficient of
//! X^a Y^b in Q(X + x_i, Y + y_i).
//!
//! Take the conditions one at a time. For each j up to L keep g_j, the least polynomial that meets
//! the conditions so far and whose leading monomial has Y^j. At the start g_j = Y^j. For the next
//! condition:
//!
//! 1. Compute each g_j's *discrepancy* Δ_j, the derivative that should be 0.
//! 2. Among the g_j with Δ_j ≠ 0, call the least one the *pivot*.
//! 3. From each of the others, subtract the multiple of the pivot that cancels its discrepancy.
//!    Its leading monomial stays as it was.
//! 4. Multiply the pivot by X - x_i. That turns its D_(a-1,b), which is 0 already, into its D_(a,b).
//!
//! In the end the least g_j is Q. For C conditions that takes about L·C² steps, where Gaussian
//! elimination takes C³.
//!
//! Sources: R. Kötter, *On Algebraic Decoding of Algebraic-Geometric and Cyclic Codes*, thesis,
//! Linköping, 1996; R. J. McEliece, "The Guruswami–Sudan decoding algorithm for Reed–Solomon
//! codes", *IPN Progress Report* 42-153, 2003.
//!
//! # Example
//!
//! Four of these five points lie on the line Y = 1 + 2X, and the other has x = 4. The least curve
//! through them all is Q = (X - 4)(Y - 1 - 2X), which over GF(7) is (4 + 5X²) + (3 + X)·Y.
//!
//! ```
//! use corrigo::Field;
//! use corrigo::textbook::{koetter, reed_solomon::Code};
//!
//! let code = Code::new(&Field::prime(7)?, &[0, 1, 2, 3, 4], None, 2)?;
//! let q = koetter::interpolate(&code, &[1, 3, 5, 0, 6], 1, 1)?;
//! assert_eq!(q, [vec![4, 0, 5], vec![3, 1]]);
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::guruswami_sudan::{max_y_degree, shifted_powers};
use super::polynomial::{add_shifted, degree, multiply};
use super::reed_solomon::Code;
use crate::error::Result;
use crate::field::Field;

/// A polynomial in X for each power of Y.
type Bivariate = Vec<Vec<u16>>;

/// A point, and the order of the derivative that must vanish there.
struct Condition {
    x: u16,
    y: u16,
    a: usize,
    b: usize,
}

/// Q_0 to Q_L: the Q of [`guruswami_sudan::interpolate`](super::guruswami_sudan::interpolate),
/// without its leading zeros.
pub fn interpolate(code: &Code, y: &[u16], w: usize, s: usize) -> Result<Vec<Vec<u16>>> {
    let y = code.ordinates(y)?;
    let l = max_y_degree(code, w, s)?;
    let mut g = vec![vec![Vec::new(); l + 1]; l + 1];
    for (j, g_j) in g.iter_mut().enumerate() {
        g_j[j].push(code.field.one());
    }
    for (&x, &y) in code.x.iter().zip(&y) {
        // Step 4 needs (a - 1, b) to come before (a, b).
        for (a, b) in (0..s).flat_map(|b| (0..s - b).map(move |a| (a, b))) {
            impose(code, &mut g, &Condition { x, y, a, b });
        }
    }

    let least = g.into_iter().min_by_key(|g_j| leading_monomial(code, g_j));
    let mut q = least.expect("there is a g_0");
    for q_j in &mut q {
        q_j.truncate(degree(q_j).map_or(0, |d| d + 1));
    }
    Ok(q)
}

/// Steps 1 to 4.
fn impose(code: &Code, g: &mut [Bivariate], condition: &Condition) {
    let field = &code.field;
    let delta: Vec<u16> = g
        .iter()
        .map(|g_j| hasse_derivative(field, g_j, condition))
        .collect();
    let failing = (0..g.len()).filter(|&j| delta[j] != 0);
    let Some(p) = failing
        .clone()
        .min_by_key(|&j| leading_monomial(code, &g[j]))
    else {
        return;
    };
    let pivot = g[p].clone();
    for j in failing.filter(|&j| j != p) {
        let ratio = field.quotient(delta[j], delta[p]);
        for (row, pivot_row) in g[j].iter_mut().zip(&pivot) {
            add_shifted(field, row, field.neg(ratio), 0, pivot_row);
        }
    }
    let factor = [field.neg(condition.x), field.one()];
    g[p] = pivot
        .iter()
        .map(|row| multiply(field, &factor, row))
        .collect();
}

/// D_(a,b) g(x, y).
fn hasse_derivative(field: &Field, g: &Bivariate, &Condition { x, y, a, b }: &Condition) -> u16 {
    let longest = g.iter().map(Vec::len).fold(0, usize::max);
    let x_powers = shifted_powers(field, x, longest, a + 1);
    let y_powers = shifted_powers(field, y, g.len(), b + 1);
    let mut sum = 0;
    for (j, row) in g.iter().enumerate() {
        for (i, &coefficient) in row.iter().enumerate() {
            let of_monomial = field.mul(x_powers[i][a], y_powers[j][b]);
            sum = field.add(sum, field.mul(coefficient, of_monomial));
        }
    }
    sum
}

/// The weighted degree of the leading monomial of g, and its power of Y.
fn leading_monomial(code: &Code, g: &Bivariate) -> Option<(usize, usize)> {
    let of_row = |j: usize| Some((degree(&g[j])? + (code.k - 1) * j, j));
    (0..g.len()).filter_map(of_row).max()
}
