//! Reed–Muller, against plain C.

use std::ptr::null_mut;

use corrigo::ffi::*;
use fastrand::Rng;

use crate::harness::{Bench, Peer, Work};
use crate::inputs::{RS_255_223, WORDS, new};
use crate::peers;

type DecodeSoft<T, C> = unsafe extern "C" fn(
    *const corrigo_rm,
    *const T,
    usize,
    *mut u32,
    *mut C,
    usize,
) -> corrigo_status;

/// The most words in a pass, and so in a batch.
const BATCH: usize = 4096;

pub struct Channel {
    rm: *const corrigo_rm,
    m: u32,
    messages: Vec<u32>,
    /// With t errors in each word.
    hard: Vec<u8>,
    soft: Vec<i8>,
}

/// Words of n bits as ±48, in noise that flips some, but leaves the right word the nearest.
fn soften(rng: &mut Rng, words: &[u8], n: usize) -> Vec<i8> {
    let noise = if n < 32 { 50 } else { 60 };
    let bits = words
        .iter()
        .flat_map(|byte| (0..8).map(move |j| byte >> j & 1));
    bits.map(|bit| 48 - 96 * bit as i8 + rng.i8(-noise..=noise))
        .collect()
}

impl Channel {
    pub fn new(m: u32) -> Self {
        let rm = new(|out| unsafe { corrigo_rm_new(m, out) });
        let count = (1usize << 19 >> m).min(BATCH);
        let mut rng = Rng::with_seed(2);
        let mut hard = vec![0; count << m >> 3];
        let messages: Vec<u32> = (0..count).map(|_| rng.u32(..2 << m)).collect();
        unsafe { corrigo_rm_encode(rm, messages.as_ptr(), count, hard.as_mut_ptr(), hard.len()) };
        let soft = soften(&mut rng, &hard, 1 << m);
        for word in hard.chunks_mut(1 << m >> 3) {
            rng.choose_multiple(0..1usize << m, unsafe { corrigo_rm_t(rm) })
                .iter()
                .for_each(|j| word[j / 8] ^= 1 << (j % 8));
        }
        Self {
            rm,
            m,
            messages,
            hard,
            soft,
        }
    }

    /// The hard words, a bit to an element.
    pub fn bits(&self) -> Vec<bool> {
        self.hard
            .iter()
            .flat_map(|byte| (0..8).map(move |j| byte >> j & 1 == 1))
            .collect()
    }

    pub fn work(&self, name: &str, run: impl FnMut(&mut [u32]) + 'static) -> Work {
        Work::writing(name, self.messages.len(), self.messages.clone(), run)
    }

    pub fn hard(&self, name: &str, method: u32) -> Work {
        let rm = self.rm;
        let words = self.hard.clone();
        self.work(name, move |out| unsafe {
            corrigo_rm_decode(
                rm,
                method,
                words.as_ptr(),
                words.len(),
                out.as_mut_ptr(),
                null_mut(),
                out.len(),
            );
        })
    }

    fn values<T: From<i8>>(&self) -> Vec<T> {
        self.soft.iter().map(|&value| T::from(value)).collect()
    }

    fn soft<T: From<i8> + 'static, C: Copy + Default + 'static>(
        &self,
        decode: DecodeSoft<T, C>,
        batch: usize,
        has_scores: bool,
    ) -> Work {
        let rm = self.rm;
        let m = self.m;
        let values = self.values::<T>();
        let mut room = vec![C::default(); batch];
        self.work("Corrigo", move |out| {
            let scores = if has_scores {
                room.as_mut_ptr()
            } else {
                null_mut()
            };
            for (values, out) in values.chunks(batch << m).zip(out.chunks_mut(batch)) {
                unsafe {
                    decode(
                        rm,
                        values.as_ptr(),
                        values.len(),
                        out.as_mut_ptr(),
                        scores,
                        out.len(),
                    )
                };
            }
        })
    }

    /// The decoder of `baselines.c` whose name starts with `function`.
    fn in_c<T: 'static>(&self, name: &str, function: &str, input: Vec<T>) -> Peer {
        let decode: unsafe extern "C" fn(*const T, *mut u32, usize) =
            peers::baseline(&format!("{function}_{}", self.m))?;
        Ok(self.work(name, move |out| unsafe {
            decode(input.as_ptr(), out.as_mut_ptr(), out.len())
        }))
    }

    /// Each decoder in `baselines.c` for hard bits or for int8.
    fn plain_c<T: Clone + 'static>(&self, kind: &str, input: &[T]) -> Vec<Peer> {
        let mut decoders = vec![("", "three-loop C"), ("wide_", "vectorisable C")];
        decoders.extend(((kind, self.m) == ("hard", 5)).then_some(("popcount_", "popcount C")));
        let peer = |(prefix, name)| self.in_c(name, &format!("{prefix}{kind}"), input.to_vec());
        decoders.into_iter().map(peer).collect()
    }
}

/// The target for a batch of any type.
fn of_vectorisable_c(bench: &Bench) -> Option<f64> {
    bench.on("avx512", 1.5).or(bench.on("portable", 1.2))
}

/// `targets` are against the three-loop C, and the vectorisable.
fn int8_case(bench: &mut Bench, m: u32, how: &str, batch: usize, targets: [Option<f64>; 2]) {
    bench.case(&format!("RM(1,{m}) soft int8{how}"), &targets, || {
        let channel = Channel::new(m);
        let ours = channel.soft(corrigo_rm_decode_soft_i8, batch, false);
        (ours, channel.plain_c("soft", &channel.soft))
    });
}

/// Batches of a wider type. The `target` is against the C for int8, whose values and sums are
/// narrower. No C here gives scores.
fn wide_cases<T: From<i8> + 'static, C: Copy + Default + 'static>(
    bench: &mut Bench,
    kind: &str,
    decode: DecodeSoft<T, C>,
    target: f64,
) {
    let portable = bench.on("portable", 1.2);
    let targets = [
        bench.on("avx2", target).or(portable),
        of_vectorisable_c(bench),
    ];
    for (m, has_scores) in (5..=10).flat_map(|m| [(m, false), (m, true)]) {
        let scores = if has_scores { ", with scores" } else { "" };
        bench.case(
            &format!("RM(1,{m}) soft {kind}, batched{scores}"),
            &targets,
            || {
                let channel = Channel::new(m);
                let on_int8 = channel.in_c(
                    "vectorisable C on int8",
                    "wide_soft",
                    channel.values::<i8>(),
                );
                let alike = channel.in_c(
                    "vectorisable C",
                    &format!("wide_{kind}"),
                    channel.values::<T>(),
                );
                (
                    channel.soft(decode, BATCH, has_scores),
                    vec![on_int8.map(Work::on_other_work), alike],
                )
            },
        );
    }
}

fn encode(code: *const corrigo_mapped, messages: &[u32]) -> Vec<u8> {
    let mut words = vec![0; messages.len() * unsafe { corrigo_mapped_n(code) } / 8];
    unsafe {
        corrigo_mapped_encode(
            code,
            messages.as_ptr(),
            messages.len(),
            words.as_mut_ptr(),
            words.len(),
        )
    };
    words
}

/// HQC's inner code: `count` words of RM(1,7), each in `copies`, with 3 bits in 10 flipped.
fn hqc(copies: usize, count: usize) -> Work {
    const CALLS: usize = 32;
    let code = new(|out| unsafe { corrigo_mapped_new_repeated(7, copies, out) });
    let word_bytes = 16 * copies;
    let mut rng = Rng::with_seed(8);
    let messages: Vec<u32> = (0..CALLS * count).map(|_| rng.u32(..256)).collect();
    let mut words = encode(code, &messages);
    for word in words.chunks_mut(word_bytes) {
        for j in rng.choose_multiple(0..8 * word_bytes, 8 * word_bytes * 3 / 10) {
            word[j / 8] ^= 1 << (j % 8);
        }
    }
    Work::writing("Corrigo", CALLS, messages, move |out| {
        for (words, out) in words.chunks(count * word_bytes).zip(out.chunks_mut(count)) {
            unsafe {
                corrigo_mapped_decode(
                    code,
                    words.as_ptr(),
                    words.len(),
                    out.as_mut_ptr(),
                    null_mut(),
                    count,
                )
            };
        }
    })
}

/// A mapped code against correlation with every word, for LTE, or against one plain transform.
fn mapped(code: *const corrigo_mapped) -> (Work, Vec<Peer>) {
    let n = unsafe { corrigo_mapped_n(code) };
    let k = unsafe { corrigo_mapped_k(code) };
    let mut rng = Rng::with_seed(4);
    let messages: Vec<u32> = (0..WORDS).map(|_| rng.u32(..1 << k)).collect();
    let values = soften(&mut rng, &encode(code, &messages), n);
    let peer = if n == 32 {
        let words = encode(code, &(0..2048).collect::<Vec<_>>());
        let values = values.clone();
        let signs: Vec<i16> = (0..32 * 2048)
            .map(|i| 1 - 2 * i16::from(words[i % 2048 * 4 + i / 2048 / 8] >> (i / 2048 % 8) & 1))
            .collect();
        peers::baseline("correlate").map(
            |correlate: unsafe extern "C" fn(*const i16, *const i8, *mut u32, usize)| {
                Work::writing(
                    "C, all 2,048 words",
                    WORDS,
                    messages.clone(),
                    move |out| unsafe {
                        correlate(signs.as_ptr(), values.as_ptr(), out.as_mut_ptr(), WORDS)
                    },
                )
            },
        )
    } else {
        let plain = Channel::new(7);
        plain
            .plain_c("soft", &plain.soft)
            .remove(0)
            .map(|work| work.named("unit: three-loop C on RM(1,7)"))
    };
    let ours = Work::writing("Corrigo", WORDS, messages, move |out| unsafe {
        corrigo_mapped_decode_soft_i8(
            code,
            values.as_ptr(),
            values.len(),
            out.as_mut_ptr(),
            null_mut(),
            WORDS,
        );
    });
    (ours, vec![peer])
}

pub fn cases(bench: &mut Bench) {
    bench.case("LTE (32,11) soft int8", &[bench.on("avx2", 15.0)], || {
        mapped(new(|out| unsafe { corrigo_mapped_new_lte(11, 32, out) }))
    });
    bench.case("RM(1,7) x 3 soft int8", &[bench.on("avx2", 10.0)], || {
        mapped(new(|out| unsafe { corrigo_mapped_new_repeated(7, 3, out) }))
    });
    bench.case("DVB-S2 (64,7) soft int8", &[bench.on("avx2", 15.0)], || {
        mapped(new(|out| unsafe { corrigo_mapped_new_dvb_s2(out) }))
    });
    for (copies, count, units) in [(3, 46, 0.12), (5, 56, 0.2)] {
        bench.case(
            &format!("RM(1,7) x {copies} hard, one call of {count} words"),
            &[bench.on("avx2", 1.0 / units)],
            || {
                (
                    hqc(copies, count),
                    vec![peers::libfec_yardstick(RS_255_223)],
                )
            },
        );
    }
    for (m, target) in (5..=10).zip([25.0, 18.0, 18.0, 12.0, 12.0, 12.0]) {
        let targets = [bench.on("avx2", target), of_vectorisable_c(bench)];
        int8_case(bench, m, ", batched", BATCH, targets);
    }
    for m in 4..=8 {
        int8_case(bench, m, ", 1 a call", 1, [None, bench.on("avx2", 1.2)]);
    }
    for (m, batch) in [(5, 2), (5, 3), (5, 15), (5, 17), (5, 31), (7, 2), (7, 17)] {
        let targets = [None, bench.on("avx2", 2.0)];
        int8_case(bench, m, &format!(", {batch} a call"), batch, targets);
    }
    int8_case(bench, 16, "", 1, [None, None]);
    wide_cases(bench, "int16", corrigo_rm_decode_soft_i16, 2.0);
    wide_cases(bench, "float", corrigo_rm_decode_soft_f32, 1.5);

    let hard = [
        (5, "hard, batched", CORRIGO_RM_HADAMARD),
        (10, "hard, batched", CORRIGO_RM_HADAMARD),
        (5, "Litsyn", CORRIGO_RM_LITSYN),
        (5, "exhaustive", CORRIGO_RM_EXHAUSTIVE),
    ];
    for (i, (m, how, method)) in hard.into_iter().enumerate() {
        bench.case(
            &format!("RM(1,{m}) {how}"),
            &[bench.on("avx2", 40.0).filter(|_| i == 0)],
            || {
                let channel = Channel::new(m);
                (
                    channel.hard("Corrigo", method),
                    channel.plain_c("hard", &channel.hard),
                )
            },
        );
    }
    bench.case("RM(1,16) Litsyn", &[bench.on("avx2", 3.0)], || {
        let channel = Channel::new(16);
        let transform = Ok(channel.hard("Corrigo, full transform", CORRIGO_RM_HADAMARD));
        (
            channel.hard("Corrigo", CORRIGO_RM_LITSYN),
            [transform]
                .into_iter()
                .chain(channel.plain_c("hard", &channel.hard))
                .collect(),
        )
    });
}
