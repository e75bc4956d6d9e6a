//! Loops over vectors a fixed distance apart, unrolled and with no bounds check inside.

use super::{Raw, Simd, Vector};

/// Runs `$body` for each `$i` below `$count`, a constant up to 16. Left to itself the compiler
/// keeps a long body in a loop, and then the arrays that it indexes in memory.
macro_rules! unroll {
    ($i:ident < $count:expr => $body:expr) => {{
        const { assert!($count <= 16) };
        $crate::simd::unroll!(@each $i, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }};
    (@each $i:ident, $count:expr, $body:expr, $($value:literal)+) => {$(
        // A constant condition keeps the unused copies from reaching the optimiser.
        #[allow(unconditional_panic, arithmetic_overflow, reason = "the lint also reads the unused copies")]
        if const { $value < $count } {
            let $i: usize = $value;
            $body;
        }
    )+};
}

pub(crate) use unroll;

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

/// [`update_columns`] for an update that treats all lanes alike, so that columns can start anywhere.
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
    let is_straddling = data.as_ptr().addr() % 32 == 16 && stride >= 8;
    for mut group in data.chunks_exact_mut(stride * N) {
        if is_straddling {
            let (halves, mut v) = (group.as_flattened_mut().as_chunks_mut::<16>().0, [s.zero(); N]);
            let ends = |row: usize| [2 * row * stride, 2 * (row + 1) * stride - 1];
            unroll!(row < N => v[row] = s.load_halves(&halves[ends(row)[0]], &halves[ends(row)[1]]));
            update(&mut v);
            unroll!(row < N => [halves[ends(row)[0]], halves[ends(row)[1]]] = bytemuck::cast(v[row].raw()));
            group = halves[1..].as_flattened_mut().as_chunks_mut().0;
        }
        update_group(s, group, stride, stride - usize::from(is_straddling), &update);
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
        // SAFETY: row < N and column < columns, so by the assertion the index is inside the group.
        unroll!(row < N => v[row] = s.load(unsafe { group.get_unchecked(row * stride + column) }));
        update(&mut v);
        // SAFETY: as above.
        unroll!(row < N => *unsafe { group.get_unchecked_mut(row * stride + column) } = v[row].raw());
    }
}
