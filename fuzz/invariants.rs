//! Fuzzes the invariant that `CORRIGO_FUZZ` names. `run` beside this file starts it.
#![no_main]
#![allow(dead_code, reason = "the test suite uses the rest of its modules")]

#[path = "../tests/suite/bch_words.rs"]
mod bch_words;
#[path = "../tests/suite/downlink.rs"]
mod downlink;
#[path = "../tests/suite/invariants/mod.rs"]
mod invariants;
#[path = "../tests/suite/judge.rs"]
mod judge;
#[path = "../tests/suite/support.rs"]
mod support;

static NAME: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
    std::env::var("CORRIGO_FUZZ").expect("CORRIGO_FUZZ names an invariant")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::check(&NAME, bytes));
