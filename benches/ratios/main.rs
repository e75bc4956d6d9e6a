//! Corrigo through its C ABI, beside its peers, on the same inputs and in the same run.
//!
//! `cargo bench -- FILTER` runs the cases whose names match, and ends with a table of ratios.
//! `make bench` runs them on each back end.
// Every unsafe block here calls C with buffers of the lengths that it states.
#![allow(clippy::undocumented_unsafe_blocks)]

mod bch;
mod convolutional;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/downlink.rs"]
mod downlink;
mod golay;
mod harness;
mod inputs;
mod layouts;
mod list;
mod long;
mod peers;
mod permutation;
mod receiver;
mod rm;
mod rs;
mod shards;
mod soft;
mod textbook;
mod wide_shards;

fn main() {
    let mut bench = harness::Bench::new();
    rs::cases(&mut bench);
    rm::cases(&mut bench);
    layouts::cases(&mut bench);
    shards::cases(&mut bench);
    wide_shards::cases(&mut bench);
    soft::cases(&mut bench);
    convolutional::cases(&mut bench);
    receiver::cases(&mut bench);
    bch::cases(&mut bench);
    golay::cases(&mut bench);
    long::cases(&mut bench);
    list::cases(&mut bench);
    permutation::cases(&mut bench);
    textbook::cases(&mut bench);
    bench.report();
}
