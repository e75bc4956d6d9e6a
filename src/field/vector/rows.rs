//! Copies and adds rows, each times a constant: from a shard, to a shard, or to another row.
//!
//! A *row* is whole lines, in the layout that [`Lines`] multiplies. A shard has its own
//! [`ShardFormat`], and may end within a line. Its last line then overlaps the one before, so the
//! shards of one sum must have one length. Each operation chooses its own kernel, so the transforms
//! that call them are compiled once.

use super::{Halves, LINE, Line, Lines, with_lines};
use crate::field::{Field, LANES, Tower};
use crate::simd::{Raw, cast, kernel, rows_of, rows_of_mut};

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

    /// In a shard of `len` bytes, where the half lines start that end with its tail's two parts.
    #[inline(always)]
    fn last_halves(self, len: usize) -> [usize; 2] {
        let second_part = if self == Self::Planes {
            len % LINE / 2
        } else {
            LANES
        };
        [len - second_part - LANES, len - LANES]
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
        if lines.is_empty() {
            return self.read_short(tail, c, mode, row);
        }
        let factor = self.factor(l, c);
        for (to, line) in row.iter_mut().zip(lines) {
            store(l, self.entered(l, &factor, l.load_line(line)), mode, to);
        }
        if !tail.is_empty() {
            let [first, second] = self.format.last_halves(shard.len());
            let line = l.load_halves([&rows_of(&shard[first..])[0], &rows_of(&shard[second..])[0]]);
            store(
                l,
                self.entered(l, &factor, line),
                mode,
                &mut row[lines.len()],
            );
        }
    }

    /// [`Self::write`], as part of a kernel.
    #[inline(always)]
    pub fn write_with<L: Lines>(self, l: L, row: &[Line], c: u16, shard: &mut [u8]) {
        if shard.len() < LINE {
            return self.write_short(row, c, shard);
        }
        let factor = self.factor(l, c);
        // The end goes first, and backwards, so that the bytes which only filled it are
        // overwritten.
        if !shard.len().is_multiple_of(LINE) {
            let [first, second] = self.format.last_halves(shard.len());
            let halves: [Raw; 2] = cast(self.left(l, &factor, &row[shard.len() / LINE]));
            rows_of_mut(&mut shard[second..])[0] = halves[1];
            rows_of_mut(&mut shard[first..])[0] = halves[0];
        }
        for (to, line) in shard.as_chunks_mut().0.iter_mut().zip(row) {
            *to = self.left(l, &factor, line);
        }
    }

    /// A shard's line as a row has it, times a `factor`.
    #[inline(always)]
    fn entered<L: Lines>(
        self,
        l: L,
        factor: &Option<L::LineFactor>,
        mut line: Halves<L>,
    ) -> Halves<L> {
        if has_pairs(l, self.format) {
            line = l.split_pairs(line);
        }
        times(l, factor, sheared(l, self.tower, line))
    }

    /// A row's line as a shard has it, times a `factor`.
    #[inline(always)]
    fn left<L: Lines>(self, l: L, factor: &Option<L::LineFactor>, line: &Line) -> Line {
        let mut line = sheared(l, self.tower, times(l, factor, l.load_line(line)));
        if has_pairs(l, self.format) {
            line = l.join_planes(line);
        }
        l.line(line)
    }

    /// The tables of c, or `None` if c = 1, as most constants of the libraries' encoders are.
    #[inline(always)]
    fn factor<L: Lines>(self, l: L, c: u16) -> Option<L::LineFactor> {
        if c == self.field.one() {
            None
        } else {
            Some(l.line_factor(c))
        }
    }

    /// Reads a shard that is shorter than a line, padded with zero symbols.
    #[inline(never)]
    fn read_short(self, tail: &[u8], c: u16, mode: Outputs, row: &mut [Line]) {
        let mut line = [0; LINE];
        let (first, high_plane) = tail.split_at(self.format.first_part(tail.len()));
        line[..first.len()].copy_from_slice(first);
        line[LANES..][..high_plane.len()].copy_from_slice(high_plane);
        self.read(&line, c, mode, &mut row[..1]);
    }

    /// Writes such a shard, and drops the padding.
    #[inline(never)]
    fn write_short(self, row: &[Line], c: u16, tail: &mut [u8]) {
        let mut line = [0; LINE];
        self.write(&row[..1], c, &mut line);
        let (first, high_plane) = tail.split_at_mut(self.format.first_part(tail.len()));
        first.copy_from_slice(&line[..first.len()]);
        high_plane.copy_from_slice(&line[LANES..][..high_plane.len()]);
    }

    /// Sets `sums` to c · `terms`, or adds that to them.
    pub fn add_multiple(&self, terms: &[Line], c: u16, mode: Outputs, sums: &mut [Line]) {
        with_lines!(self.field, self.tower, |l| kernel!(l, {
            let factor = self.factor(l, c);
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
    if const { L::CAN_SHEAR }
        && let Some(tower) = tower
    {
        return l.shear(&tower.shear, planes);
    }
    planes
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
