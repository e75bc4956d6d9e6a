//! Loops along whole buffers, a block at a time. Each method of [`Field`] here chooses its own
//! kernel, so the cold decoders that are built from them need no copy for each back end.

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Block, Chunk, Lanes, with_lanes, with_lanes_of};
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
        // Only the functions below are compiled here, and not in each caller's crate.
        match size_of::<S>() {
            1 => self.add_multiple_of_bytes(factor, cast_slice(source), cast_slice_mut(target)),
            _ => self.add_multiple(factor, cast_slice(source), cast_slice_mut(target)),
        }
        Ok(())
    }

    /// [`Self::mul_add`] on elements known to be valid. It equals `textbook::vector::add_multiple`.
    pub(crate) fn add_multiple(&self, factor: u16, source: &[u16], target: &mut [u16]) {
        self.add_multiple_as(factor, source, target);
    }

    pub(crate) fn add_multiple_of_bytes(&self, factor: u16, source: &[u8], target: &mut [u8]) {
        self.add_multiple_as(factor, source, target);
    }

    /// `target` ← `target` - c · `source`, on whole chunks of the field's own element type.
    #[inline(always)]
    pub(crate) fn sub_multiple<E: Symbol>(
        &self,
        c: u16,
        source: &[[E; LANES]],
        target: &mut [[E; LANES]],
    ) {
        with_lanes_of!(E, self, |l| kernel!(
            l,
            sub_multiple(l, c, cast_slice(source), cast_slice_mut(target))
        ))
    }

    /// Multiplies a polynomial by x - `root`, given its first Hasse derivatives at some `points`.
    ///
    /// `derivatives` has a run as long as `points` for each of D_0, D_1, …, where D_0 is the values.
    /// Each D_a becomes (x - root) · D_a + D_(a-1).
    #[inline(always)]
    pub(crate) fn values_times_linear<E: Symbol>(
        &self,
        root: u16,
        points: &[[E; LANES]],
        derivatives: &mut [[E; LANES]],
    ) {
        with_lanes_of!(E, self, |l| kernel!(
            l,
            values_times_linear(l, root, cast_slice(points), cast_slice_mut(derivatives))
        ))
    }

    /// Multiplies a polynomial by x - `root`, given its coefficients. That of x^i is `stride`
    /// places after that of x^(i-1). They start at chunk `first`, after at least `stride` zeros.
    #[inline(always)]
    pub(crate) fn terms_times_linear<E: Symbol>(
        &self,
        root: u16,
        stride: usize,
        first: usize,
        terms: &mut [[E; LANES]],
    ) {
        with_lanes_of!(E, self, |l| kernel!(
            l,
            terms_times_linear(l, root, stride, first, cast_slice_mut(terms))
        ))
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

/// [`Field::sub_multiple`], as part of a kernel.
#[inline(always)]
pub(crate) fn sub_multiple<L: Lanes>(l: L, c: u16, source: &[Chunk<L>], target: &mut [Chunk<L>]) {
    let factor = l.factor(c);
    for (from, to) in source.iter().zip(target) {
        *to = l.chunk(l.sub(l.load(to), l.scale(factor, l.load(from))));
    }
}

/// [`Field::values_times_linear`], as part of a kernel.
#[inline(always)]
pub(crate) fn values_times_linear<L: Lanes>(
    l: L,
    root: u16,
    points: &[Chunk<L>],
    derivatives: &mut [Chunk<L>],
) {
    for (mut i, x) in points.iter().enumerate() {
        let difference = l.multiplier(l.sub(l.load(x), l.splat(root)));
        let mut lower = l.splat(0);
        while let Some(chunk) = derivatives.get_mut(i) {
            let old = l.load(chunk);
            *chunk = l.chunk(l.add(l.times(&difference, old), lower));
            lower = old;
            i += points.len();
        }
    }
}

/// [`Field::terms_times_linear`], as part of a kernel.
#[inline(always)]
pub(crate) fn terms_times_linear<L: Lanes>(
    l: L,
    root: u16,
    stride: usize,
    first: usize,
    terms: &mut [Chunk<L>],
) {
    let factor = l.factor(root);
    for j in (first..terms.len()).rev() {
        let lower = l.load_symbols(&terms.as_flattened()[j * LANES - stride..]);
        terms[j] = l.chunk(l.sub(lower, l.scale(factor, l.load(&terms[j]))));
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
