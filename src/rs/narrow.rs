//! Codes whose data symbols are narrower than their field's, as when flash keeps a byte in each
//! symbol of ten bits.
//!
//! Such a code is a subset of the whole one. It is decoded as the whole is, and an answer outside
//! the subset is refused. Most miscorrections are, since each error's value is as good as random.

use super::ReedSolomon;
use crate::error::{Result, ensure, misuse};
use crate::field::Symbol;

impl ReedSolomon {
    /// The same code, whose data symbols are below 2^`data_bits`. Encoding refuses any other, and a
    /// word is uncorrectable if its answer would have one. The code must be systematic.
    ///
    /// ```
    /// use corrigo::{Field, ReedSolomon};
    ///
    /// let code = ReedSolomon::cyclic(&Field::binary(10, 0x409)?, 524, 516, 0, 1)?;
    /// assert!(code.with_data_bits(8)?.encode(&[256u16; 516], &mut [0; 524]).is_err());
    /// # Ok::<(), corrigo::Error>(())
    /// ```
    pub fn with_data_bits(&self, data_bits: u32) -> Result<Self> {
        let field = self.field();
        let width = field.order().next_power_of_two().ilog2();
        ensure!(
            (1..=width).contains(&data_bits),
            Parameter,
            "data_bits is {data_bits}, but over {field} it must be from 1 to {width}"
        );
        ensure!(
            self.is_systematic(),
            Parameter,
            "{self:?} is in the evaluation form, whose words have no data symbols to narrow"
        );
        let mut code = self.clone();
        code.unused_bits = if data_bits < width {
            u16::MAX << data_bits
        } else {
            0
        };
        Ok(code)
    }

    #[inline(always)]
    pub(crate) fn is_narrowed(&self) -> bool {
        self.unused_bits != 0
    }

    /// The same code with data symbols of any value.
    pub(crate) fn widened(mut self) -> Self {
        self.unused_bits = 0;
        self
    }

    /// Refuses a narrowed code, for a `job` that would not keep to its subset.
    #[inline]
    pub(crate) fn check_not_narrowed(&self, job: &str) -> Result<()> {
        ensure!(
            !self.is_narrowed(),
            Parameter,
            "{self:?} has narrowed data symbols, which {job} cannot keep to: use the whole code"
        );
        Ok(())
    }

    /// Whether the data of a word, shortened or not, is narrow enough.
    pub(crate) fn admits<S: Symbol>(&self, word: &[S]) -> bool {
        !self.is_narrowed()
            || self
                .first_too_wide(&word[..word.len() - self.r()])
                .is_none()
    }

    /// Checks that every symbol of the buffer called `name` may be data.
    #[inline(always)]
    pub(crate) fn check_data<S: Symbol>(&self, name: &str, data: &[S]) -> Result<()> {
        self.field().check(name, data)?;
        if self.is_narrowed() {
            return self.check_narrow(name, data);
        }
        Ok(())
    }

    #[inline(never)]
    fn check_narrow<S: Symbol>(&self, name: &str, data: &[S]) -> Result<()> {
        self.first_too_wide(data).map_or(Ok(()), |i| {
            Err(misuse!(
                Symbol,
                "{name} holds {} at position {i}, but this code's data symbols have {} bits",
                data[i].get(),
                self.unused_bits.trailing_zeros()
            ))
        })
    }

    fn first_too_wide<S: Symbol>(&self, data: &[S]) -> Option<usize> {
        // With no branch, this first loop is vectorised.
        let used = data.iter().fold(0, |bits, symbol| bits | symbol.get());
        if used & self.unused_bits == 0 {
            return None;
        }
        data.iter()
            .position(|symbol| symbol.get() & self.unused_bits != 0)
    }
}
