//! Loops that are always unrolled.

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

/// [`unroll!`] for an even count up to 32. That one would be slower to build if it went so far.
macro_rules! unroll_twice {
    (for $i:ident in 0..$count:ident $body:block) => {
        $crate::simd::unroll!(for half in 0..2 {
            $crate::simd::unroll!(for within in 0..$count / 2 {
                let $i = half * $count / 2 + within;
                $body
            });
        })
    };
}

pub(crate) use unroll_twice;
