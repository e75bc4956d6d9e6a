//! One pass of the FFT over rows: several levels of butterflies, on a column that stays in registers.

use super::basis::Direction;
use super::butterflies::butterfly_of;
use super::members::{Ends, Neighbours};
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

    /// Runs so many `levels`. With `ends`, which need wide vectors, the inverse FFT reads those in place
    /// of the rows, and the forward FFT writes them.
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
        ends: Option<&mut Ends>,
    ) {
        let Self {
            l,
            lowest,
            width,
            start,
            ..
        } = self;
        let mut ends = ends.filter(|_| L::Simd::IS_WIDE);
        let groups = lines.chunks_exact_mut((N * width) << lowest);
        kernel!(l, {
            for (group, start) in groups.zip((start..).step_by(N << lowest)) {
                // Entry i is for the butterflies whose two halves meet at run i.
                let mut twiddles = [l.line_factor(0); N];
                unroll_twice!(for i in 0..N {
                    if i > 0 {
                        twiddles[i] = l.line_factor(self.twiddles[start + (i << lowest)]);
                    }
                });
                let ends = ends.as_deref_mut().map(|ends| (ends.next(start), ends));
                // With GFNI's wide products, a second copy of the loop would gain too little.
                if const { N == 4 && !L::Simd::IS_WIDE } && start == 0 {
                    self.columns::<IS_FORWARD, N>(group, &twiddles, true, None);
                } else {
                    self.columns::<IS_FORWARD, N>(group, &twiddles, false, ends);
                }
            }
        })
    }

    /// If the group `starts_at_zero`, the first twiddle of each level is 0.
    #[inline(always)]
    fn columns<const IS_FORWARD: bool, const N: usize>(
        self,
        group: &mut [Line],
        twiddles: &[L::LineFactor; N],
        starts_at_zero: bool,
        mut ends: Option<(Neighbours<N>, &mut Ends)>,
    ) {
        let l = self.l;
        let direction = if IS_FORWARD {
            Direction::Forward
        } else {
            Direction::Inverse
        };
        for index in 0..group.len() / N {
            let mut column = Column::<_, N>::of(group, index);
            let mut lines: [Halves<L>; N] = [[l.simd().zero(); 2]; N];
            if const { L::Simd::IS_WIDE && !IS_FORWARD }
                && let Some((members, ends)) = &ends
            {
                lines = ends.load(l, members, index);
            } else {
                unroll_twice!(for row in 0..N {
                    lines[row] = l.load_line(column.at(row));
                });
            }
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
            if const { L::Simd::IS_WIDE && IS_FORWARD }
                && let Some((members, ends)) = &mut ends
            {
                ends.store(l, members, index, lines);
            } else {
                unroll_twice!(for row in 0..N {
                    *column.at(row) = l.line(lines[row]);
                });
            }
        }
    }
}
