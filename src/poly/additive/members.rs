//! The shards on either side of an FFT over rows, and the points that they stand at.

use std::ops::Range;

use crate::field::{Halves, LINE, Line, Lines, RowArithmetic, ShardFormat};
use crate::simd::{Simd, unroll_twice};

/// A point of a coset that has a shard.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub point: u16,
    /// The factor of its symbols, when they are loaded or stored.
    pub scale: u16,
    /// The index of its shard.
    pub shard: u16,
}

impl Member {
    /// Sorts in place. The buffers of `order::by_key` would slow a rebuild of 65,536 shards to 0.6,
    /// since glibc then gives the heap back to the system after each call.
    pub fn sort_by_point(members: &mut [Self]) {
        members.sort_unstable_by_key(|member| member.point);
    }
}

/// A tile of the shards of some members, for the lowest pass of an FFT to read or write by itself.
/// That spares a copy, and lets the butterflies run while the shards come from memory.
pub(super) struct Ends<'a, 'b> {
    pub arithmetic: RowArithmetic<'a>,
    /// They ascend.
    pub members: &'a [Member],
    pub bytes: Range<usize>,
    /// The inverse FFT has only the first, and the forward FFT only the second.
    pub sources: &'a [&'a [u8]],
    pub targets: &'a mut [&'b mut [u8]],
}

/// The members among N neighbouring points.
pub(super) struct Neighbours<const N: usize> {
    /// A point that is no member has an index that is out of range.
    shards: [usize; N],
    scales: [u16; N],
    is_scaled: bool,
}

impl Ends<'_, '_> {
    /// Whether the last line of a tile of so many `bytes` is 64 bytes in a row.
    pub fn can_take(format: ShardFormat, bytes: usize) -> bool {
        bytes >= LINE && (format != ShardFormat::Planes || bytes.is_multiple_of(LINE))
    }

    /// Takes the first members, up to the end of the N points from `start` on.
    #[inline(always)]
    pub fn next<const N: usize>(&mut self, start: usize) -> Neighbours<N> {
        let one = self.arithmetic.field.one();
        let mut next = Neighbours {
            shards: [usize::MAX; N],
            scales: [one; N],
            is_scaled: false,
        };
        while let [member, later @ ..] = self.members
            && usize::from(member.point) < start + N
        {
            let i = usize::from(member.point) - start;
            next.shards[i] = member.shard.into();
            next.scales[i] = member.scale;
            next.is_scaled |= member.scale != one;
            self.members = later;
        }
        next
    }

    /// The bytes of a column. The last overlaps the one before it.
    #[inline(always)]
    fn bytes_of(&self, column: usize) -> Range<usize> {
        let start = (self.bytes.start + column * LINE).min(self.bytes.end - LINE);
        start..start + LINE
    }

    /// One column of the sources, as rows have it.
    #[inline(always)]
    pub fn load<L: Lines, const N: usize>(
        &self,
        l: L,
        of: &Neighbours<N>,
        column: usize,
    ) -> [Halves<L>; N] {
        let bytes = self.bytes_of(column);
        let mut lines = [[l.simd().zero(); 2]; N];
        unroll_twice!(for i in 0..N {
            if let Some(shard) = self.sources.get(of.shards[i]) {
                lines[i] = l.load_line(&shard[bytes.clone()].as_chunks().0[0]);
            }
        });
        if self.arithmetic.format == ShardFormat::Pairs {
            unroll_twice!(for i in 0..N {
                lines[i] = l.split_pairs(lines[i]);
            });
        }
        self.shear(l, &mut lines);
        of.scale(l, &mut lines);
        lines
    }

    /// Sets one column of the targets.
    #[inline(always)]
    pub fn store<L: Lines, const N: usize>(
        &mut self,
        l: L,
        of: &Neighbours<N>,
        column: usize,
        mut lines: [Halves<L>; N],
    ) {
        of.scale(l, &mut lines);
        self.shear(l, &mut lines);
        if self.arithmetic.format == ShardFormat::Pairs {
            unroll_twice!(for i in 0..N {
                lines[i] = l.join_planes(lines[i]);
            });
        }
        let bytes = self.bytes_of(column);
        let targets = &mut *self.targets;
        unroll_twice!(for i in 0..N {
            if let Some(shard) = targets.get_mut(of.shards[i]) {
                let to: &mut Line = &mut shard[bytes.clone()].as_chunks_mut().0[0];
                *to = l.line(lines[i]);
            }
        });
    }

    #[inline(always)]
    fn shear<L: Lines, const N: usize>(&self, l: L, lines: &mut [Halves<L>; N]) {
        if let Some(tower) = self.arithmetic.tower {
            unroll_twice!(for i in 0..N {
                lines[i] = l.shear(&tower.shear, lines[i]);
            });
        }
    }
}

impl<const N: usize> Neighbours<N> {
    #[inline(always)]
    fn scale<L: Lines>(&self, l: L, lines: &mut [Halves<L>; N]) {
        if self.is_scaled {
            unroll_twice!(for i in 0..N {
                lines[i] = l.scale_line(&l.line_factor(self.scales[i]), lines[i]);
            });
        }
    }
}
