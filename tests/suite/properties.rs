//! The invariants, on seeded inputs and on each input with which the fuzzer once broke one.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::invariants;

fn holds(name: &str, cases: u32) {
    let findings = format!("{}/tests/findings/{name}", env!("CARGO_MANIFEST_DIR"));
    for finding in std::fs::read_dir(findings).into_iter().flatten() {
        invariants::check(name, &std::fs::read(finding.unwrap().path()).unwrap());
    }
    // An emulator has time for fewer.
    let cases = std::env::var("CORRIGO_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let config = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let outcome = TestRunner::new(config).run(&prop::collection::vec(any::<u8>(), 600), |bytes| {
        invariants::check(name, &bytes);
        Ok(())
    });
    outcome.unwrap();
}

macro_rules! properties {
    ($($name:ident: $cases:literal),+) => {$(
        #[test]
        fn $name() {
            holds(stringify!($name), $cases);
        }
    )+};
}

properties!(
    constructors: 5000,
    reed_solomon: 1500,
    layouts: 300,
    shards: 1000,
    streams: 600,
    framings: 1000,
    reed_muller: 500,
    lists: 3000,
    soft: 600,
    convolutional: 1500,
    bch: 600,
    golay: 500,
    receivers: 150,
    par2: 400,
    permutations: 500,
    textbook: 2000
);
