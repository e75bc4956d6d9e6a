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
//! A plane thus costs one load and one XOR for each odd term and each vector of 256 or 512
//! positions, on any CPU. The roots are the positions that no plane strikes out.
//!
//! If j shares a factor g with q - 1, then α^j generates only a subgroup. Each of its g cosets has a
//! sequence of its own, and the log of c, modulo g, says which.

use crate::error::Result;
use crate::field::{Field, Logs};
use crate::memory;
use crate::poly::LIMB_BITS;
use crate::simd::{Scratch, Simd, Vector, kernel, rows_of, rows_of_mut, unroll, with_widest};

/// The bytes of positions that are sieved together. They and one plane's sums take twelve of AVX2's
/// registers, and three such strips cover a sector of 512 bytes with its parity.
const STRIP: usize = 192;

/// The vectors in a strip, on the narrowest back end.
const MOST_VECTORS: usize = STRIP / 32;

type Strip = [u8; STRIP];

pub(super) struct Sieve {
    n: usize,
    /// A window of zeros, and then the sequences of each odd term.
    table: Vec<u8>,
    terms: Vec<Term>,
    /// Tr(y) is the parity of these bits of y.
    trace_mask: u16,
}

/// Where the windows of one odd j lie in the table.
struct Term {
    first: u32,
    /// The number of cosets g, the period (q - 1) / g, and the bytes for each coset: a period and a
    /// window.
    cosets: u32,
    period: u32,
    stride: u32,
    /// 1 / g, and w / period, both rounded up to 32 bits after the point. Going w bytes further
    /// multiplies c by α^g.
    inverse_cosets: u64,
    step: u32,
}

impl Term {
    /// The start of the window of c. In fixed point, a product's fraction is its remainder, and is
    /// exact here because both factors are below 2^16.
    #[inline(always)]
    fn start(&self, log_c: u32) -> u32 {
        let steps = ((u64::from(log_c) * self.inverse_cosets) >> u32::BITS) as u32;
        let coset = log_c - steps * self.cosets;
        let fraction = u64::from(steps.wrapping_mul(self.step));
        let byte = ((fraction * u64::from(self.period)) >> u32::BITS) as u32;
        self.first + coset * self.stride + byte
    }
}

impl Sieve {
    pub fn new(field: &Field, n: usize, t: usize) -> Result<Self> {
        let units = field.units() as usize;
        let trace = |y: u16| (0..field.degree()).fold(0, |sum, i| sum ^ field.pow(y, 1 << i));
        let bits = 0..field.degree();
        let trace_mask = bits.fold(0, |mask, b| mask | u16::from(trace(1 << b) != 0) << b);
        let powers = (0..2 * units).map(|i| field.exp(i as u64));
        let m_sequence = memory::collect(powers.map(|y| parity(y & trace_mask)))?;

        let mut sieve = Self {
            n,
            table: Vec::new(),
            terms: Vec::new(),
            trace_mask,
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
            inverse_cosets: (1u64 << u32::BITS).div_ceil(cosets as u64),
            step: ((w as u64) << u32::BITS).div_ceil(period as u64) as u32,
        };
        for coset in 0..cosets {
            for log in logs_from(coset).take(period + window) {
                self.table.push(bytes[log]);
            }
        }
        memory::push(&mut self.terms, term)
    }

    /// Sets `roots` to the logs of those of Λ's reversal, descending. It returns whether it found
    /// them all. Some may lie a little past n.
    pub fn roots<const LINES: usize>(
        &self,
        field: &Field,
        lambda: &[u32],
        roots: &mut [u32],
        room: &mut Scratch<LINES>,
    ) -> Result<bool> {
        let logs = field.logs();
        let degree = roots.len();
        let planes = field.degree() as usize;
        let terms = degree.div_ceil(2);
        let starts = room.zeroed::<u32>(planes * terms)?;
        for (i, term) in self.terms[..terms].iter().enumerate() {
            let merged = merged(logs, planes as u32, lambda, 2 * i + 1);
            for (p, &c) in merged[..planes].iter().enumerate() {
                if c != 0 {
                    starts[p * terms + i] = term.start(logs.of(c));
                }
            }
        }
        // The constant term inverts the planes in which its trace is 1.
        let constant = lambda[degree];
        let mut inverted = 0;
        for p in 0..planes as u32 {
            inverted |= u32::from(parity(logs.exp(constant + p) & self.trace_mask)) << p;
        }

        let mut missing = degree;
        for strip in 0..self.strips() {
            let table = &self.table[strip * STRIP..];
            let struck = with_widest!(field.backend(), |s| strike(
                s, table, starts, terms, inverted
            ));
            for (i, limb) in struck.as_chunks().0.iter().enumerate() {
                let mut left = !u64::from_le_bytes(*limb);
                while left != 0 {
                    missing -= 1;
                    roots[missing] =
                        (8 * STRIP * strip + LIMB_BITS * i) as u32 + left.trailing_zeros();
                    if missing == 0 {
                        return Ok(true);
                    }
                    left &= left - 1;
                }
            }
        }
        Ok(false)
    }
}

/// For each plane p, the coefficient of the odd term j once the terms 2j, 4j, … are merged into it.
#[inline(always)]
fn merged(logs: Logs, m: u32, lambda: &[u32], j: usize) -> [u16; 16] {
    let degree = lambda.len() - 1;
    let mut sums = [0; 16];
    let mut roots_taken = 0;
    while let Some(&term) = degree.checked_sub(j << roots_taken).map(|i| &lambda[i]) {
        if !logs.is_of_zero(term) {
            for (p, sum) in (0..m).zip(&mut sums) {
                // Modulo 2^m - 1, to halve a log is to rotate its m bits.
                let log = logs.wrap(term + p);
                let rotated = (log | log << m) >> (roots_taken % m) & ((1 << m) - 1);
                *sum ^= logs.exp(rotated);
            }
        }
        roots_taken += 1;
    }
    sums
}

/// A bit for each position of a strip, set where some plane is not 0. `starts` has the windows of
/// each plane in turn, so many `terms` for each.
fn strike<S: Simd>(s: S, table: &[u8], starts: &[u32], terms: usize, inverted: u32) -> Strip {
    kernel!(s, {
        let mut struck = [s.zero(); MOST_VECTORS];
        for (p, starts) in starts.chunks_exact(terms).enumerate() {
            let mut sums = [s.splat((inverted >> p & 1).wrapping_neg()); MOST_VECTORS];
            for &start in starts {
                let window = rows_of::<S::Raw>(&table[start as usize..][..STRIP]);
                unroll!(for i in 0..STRIP / S::BYTES {
                    sums[i] = sums[i] ^ s.load(&window[i]);
                });
            }
            unroll!(for i in 0..STRIP / S::BYTES {
                struck[i] = struck[i] | sums[i];
            });
        }
        let mut strip = [0; STRIP];
        unroll!(for i in 0..STRIP / S::BYTES {
            rows_of_mut::<S::Raw>(&mut strip)[i] = struck[i].raw();
        });
        strip
    })
}

#[inline(always)]
fn parity(bits: u16) -> u8 {
    bits.count_ones() as u8 % 2
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
