//! Long Reed–Solomon codes, in units of one libfec decode, and beside reed-solomon-simd.

use std::ptr::null;

use corrigo::ffi::*;

use crate::harness::{Bench, Work};
use crate::inputs::{Code, RS_255_223, Words, new};
use crate::{peers, rs};

fn handle(code: Code, is_cyclic: bool) -> *const corrigo_rs {
    let points = Vec::from_iter((0..code.n).map(|x| x as u16));
    match is_cyclic {
        true => code.handle(),
        false => new(|out| unsafe {
            corrigo_rs_new_eval(code.field(), points.as_ptr(), null(), code.n, code.k, out)
        }),
    }
}

fn encode(rs: *const corrigo_rs, Code { n, k, .. }: Code) -> Work {
    let message = Vec::from_iter((0..k).map(|i| (i * i % 919) as u16));
    let mut word = vec![0; n];
    let encode = move |word: &mut [u16]| {
        _ = unsafe { corrigo_rs_encode_u16(rs, message.as_ptr(), k, word.as_mut_ptr(), n) }
    };
    encode(&mut word);
    assert_eq!(
        unsafe { corrigo_rs_check_u16(rs, word.as_ptr(), n) },
        CORRIGO_OK
    );
    Work::writing("Corrigo", 1, word, encode)
}

/// It works on shards, each of `symbols` 16-bit symbols: that many words with the same erasures.
fn reed_solomon_simd(name: &str, Code { n, k, .. }: Code, symbols: usize) -> Work {
    let r = n - k;
    let bytes = 2 * symbols;
    let data: Vec<u8> = std::iter::repeat_with({
        let mut rng = fastrand::Rng::with_seed(9);
        move || rng.u8(..)
    })
    .take(k * bytes)
    .collect();
    let parity = reed_solomon_simd::encode(k, r, data.chunks(bytes)).unwrap();
    let sent = data.clone();
    let mut decoder = reed_solomon_simd::ReedSolomonDecoder::new(k, r, bytes).unwrap();
    Work::writing(name, symbols, data, move |out| {
        // Every other shard is lost.
        for (i, shard) in sent.chunks(bytes).enumerate().step_by(2) {
            decoder.add_original_shard(i, shard).unwrap();
            out[i * bytes..][..bytes].copy_from_slice(shard);
        }
        parity
            .iter()
            .enumerate()
            .step_by(2)
            .for_each(|(i, shard)| decoder.add_recovery_shard(i, shard).unwrap());
        decoder
            .decode()
            .unwrap()
            .restored_original_iter()
            .for_each(|(i, shard)| out[i * bytes..][..bytes].copy_from_slice(shard));
    })
}

pub fn cases(bench: &mut Bench) {
    let shapes = [
        (
            Code::new(0x1100b, 65535, 32767),
            true,
            Some([500.0, 10_000.0]),
        ),
        (Code::new(0x1100b, 6553, 3276), true, None),
        (Code::new(0x1100b, 4096, 2048), true, Some([20.0, 80.0])),
        (Code::new(0x1100b, 4096, 2048), false, Some([30.0, 100.0])),
        (Code::new(65521, 65520, 32760), true, None),
        (Code::new(65521, 6552, 3276), true, None),
    ];
    for (code @ Code { n, k, .. }, is_cyclic, units) in shapes {
        let name = |work: &str| {
            format!(
                "Long ({n},{k}) over GF({}){}, {work}",
                code.order(),
                if is_cyclic { "" } else { ", evaluation form" }
            )
        };
        let target = |i: usize| [units.and_then(|units| bench.on("avx2", 1.0 / units[i]))];
        let targets = [target(0), target(1)];
        let unit = || vec![peers::libfec_yardstick(RS_255_223)];
        bench.case(&name("encode"), &targets[0], || {
            (encode(handle(code, is_cyclic), code), unit())
        });
        bench.case(&name("decode at capacity"), &targets[1], || {
            let rs = handle(code, is_cyclic);
            (
                rs::decode(
                    rs,
                    code,
                    CORRIGO_RS_AUTO,
                    &Words::new(rs, code.order(), 1, (n - k) / 2),
                ),
                unit(),
            )
        });
    }
    let code = Code::new(0x1100b, 65535, 32767);
    bench.case(
        "Long (65535,32767), new handle on arbitrary points",
        &[],
        || {
            let make = move |length: &mut [usize]| unsafe {
                let rs = handle(code, false);
                length[0] = corrigo_rs_n(rs);
                corrigo_rs_free(rs.cast_mut());
            };
            (
                Work::writing("Corrigo", 1, vec![code.n], make),
                vec![peers::libfec_yardstick(RS_255_223)],
            )
        },
    );
    bench.case("Long (65535,32767), 32,768 erasures", &[], || {
        let rs = code.handle();
        let r = code.n - code.k;
        let one_word = reed_solomon_simd("reed-solomon-simd, one word", code, 1);
        // It finds the locator once for 32 words.
        let shards = reed_solomon_simd("reed-solomon-simd, 64-byte shards", code, 32);
        let ours = rs::decode(
            rs,
            code,
            CORRIGO_RS_AUTO,
            &Words::new(rs, code.order(), 1, r).erasing(r),
        );
        (ours, vec![Ok(one_word), Ok(shards.on_other_work())])
    });
}
