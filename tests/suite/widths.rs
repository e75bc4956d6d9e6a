//! The paths that depend on a vector's width, at the lengths and places where they change.

use corrigo::textbook::{cyclic, syndrome};
use corrigo::*;

use crate::judge;
use crate::shards::{views, whole_set};
use crate::support::*;
use crate::wide_shards::{symbol_size, symbols_at};

/// Every shortening moves the DFT's runs, and each root and step its classes. Wide symbols have a
/// first step of any length, and sums in any number of vectors.
#[test]
fn every_shortening_encodes_and_decodes_as_the_textbook_does() {
    let mut rng = Rng::with_seed(373);
    for (q, n, r, first_root, step) in [
        (256, 255, 32, 0, 1),
        (DUAL, 255, 16, 112, 11),
        (256, 255, 95, 3, 7),
        (256, 204, 21, 1, 1),
        (256, 85, 5, 2, 3),
        (256, 130, 33, 4, 254),
        (1024, 100, 30, 0, 1),
        (4096, 120, 70, 5, 11),
        (65536, 60, 7, 1, 1),
    ] {
        let codes = Vec::from_iter(
            fields(&[q])
                .map(|field| ReedSolomon::cyclic(&field, n, n - r, first_root, step).unwrap()),
        );
        let field = codes[0].field();
        for k in 1..=n - r {
            let mut message = symbols(&mut rng, field, k);
            let zeros = rng.usize(..k) * (k % 2);
            message[..zeros].fill(0);
            let sent = cyclic::encode(field, &message, r, first_root, step).unwrap();
            let (received, _) = damage(&mut rng, field, &sent, k % (r / 2 + 1), 0);
            for code in &codes {
                let mut word = vec![0; k + r];
                code.encode_frame(Layout::interleaved(1), &message, &mut word)
                    .unwrap();
                assert_eq!(word, sent, "{code:?}, k = {k}");
                word.copy_from_slice(&received);
                code.decode_shortened(RsMethod::Auto, &mut word, &[], None)
                    .unwrap();
                assert_eq!(word, sent, "{code:?}, k = {k}");
                if field.order() == 256 {
                    let mut word = vec![0; k + r];
                    code.encode_frame(Layout::interleaved(1), &bytes(&message), &mut word)
                        .unwrap();
                    assert_eq!(word, bytes(&sent), "{code:?}, k = {k}");
                }
            }
        }
    }
}

fn check_columns(code: &ReedSolomon, shards: &[Vec<u8>], columns: impl Iterator<Item = usize>) {
    let stated = judge::stated(code);
    for j in columns {
        let syndromes = syndrome::syndromes(&stated, &symbols_at(code, shards, j)).unwrap();
        assert!(
            syndromes.iter().all(|&s| s == 0),
            "{code:?} on {:?}, column {j}",
            code.field().backend()
        );
    }
}

/// The last line of a tile overlaps the one before it, and small sets stay in registers.
#[test]
fn transformed_shards_of_odd_lengths_are_codewords() {
    let mut rng = Rng::with_seed(374);
    for field in fields(&[256, 65536, CANTOR]) {
        for (k, r) in [(32, 32), (16, 16), (32, 17), (29, 32), (64, 64), (256, 40)] {
            let n = k + r;
            if n > field.order() {
                continue;
            }
            // Points that fill two cosets in part, and multipliers that scale each shard.
            let points = Vec::from_iter(
                (0..k)
                    .chain(k.next_power_of_two()..)
                    .take(n)
                    .map(|x| x as u16),
            );
            let multipliers = Vec::from_iter((0..n).map(|_| nonzero(&mut rng, &field)));
            for (round, columns) in [63, 65, 127, 1019, 4097].into_iter().enumerate() {
                let multipliers = Some(&multipliers[..]).filter(|_| round % 2 == 1);
                let code = ReedSolomon::evaluation(&field, &points, multipliers, k).unwrap();
                let whole = whole_set(&mut rng, &code, columns * symbol_size(&code));
                let near_the_end = [1, 2, 31, 33, 63].map(|back| columns - back);
                check_columns(
                    &code,
                    &whole,
                    [0, columns / 2].into_iter().chain(near_the_end),
                );
            }
        }
    }
}

/// In planes, a tail is two parts, and what fills its line is not its own columns.
#[test]
fn shards_in_planes_of_every_tail_get_the_crates_parity() {
    let mut rng = Rng::with_seed(375);
    let code = named("reed-solomon-simd", 40, 24);
    for len in (2..200).step_by(2).chain([1018]) {
        let whole = whole_set(&mut rng, &code, len);
        assert!(
            whole[40..] == reed_solomon_simd::encode(40, 24, &whole[..40]).unwrap(),
            "{len} bytes"
        );
    }
}

/// Long buffers are aligned first, and the longest are stored past the caches.
#[test]
fn long_shards_at_any_address_equal_their_pieces() {
    let mut rng = Rng::with_seed(376);
    let code = counting_code(&gf(256), 7, 4);
    for (len, skews) in [
        (2049, [1, 1, 1]),
        (20_011, [16, 40, 0]),
        (6 << 20, [16, 16, 17]),
    ] {
        let mut whole = vec![vec![0; len]; 7];
        whole[..4].iter_mut().for_each(|shard| rng.fill(shard));
        for start in (0..len).step_by(1000) {
            let piece = start..len.min(start + 1000);
            let mut pieces =
                Vec::from_iter(whole.iter_mut().map(|shard| &mut shard[piece.clone()]));
            code.encode_shards(&mut pieces).unwrap();
        }
        check_columns(&code, &whole, [0, len - 1].into_iter());

        let mut data = whole[..4].to_vec();
        let mut rooms = vec![vec![0; len + 128]; 3];
        let mut shards = views(&mut data);
        for (room, skew) in rooms.iter_mut().zip(skews) {
            let start = room.as_ptr().align_offset(64) + skew;
            shards.push(&mut room[start..start + len]);
        }
        code.encode_shards(&mut shards).unwrap();
        assert!(shards == whole, "{len} bytes");
    }
}
