//! A frame, a batch and a set of shards are the same words, and so decode alike.

use arbitrary::Result;
use corrigo::*;

use super::draw::*;
use crate::support::*;

pub fn holds(u: Draw) -> Result<()> {
    let codes = codes(u, &FIELDS[8..10], 40)?;
    let code = &codes[0];
    let depth = u.int_in_range(1..=300)?;
    let n = code.n();
    let layout = Layout::interleaved(depth);
    let mut sent = vec![0u8; code.n() * depth];
    code.encode_frame(
        layout,
        &bytes(&symbols(&mut rng(u)?, code.field(), code.k() * depth)),
        &mut sent,
    )
    .unwrap();
    let mut received = sent.clone();
    for _ in 0..u.int_in_range(0..=n - code.k() + 1)? {
        let start = u.choose_index(received.len())?;
        rng(u)?.fill(&mut received[start..sent.len().min(start + u.int_in_range(1..=2 * depth)?)]);
    }
    let missing = some_positions(u, n, n - code.k())?;
    let erasures: Vec<u32> = missing
        .iter()
        .flat_map(|&shard| (0..depth as u32).map(move |i| shard * depth as u32 + i))
        .collect();

    let columns = |frame: &[u8]| {
        (0..depth * n)
            .map(|i| frame[i % n * depth + i / n])
            .collect::<Vec<_>>()
    };
    let mut expected = received.clone();
    let mut counts = Vec::new();
    for i in 0..depth {
        let mut word: Vec<u8> = received[i..].iter().step_by(depth).copied().collect();
        counts.push(
            code.decode(RsMethod::BerlekampWelch, &mut word, &missing, None)
                .map_or(-1, |count| count as i32),
        );
        word.iter()
            .enumerate()
            .for_each(|(j, &symbol)| expected[j * depth + i] = symbol);
    }
    for code in &codes {
        let mut frame = received.clone();
        let mut results = vec![0; depth];
        let whole = code
            .decode_frame(
                RsMethod::Auto,
                layout,
                &mut frame,
                &erasures,
                Some(&mut results),
            )
            .is_ok();
        assert!(frame == expected && results == counts && whole != counts.contains(&-1));

        let mut backwards: Vec<u8> = received.iter().rev().copied().collect();
        let mirrored: Vec<u32> = erasures
            .iter()
            .map(|&i| frame.len() as u32 - 1 - i)
            .collect();
        let reversed = Layout {
            order: SymbolOrder::LowestFirst,
            depth,
        };
        assert_eq!(
            code.decode_frame(RsMethod::Auto, reversed, &mut backwards, &mirrored, None)
                .is_ok(),
            whole
        );
        assert!(backwards.iter().rev().eq(&expected));

        let mut batch = columns(&received);
        let erased =
            Vec::from_iter((0..n * depth).map(|i| missing.contains(&((i % n) as u32)).into()));
        let outcome =
            code.decode_batch_erased(RsMethod::Auto, &mut batch, &erased, Some(&mut results));
        assert!(batch == columns(&expected) && results == counts && outcome.is_ok() == whole);
        if missing.is_empty() {
            let mut batch = columns(&received);
            assert_eq!(
                code.decode_batch(RsMethod::Auto, &mut batch, Some(&mut results))
                    .is_ok(),
                whole
            );
            assert!(batch == columns(&expected) && results == counts);
        }

        // Shards that are named past half the spares are rebuilt, as `shards` checks.
        let shards: Vec<&[u8]> = received.chunks(depth).collect();
        let spares = (0..n as u32).filter(|i| !missing.contains(i)).count() - code.k();
        let named = code.locate_shards(&shards, &missing);
        if named.is_ok_and(|named| 2 * named.len() > spares) {
            continue;
        }
        frame.copy_from_slice(&received);
        let mut shards: Vec<&mut [u8]> = frame.chunks_mut(depth).collect();
        let is_repaired = code.repair_shards(&mut shards, &missing, None).is_ok();
        // A set that may hold two versions is refused, though every column decodes.
        assert!(is_repaired == whole || (whole && frame == received));
        // A repair that fails may also leave a column that it could decode as it came.
        let [now, decoded, came] = [&frame, &expected, &received].map(|frame| columns(frame));
        for ((now, decoded), came) in now.chunks(n).zip(decoded.chunks(n)).zip(came.chunks(n)) {
            assert!(now == decoded || (!is_repaired && now == came));
        }
    }
    Ok(())
}
