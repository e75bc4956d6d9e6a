//! Multiply-add along a whole buffer.

use super::{Block, Chunk, Field, LANES, Lanes, Symbol, SymbolsMut, convert, with_lanes};
use crate::error::{Result, check_len, ensure};
use crate::simd::kernel;

impl Field {
    /// Adds `factor` times `source` to `target`, element by element.
    pub fn mul_add<S: Symbol>(&self, factor: u16, source: &[S], target: &mut [S]) -> Result<()> {
        check_len("target", target.len(), source.len())?;
        ensure!(usize::from(factor) < self.order(), Symbol, "factor {factor} is outside {self}");
        self.check("source", source)?;
        self.check("target", target)?;
        match size_of::<S>() {
            1 => self.add_multiple_of_bytes(
                factor,
                bytemuck::cast_slice(source),
                bytemuck::cast_slice_mut(target),
            ),
            _ => self.add_multiple(factor, bytemuck::cast_slice(source), bytemuck::cast_slice_mut(target)),
        }
        Ok(())
    }

    /// [`Self::mul_add`] on elements known to be valid.
    pub(crate) fn add_multiple(&self, factor: u16, source: &[u16], target: &mut [u16]) {
        with_lanes!(self, |l| mul_add(l, factor, source, target));
    }

    fn add_multiple_of_bytes(&self, factor: u16, source: &[u8], target: &mut [u8]) {
        with_lanes!(self, |l| mul_add(l, factor, source, target));
    }
}

fn mul_add<L: Lanes, S: Symbol>(l: L, c: u16, source: &[S], target: &mut [S]) {
    kernel!(l, {
        let factor = l.factor(c);
        let (sources, source_tail) = source.as_chunks::<LANES>();
        let (targets, target_tail) = target.as_chunks_mut::<LANES>();
        for (from, to) in sources.iter().zip(targets) {
            convert(&l.chunk(l.add(l.load_padded(to), l.scale(factor, l.load_padded(from)))), to);
        }
        if !source_tail.is_empty() {
            let sum = l.add(l.load_padded(target_tail), l.scale(factor, l.load_padded(source_tail)));
            SymbolsMut::from(target_tail).fill_from(&l.chunk(sum));
        }
    })
}

/// target += c · source, as far as the shorter goes.
#[inline(always)]
pub(crate) fn add_scaled<L: Lanes>(l: L, c: u16, source: &[Chunk<L>], target: &mut [Chunk<L>]) {
    let factor = l.factor(c);
    for (from, to) in source.iter().zip(target) {
        *to = l.chunk(l.add(l.load(to), l.scale(factor, l.load(from))));
    }
}

/// Multiplies a polynomial's `values` at `points` by (x - `root`).
#[inline(always)]
pub(crate) fn mul_linear<L: Lanes>(l: L, root: u16, points: &[Chunk<L>], values: &mut [Chunk<L>]) {
    for (x, value) in points.iter().zip(values) {
        *value = l.chunk(l.mul(l.sub(l.load(x), l.splat(root)), l.load(value)));
    }
}

/// Block j of `terms` without its first term.
#[inline(always)]
pub(crate) fn shifted<L: Lanes>(l: L, terms: &[Chunk<L>], j: usize) -> Block<L> {
    let next = match terms.get(j + 1) {
        Some(next) => l.load(next),
        None => l.splat(0),
    };
    l.shift_down(l.load(&terms[j]), next)
}

/// Whether the first `count` terms are all 0.
#[inline(always)]
pub(crate) fn leading_zeros<L: Lanes>(l: L, terms: &[Chunk<L>], count: usize) -> bool {
    for (j, block) in terms.iter().enumerate() {
        let support = l.support(l.load(block));
        if support != 0 {
            return LANES * j + support.trailing_zeros() as usize >= count;
        }
    }
    true
}
