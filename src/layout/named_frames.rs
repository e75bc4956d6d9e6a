//! The frames of standards, by name. A name's meaning never changes.

use super::{FrameFormat, Framing};
use crate::error::{Result, misuse};
use crate::rs::{STANDARDS, Standard};

/// A level of correction in the QR family: the number of words, and the parity of each.
type Level = (u8, u8);

/// ISO/IEC 18004, for each version: its bytes, and its levels L, M, Q and H.
#[rustfmt::skip]
const QR: [(u16, [Level; 4]); 40] = [
    (  26, [( 1,  7), ( 1, 10), ( 1, 13), ( 1, 17)]), (  44, [( 1, 10), ( 1, 16), ( 1, 22), ( 1, 28)]),
    (  70, [( 1, 15), ( 1, 26), ( 2, 18), ( 2, 22)]), ( 100, [( 1, 20), ( 2, 18), ( 2, 26), ( 4, 16)]),
    ( 134, [( 1, 26), ( 2, 24), ( 4, 18), ( 4, 22)]), ( 172, [( 2, 18), ( 4, 16), ( 4, 24), ( 4, 28)]),
    ( 196, [( 2, 20), ( 4, 18), ( 6, 18), ( 5, 26)]), ( 242, [( 2, 24), ( 4, 22), ( 6, 22), ( 6, 26)]),
    ( 292, [( 2, 30), ( 5, 22), ( 8, 20), ( 8, 24)]), ( 346, [( 4, 18), ( 5, 26), ( 8, 24), ( 8, 28)]),
    ( 404, [( 4, 20), ( 5, 30), ( 8, 28), (11, 24)]), ( 466, [( 4, 24), ( 8, 22), (10, 26), (11, 28)]),
    ( 532, [( 4, 26), ( 9, 22), (12, 24), (16, 22)]), ( 581, [( 4, 30), ( 9, 24), (16, 20), (16, 24)]),
    ( 655, [( 6, 22), (10, 24), (12, 30), (18, 24)]), ( 733, [( 6, 24), (10, 28), (17, 24), (16, 30)]),
    ( 815, [( 6, 28), (11, 28), (16, 28), (19, 28)]), ( 901, [( 6, 30), (13, 26), (18, 28), (21, 28)]),
    ( 991, [( 7, 28), (14, 26), (21, 26), (25, 26)]), (1085, [( 8, 28), (16, 26), (20, 30), (25, 28)]),
    (1156, [( 8, 28), (17, 26), (23, 28), (25, 30)]), (1258, [( 9, 28), (17, 28), (23, 30), (34, 24)]),
    (1364, [( 9, 30), (18, 28), (25, 30), (30, 30)]), (1474, [(10, 30), (20, 28), (27, 30), (32, 30)]),
    (1588, [(12, 26), (21, 28), (29, 30), (35, 30)]), (1706, [(12, 28), (23, 28), (34, 28), (37, 30)]),
    (1828, [(12, 30), (25, 28), (34, 30), (40, 30)]), (1921, [(13, 30), (26, 28), (35, 30), (42, 30)]),
    (2051, [(14, 30), (28, 28), (38, 30), (45, 30)]), (2185, [(15, 30), (29, 28), (40, 30), (48, 30)]),
    (2323, [(16, 30), (31, 28), (43, 30), (51, 30)]), (2465, [(17, 30), (33, 28), (45, 30), (54, 30)]),
    (2611, [(18, 30), (35, 28), (48, 30), (57, 30)]), (2761, [(19, 30), (37, 28), (51, 30), (60, 30)]),
    (2876, [(19, 30), (38, 28), (53, 30), (63, 30)]), (3034, [(20, 30), (40, 28), (56, 30), (66, 30)]),
    (3196, [(21, 30), (43, 28), (59, 30), (70, 30)]), (3362, [(22, 30), (45, 28), (62, 30), (74, 30)]),
    (3532, [(24, 30), (47, 28), (65, 30), (77, 30)]), (3706, [(25, 30), (49, 28), (68, 30), (81, 30)]),
];

/// ISO/IEC 18004's Micro QR, which is one word: the version and level, the data, and the parity.
#[rustfmt::skip]
const MICRO_QR: [(&str, u8, u8); 8] = [
    ("m1", 3, 2),
    ("m2-l", 5, 5), ("m2-m", 4, 6),
    ("m3-l", 11, 6), ("m3-m", 9, 8),
    ("m4-l", 16, 8), ("m4-m", 14, 10), ("m4-q", 10, 14),
];

/// ISO/IEC 23941, for each size of rMQR: its bytes, and its levels M and H.
#[rustfmt::skip]
const RMQR: [(&str, u16, [Level; 2]); 32] = [
    ("r7x43",    13, [(1,  7), (1, 10)]), ("r7x59",    21, [(1,  9), (1, 14)]),
    ("r7x77",    32, [(1, 12), (1, 22)]), ("r7x99",    44, [(1, 16), (1, 30)]),
    ("r7x139",   68, [(1, 24), (2, 22)]), ("r9x43",    21, [(1,  9), (1, 14)]),
    ("r9x59",    33, [(1, 12), (1, 22)]), ("r9x77",    49, [(1, 18), (2, 16)]),
    ("r9x99",    66, [(1, 24), (2, 22)]), ("r9x139",   99, [(2, 18), (3, 22)]),
    ("r11x27",   15, [(1,  8), (1, 10)]), ("r11x43",   31, [(1, 12), (1, 20)]),
    ("r11x59",   47, [(1, 16), (2, 16)]), ("r11x77",   67, [(1, 24), (2, 22)]),
    ("r11x99",   89, [(2, 16), (2, 30)]), ("r11x139", 132, [(2, 24), (3, 30)]),
    ("r13x27",   21, [(1,  9), (1, 14)]), ("r13x43",   41, [(1, 14), (1, 28)]),
    ("r13x59",   60, [(1, 22), (2, 20)]), ("r13x77",   85, [(2, 16), (2, 28)]),
    ("r13x99",  113, [(2, 20), (3, 26)]), ("r13x139", 166, [(3, 20), (4, 28)]),
    ("r15x43",   51, [(1, 18), (2, 18)]), ("r15x59",   74, [(1, 26), (2, 24)]),
    ("r15x77",  103, [(2, 18), (3, 24)]), ("r15x99",  136, [(2, 24), (4, 22)]),
    ("r15x139", 199, [(3, 24), (5, 26)]), ("r17x43",   61, [(1, 22), (2, 20)]),
    ("r17x59",   88, [(2, 16), (2, 30)]), ("r17x77",  122, [(2, 22), (3, 28)]),
    ("r17x99",  160, [(3, 20), (4, 26)]), ("r17x139", 232, [(4, 20), (6, 26)]),
];

/// ISO/IEC 16022, and then the rectangles that ISO/IEC 21471 (DMRE) adds: the rows and columns,
/// the data, the words, and the parity of each.
#[rustfmt::skip]
const DATA_MATRIX: [(&str, u16, u8, u8); 48] = [
    ("10x10", 3, 1, 5), ("12x12", 5, 1, 7), ("14x14", 8, 1, 10), ("16x16", 12, 1, 12), ("18x18", 18, 1, 14),
    ("20x20", 22, 1, 18), ("22x22", 30, 1, 20), ("24x24", 36, 1, 24), ("26x26", 44, 1, 28),
    ("32x32", 62, 1, 36), ("36x36", 86, 1, 42), ("40x40", 114, 1, 48), ("44x44", 144, 1, 56),
    ("48x48", 174, 1, 68), ("52x52", 204, 2, 42), ("64x64", 280, 2, 56), ("72x72", 368, 4, 36),
    ("80x80", 456, 4, 48), ("88x88", 576, 4, 56), ("96x96", 696, 4, 68), ("104x104", 816, 6, 56),
    ("120x120", 1050, 6, 68), ("132x132", 1304, 8, 62), ("144x144", 1558, 10, 62),
    ("8x18", 5, 1, 7), ("8x32", 10, 1, 11), ("12x26", 16, 1, 14), ("12x36", 22, 1, 18),
    ("16x36", 32, 1, 24), ("16x48", 49, 1, 28),

    ("8x48", 18, 1, 15), ("8x64", 24, 1, 18), ("8x80", 32, 1, 22), ("8x96", 38, 1, 28),
    ("8x120", 49, 1, 32), ("8x144", 63, 1, 36), ("12x64", 43, 1, 27), ("12x88", 64, 1, 36),
    ("16x64", 62, 1, 36), ("20x36", 44, 1, 28), ("20x44", 56, 1, 34), ("20x64", 84, 1, 42),
    ("22x48", 72, 1, 38), ("24x48", 80, 1, 41), ("24x64", 108, 1, 46), ("26x40", 70, 1, 38),
    ("26x48", 90, 1, 42), ("26x64", 118, 1, 50),
];

const NAMES: &str = "qr-1-l to qr-40-h, microqr-m1, microqr-m2-l to microqr-m4-q, \
    rmqr-r7x43-m to rmqr-r17x139-h, datamatrix-10x10 to datamatrix-144x144, \
    datamatrix-8x18 to datamatrix-26x64, datamatrix-144x144-iso, maxicode-standard, \
    maxicode-enhanced, rs41, rs41-extended, uat-uplink, jt65";

/// `data` symbols shared as evenly as can be among `words` of a standard's code, with `parity`
/// each. Dealt data gives the first words any extra symbols, and otherwise the last have them.
fn shared(
    code: &str,
    data: usize,
    words: usize,
    parity: usize,
    format: FrameFormat,
) -> Result<Framing> {
    let mut lens: Vec<u32> = (0..words).map(|i| ((data + i) / words) as u32).collect();
    if format.contains(FrameFormat::DEALT) {
        lens.reverse();
    }
    let k = data.div_ceil(words);
    Framing::new(
        &Standard::find(STANDARDS, code)?.code(Some((k + parity, k)))?,
        &lens,
        None,
        format,
    )
}

/// A symbol of `bytes` bytes, interleaved as QR Code is.
fn qr_symbol(bytes: u16, (words, parity): Level) -> Result<Framing> {
    let words = usize::from(words);
    let parity = usize::from(parity);
    let data = usize::from(bytes) - words * parity;
    shared("qr", data, words, parity, FrameFormat::default())
}

fn qr(size: &str) -> Option<Result<Framing>> {
    let (version, level) = size.split_once('-')?;
    let version = (1..=QR.len()).find(|number| version == number.to_string())?;
    let level = ["l", "m", "q", "h"]
        .iter()
        .position(|&name| name == level)?;
    let (bytes, levels) = QR[version - 1];
    Some(qr_symbol(bytes, levels[level]))
}

fn micro_qr(size: &str) -> Option<Result<Framing>> {
    let &(_, data, parity) = MICRO_QR.iter().find(|row| row.0 == size)?;
    Some(qr_symbol((data + parity).into(), (1, parity)))
}

fn rmqr(size: &str) -> Option<Result<Framing>> {
    let (size, level) = size.split_once('-')?;
    let &(_, bytes, levels) = RMQR.iter().find(|row| row.0 == size)?;
    let level = ["m", "h"].iter().position(|&name| name == level)?;
    Some(qr_symbol(bytes, levels[level]))
}

fn data_matrix(size: &str) -> Option<Result<Framing>> {
    let (size, format) = match size {
        "144x144-iso" => ("144x144", FrameFormat::DEALT),
        _ => (size, FrameFormat::DEALT | FrameFormat::ROTATING),
    };
    let &(_, data, words, parity) = DATA_MATRIX.iter().find(|row| row.0 == size)?;
    Some(shared(
        "datamatrix",
        data.into(),
        words.into(),
        parity.into(),
        format,
    ))
}

impl Framing {
    /// The frame with this name, in any case, such as `qr-5-q`, `datamatrix-52x52` or `rs41`. An
    /// unknown name gets the known ones.
    pub fn standard(name: &str) -> Result<Self> {
        use FrameFormat as F;
        let maxicode = |data: usize, parity: usize| {
            Ok(shared("maxicode", 10, 1, 10, F::DEALT)?.followed_by(shared(
                "maxicode",
                data,
                2,
                parity,
                F::DEALT,
            )?))
        };
        let rs41 = |data: usize| {
            shared(
                "rs41",
                data,
                2,
                24,
                F::DEALT | F::PARITY_BY_WORD | F::LOWEST_FIRST,
            )
        };
        let lower = name.to_ascii_lowercase();
        let known = match lower.split_once('-').unwrap_or((&lower, "")) {
            _ if lower.ends_with('-') => None,
            ("qr", size) => qr(size),
            ("microqr", size) => micro_qr(size),
            ("rmqr", size) => rmqr(size),
            ("datamatrix", size) => data_matrix(size),
            ("maxicode", "standard") => Some(maxicode(84, 20)),
            ("maxicode", "enhanced") => Some(maxicode(68, 28)),
            ("rs41", "") => Some(rs41(264)),
            ("rs41", "extended") => Some(rs41(462)),
            ("uat", "uplink") => Some(shared("uat", 432, 6, 20, F::default())),
            ("jt65", "") => Some(shared("jt65", 12, 1, 51, F::LOWEST_FIRST)),
            _ => None,
        };
        known.unwrap_or_else(|| {
            Err(misuse!(
                Selector,
                "\"{name:.40}\" is not a frame; the names are {NAMES}"
            ))
        })
    }
}
