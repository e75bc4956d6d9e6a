//! Seeded inputs and shared assertions.

use std::fmt::Debug;

use corrigo::{Backend, ErrorKind, Field, ReedSolomon, Result, RsMethod};
pub use fastrand::Rng;

pub const METHODS: [RsMethod; 3] = [
    RsMethod::Auto,
    RsMethod::BerlekampWelch,
    RsMethod::BerlekampMassey,
];

/// A primitive polynomial of each degree from 1 to 16.
pub const PRIMITIVE: [u32; 16] = [
    0x3, 0x7, 0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x4443,
    0x8003, 0x1100b,
];

/// Stands for GF(256) in the CCSDS dual basis, where the unit is not written 1.
pub const DUAL: u32 = 0;

/// Stands for GF(65536) in Leopard's Cantor basis, where the symbol 2 is not x.
pub const CANTOR: u32 = 1;

/// An irreducible polynomial for some of the fields GF(p^m), as (p, m, polynomial).
pub const EXTENSIONS: [(u32, u32, u32); 7] = [
    (3, 2, 10),
    (5, 2, 47),
    (3, 3, 34),
    (7, 3, 641),
    (3, 6, 908),
    (3, 10, 61_160),
    (251, 2, 63_002),
];

/// GF(q), for a prime, a power of 2, or one of the [`EXTENSIONS`].
pub fn gf(q: u32) -> Field {
    if q == DUAL {
        return ReedSolomon::standard("ccsds-223-dual", None)
            .unwrap()
            .field()
            .clone();
    }
    if q == CANTOR {
        return named("reed-solomon-simd", 1, 1).field().clone();
    }
    if let Some(&(p, m, poly)) = EXTENSIONS.iter().find(|(p, m, _)| p.pow(*m) == q) {
        return Field::extension(p, m, poly).unwrap();
    }
    match q.is_power_of_two() {
        true => Field::binary(q.ilog2(), PRIMITIVE[q.ilog2() as usize - 1]).unwrap(),
        false => Field::prime(q).unwrap(),
    }
}

/// A standard's code with k data and r parity shards.
pub fn named(name: &str, k: usize, r: usize) -> ReedSolomon {
    ReedSolomon::standard(name, Some((k + r, k))).unwrap()
}

pub fn on_backends(field: Field) -> impl Iterator<Item = Field> {
    Backend::available().map(move |backend| field.with_backend(backend))
}

/// Each of the fields on each back end.
pub fn fields(orders: &[u32]) -> impl Iterator<Item = Field> {
    orders.iter().flat_map(|&q| on_backends(gf(q)))
}

pub fn symbols(rng: &mut Rng, field: &Field, len: usize) -> Vec<u16> {
    (0..len)
        .map(|_| rng.usize(..field.order()) as u16)
        .collect()
}

pub fn nonzero(rng: &mut Rng, field: &Field) -> u16 {
    rng.usize(1..field.order()) as u16
}

pub fn bytes(symbols: &[u16]) -> Vec<u8> {
    symbols.iter().map(|&s| u8::try_from(s).unwrap()).collect()
}

/// `count` distinct positions below `n`, in random order.
pub fn positions(rng: &mut Rng, n: usize, count: usize) -> Vec<u32> {
    let mut all: Vec<u32> = (0..n as u32).collect();
    (0..count).for_each(|i| all.swap(i, rng.usize(i..n)));
    all.truncate(count);
    all
}

/// The evaluation code at the points 0, 1, …, n - 1.
pub fn counting_code(field: &Field, n: usize, k: usize) -> ReedSolomon {
    ReedSolomon::evaluation(
        field,
        &(0..n).map(|x| x as u16).collect::<Vec<_>>(),
        None,
        k,
    )
    .unwrap()
}

/// An evaluation code with random points and multipliers.
pub fn random_code(rng: &mut Rng, field: &Field, n: usize, k: usize) -> ReedSolomon {
    let points: Vec<u16> = positions(rng, field.order(), n)
        .iter()
        .map(|&x| x as u16)
        .collect();
    let multipliers: Vec<u16> = (0..n).map(|_| nonzero(rng, field)).collect();
    ReedSolomon::evaluation(field, &points, Some(&multipliers), k).unwrap()
}

pub fn encoded(code: &ReedSolomon, message: &[u16]) -> Vec<u16> {
    let mut word = vec![0; code.n()];
    code.encode(message, &mut word).unwrap();
    word
}

pub fn codeword(rng: &mut Rng, code: &ReedSolomon) -> Vec<u16> {
    encoded(code, &symbols(rng, code.field(), code.k()))
}

/// The word with `errors` symbols changed and `erased` others random, and where those are.
pub fn damage(
    rng: &mut Rng,
    field: &Field,
    word: &[u16],
    errors: usize,
    erased: usize,
) -> (Vec<u16>, Vec<u32>) {
    let mut word = word.to_vec();
    let mut places = positions(rng, word.len(), errors + erased);
    for i in places.split_off(erased) {
        word[i as usize] = field.add(word[i as usize], nonzero(rng, field));
    }
    for &i in &places {
        word[i as usize] = symbols(rng, field, 1)[0];
    }
    (word, places)
}

pub use crate::downlink::gaussian;

/// The bits of `word` as ±`signal`, in Gaussian noise of deviation `sigma`.
pub fn bpsk(rng: &mut Rng, field: &Field, word: &[u16], signal: f64, sigma: f64) -> Vec<f32> {
    let bits = word
        .iter()
        .flat_map(|symbol| (0..field.degree()).rev().map(move |b| symbol >> b & 1));
    bits.map(|bit| (signal * (1.0 - 2.0 * f64::from(bit)) + sigma * gaussian(rng)) as f32)
        .collect()
}

/// The power in each of q tones for each symbol, at this ratio of signal to noise.
pub fn fsk(rng: &mut Rng, field: &Field, word: &[u16], ratio: f64) -> Vec<f32> {
    let tones = word
        .iter()
        .flat_map(|&symbol| (0..field.order()).map(move |tone| tone == usize::from(symbol)));
    tones
        .map(|is_sent| {
            ((gaussian(rng) + f64::from(is_sent) * (2.0 * ratio).sqrt()).powi(2)
                + gaussian(rng).powi(2)) as f32
        })
        .collect()
}

pub fn differences<T: PartialEq>(a: &[T], b: &[T]) -> Vec<u32> {
    (0..a.len())
        .filter(|&i| a[i] != b[i])
        .map(|i| i as u32)
        .collect()
}

/// Asserts an error of this kind whose message has `words`.
#[track_caller]
pub fn refused<T: Debug>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(
        error.to_string().contains(words),
        "\"{error}\" lacks \"{words}\""
    );
}

/// Says that a test did not run, which in CI is a failure. The harness hides `eprintln!`, so this
/// writes to the stream itself.
pub fn skip(reason: &str) {
    use std::io::Write;
    assert!(std::env::var_os("CI").is_none(), "not run: {reason}");
    std::io::stderr()
        .write_all(format!("skipped: {reason}\n").as_bytes())
        .unwrap();
}

pub fn hex(text: &str) -> Vec<u8> {
    (0..text.len())
        .step_by(2)
        .map(|i| u8::from_str_radix(&text[i..i + 2], 16).unwrap())
        .collect()
}

/// Every vector of `len` elements.
pub fn all_vectors(field: &Field, len: usize) -> impl Iterator<Item = Vec<u16>> {
    let q = field.order();
    (0..q.pow(len as u32)).map(move |index| {
        (0..len)
            .rev()
            .map(|j| (index / q.pow(j as u32) % q) as u16)
            .collect()
    })
}

/// Symbols of `width` bits end to end, bit by bit.
pub fn packed(symbols: &[u16], width: u32, is_msb_first: bool) -> Vec<u8> {
    let place = |i: u32, of: u32| if is_msb_first { of - 1 - i } else { i };
    let bits: Vec<u16> = symbols
        .iter()
        .flat_map(|symbol| (0..width).map(move |i| symbol >> place(i, width) & 1))
        .collect();
    bits.chunks(8)
        .map(|bits| {
            bits.iter()
                .zip(0..)
                .map(|(&bit, i)| (bit as u8) << place(i, 8))
                .sum()
        })
        .collect()
}
