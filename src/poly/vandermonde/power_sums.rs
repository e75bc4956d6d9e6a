//! One word's power sums S_j = Σ y_i w_i x_i^j, for fixed points x and weights w.
//!
//! It equals [`textbook::syndrome::syndromes`](crate::textbook::syndrome::syndromes), with the sums
//! side by side in the lanes.
//!
//! 1. Row i of a table holds w_i x_i^j, and the sums are the word times that matrix.
//! 2. With only a tile of the table, column j of the next tile is this one's times a ratio. So sum
//!    each tile of the word by the same table, and join the results by Horner's rule.
//! 3. With no table, keep each y_i w_i x_i^j in a lane, and multiply it by x_i for the next j.
//!
//! Many sums go to the transform in `long` instead, and with AVX-512 those of wide symbols to
//! `horner`.

use super::horner::HornerSums;
use super::long::Multipoint;
use super::table::{can_tile, tabled_points};
use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, Matrix, chunks_for, convert, with_shorts};
use crate::memory;
use crate::simd::{Scratch, kernel};

/// Rows one block wide are bound by their loads, so their tile is kept in the first-level cache.
/// Being small, it also makes the handle of KR4 1.4 times as quick to build.
const NARROW_TILE_BYTES: usize = 18 << 10;

pub(crate) enum PowerSums {
    Whole(Matrix),
    Horner(HornerSums),
    Tiled(Tiled),
    Untabled(Untabled),
    Long(Transformed),
}

pub(crate) struct Tiled {
    /// The first `len` of the `n` rows.
    matrix: Matrix,
    len: usize,
    n: usize,
    /// What each column is multiplied by from one tile to the next.
    ratios: Vec<u16>,
}

pub(crate) struct Untabled {
    points: Vec<u16>,
    weights: Vec<u16>,
    terms: usize,
}

pub(crate) struct Transformed {
    transform: Multipoint,
    weights: Vec<u16>,
    terms: usize,
}

impl PowerSums {
    /// Chooses the way.
    pub(crate) fn new(
        field: &Field,
        points: &[u16],
        weights: &[u16],
        terms: usize,
    ) -> Result<Self> {
        let n = points.len();
        let can_tile = can_tile(field, points) && can_tile(field, weights);
        let bytes = |len: usize| Matrix::bytes(field, len, terms);
        let narrow_tiles = bytes(n).div_ceil(NARROW_TILE_BYTES);
        let is_narrow = can_tile && terms <= LANES && narrow_tiles > 2;
        let tabled = if is_narrow {
            Some(n.div_ceil(narrow_tiles))
        } else {
            tabled_points(field, n, can_tile, bytes)
        };
        if Multipoint::is_faster(field, points, terms, tabled.is_some(), 0) {
            let transform = Multipoint::new(field, points)?;
            return Ok(Self::Long(Transformed {
                transform,
                weights: memory::copied(weights)?,
                terms,
            }));
        }
        if can_tile && HornerSums::is_faster(field, n) {
            return HornerSums::new(field, points, weights, terms).map(Self::Horner);
        }
        let Some(len) = tabled else {
            let points = memory::copied(points)?;
            return Ok(Self::Untabled(Untabled {
                points,
                weights: memory::copied(weights)?,
                terms,
            }));
        };
        let matrix = Matrix::from_rows(field, len, terms, &mut |i, row| {
            field.progression(weights[i], points[i], row)
        })?;
        if len == n {
            return Ok(Self::Whole(matrix));
        }
        let of_weights = field.quotient(weights[len], weights[0]);
        let of_points = field.quotient(points[len], points[0]);
        let mut ratios = memory::filled(0, terms.next_multiple_of(LANES))?;
        field.progression(of_weights, of_points, &mut ratios[..terms]);
        Ok(Self::Tiled(Tiled {
            matrix,
            len,
            n,
            ratios,
        }))
    }

    /// All `terms` of the sums.
    pub(crate) fn of(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        let mut sums = memory::filled(0, terms.next_multiple_of(LANES))?;
        self.compute_shorts(field, y, sums.as_chunks_mut().0)?;
        sums.truncate(terms);
        Ok(sums)
    }

    /// Sets `sums`, which start as zeros. A short y has leading zeros. It is part of a kernel.
    #[inline(always)]
    pub(crate) fn compute<L: Lanes>(
        &self,
        l: L,
        y: &[L::Element],
        sums: &mut [Chunk<L>],
    ) -> Result<()> {
        match self {
            Self::Whole(matrix) => {
                let rows = matrix.last_rows(y.len());
                match (rows.combine_halves(l, y), sums) {
                    (Some(half), [sums]) => *sums = half,
                    (_, sums) => rows.combine(l, y, sums),
                }
            }
            _ if L::IS_BYTE => unreachable!("a table of bytes is whole"),
            _ => self.compute_shorts(
                l.field(),
                bytemuck::cast_slice(y),
                bytemuck::cast_slice_mut(sums),
            )?,
        }
        Ok(())
    }

    #[inline(never)]
    fn compute_shorts(&self, field: &Field, y: &[u16], sums: &mut [[u16; LANES]]) -> Result<()> {
        match self {
            Self::Whole(matrix) => matrix.multiply(field, y.into(), sums.as_flattened_mut().into()),
            Self::Horner(horner) => {
                horner.compute(y, sums.as_flattened_mut());
                Ok(())
            }
            Self::Tiled(tiled) => tiled.compute(field, y, sums),
            Self::Untabled(untabled) => untabled.compute(field, y, sums.as_flattened_mut()),
            Self::Long(long) => long.compute(field, y, sums.as_flattened_mut()),
        }
    }
}

impl Tiled {
    fn compute(&self, field: &Field, y: &[u16], sums: &mut [[u16; LANES]]) -> Result<()> {
        let Self { len, n, .. } = *self;
        let padding = n - y.len();
        let mut scratch = Scratch::<16>::new();
        let of_tile = scratch.zeroed(sums.len())?;
        for tile in (0..n.div_ceil(len)).rev() {
            let start = (tile * len).max(padding);
            let end = ((tile + 1) * len).clamp(padding, n);
            let symbols = &y[start - padding..end - padding];
            self.matrix
                .rows(start % len)
                .combine_in(field, symbols, of_tile);
            field.values_times_linear(0, &self.ratios.as_chunks().0[..sums.len()], sums);
            field.add_multiple(field.one(), of_tile.as_flattened(), sums.as_flattened_mut());
        }
        Ok(())
    }
}

impl Untabled {
    fn compute(&self, field: &Field, y: &[u16], sums: &mut [u16]) -> Result<()> {
        let padding = self.points.len() - y.len();
        let points = &self.points[padding..];
        let mut terms = memory::filled([0; LANES], chunks_for(y.len()))?;
        set_products(field, y, &self.weights[padding..], terms.as_flattened_mut());
        let terms = &mut terms[..];
        with_shorts!(field, |l| kernel!(l, {
            for sum in &mut sums[..self.terms] {
                let mut total = l.splat(0);
                for (term, x) in terms.iter_mut().zip(points.chunks(LANES)) {
                    total = l.add(total, l.load(term));
                    *term = l.chunk(l.mul(l.load_padded(x), l.load(term)));
                }
                *sum = l.chunk(total).iter().fold(0, |a, &b| l.sum(a, b));
            }
        }));
        Ok(())
    }
}

impl Transformed {
    fn compute(&self, field: &Field, y: &[u16], sums: &mut [u16]) -> Result<()> {
        let padding = self.weights.len() - y.len();
        let mut weighted = memory::filled(0, self.weights.len())?;
        set_products(field, y, &self.weights[padding..], &mut weighted[padding..]);
        convert(
            &self.transform.power_sums(field, &weighted, self.terms)?,
            sums,
        );
        Ok(())
    }
}

fn set_products(field: &Field, y: &[u16], weights: &[u16], products: &mut [u16]) {
    let logs = field.logs();
    for ((product, &y), &w) in products.iter_mut().zip(y).zip(weights) {
        *product = logs.mul(w, y);
    }
}
