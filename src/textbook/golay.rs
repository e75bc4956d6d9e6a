//! Wolfmann's decoder for the (24,12,8) Golay code: 14 permutations, the fewest possible.
//!
//! The code is the cyclic (23,12) code of 0xc75, with a last bit that makes the weight even.
//! Position 0 is the top bit of a word, and the first 12 positions are the message.
//!
//! [Permutation decoding](super::permutation) needs a set of automorphisms such that, for any three
//! positions, one moves them all out of the message. Wolfmann saw the code as the binary image of
//! the (8,4) Reed–Solomon code over GF(8). Its eight symbols are the points of a space over GF(2),
//! which seven pairs of parallel planes cut in half, and any three points lie in a plane. So one
//! automorphism θ of order 7 runs through the pairs, and another, τ, exchanges the two halves.
//!
//! Here the positions are in the cyclic code's order, which hides the symbols. So θ and τ were
//! found by a seeded walk through the code's group M₂₄, which a test repeats. [`Decoder::new`]
//! proves them: it checks each permutation on the generator matrix, and the set on all 2,024
//! triples.
//!
//! Source: J. Wolfmann, "A permutation decoding of the (24, 12, 8) Golay code", *IEEE Transactions
//! on Information Theory* 29(5), 1983, as Papini cites it.
//!
//! # Example
//!
//! Three wrong bits are corrected, and four are detected.
//!
//! ```
//! use corrigo::textbook::golay::Decoder;
//!
//! let decoder = Decoder::new()?;
//! let c = decoder.encode(0xabc);
//! assert_eq!(decoder.decode(c ^ 0x801001)?, c);
//! assert!(decoder.decode(c ^ 0x801003).is_err());
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::permutation::{self, Permutation};
use super::polynomial::divide;
use super::vector::weight;
use crate::error::{Result, ensure};
use crate::field::Field;

/// The bits in a message and in a word, and the most that are corrected.
const K: usize = 12;
const N: usize = 24;
const T: usize = 3;

/// The generator 0xc75, constant term first.
const G: [u16; 12] = [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1];

/// θ, of order 7. Bit j of the permuted word is bit `THETA[j]` of the word.
pub static THETA: [usize; N] = [
    14, 2, 21, 20, 12, 11, 1, 8, 3, 5, 22, 16, 17, 13, 15, 9, 0, 6, 18, 19, 10, 4, 23, 7,
];

/// τ, which exchanges the message's positions with the parity's.
pub static TAU: [usize; N] = [
    20, 13, 18, 14, 21, 23, 19, 15, 22, 16, 17, 12, 11, 1, 3, 7, 9, 10, 2, 6, 0, 4, 8, 5,
];

/// The code, and its permutations.
#[derive(Clone, Debug)]
pub struct Decoder(permutation::Decoder);

impl Decoder {
    /// The permutations are the seven powers of θ, each alone and followed by τ.
    pub fn new() -> Result<Self> {
        let field = Field::prime(2)?;
        let g = (0..K).map(|i| row(&field, i)).collect();
        let mut permutations = Vec::new();
        let mut power = Permutation((0..N).collect());
        for _ in 0..7 {
            permutations.push(power.clone());
            permutations.push(power.then(&TAU));
            power = power.then(&THETA);
        }
        let decoder = permutation::Decoder {
            field,
            g,
            t: T,
            permutations,
        };

        for sigma in &decoder.permutations {
            ensure!(
                decoder.has_automorphism(sigma),
                Parameter,
                "a permutation is not an automorphism"
            );
        }
        for a in 0..N {
            for b in 0..a {
                for c in 0..b {
                    let clears =
                        |sigma: &Permutation| [a, b, c].iter().all(|j| !sigma.0[..K].contains(j));
                    ensure!(
                        decoder.permutations.iter().any(clears),
                        Parameter,
                        "no permutation clears errors at {a}, {b} and {c}"
                    );
                }
            }
        }
        Ok(Self(decoder))
    }

    /// The codeword of the low 12 bits of `message`.
    pub fn encode(&self, message: u32) -> u32 {
        packed(&self.0.encode_information(&bits(message << K)))
    }

    /// The codeword within three bits of the low 24 of y.
    pub fn decode(&self, y: u32) -> Result<u32> {
        Ok(packed(&self.0.decode(&bits(y))?))
    }
}

/// The codeword with only bit i of its message: X^(22 - i), its remainder, and the parity of those.
fn row(field: &Field, i: usize) -> Vec<u16> {
    let mut c = vec![0; N - 1];
    c[N - 2 - i] = 1;
    let remainder = divide(field, &c, &G).remainder;
    c[..remainder.len()].copy_from_slice(&remainder);
    c.reverse();
    c.push(weight(&c) as u16 % 2);
    c
}

fn bits(word: u32) -> Vec<u16> {
    (0..N).rev().map(|i| (word >> i & 1) as u16).collect()
}

fn packed(bits: &[u16]) -> u32 {
    bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit))
}
