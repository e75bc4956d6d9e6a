//! Reed–Solomon batches, frames and shards.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use corrigo::ffi::*;
use fastrand::Rng;

use crate::harness::{Bench, Peer, Work};
use crate::inputs::{Code, RS_255_223, Words, narrow, new};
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
    (ours, vec![peer])
}

const SHARD: usize = 64 << 10;

fn pointers(shards: &mut [u8]) -> Vec<*mut u8> {
    shards.chunks_mut(SHARD).map(<[u8]>::as_mut_ptr).collect()
}

/// ISA-L encoding with this code's own matrix, so that the parity can be compared.
fn isal_encode(code: Code, blank: Vec<u8>, whole: Vec<u8>) -> Peer {
    let init: unsafe extern "C" fn(c_int, c_int, *const u8, *mut u8) = peers::isal("ec_init_tables")?;
    let encode: unsafe extern "C" fn(c_int, c_int, c_int, *const u8, *const *mut u8, *const *mut u8) =
        peers::isal("ec_encode_data")?;
    let (rs, Code { n, k, .. }) = (code.handle(), code);
    let (mut matrix, mut tables, mut word) = (vec![0; k * (n - k)], vec![0; 32 * k * (n - k)], vec![0; n]);
    for i in 0..k {
        let unit: Vec<u8> = (0..k).map(|j| u8::from(i == j)).collect();
        unsafe { corrigo_rs_encode_u8(rs, unit.as_ptr(), k, word.as_mut_ptr(), n) };
        (k..n).for_each(|j| matrix[(j - k) * k + i] = word[j]);
    }
    unsafe { init(k as c_int, (n - k) as c_int, matrix.as_ptr(), tables.as_mut_ptr()) };
    Ok(Work::new("ISA-L encode", SHARD, blank, whole, move |shards| {
        let shards = pointers(shards);
        unsafe {
            encode(
                SHARD as c_int,
                k as c_int,
                (n - k) as c_int,
                tables.as_ptr(),
                shards.as_ptr(),
                shards[k..].as_ptr(),
            )
        };
    }))
}

/// Encoding, or with `corrupt` shards, repair. A word is a column.
fn shards(code: Code, corrupt: Option<usize>) -> (Work, Vec<Peer>) {
    let (rs, n, mut rng) = (code.handle(), code.n, Rng::with_seed(5));
    let mut blank = vec![0; n * SHARD];
    rng.fill(&mut blank[..code.k * SHARD]);
    let encode = move |shards: &mut [u8]| {
        _ = unsafe { corrigo_rs_encode_shards(rs, pointers(shards).as_ptr(), n, SHARD) }
    };
    let mut whole = blank.clone();
    encode(&mut whole);
    let ours = match corrupt {
        None => Work::new("Corrigo", SHARD, blank.clone(), whole.clone(), encode),
        Some(count) => {
            let mut damaged = whole.clone();
            rng.choose_multiple(0..n, count)
                .iter()
                .for_each(|shard| rng.fill(&mut damaged[shard * SHARD..][..SHARD]));
            Work::new("Corrigo", SHARD, damaged, whole.clone(), move |shards| unsafe {
                corrigo_rs_repair_shards(
                    rs,
                    pointers(shards).as_ptr(),
                    n,
                    SHARD,
                    null(),
                    0,
                    null_mut(),
                    0,
                    null_mut(),
                );
            })
        }
    };
    (ours, vec![isal_encode(code, blank, whole)])
}

pub fn cases(bench: &mut Bench) {
    for (size, repeats, errors) in [(1024, 1, 0), (1024, 1, 16), (3, 1, 16), (40960, 40, 16)] {
        let target = bench.on("avx2", 55.0).filter(|_| (size, errors) == (1024, 16));
        bench.case(&format!("RS(255,223) batches of {size}, {errors} errors"), &[target], || {
            let words = RS_255_223.words(errors);
            (batch(&words, repeats, size), vec![peers::libfec_decode(RS_255_223, &words)])
        });
    }
    bench.case("CCSDS dual basis, depth 5, 8 errors", &[bench.on("avx2", 25.0)], ccsds_frames);
    for (n, k, corrupt) in [(80, 29, 10), (14, 10, 2)] {
        let (code, [encode, repair]) =
            (Code::new(0x11d, n, k), [0.9, 0.5].map(|target| bench.on("avx2", target).filter(|_| n == 80)));
        bench.case(&format!("Shards {k} of {n}, 64 KiB, encode"), &[encode], || shards(code, None));
        bench.case(&format!("Shards {k} of {n}, 64 KiB, repair {corrupt} corrupt"), &[repair], || {
            shards(code, Some(corrupt))
        });
    }
}
