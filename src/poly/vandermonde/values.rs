//! One polynomial's values at every point of a code.
//!
//! It equals `textbook::polynomial::evaluate` at each. Horner's rule multiplies a vector of values
//! by a vector of points, which is the dearest kind of product. So:
//!
//! 1. The powers are tabled, row j holding x_i^j, and the values are the polynomial times that
//!    matrix.
//! 2. With only a tile of the table, f on the next tile is f(ρx) on this one, for the ratio ρ
//!    across a tile. So scale the coefficients, and use the tile again.
//! 3. With no table, it is Horner's rule after all, at 32 points at once.
//!
//! A polynomial of many terms goes to the transform in `long` instead.

use super::long::Multipoint;
use super::table::{Table, can_tile, tabled_points};
use crate::error::Result;
use crate::field::{
    Field, LANES, MAX_BYTE_ORDER, Matrix, Rows, Symbol, Symbols, SymbolsMut, chunks_for, convert,
    with_element,
};
use crate::memory;
use crate::poly::arithmetic::horner;
use crate::simd::Scratch;

/// The cycles in one product by logs, when several overlap.
const SCALAR_PRODUCT_CYCLES: usize = 3;

/// The search for where the transform takes over starts here, and goes up by quarters.
const FEWEST_LONG_TERMS: usize = 8;

/// Evaluates polynomials of up to some number of terms at every point.
pub(crate) struct Evaluator {
    points: Vec<u16>,
    table: Table,
    long: Option<Crossover>,
}

/// The transform, and where it takes over.
struct Crossover {
    transform: Multipoint,
    fewest_terms: usize,
    cycles: usize,
}

impl Evaluator {
    pub(crate) fn new(field: &Field, points: &[u16], terms: usize) -> Result<Self> {
        let n = points.len();
        let can_tile = can_tile(field, points);
        let tabled = |terms: usize| {
            tabled_points(field, n, can_tile, |len| Matrix::bytes(field, terms, len))
        };

        let fewest_terms =
            std::iter::successors(Some(FEWEST_LONG_TERMS), |size| Some(size + size / 4))
                .take_while(|&size| size <= terms)
                .find(|&size| {
                    let tile = tabled(size);
                    let later_tiles = tile.map_or(0, |len| n.div_ceil(len) - 1);
                    Multipoint::is_faster(field, points, size, tile.is_some(), later_tiles)
                });
        let mut long = None;
        if let Some((fewest_terms, cycles)) =
            fewest_terms.zip(Multipoint::cost(field, points, terms))
        {
            long = Some(Crossover {
                transform: Multipoint::new(field, points)?,
                fewest_terms,
                cycles,
            });
        }

        let rows = fewest_terms.unwrap_or(terms);
        let table = match tabled(rows) {
            Some(len) => Table::new(tabulate(field, &points[..len], rows)?, len, n),
            None => Table::Absent,
        };
        Ok(Self {
            points: memory::copied(points)?,
            table,
            long,
        })
    }

    /// The transform, if it is the faster way for so many terms.
    #[inline(always)]
    fn long_for(&self, terms: usize) -> Option<&Crossover> {
        self.long.as_ref().filter(|long| terms >= long.fewest_terms)
    }

    /// Whether a transform gives all the values sooner than `products` single products would be
    /// done.
    #[inline(always)]
    pub(crate) fn outruns(&self, terms: usize, products: usize) -> bool {
        self.long_for(terms)
            .is_some_and(|long| long.cycles / SCALAR_PRODUCT_CYCLES < products)
    }

    /// The values at the points.
    pub(crate) fn values(&self, field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
        self.scaled_values(field, poly, &[])
    }

    /// [`Self::weighted_values`] in a new vector.
    pub(crate) fn scaled_values(
        &self,
        field: &Field,
        poly: &[u16],
        weights: &[u16],
    ) -> Result<Vec<u16>> {
        let mut values = memory::filled(0, self.points.len())?;
        self.weighted_values(field, poly.into(), weights, (&mut values[..]).into())?;
        Ok(values)
    }

    /// Sets `out[i]` to `weights[i]` · poly(x_i), where no weights are all 1.
    pub(crate) fn weighted_values(
        &self,
        field: &Field,
        poly: Symbols,
        weights: &[u16],
        out: SymbolsMut,
    ) -> Result<()> {
        let mut copy = Scratch::<32>::new();
        let mut scratch = Scratch::<32>::new();
        let mut for_weights = Scratch::<32>::new();
        with_element!(field, |E| {
            let values = scratch.zeroed::<[E; LANES]>(chunks_for(self.points.len()))?;
            self.evaluate(field, poly.view(&mut copy)?, 1, values)?;
            if !weights.is_empty() {
                let factors = for_weights.zeroed::<[E; LANES]>(values.len())?;
                convert(weights, factors.as_flattened_mut());
                field.values_times_linear(0, factors, values);
            }
            out.fill_from(values.as_flattened());
        });
        Ok(())
    }

    /// Sets `values`, which has a lane for every point x, to `poly` at x^`step`.
    #[inline(always)]
    pub(crate) fn evaluate<E: Symbol>(
        &self,
        field: &Field,
        poly: &[E],
        step: usize,
        values: &mut [[E; LANES]],
    ) -> Result<()> {
        if const { size_of::<E>() > 1 } {
            return self.evaluate_shorts(
                field,
                bytemuck::cast_slice(poly),
                step,
                bytemuck::cast_slice_mut(values),
            );
        }
        self.powers().every(step).combine_in(field, poly, values);
        Ok(())
    }

    /// For a field of bytes: row j holds x^j at every point. If they are multiplied in vectors,
    /// zeros then fill it to 256 columns.
    #[inline(always)]
    pub(crate) fn powers(&self) -> Rows<'_> {
        let Table::Whole(matrix) = &self.table else {
            unreachable!("a table of bytes is whole")
        };
        matrix.rows(0)
    }

    /// Chooses the way, for symbols wider than a byte.
    #[inline(never)]
    fn evaluate_shorts(
        &self,
        field: &Field,
        poly: &[u16],
        step: usize,
        values: &mut [[u16; LANES]],
    ) -> Result<()> {
        if let Some(long) = self.long_for(poly.len() * step) {
            let mut spread = memory::filled(0, (poly.len() - 1) * step + 1)?;
            for (to, &coefficient) in spread.iter_mut().step_by(step).zip(poly) {
                *to = coefficient;
            }
            convert(
                &long.transform.evaluate(field, &spread)?,
                values.as_flattened_mut(),
            );
            return Ok(());
        }
        match &self.table {
            Table::Whole(matrix) => matrix.rows(0).every(step).combine_in(field, poly, values),
            Table::Tile { matrix, len } => {
                self.by_tiles(field, matrix, *len, poly, step, values)?
            }
            Table::Absent => {
                for (power, &x) in values.as_flattened_mut().iter_mut().zip(&self.points) {
                    *power = (1..step).fold(x, |power, _| field.mul(power, x));
                }
                horner(field, poly, values);
            }
        }
        Ok(())
    }

    fn by_tiles(
        &self,
        field: &Field,
        matrix: &Matrix,
        len: usize,
        poly: &[u16],
        step: usize,
        values: &mut [[u16; LANES]],
    ) -> Result<()> {
        let ratio = field.pow(
            field.quotient(self.points[len], self.points[0]),
            step as u64,
        );
        let mut scratch = Scratch::<16>::new();
        let (scaled, powers) = scratch.zeroed(2 * poly.len())?.split_at_mut(poly.len());
        scaled.copy_from_slice(poly);
        field.progression(field.one(), ratio, powers);
        let logs = field.logs();
        for tile in values.chunks_mut(len / LANES) {
            matrix.rows(0).every(step).combine_in(field, scaled, tile);
            for (coefficient, &power) in scaled.iter_mut().zip(&*powers) {
                *coefficient = logs.mul(*coefficient, power);
            }
        }
        Ok(())
    }
}

fn tabulate(field: &Field, points: &[u16], terms: usize) -> Result<Matrix> {
    // Every table of bytes has the same stride, so that a kernel can take it as a constant.
    let columns = if field.shuffles_bytes() {
        MAX_BYTE_ORDER
    } else {
        points.len()
    };
    let mut table = Matrix::zeroed(field, terms, columns)?;
    let mut row = memory::filled(0, points.len().next_multiple_of(LANES))?;
    with_element!(field, |E| {
        let mut xs = memory::filled([E::default(); LANES], chunks_for(points.len()))?;
        let mut powers = memory::filled([E::new(field.one()); LANES], xs.len())?;
        convert(points, xs.as_flattened_mut());
        for j in 0..terms {
            convert(powers.as_flattened(), &mut row);
            table.set_row(field, j, &row);
            field.values_times_linear(0, &xs, &mut powers);
        }
    });
    Ok(table)
}
