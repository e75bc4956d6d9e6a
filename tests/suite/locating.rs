//! What `locate_shards` claims, each as a test.

use corrigo::textbook::interleaved;
use corrigo::textbook::reed_solomon::Code;
use corrigo::{ErrorKind, ReedSolomon, RsMethod};

use crate::shards::{borrowed, noise, views, whole_set};
use crate::support::*;
use crate::wide_shards::{symbol_size, symbols_at};

#[derive(Clone, Copy, Debug)]
enum Damage {
    OneBit,
    Overwritten,
    /// In one sector of each, wherever that is.
    Sector,
    Filled(u8),
    /// In pairs, and any one left over is overwritten.
    Swapped,
    Rotated,
    /// One pair is swapped, one shard is zeroed, and the rest are overwritten.
    Mixed,
}

use Damage::*;

const WHOLESALE: [Damage; 7] = [
    Overwritten,
    Sector,
    Filled(0),
    Filled(0xff),
    Swapped,
    Rotated,
    Mixed,
];

impl Damage {
    /// Counts of corrupt shards that are too many to name. Past r, a swapped pair can hide behind
    /// r - 1 overwritten shards, about once in q times, and nothing then tells that it is there.
    fn too_many(self, r: usize) -> std::ops::RangeInclusive<usize> {
        match self {
            Swapped | Rotated | Mixed => r..=r,
            _ => r..=r + 2,
        }
    }
}

fn spoil(rng: &mut Rng, shards: &mut [Vec<u8>], bad: &[u32], damage: Damage) {
    let bad: Vec<usize> = bad.iter().map(|&i| i as usize).collect();
    let len = shards[0].len();
    for (turn, &i) in bad.iter().enumerate() {
        let next = bad.get(turn + 1).copied();
        match (damage, turn, next) {
            (OneBit, ..) => shards[i][rng.usize(..len)] ^= 1 << rng.u8(..8),
            (Sector, ..) => {
                let start = rng.usize(..4) * (len / 4);
                rng.fill(&mut shards[i][start..][..len / 4]);
            }
            (Filled(byte), ..) => shards[i].fill(byte),
            (Swapped, _, Some(next)) if turn % 2 == 0 => shards.swap(i, next),
            (Swapped, ..) if turn % 2 == 1 => {}
            (Rotated, _, Some(next)) | (Mixed, 0, Some(next)) => shards.swap(i, next),
            (Rotated, 1.., None) | (Mixed, 1, _) => {}
            (Mixed, 2, _) => shards[i].fill(0),
            _ => rng.fill(&mut shards[i]),
        }
    }
}

/// Spoils `count` shards and loses `lost` more. Returns what is named, and what is corrupt.
fn trial(
    rng: &mut Rng,
    code: &ReedSolomon,
    whole: &[Vec<u8>],
    lost: usize,
    count: usize,
    damage: Damage,
) -> (Option<Vec<u32>>, Vec<u32>) {
    let mut bad = positions(rng, code.n(), count + lost);
    let missing = bad.split_off(count);
    let mut shards = whole.to_vec();
    spoil(rng, &mut shards, &bad, damage);
    let corrupt = differences(&shards, whole);
    missing.iter().for_each(|&i| shards[i as usize].clear());
    (located(code, &shards, &missing), corrupt)
}

fn located(code: &ReedSolomon, shards: &[Vec<u8>], missing: &[u32]) -> Option<Vec<u32>> {
    let outcome = code.locate_shards(&borrowed(shards), missing);
    outcome
        .inspect_err(|error| assert!(error.is_uncorrectable(), "{error}"))
        .ok()
}

#[track_caller]
fn assert_found(
    rng: &mut Rng,
    code: &ReedSolomon,
    whole: &[Vec<u8>],
    lost: usize,
    count: usize,
    damage: Damage,
) {
    let (named, corrupt) = trial(rng, code, whole, lost, count, damage);
    assert_eq!(
        named,
        Some(corrupt),
        "{code:?} on {:?}: {count} {damage:?}, {lost} lost, {} bytes",
        code.field(),
        whole[0].len()
    );
}

#[test]
fn half_the_spares_are_always_found() {
    let mut rng = Rng::with_seed(250);
    let codes = fields(&[256, 65536]).flat_map(|field| {
        [(3, 1), (14, 10), (80, 29), (200, 100)].map(|(n, k)| counting_code(&field, n, k))
    });
    for code in codes.chain([
        named("reed-solomon-simd", 342, 681),
        named("leopard", 20, 12),
        named("zfec", 4, 4),
    ]) {
        let r = code.n() - code.k();
        for len in [4, 70, 5000] {
            let whole = whole_set(&mut rng, &code, len);
            assert_found(&mut rng, &code, &whole, 0, 0, OneBit);
            for (damage, lost) in [
                (OneBit, 0),
                (OneBit, r / 3),
                (Overwritten, 0),
                (Sector, r / 3),
                (Swapped, 0),
            ] {
                assert_found(&mut rng, &code, &whole, lost, (r - lost) / 2, damage);
            }
        }
    }
}

#[test]
fn all_but_one_of_the_spares_are_found_and_no_more() {
    let mut rng = Rng::with_seed(251);
    for field in fields(&[256, DUAL, 65536]) {
        for (k, r) in [(10, 4), (6, 3), (17, 9), (40, 24)] {
            let code = random_code(&mut rng, &field, k + r, k);
            let whole = whole_set(&mut rng, &code, 4 * 130 * (1 + r % 5));
            for (damage, lost) in WHOLESALE
                .into_iter()
                .flat_map(|damage| [(damage, 0), (damage, r / 4)])
            {
                let spares = r - lost;
                for count in [spares - 1, spares / 2 + 1] {
                    assert_found(&mut rng, &code, &whole, lost, count, damage);
                }
                for count in damage.too_many(spares) {
                    let (named, _) = trial(&mut rng, &code, &whole, lost, count, damage);
                    assert_eq!(named, None, "{code:?}: {count} {damage:?}");
                }
            }
        }
    }
}

/// A swap hides one of r corrupt shards, and some other shard then fits about once in 25 times.
#[test]
fn the_usual_shapes_never_name_a_good_shard() {
    let mut rng = Rng::with_seed(252);
    for (k, r) in [(10, 4), (6, 3), (17, 9)] {
        let code = named("backblaze", k, r);
        for _ in 0..150 {
            let whole = whole_set(&mut rng, &code, 256);
            for damage in WHOLESALE {
                assert_found(&mut rng, &code, &whole, 0, r - 1, damage);
                let count = rng.usize(damage.too_many(r));
                let (named, _) = trial(&mut rng, &code, &whole, 0, count, damage);
                assert_eq!(named, None, "{code:?}: {damage:?}");
            }
        }
    }
}

#[test]
fn many_spares_are_nearly_all_used() {
    let mut rng = Rng::with_seed(253);
    for (name, k, r, count) in [
        ("backblaze", 128, 128, 127),
        ("backblaze", 29, 51, 50),
        ("reed-solomon-simd", 300, 256, 255),
        ("reed-solomon-simd", 2000, 257, 244),
        ("reed-solomon-simd", 342, 681, 646),
    ] {
        let code = named(name, k, r);
        // Just as many damaged columns as shards, and then more.
        let whole = whole_set(&mut rng, &code, count * symbol_size(&code));
        assert_found(&mut rng, &code, &whole, 0, count, Overwritten);
        let whole = whole_set(&mut rng, &code, 4096);
        for damage in [Sector, Filled(0), Swapped, Mixed] {
            assert_found(&mut rng, &code, &whole, 0, count, damage);
        }
        assert_eq!(trial(&mut rng, &code, &whole, 0, r, Overwritten).0, None);
    }
}

/// A set in which one byte of data in a hundred is not 0, and the last data shard is padding.
fn sparse_set(rng: &mut Rng, code: &ReedSolomon, len: usize) -> Vec<Vec<u8>> {
    let mut shards = vec![vec![0; len]; code.n()];
    for shard in &mut shards[..code.k() - 1] {
        for _ in 0..len / 100 {
            shard[rng.usize(..len)] = rng.u8(1..);
        }
    }
    code.encode_shards(&mut views(&mut shards)).unwrap();
    shards
}

/// A set in which the last third of the data shards are padding.
fn padded_set(rng: &mut Rng, code: &ReedSolomon, len: usize) -> Vec<Vec<u8>> {
    let mut shards = whole_set(rng, code, len);
    let padding = &mut shards[code.k() - code.k() / 3..code.k()];
    padding.iter_mut().for_each(|shard| shard.fill(0));
    code.encode_shards(&mut views(&mut shards)).unwrap();
    shards
}

/// On points that lie in a small subspace, errors in the padding can often stand for a swap.
#[test]
fn swaps_are_found_beside_padding_and_among_shards_that_are_nearly_alike() {
    let mut rng = Rng::with_seed(260);
    for name in ["backblaze", "isa-l-cauchy", "reed-solomon-simd"] {
        for (k, r) in [(6, 3), (10, 4), (17, 9)] {
            let code = named(name, k, r);
            for make in [sparse_set, padded_set].repeat(40) {
                let whole = make(&mut rng, &code, 2048);
                for damage in [Swapped, Rotated, Mixed] {
                    assert_found(&mut rng, &code, &whole, 0, r - 1, damage);
                    // To swap two shards of padding spoils neither.
                    let (named, corrupt) = trial(&mut rng, &code, &whole, 0, r, damage);
                    assert_eq!(
                        named,
                        (corrupt.len() < r).then_some(corrupt.clone()),
                        "{code:?} {damage:?} {corrupt:?}"
                    );
                }
            }
        }
    }
}

/// Jerasure's first parity is the XOR of the data, which no swap among those shards changes. So
/// such a swap looks like errors in all the other parity, and the more so where the data is all
/// alike.
#[test]
fn a_swap_is_not_taken_for_errors_in_the_parity() {
    let mut rng = Rng::with_seed(264);
    for k in [8, 10, 40] {
        let code = named("jerasure", k, 4);
        let mut whole = whole_set(&mut rng, &code, 512);
        whole[..k].iter_mut().for_each(|shard| shard[..256].fill(7));
        code.encode_shards(&mut views(&mut whole)).unwrap();
        for i in 0..k {
            let mut shards = whole.clone();
            shards.swap(i, k);
            assert_eq!(located(&code, &shards, &[]), Some(vec![i as u32, k as u32]));
            shards[k + 1].fill(0);
            rng.fill(&mut shards[k + 3]);
            assert_eq!(located(&code, &shards, &[]), None, "{code:?}: {i}");
        }
    }
}

#[test]
fn up_to_k_shards_are_found_in_any_order() {
    let mut rng = Rng::with_seed(261);
    for name in ["backblaze", "zfec", "reed-solomon-simd"] {
        for (k, r, count, damage) in [
            (8, 9, 8, Rotated),
            (32, 33, 32, Rotated),
            // Codes that are their own duals.
            (16, 16, 15, Rotated),
            (32, 32, 31, Rotated),
            (128, 128, 127, Rotated),
            // More are found while the swaps are fewer than k.
            (29, 51, 50, Swapped),
            // Past that, the reach is (k - 1) / k of the spares.
            (29, 51, 49, Rotated),
            (6, 18, 15, Rotated),
        ] {
            let code = named(name, k, r);
            for _ in 0..5 {
                let whole = whole_set(&mut rng, &code, 600);
                assert_found(&mut rng, &code, &whole, 0, count, damage);
            }
        }
    }
}

/// With more parity, no locator can find all swaps of r - 1 shards. On the points 0, 1, 2, …, to
/// swap every even shard with the next gives another whole set. Half of those swaps, made in
/// either set, then give the same bytes.
#[test]
fn swaps_that_could_be_either_of_two_sets_are_refused() {
    let mut rng = Rng::with_seed(262);
    for (k, r) in [(3, 5), (5, 7), (29, 51)] {
        let code = named("backblaze", k, r);
        let n = k + r;
        let mut shards = whole_set(&mut rng, &code, 600);
        assert!(n / 2 < r);
        (0..n / 2).step_by(2).for_each(|i| shards.swap(i, i + 1));
        assert_eq!(located(&code, &shards, &[]), None, "{code:?}");
        (n / 2..n).step_by(2).for_each(|i| shards.swap(i, i + 1));
        assert_eq!(located(&code, &shards, &[]), Some(vec![]), "{code:?}");
    }
}

#[test]
fn a_few_damaged_columns_are_enough_wherever_they_lie() {
    let mut rng = Rng::with_seed(254);
    for name in ["backblaze", "reed-solomon-simd"] {
        let code = named(name, 17, 9);
        let len = (1 << 16) + 22;
        let whole = whole_set(&mut rng, &code, len);
        for (start, stride, columns) in [
            (0, 1, 10),
            (20, 1, 300),
            (len - 22, 1, 22),
            (0, 4096, 10),
            (0, 1024, 60),
            (0, 64, 1000),
        ] {
            let mut shards = whole.clone();
            let mut bad = positions(&mut rng, 26, 8);
            bad.sort_unstable();
            for (&i, j) in bad.iter().flat_map(|i| (0..columns).map(move |j| (i, j))) {
                shards[i as usize][start + stride * j] ^= rng.u8(1..);
            }
            assert_eq!(located(&code, &shards, &[]), Some(bad), "every {stride}");
        }
        // A column with one error is strong evidence, so even single bits may pass half.
        assert_found(&mut rng, &code, &whole, 0, 8, OneBit);
    }
}

/// Two flipped bits in one column can look like errors in the other bad shards and in a good one.
#[test]
fn no_shard_is_named_on_the_evidence_against_others() {
    let mut rng = Rng::with_seed(263);
    for (k, r) in [(10, 4), (17, 9), (32, 32)] {
        let code = named("backblaze", k, r);
        let whole = whole_set(&mut rng, &code, 512);
        for damage in [OneBit, Overwritten].repeat(100) {
            let mut shards = whole.clone();
            let bad = positions(&mut rng, k + r, r);
            spoil(&mut rng, &mut shards, &bad[2..], damage);
            let column = rng.usize(..512);
            for &i in &bad[..2] {
                shards[i as usize][column] ^= 1 << rng.u8(..8);
            }
            assert_eq!(located(&code, &shards, &[]), None, "{code:?}: {damage:?}");
        }
    }
}

#[test]
fn the_answer_is_the_textbooks() {
    let mut rng = Rng::with_seed(255);
    for field in fields(&[256, DUAL, 65536, CANTOR]) {
        for round in 0..12 {
            let k = rng.usize(1..20);
            let r = rng.usize(3..40);
            let code = match round % 2 {
                0 => counting_code(&field, k + r, k),
                _ => random_code(&mut rng, &field, k + r, k),
            };
            let textbook = Code::new(&field, code.points(), Some(code.multipliers()), k).unwrap();
            // Fewer words than errors, so that the recurrence must grow more than once for some.
            let columns = rng.usize(6..12);
            let mut shards = whole_set(&mut rng, &code, columns * symbol_size(&code));
            let count = if round % 4 == 3 { r } else { r * 2 / 3 };
            let bad = positions(&mut rng, k + r, count);
            spoil(&mut rng, &mut shards, &bad, Overwritten);
            let words: Vec<Vec<u16>> = (0..columns)
                .map(|j| symbols_at(&code, &shards, j))
                .collect();
            let right = interleaved::locate(&textbook, &words).ok();
            let named = located(&code, &shards, &[])
                .map(|named| named.iter().map(|&i| i as usize).collect());
            assert_eq!(named, right, "{code:?}, {columns} columns");
            assert_eq!(right.is_some(), count < r);
        }
    }
}

/// With r = 3 and every shard bad, the bound on the chance that some two shards explain c columns
/// is C(n, 2) / 255^c. It can be seen to be close for one column and for two.
#[test]
fn chance_explains_short_shards_as_often_as_the_bound_says() {
    let mut rng = Rng::with_seed(259);
    let code = named("backblaze", 2, 3);
    let pairs: Vec<[u32; 2]> = (0..5).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
    for (len, trials) in [(1, 10_000), (2, 150_000)] {
        let is_explained = |_: &usize| {
            let shards: Vec<Vec<u8>> = (0..5).map(|_| noise(&mut rng, len)).collect();
            let agree_without = |pair: &[u32; 2]| {
                let mut word = [0; 5];
                (0..len).all(|j| {
                    word.iter_mut()
                        .zip(&shards)
                        .for_each(|(symbol, shard)| *symbol = shard[j]);
                    code.decode::<u8>(RsMethod::Auto, &mut word, pair, None)
                        .is_ok()
                })
            };
            pairs.iter().any(agree_without)
        };
        let explained = (0..trials).filter(is_explained).count() as f64;
        let bound = (trials * pairs.len()) as f64 / 255f64.powi(len as i32);
        assert!(
            (explained - bound).abs() < 3.0 * bound.sqrt(),
            "{explained} for {bound}"
        );
    }
}

/// That is under 10⁻⁹ only from five or six columns, and with fewer no two shards are ever named.
#[test]
fn short_shards_of_small_codes_get_no_answer_by_chance() {
    const TRIALS: usize = 5000;
    let mut rng = Rng::with_seed(256);
    for k in [1, 2, 6] {
        let n = k + 3;
        let code = named("backblaze", k, 3);
        for len in 1..=4 {
            for _ in 0..TRIALS {
                let shards: Vec<Vec<u8>> = (0..n).map(|_| noise(&mut rng, len)).collect();
                assert!(located(&code, &shards, &[]).is_none_or(|named| named.len() < 2));
            }
        }

        // The same bound decides when two shards that are truly bad are named.
        let needed = 31.0 + 6f64.log2() + ((n * (n - 1) / 2) as f64).log2();
        let fewest = (needed / 255f64.log2()).ceil() as usize;
        for len in 1..=fewest + 1 {
            let mut shards = whole_set(&mut rng, &code, len);
            for (i, j) in [0, n - 1]
                .into_iter()
                .flat_map(|i| (0..len).map(move |j| (i, j)))
            {
                shards[i][j] ^= rng.u8(1..);
            }
            assert_eq!(
                located(&code, &shards, &[]),
                (len >= fewest).then(|| vec![0, n as u32 - 1]),
                "{code:?}, {len}"
            );
        }
    }
}

#[test]
fn good_shards_are_not_named_for_being_the_fewer() {
    let mut rng = Rng::with_seed(257);
    let code = named("backblaze", 3, 9);
    let whole = whole_set(&mut rng, &code, 512);
    // The zero word is within half the distance of this, and past it of the next.
    for count in [8, 7, 6, 5] {
        assert_found(&mut rng, &code, &whole, 0, count, Filled(0));
    }
    // Likewise when they lose the same sector.
    for count in [8, 7, 6, 5] {
        let mut wiped = whole.clone();
        wiped[..count]
            .iter_mut()
            .for_each(|shard| shard[128..256].fill(0));
        assert_eq!(
            located(&code, &wiped, &[]),
            Some((0..count as u32).collect())
        );
    }
    // Seven shards are of another version: either set could be the right one.
    let other = whole_set(&mut rng, &code, 512);
    assert_eq!(
        located(&code, &[&other[..7], &whole[7..]].concat(), &[]),
        None
    );

    // With r or more wiped, too few are left to agree, and a rebuild must not wipe those too.
    for (k, r) in [(29, 51), (32, 32), (6, 8)] {
        let code = named("backblaze", k, r);
        let whole = whole_set(&mut rng, &code, 512);
        for (count, byte) in [(r, 0), (r, 0xff), (r + 1, 0)] {
            assert_eq!(
                trial(&mut rng, &code, &whole, 0, count, Filled(byte)).0,
                None
            );
        }
    }
    // Four shards of data and three of parity are left among the padding. They are far fewer than
    // k, but depend on each other, so the blank parity is named.
    let roomy = named("backblaze", 40, 12);
    let mut padded = whole_set(&mut rng, &roomy, 512);
    padded[4..].iter_mut().for_each(|shard| shard.fill(0));
    roomy.encode_shards(&mut views(&mut padded)).unwrap();
    padded[43..].iter_mut().for_each(|shard| shard.fill(0));
    assert_eq!(located(&roomy, &padded, &[]), Some((43..52).collect()));

    // But data that truly is zeros has its corrupt shards found.
    let zeros = vec![vec![0; 512]; 12];
    for (count, damage) in [(4, OneBit), (4, Overwritten), (8, Overwritten)] {
        assert_found(&mut rng, &code, &zeros, 0, count, damage);
    }
}

#[test]
fn what_is_named_can_be_rebuilt_and_a_limit_is_kept() {
    let mut rng = Rng::with_seed(258);
    let code = named("reed-solomon-simd", 10, 6);
    let whole = whole_set(&mut rng, &code, 100);
    let mut shards = whole.clone();
    spoil(&mut rng, &mut shards, &[1, 4, 9, 15], Overwritten);
    assert_eq!(located(&code.with_limit(2).unwrap(), &shards, &[]), None);
    assert_eq!(
        located(&code.with_limit(2).unwrap(), &shards, &[4, 1, 4]),
        Some(vec![9, 15])
    );
    assert_eq!(located(&code, &shards, &[0, 1, 2, 3, 4, 5]), Some(vec![]));
    refused(
        code.locate_shards(&borrowed(&shards), &[0, 1, 2, 3, 4, 5, 6]),
        ErrorKind::Parameter,
        "too few shards",
    );
    refused(
        code.locate_shards(&borrowed(&shards), &[16]),
        ErrorKind::Position,
        "missing shard 16",
    );
    let named = located(&code, &shards, &[]).unwrap();
    code.rebuild_shards(&mut views(&mut shards), &named)
        .unwrap();
    assert!(shards == whole);
}
