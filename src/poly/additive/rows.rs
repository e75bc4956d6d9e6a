//! The additive FFT down the rows of a tile of shards, with a polynomial in each column.
//!
//! In each column it goes between a polynomial's coefficients in the novel basis, and its values on
//! a coset. All the columns have the same twiddles, so a butterfly joins two whole rows.
//!
//! 1. Two levels go at once, on four rows, which halves the loads and stores.
//! 2. The quarters of a coset are taken depth first, down to a *leaf* that fits the first-level
//!    cache. Shards are read just before a leaf's butterflies, or written just after them.
//! 3. Only some elements of a coset are *members*, with a shard. A quarter with none is skipped:
//!    its values are zeros, or else are not wanted.
//! 4. The first twiddles of the coset of 0 are 0, which spares a fifth of its products or more.
//!
//! There is one further path. In a Cantor basis most twiddles are bytes, and those levels run over
//! the subfield of a [`Tower`](crate::field::Tower). On AVX2, 128+128 shards encode 1.5 times as
//! fast, and 1024+1024 1.25 times.

use std::ops::Range;

use super::basis::Direction;
use super::butterflies::butterfly_of;
use crate::field::{
    Halves, LINE, Lanes, Line, Lines, MAX_BYTE_ORDER, Outputs, RowArithmetic, with_lines,
};
use crate::simd::kernel;

/// The most lines in a leaf: half of the smallest first-level cache.
const LEAF_LINES: usize = (16 << 10) / LINE;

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

/// A point of a coset that has a shard.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub point: u16,
    /// The factor of its symbols, when they are loaded or stored.
    pub scale: u16,
    /// The index of its shard.
    pub shard: u16,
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

impl Member {
    /// Sorts in place. The buffers of `order::by_key` would slow a rebuild of 65,536 shards to 0.6,
    /// since glibc then gives the heap back to the system after each call.
    pub fn sort_by_point(members: &mut [Self]) {
        members.sort_unstable_by_key(|member| member.point);
    }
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
            for member in members {
                let part = &shards[usize::from(member.shard)][bytes.clone()];
                arithmetic.read_with(l, part, member.scale, Outputs::Set, self.of(member));
            }
        }))
    }

    /// Sets some `bytes` of the shard of each of the `members` to its scale times its row.
    pub fn store(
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

    fn is_leaf(&self) -> bool {
        self.lines.len() <= LEAF_LINES || self.levels < 2
    }

    /// Each quarter, and those of the ascending `members` that lie in it.
    fn quarters<'m>(
        &mut self,
        mut members: &'m [Member],
    ) -> impl Iterator<Item = (Rows<'_>, &'m [Member])> {
        let Self { width, start, .. } = *self;
        let levels = self.levels - 2;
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

#[derive(Clone, Copy)]
pub(super) struct RowFft<'a> {
    pub arithmetic: RowArithmetic<'a>,
    /// The twiddles, indexed as in a [`Span`](super::Span).
    pub twiddles: &'a [u16],
}

impl RowFft<'_> {
    /// The inverse FFT. It sets `rows` to the coefficients of the polynomials that are 0 except at
    /// the `members`. `load` must set the rows of the members that it is given to their values.
    pub fn interpolate(
        &self,
        mut rows: Rows,
        members: &[Member],
        load: &dyn Fn(&mut Rows, &[Member]),
    ) {
        if members.is_empty() {
            return bytemuck::fill_zeroes(rows.lines);
        }
        let lowest = if rows.is_leaf() {
            if members.len() < 1 << rows.levels {
                bytemuck::fill_zeroes(rows.lines);
            }
            load(&mut rows, members);
            0
        } else {
            for (quarter, members) in rows.quarters(members) {
                self.interpolate(quarter, members, load);
            }
            rows.levels - 2
        };
        self.levels_from::<false>(lowest, &mut rows);
    }

    /// The forward FFT. It evaluates the polynomials whose coefficients are `rows`, in place.
    /// `store` is given the values at the `members`, a leaf at a time.
    pub fn evaluate(
        &self,
        mut rows: Rows,
        members: &[Member],
        store: &mut dyn FnMut(&mut Rows, &[Member]),
    ) {
        if members.is_empty() {
            return;
        }
        if rows.is_leaf() {
            self.levels_from::<true>(0, &mut rows);
            return store(&mut rows, members);
        }
        self.levels_from::<true>(rows.levels - 2, &mut rows);
        for (quarter, members) in rows.quarters(members) {
            self.evaluate(quarter, members, store);
        }
    }

    /// Runs the levels from `lowest` up, two at a time. If they are an odd number, the lowest runs
    /// alone.
    fn levels_from<const IS_FORWARD: bool>(&self, lowest: usize, rows: &mut Rows) {
        let direction = if IS_FORWARD {
            Direction::Forward
        } else {
            Direction::Inverse
        };
        let count = rows.levels - lowest;
        let passes = count.div_ceil(2);
        for turn in 0..passes {
            let top = rows.levels - 1 - 2 * direction.step(turn, passes);
            let levels = lowest.max(top.saturating_sub(1))..top + 1;
            let end = rows.start + (1 << rows.levels);
            let RowArithmetic {
                mut field,
                mut tower,
                ..
            } = self.arithmetic;
            let has_byte_twiddles = end >> levels.start <= MAX_BYTE_ORDER;
            if let Some(tower) = tower.take_if(|_| has_byte_twiddles) {
                field = &tower.subfield;
            }
            with_lines!(field, tower, |l| {
                let butterflies = RowButterflies {
                    l,
                    twiddles: self.twiddles,
                };
                match levels.len() {
                    1 => butterflies.one_level::<IS_FORWARD>(levels.start, rows),
                    _ => butterflies.two_levels::<IS_FORWARD>(levels.start, rows),
                }
            });
        }
    }
}

/// The kernels of a [`RowFft`], on one back end.
#[derive(Clone, Copy)]
struct RowButterflies<'a, L> {
    l: L,
    twiddles: &'a [u16],
}

impl<L: Lines> RowButterflies<'_, L> {
    fn one_level<const IS_FORWARD: bool>(self, j: usize, rows: &mut Rows) {
        let l = self.l;
        let half = rows.width << j;
        let meetings = (rows.start + (1 << j)..).step_by(2 << j);
        let groups = rows.lines.chunks_exact_mut(2 * half).zip(meetings);
        kernel!(l, {
            for (group, meeting) in groups {
                let twiddle = l.line_factor(self.twiddles[meeting]);
                let (lows, highs) = group.split_at_mut(half);
                for (low, high) in lows.iter_mut().zip(highs) {
                    let pair = self.butterfly::<IS_FORWARD>(
                        Some(&twiddle),
                        l.load_line(low),
                        l.load_line(high),
                    );
                    *low = l.line(pair[0]);
                    *high = l.line(pair[1]);
                }
            }
        })
    }

    /// Levels j and j + 1.
    fn two_levels<const IS_FORWARD: bool>(self, j: usize, rows: &mut Rows) {
        let l = self.l;
        let quarter = rows.width << j;
        let starts = (rows.start..).step_by(4 << j);
        let groups = rows.lines.chunks_exact_mut(4 * quarter).zip(starts);
        kernel!(l, {
            for (group, start) in groups {
                let right = l.line_factor(self.twiddles[start + (3 << j)]);
                if start == 0 {
                    self.quartets::<IS_FORWARD>(group, [None, None, Some(&right)]);
                } else {
                    let left = l.line_factor(self.twiddles[start + (1 << j)]);
                    let upper = l.line_factor(self.twiddles[start + (2 << j)]);
                    self.quartets::<IS_FORWARD>(group, [Some(&left), Some(&upper), Some(&right)]);
                }
            }
        })
    }

    /// The four butterflies on each line of a group's quarters a, b, c and d.
    #[inline(always)]
    fn quartets<const IS_FORWARD: bool>(
        self,
        group: &mut [Line],
        twiddles: [Option<&L::LineFactor>; 3],
    ) {
        let l = self.l;
        let [left, upper, right] = twiddles;
        let quarter = group.len() / 4;
        let (firsts, rest) = group.split_at_mut(quarter);
        let (seconds, rest) = rest.split_at_mut(quarter);
        let (thirds, rest) = rest.split_at_mut(quarter);
        let fourths = &mut rest[..quarter];
        for i in 0..quarter {
            let mut a = l.load_line(&firsts[i]);
            let mut b = l.load_line(&seconds[i]);
            let mut c = l.load_line(&thirds[i]);
            let mut d = l.load_line(&fourths[i]);
            if IS_FORWARD {
                [a, c] = self.butterfly::<true>(upper, a, c);
                [b, d] = self.butterfly::<true>(upper, b, d);
            }
            [a, b] = self.butterfly::<IS_FORWARD>(left, a, b);
            [c, d] = self.butterfly::<IS_FORWARD>(right, c, d);
            if !IS_FORWARD {
                [a, c] = self.butterfly::<false>(upper, a, c);
                [b, d] = self.butterfly::<false>(upper, b, d);
            }
            firsts[i] = l.line(a);
            seconds[i] = l.line(b);
            thirds[i] = l.line(c);
            fourths[i] = l.line(d);
        }
    }

    /// One butterfly. A `twiddle` of `None` stands for 0.
    #[inline(always)]
    fn butterfly<const IS_FORWARD: bool>(
        self,
        twiddle: Option<&L::LineFactor>,
        low: Halves<L>,
        high: Halves<L>,
    ) -> [Halves<L>; 2] {
        let l = self.l;
        let Some(twiddle) = twiddle else {
            return [low, l.add_lines(high, low)];
        };
        butterfly_of(
            if IS_FORWARD {
                Direction::Forward
            } else {
                Direction::Inverse
            },
            [low, high],
            #[inline(always)]
            |a, b| l.add_lines(a, b),
            #[inline(always)]
            |line| l.scale_line(twiddle, line),
        )
    }
}
