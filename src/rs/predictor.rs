//! Any k symbols of a codeword predict the others, here for many columns at once.

use super::ReedSolomon;
use super::geometry::lagrange;
use crate::error::Result;
use crate::field::{Binary8, LANES, Lanes, Matrix, chunks_for};
use crate::simd::{Aligned, Simd};
use crate::{memory, order};

/// The columns taken at once.
pub(crate) const TILE: usize = 256;

type Tile = [u8; TILE];

/// Predicts the `targets` from the k `sources`.
pub(crate) struct Predictor {
    sources: Vec<usize>,
    pub targets: Vec<usize>,
    /// k for each target.
    weights: Vec<u8>,
    /// The sources' current tile, one in each row.
    packed: Matrix,
    pub predictions: Aligned<Tile>,
}

impl Predictor {
    /// Takes as sources the first k of the shards with the lowest `suspicion`.
    pub fn new<K: Ord>(rs: &ReedSolomon, suspicion: impl Fn(usize) -> K) -> Result<Self> {
        let (field, geometry, k) = (rs.field(), &rs.code.geometry, rs.k());
        let mut sources = memory::collect(0..rs.n())?;
        order::sort_by(&mut sources, |&a, &b| (suspicion(a), a).cmp(&(suspicion(b), b)));
        let targets = sources.split_off(k);
        let scales = geometry.scales(field, &sources)?;
        let mut weights = memory::with_capacity(k * targets.len())?;
        for &j in &targets {
            weights.extend(sources.iter().map(|&i| lagrange(field, &geometry.points, &scales, i, j) as u8));
        }
        Ok(Self {
            packed: Matrix::zeroed(field, k, TILE)?,
            predictions: Aligned::zeroed(targets.len())?,
            sources,
            targets,
            weights,
        })
    }

    /// Predicts `len` columns from `start` on.
    #[inline(always)]
    pub fn predict<S: Simd>(&mut self, l: Binary8<S>, shards: &[&mut [u8]], start: usize, len: usize) {
        for (row, &source) in self.sources.iter().enumerate() {
            for (j, bytes) in shards[source][start..start + len].chunks(LANES).enumerate() {
                self.packed.set_block(l, row, j, l.load_padded(bytes));
            }
        }
        for (prediction, weights) in
            self.predictions.iter_mut().zip(self.weights.chunks_exact(self.sources.len()))
        {
            self.packed.rows(0).combine(l, weights, &mut prediction.as_chunks_mut().0[..chunks_for(len)]);
        }
    }
}
