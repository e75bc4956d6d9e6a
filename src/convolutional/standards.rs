//! The convolutional codes of standards, by name. A name's meaning never changes.

use super::{Convolutional, Ending};
use crate::error::{Result, misuse};

/// All have K = 7. In octal, with the newest bit first, these are 171, 133 and 165.
const G1: i32 = 0x4f;
const G2: i32 = 0x6d;
const G3: i32 = 0x57;

/// CCSDS 131.0-B and ETSI EN 300 421 puncture alike.
const ALL: &[u8] = &[1];
const RATE_2_3: &[u8] = &[1, 1, 0, 1];
const RATE_3_4: &[u8] = &[1, 1, 0, 1, 1, 0];
const RATE_5_6: &[u8] = &[1, 1, 0, 1, 1, 0, 0, 1, 1, 0];
const RATE_7_8: &[u8] = &[1, 1, 0, 1, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0];

/// The name, polynomials, puncturing and usual ending. CCSDS inverts an output only at rate 1/2.
const STANDARDS: [(&str, &[i32], &[u8], Ending); 11] = [
    ("ccsds", &[G1, -G2], ALL, Ending::Terminated),
    ("ccsds-2/3", &[G1, G2], RATE_2_3, Ending::Terminated),
    ("ccsds-3/4", &[G1, G2], RATE_3_4, Ending::Terminated),
    ("ccsds-5/6", &[G1, G2], RATE_5_6, Ending::Terminated),
    ("ccsds-7/8", &[G1, G2], RATE_7_8, Ending::Terminated),
    ("dvb-s", &[G1, G2], ALL, Ending::Terminated),
    ("dvb-s-2/3", &[G1, G2], RATE_2_3, Ending::Terminated),
    ("dvb-s-3/4", &[G1, G2], RATE_3_4, Ending::Terminated),
    ("dvb-s-5/6", &[G1, G2], RATE_5_6, Ending::Terminated),
    ("dvb-s-7/8", &[G1, G2], RATE_7_8, Ending::Terminated),
    ("lte", &[G2, G1, G3], ALL, Ending::TailBiting),
];

impl Convolutional {
    /// The code with a name such as `"ccsds"`, `"dvb-s-3/4"` or `"lte"`, in any case. Unless
    /// `ending` is given, LTE's is tail-biting and the others are terminated.
    pub fn standard(name: &str, ending: Option<Ending>) -> Result<Self> {
        let is_named = |entry: &(&str, _, _, _)| entry.0.eq_ignore_ascii_case(name);
        let Some((_, polys, puncture, usual)) = STANDARDS.into_iter().find(is_named) else {
            return Err(misuse!(
                Selector,
                "\"{name:.40}\" is not a convolutional standard; the names are {}",
                STANDARDS.map(|entry| entry.0).join(", ")
            ));
        };
        Self::new(7, polys, Some(puncture), ending.unwrap_or(usual))
    }
}
