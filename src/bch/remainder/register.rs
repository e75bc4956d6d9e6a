//! The remainder by a shift register that takes 64 bits a step, as CRCs are computed.
//!
//! The register holds the remainder so far, with its highest term at the top of its first limb. A
//! step adds the data to that limb and shifts it out. What it leaves behind is linear in it, and so
//! is the sum of one table's entry for each of its bytes.

use crate::bch::shape::{LIMB_BYTES, Shape, limb_at};
use crate::error::Result;
use crate::memory;
use crate::poly::{LIMB_BITS, Modulus, shift_up};

/// For each byte of a limb and each value v of it, one limb of v · x^r modulo the generator.
type Table = [[u64; 256]; LIMB_BYTES];

pub(in crate::bch) struct Register {
    /// A table for each limb of the register.
    tables: Vec<Table>,
}

impl Register {
    pub fn new(shape: &Shape, generator: &Modulus) -> Result<Self> {
        let limbs = shape.limbs();
        let mut tables = memory::with_capacity::<Table>(limbs)?;
        tables.resize(limbs, [[0; _]; _]);
        let mut power = generator.power(shape.parity_bits as isize)?;
        for bit in 0..LIMB_BITS {
            let mut aligned = memory::copied(&power[..limbs])?;
            shift_up(&mut aligned, limbs * LIMB_BITS - shape.parity_bits);
            for (table, limb) in tables.iter_mut().zip(aligned.iter().rev()) {
                let (without, with) = table[bit / 8].split_at_mut(1 << (bit % 8));
                memory::fill_from(with, without.iter().map(|entry| entry ^ limb));
            }
            generator.times_x(&mut power);
        }
        Ok(Self { tables })
    }

    pub fn parity(&self, shape: &Shape, data: &[u8], register: &mut [u64]) {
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
        let overflow = ((register[0] ^ data) >> (LIMB_BITS - bits)).to_le_bytes();
        for (i, table) in self.tables.iter().enumerate() {
            let next = register.get(i + 1).copied().unwrap_or(0);
            let pair = u128::from(register[i]) << LIMB_BITS | u128::from(next);
            let shifted = (pair >> (LIMB_BITS - bits)) as u64;
            let entries = table.iter().zip(overflow);
            register[i] = entries.fold(shifted, |sum, (of_byte, v)| sum ^ of_byte[usize::from(v)]);
        }
    }
}
