//! Chooses the multiplicity and list size for a radius, and prices them.

use super::radius;
use super::unknowns::list_bound;
use crate::error::{Result, ensure, misuse};
use crate::field::LANES;
use crate::limits::MAX_MULTIPLICITY;
use crate::rs::ReedSolomon;

/// Which list decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListMethod {
    /// Simple zeros only: up to [`radius::sudan`].
    Sudan,
    /// The least multiplicity that reaches the radius: up to [`radius::johnson`].
    GuruswamiSudan,
}

/// The cheapest parameters that reach a radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The most errors.
    pub radius: usize,
    /// s: Q has a zero of this order at each point.
    pub multiplicity: usize,
    /// ℓ: the degree of Q in y, and so the most codewords in a list.
    pub max_size: usize,
    /// s(n - radius): Q has a (1, k - 1)-weighted degree below this.
    pub degree_bound: usize,
    /// An estimate of the field operations a word.
    pub work: u64,
    /// A bound on the bytes that decoding a word takes.
    pub memory: usize,
}

impl Plan {
    /// Plans for words with `erased` erasures. No limit on cost applies here.
    pub fn new(code: &ReedSolomon, method: ListMethod, radius: usize, erased: usize) -> Result<Self> {
        let (n, k) = (code.n().saturating_sub(erased), code.k());
        ensure!(
            n >= k,
            Parameter,
            "{erased} erasures leave fewer than the k = {k} symbols that any radius needs"
        );
        let reach = match method {
            ListMethod::Sudan => radius::sudan(n, k)?,
            ListMethod::GuruswamiSudan => radius::johnson(n, n - k + 1)?,
        };
        ensure!(
            radius <= reach,
            Parameter,
            "radius {radius} is out of reach for {method:?} on {code:?} with {erased} erasures: the largest that works is {reach}"
        );
        let found = (1..=MAX_MULTIPLICITY).find_map(|s| Some((s, list_bound(n, k, s, radius)?)));
        let (s, l) = found.ok_or_else(|| {
            misuse!(Limit, "radius {radius} on {code:?} needs a multiplicity above {MAX_MULTIPLICITY}")
        })?;

        let degree_bound = s * (n - radius);
        let [rows, planes, bound, q] =
            [l + 1, s * (s + 1) / 2, degree_bound, code.field().order()].map(|x| x as f64);
        let (constraints, padded) = (n as f64 * planes, (code.n() + LANES) as f64);
        let work = rows * constraints * constraints + k as f64 * rows * (rows * bound + q);
        // In symbols: Kötter's candidates, their power series, the root finder's pending
        // branches, and the words.
        let interpolation =
            rows * (planes * padded + rows * (bound + 2.0) + 64.0) + (4.0 * planes + 2.0) * padded;
        let symbols =
            interpolation + (rows + 1.0) * rows * (bound + rows + 16.0) + (2.0 * rows + 32.0) * padded;
        Ok(Self {
            radius,
            multiplicity: s,
            max_size: l,
            degree_bound,
            work: work as u64,
            memory: (2.0 * symbols) as usize,
        })
    }

    pub(super) fn within(self, max_work: u64, max_memory: usize) -> Result<Self> {
        let Self { radius, multiplicity, max_size, work, memory, .. } = self;
        ensure!(
            work <= max_work && memory <= max_memory.min(isize::MAX as usize),
            Limit,
            "radius {radius} needs multiplicity {multiplicity} and list size {max_size}, which take {work} operations and \
             {memory} bytes a word; the limits are {max_work} operations and {max_memory} bytes"
        );
        Ok(self)
    }
}
