//! The additive FFT of Lin, Chung and Han, over GF(2^m) for m > 8.
//!
//! The elements below 2^j are a subspace, whose polynomial s_j is linear and so constant on each of
//! its cosets. Write f = low + s_j · high. On the two cosets in one of the next subspace, f is then
//! low + t · high and low + (t + 1) · high: a butterfly. Dividing by each s_j in turn gives those
//! lows and highs, which is the change to their "novel" basis.

use crate::error::Result;
use crate::field::{Chunk, Field, LANES, Lanes, Matrix, Symbol, with_binary16};
use crate::memory;
use crate::simd::{Simd, Vector, kernel};

/// The levels that lie inside one block.
const INNER: usize = LANES.ilog2() as usize;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Forward,
    Inverse,
    Transposed,
}

/// Each s_j, scaled so that s_j(2^j) = 1.
struct Subspaces<'a> {
    field: &'a Field,
    /// Its coefficient of x^(2^i), and its value at 2^i.
    terms: [[u16; 17]; 17],
    values: [[u16; 17]; 17],
}

impl<'a> Subspaces<'a> {
    fn new(field: &'a Field, levels: usize) -> Self {
        let (m, mut terms, mut values) = (field.degree() as usize, [[0; 17]; 17], [[0; 17]; 17]);
        terms[0][0] = 1;
        (0..m).for_each(|i| values[0][i] = 1 << i);
        for j in 1..levels {
            // s_j is a multiple of s² + s, for the s before it.
            let square = |x: u16| field.mul(x, x);
            let scale = field.reciprocal(square(values[j - 1][j]) ^ values[j - 1][j]);
            for i in 0..m {
                let lower = if i == 0 { 0 } else { square(terms[j - 1][i - 1]) };
                terms[j][i] = field.mul(scale, terms[j - 1][i] ^ lower);
                values[j][i] = field.mul(scale, square(values[j - 1][i]) ^ values[j - 1][i]);
            }
        }
        Self { field, terms, values }
    }

    /// Changes basis at the levels from `first` up. A coefficient is `unit` elements side by side.
    fn convert(&self, way: Way, data: &mut [u16], unit: usize, first: usize) {
        let (field, levels) = (self.field, first.max(1)..(data.len() / unit).ilog2() as usize);
        for step in 0..levels.len() {
            let j = if way == Way::Forward { levels.end - 1 - step } else { levels.start + step };
            let (half, leading) = (unit << j, self.terms[j][j]);
            let scale =
                |data: &mut [u16], by: u16| add_runs(field, data, 2 * half, by ^ 1, [half, half], half);
            if way != Way::Forward {
                scale(data, if way == Way::Inverse { leading } else { field.reciprocal(leading) });
            }
            // Long division, a quarter at a time: no lower term of s_j reaches into the same quarter.
            for quarter in if way == Way::Forward { [3, 2] } else { [2, 3] } {
                for i in 0..j {
                    let (quotient, ratio) = (quarter * half / 2, field.quotient(self.terms[j][i], leading));
                    let reached = quotient - half + (unit << i);
                    let ends = if way == Way::Transposed { [reached, quotient] } else { [quotient, reached] };
                    add_runs(field, data, 2 * half, ratio, ends, half / 2);
                }
            }
            if way == Way::Forward {
                scale(data, field.reciprocal(leading));
            }
        }
    }

    /// The butterflies between `blocks`, which lie at level `first` in the coset that starts at `start`.
    fn butterflies(&self, way: Way, blocks: &mut [[u16; LANES]], first: usize, start: usize) {
        let count = blocks.len().ilog2() as usize;
        for step in 0..count {
            let level = if way == Way::Forward { count - 1 - step } else { step };
            with_binary16!(self.field, |l| layer(
                l,
                way,
                blocks,
                1 << level,
                &self.values[first + level],
                first + level,
                start
            ));
        }
    }
}

fn layer<L: Lanes>(
    l: L,
    way: Way,
    blocks: &mut [Chunk<L>],
    half: usize,
    values: &[u16; 17],
    j: usize,
    start: usize,
) {
    kernel!(l, {
        let at = |bits: usize| {
            std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)))
                .take_while(|&bits| bits != 0)
                .fold(0, |sum, bits| sum ^ values[bits.trailing_zeros() as usize])
        };
        let mut twiddle = at(start);
        for (i, pair) in blocks.chunks_exact_mut(2 * half).enumerate() {
            let ((lows, highs), t) = (pair.split_at_mut(half), l.factor(twiddle));
            for (low, high) in lows.iter_mut().zip(highs) {
                let (mut a, mut b) = (l.load(low), l.load(high));
                match way {
                    Way::Forward => {
                        a = l.add(a, l.scale(t, b));
                        b = l.add(b, a);
                    }
                    Way::Inverse => {
                        b = l.add(b, a);
                        a = l.add(a, l.scale(t, b));
                    }
                    Way::Transposed => {
                        a = l.add(a, b);
                        b = l.add(b, l.scale(t, a));
                    }
                }
                (*low, *high) = (l.chunk(a), l.chunk(b));
            }
            twiddle ^= at((i ^ (i + 1)) << (j + 1));
        }
    })
}

/// In each `period` of `data`, adds c times the run of `len` at `from` to that at `to`.
fn add_runs(field: &Field, data: &mut [u16], period: usize, c: u16, [from, to]: [usize; 2], len: usize) {
    if c != 0 {
        with_binary16!(field, |l| kernel!(l, {
            let factor = l.factor(c);
            for part in data.chunks_exact_mut(period) {
                if len < LANES {
                    // Half a block: the other half is computed and dropped.
                    let run = |start: usize| {
                        bytemuck::cast::<_, [u16; LANES]>(
                            [*part[start..].first_chunk::<16>().expect("half a block"); 2],
                        )
                    };
                    let sum = l.chunk(l.add(l.load(&run(to)), l.scale(factor, l.load(&run(from)))));
                    part[to..to + LANES / 2].copy_from_slice(&sum[..LANES / 2]);
                }
                for i in (0..len / LANES).map(|i| i * LANES) {
                    let sum = l.add(
                        l.load_padded(&part[to + i..][..LANES]),
                        l.scale(factor, l.load_padded(&part[from + i..][..LANES])),
                    );
                    part[to + i..][..LANES].copy_from_slice(&l.chunk(sum));
                }
            }
        }))
    }
}

/// Whether the field has enough points for a product of this length.
pub(super) fn can_multiply(field: &Field, len: usize) -> bool {
    field.is_binary() && !field.is_binary8() && len.div_ceil(LANES) < field.order()
}

/// The product. Each is read as a polynomial in x³² whose coefficients are blocks, so that no
/// butterfly lies inside a block, and the pointwise step multiplies polynomials of 32 terms.
pub(super) fn multiply(field: &Field, a: &[u16], b: &[u16]) -> Result<Vec<u16>> {
    let count = (a.len().div_ceil(LANES) + b.len().div_ceil(LANES) - 1).next_power_of_two();
    let subspaces = Subspaces::new(field, count.ilog2() as usize);
    let (mut low, mut high) = (memory::filled(0, (count + 1) * LANES)?, memory::filled(0, count * LANES)?);
    for (poly, data) in [(a, &mut low), (b, &mut high)] {
        data[..poly.len()].copy_from_slice(poly);
        subspaces.convert(Way::Forward, &mut data[..poly.len().next_power_of_two().max(LANES)], LANES, 0);
        subspaces.butterflies(Way::Forward, &mut data.as_chunks_mut().0[..count], 0, 0);
    }
    let (lows, highs) = (low.as_chunks_mut().0, high.as_chunks_mut().0);
    with_binary16!(field, |l| multiply_blocks(l, lows, highs));
    for data in [&mut low[..count * LANES], &mut high] {
        subspaces.butterflies(Way::Inverse, data.as_chunks_mut().0, 0, 0);
        subspaces.convert(Way::Inverse, data, LANES, 0);
    }
    low[LANES..].iter_mut().zip(&high).for_each(|(to, term)| *to ^= term);
    low.truncate(a.len() + b.len() - 1);
    Ok(low)
}

/// Replaces each pair of blocks by the low and the high half of their product.
fn multiply_blocks<L: Lanes>(l: L, a: &mut [Chunk<L>], b: &mut [Chunk<L>]) {
    kernel!(l, {
        let masks: [u8; 2 * LANES] = std::array::from_fn(|i| if i < LANES { 0xff } else { 0 });
        for (a, b) in a.iter_mut().zip(b) {
            let (twice, mut cyclic, mut high) = ([*b; 2], l.splat(0), l.splat(0));
            for (i, c) in a.iter().enumerate() {
                // Times x^i modulo x³² - 1. The first i lanes are those that wrapped round.
                let term =
                    l.scale(l.factor(c.get()), l.load_padded(&twice.as_flattened()[LANES - i..][..LANES]));
                let wrapped = l.simd().load(masks[LANES - i..].first_chunk().expect("a mask"));
                (cyclic, high) = (l.add(cyclic, term), l.add(high, l.select(wrapped, term, l.splat(0))));
            }
            (*a, *b) = (l.chunk(l.sub(cyclic, high)), l.chunk(high));
        }
    })
}

/// Evaluation at some points, and its transpose, the power sums.
///
/// The butterflies stop at blocks, where f is a polynomial of 32 terms on a coset c + {0, …, 31}.
/// That is shifted to f(x + c), and evaluated by one fixed matrix.
pub(super) struct Additive {
    points: Vec<u16>,
    /// Whether each block of the field has a point.
    is_used: Vec<bool>,
    /// x^j for x and j below 32, with j as the row and then as the column.
    powers: [Matrix; 2],
}

impl Additive {
    /// About the cycles that a polynomial of `terms` terms takes.
    pub fn cost(field: &Field, points: &[u16], terms: usize) -> usize {
        let (size, span) =
            (terms.next_power_of_two().max(LANES), usize::from(points.iter().fold(0, |a, &b| a | b)) + 1);
        let (levels, blocks) = (size.ilog2() as usize, span.min(field.order()).div_ceil(LANES));
        4 * points.len()
            + 380 * blocks.min(points.len())
            + blocks * (6 * levels + 10)
            + size * levels * levels / 10
    }

    pub fn new(field: &Field, points: &[u16]) -> Result<Self> {
        let mut is_used = memory::filled(false, field.order() / LANES)?;
        points.iter().for_each(|&x| is_used[usize::from(x) / LANES] = true);
        let powers = |is_transposed: bool| {
            Matrix::from_rows(field, LANES, LANES, |i, row| {
                let entry = |j: usize| {
                    if is_transposed { field.pow(i as u16, j as u64) } else { field.pow(j as u16, i as u64) }
                };
                row.iter_mut().enumerate().for_each(|(j, to)| *to = entry(j));
            })
        };
        Ok(Self { points: memory::copied(points)?, is_used, powers: [powers(false)?, powers(true)?] })
    }

    /// Room for a value at each element of the cosets of this `size`, as far as the last point.
    fn table(&self, size: usize) -> Result<Vec<[u16; LANES]>> {
        let blocks = self.is_used.iter().rposition(|&is_used| is_used).map_or(0, |last| last + 1);
        memory::filled([0; LANES], blocks.next_multiple_of(size / LANES))
    }

    /// `poly` has at most q terms.
    pub fn evaluate(&self, field: &Field, poly: &[u16]) -> Result<Vec<u16>> {
        let size = poly.len().next_power_of_two().max(LANES);
        let (subspaces, mut novel, mut table) =
            (Subspaces::new(field, size.ilog2() as usize), memory::copied(poly)?, self.table(size)?);
        memory::grow(&mut novel, size)?;
        subspaces.convert(Way::Forward, &mut novel, 1, INNER);
        for (i, (coset, is_used)) in
            table.chunks_exact_mut(size / LANES).zip(self.is_used.chunks(size / LANES)).enumerate()
        {
            if is_used.contains(&true) {
                coset.copy_from_slice(novel.as_chunks().0);
                subspaces.butterflies(Way::Forward, coset, INNER, i * size);
            }
        }
        with_binary16!(field, |l| self.within_blocks(l, Way::Forward, &mut table));
        memory::collect(self.points.iter().map(|&x| table.as_flattened()[usize::from(x)]))
    }

    /// Σ y_i x_i^j for j below `terms`, which is at most q.
    pub fn power_sums(&self, field: &Field, y: &[u16], terms: usize) -> Result<Vec<u16>> {
        let size = terms.next_power_of_two().max(LANES);
        let (subspaces, mut sums, mut table) =
            (Subspaces::new(field, size.ilog2() as usize), memory::filled(0, size)?, self.table(size)?);
        self.points.iter().zip(y).for_each(|(&x, &y)| table.as_flattened_mut()[usize::from(x)] = y);
        with_binary16!(field, |l| self.within_blocks(l, Way::Transposed, &mut table));
        for (i, (coset, is_used)) in
            table.chunks_exact_mut(size / LANES).zip(self.is_used.chunks(size / LANES)).enumerate()
        {
            if is_used.contains(&true) {
                subspaces.butterflies(Way::Transposed, coset, INNER, i * size);
                sums.iter_mut().zip(coset.as_flattened()).for_each(|(sum, term)| *sum ^= term);
            }
        }
        subspaces.convert(Way::Transposed, &mut sums, 1, INNER);
        sums.truncate(terms);
        Ok(sums)
    }

    fn within_blocks<L: Lanes>(&self, l: L, way: Way, table: &mut [Chunk<L>]) {
        let is_forward = way == Way::Forward;
        let matrix = |table: &mut [Chunk<L>]| {
            for (block, _) in table.iter_mut().zip(&self.is_used).filter(|(_, is_used)| **is_used) {
                self.powers[usize::from(!is_forward)].rows(0).combine(
                    l,
                    &{ *block },
                    std::slice::from_mut(block),
                );
            }
        };
        if !is_forward {
            matrix(table);
        }
        // (x + c)^(2^b) = x^(2^b) + c^(2^b), so the shift takes one step for each bit of the exponent.
        for bit in 0..INNER {
            let (table, mask) = (
                &mut *table,
                std::array::from_fn(|lane| if (lane >> bit & 1 == 0) == is_forward { 0xff } else { 0 }),
            );
            kernel!(
                l,
                for (i, (block, _)) in
                    table.iter_mut().zip(&self.is_used).enumerate().filter(|(_, (_, is_used))| **is_used)
                {
                    let (c, old) = ((0..bit).fold((i * LANES) as u16, |c, _| l.product(c, c)), l.load(block));
                    let partners = match bit {
                        4 => [old[1], old[0]],
                        0 => [old[0].swap(2), old[1].swap(2)],
                        1 => [old[0].swap(4), old[1].swap(4)],
                        2 => [old[0].swap(8), old[1].swap(8)],
                        _ => [old[0].swap(16), old[1].swap(16)],
                    };
                    *block = l.chunk(l.add(
                        old,
                        l.select(l.simd().load(&mask), l.scale(l.factor(c), partners), l.splat(0)),
                    ));
                }
            );
        }
        if is_forward {
            matrix(table);
        }
    }
}
