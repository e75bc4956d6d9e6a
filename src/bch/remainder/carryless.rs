//! The remainder by carry-less multiplication.
//!
//! Cut the data into limbs D_i, so that it is Σ D_i · x^(e_i). Its remainder is that of
//! Σ D_i · C_i, for the constants C_i = x^(e_i) mod g. Unlike the steps of a shift register, none
//! of those products waits for another.
//!
//! 1. The sum is one limb too long. So each constant has a further factor x^64, which Montgomery's
//!    reduction takes out: add the multiple of g that clears the lowest limb, and drop that limb.
//! 2. The data is read in *lines* of 64 bytes. The last overlaps the one before, and a mask clears
//!    both the overlap and the spare bits, so nothing is read past the end.
//! 3. In the usual order, a shuffle reverses the bytes of each limb.
//! 4. With swapped bits, the bytes as they lie are the reversal D' of the data. The reversal of a
//!    codeword, D' + x^k · P', is a multiple of the reversed generator g'. So P' is D' · x^-k
//!    modulo g', which is the same sum with other constants, and no bit need be moved.
//!
//! Source of the reduction: P. L. Montgomery, "Modular multiplication without trial division",
//! *Mathematics of Computation* 44, 519–521, 1985.

use bytemuck::{Zeroable, cast_slice_mut};

use crate::bch::shape::{LIMB_BYTES, Shape};
use crate::error::Result;
use crate::memory;
use crate::poly::{LIMB_BITS, Modulus, shift_up};
use crate::simd::{Aligned, Carryless, CarrylessJob, Multiplier, leading};

pub(super) const LINE: usize = 64;
const LIMBS_IN_A_LINE: usize = LINE / LIMB_BYTES;

type Line = [u8; LINE];

pub(in crate::bch) struct DotProduct {
    multiplier: Multiplier,
    /// For each limb of the parity, that limb of every constant, in the order of the data.
    constants: Aligned<Line>,
    lines: usize,
    shuffle: Line,
    /// What counts of the last line.
    last_mask: Line,
    /// g or g', and its inverse modulo x^64.
    modulus: Vec<u64>,
    inverse: u64,
}

impl DotProduct {
    /// For data of a line or more.
    pub fn new(multiplier: Multiplier, shape: &Shape, generator: &Modulus) -> Result<Self> {
        let reversed = generator.reversed()?;
        let modulus = if shape.is_swapped {
            &reversed
        } else {
            generator
        };
        let lines = shape.data_len().div_ceil(LINE);
        let last_line = 8 * (shape.data_len() - LINE);
        let counted = 8 * LINE * (lines - 1);

        let mut last_mask = [0; LINE];
        for position in counted..shape.data_bits {
            last_mask[(position - last_line) / 8] |= shape.mask(position);
        }
        let within_a_limb = if shape.is_swapped { 0 } else { LIMB_BYTES - 1 };

        // The exponent of the constant for the limb that starts at a position.
        let exponent = |position: usize| match shape.is_swapped {
            true => (position + LIMB_BITS) as isize - shape.data_bits as isize,
            false => (shape.n() - position) as isize,
        };
        let mut constants = Aligned::<Line>::zeroed(shape.limbs() * lines)?;
        let entries: &mut [u64] = cast_slice_mut(&mut constants);
        let count = lines * LIMBS_IN_A_LINE;
        let of_last = count - LIMBS_IN_A_LINE;
        for (start, run) in [(0, 0..of_last), (last_line, of_last..count)] {
            // From the limb of least degree up.
            let last = run.len().saturating_sub(1);
            let nth = |i: usize| if shape.is_swapped { i } else { last - i };
            let mut power = modulus.power(exponent(start + LIMB_BITS * nth(0)))?;
            for i in (0..run.len()).map(nth) {
                let places = entries[run.start + i..].iter_mut().step_by(count);
                places.zip(&power).for_each(|(place, &limb)| *place = limb);
                (0..LIMB_BITS).for_each(|_| modulus.times_x(&mut power));
            }
        }
        Ok(Self {
            multiplier,
            constants,
            lines,
            shuffle: std::array::from_fn(|i| ((i % 16) ^ within_a_limb) as u8),
            last_mask,
            modulus: memory::joined(&modulus.limbs, &[0])?,
            inverse: modulus.inverse_limb(),
        })
    }

    #[inline]
    pub fn parity(&self, shape: &Shape, data: &[u8], parity: &mut [u64]) {
        self.multiplier.run(Job {
            tables: self,
            data,
            residue: parity,
        });
        if !shape.is_swapped {
            // The highest term goes to the top of the first byte.
            shift_up(parity, shape.parity_bits.wrapping_neg() % LIMB_BITS);
            parity.reverse();
            parity.iter_mut().for_each(|limb| *limb = limb.swap_bytes());
        }
    }
}

struct Job<'a> {
    tables: &'a DotProduct,
    data: &'a [u8],
    residue: &'a mut [u64],
}

impl CarrylessJob for Job<'_> {
    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let Self {
            tables,
            data,
            residue,
        } = self;
        c.run(
            #[inline(always)]
            move || {
                let lines = &data.as_chunks::<LINE>().0[..tables.lines - 1];
                let end: &Line = data.last_chunk().expect("a line of data");
                let last: Line = std::array::from_fn(|i| end[i] & tables.last_mask[i]);
                let shuffle = leading(&tables.shuffle);

                let mut quotient = 0;
                let mut carry = 0;
                for j in 0..residue.len() {
                    let constants = &tables.constants[j * tables.lines..][..tables.lines];
                    let mut sums = C::V::zeroed();
                    for (line, constants) in lines.iter().zip(constants) {
                        sums = add_line(c, sums, shuffle, line, constants);
                    }
                    sums = add_line(c, sums, shuffle, &last, &constants[lines.len()]);

                    let mut sum = c.total(sums);
                    if j == 0 {
                        quotient = c.mul(sum as u64, tables.inverse) as u64;
                    }
                    sum ^= c.mul(quotient, tables.modulus[j]);
                    if j > 0 {
                        residue[j - 1] = carry ^ sum as u64;
                    }
                    carry = (sum >> LIMB_BITS) as u64;
                }
                // If g has a limb more than its residues, that limb is 1.
                residue[residue.len() - 1] = carry ^ (quotient * tables.modulus[residue.len()]);
            },
        )
    }
}

/// `sums`, plus the product of each limb of a line with its constant.
#[inline(always)]
fn add_line<C: Carryless>(
    c: C,
    mut sums: C::V,
    shuffle: C::V,
    line: &Line,
    constants: &Line,
) -> C::V {
    for start in (0..LINE).step_by(size_of::<C::V>()) {
        let limbs = c.shuffle(leading(&line[start..]), shuffle);
        sums = c.dot(sums, limbs, leading(&constants[start..]));
    }
    sums
}
