//! The shards on either side of an FFT over rows, and the points that they stand at.

use std::ops::Range;

use crate::field::{Halves, LINE, Line, Lines, RowArithmetic, ShardFormat};
use crate::simd::{Buffers, Chosen, Simd, prefetch, unroll_twice};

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

/// The most lines in a row whose [`Ends`] are taken.
pub(super) const MOST_WIDTH: usize = 64;

/// A column takes so long that the CPU would not reach the loads of the next in time by itself.
const AHEAD: usize = 2 * LINE;

/// What a point that is no member reads.
static ZEROS: [Line; MOST_WIDTH] = [[0; LINE]; MOST_WIDTH];

/// The tile of the shards at N neighbouring points.
pub(super) struct Neighbours<'a, const N: usize> {
    arithmetic: RowArithmetic<'a>,
    len: usize,
    sources: [&'a [u8]; N],
    targets: Chosen<'a, N>,
    /// Unless they are all 1.
    scales: Option<[u16; N]>,
}

impl Ends<'_, '_> {
    /// Whether a tile of so many `bytes` can be taken. Its last line must be 64 bytes in a row.
    pub fn can_take(format: ShardFormat, bytes: usize) -> bool {
        (LINE..=MOST_WIDTH * LINE).contains(&bytes)
            && (format != ShardFormat::Planes || bytes.is_multiple_of(LINE))
    }

    /// Takes the first members, up to the end of the N points from `start` on.
    #[inline(always)]
    pub fn next<const N: usize>(&mut self, start: usize) -> Neighbours<'_, N> {
        let one = self.arithmetic.field.one();
        let mut indices = [usize::MAX; N];
        let mut sources = [ZEROS.as_flattened(); N];
        let mut scales = [one; N];
        while let [member, later @ ..] = self.members
            && usize::from(member.point) < start + N
        {
            let i = usize::from(member.point) % N;
            indices[i] = member.shard.into();
            scales[i] = member.scale;
            if let Some(source) = self.sources.get(indices[i]) {
                sources[i] = &source[self.bytes.clone()];
            }
            self.members = later;
        }
        Neighbours {
            arithmetic: self.arithmetic,
            len: self.bytes.len(),
            sources,
            targets: Chosen::new(self.targets, &indices, self.bytes.clone()),
            scales: (scales != [one; N]).then_some(scales),
        }
    }
}

impl<'a, const N: usize> Neighbours<'a, N> {
    /// The sources, for [`Self::load`].
    #[inline(always)]
    pub fn sources(&self) -> Buffers<'_> {
        Buffers::new(&self.sources, self.len)
    }

    /// Multiplies every member's scale by c.
    #[inline(always)]
    pub fn scale_by(&mut self, c: u16) {
        let field = self.arithmetic.field;
        if c != field.one() {
            let scales = self.scales.get_or_insert([field.one(); N]);
            scales
                .iter_mut()
                .for_each(|scale| *scale = field.logs().mul(*scale, c));
        }
    }

    /// The start of a column. The last overlaps the one before it.
    #[inline(always)]
    fn offset(&self, column: usize) -> usize {
        (column * LINE).min(self.len - LINE)
    }

    /// One column of the `sources`, as rows have it.
    #[inline(always)]
    pub fn load<L: Lines>(&self, l: L, sources: Buffers, column: usize) -> [Halves<L>; N] {
        let mut parts = sources.parts(self.offset(column), LINE);
        let mut lines = [[l.simd().zero(); 2]; N];
        unroll_twice!(for i in 0..N {
            let part = parts.next().expect("N sources");
            lines[i] = l.load_line(&part.as_chunks().0[0]);
            prefetch(part, AHEAD);
        });
        if self.arithmetic.format == ShardFormat::Pairs {
            unroll_twice!(for i in 0..N {
                lines[i] = l.split_pairs(lines[i]);
            });
        }
        self.shear(l, &mut lines);
        self.scale(l, &mut lines);
        lines
    }

    /// Sets one column of the targets.
    #[inline(always)]
    pub fn store<L: Lines>(&mut self, l: L, column: usize, mut lines: [Halves<L>; N]) {
        self.scale(l, &mut lines);
        self.shear(l, &mut lines);
        if self.arithmetic.format == ShardFormat::Pairs {
            unroll_twice!(for i in 0..N {
                lines[i] = l.join_planes(lines[i]);
            });
        }
        let mut bytes = [[0; LINE]; N];
        unroll_twice!(for i in 0..N {
            bytes[i] = l.line(lines[i]);
        });
        self.targets.write(self.offset(column), bytes);
    }

    #[inline(always)]
    fn shear<L: Lines>(&self, l: L, lines: &mut [Halves<L>; N]) {
        if let Some(tower) = self.arithmetic.tower {
            unroll_twice!(for i in 0..N {
                lines[i] = l.shear(&tower.shear, lines[i]);
            });
        }
    }

    #[inline(always)]
    fn scale<L: Lines>(&self, l: L, lines: &mut [Halves<L>; N]) {
        if let Some(scales) = &self.scales {
            unroll_twice!(for i in 0..N {
                lines[i] = l.scale_line(&l.line_factor(scales[i]), lines[i]);
            });
        }
    }
}
