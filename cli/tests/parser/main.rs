//! The parser's invariant, on seeded inputs and on each input with which the fuzzer once broke it.

mod invariant;

use std::fs;

#[test]
fn any_file_is_read_within_the_limits_or_refused() {
    const CASES: usize = 20_000;
    let findings = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/findings/par2_files");
    for finding in fs::read_dir(findings).into_iter().flatten() {
        invariant::check(&fs::read(finding.unwrap().path()).unwrap());
    }

    let mut rng = fastrand::Rng::with_seed(1);
    let mut sets = 0;
    for _ in 0..CASES {
        let mut edits = vec![0; rng.usize(..60)];
        rng.fill(&mut edits);
        sets += usize::from(invariant::check(&edits));
    }
    assert!((CASES / 4..CASES).contains(&sets), "{sets} were sets");
}
