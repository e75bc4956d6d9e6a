use corrigo::{ErrorKind, ReedSolomon, RsMethod};

use crate::judge;
use crate::support::*;

pub fn views(shards: &mut [Vec<u8>]) -> Vec<&mut [u8]> {
    shards.iter_mut().map(Vec::as_mut_slice).collect()
}

pub fn borrowed(shards: &[Vec<u8>]) -> Vec<&[u8]> {
    shards.iter().map(Vec::as_slice).collect()
}

pub fn noise(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    rng.fill(&mut bytes);
    bytes
}

/// Random data and its parity.
pub fn whole_set(rng: &mut Rng, code: &ReedSolomon, len: usize) -> Vec<Vec<u8>> {
    let mut shards: Vec<Vec<u8>> = (0..code.n()).map(|_| noise(rng, len)).collect();
    code.encode_shards(&mut views(&mut shards)).unwrap();
    shards
}

pub fn column(shards: &[Vec<u8>], j: usize) -> Vec<u8> {
    shards.iter().map(|shard| shard[j]).collect()
}

#[test]
fn shards_equal_their_columns_decoded_one_by_one() {
    let mut rng = Rng::with_seed(41);
    let shapes = [
        (80, 29, 1500),
        (9, 6, 2049),
        (14, 10, 255),
        (5, 1, 700),
        (4, 4, 33),
        (6, 3, 0),
        (256, 1, 300),
        (256, 200, 300),
    ];
    for (field, (n, k, len)) in
        fields(&[256, DUAL]).flat_map(|field| shapes.map(|shape| (field.clone(), shape)))
    {
        let code = ReedSolomon::cyclic(&field, n, k, 0, 1)
            .unwrap_or_else(|_| random_code(&mut rng, &field, n, k));
        let mut sent: Vec<Vec<u8>> = (0..n)
            .map(|_| bytes(&symbols(&mut rng, &field, len)))
            .collect();
        let data = sent[..k].to_vec();
        code.encode_shards(&mut views(&mut sent)).unwrap();
        assert!(
            sent[..k] == data && (0..len).all(|j| code.is_codeword(&column(&sent, j)).unwrap())
        );

        // The bad shards stay the same for `run` columns, and there may be `excess` too many.
        for (run, excess) in [(usize::MAX, 0), (100, 0), (1, 0), (37, 1), (usize::MAX, 1)].repeat(2)
        {
            let lost = rng.usize(..=n - k);
            let missing = positions(&mut rng, n, lost);
            let mut received = sent.clone();
            for start in (0..len).step_by(run) {
                let count = ((n - k - lost) / 2 + excess).saturating_sub(rng.usize(..2));
                for shard in positions(&mut rng, n, count)
                    .into_iter()
                    .chain(missing.clone())
                {
                    received[shard as usize][start..]
                        .iter_mut()
                        .take(run)
                        .for_each(|byte| *byte = rng.u8(..));
                }
            }
            for limit in [code.t(), 0] {
                let mut shards = received.clone();
                let mut corrupt = vec![false; n];
                let outcome = match limit {
                    0 => code.rebuild_shards(&mut views(&mut shards), &missing),
                    _ => code.repair_shards(
                        &mut views(&mut shards),
                        &missing.repeat(2),
                        Some(&mut corrupt),
                    ),
                };
                // Shards that can be named are rebuilt, though their columns are beyond repair.
                if limit > 0
                    && code.locate_shards(&borrowed(&received), &missing).is_ok()
                    && excess > 0
                    && shards == sent
                {
                    assert_eq!(outcome, Ok(()));
                    continue;
                }
                let limited = code.with_limit(limit).unwrap();
                let mut all_repaired = true;
                let may_hold_back = outcome.is_err() && limit > 0;
                for j in 0..len {
                    let mut word = column(&received, j);
                    all_repaired &= limited
                        .decode(RsMethod::Auto, &mut word, &missing, None)
                        .is_ok();
                    let is_held_back = may_hold_back && column(&shards, j) == column(&received, j);
                    assert!(
                        column(&shards, j) == word || is_held_back,
                        "{code:?}, column {j}"
                    );
                }
                assert_eq!(
                    outcome.map_err(|error| error.kind()),
                    if all_repaired {
                        Ok(())
                    } else {
                        Err(ErrorKind::Uncorrectable)
                    }
                );
                assert!(shards == sent || excess > 0 || limit == 0);
                assert!(
                    (0..n).all(|i| corrupt[i]
                        == (shards[i] != received[i] && !missing.contains(&(i as u32))))
                );
            }
        }
    }
}

#[test]
fn bad_sets_of_shards_are_refused() {
    let code = ReedSolomon::cyclic(&gf(256), 4, 2, 0, 1).unwrap();
    let mut shards = vec![vec![7; 3]; 4];
    refused(
        code.rebuild_shards(&mut views(&mut shards), &[0, 1, 3]),
        ErrorKind::Parameter,
        "too few shards: 1 of 4",
    );
    refused(
        code.rebuild_shards(&mut views(&mut shards), &[4]),
        ErrorKind::Position,
        "missing shard 4",
    );
    refused(
        code.encode_shards(&mut views(&mut shards[..3])),
        ErrorKind::Length,
        "3 shards",
    );
    refused(
        counting_code(&gf(16), 4, 2).encode_shards(&mut views(&mut shards)),
        ErrorKind::Parameter,
        "GF(256)",
    );
    assert_eq!(shards, [[7; 3]; 4]);
    shards[2].pop();
    refused(
        code.encode_shards(&mut views(&mut shards)),
        ErrorKind::Length,
        "shard 2 has length 2",
    );
}

#[test]
fn an_empty_missing_shard_is_not_computed() {
    let mut rng = Rng::with_seed(42);
    for (field, len) in
        fields(&[256]).flat_map(|field| [1, 63, 64, 65, 5000].map(|len| (field.clone(), len)))
    {
        let code = counting_code(&field, 14, 8);
        let mut sent: Vec<Vec<u8>> = (0..14)
            .map(|_| bytes(&symbols(&mut rng, &field, len)))
            .collect();
        code.encode_shards(&mut views(&mut sent)).unwrap();
        for missing in [&[3, 0, 9][..], &[3, 0, 13, 8, 9, 1]] {
            let mut right = sent.clone();
            missing[1..].iter().for_each(|&i| right[i as usize].clear());
            let mut shards = right.clone();
            shards[3].fill(0);
            code.rebuild_shards(&mut views(&mut shards), missing)
                .unwrap();
            assert_eq!(shards, right);
            shards[2].clear();
            refused(
                code.rebuild_shards(&mut views(&mut shards), missing),
                ErrorKind::Length,
                "length 0",
            );
        }
    }
}

#[test]
fn shards_a_page_apart_are_encoded_like_their_columns() {
    let mut rng = Rng::with_seed(43);
    for (field, (n, k, len)) in fields(&[256])
        .flat_map(|field| [(20, 9, 4096), (51, 29, 4999)].map(|shape| (field.clone(), shape)))
    {
        let code = ReedSolomon::cyclic(&field, n, k, 0, 1).unwrap();
        let before = bytes(&symbols(&mut rng, &field, n * 8192));
        let mut all = before.clone();
        code.encode_shards(
            &mut all
                .chunks_mut(8192)
                .map(|shard| &mut shard[..len])
                .collect::<Vec<_>>(),
        )
        .unwrap();
        assert!((0..len).all(|j| {
            code.is_codeword(&all[j..].iter().step_by(8192).copied().collect::<Vec<_>>())
                .unwrap()
        }));
        assert!(
            differences(&all, &before)
                .iter()
                .all(|&i| i as usize >= k * 8192 && i as usize % 8192 < len)
        );
    }
}

/// A step is 64 to 256 columns of up to four outputs, and a last step overlaps the one before it.
#[test]
fn shards_of_every_short_length_get_the_textbooks_parity() {
    let mut rng = Rng::with_seed(237);
    for field in fields(&[256, DUAL]) {
        for len in (1..=400).chain([511, 513, 1199, 1200, 4095, 4097, 8200]) {
            let k = rng.usize(1..=12);
            let r = 1 + len % 11;
            let code = ReedSolomon::cyclic(&field, k + r, k, 0, 1).unwrap();
            let mut shards: Vec<Vec<u8>> = (0..k + r)
                .map(|_| bytes(&symbols(&mut rng, &field, len)))
                .collect();
            let data = shards[..k].to_vec();
            code.encode_shards(&mut views(&mut shards)).unwrap();
            assert_eq!(shards[..k], data);
            for j in 0..len {
                let word: Vec<u16> = column(&shards, j).into_iter().map(u16::from).collect();
                assert!(
                    judge::has_roots(&field, &word, r, 0, 1),
                    "{code:?}, column {j} of {len}"
                );
            }
        }
    }
}
