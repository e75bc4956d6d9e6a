//! Reed–Solomon batches and frames.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use corrigo::ffi::*;

use crate::harness::{Bench, Peer, Work};
use crate::inputs::{Code, RS_255_223, Words, load, narrow, new};
use crate::peers;

fn batch(code: Code, words: &Words, repeats: usize, size: usize) -> Work {
    let rs = code.handle();
    let n = code.n;
    let received = narrow(&words.received).repeat(repeats);
    let sent = narrow(&words.sent).repeat(repeats);
    Work::new(
        "Corrigo",
        repeats * words.count,
        received,
        sent,
        move |words| {
            for words in words.chunks_mut(size * n) {
                unsafe {
                    corrigo_rs_decode_batch_u8(
                        rs,
                        CORRIGO_RS_AUTO,
                        words.as_mut_ptr(),
                        words.len(),
                        null_mut(),
                        words.len() / n,
                    )
                };
            }
        },
    )
}

/// The word and the position of each erasure.
fn places(words: &Words) -> impl Iterator<Item = (usize, usize)> {
    let positions = words.erasures.iter().enumerate();
    positions.map(|(i, &position)| (i / words.erased, position as usize))
}

fn erased_batch(code: Code, words: &Words) -> Work {
    let rs = code.handle();
    let count = words.count;
    let mut erased = vec![0; count * code.n];
    places(words).for_each(|(word, position)| erased[word * code.n + position] = 1);
    Work::new(
        "Corrigo",
        count,
        narrow(&words.received),
        narrow(&words.sent),
        move |words| unsafe {
            let len = words.len();
            corrigo_rs_decode_batch_erased_u8(
                rs,
                CORRIGO_RS_AUTO,
                words.as_mut_ptr(),
                len,
                erased.as_ptr(),
                len,
                null_mut(),
                count,
            );
        },
    )
}

fn erased_frame(code: Code, words: &Words) -> Work {
    let rs = code.handle();
    let depth = words.count;
    let interleave = |words: &[u16]| {
        Vec::from_iter((0..words.len()).map(|i| words[i % depth * code.n + i / depth] as u8))
    };
    let mut erasures = Vec::from_iter(places(words).map(|(word, j)| (j * depth + word) as u32));
    erasures.sort_unstable();
    Work::new(
        "Corrigo",
        depth,
        interleave(&words.received),
        interleave(&words.sent),
        move |frame| unsafe {
            corrigo_rs_decode_frame_u8(
                rs,
                CORRIGO_RS_AUTO,
                CORRIGO_ORDER_HIGHEST_FIRST,
                depth,
                frame.as_mut_ptr(),
                frame.len(),
                erasures.as_ptr(),
                erasures.len(),
                null_mut(),
                0,
            );
        },
    )
}

fn ccsds_frames() -> (Work, Vec<Peer>) {
    const DEPTH: usize = 5;
    const FRAME: usize = 255 * DEPTH;
    let rs = new(|out| unsafe { corrigo_rs_new_standard(c"ccsds-223-dual".as_ptr(), 0, 0, out) });
    let words = Words::new(rs, 256, 200 * DEPTH, 8);
    let interleave = |words: &[u16]| -> Vec<u8> {
        words
            .chunks(FRAME)
            .flat_map(|frame| (0..FRAME).map(|i| frame[i % DEPTH * 255 + i / DEPTH] as u8))
            .collect()
    };
    let ours = Work::new(
        "Corrigo",
        words.count,
        interleave(&words.received),
        interleave(&words.sent),
        move |frames| {
            for frame in frames.chunks_mut(FRAME) {
                unsafe {
                    corrigo_rs_decode_frame_u8(
                        rs,
                        CORRIGO_RS_AUTO,
                        CORRIGO_ORDER_HIGHEST_FIRST,
                        DEPTH,
                        frame.as_mut_ptr(),
                        FRAME,
                        null(),
                        0,
                        null_mut(),
                        0,
                    )
                };
            }
        },
    );
    // libfec gets its words already taken apart, at no charge.
    let peer = peers::libfec("decode_rs_ccsds").map(
        |decode: unsafe extern "C" fn(*mut u8, *mut c_int, c_int, c_int) -> c_int| {
            Work::new(
                "libfec",
                words.count,
                narrow(&words.received),
                narrow(&words.sent),
                move |words| {
                    words.chunks_mut(255).for_each(|word| {
                        _ = unsafe { decode(word.as_mut_ptr(), null_mut(), 0, 0) }
                    });
                },
            )
        },
    );
    // The fec crate is spared the change of basis too.
    let conventional = peers::decoders(RS_255_223, &RS_255_223.words(8)).remove(1);
    (ours, vec![peer, conventional])
}

fn batch_case(bench: &mut Bench, name: &str, code: Code, errors: usize, target: Option<f64>) {
    bench.case(
        &format!("{name} ({},{}), {}", code.n, code.k, load(errors)),
        &[target],
        || {
            let words = code.words(errors);
            (
                batch(code, &words, 1, words.count),
                peers::decoders(code, &words),
            )
        },
    );
}

pub fn cases(bench: &mut Bench) {
    let code = |n, k| {
        if (n, k) == (255, 223) {
            RS_255_223
        } else {
            Code::new(
                match n {
                    15 => 0x13,
                    63 => 0x43,
                    _ => 0x11d,
                },
                n,
                k,
            )
        }
    };
    let shapes = [
        (255, 223, 0, [130.0, 200.0, 300.0]),
        (255, 223, 16, [115.0, 175.0, 350.0]),
        (255, 239, 0, [110.0, 130.0, 200.0]),
        (255, 239, 8, [65.0, 100.0, 175.0]),
        (204, 188, 8, [60.0, 95.0, 160.0]),
        (120, 110, 5, [42.0, 70.0, 115.0]),
        (63, 55, 4, [35.0, 35.0, 60.0]),
        (32, 28, 2, [40.0, 70.0, 100.0]),
        (15, 9, 3, [35.0, 35.0, 35.0]),
    ];
    for (n, k, errors, [avx2, gfni, avx512]) in shapes {
        let target = bench.on("avx512", avx512).or(bench.on("gfni", gfni));
        batch_case(
            bench,
            "Batch",
            code(n, k),
            errors,
            target.or(bench.on("avx2", avx2)),
        );
    }
    for (n, k, errors, erased, count) in [
        (28, 24, 0, 4, 100_000),
        (32, 28, 1, 2, 100_000),
        (208, 192, 4, 8, 4096),
    ] {
        for (layout, work) in [
            ("Batch", erased_batch as fn(_, &_) -> _),
            ("Frame", erased_frame),
        ] {
            let name = format!(
                "{layout} of {count} ({n},{k}), {} and {erased} erasures",
                load(errors)
            );
            bench.case(
                &name.replace("clean and ", ""),
                &[bench.on("avx2", 3.0).filter(|_| errors == 0)],
                || {
                    let code = code(n, k);
                    let words =
                        Words::new(code.handle(), 256, count, errors + erased).erasing(erased);
                    let singly = crate::rs::decode(code.handle(), code, CORRIGO_RS_AUTO, &words);
                    (
                        work(code, &words),
                        vec![Ok(singly.named("Corrigo, a call for each word"))],
                    )
                },
            );
        }
    }
    for (size, repeats) in [(3, 1), (40, 1), (40960, 40)] {
        bench.case(
            &format!("Batch (255,223), {size} words a call, 16 errors"),
            &[],
            || {
                let words = RS_255_223.words(16);
                (
                    batch(RS_255_223, &words, repeats, size),
                    peers::decoders(RS_255_223, &words),
                )
            },
        );
    }
    bench.case("Batch (255,239), one word in 20 damaged", &[], || {
        let mut words = code(255, 239).words(8);
        (0..words.sent.len())
            .filter(|i| i / 255 % 20 != 0)
            .for_each(|i| words.received[i] = words.sent[i]);
        (
            batch(code(255, 239), &words, 1, words.count),
            peers::decoders(code(255, 239), &words),
        )
    });
    bench.case(
        "CCSDS dual basis, depth 5, 8 errors",
        &[bench.on("avx2", 25.0)],
        ccsds_frames,
    );
    // Between and around those shapes, where a cliff would show.
    for (n, r) in [12, 33, 70, 129, 255]
        .into_iter()
        .flat_map(|n| [2, 7, 18, 33, 64].map(|r| (n, r)))
        .filter(|(n, r)| r < n)
    {
        for errors in std::collections::BTreeSet::from([0, 1, r / 2]) {
            batch_case(bench, "Sweep", code(n, n - r), errors, None);
        }
    }
}
