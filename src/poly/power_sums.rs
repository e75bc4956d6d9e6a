//! Power sums, or syndromes: the product with a Vandermonde matrix from the other side.

use super::common_ratio;
use super::multipoint::Multipoint;
use super::vandermonde::tile_len;
use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, Matrix, Symbol, Symbols, SymbolsMut, chunks_for, with_lanes};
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
        let geometric = common_ratio(field, points).and(common_ratio(field, weights)).is_some();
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
        let mut ratios = memory::filled(0, terms)?;
        field.progression(
            field.quotient(weights[len], weights[0]),
            field.quotient(points[len], points[0]),
            &mut ratios,
        );
        Ok(Self::Tiled { table, n, len, ratios })
    }

    /// All `terms` of the sums.
    pub(crate) fn of(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        let (mut copy, mut scratch, mut sums) =
            (Scratch::<8>::new(), Scratch::<8>::new(), memory::filled(0, terms)?);
        with_lanes!(field, |l| {
            let chunks = scratch.zeroed(chunks_for(terms))?;
            self.compute(l, Symbols::from(y).view(&mut copy)?, chunks)?;
            SymbolsMut::from(&mut sums[..]).fill_from(chunks.as_flattened());
        });
        Ok(sums)
    }

    /// Sets `sums`, which start as zeros. A short y has leading zeros.
    #[inline(always)]
    pub(crate) fn compute<L: Lanes>(&self, l: L, y: &[L::Element], sums: &mut [Chunk<L>]) -> Result<()> {
        match self {
            Self::Whole(table) => table.last_rows(y.len()).combine(l, y, sums),
            Self::Tiled { table, n, len, ratios } => {
                tiled_sums(l, table, *len, ratios, n - y.len(), y, sums)?
            }
            Self::Long { transform, weights, terms } => {
                long_sums(l.field(), transform, weights, y.into(), *terms, sums.as_flattened_mut().into())?
            }
            Self::Untabled { points, weights, terms } => {
                let start = points.len() - y.len();
                untabled_sums(
                    l,
                    &points[start..],
                    &weights[start..],
                    y,
                    &mut sums.as_flattened_mut()[..*terms],
                )?
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn long_sums(
    field: &Field,
    transform: &Multipoint,
    weights: &[u16],
    y: Symbols,
    terms: usize,
    sums: SymbolsMut,
) -> Result<()> {
    let (mut copy, mut weighted) = (Scratch::<0>::new(), memory::filled(0, weights.len())?);
    let y = y.view::<u16, _>(&mut copy)?;
    weighted
        .iter_mut()
        .zip(weights)
        .rev()
        .zip(y.iter().rev())
        .for_each(|((to, &w), &y)| *to = field.mul(w, y));
    sums.fill_from(&transform.power_sums(field, &weighted, terms)?);
    Ok(())
}

/// Horner's rule over the tiles, last first.
#[inline(never)]
fn tiled_sums<L: Lanes>(
    l: L,
    table: &Matrix,
    len: usize,
    ratios: &[u16],
    start: usize,
    values: &[L::Element],
    sums: &mut [Chunk<L>],
) -> Result<()> {
    let mut scratch = Scratch::<16>::new();
    let partial = scratch.zeroed::<Chunk<L>>(sums.len())?;
    let end = start + values.len();
    kernel!(l, {
        for tile in (0..end.div_ceil(len)).rev() {
            let (from, to) = ((tile * len).max(start), ((tile + 1) * len).clamp(start, end));
            table.rows(from % len).combine(l, &values[from - start..to - start], partial);
            for ((sum, term), ratio) in sums.iter_mut().zip(&*partial).zip(ratios.chunks(LANES)) {
                *sum = l.chunk(l.add(l.mul(l.load_padded(ratio), l.load(sum)), l.load(term)));
            }
        }
    });
    Ok(())
}

#[inline(never)]
fn untabled_sums<L: Lanes>(
    l: L,
    points: &[u16],
    weights: &[u16],
    values: &[L::Element],
    sums: &mut [L::Element],
) -> Result<()> {
    let mut scratch = Scratch::<0>::new();
    let terms = scratch.zeroed::<Chunk<L>>(chunks_for(values.len()))?;
    kernel!(l, {
        for ((term, y), w) in terms.iter_mut().zip(values.chunks(LANES)).zip(weights.chunks(LANES)) {
            *term = l.chunk(l.mul(l.load_padded(w), l.load_padded(y)));
        }
        for sum in sums {
            let mut total = l.splat(0);
            for (term, x) in terms.iter_mut().zip(points.chunks(LANES)) {
                total = l.add(total, l.load(term));
                *term = l.chunk(l.mul(l.load_padded(x), l.load(term)));
            }
            *sum = Symbol::new(l.chunk(total).iter().fold(0, |a, b| l.field().add(a, b.get())));
        }
    });
    Ok(())
}
