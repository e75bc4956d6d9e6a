//! From points with multiplicities to Q, by re-encoding and Kötter's algorithm, and from Q to
//! codewords.
//!
//! 1. Subtract the codeword that shares k symbols with the word. Those points then have y = 0, and
//!    their constraints become a known factor of Q. That saves about 2k/n of the work.
//! 2. `koetter` finds the rest of Q, from the other points.
//! 3. `roth_ruckenstein` finds its roots. Each is evaluated, and the codeword of step 1 is added
//!    back.

use super::koetter;
use crate::error::Result;

use crate::memory;
use crate::poly::{self, Bivariate, Evaluator};
use crate::rs::{ReedSolomon, RsMethod};

pub(crate) struct Interpolation<'a> {
    pub code: &'a ReedSolomon,
    /// s, ℓ, and the bound on the weighted degree, as in a [`Plan`](super::Plan).
    pub multiplicity: usize,
    pub max_size: usize,
    pub degree_bound: usize,
    /// Q has multiplicity s at this word's symbols in the `shared` positions: k ascending ones, or
    /// none.
    pub word: &'a [u16],
    pub shared: &'a [usize],
    /// The other points, each a position and a symbol, and their multiplicities unless each is s.
    pub others: &'a [(usize, u16)],
    pub lower: &'a [u8],
}

impl Interpolation<'_> {
    /// The codewords whose polynomials are roots of Q. `evaluator` has the code's points and k
    /// terms.
    pub(crate) fn codewords(&self, evaluator: &Evaluator) -> Result<Vec<Vec<u16>>> {
        let code = self.code;
        let field = self.code.field();
        let (q, base) = self.solve()?;
        let mut roots = q.find_roots(code.k())?;
        for f in &mut roots {
            let mut codeword = evaluator.scaled_values(field, f, code.multipliers())?;
            field.add_multiple(field.one(), &base, &mut codeword);
            *f = codeword;
        }
        Ok(roots)
    }

    /// The least Q through the points less the codeword of the shared symbols, and that codeword.
    pub(super) fn solve(&self) -> Result<(Bivariate, Vec<u16>)> {
        let code = self.code;
        let field = self.code.field();
        let base = self.shared_codeword()?;
        let zeros = memory::collect(self.shared.iter().map(|&i| code.points()[i]))?;
        let xs = memory::collect(self.others.iter().map(|&(i, _)| code.points()[i]))?;
        let mut ys = memory::collect(self.others.iter().map(|&(_, y)| y))?;
        let logs = field.logs();
        let bases = memory::collect(self.others.iter().map(|&(i, _)| base[i]))?;
        field.add_multiple(field.neg(field.one()), &bases, &mut ys);
        ys.iter_mut()
            .zip(self.others)
            .for_each(|(y, &(i, _))| *y = logs.quotient(*y, code.multipliers()[i]));
        let Self {
            multiplicity,
            max_size,
            degree_bound,
            lower,
            ..
        } = *self;
        let problem = koetter::Problem {
            field,
            multiplicity,
            max_size,
            degree_bound,
            weight: code.k() - 1,
            zeros: &zeros,
            xs: &xs,
            ys: &ys,
            lower,
        };
        let mut q = Bivariate::from_rows(field, problem.solve()?)?;
        if !zeros.is_empty() {
            let g = poly::from_roots(field, &zeros)?;
            let mut power = memory::filled(field.one(), 1)?;
            for j in (0..multiplicity).rev() {
                power = poly::multiply(field, &power, &g)?;
                q.scale_row(j, &power)?;
            }
        }
        Ok((q, base))
    }

    fn shared_codeword(&self) -> Result<Vec<u16>> {
        let n = self.code.n();
        let k = self.code.k();
        let mut codeword = memory::filled(0, n)?;
        match self.shared.last() {
            None => {}
            Some(&last) if last == k - 1 => self
                .code
                .encode_systematic(&self.word[..k], &mut codeword)?,
            Some(_) => {
                self.shared.iter().for_each(|&i| codeword[i] = self.word[i]);
                let others = memory::collect(
                    (0..n as u32).filter(|&i| self.shared.binary_search(&(i as usize)).is_err()),
                )?;
                self.code
                    .decode(RsMethod::Auto, &mut codeword, &others, None)?;
            }
        }
        Ok(codeword)
    }
}
