//! `times_rows` for rows of any length, which are shards.
//!
//! It equals `textbook::vector::times_matrix` in each column.
//!
//! 1. A *step* is two vectors of columns, which share the load of each weight's tables.
//! 2. With more outputs than the registers hold, the inputs are read more than once. So they are
//!    taken a *tile* of columns at a time, which stays in the cache.
//!
//! There are two further paths:
//! - Large buffers often start at the same place in their pages, and then evict one another from
//!   the cache. Copying each tile first makes 29+51 shards of 64 KiB 1.4 times as fast.
//! - AVX-512 has registers enough for a *long* step of four vectors. Its steps are aligned to cache
//!   lines, and those of the largest sets are stored past the caches.

use std::ops::Range;

use super::times_rows::{ROWS_AT_ONCE, weighted_sums};
use super::{Columns, Weights, with_binary8, with_columns};
use crate::field::{Field, LANES, MAX_BYTE_ORDER};
use crate::simd::{
    Buffers, Filling, Raw, Scratch, Simd, Vector, WIDEST, kernel, rows_of, rows_of_mut, unroll,
};

/// The outputs that are summed at once.
const BUFFERS_AT_ONCE: usize = ROWS_AT_ONCE / 2;

/// The vectors of a buffer that are summed at once, in a short step and a long.
const SHORT: usize = 2;
const LONG: usize = 4;

/// A last step of three spares a vector of products, which is a twentieth of a 1,200-byte packet.
const MIDDLING: usize = 3;

/// The columns of the least step.
const STEP: usize = SHORT * LANES;

/// A tile of all the inputs takes half of the smallest first-level cache.
const TILE_BYTES: usize = 16 << 10;

/// Each tile checks its inputs anew, which four steps repay.
const LEAST_TILE: usize = 4 * STEP;

/// A first-level cache tells addresses apart by their place in a page, and holds this many lines
/// for each place.
const PAGE: usize = 4096;
const CACHE_WAYS: usize = 8;

/// A copy repays only a tile that is read three times or more. 20+10 shards gain 1.2 times.
const LEAST_OUTPUTS_TO_COPY: usize = 2 * BUFFERS_AT_ONCE + 1;

/// A wide vector that is not aligned straddles two cache lines. Aligning them takes one more step,
/// which this many columns repay.
const LEAST_WIDTH_TO_ALIGN: usize = 2048;

/// A set this large is in no cache. Its outputs are stored past them, and so are not read first:
/// 10+4 shards of 8 MiB gain 1.3 times. At 1 MiB they would lose as much.
const LEAST_BYTES_TO_STREAM: usize = 40 << 20;

impl Weights<'_> {
    /// For buffers of one length. The `outputs` are never read.
    #[inline(always)]
    pub(crate) fn times_buffers(self, field: &Field, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let len = outputs.first().map_or(0, |output| output.len());
        if len < STEP {
            self.times_short_buffers(field, inputs, outputs)
        } else if outputs.len() <= BUFFERS_AT_ONCE {
            self.times_tile(field, inputs, 0, 0..len, outputs)
        } else if outputs.len() >= LEAST_OUTPUTS_TO_COPY && len >= PAGE && are_crowded(inputs) {
            self.times_crowded_buffers(field, inputs, outputs)
        } else {
            self.times_tiles(field, inputs, outputs)
        }
    }

    #[inline(never)]
    fn times_tiles(self, field: &Field, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let width = (TILE_BYTES / inputs.len()).next_multiple_of(LEAST_TILE);
        for columns in tiles(outputs[0].len(), width) {
            self.times_tile(field, inputs, columns.start, columns, outputs);
        }
    }

    #[inline(never)]
    fn times_crowded_buffers(self, field: &Field, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        // Whole steps of either width, where the inputs leave room for one.
        let width = (TILE_BYTES / inputs.len() / (2 * STEP) * (2 * STEP)).max(STEP);
        let mut scratch = Scratch::<{ TILE_BYTES / 64 }>::new();
        let room = scratch
            .zeroed::<u8>(width * inputs.len())
            .expect("a tile fits the stack");
        for columns in tiles(outputs[0].len(), width) {
            let mut copies = Filling::<&[u8], MAX_BYTE_ORDER>::new();
            for (copy, input) in room.chunks_exact_mut(width).zip(inputs) {
                copy[..columns.len()].copy_from_slice(&input[columns.clone()]);
                copies.push(copy);
            }
            self.times_tile(field, &copies, 0, columns, outputs);
        }
    }

    /// Buffers that are shorter than a step are padded to rows.
    #[inline(never)]
    fn times_short_buffers(self, field: &Field, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let len = outputs.first().map_or(0, |output| output.len());
        let mut scratch = Scratch::<{ MAX_BYTE_ORDER / 2 }>::new();
        let room = scratch
            .zeroed::<Raw>(inputs.len() + outputs.len())
            .expect("a word's rows fit the stack");
        let (rows, sums) = room.split_at_mut(inputs.len());
        for start in (0..len).step_by(LANES) {
            let columns = start..len.min(start + LANES);
            for (row, input) in rows.iter_mut().zip(inputs) {
                row[..columns.len()].copy_from_slice(&input[columns.clone()]);
            }
            with_binary8!(field, |l| self.times_rows(l, rows, sums));
            for (output, sum) in outputs.iter_mut().zip(&*sums) {
                output[columns.clone()].copy_from_slice(&sum[..columns.len()]);
            }
        }
    }

    /// Sets some `columns` of the outputs, from as many that start at `input_start`.
    #[inline(always)]
    fn times_tile(
        self,
        field: &Field,
        inputs: &[&[u8]],
        input_start: usize,
        columns: Range<usize>,
        outputs: &mut [&mut [u8]],
    ) {
        let width = columns.len();
        let tile = Tile {
            inputs: Buffers::new(inputs, input_start + width),
            input_start,
            columns,
        };
        let mut backend = field.backend();
        if width < SHORT * WIDEST {
            backend = backend.narrowed();
        }
        with_columns!(backend, field, |c| tile.passes(c, &self, outputs))
    }
}

/// Cuts `len` columns into tiles. A last one that is less than a step overlaps the one before it.
fn tiles(len: usize, width: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len)
        .step_by(width)
        .map(move |start| start.min(len - STEP)..len.min(start + width))
}

/// Whether more buffers start in one part of a page than the cache has ways, and more than chance
/// explains.
fn are_crowded(buffers: &[&[u8]]) -> bool {
    const PARTS: usize = 16;
    let mut counts = [0; PARTS];
    for buffer in buffers {
        counts[buffer.as_ptr().addr() % PAGE / (PAGE / PARTS)] += 1;
    }
    let twice_the_mean = 2 * buffers.len() / PARTS;
    counts
        .iter()
        .any(|&count| count > CACHE_WAYS.max(twice_the_mean))
}

/// Some `columns` of the outputs, at least a step of them, and where those start in the inputs.
struct Tile<'a> {
    inputs: Buffers<'a>,
    input_start: usize,
    columns: Range<usize>,
}

impl Tile<'_> {
    /// Reads the inputs once for each [`BUFFERS_AT_ONCE`] outputs.
    fn passes<C: Columns>(&self, c: C, weights: &Weights, outputs: &mut [&mut [u8]]) {
        kernel!(c, {
            for (group, outputs) in outputs.chunks_mut(BUFFERS_AT_ONCE).enumerate() {
                let weights = weights.skip_outputs(group * BUFFERS_AT_ONCE);
                match outputs.len() {
                    1 => self.pass::<C, 1>(c, weights, outputs),
                    2 => self.pass::<C, 2>(c, weights, outputs),
                    3 => self.pass::<C, 3>(c, weights, outputs),
                    _ => self.pass::<C, BUFFERS_AT_ONCE>(c, weights, outputs),
                }
            }
        })
    }

    #[inline(always)]
    fn pass<C: Columns, const N: usize>(&self, c: C, weights: Weights, outputs: &mut [&mut [u8]]) {
        // Copies, which the compiler need not read and check again after each store.
        let Self {
            inputs,
            input_start,
            ref columns,
        } = *self;
        let width = columns.len();
        let mut parts: [&mut [u8]; N] = std::array::from_fn(|_| Default::default());
        for (part, output) in parts.iter_mut().zip(&mut outputs[..N]) {
            *part = &mut output[columns.start..][..width];
        }
        let mut pass = Pass {
            c,
            inputs,
            input_start,
            weights: weights.of_inputs::<N>(inputs.count()),
            outputs: parts,
        };

        let mut next = if const { C::Simd::IS_WIDE } {
            pass.wide_steps(width)
        } else {
            0
        };
        let short = SHORT * C::Simd::BYTES;
        assert!(width >= short);
        while next < width {
            // A last, partial step overlaps the one before it.
            pass.step::<SHORT>(next.min(width - short), false);
            next += short;
        }
    }
}

/// N outputs of a tile, and an iterator over each input's `weights` in them.
struct Pass<'a, C, W, const N: usize> {
    c: C,
    inputs: Buffers<'a>,
    input_start: usize,
    weights: W,
    outputs: [&'a mut [u8]; N],
}

impl<'a, C: Columns, W: ExactSizeIterator<Item = &'a [u8; N]> + Clone, const N: usize>
    Pass<'a, C, W, N>
{
    /// Takes the steps that only wide vectors have, and returns the first column that is left.
    #[inline(always)]
    fn wide_steps(&mut self, width: usize) -> usize {
        let [short, middling, long] = [SHORT, MIDDLING, LONG].map(|vectors| vectors * WIDEST);
        let mut next = 0;
        let skew = self.outputs[0].as_ptr().addr() % WIDEST;
        if skew > 0 && width >= LEAST_WIDTH_TO_ALIGN {
            self.step::<SHORT>(0, false);
            next = short - skew;
        }
        if width.saturating_mul(self.inputs.count() + N) >= LEAST_BYTES_TO_STREAM {
            while width - next >= short {
                self.step::<SHORT>(next, true);
                next += short;
            }
            self.c.simd().end_streaming();
        }
        while width - next >= long {
            self.step::<LONG>(next, false);
            next += long;
        }
        if width >= middling && (short + 1..=middling).contains(&(width - next)) {
            self.step::<MIDDLING>(width - middling, false);
            return width;
        }
        next
    }

    /// Sets `VECTORS` of each output from `column` on.
    #[inline(always)]
    fn step<const VECTORS: usize>(&mut self, column: usize, is_streamed: bool) {
        let s = self.c.simd();
        let len = VECTORS * C::Simd::BYTES;
        let inputs = self.inputs.parts(self.input_start + column, len);
        let terms = inputs
            .map(|input| &rows_of(input)[0])
            .zip(self.weights.clone());
        let sums = weighted_sums::<C, N, VECTORS>(self.c, s.zero(), terms);
        unroll!(for j in 0..N {
            let output = rows_of_mut(&mut self.outputs[j][column..][..len]);
            unroll!(for v in 0..VECTORS {
                if is_streamed {
                    s.stream(sums[j][v], &mut output[v]);
                } else {
                    output[v] = sums[j][v].raw();
                }
            });
        });
    }
}
