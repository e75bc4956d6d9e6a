//! One word's parity from its message's syndromes, for cyclic codes over GF(256) with GFNI.
//!
//! It equals [`textbook::cyclic::encode`](crate::textbook::cyclic::encode). The parity must cancel
//! those syndromes, so it is them times the inverse of its own Vandermonde matrix. By the DFT they
//! cost a fifth of what the parity matrix does, and the inverse has only n - k rows.

use super::word::ParityRows;
use crate::error::Result;
use crate::field::{Field, MAX_BYTE_ORDER, Matrix, PIECE, PieceMatrix};
use crate::memory;
use crate::poly::{FivePointSums, from_roots};
use crate::simd::{IDENTITY_MATRIX, LineAligned, Raw, Simd, kernel, with_widest_gfni};

/// The parity is at most this long, since the message is longer still.
const MOST_PARITY: usize = (MAX_BYTE_ORDER - FivePointSums::SHORTEST) / 2;

pub(crate) struct BySyndromes {
    pub syndromes: FivePointSums,
    /// Row j is the parity of a message whose only syndrome is S_j = 1, when it is taken as a word.
    inverse: PieceMatrix,
    /// The end of the parity matrix, for a message that is too short for the DFT.
    pub last_rows: Matrix,
    r: usize,
}

impl BySyndromes {
    /// Whether it beats the whole matrix: it should have well under half the rows.
    pub(super) fn is_faster(field: &Field, k: usize, r: usize) -> bool {
        field.embedding().is_some() && r > 0 && k >= FivePointSums::SHORTEST + r
    }

    pub(super) fn new(rows: &ParityRows, checks: &[u16]) -> Result<Self> {
        let ParityRows {
            field, points, k, ..
        } = *rows;
        let r = points.len() - k;
        let logs = field.logs();

        // In its word the message stands r places earlier, which multiplies each syndrome.
        let last = points.len() - 1;
        let shifts = &mut [0; MOST_PARITY][..r];
        let of_checks = field.quotient(checks[last - r], checks[last]);
        field.progression(
            of_checks,
            field.quotient(points[last - r], points[last]),
            shifts,
        );

        // Column i is the Lagrange polynomial of parity point i, over its weight. The divisions by
        // each x - x_i go side by side, and so do the values of their quotients at x_i.
        let vanishing = from_roots(field, &points[k..])?;
        let mut quotients = memory::filled(0, r * r)?;
        let carries = &mut [0; MOST_PARITY][..r];
        let slopes = &mut [0; MOST_PARITY][..r];
        for (row, &term) in quotients.chunks_exact_mut(r).zip(&vanishing[1..]).rev() {
            for (i, &x) in points[k..].iter().enumerate() {
                carries[i] = logs.mul(carries[i], x) ^ term;
                slopes[i] = logs.mul(slopes[i], x) ^ carries[i];
            }
            row.copy_from_slice(carries);
        }
        let syndromes = FivePointSums::new(field, points, checks, r)?;
        let images = syndromes.embedding.images();
        let inverse = PieceMatrix::new(r.div_ceil(PIECE), r, &mut |i, column| {
            let divisor = logs.mul(checks[k + i], slopes[i]);
            for ((to, row), &shift) in column
                .iter_mut()
                .zip(quotients.chunks_exact(r))
                .zip(&*shifts)
            {
                *to = images[usize::from(logs.fraction(row[i], shift, divisor) as u8)];
            }
        })?;
        let last_rows = rows.last(FivePointSums::SHORTEST - 1, 1)?;
        Ok(Self {
            syndromes,
            inverse,
            last_rows,
            r,
        })
    }

    /// Sets the `parity`, and zeros after it. A short message has leading zeros. It must not be too
    /// short for the DFT.
    #[inline(always)]
    pub(super) fn parity(&self, message: &[u8], parity: &mut [Raw]) {
        with_widest_gfni!(self.syndromes.backend, |s| kernel!(s, {
            let LineAligned(syndromes) = &mut LineAligned([0u64; MOST_PARITY / PIECE]);
            let blocks = &mut bytemuck::cast_slice_mut(syndromes)[..parity.len()];
            self.syndromes
                .compute_on(s, message, IDENTITY_MATRIX, blocks);
            let back = self.syndromes.embedding.back;
            self.inverse
                .multiply(s, self.r.div_ceil(PIECE), |_, i| syndromes[i], back, parity)
        }))
    }
}
