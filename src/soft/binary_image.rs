//! The parity checks of a code over GF(2^m), as a binary matrix, and its elimination.

use super::code::Code;
use crate::error::Result;
use crate::memory;

/// 256 bits of a column. A column is a whole number of these.
pub(super) type Limbs = [u64; 4];

/// The largest table of columns, in bytes.
const TABLE_BYTES: usize = 1 << 20;

#[inline(always)]
pub(super) fn add(to: &mut [Limbs], from: &[Limbs]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = std::array::from_fn(|i| to[i] ^ from[i]);
    }
}

/// The rows in which a column has a one, in order. With `flat_map`, the compiled loop branches on
/// the unset contents of a `None`, which valgrind reports.
#[inline]
pub(super) fn support(column: &[Limbs]) -> impl Iterator<Item = usize> + Clone {
    let limbs = column.as_flattened();
    let mut index = 0;
    let mut ones = limbs[0];
    std::iter::from_fn(move || {
        while ones == 0 {
            index += 1;
            ones = *limbs.get(index)?;
        }
        let row = 64 * index + ones.trailing_zeros() as usize;
        ones &= ones - 1;
        Some(row)
    })
}

#[inline(always)]
fn byte_of(column: &[Limbs], byte: usize) -> u8 {
    bytemuck::cast_slice(column)[byte]
}

/// The binary parity-check matrix. Column i·m + b is the syndrome of bit b of symbol i.
pub(super) struct Checks {
    code: Code,
    /// The number of rows, (n - k)·m.
    pub rows: usize,
    /// The number of [`Limbs`] in a column.
    pub width: usize,
    /// All the columns. It is empty for a long Reed–Solomon code, whose columns are computed when
    /// needed.
    table: Vec<Limbs>,
}

impl Checks {
    pub fn new(code: &Code) -> Result<Self> {
        let m = code.field().degree() as usize;
        let rows = code.r() * m;
        let width = rows.div_ceil(8 * size_of::<Limbs>()).max(1);
        let mut checks = Self {
            code: code.clone(),
            rows,
            width,
            table: Vec::new(),
        };
        let len = code.n() * m * width;
        if let Some(bch) = code.bch() {
            // The syndrome of the bit of degree e is x^e modulo the generator.
            checks.table = memory::filled([0; 4], len)?;
            let mut power = bch.generator().power(0)?;
            for column in checks.table.chunks_exact_mut(width).rev() {
                memory::fill_from(column.as_flattened_mut(), power.iter().copied());
                bch.generator().times_x(&mut power);
            }
        } else if len * size_of::<Limbs>() <= TABLE_BYTES {
            let mut table = memory::filled([0; 4], len)?;
            table
                .chunks_exact_mut(width)
                .enumerate()
                .for_each(|(bit, column)| checks.column(bit, column));
            checks.table = table;
        }
        Ok(checks)
    }

    pub fn column(&self, bit: usize, out: &mut [Limbs]) {
        if !self.table.is_empty() {
            return out.copy_from_slice(&self.table[bit * self.width..][..self.width]);
        }
        let code = self.code.supercode();
        let field = code.field();
        let m = field.degree() as usize;
        let first = field.mul(1 << (bit % m), code.checks()[bit / m]);
        let x = code.points()[bit / m];
        self.pack(
            std::iter::successors(Some(first), |&term| Some(field.mul(term, x))).take(code.r()),
            out,
        );
    }

    /// The sum of the columns of the bits that are set in `word`.
    pub fn syndrome(&self, word: &[u16]) -> Result<Vec<Limbs>> {
        let mut sum = memory::filled([0; 4], self.width)?;
        if let Code::ReedSolomon(code) = &self.code {
            self.pack(code.syndromes(word)?.into_iter(), &mut sum);
            return Ok(sum);
        }
        for (column, &bit) in self.table.chunks_exact(self.width).zip(word) {
            if bit != 0 {
                add(&mut sum, column);
            }
        }
        Ok(sum)
    }

    /// For a BCH code, the flips among 64 rows of a word with as many errors as the code's
    /// distance. A short code has few other rows, so its weakest pivots are among those 64.
    pub fn likely_flips(&self) -> usize {
        let among = self.rows.min(u64::BITS as usize);
        self.code
            .bch()
            .map_or(0, |bch| bch.distance() * among / self.rows)
    }

    fn pack(&self, syndromes: impl Iterator<Item = u16>, out: &mut [Limbs]) {
        let m = self.code.field().degree() as usize;
        let limbs = out.as_flattened_mut();
        limbs.fill(0);
        for (j, syndrome) in syndromes.enumerate() {
            let bits = u128::from(syndrome) << (j * m % 64);
            limbs[j * m / 64..]
                .iter_mut()
                .zip([bits as u64, (bits >> 64) as u64])
                .for_each(|(limb, part)| *limb |= part);
        }
    }

    /// Gauss–Jordan elimination over GF(2), which returns the rank.
    ///
    /// The pivots are the first independent `columns`. They move to the front with their `names`,
    /// and their contents are then stale. The last column is a syndrome, and is never a pivot. The
    /// first pivots get the last rows, and `pivots` gets the name of each row's pivot, if it has
    /// one.
    ///
    /// Eight rows go at once, by the method of the Four Russians.
    #[inline(always)]
    pub fn eliminate(
        &self,
        width: usize,
        columns: &mut [Limbs],
        names: &mut [u32],
        pivots: &mut [Option<u32>],
    ) -> Result<usize> {
        // Entry v is what the row operations so far add to a column whose byte in these eight rows
        // is v.
        let mut changes = memory::filled([0; 4], (1 + 256) * width)?;
        let (pivot, changes) = changes.split_at_mut(width);
        let mut rank = 0;
        for byte in (0..self.rows.div_ceil(8)).rev() {
            (0..8).for_each(|bit| changes[width << bit..][..width].fill([0; 4]));
            for row in (8 * byte..self.rows.min(8 * byte + 8)).rev() {
                let image = |changes: &[Limbs], bit: usize| {
                    byte_of(&changes[width << bit..], byte) ^ 1 << bit
                };
                let reaching = (0..8).fold(0, |bits, bit| {
                    bits | (image(changes, bit) >> (row % 8) & 1) << bit
                });
                let found = (rank..names.len()).find(|j| {
                    (byte_of(&columns[j * width..], byte) & reaching).count_ones() % 2 == 1
                });
                pivots[row] = found.map(|j| names[j]);
                let Some(j) = found else { continue };
                pivot.copy_from_slice(&columns[j * width..][..width]);
                let value = byte_of(pivot, byte);
                (0..8)
                    .filter(|bit| value >> bit & 1 == 1)
                    .for_each(|bit| add(pivot, &changes[width << bit..]));
                pivot.as_flattened_mut()[row / 64] ^= 1 << (row % 64);
                (0..8)
                    .filter(|bit| reaching >> bit & 1 == 1)
                    .for_each(|bit| add(&mut changes[width << bit..], pivot));
                columns.copy_within(rank * width..j * width, (rank + 1) * width);
                names[rank..=j].rotate_right(1);
                rank += 1;
            }
            for value in (3..256usize).filter(|value| !value.is_power_of_two()) {
                let rest = value & (value - 1);
                let (made, new) = changes.split_at_mut(value * width);
                new[..width].copy_from_slice(&made[rest * width..][..width]);
                add(&mut new[..width], &made[(value - rest) * width..]);
            }
            for column in columns[rank * width..].chunks_exact_mut(width) {
                add(
                    column,
                    &changes[usize::from(byte_of(column, byte)) * width..][..width],
                );
            }
        }
        Ok(rank)
    }
}
