//! Multiply-add along a whole buffer: `textbook::vector::add_multiple`, a block at a time.

use super::{Block, Chunk, Lanes, with_lanes};
use crate::error::{Result, check_len, ensure};
use crate::field::{Field, LANES, Symbol};
use crate::simd::kernel;

impl Field {
    /// Adds `factor` times `source` to `target`, element by element.
    pub fn mul_add<S: Symbol>(&self, factor: u16, source: &[S], target: &mut [S]) -> Result<()> {
        check_len("target", target.len(), source.len())?;
        ensure!(
            usize::from(factor) < self.order(),
            Symbol,
            "factor {factor} is outside {self}"
        );
        self.check("source", source)?;
        self.check("target", target)?;
        match size_of::<S>() {
            1 => self.add_multiple_of_bytes(
                factor,
                bytemuck::cast_slice(source),
                bytemuck::cast_slice_mut(target),
            ),
            _ => self.add_multiple(
                factor,
                bytemuck::cast_slice(source),
                bytemuck::cast_slice_mut(target),
            ),
        }
        Ok(())
    }

    /// [`Self::mul_add`] on elements known to be valid.
    pub(crate) fn add_multiple(&self, factor: u16, source: &[u16], target: &mut [u16]) {
        self.add_multiple_as(factor, source, target);
    }

    pub(crate) fn add_multiple_of_bytes(&self, factor: u16, source: &[u8], target: &mut [u8]) {
        self.add_multiple_as(factor, source, target);
    }

    #[inline(always)]
    fn add_multiple_as<S: Symbol>(&self, factor: u16, source: &[S], target: &mut [S]) {
        if source.len() >= LANES {
            return with_lanes!(self, |l| mul_add(l, factor, source, target));
        }
        let logs = self.logs();
        let terms = target.iter_mut().zip(source);
        if self.is_binary() {
            terms.for_each(|(to, from)| *to = S::new(to.get() ^ logs.mul(factor, from.get())));
        } else {
            terms.for_each(|(to, from)| {
                *to = S::new(self.add(to.get(), logs.mul(factor, from.get())))
            });
        }
    }
}

/// For a block or more. The last block overlaps the one before it, so it is read first and written
/// last.
fn mul_add<L: Lanes, S: Symbol>(l: L, c: u16, source: &[S], target: &mut [S]) {
    kernel!(l, {
        let factor = l.factor(c);
        let last = source.len() - LANES;
        let end = l.add(
            l.load_symbols(&target[last..]),
            l.scale(factor, l.load_symbols(&source[last..])),
        );
        for (from, to) in source[..source.len() - 1]
            .as_chunks::<LANES>()
            .0
            .iter()
            .zip(target.as_chunks_mut::<LANES>().0)
        {
            l.store_symbols(
                l.add(l.load_symbols(to), l.scale(factor, l.load_symbols(from))),
                to,
            );
        }
        l.store_symbols(end, &mut target[last..]);
    })
}

/// target -= c · source, as far as the shorter goes. In GF(p) that is a step less than adding.
#[inline(always)]
pub(crate) fn sub_scaled<L: Lanes>(l: L, c: u16, source: &[Chunk<L>], target: &mut [Chunk<L>]) {
    let factor = l.factor(c);
    for (from, to) in source.iter().zip(target) {
        *to = l.chunk(l.sub(l.load(to), l.scale(factor, l.load(from))));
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
