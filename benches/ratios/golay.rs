//! The Golay codes, against liquid-dsp and codec2.

use std::ffi::{c_int, c_uint};
use std::ptr::null_mut;

use corrigo::ffi::*;
use fastrand::Rng;

use crate::harness::{Bench, Peer, Work};
use crate::inputs::{Code, WORDS, new};
use crate::peers;

const COUNT: usize = 16 * WORDS;

/// Seeded words, with from none to three errors.
struct Words {
    code: *const corrigo_golay,
    n: usize,
    messages: Vec<u32>,
    received: Vec<u32>,
}

impl Words {
    fn new(layout: u32, most_errors: usize) -> Self {
        let code = new(|out| unsafe { corrigo_golay_new(layout, out) });
        let n = if layout == CORRIGO_GOLAY_CYCLIC {
            23
        } else {
            24
        };
        let mut rng = Rng::with_seed(39);
        let messages: Vec<u32> = (0..COUNT).map(|_| rng.u32(..4096)).collect();
        let mut received = vec![0; COUNT];
        unsafe { corrigo_golay_encode(code, messages.as_ptr(), received.as_mut_ptr(), COUNT) };
        for word in &mut received {
            let errors = rng.usize(..=most_errors);
            rng.choose_multiple(0..n, errors)
                .iter()
                .for_each(|bit| *word ^= 1 << bit);
        }
        Self {
            code,
            n,
            messages,
            received,
        }
    }

    fn decode(&self) -> Work {
        let code = self.code;
        let words = self.received.clone();
        let mut corrected = vec![0; COUNT];
        Work::writing(
            "Corrigo",
            COUNT,
            self.messages.clone(),
            move |messages| unsafe {
                corrigo_golay_decode(
                    code,
                    words.as_ptr(),
                    messages.as_mut_ptr(),
                    corrected.as_mut_ptr(),
                    COUNT,
                );
            },
        )
    }

    fn decode_soft(&self) -> Work {
        let code = self.code;
        let sign = |word: u32, bit: usize| 50 - 100 * (word >> bit & 1) as i8;
        let signs = |&word: &u32| (0..self.n).rev().map(move |bit| sign(word, bit));
        let values: Vec<i8> = self.received.iter().flat_map(signs).collect();
        Work::writing(
            "Corrigo",
            COUNT,
            self.messages.clone(),
            move |messages| unsafe {
                corrigo_golay_decode_soft_i8(
                    code,
                    values.as_ptr(),
                    values.len(),
                    messages.as_mut_ptr(),
                    null_mut(),
                    COUNT,
                );
            },
        )
    }

    fn one_by_one(&self, name: &str, decode: impl Fn(u32) -> u32 + 'static) -> Work {
        let words = self.received.clone();
        Work::writing(name, COUNT, self.messages.clone(), move |messages| {
            for (message, &word) in messages.iter_mut().zip(&words) {
                *message = decode(word);
            }
        })
    }

    fn liquid(&self) -> Peer {
        let hint = "liquid-dsp (apt-get install libliquid-dev)";
        let decode: unsafe extern "C" fn(c_uint) -> c_uint =
            peers::load("libliquid.so", "fec_golay2412_decode_symbol", hint)?;
        Ok(self.one_by_one("liquid-dsp", move |word| unsafe { decode(word) }))
    }

    fn codec2(&self) -> Peer {
        let hint = "codec2 (apt-get install libcodec2-dev)";
        let init: unsafe extern "C" fn() = peers::load("libcodec2.so", "golay23_init", hint)?;
        let decode: unsafe extern "C" fn(c_int) -> c_int =
            peers::load("libcodec2.so", "golay23_decode", hint)?;
        unsafe { init() };
        Ok(self.one_by_one(
            "codec2",
            move |word| unsafe { decode(word as c_int) } as u32 >> 11,
        ))
    }
}

pub fn cases(bench: &mut Bench) {
    for (most_errors, load) in [(0, "clean"), (3, "0 to 3 errors")] {
        bench.case(
            &format!("Golay (24,12) batch, {load}"),
            &[Some(5.0)],
            || {
                let words = Words::new(CORRIGO_GOLAY_LIQUID, most_errors);
                (words.decode(), vec![words.liquid()])
            },
        );
    }
    bench.case("Golay (23,12) batch, 0 to 3 errors", &[], || {
        let words = Words::new(CORRIGO_GOLAY_CYCLIC, 3);
        (words.decode(), vec![words.codec2()])
    });
    bench.case("Golay (24,12) batch, soft", &[], || {
        let yardstick = peers::libfec_yardstick(Code::new(0x13, 15, 7));
        (
            Words::new(CORRIGO_GOLAY_LIQUID, 3).decode_soft(),
            vec![yardstick],
        )
    });
}
