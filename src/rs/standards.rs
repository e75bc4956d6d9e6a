//! The Reed–Solomon codes of standards, by name.

use std::ffi::CStr;

use super::ReedSolomon;
use crate::error::{Result, ensure, misuse};
use crate::field::Field;

/// How x^0, …, x^7 are written in the CCSDS dual basis.
const DUAL_BASIS: [u8; 8] = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];

#[derive(Clone, Copy, Debug)]
enum Alphabet {
    Binary(u32),
    Dual(u32),
    Prime(u32),
}

#[derive(Clone, Copy, Debug)]
enum Sizes {
    /// This (n,k), or it shortened.
    Fixed(usize, usize),
    OneOf(&'static [(usize, usize)]),
    Any,
    /// 2^(level + 1) parity symbols, for levels 0 to 8.
    Levels,
}

/// A named cyclic code. A name's meaning never changes.
#[derive(Clone, Copy, Debug)]
pub struct Standard {
    pub(crate) name: &'static CStr,
    pub(crate) description: &'static CStr,
    alphabet: Alphabet,
    first_root: u32,
    root_step: u32,
    sizes: Sizes,
}

const fn row(
    name: &'static CStr,
    alphabet: Alphabet,
    first_root: u32,
    root_step: u32,
    sizes: Sizes,
    description: &'static CStr,
) -> Standard {
    Standard { name, description, alphabet, first_root, root_step, sizes }
}

#[rustfmt::skip]
const STANDARDS: &[Standard] = {
    use {Alphabet::*, Sizes::*};
    &[
        row(c"ccsds-223-dual",         Dual(0x187),    112, 11, Fixed(255, 223), c"CCSDS E=16, (255,223), dual basis"),
        row(c"ccsds-223-conventional", Binary(0x187),  112, 11, Fixed(255, 223), c"CCSDS E=16, (255,223), conventional basis"),
        row(c"ccsds-239-dual",         Dual(0x187),    120, 11, Fixed(255, 239), c"CCSDS E=8, (255,239), dual basis"),
        row(c"ccsds-239-conventional", Binary(0x187),  120, 11, Fixed(255, 239), c"CCSDS E=8, (255,239), conventional basis"),
        row(c"dvb",                    Binary(0x11d),  0,   1,  Fixed(204, 188), c"DVB, (204,188)"),
        row(c"atsc",                   Binary(0x11d),  0,   1,  Fixed(207, 187), c"ATSC, (207,187)"),
        row(c"dab+",                   Binary(0x11d),  0,   1,  Fixed(120, 110), c"DAB+, (120,110)"),
        row(c"g709",                   Binary(0x11d),  0,   1,  Fixed(255, 239), c"ITU-T G.709, (255,239), sent at depth 16"),
        row(c"kp4",                    Binary(0x409),  0,   1,  Fixed(544, 514), c"Ethernet KP4, (544,514), 10-bit symbols"),
        row(c"qr",                     Binary(0x11d),  0,   1,  Any,             c"QR Code, any (n,k)"),
        row(c"datamatrix",             Binary(0x12d),  1,   1,  Any,             c"Data Matrix, any (n,k)"),
        row(c"aztec-4",                Binary(0x13),   1,   1,  Any,             c"Aztec, 4-bit symbols, any (n,k)"),
        row(c"aztec-6",                Binary(0x43),   1,   1,  Any,             c"Aztec, 6-bit symbols, any (n,k)"),
        row(c"aztec-8",                Binary(0x12d),  1,   1,  Any,             c"Aztec, 8-bit symbols, any (n,k)"),
        row(c"aztec-10",               Binary(0x409),  1,   1,  Any,             c"Aztec, 10-bit symbols, any (n,k)"),
        row(c"aztec-12",               Binary(0x1069), 1,   1,  Any,             c"Aztec, 12-bit symbols, any (n,k)"),
        row(c"maxicode",               Binary(0x43),   1,   1,  OneOf(&[(20, 10), (62, 42), (62, 34)]), c"MaxiCode, (20,10), (62,42) or (62,34)"),
        row(c"pdf417",                 Prime(929),     1,   1,  Levels,          c"PDF417, GF(929), 2^(level+1) parity symbols"),
    ]
};

impl Standard {
    /// Every standard.
    pub fn all() -> &'static [Self] {
        STANDARDS
    }

    /// The standard with this name, in any case.
    pub fn named(name: &str) -> Result<Self> {
        STANDARDS.iter().copied().find(|standard| standard.name().eq_ignore_ascii_case(name)).ok_or_else(
            || {
                let known: Vec<&str> = STANDARDS.iter().map(Self::name).collect();
                misuse!(Selector, "\"{name:.40}\" is not a standard; the names are {}", known.join(", "))
            },
        )
    }

    /// The name, in lower case.
    pub fn name(&self) -> &'static str {
        self.name.to_str().expect("the table is ASCII")
    }

    /// One line for people.
    pub fn description(&self) -> &'static str {
        self.description.to_str().expect("the table is ASCII")
    }
}

impl ReedSolomon {
    /// The code of a [`Standard`]. `size` is (n,k): needed where the standard leaves it open, and
    /// otherwise a way to shorten the code.
    pub fn standard(name: &str, size: Option<(usize, usize)>) -> Result<Self> {
        let standard = Standard::named(name)?;
        let description = standard.description();
        let (n, k) = match (size, standard.sizes) {
            (Some(size), _) => size,
            (None, Sizes::Fixed(n, k)) => (n, k),
            (None, _) => return Err(misuse!(Parameter, "{name} needs n and k: it is {description}")),
        };
        let r = n.wrapping_sub(k);
        let fits = match standard.sizes {
            Sizes::Fixed(longest, dimension) => n <= longest && r == longest - dimension,
            Sizes::OneOf(sizes) => sizes.contains(&(n, k)),
            Sizes::Any => true,
            Sizes::Levels => r.is_power_of_two() && (2..=512).contains(&r),
        };
        ensure!(fits, Parameter, "({n},{k}) does not fit {name}: it is {description}");
        let field = match standard.alphabet {
            Alphabet::Binary(poly) => Field::binary(poly.ilog2(), poly),
            Alphabet::Dual(poly) => Field::in_basis(poly, DUAL_BASIS),
            Alphabet::Prime(p) => Field::prime(p),
        };
        Self::cyclic(&field?, n, k, standard.first_root, standard.root_step)
    }
}
