//! Chien search with no multiplication: a sieve by shifted m-sequences.
//!
//! It finds the e below n for which the locator σ vanishes at α^e. An element y is 0 exactly when
//! its m *traces* Tr(α^p · y) are, for p from 0 to m - 1. Take one p, a *plane*, and let e run:
//!
//! 1. The trace is linear, so the plane's bits are the sum of Tr(c_j · α^je) over the terms of σ,
//!    with c_j = α^p · σ_j.
//! 2. Tr(y²) = Tr(y), so the term 2j may be merged into the term j, by adding the square root of
//!    its coefficient. Only the odd terms are left.
//! 3. As e runs, Tr(c · α^je) is every j-th bit of the m-sequence Tr(α^i), and c says only where it
//!    starts. So it is a *window* on a table made beforehand.
//! 4. The sequence's period is odd. So in eight periods every start falls on a whole byte, and a
//!    window is a plain load.
//!
//! A plane thus costs one load and one XOR for each odd term and each 256 positions, on any CPU.
//! The roots are the positions that no plane strikes out.
//!
//! If j shares a factor g with q - 1, then α^j generates only a subgroup. Each of its g cosets has
//! a sequence of its own, and the log of c, modulo g, says which.

use super::hits::{Hits, MOST_IN_A_STEP};
use super::outcomes::MOST_IN_WORD;
use crate::error::Result;
use crate::field::{Field, MAX_DEGREE};
use crate::memory;
use crate::poly::LIMB_BITS;
use crate::simd::{
    Raw, Scratch, Simd, Simd256, Vector, kernel, lines_for, rows_of, rows_of_mut, unroll, with_simd,
};

/// The bytes of positions that are sieved together. They and one plane's sums take twelve of AVX2's
/// registers, and three such strips cover a sector of 512 bytes with its parity.
const STRIP: usize = 192;

const VECTORS: usize = STRIP / size_of::<Raw>();

const _: () = assert!(8 * STRIP / LIMB_BITS <= MOST_IN_A_STEP);

/// A value for each plane. Those from m on are not used.
type Planes<T> = [T; MAX_DEGREE];

pub(super) struct Sieve {
    n: usize,
    /// A window of zeros, and then the sequences of each odd term.
    table: Vec<u8>,
    terms: Vec<Term>,
    /// Tr(α^p · y) is the parity of these bits of y.
    trace_masks: Planes<u16>,
    /// For each k, the log of the 2^k-th root of α^p.
    roots: Vec<Planes<u32>>,
}

/// Where the windows of one odd j lie in the table.
struct Term {
    first: u32,
    /// The number of cosets g, the period (q - 1) / g, and the bytes for each coset: a period and a
    /// window.
    cosets: u32,
    period: u32,
    stride: u32,
    /// Going w bytes further multiplies c by α^g.
    w: u32,
    /// 1 / g and w / period, with 16 bits after the point, rounded down.
    inverse_cosets: u32,
    w_in_periods: u32,
}

impl Term {
    /// The start of the window of c, whose log is g · steps + coset. Each division is a product,
    /// which may be one too low, so that the planes go in vectors.
    #[inline(always)]
    fn start(&self, log_c: u32) -> u32 {
        let estimate = (log_c * self.inverse_cosets) >> u16::BITS;
        let steps = estimate + u32::from(log_c - estimate * self.cosets >= self.cosets);
        let coset = log_c - steps * self.cosets;
        let periods = (steps * self.w_in_periods) >> u16::BITS;
        let byte = steps * self.w - periods * self.period;
        self.first + coset * self.stride + byte.min(byte.wrapping_sub(self.period))
    }
}

impl Sieve {
    pub fn new(field: &Field, n: usize, t: usize) -> Result<Self> {
        let units = field.units() as usize;
        let trace = |y: u16| (0..field.degree()).fold(0, |sum, i| sum ^ field.pow(y, 1 << i));
        let m = field.degree();
        let trace_masks: Planes<u16> = std::array::from_fn(|p| {
            let has_trace = |b: u32| trace(field.mul(field.exp(p as u64), 1 << b)) != 0;
            (0..m).fold(0, |mask, b| mask | u16::from(has_trace(b)) << b)
        });
        let roots =
            |k: u32| std::array::from_fn(|p| field.logs().of_square_roots(p as u32 % m, k, m));
        let powers = (0..2 * units).map(|i| field.exp(i as u64));
        let m_sequence = memory::collect(powers.map(|y| parity(y & trace_masks[0])))?;

        let mut sieve = Self {
            n,
            table: Vec::new(),
            terms: Vec::new(),
            trace_masks,
            roots: memory::collect((0..=t.ilog2()).map(roots))?,
        };
        let window = sieve.strips() * STRIP;
        let odd = (1..=t).step_by(2);
        let len: usize = odd.clone().map(|j| units + gcd(j, units) * window).sum();
        sieve.table = memory::with_capacity(window + len)?;
        sieve.table.resize(window, 0);
        for j in odd {
            sieve.add_term(j, window, &m_sequence)?;
        }
        Ok(sieve)
    }

    fn strips(&self) -> usize {
        self.n.div_ceil(8 * STRIP)
    }

    /// `m_sequence` has two periods, with a byte for each bit.
    fn add_term(&mut self, j: usize, window: usize, m_sequence: &[u8]) -> Result<()> {
        let units = m_sequence.len() / 2;
        // The first byte of the window of each c, by its log.
        let mut bytes = memory::filled(0u8, units)?;
        for bit in 0..8 {
            for (byte, trace) in bytes.iter_mut().zip(&m_sequence[j * bit % units..]) {
                *byte |= trace << bit;
            }
        }
        let cosets = gcd(j, units);
        let period = units / cosets;
        let per_byte = 8 * j % units;
        let logs_from = |first: usize| {
            std::iter::successors(Some(first), move |log| {
                Some((log + per_byte).min((log + per_byte).wrapping_sub(units)))
            })
        };
        let w = logs_from(0)
            .position(|log| log == cosets)
            .expect("α^g is in the subgroup");
        let term = Term {
            first: self.table.len() as u32,
            cosets: cosets as u32,
            period: period as u32,
            stride: (period + window) as u32,
            w: w as u32,
            inverse_cosets: (1 << u16::BITS) / cosets as u32,
            w_in_periods: ((w as u32) << u16::BITS) / period as u32,
        };
        for coset in 0..cosets {
            for log in logs_from(coset).take(period + window) {
                self.table.push(bytes[log]);
            }
        }
        memory::push(&mut self.terms, term)
    }

    /// Notes the roots of Λ's reversal, ascending, until the `hits` are enough.
    pub fn search<'a>(&self, field: &Field, lambda: &[u16], hits: Hits<'a>) -> Result<Hits<'a>> {
        let mut room = Scratch::<{ lines_for::<Planes<u32>>(MOST_IN_WORD / 2) }>::new();
        let starts = room.zeroed::<Planes<u32>>(lambda.len() / 2)?;
        let planes = field.degree() as usize;
        with_simd!(field.backend(), |s| {
            let inverted = self.set_starts(s, field, lambda, starts);
            Ok(self.strike(s, planes, starts, inverted, hits))
        })
    }

    /// Sets where each odd term's windows start. It returns a bit for each plane that the constant
    /// term inverts.
    fn set_starts<S: Simd>(
        &self,
        s: S,
        field: &Field,
        lambda: &[u16],
        starts: &mut [Planes<u32>],
    ) -> u32 {
        kernel!(s, {
            let logs = field.logs();
            for (i, (term, starts)) in self.terms.iter().zip(starts).enumerate() {
                let log_c = self.merged(field, lambda, 2 * i + 1);
                for (start, &log) in starts.iter_mut().zip(&log_c) {
                    // The window of 0 is the table's first.
                    let unless_zero = u32::from(!logs.is_of_zero(log)).wrapping_neg();
                    *start = term.start(log & unless_zero) & unless_zero;
                }
            }
            let constant = lambda[lambda.len() - 1];
            let traces = self.trace_masks.iter().rev();
            traces.fold(0, |bits, mask| {
                bits << 1 | u32::from(parity(constant & mask))
            })
        })
    }

    /// The log of each plane's c_j, once the terms 2j, 4j, … are merged into it.
    #[inline(always)]
    fn merged(&self, field: &Field, lambda: &[u16], j: usize) -> Planes<u32> {
        let logs = field.logs();
        let m = field.degree();
        let degree = lambda.len() - 1;
        let log_of_term = |i: usize| logs.of(lambda[degree - i]);
        let mut log_c = [0; MAX_DEGREE];
        if 2 * j > degree {
            let own = log_of_term(j);
            for (log, &of_plane) in log_c.iter_mut().zip(&self.roots[0]) {
                *log = logs.of_product(own, of_plane);
            }
            return log_c;
        }
        let c = &mut [0; MAX_DEGREE][..m as usize];
        for k in 0..=(degree / j).ilog2() {
            let root = logs.of_square_roots(log_of_term(j << k), k, m);
            for (c, of_plane) in c.iter_mut().zip(&self.roots[k as usize]) {
                *c ^= logs.exp(root + of_plane);
            }
        }
        memory::fill_from(&mut log_c, c.iter().map(|&c| logs.of(c)));
        log_c
    }

    /// Strikes out the positions at which some plane is not 0, and notes the rest.
    fn strike<'a, S: Simd256>(
        &self,
        s: S,
        planes: usize,
        starts: &[Planes<u32>],
        inverted: u32,
        hits: Hits<'a>,
    ) -> Hits<'a> {
        kernel!(s, {
            let mut hits = hits;
            for strip in 0..self.strips() {
                let table = &self.table[strip * STRIP..];
                let mut left = [s.splat(u8::MAX); VECTORS];
                for p in 0..planes.min(MAX_DEGREE) {
                    let mut sums = [s.splat((inverted >> p & 1).wrapping_neg()); VECTORS];
                    for starts in starts {
                        let window = rows_of::<Raw>(&table[starts[p] as usize..][..STRIP]);
                        unroll!(for i in 0..VECTORS {
                            sums[i] = sums[i] ^ s.load(&window[i]);
                        });
                    }
                    unroll!(for i in 0..VECTORS {
                        left[i] = left[i].and_not(sums[i]);
                    });
                }

                let mut bytes = [0; STRIP];
                unroll!(for i in 0..VECTORS {
                    rows_of_mut::<Raw>(&mut bytes)[i] = left[i].raw();
                });
                for (i, limb) in bytes.as_chunks().0.iter().enumerate() {
                    hits.note(8 * STRIP * strip + LIMB_BITS * i, u64::from_le_bytes(*limb));
                }
                if hits.are_enough() {
                    break;
                }
            }
            hits
        })
    }
}

#[inline(always)]
fn parity(bits: u16) -> u8 {
    bits.count_ones() as u8 % 2
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
