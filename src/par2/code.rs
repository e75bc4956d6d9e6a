//! The constants g_i = α^(n_i) of the data slices, and the sums Σ g_i^e · slice i.
//!
//! The constants lie all over the field, but their logs n_i lie close together. Bluestein's
//! identity is n·e = C(n + e) - C(n) - C(e), where C(n) = n(n - 1)/2. So V is the Hankel matrix of
//! α^C(n+e), with its rows and columns scaled, and an FFT can multiply by it.

use crate::error::Result;
use crate::field::{Field, Outputs, times_pairs};
use crate::memory;
use crate::poly::{Cantor, Entries, Forney, Hankel, MOST_HANKEL_SUMS};

const POLYNOMIAL: u32 = 0x1100B;

/// The prime factors of 65,535, the order of α.
const PRIME_FACTORS: [u16; 4] = [3, 5, 17, 257];

pub(super) struct Code {
    pub field: Field,
    /// The log n_i of each slice's constant: the integers coprime to 65,535, in order.
    logs: Vec<u16>,
    pub cantor: Cantor,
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

    /// Forney's formula for the `wrong` slices, from consecutive syndromes that start at this exponent.
    pub fn forney(&self, wrong: &[u16], first_exponent: u16) -> Result<Forney> {
        let weight = |i: usize| self.power(wrong[i], first_exponent);
        Forney::new(&self.field, &self.constants(wrong)?, &weight)
    }

    /// α^C(n).
    fn chirp(&self, n: usize) -> u16 {
        let n = n as u64;
        self.field.exp(n * n.saturating_sub(1) / 2)
    }

    /// Adds Σ g_i^e · slice i to the sum of each exponent e. Both lists ascend. It fails only for
    /// lack of memory. If the exponents span at most 16,384, no sum has then changed.
    pub fn add_sums(
        &self,
        numbers: &[u16],
        slices: &[&[u8]],
        mut exponents: &[u16],
        mut sums: &mut [&mut [u8]],
    ) -> Result<()> {
        let logs = memory::collect(numbers.iter().map(|&i| self.logs[usize::from(i)]))?;
        while let Some(&first) = exponents.first() {
            let count = exponents.partition_point(|&e| e - first < MOST_HANKEL_SUMS);
            let near;
            let their_sums;
            (near, exponents) = exponents.split_at(count);
            (their_sums, sums) = sums.split_at_mut(count);

            if Hankel::cost(&logs, near) < logs.len() * near.len() {
                let entries = Entries {
                    h: &|n| self.chirp(n),
                    factor: &|n| self.field.reciprocal(self.chirp(n)),
                };
                let hankel = Hankel::new(&self.field, &self.cantor, entries, &logs, near)?;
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
