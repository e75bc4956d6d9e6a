//! The binary BCH codes of standards, by name. A name's meaning never changes.

use super::{Bch, BchFlags};
use crate::error::{Result, misuse};
use crate::field::Field;

/// The fields of DVB-S2's normal and short frames.
const NORMAL: u32 = 0x1002d;
const SHORT: u32 = 0x402b;

/// The name, the field's polynomial, the data bits and t.
const STANDARDS: [(&str, u32, usize, u32); 24] = [
    ("pocsag", 0x25, 21, 2),
    ("p25-nid", 0x43, 16, 11),
    ("qr-format", 0x13, 5, 3),
    ("dvb-s2-1/4", NORMAL, 16_008, 12),
    ("dvb-s2-1/3", NORMAL, 21_408, 12),
    ("dvb-s2-2/5", NORMAL, 25_728, 12),
    ("dvb-s2-1/2", NORMAL, 32_208, 12),
    ("dvb-s2-3/5", NORMAL, 38_688, 12),
    ("dvb-s2-2/3", NORMAL, 43_040, 10),
    ("dvb-s2-3/4", NORMAL, 48_408, 12),
    ("dvb-s2-4/5", NORMAL, 51_648, 12),
    ("dvb-s2-5/6", NORMAL, 53_840, 10),
    ("dvb-s2-8/9", NORMAL, 57_472, 8),
    ("dvb-s2-9/10", NORMAL, 58_192, 8),
    ("dvb-s2-short-1/4", SHORT, 3072, 12),
    ("dvb-s2-short-1/3", SHORT, 5232, 12),
    ("dvb-s2-short-2/5", SHORT, 6312, 12),
    ("dvb-s2-short-1/2", SHORT, 7032, 12),
    ("dvb-s2-short-3/5", SHORT, 9552, 12),
    ("dvb-s2-short-2/3", SHORT, 10_632, 12),
    ("dvb-s2-short-3/4", SHORT, 11_712, 12),
    ("dvb-s2-short-4/5", SHORT, 12_432, 12),
    ("dvb-s2-short-5/6", SHORT, 13_152, 12),
    ("dvb-s2-short-8/9", SHORT, 14_232, 12),
];

impl Bch {
    /// The code with a name, in any case:
    ///
    /// - `"pocsag"`, (31,21), before its even parity bit;
    /// - `"p25-nid"`, (63,16), before its last bit;
    /// - `"qr-format"`, (15,5), before its mask;
    /// - `"dvb-s2-1/2"`, `"dvb-s2-short-1/2"` and so on, by the rate of the inner code.
    pub fn standard(name: &str, flags: BchFlags) -> Result<Self> {
        let is_named = |entry: &&(&str, _, _, _)| entry.0.eq_ignore_ascii_case(name);
        let Some(&(_, poly, data_bits, t)) = STANDARDS.iter().find(is_named) else {
            return Err(misuse!(
                Selector,
                "\"{name:.40}\" is not a BCH standard; the names are {}",
                STANDARDS.map(|entry| entry.0).join(", ")
            ));
        };
        Self::new(&Field::binary(poly.ilog2(), poly)?, data_bits, t, flags)
    }
}
