//! What format version 2 adds: streams, framings, named shards, bit formats and more standards.

use corrigo::*;

use super::{Case, binary, frame, mapped, shards, word};
use crate::support::*;

fn named(name: &str, n: usize, k: usize) -> ReedSolomon {
    ReedSolomon::standard(name, Some((n, k))).unwrap()
}

/// Two whole words and a shortened one.
fn stream(name: &str, code: ReedSolomon) -> Case {
    let reader = code.clone();
    let len = 2 * code.k() + 3;
    Case {
        file: "stream",
        name: name.into(),
        shape: (len, code.field().order()),
        encode: Box::new(move |data| {
            let mut stream = vec![0; code.stream_len(len).unwrap()];
            code.encode_stream(data, &mut stream).unwrap();
            stream
        }),
        decode: Box::new(move |stream| {
            let mut data = vec![0; len];
            reader
                .decode_stream(
                    RsMethod::Auto,
                    &mut stream.to_vec(),
                    &[],
                    Some(&mut data),
                    None,
                )
                .unwrap();
            data
        }),
    }
}

/// A framing of bytes, each of which takes one of `values`.
pub fn framed(file: &'static str, name: &str, framing: Result<Framing>, values: usize) -> Case {
    let writer = framing.unwrap();
    let reader = writer.clone();
    Case {
        file,
        name: name.into(),
        shape: (writer.data_len(), values),
        encode: Box::new(move |data| {
            let mut frame = vec![0; writer.frame_len()];
            writer.encode(&bytes(data), &mut frame).unwrap();
            frame.into_iter().map(u16::from).collect()
        }),
        decode: Box::new(move |frame| {
            let mut data = vec![0; reader.data_len()];
            reader
                .decode(
                    RsMethod::Auto,
                    &mut bytes(frame),
                    &[],
                    Some(&mut data),
                    None,
                )
                .unwrap();
            data.into_iter().map(u16::from).collect()
        }),
    }
}

fn standards() -> Vec<Case> {
    let sizes = [
        ("micropdf417", 20, 12),
        ("hanxin", 25, 21),
        ("fx25", 255, 239),
        ("fx25", 48, 32),
        ("il2p", 15, 13),
        ("uat", 30, 18),
        ("vdl2", 255, 249),
        ("vdl2", 76, 70),
        ("rs41", 156, 132),
        ("jt65", 63, 12),
        ("p25", 24, 12),
        ("dmr", 12, 9),
        ("uwb", 63, 55),
        ("j83b", 128, 122),
        ("kr4", 528, 514),
    ];
    sizes
        .map(|(name, n, k)| word(name, format!("{n}-{k}"), named(name, n, k)))
        .into()
}

fn named_frames() -> Vec<Case> {
    let names = [
        ("qr-1-l", 256),
        ("qr-5-q", 256),
        ("qr-15-h", 256),
        ("datamatrix-10x10", 256),
        ("datamatrix-16x48", 256),
        ("datamatrix-52x52", 256),
        ("datamatrix-144x144", 256),
        ("datamatrix-144x144-iso", 256),
        ("maxicode-standard", 64),
        ("maxicode-enhanced", 64),
        ("rs41", 256),
        ("rs41-extended", 256),
        ("uat-uplink", 256),
        ("jt65", 64),
    ];
    names
        .map(|(name, values)| framed("named-frames", name, Framing::standard(name), values))
        .into()
}

fn framings() -> Vec<Case> {
    use FrameFormat as F;
    let formats = [
        ("default", F::default()),
        ("dealt", F::DEALT),
        ("rotating", F::ROTATING),
        ("parity-by-word", F::PARITY_BY_WORD),
        ("by-word", F::BY_WORD),
        ("picket-fence", F::PICKET_FENCE),
        ("lowest-first", F::LOWEST_FIRST),
        ("padded-after", F::PADDED_AFTER),
        ("punctured", F::PUNCTURED),
        ("packed-msb-first", F::PACKED_MSB_FIRST),
        ("packed-lsb-first", F::PACKED_LSB_FIRST),
    ];
    // Twenty symbols of six bits fill whole bytes.
    let code = named("aztec-6", 30, 22);
    let case = |(name, format): (&str, F)| {
        let values = if name.starts_with("packed") { 256 } else { 64 };
        framed(
            "framing",
            name,
            Framing::new(&code, &[6, 9, 5], Some(&[8, 6, 7]), format),
            values,
        )
    };
    formats.map(case).into()
}

/// Words that a framing or a frame call shortened from `fx25` or `vdl2`, with their zeros first.
/// These are the codes that CHANGELOG.md gives for reading them.
fn padded_before() -> Vec<Case> {
    let cyclic = |poly, k, first_root| {
        ReedSolomon::cyclic(&Field::binary(8, poly).unwrap(), 255, k, first_root, 1)
    };
    let short = named("fx25", 80, 64);
    let same_points = ReedSolomon::evaluation(
        short.field(),
        short.points(),
        Some(short.multipliers()),
        short.k(),
    );
    let codes = [
        ("fx25", cyclic(0x11d, 239, 1).unwrap()),
        ("vdl2", cyclic(0x187, 249, 120).unwrap()),
        ("fx25-80", same_points.unwrap()),
    ];
    let mut cases = Vec::new();
    for (name, code) in codes {
        let parity = code.n() - code.k();
        cases.push(framed(
            "padded-before",
            name,
            Framing::new(&code, &[32], None, FrameFormat::default()),
            256,
        ));
        cases.push(Case {
            file: "padded-before",
            name: format!("{name}-frame"),
            ..frame(code, Layout::interleaved(2), 20, parity)
        });
    }
    cases
}

pub fn cases() -> Vec<Case> {
    let mut cases = vec![
        word(
            "extension",
            "25".into(),
            ReedSolomon::cyclic(&gf(25), 8, 2, 1, 3).unwrap(),
        ),
        word("extension", "729".into(), counting_code(&gf(729), 12, 5)),
        stream("qr", named("qr", 30, 20)),
        stream("pdf417", named("pdf417", 20, 12)),
        stream("evaluation", counting_code(&gf(256), 9, 5)),
        stream("fx25", named("fx25", 255, 239)),
        stream("fx25-48", named("fx25", 48, 32)),
        stream("vdl2", named("vdl2", 255, 249)),
        mapped("dvb-s2x", MappedReedMuller::dvb_s2x()),
    ];
    cases.extend(
        ["backblaze", "zfec", "isa-l-cauchy"].map(|name| shards(name, named(name, 9, 5), 37)),
    );
    for (name, format) in [
        ("msb-first", BitFormat::MSB_FIRST),
        ("unpacked", BitFormat::UNPACKED),
    ] {
        let code = ReedMuller::new(5).unwrap().with_format(format).unwrap();
        let encode = move |message: &[u32], word: &mut [u8]| code.encode(message, word);
        let decode = move |word: &[u8], message: &mut [u32]| {
            code.decode(RmMethod::Hadamard, word, message, None)
        };
        cases.push(binary(
            "rm",
            name.into(),
            (code.k(), code.word_bytes()),
            encode,
            decode,
        ));
    }
    cases
        .into_iter()
        .chain(standards())
        .chain(named_frames())
        .chain(framings())
        .chain(padded_before())
        .collect()
}
