//! The power sums of one word over GF(256), cut to a fifth of their terms by a 5-point DFT.
//!
//! It equals [`textbook::syndrome::syndromes`](crate::textbook::syndrome::syndromes), for points
//! and weights in geometric progression. It needs GFNI, and works in AES's field.
//!
//! 1. Cut the word into *runs* of 51 symbols, from its end. As 255 = 5 · 51, a sum's weights in one
//!    run are those in the next times a fifth root of unity, which depends only on j mod 5.
//! 2. So add up the runs times the powers of each such root. That is the DFT.
//! 3. Each sum is then 51 terms of one of those five results, which go through a [`PieceMatrix`].

use crate::error::Result;
use crate::field::{CLASSES, Embedding, Field, LANES, PIECE, PieceMatrix, chunks_for};
use crate::simd::{
    Backend, LineAligned, Raw, Simd, Vector, WIDEST, cast, kernel, rows_of, rows_of_mut, unroll,
    with_widest_gfni,
};

const POINTS: usize = CLASSES;
const RUN: usize = 51;

/// A run is loaded as its first 32 symbols and its last 32. These are the pieces of those that are
/// used. The fifth piece, and some of the sixth, repeat earlier terms.
const PIECES: [usize; 7] = [0, 1, 2, 3, 5, 6, 7];

/// The place in its run of each byte that is loaded so.
const PLACES: [u8; WIDEST] = {
    let mut places = [0; _];
    let mut i = 0;
    while i < WIDEST {
        places[i] = if i < LANES { i } else { i + RUN - WIDEST } as u8;
        i += 1;
    }
    places
};

/// For each power of the root, a run's worth of terms.
type Spectrum = [[u64; WIDEST / PIECE]; POINTS];

pub(crate) struct FivePointSums {
    pub backend: Backend,
    pub embedding: Embedding,
    /// The powers of a primitive fifth root of unity ω, each in every byte.
    powers: [u64; POINTS],
    /// Entry j is the power of ω for sum j, for any j below 10.
    exponents: [u8; 2 * POINTS],
    matrix: PieceMatrix,
}

impl FivePointSums {
    /// The shortest word that it takes.
    pub(crate) const SHORTEST: usize = WIDEST;

    /// Its time for any word, as that of so many vector instructions.
    pub(super) const COST: usize = 280;

    /// Whether it beats the whole matrix, which takes about five such for two symbols of each
    /// block.
    #[inline(always)]
    pub fn is_faster(len: usize, terms: usize) -> bool {
        len >= Self::SHORTEST && 5 * len * chunks_for(terms) >= 2 * Self::COST
    }

    /// The field must have an embedding, and there must be [`Self::SHORTEST`] points or more.
    pub fn new(field: &Field, points: &[u16], weights: &[u16], terms: usize) -> Result<Self> {
        let embedding = field.embedding().expect("the caller has checked");
        let images = embedding.images();
        let image = |element: u16| images[usize::from(element as u8)];

        // The last run, and the symbol before it.
        let points = &points[points.len() - RUN - 1..];
        let weights = &weights[weights.len() - RUN - 1..];
        // With ω = α^51, the exponent of a ratio across a run is its log over 51.
        let exponent = |all: &[u16]| {
            let ratio = field.quotient(all[0], all[RUN]);
            field.log(ratio).unwrap_or_default() as usize / RUN
        };
        let [of_weights, of_points] = [exponent(weights), exponent(points)];

        // An item for each byte of the pieces, with 0 for a repeat.
        let as_loaded = |all: &[u16]| {
            let mut loaded = [[0; LANES]; 2];
            let bytes = PIECES
                .iter()
                .flat_map(|piece| piece * PIECE..(piece + 1) * PIECE);
            for (to, byte) in loaded.as_flattened_mut().iter_mut().zip(bytes) {
                let place = usize::from(PLACES[byte]);
                let is_repeat = byte >= LANES && place < LANES;
                *to = if is_repeat { 0 } else { all[1 + place] as u8 };
            }
            loaded
        };
        let points = as_loaded(points);
        let mut own = as_loaded(weights);
        let matrix = PieceMatrix::new(PIECES.len(), terms, &mut |_, column| {
            for (to, &weight) in column.iter_mut().zip(own.as_flattened()) {
                *to = image(weight.into());
            }
            field.values_times_linear(0, &points, &mut own);
        })?;
        Ok(Self {
            backend: field.backend(),
            embedding,
            powers: std::array::from_fn(|i| cast([image(field.exp((RUN * i) as u64)); PIECE])),
            exponents: std::array::from_fn(|j| ((of_weights + j * of_points) % POINTS) as u8),
            matrix,
        })
    }

    /// Sets the `sums`, and zeros after them. A short word has leading zeros.
    #[inline(always)]
    pub fn compute(&self, word: &[u8], sums: &mut [Raw]) {
        with_widest_gfni!(self.backend, |s| kernel!(
            s,
            self.compute_on(s, word, self.embedding.back, sums)
        ))
    }

    /// The same as part of a kernel. The sums are taken out of AES's field by `matrix`.
    #[inline(always)]
    pub fn compute_on<S: Simd>(&self, s: S, word: &[u8], matrix: u64, sums: &mut [Raw]) {
        let LineAligned(spectrum) = &mut LineAligned(Spectrum::default());
        unroll!(for part in 0..WIDEST / S::BYTES {
            let values = self.dft(s, self.runs(s, word, part));
            unroll!(for k in 0..POINTS {
                rows_of_mut(bytemuck::bytes_of_mut(&mut spectrum[k]))[part] = values[k].raw();
            });
        });
        self.matrix.multiply(
            s,
            PIECES.len(),
            #[inline(always)]
            |j, i| {
                let (block, class) = (j / LANES, j % LANES);
                let k = self.exponents[block * LANES % POINTS + class];
                spectrum[usize::from(k).min(POINTS - 1)][PIECES[i]]
            },
            matrix,
            sums,
        );
    }

    /// One `part` of each run, from the last, in AES's field.
    #[inline(always)]
    fn runs<S: Simd>(&self, s: S, word: &[u8], part: usize) -> [S::V; POINTS] {
        let mut runs = [s.zero(); POINTS];
        unroll!(for a in 0..POINTS {
            let left = word.len().saturating_sub(a * RUN);
            if left >= RUN {
                let halves = [
                    &rows_of(&word[left - RUN..])[0],
                    &rows_of(&word[left - LANES..])[0],
                ];
                runs[a] = s.load_parts([halves[part], halves[1]]);
            } else if left > 0 {
                // What is left is moved to the end of a run of zeros.
                let places = s
                    .load(&rows_of(&PLACES)[part])
                    .sub8(s.splat((RUN - left) as u8));
                let start = word.first_chunk().expect("a word is that long");
                runs[a] = s.look_up_64(start, places).and_not(s.zero().gt8(places));
            }
            runs[a] = s.affine(runs[a], s.splat(self.embedding.into));
        });
        runs
    }

    /// Σ y_a ω^(ak), for each k. It takes six products, since η = ω + ω⁴ has ω² + ω³ = η + 1.
    #[inline(always)]
    fn dft<S: Simd>(&self, s: S, [y0, y1, y2, y3, y4]: [S::V; POINTS]) -> [S::V; POINTS] {
        let omega = s.splat(self.powers[1]);
        let omega_2 = s.splat(self.powers[2]);
        let omega_4 = s.splat(self.powers[4]);
        let eta = omega ^ omega_4;
        let outer = y1 ^ y4;
        let inner = y2 ^ y3;
        let shared = y0 ^ s.aes_mul(eta, y3 ^ y4);
        let first = shared ^ y3 ^ s.aes_mul(omega, outer) ^ s.aes_mul(omega_2, inner);
        let second = shared ^ y4 ^ s.aes_mul(omega_2, outer) ^ s.aes_mul(omega_4, inner);
        let mirror = s.aes_mul(eta, outer ^ inner);
        [
            y0 ^ outer ^ inner,
            first,
            second,
            second ^ mirror ^ outer,
            first ^ mirror ^ inner,
        ]
    }
}
