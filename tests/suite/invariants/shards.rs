//! The shards that are named as corrupt are the same on every back end, the rest agree, and a
//! repair rebuilds just those.

use std::sync::LazyLock;

use arbitrary::Result;
use corrigo::Field;

use super::draw::*;
use crate::support::*;

static SHARD_FIELDS: LazyLock<[Field; 4]> = LazyLock::new(|| [256, DUAL, 65536, CANTOR].map(gf));

fn are_independent(field: &Field, mut rows: Vec<Vec<u16>>) -> bool {
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|&symbol| symbol != 0) else {
            return false;
        };
        for other in &mut rows {
            let factor = field.div(other[pivot], row[pivot]).unwrap();
            for (symbol, &term) in other.iter_mut().zip(&row) {
                *symbol ^= field.mul(factor, term);
            }
        }
    }
    true
}

pub fn holds(u: Draw) -> Result<()> {
    let codes = codes(u, &*SHARD_FIELDS, 48)?;
    let n = codes[0].n();
    let r = n - codes[0].k();
    let len = 2 * u.int_in_range(1..=80)?;
    let mut sent = vec![0u8; n * len];
    let filled = u.int_in_range(0..=sent.len())?;
    rng(u)?.fill(&mut sent[..filled]);
    codes[0]
        .encode_shards(&mut sent.chunks_mut(len).collect::<Vec<_>>())
        .unwrap();

    let mut received: Vec<Vec<u8>> = sent.chunks(len).map(Vec::from).collect();
    for _ in 0..u.int_in_range(0..=r + 1)? {
        let shard = u.choose_index(n)?;
        match u.int_in_range(0..=3)? {
            0 => received[shard].fill(u.arbitrary()?),
            1 => received.swap(shard, u.choose_index(n)?),
            2 => received[shard][u.choose_index(len)?] ^= 1,
            _ => rng(u)?.fill(&mut received[shard][u.choose_index(len)?..]),
        }
    }
    let missing = some_positions(u, n, r)?;
    let is_present = |i: &u32| !missing.contains(i);
    let spares = (0..n as u32).filter(is_present).count() + r - n;
    let is_corrupt = |&i: &u32| received[i as usize] != sent[i as usize * len..][..len];
    let corrupt: Vec<u32> = (0..n as u32)
        .filter(is_present)
        .filter(is_corrupt)
        .collect();

    let shards: Vec<&[u8]> = received.iter().map(Vec::as_slice).collect();
    let named = agreed(
        codes
            .iter()
            .map(|code| code.locate_shards(&shards, &missing)),
    );
    let repaired = agreed(codes.iter().map(|code| {
        let mut repaired = received.clone();
        let mut views: Vec<&mut [u8]> = repaired.iter_mut().map(Vec::as_mut_slice).collect();
        let outcome = code.repair_shards(&mut views, &missing, None);
        outcome.map(|()| repaired)
    }));
    // Within half the spares, only dependent errors may be taken for data, or for a wipe of others.
    let errors = corrupt.iter().map(|&i| {
        let pairs = received[i as usize].iter().zip(&sent[i as usize * len..]);
        let error: Vec<u8> = pairs.map(|(a, b)| a ^ b).collect();
        match codes[0].field().order() {
            256 => error.into_iter().map(u16::from).collect(),
            _ => error
                .as_chunks()
                .0
                .iter()
                .map(|&pair| u16::from_le_bytes(pair))
                .collect(),
        }
    });
    let errors: Vec<Vec<u16>> = errors.collect();
    let must_be_named = 2 * corrupt.len() <= spares && are_independent(codes[0].field(), errors);
    let Ok(named) = named else {
        assert!(!must_be_named && named.unwrap_err().is_uncorrectable());
        return Ok(());
    };
    assert!(named == corrupt || !must_be_named);
    assert!(named.is_sorted() && named.iter().all(is_present) && named.len() < spares.max(1));
    agreed(codes.iter().map(|code| {
        let mut rebuilt = received.clone();
        let mut views: Vec<&mut [u8]> = rebuilt.iter_mut().map(Vec::as_mut_slice).collect();
        code.rebuild_shards(&mut views, &[&missing[..], &named].concat())
            .unwrap();
        assert!(
            named
                .iter()
                .all(|&i| rebuilt[i as usize] != received[i as usize])
        );
        assert!(named != corrupt || rebuilt.concat() == sent);
        assert_eq!(repaired.as_ref(), Ok(&rebuilt));
        rebuilt
    }));
    Ok(())
}
