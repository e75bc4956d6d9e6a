//! Copies and adds rows, each times a constant: from a shard, to a shard, or to another row.
//!
//! A *row* is whole lines, in the layout that [`Lines`] multiplies. A shard has its own
//! [`ShardFormat`], and may end within a line. Each operation chooses its own kernel, so the
//! transforms that call them are compiled once.

use super::{Halves, LINE, Lanes, Line, Lines, with_lines};
use crate::field::{Field, LANES, Tower};
use crate::simd::kernel;

/// The layout of a shard's symbols. A slice that starts at a multiple of [`LINE`] has it too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ShardFormat {
    /// A symbol is one byte.
    Bytes,
    /// A symbol is two bytes, little-endian.
    Pairs,
    /// Each line is 32 low bytes and then their high bytes. A tail of 2h bytes is h low, then h
    /// high.
    Planes,
}

impl ShardFormat {
    /// The default format for a field of this order, if the field can have shards.
    pub fn usual(order: usize) -> Option<Self> {
        match order {
            0x100 => Some(Self::Bytes),
            0x1_0000 => Some(Self::Pairs),
            _ => None,
        }
    }

    /// The bytes of a tail that padding leaves where they are.
    fn first_part(self, len: usize) -> usize {
        if self == Self::Planes { len / 2 } else { len }
    }
}

/// Whether an operation overwrites its output, which it then never reads, or adds to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outputs {
    Set,
    AddedTo,
}

/// The arithmetic of rows over GF(256) or GF(65536), and the format of their shards.
#[derive(Clone, Copy)]
pub(crate) struct RowArithmetic<'a> {
    pub field: &'a Field,
    pub format: ShardFormat,
    /// If set, rows hold their symbols in the tower's basis.
    pub tower: Option<&'a Tower>,
}

impl<'a> RowArithmetic<'a> {
    /// For shards of little-endian pairs, and rows in the field's own basis.
    pub fn of_pairs(field: &'a Field) -> Self {
        Self {
            field,
            format: ShardFormat::Pairs,
            tower: None,
        }
    }

    /// Sets `row` to c · `shard`, or adds that to it.
    #[inline(never)]
    pub fn read(&self, shard: &[u8], c: u16, mode: Outputs, row: &mut [Line]) {
        with_lines!(self.field, self.tower, |l| kernel!(
            l,
            self.read_with(l, shard, c, mode, row)
        ))
    }

    /// Sets `shard` to c · `row`.
    #[inline(never)]
    pub fn write(&self, row: &[Line], c: u16, shard: &mut [u8]) {
        with_lines!(self.field, self.tower, |l| kernel!(
            l,
            self.write_with(l, row, c, shard)
        ))
    }

    /// [`Self::read`], as part of a kernel.
    #[inline(always)]
    pub fn read_with<L: Lines>(self, l: L, shard: &[u8], c: u16, mode: Outputs, row: &mut [Line]) {
        let (lines, tail) = shard.as_chunks();
        let (row, end) = row.split_at_mut(lines.len());
        let factor = factor(l, c);
        for (to, line) in row.iter_mut().zip(lines) {
            let mut value = l.load_line(line);
            if has_pairs(l, self.format) {
                value = l.split_pairs(value);
            }
            store(
                l,
                times(l, &factor, sheared(l, self.tower, value)),
                mode,
                to,
            );
        }
        if !end.is_empty() {
            self.read_tail(tail, c, mode, end);
        }
    }

    /// [`Self::write`], as part of a kernel.
    #[inline(always)]
    pub fn write_with<L: Lines>(self, l: L, row: &[Line], c: u16, shard: &mut [u8]) {
        let (lines, tail) = shard.as_chunks_mut();
        let (row, end) = row.split_at(lines.len());
        let factor = factor(l, c);
        for (to, line) in lines.iter_mut().zip(row) {
            let mut value = sheared(l, self.tower, times(l, &factor, l.load_line(line)));
            if has_pairs(l, self.format) {
                value = l.join_planes(value);
            }
            *to = l.line(value);
        }
        if !end.is_empty() {
            self.write_tail(end, c, tail);
        }
    }

    /// Reads the end of a shard, padded to a whole line with zero symbols.
    #[inline(never)]
    fn read_tail(self, tail: &[u8], c: u16, mode: Outputs, row: &mut [Line]) {
        let mut line = [0; LINE];
        let (first, high_plane) = tail.split_at(self.format.first_part(tail.len()));
        line[..first.len()].copy_from_slice(first);
        line[LANES..][..high_plane.len()].copy_from_slice(high_plane);
        self.read(&line, c, mode, &mut row[..1]);
    }

    /// Writes the end of a shard, and drops the padding.
    #[inline(never)]
    fn write_tail(self, row: &[Line], c: u16, tail: &mut [u8]) {
        let mut line = [0; LINE];
        self.write(&row[..1], c, &mut line);
        let (first, high_plane) = tail.split_at_mut(self.format.first_part(tail.len()));
        first.copy_from_slice(&line[..first.len()]);
        high_plane.copy_from_slice(&line[LANES..][..high_plane.len()]);
    }

    /// Sets `sums` to c · `terms`, or adds that to them.
    pub fn add_multiple(&self, terms: &[Line], c: u16, mode: Outputs, sums: &mut [Line]) {
        with_lines!(self.field, self.tower, |l| kernel!(l, {
            let factor = factor(l, c);
            for (sum, term) in sums.iter_mut().zip(terms) {
                store(l, times(l, &factor, l.load_line(term)), mode, sum);
            }
        }))
    }

    /// Multiplies `lines` by c, in place.
    pub fn scale(&self, c: u16, lines: &mut [Line]) {
        if c == self.field.one() {
            return;
        }
        with_lines!(self.field, self.tower, |l| kernel!(l, {
            let factor = l.line_factor(c);
            for line in lines {
                *line = l.line(l.scale_line(&factor, l.load_line(line)));
            }
        }))
    }
}

#[inline(always)]
fn has_pairs<L: Lines>(_: L, format: ShardFormat) -> bool {
    !L::IS_BYTE && format == ShardFormat::Pairs
}

/// Changes `planes` into the tower's basis or out of it: the shear is its own inverse.
#[inline(always)]
fn sheared<L: Lines>(l: L, tower: Option<&Tower>, planes: Halves<L>) -> Halves<L> {
    if const { !L::IS_BYTE && !L::IS_SCALAR }
        && let Some(tower) = tower
    {
        return l.shear(&tower.shear, planes);
    }
    planes
}

/// The tables of c, or `None` if c = 1, as most constants of the libraries' encoders are.
#[inline(always)]
fn factor<L: Lines>(l: L, c: u16) -> Option<L::LineFactor> {
    if c == l.field().one() {
        None
    } else {
        Some(l.line_factor(c))
    }
}

#[inline(always)]
fn times<L: Lines>(l: L, factor: &Option<L::LineFactor>, value: Halves<L>) -> Halves<L> {
    match factor {
        Some(factor) => l.scale_line(factor, value),
        None => value,
    }
}

#[inline(always)]
fn store<L: Lines>(l: L, value: Halves<L>, mode: Outputs, to: &mut Line) {
    *to = l.line(match mode {
        Outputs::Set => value,
        Outputs::AddedTo => l.add_lines(l.load_line(to), value),
    });
}
