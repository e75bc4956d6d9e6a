//! The Rust tests, in one binary so that they link once. All are seeded.

mod allocations;
mod field;
mod hadamard;
mod header;
mod libfec;
mod linear;
mod list;
mod pasquier;
mod permutation;
mod pitfalls;
mod reference;
mod rm;
mod rs;
mod support;
mod vectors;
