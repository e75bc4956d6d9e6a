//! Polynomials in x and y, and the roots of those in one variable.

use super::arithmetic::{horner, trim};
use super::multiply;
use crate::error::{Result, count_items, ensure};
use crate::field::{Field, LANES, MAX_BYTE_ORDER, Symbol, chunks_for, with_element};
use crate::memory;
use crate::simd::Scratch;

/// A non-zero polynomial Q(x,y) = Σ Q_j(x) y^j.
#[derive(Clone, Debug)]
pub struct Bivariate {
    field: Field,
    /// Each Q_j, with no leading zeros. The last is not 0.
    rows: Vec<Vec<u16>>,
}

impl Bivariate {
    /// From `y_len` rows of `x_len` coefficients: that of x^i y^j is at j · `x_len` + i.
    pub fn new(field: &Field, coefficients: &[u16], x_len: usize) -> Result<Self> {
        ensure!(
            x_len > 0,
            Length,
            "x_len is 0, but each row of q has at least one coefficient"
        );
        let y_len = count_items("q", coefficients.len(), x_len)?;
        field.check("q", coefficients)?;
        let mut rows = memory::with_capacity(y_len)?;
        for row in coefficients.chunks(x_len) {
            rows.push(memory::copied(row)?);
        }
        Self::from_rows(field, rows)
    }

    pub(crate) fn from_rows(field: &Field, mut rows: Vec<Vec<u16>>) -> Result<Self> {
        rows.iter_mut().for_each(trim);
        rows.truncate(
            rows.iter()
                .rposition(|row| !row.is_empty())
                .map_or(0, |last| last + 1),
        );
        ensure!(
            !rows.is_empty(),
            Parameter,
            "Q is 0, so every polynomial is a root of it"
        );
        Ok(Self {
            field: field.clone(),
            rows,
        })
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Q_0, Q_1, …, each with its constant term first and no leading zeros.
    pub fn rows(&self) -> &[Vec<u16>] {
        &self.rows
    }

    /// The degree when x counts 1 and y counts `weight`.
    pub fn weighted_degree(&self, weight: usize) -> usize {
        let degrees = self
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| !row.is_empty());
        degrees
            .map(|(j, row)| j.saturating_mul(weight).saturating_add(row.len() - 1))
            .max()
            .unwrap_or(0)
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        let mut rows = memory::with_capacity(self.rows.len())?;
        for row in &self.rows {
            rows.push(memory::copied(row)?);
        }
        Ok(Self {
            field: self.field.clone(),
            rows,
        })
    }

    /// Multiplies Q_j by `factor`.
    pub(crate) fn scale_row(&mut self, j: usize, factor: &[u16]) -> Result<()> {
        if let Some(row) = self.rows.get_mut(j).filter(|row| !row.is_empty()) {
            *row = multiply(&self.field, row, factor)?;
        }
        Ok(())
    }

    /// Q(x, y + γ), by repeated synthetic division.
    pub(crate) fn translate_y(&mut self, gamma: u16) -> Result<()> {
        let degree = if gamma == 0 { 0 } else { self.rows.len() - 1 };
        for j in (0..degree).flat_map(|first| (first..degree).rev()) {
            let [low, high] = self.rows.get_disjoint_mut([j, j + 1]).expect("two rows");
            memory::grow(low, high.len())?;
            self.field.add_multiple(gamma, high, &mut low[..high.len()]);
        }
        self.rows.iter_mut().for_each(trim);
        Ok(())
    }

    /// Q(x, x^`stretch` · y), divided by the highest power of x that divides it.
    pub(crate) fn stretch_y(&mut self, stretch: usize) -> Result<()> {
        let valuations = self
            .rows
            .iter()
            .enumerate()
            .filter_map(|(j, row)| Some(j * stretch + row.iter().position(|&c| c != 0)?));
        let common = valuations.min().unwrap_or(0);
        for (j, row) in self
            .rows
            .iter_mut()
            .enumerate()
            .filter(|(_, row)| !row.is_empty())
        {
            match (j * stretch).checked_sub(common) {
                Some(0) => {}
                Some(up) => {
                    let len = row.len();
                    memory::grow(row, len + up)?;
                    row.copy_within(..len, up);
                    row[..up].fill(0);
                }
                None => drop(row.drain(..common - j * stretch)),
            }
        }
        Ok(())
    }

    /// The roots of Q(0, y), ascending. x must not divide Q.
    pub(crate) fn roots_at_zero(&self) -> Result<Vec<u16>> {
        let field = &self.field;
        let mut scratch = Scratch::<4>::new();
        let poly = scratch.zeroed(
            self.rows
                .iter()
                .rposition(|row| row.first().is_some_and(|&c| c != 0))
                .map_or(0, |j| j + 1),
        )?;
        poly.iter_mut()
            .zip(&self.rows)
            .for_each(|(c, row)| *c = row.first().copied().unwrap_or(0));
        let mut roots = memory::with_capacity(poly.len() - 1)?;
        match *poly {
            [_] => {}
            [constant, slope] => roots.push(field.neg(field.quotient(constant, slope))),
            _ => with_element!(field, |E| search::<E>(field, poly, &mut roots)),
        }
        Ok(roots)
    }
}

/// Lists the roots of `poly`, by trying every element of the field.
fn search<E: Symbol>(field: &Field, poly: &[u16], roots: &mut Vec<u16>) {
    for first in (0..field.order()).step_by(MAX_BYTE_ORDER) {
        let elements = first..field.order().min(first + MAX_BYTE_ORDER);
        let values =
            &mut [[E::default(); LANES]; MAX_BYTE_ORDER / LANES][..chunks_for(elements.len())];
        for (point, x) in values.as_flattened_mut().iter_mut().zip(elements.clone()) {
            *point = E::new(x as u16);
        }
        horner(field, poly, values);
        let zeros = elements
            .zip(values.as_flattened())
            .filter(|(_, value)| value.get() == 0);
        roots.extend(zeros.map(|(x, _)| x as u16));
    }
}
