//! What format version 3 adds: wide shards, more names, the standards' own padding, and PAR2.

use corrigo::*;

use super::version_2::framed;
use super::{Case, frame, shards, word};
use crate::support::*;

/// Two lines and a shorter piece, each of which has its own layout in some libraries.
const WIDE_LEN: usize = 150;

fn wide_shards(name: &str, code: ReedSolomon) -> Case {
    Case {
        file: "wide-shards",
        ..shards(name, code, WIDE_LEN)
    }
}

/// The data slices, and then the recovery slices of some exponents.
fn par2(slices: usize, exponents: &'static [u32]) -> Case {
    const LEN: usize = 12;
    let add_data = move |data: &[u8], sums: &mut [u8]| {
        let numbers: Vec<u32> = (0..slices as u32).collect();
        let data: Vec<&[u8]> = data.chunks(LEN).collect();
        let mut sums: Vec<&mut [u8]> = sums.chunks_mut(LEN).collect();
        let code = Par2::new(slices).unwrap();
        code.add_slices(&numbers, &data, exponents, &mut sums)
            .unwrap();
        code
    };
    Case {
        file: "par2",
        name: format!("{slices}-{}", exponents[0]),
        shape: (slices * LEN, 256),
        encode: Box::new(move |data| {
            let mut recovery = vec![0; exponents.len() * LEN];
            add_data(&bytes(data), &mut recovery);
            data.iter()
                .copied()
                .chain(recovery.into_iter().map(u16::from))
                .collect()
        }),
        decode: Box::new(move |all| {
            let mut data = bytes(all);
            let mut syndromes = data.split_off(slices * LEN);
            let code = add_data(&data, &mut syndromes);
            let syndromes: Vec<&[u8]> = syndromes.chunks(LEN).collect();
            let mut error = [0; LEN];
            code.rebuild(exponents, &syndromes, &[0], &mut [&mut error])
                .unwrap();
            data.iter_mut()
                .zip(error)
                .for_each(|(byte, error)| *byte ^= error);
            data.into_iter().map(u16::from).collect()
        }),
    }
}

fn named_frames() -> impl Iterator<Item = Case> {
    let names = [
        "microqr-m2-l",
        "microqr-m4-q",
        "rmqr-r7x43-m",
        "rmqr-r17x139-h",
        "datamatrix-8x48",
        "datamatrix-26x64",
    ];
    let case = |name| framed("named-frames", name, Framing::standard(name), 256);
    names.into_iter().map(case)
}

/// Words that a framing or a frame call shortens, with their zeros after the data.
fn padded_after() -> impl Iterator<Item = Case> {
    [("fx25", 239, 16), ("vdl2", 249, 6)]
        .into_iter()
        .flat_map(|(name, k, r)| {
            let code = named(name, k, r);
            let framing = Framing::new(&code, &[32], None, FrameFormat::default());
            let frame = Case {
                file: "padded-after",
                name: format!("{name}-frame"),
                ..frame(code, Layout::interleaved(2), 20, r)
            };
            [framed("padded-after", name, framing, 256), frame]
        })
}

pub fn cases() -> Vec<Case> {
    let mut cases = vec![
        word("p25", "63-35".into(), named("p25", 35, 28)),
        word("p25", "44-16".into(), named("p25", 16, 28)),
        word("micropdf417", "10-6".into(), named("micropdf417", 6, 4)),
        wide_shards("reed-solomon-simd", named("reed-solomon-simd", 5, 4)),
        wide_shards(
            "reed-solomon-simd-low-rate",
            named("reed-solomon-simd", 3, 9),
        ),
        wide_shards("evaluation", counting_code(&gf(65536), 9, 5)),
        wide_shards(
            "cyclic",
            ReedSolomon::cyclic(&gf(65536), 9, 5, 0, 1).unwrap(),
        ),
        // The least that takes two bytes a symbol.
        shards("leopard-wide", named("leopard", 253, 4), 6),
        par2(5, &[0, 1, 2]),
        par2(40, &[1000, 65_534]),
    ];
    for name in ["jerasure", "nanors", "cm256", "leopard"] {
        cases.push(shards(name, named(name, 5, 4), 37));
    }
    cases
        .into_iter()
        .chain(named_frames())
        .chain(padded_after())
        .collect()
}
