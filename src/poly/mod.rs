//! Polynomials over a field, as slices of coefficients with the constant term first.

mod arithmetic;
mod bivariate;
mod columns;
mod power_sums;
mod vandermonde;

pub(crate) use arithmetic::{divide_by_root, from_roots, multiply, numerator};
pub use bivariate::Bivariate;
pub(crate) use columns::{Columns, Square};
pub(crate) use power_sums::PowerSums;
pub(crate) use vandermonde::{Evaluator, TABLE_BYTES, common_ratio};
