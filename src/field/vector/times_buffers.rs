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
//! - Where GFNI comes with AVX-512, a vector is 64 bytes, and there are registers enough for a
//!   *long* step of four. On a Xeon, 10+4 shards gain 1.6 times.

use std::ops::Range;

use super::times_rows::{ROWS_AT_ONCE, weighted_sums};
use super::{Lanes, Weights, with_binary8};
use crate::field::{Field, Kind, LANES, MAX_BYTE_ORDER};
use crate::simd::{Buffers, Entry, Filling, Raw, Scratch, Wide, WideRaw, kernel, unroll};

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
        if let Some(wide) = field.backend().wide()
            && let Kind::Binary8(tables) = field.kind()
            && width >= SHORT * Wide::BYTES
        {
            let matrices = &tables.matrices;
            return tile.passes(InWideVectors { wide, matrices }, &self, outputs);
        }
        with_binary8!(field, |l| tile.passes(InBlocks(l), &self, outputs))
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
    fn passes<P: Stepper>(&self, stepper: P, weights: &Weights, outputs: &mut [&mut [u8]]) {
        kernel!(stepper, {
            for (group, outputs) in outputs.chunks_mut(BUFFERS_AT_ONCE).enumerate() {
                let weights = weights.skip_outputs(group * BUFFERS_AT_ONCE);
                match outputs.len() {
                    1 => self.pass::<P, 1>(stepper, weights, outputs),
                    2 => self.pass::<P, 2>(stepper, weights, outputs),
                    3 => self.pass::<P, 3>(stepper, weights, outputs),
                    _ => self.pass::<P, BUFFERS_AT_ONCE>(stepper, weights, outputs),
                }
            }
        })
    }

    #[inline(always)]
    fn pass<P: Stepper, const N: usize>(
        &self,
        stepper: P,
        weights: Weights,
        outputs: &mut [&mut [u8]],
    ) {
        // Copies, which the compiler need not read and check again after each store.
        let Self {
            inputs,
            input_start,
            ref columns,
        } = *self;
        let width = columns.len();
        let weights = weights.of_inputs::<N>(inputs.count());
        let mut parts: [&mut [u8]; N] = std::array::from_fn(|_| Default::default());
        for (part, output) in parts.iter_mut().zip(&mut outputs[..N]) {
            *part = &mut output[columns.start..][..width];
        }
        let terms = |column: usize, len: usize| {
            inputs.parts(input_start + column, len).zip(weights.clone())
        };

        let [short, middling, long] = [SHORT, MIDDLING, LONG].map(|vectors| vectors * P::BYTES);
        let mut next = 0;
        if P::HAS_LONG_STEPS {
            while width - next >= long {
                stepper.step::<N, LONG>(terms(next, long), &mut parts, next);
                next += long;
            }
            if width >= middling && (short + 1..=middling).contains(&(width - next)) {
                let column = width - middling;
                return stepper.step::<N, MIDDLING>(terms(column, middling), &mut parts, column);
            }
        }
        assert!(width >= short);
        while next < width {
            // A last, partial step overlaps the one before it.
            let column = next.min(width - short);
            stepper.step::<N, SHORT>(terms(column, short), &mut parts, column);
            next += short;
        }
    }
}

/// The arithmetic of one step.
trait Stepper: Copy {
    /// Those of a vector.
    const BYTES: usize;
    /// Whether the registers hold the sums of a long step.
    const HAS_LONG_STEPS: bool;

    /// See [`Simd::run`](crate::simd::Simd::run).
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R;

    /// Sets `VECTORS` of each output from `column` on, given as many of each input, and its
    /// weights.
    fn step<'a, const N: usize, const VECTORS: usize>(
        self,
        terms: impl ExactSizeIterator<Item = (&'a [u8], &'a [u8; N])> + Clone,
        outputs: &mut [&mut [u8]; N],
        column: usize,
    );
}

#[derive(Clone, Copy)]
struct InBlocks<L>(L);

impl<L: Lanes<Element = u8>> Stepper for InBlocks<L> {
    const BYTES: usize = LANES;
    const HAS_LONG_STEPS: bool = false;

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.run::<E, R>(kernel)
    }

    #[inline(always)]
    fn step<'a, const N: usize, const VECTORS: usize>(
        self,
        terms: impl ExactSizeIterator<Item = (&'a [u8], &'a [u8; N])> + Clone,
        outputs: &mut [&mut [u8]; N],
        column: usize,
    ) {
        let l = self.0;
        let terms = terms.map(|(input, weights)| (vectors_of(input), weights));
        let sums = weighted_sums::<L, N, VECTORS>(l, l.splat(0), terms);
        unroll!(for j in 0..N {
            let output = outputs[j][column..][..VECTORS * LANES].as_chunks_mut().0;
            unroll!(for v in 0..VECTORS {
                output[v] = l.chunk(sums[j][v]);
            });
        });
    }
}

#[derive(Clone, Copy)]
struct InWideVectors<'a> {
    wide: Wide,
    /// That of the product with each element.
    matrices: &'a [[u8; 8]; MAX_BYTE_ORDER],
}

impl Stepper for InWideVectors<'_> {
    const BYTES: usize = Wide::BYTES;
    const HAS_LONG_STEPS: bool = true;

    #[inline(always)]
    fn run<E: Entry, R>(self, kernel: impl FnOnce() -> R) -> R {
        self.wide.run::<E, R>(kernel)
    }

    #[inline(always)]
    fn step<'a, const N: usize, const VECTORS: usize>(
        self,
        mut terms: impl ExactSizeIterator<Item = (&'a [u8], &'a [u8; N])> + Clone,
        outputs: &mut [&mut [u8]; N],
        column: usize,
    ) {
        let mut sums = [[[0; Wide::BYTES]; VECTORS]; N];
        // Two inputs at a time, since one instruction can XOR three vectors.
        if terms.len() % 2 == 1
            && let Some(odd_one) = terms.next()
        {
            self.add_terms([odd_one], &mut sums);
        }
        while let Some(first) = terms.next()
            && let Some(second) = terms.next()
        {
            self.add_terms([first, second], &mut sums);
        }
        unroll!(for j in 0..N {
            outputs[j][column..][..VECTORS * Wide::BYTES].copy_from_slice(sums[j].as_flattened());
        });
    }
}

impl InWideVectors<'_> {
    #[inline(always)]
    fn add_terms<const TERMS: usize, const N: usize, const VECTORS: usize>(
        self,
        terms: [(&[u8], &[u8; N]); TERMS],
        sums: &mut [[WideRaw; VECTORS]; N],
    ) {
        unroll!(for j in 0..N {
            unroll!(for i in 0..TERMS {
                let (input, weights) = terms[i];
                let vectors: &[_; VECTORS] = vectors_of(input);
                let matrix = self.matrices[usize::from(weights[j])];
                unroll!(for v in 0..VECTORS {
                    sums[j][v] = self.wide.add_affine(sums[j][v], vectors[v], matrix);
                });
            });
        });
    }
}

#[inline(always)]
fn vectors_of<const BYTES: usize, const VECTORS: usize>(step: &[u8]) -> &[[u8; BYTES]; VECTORS] {
    step.as_chunks().0.first_chunk().expect("a whole step")
}
