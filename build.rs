//! Names the shared library.

/// Raised only by a change that breaks programs already linked.
const ABI_VERSION: u32 = 0;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        // Not rustc-link-arg-cdylib, which Cargo also applies to the libraries of dependents.
        println!("cargo::rustc-link-arg=-Wl,-soname,libcorrigo.so.{ABI_VERSION}");
    }
}
