//! Loops over many single elements, by their logs.

use super::{Field, Kind};
use crate::simd::unroll;

/// A field's log tables, taken out of it so that a loop keeps them in registers.
#[derive(Clone, Copy)]
pub(crate) struct Logs<'a> {
    log: &'a [u32],
    exp: &'a [u16],
    units: u32,
}

impl Logs<'_> {
    /// The log of a. That of 0 is 2(q - 1).
    #[inline(always)]
    pub fn of(self, a: u16) -> u32 {
        self.log[usize::from(a)]
    }

    /// The element with a log, or with the sum of two. It is 0 if either is that of 0.
    #[inline(always)]
    pub fn exp(self, log: u32) -> u16 {
        self.exp[log as usize]
    }

    #[inline(always)]
    pub fn is_of_zero(self, log: u32) -> bool {
        log >= 2 * self.units
    }

    /// A log from 0 to 2(q - 1), modulo q - 1.
    #[inline(always)]
    pub fn wrap(self, log: u32) -> u32 {
        log.min(log.wrapping_sub(self.units))
    }

    /// The log of a product, from those of its factors.
    #[inline(always)]
    pub fn of_product(self, a: u32, b: u32) -> u32 {
        let is_zero = self.is_of_zero(a + b);
        std::hint::select_unpredictable(is_zero, 2 * self.units, self.wrap(a + b))
    }

    #[inline(always)]
    pub fn of_square(self, a: u32) -> u32 {
        self.of_product(a, a)
    }

    /// Likewise for a quotient of elements that are not 0.
    #[inline(always)]
    pub fn of_quotient(self, a: u32, b: u32) -> u32 {
        self.wrap(a + self.units - b)
    }

    /// Likewise for the square root of an element that is not 0, in GF(2^m).
    #[inline(always)]
    pub fn of_square_root(self, a: u32) -> u32 {
        (a + a % 2 * self.units) / 2
    }

    /// Likewise for k square roots in turn, of any element. Modulo 2^m - 1, to halve a log is to
    /// rotate its m bits.
    #[inline(always)]
    pub fn of_square_roots(self, a: u32, k: u32, m: u32) -> u32 {
        if self.is_of_zero(a) {
            return a;
        }
        (a << m | a) >> k & self.units
    }

    #[inline(always)]
    pub fn mul(self, a: u16, b: u16) -> u16 {
        self.exp[(self.of(a) + self.of(b)) as usize]
    }

    /// a / b, where b is not 0.
    #[inline(always)]
    pub fn quotient(self, a: u16, b: u16) -> u16 {
        self.exp[(self.of(a) + self.units - self.of(b)) as usize]
    }

    /// 1 / a, where a is not 0.
    #[inline(always)]
    pub fn reciprocal(self, a: u16) -> u16 {
        self.exp[(self.units - self.of(a)) as usize]
    }

    /// The product of factors that are not 0.
    #[inline(always)]
    pub fn product(self, first: u16, factors: impl Iterator<Item = u16>) -> u16 {
        let mut log = self.of(first);
        for factor in factors {
            log = self.wrap(log + self.of(factor));
        }
        self.exp[log as usize]
    }

    /// a · b / c, where neither b nor c is 0.
    #[inline(always)]
    pub fn fraction(self, a: u16, b: u16, c: u16) -> u16 {
        self.exp[(self.of(a) + self.wrap(self.of(b) + self.units - self.of(c))) as usize]
    }
}

impl Field {
    #[inline(always)]
    pub(crate) fn logs(&self) -> Logs<'_> {
        Logs {
            log: &self.tables.log,
            exp: &self.tables.exp,
            units: self.units() as u32,
        }
    }

    /// Fills `terms` with first, first · ratio, first · ratio², …, for a non-zero `first`.
    pub(crate) fn progression(&self, first: u16, ratio: u16, terms: &mut [u16]) {
        if ratio == 0 {
            return terms
                .iter_mut()
                .enumerate()
                .for_each(|(j, term)| *term = if j == 0 { first } else { 0 });
        }
        // Four terms a step, since each step waits for the last.
        let logs = self.logs();
        let mut steps = [0; 5];
        unroll!(for j in 0..4 {
            steps[j + 1] = logs.wrap(steps[j] + logs.of(ratio));
        });
        let mut log = logs.of(first);
        let (groups, rest) = terms.as_chunks_mut::<4>();
        for group in groups {
            unroll!(for j in 0..4 {
                group[j] = logs.exp[(log + steps[j]) as usize];
            });
            log = logs.wrap(log + steps[4]);
        }
        rest.iter_mut()
            .zip(steps)
            .for_each(|(term, step)| *term = logs.exp[(log + step) as usize]);
    }

    /// A row of a Cauchy matrix: c · `weights[j]` / (`points[j]` - x). No weight is 0, and no point
    /// is x.
    pub(crate) fn cauchy_row(
        &self,
        c: u16,
        x: u16,
        points: &[u16],
        weights: &[u16],
        row: &mut [u16],
    ) {
        let logs = self.logs();
        let differences = row.iter_mut().zip(points);
        match (self.kind(), self.characteristic() as u16) {
            (Kind::Prime(_), p) => differences.for_each(|(to, &y)| {
                *to = y.wrapping_sub(x).wrapping_add(if y < x { p } else { 0 })
            }),
            (Kind::Extension(_), _) => differences.for_each(|(to, &y)| *to = self.sub(y, x)),
            _ => differences.for_each(|(to, &y)| *to = y ^ x),
        }
        row.iter_mut()
            .zip(weights)
            .for_each(|(entry, &weight)| *entry = logs.fraction(c, weight, *entry));
    }

    /// Numbers each ratio a : b from 0 to q, so that equal ratios get equal numbers. 0 : 0 gets
    /// q + 1.
    pub(crate) fn ratio_keys(&self, a: &[u16], b: &[u16], keys: &mut [u32]) {
        let log = &self.tables.log[..];
        let units = self.units() as u32;
        for ((key, &a), &b) in keys.iter_mut().zip(a).zip(b) {
            let difference = log[usize::from(a)].wrapping_sub(log[usize::from(b)]);
            *key = difference.min(difference.wrapping_add(units));
        }
        // Apart from the look-ups, so that this is vectorised.
        for ((key, &a), &b) in keys.iter_mut().zip(a).zip(b) {
            let a = u32::from(a == 0);
            let b = u32::from(b == 0);
            *key = if a | b == 0 {
                *key
            } else {
                units - 1 + a + 2 * b
            };
        }
    }
}
