//! A transmitter and a channel for the receiver. The benchmarks use them too.

use corrigo::*;
use fastrand::Rng;

/// The link of the Meteor-M satellites, at any depth.
pub fn meteor_link(depth: usize) -> Link {
    let outer = ReedSolomon::standard("ccsds-223-conventional", None).unwrap();
    let mut link = Link::ccsds(&outer, depth).unwrap();
    link.inner = Some(Convolutional::standard("dvb-s", None).unwrap());
    link
}

pub fn random_frames(rng: &mut Rng, link: &Link, count: usize) -> Vec<Vec<u8>> {
    let mut frames = vec![vec![0; link.outer.k() * link.depth]; count];
    frames.iter_mut().for_each(|frame| rng.fill(frame));
    frames
}

/// The bytes of the frames, with their markers and randomiser.
pub fn framed(link: &Link, frames: &[Vec<u8>]) -> Vec<u8> {
    let mut sent = Vec::new();
    for data in frames {
        let mut body = vec![0; link.outer.n() * link.depth];
        link.outer
            .encode_frame(Layout::interleaved(link.depth), data, &mut body)
            .unwrap();
        for (byte, random) in body.iter_mut().zip(link.randomiser.iter().cycle()) {
            *byte ^= random;
        }
        sent.extend(&link.marker);
        sent.extend(body);
    }
    sent
}

/// The symbols for `bytes`, as 1 for a 0 and -1 for a 1.
pub fn modulated(link: &Link, bytes: &[u8]) -> Vec<f32> {
    let mut bits: Vec<u8> = (0..8 * bytes.len())
        .map(|i| bytes[i / 8] >> (7 - i % 8) & 1)
        .collect();
    if link.nrz_m {
        (1..bits.len()).for_each(|i| bits[i] ^= bits[i - 1]);
    }
    if let Some(inner) = &link.inner {
        let mut coded = vec![0; inner.coded_bits(bits.len()).unwrap()];
        let unpacked = inner.with_format(BitFormat::UNPACKED).unwrap();
        unpacked.encode(&bits, bits.len(), &mut coded).unwrap();
        bits = coded;
    }
    bits.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)).collect()
}

pub fn transmit(link: &Link, frames: &[Vec<u8>]) -> Vec<f32> {
    modulated(link, &framed(link, frames))
}

pub fn gaussian(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

pub fn noisy(rng: &mut Rng, mut symbols: Vec<f32>, deviation: f64) -> Vec<f32> {
    symbols
        .iter_mut()
        .for_each(|symbol| *symbol += (deviation * gaussian(rng)) as f32);
    symbols
}

/// The frames in a whole stream.
pub fn receive<T: Soft>(link: &Link, values: &[T]) -> Vec<ReceivedFrame> {
    let mut receiver = Receiver::new(link.clone()).unwrap();
    receiver.feed(values).unwrap();
    receiver.flush().unwrap();
    std::iter::from_fn(|| receiver.next_frame()).collect()
}
