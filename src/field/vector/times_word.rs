//! One word times a matrix of constants: the kernel behind encoding, syndromes and Chien search.
//!
//! It equals `textbook::vector::times_matrix`: the sum of the matrix's rows, each times a symbol of
//! the word. A row lies across the lanes, so one step adds 32 products.
//!
//! 1. The matrix is packed beforehand, so a step does none of the work that depends on the row
//!    alone.
//! 2. Sums stay in registers, unreduced, until the last row.
//! 3. A *strip* of several blocks is summed at once, and they share the load of each symbol's
//!    table. A narrow strip takes several rows a turn instead, to spare the loop's own
//!    instructions.
//!
//! In memory a row is its blocks in turn, and a block is its `Lanes::PLANES` vectors.
//!
//! One further path: a row of up to 16 bytes is packed with both its planes in one vector, which
//! halves the shuffles. On SSSE3 that makes DVB encode 1.7 times as fast.

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Block, Chunk, HALF, Lanes, chunks_for, with_element, with_lanes, with_lanes_of};
use crate::error::Result;
use crate::field::{Field, LANES, Symbol, Symbols, SymbolsMut};
use crate::memory;
use crate::simd::{Aligned, Raw, Scratch, Simd, Strided, kernel, unroll};

/// How each row is packed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RowForm {
    /// By [`Lanes::pack`], block by block.
    Blocks,
    /// By [`Lanes::pack_halves`], as one vector.
    Half,
}

/// A matrix over a field, packed row by row.
pub(crate) struct Matrix {
    planes: Aligned<Raw>,
    height: usize,
    /// The vectors in a row.
    stride: usize,
    form: RowForm,
}

impl Matrix {
    /// The memory that a matrix of this shape takes.
    pub(crate) fn bytes(field: &Field, rows: usize, columns: usize) -> usize {
        rows.saturating_mul(Self::stride(field, columns) * size_of::<Raw>())
    }

    fn stride(field: &Field, columns: usize) -> usize {
        fn planes<L: Lanes>(_: L) -> usize {
            L::PLANES
        }
        chunks_for(columns).max(1) * with_lanes!(field, |l| planes(l))
    }

    /// Whether [`Self::from_rows`] packs two planes into one vector. With GFNI there is only one
    /// plane, so both forms of a row are the same bytes.
    pub(crate) fn is_halved(field: &Field, columns: usize) -> bool {
        Self::form(field, columns) == RowForm::Half && Self::stride(field, columns) > 1
    }

    fn form(field: &Field, columns: usize) -> RowForm {
        if field.shuffles_bytes() && columns <= HALF {
            RowForm::Half
        } else {
            RowForm::Blocks
        }
    }

    /// Zeros, to be filled by [`Self::set_row`].
    pub(crate) fn zeroed(field: &Field, rows: usize, columns: usize) -> Result<Self> {
        Self::in_form(RowForm::Blocks, field, rows, columns)
    }

    fn in_form(form: RowForm, field: &Field, rows: usize, columns: usize) -> Result<Self> {
        let stride = match form {
            RowForm::Blocks => Self::stride(field, columns),
            RowForm::Half => 1,
        };
        Ok(Self {
            planes: Aligned::zeroed(rows * stride)?,
            height: rows,
            stride,
            form,
        })
    }

    /// Calls `fill(i, row)` for each row in turn.
    pub(crate) fn from_rows(
        field: &Field,
        rows: usize,
        columns: usize,
        fill: &mut dyn FnMut(usize, &mut [u16]),
    ) -> Result<Self> {
        let mut matrix = Self::in_form(Self::form(field, columns), field, rows, columns)?;
        let mut row = memory::filled(0, columns.next_multiple_of(LANES))?;
        for i in 0..rows {
            fill(i, &mut row[..columns]);
            matrix.set_row(field, i, &row);
        }
        Ok(matrix)
    }

    /// Sets row i, given in whole blocks.
    pub(crate) fn set_row(&mut self, field: &Field, i: usize, row: &[u16]) {
        with_lanes!(field, |l| kernel!(l, {
            for (j, chunk) in row.as_chunks::<LANES>().0.iter().enumerate() {
                self.set_block(l, i, j, l.load_symbols(chunk));
            }
        }));
    }

    /// Sets columns 32j to 32j + 31 of row i.
    #[inline(always)]
    fn set_block<L: Lanes>(&mut self, l: L, i: usize, j: usize, block: Block<L>) {
        if const { L::SHUFFLES_BYTES } && self.form == RowForm::Half {
            self.planes[i] = l.pack_halves(block)[0];
        } else {
            l.pack(block, &mut self.planes[i * self.stride + j * L::PLANES..]);
        }
    }

    /// Sets `out`, at most a row long, to `word` times the matrix. A short word has leading zeros.
    pub(crate) fn multiply(&self, field: &Field, word: Symbols, out: SymbolsMut) -> Result<()> {
        self.last_rows(word.len()).multiply(field, word, out)
    }

    #[inline(always)]
    pub(crate) fn last_rows(&self, count: usize) -> Rows<'_> {
        self.rows(self.height - count)
    }

    /// The rows from `first` on.
    #[inline(always)]
    pub(crate) fn rows(&self, first: usize) -> Rows<'_> {
        Rows {
            planes: &self.planes[first * self.stride..],
            stride: self.stride,
            form: self.form,
        }
    }
}

/// Some rows of a [`Matrix`].
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub planes: &'a [Raw],
    stride: usize,
    form: RowForm,
}

impl<'a> Rows<'a> {
    /// Only rows 0, `step`, 2 · `step` and so on, of a matrix from [`Matrix::zeroed`].
    #[inline(always)]
    pub(crate) fn every(self, step: usize) -> Self {
        debug_assert!(self.form == RowForm::Blocks);
        Self {
            stride: self.stride * step,
            ..self
        }
    }

    /// [`Self::combine`] for symbols of either width, outside a kernel.
    pub(crate) fn multiply(self, field: &Field, word: Symbols, out: SymbolsMut) -> Result<()> {
        let mut scratch = Scratch::<16>::new();
        let mut copy = Scratch::<32>::new();
        with_element!(field, |E| {
            let product = scratch.zeroed::<[E; LANES]>(chunks_for(out.len()))?;
            self.combine_in(field, word.view(&mut copy)?, product);
            out.fill_from(product.as_flattened());
        });
        Ok(())
    }

    /// [`Self::combine`] on the field's own back end.
    #[inline(never)]
    pub(crate) fn combine_in<E: Symbol>(self, field: &Field, word: &[E], out: &mut [[E; LANES]]) {
        with_lanes_of!(E, field, |l| self.combine(
            l,
            cast_slice(word),
            cast_slice_mut(out)
        ))
    }

    /// Sets `out` to Σ `word[i]` · row i, for as many columns as `out` has.
    #[inline(always)]
    pub(crate) fn combine<L: Lanes>(self, l: L, word: &[L::Element], out: &mut [Chunk<L>]) {
        if const { L::IS_SCALAR } {
            for (j, out) in out.iter_mut().enumerate() {
                *out = l.scalar_sum(self.at_block::<L>(j).terms(word, L::PLANES));
            }
        } else if const { L::SHUFFLES_BYTES } && self.form == RowForm::Half {
            by_halves(l, self.planes, word, out);
        } else {
            self.by_strips(l, word, out);
        }
    }

    /// [`Self::combine`] in the caller's kernel, if the rows are packed in halves.
    #[inline(always)]
    pub(crate) fn combine_halves<L: Lanes>(self, l: L, word: &[L::Element]) -> Option<Chunk<L>> {
        if const { L::SHUFFLES_BYTES } && self.form == RowForm::Half {
            return Some(l.sum_of_halves(word, self.planes, 1));
        }
        None
    }

    /// The columns from block j on.
    #[inline(always)]
    fn at_block<L: Lanes>(self, j: usize) -> Self {
        Self {
            planes: self.planes.get(j * L::PLANES..).unwrap_or_default(),
            ..self
        }
    }

    /// Each symbol, with the first `width` vectors of its row.
    #[inline(always)]
    fn terms<E: Symbol>(
        self,
        word: &[E],
        width: usize,
    ) -> impl Iterator<Item = (E, &'a [Raw])> + Clone {
        word.iter()
            .copied()
            .zip(Strided::new(self.planes, width, self.stride, word.len()).runs())
    }

    /// In the widest strips whose sums fit the registers, and then in narrower ones.
    #[inline(always)]
    fn by_strips<L: Lanes>(mut self, l: L, word: &[L::Element], mut out: &mut [Chunk<L>]) {
        if const { L::SUM_VECTORS <= 2 && L::Simd::IS_ROOMY } && out.len() >= 4 {
            let (fours, rest) = out.as_chunks_mut();
            strips::<L, 4, 1>(l, self.planes, self.stride, word, fours);
            self = self.at_block::<L>(4 * fours.len());
            out = rest;
        }
        if const { L::SUM_VECTORS <= 4 } && out.len() >= 2 {
            let (twos, rest) = out.as_chunks_mut();
            if const { L::IS_BYTE } {
                strips::<L, 2, 2>(l, self.planes, self.stride, word, twos);
            } else {
                strips::<L, 2, 1>(l, self.planes, self.stride, word, twos);
            }
            self = self.at_block::<L>(2 * twos.len());
            out = rest;
        }
        if out.is_empty() {
            return;
        }
        if const { L::PLANES <= 2 } {
            strips::<L, 1, 4>(l, self.planes, self.stride, word, out.as_chunks_mut().0);
        } else {
            strips::<L, 1, 1>(l, self.planes, self.stride, word, out.as_chunks_mut().0);
        }
    }
}

/// Sets each strip of `BLOCKS` blocks, taking `TURN` rows a turn. Rows are `stride` vectors apart.
fn strips<L: Lanes, const BLOCKS: usize, const TURN: usize>(
    l: L,
    planes: &[Raw],
    stride: usize,
    word: &[L::Element],
    strips: &mut [[Chunk<L>; BLOCKS]],
) {
    kernel!(l, {
        let width = BLOCKS * L::PLANES;
        let (turns, rest) = word.as_chunks::<TURN>();
        for (strip, out) in strips.iter_mut().enumerate() {
            let rows = Strided::new(
                planes.get(strip * width..).unwrap_or_default(),
                width,
                stride,
                word.len(),
            );
            let mut sums = [l.empty_sum(); BLOCKS];
            for (symbols, rows) in turns.iter().zip(rows.groups::<TURN>()) {
                unroll!(for i in 0..TURN {
                    accumulate(l, &mut sums, symbols[i], rows[i]);
                });
            }
            for (&symbol, row) in rest.iter().zip(rows.rest::<TURN>()) {
                accumulate(l, &mut sums, symbol, row);
            }
            unroll!(for j in 0..BLOCKS {
                out[j] = l.chunk(l.reduce(sums[j]));
            });
        }
    })
}

/// Adds c times a strip's part of one row to its sums.
#[inline(always)]
pub(crate) fn accumulate<L: Lanes, const BLOCKS: usize>(
    l: L,
    sums: &mut [L::Sum; BLOCKS],
    c: L::Element,
    row: &[Raw],
) {
    unroll!(for j in 0..BLOCKS {
        sums[j] = l.accumulate(sums[j], c, &row[j * L::PLANES..]);
    });
}

#[inline(always)]
fn by_halves<L: Lanes>(l: L, rows: &[Raw], word: &[L::Element], out: &mut [Chunk<L>]) {
    if let [out] = out {
        kernel!(l, *out = l.sum_of_halves(word, rows, 1));
    }
}
