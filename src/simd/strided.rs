//! Loops over vectors a fixed distance apart, unrolled and with no bounds check inside.

use super::{Raw, Simd, Vector, cast};

/// Unrolls `for i in 0..COUNT { … }`, for a constant count up to 16. The compiler would keep a long
/// body in a loop, and then keep the arrays that it indexes in memory.
///
/// The body becomes a closure, which is type-checked once and inlined COUNT times. So `return`,
/// `break` and `?` cannot leave the loop.
macro_rules! unroll {
    (for $i:ident in 0..$($rest:tt)+) => {
        $crate::simd::unroll!(@count $i [] $($rest)+)
    };
    // A macro may not take an expression before a block, so the count is read token by token.
    (@count $i:ident [$($count:tt)+] $body:block) => {{
        const { assert!($($count)+ <= 16) };
        let mut body = $crate::simd::loop_body(#[inline(always)] |$i: usize| $body);
        $crate::simd::unroll!(@each body, $($count)+, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }};
    (@count $i:ident [$($count:tt)*] $next:tt $($rest:tt)+) => {
        $crate::simd::unroll!(@count $i [$($count)* $next] $($rest)+)
    };
    (@each $body:ident, $count:expr, $($value:literal)+) => {$(
        if const { $value < $count } {
            $body($value);
        }
    )+};
}

pub(crate) use unroll;

/// The identity. Stable Rust allows `#[inline(always)]` on a closure only if it is an argument.
#[inline(always)]
pub(crate) fn loop_body<F: FnMut(usize)>(body: F) -> F {
    body
}

/// Reads each whole group of N · `stride` vectors as N rows, and updates it column by column.
#[inline(always)]
pub(crate) fn update_columns<S: Simd, const N: usize>(
    s: S,
    data: &mut [Raw],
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
/// `malloc` aligns to half a vector. Then each row's first and last halves make one column, and no
/// other straddles a cache line.
#[inline(always)]
pub(crate) fn update_aligned_columns<S: Simd, const N: usize>(
    s: S,
    data: &mut [Raw],
    stride: usize,
    update: impl Fn(&mut [S::V; N]),
) {
    // Without room for 16 vectors, each is two halves that cannot straddle.
    let is_straddling =
        S::IS_ROOMY && data.as_ptr().addr() % 32 == 16 && stride >= FEWEST_COLUMNS_TO_ALIGN;
    // Unlike `chunks_exact_mut`, this takes no division, which a short pass would feel.
    let size = stride.checked_mul(N).expect("a group fits in memory");
    let mut rest = data;
    while let Some((mut group, later)) = rest.split_at_mut_checked(size).filter(|_| size > 0) {
        rest = later;
        if const { S::IS_ROOMY } && is_straddling {
            let halves = group.as_flattened_mut().as_chunks_mut::<16>().0;
            let mut v = [s.zero(); N];
            let ends = |row: usize| [2 * row * stride, 2 * (row + 1) * stride - 1];
            unroll!(for row in 0..N {
                v[row] = s.load_halves(&halves[ends(row)[0]], &halves[ends(row)[1]]);
            });
            update(&mut v);
            unroll!(for row in 0..N {
                [halves[ends(row)[0]], halves[ends(row)[1]]] = cast(v[row].raw());
            });
            group = halves[1..].as_flattened_mut().as_chunks_mut().0;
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

/// Updates the first `columns` columns of N rows that start `stride` vectors apart.
#[inline(always)]
fn update_group<S: Simd, const N: usize>(
    s: S,
    group: &mut [Raw],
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

/// Transposes a square of N × N items of `16 / N` bytes in each half, by perfect shuffles.
#[inline(always)]
pub(crate) fn transpose<V: Vector, const N: usize>(v: &mut [V; N]) {
    unroll!(for _round in 0..N.ilog2() {
        let before = *v;
        unroll!(for i in 0..N / 2 {
            [v[2 * i], v[2 * i + 1]] = before[i].interleave(before[i + N / 2], 16 / N);
        });
    });
}

/// Takes 16 bytes from each of 2N rows that start `stride` bytes apart, and gives their N columns.
#[inline(always)]
pub(crate) fn transpose_rows<S: Simd, const N: usize>(
    s: S,
    rows: &[u8],
    stride: usize,
) -> [S::V; N] {
    assert!(stride <= rows.len() && (2 * N as u64 - 1) * stride as u64 + 16 <= rows.len() as u64);
    let mut v = [s.zero(); N];
    unroll!(for i in 0..N {
        // SAFETY: both rows are below 2N, so by the assertion their 16 bytes are inside `rows`.
        let [low, high] = unsafe {
            [
                &*rows.as_ptr().add(i * stride).cast(),
                &*rows.as_ptr().add((i + N) * stride).cast(),
            ]
        };
        v[i] = s.load_halves(low, high);
    });
    transpose(&mut v);
    v
}

/// XORs a vector into `data` from `start` on, as far as that goes.
#[inline(always)]
pub(crate) fn xor_at<S: Simd>(s: S, data: &mut [u8], start: usize, vector: S::V) {
    #[cold]
    #[inline(never)]
    fn at_the_end(data: &mut [u8], start: usize, terms: Raw) {
        for (byte, term) in data.iter_mut().skip(start).zip(terms) {
            *byte ^= term;
        }
    }
    if start < data.len().saturating_sub(size_of::<Raw>() - 1) {
        // SAFETY: the 32 bytes from `start` on were just found to be inside `data`.
        let bytes = unsafe { &mut *data.as_mut_ptr().add(start).cast::<Raw>() };
        *bytes = (s.load(bytes) ^ vector).raw();
    } else {
        at_the_end(data, start, vector.raw());
    }
}

/// Buffers that are each at least `len` long.
#[derive(Clone, Copy)]
pub(crate) struct Buffers<'a> {
    buffers: &'a [&'a [u8]],
    len: usize,
}

impl<'a> Buffers<'a> {
    #[inline(always)]
    pub(crate) fn new(buffers: &'a [&'a [u8]], len: usize) -> Self {
        assert!(buffers.iter().all(|buffer| buffer.len() >= len));
        Self { buffers, len }
    }

    #[inline(always)]
    pub(crate) fn count(self) -> usize {
        self.buffers.len()
    }

    /// `width` bytes of each, from `start` on.
    #[inline(always)]
    pub(crate) fn parts(
        self,
        start: usize,
        width: usize,
    ) -> impl ExactSizeIterator<Item = &'a [u8]> + Clone {
        assert!(width <= self.len && start <= self.len - width);
        // SAFETY: by that assertion and the one in `new`, the part is inside every buffer.
        self.buffers
            .iter()
            .map(move |buffer| unsafe { buffer.get_unchecked(start..start + width) })
    }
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
