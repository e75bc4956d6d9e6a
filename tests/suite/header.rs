//! The committed header is the generated one.

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/corrigo.h"));
const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/corrigo.h");

#[test]
fn the_committed_header_is_current() {
    if std::env::var_os("CORRIGO_WRITE_HEADER").is_some() {
        std::fs::write(COMMITTED, GENERATED).unwrap();
    }
    assert!(
        std::fs::read_to_string(COMMITTED).unwrap() == GENERATED,
        "include/corrigo.h is stale: run `make header`"
    );
}
