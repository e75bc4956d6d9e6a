//! From a codeword back to its message.
//!
//! It equals [`Code::interpolate`](crate::textbook::reed_solomon::Code::interpolate). For a short
//! code Lagrange's basis polynomials are the rows of a matrix. For a long one, their sum is one
//! fast product.

use super::code::{Code, Form, Interpolator, ReedSolomon};
use crate::error::{Error, Result, check_len};
use crate::field::{Matrix, Symbol, Symbols, SymbolsMut};
use crate::memory;
use crate::poly::{self, PowerSums, table_limit};
use crate::simd::Scratch;

impl ReedSolomon {
    /// Undoes [`Self::encode`]. A word that is not a codeword is uncorrectable: decode it first.
    ///
    /// After [`Self::encode_systematic`] the message is simply the first k symbols.
    pub fn message<S: Symbol>(&self, codeword: &[S], message: &mut [S]) -> Result<()> {
        check_len("message", message.len(), self.k())?;
        if !self.is_codeword(codeword)? {
            return Err(Error::UNCORRECTABLE);
        }
        let leading = &codeword[..self.k()];
        match self.code.form {
            Form::Cyclic | Form::Systematic => message.copy_from_slice(leading),
            Form::Evaluation => self.code.interpolate(leading.into(), message.into())?,
        }
        Ok(())
    }
}

impl Code {
    fn interpolator(&self) -> Result<Interpolator> {
        let field = &self.field;
        let k = self.k;
        let points = &self.geometry.points[..self.k];
        let vanishing = poly::from_roots(field, points)?;
        if Matrix::bytes(field, k, k) > table_limit(field) {
            let weights = memory::collect(self.scales[..k].iter().map(|&g| field.reciprocal(g)))?;
            let sums = PowerSums::new(field, points, &weights, k)?;
            return Ok(Interpolator::Untabled { vanishing, sums });
        }
        let rows = Matrix::from_rows(field, k, k, &mut |i, row| {
            poly::divide_by_root(field, &vanishing, points[i], row);
            row.iter_mut()
                .for_each(|c| *c = field.quotient(*c, self.scales[i]));
        });
        rows.map(Interpolator::Tabled)
    }

    fn interpolate(&self, leading: Symbols, message: SymbolsMut) -> Result<()> {
        let field = &self.field;
        match memory::once(&self.interpolator, || self.interpolator())? {
            Interpolator::Tabled(matrix) => matrix.multiply(field, leading, message),
            Interpolator::Untabled { vanishing, sums } => {
                let sums = sums.of(field, leading.view(&mut Scratch::<0>::new())?, self.k)?;
                poly::numerator(field, vanishing, &sums).map(|f| message.fill_from(&f))
            }
        }
    }
}
