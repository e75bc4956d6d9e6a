//! Loops over vectors a fixed distance apart, unrolled and with no bounds check inside.

use bytemuck::cast_slice_mut;

use super::{SEGMENT_BYTES, Simd, Vector, rows_of_mut, unroll};

/// Reads each whole group of N · `stride` vectors as N rows, and updates it column by column.
#[inline(always)]
pub(crate) fn update_columns<S: Simd, const N: usize>(
    s: S,
    data: &mut [S::Raw],
    stride: usize,
    update: impl Fn(&mut [S::V; N]),
) {
    let size = stride.checked_mul(N).expect("a group fits in memory");
    let mut rest = data;
    while let Some((group, later)) = rest.split_at_mut_checked(size).filter(|_| size > 0) {
        update_group(s, group, stride, stride, &update);
        rest = later;
    }
}

/// The odd column costs about two others, which fewer columns than this do not repay.
const FEWEST_COLUMNS_TO_ALIGN: usize = 8;

/// [`update_columns`] for an update that treats all lanes alike, so that columns can start
/// anywhere.
///
/// `malloc` aligns only to a segment. Then the segments at each row's two ends make one column, and
/// no other straddles a cache line.
#[inline(always)]
pub(crate) fn update_aligned_columns<S: Simd, const N: usize>(
    s: S,
    data: &mut [S::Raw],
    stride: usize,
    update: impl Fn(&mut [S::V; N]),
) {
    let skew = data.as_ptr().addr() % S::BYTES;
    // Without room for 16 vectors, each is two halves that cannot straddle.
    let is_straddling = S::IS_ROOMY
        && skew > 0
        && skew.is_multiple_of(SEGMENT_BYTES)
        && stride >= FEWEST_COLUMNS_TO_ALIGN;
    // Unlike `chunks_exact_mut`, this takes no division, which a short pass would feel.
    let size = stride.checked_mul(N).expect("a group fits in memory");
    let mut rest = data;
    while let Some((mut group, later)) = rest.split_at_mut_checked(size).filter(|_| size > 0) {
        rest = later;
        if const { S::IS_ROOMY } && is_straddling {
            let before = (S::BYTES - skew) / SEGMENT_BYTES;
            update_ends(s, group, before, &update);
            group = rows_of_mut(&mut cast_slice_mut(group)[S::BYTES - skew..]);
        }
        update_group(
            s,
            group,
            stride,
            stride - usize::from(is_straddling),
            &update,
        );
    }
}

/// Updates the column that has the first `before` segments of each of N rows, and then their last.
#[inline(always)]
fn update_ends<S: Simd, const N: usize>(
    s: S,
    group: &mut [S::Raw],
    before: usize,
    update: &impl Fn(&mut [S::V; N]),
) {
    let stride = group.len() / N;
    assert!(stride > 0);
    let start = group.as_mut_ptr();
    let segment = |row: usize, i: usize| {
        let i = i % (S::BYTES / SEGMENT_BYTES);
        let column = if i < before { 0 } else { stride - 1 };
        // SAFETY: row < N and column < stride, so the vector is in the group, and it has segment i.
        unsafe {
            start
                .add(row * stride + column)
                .cast::<[u8; SEGMENT_BYTES]>()
                .add(i)
        }
    };
    let mut v = [s.zero(); N];
    unroll!(for row in 0..N {
        // SAFETY: each is inside the group, which is borrowed.
        let segments = unsafe {
            [
                &*segment(row, 0),
                &*segment(row, 1),
                &*segment(row, 2),
                &*segment(row, 3),
            ]
        };
        v[row] = s.load_segments(segments);
    });
    update(&mut v);
    unroll!(for row in 0..N {
        for (i, bytes) in v[row].raw().as_ref().as_chunks().0.iter().enumerate() {
            // SAFETY: as above.
            unsafe { *segment(row, i) = *bytes };
        }
    });
}

/// Updates the first `columns` columns of N rows that start `stride` vectors apart.
#[inline(always)]
fn update_group<S: Simd, const N: usize>(
    s: S,
    group: &mut [S::Raw],
    stride: usize,
    columns: usize,
    update: &impl Fn(&mut [S::V; N]),
) {
    assert!(
        stride <= group.len() + 1
            && columns <= stride
            && N.saturating_sub(1) * stride + columns <= group.len()
    );
    for column in 0..columns {
        let mut v = [s.zero(); N];
        unroll!(for row in 0..N {
            // SAFETY: row < N and column < columns, so by the assertion this is inside the group.
            v[row] = s.load(unsafe { group.get_unchecked(row * stride + column) });
        });
        update(&mut v);
        unroll!(for row in 0..N {
            // SAFETY: as above.
            *unsafe { group.get_unchecked_mut(row * stride + column) } = v[row].raw();
        });
    }
}

/// Transposes a square of N × N items of `16 / N` bytes in each segment, by perfect shuffles.
#[inline(always)]
pub(crate) fn transpose<V: Vector, const N: usize>(v: &mut [V; N]) {
    unroll!(for _round in 0..N.ilog2() {
        let before = *v;
        unroll!(for i in 0..N / 2 {
            [v[2 * i], v[2 * i + 1]] = before[i].interleave(before[i + N / 2], 16 / N);
        });
    });
}

/// Takes 16 bytes from each of N rows for every segment, and gives their N columns. The rows start
/// `stride` bytes apart.
#[inline(always)]
pub(crate) fn transpose_rows<S: Simd, const N: usize>(
    s: S,
    rows: &[u8],
    stride: usize,
) -> [S::V; N] {
    let count = N * S::BYTES / SEGMENT_BYTES;
    assert!(stride <= rows.len() && (count as u64 - 1) * stride as u64 + 16 <= rows.len() as u64);
    // SAFETY: the row is below `count`, so by the assertion its 16 bytes are inside `rows`.
    let row = |i: usize| unsafe { &*rows.as_ptr().add(i % count * stride).cast() };
    let mut v = [s.zero(); N];
    unroll!(for i in 0..N {
        v[i] = s.load_segments([row(i), row(i + N), row(i + 2 * N), row(i + 3 * N)]);
    });
    transpose(&mut v);
    v
}

/// `count` runs of `width` items, which start `stride` apart.
#[derive(Clone, Copy)]
pub(crate) struct Strided<'a, T> {
    data: &'a [T],
    width: usize,
    stride: usize,
    count: usize,
}

impl<'a, T: Copy> Strided<'a, T> {
    #[inline(always)]
    pub(crate) fn new(data: &'a [T], width: usize, stride: usize, count: usize) -> Self {
        // In 128 bits the end cannot overflow, which is cheaper than to test whether it does.
        let end = count.wrapping_sub(1) as u128 * stride as u128 + width as u128;
        assert!(count == 0 || end <= data.len() as u128);
        Self {
            data,
            width,
            stride,
            count,
        }
    }

    #[inline(always)]
    pub(crate) fn runs(self) -> impl ExactSizeIterator<Item = &'a [T]> + Clone {
        self.runs_from(0)
    }

    /// N runs at a time, for as long as there are that many.
    #[inline(always)]
    pub(crate) fn groups<const N: usize>(self) -> impl Iterator<Item = [&'a [T]; N]> {
        // SAFETY: group < count / N and i < N, so the index is below `count`.
        (0..self.count / N)
            .map(move |group| std::array::from_fn(|i| unsafe { self.run(group * N + i) }))
    }

    /// The runs that [`Self::groups`] leaves.
    #[inline(always)]
    pub(crate) fn rest<const N: usize>(self) -> impl Iterator<Item = &'a [T]> {
        self.runs_from(self.count / N * N)
    }

    #[inline(always)]
    fn runs_from(self, first: usize) -> impl ExactSizeIterator<Item = &'a [T]> + Clone {
        // SAFETY: the index is below `count`.
        (first..self.count).map(move |i| unsafe { self.run(i) })
    }

    /// # Safety
    /// `i` must be below `count`.
    #[inline(always)]
    unsafe fn run(self, i: usize) -> &'a [T] {
        let start = i * self.stride;
        // SAFETY: by the assertion in `new`, each of the `count` runs is inside `data`.
        unsafe { self.data.get_unchecked(start..start + self.width) }
    }
}

/// One column of N rows.
pub(crate) struct Column<'a, T, const N: usize> {
    /// From the first row's item on.
    items: &'a mut [T],
    stride: usize,
}

impl<'a, T, const N: usize> Column<'a, T, N> {
    /// That with this `index`, where the rows are equal parts of `group`.
    #[inline(always)]
    pub(crate) fn of(group: &'a mut [T], index: usize) -> Self {
        let stride = group.len() / N;
        assert!(index < stride);
        Self {
            items: &mut group[index..],
            stride,
        }
    }

    #[inline(always)]
    pub(crate) fn at(&mut self, row: usize) -> &mut T {
        assert!(row < N);
        // SAFETY: by both assertions, index + row · stride is below N · stride, and so in the
        // group.
        unsafe { self.items.get_unchecked_mut(row * self.stride) }
    }
}
