//! A Cauchy matrix times shards: target j is u_j · Σ w_i · source i / (y_j - x_i).
//!
//! By Lagrange's formula, that is how any k shards of a code give any others. It equals
//! `textbook::vector::times_matrix` in each column.
//!
//! Cut the points into cosets of one subspace, whose polynomial s is linear, with the constant
//! derivative s'. Let F interpolate the weighted sources on the coset of a, with zeros at its other
//! elements. Lagrange's formula again gives those sources' part of the sum at y:
//!
//! - On any other coset it is F(y) · s' / s(y - a), and the factor is constant there.
//! - On the same coset, at an element that is no source, it is F'(y).
//!
//! So interpolate each coset of sources, sum multiples of the results for each coset of targets,
//! and evaluate. With cosets of one element that is the plain matrix, and one lost shard takes one
//! pass over the others. With a single coset it is the erasure decoder of Lin, Chung and Han.
//! Between them lie the encoders for a high and a low rate. `plan` finds the cheapest size, and
//! `pass` runs it on each tile of columns, or `registers` on each column.

mod pass;
mod plan;
mod registers;

pub(crate) use plan::{Cauchy, Node};
