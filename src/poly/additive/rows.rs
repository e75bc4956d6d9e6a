//! The additive FFT down the rows of a tile of shards, with a polynomial in each column.
//!
//! In each column it goes between a polynomial's coefficients in the novel basis, and its values on
//! a coset. All the columns have the same twiddles, so a butterfly joins two whole rows.
//!
//! 1. Several levels go at once in `radix`, which spares loads and stores.
//! 2. The parts of a coset are taken depth first, down to a *leaf* that fits the first-level
//!    cache. Shards are read just before a leaf's butterflies, or written just after them.
//! 3. Only some elements of a coset are *members*, with a shard. A part with none is skipped:
//!    its values are zeros, or else are not wanted.
//! 4. The first twiddles of the coset of 0 are 0. Skipping them spares a fifth of its products.
//!
//! There is one further path. In a Cantor basis most twiddles are bytes, and those levels run over
//! the subfield of a [`Tower`](crate::field::Tower). On AVX2, 128+128 shards encode 1.5 times as
//! fast, and 1024+1024 1.25 times.

use std::ops::Range;

use super::members::{Ends, Member};
use super::radix::{Pass, most_levels};
use crate::field::{
    LINE, Line, Lines, MAX_BYTE_ORDER, MAX_DEGREE, Outputs, RowArithmetic, with_lines,
};
use crate::simd::{Filling, WIDEST, kernel, prefetch};

/// Shards lie too far apart for the CPU to foresee, so each is fetched this many rows early.
const ROWS_AHEAD: usize = 8;

/// The most lines in a leaf: half of the smallest first-level cache.
const LEAF_LINES: usize = (16 << 10) / LINE;

/// With AVX-512, a leaf may fill that cache, so that 32 shards of 1 KiB take one pass.
const WIDE_LEAF_LINES: usize = 2 * LEAF_LINES;

/// Above a leaf, rows may be whole pages apart and share a cache set, which has 8 ways on most
/// CPUs.
const MOST_OUTER_LEVELS: usize = 3;

/// Two tiles of rows should fit the second-level cache together.
const CACHED_LINES: usize = (256 << 10) / LINE;

/// The bounds on a row's width. Each twiddle's tables take as long to load as a butterfly or two,
/// so rows must not be too short.
const LEAST_TILE_WIDTH: usize = 4;
pub(super) const MOST_TILE_WIDTH: usize = 32;

/// The lines in each of a tile's 2^`levels` rows.
pub(super) fn tile_width(levels: usize) -> usize {
    (CACHED_LINES >> levels).clamp(LEAST_TILE_WIDTH, MOST_TILE_WIDTH)
}

/// A row for each element of a coset, in order from the element `start`.
pub(super) struct Rows<'a> {
    pub lines: &'a mut [Line],
    /// The lines in a row.
    pub width: usize,
    pub start: usize,
    /// There are 2^`levels` rows.
    pub levels: usize,
}

impl Rows<'_> {
    #[inline(always)]
    pub fn of(&mut self, member: &Member) -> &mut [Line] {
        let row = usize::from(member.point) - self.start;
        &mut self.lines[row * self.width..][..self.width]
    }

    /// Sets the row of each of the `members` to its scale times some `bytes` of its shard. Rows
    /// are short, so one kernel takes them all.
    pub fn load(
        &mut self,
        arithmetic: &RowArithmetic,
        members: &[Member],
        shards: &[&[u8]],
        bytes: &Range<usize>,
    ) {
        let arithmetic = *arithmetic;
        with_lines!(arithmetic.field, arithmetic.tower, |l| kernel!(l, {
            let part_of = |member: &Member| &shards[usize::from(member.shard)][bytes.clone()];
            for (place, member) in members.iter().enumerate() {
                prefetch(members.get(place + ROWS_AHEAD).map_or(&[], part_of), 0);
                arithmetic.read_with(
                    l,
                    part_of(member),
                    member.scale,
                    Outputs::Set,
                    self.of(member),
                );
            }
        }))
    }

    /// Sets some `bytes` of the shard of each of the `members` to its scale times its row.
    fn store(
        &mut self,
        arithmetic: &RowArithmetic,
        members: &[Member],
        shards: &mut [&mut [u8]],
        bytes: &Range<usize>,
    ) {
        let arithmetic = *arithmetic;
        with_lines!(arithmetic.field, arithmetic.tower, |l| kernel!(l, {
            for member in members {
                let part = &mut shards[usize::from(member.shard)][bytes.clone()];
                arithmetic.write_with(l, self.of(member), member.scale, part);
            }
        }))
    }

    /// Each part that the top `outer` levels join, and those of the ascending `members` in it.
    fn parts<'m>(
        &mut self,
        outer: usize,
        mut members: &'m [Member],
    ) -> impl Iterator<Item = (Rows<'_>, &'m [Member])> {
        let Self { width, start, .. } = *self;
        let levels = self.levels - outer;
        let parts = self.lines.chunks_exact_mut(width << levels).enumerate();
        parts.map(move |(i, lines)| {
            let start = start + (i << levels);
            let end = start + (1 << levels);
            let inside;
            (inside, members) =
                members.split_at(members.partition_point(|member| usize::from(member.point) < end));
            (
                Rows {
                    lines,
                    width,
                    start,
                    levels,
                },
                inside,
            )
        })
    }
}

/// Some bytes of each shard.
pub(super) struct Sources<'a> {
    pub shards: &'a [&'a [u8]],
    pub bytes: Range<usize>,
}

/// Where the values of an FFT go.
pub(super) enum Sink<'a, 'b> {
    /// To some bytes of each member's shard, times its scale.
    Shards(&'a mut [&'b mut [u8]], Range<usize>),
    Function(&'a mut dyn FnMut(&mut Rows, &[Member])),
}

#[derive(Clone, Copy)]
pub(super) struct RowFft<'a> {
    pub arithmetic: RowArithmetic<'a>,
    /// The twiddles, indexed as in a [`Span`](super::Span).
    pub twiddles: &'a [u16],
}

impl RowFft<'_> {
    /// The inverse FFT. It sets `rows` to the coefficients of the polynomials that are 0 except at
    /// the `members`. Their values are some bytes of the `sources`, or else are in the rows
    /// already.
    pub fn interpolate(&self, mut rows: Rows, members: &[Member], sources: Option<&Sources>) {
        if members.is_empty() {
            return bytemuck::fill_zeroes(rows.lines);
        }
        let outer = self.outer_levels(&rows);
        if outer > 0 {
            for (part, members) in rows.parts(outer, members) {
                self.interpolate(part, members, sources);
            }
            return self.levels_from::<false>(rows.levels - outer, &mut rows, None);
        }
        let Some(Sources { shards, bytes }) = sources else {
            return self.levels_from::<false>(0, &mut rows, None);
        };
        let mut ends = self.ends(&rows, members, bytes, shards, &mut []);
        if ends.is_none() {
            if members.len() < 1 << rows.levels {
                bytemuck::fill_zeroes(rows.lines);
            }
            rows.load(&self.arithmetic, members, shards, bytes);
        }
        self.levels_from::<false>(0, &mut rows, ends.as_mut());
    }

    /// The forward FFT. It evaluates the polynomials whose coefficients are `rows`, which it
    /// overwrites. The values at the `members` go to the `sink`, a leaf at a time.
    pub fn evaluate(&self, mut rows: Rows, members: &[Member], sink: &mut Sink) {
        if members.is_empty() {
            return;
        }
        let outer = self.outer_levels(&rows);
        if outer > 0 {
            self.levels_from::<true>(rows.levels - outer, &mut rows, None);
            for (part, members) in rows.parts(outer, members) {
                self.evaluate(part, members, sink);
            }
            return;
        }
        if let Sink::Shards(shards, bytes) = sink
            && let Some(mut ends) = self.ends(&rows, members, bytes, &[], shards)
        {
            return self.levels_from::<true>(0, &mut rows, Some(&mut ends));
        }
        self.levels_from::<true>(0, &mut rows, None);
        match sink {
            Sink::Shards(shards, bytes) => rows.store(&self.arithmetic, members, shards, bytes),
            Sink::Function(take) => take(&mut rows, members),
        }
    }

    /// The shards of a leaf, if its lowest pass can read or write them by itself.
    fn ends<'e, 'b>(
        &'e self,
        leaf: &Rows,
        members: &'e [Member],
        bytes: &Range<usize>,
        sources: &'e [&'e [u8]],
        targets: &'e mut [&'b mut [u8]],
    ) -> Option<Ends<'e, 'b>> {
        let arithmetic = self.arithmetic;
        let is_unscaled = |member: &Member| member.scale == arithmetic.field.one();
        let can_scale = || self.first_in_subfield(leaf) > 0 || members.iter().all(is_unscaled);
        let can_take =
            self.is_wide() && leaf.levels > 0 && Ends::can_take(arithmetic.format, bytes.len());
        (can_take && can_scale()).then(|| Ends {
            arithmetic,
            members,
            bytes: bytes.clone(),
            sources,
            targets,
        })
    }

    /// The level from which the butterflies on some `rows` can run over a tower's subfield.
    fn first_in_subfield(&self, rows: &Rows) -> usize {
        if self.arithmetic.tower.is_none() {
            return MAX_DEGREE;
        }
        let last_element = rows.start + (1 << rows.levels) - 1;
        (last_element / MAX_BYTE_ORDER)
            .checked_ilog2()
            .map_or(0, |j| j as usize + 1)
    }

    /// The top levels of some `rows` that join parts which are transformed first, or 0 for a leaf.
    fn outer_levels(&self, rows: &Rows) -> usize {
        if !self.is_wide() {
            let is_leaf = rows.lines.len() <= LEAF_LINES || rows.levels < 2;
            return if is_leaf { 0 } else { 2 };
        }
        let leaf_levels = (WIDE_LEAF_LINES / rows.width).ilog2() as usize;
        let above_leaf = rows
            .levels
            .saturating_sub(leaf_levels.min(most_levels(true, true)));
        above_leaf.min(MOST_OUTER_LEVELS)
    }

    fn is_wide(&self) -> bool {
        self.arithmetic.field.backend().width() == WIDEST
    }

    /// Runs the levels from `lowest` up, in passes. Those are cut from the top down, each as long
    /// as the registers allow, and none across the level from which twiddles are bytes.
    fn levels_from<const IS_FORWARD: bool>(
        &self,
        lowest: usize,
        rows: &mut Rows,
        mut ends: Option<&mut Ends>,
    ) {
        let RowArithmetic { field, tower, .. } = self.arithmetic;
        let first_in_subfield = self.first_in_subfield(rows);
        let mut passes = Filling::<_, MAX_DEGREE>::new();
        let mut end = rows.levels;
        while end > lowest {
            let (field, tower, floor) = match tower {
                Some(tower) if end > first_in_subfield => {
                    (&tower.subfield, None, lowest.max(first_in_subfield))
                }
                _ => (field, tower, lowest),
            };
            let start =
                floor.max(end.saturating_sub(most_levels(self.is_wide(), field.is_binary8())));
            passes.push((field, tower, start..end));
            end = start;
        }
        if !IS_FORWARD {
            passes.reverse();
        }
        for (field, tower, levels) in &*passes {
            let ends = ends.as_deref_mut().filter(|_| levels.start == 0);
            with_lines!(field, *tower, |l| {
                let pass = Pass {
                    l,
                    twiddles: self.twiddles,
                    lowest: levels.start,
                    width: rows.width,
                    start: rows.start,
                };
                pass.run::<IS_FORWARD>(levels.len(), rows.lines, ends)
            });
        }
    }
}
