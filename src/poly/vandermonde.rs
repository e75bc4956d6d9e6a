//! Products with the Vandermonde matrix (x_i^j) of fixed points: evaluation at all of them.
//!
//! A small matrix is tabled whole. For points in geometric progression one tile of a large one
//! is enough, since the others are multiples of it. Otherwise powers are computed as needed.
//! A long polynomial goes to a transform instead.

use super::arithmetic::{common_ratio, horner};
use super::multipoint::Multipoint;
use crate::error::Result;
use crate::field::{
    Chunk, Field, LANES, Lanes, Matrix, Symbols, SymbolsMut, chunks_for, convert, with_lanes, with_shorts,
};
use crate::memory;
use crate::simd::{Scratch, kernel};

/// The most that one table may take. A code has four at most, so it stays under 16 MiB.
pub(crate) const TABLE_BYTES: usize = 3 << 20;

/// The size to aim at where there is a choice: well inside the second-level cache.
const TILE_BYTES: usize = 96 << 10;

/// Whether a table on these points may be cut into tiles. One of bytes is at most 128 KiB, and is
/// always whole, so that their kernels need no other case.
pub(super) fn can_tile(field: &Field, points: &[u16]) -> bool {
    !field.is_binary8() && common_ratio(field, points).is_some()
}

/// How many of `n` points to table, given what `bytes(points)` says that they take.
pub(super) fn tile_len(n: usize, geometric: bool, bytes: impl Fn(usize) -> usize) -> Option<usize> {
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
    /// The transform, the fewest terms for which it is faster, and its cost.
    long: Option<(Multipoint, usize, usize)>,
}

impl Evaluator {
    pub(crate) fn new(field: &Field, points: &[u16], terms: usize) -> Result<Self> {
        let geometric = can_tile(field, points);
        let tile_for =
            |terms: usize| tile_len(points.len(), geometric, |len| Matrix::bytes(field, terms, len));
        let mut sizes =
            std::iter::successors(Some(8), |size| Some(size + size / 4)).take_while(|&size| size <= terms);
        let crossover =
            sizes.find(|&size| Multipoint::is_faster(field, points, size, tile_for(size).is_some()));
        let long = crossover.zip(Multipoint::cost(field, points, terms));
        let long = long.map(|(from, cost)| Ok((Multipoint::new(field, points)?, from, cost))).transpose()?;
        let terms = crossover.unwrap_or(terms);
        let table = tile_for(terms).map(|len| Self::tabulate(field, &points[..len], terms)).transpose()?;
        Ok(Self { points: memory::copied(points)?, table, tile: tile_for(terms).unwrap_or(0), long })
    }

    /// Whether a transform gives all the values sooner than `products` single products would be done.
    #[inline(always)]
    pub(crate) fn outruns(&self, terms: usize, products: usize) -> bool {
        self.long.as_ref().is_some_and(|&(_, from, cost)| terms >= from && cost / 3 < products)
    }

    /// The values at the points.
    pub(crate) fn values(&self, field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
        let mut values = memory::filled(0, self.points.len())?;
        self.weighted_values(field, poly.into(), &[], (&mut values[..]).into())?;
        Ok(values)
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
        let is_long = !L::IS_BYTE && self.long.as_ref().is_some_and(|long| poly.len() * step >= long.1);
        match &self.table {
            Some(table) if L::IS_BYTE || (self.tile == self.points.len() && !is_long) => {
                table.rows(0).every(step).combine(l, poly, values)
            }
            _ => {
                if const { !L::IS_BYTE } {
                    let (poly, values) = (bytemuck::cast_slice(poly), bytemuck::cast_slice_mut(values));
                    self.evaluate_large(l.field(), poly, step, is_long, values)?
                }
            }
        }
        Ok(())
    }

    /// Sets `out[i]` to `weights[i]` · poly(x_i), where no weights are all 1.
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
            let products = &mut *values;
            kernel!(l, {
                for (value, weight) in products.iter_mut().zip(weights.chunks(LANES)) {
                    *value = l.chunk(l.mul(l.load_padded(weight), l.load(value)));
                }
            });
            out.fill_from(values.as_flattened());
        });
        Ok(())
    }

    /// For wide symbols, where one table does not serve.
    #[inline(never)]
    fn evaluate_large(
        &self,
        field: &Field,
        poly: &[u16],
        step: usize,
        is_long: bool,
        values: &mut [[u16; LANES]],
    ) -> Result<()> {
        match (&self.long, &self.table) {
            (Some((transform, ..)), _) if is_long => {
                let mut spread = memory::filled(0, (poly.len() - 1) * step + 1)?;
                spread.iter_mut().step_by(step).zip(poly).for_each(|(to, &c)| *to = c);
                convert(&transform.evaluate(field, &spread)?, values.as_flattened_mut());
            }
            (_, Some(table)) => self.by_tiles(field, table, poly, step, values)?,
            (_, None) => with_shorts!(field, |l| kernel!(l, {
                for (chunk, out) in self.points.chunks(LANES).zip(values) {
                    let mut x = l.load_padded(chunk);
                    for _ in 1..step {
                        x = l.mul(x, l.load_padded(chunk));
                    }
                    *out = l.chunk(horner(l, poly, x));
                }
            })),
        }
        Ok(())
    }

    /// f on the next tile is f(ρx) on this one, where ρ is the ratio across a tile.
    fn by_tiles(
        &self,
        field: &Field,
        table: &Matrix,
        poly: &[u16],
        step: usize,
        values: &mut [[u16; LANES]],
    ) -> Result<()> {
        let ratio = field.pow(field.quotient(self.points[self.tile], self.points[0]), step as u64);
        let (mut scratch, logs) = (Scratch::<16>::new(), field.logs());
        let (scaled, powers) = scratch.zeroed(2 * poly.len())?.split_at_mut(poly.len());
        scaled.copy_from_slice(poly);
        field.progression(field.one(), ratio, powers);
        for tile in values.chunks_mut(self.tile / LANES) {
            with_shorts!(field, |l| table.rows(0).every(step).combine(l, scaled, tile));
            scaled.iter_mut().zip(&*powers).for_each(|(c, &power)| *c = logs.mul(*c, power));
        }
        Ok(())
    }
}
