//! Batches and frames in which each word has erasures of its own, against the textbook.

use corrigo::textbook::syndrome;
use corrigo::*;

use crate::judge;
use crate::support::*;

/// A word of `len` symbols, and its erasures.
type Received = (Vec<u16>, Vec<u32>);

/// The word as a call must leave it, and its result.
fn judged(code: &ReedSolomon, (word, erasures): &Received) -> (Vec<u16>, i32) {
    let padding = code.n() - word.len();
    let padded = [&vec![0; padding][..], word].concat();
    let places = Vec::from_iter(erasures.iter().map(|&i| i + padding as u32));
    let answer = syndrome::decode(&judge::stated(code), &padded, &places).ok();
    let within_reach = answer.filter(|codeword| {
        let changed = differences(codeword, &padded);
        let errors = changed.iter().filter(|i| !places.contains(i)).count();
        errors <= code.t() && codeword[..padding] == padded[..padding]
    });
    match within_reach {
        Some(codeword) => (
            codeword[padding..].to_vec(),
            differences(&codeword, &padded).len() as i32,
        ),
        None => (word.clone(), -1),
    }
}

/// Random, sparse or text-like data. `kind` says how the damage varies from word to word.
fn receive(rng: &mut Rng, code: &ReedSolomon, len: usize, kind: usize) -> Received {
    let field = code.field();
    let r = code.n() - code.k();
    let padding = code.n() - len;
    let mut message = symbols(rng, field, code.k());
    let kept_bits = [u16::MAX, 0, 0x1f][rng.usize(..3)];
    message.iter_mut().for_each(|symbol| *symbol &= kept_bits);
    message[..padding].fill(0);
    let mut sent = vec![0; code.n()];
    code.encode_systematic(&message, &mut sent).unwrap();

    let erased = match kind % 4 {
        0 => r,
        1 => rng.usize(..=r + 1),
        2 => r / 2,
        _ => [0, 0, 0, 0, 1, r, len][rng.usize(..7)],
    };
    let errors = match kind % 4 {
        0 => 0,
        3 if erased == 0 => 0,
        _ => (r.saturating_sub(erased) / 2 + 1).saturating_sub([0, 1, 1, 1, 3][rng.usize(..5)]),
    };
    let (mut word, erasures) = damage(
        rng,
        field,
        &sent[padding..],
        errors.min(len - erased),
        erased,
    );
    // A flag is often raised on a symbol that is right.
    for &i in erasures.iter().filter(|_| rng.usize(..4) == 0) {
        word[i as usize] = sent[padding + i as usize];
    }
    (word, erasures)
}

fn check(rng: &mut Rng, code: &ReedSolomon, count: usize, kind: usize) {
    let codes = Vec::from_iter(on_backends(code.field().clone()).map(|field| {
        let same =
            ReedSolomon::evaluation(&field, code.points(), Some(code.multipliers()), code.k());
        same.unwrap().with_limit(code.t()).unwrap()
    }));
    let n = code.n();
    for len in [n, n - rng.usize(..code.k())] {
        let received = Vec::from_iter((0..count).map(|_| receive(rng, code, len, kind)));
        let (right, counts): (Vec<_>, Vec<_>) =
            received.iter().map(|word| judged(code, word)).unzip();
        let words = Vec::from_iter(received.iter().flat_map(|(word, _)| word.clone()));
        let right = right.concat();
        let flagged = received.iter().enumerate();
        let flagged =
            Vec::from_iter(flagged.flat_map(|(i, (_, erasures))| {
                erasures.iter().map(move |&j| i * len + j as usize)
            }));

        let order = [SymbolOrder::HighestFirst, SymbolOrder::LowestFirst][rng.usize(..2)];
        let row = |j: usize| {
            if order == SymbolOrder::HighestFirst {
                j
            } else {
                len - 1 - j
            }
        };
        let index = |i: usize| row(i % len) * count + i / len;
        let interleaved = |words: &[u16]| {
            let mut frame = vec![0; words.len()];
            (0..words.len()).for_each(|i| frame[index(i)] = words[i] as u8);
            frame
        };
        // Erasures may be unsorted, and repeated.
        let mut erasures = Vec::from_iter(
            flagged
                .iter()
                .chain(flagged.iter().step_by(5))
                .map(|&i| index(i) as u32),
        );
        rng.shuffle(&mut erasures);
        let mut mask = vec![0; words.len()];
        flagged.iter().for_each(|&i| mask[i] = rng.u8(1..));

        for code in &codes {
            let what = format!(
                "{code:?} on {:?}, {count} of {len}, kind {kind}",
                code.field().backend()
            );
            let mut results = vec![9; count];
            let mut frame = interleaved(&words);
            let layout = Layout {
                depth: count,
                order,
            };
            let outcome = code.decode_frame(
                RsMethod::Auto,
                layout,
                &mut frame,
                &erasures,
                Some(&mut results),
            );
            assert_eq!(
                (&results, outcome.is_ok()),
                (&counts, !counts.contains(&-1)),
                "{what}"
            );
            assert!(frame == interleaved(&right), "{what}");
            if len == n {
                let mut batch = bytes(&words);
                results.fill(9);
                assert_eq!(
                    code.decode_batch_erased(RsMethod::Auto, &mut batch, &mask, Some(&mut results)),
                    outcome
                );
                assert!(results == counts && batch == bytes(&right), "{what}");
                let mut shorts = words.clone();
                assert_eq!(
                    code.decode_batch_erased(RsMethod::Auto, &mut shorts, &mask, None),
                    outcome
                );
                assert!(shorts == right, "{what}");
            }
        }
    }
}

#[test]
fn every_field_of_bytes_and_kind_of_damage_equals_the_textbook() {
    let mut rng = Rng::with_seed(370);
    for q in [2, 4, 8, 16, 32, 64, 128, 256, DUAL] {
        let field = gf(q);
        let q = field.order();
        for round in 0..12 {
            let n = if round < 4 {
                q - round % 2
            } else {
                rng.usize(1..=q.min(70))
            };
            let r = rng.usize(..n.min(20));
            let code = match round % 3 {
                0 if n < q => ReedSolomon::cyclic(&field, n, n - r, round as u32, 1).unwrap(),
                1 => counting_code(&field, n, n - r),
                _ => random_code(&mut rng, &field, n, n - r),
            };
            let code = code
                .with_limit(code.t() * [1, 1, 1, 1, 0][round % 5])
                .unwrap();
            check(&mut rng, &code, [64, 33, 5, 150, 30][round % 5], round);
        }
    }
}

#[test]
fn discs_and_much_parity_equal_the_textbook() {
    let mut rng = Rng::with_seed(371);
    let field = gf(256);
    for (kind, (n, k)) in [
        (28, 24),
        (32, 28),
        (182, 172),
        (208, 192),
        (28, 24),
        (255, 223),
    ]
    .into_iter()
    .enumerate()
    {
        check(
            &mut rng,
            &ReedSolomon::cyclic(&field, n, k, 0, 1).unwrap(),
            130,
            kind,
        );
    }
    // A byte cannot count 256 erasures.
    for k in [1, 2] {
        check(&mut rng, &counting_code(&field, 256, k), 28, 3);
    }
}

#[test]
fn an_erased_symbol_may_be_outside_the_field_and_no_other() {
    for field in fields(&[16, 929]) {
        let code = ReedSolomon::cyclic(&field, 15, 11, 0, 1).unwrap();
        let sent = codeword(&mut Rng::with_seed(372), &code).repeat(70);
        let mut words = sent.clone();
        let mut mask = vec![0; words.len()];
        (words[500], mask[500]) = (u16::MAX, 1);
        (words[600], words[0]) = (u16::MAX, u16::from(sent[0] == 0));
        let before = words.clone();
        let outcome = code.decode_batch_erased(RsMethod::Auto, &mut words, &mask, None);
        refused(outcome, ErrorKind::Symbol, "600");
        let outcome = code.decode_batch_erased(RsMethod::Auto, &mut words, &mask[1..], None);
        refused(outcome, ErrorKind::Length, "erased");
        assert_eq!(words, before);
        mask[600] = 1;
        code.decode_batch_erased(RsMethod::Auto, &mut words, &mask, None)
            .unwrap();
        assert_eq!(words, sent);
    }
}
