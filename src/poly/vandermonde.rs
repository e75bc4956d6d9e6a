//! Products with the Vandermonde matrix (x_i^j) of fixed points, from either side.
//!
//! A small matrix is tabled whole. For points in geometric progression one tile of a large one
//! is enough, since the others are multiples of it. Otherwise powers are computed as needed.

use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, Matrix, Symbol, Symbols, SymbolsMut, chunks_for, with_lanes};
use crate::memory;
use crate::simd::{Scratch, kernel};

/// The most that one table may take. A code has four at most, so it stays under 16 MiB.
pub(crate) const TABLE_BYTES: usize = 3 << 20;

/// The size to aim at where there is a choice: well inside the second-level cache.
const TILE_BYTES: usize = 96 << 10;

/// The ratio of a geometric progression of non-zero elements, if `values` is one.
pub(crate) fn common_ratio(field: &Field, values: &[u16]) -> Option<u16> {
    let ratio = field.div(*values.get(1)?, values[0])?;
    (ratio != 0 && values.windows(2).all(|pair| field.mul(pair[0], ratio) == pair[1])).then_some(ratio)
}

/// How many of `n` points to table, given what `bytes(points)` says that they take.
fn tile_len(n: usize, geometric: bool, bytes: impl Fn(usize) -> usize) -> Option<usize> {
    let len = if geometric && bytes(n) > TILE_BYTES {
        n.min((TILE_BYTES / bytes(LANES)).max(1) * LANES)
    } else {
        n
    };
    (bytes(len) <= TABLE_BYTES).then_some(len)
}

/// Evaluates polynomials of up to some number of terms at every point.
pub(crate) struct Evaluator {
    points: Vec<u16>,
    /// Row j holds x_i^j for the first `tile` points.
    table: Option<Matrix>,
    tile: usize,
}

impl Evaluator {
    pub(crate) fn new(field: &Field, points: &[u16], terms: usize) -> Result<Self> {
        let geometric = common_ratio(field, points).is_some();
        let tile = tile_len(points.len(), geometric, |len| Matrix::bytes(field, terms, len));
        let table = tile.map(|len| Self::tabulate(field, &points[..len], terms)).transpose()?;
        Ok(Self { points: memory::copied(points)?, table, tile: tile.unwrap_or(0) })
    }

    fn tabulate(field: &Field, points: &[u16], terms: usize) -> Result<Matrix> {
        let mut table = Matrix::zeroed(field, terms, points.len())?;
        let rows = &mut table;
        with_lanes!(field, |l| kernel!(l, {
            for (block, chunk) in points.chunks(LANES).enumerate() {
                let (x, mut power) = (l.load_padded(chunk), l.splat(field.one()));
                for j in 0..terms {
                    rows.set_block(l, j, block, power);
                    power = l.mul(x, power);
                }
            }
        }));
        Ok(table)
    }

    /// Sets `values`, which has a lane for every point x, to `poly` at x^`step`.
    #[inline(always)]
    pub(crate) fn evaluate<L: Lanes>(
        &self,
        l: L,
        poly: &[L::Element],
        step: usize,
        values: &mut [Chunk<L>],
    ) -> Result<()> {
        match &self.table {
            Some(table) if self.tile == self.points.len() => {
                table.rows(0).every(step).combine(l, poly, values)
            }
            Some(table) => self.by_tiles(l, table, poly, step, values)?,
            None => self.by_horner(l, poly, step, values),
        }
        Ok(())
    }

    /// Sets `out[i]` to `weights[i]` · poly(x_i).
    pub(crate) fn weighted_values(
        &self,
        field: &Field,
        poly: Symbols,
        weights: &[u16],
        out: SymbolsMut,
    ) -> Result<()> {
        let (mut copy, mut scratch) = (Scratch::<32>::new(), Scratch::<32>::new());
        with_lanes!(field, |l| {
            let values = scratch.zeroed(chunks_for(self.points.len()))?;
            self.evaluate(l, poly.view(&mut copy)?, 1, values)?;
            kernel!(l, {
                for (value, weight) in values.iter_mut().zip(weights.chunks(LANES)) {
                    *value = l.chunk(l.mul(l.load_padded(weight), l.load(value)));
                }
                out.fill_from(values.as_flattened());
            });
        });
        Ok(())
    }

    /// f on the next tile is f(ρx) on this one, where ρ is the ratio across a tile.
    #[inline(never)]
    fn by_tiles<L: Lanes>(
        &self,
        l: L,
        table: &Matrix,
        poly: &[L::Element],
        step: usize,
        values: &mut [Chunk<L>],
    ) -> Result<()> {
        let field = l.field();
        let ratio = field.pow(field.quotient(self.points[self.tile], self.points[0]), step as u64);
        let mut scratch = Scratch::<16>::new();
        let (scaled, powers) = scratch.zeroed::<L::Element>(2 * poly.len())?.split_at_mut(poly.len());
        scaled.copy_from_slice(poly);
        let mut next = field.one();
        for power in powers.iter_mut() {
            (*power, next) = (Symbol::new(next), field.mul(next, ratio));
        }
        for tile in values.chunks_mut(self.tile / LANES) {
            table.rows(0).every(step).combine(l, scaled, tile);
            for (c, power) in scaled.iter_mut().zip(&*powers) {
                *c = Symbol::new(field.mul(c.get(), power.get()));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn by_horner<L: Lanes>(&self, l: L, poly: &[L::Element], step: usize, values: &mut [Chunk<L>]) {
        kernel!(l, {
            for (chunk, out) in self.points.chunks(LANES).zip(values) {
                let mut x = l.load_padded(chunk);
                for _ in 1..step {
                    x = l.mul(x, l.load_padded(chunk));
                }
                *out = l.chunk(super::horner(l, poly, x));
            }
        })
    }
}

/// Computes S_j = Σ y_i w_i x_i^j for fixed points x and weights w.
pub(crate) enum PowerSums {
    /// Row i holds w_i x_i^j.
    Whole(Matrix),
    /// The first `len` rows; each later tile is the one before it times `ratios`, column by column.
    Tiled {
        table: Matrix,
        len: usize,
        ratios: Vec<u16>,
    },
    Untabled {
        points: Vec<u16>,
        weights: Vec<u16>,
    },
}

impl PowerSums {
    pub(crate) fn new(field: &Field, points: &[u16], weights: &[u16], terms: usize) -> Result<Self> {
        let geometric = common_ratio(field, points).and(common_ratio(field, weights)).is_some();
        let Some(len) = tile_len(points.len(), geometric, |len| Matrix::bytes(field, len, terms)) else {
            return Ok(Self::Untabled { points: memory::copied(points)?, weights: memory::copied(weights)? });
        };
        let table =
            Matrix::from_rows(field, len, terms, |i, row| field.progression(weights[i], points[i], row))?;
        if len == points.len() {
            return Ok(Self::Whole(table));
        }
        let mut ratios = memory::filled(0, terms)?;
        field.progression(
            field.quotient(weights[len], weights[0]),
            field.quotient(points[len], points[0]),
            &mut ratios,
        );
        Ok(Self::Tiled { table, len, ratios })
    }

    /// Sets the first `terms` lanes of `sums`, which start as zeros, for y = `values` from point
    /// `start` on and 0 elsewhere.
    #[inline(always)]
    pub(crate) fn compute<L: Lanes>(
        &self,
        l: L,
        start: usize,
        values: &[L::Element],
        terms: usize,
        sums: &mut [Chunk<L>],
    ) -> Result<()> {
        match self {
            Self::Whole(table) => {
                table.rows(start).combine(l, values, sums);
                Ok(())
            }
            Self::Tiled { table, len, ratios } => tiled_sums(l, table, *len, ratios, start, values, sums),
            Self::Untabled { points, weights } => untabled_sums(
                l,
                &points[start..],
                &weights[start..],
                values,
                &mut sums.as_flattened_mut()[..terms],
            ),
        }
    }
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
