//! Binary BCH codes, against Linux's `lib/bch` and against Corrigo's own Reed–Solomon supercode.

use std::ffi::{c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use corrigo::ffi::*;
use fastrand::Rng;

use crate::harness::{Bench, Peer, Work};
use crate::inputs::{Code, WORDS, new};
use crate::peers;

/// A field's polynomial, the bytes of data and t.
#[derive(Clone, Copy)]
struct Shape {
    poly: u32,
    data_len: usize,
    t: usize,
}

impl Shape {
    const fn new(poly: u32, data_len: usize, t: usize) -> Self {
        Self { poly, data_len, t }
    }

    fn m(self) -> usize {
        self.poly.ilog2() as usize
    }

    fn parity_len(self) -> usize {
        (self.m() * self.t).div_ceil(8)
    }
}

/// Seeded words: the data of them all, and then their parity.
struct Words {
    shape: Shape,
    code: *const corrigo_bch,
    n: usize,
    count: usize,
    sent: Vec<u8>,
    received: Vec<u8>,
}

impl Words {
    fn new(shape: Shape, errors: usize) -> Self {
        let Shape { poly, data_len, t } = shape;
        let field = Code::new(poly, 0, 0).field();
        let code = new(|out| unsafe { corrigo_bch_new(field, 8 * data_len, t as u32, 0, out) });
        let mut n = 0;
        unsafe { corrigo_bch_size(code, CORRIGO_BCH_N, &mut n) };
        // 128 KiB of data, or enough long words that the branch predictor cannot learn them.
        let count = ((128 << 10) / data_len).clamp(32, WORDS);
        let mut rng = Rng::with_seed(39);
        let mut words = Self {
            shape,
            code,
            n,
            count,
            sent: vec![0; count * (data_len + shape.parity_len())],
            received: Vec::new(),
        };
        let (data, parity) = words.sent.split_at_mut(count * data_len);
        rng.fill(data);
        unsafe {
            corrigo_bch_encode(
                code,
                data.as_ptr(),
                data.len(),
                parity.as_mut_ptr(),
                parity.len(),
                count,
            )
        };
        words.received = words.sent.clone();
        for word in 0..count {
            for position in rng.choose_multiple(0..n, errors) {
                let byte = words.byte_of(word, position);
                words.received[byte] ^= 0x80 >> (position % 8);
            }
        }
        words
    }

    fn byte_of(&self, word: usize, position: usize) -> usize {
        let data_len = self.shape.data_len;
        match (position / 8).checked_sub(data_len) {
            None => word * data_len + position / 8,
            Some(byte) => self.count * data_len + word * self.shape.parity_len() + byte,
        }
    }

    /// Work that calls `run` on the data and the parity of `each` words at a time.
    fn work(
        &self,
        name: &str,
        input: Vec<u8>,
        each: usize,
        mut run: impl FnMut(&mut [u8], &mut [u8]) + 'static,
    ) -> Work {
        let Self { shape, count, .. } = *self;
        Work::new(name, count, input, self.sent.clone(), move |buffer| {
            let (data, parity) = buffer.split_at_mut(count * shape.data_len);
            data.chunks_mut(each * shape.data_len)
                .zip(parity.chunks_mut(each * shape.parity_len()))
                .for_each(|(data, parity)| run(data, parity));
        })
    }

    fn without_parity(&self) -> Vec<u8> {
        let mut input = self.sent.clone();
        input[self.count * self.shape.data_len..].fill(0);
        input
    }

    fn encode(&self) -> Work {
        let code = self.code;
        self.work(
            "Corrigo",
            self.without_parity(),
            1,
            move |data, parity| unsafe {
                corrigo_bch_encode(
                    code,
                    data.as_ptr(),
                    data.len(),
                    parity.as_mut_ptr(),
                    parity.len(),
                    1,
                );
            },
        )
    }

    fn decode(&self, each: usize) -> Work {
        let code = self.code;
        let mut results = vec![0; each];
        self.work(
            "Corrigo",
            self.received.clone(),
            each,
            move |data, parity| unsafe {
                let [to_data, to_parity] = [data.as_mut_ptr(), parity.as_mut_ptr()];
                corrigo_bch_decode(
                    code,
                    to_data,
                    data.len(),
                    to_parity,
                    parity.len(),
                    results.as_mut_ptr(),
                    each,
                );
            },
        )
    }

    fn linux_handle(&self) -> Result<*mut c_void, String> {
        let init: unsafe extern "C" fn(c_int, c_int, c_uint, bool) -> *mut c_void =
            peers::bchlib("bch_init")?;
        let shape = self.shape;
        Ok(unsafe { init(shape.m() as c_int, shape.t as c_int, shape.poly, false) })
    }

    fn linux_encode(&self) -> Peer {
        let encode: unsafe extern "C" fn(*mut c_void, *const u8, c_uint, *mut u8) =
            peers::bchlib("bch_encode")?;
        let handle = self.linux_handle()?;
        Ok(self.work(
            "lib/bch",
            self.without_parity(),
            1,
            move |data, parity| unsafe {
                encode(
                    handle,
                    data.as_ptr(),
                    data.len() as c_uint,
                    parity.as_mut_ptr(),
                )
            },
        ))
    }

    fn linux_decode(&self) -> Peer {
        type Decode = unsafe extern "C" fn(
            *mut c_void,
            *const u8,
            c_uint,
            *const u8,
            *const u8,
            *const c_uint,
            *mut c_uint,
        ) -> c_int;
        let decode: Decode = peers::bchlib("bch_decode")?;
        let handle = self.linux_handle()?;
        let mut places = vec![0; self.shape.t];
        Ok(
            self.work("lib/bch", self.received.clone(), 1, move |data, parity| {
                let len = data.len() as c_uint;
                let found = unsafe {
                    decode(
                        handle,
                        data.as_ptr(),
                        len,
                        parity.as_ptr(),
                        null(),
                        null(),
                        places.as_mut_ptr(),
                    )
                };
                for &place in &places[..found as usize] {
                    let byte = place as usize / 8;
                    match byte.checked_sub(data.len()) {
                        None => data[byte] ^= 1 << (place % 8),
                        Some(byte) => parity[byte] ^= 1 << (place % 8),
                    }
                }
            }),
        )
    }

    /// The same words with a symbol for each bit. Unpacking them is not timed.
    fn supercode(&self) -> Work {
        let n = self.n;
        let rs = Code {
            first_root: 1,
            ..Code::new(self.shape.poly, n, n - 2 * self.shape.t)
        }
        .handle();
        let unpacked = |bytes: &[u8]| -> Vec<u16> {
            let bit = |i: usize| bytes[self.byte_of(i / n, i % n)] >> (7 - i % n % 8) & 1;
            (0..self.count * n).map(|i| bit(i).into()).collect()
        };
        let [received, sent] = [unpacked(&self.received), unpacked(&self.sent)];
        Work::new(
            "Corrigo's supercode",
            self.count,
            received,
            sent,
            move |words| {
                for word in words.chunks_mut(n) {
                    unsafe {
                        corrigo_rs_decode_u16(
                            rs,
                            0,
                            word.as_mut_ptr(),
                            n,
                            null(),
                            0,
                            null_mut(),
                            0,
                            null_mut(),
                        )
                    };
                }
            },
        )
    }
}

fn load(errors: usize) -> String {
    match errors {
        0 => "clean".into(),
        1 => "1 error".into(),
        _ => format!("{errors} errors"),
    }
}

pub fn cases(bench: &mut Bench) {
    let flash = [(0x201b, 512, 4), (0x201b, 512, 8), (0x402b, 1024, 24)];
    let others = [(0x8003, 2048, 64), (0x89, 7, 5)];
    for (poly, data_len, t) in flash.into_iter().chain(others) {
        let shape = Shape::new(poly, data_len, t);
        let is_flash = flash.contains(&(poly, data_len, t));
        let name = format!("BCH, {data_len} bytes, t = {t}");
        bench.case(&format!("{name}, encode"), &[], || {
            let words = Words::new(shape, 0);
            (words.encode(), vec![words.linux_encode()])
        });
        for (errors, is_batch, target) in [
            (0, false, 6.0),
            (1, false, 3.0),
            (t, false, 3.0),
            (t, true, 6.0),
        ] {
            if is_batch && !is_flash {
                continue;
            }
            let batch = if is_batch { " batch" } else { "" };
            let target = bench.on("avx2", target).filter(|_| is_flash);
            bench.case(
                &format!("{name}{batch}, {}", load(errors)),
                &[target],
                || {
                    let words = Words::new(shape, errors);
                    let each = if is_batch { words.count } else { 1 };
                    (words.decode(each), vec![words.linux_decode()])
                },
            );
        }
    }

    let dvb_s2 = [
        ("short 1/4", Shape::new(0x402b, 3072 / 8, 12)),
        ("short 8/9", Shape::new(0x402b, 14_232 / 8, 12)),
        ("1/4", Shape::new(0x1002d, 16_008 / 8, 12)),
        ("1/2", Shape::new(0x1002d, 32_208 / 8, 12)),
        ("9/10", Shape::new(0x1002d, 58_192 / 8, 8)),
    ];
    for (rate, shape) in dvb_s2 {
        for errors in [0, shape.t] {
            let name = format!("BCH, DVB-S2 {rate}, {}", load(errors));
            bench.case(&name, &[bench.on("avx2", 10.0)], || {
                let words = Words::new(shape, errors);
                (words.decode(1), vec![Ok(words.supercode())])
            });
        }
    }
}
