//! The Reed–Solomon codes of standards, by name.

use std::ffi::CStr;

use super::ReedSolomon;
use super::code::{Form, Padding};
use super::geometry::Geometry;

use crate::error::{Result, check_dimension, ensure, misuse};
use crate::field::Field;
use crate::memory;

/// How x^0, …, x^7 are written in the CCSDS dual basis.
const DUAL_BASIS: [u16; 8] = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Alphabet {
    Binary(u32),
    Dual(u32),
    Prime(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sizes {
    /// This (n,k), or it shortened.
    Fixed(usize, usize),
    OneOf(&'static [(usize, usize)]),
    Any,
    /// 2^(level + 1) parity symbols, for levels 0 to 8.
    Levels,
    /// Any length, with one of these numbers of parity symbols.
    Parities(&'static [usize]),
    ParitiesBetween(usize, usize),
    /// Up to this length, with any parity but none.
    UpTo(usize),
    Either(&'static Sizes, &'static Sizes),
}

impl Sizes {
    fn contains(self, n: usize, k: usize) -> bool {
        let r = n.wrapping_sub(k);
        match self {
            Self::Fixed(longest, dimension) => n <= longest && r == longest - dimension,
            Self::OneOf(sizes) => sizes.contains(&(n, k)),
            Self::Any => true,
            Self::Levels => r.is_power_of_two() && (2..=512).contains(&r),
            Self::Parities(counts) => counts.contains(&r),
            Self::ParitiesBetween(least, most) => (least..=most).contains(&r),
            Self::UpTo(longest) => n <= longest && r > 0,
            Self::Either(first, second) => first.contains(n, k) || second.contains(n, k),
        }
    }
}

/// The three words of Phase 1, or the one of Phase 2.
const P25_SIZES: Sizes = Sizes::Either(
    &Sizes::OneOf(&[(24, 12), (24, 16), (36, 20)]),
    &Sizes::Fixed(63, 35),
);

/// How a code's points and checks are chosen.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// The first root and the root step.
    Cyclic(u32, u32),
    /// With this first root, and shortened by zeros between the data and the parity.
    PaddedAfter(u32),
    /// With first root 1, and one more symbol: the value of the rest at the next root.
    Extended,
    /// A systematic code with the points and multipliers that this function gives for n and k.
    Generalised(fn(&Field, usize, usize) -> Result<Geometry>),
}

/// How to build a standard's code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Recipe {
    InField(Alphabet, Shape, Sizes),
    /// A function of the name, n and k, for a code whose field depends on its size.
    OfSize(fn(&str, usize, usize) -> Result<ReedSolomon>),
}

/// A named systematic code. A name's meaning never changes.
#[derive(Clone, Copy, Debug)]
pub struct Standard {
    pub(crate) name: &'static CStr,
    pub(crate) description: &'static CStr,
    pub(crate) recipe: Recipe,
}

pub(crate) const fn row(
    name: &'static CStr,
    alphabet: Alphabet,
    shape: Shape,
    sizes: Sizes,
    description: &'static CStr,
) -> Standard {
    Standard {
        name,
        description,
        recipe: Recipe::InField(alphabet, shape, sizes),
    }
}

#[rustfmt::skip]
pub(crate) const STANDARDS: &[Standard] = {
    use {Alphabet::*,  Shape::*, Sizes::*};
    &[
        row(c"ccsds-223-dual",         Dual(0x187),    Cyclic(112, 11), Fixed(255, 223), c"CCSDS E=16, (255,223), dual basis"),
        row(c"ccsds-223-conventional", Binary(0x187),  Cyclic(112, 11), Fixed(255, 223), c"CCSDS E=16, (255,223), conventional basis"),
        row(c"ccsds-239-dual",         Dual(0x187),    Cyclic(120, 11), Fixed(255, 239), c"CCSDS E=8, (255,239), dual basis"),
        row(c"ccsds-239-conventional", Binary(0x187),  Cyclic(120, 11), Fixed(255, 239), c"CCSDS E=8, (255,239), conventional basis"),
        row(c"dvb",                    Binary(0x11d),  Cyclic(0, 1),    Fixed(204, 188), c"DVB, (204,188)"),
        row(c"atsc",                   Binary(0x11d),  Cyclic(0, 1),    Fixed(207, 187), c"ATSC, (207,187)"),
        row(c"dab+",                   Binary(0x11d),  Cyclic(0, 1),    Fixed(120, 110), c"DAB+, (120,110)"),
        row(c"g709",                   Binary(0x11d),  Cyclic(0, 1),    Fixed(255, 239), c"ITU-T G.709, (255,239), sent at depth 16"),
        row(c"kp4",                    Binary(0x409),  Cyclic(0, 1),    Fixed(544, 514), c"Ethernet KP4, (544,514), 10-bit symbols"),
        row(c"qr",                     Binary(0x11d),  Cyclic(0, 1),    Any,             c"QR Code, any (n,k)"),
        row(c"datamatrix",             Binary(0x12d),  Cyclic(1, 1),    Any,             c"Data Matrix, any (n,k)"),
        row(c"aztec-4",                Binary(0x13),   Cyclic(1, 1),    Any,             c"Aztec, 4-bit symbols, any (n,k)"),
        row(c"aztec-6",                Binary(0x43),   Cyclic(1, 1),    Any,             c"Aztec, 6-bit symbols, any (n,k)"),
        row(c"aztec-8",                Binary(0x12d),  Cyclic(1, 1),    Any,             c"Aztec, 8-bit symbols, any (n,k)"),
        row(c"aztec-10",               Binary(0x409),  Cyclic(1, 1),    Any,             c"Aztec, 10-bit symbols, any (n,k)"),
        row(c"aztec-12",               Binary(0x1069), Cyclic(1, 1),    Any,             c"Aztec, 12-bit symbols, any (n,k)"),
        row(c"maxicode",               Binary(0x43),   Cyclic(1, 1),    OneOf(&[(20, 10), (62, 42), (62, 34)]), c"MaxiCode, (20,10), (62,42) or (62,34)"),
        row(c"pdf417",                 Prime(929),     Cyclic(1, 1),    Levels,          c"PDF417, GF(929), 2^(level+1) parity symbols"),
        row(c"micropdf417",            Prime(929),     Cyclic(1, 1),    ParitiesBetween(4, 50), c"MicroPDF417 and GS1 CC-A, GF(929), 4 to 50 parity symbols"),
        row(c"hanxin",                 Binary(0x163),  Cyclic(1, 1),    Any,             c"Han Xin Code, any (n,k)"),
        row(c"fx25",                   Binary(0x11d),  PaddedAfter(1),  Parities(&[16, 32, 64]), c"FX.25, 16, 32 or 64 parity symbols, padded after the data"),
        row(c"il2p",                   Binary(0x11d),  Cyclic(0, 1),    Parities(&[2, 4, 6, 8, 16]), c"IL2P, 2, 4, 6, 8 or 16 parity symbols"),
        row(c"uat",                    Binary(0x187),  Cyclic(120, 1),  OneOf(&[(30, 18), (48, 34), (92, 72)]), c"UAT, (30,18), (48,34) or (92,72)"),
        row(c"vdl2",                   Binary(0x187),  PaddedAfter(120), Fixed(255, 249), c"VDL Mode 2, (255,249), padded after the data"),
        row(c"rs41",                   Binary(0x11d),  Cyclic(0, 1),    Fixed(255, 231), c"Vaisala RS41, (255,231), sent shortened, two words a frame"),
        row(c"jt65",                   Binary(0x43),   Cyclic(3, 1),    Fixed(63, 12),   c"JT65, (63,12), sent lowest degree first"),
        row(c"p25",                    Binary(0x43),   Cyclic(1, 1),    P25_SIZES,       c"P25, (24,12), (24,16) or (36,20); in Phase 2, (63,35) or a shortening of it"),
        row(c"dmr",                    Binary(0x11d),  Cyclic(1, 1),    Fixed(12, 9),    c"DMR, (12,9), before the mask on its parity"),
        row(c"uwb",                    Binary(0x43),   Cyclic(1, 1),    Fixed(63, 55),   c"IEEE 802.15.4 UWB, (63,55)"),
        row(c"j83b",                   Binary(0x89),   Extended,        Fixed(128, 122), c"ITU-T J.83 Annex B, (128,122), singly extended"),
        row(c"kr4",                    Binary(0x409),  Cyclic(0, 1),    Fixed(528, 514), c"Ethernet KR4, (528,514), 10-bit symbols"),
        row(c"qic-80",                 Binary(0x187),  Cyclic(254, 1),  Fixed(32, 29),   c"QIC-80 tape, (32,29), a byte from each sector of a segment"),
        row(c"mailmark",               Binary(0x25),   Cyclic(1, 1),    OneOf(&[(22, 16), (26, 19)]), c"Royal Mail Mailmark 4-state, (22,16) or (26,19)"),
        row(c"auspost",                Binary(0x43),   Cyclic(1, 1),    OneOf(&[(11, 7), (16, 12), (21, 17)]), c"Australia Post 4-state, (11,7), (16,12) or (21,17)"),
        row(c"dotcode",                Prime(113),     Cyclic(1, 1),    Any,             c"DotCode, GF(113), any (n,k)"),
    ]
};

impl Standard {
    /// Looks up `name` in a `table`, ignoring case.
    pub(crate) fn find(table: &[Self], name: &str) -> Result<Self> {
        table
            .iter()
            .copied()
            .find(|standard| standard.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let known: Vec<&str> = table.iter().map(Self::name).collect();
                misuse!(
                    Selector,
                    "\"{name:.40}\" is not a standard; the names are {}",
                    known.join(", ")
                )
            })
    }

    /// The name, in lower case.
    pub fn name(&self) -> &'static str {
        self.name.to_str().expect("the table is ASCII")
    }

    /// One line for people.
    pub fn description(&self) -> &'static str {
        self.description.to_str().expect("the table is ASCII")
    }

    /// See [`ReedSolomon::standard`].
    pub(crate) fn code(&self, size: Option<(usize, usize)>) -> Result<ReedSolomon> {
        let name = self.name();
        let description = self.description();
        let (n, k) = match (size, self.recipe) {
            (Some(size), _) => size,
            (None, Recipe::InField(_, _, Sizes::Fixed(n, k))) => (n, k),
            (None, _) => {
                return Err(misuse!(
                    Parameter,
                    "{name} needs n and k: it is {description}"
                ));
            }
        };
        let (alphabet, shape, sizes) = match self.recipe {
            Recipe::InField(alphabet, shape, sizes) => (alphabet, shape, sizes),
            Recipe::OfSize(code) => return code(name, n, k),
        };
        ensure!(
            sizes.contains(n, k),
            Parameter,
            "({n},{k}) does not fit {name}: it is {description}"
        );
        let field = match alphabet {
            Alphabet::Binary(poly) => Field::binary(poly.ilog2(), poly),
            Alphabet::Dual(poly) => Field::in_basis(poly, &DUAL_BASIS),
            Alphabet::Prime(p) => Field::prime(p),
        };
        shape.code(&field?, n, k)
    }
}

impl Shape {
    fn code(self, field: &Field, n: usize, k: usize) -> Result<ReedSolomon> {
        let q = field.order();
        if let Self::Cyclic(first_root, root_step) = self {
            return ReedSolomon::cyclic(field, n, k, first_root, root_step);
        }
        let longest = q - usize::from(matches!(self, Self::PaddedAfter(_)));
        ensure!(
            n <= longest,
            Parameter,
            "n is {n}, but this code over {field} has at most {longest} symbols"
        );
        check_dimension(n, k)?;
        let list = |entry: &dyn Fn(usize) -> u16| memory::collect((0..n).map(entry));
        let geometry = match self {
            Self::Cyclic(..) => unreachable!("it was made above"),
            Self::PaddedAfter(first_root) => {
                let whole = ReedSolomon::cyclic(field, longest, longest - (n - k), first_root, 1)?;
                return whole.with_padding(Padding::After).resized(k, n - k);
            }
            // The added symbol stands at infinity, which 1/x takes to 0.
            Self::Extended => {
                let power =
                    |i: usize, e: u64| (i + 1 < n).then(|| field.exp((n - 2 - i) as u64 * e));
                let points = list(&|i| power(i, field.units() - 1).unwrap_or(0))?;
                Geometry::from_checks(
                    field,
                    points,
                    list(&|i| power(i, (n - k) as u64).unwrap_or(1))?,
                )
            }
            Self::Generalised(geometry) => geometry(field, n, k),
        };
        ReedSolomon::new(field, Form::Systematic, k, geometry?)
    }
}
