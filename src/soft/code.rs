//! The two kinds of code that are decoded from soft values.

use std::fmt;

use crate::bch::Bch;
use crate::error::{Result, if_correctable};
use crate::field::Field;
use crate::rs::{ReedSolomon, RsMethod};

#[derive(Clone)]
pub(super) enum Code {
    ReedSolomon(ReedSolomon),
    /// Each of its bits is a symbol of GF(2).
    Bch {
        bch: Bch,
        bits: Field,
        supercode: ReedSolomon,
    },
}

impl Code {
    pub fn of_bch(bch: &Bch) -> Result<Self> {
        Ok(Self::Bch {
            bch: bch.clone(),
            bits: Field::binary(1, 0b11)?.with_backend(bch.field().backend()),
            supercode: bch.supercode()?,
        })
    }

    /// The field of a word's symbols.
    pub fn field(&self) -> &Field {
        match self {
            Self::ReedSolomon(code) => code.field(),
            Self::Bch { bits, .. } => bits,
        }
    }

    pub fn n(&self) -> usize {
        self.supercode().n()
    }

    pub fn k(&self) -> usize {
        match self {
            Self::ReedSolomon(code) => code.k(),
            Self::Bch { bch, .. } => bch.k(),
        }
    }

    pub fn r(&self) -> usize {
        self.n() - self.k()
    }

    /// The Reed–Solomon code that it is, or is the binary part of.
    pub fn supercode(&self) -> &ReedSolomon {
        let (Self::ReedSolomon(supercode) | Self::Bch { supercode, .. }) = self;
        supercode
    }

    pub fn bch(&self) -> Option<&Bch> {
        match self {
            Self::ReedSolomon(_) => None,
            Self::Bch { bch, .. } => Some(bch),
        }
    }

    /// The result of hard decoding, or `None` if `word` is uncorrectable.
    pub fn hard(&self, mut word: Vec<u16>) -> Result<Option<Vec<u16>>> {
        let outcome = match self {
            Self::ReedSolomon(code) => code.decode(RsMethod::Auto, &mut word, &[], None).map(drop),
            Self::Bch { bch, .. } => bch.repair_bits(&mut word),
        };
        Ok(if_correctable(outcome)?.map(|()| word))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ReedSolomon(code) => code.fmt(f),
            Self::Bch { bch, .. } => bch.fmt(f),
        }
    }
}
