//! The receiver beside libfec's whole chain, which is told where each frame begins. A "word" here
//! is a bit of a frame.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use corrigo::ffi::*;
use fastrand::Rng;

use crate::convolutional::{K7, libfec_decoder, unsigned};
use crate::downlink::{meteor_link, noisy, random_frames, transmit};
use crate::harness::{Bench, Peer, Work};
use crate::inputs::new;
use crate::peers;

const DEPTH: usize = 4;
const DATA: usize = 223 * DEPTH;
const FRAME_BITS: usize = 8 * (4 + 255 * DEPTH);

/// The values in one call, as from a demodulator's buffer.
const PIECE: usize = 4096;

/// Noise alone, or frames at Eb/N0 = 7 dB. Returns their data too, which for noise is all zeros.
fn stream(frames: usize, has_signal: bool) -> (Vec<u8>, Vec<i8>) {
    let link = meteor_link(DEPTH);
    let mut rng = Rng::with_seed(38);
    let mut data = random_frames(&mut rng, &link, frames);
    let mut symbols = transmit(&link, &data);
    if !has_signal {
        symbols.fill(0.0);
        data.iter_mut().for_each(|frame| frame.fill(0));
    }
    let values = noisy(&mut rng, symbols, 0.48)
        .into_iter()
        .map(|value| (40.0 * value) as i8);
    (data.concat(), values.collect())
}

fn corrigo(frames: usize, has_signal: bool) -> Work {
    let outer = new(|out| unsafe {
        corrigo_rs_new_standard(c"ccsds-223-conventional".as_ptr(), 0, 0, out)
    });
    let inner = new(|out| unsafe {
        corrigo_conv_new_standard(c"dvb-s".as_ptr(), CORRIGO_CONV_AS_STANDARD, out)
    });
    let mut receiver = null_mut();
    unsafe {
        corrigo_receiver_new(
            outer,
            DEPTH,
            inner,
            null(),
            0,
            null(),
            0,
            0,
            0,
            1e-6,
            &mut receiver,
        )
    };
    let (data, values) = stream(frames, has_signal);
    Work::writing("Corrigo", frames * FRAME_BITS, data, move |data| unsafe {
        for piece in values.chunks(PIECE) {
            corrigo_receiver_feed_i8(receiver, piece.as_ptr(), piece.len());
        }
        corrigo_receiver_flush(receiver);
        for frame in data.chunks_mut(DATA) {
            corrigo_receiver_next(
                receiver,
                frame.as_mut_ptr(),
                DATA,
                &mut 0,
                null_mut(),
                null_mut(),
            );
        }
    })
}

fn libfec(frames: usize, has_signal: bool) -> Peer {
    // It decodes the marker that follows too, so that the end state does not matter.
    let bits = FRAME_BITS + 32;
    let viterbi = libfec_decoder(K7, false, bits)?;
    let decode: unsafe extern "C" fn(*mut u8, *mut c_int, c_int, c_int) -> c_int =
        peers::libfec("decode_rs_8")?;
    let randomiser = meteor_link(DEPTH).randomiser;
    let (data, mut values) = stream(frames, has_signal);
    values.extend([0; 64]);
    let symbols = unsigned(&values);
    let mut bytes = vec![0; bits / 8];
    Ok(Work::writing(
        "libfec",
        frames * FRAME_BITS,
        data,
        move |data| {
            for (i, frame) in data.chunks_mut(DATA).enumerate() {
                viterbi(&symbols[2 * i * FRAME_BITS..], &mut bytes);
                for first in 0..DEPTH {
                    let byte = |j: usize| bytes[4 + j] ^ randomiser[j % 255];
                    let mut word: [u8; 255] = std::array::from_fn(|j| byte(first + j * DEPTH));
                    if unsafe { decode(word.as_mut_ptr(), null_mut(), 0, 0) } >= 0 {
                        frame[first..]
                            .iter_mut()
                            .step_by(DEPTH)
                            .zip(word)
                            .for_each(|(to, byte)| *to = byte);
                    }
                }
            }
        },
    ))
}

pub fn cases(bench: &mut Bench) {
    // Noise is long enough to have its share of false alarms.
    for (name, frames, has_signal, target) in [
        ("Receiver, depth 4, a clean signal", 16, true, 12.0),
        ("Receiver, depth 4, pure noise", 128, false, 5.0),
    ] {
        bench.case(name, &[bench.on("avx2", target)], || {
            (
                corrigo(frames, has_signal),
                vec![libfec(frames, has_signal)],
            )
        });
    }
}
