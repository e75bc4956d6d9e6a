//! One pass of the FFT over rows: several levels of butterflies, on a column that stays in
//! registers.

use super::basis::Direction;
use super::butterflies::butterfly_of;
use super::members::Ends;
use crate::field::{Halves, Line, Lines};
use crate::simd::{Column, Simd, kernel, unroll, unroll_twice};

/// The most levels in a pass. A line takes two of 16 narrow registers, or one of 32 wide ones. The
/// products of two-byte symbols need more of them for their twiddles.
pub(super) const fn most_levels(is_wide: bool, is_byte: bool) -> usize {
    match (is_wide, is_byte) {
        (true, true) => 5,
        (true, false) => 3,
        (false, _) => 2,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pass<'a, L> {
    pub l: L,
    /// The twiddles, indexed as in a [`Span`](super::Span).
    pub twiddles: &'a [u16],
    pub lowest: usize,
    /// The lines in a row, and the element of the first row.
    pub width: usize,
    pub start: usize,
}

impl<L: Lines> Pass<'_, L> {
    const MOST_LEVELS: usize = most_levels(L::Simd::IS_WIDE, L::IS_BYTE);

    /// Runs so many `levels`. With `ends`, which need wide vectors, the inverse FFT reads those in
    /// place of the rows, and the forward FFT writes them.
    #[inline(always)]
    pub fn run<const IS_FORWARD: bool>(
        self,
        levels: usize,
        lines: &mut [Line],
        ends: Option<&mut Ends>,
    ) {
        match levels {
            5 if const { Self::MOST_LEVELS >= 5 } => self.radix::<IS_FORWARD, 32>(lines, ends),
            4 if const { Self::MOST_LEVELS >= 4 } => self.radix::<IS_FORWARD, 16>(lines, ends),
            3 if const { Self::MOST_LEVELS >= 3 } => self.radix::<IS_FORWARD, 8>(lines, ends),
            2 => self.radix::<IS_FORWARD, 4>(lines, ends),
            _ => self.radix::<IS_FORWARD, 2>(lines, ends),
        }
    }

    /// Each *group* is N runs of rows, which the levels of this pass join.
    fn radix<const IS_FORWARD: bool, const N: usize>(
        self,
        lines: &mut [Line],
        mut ends: Option<&mut Ends>,
    ) {
        let Self {
            l,
            lowest,
            width,
            start,
            ..
        } = self;
        let groups = lines.chunks_exact_mut((N * width) << lowest);
        kernel!(l, {
            for (group, start) in groups.zip((start..).step_by(N << lowest)) {
                let twiddles = factors(l, &self.twiddles[start..], lowest);
                self.group::<IS_FORWARD, N>(group, start, &twiddles, ends.as_deref_mut());
            }
        })
    }

    /// Each case has a loop of its own, since a branch inside would spill the column.
    #[inline(always)]
    fn group<const IS_FORWARD: bool, const N: usize>(
        self,
        group: &mut [Line],
        start: usize,
        twiddles: &[L::LineFactor; N],
        ends: Option<&mut Ends>,
    ) {
        let l = self.l;
        let columns = 0..group.len() / N;
        if const { L::Simd::IS_WIDE }
            && let Some(ends) = ends
        {
            let mut shards = ends.next::<N>(start);
            if const { IS_FORWARD } {
                for i in columns {
                    let lines = load::<L, N>(l, group, i);
                    shards.store(l, i, butterflies::<L, true, N>(l, lines, twiddles, false));
                }
            } else {
                let sources = shards.sources();
                for i in columns {
                    let lines = shards.load(l, sources, i);
                    store(
                        l,
                        group,
                        i,
                        butterflies::<L, false, N>(l, lines, twiddles, false),
                    );
                }
            }
        } else if const { N == 4 && !L::Simd::IS_WIDE } && start == 0 {
            // Wide vectors wait for memory, and would gain too little from this.
            for i in columns {
                let lines = load(l, group, i);
                store(
                    l,
                    group,
                    i,
                    butterflies::<L, IS_FORWARD, N>(l, lines, twiddles, true),
                );
            }
        } else {
            for i in columns {
                let lines = load(l, group, i);
                store(
                    l,
                    group,
                    i,
                    butterflies::<L, IS_FORWARD, N>(l, lines, twiddles, false),
                );
            }
        }
    }
}

/// Entry i is the twiddle of the butterflies whose two halves meet at run i, of 2^`lowest` rows.
#[inline(always)]
pub(super) fn factors<L: Lines, const N: usize>(
    l: L,
    twiddles: &[u16],
    lowest: usize,
) -> [L::LineFactor; N] {
    let twiddles = &twiddles[..N << lowest];
    let mut factors = [l.line_factor(0); N];
    unroll_twice!(for i in 0..N {
        if i > 0 {
            factors[i] = l.line_factor(twiddles[i << lowest]);
        }
    });
    factors
}

#[inline(always)]
fn load<L: Lines, const N: usize>(l: L, group: &mut [Line], index: usize) -> [Halves<L>; N] {
    let mut column = Column::<_, N>::of(group, index);
    let mut lines = [[l.simd().zero(); 2]; N];
    unroll_twice!(for row in 0..N {
        lines[row] = l.load_line(column.at(row));
    });
    lines
}

#[inline(always)]
fn store<L: Lines, const N: usize>(l: L, group: &mut [Line], index: usize, lines: [Halves<L>; N]) {
    let mut column = Column::<_, N>::of(group, index);
    unroll_twice!(for row in 0..N {
        *column.at(row) = l.line(lines[row]);
    });
}

/// If the column `starts_at_zero`, the first twiddle of each level is 0.
#[inline(always)]
pub(super) fn butterflies<L: Lines, const IS_FORWARD: bool, const N: usize>(
    l: L,
    mut lines: [Halves<L>; N],
    twiddles: &[L::LineFactor; N],
    starts_at_zero: bool,
) -> [Halves<L>; N] {
    let direction = if IS_FORWARD {
        Direction::Forward
    } else {
        Direction::Inverse
    };
    unroll!(for turn in 0..N.ilog2() {
        let half = if IS_FORWARD {
            N >> (turn + 1)
        } else {
            1 << turn
        };
        unroll!(for pair in 0..N / 2 {
            let meeting = pair / half * 2 * half + half;
            let high = meeting + pair % half;
            let low = high - half;
            if starts_at_zero && meeting == half {
                lines[high] = l.add_lines(lines[high], lines[low]);
            } else {
                [lines[low], lines[high]] = butterfly_of(
                    direction,
                    [lines[low], lines[high]],
                    #[inline(always)]
                    |a, b| l.add_lines(a, b),
                    #[inline(always)]
                    |line| l.scale_line(&twiddles[meeting], line),
                );
            }
        });
    });
    lines
}
