//! Reed–Solomon, one word a call.

use std::ptr::null_mut;

use corrigo::ffi::*;

use crate::harness::{Bench, Work};
use crate::inputs::{Code, RS_255_223, Words, load, narrow};
use crate::peers;

type Decode<S> = unsafe extern "C" fn(
    *const corrigo_rs,
    u32,
    *mut S,
    usize,
    *const u32,
    usize,
    *mut u32,
    usize,
    *mut usize,
) -> corrigo_status;

fn decode_each<S>(
    decode: Decode<S>,
    rs: *const corrigo_rs,
    method: u32,
    n: usize,
    words: &mut [S],
    erasures: &[u32],
) {
    let mut corrected = 0;
    let erased = erasures.len() * n / words.len();
    for (i, word) in words.chunks_mut(n).enumerate() {
        let erasures = erasures[i * erased..].as_ptr();
        unsafe {
            decode(
                rs,
                method,
                word.as_mut_ptr(),
                n,
                erasures,
                erased,
                null_mut(),
                0,
                &mut corrected,
            )
        };
    }
}

pub fn decode(rs: *const corrigo_rs, code: Code, method: u32, words: &Words) -> Work {
    let Words {
        count,
        sent,
        received,
        erasures,
        ..
    } = words.clone();
    if code.order() <= 256 {
        Work::new(
            "Corrigo",
            count,
            narrow(&received),
            narrow(&sent),
            move |words| decode_each(corrigo_rs_decode_u8, rs, method, code.n, words, &erasures),
        )
    } else {
        Work::new("Corrigo", count, received, sent, move |words| {
            decode_each(corrigo_rs_decode_u16, rs, method, code.n, words, &erasures)
        })
    }
}

pub fn encode(code: Code, words: &Words) -> Work {
    let rs = code.handle();
    let sent = narrow(&words.sent);
    Work::writing("Corrigo", words.count, sent.clone(), move |out| {
        for (word, source) in out.chunks_mut(code.n).zip(sent.chunks(code.n)) {
            unsafe { corrigo_rs_encode_u8(rs, source.as_ptr(), code.k, word.as_mut_ptr(), code.n) };
        }
    })
}

/// `threads` threads that share a handle and split many words between them.
fn threaded(name: &str, code: Code, threads: usize) -> Work {
    const REPEATS: usize = 32;
    let rs = code.handle() as usize;
    let words = code.words(16);
    let received = narrow(&words.received).repeat(REPEATS);
    let sent = narrow(&words.sent).repeat(REPEATS);
    Work::new(name, REPEATS * words.count, received, sent, move |words| {
        std::thread::scope(|scope| {
            for share in words.chunks_mut(words.len() / threads) {
                scope.spawn(move || {
                    decode_each(
                        corrigo_rs_decode_u8,
                        rs as _,
                        CORRIGO_RS_AUTO,
                        code.n,
                        share,
                        &[],
                    )
                });
            }
        });
    })
}

fn against_libfec(
    bench: &mut Bench,
    name: &str,
    code: Code,
    method: u32,
    errors: usize,
    target: Option<f64>,
) {
    bench.case(&format!("{name}, {}", load(errors)), &[target], || {
        let words = code.words(errors);
        (
            decode(code.handle(), code, method, &words),
            peers::decoders(code, &words),
        )
    });
}

pub fn cases(bench: &mut Bench) {
    let code = RS_255_223;
    let target = bench.on("avx512", 220.0).or(bench.on("avx2", 100.0));
    for (code, target) in [(code, target), (Code::new(0x11d, 255, 239), None)] {
        bench.case(&format!("RS(255,{}) encode", code.k), &[target], || {
            let words = code.words(0);
            (encode(code, &words), peers::encoders(code, &words))
        });
    }
    for (errors, target) in [
        (0, 120.0),
        (1, 70.0),
        (2, 0.0),
        (4, 0.0),
        (8, 0.0),
        (16, 50.0),
        (17, 0.0),
    ] {
        let ssse3 = bench
            .on("ssse3", if errors == 0 { 50.0 } else { 22.0 })
            .filter(|_| errors % 16 == 0);
        let gfni = bench.on("gfni", 280.0).filter(|_| errors == 0);
        let target = gfni
            .or(bench.on("avx2", target))
            .filter(|&t| t > 0.0)
            .or(ssse3);
        bench.case(
            &format!("RS(255,223) decode, {}", load(errors)),
            &[target],
            || {
                let mut words = code.words(errors);
                if errors > 16 {
                    words.sent = words.received.clone();
                }
                (
                    decode(code.handle(), code, CORRIGO_RS_AUTO, &words),
                    peers::decoders(code, &words),
                )
            },
        );
    }
    for (errors, erased, target) in [(0, 32, 55.0), (8, 16, 50.0)] {
        let name = format!("RS(255,223) decode, {errors} errors and {erased} erasures");
        bench.case(&name, &[bench.on("avx2", target)], || {
            let words = code.words(errors + erased).erasing(erased);
            (
                decode(code.handle(), code, CORRIGO_RS_AUTO, &words),
                peers::decoders(code, &words),
            )
        });
    }
    for (errors, target) in [(1, None), (16, bench.on("avx2", 15.0))] {
        against_libfec(
            bench,
            "RS(255,223) Berlekamp-Welch",
            code,
            CORRIGO_RS_BERLEKAMP_WELCH,
            errors,
            target,
        );
    }
    bench.case(
        "RS(255,223) two threads, 16 errors",
        &[bench.on("avx2", 1.8)],
        || {
            (
                threaded("Corrigo", code, 2),
                vec![Ok(threaded("Corrigo, one thread", code, 1))],
            )
        },
    );
    if peers::handle_per_word(true).is_ok() {
        for errors in [0, 16] {
            bench.case(
                &format!("Drop-in decode_rs_8 with positions, {}", load(errors)),
                &[],
                || {
                    let words = code.words(errors);
                    (
                        peers::decode_rs_8(true, &words).unwrap(),
                        peers::decoders(code, &words),
                    )
                },
            );
        }
        bench.case("Drop-in init, one word and free", &[Some(3.0)], || {
            (
                peers::handle_per_word(true).unwrap(),
                vec![peers::handle_per_word(false)],
            )
        });
    }
    bench.case("RS(255,223) new handle", &[], || {
        let field = code.field();
        let Code {
            n,
            k,
            first_root,
            step,
            ..
        } = code;
        let ours = Work::writing("Corrigo", 1, vec![n], move |length| unsafe {
            let rs =
                crate::inputs::new(|out| corrigo_rs_new_cyclic(field, n, k, first_root, step, out));
            length[0] = corrigo_rs_n(rs);
            corrigo_rs_free(rs.cast_mut());
        });
        (ours, vec![peers::libfec_yardstick(code)])
    });

    let dvb = Code::new(0x11d, 204, 188);
    let kp4 = Code::new(0x409, 544, 514);
    let named = [
        ("DVB (204,188)", dvb, 8, bench.on("avx2", 40.0)),
        (
            "KP4 (544,514)",
            kp4,
            0,
            bench.on("avx512", 35.0).or(bench.on("avx2", 30.0)),
        ),
        (
            "KP4 (544,514)",
            kp4,
            15,
            bench.on("avx512", 28.0).or(bench.on("avx2", 20.0)),
        ),
        (
            "RS(65535,65471)",
            Code::new(0x1100b, 65535, 65471),
            32,
            bench.on("avx2", 15.0),
        ),
    ];
    for (name, code, errors, target) in named {
        against_libfec(bench, name, code, CORRIGO_RS_AUTO, errors, target);
    }
    // Short words, which feel the cost of a call, and shapes at which a fast path starts or stops.
    let short = bench.on("avx2", 20.0);
    let shapes = [
        (Code::new(0x13, 15, 7), short),
        (Code::new(0x11d, 30, 18), short),
        (Code::new(0x11d, 120, 110), short),
        (Code::new(0x11d, 255, 253), short),
        (Code::new(0x11d, 255, 247), None),
        (Code::new(0x11d, 255, 222), None),
        (Code::new(0x11d, 255, 191), None),
        (Code::new(0x11d, 255, 127), None),
        (Code::new(0x11d, 33, 23), None),
        (Code::new(0x11d, 10, 6), None),
        (Code::new(0x1053, 2550, 2230), None),
    ];
    for (code @ Code { n, k, .. }, target) in shapes {
        let name = format!("shape RS({n},{k})");
        against_libfec(bench, &name, code, CORRIGO_RS_AUTO, (n - k) / 2, target);
    }
    bench.case(
        "RS(255,223) over GF(929), 16 errors",
        &[bench.on("avx2", 10.0)],
        || {
            let prime = Code::new(929, 255, 223);
            (
                decode(prime.handle(), prime, CORRIGO_RS_AUTO, &prime.words(16)),
                vec![peers::libfec_yardstick(code)],
            )
        },
    );
}
