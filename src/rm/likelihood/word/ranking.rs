//! The best codewords, in order: the spectrum already scores them all.
//!
//! It equals the start of
//! [`textbook::reed_muller::exhaustive`](crate::textbook::reed_muller::exhaustive).

use super::spectrum::{Spectrum, SpectrumScratch};
use crate::error::Result;
use crate::memory;
use crate::rm::likelihood::exact::{self, Rounding};
use crate::rm::likelihood::input::{Input, Sum};
use crate::rm::likelihood::map::Map;
use crate::rm::likelihood::outputs::Scored;

/// The best `count` of the codewords that score above `floor`, for a plain code.
pub(crate) fn rank<I: Input>(
    map: &Map,
    word: &[I::Unit],
    count: usize,
    floor: f64,
) -> Result<Vec<Scored>> {
    let in_sums = if map.fits_narrow::<I>() {
        rank_in::<I, I::Narrow>
    } else {
        rank_in::<I, I::Wide>
    };
    let Some((floats, rounding)) = I::floats(word).zip(Rounding::of::<I>(map, word)) else {
        return in_sums(map, word, count, floor);
    };
    // One more than is asked for, since the last must stand clear of it.
    let mut ranking = in_sums(map, word, count + 1, floor)?;
    if !ranking
        .windows(2)
        .all(|pair| rounding.is_clear(pair[0].score, pair[1].score))
    {
        return exact::rank(map, floats, count);
    }
    ranking.truncate(count);
    Ok(ranking)
}

fn rank_in<I: Input, A: Sum>(
    map: &Map,
    word: &[I::Unit],
    count: usize,
    floor: f64,
) -> Result<Vec<Scored>> {
    let mut scratch = SpectrumScratch::new();
    let mut spectrum = Spectrum::<I, A>::new(map, &mut scratch)?;
    spectrum.compute(word);
    best_of(map.m, spectrum.coefficients(), count, floor)
}

fn best_of<A: Sum>(
    m: u32,
    coefficients: &[A],
    count: usize,
    mut floor: f64,
) -> Result<Vec<Scored>> {
    let mut ranking = Vec::new();
    for (linear, &coefficient) in (0..).zip(coefficients) {
        let value: f64 = coefficient.into();
        // Adding to 0.0 turns -0.0, which would sort apart, into 0.0.
        for (constant, score) in [(0, 0.0 + value), (1, 0.0 - value)] {
            if score > floor {
                memory::push(
                    &mut ranking,
                    Scored {
                        message: constant << m | linear,
                        score,
                    },
                )?;
            }
        }
        if ranking.len() >= 2 * count {
            keep_best(m, &mut ranking, count);
            floor = ranking[count - 1].score;
        }
    }
    keep_best(m, &mut ranking, count);
    Ok(ranking)
}

fn keep_best(m: u32, ranking: &mut Vec<Scored>, count: usize) {
    let order_of_ties = |scored: &Scored| (scored.message % (1 << m), scored.message);
    ranking.sort_unstable_by(|a, b| {
        b.score
            .total_cmp(&a.score)
            .then(order_of_ties(a).cmp(&order_of_ties(b)))
    });
    ranking.truncate(count);
}
