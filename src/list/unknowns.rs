//! Counts the unknowns of Q against its constraints, which decides both plans and radii.

use std::ops::Range;

/// The first value at which `holds`, false and then true along the range, is true; or the end.
pub(super) fn first_where(mut range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start + range.len() / 2;
        range = if holds(middle) { range.start..middle } else { middle + 1..range.end };
    }
    range.start
}

/// The least ℓ for which Q has more unknowns than constraints, if there is one.
pub(super) fn list_bound(n: usize, k: usize, s: usize, radius: usize) -> Option<usize> {
    let [n, weight, s, radius] = [n, k - 1, s, radius].map(|x| x as u128);
    let (constraints, bound) = (n * s * (s + 1) / 2, s * (n - radius));
    // For k = 1 a power of y weighs nothing, and enough of them always do.
    let largest = (bound - 1).checked_div(weight).unwrap_or(constraints / bound) as usize;
    let unknowns = |l: u128| (l + 1) * bound - weight * l * (l + 1) / 2;
    Some(first_where(0..largest + 1, |l| unknowns(l as u128) > constraints)).filter(|&l| l <= largest)
}
