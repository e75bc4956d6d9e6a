//! Kötter's interpolation, with every future discrepancy kept as a vector.
//!
//! It equals [`textbook::koetter::interpolate`](crate::textbook::koetter::interpolate), up to a
//! constant factor. A constraint says that the Hasse derivative D_(a,b) Q vanishes at a point, and
//! an *interpolant* is one of the g_j.
//!
//! 1. Each interpolant carries its derivatives at all the points, so nothing is ever evaluated:
//!    every step is a bulk multiply-add.
//! 2. The interpolants are kept sorted, so the pivot is the first whose discrepancy is not 0.
//! 3. Points with y = 0 give a known factor of Q, which is divided out.
//!
//! An interpolant is one run of chunks: a *plane* for each (a,b), with a lane for each point; a gap
//! of zeros; and its coefficients.

use crate::error::Result;
use crate::field::{Field, LANES, Symbol, chunks_for, convert, with_element};
use crate::memory;
use crate::simd::Aligned;

pub(super) struct Problem<'a> {
    pub field: &'a Field,
    /// s, ℓ, and the bound on the weighted degree, as in a [`Plan`](super::Plan).
    pub multiplicity: usize,
    pub max_size: usize,
    pub degree_bound: usize,
    /// What y counts for in a weighted degree: k - 1.
    pub weight: usize,
    /// The x of points with y = 0. With G = Π (x - x_i) over them, they just make G^(s-j) divide
    /// Q_j.
    pub zeros: &'a [u16],
    /// The other points.
    pub xs: &'a [u16],
    pub ys: &'a [u16],
    /// Their multiplicities, unless each is s. They may share an x with any other point.
    pub lower: &'a [u8],
}

/// Which Hasse derivative: a times in x, and b times in y.
#[derive(Clone, Copy)]
struct Order {
    a: usize,
    b: usize,
}

/// A leading monomial. They compare in the monomial order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    weighted_degree: usize,
    power_of_y: usize,
}

struct Interpolant<'a, E> {
    rank: Rank,
    /// The planes of derivatives, a gap of zeros, and the coefficients of Q_j / G^(s-j). That of
    /// x^i y^j is at i(ℓ + 1) + j, so multiplying by x is a shift.
    data: &'a mut [[E; LANES]],
    /// The coefficients in use.
    len: usize,
}

/// Where things are in an interpolant, in chunks.
#[derive(Clone, Copy)]
struct Offsets {
    plane: usize,
    gap: usize,
    coefficients: usize,
    size: usize,
    /// ℓ + 1.
    rows: usize,
}

impl Problem<'_> {
    /// Each Q_j / G^(s-j) of the least solution.
    pub fn solve(&self) -> Result<Vec<Vec<u16>>> {
        with_element!(self.field, |E| self.solve_as::<E>())
    }

    fn solve_as<E: Symbol>(&self) -> Result<Vec<Vec<u16>>> {
        let s = self.multiplicity;
        let rows = self.max_size + 1;
        let bound = self.degree_bound;
        // For a fixed b, a comes in order: that keeps the solutions closed under multiplying by x.
        let mut orders = memory::with_capacity(s * (s + 1) / 2)?;
        orders.extend((0..s).flat_map(|b| (0..s - b).map(move |a| Order { a, b })));
        let degree = |j: usize| j * self.weight + s.saturating_sub(j) * self.zeros.len();
        let lowest = (0..rows).map(degree).min().unwrap_or(0);
        let plane = chunks_for(self.xs.len());
        let gap = orders.len() * plane;
        let coefficients = gap + chunks_for(rows);
        let offsets = Offsets {
            plane,
            gap,
            coefficients,
            size: coefficients + chunks_for((bound - lowest) * rows),
            rows,
        };

        let mut memory = Aligned::<[E; LANES]>::zeroed(rows * offsets.size + plane)?;
        let (xs, memory) = memory.split_at_mut(plane);
        convert(self.xs, xs.as_flattened_mut());
        self.start(offsets, &orders, xs, memory)?;
        let mut interpolants: Vec<Interpolant<E>> = memory::with_capacity(rows)?;
        for (j, data) in memory.chunks_exact_mut(offsets.size).enumerate() {
            let rank = Rank {
                weighted_degree: degree(j),
                power_of_y: j,
            };
            // An interpolant at the degree bound can be neither the answer nor a pivot for it.
            if rank.weighted_degree < bound {
                let place = interpolants.partition_point(|other| other.rank < rank);
                interpolants.insert(
                    place,
                    Interpolant {
                        rank,
                        data,
                        len: rows,
                    },
                );
            }
        }
        self.eliminate(offsets, &orders, xs, &mut interpolants);

        let best = interpolants
            .first()
            .expect("there are more unknowns than constraints");
        let terms = &best.data[coefficients..].as_flattened()[..best.len];
        let mut q = memory::with_capacity(rows)?;
        for j in 0..rows {
            q.push(memory::collect(
                terms[j..].iter().step_by(rows).map(|c| c.get()),
            )?);
        }
        Ok(q)
    }

    /// Sets interpolant j to G^(s-j) y^j.
    fn start<E: Symbol>(
        &self,
        offsets: Offsets,
        orders: &[Order],
        xs: &[[E; LANES]],
        interpolants: &mut [[E; LANES]],
    ) -> Result<()> {
        let field = self.field;
        let s = self.multiplicity;
        let plane = offsets.plane;
        let one = E::new(field.one());
        let mut memory = Aligned::<[E; LANES]>::zeroed((s + 2) * s * plane + plane)?;
        let (ys, memory) = memory.split_at_mut(plane);
        let (y_power, g_powers) = memory.split_at_mut(s * plane);
        convert(self.ys, ys.as_flattened_mut());
        // Block e of `g_powers` has the first s derivatives of G^e, and `y_power` those of y^j.
        let series = s * plane;
        y_power[..plane].fill([one; LANES]);
        g_powers[..series].copy_from_slice(y_power);
        for e in 1..=s {
            g_powers.copy_within((e - 1) * series..e * series, e * series);
            for &root in self.zeros {
                field.values_times_linear(root, xs, &mut g_powers[e * series..][..series]);
            }
        }
        for (j, data) in interpolants.chunks_exact_mut(offsets.size).enumerate() {
            let g_power = &g_powers[s.saturating_sub(j) * series..];
            for (p, &Order { a, b }) in orders.iter().enumerate() {
                let derivative = &mut data[p * plane..][..plane];
                derivative.copy_from_slice(&g_power[a * plane..][..plane]);
                field.values_times_linear(0, &y_power[b * plane..][..plane], derivative);
            }
            data[offsets.coefficients..].as_flattened_mut()[j] = one;
            field.values_times_linear(0, ys, y_power);
        }
        Ok(())
    }

    /// Takes the constraints in turn, keeping the interpolants in order of rank.
    fn eliminate<E: Symbol>(
        &self,
        offsets: Offsets,
        orders: &[Order],
        xs: &[[E; LANES]],
        interpolants: &mut Vec<Interpolant<E>>,
    ) {
        let field = self.field;
        let logs = field.logs();
        for (p, &Order { a, b }) in orders.iter().enumerate() {
            for (i, &x) in self.xs.iter().enumerate() {
                if self
                    .lower
                    .get(i)
                    .is_some_and(|&multiplicity| a + b >= multiplicity.into())
                {
                    continue;
                }
                let block = p * offsets.plane + i / LANES;
                let lane = i % LANES;
                let Some(first) = interpolants
                    .iter()
                    .position(|c| c.data[block][lane].get() != 0)
                else {
                    continue;
                };
                let (pivot, others) = interpolants[first..].split_first_mut().expect("the pivot");
                let scale = field.reciprocal(pivot.data[block][lane].get());
                let live = block..offsets.coefficients + chunks_for(pivot.len);
                for other in others {
                    let ratio = logs.mul(scale, other.data[block][lane].get());
                    field.sub_multiple(
                        ratio,
                        &pivot.data[live.clone()],
                        &mut other.data[live.clone()],
                    );
                    other.len = other.len.max(pivot.len);
                }
                pivot.rank.weighted_degree += 1;
                if pivot.rank.weighted_degree == self.degree_bound {
                    interpolants.remove(first);
                    continue;
                }
                pivot.times_linear(field, offsets, xs, &orders[p..], block, x);
                let rank = pivot.rank;
                let overtaken =
                    interpolants[first + 1..].partition_point(|other| other.rank < rank);
                (first..first + overtaken).for_each(|j| interpolants.swap(j, j + 1));
            }
        }
    }
}

impl<E: Symbol> Interpolant<'_, E> {
    /// Multiplies by x - `root`. The derivatives before chunk `block` are 0 for good. `orders` are
    /// those of its plane and the later ones.
    #[inline]
    fn times_linear(
        &mut self,
        field: &Field,
        offsets: Offsets,
        xs: &[[E; LANES]],
        orders: &[Order],
        block: usize,
        root: u16,
    ) {
        // D_(a,b) feeds D_(a+1,b), so only in the last plane can the passed points be skipped.
        let mut start = offsets.gap - orders.len() * offsets.plane;
        let skipped = if orders.len() == 1 { block - start } else { 0 };
        for same_b in orders.chunk_by(|first, second| first.b == second.b) {
            let end = start + same_b.len() * offsets.plane;
            field.values_times_linear(root, &xs[skipped..], &mut self.data[start + skipped..end]);
            start = end;
        }
        self.len = (self.len + offsets.rows).min((offsets.size - offsets.coefficients) * LANES);
        let live = &mut self.data[..offsets.coefficients + chunks_for(self.len)];
        field.terms_times_linear(root, offsets.rows, offsets.coefficients, live);
    }
}
