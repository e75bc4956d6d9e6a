//! Makes the C header from `src/ffi`. It lives here so that building the library needs no cbindgen.

use std::sync::LazyLock;

/// The calls that most programs need, which the header lists and declares first.
const FIRST: [(&str, &str); 10] = [
    (
        "corrigo_rs_new_standard",
        "make the code of a standard, such as \"dvb\" or \"qr\"",
    ),
    ("corrigo_field_new_binary", "or make a field GF(2^m)"),
    ("corrigo_rs_new_cyclic", "and then any code over it"),
    ("corrigo_rs_encode_u8", "add parity to a message"),
    ("corrigo_rs_decode_u8", "repair a word in place"),
    ("corrigo_rs_n", "the length of a word"),
    ("corrigo_rs_k", "the length of a message"),
    ("corrigo_rs_free", "free a code"),
    ("corrigo_field_free", "free a field"),
    ("corrigo_last_error", "why a call was refused, in words"),
];

/// The header's other sections, and the files of `src` that fill each.
const SECTIONS: &[(&str, &[&str])] = &[
    ("Statuses, and facts about the library", &["ffi/status"]),
    (
        "Reed-Solomon: codes, and one word a call",
        &["ffi/standard", "ffi/rs"],
    ),
    ("Reed-Solomon: data of any length", &["ffi/stream"]),
    ("Reed-Solomon: batches and frames", &["ffi/layout"]),
    (
        "Reed-Solomon: barcodes, packed symbols and other frames as they are sent",
        &["ffi/framing"],
    ),
    ("Reed-Solomon: shards", &["ffi/shards"]),
    ("Reed-Solomon and BCH: soft decoding", &["ffi/soft"]),
    ("Reed-Solomon: list decoding", &["ffi/list"]),
    ("Binary BCH codes", &["ffi/bch"]),
    ("Golay codes", &["ffi/golay"]),
    ("Convolutional codes", &["ffi/conv"]),
    (
        "The receiver: from soft symbols to frames",
        &["ffi/receiver"],
    ),
    ("The code of PAR2 files", &["ffi/par2"]),
    ("Reed-Muller codes", &["ffi/rm", "ffi/mapped"]),
    ("The Walsh-Hadamard transform", &["ffi/hadamard"]),
    ("Field arithmetic", &["ffi/field"]),
    (
        "Small linear codes and permutation decoding",
        &["ffi/linear", "ffi/perm", "ffi/image", "ffi/pasquier"],
    ),
    ("Limits", &["limits"]),
];

fn path(file: &str) -> String {
    format!("{}/src/{file}.rs", env!("CARGO_MANIFEST_DIR"))
}

fn source(file: &str) -> String {
    std::fs::read_to_string(path(file)).unwrap()
}

/// Every declaration, with its comment.
fn declarations() -> Vec<String> {
    let config = cbindgen::Config {
        language: cbindgen::Language::C,
        no_includes: true,
        usize_is_size_t: true,
        documentation_style: cbindgen::DocumentationStyle::C99,
        ..Default::default()
    };
    let files = SECTIONS.iter().flat_map(|(_, files)| *files);
    let builder = files.fold(
        cbindgen::Builder::new().with_config(config),
        |builder, file| builder.with_src(path(file)),
    );
    let mut text = Vec::new();
    builder.generate().unwrap().write(&mut text);
    String::from_utf8(text)
        .unwrap()
        .split("\n\n")
        .map(|block| block.trim().to_owned())
        .collect()
}

fn name_of(declaration: &str) -> &str {
    let line = declaration
        .lines()
        .find(|line| !line.starts_with("//"))
        .unwrap();
    match line.strip_prefix("#define ") {
        Some(rest) => rest.split(' ').next().unwrap(),
        None => line
            .split(['(', ';'])
            .next()
            .unwrap()
            .rsplit([' ', '*'])
            .next()
            .unwrap(),
    }
}

pub static HEADER: LazyLock<String> = LazyLock::new(|| {
    let mut left = declarations();
    let mut take = |wanted: &dyn Fn(&str) -> bool| -> String {
        left.extract_if(.., |block| wanted(block))
            .map(|block| block + "\n\n")
            .collect()
    };
    let types = take(&|block| block.lines().any(|line| line.starts_with("typedef")));
    let usual_method = take(&|block| name_of(block) == "CORRIGO_RS_AUTO");
    let first_calls = FIRST.map(|(name, _)| take(&|block| name_of(block) == name));
    let mut sections = vec![("Start here", usual_method + &first_calls.concat())];
    for (title, files) in SECTIONS {
        let text: String = files.iter().map(|file| source(file)).collect();
        let defines = |name: &str| {
            [format!("fn {name}("), format!("const {name}:")]
                .iter()
                .any(|item| text.contains(item))
        };
        sections.push((
            title,
            take(&|block| defines(name_of(block))).replace("#define MAX_", "#define CORRIGO_MAX_"),
        ));
    }
    assert_eq!(left, [""; 0], "these are in no section");

    // The C contract is the documentation of `src/ffi/mod.rs`, so that it is stated once.
    let contract: String = source("ffi/mod")
        .lines()
        .filter_map(|line| Some(format!(" *{}\n", line.strip_prefix("//!")?)))
        .collect();
    let (heading, contract) = contract.split_once('\n').unwrap();
    let summary = FIRST
        .map(|(name, purpose)| format!(" *   {name:26}{purpose}\n"))
        .concat();
    let numbered = || sections.iter().zip(1..);
    let contents: String = numbered()
        .map(|((title, _), i)| format!(" * {i:>4}. {title}\n"))
        .collect();
    let body: String = numbered()
        .map(|((title, text), i)| format!("/* ==== {i}. {title} ==== */\n\n{text}"))
        .collect();
    let handles: String = types
        .lines()
        .filter(|line| line.starts_with("typedef"))
        .map(|line| format!("{line}\n"))
        .collect();
    // A handle's description goes with the first call that makes one.
    let body = types.split_terminator("\n\n").fold(body, |body, block| {
        let name = name_of(block);
        let comment = block.rsplit_once('\n').unwrap().0;
        let is_home = |section: &&str| {
            !section.starts_with("1.") && section.contains(&format!(" {name}_new"))
                || section.contains("#define CORRIGO_OK") && name == "corrigo_status"
        };
        let title = body
            .split("/* ==== ")
            .find(is_home)
            .unwrap()
            .lines()
            .next()
            .unwrap();
        body.replacen(
            &format!("{title}\n\n"),
            &format!("{title}\n\n// {name}:\n{comment}\n\n"),
            1,
        )
    });
    let version = env!("CARGO_PKG_VERSION");
    let parts = ["MAJOR", "MINOR", "PATCH"].iter().zip(version.split('.'));
    let parts: String = parts
        .map(|(name, number)| format!("#define CORRIGO_VERSION_{name} {number}\n"))
        .collect();
    format!(
        r#"/*
{heading}
 *
 * Most programs need only these ten calls, which are declared first:
 *
{summary}{contract} *
{contents} *
 * Generated from src/ffi by `make header`. SPDX-License-Identifier: MIT OR Apache-2.0
 */

#ifndef CORRIGO_H
#define CORRIGO_H

#include <stddef.h>
#include <stdint.h>

/* The version of this header. corrigo_version() gives the library's. */
{parts}#define CORRIGO_VERSION "{version}"

#ifdef __cplusplus
extern "C" {{
#endif

{handles}
{body}#ifdef __cplusplus
}}
#endif

#endif /* CORRIGO_H */
"#
    )
});
