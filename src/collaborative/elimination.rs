//! Metzner and Kapturowski's decoder, for any parity-check matrix H.
//!
//! The syndromes are S = H·E, where E has a row for each position. If the non-zero rows of E are
//! independent, the column space of S is spanned by the columns h_i of the wrong positions.
//!
//! 1. Find the left null space of S, by Gaussian elimination.
//! 2. Position i is wrong if h_i is in the column space of S: that is, if u·h_i = 0 for every u in
//!    that null space.
//! 3. To test every u would cost a product with H each. A few random combinations of them suffice.
//!
//! The errors are fully explained when as many positions are found as S has rank.
//!
//! Source: J. J. Metzner and E. J. Kapturowski, "A general decoding technique applicable to
//! replicated file disagreement location and concatenated code decoding", *IEEE Transactions on
//! Information Theory* 36(4), 911–917, 1990.

use crate::error::Result;
use crate::field::Field;
use crate::linear::{Echelon, SymbolMatrix, add_combination};
use crate::memory;

/// The bits in the hash of a column. The chance of a false positive at one position is 2⁻⁴⁸.
const HASH_BITS: u32 = 48;

/// 2³² over the golden ratio: Knuth's multiplier, which scatters consecutive numbers.
const SCATTER: u32 = 0x9E37_79B1;

pub(crate) struct Location<'a> {
    /// The elimination of S.
    pub echelon: Echelon<'a>,
    /// For each position, a linear hash of h_i modulo the column space of S.
    pub column_hashes: Vec<u64>,
}

impl<'a> Location<'a> {
    /// Decodes over GF(2^m). `times_h(u)` must give u·H, for a u with a symbol for each check.
    ///
    /// It gives `None` if S has full row rank, since any r positions then explain it.
    pub fn new(
        field: &'a Field,
        syndromes: &SymbolMatrix,
        times_h: &dyn Fn(&[u16]) -> Result<Vec<u16>>,
    ) -> Result<Option<Self>> {
        let echelon = Echelon::new(field, syndromes)?;
        let relations = memory::collect(echelon.relations())?;
        if relations.is_empty() {
            return Ok(None);
        }
        let m = field.degree();
        let combinations = relations.len().min((HASH_BITS / m) as usize);
        let mut column_hashes = Vec::new();
        for combination in 0..combinations {
            let mut u = memory::filled(0, syndromes.height())?;
            if combinations == relations.len() {
                // So few relations are each tested, which is exact.
                let relation = relations[combination];
                u[..relation.len()].copy_from_slice(relation);
            } else {
                let weight = |j: usize| pseudo_random_unit(field, j * combinations + combination);
                let weights = memory::collect((0..relations.len()).map(weight))?;
                add_combination(field, &weights, &|j| relations[j], &mut u);
            }
            let products = times_h(&u)?;
            memory::grow(&mut column_hashes, products.len())?;
            for (hash, product) in column_hashes.iter_mut().zip(products) {
                *hash = *hash << m | u64::from(product);
            }
        }
        Ok(Some(Self {
            echelon,
            column_hashes,
        }))
    }

    /// Whether h_i is in the column space of S.
    #[inline]
    pub fn is_wrong(&self, i: usize) -> bool {
        self.column_hashes[i] == 0
    }
}

fn pseudo_random_unit(field: &Field, seed: usize) -> u16 {
    let scattered = (seed as u32).wrapping_mul(SCATTER);
    field.exp((scattered.wrapping_mul(scattered) >> u16::BITS).into())
}
