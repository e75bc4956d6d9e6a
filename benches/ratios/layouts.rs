//! Reed–Solomon batches and frames.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use corrigo::ffi::*;

use crate::harness::{Bench, Peer, Work};
use crate::inputs::{RS_255_223, Words, load, narrow, new};
use crate::peers;

fn batch(words: &Words, repeats: usize, size: usize) -> Work {
    let (rs, n) = (RS_255_223.handle(), RS_255_223.n);
    let (received, sent) = (narrow(&words.received).repeat(repeats), narrow(&words.sent).repeat(repeats));
    Work::new("Corrigo", repeats * words.count, received, sent, move |words| {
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
    })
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
            Work::new("libfec", words.count, narrow(&words.received), narrow(&words.sent), move |words| {
                words
                    .chunks_mut(255)
                    .for_each(|word| _ = unsafe { decode(word.as_mut_ptr(), null_mut(), 0, 0) });
            })
        },
    );
    // The fec crate is spared the change of basis too.
    let conventional = peers::decoders(RS_255_223, &RS_255_223.words(8)).remove(1);
    (ours, vec![peer, conventional])
}

pub fn cases(bench: &mut Bench) {
    for (size, repeats, errors) in [(1024, 1, 0), (1024, 1, 16), (3, 1, 16), (40960, 40, 16)] {
        let target = bench.on("avx2", 55.0).filter(|_| (size, errors) == (1024, 16));
        bench.case(&format!("RS(255,223) batches of {size}, {}", load(errors)), &[target], || {
            let words = RS_255_223.words(errors);
            (batch(&words, repeats, size), peers::decoders(RS_255_223, &words))
        });
    }
    bench.case("CCSDS dual basis, depth 5, 8 errors", &[bench.on("avx2", 25.0)], ccsds_frames);
}
