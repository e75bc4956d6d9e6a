//! The peaks of plain Reed–Muller words, at every size and count that changes the kernel.

use corrigo::textbook::{litsyn, reed_muller};
use corrigo::{ErrorKind, ReedMuller, RmMethod, Soft};

use crate::judge::rm_word;
use crate::rm::{codes, signs};
use crate::support::*;

/// Around a group of 8, 16 or 32 words, and the count at which lanes take over.
fn counts(m: u32) -> Vec<usize> {
    match m {
        ..=8 => vec![1, 2, 3, 15, 16, 17, 31, (1 << m) - 1, 1 << m, (1 << m) + 9],
        _ => vec![1, 2, 3],
    }
}

fn check_peaks<T: Soft>(m: u32, values: &[T], widen: fn(T::Correlation) -> f64) {
    let peak = |word: &[T]| {
        let word: Vec<f64> = word.iter().map(|&value| value.into()).collect();
        let decision = reed_muller::by_transform(&word).unwrap();
        (decision.message, decision.correlation)
    };
    let (messages, scores): (Vec<u32>, Vec<f64>) = values.chunks(1 << m).map(peak).unzip();
    for code in codes(m) {
        let what = format!(
            "{code:?}, {} of {}",
            messages.len(),
            std::any::type_name::<T>()
        );
        let mut found = vec![u32::MAX; messages.len()];
        code.decode_soft(values, &mut found, None, None).unwrap();
        assert_eq!(found, messages, "{what}");

        found.fill(u32::MAX);
        let mut found_scores = vec![Default::default(); messages.len()];
        code.decode_soft(values, &mut found, Some(&mut found_scores), None)
            .unwrap();
        assert_eq!(found, messages, "{what}");
        assert_eq!(
            found_scores.into_iter().map(widen).collect::<Vec<_>>(),
            scores,
            "{what}"
        );
    }
}

/// Noise, ties, nothing at all, or a codeword at full scale, whose peak is the largest there is.
fn draw(rng: &mut Rng, m: u32) -> Vec<i16> {
    let n = 1 << m;
    match rng.usize(..6) {
        0 => (0..n).map(|_| rng.i16(..)).collect(),
        1 => (0..n).map(|_| 256 * rng.i16(-1..=1)).collect(),
        2 => (0..n)
            .map(|_| [i16::MIN, i16::MAX][rng.usize(..2)])
            .collect(),
        3 => vec![[0, i16::MIN, i16::MAX][rng.usize(..3)]; n],
        _ => {
            let word = rm_word(m, rng.u32(..2 << m));
            word.into_iter()
                .map(|bit| if bit { i16::MIN } else { i16::MAX })
                .collect()
        }
    }
}

#[test]
fn every_type_and_count_finds_the_textbooks_peak() {
    let mut rng = Rng::with_seed(230);
    for m in 1..=13 {
        for count in counts(m).repeat(if m > 8 { 4 } else { 1 }) {
            let shorts: Vec<i16> = (0..count).flat_map(|_| draw(&mut rng, m)).collect();
            let bytes: Vec<i8> = shorts.iter().map(|&value| (value >> 8) as i8).collect();
            let floats: Vec<f32> = shorts
                .iter()
                .map(|&value| f32::from(value) / 64.0)
                .collect();
            check_peaks(m, &bytes, f64::from);
            check_peaks(m, &shorts, |score| score as f64);
            check_peaks(m, &floats, |score| score);
        }
    }
}

#[test]
fn the_least_value_everywhere_has_the_largest_peak() {
    for m in 3..=13 {
        check_peaks(m, &vec![i8::MIN; 1 << m], f64::from);
        check_peaks(m, &vec![i16::MIN; 1 << m], |score| score as f64);
    }
}

#[test]
fn hard_words_of_every_count_find_the_textbooks_peak() {
    let mut rng = Rng::with_seed(231);
    for m in 3..=13 {
        let n = 1usize << m;
        for count in counts(m) {
            let words: Vec<u8> = (0..count * n / 8).map(|_| rng.u8(..)).collect();
            for method in [RmMethod::Hadamard, RmMethod::Litsyn] {
                let decide = |word: &[u8]| {
                    let decision = match method {
                        RmMethod::Litsyn => litsyn::decode(&signs(word, n)).unwrap().decision,
                        _ => reed_muller::by_transform(&signs(word, n)).unwrap(),
                    };
                    (
                        decision.message,
                        ((n as f64 - decision.correlation) / 2.0) as u32,
                    )
                };
                let right: (Vec<u32>, Vec<u32>) = words.chunks(n / 8).map(decide).unzip();
                for code in codes(m) {
                    let mut found = (vec![u32::MAX; count], vec![u32::MAX; count]);
                    code.decode(method, &words, &mut found.0, Some(&mut found.1))
                        .unwrap();
                    assert_eq!(found, right, "{code:?} {method:?}");
                    found.0.fill(u32::MAX);
                    code.decode(method, &words, &mut found.0, None).unwrap();
                    assert_eq!(found.0, right.0, "{code:?} {method:?}");
                }
            }
        }
    }
}

/// Results wait on the stack 4,096 at a time, so this goes on past that.
#[test]
fn floats_that_singles_cannot_rank_are_ranked_in_doubles() {
    let mut rng = Rng::with_seed(232);
    for (m, count) in [(3, 4099), (4, 8200), (5, 1), (6, 70), (7, 5), (10, 3)] {
        // The sums of the first scale overflow a single, and those of the last are subnormal.
        for scale in [2f32.powi(103), 1.0, f32::from_bits(1)] {
            // Two codewords tie but for the last of a single's 24 bits.
            let mut near_tie = || {
                let [a, b] = [(); 2].map(|()| rm_word(m, rng.u32(..2 << m)));
                let sign = |bit: bool| 1 - 2 * i32::from(bit);
                let value = |(a, b)| ((sign(a) + sign(b)) << 22) + rng.i32(-1..=1);
                a.into_iter().zip(b).map(value).collect::<Vec<i32>>()
            };
            let integers = (0..count).flat_map(|_| near_tie());
            let values: Vec<f32> = integers.map(|value| value as f32 * scale).collect();
            check_peaks(m, &values, |score| score);
        }
    }
}

#[test]
fn a_float_that_is_not_finite_is_refused_wherever_it_is() {
    let mut rng = Rng::with_seed(233);
    let shapes = [
        (2, 40),
        (4, 1),
        (4, 8300),
        (5, 3),
        (6, 64),
        (7, 2),
        (9, 2),
        (12, 2),
        (14, 1),
    ];
    for (m, count) in shapes {
        let clean: Vec<f32> = (0..count << m).map(|_| gaussian(&mut rng) as f32).collect();
        let last = clean.len() - 1;
        let places = [0, last, last / 3, 3 * last / 4, rng.usize(..last)];
        let kinds = [f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY];
        for (place, bad) in places
            .into_iter()
            .flat_map(|place| kinds.map(|bad| (place, bad)))
        {
            let mut values = clean.clone();
            // The error names the first, and two infinities must not cancel.
            values[last] = if rng.bool() { -bad } else { values[last] };
            values[place] = bad;
            codes(m).for_each(|code| check_refusal(&code, &values, place));
        }
    }
}

fn check_refusal(code: &ReedMuller, values: &[f32], place: usize) {
    let count = values.len() / code.n();
    let mut messages = vec![7; count];
    let mut scores = vec![7.0; count];
    refused(
        code.decode_soft(values, &mut messages, Some(&mut scores), None),
        ErrorKind::Symbol,
        &format!("position {place} is"),
    );
    assert!(
        messages == vec![7; count] && scores == vec![7.0; count],
        "{code:?}"
    );
}
