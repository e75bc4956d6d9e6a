//! Loads words of bytes as rows, each of which is one position of them all, and a vector wide.

use crate::field::{HALF, LANES, MAX_BYTE_ORDER};
use crate::simd::{
    Backend, Scratch, Simd, Vector, WIDEST, kernel, rows_of_mut, transpose_rows, unroll,
    with_widest,
};

/// Room for the narrow rows of the longest word.
pub(super) type RowScratch = Scratch<{ MAX_BYTE_ORDER / 2 }>;

/// Sets `len` rows from `count` words of `len` bytes at the start of `words`. There must be room
/// for 16 rows at least.
pub(super) fn transposed(
    backend: Backend,
    words: &[u8],
    len: usize,
    count: usize,
    rows: &mut [u8],
) {
    // Each word is read 16 bytes at a time, which from a short one reach into the next.
    let mut scratch = Scratch::<{ HALF * WIDEST / 64 }>::new();
    let mut words = words;
    if words.len() < (count - 1) * len + HALF {
        let padded = scratch
            .zeroed(count * HALF)
            .expect("short words fit the stack");
        padded[..words.len()].copy_from_slice(words);
        words = padded;
    }
    with_widest!(backend, |s| transpose_words(
        s,
        words,
        len,
        count,
        rows_of_mut(rows)
    ))
}

fn transpose_words<S: Simd>(s: S, words: &[u8], len: usize, count: usize, rows: &mut [S::Raw]) {
    kernel!(s, {
        // With fewer words than lanes, each block is copied here first.
        let mut few = [[0; HALF]; WIDEST];
        for start in (0..len).step_by(HALF) {
            // A last, partial block overlaps the one before it.
            let start = start.min(len.saturating_sub(HALF));
            let words = &words[start..];
            let rows = &mut rows[start..][..HALF];
            let (words, stride) = if count == S::BYTES {
                (words, len)
            } else {
                for (lane, to) in few[..count].iter_mut().enumerate() {
                    *to = *words[lane * len..].first_chunk().expect("16 bytes");
                }
                (few.as_flattened(), HALF)
            };
            let columns = transpose_rows::<S, HALF>(s, words, stride);
            unroll!(for j in 0..HALF {
                rows[j] = columns[j].raw();
            });
        }
    })
}

/// Sets each row from the first `count` bytes of a source.
#[inline]
pub(crate) fn copied<'a>(
    backend: Backend,
    sources: impl Iterator<Item = &'a [u8]>,
    count: usize,
    rows: &mut [u8],
) {
    #[inline(always)]
    fn copy<'a, const N: usize>(
        sources: impl Iterator<Item = &'a [u8]>,
        count: usize,
        rows: &mut [[u8; N]],
    ) {
        for (row, source) in rows.iter_mut().zip(sources) {
            match source.first_chunk() {
                Some(whole) => *row = *whole,
                None => row[..count].copy_from_slice(&source[..count]),
            }
        }
    }
    match backend.width() {
        LANES => copy::<LANES>(sources, count, rows.as_chunks_mut().0),
        _ => copy::<WIDEST>(sources, count, rows.as_chunks_mut().0),
    }
}
