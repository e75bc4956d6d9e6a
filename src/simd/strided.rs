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
        let $i: usize = $value;
        if $i < $count {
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
        for column in 0..stride {
            let mut v = [s.zero(); N];
            // SAFETY: row < N and column < stride, so the index is below the group's length.
            unroll!(row < N => v[row] = s.load(unsafe { group.get_unchecked(row * stride + column) }));
            update(&mut v);
            // SAFETY: as above.
            unroll!(row < N => *unsafe { group.get_unchecked_mut(row * stride + column) } = v[row].raw());
        }
        rest = later;
    }
}
