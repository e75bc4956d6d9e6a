//! Kötter's interpolation, with every future discrepancy kept as a vector.
//!
//! One candidate is kept for each leading power of y. A constraint says that the Hasse derivative
//! D_(a,b) Q vanishes at a point. Of the candidates that break it, the least mends the others and
//! is then multiplied by (x - x_i). Each candidate carries its derivatives at all the points, one
//! plane for each (a,b), so nothing is ever evaluated: every step is a bulk multiply-add.

use crate::error::Result;
use crate::field::{Chunk, LANES, Lanes, Symbol, chunks_for, convert, sub_scaled};
use crate::simd::{Aligned, kernel};
use crate::{memory, order};

pub(super) struct Problem<'a> {
    /// s, ℓ, and the bound on the weighted degree, as in a [`Plan`](super::Plan).
    pub multiplicity: usize,
    pub max_size: usize,
    pub degree_bound: usize,
    /// What y counts for in a weighted degree: k - 1.
    pub weight: usize,
    /// The x of points with y = 0. With G = Π (x - x_i) over them, they just make G^(s-j) divide Q_j.
    pub zeros: &'a [u16],
    /// The other points.
    pub xs: &'a [u16],
    pub ys: &'a [u16],
    /// Their multiplicities, unless each is s. They may share an x with any other point.
    pub lower: &'a [u8],
}

struct Candidate<'a, L: Lanes> {
    /// The weighted degree, then the leading power of y: the monomial order.
    rank: (usize, usize),
    /// The planes of derivatives, a gap of zeros, and the coefficients of Q_j / G^(s-j). That of
    /// x^i y^j is at i(ℓ + 1) + j, so multiplying by x is a shift.
    data: &'a mut [Chunk<L>],
    /// The coefficients in use.
    len: usize,
}

/// Where things are in a candidate, in chunks.
#[derive(Clone, Copy)]
struct Shape {
    plane: usize,
    coefficients: usize,
    size: usize,
    /// ℓ + 1.
    rows: usize,
}

impl Problem<'_> {
    /// Each Q_j / G^(s-j) of the least solution.
    pub fn solve<L: Lanes>(&self, l: L) -> Result<Vec<Vec<u16>>> {
        let (s, rows, bound) = (self.multiplicity, self.max_size + 1, self.degree_bound);
        // For a fixed b, a comes in order: that keeps the solutions closed under multiplying by x.
        let mut orders = memory::with_capacity(s * (s + 1) / 2)?;
        orders.extend((0..s).flat_map(|b| (0..s - b).map(move |a| (a, b))));
        let degree = |j: usize| j * self.weight + s.saturating_sub(j) * self.zeros.len();
        let lowest = (0..rows).map(degree).min().unwrap_or(0);
        let plane = chunks_for(self.xs.len());
        let coefficients = orders.len() * plane + chunks_for(rows);
        let shape =
            Shape { plane, coefficients, size: coefficients + chunks_for((bound - lowest) * rows), rows };

        let mut memory = Aligned::<Chunk<L>>::zeroed(rows * shape.size + plane)?;
        let (xs, memory) = memory.split_at_mut(plane);
        convert(self.xs, xs.as_flattened_mut());
        let fresh = memory.chunks_exact_mut(shape.size).enumerate().map(|(j, data)| Candidate::<L> {
            rank: (degree(j), j),
            data,
            len: rows,
        });
        let mut candidates = memory::collect(fresh)?;
        self.start(l, shape, &orders, xs, &mut candidates)?;
        // A candidate at the degree bound can be neither the answer nor a pivot for it.
        candidates.retain(|candidate| candidate.rank.0 < bound);
        order::sort_by(&mut candidates, |a, b| a.rank.cmp(&b.rank));
        self.eliminate(l, shape, &orders, xs, &mut candidates);

        let best = candidates.first().expect("there are more unknowns than constraints");
        let terms = &best.data[coefficients..].as_flattened()[..best.len];
        let mut q = memory::with_capacity(rows)?;
        for j in 0..rows {
            q.push(memory::collect(terms[j..].iter().step_by(rows).map(|c| c.get()))?);
        }
        Ok(q)
    }

    /// Sets candidate j to G^(s-j) y^j.
    fn start<L: Lanes>(
        &self,
        l: L,
        shape: Shape,
        orders: &[(usize, usize)],
        xs: &[Chunk<L>],
        candidates: &mut [Candidate<L>],
    ) -> Result<()> {
        let (s, plane, one) = (self.multiplicity, shape.plane, l.field().one());
        let mut memory = Aligned::<Chunk<L>>::zeroed((s + 2) * s * plane + plane)?;
        let (ys, memory) = memory.split_at_mut(plane);
        let (y_power, g_powers) = memory.split_at_mut(s * plane);
        convert(self.ys, ys.as_flattened_mut());
        // The first s planes are those of b = 0: a power series in one variable.
        let series = &orders[..s];
        kernel!(l, {
            y_power[..plane].fill(l.chunk(l.splat(one)));
            g_powers[..s * plane].copy_from_slice(y_power);
            for e in 1..=s {
                g_powers.copy_within((e - 1) * s * plane..e * s * plane, e * s * plane);
                for &root in self.zeros {
                    times_linear(l, root, xs, series, &mut g_powers[e * s * plane..]);
                }
            }
            for (j, candidate) in candidates.iter_mut().enumerate() {
                let g_power = &g_powers[s.saturating_sub(j) * s * plane..];
                for (p, &(a, b)) in orders.iter().enumerate() {
                    for i in 0..plane {
                        candidate.data[p * plane + i] =
                            l.chunk(l.mul(l.load(&g_power[a * plane + i]), l.load(&y_power[b * plane + i])));
                    }
                }
                candidate.data[shape.coefficients..].as_flattened_mut()[j] = Symbol::new(one);
                times_linear(l, 0, ys, series, y_power);
            }
        });
        Ok(())
    }

    /// Takes the constraints in turn, keeping the candidates in order of rank.
    fn eliminate<L: Lanes>(
        &self,
        l: L,
        shape: Shape,
        orders: &[(usize, usize)],
        xs: &[Chunk<L>],
        candidates: &mut Vec<Candidate<L>>,
    ) {
        kernel!(l, {
            for (p, &(a, b)) in orders.iter().enumerate() {
                for (i, &x) in self.xs.iter().enumerate() {
                    if self.lower.get(i).is_some_and(|&multiplicity| a + b >= multiplicity.into()) {
                        continue;
                    }
                    let (block, lane) = (p * shape.plane + i / LANES, i % LANES);
                    let Some(first) = candidates.iter().position(|c| c.data[block][lane].get() != 0) else {
                        continue;
                    };
                    let (pivot, others) = candidates[first..].split_first_mut().expect("the pivot");
                    let scale = l.reciprocal(pivot.data[block][lane].get());
                    let live = block..shape.coefficients + chunks_for(pivot.len);
                    for other in others {
                        let ratio = l.product(scale, other.data[block][lane].get());
                        sub_scaled(l, ratio, &pivot.data[live.clone()], &mut other.data[live.clone()]);
                        other.len = other.len.max(pivot.len);
                    }
                    pivot.rank.0 += 1;
                    if pivot.rank.0 == self.degree_bound {
                        candidates.remove(first);
                        continue;
                    }
                    // In the last plane, the points already passed are 0 for good.
                    let passed = if p + 1 == orders.len() { i / LANES } else { 0 };
                    times_linear(
                        l,
                        x,
                        &xs[passed..],
                        &orders[p..],
                        &mut pivot.data[p * shape.plane + passed..],
                    );
                    pivot.raise_coefficients(l, shape, x);
                    let rank = pivot.rank;
                    let passed = candidates[first + 1..].partition_point(|other| other.rank < rank);
                    (first..first + passed).for_each(|j| candidates.swap(j, j + 1));
                }
            }
        })
    }
}

impl<L: Lanes> Candidate<'_, L> {
    /// Multiplies the coefficients by (x - root).
    #[inline(always)]
    fn raise_coefficients(&mut self, l: L, shape: Shape, root: u16) {
        self.len = (self.len + shape.rows).min((shape.size - shape.coefficients) * LANES);
        let factor = l.factor(root);
        for j in (shape.coefficients..shape.coefficients + chunks_for(self.len)).rev() {
            let lower = l.load_padded(&self.data.as_flattened()[j * LANES - shape.rows..][..LANES]);
            self.data[j] = l.chunk(l.sub(lower, l.scale(factor, l.load(&self.data[j]))));
        }
    }
}

/// Multiplies by (x - root) what `planes` are the derivatives of: D_a becomes
/// (x - root) D_a + D_(a-1). Whatever came before the first plane must be 0.
#[inline(always)]
fn times_linear<L: Lanes>(
    l: L,
    root: u16,
    points: &[Chunk<L>],
    orders: &[(usize, usize)],
    planes: &mut [Chunk<L>],
) {
    for (i, x) in points.iter().enumerate() {
        let (difference, mut lower) = (l.multiplier(l.sub(l.load(x), l.splat(root))), l.splat(0));
        for (p, &(a, _)) in orders.iter().enumerate() {
            let chunk = &mut planes[p * points.len() + i];
            let (old, product) = (l.load(chunk), l.times(&difference, l.load(chunk)));
            (*chunk, lower) = (l.chunk(if a == 0 { product } else { l.add(product, lower) }), old);
        }
    }
}
