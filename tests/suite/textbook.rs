//! The judge is judged: against definitions and looking at every word, and on bad input.

use corrigo::ErrorKind::{Length, Limit, Parameter, Position, Symbol};
use corrigo::textbook::reed_solomon::Code;
use corrigo::textbook::*;

use crate::judge;
use crate::support::*;

#[test]
fn the_fast_transform_is_the_definition() {
    let mut rng = Rng::with_seed(100);
    for m in 0..=8 {
        let table: Vec<f64> = (0..1 << m).map(|_| rng.i8(..).into()).collect();
        assert_eq!(hadamard::fast(&table), hadamard::by_definition(&table));
    }
}

#[test]
fn the_reed_muller_decoders_agree_on_every_word_of_16_bits_or_fewer() {
    for (m, bits) in (1..=4).flat_map(|m| (0..1u32 << (1 << m)).map(move |bits| (m, bits))) {
        let g: Vec<bool> = (0..1 << m).map(|x| bits >> x & 1 == 1).collect();
        let values = reed_muller::signs(&g);
        let best = reed_muller::exhaustive(&values).unwrap()[0];
        assert_eq!(reed_muller::semi_exhaustive(&g), Ok(best));
        assert_eq!(reed_muller::by_transform(&values), Ok(best));

        let is_within_t = 2.0 * best.correlation > g.len() as f64;
        if is_within_t {
            assert_eq!(litsyn::decode(&values).unwrap().decision, best);
        }
        let codeword = reed_muller::encode(m, best.message).unwrap();
        assert_eq!(reed_muller::read(&codeword), Ok(best.message));
    }
}

#[test]
fn the_reed_solomon_decoders_find_what_looking_at_every_codeword_does() {
    let mut rng = Rng::with_seed(101);
    let mut longest = 0;
    for (q, n, k) in [
        (5, 5, 1),
        (7, 7, 3),
        (8, 8, 2),
        (9, 9, 2),
        (11, 10, 3),
        (4, 4, 4),
    ] {
        let field = gf(q);
        let fast = random_code(&mut rng, &field, n, k);
        let code = judge::stated(&fast);
        let codewords: Vec<_> = all_vectors(&field, k)
            .map(|f| code.encode(&f).unwrap())
            .collect();
        for errors in (0..=n).cycle().take(60) {
            let sent = &codewords[rng.usize(..codewords.len())];
            let y = damage(&mut rng, &field, sent, errors, 0).0;
            assert_eq!(
                code.encode(&code.interpolate(&sent[..k]).unwrap()).as_ref(),
                Ok(sent)
            );
            assert_eq!(
                judge::nearest(&fast, &y, &[]),
                exhaustive::ball(&codewords, &y, fast.t()).unwrap().pop()
            );

            for w in 0..n {
                let lists = [
                    sudan::decode(&code, &y, w),
                    guruswami_sudan::decode(&code, &y, w, 2),
                ];
                let reaches = [
                    corrigo::radius::sudan(n, k),
                    corrigo::radius::multiplicity(n, k, 2),
                ];
                for (list, reach) in lists.into_iter().zip(reaches) {
                    assert_eq!(list.is_ok(), w <= reach.unwrap(), "({n},{k}) at {w}");
                    let Ok(list) = list else { continue };
                    let found: Vec<_> = list.iter().map(|f| code.encode(f).unwrap()).collect();
                    assert_eq!(
                        exhaustive::ball(&found, &y, n),
                        exhaustive::ball(&codewords, &y, w)
                    );
                    longest = longest.max(if k > 1 { list.len() } else { 0 });
                }
            }
        }
    }
    assert!(longest >= 3);
}

#[test]
fn masseys_recurrence_is_the_shortest() {
    let field = gf(3);
    for s in (0..=6).flat_map(|len| all_vectors(&field, len)) {
        let holds = |c: &[u16]| {
            let misses = |terms: &[u16]| {
                let products = c
                    .iter()
                    .zip(terms.iter().rev())
                    .map(|(&c, &s)| field.mul(c, s));
                products.fold(0, |sum, product| field.add(sum, product)) != 0
            };
            c[0] == 1 && !s.windows(c.len()).any(misses)
        };
        let c = syndrome::berlekamp_massey(&field, &s).unwrap();
        assert!(holds(&c));
        assert!(
            !(1..c.len())
                .flat_map(|len| all_vectors(&field, len))
                .any(|shorter| holds(&shorter))
        );
    }
}

#[test]
fn bad_tables_are_refused() {
    refused(hadamard::fast(&[]), Length, "length 0");
    refused(hadamard::by_definition(&[1.0; 3]), Length, "length 3");
    refused(reed_muller::by_transform(&[1.0, f64::NAN]), Symbol, "NaN");
    refused(reed_muller::exhaustive(&[f64::MAX; 2]), Symbol, "inf");
    refused(reed_muller::semi_exhaustive(&[true; 6]), Length, "length 6");
    refused(reed_muller::read(&[]), Length, "length 0");
    refused(reed_muller::encode(40, 0), Limit, "m is 40");
    refused(reed_muller::encode(3, 16), Symbol, "message 16");
    refused(litsyn::decode(&[1.0; 5]), Length, "length 5");
}

#[test]
fn bad_codes_and_words_are_refused() {
    let field = gf(7);
    refused(
        Code::new(&field, &[1, 2, 1], None, 1),
        Parameter,
        "point 1 is repeated",
    );
    refused(Code::new(&field, &[1, 7], None, 1), Symbol, "holds 7");
    refused(
        Code::new(&field, &[1, 2], Some(&[1, 0]), 1),
        Parameter,
        "position 1 is 0",
    );
    refused(Code::new(&field, &[1, 2], None, 3), Parameter, "k is 3");
    refused(Code::new(&field, &[0; 5000], None, 3), Limit, "n is 5000");
    refused(
        cyclic::encode(&field, &[1; 5], 2, 0, 1),
        Parameter,
        "n is 7",
    );
    refused(
        cyclic::encode(&field, &[1; 2], 2, 0, 2),
        Parameter,
        "root step 2",
    );
    refused(exhaustive::codewords(&field, &[]), Length, "empty");
    refused(
        exhaustive::codewords(&field, &vec![vec![1; 20]; 20]),
        Limit,
        "codewords",
    );
    refused(
        exhaustive::ball(&[vec![0; 3]], &[0; 2], 1),
        Length,
        "length 2",
    );
    refused(
        roth_ruckenstein::roots(&field, &[vec![0]], 1),
        Parameter,
        "Q is 0",
    );
    refused(
        roth_ruckenstein::roots(&field, &[vec![1]], 0),
        Parameter,
        "k is 0",
    );

    refused(additive_fft::values(&field, &[1]), Parameter, "power of 2");
    refused(additive_fft::values(&gf(4), &[1; 5]), Limit, "5 terms");
    refused(additive_fft::values(&gf(4), &[4]), Symbol, "holds 4");

    let code = Code::new(&field, &[0, 1, 2, 3, 4, 5], None, 2).unwrap();
    refused(
        koetter::interpolate(&code, &[0; 6], 4, 1),
        Parameter,
        "out of reach",
    );
    refused(
        koetter::interpolate(&code, &[0; 5], 2, 1),
        Length,
        "length 5",
    );
    refused(code.encode(&[1; 3]), Length, "length 3");
    refused(code.interpolate(&[1, 9]), Symbol, "holds 9");
    refused(code.punctured(&[6]), Position, "erasure 6");
    refused(berlekamp_welch::decode(&code, &[0; 5]), Length, "length 5");
    refused(
        syndrome::decode(&code, &[0; 6], &[6]),
        Position,
        "erasure 6",
    );
    refused(syndrome::syndromes(&code, &[7; 6]), Symbol, "holds 7");
    refused(syndrome::berlekamp_massey(&field, &[8]), Symbol, "holds 8");
    refused(sudan::decode(&code, &[0; 6], 4), Parameter, "out of reach");
    refused(sudan::matrix(&code, &[0; 6], 6), Parameter, "w is 6");
    refused(
        guruswami_sudan::decode(&code, &[0; 6], 3, 0),
        Parameter,
        "s is 0",
    );
    refused(
        guruswami_sudan::decode(&code, &[0; 6], 3, usize::MAX),
        Limit,
        "conditions",
    );
    refused(
        permutation::Decoder::affine(&code, &[1], &[1]),
        Parameter,
        "not an automorphism",
    );
    refused(
        permutation::Decoder::affine(&code, &[0], &[0]),
        Parameter,
        "multiplier is 0",
    );
    refused(
        permutation::Decoder::affine(&code, &[1], &[0])
            .unwrap()
            .decode(&[0; 7]),
        Length,
        "length 7",
    );
}
