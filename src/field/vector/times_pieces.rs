//! One word times a matrix of constants in AES's field, eight symbols to a load. It needs GFNI.
//!
//! It equals `textbook::vector::times_matrix`. `times_word` spends two loads on each symbol. Here:
//!
//! 1. A *piece* of eight symbols is broadcast. Each 64 bits of a vector multiply it by the weights
//!    of a different output.
//! 2. Output j is summed in vector j mod 5, its *class*. Each class may have pieces of its own.
//! 3. Add up each output's eight bytes. An affine map whose *matrix* is those bytes transposes
//!    their bits, and on the way can take them to another field. A second one takes the parity of
//!    each row of that.
//! 4. Put the outputs in order.

use crate::error::Result;
use crate::field::{LANES, MAX_BYTE_ORDER};
use crate::simd::{Aligned, Raw, Simd, Vector, WIDEST, leading, rows_of, rows_of_mut, unroll};

/// Five vectors of eight outputs hold a block of 32.
pub(crate) const CLASSES: usize = 5;

/// The symbols in a piece.
pub(crate) const PIECE: usize = size_of::<u64>();

/// Where step 3 leaves each output of a block: number 5q + c is byte c of the qth 64 bits.
const ORDER: [u8; WIDEST] = {
    let mut order = [0; _];
    let mut j = 0;
    while j < LANES {
        order[j] = (j / CLASSES * PIECE + j % CLASSES) as u8;
        j += 1;
    }
    order
};

pub(crate) struct PieceMatrix {
    /// For each block of outputs, each piece and each class: the weights of eight outputs.
    weights: Aligned<[[u8; WIDEST]; CLASSES]>,
    outputs: usize,
}

impl PieceMatrix {
    /// `column(j, weights)` gives those of output j, for each output in turn.
    pub fn new(
        pieces: usize,
        outputs: usize,
        column: &mut dyn FnMut(usize, &mut [u8]),
    ) -> Result<Self> {
        let mut weights =
            Aligned::<[[u8; WIDEST]; CLASSES]>::zeroed(outputs.div_ceil(LANES) * pieces)?;
        let own = &mut [[0; PIECE]; MAX_BYTE_ORDER / PIECE][..pieces];
        for j in 0..outputs {
            column(j, own.as_flattened_mut());
            let (slot, class) = (j % LANES / CLASSES, j % LANES % CLASSES);
            for (to, piece) in weights[j / LANES * pieces..].iter_mut().zip(&*own) {
                to[class].as_chunks_mut().0[slot] = *piece;
            }
        }
        Ok(Self { weights, outputs })
    }

    /// Sets blocks of the product, with zeros after its end, each mapped by `matrix` for
    /// [`Simd::affine`]. `piece(j, i)` is the ith of the `pieces` for the class of output j.
    #[inline(always)]
    pub fn multiply<S: Simd>(
        &self,
        s: S,
        pieces: usize,
        piece: impl Fn(usize, usize) -> u64,
        matrix: u64,
        out: &mut [Raw],
    ) {
        for (block, out) in out.iter_mut().enumerate() {
            let first = block * LANES;
            let weights = &self.weights[block * pieces..][..pieces];
            let mut spread = [0; WIDEST];
            unroll!(for part in 0..WIDEST / S::BYTES {
                if first + part * CLASSES * S::BYTES / PIECE < self.outputs {
                    let mut sums = [s.zero(); CLASSES];
                    for (i, weights) in weights.iter().enumerate() {
                        unroll!(for c in 0..CLASSES {
                            let weights = s.load(&rows_of(&weights[c])[part]);
                            sums[c] = sums[c] ^ s.aes_mul(s.splat(piece(first + c, i)), weights);
                        });
                    }
                    rows_of_mut(&mut spread)[part] = totals(s, sums, matrix).raw();
                }
            });
            *out = leading(
                s.look_up_64(&spread, s.load(&leading(&ORDER)))
                    .raw()
                    .as_ref(),
            );
        }
    }
}

/// Step 3.
#[inline(always)]
fn totals<S: Simd>(s: S, sums: [S::V; CLASSES], matrix: u64) -> S::V {
    let mut totals = s.zero();
    unroll!(for c in 0..CLASSES {
        let transposed = s.affine(s.splat(matrix), sums[c]);
        totals = totals ^ s.affine(s.splat(0xffu64 << (8 * c)), transposed);
    });
    totals
}
