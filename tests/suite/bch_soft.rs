//! Soft decoding of binary BCH codes.

use corrigo::textbook::bch as textbook;
use corrigo::*;

use crate::bch_words::*;
use crate::support::*;

fn code(m: u32, k: usize, t: u32) -> Bch {
    Bch::new(&gf(1 << m), k, t, USUAL).unwrap()
}

fn symbols_of(bits: &[bool]) -> Vec<u16> {
    bits.iter().map(|&bit| bit.into()).collect()
}

fn through_noise(rng: &mut Rng, sent: &[u16], sigma: f64) -> Vec<f32> {
    sent.iter()
        .map(|&bit| (1.0 - 2.0 * f64::from(bit) + sigma * gaussian(rng)) as f32)
        .collect()
}

fn decoded(decoder: &SoftDecoder, values: &[f32]) -> Option<Vec<u16>> {
    let mut word = vec![9; values.len()];
    decoder
        .decode(SoftInput::Bits(values), &mut word, None)
        .ok()
        .map(|()| word)
}

/// The deviation of the noise at which hard decoding loses one word in 1,000.
fn hard_threshold(n: usize, t: usize) -> f64 {
    let lost = |sigma: f64| {
        let density = |i: i32| (-(1.0 / sigma + (f64::from(i) + 0.5) / 1000.0).powi(2) / 2.0).exp();
        let p = (0..8000).map(density).sum::<f64>() / 1000.0 / std::f64::consts::TAU.sqrt();
        let first = (1.0 - p).powi(n as i32);
        let next = |term: f64, i: usize| term * (n - i) as f64 / (i + 1) as f64 * p / (1.0 - p);
        1.0 - (0..=t)
            .map(|errors| (0..errors).fold(first, next))
            .sum::<f64>()
    };
    (300..900)
        .map(|i| f64::from(i) / 1000.0)
        .find(|&sigma| lost(sigma) > 1e-3)
        .unwrap()
}

#[test]
fn ordered_statistics_gains_over_two_decibels() {
    const WORDS: usize = 20_000;
    let mut rng = Rng::with_seed(11);
    for code in [
        code(6, 30, 6),
        code(7, 92, 5),
        code(6, 16, 11),
        code(7, 64, 10),
    ] {
        let sigma = hard_threshold(code.n(), code.t()) * 10f64.powf(2.0 / 20.0);
        let decoder = SoftDecoder::for_bch(&code, 0, 1.0).unwrap();
        let sent: Vec<Vec<u16>> = (0..50)
            .map(|_| symbols_of(&sample(&mut rng, &code, 0)))
            .collect();
        let is_lost = |sent: &&Vec<u16>| {
            decoded(&decoder, &through_noise(&mut rng, sent, sigma)).as_ref() != Some(sent)
        };
        let lost = sent.iter().cycle().take(WORDS).filter(is_lost).count();
        assert!(lost <= WORDS / 1000, "{code:?} lost {lost}");
    }
}

/// Hard decoding answers for most words of so short a code, and often wrongly.
#[test]
fn a_short_code_gets_its_likeliest_word_on_every_back_end() {
    let mut rng = Rng::with_seed(12);
    for field in on_backends(gf(16)) {
        let code = Bch::new(&field, 7, 2, BchFlags::SWAP_BITS).unwrap();
        let message = |x: u32| (0..7).map(|i| x >> i & 1 == 1).collect::<Vec<_>>();
        let all: Vec<Vec<u16>> = (0..128)
            .map(|x| symbols_of(&textbook::encode(&field, 2, &message(x)).unwrap()))
            .collect();
        let decoder = SoftDecoder::for_bch(&code, 0, 1.0).unwrap().unguarded();
        let mut missed = 0;
        for i in 0..300 {
            let values = through_noise(&mut rng, &all[i % 128], 0.8);
            let cost = |word: &&Vec<u16>| {
                word.iter()
                    .zip(&values)
                    .map(|(&bit, value)| f32::from(bit) * value)
                    .sum::<f32>()
            };
            let likeliest = all.iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
            missed += usize::from(decoded(&decoder, &values).as_ref() != likeliest);
        }
        // The search ranks by levels of eight bits, so a near tie may go the other way.
        assert!(missed <= 2, "{missed}");
    }
}

#[test]
fn noise_is_accepted_no_more_often_than_its_risk() {
    let mut rng = Rng::with_seed(13);
    let code = code(7, 64, 10);
    let decoder = SoftDecoder::for_bch(&code, 0, 1e-2).unwrap();
    let noise = |_| {
        (0..code.n())
            .map(|_| gaussian(&mut rng) as f32)
            .collect::<Vec<_>>()
    };
    let accepted = (0..1000)
        .map(noise)
        .filter(|values| decoded(&decoder, values).is_some());
    assert!(accepted.count() <= 10);
}

#[test]
fn the_guard_refuses_an_idle_channel() {
    let code = code(6, 30, 6);
    let decoder = SoftDecoder::for_bch(&code, 0, 1.0).unwrap();
    for level in [1.0, -1.0] {
        let mut carrier = [level; 63];
        carrier[7] = -0.2 * level;
        assert_eq!(decoded(&decoder, &carrier), None);
        let unguarded = decoder.guarded().unwrap().unguarded();
        assert_eq!(
            decoded(&unguarded, &carrier),
            Some(vec![u16::from(level < 0.0); 63])
        );
    }
}

/// Soft reads of flash, and of a satellite's frame: half as many errors again as t, all weak.
#[test]
fn long_words_of_every_kind_are_decoded_past_t() {
    let mut rng = Rng::with_seed(14);
    for code in [
        code(13, 4096, 8),
        code(14, 8192, 24),
        Bch::standard("dvb-s2-1/4", USUAL).unwrap(),
    ] {
        let decoder = SoftDecoder::for_bch(&code, 0, 1e-6).unwrap();
        for kind in 0..4 {
            let sent = symbols_of(&sample(&mut rng, &code, kind));
            let mut values: Vec<i8> = sent
                .iter()
                .map(|&bit| (1 - 2 * bit as i8) * rng.i8(20..60))
                .collect();
            for position in positions(&mut rng, code.n(), 3 * code.t() / 2) {
                values[position as usize] /= -10;
            }
            let mut word = vec![9; code.n()];
            let mut risk = 1.0;
            decoder
                .decode(SoftInput::Bits(&values), &mut word, Some(&mut risk))
                .unwrap();
            assert!(word == sent && risk < 1e-6, "{code:?} {kind}");
        }
    }
}

#[test]
fn the_other_inputs_and_the_candidates_and_frames_work() {
    let mut rng = Rng::with_seed(15);
    let code = Bch::standard("p25-nid", USUAL).unwrap();
    let decoder = SoftDecoder::for_bch(&code, 0, 1e-3).unwrap();
    let sent = symbols_of(&sample(&mut rng, &code, 0));
    let is_wrong = |i: usize| i % 4 == 1;
    let hard: Vec<u16> = (0..63).map(|i| sent[i] ^ u16::from(is_wrong(i))).collect();
    let sureness: Vec<f32> = (0..63)
        .map(|i| if is_wrong(i) { 0.1 } else { 1.0 })
        .collect();
    let scores: Vec<f32> = (0..126)
        .map(|i| f32::from(hard[i / 2] == i as u16 % 2) * sureness[i / 2])
        .collect();
    for input in [
        SoftInput::Symbols(&hard, &sureness),
        SoftInput::Matrix(&scores),
    ] {
        let mut word = vec![9; 63];
        decoder.decode(input, &mut word, None).unwrap();
        assert_eq!(word, sent);
        assert_eq!(decoder.candidates(input, 3).unwrap()[0].codeword, sent);
    }
    let twice: Vec<f32> = (0..126)
        .map(|i| (1.0 - 2.0 * f32::from(hard[i / 2])) * sureness[i / 2])
        .collect();
    let mut frame = [9; 126];
    decoder
        .decode_frame(
            Layout::interleaved(2),
            SoftInput::Bits(&twice),
            &mut frame,
            None,
        )
        .unwrap();
    assert!(frame.iter().enumerate().all(|(i, &bit)| bit == sent[i / 2]));
    let short = decoder.decode_frame(
        Layout::interleaved(1),
        SoftInput::Bits(&twice[..62]),
        &mut [0; 62],
        None,
    );
    refused(short, ErrorKind::Length, "63");
    let vast = Bch::new(&gf(65_536), 100, 600, USUAL).unwrap();
    refused(
        SoftDecoder::for_bch(&vast, 0, 1.0),
        ErrorKind::Limit,
        "8192",
    );
}

#[test]
fn an_erased_page_near_a_codeword_is_not_taken_for_it() {
    let mut rng = Rng::with_seed(16);
    let plain = SoftDecoder::for_bch(&code(10, 512, 2), 0, 1e-6).unwrap();
    let flash = Bch::new(&gf(1024), 512, 2, BchFlags::ERASED_PAGES).unwrap();
    let aware = SoftDecoder::for_bch(&flash, 0, 1e-6).unwrap();
    let mut miscorrected = 0;
    for _ in 0..100 {
        let mut page = vec![-1.0; flash.n()];
        for zero in positions(&mut rng, flash.n(), 2) {
            page[zero as usize] = 1.0;
        }
        miscorrected += usize::from(decoded(&plain, &page).is_some());
        assert_eq!(decoded(&aware, &page), None);
    }
    // One word in 7 is within two bits of a codeword.
    assert!(miscorrected >= 5, "{miscorrected}");
}
