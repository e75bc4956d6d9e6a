//! Generates the C header into `OUT_DIR`, and names the shared library.

use std::{env, fs, path::PathBuf};

/// The files of `src/ffi` that export something, in the header's order.
const EXPORTS: &[&str] = &[
    "status", "field", "hadamard", "rm", "mapped", "rs", "standard", "layout", "shards", "list", "linear",
    "perm", "image", "pasquier",
];

/// Raised only by a change that breaks programs already linked.
const ABI_VERSION: u32 = 0;

fn var(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

/// The C contract is the documentation of `src/ffi/mod.rs`, so that it is stated once.
fn contract() -> String {
    let source = fs::read_to_string("src/ffi/mod.rs").expect("src/ffi/mod.rs is readable");
    let lines: String =
        source.lines().filter_map(|line| Some(format!(" *{}\n", line.strip_prefix("//!")?))).collect();
    format!(
        "/*\n{lines} *\n * Generated from src/ffi by `make header`. SPDX-License-Identifier: MIT OR Apache-2.0\n */"
    )
}

fn version_macros() -> String {
    let part =
        |name| format!("#define CORRIGO_VERSION_{name} {}\n", var(&format!("CARGO_PKG_VERSION_{name}")));
    let parts = ["MAJOR", "MINOR", "PATCH"].map(part).concat();
    format!(
        "\n/* The version of this header. corrigo_version() gives the library's. */\n{parts}#define CORRIGO_VERSION \"{}\"",
        var("CARGO_PKG_VERSION")
    )
}

fn header() -> String {
    let config = cbindgen::Config {
        language: cbindgen::Language::C,
        header: Some(contract()),
        include_guard: Some("CORRIGO_H".into()),
        no_includes: true,
        sys_includes: vec!["stddef.h".into(), "stdint.h".into()],
        after_includes: Some(version_macros()),
        cpp_compat: true,
        usize_is_size_t: true,
        documentation_style: cbindgen::DocumentationStyle::C99,
        ..Default::default()
    };
    let builder = cbindgen::Builder::new().with_config(config);
    let builder =
        EXPORTS.iter().fold(builder, |builder, file| builder.with_src(format!("src/ffi/{file}.rs")));
    let mut text = Vec::new();
    builder.with_src("src/limits.rs").generate().expect("cbindgen reads src/ffi").write(&mut text);
    String::from_utf8(text).expect("the header is UTF-8").replace("#define MAX_", "#define CORRIGO_MAX_")
}

fn main() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=src/limits.rs");
    fs::write(PathBuf::from(var("OUT_DIR")).join("corrigo.h"), header()).expect("OUT_DIR is writable");
    if var("CARGO_CFG_TARGET_OS") == "linux" {
        // Not rustc-link-arg-cdylib, which Cargo also applies to the libraries of dependents.
        println!("cargo::rustc-link-arg=-Wl,-soname,libcorrigo.so.{ABI_VERSION}");
    }
}
