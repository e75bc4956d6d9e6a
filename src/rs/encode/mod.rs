//! Systematic encoding: from k symbols to the other n - k.
//!
//! It equals [`Code::interpolate`](crate::textbook::reed_solomon::Code::interpolate) and then
//! `encode`. That is linear, so the parity is the message times a matrix, whose row i is the parity
//! of the message that is 1 at i alone. Lagrange's formula gives each entry.
//!
//! | Regime | The parity is |
//! |---|---|
//! | `word` | One message times the matrix. If its symbols are wide, `register` shortens it first. With GFNI, `syndromes` takes bytes another way |
//! | `lanes` | Rows of many messages times the matrix |
//! | `long` | Found by fast products, where the matrix would be too large |
//!
//! [`Encoder::new`] chooses for one word. For many, `layout::lanes` chooses, and for
//! shards `shards::encode` does.

mod calls;
mod lanes;
mod long;

mod register;
mod syndromes;
mod word;

use long::LongEncoder;
use register::Register;
use syndromes::BySyndromes;
pub(super) use word::Remainder;

use super::geometry::Geometry;
use crate::error::Result;
use crate::field::{Field, Matrix};
use crate::poly::{PowerSums, table_limit};

/// How one word is encoded.
pub(super) enum Encoder {
    Matrix(Matrix),
    BySyndromes(BySyndromes),
    Remainder(Remainder),
    Shortened(Shortened),
    Long(LongEncoder),
}

/// A shift register, and the last rows of two matrices, for what it leaves of a message or a word.
pub(super) struct Shortened {
    register: Register,
    parity: Matrix,
    syndromes: PowerSums,
}

impl Encoder {
    pub fn new(
        field: &Field,
        is_cyclic: bool,
        geometry: &Geometry,
        scales: &[u16],
        k: usize,
    ) -> Result<Self> {
        let r = scales.len() - k;
        let rows = word::ParityRows {
            field,
            points: &geometry.points,
            scales,
            k,
        };
        if is_cyclic && BySyndromes::is_faster(field, k, r) {
            BySyndromes::new(&rows, &geometry.checks).map(Self::BySyndromes)
        } else if is_cyclic && Remainder::is_faster(field, k, r) {
            Remainder::new(&rows).map(Self::Remainder)
        } else if is_cyclic && Register::is_faster(field, k, r) {
            let len = Register::residue_len(r);
            let last = k + r - len..;
            Ok(Self::Shortened(Shortened {
                register: Register::new(&rows)?,
                parity: rows.last(len, 1)?,
                syndromes: PowerSums::new(
                    field,
                    &geometry.points[last.clone()],
                    &geometry.checks[last],
                    r,
                )?,
            }))
        } else if Matrix::bytes(field, k, r) <= table_limit(field) {
            rows.last(k, 1).map(Self::Matrix)
        } else {
            Ok(Self::Long(LongEncoder::new(field, is_cyclic, k, r)))
        }
    }
}
