//! The subspace polynomials s_j, and the change to the basis of their products.
//!
//! Basis polynomial X_i is the product of the s_j for the bits j of i, and has degree i.

use crate::field::{Field, LANES, Lanes, MAX_DEGREE, with_binary16};
use crate::simd::kernel;

/// The three linear maps that the FFT's steps give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// From coefficients to values.
    Forward,
    /// From values to coefficients.
    Inverse,
    /// From values to power sums.
    Transposed,
}

impl Direction {
    /// The step to take in this `turn`, of `count` steps that are numbered in the forward order.
    #[inline(always)]
    pub fn step(self, turn: usize, count: usize) -> usize {
        if self == Self::Forward {
            turn
        } else {
            count - 1 - turn
        }
    }
}

/// A step of the change of basis: in each `period` of the coefficients, add `factor` times the run
/// of `len` at `from` to the run at `to`.
#[derive(Clone, Copy)]
pub(super) struct Addition {
    pub period: usize,
    pub from: usize,
    pub to: usize,
    pub len: usize,
    pub factor: u16,
}

/// The subspace polynomials s_j up to some level, normalised so that s_j(2^j) = 1.
pub(super) struct Subspaces<'a> {
    pub field: &'a Field,
    /// At `[j][i]`: the coefficient of x^(2^i) in s_j, which has no other terms.
    coefficients: [[u16; MAX_DEGREE]; MAX_DEGREE],
    /// At `[j][i]`: s_j(2^i).
    values: [[u16; MAX_DEGREE]; MAX_DEGREE],
}

impl<'a> Subspaces<'a> {
    pub fn new(field: &'a Field, levels: usize) -> Self {
        let m = field.degree() as usize;
        let square = |x: u16| field.mul(x, x);
        let mut coefficients = [[0; MAX_DEGREE]; MAX_DEGREE];
        let mut values = [[0; MAX_DEGREE]; MAX_DEGREE];
        // The element written 1 is not the unit in every basis.
        coefficients[0][0] = field.reciprocal(1);
        for (i, value) in values[0][..m].iter_mut().enumerate() {
            *value = field.quotient(1 << i, 1);
        }
        for j in 1..levels {
            // s_(j-1) is 0 or 1 on this subspace, so s_j is a multiple of s_(j-1)² + s_(j-1).
            let scale = field.reciprocal(square(values[j - 1][j]) ^ values[j - 1][j]);
            for i in 0..m {
                let of_square = if i == 0 {
                    0
                } else {
                    square(coefficients[j - 1][i - 1])
                };
                coefficients[j][i] = field.mul(scale, of_square ^ coefficients[j - 1][i]);
                values[j][i] = field.mul(scale, square(values[j - 1][i]) ^ values[j - 1][i]);
            }
        }
        Self {
            field,
            coefficients,
            values,
        }
    }

    /// s_j(x): the twiddle at level j of the coset that starts at x.
    #[inline(always)]
    pub fn value(&self, j: usize, x: usize) -> u16 {
        let mut value = 0;
        let mut bits = x;
        while bits != 0 {
            value ^= self.values[j][bits.trailing_zeros() as usize];
            bits &= bits - 1;
        }
        value
    }

    /// The steps that divide each 2^(j+1) coefficients by the monic multiple of s_j. They leave the
    /// remainder in the lower half, and the quotient in the upper. [`Self::norm`] then scales the
    /// quotient.
    ///
    /// The quotient comes a quarter at a time, since no lower term of s_j reaches into the same
    /// quarter.
    pub fn division(&self, j: usize) -> impl DoubleEndedIterator<Item = Addition> {
        let half = 1 << j;
        let quarter = half / 2;
        let step = move |from: usize, i: usize| Addition {
            period: 2 * half,
            from,
            to: from - half + (1 << i),
            len: quarter,
            factor: self.field.mul(self.coefficients[j][i], self.norm(j)),
        };
        [3 * quarter, 2 * quarter]
            .into_iter()
            .flat_map(move |from| (0..j).map(move |i| step(from, i)))
    }

    /// The derivative of s_j, which is a constant.
    pub fn slope(&self, j: usize) -> u16 {
        self.coefficients[j][0]
    }

    /// The inverse of the leading coefficient of s_j.
    pub fn norm(&self, j: usize) -> u16 {
        self.field.reciprocal(self.coefficients[j][j])
    }

    /// Changes the basis of `data` at the levels from `lowest` up, over a field wider than a byte.
    /// A coefficient is `width` elements side by side.
    pub fn convert(&self, direction: Direction, data: &mut [u16], width: usize, lowest: usize) {
        let field = self.field;
        let levels = (data.len() / width).ilog2() as usize;
        for turn in 0..levels.saturating_sub(lowest) {
            let j = levels - 1 - direction.step(turn, levels - lowest);
            let half = 1 << j;
            let norm = if direction == Direction::Inverse {
                field.reciprocal(self.norm(j))
            } else {
                self.norm(j)
            };
            // In characteristic 2, x + (c + 1)·x = c·x, so scaling is an addition too.
            let scaling = Addition {
                period: 2 * half,
                from: half,
                to: half,
                len: half,
                factor: norm ^ field.one(),
            };

            let steps = self.division(j).chain([scaling]);
            let mut add = |step: Addition| add_runs(field, data, width, step);
            match direction {
                Direction::Forward => steps.for_each(add),
                Direction::Inverse => steps.rev().for_each(add),
                Direction::Transposed => steps.rev().for_each(|step| {
                    add(Addition {
                        from: step.to,
                        to: step.from,
                        ..step
                    })
                }),
            }
        }
    }
}

/// Applies an `addition`, whose runs must be whole blocks or half of one.
#[inline(never)]
fn add_runs(field: &Field, data: &mut [u16], width: usize, addition: Addition) {
    if addition.factor == 0 {
        return;
    }
    let from = addition.from * width;
    let to = addition.to * width;
    let len = addition.len * width;
    with_binary16!(field, |l| kernel!(l, {
        let factor = l.factor(addition.factor);
        for part in data.chunks_exact_mut(addition.period * width) {
            if len < LANES {
                // The other half is computed and dropped.
                let twice = |start: usize| {
                    [*part[start..]
                        .first_chunk::<{ LANES / 2 }>()
                        .expect("half a block"); 2]
                };
                let term = l.scale(factor, l.load_symbols(twice(from).as_flattened()));
                let sum = l.add(l.load_symbols(twice(to).as_flattened()), term);
                part[to..to + LANES / 2].copy_from_slice(&l.chunk(sum)[..LANES / 2]);
            }
            for i in (0..len / LANES).map(|block| block * LANES) {
                let term = l.scale(factor, l.load_symbols(&part[from + i..]));
                let sum = l.add(l.load_symbols(&part[to + i..]), term);
                l.store_symbols(sum, &mut part[to + i..]);
            }
        }
    }))
}
