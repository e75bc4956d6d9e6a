use corrigo::{ErrorKind, Field, ReedSolomon, RsMethod, Symbol};

use crate::judge;
use crate::support::*;

/// Decodes by every method and in every width, checks that all keep the contract and agree, and
/// returns the codeword.
pub fn decode(code: &ReedSolomon, received: &[u16], erasures: &[u32]) -> Option<Vec<u16>> {
    fn once<S: Symbol>(
        code: &ReedSolomon,
        method: RsMethod,
        received: &[S],
        erasures: &[u32],
    ) -> Option<Vec<u16>> {
        let mut word = received.to_vec();
        let mut changed = vec![0; code.n() - code.k()];
        match code.decode(method, &mut word, erasures, Some(&mut changed)) {
            Ok(count) => assert_eq!(changed[..count], differences(&word, received)),
            Err(error) => {
                assert!(error.is_uncorrectable() && word == received, "{error}");
                return None;
            }
        }
        assert!(code.is_codeword(&word).unwrap(), "{code:?} {method:?}");
        Some(word.iter().map(|s| s.get()).collect())
    }
    let result = once(code, RsMethod::Auto, received, erasures);
    for method in METHODS {
        assert_eq!(
            once(code, method, received, erasures),
            result,
            "{code:?} {method:?}"
        );
        if code.field().order() <= 256 {
            assert_eq!(
                once(code, method, &bytes(received), erasures),
                result,
                "{code:?} {method:?}"
            );
        }
    }
    result
}

/// Every pair of error and erasure counts, to past capacity, against the textbook.
pub fn sweep(rng: &mut Rng, code: &ReedSolomon) {
    let n = code.n();
    let r = code.n() - code.k();
    for erased in 0..=n.min(r + 1) {
        for errors in 0..=(n - erased).min(r.saturating_sub(erased) / 2 + 2) {
            let sent = codeword(rng, code);
            let (received, erasures) = damage(rng, code.field(), &sent, errors, erased);
            let result = decode(code, &received, &erasures);
            if 2 * errors + erased <= r {
                assert_eq!(
                    result.as_ref(),
                    Some(&sent),
                    "{code:?}: {errors} errors, {erased} erasures"
                );
            }
            if n <= 40 || 2 * errors + erased == r + 1 && erased % 8 == 1 {
                assert_eq!(
                    result,
                    judge::nearest(code, &received, &erasures),
                    "{code:?}"
                );
            }
        }
    }
}

fn check_encoding(rng: &mut Rng, code: &ReedSolomon) -> (Vec<u16>, Vec<u16>) {
    let message = symbols(rng, code.field(), code.k());
    let word = encoded(code, &message);
    let mut systematic = vec![0; code.n()];
    let mut recovered = vec![0; code.k()];
    code.message(&word, &mut recovered).unwrap();
    code.encode_systematic(&word[..code.k()], &mut systematic)
        .unwrap();
    assert!(recovered == message && systematic == word, "{code:?}");
    (message, word)
}

const ORDERS: [u32; 26] = [
    DUAL, CANTOR, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
    3, 5, 11, 251, 257, 929, 32771, 65521,
];

#[test]
fn cyclic_codes_over_every_field() {
    let mut rng = Rng::with_seed(8);
    for field in fields(&ORDERS).chain(on_backends(Field::binary(8, 0x11b).unwrap())) {
        for round in 0..8 {
            let longest = (field.order() - 1).min(if round == 0 { 150 } else { 36 });
            let n = if round < 2 {
                longest
            } else {
                rng.usize(1..=longest)
            };
            let k = rng.usize(n.saturating_sub(36).max(1)..=n);
            let first_root = rng.u32(..);
            let make = |step| {
                Some((
                    step,
                    ReedSolomon::cyclic(&field, n, k, first_root, step).ok()?,
                ))
            };
            let (step, code) = (rng.u32(1..200)..).find_map(make).unwrap();
            let (message, word) = check_encoding(&mut rng, &code);
            assert!(
                word[..k] == message && judge::has_roots(&field, &word, n - k, first_root, step)
            );
            sweep(&mut rng, &code);
        }
    }
}

#[test]
fn evaluation_codes_over_every_field() {
    let mut rng = Rng::with_seed(9);
    for field in fields(&ORDERS) {
        for round in 0..8 {
            let longest = field.order().min(if round == 0 { 130 } else { 36 });
            let n = if round < 2 {
                longest
            } else {
                rng.usize(1..=longest)
            };
            let k = rng.usize(n.saturating_sub(36).max(1)..=n);
            let code = if round % 2 == 0 {
                random_code(&mut rng, &field, n, k)
            } else {
                counting_code(&field, n, k)
            };
            let (message, word) = check_encoding(&mut rng, &code);
            assert_eq!(word, judge::stated(&code).encode(&message).unwrap());
            sweep(&mut rng, &code);
        }
    }
}

#[test]
fn random_words_decode_as_the_textbook_does() {
    let mut rng = Rng::with_seed(10);
    for field in fields(&[4, 5, 7, 8, 16]) {
        for _ in 0..150 {
            let n = rng.usize(2..=field.order());
            let k = rng.usize(1..=n);
            let code = random_code(&mut rng, &field, n, k);
            for erased in (0..20).map(|i| i % 3) {
                let word = symbols(&mut rng, &field, n);
                let erasures = positions(&mut rng, n, erased);
                assert_eq!(
                    decode(&code, &word, &erasures),
                    judge::nearest(&code, &word, &erasures)
                );
            }
        }
    }
}

/// The kernels change at 16 and 32 checks, and the search for roots with the number of errors.
#[test]
fn full_length_byte_codes_at_every_number_of_errors() {
    let mut rng = Rng::with_seed(13);
    for (field, r) in fields(&[256, DUAL])
        .flat_map(|field| [15, 16, 17, 32, 33, 70, 200].map(|r| (field.clone(), r)))
    {
        let cyclic = ReedSolomon::cyclic(&field, 255, 255 - r, 112, 11).unwrap();
        assert!(judge::has_roots(
            &field,
            &check_encoding(&mut rng, &cyclic).1,
            r,
            112,
            11
        ));
        for code in [cyclic, counting_code(&field, 256, 256 - r)] {
            for (errors, erased) in
                (1..=r / 2).flat_map(|errors| [(errors, 0), (errors - 1, r - 2 * errors + 2)])
            {
                let sent = codeword(&mut rng, &code);
                let (mut received, erasures) =
                    damage(&mut rng, &field, &sent, errors.saturating_sub(1), erased);
                // In the second code this is the point 0.
                received[0] ^= u16::from(errors > 0);
                assert_eq!(
                    decode(&code, &received, &erasures),
                    Some(sent),
                    "{code:?}: {errors} and {erased}"
                );
            }
        }
    }
}

/// Shapes whose tables are tiled, or too large to keep at all.
#[test]
fn long_codes_and_long_parity() {
    let mut rng = Rng::with_seed(11);
    let cyclic = [
        (65536, 65535, 65471),
        (65521, 40001, 39960),
        (4096, 4095, 3500),
        (256, 255, 1),
        (929, 928, 416),
    ];
    let evaluation = [
        (2048, 2048, 1000),
        (4099, 3000, 2400),
        (256, 256, 100),
        (65536, 65536, 65530),
    ];
    let check = |rng: &mut Rng, code: &ReedSolomon| {
        let r = code.n() - code.k();
        let mut sent = vec![0; code.n()];
        code.encode_systematic(&symbols(rng, code.field(), code.k()), &mut sent)
            .unwrap();
        for (errors, erased) in [(1, 0), (r / 2, 0), (r / 4, r - r / 4 * 2)] {
            let (received, erasures) = damage(rng, code.field(), &sent, errors, erased);
            assert!(
                decode(code, &received, &erasures).as_ref() == Some(&sent),
                "{code:?}"
            );
        }
        sent
    };
    for (q, n, k) in cyclic {
        for field in on_backends(gf(q)) {
            let sent = check(&mut rng, &ReedSolomon::cyclic(&field, n, k, 5, 1).unwrap());
            assert!(judge::has_roots(&field, &sent, n - k, 5, 1));
        }
    }
    for (q, n, k) in evaluation {
        for field in on_backends(gf(q)) {
            let code = random_code(&mut rng, &field, n, k);
            check(&mut rng, &code);
            if k < 5000 {
                let (message, word) = check_encoding(&mut rng, &code);
                assert!(word == judge::stated(&code).encode(&message).unwrap());
            }
        }
    }
}

#[test]
fn a_lower_limit_trades_correction_for_detection() {
    let mut rng = Rng::with_seed(12);
    for field in fields(&[16, 13]) {
        let full = counting_code(&field, 13, 5);
        for (limit, erased) in (0..=4).flat_map(|limit| [(limit, 0), (limit, 8 - 2 * limit)]) {
            let code = full.with_limit(limit).unwrap();
            for errors in (0..=8 - erased - limit).cycle().take(100) {
                let sent = codeword(&mut rng, &code);
                let (received, erasures) = damage(&mut rng, &field, &sent, errors, erased);
                assert_eq!(
                    decode(&code, &received, &erasures),
                    (errors <= limit).then_some(sent)
                );
            }
        }
        refused(full.with_limit(5), ErrorKind::Parameter, "at most 4");
    }
}

#[test]
fn bad_codes_and_buffers_are_refused() {
    let field = gf(7);
    refused(
        ReedSolomon::cyclic(&field, 6, 0, 0, 1),
        ErrorKind::Parameter,
        "k is 0",
    );
    refused(
        ReedSolomon::cyclic(&field, 5, 6, 0, 1),
        ErrorKind::Parameter,
        "k is 6",
    );
    refused(
        ReedSolomon::evaluation(&field, &[1, 2, 1], None, 1),
        ErrorKind::Parameter,
        "point 1 is repeated",
    );
    refused(
        ReedSolomon::evaluation(&field, &[1, 7], None, 1),
        ErrorKind::Symbol,
        "points holds 7",
    );
    refused(
        ReedSolomon::evaluation(&field, &[1, 2], Some(&[1, 0]), 1),
        ErrorKind::Parameter,
        "position 1 is 0",
    );
    refused(
        ReedSolomon::evaluation(&field, &[1, 2], Some(&[1, 7]), 1),
        ErrorKind::Symbol,
        "multipliers holds 7",
    );
    refused(
        ReedSolomon::evaluation(&field, &[1, 2], Some(&[1]), 1),
        ErrorKind::Length,
        "multipliers",
    );

    let code = counting_code(&field, 6, 2);
    let mut word = [0u8, 3, 0, 0, 4, 0];
    refused(
        code.encode(&[1, 7], &mut word),
        ErrorKind::Symbol,
        "7 at position 1",
    );
    refused(
        code.message(&word, &mut [0; 2]),
        ErrorKind::Uncorrectable,
        "no codeword",
    );
    refused(
        code.decode(RsMethod::Auto, &mut word[..5], &[], None),
        ErrorKind::Length,
        "length 5",
    );
    refused(
        code.decode(RsMethod::Auto, &mut word, &[], Some(&mut [0])),
        ErrorKind::Capacity,
        "needs 2",
    );
    assert_eq!(word, [0, 3, 0, 0, 4, 0]);
    assert_eq!(
        code.decode(RsMethod::Auto, &mut word, &[0, 1, 2, 4], Some(&mut [0; 2])),
        Ok(2)
    );
}
