//! Stripes as storage has them, under the damage that it does: the answer is right, or refused.

use corrigo::ReedSolomon;

use crate::shards::{borrowed, noise, views};
use crate::support::*;

type Shards = Vec<Vec<u8>>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Content {
    Random,
    Text,
    /// Each data shard has one extent, and zeros elsewhere.
    Extents,
    /// One byte in a hundred is not 0.
    Sparse,
    /// An object fills the first few data shards, the last of them in part.
    Padded,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Damage {
    Overwritten,
    Wiped,
    /// Each at a place of its own, and filled up with zeros.
    Truncated,
    /// All at one place.
    CutAlike,
    Duplicated,
    Swapped,
    Stale,
}

use {Content::*, Damage::*};

const CONTENTS: [Content; 5] = [Random, Text, Extents, Sparse, Padded];
const DAMAGES: [Damage; 7] = [
    Overwritten,
    Wiped,
    Truncated,
    CutAlike,
    Duplicated,
    Swapped,
    Stale,
];

fn text(rng: &mut Rng, len: usize) -> Vec<u8> {
    let words = [
        "the ",
        "shard ",
        "of ",
        "a ",
        "stripe ",
        "is ",
        "written.\n",
        "and ",
    ];
    let sentence = std::iter::repeat_with(|| words[rng.usize(..words.len())].bytes());
    sentence.flatten().take(len).collect()
}

fn data_shard(rng: &mut Rng, content: Content, len: usize) -> Vec<u8> {
    let mut shard = vec![0; len];
    match content {
        Random | Padded => rng.fill(&mut shard),
        Text => shard = text(rng, len),
        Extents => {
            let start = rng.usize(..len - len / 14);
            rng.fill(&mut shard[start..][..len / 14]);
        }
        Sparse => (0..len / 100).for_each(|_| shard[rng.usize(..len)] = rng.u8(1..)),
    }
    shard
}

fn with_parity(code: &ReedSolomon, mut shards: Shards) -> Shards {
    shards.resize(code.n(), vec![0; shards[0].len()]);
    code.encode_shards(&mut views(&mut shards)).unwrap();
    shards
}

fn stripe(rng: &mut Rng, code: &ReedSolomon, content: Content, len: usize) -> Shards {
    let mut data: Shards = (0..code.k())
        .map(|_| data_shard(rng, content, len))
        .collect();
    if content == Padded {
        let most = if rng.bool() { code.k() } else { 2 };
        let last = rng.usize(..most);
        data[last][rng.usize(len / 8..len)..].fill(0);
        data[last + 1..].iter_mut().for_each(|shard| shard.fill(0));
    }
    with_parity(code, data)
}

/// The stripe before a write to some of its data shards, whole or in part, and which those are.
fn earlier(
    rng: &mut Rng,
    code: &ReedSolomon,
    whole: &Shards,
    content: Content,
) -> (Shards, Vec<u32>) {
    let len = whole[0].len();
    let count = rng.usize(1..=3);
    let written = positions(rng, code.k(), count);
    let mut old = whole.clone();
    for &i in &written {
        // A write that only clears the end of a stripe looks just like shards that were cut short.
        let is_whole = rng.bool() || !matches!(content, Random | Text);
        let start = if is_whole { 0 } else { rng.usize(..len / 2) };
        old[i as usize][start..].copy_from_slice(&data_shard(rng, content, len)[start..]);
    }
    (with_parity(code, old), written)
}

/// Up to `count` shards get one of the `damages` each.
fn spoiled(
    rng: &mut Rng,
    code: &ReedSolomon,
    whole: &Shards,
    content: Content,
    count: usize,
    damages: &[Damage],
) -> Shards {
    let len = whole[0].len();
    let (old, written) = earlier(rng, code, whole, content);
    // Half the time the damage falls where it does the most harm: on the first shards of a padded
    // stripe, on those that were written, and on the parity.
    let mut pool: Vec<u32> = (0..code.n() as u32).collect();
    if damages == [Stale] || rng.bool() {
        pool.retain(|i| *i < 2 || written.contains(i) || *i as usize >= code.k());
    }
    rng.shuffle(&mut pool);
    let mut bad = pool[..count].iter().map(|&i| i as usize);
    let cut = rng.usize(..len);
    let mut shards = whole.clone();
    while let Some(i) = bad.next() {
        match damages[rng.usize(..damages.len())] {
            Overwritten => rng.fill(&mut shards[i]),
            Wiped => shards[i].fill(0),
            Truncated => shards[i][rng.usize(..len)..].fill(0),
            CutAlike => shards[i][cut..].fill(0),
            Duplicated => shards[i] = whole[rng.usize(..code.n())].clone(),
            Swapped => shards.swap(i, bad.next().unwrap_or(i)),
            Stale => shards[i] = old[i].clone(),
        }
    }
    shards
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Named,
    /// Mended column by column, though no shards could be named.
    Mended,
    Refused,
    Wrong(&'static str),
}

/// What locating and repairing make of the `received` shards.
fn outcome(code: &ReedSolomon, whole: &Shards, received: &Shards) -> Outcome {
    let named = code.locate_shards(&borrowed(received), &[]);
    let mut shards = received.clone();
    let mut changed = vec![false; code.n()];
    let repair = code.repair_shards(&mut views(&mut shards), &[], Some(&mut changed));
    assert!((0..code.n()).all(|i| changed[i] == (shards[i] != received[i])));
    let spoils = |i: usize| {
        let changes = differences(&shards[i], &received[i]);
        changes
            .iter()
            .any(|&j| received[i][j as usize] == whole[i][j as usize])
    };
    match (named, repair) {
        (Ok(named), _) if named != differences(received, whole) => Outcome::Wrong("misnamed"),
        (_, Ok(())) if shards != *whole => Outcome::Wrong("misrepaired"),
        (Ok(_), Ok(())) => Outcome::Named,
        (Ok(_), Err(_)) => Outcome::Wrong("named, but not repaired"),
        (Err(error), _) | (_, Err(error)) if !error.is_uncorrectable() => panic!("{error}"),
        (Err(_), Ok(())) => Outcome::Mended,
        _ if (0..code.n()).any(|i| changed[i] && spoils(i)) => Outcome::Wrong("spoiled"),
        _ => Outcome::Refused,
    }
}

fn wiped(whole: &Shards, which: &[usize]) -> Shards {
    let mut shards = whole.clone();
    which.iter().for_each(|&i| shards[i].fill(0));
    shards
}

/// Both calls refuse, and no byte changes.
#[track_caller]
fn assert_ambiguous(code: &ReedSolomon, received: &Shards) {
    let named = code.locate_shards(&borrowed(received), &[]);
    assert!(named.unwrap_err().is_uncorrectable(), "{code:?}");
    let mut shards = received.clone();
    let repair = code.repair_shards(&mut views(&mut shards), &[], None);
    assert!(repair.unwrap_err().is_uncorrectable(), "{code:?}");
    assert!(shards == *received, "{code:?}");
}

/// A stripe after a write to these data shards, and the same with its first parity shards stale.
fn torn(
    rng: &mut Rng,
    code: &ReedSolomon,
    content: Content,
    len: usize,
    written: &[usize],
    stale: usize,
) -> [Shards; 2] {
    let old = stripe(rng, code, content, len);
    let mut new = old.clone();
    written
        .iter()
        .for_each(|&i| new[i] = data_shard(rng, content, len));
    let new = with_parity(code, new);
    let mut shards = new.clone();
    shards[code.k()..][..stale].clone_from_slice(&old[code.k()..][..stale]);
    [new, shards]
}

#[test]
fn the_answer_is_right_or_refused_and_a_refusal_spoils_nothing() {
    let mut rng = Rng::with_seed(340);
    for (name, k, r, len, rounds) in [
        ("backblaze", 10, 4, 4096, 30),
        ("backblaze", 6, 3, 1000, 40),
        ("backblaze", 8, 8, 2048, 20),
        ("jerasure", 10, 4, 1000, 20),
        ("isa-l-cauchy", 4, 6, 1000, 20),
        ("leopard", 17, 9, 1024, 10),
        ("reed-solomon-simd", 8, 8, 1030, 10),
        ("reed-solomon-simd", 300, 20, 512, 2),
    ] {
        let code = named(name, k, r);
        let mixtures = DAMAGES.chunks(1).chain([&DAMAGES[..]; 3]);
        for (content, damages) in mixtures.flat_map(|damages| CONTENTS.map(|c| (c, damages))) {
            for round in 0..rounds {
                let whole = stripe(&mut rng, &code, content, len);
                let count = if round % 2 == 0 {
                    r - 1
                } else {
                    rng.usize(2..r)
                };
                let shards = spoiled(&mut rng, &code, &whole, content, count, damages);
                let outcome = outcome(&code, &whole, &shards);
                let is_promised = match damages {
                    [Overwritten] => true,
                    [Wiped] => content == Random,
                    [Swapped] => content == Random && count <= k,
                    _ => false,
                };
                assert!(
                    outcome == Outcome::Named
                        || !(is_promised || matches!(outcome, Outcome::Wrong(_))),
                    "{name} {k}+{r}, {content:?}, {damages:?} in {:?}: {outcome:?}",
                    differences(&shards, &whole)
                );
            }
        }
    }
}

#[test]
fn wiped_shards_of_a_sparse_stripe_are_named_and_rebuilt() {
    let mut rng = Rng::with_seed(341);
    let code = named("backblaze", 10, 4);
    let mut extents = vec![vec![0; 4096]; 10];
    for (i, shard) in extents.iter_mut().enumerate() {
        rng.fill(&mut shard[400 * i..][..300]);
    }
    for data in [
        extents,
        vec![noise(&mut rng, 4096)],
        vec![text(&mut rng, 4096)],
    ] {
        let whole = with_parity(&code, data);
        for which in [
            &[0, 10, 11][..],
            &[0, 11, 13],
            &[10, 11, 12],
            &[0, 12],
            &[12, 13],
        ] {
            let shards = wiped(&whole, which);
            assert_eq!(outcome(&code, &whole, &shards), Outcome::Named, "{which:?}");
        }
    }

    let code = named("backblaze", 8, 8);
    for content in [Extents, Sparse, Padded].repeat(40) {
        let whole = stripe(&mut rng, &code, content, 4096);
        let which: Vec<usize> = positions(&mut rng, 16, 7)
            .iter()
            .map(|&i| i as usize)
            .collect();
        let shards = wiped(&whole, &which);
        assert_eq!(
            outcome(&code, &whole, &shards),
            Outcome::Named,
            "{content:?} {which:?}"
        );
    }
}

#[test]
fn a_torn_write_is_not_rolled_back_and_its_caller_can_choose() {
    let mut rng = Rng::with_seed(342);
    for (name, k, r, written, stale) in [
        ("backblaze", 10, 4, 1, 3),
        ("backblaze", 10, 4, 1, 2),
        ("backblaze", 10, 4, 2, 3),
        ("backblaze", 6, 3, 1, 2),
        ("jerasure", 10, 4, 1, 3),
        ("backblaze", 8, 8, 1, 7),
        ("backblaze", 8, 8, 3, 7),
        ("backblaze", 128, 128, 60, 127),
        ("reed-solomon-simd", 300, 20, 1, 19),
        ("reed-solomon-simd", 400, 400, 150, 399),
    ] {
        let code = named(name, k, r);
        let written: Vec<usize> = (3..3 + written).collect();
        for content in [Random, Text, Extents] {
            let [new, mut shards] = torn(&mut rng, &code, content, 4096, &written, stale);
            assert_ambiguous(&code, &shards);
            let stale: Vec<u32> = (k..k + stale).map(|i| i as u32).collect();
            code.repair_shards(&mut views(&mut shards), &stale, None)
                .unwrap();
            assert!(shards == new);
        }
    }
}

/// Too few of the blamed shards are fresh for a sample of them to be dependent.
#[test]
fn a_long_torn_write_is_seen_among_many_overwritten_shards() {
    let mut rng = Rng::with_seed(352);
    let code = named("reed-solomon-simd", 20, 100);
    let written: Vec<usize> = (0..20).collect();
    for content in [Random, Text, Extents] {
        let [_, mut shards] = torn(&mut rng, &code, content, 1200, &written, 85);
        shards[20..60].iter_mut().for_each(|shard| rng.fill(shard));
        assert_ambiguous(&code, &shards);
    }
}

#[test]
fn a_cut_through_two_byte_symbols_is_not_taken_for_data() {
    let mut rng = Rng::with_seed(353);
    let code = named("reed-solomon-simd", 20, 100);
    let whole = stripe(&mut rng, &code, Random, 1200);
    for cut in [640, 641, 660, 700] {
        let mut shards = whole.clone();
        shards[10..80].iter_mut().for_each(|s| s[cut..].fill(0));
        assert_eq!(outcome(&code, &whole, &shards), Outcome::Named, "{cut}");
    }
}

#[test]
fn short_shards_that_outlive_a_wipe_are_not_zeroed() {
    let mut rng = Rng::with_seed(354);
    let code = named("reed-solomon-simd", 20, 100);
    let whole = stripe(&mut rng, &code, Random, 64);
    let mut shards = wiped(&whole, &Vec::from_iter(0..46));
    shards[46..99].iter_mut().for_each(|shard| rng.fill(shard));
    assert_ambiguous(&code, &shards);
}

#[test]
fn a_tie_between_two_versions_of_text_is_refused() {
    let mut rng = Rng::with_seed(343);
    let code = named("backblaze", 6, 3);
    for round in 0..1500 {
        let [_, shards] = torn(&mut rng, &code, Text, 256, &[round % 6], 2);
        assert_ambiguous(&code, &shards);
    }
}

#[test]
fn short_writes_fills_and_holes_are_not_rolled_back() {
    let mut rng = Rng::with_seed(344);
    let code = named("backblaze", 10, 4);
    let mut one_object = vec![vec![0; 4096]; 10];
    rng.fill(&mut one_object[3]);
    let mut filled = vec![text(&mut rng, 4096); 10];
    filled[3].fill(b'a');
    for (data, write) in [
        (vec![noise(&mut rng, 4096); 10], noise(&mut rng, 2)),
        (vec![text(&mut rng, 4096); 10], b"edit".to_vec()),
        (filled, vec![b'b'; 1000]),
        (one_object, vec![0; 512]),
    ] {
        let old = with_parity(&code, data);
        let mut shards = old.clone();
        shards[3][3000..][..write.len()].copy_from_slice(&write);
        let mut shards = with_parity(&code, shards);
        shards[10..13].clone_from_slice(&old[10..13]);
        assert_ambiguous(&code, &shards);
    }
}

#[test]
fn a_torn_write_is_seen_among_scattered_errors() {
    let mut rng = Rng::with_seed(345);
    for (name, content) in [
        ("backblaze", Extents),
        ("reed-solomon-simd", Extents),
        ("zfec", Sparse),
    ] {
        let code = named(name, 10, 4);
        let [new, mut shards] = torn(&mut rng, &code, content, 4096, &[3], 3);
        let clean = (0..4096)
            .step_by(128)
            .filter(|&j| shards[10][j..][..64] == new[10][j..][..64]);
        for (i, j) in clean.take(14).enumerate().collect::<Vec<_>>() {
            shards[i][j] ^= 1;
        }
        assert_ambiguous(&code, &shards);
    }
}

/// Their errors are dependent too, but not over many different columns.
#[test]
fn flips_in_one_column_and_inverted_shards_are_still_named() {
    let mut rng = Rng::with_seed(346);
    let mut refusals = 0;
    for (k, r) in [(10, 4), (17, 9)] {
        let code = named("backblaze", k, r);
        for content in CONTENTS.repeat(20) {
            let whole = stripe(&mut rng, &code, content, 1000);
            let column = rng.usize(..1000);
            let mut flipped = whole.clone();
            let mut inverted = whole.clone();
            for i in positions(&mut rng, k + r, r / 2) {
                flipped[i as usize][column] ^= 1 << rng.u8(..8);
                inverted[i as usize]
                    .iter_mut()
                    .for_each(|byte| *byte ^= 0xff);
            }
            assert_eq!(outcome(&code, &whole, &flipped), Outcome::Named);
            match outcome(&code, &whole, &inverted) {
                Outcome::Refused => refusals += 1,
                outcome => assert_eq!(outcome, Outcome::Named),
            }
        }
    }
    // One time in 256 the inverted parity is that of the inverted data, and so is a version.
    assert!(refusals <= 3, "{refusals}");
}

#[test]
fn with_two_spares_a_swap_does_not_pass_for_another_shard() {
    let mut rng = Rng::with_seed(350);
    for (name, k, r, missing) in [
        ("backblaze", 4, 2, &[][..]),
        ("backblaze", 4, 4, &[5, 7]),
        ("jerasure", 10, 2, &[]),
        ("reed-solomon-simd", 6, 2, &[]),
    ] {
        let code = named(name, k, r);
        let present: Vec<usize> = (0..k + r)
            .filter(|&i| !missing.contains(&(i as u32)))
            .collect();
        for content in [Random, Text, Extents] {
            let whole = stripe(&mut rng, &code, content, 1000);
            for (place, &a) in present.iter().enumerate() {
                let mut shards = whole.clone();
                rng.fill(&mut shards[a]);
                assert_eq!(
                    code.locate_shards(&borrowed(&shards), missing),
                    Ok(vec![a as u32])
                );
                for &b in &present[..place] {
                    let mut swapped = whole.clone();
                    swapped.swap(a, b);
                    assert!(code.locate_shards(&borrowed(&swapped), missing).is_err());
                    let mut shards = swapped.clone();
                    assert!(
                        code.repair_shards(&mut views(&mut shards), missing, None)
                            .is_err()
                    );
                    assert!(
                        present.iter().all(|&i| shards[i] == swapped[i]),
                        "{code:?}: {a}, {b}"
                    );
                }
            }
        }
    }
}

#[test]
fn sectors_that_are_swapped_or_lost_from_copies_are_mended() {
    let mut rng = Rng::with_seed(351);
    let code = named("isa-l-cauchy", 10, 4);
    let mut data = vec![vec![0; 4096]; 10];
    rng.fill(&mut data[0]);
    data[1] = data[0].clone();
    let whole = with_parity(&code, data);

    let mut shards = whole.clone();
    shards[..2]
        .iter_mut()
        .for_each(|shard| shard[512..1024].fill(0));
    assert_eq!(outcome(&code, &whole, &shards), Outcome::Named);

    let mut shards = whole.clone();
    let [first, padding] = shards.get_disjoint_mut([0, 5]).unwrap();
    first[512..1024].swap_with_slice(&mut padding[512..1024]);
    assert_eq!(outcome(&code, &whole, &shards), Outcome::Named);
    (0..14).for_each(|i| shards[i][2000 + i] ^= 1);
    assert_eq!(outcome(&code, &whole, &shards), Outcome::Mended);
}
