//! The additive FFT over bytes, with a different polynomial in each lane.
//!
//! In each lane it equals
//! [`textbook::additive_fft::values`](crate::textbook::additive_fft::values). A row holds one
//! coefficient, or one value, of them all. These are short beside the field, so the upper
//! levels of butterflies would mostly multiply zeros. They are skipped:
//!
//! 1. Change to the novel basis.
//! 2. Each X_16b is constant on a coset of {0, …, 15}. So there the polynomial comes down to 16
//!    terms, each a sum of coefficients times those constants.
//! 3. One level of butterflies parts those into two *octets*. The three lowest levels give an
//!    octet's values, without leaving the registers.
//! 4. Each value that is at a point of the code is stored.
//!
//! The power sums are the same steps transposed, from 4 to 1, on values times their weights.

use super::basis::{Direction, Subspaces};
use super::butterflies::{OCTET, OCTET_LEVELS, Octet};
use crate::error::Result;
use crate::field::{Columns, Field, MAX_BYTE_ORDER, Row, Value};
use crate::memory;
use crate::simd::{LineAligned, Simd, Vector, kernel, unroll};

/// The position of an element that is no point.
const NOWHERE: u16 = u16::MAX;

/// Adds `factor` times one term to another.
#[derive(Clone, Copy)]
struct Step {
    to: u8,
    from: u8,
    factor: u8,
}

/// The elements of a coset, and the level that parts them.
const COSET: usize = 2 * OCTET;
const COSET_LEVELS: usize = OCTET_LEVELS + 1;

/// A coset of {0, …, 15} that contains at least one of the points.
struct Coset {
    /// The value of each X_16b, which is constant on the coset.
    constants: [u8; MAX_BYTE_ORDER / COSET],
    twiddle: u8,
    /// Its two octets, where they have points.
    halves: [Option<Half>; 2],
}

struct Half {
    /// Each element's index among the points, and its weight.
    positions: [u16; OCTET],
    weights: [u8; OCTET],
    butterflies: Octet,
}

/// The FFT for fixed points x_i and weights w_i.
pub(crate) struct LaneFft {
    n: usize,
    /// Whether any weight is not 1.
    is_weighted: bool,
    /// The steps of the change of basis, and the factor of each term after them.
    steps: Vec<Step>,
    norms: Vec<u8>,
    cosets: Vec<Coset>,
    octets: usize,
}

impl LaneFft {
    /// For polynomials of up to `terms` terms, over a field of at least 16 elements.
    pub fn new(field: &Field, points: &[u16], weights: &[u16], terms: usize) -> Result<Self> {
        let m = field.degree() as usize;
        let subspaces = Subspaces::new(field, m);
        // X_i = Π s_j over the bits j of i.
        let over_bits = |i: usize, factor: &dyn Fn(usize) -> u16| {
            let bits = (0..m).filter(|j| i >> j & 1 == 1);
            bits.fold(field.one(), |product, j| field.mul(product, factor(j))) as u8
        };

        let mut steps = Vec::new();
        for addition in (0..m).rev().flat_map(|j| subspaces.division(j)) {
            for offset in (0..terms).filter(|offset| offset % addition.period < addition.len) {
                if offset + addition.from < terms {
                    let to = (offset + addition.to) as u8;
                    let from = (offset + addition.from) as u8;
                    memory::push(
                        &mut steps,
                        Step {
                            to,
                            from,
                            factor: addition.factor as u8,
                        },
                    )?;
                }
            }
        }
        let norms = memory::collect((0..terms).map(|i| over_bits(i, &|j| subspaces.norm(j))))?;

        let half = |start: usize| {
            let position = |i: usize| points.iter().position(|&x| usize::from(x) == start + i);
            let positions: [Option<usize>; OCTET] = std::array::from_fn(position);
            positions.iter().any(Option::is_some).then(|| Half {
                positions: positions.map(|i| i.map_or(NOWHERE, |i| i as u16)),
                weights: positions.map(|i| i.map_or(0, |i| weights[i] as u8)),
                butterflies: Octet::new(&subspaces, start),
            })
        };
        let mut cosets = memory::with_capacity(field.order() / COSET)?;
        for start in (0..field.order()).step_by(COSET) {
            let halves = [half(start), half(start + OCTET)];
            if halves.iter().any(Option::is_some) {
                cosets.push(Coset {
                    constants: std::array::from_fn(|b| {
                        over_bits(b << COSET_LEVELS, &|j| subspaces.value(j, start))
                    }),
                    twiddle: subspaces.value(OCTET_LEVELS, start) as u8,
                    halves,
                });
            }
        }
        let octets = cosets
            .iter()
            .flat_map(|coset| coset.halves.iter().flatten())
            .count();
        Ok(Self {
            n: points.len(),
            is_weighted: weights.iter().any(|&weight| weight != field.one()),
            steps,
            norms,
            cosets,
            octets,
        })
    }

    /// The cost of a polynomial of `terms` terms, in products of a plain matrix.
    ///
    /// By this count, the FFT and the matrix are level at 64 points and 16 terms, and at 120
    /// and 10. There they measure within a fifth of each other. At 255 and 32 the FFT is three
    /// times as fast.
    pub fn cost(&self, terms: usize) -> usize {
        /// The cost of the two lower levels of butterflies, and of an octet's loads and stores.
        const EACH_OCTET: usize = 12;
        /// The cost of the change of basis, each step of which loads and stores.
        const EACH_TERM: usize = 6;
        let weights = if self.is_weighted { OCTET } else { 0 };
        let of_octets = self.octets * (EACH_OCTET + weights + terms.clamp(OCTET / 2, OCTET));
        of_octets + self.cosets.len() * terms.saturating_sub(OCTET) + EACH_TERM * terms
    }

    /// Sets `values` to `poly`(x) at the last `values.len()` points. `poly` is overwritten.
    pub fn values<C: Columns>(&self, c: C, poly: &mut [Row<C::Simd>], values: &mut [Row<C::Simd>]) {
        kernel!(c, {
            let s = c.simd();
            let terms = poly.len();
            for &step in &self.steps {
                if usize::from(step.from) < terms {
                    step.take(c, poly);
                }
            }
            self.normalise(c, poly);

            let upper_terms = poly.get(OCTET..).unwrap_or_default();
            let LineAligned(summed) = &mut LineAligned([s.zero().raw(); OCTET]);
            let LineAligned(second) = &mut LineAligned([s.zero().raw(); OCTET]);
            for coset in &self.cosets {
                // With few terms, the upper eight are the polynomial's own.
                let mut highs = &upper_terms[..upper_terms.len().min(OCTET)];
                if upper_terms.len() > COSET {
                    store::<C>(&coset.gather(c, upper_terms), summed);
                    highs = summed;
                }
                let mut blocks = coset.gather(c, poly);
                add_multiples(c, coset.twiddle, highs, &mut blocks);
                unroll!(for i in 0..OCTET {
                    second[i] = (blocks[i] ^ load(s, highs.get(i))).raw();
                });

                let second = set_aside::<C>(second);
                self.octet_values(c, &coset.halves[0], blocks, terms, values);
                unroll!(for i in 0..OCTET {
                    blocks[i] = s.load(&second[i]);
                });
                self.octet_values(c, &coset.halves[1], blocks, terms, values);
            }
        })
    }

    /// Sets the `sums` Σ y_i w_i x_i^j, for a y that covers the last `y.len()` points.
    pub fn power_sums<C: Columns>(&self, c: C, y: &[Row<C::Simd>], sums: &mut [Row<C::Simd>]) {
        kernel!(c, {
            let s = c.simd();
            let terms = sums.len();
            sums.fill(s.zero().raw());
            let LineAligned(highs) = &mut LineAligned([s.zero().raw(); OCTET]);
            for coset in &self.cosets {
                let [first, second] = &coset.halves;
                store::<C>(&self.octet_sums(c, second, y, terms), highs);
                let highs = set_aside::<C>(highs);
                let mut blocks = self.octet_sums(c, first, y, terms);
                unroll!(for i in 0..OCTET {
                    blocks[i] = blocks[i] ^ s.load(&highs[i]);
                });
                coset.scatter(c, &blocks, sums);
                if let Some(upper_sums) = sums.get_mut(OCTET..) {
                    let twiddle = c.constant(coset.twiddle);
                    unroll!(for i in 0..OCTET {
                        if i < upper_sums.len() {
                            blocks[i] = c.product(twiddle, blocks[i]) ^ s.load(&highs[i]);
                        }
                    });
                    coset.scatter(c, &blocks, upper_sums);
                }
            }

            self.normalise(c, sums);
            for &step in self.steps.iter().rev() {
                Step {
                    to: step.from,
                    from: step.to,
                    ..step
                }
                .take(c, sums);
            }
        })
    }

    /// The three lowest levels and step 4, for one octet.
    #[inline(always)]
    fn octet_values<C: Columns>(
        &self,
        c: C,
        half: &Option<Half>,
        mut blocks: [Value<C::Simd>; OCTET],
        terms: usize,
        values: &mut [Row<C::Simd>],
    ) {
        let Some(half) = half else { return };
        let skipped = self.n - values.len();
        half.butterflies
            .transform(c, Direction::Forward, terms, &mut blocks);
        unroll!(for i in 0..OCTET {
            if let Some(value) = values.get_mut(half.row(i, skipped)) {
                *value = blocks[i].raw();
            }
        });
    }

    /// [`Self::octet_values`], transposed.
    #[inline(always)]
    fn octet_sums<C: Columns>(
        &self,
        c: C,
        half: &Option<Half>,
        y: &[Row<C::Simd>],
        terms: usize,
    ) -> [Value<C::Simd>; OCTET] {
        let mut blocks = [c.simd().zero(); OCTET];
        if let Some(half) = half {
            let skipped = self.n - y.len();
            unroll!(for i in 0..OCTET {
                blocks[i] = load(c.simd(), y.get(half.row(i, skipped)));
            });
            if self.is_weighted {
                unroll!(for i in 0..OCTET {
                    blocks[i] = c.times(half.weights[i], blocks[i]);
                });
            }
            half.butterflies
                .transform(c, Direction::Transposed, terms, &mut blocks);
        }
        blocks
    }

    #[inline(always)]
    fn normalise<C: Columns>(&self, c: C, terms: &mut [Row<C::Simd>]) {
        for (term, &norm) in terms.iter_mut().zip(&self.norms) {
            *term = c.times(norm, c.simd().load(term)).raw();
        }
    }
}

/// Adds a `constant` times each of up to eight `terms` to its block.
#[inline(always)]
fn add_multiples<C: Columns>(
    c: C,
    constant: u8,
    terms: &[Row<C::Simd>],
    blocks: &mut [Value<C::Simd>; OCTET],
) {
    let constant = c.constant(constant);
    unroll!(for i in 0..OCTET {
        if let Some(term) = terms.get(i) {
            blocks[i] = blocks[i] ^ c.product(constant, c.simd().load(term));
        }
    });
}

#[inline(always)]
fn load<S: Simd>(s: S, row: Option<&S::Raw>) -> S::V {
    match row {
        Some(row) => s.load(row),
        None => s.zero(),
    }
}

#[inline(always)]
fn store<C: Columns>(blocks: &[Value<C::Simd>; OCTET], rows: &mut [Row<C::Simd>; OCTET]) {
    unroll!(for i in 0..OCTET {
        rows[i] = blocks[i].raw();
    });
}

/// Keeps one octet in memory while the other is worked on, unless the registers hold both.
#[inline(always)]
fn set_aside<C: Columns>(rows: &[Row<C::Simd>; OCTET]) -> &[Row<C::Simd>; OCTET] {
    if C::Simd::IS_WIDE {
        rows
    } else {
        std::hint::black_box(rows)
    }
}

impl Coset {
    /// Step 2 for eight terms: the first eight of every 16 `terms`, times their constants.
    #[inline(always)]
    fn gather<C: Columns>(&self, c: C, terms: &[Row<C::Simd>]) -> [Value<C::Simd>; OCTET] {
        let mut blocks = [c.simd().zero(); OCTET];
        unroll!(for i in 0..OCTET {
            blocks[i] = load(c.simd(), terms.get(i));
        });
        let mut rest = terms;
        for &constant in &self.constants[1..] {
            let Some(later @ [_, ..]) = rest.get(COSET..) else {
                break;
            };
            rest = later;
            add_multiples(c, constant, rest, &mut blocks);
        }
        blocks
    }

    /// [`Self::gather`], transposed.
    #[inline(always)]
    fn scatter<C: Columns>(
        &self,
        c: C,
        blocks: &[Value<C::Simd>; OCTET],
        sums: &mut [Row<C::Simd>],
    ) {
        let s = c.simd();
        unroll!(for i in 0..OCTET {
            if let Some(sum) = sums.get_mut(i) {
                *sum = (s.load(sum) ^ blocks[i]).raw();
            }
        });
        let mut rest = sums;
        for &constant in &self.constants[1..] {
            let Some(later @ [_, ..]) = rest.get_mut(COSET..) else {
                break;
            };
            rest = later;
            let constant = c.constant(constant);
            unroll!(for i in 0..OCTET {
                if let Some(sum) = rest.get_mut(i) {
                    *sum = (s.load(sum) ^ c.product(constant, blocks[i])).raw();
                }
            });
        }
    }
}

impl Half {
    /// The row of element i, when the first `skipped` points have none. An element with no row gets
    /// an index that is out of range.
    #[inline(always)]
    fn row(&self, i: usize, skipped: usize) -> usize {
        usize::from(self.positions[i]).wrapping_sub(skipped)
    }
}

impl Step {
    #[inline(always)]
    fn take<C: Columns>(self, c: C, terms: &mut [Row<C::Simd>]) {
        let s = c.simd();
        let term = c.times(self.factor, s.load(&terms[usize::from(self.from)]));
        let target = &mut terms[usize::from(self.to)];
        *target = (s.load(target) ^ term).raw();
    }
}
