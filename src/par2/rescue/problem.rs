//! The inputs of a rescue: the syndromes, the suspect slices and the hints.

use super::hints::{Damage, Hints};
use super::solutions::Solution;
use crate::error::Result;
use crate::memory;
use crate::par2::code::Code;
use crate::par2::erasures::Syndromes;
use crate::poly::Evaluator;

pub(super) struct Problem<'a> {
    pub code: &'a Code,
    pub syndromes: Syndromes<'a>,
    /// The data slices that may be wrong, ascending.
    pub suspects: Vec<u16>,
    pub hints: Hints<'a>,
    /// Evaluates polynomials at the constants g_i of the suspects.
    evaluator: Evaluator,
}

impl<'a> Problem<'a> {
    /// Gives `None` if no data slice may be wrong.
    pub fn new(
        code: &'a Code,
        syndromes: Syndromes<'a>,
        damage: &'a [Damage],
    ) -> Result<Option<Self>> {
        let mut is_suspect = memory::filled(false, code.slices())?;
        for range in damage {
            if let Some(flag) = is_suspect.get_mut(range.slice as usize) {
                *flag = true;
            }
        }
        let slices = 0..code.slices() as u16;
        let suspects = memory::collect(slices.filter(|&i| is_suspect[usize::from(i)]))?;
        if suspects.is_empty() {
            return Ok(None);
        }
        let exponents = syndromes.exponents;
        let terms = usize::from(exponents[exponents.len() - 1] - exponents[0]) + 1;
        Ok(Some(Self {
            code,
            syndromes,
            hints: Hints::new(damage, code.slices(), exponents.len())?,
            evaluator: Evaluator::new(&code.field, &code.constants(&suspects)?, terms)?,
            suspects,
        }))
    }

    pub fn rows(&self) -> usize {
        self.syndromes.rows.len()
    }

    pub fn syndrome(&self, row: usize, column: u32) -> u16 {
        u16::from_le_bytes(self.syndromes.rows[row].as_chunks().0[column as usize])
    }

    /// The rows whose syndromes in a `column` are not those of its `solution`.
    pub fn wrong_rows(&self, column: u32, solution: &Solution) -> Result<Vec<u16>> {
        let is_wrong = |&row: &usize| self.remainder(row, column, solution) != 0;
        memory::collect((0..self.rows()).filter(is_wrong).map(|row| row as u16))
    }

    /// What is left of a syndrome without the `known` errors of its column.
    pub fn remainder(&self, row: usize, column: u32, known: &Solution) -> u16 {
        let Self { code, .. } = self;
        let exponent = self.syndromes.exponents[row];
        let part = |(slice, error)| code.field.mul(code.power(slice, exponent), error);
        let parts = known.pairs().map(part);
        parts.fold(self.syndrome(row, column), |rest, part| rest ^ part)
    }

    /// The values of a polynomial at the constants of the suspects.
    pub fn values(&self, poly: &[u16]) -> Result<Vec<u16>> {
        self.evaluator.values(&self.code.field, poly)
    }

    /// The suspects whose index in [`Self::suspects`] passes a `test`.
    pub fn suspects_where(&self, test: impl Fn(usize) -> bool) -> Result<Vec<u16>> {
        let indices = (0..self.suspects.len()).filter(|&i| test(i));
        memory::collect(indices.map(|i| self.suspects[i]))
    }
}
