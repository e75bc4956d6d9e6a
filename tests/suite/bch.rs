//! Binary BCH codes, against outside words and the textbook.

use corrigo::textbook::bch as textbook;
use corrigo::*;

use crate::allocations::peak_bytes;
use crate::bch_words::*;
use crate::support::*;

fn code(poly: u32, data_bits: usize, t: u32, flags: BchFlags) -> Bch {
    Bch::new(
        &Field::binary(poly.ilog2(), poly).unwrap(),
        data_bits,
        t,
        flags,
    )
    .unwrap()
}

fn on_each_backend(code: &Bch, flags: BchFlags) -> impl Iterator<Item = Bch> {
    let (k, t) = (code.k(), code.t() as u32);
    on_backends(code.field().clone()).map(move |field| Bch::new(&field, k, t, flags).unwrap())
}

fn parity_of(code: &Bch, data: &[u8]) -> Vec<u8> {
    let mut parity = vec![0xee; data.len() / code.data_len() * code.parity_len()];
    code.encode(data, &mut parity).unwrap();
    parity
}

/// Written by bchlib 2.1.3.
#[test]
fn the_bytes_are_those_of_linux() {
    let counting = |len: usize| (0..len).map(|i| i as u8).collect::<Vec<_>>();
    let cases = [
        (0x89, 5, USUAL, hex("53746567612121"), "88a9fb4e40"),
        (0x89, 8, USUAL, hex("68656c6c6f"), "567b1cd1b342c3"),
        (0x201b, 4, USUAL, counting(512), "ecd0e0a751c490"),
        (
            0x201b,
            8,
            USUAL,
            counting(512),
            "a9bcebb1e14d242bbe4146b3d4",
        ),
        (
            0x201b,
            8,
            BchFlags::SWAP_BITS,
            counting(512),
            "085022669ce021a06dcd6c7936",
        ),
        (
            0x201b,
            8,
            USUAL,
            vec![0xff; 512],
            "10aed1f6126c653d68861adb4a",
        ),
        (
            0x402b,
            24,
            USUAL,
            counting(1024),
            "60ca6c2620e8160c6b4d0b2f6eedacad6376750e15f91aa5bced5f6de8543aa011f1bdc1d9c705e0cc85",
        ),
    ];
    for (poly, t, flags, data, parity) in cases {
        for code in on_each_backend(&code(poly, 8 * data.len(), t, flags), flags) {
            assert_eq!(parity_of(&code, &data), hex(parity), "{code:?}");
        }
    }
}

/// Written by galois, as numbers with the message in the high bits.
#[test]
fn the_short_standards_give_their_known_words() {
    for (name, n, k, t, word) in [
        ("qr-format", 15, 5, 3, 0x14dcu64),
        ("POCSAG", 31, 21, 2, 0x3e69_0aec),
        ("p25-nid", 63, 16, 11, 0x149b_fc42_8a55_d766),
    ] {
        let code = Bch::standard(name, USUAL).unwrap();
        assert_eq!((code.n(), code.k(), code.t()), (n, k, t));
        let bits: Vec<bool> = (0..n).rev().map(|i| word >> i & 1 == 1).collect();
        let sent = Word::of(&code, &bits, USUAL, false);
        assert_eq!(parity_of(&code, &sent.data), sent.parity, "{name}");
    }
    refused(
        Bch::standard("dvb-s2", USUAL),
        ErrorKind::Selector,
        "qr-format, dvb-s2-1/4",
    );
}

/// Written by GNU Radio 3.10's `dvb_bch_bb`, for the bytes 0 to 250 over and over.
#[rustfmt::skip]
const DVB_S2: [(&str, usize, &str); 21] = [
    ("dvb-s2-1/4", 16008, "0ebc7b80bd7c2f839b98d2ab44228454f6f7e8f0c508aa83"),
    ("dvb-s2-1/3", 21408, "f6d2d50d5d6423579410e99aea9d088ec07e083a0707f406"),
    ("dvb-s2-2/5", 25728, "90047958984983814211b92057037f4c002519b590865027"),
    ("dvb-s2-1/2", 32208, "50357191e9e6c406172f82f774104eb995ec7274be315c92"),
    ("dvb-s2-3/5", 38688, "d8aef429338f72f833c694eedc5ec78ba59c5d760928a865"),
    ("dvb-s2-2/3", 43040, "b645f4ad88bac7328c32abae7be88c28ff3d6ea0"),
    ("dvb-s2-3/4", 48408, "e0a37c303f995bc7e82e0cd31fe045eadcc2af60bfc901e4"),
    ("dvb-s2-4/5", 51648, "3840659caf13d41c30b44e9fd658c84941502c190eb02f51"),
    ("dvb-s2-5/6", 53840, "38ac8e8671508d1b588480d2d6e5f522c7f112d2"),
    ("dvb-s2-8/9", 57472, "af52e7618dc734b45a2b383eeacefb1c"),
    ("dvb-s2-9/10", 58192, "444fdb69fba48562a354e018dd81bcf0"),
    ("dvb-s2-short-1/4", 3072, "4e3285d6113c2ad125f46bc344842afba61defcb64"),
    ("dvb-s2-short-1/3", 5232, "3a6174c04280eefbe80a05044a2ec6e85d09e4834e"),
    ("dvb-s2-short-2/5", 6312, "061dfd7620ea77200badba2fc068fccdb551cc6e42"),
    ("dvb-s2-short-1/2", 7032, "1179930ee7b604f9c722ca8bbbf91205b9eebf368e"),
    ("dvb-s2-short-3/5", 9552, "419e6b31deea75625af8e900feae5805b152a6354c"),
    ("dvb-s2-short-2/3", 10632, "7b727ca53b1e1cacd710e32f0183c76bd5048e253a"),
    ("dvb-s2-short-3/4", 11712, "66297963f77e5f681787f1424971e3f2599b19b703"),
    ("dvb-s2-short-4/5", 12432, "ad9251d782053ff69ee1bc9addb2dd9c289dc0200b"),
    ("dvb-s2-short-5/6", 13152, "8bd943ce0c956d3a81c81774bc07a8424c48491c2c"),
    ("dvb-s2-short-8/9", 14232, "07372e67d30dc27e128c9a1e90395439d3ceb751b3"),
];

#[test]
fn dvb_s2_gives_the_words_of_gnu_radio() {
    let mut rng = Rng::with_seed(1);
    for (name, k, parity) in DVB_S2 {
        let code = Bch::standard(name, USUAL).unwrap();
        let data: Vec<u8> = (0..k / 8).map(|i| (i % 251) as u8).collect();
        assert_eq!(parity_of(&code, &data), hex(parity), "{name}");
        let sent = Word {
            data,
            parity: hex(parity),
        };
        let mut errors = positions(&mut rng, code.n(), code.t());
        errors.sort_unstable();
        let mut word = sent.flipped(&code, &errors, USUAL);
        assert_eq!((word.decode(&code), word), (Some(errors), sent), "{name}");
    }
}

/// Every set of `weight` positions below n, ascending.
fn each_pattern(n: u32, weight: usize, chosen: &mut Vec<u32>, visit: &mut dyn FnMut(&[u32])) {
    if chosen.len() == weight {
        return visit(chosen);
    }
    for position in chosen.last().map_or(0, |last| last + 1)..n {
        chosen.push(position);
        each_pattern(n, weight, chosen, visit);
        chosen.pop();
    }
}

/// P25's code has 10^12 patterns within t, so it goes only to 4 here, and to 11 by sampling.
#[test]
fn every_pattern_within_t_is_corrected_on_the_small_codes() {
    let mut rng = Rng::with_seed(2);
    let whole = |poly, k, t| (code(poly, k, t, USUAL), t as usize);
    let named = |name, most| (Bch::standard(name, USUAL).unwrap(), most);
    for (code, most) in [
        whole(0xb, 4, 1),
        whole(0xb, 1, 3),
        whole(0x13, 11, 1),
        whole(0x13, 7, 2),
        whole(0x13, 1, 7),
        whole(0x25, 16, 3),
        whole(0x25, 11, 5),
        whole(0x25, 6, 7),
        whole(0x43, 39, 4),
        whole(0x89, 113, 2),
        named("qr-format", 3),
        named("pocsag", 2),
        named("p25-nid", 4),
    ] {
        let sent = Word::of(&code, &sample(&mut rng, &code, 0), USUAL, false);
        for weight in 0..=most {
            each_pattern(code.n() as u32, weight, &mut Vec::new(), &mut |errors| {
                let mut word = sent.flipped(&code, errors, USUAL);
                assert!(
                    word.decode(&code).as_deref() == Some(errors) && word == sent,
                    "{code:?} {errors:?}"
                );
            });
        }
    }
}

/// Every coset has a word whose data is zeros. So this is every input of each formula, and of the
/// search, that these codes can meet: the repeated roots and those among the padding too.
#[test]
fn every_pattern_of_parity_decodes_as_in_the_textbook() {
    for (poly, k, t) in [
        (0xb, 2, 1),
        (0x13, 5, 3),
        (0x13, 2, 3),
        (0x13, 1, 5),
        (0x25, 9, 3),
        (0x25, 7, 4),
        (0x43, 30, 3),
    ] {
        let code = code(poly, k, t, USUAL);
        let r = code.n() - k;
        for parity in (0..1u32 << r).step_by(if r > 16 { 7 } else { 1 }) {
            let bits: Vec<bool> = (0..code.n())
                .map(|i| i >= k && parity >> (i - k) & 1 == 1)
                .collect();
            agrees_with_the_textbook(&code, t as usize, &bits, USUAL, false);
        }
    }
}

/// The shapes pass each edge: of a limb, a line, a group of syndromes, a chunk of Berlekamp–Massey,
/// a strip and a tile, and the t at which the supercode takes over.
#[test]
fn every_back_end_agrees_with_the_textbook() {
    let mut rng = Rng::with_seed(3);
    let mut shapes = vec![
        (6, 16, 11),
        (8, 191, 8),
        (8, 1, 127),
        (9, 1, 255),
        (12, 2000, 128),
        (12, 1500, 129),
    ];
    shapes.extend([
        (16, 65_535 - 80, 5),
        (16, 30, 6),
        (12, 4095 - 108, 9),
        (12, 700, 64),
        (14, 8192, 24),
    ]);
    shapes.extend([503, 504, 505, 511, 512, 513, 1017, 1024, 1025].map(|k| (11, k, 6)));
    shapes.extend([1, 2, 3, 4, 5, 8, 9, 15, 16, 17, 32].map(|t| (16, 1536 - 8 * t, t as u32)));
    shapes.extend((3..=16).map(|m| (m, (1 << m.min(11)) / 3, m / 2 - u32::from(m == 4))));
    for (m, k, t) in shapes {
        for flags in [USUAL, BchFlags::SWAP_BITS] {
            let field = gf(1 << m);
            let first = Bch::new(&field, k, t, flags).unwrap();
            let codes: Vec<Bch> = on_each_backend(&first, flags).collect();
            let t = t as usize;
            for (kind, errors) in [0, 1, t / 2, t, t, t + 1, 2 * t].into_iter().enumerate() {
                let mut bits = sample(&mut rng, &first, kind);
                let sent = Word::of(&first, &bits, flags, false);
                let noisy_spares = Word::of(&first, &bits, flags, true);
                for position in positions(&mut rng, first.n(), errors) {
                    bits[position as usize] ^= true;
                }
                let expected = textbook::decode(&field, t, &bits).ok();
                for code in &codes {
                    assert_eq!(parity_of(code, &noisy_spares.data), sent.parity, "{code:?}");
                    decodes_to(code, &bits, expected.as_deref(), flags, kind % 2 == 0);
                }
            }
        }
    }
}

#[test]
fn any_basis_and_any_irreducible_polynomial_will_do() {
    let mut rng = Rng::with_seed(4);
    let fields = [gf(DUAL), gf(CANTOR), Field::binary(8, 0x11b).unwrap()];
    for field in fields.into_iter().flat_map(on_backends) {
        for t in [4, 7] {
            let code = Bch::new(&field, 150, t, USUAL).unwrap();
            for errors in 0..=t as usize + 1 {
                let mut bits = sample(&mut rng, &code, 0);
                positions(&mut rng, code.n(), errors)
                    .iter()
                    .for_each(|&i| bits[i as usize] ^= true);
                agrees_with_the_textbook(&code, t as usize, &bits, USUAL, false);
            }
        }
    }
}

/// Errors side by side share a mask of the search, and those at the ends are met first and last.
#[test]
fn bursts_and_errors_at_the_ends_are_corrected() {
    let mut rng = Rng::with_seed(5);
    for (poly, k, t) in [(0x201b, 4096, 8), (0x402b, 8192, 24), (0x409, 1023 - 70, 7)] {
        for code in on_each_backend(&code(poly, k, t, USUAL), USUAL) {
            let sent = Word::of(&code, &sample(&mut rng, &code, 0), USUAL, false);
            let n = code.n() as u32;
            for at_start in 0..=t {
                let ends: Vec<u32> = (0..at_start).chain(n - (t - at_start)..n).collect();
                let start = rng.u32(..n - t);
                for errors in [ends, (start..start + t).collect()] {
                    let mut word = sent.flipped(&code, &errors, USUAL);
                    assert!(
                        word.decode(&code) == Some(errors) && word == sent,
                        "{code:?}"
                    );
                }
            }
        }
    }
}

/// The tail of a longer codeword is within a few bits of it, but those bits were never sent.
#[test]
fn the_padding_is_never_corrected() {
    let mut rng = Rng::with_seed(6);
    for t in [1, 2, 3, 4, 5, 8] {
        let whole = code(0x201b, 4096 + 200, t, USUAL);
        for code in on_each_backend(&code(0x201b, 4096, t, USUAL), USUAL) {
            for unsent in 1..=t as usize {
                let mut message = sample(&mut rng, &whole, 0)[..whole.k()].to_vec();
                message[..200].fill(false);
                message[200 - unsent..200].fill(true);
                let mut tail = textbook::encode(whole.field(), t as usize, &message)
                    .unwrap()
                    .split_off(200);
                positions(&mut rng, code.n(), t as usize - unsent)
                    .iter()
                    .for_each(|&i| tail[i as usize] ^= true);
                decodes_to(&code, &tail, None, USUAL, false);
            }
        }
    }
}

#[test]
fn a_batch_is_its_words_one_by_one_and_keeps_to_a_lower_limit() {
    let mut rng = Rng::with_seed(7);
    for (poly, k, t, limit) in [
        (0x201b, 4093, 8, 8),
        (0x201b, 4096, 8, 5),
        (0x89, 56, 5, 0),
        (0x805, 300, 130, 100),
    ] {
        for code in on_each_backend(&code(poly, k, t, USUAL), USUAL) {
            let limited = code.with_limit(limit).unwrap();
            let sent = Word::of(&code, &sample(&mut rng, &code, 0), USUAL, false);
            let mut batch = Word::default();
            let mut expected = Word::default();
            let mut counts = Vec::new();
            let mut lists = Vec::new();
            for _ in 0..23 {
                let weight = [0, 1, limit, limit + 1, t as usize][rng.usize(..5)];
                let mut errors = positions(&mut rng, code.n(), weight);
                errors.sort_unstable();
                let word = sent.flipped(&code, &errors, USUAL);
                batch.append(&word);
                let is_repaired = weight <= limit;
                expected.append(if is_repaired { &sent } else { &word });
                counts.push(if is_repaired { weight as i32 } else { -1 });
                errors.retain(|_| is_repaired);
                errors.resize(limit, u32::MAX);
                lists.extend(errors);
            }
            let mut results = vec![7; 23];
            let mut found = vec![7; 23 * limit];
            let outcome = limited.decode(
                &mut batch.data,
                &mut batch.parity,
                Some(&mut results),
                Some(&mut found),
            );
            assert!(outcome.unwrap_err().is_uncorrectable());
            assert!(
                batch == expected && results == counts && found == lists,
                "{code:?}"
            );
        }
    }
}

fn erased(code: &Bch) -> Word {
    Word {
        data: vec![0xff; code.data_len()],
        parity: vec![0xff; code.parity_len()],
    }
}

fn result_of(code: &Bch, word: &mut Word) -> i32 {
    let mut result = [7];
    let outcome = code.decode(&mut word.data, &mut word.parity, Some(&mut result), None);
    assert_eq!(outcome.is_ok(), result[0] >= 0);
    result[0]
}

#[test]
fn an_erased_page_is_reported_and_cleaned() {
    let mut rng = Rng::with_seed(8);
    for order in [USUAL, BchFlags::SWAP_BITS] {
        for (poly, k, t) in [(0x201b, 4096, 8), (0x402b, 8187, 24)] {
            let flash = code(poly, k, t, order | BchFlags::ERASED_PAGES);
            assert_eq!(result_of(&code(poly, k, t, order), &mut erased(&flash)), -1);
            for flips in 0..=t as usize {
                let mut zeros = positions(&mut rng, flash.n(), flips);
                zeros.sort_unstable();
                let mut page = erased(&flash).flipped(&flash, &zeros, order);
                assert_eq!(page.clone().decode(&flash), Some(zeros));
                assert_eq!(result_of(&flash, &mut page), Bch::ERASED + flips as i32);
                assert_eq!(page, erased(&flash));
            }
            for (code, flips) in [
                (flash.clone(), t as usize + 1),
                (flash.with_limit(2).unwrap(), 3),
            ] {
                let page =
                    erased(&flash).flipped(&flash, &positions(&mut rng, flash.n(), flips), order);
                let mut same = page.clone();
                assert_eq!((result_of(&code, &mut same), same), (-1, page));
            }

            // Data of all ones that was written has its parity, and is no erased page.
            let mut written = erased(&flash);
            written.parity = parity_of(&flash, &written.data);
            let mut page = written.flipped(&flash, &[5], order);
            assert_eq!((result_of(&flash, &mut page), page), (1, written));
        }
    }
}

#[test]
fn an_erased_page_near_a_codeword_goes_to_the_nearer() {
    let mut rng = Rng::with_seed(9);
    let plain = code(0x201b, 4096, 4, USUAL);
    let flash = code(0x201b, 4096, 4, BchFlags::ERASED_PAGES);
    let mut miscorrected = 0;
    for _ in 0..10_000 {
        let mut page = erased(&flash).flipped(&flash, &positions(&mut rng, flash.n(), 4), USUAL);
        let mut codeword = page.clone();
        if result_of(&plain, &mut codeword) == 4 {
            miscorrected += 1;
            assert_eq!(result_of(&flash, &mut codeword), 0);
        }
        assert_eq!(result_of(&flash, &mut page), Bch::ERASED + 4);
    }
    assert!((10..60).contains(&miscorrected), "{miscorrected}");

    // With t = 1, a codeword may have a single zero.
    let hamming = code(0x13, 10, 1, BchFlags::ERASED_PAGES);
    let results = (0..14).map(|zero| {
        result_of(
            &hamming,
            &mut erased(&hamming).flipped(&hamming, &[zero], USUAL),
        )
    });
    assert!(results.into_iter().all(|result| result == Bch::ERASED + 1));
    let shorter = code(0x13, 9, 1, BchFlags::ERASED_PAGES);
    let results = (0..13).map(|zero| {
        result_of(
            &shorter,
            &mut erased(&shorter).flipped(&shorter, &[zero], USUAL),
        )
    });
    assert_eq!(results.filter(|&result| result == 0).count(), 1);
}

#[test]
fn words_allocate_nothing_up_to_t_of_128() {
    let mut rng = Rng::with_seed(10);
    for t in [4, 24, 128] {
        for code in on_each_backend(&code(0x1002d, 16_384, t, USUAL), BchFlags::ERASED_PAGES) {
            let mut zeros = Word::of(&code, &vec![false; code.n()], USUAL, false);
            let mut batch = Word::default();
            (0..5).for_each(|_| {
                batch.append(&zeros.flipped(
                    &code,
                    &positions(&mut rng, code.n(), t as usize),
                    USUAL,
                ))
            });
            assert_eq!(
                peak_bytes(|| code
                    .decode(&mut batch.data, &mut batch.parity, None, None)
                    .unwrap()),
                0
            );
            assert_eq!(
                peak_bytes(|| code.encode(&zeros.data, &mut zeros.parity).unwrap()),
                0
            );
        }
    }
}

#[test]
fn misuse_is_named() {
    use ErrorKind::*;
    let new = |field: Field, k, t| Bch::new(&field, k, t, USUAL);
    refused(
        new(gf(929), 8, 1),
        Parameter,
        "GF(2^m) with m from 3 to 16, not GF(929)",
    );
    refused(new(gf(4), 1, 1), Parameter, "not GF(4)");
    refused(new(gf(16), 1, 0), Parameter, "t is 0");
    refused(new(gf(16), 1, 8), Parameter, "from 1 to 7");
    refused(new(gf(16), 0, 2), Parameter, "data_bits is 0");
    refused(new(gf(4096), 4096, 4), Parameter, "from 1 to 4047");
    let code = code(0x89, 56, 5, USUAL);
    refused(
        code.with_limit(6),
        Parameter,
        "BCH(91,56) over GF(128) corrects at most 5",
    );
    refused(
        code.encode(&[0; 8], &mut [0; 5]),
        Length,
        "not a multiple of 7",
    );
    refused(
        code.encode(&[0; 14], &mut [0; 5]),
        Length,
        "must have length 10",
    );
    refused(
        code.decode(&mut [0; 7], &mut [0; 5], Some(&mut [0; 2]), None),
        Length,
        "results",
    );
    refused(
        code.decode(&mut [0; 7], &mut [0; 5], None, Some(&mut [0; 4])),
        Length,
        "positions",
    );
    assert_eq!(code.decode(&mut [], &mut [], None, None), Ok(()));
}
