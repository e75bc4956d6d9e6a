//! The constants of the data slices, and the sums that they make.

use crate::error::Result;
use crate::field::{Field, Outputs, times_pairs};
use crate::memory;
use crate::poly::{Cantor, Hankel};

const POLYNOMIAL: u32 = 0x1100B;

/// Those of 65,535.
const PRIME_FACTORS: [u16; 4] = [3, 5, 17, 257];

/// A transform has at most 32,768 points, and half must be left for the slices.
const MOST_EXPONENTS_AT_ONCE: u16 = 1 << 14;

pub(super) struct Code {
    pub field: Field,
    /// n_i.
    logs: Vec<u16>,
    cantor: Cantor,
}

impl Code {
    pub fn new(slices: usize) -> Result<Self> {
        let field = Field::binary(16, POLYNOMIAL)?;
        let is_coprime = |n: &u16| PRIME_FACTORS.iter().all(|&p| !n.is_multiple_of(p));
        Ok(Self {
            logs: memory::collect((1..u16::MAX).filter(is_coprime).take(slices))?,
            cantor: Cantor::new(&field),
            field,
        })
    }

    pub fn over(&self, field: Field) -> Result<Self> {
        Ok(Self {
            field,
            logs: memory::copied(&self.logs)?,
            cantor: self.cantor,
        })
    }

    pub fn slices(&self) -> usize {
        self.logs.len()
    }

    /// g_i^e.
    pub fn power(&self, slice: u16, exponent: u16) -> u16 {
        let log = u32::from(self.logs[usize::from(slice)]) * u32::from(exponent);
        self.field.exp((log % u32::from(u16::MAX)).into())
    }

    /// The g_i of these slices.
    pub fn constants(&self, numbers: &[u16]) -> Result<Vec<u16>> {
        memory::collect(numbers.iter().map(|&slice| self.power(slice, 1)))
    }

    /// Adds Σ g_i^e · slice i to the sum of each exponent. Both lists ascend. Only a lack of memory
    /// can fail it, and that only before any sum has changed if the exponents lie within 16,384.
    pub fn add_sums(
        &self,
        numbers: &[u16],
        slices: &[&[u8]],
        mut exponents: &[u16],
        mut sums: &mut [&mut [u8]],
    ) -> Result<()> {
        let logs = memory::collect(numbers.iter().map(|&i| self.logs[usize::from(i)]))?;
        while let Some(&first) = exponents.first() {
            let count = exponents.partition_point(|&e| e - first < MOST_EXPONENTS_AT_ONCE);
            let near;
            let their_sums;
            (near, exponents) = exponents.split_at(count);
            (their_sums, sums) = sums.split_at_mut(count);

            if let Some(levels) = Hankel::best_levels(&logs, near) {
                let hankel = Hankel::new(&self.field, &self.cantor, &logs, near, levels)?;
                hankel.add(slices, their_sums)?;
                continue;
            }
            let mut powers = |j: usize, row: &mut [u16]| {
                for (weight, &slice) in row.iter_mut().zip(numbers) {
                    *weight = self.power(slice, near[j]);
                }
            };
            let mode = Outputs::AddedTo;
            times_pairs(&self.field, slices, &mut powers, mode, their_sums)?;
        }
        Ok(())
    }
}
