//! Permutation decoding: move the errors out of the way.
//!
//! Take a code with generator matrix G = (I | M), so that the first k symbols of a codeword are its
//! *information*. The *syndrome* of y is its last n - k symbols, less those that its information
//! would encode to. MacWilliams' theorem: with at most t errors, the syndrome has weight at most t
//! exactly when the information is right. (If it is wrong, it encodes to another codeword, which is
//! more than t from y.) Encoding it again then corrects the word.
//!
//! An *automorphism* is a permutation of the positions that takes codewords to codewords. So try
//! one after another, until one moves every error out of the first k positions.
//!
//! Papini gives such sets for Reed–Solomon codes. A map X → a(X + b) keeps a polynomial's degree,
//! so if it permutes the points, it is an automorphism. If the first k points are an additive or a
//! multiplicative subgroup, then translations or multiplications bring each coset to the front, and
//! any errors that spare one coset are corrected.
//!
//! Sources: F. J. MacWilliams, "Permutation decoding of systematic codes", *Bell System Technical
//! Journal* 43(1), 485–505, 1964; O. Papini, "Décodage de certaines classes de codes de
//! Reed-Solomon", *Traitement du Signal*, introduction and section 1.
//!
//! # Example
//!
//! An (8,2) code over GF(8) has the four cosets {0,1}, {2,3}, {4,5} and {6,7}. Three errors must
//! spare one of them.
//!
//! ```
//! use corrigo::Field;
//! use corrigo::textbook::{permutation::Decoder, reed_solomon::Code};
//!
//! let code = Code::new(&Field::binary(3, 0xb)?, &[0, 1, 2, 3, 4, 5, 6, 7], None, 2)?;
//! let translations = Decoder::affine(&code, &[1], &[0, 2, 4, 6])?;
//! // F = X, with errors in the first three cosets.
//! assert_eq!(translations.decode(&[5, 1, 2, 0, 7, 5, 6, 7])?, [0, 1, 2, 3, 4, 5, 6, 7]);
//! # Ok::<(), corrigo::Error>(())
//! ```

use super::reed_solomon::Code;
use super::vector::{self, times_matrix, weight};
use crate::error::{Error, Result, ensure, misuse};
use crate::field::Field;

/// A systematic code, and a set P of its automorphisms.
#[derive(Clone, Debug)]
pub struct Decoder {
    pub(super) field: Field,
    /// The rows of G = (I | M).
    pub(super) g: Vec<Vec<u16>>,
    pub(super) t: usize,
    pub(super) permutations: Vec<Permutation>,
}

/// σ takes y to the word whose symbol j is y_σ(j).
#[derive(Clone, Debug)]
pub(super) struct Permutation(pub Vec<usize>);

impl Permutation {
    pub fn apply(&self, y: &[u16]) -> Vec<u16> {
        self.0.iter().map(|&source| y[source]).collect()
    }

    /// This permutation, followed by `next`.
    pub fn then(&self, next: &[usize]) -> Self {
        Self(next.iter().map(|&j| self.0[j]).collect())
    }

    pub fn undo(&self, permuted: &[u16]) -> Vec<u16> {
        let mut y = vec![0; permuted.len()];
        for (&source, &symbol) in self.0.iter().zip(permuted) {
            y[source] = symbol;
        }
        y
    }
}

impl Decoder {
    /// Papini's decoder for a Reed–Solomon code, by the maps X → a(X + b) for each a of
    /// `multipliers` and each b of `offsets`.
    pub fn affine(code: &Code, multipliers: &[u16], offsets: &[u16]) -> Result<Self> {
        let field = &code.field;
        field.check("multipliers", multipliers)?;
        field.check("offsets", offsets)?;
        ensure!(
            !multipliers.is_empty() && !offsets.is_empty(),
            Length,
            "maps is empty, but the decoder needs at least one"
        );
        ensure!(!multipliers.contains(&0), Parameter, "a multiplier is 0");

        let mut g = Vec::new();
        for i in 0..code.k {
            let mut unit = vec![0; code.k];
            unit[i] = field.one();
            g.push(code.encode(&code.interpolate(&unit)?)?);
        }
        let t = (code.n - code.k) / 2;
        let mut decoder = Self {
            field: field.clone(),
            g,
            t,
            permutations: Vec::new(),
        };

        for &a in multipliers {
            for &b in offsets {
                let position_of_image = |&x: &u16| {
                    let image = field.mul(a, field.add(x, b));
                    code.x.iter().position(|&point| point == image)
                };
                let sources: Option<Vec<usize>> = code.x.iter().map(position_of_image).collect();
                let sigma = sources
                    .map(Permutation)
                    .filter(|sigma| decoder.has_automorphism(sigma))
                    .ok_or_else(|| misuse!(Parameter, "X → {a}(X + {b}) is not an automorphism"))?;
                decoder.permutations.push(sigma);
            }
        }
        Ok(decoder)
    }

    /// The codeword within t of y, if some permutation clears the information of errors.
    pub fn decode(&self, y: &[u16]) -> Result<Vec<u16>> {
        vector::check(&self.field, "y", y, self.g[0].len())?;
        for sigma in &self.permutations {
            let permuted = sigma.apply(y);
            if weight(&self.syndrome(&permuted)) <= self.t {
                return Ok(sigma.undo(&self.encode_information(&permuted)));
            }
        }
        Err(Error::UNCORRECTABLE)
    }

    /// (y_1, …, y_k) · G.
    pub(super) fn encode_information(&self, y: &[u16]) -> Vec<u16> {
        times_matrix(&self.field, &y[..self.g.len()], &self.g)
    }

    /// S = H·y, for the check matrix H = (-Mᵀ | I).
    pub(super) fn syndrome(&self, y: &[u16]) -> Vec<u16> {
        let c = self.encode_information(y);
        (self.g.len()..y.len())
            .map(|j| self.field.sub(y[j], c[j]))
            .collect()
    }

    pub(super) fn has_automorphism(&self, sigma: &Permutation) -> bool {
        self.g
            .iter()
            .all(|row| weight(&self.syndrome(&sigma.apply(row))) == 0)
    }
}
