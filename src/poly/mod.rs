//! Polynomials over a field, as slices of coefficients with the constant term first.

mod additive_fft;
mod arithmetic;
mod bivariate;
mod chirp;
mod columns;
mod lane_vandermonde;
mod multipoint;
mod ntt;
mod power_sums;
mod product;
mod vandermonde;

pub(crate) use arithmetic::{common_ratio, derivative, divide_by_root, from_roots, numerator, trim};
pub use bivariate::Bivariate;
pub(crate) use columns::Columns;
pub(crate) use lane_vandermonde::LaneVandermonde;
pub(crate) use power_sums::PowerSums;
pub(crate) use product::{add_at, multiply};
pub(crate) use vandermonde::{Evaluator, TABLE_BYTES};
