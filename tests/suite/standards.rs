use corrigo::{ErrorKind, Field, ReedSolomon, RsMethod, Standard};

use crate::judge::has_roots;
use crate::support::*;

/// A name's meaning is a stored format, so the parameters are written out a second time here.
#[test]
fn every_name_means_its_published_parameters() {
    let table = [
        ("ccsds-223-dual", 0x187, 112, 11, (255, 223), true),
        ("ccsds-223-conventional", 0x187, 112, 11, (255, 223), true),
        ("ccsds-239-dual", 0x187, 120, 11, (255, 239), true),
        ("ccsds-239-conventional", 0x187, 120, 11, (255, 239), true),
        ("dvb", 0x11d, 0, 1, (204, 188), true),
        ("atsc", 0x11d, 0, 1, (207, 187), true),
        ("dab+", 0x11d, 0, 1, (120, 110), true),
        ("g709", 0x11d, 0, 1, (255, 239), true),
        ("kp4", 0x409, 0, 1, (544, 514), true),
        ("qr", 0x11d, 0, 1, (26, 16), false),
        ("datamatrix", 0x12d, 1, 1, (8, 3), false),
        ("aztec-4", 0x13, 1, 1, (10, 4), false),
        ("aztec-6", 0x43, 1, 1, (17, 10), false),
        ("aztec-8", 0x12d, 1, 1, (120, 69), false),
        ("aztec-10", 0x409, 1, 1, (470, 330), false),
        ("aztec-12", 0x1069, 1, 1, (1664, 1200), false),
        ("maxicode", 0x43, 1, 1, (62, 34), false),
        ("pdf417", 929, 1, 1, (112, 48), false),
        ("micropdf417", 929, 1, 1, (176, 126), false),
        ("hanxin", 0x163, 1, 1, (25, 21), false),
        ("fx25", 0x11d, 1, 1, (255, 191), false),
        ("il2p", 0x11d, 0, 1, (255, 239), false),
        ("uat", 0x187, 120, 1, (92, 72), false),
        ("vdl2", 0x187, 120, 1, (255, 249), true),
        ("rs41", 0x11d, 0, 1, (255, 231), true),
        ("jt65", 0x43, 3, 1, (63, 12), true),
        ("p25", 0x43, 1, 1, (36, 20), false),
        ("dmr", 0x11d, 1, 1, (12, 9), true),
        ("uwb", 0x43, 1, 1, (63, 55), true),
        ("kr4", 0x409, 0, 1, (528, 514), true),
        ("qic-80", 0x187, 254, 1, (32, 29), true),
        ("mailmark", 0x25, 1, 1, (26, 19), false),
        ("auspost", 0x43, 1, 1, (21, 17), false),
        ("dotcode", 113, 1, 1, (112, 70), false),
    ];
    let cyclic = Standard::all()
        .iter()
        .filter(|standard| !standard.description().starts_with("Shards"));
    assert!(
        cyclic
            .map(Standard::name)
            .filter(|&name| name != "j83b")
            .eq(table.map(|row| row.0))
    );
    let images = [0x8d, 0xef, 0xec, 0x86, 0xfa, 0x99, 0xaf, 0x7b];
    let dual = |x: u16| {
        (0..8)
            .filter(|bit| x >> (7 - bit) & 1 == 1)
            .fold(0, |sum, bit| sum ^ images[bit])
    };
    for (name, poly, first_root, step, (n, k), is_fixed) in table {
        let code =
            ReedSolomon::standard(&name.to_uppercase(), (!is_fixed).then_some((n, k))).unwrap();
        let mut word = codeword(&mut Rng::with_seed(38), &code);
        if name.ends_with("dual") {
            word.iter_mut()
                .for_each(|symbol| *symbol = (0..256).find(|&x| dual(x) == *symbol).unwrap());
        }
        let field = if [929, 113].contains(&poly) {
            gf(poly)
        } else {
            Field::binary(u32::ilog2(poly), poly).unwrap()
        };
        assert!(
            (code.n(), code.k()) == (n, k) && has_roots(&field, &word, n - k, first_root, step),
            "{name}"
        );
    }
}

#[test]
fn p25_phase_2_is_any_shortening_of_63_35() {
    let field = Field::binary(6, 0x43).unwrap();
    let mut rng = Rng::with_seed(40);
    for k in 1..=35 {
        let code = ReedSolomon::standard("p25", Some((k + 28, k))).unwrap();
        assert!(has_roots(&field, &codeword(&mut rng, &code), 28, 1, 1));
    }
    for size in [(64, 36), (63, 36), (25, 13)] {
        refused(
            ReedSolomon::standard("p25", Some(size)),
            ErrorKind::Parameter,
            "(63,35)",
        );
    }
}

#[test]
fn wrong_names_and_sizes_say_what_is_right() {
    refused(
        ReedSolomon::standard("ccsds", None),
        ErrorKind::Selector,
        "ccsds-223-dual, ccsds-223-conventional",
    );
    refused(
        ReedSolomon::standard("qr", None),
        ErrorKind::Parameter,
        "needs n and k",
    );
    refused(
        ReedSolomon::standard("dvb", Some((204, 190))),
        ErrorKind::Parameter,
        "(204,188)",
    );
    refused(
        ReedSolomon::standard("dvb", Some((205, 189))),
        ErrorKind::Parameter,
        "(204,188)",
    );
    refused(
        ReedSolomon::standard("maxicode", Some((62, 40))),
        ErrorKind::Parameter,
        "(62,42)",
    );
    refused(
        ReedSolomon::standard("pdf417", Some((20, 10))),
        ErrorKind::Parameter,
        "level",
    );
}

/// A generator polynomial is the word of the message 1. `framing.rs` has words of JT65, RS41 and
/// VDL2.
#[test]
fn published_words_are_reproduced() {
    let wide = |text: &str| hex(text).into_iter().map(u16::from).collect::<Vec<_>>();
    let words = [
        // ISO/IEC 24728 annex F, IEEE 802.3 clause 91, IEEE 802.15.4 and ETSI TS 102 361-1: the
        // generators.
        ("micropdf417", 1, vec![1, 437, 691, 784, 597, 537, 925, 76]),
        (
            "kr4",
            1,
            vec![
                1, 904, 6, 701, 32, 656, 925, 900, 614, 391, 592, 265, 945, 290, 432,
            ],
        ),
        ("uwb", 1, vec![1, 55, 61, 37, 48, 47, 20, 6, 22]),
        ("dmr", 1, vec![1, 14, 56, 64]),
        // TIA-102.BAAA: the first row of the generator matrix.
        (
            "p25",
            12,
            vec![
                1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0o62, 0o44, 0o3, 0o25, 0o14, 0o16, 0o27, 0o3,
                0o53, 0o4, 0o36, 0o47,
            ],
        ),
        // Written by zint 2.11 and by Dire Wolf 1.6.
        (
            "hanxin",
            9,
            wide("11edc8c5400ff40000ef7fc46ed7b71279339209d6150ba7b9"),
        ),
        (
            "fx25",
            32,
            wide(
                "7e82a0a4a64040e0ae84649ea6b4e103e0d1d214d637fbf9f9f9f9f9f9f9f9f91bb21436aafc9bf8074afbec472c858b",
            ),
        ),
        (
            "mailmark",
            16,
            [&[0; 15][..], &[4, 14, 7, 23, 3, 23, 15]].concat(),
        ),
        ("auspost", 7, vec![4, 20, 51, 10, 37, 34, 3, 50, 25, 52, 50]),
        ("dotcode", 4, vec![2, 107, 34, 55, 86, 7, 61, 83]),
        // From a test of tapewyrm.
        ("qic-80", 29, (1..=29).chain([0x5d, 0xff, 0xa3]).collect()),
        // The S-frame of the IL2P specification, and a downlink from dump978's sample data.
        ("il2p", 13, wide("26574d57f196cc8542e724f72e8a97")),
        (
            "uat",
            18,
            wide("00a66ef135445d525a0c05191190212048006cb82bc4d53a5b2bb0a8ec6e"),
        ),
    ];
    for (name, k, word) in words {
        assert_eq!(
            encoded(
                &ReedSolomon::standard(name, Some((word.len(), k))).unwrap(),
                &word[..k]
            ),
            word,
            "{name}"
        );
    }
}

/// ANSI/SCTE 07 gives the generator by its logs, and the last symbol as the value of the rest at
/// α⁶.
#[test]
fn j83b_is_singly_extended() {
    let mut rng = Rng::with_seed(39);
    let code = ReedSolomon::standard("j83b", None).unwrap();
    let field = gf(128);
    let generator = encoded(&code, &[&[0; 121][..], &[1]].concat());
    assert_eq!(
        generator[121..127],
        [0, 52, 116, 119, 61, 15].map(|log| field.exp(log))
    );
    let sent = codeword(&mut rng, &code);
    assert!(has_roots(&field, &sent[..127], 5, 1, 1));
    assert_eq!(
        sent[127],
        sent[..127]
            .iter()
            .fold(0, |sum, c| field.mul(sum, field.exp(6)) ^ c)
    );
    let mut word = sent.clone();
    [0, 126, 127].into_iter().for_each(|i| word[i] ^= 5);
    assert!(code.decode(RsMethod::Auto, &mut word, &[], None) == Ok(3) && word == sent);
}

/// The Python tests compare these with the libraries themselves.
#[test]
fn other_libraries_shards_are_written_and_rebuilt() {
    let cauchy = |i: u16| (0..2).fold(0, |sum, j| sum ^ gf(256).div(7 + j, i ^ j).unwrap()) as u8;
    for (name, k, all) in [
        (
            "backblaze",
            5,
            vec![
                0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15, 90, 91, 94, 95,
            ],
        ),
        ("zfec", 2, b"abcden".to_vec()),
        (
            "isa-l-cauchy",
            2,
            vec![7, 0, 8, 0, cauchy(2), 0, cauchy(3), 0],
        ),
    ] {
        let shards: Vec<&[u8]> = all.chunks(2).collect();
        let n = all.len() / 2;
        let code = ReedSolomon::standard(name, Some((n, k))).unwrap();
        let mut parity = vec![0; 2 * (n - k)];
        code.encode_shards_split(&shards[..k], &mut parity.chunks_mut(2).collect::<Vec<_>>())
            .unwrap();
        assert_eq!(parity, all[2 * k..], "{name}");
        let left = (0..n)
            .map(|i| (i >= n - k).then_some(shards[i]))
            .collect::<Vec<_>>();
        let mut first = [9; 2];
        code.rebuild_shards_split(&left, &mut [(0, &mut first)])
            .unwrap();
        assert_eq!(first, shards[0]);
        refused(
            code.rebuild_shards_split(&left, &mut [(n - 1, &mut first)]),
            ErrorKind::Position,
            "not a missing one",
        );
        refused(
            ReedSolomon::standard(name, Some((257, k))),
            ErrorKind::Parameter,
            "at most 256",
        );
    }
}

/// The Python tests compare it with ISA-L's `pq_gen` too.
#[test]
fn raid6_is_p_and_q_and_survives_any_two_losses_or_one_liar() {
    let mut rng = Rng::with_seed(6);
    let field = gf(256);
    for k in [1, 2, 3, 10, 253, 254] {
        let code = named("raid6", k, 2);
        let sent = codeword(&mut rng, &code);
        let p = sent[..k].iter().fold(0, |sum, disk| sum ^ disk);
        let q = sent[..k]
            .iter()
            .rev()
            .fold(0, |sum, disk| field.mul(sum, 2) ^ disk);
        assert_eq!(sent[k..], [p, q]);
        for i in 0..k + 2 {
            for other in [k, k + 1, (i + 1) % (k + 2)] {
                let mut disks = bytes(&sent);
                disks[i] ^= 0x5a;
                let mut shards: Vec<&mut [u8]> = disks.chunks_mut(1).collect();
                code.rebuild_shards(&mut shards, &[i as u32, other as u32])
                    .unwrap();
                assert_eq!(disks, bytes(&sent));
            }
            let mut word = sent.clone();
            word[i] ^= 0x33;
            assert!(code.decode(RsMethod::Auto, &mut word, &[], None) == Ok(1) && word == sent);
        }
    }
    refused(
        ReedSolomon::standard("raid6", Some((257, 255))),
        ErrorKind::Parameter,
        "at most 256",
    );
    refused(
        ReedSolomon::standard("raid6", Some((13, 10))),
        ErrorKind::Parameter,
        "n = k + 2",
    );
}
