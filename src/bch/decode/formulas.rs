//! The roots of a locator of degree up to 4, with no search.
//!
//! These are the schoolbook's reductions, as they come out in characteristic 2. Only the radicals
//! differ: scaling takes a quadratic to y² + y = u, and a cubic to y³ + y = u, and a table of each
//! gives a root.
//!
//! | Degree | Equation | Reduction |
//! |---|---|---|
//! | 2 | x² + ax + b | x = ay |
//! | 3 | x³ + ax² + bx + c | x = w + a gives w³ + Pw + Q, with P = a² + b and Q = ab + c. Then w = √P · y. |
//! | 4 | x⁴ + ax³ + bx² + cx + d | It is (x² + px + q)(x² + rx + s), where w = pr is a root of the *resolvent* w³ + Pw + Q, with P = b² + ac and Q = abc + a²d + c². |
//!
//! In both, Q is the product of the differences of the roots, so Q = 0 means a repeated root.

use crate::error::Result;
use crate::field::{Field, Logs};
use crate::memory;

pub(super) const MOST_ROOTS: usize = 4;

/// Each is indexed by the log of u, and holds the log of a root y. It holds 0 where there is none:
/// y = 1 solves only u = 0, which has no log.
pub(super) struct Formulas {
    quadratic: Vec<u16>,
    cubic: Vec<u16>,
}

impl Formulas {
    /// With the tables that t errors can need.
    pub fn new(field: &Field, t: usize) -> Result<Self> {
        let logs = field.logs();
        let units = field.units() as u32;
        let table = |degree: u32| -> Result<Vec<u16>> {
            if t < degree as usize {
                return Ok(Vec::new());
            }
            let mut roots = memory::filled(0, units as usize)?;
            for y in 1..units {
                let u = logs.exp(degree * y % units) ^ logs.exp(y);
                roots[logs.of(u) as usize] = y as u16;
            }
            Ok(roots)
        };
        Ok(Self {
            quadratic: table(2)?,
            cubic: table(3)?,
        })
    }

    /// Sets `roots` to the logs of those of Λ's reversal, ascending, given the logs of its terms.
    /// It returns whether they are all in the field, and distinct, and not 0.
    #[inline(never)]
    pub fn roots(&self, logs: Logs, lambda: [u32; MOST_ROOTS + 1], roots: &mut [u32]) -> bool {
        let solver = Solver { logs, tables: self };
        if logs.is_of_zero(lambda[roots.len()]) {
            return false;
        }
        let [_, a, b, c, d] = lambda;
        match roots.len() {
            1 => set(roots, Some([a])),
            2 => set(roots, solver.quadratic(a, b)),
            3 => set(roots, solver.cubic(a, b, c)),
            4 => set(roots, solver.quartic(a, b, c, d)),
            _ => unreachable!("a word that is no codeword has from 1 to 4 errors here"),
        }
    }
}

/// Sorts by exchanges, which take no branch.
#[inline(always)]
fn set<const N: usize>(roots: &mut [u32], found: Option<[u32; N]>) -> bool {
    let Some(mut found) = found else {
        return false;
    };
    for i in 0..N {
        for j in i + 1..N {
            (found[i], found[j]) = (found[i].min(found[j]), found[i].max(found[j]));
        }
    }
    roots.copy_from_slice(&found);
    true
}

/// Every value that goes in or out is a log, and no constant term is 0.
#[derive(Clone, Copy)]
struct Solver<'a> {
    logs: Logs<'a>,
    tables: &'a Formulas,
}

impl Solver<'_> {
    #[inline(always)]
    fn sum(self, a: u32, b: u32) -> u32 {
        self.logs.of(self.logs.exp(a) ^ self.logs.exp(b))
    }

    #[inline(always)]
    fn nonzero(self, a: u32) -> Option<u32> {
        (!self.logs.is_of_zero(a)).then_some(a)
    }

    #[inline(always)]
    fn quadratic(self, a: u32, b: u32) -> Option<[u32; 2]> {
        let logs = self.logs;
        // With a = 0 the root is repeated.
        let u = logs.of_quotient(b, logs.of_square(self.nonzero(a)?));
        let x = logs.of_product(a, look_up(&self.tables.quadratic, u)?);
        Some([x, logs.of_quotient(b, x)])
    }

    /// One root of w³ + Pw + Q. It may fail if the other two are not in the field.
    #[inline(always)]
    fn depressed_cubic(self, p: u32, q: u32) -> Option<u32> {
        let logs = self.logs;
        let q = self.nonzero(q)?;
        let Some(p) = self.nonzero(p) else {
            return q.is_multiple_of(3).then_some(q / 3);
        };
        let scale = logs.of_square_root(p);
        let u = logs.of_quotient(q, logs.of_product(p, scale));
        Some(logs.of_product(scale, look_up(&self.tables.cubic, u)?))
    }

    #[inline(always)]
    fn cubic(self, a: u32, b: u32, c: u32) -> Option<[u32; 3]> {
        let logs = self.logs;
        let p = logs.of(logs.exp(a + a) ^ logs.exp(b));
        let q = logs.of(logs.exp(a + b) ^ logs.exp(c));
        let w = self.depressed_cubic(p, q)?;
        // The other two roots have the sum a + x = w, and the product c / x.
        let x = self.sum(w, a);
        let [second, third] = self.quadratic(w, logs.of_quotient(c, x))?;
        Some([x, second, third])
    }

    /// The factors satisfy p + r = a, pr = w, q + s = b + w, ps + qr = c and qs = d.
    #[inline(always)]
    fn quartic(self, a: u32, b: u32, c: u32, d: u32) -> Option<[u32; 4]> {
        let logs = self.logs;
        let ac = logs.of_product(a, c);
        let resolvent_p = logs.exp(b + b) ^ logs.exp(ac);
        let resolvent_q = logs.exp(ac + b) ^ logs.exp(logs.of_square(a) + d) ^ logs.exp(c + c);
        let w = self.depressed_cubic(logs.of(resolvent_p), logs.of(resolvent_q))?;
        let q_plus_s = self.sum(b, w);
        let [p, r, q, s] = if logs.is_of_zero(a) {
            let p = logs.of_square_root(w);
            let [q, s] = self.quadratic(q_plus_s, d)?;
            [p, p, q, s]
        } else {
            let [p, r] = self.quadratic(a, w)?;
            let aq = logs.of(logs.exp(c) ^ logs.exp(p + q_plus_s));
            let q = logs.of_quotient(aq, a);
            [p, r, q, logs.of_quotient(d, q)]
        };
        let [first, second] = self.quadratic(p, q)?;
        let [third, fourth] = self.quadratic(r, s)?;
        Some([first, second, third, fourth])
    }
}

#[inline(always)]
fn look_up(table: &[u16], u: u32) -> Option<u32> {
    Some(u32::from(table[u as usize])).filter(|&y| y != 0)
}
