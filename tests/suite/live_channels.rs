//! Soft decoding of what a receiver really gets: dead carriers, preambles, steady tones and bursts.

use corrigo::SoftInput::{Bits, Matrix, Symbols};
use corrigo::*;

use crate::soft::decoded;
use crate::support::*;

fn named(name: &str) -> ReedSolomon {
    ReedSolomon::standard(name, None).unwrap()
}

/// A decoder without its guard, and the default.
fn decoders(code: &ReedSolomon, effort: u32) -> [SoftDecoder; 2] {
    let new = || SoftDecoder::new(code, SoftMethod::Auto, effort, 1e-6).unwrap();
    [new().unguarded(), new()]
}

fn word_of(decoder: &SoftDecoder, input: SoftInput<f32>) -> Option<Vec<u16>> {
    decoded(decoder, input).map(|(word, _)| word)
}

/// The CCSDS randomiser, x^8 + x^7 + x^5 + x^3 + 1 from all ones.
fn randomiser(len: usize) -> Vec<u16> {
    let mut bits = vec![1; 8];
    for i in 0..8 * len {
        bits.push(bits[i] ^ bits[i + 3] ^ bits[i + 5] ^ bits[i + 7]);
    }
    bits.chunks(8)
        .take(len)
        .map(|byte| byte.iter().fold(0, |sum, bit| 2 * sum + bit))
        .collect()
}

/// Tone powers at this ratio of signal to noise, with a carrier on each of the `steady` tones.
fn fsk_beside(
    rng: &mut Rng,
    field: &Field,
    word: &[u16],
    ratio: f64,
    steady: &[(u16, f64)],
) -> Vec<f32> {
    let mut powers = fsk(rng, field, word, ratio);
    for &(tone, ratio) in steady {
        for power in powers[tone.into()..].iter_mut().step_by(field.order()) {
            *power += ((2.0 * ratio).sqrt() * ((2.0 * ratio).sqrt() + 2.0 * gaussian(rng))) as f32;
        }
    }
    powers
}

#[test]
fn an_idle_channel_is_refused_unless_the_guard_is_off() {
    let mut rng = Rng::with_seed(120);
    assert_eq!(randomiser(4), [0xff, 0x48, 0x0e, 0xc0]);
    for code in ["ccsds-223-dual", "ccsds-223-conventional", "ccsds-239-dual"].map(named) {
        let [plain, guarded] = decoders(&code, 3);
        // A dead carrier of either sign and a preamble, each with and without the derandomiser.
        for constant in [0, 0xff, 0x55] {
            let derandomised = randomiser(255).iter().map(|byte| byte ^ constant).collect();
            for idle in [vec![constant; 255], derandomised] {
                // At the greater noise, hard decoding mostly fails and the search finds the word.
                for sigma in [0.0, if code.t() == 16 { 0.42 } else { 0.39 }] {
                    let values = bpsk(&mut rng, code.field(), &idle, 1.0, sigma);
                    assert_eq!(word_of(&plain, Bits(&values)).as_ref(), Some(&idle));
                    assert_eq!(word_of(&guarded, Bits(&values)), None);
                    assert!(
                        guarded
                            .candidates(Bits(&values), 3)
                            .unwrap()
                            .iter()
                            .all(|found| found.codeword != idle)
                    );
                }
                assert_eq!(word_of(&guarded, Symbols(&idle, &[1.0; 255])), None);
            }
        }
    }
}

#[test]
fn the_guard_survives_formats_interleaving_and_shortening() {
    let mut rng = Rng::with_seed(121);
    let code = named("ccsds-223-dual");
    let [_, guarded] = decoders(&code, 1);
    let negated = guarded.with_format(BitFormat::POSITIVE_ONE).unwrap();
    for (idle, depth) in [(randomiser(5 * 255), 5), (vec![0; 2 * 100], 2)] {
        let values = bpsk(&mut rng, code.field(), &idle, -1.0, 0.2);
        let mut frame = vec![7; idle.len()];
        let mut risks = vec![0.0; depth];
        negated
            .decode_frame(
                Layout::interleaved(depth),
                Bits(&values),
                &mut frame,
                Some(&mut risks),
            )
            .unwrap_err();
        assert_eq!((frame, risks), (vec![7; idle.len()], vec![-1.0; depth]));
    }
}

#[test]
fn what_is_short_follows_from_the_code() {
    let mut rng = Rng::with_seed(122);
    let is_refused = |decoder: &SoftDecoder, word: &[u16]| {
        word_of(decoder, Symbols(word, &vec![1.0; word.len()])).is_none()
    };
    // With the longest recurrence that each refuses.
    let shapes = [
        (256, 255, 223, 110),
        (512, 511, 270, 128),
        (64, 63, 12, 4),
        (16, 15, 9, 2),
        (61, 60, 20, 8),
        (25, 24, 9, 2),
    ];
    let on_each_backend =
        |(q, n, k, longest)| on_backends(gf(q)).map(move |field| (field, n, k, longest));
    for (field, n, k, longest) in shapes.into_iter().flat_map(on_each_backend) {
        let code = ReedSolomon::cyclic(&field, n, k, 1, 1).unwrap();
        let [_, guarded] = decoders(&code, 1);
        // A sum of this many geometric sequences has a recurrence of that length and no shorter.
        let sum_of = |count: usize| -> Vec<u16> {
            let value =
                |x: u16| (0..count as u64).fold(0, |sum, e| field.add(sum, field.pow(x, e)));
            code.points().iter().map(|&x| value(x)).collect()
        };
        assert!(code.is_codeword(&sum_of(longest + 1)).unwrap());
        assert!(
            (0..=longest).all(|count| is_refused(&guarded, &sum_of(count))),
            "{code:?}"
        );
        assert!(!is_refused(&guarded, &sum_of(longest + 1)), "{code:?}");
        assert!(
            (0..300).all(|_| !is_refused(&guarded, &codeword(&mut rng, &code))),
            "{code:?}"
        );
    }
    // Codes with few message bits: whether each refuses a constant. All refuse the zero word.
    for (q, n, k, refuses_constant) in [
        (16, 15, 5, true),
        (256, 255, 3, true),
        (8, 7, 3, false),
        (256, 255, 1, false),
    ] {
        let code = ReedSolomon::cyclic(&gf(q), n, k, 1, 1).unwrap();
        let [_, guarded] = decoders(&code, 1);
        assert!(is_refused(&guarded, &vec![0; n]));
        assert_eq!(
            is_refused(&guarded, &vec![5; n]),
            refuses_constant,
            "{code:?}"
        );
        let refused = (0..1000)
            .filter(|_| is_refused(&guarded, &codeword(&mut rng, &code)))
            .count();
        assert!(refused <= 10, "{code:?}: {refused}");
    }
}

#[test]
fn a_steady_tone_is_no_word_and_hides_none() {
    let mut rng = Rng::with_seed(123);
    let code = named("jt65");
    let [plain, guarded] = decoders(&code, 4);
    let mut false_words = 0;
    let mut right_words = 0;
    for trial in 0..20 {
        let sent = codeword(&mut rng, &code);
        let tone = rng.u16(..64);
        // Powers, or their logarithms.
        let scores = |powers: Vec<f32>| -> Vec<f32> {
            powers
                .iter()
                .map(|&power| {
                    if trial % 4 == 0 {
                        power.abs().ln()
                    } else {
                        power
                    }
                })
                .collect()
        };
        let idle = scores(fsk_beside(
            &mut rng,
            code.field(),
            &sent,
            0.0,
            &[(tone, 3.5)],
        ));
        false_words += usize::from(word_of(&plain, Matrix(&idle)).is_some());
        assert_eq!(word_of(&guarded, Matrix(&idle)), None);

        for steady in [&[(tone, 6.0)][..], &[(tone, 100.0), (63 - tone, 8.0)]] {
            let beside = scores(fsk_beside(&mut rng, code.field(), &sent, 6.0, steady));
            right_words += usize::from(word_of(&plain, Matrix(&beside)).as_ref() == Some(&sent));
            assert_eq!(word_of(&guarded, Matrix(&beside)).as_ref(), Some(&sent));
            assert!(
                trial > 2 || guarded.candidates(Matrix(&beside), 2).unwrap()[0].codeword == sent
            );
        }
    }
    assert!(
        false_words >= 10 && right_words <= 20,
        "{false_words} and {right_words}"
    );
}

#[test]
fn the_guard_loses_no_ordinary_frame() {
    let mut rng = Rng::with_seed(124);
    for (code, sigma, ratio) in [(named("jt65"), 0.95, 3.2), (named("dab+"), 0.41, 11.0)] {
        let [plain, guarded] = decoders(&code, 3);
        let mut recovered = 0;
        for trial in 0..24 {
            // Half of the messages are mostly one symbol, which must not pass for a tone.
            let mut message = symbols(&mut rng, code.field(), code.k());
            message[3..]
                .iter_mut()
                .filter(|_| trial % 2 == 0)
                .for_each(|symbol| *symbol = 0x2a);
            let sent = encoded(&code, &message);
            let values = bpsk(&mut rng, code.field(), &sent, 1.0, sigma);
            let powers = fsk(&mut rng, code.field(), &sent, ratio);
            for input in [Bits(&values), Matrix(&powers)] {
                let answer = decoded(&plain, input);
                recovered += usize::from(answer.is_some());
                assert!(answer.is_none() || decoded(&guarded, input) == answer);
            }
        }
        assert!(recovered >= 16, "{code:?}: {recovered}");
    }
}

/// The bits of `word` in noise of 0.3, but for `count` bursts of `len` bits with noise of `sigma`.
fn with_bursts(
    rng: &mut Rng,
    field: &Field,
    word: &[u16],
    count: usize,
    len: usize,
    sigma: f64,
) -> Vec<f32> {
    let mut values = bpsk(rng, field, word, 1.0, 0.3);
    let loud = bpsk(rng, field, word, 1.0, sigma);
    for _ in 0..count {
        let start = rng.usize(..values.len() - len);
        values[start..start + len].copy_from_slice(&loud[start..start + len]);
    }
    values
}

#[test]
fn loud_bursts_are_attenuated_on_every_handle() {
    let mut rng = Rng::with_seed(125);
    let kinds = [
        ("ccsds-223-dual", 5, 32, 3.0),
        ("ccsds-223-dual", 2, 90, 1000.0),
        ("ccsds-223-dual", 12, 12, 2.0),
        ("dvb", 3, 24, 3.0),
        ("kp4", 5, 40, 3.0),
    ];
    for (name, count, len, sigma) in kinds {
        let code = named(name);
        let [plain, guarded] = decoders(&code, 5);
        let mut recovered = 0;
        for decoder in [&plain, &guarded].repeat(15) {
            let sent = codeword(&mut rng, &code);
            let values = with_bursts(&mut rng, code.field(), &sent, count, len, sigma);
            let clipped: Vec<i8> = values
                .iter()
                .map(|value| (48.0 * value).round() as i8)
                .collect();
            for answer in [
                decoded(decoder, Bits(&values)),
                decoded(decoder, Bits(&clipped)),
            ] {
                recovered += usize::from(answer.is_some_and(|(word, _)| word == sent));
            }
        }
        assert!(recovered >= 57, "{name}, {count} bursts: {recovered} of 60");
    }
}

#[test]
fn bursts_are_found_in_every_form_of_input() {
    let mut rng = Rng::with_seed(126);
    let code = named("ccsds-223-dual");
    let [plain, _] = decoders(&code, 3);
    let patterns = bpsk(&mut rng, code.field(), &Vec::from_iter(0..256), 1.0, 0.0);
    for _ in 0..4 {
        let sent = codeword(&mut rng, &code);
        let mut values = with_bursts(&mut rng, code.field(), &sent, 5, 32, 3.0);
        let correlate =
            |bits: &[f32], pattern: &[f32]| bits.iter().zip(pattern).map(|(a, b)| a * b).sum();
        let scores: Vec<f32> = values
            .chunks(8)
            .flat_map(|bits| {
                patterns
                    .chunks(8)
                    .map(move |pattern| correlate(bits, pattern))
            })
            .collect();
        assert_eq!(word_of(&plain, Matrix(&scores)).as_ref(), Some(&sent));
        assert_eq!(
            plain.candidates(Bits(&values), 2).unwrap()[0].codeword,
            sent
        );
        values[..80].copy_from_slice(&bpsk(
            &mut rng,
            code.field(),
            &sent[..10],
            f32::MAX.into(),
            0.0,
        ));
        assert_eq!(word_of(&plain, Bits(&values)), Some(sent));
    }
    // A crash of static raises every tone in its rows.
    let code = named("jt65");
    let [plain, _] = decoders(&code, 4);
    for _ in 0..8 {
        let sent = codeword(&mut rng, &code);
        let mut powers = fsk(&mut rng, code.field(), &sent, 6.5);
        let crash = fsk(&mut rng, code.field(), &sent[..26], 0.0);
        powers[64 * 20..]
            .iter_mut()
            .zip(crash)
            .for_each(|(power, noise)| *power += 16.0 * noise);
        assert_eq!(word_of(&plain, Matrix(&powers)), Some(sent));
    }
}

#[test]
fn noise_with_bursts_is_accepted_no_more_often_than_the_risk_allows() {
    let mut rng = Rng::with_seed(127);
    let code = ReedSolomon::cyclic(&gf(16), 15, 11, 1, 1)
        .unwrap()
        .with_limit(0)
        .unwrap();
    let decoder = SoftDecoder::new(&code, SoftMethod::Auto, 1, 0.5).unwrap();
    let accepted = (0..2000).filter(|_| {
        let noise = symbols(&mut rng, code.field(), 15);
        decoded(
            &decoder,
            Bits(&with_bursts(&mut rng, code.field(), &noise, 1, 12, 4.0)),
        )
        .is_some()
    });
    let accepted = accepted.count();
    assert!((1..=1000).contains(&accepted), "{accepted}");
}
