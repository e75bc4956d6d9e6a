//! From a codeword back to its message.

use super::code::{Code, Form, Interpolator, ReedSolomon};
use crate::error::{Error, Result, check_len};
use crate::field::{Matrix, Symbol, Symbols, SymbolsMut};
use crate::memory;
use crate::poly::{self, TABLE_BYTES};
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
            Form::Cyclic => message.copy_from_slice(leading),
            Form::Evaluation => self.code.interpolate(leading.into(), message.into())?,
        }
        Ok(())
    }
}

impl Code {
    fn interpolator(&self) -> Result<&Interpolator> {
        if let Some(interpolator) = self.interpolator.get() {
            return Ok(interpolator);
        }
        let (field, k, points) = (&self.field, self.k, &self.geometry.points);
        let vanishing = poly::from_roots(field, &points[..k])?;
        let built = if Matrix::bytes(field, k, k) <= TABLE_BYTES {
            Interpolator::Tabled(Matrix::from_rows(field, k, k, |i, row| {
                poly::divide_by_root(field, &vanishing, points[i], row);
                row.iter_mut().for_each(|c| *c = field.quotient(*c, self.scales[i]));
            })?)
        } else {
            Interpolator::Untabled(vanishing)
        };
        Ok(self.interpolator.get_or_init(|| built))
    }

    fn interpolate(&self, leading: Symbols, message: SymbolsMut) -> Result<()> {
        let field = &self.field;

        match self.interpolator()? {
            Interpolator::Tabled(matrix) => matrix.multiply(field, leading, message)?,
            Interpolator::Untabled(vanishing) => {
                let (mut f, mut row) = (memory::filled(0, self.k)?, memory::filled(0, self.k)?);
                for (i, &c) in leading.view::<u16, _>(&mut Scratch::<0>::new())?.iter().enumerate() {
                    poly::divide_by_root(field, vanishing, self.geometry.points[i], &mut row);
                    field.add_multiple(field.quotient(c, self.scales[i]), &row, &mut f);
                }
                message.fill_from(&f);
            }
        }
        Ok(())
    }
}
