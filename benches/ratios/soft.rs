//! Soft decoding: the words lost on a simulated channel, and the time in units of one libfec
//! decode.

use corrigo::ffi::*;
use fastrand::Rng;

use crate::downlink::gaussian;
use crate::harness::{Bench, Work};
use crate::inputs::{Code, RS_255_223, Words, new};
use crate::peers;

#[derive(Clone, Copy)]
enum Channel {
    /// At this Eb/N0 in dB.
    Bpsk(f64),
    /// Noncoherent, at this Es/N0 in dB.
    Fsk(f64),
}

fn receive(rng: &mut Rng, code: Code, channel: Channel, word: &[u16]) -> Vec<f32> {
    let mut values = Vec::new();
    for &symbol in word {
        match channel {
            Channel::Bpsk(db) => {
                let signal = (2.0 * code.k as f64 / code.n as f64 * 10f64.powf(db / 10.0)).sqrt();
                values.extend((0..code.poly.ilog2()).rev().map(|b| {
                    (signal * (1.0 - 2.0 * f64::from(symbol >> b & 1)) + gaussian(rng)) as f32
                }));
            }
            Channel::Fsk(db) => {
                let signal = |tone: usize| {
                    f64::from(tone == usize::from(symbol)) * (2.0 * 10f64.powf(db / 10.0)).sqrt()
                };
                values.extend((0..code.order()).map(|tone| {
                    ((signal(tone) + gaussian(rng)).powi(2) + gaussian(rng).powi(2)) as f32
                }));
            }
        }
    }
    values
}

/// Counts the losses in `count` words, and returns work that decodes the first `timed` again.
fn simulate(name: &str, code: Code, channel: Channel, count: usize, timed: usize) -> Work {
    let is_fsk = matches!(channel, Channel::Fsk(_));
    let (effort, max_risk) = if is_fsk { (6, 1e-4) } else { (0, 1e-6) };
    let soft = new(|out| unsafe {
        corrigo_soft_new(code.handle(), CORRIGO_SOFT_AUTO, effort, max_risk, out)
    });
    let decode = move |values: &[f32], word: &mut [u16]| unsafe {
        let call = if is_fsk {
            corrigo_soft_decode_matrix
        } else {
            corrigo_soft_decode_bits_f32
        };
        call(
            soft,
            values.as_ptr(),
            values.len(),
            word.as_mut_ptr(),
            code.n,
            &mut 0.0,
        )
    };
    let mut rng = Rng::with_seed(8);
    let mut inputs = Vec::new();
    let mut outputs = Vec::new();
    let mut lost = 0;
    let mut wrong = 0;
    for sent in Words::new(code.handle(), code.order(), count, 0)
        .sent
        .chunks(code.n)
    {
        let values = receive(&mut rng, code, channel, sent);
        let mut word = vec![0; code.n];
        match decode(&values, &mut word) {
            CORRIGO_OK => wrong += usize::from(word != sent),
            _ => lost += 1,
        }
        if inputs.len() < timed {
            inputs.push(values);
            outputs.extend(word);
        }
    }
    println!("Frames: {name}: {lost} lost and {wrong} wrong of {count}");
    Work::writing("Corrigo", timed, outputs, move |words| {
        words
            .chunks_mut(code.n)
            .zip(&inputs)
            .for_each(|(word, values)| _ = decode(values, word));
    })
}

pub fn cases(bench: &mut Bench) {
    let jt65 = Code {
        first_root: 3,
        ..Code::new(0x43, 63, 12)
    };
    let cases = [
        (
            "Soft RS(255,223) at 5.0 dB",
            RS_255_223,
            Channel::Bpsk(5.0),
            20_000,
            400,
            Some(10.0),
        ),
        (
            "Soft RS(255,223) giving up",
            RS_255_223,
            Channel::Bpsk(0.0),
            20,
            10,
            Some(200.0),
        ),
        (
            "Soft RS(255,239) at 5.3 dB",
            Code::new(0x11d, 255, 239),
            Channel::Bpsk(5.3),
            20_000,
            400,
            None,
        ),
        (
            "Soft DVB (204,188) at 5.05 dB",
            Code::new(0x11d, 204, 188),
            Channel::Bpsk(5.05),
            20_000,
            400,
            Some(10.0),
        ),
        (
            "Soft JT65 (63,12) at 4.68 dB, effort 6",
            jt65,
            Channel::Fsk(4.68),
            400,
            25,
            Some(600.0),
        ),
    ];
    for (name, code, channel, count, timed, units) in cases {
        bench.case(
            name,
            &[units.and_then(|units| bench.on("avx2", 1.0 / units))],
            || {
                (
                    simulate(name, code, channel, count, timed),
                    vec![peers::libfec_yardstick(RS_255_223)],
                )
            },
        );
    }
}
