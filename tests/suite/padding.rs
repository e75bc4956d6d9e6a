//! `fx25` and `vdl2` have their unsent zeros after the data, whichever call shortens them.

use corrigo::*;

use crate::support::*;

/// Handles, each with a length of data to shorten it to.
const SHORTENINGS: [(&str, usize, usize, usize); 5] = [
    ("vdl2", 255, 249, 70),
    ("vdl2", 255, 249, 248),
    ("vdl2", 106, 100, 1),
    ("fx25", 255, 239, 32),
    ("fx25", 160, 128, 64),
];

fn named(name: &str, n: usize, k: usize) -> ReedSolomon {
    ReedSolomon::standard(name, Some((n, k))).unwrap()
}

#[test]
fn a_framing_gives_the_standards_parity() {
    for (code, len, parity) in [
        (named("vdl2", 255, 249), 70, "7a6ea433f8de"),
        (named("fx25", 255, 239), 32, "011d8598"),
    ] {
        let framing = Framing::new(
            &code.with_limit(1).unwrap(),
            &[len],
            None,
            FrameFormat::default(),
        )
        .unwrap();
        let data: Vec<u8> = (1..=len as u8).collect();
        let mut frame = vec![0; framing.frame_len()];
        framing.encode(&data, &mut frame).unwrap();
        assert!(frame[data.len()..].starts_with(&hex(parity)), "{code:?}");
    }
}

#[test]
fn a_shortened_word_decodes_as_in_the_code_of_its_size() {
    let mut rng = Rng::with_seed(101);
    for (name, n, k, len) in SHORTENINGS {
        let r = n - k;
        let long = named(name, n, k);
        let short = named(name, len + r, len);
        for (trial, method) in (0..600).zip(METHODS.into_iter().cycle()) {
            let sent = codeword(&mut rng, &short);
            let erased = trial % 2 * rng.usize(..=r);
            let errors = rng.usize(..=(r - erased) / 2 + 1);
            let (received, erasures) = damage(&mut rng, long.field(), &sent, errors, erased);
            let mut word = bytes(&received);
            let mut expected = bytes(&received);
            let mut changed = vec![0; r];
            let mut expected_changed = vec![0; r];
            assert_eq!(
                long.decode_shortened(method, &mut word, &erasures, Some(&mut changed)),
                short.decode(
                    method,
                    &mut expected,
                    &erasures,
                    Some(&mut expected_changed)
                )
            );
            assert_eq!((word, changed), (expected, expected_changed));
        }
    }
}

#[test]
fn a_shortened_frame_is_that_of_the_code_of_its_size() {
    let mut rng = Rng::with_seed(102);
    let orders = [SymbolOrder::HighestFirst, SymbolOrder::LowestFirst];
    for (name, n, k, len) in SHORTENINGS {
        let r = n - k;
        let long = named(name, n, k);
        let short = named(name, len + r, len);
        // The deepest would go in lanes.
        for layout in [1, 3, 64]
            .into_iter()
            .flat_map(|depth| orders.map(|order| Layout { depth, order }))
        {
            let data = bytes(&symbols(&mut rng, long.field(), len * layout.depth));
            let mut sent = vec![0; (len + r) * layout.depth];
            let mut frame = sent.clone();
            short.encode_frame(layout, &data, &mut sent).unwrap();
            long.encode_frame(layout, &data, &mut frame).unwrap();
            assert_eq!(frame, sent);

            let sent_wide: Vec<u16> = sent.iter().map(|&byte| byte.into()).collect();
            let values = bpsk(&mut rng, long.field(), &sent_wide, 1.0, 0.25);
            let mut by_soft = vec![0; sent.len()];
            // A word with one symbol of data may well be all zeros.
            let soft = SoftDecoder::new(&long, SoftMethod::Auto, 1, 1e-6)
                .unwrap()
                .unguarded();
            soft.decode_frame(layout, SoftInput::Bits(&values), &mut by_soft, None)
                .unwrap();
            assert_eq!(by_soft, sent_wide);

            for erasures in [&[][..], &[0, frame.len() as u32 - 1]] {
                frame[..layout.depth].iter_mut().for_each(|byte| *byte ^= 1);
                *frame.last_mut().unwrap() ^= 7;
                long.decode_frame(RsMethod::Auto, layout, &mut frame, erasures, None)
                    .unwrap();
                assert_eq!(frame, sent);
            }
        }
    }
}
