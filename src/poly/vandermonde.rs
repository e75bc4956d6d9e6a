//! Products with the Vandermonde matrix (x_i^j) of fixed points: evaluation at all of them.
//!
//! A small matrix is tabled whole. For points in geometric progression one tile of a large one
//! is enough, since the others are multiples of it. Otherwise powers are computed as needed.
//! A long polynomial goes to a transform instead.

use super::arithmetic::{common_ratio, horner};
use super::multipoint::Multipoint;
use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, Matrix, Symbol, Symbols, SymbolsMut, chunks_for, with_lanes};
use crate::memory;
use crate::simd::{Scratch, kernel};

/// The most that one table may take. A code has four at most, so it stays under 16 MiB.
pub(crate) const TABLE_BYTES: usize = 3 << 20;

/// The size to aim at where there is a choice: well inside the second-level cache.
const TILE_BYTES: usize = 96 << 10;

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
        let geometric = common_ratio(field, points).is_some();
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
        match &self.table {
            _ if !L::IS_BYTE && self.long.as_ref().is_some_and(|long| poly.len() * step >= long.1) => {
                self.by_transform(l.field(), poly.into(), step, values.as_flattened_mut().into())?
            }
            Some(table) if self.tile == self.points.len() => {
                table.rows(0).every(step).combine(l, poly, values)
            }
            Some(table) => self.by_tiles(l, table, poly, step, values)?,
            None => self.by_horner(l, poly, step, values),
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
            kernel!(l, {
                for (value, weight) in values.iter_mut().zip(weights.chunks(LANES)) {
                    *value = l.chunk(l.mul(l.load_padded(weight), l.load(value)));
                }
                out.fill_from(values.as_flattened());
            });
        });
        Ok(())
    }

    #[inline(never)]
    fn by_transform(&self, field: &Field, poly: Symbols, step: usize, values: SymbolsMut) -> Result<()> {
        let (mut copy, (transform, ..)) =
            (Scratch::<0>::new(), self.long.as_ref().expect("a long polynomial"));
        let poly = poly.view::<u16, _>(&mut copy)?;
        let mut spread = memory::filled(0, (poly.len() - 1) * step + 1)?;
        spread.iter_mut().step_by(step).zip(poly).for_each(|(to, &c)| *to = c);
        values.fill_from(&transform.evaluate(field, &spread)?);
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
                *out = l.chunk(horner(l, poly, x));
            }
        })
    }
}
