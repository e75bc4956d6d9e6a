use corrigo::SoftInput::{Bits, Matrix, Symbols};
use corrigo::SoftMethod::{Auto, ErasureTrials, KoetterVardy, OrderedStatistics};
use corrigo::*;

use crate::support::*;

pub fn decoded<T: Soft>(decoder: &SoftDecoder, input: SoftInput<T>) -> Option<(Vec<u16>, f64)> {
    let mut word = vec![u16::MAX; decoder.code().n()];
    let mut risk = -1.0;
    let outcome = decoder.decode(input, &mut word, Some(&mut risk));
    match &outcome {
        Ok(()) => assert!(decoder.code().is_codeword(&word).unwrap() && risk > 0.0 && risk <= 1.0),
        Err(error) => assert!(
            error.is_uncorrectable() && word[0] == u16::MAX && risk == -1.0,
            "{error}"
        ),
    }
    outcome.ok().map(|()| (word, risk))
}

fn signs(field: &Field, values: &[f32]) -> Vec<u16> {
    values
        .chunks(field.degree() as usize)
        .map(|bits| {
            bits.iter()
                .fold(0, |sum, &bit| 2 * sum + u16::from(bit < 0.0))
        })
        .collect()
}

fn hard(code: &ReedSolomon, mut word: Vec<u16>) -> Option<Vec<u16>> {
    code.decode(RsMethod::Auto, &mut word, &[], None)
        .ok()
        .map(|_| word)
}

#[test]
fn every_method_gains_on_gaussian_noise_alike_on_every_back_end() {
    // At each deviation, hard decoding loses about half of the words.
    let shapes = [
        (DUAL, 255, 223, 0.417),
        (256, 204, 188, 0.392),
        (64, 63, 41, 0.536),
        (1024, 300, 270, 0.392),
        (32, 32, 12, 0.69),
    ];
    for (q, n, k, sigma) in shapes {
        let counts = on_backends(gf(q)).map(|field| {
            let mut rng = Rng::with_seed(80);
            let code = ReedSolomon::cyclic(&field, n, k, 1, 1)
                .unwrap_or_else(|_| random_code(&mut rng, &field, n, k));
            let decoders = [Auto, OrderedStatistics, ErasureTrials, KoetterVardy]
                .map(|method| SoftDecoder::new(&code, method, 4, 1e-4).unwrap());
            let mut lost = [0; 5];
            for _ in 0..24 {
                let sent = codeword(&mut rng, &code);
                let values = bpsk(&mut rng, &field, &sent, 1.0, sigma);
                let by_hard = hard(&code, signs(&field, &values));
                lost[4] += usize::from(by_hard.is_none());
                for (lost, decoder) in lost.iter_mut().zip(&decoders) {
                    let answer = decoded(decoder, Bits(&values));
                    *lost += usize::from(answer.is_none());
                    assert!(answer.map_or(by_hard.is_none(), |(word, risk)| word == sent
                        && (risk <= 1e-4 || by_hard.is_some())));
                }
            }
            lost
        });
        let counts: Vec<_> = counts.collect();
        let [auto, statistics, trials, interpolation, hard] = counts[0];
        assert!(counts.iter().all(|other| *other == counts[0]));
        assert!(
            hard >= 6 && auto + statistics == 0 && trials < hard && interpolation < hard,
            "({n},{k}): {counts:?}"
        );
    }
}

#[test]
fn tones_and_reliabilities_gain_in_every_kind_of_field() {
    let mut rng = Rng::with_seed(81);
    for field in fields(&[64, 61, 512]) {
        let code = random_code(&mut rng, &field, 61, 15);
        let mut lost = [0; 3];
        for _ in 0..8 {
            let sent = codeword(&mut rng, &code);
            let powers = fsk(&mut rng, &field, &sent, 1.1 * (field.order() as f64).ln());
            let best = powers.chunks(field.order()).map(|row| {
                (0..row.len())
                    .max_by(|&a, &b| row[a].total_cmp(&row[b]))
                    .unwrap() as u16
            });
            lost[2] += usize::from(hard(&code, best.collect()).is_none());
            for (lost, method) in lost.iter_mut().zip([Auto, KoetterVardy]) {
                let answer = decoded(
                    &SoftDecoder::new(&code, method, 4, 1e-4).unwrap(),
                    Matrix(&powers),
                );
                *lost += usize::from(answer.is_none_or(|(word, _)| word != sent));
            }
            // A burst that the receiver noticed, and two errors that it did not.
            let (received, burst) = damage(&mut rng, &field, &sent, 2, 33);
            let reliabilities: Vec<i8> = (0..61)
                .map(|i| {
                    if burst.contains(&i) {
                        rng.i8(0..9)
                    } else {
                        rng.i8(60..)
                    }
                })
                .collect();
            let answer = decoded(
                &SoftDecoder::new(&code, Auto, 2, 1e-6).unwrap(),
                Symbols(&received, &reliabilities),
            );
            assert_eq!(answer.unwrap().0, sent);
        }
        assert!(
            lost[0] <= 1 && lost[1] < lost[2] && lost[2] >= 3,
            "{field:?}: {lost:?}"
        );
    }
}

#[test]
fn noise_is_accepted_no_more_often_than_the_risk_allows() {
    let mut rng = Rng::with_seed(82);
    for (q, n, k, trials) in [
        (8, 7, 3, 3000),
        (16, 15, 11, 3000),
        (16, 15, 6, 2000),
        (13, 12, 6, 3000),
        (256, 32, 28, 300),
        (64, 63, 12, 200),
    ] {
        let field = gf(q);
        let max_risk = 0.1;
        let code = ReedSolomon::cyclic(&field, n, k, 1, 1).unwrap();
        // With a limit of 0, every word but a codeword goes to the search.
        let decoder = SoftDecoder::new(&code.with_limit(0).unwrap(), Auto, 1, max_risk).unwrap();
        let mut accepted = [0; 3];
        for _ in 0..trials {
            let zero = vec![0; n];
            let noise = symbols(&mut rng, &field, n);
            let bits = bpsk(&mut rng, &field, &zero, 0.0, 1.0);
            let powers = fsk(&mut rng, &field, &zero, 0.0);
            let reliabilities: Vec<f32> = (0..n).map(|_| rng.f32().powi(3)).collect();
            let inputs = [
                Matrix(&powers),
                Symbols(&noise, &reliabilities),
                Bits(&bits),
            ];
            for (count, input) in accepted
                .iter_mut()
                .zip(inputs)
                .take(2 + usize::from(q != 13))
            {
                *count +=
                    usize::from(decoded(&decoder, input).is_some_and(|(_, risk)| risk <= max_risk));
            }
        }
        assert!(
            accepted
                .iter()
                .all(|&count| count as f64 <= max_risk * trials as f64),
            "{code:?}: {accepted:?}"
        );
        assert!(
            trials < 3000 || accepted.iter().sum::<usize>() > 0,
            "the bound is so loose that this cannot fail"
        );
    }
}

#[test]
fn a_short_codes_candidates_are_its_likeliest_words() {
    let mut rng = Rng::with_seed(83);
    let field = gf(8);
    let code = ReedSolomon::cyclic(&field, 7, 3, 1, 1).unwrap();
    let decoder = SoftDecoder::new(&code, Auto, 4, 0.0).unwrap();
    let all: Vec<_> = (0..512)
        .map(|i| encoded(&code, &[i >> 6, i >> 3 & 7, i & 7]))
        .collect();
    for _ in 0..40 {
        let sent = codeword(&mut rng, &code);
        let values = bpsk(&mut rng, &field, &sent, 1.0, 0.9);
        let cost = |word: &[u16]| -> f64 {
            let clean = bpsk(&mut Rng::with_seed(0), &field, word, 1.0, 0.0);
            clean
                .iter()
                .zip(&values)
                .map(|(sign, value)| f64::from(-sign * value).max(0.0))
                .sum()
        };
        let mut ranked: Vec<_> = all.iter().map(|word| (cost(word), word)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let list = decoder.candidates(Bits(&values), 6).unwrap();
        assert!(list.len() == 6 && list.is_sorted_by(|a, b| a.cost <= b.cost));
        for (candidate, (cost, word)) in list.iter().zip(ranked).take(3) {
            assert!(candidate.codeword == *word && (candidate.cost - cost).abs() < 1e-9);
        }
    }
}

#[test]
fn odd_inputs_have_defined_answers() {
    let mut rng = Rng::with_seed(84);
    let code = ReedSolomon::standard("dvb", None).unwrap();
    let decoder = SoftDecoder::new(&code, Auto, 3, 1e-6).unwrap();
    assert_eq!(decoded(&decoder, Bits(&[0i8; 1632])), None);
    let decoder = decoder.unguarded();
    let field = code.field();
    let sent = codeword(&mut rng, &code);
    assert_eq!(
        decoded(&decoder, Bits(&[0i8; 1632])),
        Some((vec![0; 204], 1.0))
    );
    // Hard decoding has the first word, however confident the errors look.
    for errors in [8, 30] {
        let received = damage(&mut rng, field, &sent, errors, 0).0;
        let saturated = bpsk(&mut rng, field, &received, f32::MAX.into(), 0.0);
        assert_eq!(
            decoded(&decoder, Bits(&saturated)).map(|answer| answer.0),
            (errors == 8).then(|| sent.clone())
        );
    }
    let mut values = bpsk(&mut rng, field, &sent, 1.0, 0.41);
    let answer = decoded(&decoder, Bits(&values));
    assert!(hard(&code, signs(field, &values)).is_none() && answer.is_some());
    for scale in [2f32.powi(-100), 2f32.powi(120)] {
        assert_eq!(
            decoded(
                &decoder,
                Bits(&values.iter().map(|value| value * scale).collect::<Vec<_>>())
            ),
            answer
        );
    }
    let known = bpsk(&mut rng, field, &sent[..10], f32::MAX.into(), 0.0);
    values[..80].copy_from_slice(&known);
    assert_eq!(decoded(&decoder, Bits(&values)).unwrap().0, sent);

    let word = &mut [0; 204];
    for bad in [f32::NAN, f32::NEG_INFINITY] {
        values[5] = bad;
        refused(
            decoder.decode(Bits(&values), word, None),
            ErrorKind::Symbol,
            "position 5 is not finite",
        );
    }
    refused(
        decoder.decode(Symbols(&[256; 204], &[1i8; 204]), word, None),
        ErrorKind::Symbol,
        "256",
    );
    refused(
        decoder.decode(Symbols(&sent, &[-1i8; 204]), word, None),
        ErrorKind::Symbol,
        "negative",
    );
    refused(
        decoder.candidates(Bits(&[0i8; 1632]), 0),
        ErrorKind::Parameter,
        "count is 0",
    );
    refused(
        SoftDecoder::new(&code, Auto, 10, 0.1),
        ErrorKind::Parameter,
        "effort is 10",
    );
    refused(
        SoftDecoder::new(&code, Auto, 1, f64::NAN),
        ErrorKind::Parameter,
        "max_risk is NaN",
    );
    let prime = counting_code(&gf(7), 7, 3);
    let long = counting_code(&gf(1024), 1000, 100);
    refused(
        SoftDecoder::new(&prime, OrderedStatistics, 1, 0.1),
        ErrorKind::Parameter,
        "GF(2^m)",
    );
    refused(
        SoftDecoder::new(&long, OrderedStatistics, 1, 0.1),
        ErrorKind::Limit,
        "9000 parity bits",
    );
    refused(
        SoftDecoder::new(&prime, Auto, 1, 0.1)
            .unwrap()
            .candidates(Bits(&[1i8; 7]), 1),
        ErrorKind::Parameter,
        "no bits",
    );
}

#[test]
fn frames_go_on_past_a_word_of_noise() {
    let mut rng = Rng::with_seed(85);
    let code = ReedSolomon::standard("ccsds-223-dual", None).unwrap();
    let decoder = SoftDecoder::new(&code, Auto, 3, 1e-6).unwrap();
    for (order, data, sigma) in [
        (SymbolOrder::HighestFirst, 223, 0.42),
        (SymbolOrder::LowestFirst, 60, 0.53),
    ] {
        let layout = Layout { depth: 4, order };
        let mut sent = vec![0; 4 * (data + 32)];
        let mut risks = [0.0; 4];
        code.encode_frame(
            layout,
            &symbols(&mut rng, code.field(), 4 * data),
            &mut sent,
        )
        .unwrap();
        let mut values = bpsk(&mut rng, code.field(), &sent, 1.0, sigma);
        for (i, bits) in values.chunks_mut(8).enumerate().skip(1).step_by(4) {
            bits.fill_with(|| gaussian(&mut rng) as f32);
            sent[i] = 999;
        }
        let mut frame = vec![999; sent.len()];
        assert!(
            decoder
                .decode_frame(layout, Bits(&values), &mut frame, Some(&mut risks))
                .unwrap_err()
                .is_uncorrectable()
        );
        assert_eq!(
            (frame, risks.map(|risk| risk == -1.0)),
            (sent, [false, true, false, false])
        );
    }
}

#[test]
fn real_words_come_back_right() {
    let Some(folder) = std::env::var_os("CORRIGO_VECTORS") else {
        return skip("set CORRIGO_VECTORS to a folder of test vectors: see docs/architecture.md");
    };
    let mut by_hard = 0;
    let mut beyond = 0;
    for line in std::fs::read_to_string(std::path::Path::new(&folder).join("soft.jsonl"))
        .unwrap()
        .lines()
    {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let [poly, first_root, step, n, k] = ["poly", "first_root", "root_step", "n", "k"]
            .map(|key| row["code"][key].as_u64().unwrap() as u32);
        let code = match row["code"]["basis"] == "dual" {
            true => ReedSolomon::standard("ccsds-223-dual", None),
            false => ReedSolomon::cyclic(
                &Field::binary(8, poly).unwrap(),
                n as usize,
                k as usize,
                first_root,
                step,
            ),
        };
        let hex = |key: &str| {
            Some(
                row[key]
                    .as_str()?
                    .as_bytes()
                    .chunks(2)
                    .map(|digits| u16::from_str_radix(str::from_utf8(digits).unwrap(), 16).unwrap())
                    .collect::<Vec<_>>(),
            )
        };
        let values: Vec<i8> = hex("soft")
            .unwrap()
            .into_iter()
            .map(|value| value as i8)
            .collect();
        let decoder = SoftDecoder::new(&code.unwrap(), Auto, 9, 1e-6).unwrap();
        let answer = decoded(&decoder, Bits(&values));
        assert!(answer.is_none() || decoded(&decoder.guarded().unwrap(), Bits(&values)) == answer);
        if let Some(((word, _), sent)) = answer.zip(hex("codeword")) {
            assert_eq!(word, sent, "{}", row["source"]);
            *(if row["hard_ok"] == true {
                &mut by_hard
            } else {
                &mut beyond
            }) += 1;
        }
    }
    assert!(by_hard == 430 && beyond >= 7, "{by_hard} and {beyond}");
}
