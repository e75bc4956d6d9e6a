//! Convolutional codes, against outside words and the textbook's decoders.

use corrigo::textbook::{bcjr, convolutional::Trellis, viterbi};
use corrigo::*;

use crate::allocations::peak_bytes;
use crate::support::*;

const K7: &[i32] = &[0x4f, 0x6d];
const K15: &[i32] = &[0x4599, 0x4ea5, 0x5d47, 0x76f3, 0x7eb7, 0x695f];

/// A code for each kernel: padded states, lanes of two and three outputs, registers, and memory.
const CODES: [(u32, &[i32]); 7] = [
    (3, &[7, 5]),
    (7, &[0x4f, -0x6d]),
    (7, &[0x6d, 0x4f, 0x57]),
    (7, &[0x4f, 0x2c]),
    (7, &[0x6d, 0x4f, 0x53, 0x6d]),
    (9, &[0x1ed, -0x19b, 0x127]),
    (15, K15),
];

/// With unpacked bits.
fn on_each_backend(k: u32, polys: &[i32], ending: Ending) -> impl Iterator<Item = Convolutional> {
    Backend::available().map(move |backend| {
        let code = Convolutional::on(backend, k, polys, None, ending).unwrap();
        code.with_format(BitFormat::UNPACKED).unwrap()
    })
}

fn decoded<T: Soft>(code: &Convolutional, values: &[T], bits: usize) -> Vec<u8> {
    let mut data = vec![9; bits];
    code.decode_soft(values, &mut data, bits).unwrap();
    data
}

fn coded(code: &Convolutional, bits: &[u8]) -> Vec<u8> {
    let mut coded = vec![9; code.coded_bits(bits.len()).unwrap()];
    let code = code.with_format(BitFormat::UNPACKED).unwrap();
    code.encode(bits, bits.len(), &mut coded).unwrap();
    coded
}

fn doubles<T: Soft>(values: &[T]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

/// Received values of each kind: signals with random, text, sparse and padded data, and no signal.
fn blocks(rng: &mut Rng, code: &Convolutional, bits: usize) -> Vec<Vec<i8>> {
    let len = code.coded_bits(bits).unwrap();
    let mut signal = |bit: &dyn Fn(usize, u8) -> u8, size: f64, noise: f64| {
        let data: Vec<u8> = (0..bits).map(|i| bit(i, rng.u8(..))).collect();
        let value = |bit: u8| (size * (1.0 - 2.0 * f64::from(bit)) + noise * gaussian(rng)) as i8;
        coded(code, &data).into_iter().map(value).collect()
    };
    vec![
        signal(&|_, random| random % 2, 30.0, 28.0),
        signal(
            &|i, _| b"some text "[i / 8 % 10] >> (i % 8) & 1,
            200.0,
            180.0,
        ),
        signal(&|_, random| u8::from(random == 0), 1.5, 1.5),
        signal(&|i, random| u8::from(i < bits / 2) & random, 200.0, 0.0),
        signal(&|_, _| 0, 0.0, 1e4),
        vec![0; len],
        vec![-128; len],
    ]
}

#[test]
fn the_known_answers() {
    use Ending::*;
    let k15 = "00003fc1414954a2332dff32167be20f6195fd9068a87c31c91d0a7cc1421088f11ff0";
    for (k, polys, ending, expected) in [
        (7, &[0x6d, 0x4f][..], Terminated, "03ae86c18ff194972bb0"),
        (7, K7, Terminated, "035d49c24ff2686b1770"),
        (7, K7, TailBiting, "142d49c24ff2686b"),
        (7, &[0x4f, -0x6d], Terminated, "56081c971aa73d3e4220"),
        (9, &[0x1af, 0x11d], Terminated, "035ccb8f58f26e1a8cfb"),
        (
            9,
            &[0x1ed, 0x19b, 0x127],
            Terminated,
            "0079a7af717d9e2b51882b8658f8f7",
        ),
        (15, K15, Terminated, k15),
    ] {
        let code = Convolutional::new(k, polys, None, ending).unwrap();
        let mut word = vec![9; expected.len() / 2];
        code.encode(&hex("1acffc1d"), 32, &mut word).unwrap();
        assert_eq!(word, hex(expected));
        word[2] ^= 0x91;
        let mut data = [0; 4];
        code.decode(&word, &mut data, 32).unwrap();
        assert_eq!(data[..], hex("1acffc1d"));
    }
}

/// The free distances are the known ones of these codes, so they check the patterns.
#[test]
fn each_standard_has_its_rate_and_free_distance() {
    let rates = [
        ("", 420, 10),
        ("-2/3", 315, 6),
        ("-3/4", 280, 5),
        ("-5/6", 252, 4),
        ("-7/8", 240, 3),
    ];
    let punctured = ["ccsds", "DVB-S"]
        .map(|name| rates.map(|(rate, len, distance)| (format!("{name}{rate}"), len, distance)));
    for (name, len, distance) in punctured
        .into_iter()
        .flatten()
        .chain([("lte".into(), 630, 15)])
    {
        let code = Convolutional::standard(&name, Some(Ending::Truncated)).unwrap();
        assert_eq!(code.coded_bits(210), Ok(len));
        let zero = coded(&code, &[0; 32]);
        let weight = |data: u32| {
            let bits: Vec<u8> = (0..32).map(|i| (data >> i) as u8 & 1).collect();
            differences(&coded(&code, &bits), &zero).len()
        };
        let paths = (1..1 << 12).flat_map(|data| (0..7).map(move |phase| data << phase));
        assert_eq!(paths.map(weight).min(), Some(distance), "{name}");
    }
    // X1 Y1 Y2 X3 of an impulse, whose X is 1111001 and whose Y is 1011011.
    let code = Convolutional::standard("dvb-s-3/4", Some(Ending::Truncated)).unwrap();
    assert_eq!(
        coded(&code, &[1, 0, 0, 0, 0, 0, 0]),
        [1, 1, 0, 1, 1, 1, 0, 0, 1, 1]
    );
    let lte = Convolutional::standard("lte", None).unwrap();
    assert_eq!(coded(&lte, &[0, 0, 0, 0, 0, 0, 1])[..6], [0, 1, 1, 1, 1, 1]);
}

#[test]
fn every_back_end_finds_the_textbooks_path() {
    let mut rng = Rng::with_seed(38);
    for (k, polys) in CODES {
        let trellis = Trellis::new(k, polys).unwrap();
        let lengths: &[usize] = match k {
            15 => &[40],
            9 => &[0, 5, 700],
            _ => &[0, 1, 58, 64, 762, 1500, 3001],
        };
        for (ending, end) in [(Ending::Terminated, Some(0)), (Ending::Truncated, None)] {
            let codes: Vec<_> = on_each_backend(k, polys, ending).collect();
            for &bits in lengths {
                for values in blocks(&mut rng, &codes[0], bits) {
                    let path = viterbi::decode(&trellis, &doubles(&values), Some(0), end).unwrap();
                    let shorts: Vec<i16> =
                        values.iter().map(|&value| 256 * i16::from(value)).collect();
                    for code in &codes {
                        assert_eq!(
                            decoded(code, &values, bits),
                            path.bits[..bits],
                            "{code:?}, {bits}"
                        );
                        assert_eq!(
                            decoded(code, &shorts, bits),
                            path.bits[..bits],
                            "{code:?}, {bits}"
                        );
                    }
                }
            }
        }
    }
}

/// A noiseless carrier fits several periodic paths equally well, so the last values decide all.
fn carrier(bits: usize, ending: u64) -> Vec<f64> {
    let mut rng = Rng::with_seed(ending);
    let mut values = vec![20.0; 2 * bits];
    values[..40].fill(0.0);
    values[2 * bits - 60..].fill_with(|| rng.i8(..).into());
    values
}

#[test]
fn blocks_of_many_windows_are_exact_even_if_survivors_never_merge() {
    let mut rng = Rng::with_seed(39);
    for (k, polys, bits) in [
        (7, &[0x4f, -0x6d][..], 50_000),
        (9, &[0x1af, -0x1d9], 13_000),
    ] {
        let trellis = Trellis::new(k, polys).unwrap();
        let codes: Vec<_> = on_each_backend(k, polys, Ending::Truncated).collect();
        let signal = doubles(&blocks(&mut rng, &codes[0], bits)[0]);
        for values in [signal, carrier(bits, 1), carrier(bits, 2)] {
            let path = viterbi::decode(&trellis, &values, Some(0), None).unwrap();
            let bytes: Vec<i8> = values.iter().map(|&value| value as i8).collect();
            let floats: Vec<f32> = values.iter().map(|&value| value as f32).collect();
            for code in &codes {
                assert!(decoded(code, &bytes, bits) == path.bits);
                assert!(decoded(code, &floats, bits) == path.bits);
            }
        }
    }
}

/// The path repeats, so a long one is a short one with more periods in its middle.
#[test]
fn survivors_that_never_merge_in_a_million_steps_take_little_memory() {
    let code = on_each_backend(7, &[0x4f, -0x6d], Ending::Truncated)
        .last()
        .unwrap();
    let trellis = Trellis::new(7, &[0x4f, -0x6d]).unwrap();
    let sample = viterbi::decode(&trellis, &carrier(3000, 1), Some(0), None)
        .unwrap()
        .bits;
    let period = (1..500)
        .find(|period| sample[1000..1500] == sample[1000 + period..1500 + period])
        .unwrap();
    let repeats = 1_200_000 / period;
    let bits = 3000 + repeats * period;
    let values: Vec<i8> = carrier(bits, 1).iter().map(|&value| value as i8).collect();
    let mut data = vec![7; bits];
    let peak = peak_bytes(|| code.decode_soft(&values, &mut data, bits).unwrap());
    let middle = sample[1000..][..period].repeat(repeats);
    assert!(peak < 200_000, "{peak}");
    assert!(
        data == [&sample[..1000], &middle, &sample[1000..]].concat(),
        "{period}"
    );
}

#[test]
fn a_long_block_takes_no_more_memory_than_a_short_one() {
    let code = Convolutional::standard("ccsds", None).unwrap();
    let peaks = [1 << 15, 1 << 21].map(|bits| {
        let values: Vec<i8> = (0..2 * bits + 12)
            .map(|i| if i % 2 == 0 { 9 } else { -9 })
            .collect();
        let mut data = vec![1; bits / 8];
        let peak = peak_bytes(|| code.decode_soft(&values, &mut data, bits).unwrap());
        assert!(data.iter().all(|&byte| byte == 0));
        peak
    });
    assert!(peaks[0] == peaks[1] && peaks[0] < 200_000, "{peaks:?}");
}

#[test]
fn floats_of_any_scale_are_not_rounded_to_bytes() {
    let mut rng = Rng::with_seed(40);
    let trellis = Trellis::new(7, K7).unwrap();
    for scale in [1e-38, 1.0, 5e37] {
        for is_marked in [false, true] {
            let mut values: Vec<f32> = (0..2012)
                .map(|_| (scale * gaussian(&mut rng)) as f32)
                .collect();
            if is_marked {
                values
                    .iter_mut()
                    .step_by(50)
                    .for_each(|value| *value = f32::MAX.copysign(*value));
            }
            let path = viterbi::decode(&trellis, &doubles(&values), Some(0), Some(0)).unwrap();
            for code in on_each_backend(7, K7, Ending::Terminated) {
                assert_eq!(decoded(&code, &values, 1000), path.bits[..1000]);
            }
        }
    }
}

#[test]
fn tail_biting_blocks_get_the_cheapest_cycle() {
    let mut rng = Rng::with_seed(41);
    for (k, polys) in &CODES[..5] {
        let trellis = Trellis::new(*k, polys).unwrap();
        let codes: Vec<_> = on_each_backend(*k, polys, Ending::TailBiting).collect();
        for bits in [*k as usize - 1, 13, 40, 75] {
            for values in blocks(&mut rng, &codes[0], bits) {
                let cycle = |state| {
                    viterbi::decode(&trellis, &doubles(&values), Some(state), Some(state))
                        .unwrap()
                        .cost
                };
                let least = (0..trellis.states())
                    .map(cycle)
                    .fold(f64::INFINITY, f64::min);
                let data = decoded(&codes[0], &values, bits);
                let against = |(bit, &value): (u8, &i8)| {
                    (f64::from(value) * (2.0 * f64::from(bit) - 1.0)).max(0.0)
                };
                assert_eq!(
                    coded(&codes[0], &data)
                        .into_iter()
                        .zip(&values)
                        .map(against)
                        .sum::<f64>(),
                    least
                );
                let floats: Vec<f32> = values.iter().map(|&value| value.into()).collect();
                assert!(codes.iter().all(|code| decoded(code, &values, bits) == data
                    && decoded(code, &floats, bits) == data));
            }
        }
    }
}

#[test]
fn every_back_end_finds_the_textbooks_reliabilities() {
    let mut rng = Rng::with_seed(42);
    for (k, polys) in CODES {
        let trellis = Trellis::new(k, polys).unwrap();
        let bits = if k == 15 { 20 } else { 203 };
        for (ending, end) in [(Ending::Terminated, Some(0)), (Ending::Truncated, None)] {
            let codes: Vec<_> = on_each_backend(k, polys, ending).collect();
            for values in blocks(&mut rng, &codes[0], bits) {
                let pins: Vec<_> = (0..rng.usize(..bits))
                    .map(|i| (i / 8 % 3 == 1).then(|| rng.bool()))
                    .collect();
                let expected =
                    bcjr::reliabilities(&trellis, &doubles(&values), &pins, Some(0), end).unwrap();
                for code in &codes {
                    let mut found = vec![f32::NAN; bits];
                    code.reliabilities(&values, &pins, &mut found).unwrap();
                    assert_eq!(doubles(&found), expected[..bits], "{code:?}");
                }
            }
        }
    }
}

#[test]
fn a_block_between_two_states_is_the_textbooks_at_the_largest_costs() {
    let mut rng = Rng::with_seed(43);
    for (k, polys) in CODES {
        let trellis = Trellis::new(k, polys).unwrap();
        let bits = if k == 15 { 48 } else { 1200 };
        let [start, end] = [0; 2].map(|_| rng.usize(..trellis.states()));
        let len = (bits + k as usize - 1) * polys.len();
        for symbols in [
            vec![0; len],
            vec![255; len],
            (0..len).map(|_| 255 * rng.u8(..2)).collect(),
        ] {
            let values: Vec<f64> = symbols
                .iter()
                .map(|&symbol| 127.5 - f64::from(symbol))
                .collect();
            let path = viterbi::decode(&trellis, &values, Some(start), Some(end)).unwrap();
            let expected: Vec<u16> = path.bits[..bits].iter().map(|&bit| bit.into()).collect();
            for code in on_each_backend(k, polys, Ending::Truncated) {
                let mut data = vec![0; bits / 8];
                code.decode_between(
                    &symbols,
                    start as u32,
                    u32::MAX,
                    end as u32,
                    &mut data,
                    bits,
                )
                .unwrap();
                assert_eq!(data, packed(&expected, 1, true));
            }
        }
    }
}

#[test]
fn every_format_gives_the_same_bits() {
    let mut rng = Rng::with_seed(44);
    let plain = Convolutional::standard("ccsds-5/6", None).unwrap();
    for bits in [0, 61, 64, 1003] {
        let data: Vec<u8> = (0..bits).map(|_| rng.u8(..2)).collect();
        let sent = coded(&plain, &data);
        for order in [
            BitFormat::MSB_FIRST,
            BitFormat::LSB_FIRST,
            BitFormat::UNPACKED,
        ] {
            let written = |bits: &[u8]| match order {
                BitFormat::UNPACKED => bits.to_vec(),
                _ => packed(
                    &bits.iter().map(|&bit| bit.into()).collect::<Vec<_>>(),
                    1,
                    order == BitFormat::MSB_FIRST,
                ),
            };
            let code = plain.with_format(order).unwrap();
            let mut word = vec![9; written(&sent).len()];
            code.encode(&written(&data), bits, &mut word).unwrap();
            assert_eq!(word, written(&sent));
            let check = |decode: &dyn Fn(&mut [u8]) -> Result<()>| {
                let mut found = vec![0xff; written(&data).len()];
                decode(&mut found).unwrap();
                assert_eq!(found, written(&data));
            };
            check(&|found| code.decode(&word, found, bits));
            let unsigned: Vec<u8> = sent.iter().map(|bit| 255 * bit).collect();
            check(&|found| {
                code.with_format(order | BitFormat::UNSIGNED)?
                    .decode_soft(&unsigned, found, bits)
            });
            let one = code.with_format(order | BitFormat::POSITIVE_ONE).unwrap();
            check(&|found| {
                one.decode_soft(
                    &sent
                        .iter()
                        .map(|&bit| [-128i8, 127][usize::from(bit)])
                        .collect::<Vec<_>>(),
                    found,
                    bits,
                )
            });
            check(&|found| {
                one.decode_soft(
                    &sent
                        .iter()
                        .map(|&bit| f32::from(bit) - 0.5)
                        .collect::<Vec<_>>(),
                    found,
                    bits,
                )
            });
        }
    }
}

/// Whether some path that is not all zeros can go round a cycle of the trellis and send only zeros.
fn has_a_silent_cycle(trellis: &Trellis, pattern: &[u8]) -> bool {
    let states = trellis.states();
    let silent = |phase: usize, register: usize| {
        let marks = pattern.iter().cycle().skip(2 * phase);
        register != 0
            && trellis
                .outputs(register)
                .zip(marks)
                .all(|(bit, mark)| bit & mark == 0)
    };
    // A walk of more steps than there are nodes has a cycle.
    let mut reached = vec![vec![true; states]; pattern.len()];
    for _ in 0..=states * pattern.len() {
        let mut next = vec![vec![false; states]; pattern.len()];
        for (phase, register) in (0..pattern.len())
            .flat_map(|phase| (0..2 * states).map(move |register| (phase, register)))
        {
            next[(phase + 1) % pattern.len()][register % states] |=
                reached[phase][register / 2] && silent(phase, register);
        }
        reached = next;
    }
    // A path that leaves zero and comes back is as bad, and may wait there for any number of steps.
    let comes_back = |start: usize| {
        let mut reached: Vec<usize> = [1]
            .into_iter()
            .filter(|&register| silent(start, register))
            .collect();
        (1..=states * pattern.len()).any(|step| {
            let registers = reached.iter().flat_map(|state| [2 * state, 2 * state + 1]);
            reached = registers
                .filter(|&register| silent(start + step, register))
                .map(|register| register % states)
                .collect();
            reached.sort_unstable();
            reached.dedup();
            reached.contains(&0)
        })
    };
    reached.concat().contains(&true) || (0..pattern.len()).any(comes_back)
}

#[test]
fn exactly_the_catastrophic_codes_are_refused() {
    let mut counts = [0; 2];
    for polys in (1..16)
        .flat_map(|a| (1..16).map(move |b| [a, b]))
        .filter(|[a, b]| (a | b) & 9 == 9)
    {
        let trellis = Trellis::new(4, &polys).unwrap();
        for pattern in [
            &[1][..],
            &[1, 0],
            &[1, 1, 0],
            &[1, 1, 0, 1],
            &[1, 1, 0, 1, 1, 0],
            &[1, 1, 1, 1, 0, 0],
            &[1, 0, 0, 0],
        ] {
            let made = Convolutional::new(4, &polys, Some(pattern), Ending::Terminated);
            counts[usize::from(made.is_ok())] += 1;
            if has_a_silent_cycle(&trellis, pattern) {
                refused(made, ErrorKind::Parameter, "catastrophic");
            } else {
                assert!(made.is_ok(), "{polys:?} {pattern:?}");
            }
        }
    }
    assert!(counts[0] > 300 && counts[1] > 300, "{counts:?}");
}

#[test]
fn misuse_names_its_cause_and_changes_nothing() {
    use ErrorKind::*;
    let new = |k, polys: &[i32], puncture: &[u8]| {
        Convolutional::new(k, polys, Some(puncture), Ending::Terminated)
    };
    refused(new(16, K7, &[1]), Parameter, "from 3 to 15");
    refused(new(7, &[0x4f], &[1]), Parameter, "2 to 6 polynomials");
    refused(new(7, &[0x4f, 0], &[1]), Parameter, "polynomial 1 is 0");
    refused(new(7, &[171, 133], &[1]), Parameter, "octal");
    refused(new(7, &[0x4f, i32::MIN], &[1]), Parameter, "longer than");
    refused(new(7, &[7, 5], &[1]), Parameter, "taps bit 6");
    refused(new(7, K7, &[1, 2]), Symbol, "puncture holds 2");
    refused(new(7, K7, &[0, 0]), Parameter, "sends no bit");
    refused(new(7, K7, &[1; 65_537]), Limit, "65536");
    refused(
        Convolutional::standard("voyager", None),
        Selector,
        "dvb-s-7/8, lte",
    );

    let code = new(7, K7, &[1]).unwrap();
    let mut data = [7; 2];
    let mut values = [1.0; 44];
    refused(
        code.decode_soft(&values[1..], &mut data, 16),
        Length,
        "must have length 44",
    );
    refused(
        code.decode_soft(&[0u8; 44], &mut data, 16),
        Symbol,
        "UNSIGNED",
    );
    values[43] = f32::NAN;
    refused(
        code.decode_soft(&values, &mut data, 16),
        Symbol,
        "NaN at position 43",
    );
    let lte = Convolutional::standard("lte", None).unwrap();
    refused(
        lte.decode_soft(&[1i8; 15], &mut data[..1], 5),
        Length,
        "at least K - 1",
    );
    refused(
        lte.reliabilities(&[1i8; 24], &[], &mut [0.0; 8]),
        Parameter,
        "tail-biting",
    );
    assert_eq!(data, [7; 2]);
}
