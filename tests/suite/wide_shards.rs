//! Shards by the transform: over GF(65536), and over bytes with much parity.

use corrigo::textbook::reed_solomon::Code;
use corrigo::textbook::syndrome::syndromes;
use corrigo::{ErrorKind, Field, ReedSolomon, RsMethod};

use crate::allocations::peak_bytes;
use crate::shards::{borrowed, noise, views, whole_set};
use crate::support::*;

/// Column j of bytes, or of little-endian pairs.
pub fn symbols_at(code: &ReedSolomon, shards: &[Vec<u8>], j: usize) -> Vec<u16> {
    let symbol = |shard: &Vec<u8>| match code.field().order() {
        256 => shard[j].into(),
        _ => u16::from_le_bytes([shard[2 * j], shard[2 * j + 1]]),
    };
    shards.iter().map(symbol).collect()
}

pub fn symbol_size(code: &ReedSolomon) -> usize {
    code.field().degree() as usize / 8
}

/// On the points 0, 1, 2, …, in a geometric progression, or anywhere.
fn code_of_kind(rng: &mut Rng, field: &Field, kind: usize, n: usize, k: usize) -> ReedSolomon {
    match kind % 3 {
        0 => counting_code(field, n, k),
        1 if n < field.order() => ReedSolomon::cyclic(field, n, k, 1, 1).unwrap(),
        _ => random_code(rng, field, n, k),
    }
}

fn lose_and_rebuild(rng: &mut Rng, code: &ReedSolomon, whole: &[Vec<u8>], lost: usize) {
    let missing = positions(rng, code.n(), lost);
    let mut shards = whole.to_vec();
    missing
        .iter()
        .for_each(|&i| rng.fill(&mut shards[i as usize]));
    code.rebuild_shards(&mut views(&mut shards), &missing)
        .unwrap();
    assert!(
        shards == whole,
        "{code:?} on {:?}, {lost} lost",
        code.field()
    );
}

#[test]
fn every_column_passes_the_textbooks_checks_and_any_k_shards_give_the_rest() {
    let mut rng = Rng::with_seed(240);
    let shapes = [
        (1, 1),
        (1, 9),
        (7, 1),
        (5, 0),
        (10, 4),
        (16, 16),
        (32, 32),
        (33, 31),
        (20, 100),
        (100, 28),
        (128, 128),
    ];
    for field in fields(&[256, DUAL, 65536, CANTOR]) {
        for (round, (k, r)) in shapes.repeat(3).into_iter().enumerate() {
            let code = code_of_kind(&mut rng, &field, round / shapes.len(), k + r, k);
            let columns = [1, 31, 32, 33, 64, 97, 600][rng.usize(..7)];
            let whole = whole_set(&mut rng, &code, columns * symbol_size(&code));
            let textbook = Code::new(&field, code.points(), Some(code.multipliers()), k).unwrap();
            for j in (0..columns).filter(|j| j % 23 == 0 || j + 2 >= columns) {
                let word = symbols_at(&code, &whole, j);
                assert_eq!(
                    syndromes(&textbook, &word).unwrap(),
                    vec![0; r],
                    "{code:?}, column {j}"
                );
            }
            for lost in [r, r / 2, r.min(1)] {
                lose_and_rebuild(&mut rng, &code, &whole, lost);
            }
        }
    }
}

/// These have leaves below several levels of quarters, twiddles of both widths, and many tiles.
#[test]
fn shards_by_the_thousand_are_codewords() {
    let mut rng = Rng::with_seed(241);
    for field in fields(&[65536, CANTOR]) {
        for (kind, k, r, len) in [
            (0, 1024, 1024, 578),
            (0, 342, 681, 1090),
            (0, 3000, 200, 130),
            (0, 3, 2500, 66),
            (0, 9, 3, 9002),
            (1, 700, 300, 64),
        ] {
            let code = code_of_kind(&mut rng, &field, kind, k + r, k);
            let whole = whole_set(&mut rng, &code, len);
            for j in [0, len / 4, len / 2 - 1] {
                assert!(
                    code.is_codeword(&symbols_at(&code, &whole, j)).unwrap(),
                    "{code:?}"
                );
            }
            for lost in [r, r / 7 + 1] {
                lose_and_rebuild(&mut rng, &code, &whole, lost);
            }
        }
    }
}

#[test]
fn wide_shards_are_repaired_like_their_columns() {
    let mut rng = Rng::with_seed(242);
    for field in fields(&[65536]) {
        for (n, k, columns) in [(9, 6, 700), (14, 10, 45), (300, 280, 70)] {
            let code = counting_code(&field, n, k);
            let whole = whole_set(&mut rng, &code, 2 * columns);
            // The bad shards stay the same for `run` columns. Every `period`th has one too many.
            for (run, period) in [
                (columns, usize::MAX),
                (20, usize::MAX),
                (1, usize::MAX),
                (1, 30),
            ] {
                let lost = rng.usize(..2);
                let missing = positions(&mut rng, n, lost);
                let mut received = whole.clone();
                for start in (0..columns).step_by(run) {
                    let count = (n - k - lost) / 2 + usize::from(start % period == 7);
                    for shard in positions(&mut rng, n, count)
                        .into_iter()
                        .chain(missing.clone())
                    {
                        rng.fill(
                            &mut received[shard as usize][2 * start..2 * columns.min(start + run)],
                        );
                    }
                }
                let mut shards = received.clone();
                let outcome = code.repair_shards(&mut views(&mut shards), &missing, None);
                let mut is_whole = true;
                for j in 0..columns {
                    let mut word = symbols_at(&code, &received, j);
                    is_whole &= code
                        .decode(RsMethod::Auto, &mut word, &missing, None)
                        .is_ok();
                    assert_eq!(symbols_at(&code, &shards, j), word, "{code:?}, column {j}");
                }
                assert_eq!(outcome.is_ok(), is_whole);
            }
        }
    }
}

/// Its symbols are not where little-endian ones are, least of all in a short tail.
#[test]
fn a_column_in_planes_that_fails_is_left_as_it_came() {
    let mut rng = Rng::with_seed(243);
    let code = named("reed-solomon-simd", 6, 5);
    let whole = whole_set(&mut rng, &code, 1024 + 64 + 10);
    let [low, high] = [1088 + 3, 1088 + 5 + 3];
    let mut received = whole.clone();
    received[0].fill(0xee);
    received[2][low] ^= 1;
    received[4][high] ^= 2;
    received[7][low] ^= 4;
    let mut right = received.clone();
    right[0] = whole[0].clone();
    [right[0][low], right[0][high]] = [0xee; 2];

    let mut shards = received.clone();
    assert!(
        code.rebuild_shards(&mut views(&mut shards), &[0])
            .unwrap_err()
            .is_uncorrectable()
    );
    assert!(shards == right);
    // Elsewhere, each shard has a wrong byte.
    (1..11).for_each(|i| received[i][109 * i] ^= 8);
    assert!(
        code.repair_shards(&mut views(&mut received), &[0], None)
            .unwrap_err()
            .is_uncorrectable()
    );
    assert!(received == right);
}

#[test]
fn an_odd_length_is_refused_by_every_call() {
    let code = counting_code(&gf(65536), 4, 2);
    let mut shards = vec![vec![7; 5]; 4];
    let words = "odd length 5";
    refused(
        code.encode_shards(&mut views(&mut shards)),
        ErrorKind::Length,
        words,
    );
    refused(
        code.rebuild_shards(&mut views(&mut shards), &[1]),
        ErrorKind::Length,
        words,
    );
    refused(
        code.repair_shards(&mut views(&mut shards), &[], None),
        ErrorKind::Length,
        words,
    );
    refused(
        code.locate_shards(&borrowed(&shards), &[]),
        ErrorKind::Length,
        words,
    );
    assert_eq!(shards, [[7; 5]; 4]);

    let mut empty = vec![Vec::new(); 4];
    code.encode_shards(&mut views(&mut empty)).unwrap();
    code.rebuild_shards(&mut views(&mut empty), &[1]).unwrap();
    code.repair_shards(&mut views(&mut empty), &[], None)
        .unwrap();
    assert!(
        code.locate_shards(&borrowed(&empty), &[])
            .unwrap()
            .is_empty()
    );
}

/// The shards alone are more than the bound, so no call can keep a copy of them.
#[test]
fn the_longest_codes_work_in_under_64_mib() {
    const LEN: usize = 1100;
    let mut rng = Rng::with_seed(244);
    let mut shards: Vec<Vec<u8>> = (0..65536).map(|_| noise(&mut rng, LEN)).collect();
    let peak = peak_bytes(|| {
        let code = named("reed-solomon-simd", 32768, 32768);
        code.encode_shards(&mut views(&mut shards)).unwrap();
        let [first, last] = [shards[5].clone(), shards[65535].clone()];
        shards[5].fill(0);
        shards[65535][LEN - 1] ^= 1;
        assert_eq!(
            code.locate_shards(&borrowed(&shards), &[]).unwrap(),
            [5, 65535]
        );
        code.rebuild_shards(&mut views(&mut shards), &[5, 65535])
            .unwrap();
        assert!(shards[5] == first && shards[65535] == last);

        // One column fails, which takes the most memory.
        shards.iter_mut().for_each(|shard| shard[0] = rng.u8(..));
        shards[65535][LEN - 1] ^= 1;
        let failure = code
            .repair_shards(&mut views(&mut shards), &[5], None)
            .unwrap_err();
        assert!(failure.is_uncorrectable() && shards[65535][1..] == last[1..]);
    });
    assert!(peak < 64 << 20, "{peak} bytes");
}

/// The digest is largest with the most shards and 256 spares, and a swap has it read twice.
#[test]
fn locating_in_the_longest_code_takes_under_64_mib() {
    let mut rng = Rng::with_seed(249);
    let code = named("reed-solomon-simd", 65280, 256);
    let mut shards = whole_set(&mut rng, &code, 640);
    let bad: Vec<u32> = (0..255).map(|i| 257 * i).collect();
    bad[2..]
        .iter()
        .for_each(|&i| rng.fill(&mut shards[i as usize]));
    shards.swap(0, 257);
    let shards = borrowed(&shards);
    let peak = peak_bytes(|| assert_eq!(code.locate_shards(&shards, &[]).unwrap(), bad));
    assert!(peak < 64 << 20, "{peak} bytes");
}
