//! Polynomials over a field, as slices of coefficients with the constant term first.
//!
//! `vandermonde` evaluates them at the points of a code, and `product` multiplies them. When they
//! are long, both go to a transform: `additive` over GF(2^m), and otherwise `chirp` and `ntt`.
//! `binary` packs those over GF(2) as bits.

mod additive;
mod arithmetic;
mod binary;
mod bivariate;
mod chirp;
mod ntt;
mod product;
mod vandermonde;

pub(crate) use additive::{
    Cantor, Cauchy, Entries, Hankel, MOST_HANKEL_SUMS, Node, Scattered, Span, block_power_sums,
};
pub(crate) use arithmetic::{
    common_ratio, derivative, divide_by_root, from_roots, numerator, trim,
};
pub(crate) use binary::{LIMB_BITS, Modulus, coefficient, shift_up};
pub use bivariate::Bivariate;
pub(crate) use product::{add_at, middle_product, multiply};
pub(crate) use vandermonde::{
    Evaluator, FivePointSums, FoldedSums, Forney, LaneVandermonde, PointPowers, PowerSums,
    table_limit,
};
