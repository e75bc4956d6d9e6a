//! Words that a release wrote, in `stored/<format version>/<standard or layout>`: a line for each
//! case, with its name, its message and its word in hexadecimal. These files never change.
//!
//! To record a new version, list its cases and run this test once with `CORRIGO_WRITE_STORED` set.

use std::path::Path;

use corrigo::*;

use crate::support::*;

#[path = "stored_2.rs"]
mod version_2;
#[path = "stored_3.rs"]
mod version_3;

type Convert = Box<dyn Fn(&[u16]) -> Vec<u16>>;

struct Case {
    file: &'static str,
    name: String,
    /// The length of a message, and how many values each symbol has.
    shape: (usize, usize),
    encode: Convert,
    /// Repairs a word with one wrong symbol, and gives its message.
    decode: Convert,
}

fn word(file: &'static str, name: String, code: ReedSolomon) -> Case {
    let other = code.clone();
    Case {
        file,
        name,
        shape: (code.k(), code.field().order()),
        encode: Box::new(move |message| encoded(&other, message)),
        decode: Box::new(move |word| {
            let mut word = word.to_vec();
            let mut message = vec![0; code.k()];
            code.decode(RsMethod::Auto, &mut word, &[], None)
                .and(code.message(&word, &mut message))
                .unwrap();
            message
        }),
    }
}

/// A frame whose words have `data` and `parity` symbols each.
fn frame(code: ReedSolomon, layout: Layout, data: usize, parity: usize) -> Case {
    let other = code.clone();
    let len = data * layout.depth;
    let is_whole = parity == code.n() - code.k();
    let parity_first = is_whole && layout.order == SymbolOrder::LowestFirst;
    Case {
        file: if is_whole { "frame" } else { "split" },
        name: format!(
            "{}-{}-{:?}-{data}-{parity}",
            code.n(),
            layout.depth,
            layout.order
        ),
        shape: (len, code.field().order()),
        encode: Box::new(move |data| {
            let mut frame = [data, &vec![0; parity * layout.depth]].concat();
            match is_whole {
                true => other.encode_frame(layout, data, &mut frame).unwrap(),
                false => other.encode_split(layout, data, &mut frame[len..]).unwrap(),
            }
            frame
        }),
        decode: Box::new(move |frame| {
            let mut frame = frame.to_vec();
            frame.rotate_left(if parity_first {
                parity * layout.depth
            } else {
                0
            });
            let (data, parity) = frame.split_at_mut(len);
            code.decode_split(RsMethod::Auto, layout, data, parity, &[], None)
                .unwrap();
            data.to_vec()
        }),
    }
}

fn shards(name: &str, code: ReedSolomon, len: usize) -> Case {
    let other = code.clone();
    let data = code.k() * len;
    let through =
        move |symbols: &[u16], total: usize, work: &dyn Fn(&mut [&mut [u8]]) -> Result<()>| {
            let mut all = bytes(symbols);
            all.resize(total * len, 0);
            work(&mut all.chunks_mut(len).collect::<Vec<_>>()).unwrap();
            all.into_iter().map(u16::from).collect::<Vec<_>>()
        };
    Case {
        file: "shards",
        name: name.into(),
        shape: (data, 256),
        encode: Box::new(move |data| {
            through(data, other.n(), &|shards| other.encode_shards(shards))
        }),
        decode: Box::new(move |all| {
            through(all, code.n(), &|shards| {
                code.repair_shards(shards, &[1], None)
            })[..data]
                .to_vec()
        }),
    }
}

/// A binary code, whose message is k symbols of one bit, and whose word is bytes.
fn binary(
    file: &'static str,
    name: String,
    (k, len): (usize, usize),
    encode: impl Fn(&[u32], &mut [u8]) -> Result<()> + 'static,
    decode: impl Fn(&[u8], &mut [u32]) -> Result<()> + 'static,
) -> Case {
    Case {
        file,
        name,
        shape: (k, 2),
        encode: Box::new(move |bits| {
            let mut word = vec![0; len];
            encode(
                &[bits
                    .iter()
                    .rev()
                    .fold(0, |sum, &bit| 2 * sum + u32::from(bit))],
                &mut word,
            )
            .unwrap();
            word.into_iter().map(u16::from).collect()
        }),
        decode: Box::new(move |word| {
            let mut message = [0];
            decode(&bytes(word), &mut message).unwrap();
            (0..k).map(|bit| (message[0] >> bit & 1) as u16).collect()
        }),
    }
}

fn mapped(file: &'static str, code: Result<MappedReedMuller>) -> Case {
    let [code, other] = [(); 2].map(|()| code.clone().unwrap());
    let name = format!("{}-{}", code.n(), code.k());
    let shape = (code.k(), code.word_bytes());
    binary(
        file,
        name,
        shape,
        move |m, w| code.encode(m, w),
        move |w, m| other.decode(w, m, None),
    )
}

fn image(order: ImageOrder) -> Case {
    let code = counting_code(&gf(16), 16, 8);
    let field = gf(16);
    let decoder = PermutationDecoder::for_family(&code, Family::Affine).unwrap();
    let make =
        || BinaryImage::new(&decoder, &field.trace_orthogonal_basis().unwrap(), order).unwrap();
    let sender = make();
    let receiver = make();
    let Case {
        encode,
        decode,
        shape,
        ..
    } = word("", String::new(), code);
    Case {
        file: "image",
        name: format!("{order:?}"),
        shape,
        encode: Box::new(move |message| {
            let mut bits = [0; 8];
            sender.to_bits(&encode(message), &mut bits).unwrap();
            bits.map(u16::from).into()
        }),
        decode: Box::new(move |bits| {
            let mut bits = bytes(bits);
            let mut word = [0; 16];
            receiver
                .decode(&mut bits)
                .and(receiver.to_symbols(&bits, &mut word))
                .unwrap();
            decode(&word)
        }),
    }
}

fn version_1() -> Vec<Case> {
    let named = |name, size| ReedSolomon::standard(name, size).unwrap();
    let ccsds = [
        "ccsds-223-dual",
        "ccsds-223-conventional",
        "ccsds-239-dual",
        "ccsds-239-conventional",
    ];
    let mut cases = Vec::new();
    for name in ccsds
        .into_iter()
        .chain(["dvb", "atsc", "dab+", "g709", "kp4"])
    {
        let code = named(name, None);
        cases.push(word(
            name,
            "shortened".into(),
            named(name, Some((code.n() - code.k() + 9, 9))),
        ));
        cases.push(word(name, "whole".into(), code));
    }
    for name in [
        "qr",
        "datamatrix",
        "aztec-4",
        "aztec-6",
        "aztec-8",
        "aztec-10",
        "aztec-12",
        "pdf417",
    ] {
        cases.push(word(name, "15-7".into(), named(name, Some((15, 7)))));
    }
    cases.push(word(
        "maxicode",
        "62-42".into(),
        named("maxicode", Some((62, 42))),
    ));
    for field in [gf(16), Field::binary(8, 0x11b).unwrap(), gf(929), gf(65536)] {
        let name = field.order().to_string();
        let points = [3, 0, 9, 1, 14, 7];
        let multipliers = [1, 2, 3, 4, 5, 6];
        cases.push(word(
            "cyclic",
            name.clone(),
            ReedSolomon::cyclic(&field, 14, 6, 3, 7).unwrap(),
        ));
        cases.push(word(
            "evaluation",
            name,
            ReedSolomon::evaluation(&field, &points, Some(&multipliers), 3).unwrap(),
        ));
    }
    for order in [SymbolOrder::HighestFirst, SymbolOrder::LowestFirst] {
        for (depth, parity) in [(1, 32), (5, 32), (3, 20)] {
            cases.push(frame(
                named("ccsds-223-dual", None),
                Layout { depth, order },
                12,
                parity,
            ));
        }
        cases.push(frame(
            counting_code(&gf(256), 9, 5),
            Layout { depth: 2, order },
            4,
            4,
        ));
    }
    cases.extend([
        shards("cyclic", named("qr", Some((7, 3))), 37),
        shards("evaluation", counting_code(&gf(256), 7, 3), 37),
    ]);
    for code in [3, 5, 7, 9].map(|m| ReedMuller::new(m).unwrap()) {
        let decode = move |word: &[u8], message: &mut [u32]| {
            code.decode(RmMethod::Hadamard, word, message, None)
        };
        let shape = (code.k(), code.word_bytes());
        cases.push(binary(
            "rm",
            code.m().to_string(),
            shape,
            move |m, w| code.encode(m, w),
            decode,
        ));
    }
    cases.extend(
        [(3, 32), (6, 20), (11, 32), (11, 48)]
            .map(|(k, n)| mapped("lte", MappedReedMuller::lte(k, n))),
    );
    cases.extend([
        mapped("dvb-s2", MappedReedMuller::dvb_s2()),
        mapped("repeated", MappedReedMuller::repeated(7, 3)),
    ]);
    cases.extend([ImageOrder::Word, ImageOrder::Class].map(image));
    let encode = |message: &[u32], bytes: &mut [u8]| {
        let mut word = [0];
        Pasquier::new()?
            .encode(message, &mut word)
            .map(|()| bytes.copy_from_slice(&word[0].to_le_bytes()))
    };
    let decode = |bytes: &[u8], message: &mut [u32]| {
        let mut word = [u64::from_le_bytes(bytes.try_into().unwrap())];
        Pasquier::new()?
            .decode(&mut word, None)
            .map(|()| message[0] = word[0] as u32)
    };
    cases.push(binary("pasquier", "64-32".into(), (32, 8), encode, decode));
    cases
}

/// Writes the folder of a version that has none.
fn record(folder: &Path, cases: &[Case]) {
    let mut rng = Rng::with_seed(1);
    let spelled = |symbols: &[u16]| {
        symbols
            .iter()
            .map(|s| format!("{s:x}"))
            .collect::<Vec<_>>()
            .join(",")
    };
    std::fs::create_dir(folder).unwrap();
    for Case {
        file,
        name,
        shape,
        encode,
        ..
    } in cases
    {
        let message: Vec<u16> = (0..shape.0).map(|_| rng.usize(..shape.1) as u16).collect();
        let earlier = std::fs::read_to_string(folder.join(file)).unwrap_or_default();
        let line = format!(
            "{name} {} {}\n",
            spelled(&message),
            spelled(&encode(&message))
        );
        std::fs::write(folder.join(file), earlier + &line).unwrap();
    }
}

fn check(version: &str, cases: Vec<Case>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/release/stored")
        .join(version);
    if std::env::var_os("CORRIGO_WRITE_STORED").is_some() && !folder.exists() {
        record(&folder, &cases);
    }
    let parse = |text: &str| {
        text.split(',')
            .map(|symbol| u16::from_str_radix(symbol, 16).unwrap())
            .collect::<Vec<_>>()
    };
    for Case {
        file,
        name,
        shape,
        encode,
        decode,
    } in cases
    {
        let text = std::fs::read_to_string(folder.join(file)).unwrap();
        let lines: Vec<_> = text
            .lines()
            .filter_map(|line| line.strip_prefix(&format!("{name} ")))
            .collect();
        assert!(!lines.is_empty(), "{file} lacks {name}");
        for line in lines {
            let [message, mut word] = <[&str; 2]>::from(line.split_once(' ').unwrap()).map(parse);
            assert!(
                message.len() == shape.0
                    && message.iter().all(|&symbol| usize::from(symbol) < shape.1)
            );
            assert_eq!(encode(&message), word, "{file} {name}");
            // Clearing a bit, or setting the lowest, leaves an element of any field.
            word[0] = if word[0] == 0 {
                1
            } else {
                word[0] & (word[0] - 1)
            };
            assert_eq!(decode(&word), message, "{file} {name}");
        }
    }
}

#[test]
fn stored_words_are_written_and_read_as_they_were() {
    check("1", version_1());
    check("2", version_2::cases());
    check("3", version_3::cases());
}
