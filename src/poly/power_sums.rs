//! Power sums, or syndromes: the product with a Vandermonde matrix from the other side.

use super::multipoint::Multipoint;
use super::vandermonde::{can_tile, tile_len};
use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, Matrix, chunks_for, convert, with_shorts};
use crate::memory;
use crate::simd::{Scratch, kernel};

/// Rows one block wide are bound by their loads, so their tile is kept in the first-level cache.
const NARROW_TILE_BYTES: usize = 18 << 10;

/// Computes S_j = Σ y_i w_i x_i^j for fixed points x and weights w.
pub(crate) enum PowerSums {
    /// Row i holds w_i x_i^j.
    Whole(Matrix),
    /// The first `len` rows; each later tile is the one before it times `ratios`, column by column.
    Tiled {
        table: Matrix,
        n: usize,
        len: usize,
        ratios: Vec<u16>,
    },
    Long {
        transform: Multipoint,
        weights: Vec<u16>,
        terms: usize,
    },
    Untabled {
        points: Vec<u16>,
        weights: Vec<u16>,
        terms: usize,
    },
}

impl PowerSums {
    pub(crate) fn new(field: &Field, points: &[u16], weights: &[u16], terms: usize) -> Result<Self> {
        let geometric = can_tile(field, points) && can_tile(field, weights);
        let n = points.len();
        let bytes = |len: usize| Matrix::bytes(field, len, terms);
        let tile = match geometric && terms <= LANES && bytes(n) > 2 * NARROW_TILE_BYTES {
            true => Some(n.div_ceil(bytes(n).div_ceil(NARROW_TILE_BYTES))),
            false => tile_len(n, geometric, bytes),
        };
        if Multipoint::is_faster(field, points, terms, tile.is_some()) {
            return Ok(Self::Long {
                transform: Multipoint::new(field, points)?,
                weights: memory::copied(weights)?,
                terms,
            });
        }
        let Some(len) = tile else {
            return Ok(Self::Untabled {
                points: memory::copied(points)?,
                weights: memory::copied(weights)?,
                terms,
            });
        };
        let table =
            Matrix::from_rows(field, len, terms, |i, row| field.progression(weights[i], points[i], row))?;
        if len == n {
            return Ok(Self::Whole(table));
        }
        let mut ratios = memory::filled(0, terms.next_multiple_of(LANES))?;
        field.progression(
            field.quotient(weights[len], weights[0]),
            field.quotient(points[len], points[0]),
            &mut ratios[..terms],
        );
        Ok(Self::Tiled { table, n, len, ratios })
    }

    /// All `terms` of the sums.
    pub(crate) fn of(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        let mut sums = memory::filled(0, terms.next_multiple_of(LANES))?;
        self.compute_any(field, y, sums.as_chunks_mut().0)?;
        sums.truncate(terms);
        Ok(sums)
    }

    /// Sets `sums`, which start as zeros. A short y has leading zeros.
    #[inline(always)]
    pub(crate) fn compute<L: Lanes>(&self, l: L, y: &[L::Element], sums: &mut [Chunk<L>]) -> Result<()> {
        match self {
            Self::Whole(table) => table.last_rows(y.len()).combine(l, y, sums),
            _ if L::IS_BYTE => unreachable!("a table of bytes is whole"),
            _ => self.compute_any(l.field(), bytemuck::cast_slice(y), bytemuck::cast_slice_mut(sums))?,
        }
        Ok(())
    }

    #[inline(never)]
    fn compute_any(&self, field: &Field, y: &[u16], sums: &mut [[u16; LANES]]) -> Result<()> {
        match self {
            Self::Whole(table) => table.multiply(field, y.into(), sums.as_flattened_mut().into()),
            Self::Tiled { table, n, len, ratios } => {
                tiled_sums(field, table, *len, ratios, n - y.len(), y, sums)
            }
            Self::Long { transform, weights, terms } => {
                let (mut weighted, logs) = (memory::filled(0, weights.len())?, field.logs());
                let products = weights.iter().rev().zip(y.iter().rev()).map(|(&w, &y)| logs.mul(w, y));
                weighted.iter_mut().rev().zip(products).for_each(|(to, product)| *to = product);
                transform
                    .power_sums(field, &weighted, *terms)
                    .map(|all| convert(&all, sums.as_flattened_mut()))
            }
            Self::Untabled { points, weights, terms } => {
                let start = points.len() - y.len();
                untabled_sums(
                    field,
                    &points[start..],
                    &weights[start..],
                    y,
                    &mut sums.as_flattened_mut()[..*terms],
                )
            }
        }
    }
}

/// Horner's rule over the tiles, last first.
fn tiled_sums(
    field: &Field,
    table: &Matrix,
    len: usize,
    ratios: &[u16],
    start: usize,
    values: &[u16],
    sums: &mut [[u16; LANES]],
) -> Result<()> {
    let mut scratch = Scratch::<16>::new();
    let (partial, end) = (scratch.zeroed(sums.len())?, start + values.len());
    with_shorts!(field, |l| kernel!(l, {
        for tile in (0..end.div_ceil(len)).rev() {
            let (from, to) = ((tile * len).max(start), ((tile + 1) * len).clamp(start, end));
            table.rows(from % len).combine(l, &values[from - start..to - start], partial);
            for ((sum, term), ratio) in sums.iter_mut().zip(&*partial).zip(ratios.as_chunks().0) {
                *sum = l.chunk(l.add(l.mul(l.load(ratio), l.load(sum)), l.load(term)));
            }
        }
    }));
    Ok(())
}

fn untabled_sums(
    field: &Field,
    points: &[u16],
    weights: &[u16],
    values: &[u16],
    sums: &mut [u16],
) -> Result<()> {
    let (mut terms, logs) = (memory::filled([0; LANES], chunks_for(values.len()))?, field.logs());
    for ((term, &y), &w) in terms.as_flattened_mut().iter_mut().zip(values).zip(weights) {
        *term = logs.mul(w, y);
    }
    let terms = &mut terms[..];
    with_shorts!(field, |l| kernel!(l, {
        for sum in sums {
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
