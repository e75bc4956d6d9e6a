//! The Golay codes, and Wolfmann's decoder.

use corrigo::textbook::golay::{Decoder, TAU, THETA};
use corrigo::*;

use crate::support::*;

const LAYOUTS: [GolayLayout; 3] = [
    GolayLayout::Cyclic,
    GolayLayout::Extended,
    GolayLayout::Liquid,
];

fn words_of(code: &Golay, messages: &[u32]) -> Vec<u32> {
    let mut words = vec![0; messages.len()];
    code.encode(messages, &mut words).unwrap();
    words
}

fn all_words(code: &Golay) -> Vec<u32> {
    words_of(code, &(0..4096).collect::<Vec<_>>())
}

fn patterns(n: usize, most: u32) -> Vec<u32> {
    let mut all = vec![0u32];
    for bit in 0..n {
        let lighter = all.iter().filter(|pattern| pattern.count_ones() < most);
        all.extend(
            lighter
                .map(|pattern| pattern | 1 << bit)
                .collect::<Vec<_>>(),
        );
    }
    all
}

/// Written by codec2 and by liquid-dsp.
#[test]
fn the_known_words_and_weights() {
    let [cyclic, extended, liquid] = LAYOUTS.map(|layout| Golay::new(layout).unwrap());
    let messages = [0x001, 0x800, 0xabc, 0x555];
    assert_eq!(
        words_of(&cyclic, &messages),
        [0x000c75, 0x40063a, 0x55e11e, 0x2aae86]
    );
    assert_eq!(
        words_of(&liquid, &messages),
        [0xffe001, 0x8ed800, 0xf67abc, 0x85b555]
    );
    assert!(
        all_words(&extended)
            .iter()
            .map(|word| word >> 1)
            .eq(all_words(&cyclic))
    );
    for code in [extended, liquid] {
        let count = |weight| {
            all_words(&code)
                .iter()
                .filter(|word| word.count_ones() == weight)
                .count()
        };
        assert_eq!([0, 8, 12, 16, 24].map(count), [1, 759, 2576, 759, 1]);
    }
}

#[test]
fn every_pattern_of_three_bits_is_corrected_and_of_four_reported() {
    for layout in LAYOUTS {
        let code = Golay::new(layout).unwrap();
        let patterns = patterns(code.n(), if code.n() == 24 { 4 } else { 3 });
        for message in [0, 0x001, 0xabc, 0xfff] {
            let sent = words_of(&code, &[message])[0];
            let received: Vec<u32> = patterns.iter().map(|pattern| sent ^ pattern).collect();
            let mut messages = vec![9; patterns.len()];
            let mut counts = vec![9; patterns.len()];
            let outcome = code.decode(&received, &mut messages, Some(&mut counts));
            assert_eq!(outcome.is_ok(), code.n() == 23);
            for (i, pattern) in patterns.iter().enumerate() {
                let as_it_came = if layout == GolayLayout::Liquid {
                    received[i] & 0xfff
                } else {
                    received[i] >> 12
                };
                let expected = match pattern.count_ones() {
                    4 => (as_it_came, -1),
                    weight => (message, weight as i8),
                };
                assert_eq!((messages[i], counts[i]), expected, "{code:?} {pattern:x}");
            }
        }
    }
}

#[test]
fn every_pattern_of_parity_decodes_as_by_wolfmann_s_permutations() {
    let wolfmann = Decoder::new().unwrap();
    let code = Golay::new(GolayLayout::Extended).unwrap();
    assert!(
        (0..4096)
            .map(|message| wolfmann.encode(message))
            .eq(all_words(&code))
    );
    let mut rng = Rng::with_seed(24);
    for syndrome in 0..4096 {
        let word = wolfmann.encode(rng.u32(..4096)) ^ syndrome;
        let mut message = [0];
        let fast = code
            .decode(&[word], &mut message, None)
            .map(|()| wolfmann.encode(message[0]));
        assert_eq!(fast, wolfmann.decode(word));
    }
}

type Permutation = [usize; 24];

fn then(first: &Permutation, next: &Permutation) -> Permutation {
    next.map(|j| first[j])
}

/// The positions that a permutation brings into the message.
fn information(sigma: &Permutation) -> u32 {
    sigma[..12].iter().map(|j| 1 << j).sum()
}

/// A seeded walk through M₂₄. On the projective line over GF(23), with position 23 as ∞, Conway's
/// generators are j + 1, -1/j, and the map to 9j³ for a square j and to j³/9 for any other.
fn walk() -> impl Iterator<Item = Permutation> {
    let is_square = |j: usize| (1..23).any(|x| x * x % 23 == j);
    let finite = |map: &dyn Fn(usize) -> usize| {
        std::array::from_fn(|j| if j < 23 { map(j) % 23 } else { 23 })
    };
    let mut inversion: Permutation = finite(&|j| (1..23).find(|x| x * j % 23 == 22).unwrap_or(0));
    inversion.swap(0, 23);
    let generators = [
        finite(&|j| j + 1),
        inversion,
        finite(&|j| j.pow(3) * if is_square(j) { 9 } else { 18 }),
    ];
    let mut rng = Rng::with_seed(14);
    let start = std::array::from_fn(|j| j);
    std::iter::successors(Some(start), move |last| {
        Some(then(last, &generators[rng.u32(..3) as usize]))
    })
}

#[test]
fn the_search_finds_the_textbook_s_permutations() {
    let triples: Vec<u32> = patterns(24, 3)
        .into_iter()
        .filter(|set| set.count_ones() == 3)
        .collect();
    let theta = walk().find(|theta| {
        let powers: Vec<Permutation> =
            std::iter::successors(Some(*theta), |last| Some(then(last, theta)))
                .take(8)
                .collect();
        let is_on_one_side = |triple: &u32| {
            powers
                .iter()
                .any(|power| [0, *triple].contains(&(information(power) & triple)))
        };
        powers[7] == *theta && triples.iter().all(is_on_one_side)
    });
    let tau = walk().find(|tau| information(tau) == 0xfff000);
    assert_eq!((theta, tau), (Some(THETA), Some(TAU)));
}

#[test]
fn soft_decoding_finds_the_best_of_all_4096_words_on_every_back_end() {
    let mut rng = Rng::with_seed(25);
    for layout in LAYOUTS {
        let words = all_words(&Golay::new(layout).unwrap());
        let n = Golay::new(layout).unwrap().n();
        // Small values make ties, and large ones reach the ends of the type.
        let value = |i: usize| {
            [
                rng.i8(-2..=2),
                rng.i8(..),
                [i8::MIN, i8::MAX][rng.usize(..2)],
            ][i / n % 3]
        };
        let values: Vec<i8> = (0..39 * n).map(value).collect();
        let floats: Vec<f32> = values.iter().map(|&value| f32::from(value) / 8.0).collect();
        let score = |i: usize, word: u32| -> i32 {
            let signs = (0..n).rev().map(|bit| 1 - 2 * (word >> bit & 1) as i32);
            values[i * n..]
                .iter()
                .zip(signs)
                .map(|(&value, sign)| i32::from(value) * sign)
                .sum()
        };
        let best: Vec<i32> = (0..39)
            .map(|i| words.iter().map(|&word| score(i, word)).max().unwrap())
            .collect();
        let mut answers = Vec::new();
        for backend in Backend::available() {
            let code = Golay::new(layout).unwrap().with_backend(backend);
            let mut messages = vec![0; 39];
            let mut scores = vec![0; 39];
            code.decode_soft(&values, &mut messages, Some(&mut scores))
                .unwrap();
            for i in 0..39 {
                assert_eq!(
                    [score(i, words[messages[i] as usize]), scores[i] as i32],
                    [best[i]; 2]
                );
                let mut alone = [0];
                code.decode_soft(&floats[i * n..][..n], &mut alone, None)
                    .unwrap();
                assert_eq!(alone[0], messages[i]);
            }
            answers.push(messages);
        }
        assert!(answers.iter().all(|messages| *messages == answers[0]));
    }
}

#[test]
fn misuse_is_named_and_writes_nothing() {
    let code = Golay::new(GolayLayout::Cyclic).unwrap();
    let mut out = [7; 2];
    refused(
        code.encode(&[1, 4096], &mut out),
        ErrorKind::Symbol,
        "message 4096 at index 1",
    );
    refused(
        code.decode(&[1, 1 << 23], &mut out, None),
        ErrorKind::Symbol,
        "23 bits",
    );
    refused(
        code.decode_soft(&[1i8; 48], &mut out, None),
        ErrorKind::Length,
        "46",
    );
    refused(
        code.decode_soft(&[f32::NAN; 46], &mut out, None),
        ErrorKind::Symbol,
        "finite",
    );
    assert_eq!(out, [7; 2]);
    refused(
        code.with_format(BitFormat::LSB_FIRST),
        ErrorKind::Selector,
        "order of bits",
    );
}
