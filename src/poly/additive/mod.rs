//! The additive FFT of Lin, Chung and Han: a polynomial's values at all of GF(2^m), in n log n
//! steps.
//!
//! It equals [`textbook::additive_fft`](crate::textbook::additive_fft). The elements below 2^j are
//! a subspace. Its polynomial s_j is linear, and so constant on each of its cosets. Write f = low +
//! s_j · high. A coset of the next subspace is two cosets of this one, on which f is low + t · high
//! and low + (t + 1) · high, for a *twiddle* t. That is a butterfly, and leaves two problems of
//! half the size.
//!
//! 1. `basis` divides by each s_j in turn, to find those lows and highs: the "novel" basis.
//! 2. `butterflies` runs the levels, highest first.
//!
//! Run backwards it interpolates. Transposed, it gives the power sums Σ y_i x_i^j: syndromes.
//!
//! A butterfly joins two blocks, and does not care what their lanes are. In `lanes` and
//! `sums` they are words; in `long` they are 32 coefficients of one word; and in `product`, 32
//! polynomials. In `rows` they are columns of shards, which `radix` joins and `members` reads and
//! writes. On those `cauchy` encodes and rebuilds, `hankel` takes power sums and products, and
//! `scattered` evaluates at any points.

mod basis;
mod butterflies;
mod cantor;
mod cauchy;
mod hankel;
mod lanes;
mod long;
mod members;
mod product;
mod radix;
mod rows;
mod scattered;
mod span;
mod sums;

pub(crate) use cantor::Cantor;
pub(crate) use cauchy::{Cauchy, Node};
pub(crate) use hankel::{Entries, Hankel, MOST_HANKEL_SUMS};
pub(super) use lanes::LaneFft;
pub(super) use long::LongFft;
pub(super) use product::{can_multiply, multiply};
pub(crate) use scattered::Scattered;
pub(crate) use span::Span;
pub(crate) use sums::block_power_sums;
