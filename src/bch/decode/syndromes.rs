//! The syndromes S_j: the remainder's values at α^j.
//!
//! 1. Those with odd j are linear in the remainder's bits. So they are the sum of one table's entry
//!    for each nibble, eight of them in a vector.
//! 2. Squaring is linear too, and leaves a binary coefficient as it is. So S_2j = S_j².

use crate::bch::shape::Shape;
use crate::error::Result;
use crate::field::{Field, Logs, Symbol};
use crate::poly::LIMB_BITS;
use crate::simd::{Aligned, cast, unroll};

const NIBBLES: usize = LIMB_BITS / 4;

/// The odd syndromes that are summed together.
pub(super) const GROUP: usize = 8;

/// For each nibble of a limb and each of its values, what it adds to a group.
type Table = [[wide::u16x8; 16]; NIBBLES];

pub(super) struct Syndromes {
    /// For each group, a table for each limb.
    tables: Aligned<Table>,
}

impl Syndromes {
    pub fn new(field: &Field, shape: &Shape, t: usize) -> Result<Self> {
        let mut tables = Aligned::<Table>::zeroed(t.div_ceil(GROUP) * shape.limbs())?;
        for (group, tables) in tables.chunks_exact_mut(shape.limbs()).enumerate() {
            for index in 0..LIMB_BITS * shape.limbs() {
                // A spare bit is always 0, so its entries are never used.
                let degree = shape.degree_at(index).unwrap_or(0);
                let values: [u16; GROUP] = std::array::from_fn(|i| {
                    let j = 2 * (GROUP * group + i) + 1;
                    if j < 2 * t {
                        field.exp((j * degree) as u64)
                    } else {
                        0
                    }
                });
                let entries = &mut tables[index / LIMB_BITS][index / 4 % NIBBLES];
                let bit = 1 << (index % 4);
                for lower in 0..bit {
                    entries[bit | lower] = entries[lower] ^ cast::<_, wide::u16x8>(values);
                }
            }
        }
        Ok(Self { tables })
    }

    /// Sets the t `odd` syndromes, from S_1, and zeros to the end of their last group; and the
    /// t - 1 `even` ones, from S_2.
    #[inline(always)]
    pub fn set<E: Symbol>(&self, logs: Logs, remainder: &[u64], odd: &mut [E], even: &mut [E]) {
        let mut tables = self.tables.iter();
        for group in odd.as_chunks_mut::<GROUP>().0 {
            let mut sums = wide::u16x8::default();
            for (limb, table) in remainder.iter().zip(&mut tables) {
                unroll!(for i in 0..NIBBLES {
                    sums ^= table[i][(limb >> (4 * i)) as usize % 16];
                });
            }
            *group = sums.to_array().map(E::new);
        }
        for (i, syndrome) in odd[..even.len().div_ceil(2)].iter().enumerate() {
            let mut log = logs.of(syndrome.get());
            let mut j = 2 * i + 1;
            while let Some(square) = even.get_mut(j - 1) {
                log = logs.of_square(log);
                *square = E::new(logs.exp(log));
                j *= 2;
            }
        }
    }
}
