//! The kernels that take a word in each lane, against the textbook on the same words one by one.

use corrigo::*;

use crate::judge;
use crate::support::*;

#[path = "../../src/simd/gfni_model.rs"]
mod gfni_model;

#[test]
fn the_model_of_gfni_gives_aess_published_values() {
    let a = [0x57, 0x57, 0x53, 0].repeat(8);
    let b = [0x83, 0x13, 0xca, 9].repeat(8);
    let products = gfni_model::multiply(a.try_into().unwrap(), b.try_into().unwrap());
    assert_eq!(products[..], [0xc1, 0xfe, 1, 0].repeat(8));
    let inverses = gfni_model::inverse([0x53, 0xca, 1, 0].repeat(8).try_into().unwrap());
    assert_eq!(inverses[..], [0xca, 0x53, 1, 0].repeat(8));
    // The identity, and the S-box's matrix, which takes the inverse of 0x53 to 0xed + 0x63.
    let matrices = bytemuck::cast([
        0x0102_0408_1020_4080_u64,
        0xf1e3_c78f_1f3e_7cf8,
        0,
        u64::MAX,
    ]);
    assert_eq!(
        gfni_model::affine([0xca; 32], matrices)[..],
        [[0xca; 8], [0xed ^ 0x63; 8], [0; 8], [0; 8]].concat()
    );
}

#[test]
fn batches_and_deep_frames_equal_their_words_decoded_alone() {
    let mut rng = Rng::with_seed(90);
    for field in fields(&[2, 4, 8, 16, 32, 64, 128, 256, DUAL]) {
        let q = field.order();
        for round in 0..14 {
            let n = [q - 1, q]
                .get(round)
                .copied()
                .unwrap_or_else(|| rng.usize(1..=q));
            let r = if round % 5 == 4 {
                rng.usize(..n)
            } else {
                rng.usize(..n.min(36))
            };
            let code = ReedSolomon::cyclic(&field, n, n - r, 5, 1)
                .ok()
                .filter(|_| round % 3 < 2);
            let code = code.unwrap_or_else(|| random_code(&mut rng, &field, n, n - r));
            let code = code
                .with_limit(code.t() - code.t().min(round / 12))
                .unwrap();
            let count = [24, 31, 32, 33, 64, 101, 190][round % 7];
            let damaged = [1.0, 0.05, 0.6, 0.95][round % 4];

            let messages = bytes(&symbols(&mut rng, &field, count * (n - r)));
            let mut sent = vec![0; count * n];
            code.encode_batch(&messages, &mut sent).unwrap();
            let widen = |bytes: &[u8]| {
                bytes
                    .iter()
                    .map(|&byte| u16::from(byte))
                    .collect::<Vec<_>>()
            };
            assert!(
                messages
                    .chunks(n - r)
                    .zip(sent.chunks(n))
                    .all(|(message, word)| encoded(&code, &widen(message)) == widen(word))
            );
            assert_eq!(judge::repair_each(&code, &mut sent, n), vec![0; count]);
            let mut spoil = |word: &[u8]| {
                let errors = if rng.f64() < damaged {
                    (r / 2 + 1).saturating_sub(rng.usize(..4).pow(2))
                } else {
                    0
                };
                bytes(&damage(&mut rng, &field, &widen(word), errors.min(word.len()), 0).0)
            };
            let alone = |words: &[u8], len: usize| {
                let mut words = words.to_vec();
                let results = judge::repair_each(&code, &mut words, len);
                (words, results)
            };
            let received: Vec<u8> = sent.chunks(n).flat_map(&mut spoil).collect();
            let (right, counts) = alone(&received, n);
            let mut results = vec![9; count];
            let mut words = received.clone();
            let mut shorts = widen(&received);
            let outcome = code.decode_batch(RsMethod::Auto, &mut words, Some(&mut results));
            assert_eq!(
                (&words, &results, outcome.is_ok()),
                (&right, &counts, !counts.contains(&-1)),
                "{code:?}"
            );
            assert_eq!(
                (code.decode_batch(RsMethod::Auto, &mut shorts, None), shorts),
                (outcome, widen(&right))
            );

            let data = 1 + round * 7 % (n - r);
            let order = [SymbolOrder::HighestFirst, SymbolOrder::LowestFirst][round % 2];
            let layout = Layout {
                depth: count,
                order,
            };
            let len = data + r;
            let index = |i: usize| {
                i / len
                    + count
                        * if round % 2 == 0 {
                            i % len
                        } else {
                            len - 1 - i % len
                        }
            };
            let apart = |frame: &[u8]| {
                (0..frame.len())
                    .map(|i| frame[index(i)])
                    .collect::<Vec<_>>()
            };
            let mut frame = vec![0; count * len];
            code.encode_frame(layout, &messages[..count * data], &mut frame)
                .unwrap();
            assert_eq!(alone(&apart(&frame), len).1, vec![0; count]);
            let received: Vec<u8> = apart(&frame).chunks(len).flat_map(&mut spoil).collect();
            received
                .iter()
                .enumerate()
                .for_each(|(i, &symbol)| frame[index(i)] = symbol);
            let _ = code.decode_frame(RsMethod::Auto, layout, &mut frame, &[], Some(&mut results));
            assert_eq!((apart(&frame), results), alone(&received, len), "{code:?}");
        }
    }
}

/// Each number of checks has its own tables, and the locator's degree picks the search.
#[test]
fn batches_with_each_small_number_of_checks_equal_the_textbook() {
    const COUNT: usize = 45;
    let mut rng = Rng::with_seed(239);
    for field in fields(&[16, 256, DUAL]) {
        for (r, is_full) in (0..=14).flat_map(|r| [(r, false), (r, true)]) {
            let longest = field.order() - 1;
            let n = if is_full {
                longest
            } else {
                rng.usize(r + 1..=longest.min(40))
            };
            let code = ReedSolomon::cyclic(&field, n, n - r, rng.u32(..9), 1).unwrap();
            let spoil = |i: usize| {
                let sent = codeword(&mut rng, &code);
                let errors = (r / 2 + 1).saturating_sub([1, 1, 0, 2, 1, 5][i % 6]);
                bytes(&damage(&mut rng, &field, &sent, errors, 0).0)
            };
            let mut words: Vec<u8> = (0..COUNT).flat_map(spoil).collect();
            let mut right = words.clone();
            let counts = judge::repair_each(&code, &mut right, n);
            let mut results = vec![9; COUNT];
            let _ = code.decode_batch(RsMethod::Auto, &mut words, Some(&mut results));
            assert_eq!((words, results), (right, counts), "{code:?}");
        }
    }
}

#[test]
fn small_batches_equal_their_words_decoded_alone() {
    let mut rng = Rng::with_seed(92);
    for field in fields(&[16, 256, DUAL]) {
        let q = field.order();
        for (round, r) in [1, 2, 14, 16, 17, 32, 41, 42, 43]
            .into_iter()
            .filter(|&r| r < q - 1)
            .enumerate()
        {
            let code = match round % 3 {
                2 => random_code(&mut rng, &field, q, q - r),
                _ => ReedSolomon::cyclic(&field, q - 1, q - 1 - r, 3, 1).unwrap(),
            };
            let code = code.with_limit(code.t() - round % 4 / 3).unwrap();
            let loads = [0, 1, r / 4, r / 2, r / 2 + 1];
            for (first, second) in loads
                .into_iter()
                .flat_map(|first| loads.map(|second| (first, second)))
            {
                let spoil = |errors| {
                    let sent = codeword(&mut rng, &code);
                    bytes(&damage(&mut rng, &field, &sent, errors, 0).0)
                };
                let mut words = [first, second, 1].map(spoil).concat();
                let mut right = words.clone();
                let mut results = [9; 3];
                let counts = judge::repair_each(&code, &mut right, code.n());
                let outcome = code.decode_batch(RsMethod::Auto, &mut words, Some(&mut results));
                assert_eq!(
                    (words, &results[..], outcome.is_ok()),
                    (right, &counts[..], !counts.contains(&-1)),
                    "{code:?}"
                );
            }
        }
    }
}

fn side_by_side<T: Soft>(
    values: &[T],
    n: usize,
    decode: impl Fn(&[T], &mut [u32], &mut [T::Correlation]) -> Result<()>,
) {
    let count = values.len() / n;
    let mut messages = vec![0; count];
    let mut scores = vec![T::Correlation::default(); count];
    decode(values, &mut messages, &mut scores).unwrap();
    for (i, word) in values.chunks(n).enumerate() {
        let mut message = [0];
        let mut score = [T::Correlation::default()];
        decode(word, &mut message, &mut score).unwrap();
        assert!(
            (message[0], score[0]) == (messages[i], scores[i]),
            "word {i} of {count}, n = {n}"
        );
    }
}

#[test]
fn reed_muller_words_decode_alike_side_by_side_and_alone() {
    let mut rng = Rng::with_seed(91);
    for (backend, m) in Backend::available().flat_map(|backend| (1..=9).map(move |m| (backend, m)))
    {
        let columns: Vec<u32> = (0..rng.usize(1..3 << m))
            .map(|_| rng.u32(..1 << m))
            .collect();
        let mapped = [
            MappedReedMuller::repeated(m, 3),
            MappedReedMuller::new(m, 0, &columns, rng.usize(1..900)),
            MappedReedMuller::dvb_s2(),
        ];
        let plain = ReedMuller::new(m).unwrap().with_backend(backend);
        let mapped = mapped.map(|code| code.unwrap().with_backend(backend));
        // Tiny values tie often, and the extremes must not overflow.
        for (count, choices) in [
            (4, &[-1, 0, 1][..]),
            (8, &[i16::MIN, i16::MAX]),
            (67, &[-30000, -257, 3, 700, 21001]),
            (9, &[i16::MIN]),
        ] {
            let shorts: Vec<i16> = (0..count * 1536)
                .map(|_| choices[rng.usize(..choices.len())])
                .collect();
            let (bytes, floats): (Vec<i8>, Vec<f32>) = shorts
                .iter()
                .map(|&value| (value.clamp(-128, 127) as i8, f32::from(value)))
                .unzip();
            let n = plain.n();
            side_by_side(&shorts[..count * n], n, |values, messages, scores| {
                plain.decode_soft(values, messages, Some(scores), None)
            });
            side_by_side(&floats[..count * n], n, |values, messages, scores| {
                plain.decode_soft(values, messages, Some(scores), None)
            });
            side_by_side(&bytes[..count * n], n, |values, messages, scores| {
                plain.decode_soft(values, messages, Some(scores), None)
            });
            for (code, n) in mapped.iter().map(|code| (code, code.n())) {
                side_by_side(&shorts[..count * n], n, |values, messages, scores| {
                    code.decode_soft(values, messages, Some(scores))
                });
                side_by_side(&floats[..count * n], n, |values, messages, scores| {
                    code.decode_soft(values, messages, Some(scores))
                });
                side_by_side(&bytes[..count * n], n, |values, messages, scores| {
                    code.decode_soft(values, messages, Some(scores))
                });
            }
        }
    }
}
