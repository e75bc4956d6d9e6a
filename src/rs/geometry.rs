//! The points and multipliers of a generalised Reed–Solomon code, and Lagrange's formula on them.

use std::ops::Range;

use crate::error::Result;
use crate::field::{Field, Logs};
use crate::memory;
use crate::poly::{self, Evaluator, common_ratio};

/// With fewer roots, a product of differences is taken factor by factor. At as many points as
/// roots, evaluating their polynomial measures 0.8 here and 1.1 at twice this. More points favour
/// it.
const FEWEST_ROOTS_TO_EVALUATE: usize = 300;

/// Codewords are c_i = v_i f(x_i), and satisfy Σ c_i w_i x_i^j = 0 for j < n - k.
/// The two descriptions are tied by v_i w_i Π_(l≠i) (x_i - x_l) = 1.
pub(crate) struct Geometry {
    pub points: Vec<u16>,
    /// v.
    pub multipliers: Vec<u16>,
    /// w.
    pub checks: Vec<u16>,
}

impl Geometry {
    pub fn from_checks(field: &Field, points: Vec<u16>, checks: Vec<u16>) -> Result<Self> {
        Ok(Self {
            multipliers: dual(field, &points, &checks)?,
            points,
            checks,
        })
    }

    pub fn from_multipliers(
        field: &Field,
        points: Vec<u16>,
        multipliers: Vec<u16>,
    ) -> Result<Self> {
        Ok(Self {
            checks: dual(field, &points, &multipliers)?,
            points,
            multipliers,
        })
    }

    /// The code whose first k positions have these `scales`: see [`Self::scale`].
    pub fn from_scales(field: &Field, points: Vec<u16>, scales: &[u16], k: usize) -> Result<Self> {
        let mut multipliers = range_products(field, &points, 0..k)?;
        for (multiplier, &scale) in multipliers.iter_mut().zip(scales) {
            *multiplier = field.quotient(scale, *multiplier);
        }
        Self::from_multipliers(field, points, multipliers)
    }

    /// g_i = v_i Π (x_i - x_l) over the l ≠ i in `basis`, a set of k positions. `others` are the
    /// rest.
    ///
    /// A codeword is then c_j = Σ c_i g_j / (g_i (x_j - x_i)) over the i in the basis.
    ///
    /// It is for a binary field, and is quick where either set is small.
    #[inline]
    pub fn scale(&self, logs: Logs, basis: &[u16], others: &[u16], i: usize) -> u16 {
        let points = &self.points[..];
        let product = |first: u16, set: &[u16]| {
            let roots = set.iter().map(|&l| usize::from(l)).filter(|&l| l != i);
            logs.product(first, roots.map(|l| points[i] ^ points[l]))
        };
        match basis.len() <= others.len() {
            true => product(self.multipliers[i], basis),
            false => logs.reciprocal(product(self.checks[i], others)),
        }
    }

    /// [`Self::scale`] of every position, for the first k positions, from the parity's side if that
    /// is shorter.
    pub fn leading_scales(&self, field: &Field, k: usize) -> Result<Vec<u16>> {
        let n = self.points.len();
        let is_message_shorter = 2 * k <= n;
        let range = if is_message_shorter { 0..k } else { k..n };
        let factors = if is_message_shorter {
            &self.multipliers
        } else {
            &self.checks
        };
        let mut scales = range_products(field, &self.points, range)?;
        for (scale, &factor) in scales.iter_mut().zip(factors) {
            let product = field.mul(*scale, factor);
            *scale = if is_message_shorter {
                product
            } else {
                field.reciprocal(product)
            };
        }
        Ok(scales)
    }
}

/// The weight of basis position i in each of the last positions of a codeword, as many as `row`
/// has.
pub(super) fn lagrange_row(
    field: &Field,
    points: &[u16],
    scales: &[u16],
    i: usize,
    row: &mut [u16],
) {
    let k = points.len() - row.len();
    field.cauchy_row(
        field.reciprocal(scales[i]),
        points[i],
        &points[k..],
        &scales[k..],
        row,
    );
}

/// v from w, or w from v.
fn dual(field: &Field, points: &[u16], known: &[u16]) -> Result<Vec<u16>> {
    let n = points.len();
    let mut products = if 2 * n <= field.order() || common_ratio(field, points).is_some() {
        range_products(field, points, 0..n)?
    } else {
        // Over the whole field the product is -1 (Wilson), so divide by the few points left out.
        let mut used = memory::filled(false, field.order())?;
        points.iter().for_each(|&x| used[usize::from(x)] = true);
        let unused = memory::collect((0..field.order()).filter(|&x| !used[x]).map(|x| x as u16))?;
        let products = differences_at(field, points, &unused)?;
        memory::collect(
            products
                .into_iter()
                .map(|product| field.neg(field.reciprocal(product))),
        )?
    };
    for (product, &factor) in products.iter_mut().zip(known) {
        *product = field.reciprocal(field.mul(*product, factor));
    }
    Ok(products)
}

/// Π (x - root) over the roots other than x.
fn differences(field: &Field, x: u16, roots: impl Iterator<Item = u16>) -> u16 {
    field.product(
        roots
            .filter(|&root| root != x)
            .map(|root| field.sub(x, root)),
    )
}

/// [`differences`] at each point: the value of G = Π (x - root), or at a root that of G'.
pub(crate) fn differences_at(field: &Field, points: &[u16], roots: &[u16]) -> Result<Vec<u16>> {
    if roots.len() < FEWEST_ROOTS_TO_EVALUATE {
        return memory::collect(
            points
                .iter()
                .map(|&x| differences(field, x, roots.iter().copied())),
        );
    }
    let vanishing = poly::from_roots(field, roots)?;
    let evaluator = Evaluator::new(field, points, roots.len() + 1)?;
    let values = evaluator.values(field, &vanishing)?;
    let slopes = evaluator.values(field, &poly::derivative(field, &vanishing)?)?;
    memory::collect(
        values
            .into_iter()
            .zip(slopes)
            .map(|(value, slope)| if value == 0 { slope } else { value }),
    )
}

/// For every i, Π (x_i - x_l) over the l ≠ i in `range`.
fn range_products(field: &Field, points: &[u16], range: Range<usize>) -> Result<Vec<u16>> {
    let Some(ratio) = common_ratio(field, points) else {
        return differences_at(field, points, &points[range]);
    };
    // x_i - x_l = x_i (1 - ρ^(l-i)), so running sums of logs over l - i give each in O(1). No
    // window's sum reaches 2^32, so they may wrap.
    let n = points.len();
    let mut factors = memory::filled(field.one(), 2 * points.len() - 1)?;
    let mut powers = memory::filled(0, factors.len())?;
    field.progression(field.quotient(points[0], points[n - 1]), ratio, &mut powers);
    field.add_multiple(field.neg(field.one()), &powers, &mut factors);
    let mut running = memory::filled(0u32, 2 * n)?;
    for (d, &factor) in factors.iter().enumerate() {
        running[d + 1] = running[d].wrapping_add(field.log(factor).unwrap_or(0));
    }
    memory::collect(points.iter().enumerate().map(|(i, &x)| {
        let count = (range.len() - usize::from(range.contains(&i))) as u64;
        let window = running[range.end + n - 1 - i].wrapping_sub(running[range.start + n - 1 - i]);
        field.exp(count * u64::from(field.log(x).unwrap_or(0)) + u64::from(window))
    }))
}
