//! Long codes, on each side of where transforms take over, against Horner's rule.

use corrigo::textbook::{additive_fft, reed_solomon::Code};
use corrigo::*;

use crate::support::*;

#[test]
fn long_codes_encode_as_defined_and_decode_to_capacity() {
    let mut rng = Rng::with_seed(100);
    let shapes = [
        (512, 512, 200),
        (1024, 1023, 300),
        (4096, 4096, 1),
        (8192, 5000, 2499),
        (8192, 8191, 8000),
        (65536, 4096, 1536),
        (65536, 700, 333),
        (65536, 65535, 32767),
        (65536, 65536, 65300),
        (929, 928, 100),
        (12289, 12289, 3000),
        (65521, 30000, 9000),
    ];
    for (q, n, k) in shapes {
        let r = n - k;
        let is_huge = n > 20_000;
        for (i, field) in on_backends(gf(q))
            .enumerate()
            .filter(|(_, field)| !is_huge || field.backend() == Backend::selected().unwrap())
        {
            let forms = [
                ReedSolomon::cyclic(&field, n, k, 3, 1).ok(),
                Some(counting_code(&field, n, k)),
                Some(random_code(&mut rng, &field, n, k)),
            ];
            for (form, code) in forms
                .iter()
                .enumerate()
                .filter_map(|(form, code)| Some((form, code.as_ref()?)))
            {
                let message = symbols(&mut rng, &field, k);
                let mut back = vec![0; k];
                let sent = encoded(code, &message);
                let horner = |poly: &mut dyn Iterator<Item = &u16>, x: u16| {
                    poly.fold(0, |sum, &c| field.add(field.mul(sum, x), c))
                };
                for j in [0, r - 1]
                    .into_iter()
                    .chain((0..10).map(|_| rng.usize(..r)))
                {
                    match form {
                        0 => assert!(
                            horner(&mut sent.iter(), field.exp(3 + j as u64)) == 0
                                && sent[..k] == message
                        ),
                        _ => assert_eq!(
                            sent[j],
                            field.mul(
                                code.multipliers()[j],
                                horner(&mut message.iter().rev(), code.points()[j])
                            )
                        ),
                    }
                }
                code.message(&sent, &mut back).unwrap();
                let mut systematic = vec![0; n];
                code.encode_systematic(&sent[..k], &mut systematic).unwrap();
                assert!(back == message && systematic == sent, "{code:?}");

                let some = rng.usize(..r);
                let loads = [
                    (r / 2, 0),
                    (0, r),
                    ((r - some) / 2, some),
                    (3, 1),
                    (r / 2 + 1, 0),
                ];
                for (errors, erased) in loads.into_iter().skip((form + i) % 2).step_by(2) {
                    let (received, erasures) = damage(&mut rng, &field, &sent, errors, erased);
                    let mut word = received.clone();
                    let is_repaired = code
                        .decode(RsMethod::Auto, &mut word, &erasures, None)
                        .is_ok();
                    assert!(
                        is_repaired == (errors <= r / 2)
                            && word == if is_repaired { &sent[..] } else { &received },
                        "{code:?}: {errors}, {erased}"
                    );
                }
            }
        }
    }
}

/// Random, sparse, padded and, where the field has room for it, text.
fn polynomials(rng: &mut Rng, field: &Field, k: usize) -> [Vec<u16>; 4] {
    let random = symbols(rng, field, k);
    let mut sparse = vec![0; k];
    sparse[rng.usize(..k)] = nonzero(rng, field);
    let mut padded = random.clone();
    padded[k / 3..].fill(0);
    let letters = include_bytes!("../../LICENSE-MIT").iter().cycle().take(k);
    let text = letters.map(|&letter| (usize::from(letter) % field.order()) as u16);
    [random, sparse, padded, text.collect()]
}

#[test]
fn the_additive_fft_is_the_textbooks() {
    let mut rng = Rng::with_seed(102);
    let shapes = [
        (2, 1),
        (16, 16),
        (256, 100),
        (DUAL, 33),
        (CANTOR, 128),
        (1024, 600),
        (4096, 1024),
        (65536, 300),
    ];
    for (q, k) in shapes {
        let n = gf(q).order();
        let messages = polynomials(&mut rng, &gf(q), k);
        let values = messages
            .each_ref()
            .map(|f| additive_fft::values(&gf(q), f).unwrap());
        let first_points: Vec<u16> = (0..n.min(1024) as u16).collect();
        let by_horner = Code::new(&gf(q), &first_points, None, k).unwrap();
        for (f, values) in messages.iter().zip(&values) {
            assert!(values.starts_with(&by_horner.encode(f).unwrap()), "{q}");
        }
        for field in on_backends(gf(q)) {
            let code = counting_code(&field, n, k);
            for (f, values) in messages.iter().zip(&values) {
                assert!(encoded(&code, f) == *values, "{code:?}");
            }
            // Enough words for the transform that has a word in each lane.
            let batch = vec![messages.concat(); if n <= 256 { 16 } else { 1 }].concat();
            let mut words = vec![0; batch.len() / k * n];
            code.encode_batch(&batch, &mut words).unwrap();
            assert!(
                words.chunks(4 * n).all(|four| four == values.concat()),
                "{code:?}"
            );
        }
    }
}
