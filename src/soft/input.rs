//! The three forms of soft input: their checks, their hard decisions, and a word's exact cost.

use crate::error::{Result, check_len, ensure, misuse};
use crate::field::Field;
use crate::memory;
use crate::rm::{BitFormat, Soft, check_finite};

/// What a demodulator knows of a word. Values are `i8`, `i16` or `f32`, of any scale.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SoftInput<'a, T> {
    /// m values for each symbol of GF(2^m), its most significant bit first. Positive means 0.
    /// [`SoftDecoder::with_format`](super::SoftDecoder::with_format) names other ways.
    Bits(&'a [T]),
    /// A row of q scores for each position; higher means likelier. Log-likelihoods are best.
    Matrix(&'a [T]),
    /// Hard symbols, and a reliability for each: 0 for an erasure, and higher for surer.
    Symbols(&'a [u16], &'a [T]),
}

impl<'a, T: Soft> SoftInput<'a, T> {
    pub(crate) fn values(self) -> &'a [T] {
        let (Self::Bits(values) | Self::Matrix(values) | Self::Symbols(_, values)) = self;
        values
    }

    /// How many values each symbol has.
    pub(crate) fn width(self, field: &Field) -> usize {
        match self {
            Self::Bits(_) => field.degree() as usize,
            Self::Matrix(_) => field.order(),
            Self::Symbols(..) => 1,
        }
    }

    /// The same form of input with other `values`. `symbols` matter only for [`Self::Symbols`].
    pub(crate) fn with<'b>(
        self,
        symbols: Option<&'b [u16]>,
        values: &'b [f32],
    ) -> SoftInput<'b, f32>
    where
        'a: 'b,
    {
        match self {
            Self::Bits(_) => SoftInput::Bits(values),
            Self::Matrix(_) => SoftInput::Matrix(values),
            Self::Symbols(own, _) => SoftInput::Symbols(symbols.unwrap_or(own), values),
        }
    }

    /// Checks that this is valid input for `len` symbols.
    fn check(self, field: &Field, len: usize) -> Result<()> {
        let name = match self {
            Self::Bits(_) => {
                ensure!(
                    field.is_binary(),
                    Parameter,
                    "a symbol of {field} has no bits: give a matrix, or symbols with reliabilities"
                );
                "values"
            }
            Self::Matrix(_) => "scores",
            Self::Symbols(symbols, reliabilities) => {
                check_len("symbols", symbols.len(), len)?;
                field.check("symbols", symbols)?;
                if let Some(i) = reliabilities.iter().position(|&value| value.into() < 0.0) {
                    return Err(misuse!(
                        Symbol,
                        "reliability {} at position {i} is negative",
                        reliabilities[i].into()
                    ));
                }
                "reliabilities"
            }
        };
        let given = self.values().len();
        let width = self.width(field);
        ensure!(
            len.checked_mul(width) == Some(given),
            Length,
            "{name} has length {given}, but must have length {}: {width} for each of {len} symbols",
            len as u128 * width as u128
        );
        check_finite(field.backend(), self.values())
    }

    /// Checks the input, and gives its values as floats, which hold each exactly. Bits in `format`
    /// are brought to the default one.
    pub(crate) fn floats(self, field: &Field, format: BitFormat, len: usize) -> Result<Vec<f32>> {
        self.check(field, len)?;
        let Self::Bits(values) = self else {
            return memory::collect(self.values().iter().map(|&value| value.into() as f32));
        };
        format.check_type::<T>()?;
        let mut floats = memory::collect(values.iter().map(|&value| format.signed(value)))?;
        if format.contains(BitFormat::LSB_FIRST) {
            floats
                .chunks_exact_mut(self.width(field))
                .for_each(<[f32]>::reverse);
        }
        Ok(floats)
    }
}

impl SoftInput<'_, f32> {
    /// The likeliest symbol at each position. A tie goes to the lowest symbol.
    pub(super) fn decisions(self, field: &Field) -> Result<Vec<u16>> {
        let rows = self.values().chunks_exact(self.width(field));
        match self {
            Self::Bits(_) => memory::collect(rows.map(|bits| {
                bits.iter()
                    .fold(0, |sum, &bit| sum << 1 | u16::from(bit < 0.0))
            })),
            Self::Matrix(_) => memory::collect(rows.map(|row| {
                let best = row.iter().fold(
                    f32::MIN,
                    |best, &score| if score > best { score } else { best },
                );
                row.iter().take_while(|&&score| score < best).count() as u16
            })),
            Self::Symbols(symbols, _) => memory::copied(symbols),
        }
    }

    /// How much less likely `word` is than the hard decisions, in the input's own units.
    pub(super) fn cost(self, field: &Field, decisions: &[u16], word: &[u16]) -> f64 {
        let changed = self
            .values()
            .chunks_exact(self.width(field))
            .zip(decisions.iter().zip(word))
            .filter(|(_, (y, c))| y != c);
        let cost = |(row, (&y, &c)): (&[f32], (&u16, &u16))| match self {
            Self::Bits(_) => row
                .iter()
                .rev()
                .enumerate()
                .map(|(b, value)| f64::from(value.abs()) * f64::from((y ^ c) >> b & 1))
                .sum(),
            Self::Matrix(_) => f64::from(row[usize::from(y)]) - f64::from(row[usize::from(c)]),
            Self::Symbols(..) => f64::from(row[0]),
        };
        changed.map(cost).fold(0.0, |sum, cost| sum + cost)
    }
}
