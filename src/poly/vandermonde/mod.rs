//! Products with the Vandermonde matrix (x_i^j) of a code's points.
//!
//! From one side that is a polynomial's values at every point: encoding, and Chien search. From the
//! other it is the power sums Σ y_i w_i x_i^j: syndromes.
//!
//! | Regime | Values | Power sums |
//! |---|---|---|
//! | word | `values`, and `gathered` for a few of the points | `power_sums`, and `folded` for a few of them. With GFNI, `five_point` over bytes; with AVX-512, `horner` over wider fields |
//! | lanes | `lanes` | `lanes` |
//! | long | `long` | `long` |
//!
//! `table` says how much of the matrix one word's kernels keep.

mod five_point;
mod folded;
mod forney;
mod gathered;
mod horner;
mod lanes;
mod long;
mod power_sums;
mod table;
mod values;

pub(crate) use five_point::FivePointSums;
pub(crate) use folded::FoldedSums;
pub(crate) use forney::Forney;
pub(crate) use gathered::PointPowers;
pub(crate) use lanes::LaneVandermonde;
pub(crate) use power_sums::PowerSums;
pub(crate) use table::table_limit;
pub(crate) use values::Evaluator;
