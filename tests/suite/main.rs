//! The Rust tests, in one binary so that they link once. All are seeded.

mod allocations;
mod boundary;
mod exports;
mod extension;
mod failed_repairs;
mod field;
mod formats;
mod framing;
mod generate;
mod guarded;
mod hadamard;
mod header;
mod imports;
mod invariants;
mod judge;
mod lanes;
mod layout;
mod libfec;
mod linear;
mod list;
mod live_channels;
mod long;
mod mapped;
mod padding;
mod panics;
mod pasquier;
mod peaks;
mod permutation;
mod pitfalls;
mod properties;
mod refusals;
#[path = "../release/api.rs"]
mod released_api;
#[path = "../release/stored.rs"]
mod released_words;
mod rm;
mod rs;
mod shards;
mod shortened;
mod soft;
mod standards;
mod stream;
mod support;
mod textbook;
mod vectors;
