//! Data of any length. `invariants::streams` compares it with its words.

use corrigo::*;

use crate::support::*;

fn code() -> ReedSolomon {
    ReedSolomon::standard("qr", Some((20, 16))).unwrap()
}

#[test]
fn the_one_word_calls_name_the_stream_calls() {
    for len in [0, 17] {
        refused(
            code().encode(&vec![0u8; len], &mut [0; 20]),
            ErrorKind::Length,
            "encode_stream",
        );
    }
    refused(
        code().decode(RsMethod::Auto, &mut [0u8; 45], &[], None),
        ErrorKind::Length,
        "decode_stream",
    );
    assert_eq!(code().encode_stream::<u8>(&[], &mut []), Ok(()));
}

#[test]
fn a_last_word_no_longer_than_its_parity_is_cut_short() {
    for len in [1, 4, 41, 44] {
        let mut stream = vec![1u8; len];
        refused(
            code().decode_stream(RsMethod::Auto, &mut stream, &[], None, None),
            ErrorKind::Length,
            "cut short",
        );
    }
    refused(
        code().stream_len(usize::MAX - 9),
        ErrorKind::Length,
        "memory",
    );
}

#[test]
fn an_offset_lands_in_the_right_word() {
    let mut stream = vec![0u8; 100_005];
    let mut results = vec![9; 5001];
    let offsets = [100_004, 70_019, 70_000, 70_001, 70_002, 70_020, 70_019];
    offsets.iter().for_each(|&at| stream[at as usize] = 7);
    refused(
        code().decode_stream(RsMethod::Auto, &mut stream, &[100_005], None, None),
        ErrorKind::Position,
        "100005",
    );
    code()
        .decode_stream(
            RsMethod::Auto,
            &mut stream,
            &offsets,
            None,
            Some(&mut results),
        )
        .unwrap();
    assert_eq!(differences(&results, &[0; 5001]), [3500, 3501, 5000]);
    assert!(results[3500] == 4 && stream == [0; 100_005]);
}

/// What is wrong in the data of the words that are not reported, and which words are reported.
fn after_decoding(
    code: &ReedSolomon,
    data: &[u8],
    stream: &[u8],
    erasures: &[u64],
) -> (usize, Vec<usize>) {
    let mut repaired = stream.to_vec();
    let mut out = vec![0; data.len()];
    let mut results = vec![0; stream.len().div_ceil(code.n())];
    let outcome = code.decode_stream(
        RsMethod::Auto,
        &mut repaired,
        erasures,
        Some(&mut out),
        Some(&mut results),
    );
    let failed: Vec<usize> = (0..results.len()).filter(|&i| results[i] < 0).collect();
    assert_eq!(outcome.is_ok(), failed.is_empty());
    let is_reported = |&at: &u32, each: usize| failed.contains(&(at as usize / each));
    assert!(
        !differences(&repaired, stream)
            .iter()
            .any(|at| is_reported(at, code.n()))
    );
    let wrong = differences(&out, data);
    (
        wrong.iter().filter(|at| !is_reported(at, code.k())).count(),
        failed,
    )
}

fn stream_of(code: &ReedSolomon, data: &[u8]) -> Vec<u8> {
    let mut stream = vec![0; code.stream_len(data.len()).unwrap()];
    code.encode_stream(data, &mut stream).unwrap();
    stream
}

#[test]
fn the_words_of_a_wiped_sector_fail() {
    let data: Vec<u8> = (0..2000).map(|i| (i % 251 + 1) as u8).collect();
    for field in fields(&[256]) {
        let code = ReedSolomon::cyclic(&field, 255, 223, 0, 1).unwrap();
        let mut stream = stream_of(&code, &data);
        stream[512..1024].fill(0);
        assert_eq!(after_decoding(&code, &data, &stream, &[]), (0, vec![2, 3]));
    }
}

#[test]
fn a_wipe_shows_wherever_it_starts_and_ends() {
    let mut rng = Rng::with_seed(347);
    let text = b"The quick brown fox. ".repeat(100);
    for (name, blank) in [
        ("ccsds-223-conventional", 0),
        ("ccsds-223-dual", 0xff),
        ("dvb", 0),
        ("g709", 0),
    ] {
        let code = ReedSolomon::standard(name, None).unwrap();
        let n = code.n();
        let random = bytes(&symbols(&mut rng, code.field(), text.len()));
        for data in [&text, &random] {
            let sent = stream_of(&code, data);
            // From inside a word to inside another, to a boundary, from one, and to either end.
            for past in (4..n - 3).step_by(3) {
                let anywhere = rng.usize(..n);
                for wipe in [
                    n + past..4 * n + anywhere,
                    n + past..4 * n,
                    n..3 * n + past,
                    0..2 * n + past,
                    6 * n + past..sent.len(),
                ] {
                    let mut stream = sent.clone();
                    stream[wipe.clone()].fill(blank);
                    let (wrong, failed) = after_decoding(&code, data, &stream, &[]);
                    assert_eq!(wrong, 0, "{name}: {wipe:?}");
                    assert!(
                        failed
                            .iter()
                            .all(|i| (wipe.start / n..wipe.end.div_ceil(n)).contains(i))
                    );
                }
            }
        }
    }
}

#[test]
fn true_zeros_decode_among_scattered_errors_and_beside_erasures() {
    let mut rng = Rng::with_seed(348);
    let code = ReedSolomon::cyclic(&gf(256), 255, 223, 0, 1).unwrap();
    for round in 0..1000 {
        let mut data = bytes(&symbols(&mut rng, code.field(), 2000));
        let start = if round % 2 == 0 {
            446
        } else {
            rng.usize(..700)
        };
        data[start..][..3 * 223].fill(0);
        let sent = stream_of(&code, &data);
        let mut stream = sent.clone();
        for word in stream.chunks_mut(255) {
            let count = rng.usize(..=16);
            for i in positions(&mut rng, word.len(), count) {
                word[i as usize] ^= rng.u8(1..);
            }
        }
        assert_eq!(after_decoding(&code, &data, &stream, &[]), (0, vec![]));

        let mut stream = sent;
        let lost = rng.usize(400..1300);
        stream[lost..][..30].fill(round as u8 % 2 * 9);
        let erasures: Vec<u64> = (lost as u64..).take(30).collect();
        assert_eq!(
            after_decoding(&code, &data, &stream, &erasures),
            (0, vec![])
        );
    }
}
