//! The code of PAR2 files.
//!
//! Data slice i has the constant g_i = 2^(n_i) in GF(65536), where n_i runs over the numbers that
//! are coprime to 65,535. In each column, recovery slice e is R_e = Σ g_i^e · D_i.
//!
//! Add R_e to the same sum over the data as it is now. What is left is S_e = Σ g_i^e · E_i, over the
//! errors E_i alone. For a run of exponents those are the syndromes of a Reed–Solomon code with
//! the locators g_i, so [`syndrome`](super::syndrome) and [`interleaved`](super::interleaved) can
//! find errors of which no checksum tells.
//!
//! Source: *Parity Volume Set Specification 2.0*, 2003.
//!
//! ```
//! use corrigo::{Field, textbook::par2};
//!
//! let field = Field::binary(16, 0x1100B)?;
//! let column = [*b"ab", *b"ef", *b"ij"].map(u16::from_le_bytes);
//! assert_eq!(par2::recovery(&field, &column, 1)?.to_le_bytes(), [0xf7, 0x8b]);
//! # Ok::<(), corrigo::Error>(())
//! ```

use crate::error::{Result, ensure};
use crate::field::Field;

/// R_e for one `column`, which has a symbol from each data slice. PAR2's own `field` is that of the
/// example.
pub fn recovery(field: &Field, column: &[u16], e: u32) -> Result<u16> {
    field.check("column", column)?;
    let units = field.order() as u64 - 1;
    let divisors: Vec<u64> = (2..=units).filter(|&d| units.is_multiple_of(d)).collect();
    let is_coprime = |n: &u64| !divisors.iter().any(|&d| n.is_multiple_of(d));
    let logs: Vec<u64> = (1..units).filter(is_coprime).take(column.len()).collect();
    ensure!(
        logs.len() == column.len(),
        Length,
        "column has length {}, but {field} has constants for only {} slices",
        column.len(),
        logs.len()
    );

    let mut sum = 0;
    for (&symbol, n) in column.iter().zip(logs) {
        let constant = field.exp(n);
        sum = field.add(sum, field.mul(field.pow(constant, e.into()), symbol));
    }
    Ok(sum)
}
