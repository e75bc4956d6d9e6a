//! The remainder by a shift register that takes 64 bits a step, as CRCs are computed.
//!
//! The register holds the remainder so far, with its highest term at the top of its first limb. A
//! step adds the data to that limb and shifts it out. What that leaves behind is linear in the
//! limb, and so is the sum of a table's row for each of its bytes.

use crate::bch::shape::{LIMB_BYTES, Shape, limb_at};
use crate::error::Result;
use crate::memory;
use crate::poly::{LIMB_BITS, Modulus, shift_up};

const BYTE_VALUES: usize = 256;

pub(in crate::bch) struct Register {
    /// For each byte b of a limb and each value v of it, a row: v · x^(8b + r) modulo the
    /// generator, as the register would hold it.
    table: Vec<u64>,
}

impl Register {
    pub fn new(shape: &Shape, generator: &Modulus) -> Result<Self> {
        let limbs = shape.limbs();
        let mut table = memory::filled(0, LIMB_BYTES * BYTE_VALUES * limbs)?;
        let mut power = generator.power(shape.parity_bits as isize)?;
        for rows in table.chunks_exact_mut(BYTE_VALUES * limbs) {
            for bit in 0..u8::BITS {
                let (without, with) = rows.split_at_mut(limbs << bit);
                let (own, sums) = with.split_at_mut(limbs);
                own.copy_from_slice(&power[..limbs]);
                shift_up(own, limbs * LIMB_BITS - shape.parity_bits);
                own.reverse();
                let pairs = without[limbs..].iter().zip(own.iter().cycle());
                memory::fill_from(sums, pairs.map(|(a, b)| a ^ b));
                generator.times_x(&mut power);
            }
        }
        Ok(Self { table })
    }

    pub fn parity(&self, shape: &Shape, data: &[u8], parity: &mut [u64]) {
        match parity.len() {
            1 => parity.copy_from_slice(&self.short::<1>(shape, data)),
            2 => parity.copy_from_slice(&self.short::<2>(shape, data)),
            3 => parity.copy_from_slice(&self.short::<3>(shape, data)),
            _ => self.run(shape, data, parity),
        }
    }

    /// With its length a constant, a short register stays out of memory.
    #[inline(always)]
    fn short<const LIMBS: usize>(&self, shape: &Shape, data: &[u8]) -> [u64; LIMBS] {
        let mut register = [0; LIMBS];
        self.run(shape, data, &mut register);
        register
    }

    #[inline(always)]
    fn run(&self, shape: &Shape, data: &[u8], register: &mut [u64]) {
        register.fill(0);
        let whole = shape.data_bits / LIMB_BITS;
        for bytes in &data.as_chunks().0[..whole] {
            self.step(
                register,
                shape.turned(u64::from_le_bytes(*bytes)),
                LIMB_BITS,
            );
        }
        let rest = shape.data_bits % LIMB_BITS;
        if rest > 0 {
            self.step(register, shape.turned(limb_at(data, whole)), rest);
        }
        for limb in register {
            *limb = shape.turned(*limb);
        }
    }

    /// Takes in the top `bits` of `data`.
    #[inline(always)]
    fn step(&self, register: &mut [u64], data: u64, bits: usize) {
        let limbs = register.len();
        let overflow = ((register[0] ^ data) >> (LIMB_BITS - bits)).to_le_bytes();
        let mut rows = [&[][..]; LIMB_BYTES];
        for (b, row) in rows.iter_mut().enumerate() {
            *row = &self.table[(BYTE_VALUES * b + usize::from(overflow[b])) * limbs..][..limbs];
        }
        let mut lower = 0;
        for i in (0..limbs).rev() {
            let pair = u128::from(register[i]) << LIMB_BITS | u128::from(lower);
            let shifted = (pair >> (LIMB_BITS - bits)) as u64;
            lower = register[i];
            register[i] = rows.iter().fold(shifted, |sum, row| sum ^ row[i]);
        }
    }
}
