//! Reads and writes a shard by columns. Column j of a shard is its symbol of codeword j.

use crate::field::{LANES, LINE, ShardFormat, convert};

impl ShardFormat {
    /// The symbols in `len` bytes.
    #[inline]
    pub fn columns(self, len: usize) -> usize {
        if self == Self::Bytes { len } else { len / 2 }
    }

    /// The bytes that hold this many `columns`.
    pub fn len(self, columns: usize) -> usize {
        if self == Self::Bytes {
            columns
        } else {
            2 * columns
        }
    }

    /// The offsets of a column's low and high byte, in a shard of `len` bytes. For one-byte symbols
    /// they are equal.
    #[inline]
    pub fn places(self, len: usize, column: usize) -> [usize; 2] {
        match self {
            Self::Bytes => [column; 2],
            Self::Pairs => [2 * column, 2 * column + 1],
            Self::Planes => {
                let line = column / LANES * LINE;
                let low = line + column % LANES;
                [low, low + LINE.min(len - line) / 2]
            }
        }
    }

    #[inline]
    pub fn symbol(self, bytes: &[u8], column: usize) -> u16 {
        let [low, high] = self.places(bytes.len(), column);
        match self {
            Self::Bytes => bytes[low].into(),
            _ => u16::from_le_bytes([bytes[low], bytes[high]]),
        }
    }

    #[inline]
    pub fn set_symbol(self, bytes: &mut [u8], column: usize, symbol: u16) {
        let [low, high] = self.places(bytes.len(), column);
        // The low byte goes last, since a one-byte symbol has one offset for both.
        bytes[high] = (symbol >> 8) as u8;
        bytes[low] = symbol as u8;
    }

    /// Reads all the symbols of `bytes` into the start of `symbols`.
    pub fn read(self, bytes: &[u8], symbols: &mut [u16]) {
        match self {
            Self::Bytes => convert(bytes, symbols),
            Self::Pairs => {
                for (symbol, &pair) in symbols.iter_mut().zip(bytes.as_chunks().0) {
                    *symbol = u16::from_le_bytes(pair);
                }
            }
            Self::Planes => {
                let (lines, tail) = bytes.as_chunks::<LINE>();
                let (blocks, last) = symbols.split_at_mut(lines.len() * LANES);
                for (block, line) in blocks.as_chunks_mut::<LANES>().0.iter_mut().zip(lines) {
                    join_planes(line, block);
                }
                join_planes(tail, last);
            }
        }
    }

    /// Fills `symbols` from the columns that start at `first`.
    pub fn read_from(self, bytes: &[u8], first: usize, mut symbols: &mut [u16]) {
        if self != Self::Planes {
            return self.read(
                &bytes[self.len(first)..][..self.len(symbols.len())],
                symbols,
            );
        }
        let mut skipped = first % LANES;
        for line in bytes[first / LANES * LINE..].chunks(LINE) {
            let mut block = [0; LANES];
            join_planes(line, &mut block);
            let (part, rest) = symbols.split_at_mut(symbols.len().min(LANES - skipped));
            part.copy_from_slice(&block[skipped..][..part.len()]);
            if rest.is_empty() {
                return;
            }
            symbols = rest;
            skipped = 0;
        }
    }

    /// Fills `bytes` from the start of `symbols`.
    pub fn write(self, symbols: &[u16], bytes: &mut [u8]) {
        match self {
            Self::Bytes => convert(symbols, bytes),
            Self::Pairs => {
                for (pair, symbol) in bytes.as_chunks_mut().0.iter_mut().zip(symbols) {
                    *pair = symbol.to_le_bytes();
                }
            }
            Self::Planes => {
                for (piece, block) in bytes.chunks_mut(LINE).zip(symbols.chunks(LANES)) {
                    let (lows, highs) = piece.split_at_mut(piece.len() / 2);
                    for ((low, high), symbol) in lows.iter_mut().zip(highs).zip(block) {
                        [*low, *high] = symbol.to_le_bytes();
                    }
                }
            }
        }
    }

    /// The Hamming weight of fewer than 65,536 symbols.
    pub fn weight(self, bytes: &[u8]) -> usize {
        // The count is a `u16`, so that it vectorises well.
        let weight: u16 = match self {
            Self::Bytes => bytes.iter().map(|&byte| u16::from(byte != 0)).sum(),
            _ => (0..self.columns(bytes.len()))
                .map(|j| u16::from(self.symbol(bytes, j) != 0))
                .sum(),
        };
        weight.into()
    }

    /// Adds 1 to the count of each column in which `a` and `b` differ. The counts saturate.
    pub fn count_differences(self, a: &[u8], b: &[u8], counts: &mut [u16]) {
        match self {
            Self::Bytes => count_unequal(a, b, counts),
            Self::Pairs => count_unequal::<[u8; 2]>(a.as_chunks().0, b.as_chunks().0, counts),
            Self::Planes => {
                let lines = a.chunks(LINE).zip(b.chunks(LINE));
                for ((a, b), counts) in lines.zip(counts.chunks_mut(LANES)) {
                    let mut symbols = [[0; LANES]; 2];
                    join_planes(a, &mut symbols[0]);
                    join_planes(b, &mut symbols[1]);
                    count_unequal(&symbols[0], &symbols[1], counts);
                }
            }
        }
    }

    /// Adds a `term` to the sum of each column in which `bytes` is not 0. The sums wrap.
    pub fn add_where_not_zero(self, bytes: &[u8], term: u16, sums: &mut [u16]) {
        let add =
            |sum: &mut u16, is_zero: bool| *sum = sum.wrapping_add(term * u16::from(!is_zero));
        if self == Self::Bytes {
            let columns = sums.iter_mut().zip(bytes);
            return columns.for_each(|(sum, &byte)| add(sum, byte == 0));
        }
        for (sums, line) in sums.chunks_mut(LANES).zip(bytes.chunks(LINE)) {
            let mut symbols = [0; LANES];
            self.read(line, &mut symbols);
            let columns = sums.iter_mut().zip(symbols);
            columns.for_each(|(sum, symbol)| add(sum, symbol == 0));
        }
    }

    /// Sets the bytes of each column that `is_kept` to all ones, and the others to 0.
    #[inline]
    pub fn mask(self, is_kept: impl Fn(usize) -> bool, bytes: &mut [u8]) {
        if self == Self::Bytes {
            let columns = bytes.iter_mut().enumerate();
            return columns.for_each(|(j, byte)| *byte = u8::MAX * u8::from(is_kept(j)));
        }
        for column in 0..self.columns(bytes.len()) {
            self.set_symbol(bytes, column, u16::MAX * u16::from(is_kept(column)));
        }
    }
}

#[inline(always)]
fn join_planes(piece: &[u8], symbols: &mut [u16]) {
    let (lows, highs) = piece.split_at(piece.len() / 2);
    for ((symbol, &low), &high) in symbols.iter_mut().zip(lows).zip(highs) {
        *symbol = u16::from(low) | u16::from(high) << 8;
    }
}

#[inline(always)]
fn count_unequal<T: PartialEq>(a: &[T], b: &[T], counts: &mut [u16]) {
    for ((count, a), b) in counts.iter_mut().zip(a).zip(b) {
        *count = count.saturating_add(u16::from(a != b));
    }
}
