//! What a blamed shard holds in the columns where it is wrong.

use crate::linear::SymbolMatrix;

/// A stuck or inverted signal gives many columns one of only two errors. This many distinct errors
/// rule that out.
const DIFFERENT_ERRORS: usize = 3;

/// The same columns of all the blamed shards.
pub(super) struct Columns<'a> {
    pub received: &'a SymbolMatrix,
    pub errors: &'a SymbolMatrix,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Pattern {
    pub wrong_columns: usize,
    /// Whether the whole shard is blank. It is computed when first needed.
    pub is_wiped: Option<bool>,
    /// The shard's first distinct errors, padded with zeros.
    errors: [u16; DIFFERENT_ERRORS],
    first_byte: u8,
    has_other_bytes: bool,
    /// Whether its wrong symbols differ from the right symbols of every blamed shard.
    has_foreign_symbols: bool,
}

impl Pattern {
    /// Whether the shard's wrong bytes are all equal. It looks at bytes, since truncation can leave
    /// half of a symbol right.
    pub fn is_blank(&self) -> bool {
        !self.has_other_bytes
    }

    /// Whether the shard holds what another blamed shard should. A blank shard does not count,
    /// since it would match any padding.
    pub fn is_swapped(&self) -> bool {
        self.has_other_bytes && !self.has_foreign_symbols
    }

    pub fn has_different_errors(&self) -> bool {
        !self.errors.contains(&0)
    }

    /// Whether more columns can change none of these answers, given that `enough` wrong columns
    /// confirm any circuit.
    pub fn is_final(&self, enough: usize) -> bool {
        self.wrong_columns >= enough
            && self.has_different_errors()
            && self.has_other_bytes
            && self.has_foreign_symbols
    }

    /// Adds more `columns`, in which the shard has this `row`.
    pub fn add(&mut self, columns: &Columns, row: usize) {
        let errors = columns.errors.row(row);
        let symbols = columns.received.row(row);
        let Some(first) = errors.iter().position(|&error| error != 0) else {
            return;
        };
        if self.wrong_columns == 0 {
            let [low, high] = symbols[first].to_le_bytes();
            let is_low_wrong = errors[first] as u8 != 0;
            self.first_byte = if is_low_wrong { low } else { high };
        }
        // A tile has under 65,536 columns, and a `u16` count vectorises well.
        let weight: u16 = errors.iter().map(|&error| u16::from(error != 0)).sum();
        self.wrong_columns += usize::from(weight);
        self.add_errors(&errors[first..]);

        if !self.has_other_bytes {
            let [errors, bytes] = [errors, symbols].map(bytemuck::cast_slice::<u16, u8>);
            let blank = std::iter::repeat(self.first_byte);
            self.has_other_bytes = !is_alike_where_wrong(errors, bytes, blank);
        }
        let belong_in = |other: usize| {
            let received = columns.received.row(other);
            let other_errors = columns.errors.row(other);
            let restored = received.iter().zip(other_errors).map(|(y, e)| y ^ e);
            received[first] ^ other_errors[first] == symbols[first]
                && is_alike_where_wrong(errors, symbols, restored)
        };
        if !self.has_foreign_symbols {
            self.has_foreign_symbols = !(0..columns.errors.height()).any(belong_in);
        }
    }

    fn add_errors(&mut self, errors: &[u16]) {
        for &error in errors {
            let Some(free) = self.errors.iter().position(|&known| known == 0) else {
                return;
            };
            if !self.errors.contains(&error) {
                self.errors[free] = error;
            }
        }
    }
}

/// Whether `a` equals `b` wherever `errors` is not 0. The items are symbols or bytes.
fn is_alike_where_wrong<T: Copy + Default + Eq>(
    errors: &[T],
    a: &[T],
    b: impl Iterator<Item = T>,
) -> bool {
    let columns = errors.iter().zip(a).zip(b);
    columns.fold(true, |is_alike, ((&error, &a), b)| {
        is_alike & ((error == T::default()) | (a == b))
    })
}
