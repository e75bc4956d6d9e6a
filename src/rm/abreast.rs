//! Short words eight at a time, one in each lane, for sums that need 32 bits or doubles.
//!
//! A row holds one position of all eight, so a position map, a repeat or a scrambler costs one
//! vector operation a row. As in `batch`, the stage that pairs neighbours is never run.

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::exact;
use super::input::FromF64;
use super::outputs::Outputs;
use crate::error::Result;
use crate::hadamard::{Lane, Peak, Ranked, Search, Transform};
use crate::simd::{Backend, Raw, Scratch, Simd, Vector, kernel, transpose_rows, unroll, with_simd};

pub(super) const WORDS: usize = 8;

/// Up to here the rows of doubles fit the first-level cache.
const MAX_M: u32 = 8;
const MAX_LENGTH: usize = 1024;

/// How the values of a word lie on the positions of RM(1,m).
#[derive(Clone, Copy)]
pub(crate) struct Map<'a> {
    pub backend: Backend,
    pub m: u32,
    pub length: usize,
    /// The position of each value of a period, unless that is its index.
    pub columns: Option<&'a [u32]>,
    /// A bit for each of the first values of a period that is negated.
    pub scrambler: u64,
}

/// A soft value that is transposed as it is, and then widened.
pub(crate) trait Octet: bytemuck::Pod {
    type Sum: Search;
    /// The vectors in a row.
    const WIDTH: usize = size_of::<Self::Sum>() / 4;
    /// The values in 16 bytes.
    const BLOCK: usize = 16 / size_of::<Self>();

    /// Sets `BLOCK` rows from the first 16 bytes of words that start `stride` bytes apart.
    fn transpose<S: Simd>(s: S, words: &[u8], stride: usize, rows: &mut [Raw]);
}

impl Octet for i16 {
    type Sum = i32;

    #[inline(always)]
    fn transpose<S: Simd>(s: S, words: &[u8], stride: usize, rows: &mut [Raw]) {
        let (pairs, rows) = (transpose_rows::<S, 4>(s, words, stride), &mut rows[..8]);
        unroll!(j < 8 => rows[j] = pairs[j / 2].dot16(s.splat(1u32 << (16 * (j % 2)))).raw());
    }
}

impl Octet for f32 {
    type Sum = f64;

    #[inline(always)]
    fn transpose<S: Simd>(s: S, words: &[u8], stride: usize, rows: &mut [Raw]) {
        let (columns, rows) = (transpose_rows::<S, 4>(s, words, stride), &mut rows[..8]);
        unroll!(j < 8 => rows[j] = s.widen_f32(&cast::<_, [[f32; 4]; 2]>(columns[j / 2].raw())[j % 2]).raw());
    }
}

impl Map<'_> {
    #[inline]
    pub fn suits(self, count: usize) -> bool {
        (1..=MAX_M).contains(&self.m) && self.length <= MAX_LENGTH && count >= WORDS / 2
    }

    /// Decodes every word.
    pub fn decode<T: Octet, C: FromF64>(
        self,
        values: &[T],
        constant_bit: u32,
        outputs: &mut Outputs<C>,
    ) -> Result<()> {
        let (stride, n) = (self.length.next_multiple_of(T::BLOCK), 1usize << self.m);
        let (mut padded, mut scratch) = (Scratch::<64>::new(), Scratch::<288>::new());
        let is_direct = self.columns.is_none() && self.length == n;
        let (rows, block) =
            scratch.zeroed::<Raw>(n.max(T::BLOCK) * T::WIDTH + 8)?.split_at_mut(n.max(T::BLOCK) * T::WIDTH);
        for first in (0..outputs.messages.len()).step_by(WORDS) {
            let mut words = &values[first * self.length..];
            if words.len() < (WORDS - 1) * self.length + stride {
                let copy = padded.zeroed((WORDS - 1) * self.length + stride)?;
                copy[..words.len()].copy_from_slice(words);
                words = copy;
            }
            let (rows, block) = (&mut *rows, &mut *block);
            let peaks = with_simd!(self.backend, |s| kernel!(s, {
                self.gather::<_, T>(s, cast_slice(words), is_direct, rows, block);
                let (rows, low) = (&mut rows[..n * T::WIDTH], WORDS.ilog2());
                T::Sum::transform(self.backend, rows, low + 1..low + self.m);
                peaks::<_, T>(s, rows)
            }));
            for (i, peak) in (first..outputs.messages.len()).zip(peaks) {
                outputs.set(i, peak.message(constant_bit), C::from_f64(peak.value.abs()));
            }
        }
        Ok(())
    }

    /// The peak of one word over `cosets` cosets, with no rounding.
    #[cold]
    pub fn exact_peak(self, word: &[f32], cosets: usize) -> Result<Peak> {
        let term = |i: usize| {
            let j = i % self.columns.map_or(1 << self.m, <[u32]>::len);
            let is_negated = self.scrambler.unbounded_shr(j as u32) & 1 == 1;
            (
                if is_negated { -word[i] } else { word[i] },
                self.columns.map_or(j, |columns| columns[j] as usize),
            )
        };
        let best = &exact::rank(self.backend, (self.m, cosets), word.len(), &term, 1)?[0];
        Ok(Peak { index: best.index, value: if best.negative { -best.score } else { best.score } })
    }

    #[inline(always)]
    fn gather<S: Simd, T: Octet>(
        self,
        s: S,
        words: &[u8],
        is_direct: bool,
        rows: &mut [Raw],
        block: &mut [Raw],
    ) {
        let stride = self.length * size_of::<T>();
        if is_direct {
            for (i, rows) in rows.chunks_exact_mut(8).enumerate() {
                T::transpose(s, &words[16 * i..], stride, rows);
            }
            return;
        }
        rows.fill(Raw::default());
        let (period, mut j) = (self.columns.map_or(1 << self.m, <[u32]>::len), 0);
        let signs = [s.splat(T::Sum::from(1)), s.splat(T::Sum::from(-1))].map(Vector::raw);
        for start in (0..self.length).step_by(T::BLOCK) {
            T::transpose(s, &words[start * size_of::<T>()..], stride, block);
            for value in block.chunks_exact(T::WIDTH).take(self.length - start) {
                let position = self.columns.map_or(j, |columns| columns[j] as usize);
                let sign = s.load(&signs[self.scrambler.unbounded_shr(j as u32) as usize & 1]);
                let row = &mut rows[position * T::WIDTH..][..T::WIDTH];
                unroll!(h < T::WIDTH => row[h] = T::Sum::signed_add(s.load(&value[h]), sign, s.load(&row[h])).raw());
                j = if j + 1 == period { 0 } else { j + 1 };
            }
        }
    }
}

/// Each word's peak, from the spectra of its even and its odd positions.
#[inline(always)]
fn peaks<S: Simd, T: Octet>(s: S, rows: &[Raw]) -> [Peak; WORDS] {
    let (mut tops, mut best, mut index) = ([s.zero(); 2], [s.zero(); 2], s.zero());
    for pair in rows.chunks_exact(2 * T::WIDTH) {
        unroll!(h < T::WIDTH => {
            let sum = T::Sum::add(T::Sum::abs(s, s.load(&pair[h])), T::Sum::abs(s, s.load(&pair[T::WIDTH + h])));
            let larger = T::Sum::max(tops[h], sum);
            // Indices only rise, so the latest gain has the greatest.
            (best[h], tops[h]) = (best[h].max32(index.and_not(T::Sum::eq(larger, tops[h]))), larger);
        });
        index = index.add32(s.splat(2u32));
    }
    let (best, values): ([u32; 16], &[T::Sum]) = (cast([best[0].raw(), best[1].raw()]), cast_slice(rows));
    std::array::from_fn(|word| {
        let index = best[word * T::WIDTH] as usize;
        let [a, b]: [f64; 2] =
            [values[index * WORDS + word].into(), values[(index + 1) * WORDS + word].into()];
        let is_odd = (a - b).abs() > (a + b).abs();
        Peak {
            index: index + usize::from(is_odd),
            value: std::hint::select_unpredictable(is_odd, a - b, a + b),
        }
    })
}

/// Sums the repeats of each word of bytes into 16 bits, which hold up to 255 of them.
pub(super) fn fold(backend: Backend, values: &[i8], length: usize, period: usize, sums: &mut [i16]) {
    with_simd!(backend, |s| kernel!(
        s,
        for (word, sums) in values.chunks_exact(length).zip(sums.chunks_exact_mut(period)) {
            if period.is_multiple_of(16) && length.is_multiple_of(period) {
                let (word, step) = (word.as_chunks::<16>().0, period / 16);
                for (j, sum) in cast_slice_mut::<i16, Raw>(sums).iter_mut().enumerate() {
                    let mut total = s.zero();
                    for repeat in word[j..].iter().step_by(step) {
                        total = total.add16(s.widen8(repeat));
                    }
                    *sum = total.raw();
                }
            } else {
                sums.fill(0);
                for repeat in word.chunks(period) {
                    sums.iter_mut().zip(repeat).for_each(|(sum, &value)| *sum += i16::from(value));
                }
            }
        }
    ))
}
