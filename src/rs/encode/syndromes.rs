//! One word's parity from its message's syndromes, for cyclic codes over GF(256) with GFNI.
//!
//! It equals [`textbook::cyclic::encode`](crate::textbook::cyclic::encode). The parity must cancel
//! those syndromes, so it is them times the inverse of its own Vandermonde matrix. By the DFT they
//! cost a fifth of what the parity matrix does, and the inverse has only n - k rows.

use crate::error::Result;
use crate::field::{Field, MAX_BYTE_ORDER, PIECE, PieceMatrix};
use crate::poly::{FivePointSums, divide_by_root, from_roots};
use crate::rs::geometry::Geometry;
use crate::simd::{IDENTITY_MATRIX, Raw, Simd, kernel, with_widest_gfni};

/// The parity is at most this long, since the message is longer still.
const MOST_PARITY: usize = (MAX_BYTE_ORDER - FivePointSums::SHORTEST) / 2;

pub(crate) struct BySyndromes {
    pub syndromes: FivePointSums,
    /// Row j is the parity of a message whose only syndrome is S_j = 1, when it is taken as a word.
    inverse: PieceMatrix,
    r: usize,
}

impl BySyndromes {
    /// Whether it beats the whole matrix: it should have well under half the rows.
    pub(super) fn is_faster(field: &Field, k: usize, r: usize) -> bool {
        field.embedding().is_some() && r > 0 && k >= FivePointSums::SHORTEST + r
    }

    pub(super) fn new(field: &Field, geometry: &Geometry, k: usize) -> Result<Self> {
        let Geometry { points, checks, .. } = geometry;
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

        // Column i is the Lagrange polynomial of parity point i, over its weight.
        let vanishing = from_roots(field, &points[k..])?;
        let syndromes = FivePointSums::new(field, points, checks, r)?;
        let images = syndromes.embedding.images();
        let quotient = &mut [0; MOST_PARITY][..r];
        let inverse = PieceMatrix::new(r.div_ceil(PIECE), r, &mut |i, column| {
            let point = points[k + i];
            divide_by_root(field, &vanishing, point, quotient);
            let others = points[k..].iter().filter(|&&x| x != point);
            let divisor = logs.product(checks[k + i], others.map(|x| x ^ point));
            for ((to, &term), &shift) in column.iter_mut().zip(&*quotient).zip(&*shifts) {
                *to = images[usize::from(logs.fraction(term, shift, divisor) as u8)];
            }
        })?;
        Ok(Self {
            syndromes,
            inverse,
            r,
        })
    }

    /// Sets the `parity`, and zeros after it. A short message has leading zeros.
    #[inline(always)]
    pub(super) fn parity(&self, message: &[u8], parity: &mut [Raw]) {
        if message.len() < FivePointSums::SHORTEST {
            return self.parity_of_padded(message, parity);
        }
        with_widest_gfni!(self.syndromes.backend, |s| kernel!(s, {
            let mut syndromes = [0u64; MOST_PARITY / PIECE];
            let blocks = &mut bytemuck::cast_slice_mut(&mut syndromes)[..parity.len()];
            self.syndromes
                .compute_on(s, message, IDENTITY_MATRIX, blocks);
            let back = self.syndromes.embedding.back;
            self.inverse
                .multiply(s, self.r.div_ceil(PIECE), |_, i| syndromes[i], back, parity)
        }))
    }

    #[inline(never)]
    fn parity_of_padded(&self, message: &[u8], parity: &mut [Raw]) {
        let mut padded = [0; FivePointSums::SHORTEST];
        padded[FivePointSums::SHORTEST - message.len()..].copy_from_slice(message);
        self.parity(&padded, parity)
    }
}
