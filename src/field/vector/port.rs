//! Moves rows, each times a constant: from a shard, to a shard, or to another row.
//!
//! A row is whole lines, as its arithmetic takes them. A shard has its own format, and may end
//! within a line. All of this is inlined in a kernel.

use super::{Halves, Lines};
use crate::field::{Line, ShardFormat, Shear};

#[derive(Clone, Copy)]
pub(crate) struct Port<'a, L> {
    pub l: L,
    /// The field's unit.
    pub one: u16,
    pub format: ShardFormat,
    pub shear: Option<&'a Shear>,
}

impl<L: Lines> Port<'_, L> {
    /// For shards of little-endian pairs, and rows that are not sheared.
    #[inline(always)]
    pub fn of_pairs(l: L) -> Self {
        Self {
            l,
            one: l.field().one(),
            format: ShardFormat::Pairs,
            shear: None,
        }
    }

    /// Sets a `row` to c times a `part` of a shard, or adds that to it.
    #[inline(always)]
    pub fn read<const ADDS: bool>(self, part: &[u8], c: u16, row: &mut [Line]) {
        let (lines, tail) = part.as_chunks();
        let (row, end) = row.split_at_mut(lines.len());
        let factor = self.factor(c);
        for (to, line) in row.iter_mut().zip(lines) {
            self.set::<ADDS>(to, self.times(&factor, self.entering(line)));
        }
        if let Some(to) = end.first_mut() {
            self.set::<ADDS>(
                to,
                self.times(&factor, self.entering(&self.format.padded(tail))),
            );
        }
    }

    /// Sets a `part` of a shard to c times a `row`.
    #[inline(always)]
    pub fn write(self, row: &[Line], c: u16, part: &mut [u8]) {
        let (lines, tail) = part.as_chunks_mut();
        let (row, end) = row.split_at(lines.len());
        let factor = self.factor(c);
        for (to, line) in lines.iter_mut().zip(row) {
            *to = self.leaving(self.times(&factor, self.l.load_line(line)));
        }
        if let Some(line) = end.first() {
            self.format.unpad(
                &self.leaving(self.times(&factor, self.l.load_line(line))),
                tail,
            );
        }
    }

    /// Sets `sums` to c times `terms`, or adds that to them.
    #[inline(always)]
    pub fn put<const ADDS: bool>(self, terms: &[Line], c: u16, sums: &mut [Line]) {
        let factor = self.factor(c);
        for (sum, term) in sums.iter_mut().zip(terms) {
            self.set::<ADDS>(sum, self.times(&factor, self.l.load_line(term)));
        }
    }

    #[inline(always)]
    fn entering(self, line: &Line) -> Halves<L> {
        let value = self.l.load_line(line);
        self.sheared(if self.has_pairs() {
            self.l.split_pairs(value)
        } else {
            value
        })
    }

    #[inline(always)]
    fn leaving(self, value: Halves<L>) -> Line {
        let planes = self.sheared(value);
        self.l.line(if self.has_pairs() {
            self.l.join_planes(planes)
        } else {
            planes
        })
    }

    #[inline(always)]
    fn has_pairs(self) -> bool {
        !L::IS_BYTE && self.format == ShardFormat::Pairs
    }

    #[inline(always)]
    fn sheared(self, planes: Halves<L>) -> Halves<L> {
        match self.shear {
            Some(shear) if !L::IS_BYTE => self.l.shear(shear, planes),
            _ => planes,
        }
    }

    /// None for 1, which most constants of the standards' encoders are.
    #[inline(always)]
    fn factor(self, c: u16) -> Option<L::LineFactor> {
        if c == self.one {
            None
        } else {
            Some(self.l.line_factor(c))
        }
    }

    #[inline(always)]
    fn times(self, factor: &Option<L::LineFactor>, value: Halves<L>) -> Halves<L> {
        match factor {
            Some(factor) => self.l.scale_line(factor, value),
            None => value,
        }
    }

    #[inline(always)]
    fn set<const ADDS: bool>(self, to: &mut Line, value: Halves<L>) {
        let l = self.l;
        *to = l.line(if ADDS {
            l.add_lines(l.load_line(to), value)
        } else {
            value
        });
    }
}
