//! Codes whose data symbols are narrower than their field's.

use corrigo::*;

use crate::support::*;

fn narrow_word(rng: &mut Rng, code: &ReedSolomon, bits: u32) -> Vec<u16> {
    encoded(
        code,
        &(0..code.k())
            .map(|_| rng.u16(..1 << bits))
            .collect::<Vec<_>>(),
    )
}

/// Flash keeps a byte in each data symbol, so only those eight bits and the parity's ten can flip.
#[test]
fn five_flips_in_flash_are_no_longer_miscorrected_to_wide_symbols() {
    let mut rng = Rng::with_seed(524);
    let whole = ReedSolomon::cyclic(&gf(1024), 524, 516, 0, 1).unwrap();
    let narrow = whole.with_data_bits(8).unwrap();
    let sent = narrow_word(&mut rng, &narrow, 8);
    let mut refused = 0;
    for _ in 0..20_000 {
        let mut received = sent.clone();
        for i in positions(&mut rng, 524, 5) {
            received[i as usize] ^= 1 << rng.u32(..if i < 516 { 8 } else { 10 });
        }
        let mut by_whole = received.clone();
        let mut by_narrow = received.clone();
        let is_answered = whole
            .decode(RsMethod::Auto, &mut by_whole, &[], None)
            .is_ok();
        let is_narrow = is_answered && by_whole[..516].iter().all(|&symbol| symbol < 256);
        assert_eq!(
            narrow
                .decode(RsMethod::Auto, &mut by_narrow, &[], None)
                .is_ok(),
            is_narrow
        );
        assert_eq!(&by_narrow, if is_narrow { &by_whole } else { &received });
        refused += usize::from(is_answered && !is_narrow);
    }
    assert!(refused > 20, "{refused}");
}

/// Each call is given a narrow codeword and a wide one, both with an error.
#[test]
fn every_layout_and_decoder_keeps_to_the_narrow_words() {
    const COPIES: usize = 70;
    let mut rng = Rng::with_seed(525);
    let mut wholes: Vec<ReedSolomon> = fields(&[256, 257, 1024])
        .map(|field| ReedSolomon::cyclic(&field, 30, 24, 1, 1).unwrap())
        .collect();
    wholes.push(named("vdl2", 24, 6));
    for whole in wholes {
        let code = whole.with_data_bits(7).unwrap().with_limit(3).unwrap();
        for is_narrow in [true, false] {
            let mut message = narrow_word(&mut rng, &code, 7)[..24].to_vec();
            message[0] = 0;
            message[5] |= if is_narrow { 0 } else { 128 };
            let sent = encoded(&whole, &message);
            let mut received = sent.clone();
            received[5] = (received[5] + 1) % 128;
            let check = |name: &str,
                         repeated: &dyn Fn(&[u16]) -> Vec<u16>,
                         decode: &dyn Fn(&mut [u16]) -> Result<()>| {
                let mut words = repeated(&received);
                assert_eq!(
                    decode(&mut words).map_err(|error| error.is_uncorrectable()),
                    if is_narrow { Ok(()) } else { Err(true) },
                    "{name}"
                );
                assert_eq!(
                    words,
                    repeated(if is_narrow { &sent } else { &received }),
                    "{name} {code:?}"
                );
            };
            let once = |word: &[u16]| word.to_vec();
            let end_to_end = |word: &[u16]| word.repeat(COPIES);
            let interleaved =
                |word: &[u16]| word.iter().flat_map(|&symbol| [symbol; COPIES]).collect();
            for method in METHODS {
                check("word", &once, &|word| {
                    code.decode(method, word, &[5, 9], None).map(drop)
                });
                check("batch", &end_to_end, &|words| {
                    code.decode_batch(method, words, None)
                });
                check("stream", &end_to_end, &|words| {
                    code.decode_stream(method, words, &[], None, None)
                });
                check("frame", &interleaved, &|frame| {
                    code.decode_frame(method, Layout::interleaved(COPIES), frame, &[], None)
                });
                let framing = Framing::new(&code, &[24], None, FrameFormat::default()).unwrap();
                check("framing", &once, &|frame| {
                    framing.decode(method, frame, &[], None, None)
                });
            }
            assert_eq!(code.is_codeword(&sent), Ok(is_narrow));

            let list = ListDecoder::new(&code, ListMethod::Auto, 3)
                .unwrap()
                .decode(&received, &[])
                .unwrap();
            assert_eq!(list.len(), usize::from(is_narrow));
            let soft = SoftDecoder::new(&code, SoftMethod::Auto, 1, 1.0).unwrap();
            let input = SoftInput::Symbols(&received, &[1f32; 30]);
            let candidates = soft.candidates(input, 5).unwrap();
            assert_eq!(
                candidates.iter().any(|found| found.codeword == sent),
                is_narrow
            );
            assert!(
                candidates
                    .iter()
                    .all(|found| code.is_codeword(&found.codeword).unwrap())
            );
        }
    }
}

#[test]
fn a_shortened_word_is_judged_by_its_own_data() {
    for whole in [named("dvb", 188, 16), named("vdl2", 249, 6)] {
        let code = whole.with_data_bits(4).unwrap();
        let r = code.n() - code.k();
        for (last, is_narrow) in [(15, true), (16, false)] {
            let mut word = vec![0u8; 3 + r];
            whole
                .encode_frame(Layout::interleaved(1), &[1, 2, last], &mut word)
                .unwrap();
            word[0] ^= 0x81;
            assert_eq!(
                code.decode_shortened(RsMethod::Auto, &mut word, &[], None)
                    .is_ok(),
                is_narrow
            );
        }
    }
}

#[test]
fn wide_data_and_jobs_that_cannot_keep_to_narrow_are_refused() {
    use ErrorKind::{Parameter, Symbol};
    let whole = named("qr", 2, 2);
    let code = whole.with_data_bits(7).unwrap();
    let words = "holds 128 at position 1, but this code's data symbols have 7 bits";
    let data = [1u8, 128];
    refused(code.encode(&data, &mut [0; 4]), Symbol, words);
    refused(code.encode_batch(&data, &mut [0; 4]), Symbol, words);
    refused(code.encode_stream(&data, &mut [0; 4]), Symbol, words);
    refused(
        code.encode_frame(Layout::interleaved(1), &data, &mut [0; 4]),
        Symbol,
        words,
    );
    let framing = Framing::new(&code, &[2], None, FrameFormat::default()).unwrap();
    refused(framing.encode(&data, &mut [0; 4]), Symbol, words);
    assert_eq!(
        code.with_data_bits(8).unwrap().encode(&data, &mut [0; 4]),
        Ok(())
    );

    refused(
        code.encode_shards(&mut [0; 4].chunks_mut(1).collect::<Vec<_>>()),
        Parameter,
        "shards cannot",
    );
    refused(
        PermutationDecoder::for_family(&code, Family::Multiplications),
        Parameter,
        "narrowed",
    );
    refused(whole.with_data_bits(0), Parameter, "from 1 to 8");
    refused(whole.with_data_bits(9), Parameter, "data_bits is 9");
    refused(
        counting_code(&gf(256), 9, 4).with_data_bits(7),
        Parameter,
        "evaluation form",
    );
}
