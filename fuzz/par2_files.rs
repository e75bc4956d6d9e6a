//! Fuzzes the command's parser. `run` beside this file starts it.
#![no_main]

#[path = "../cli/tests/parser/invariant.rs"]
mod invariant;

libfuzzer_sys::fuzz_target!(|edits: &[u8]| {
    invariant::check(edits);
});
