//! The Reed–Muller codes of standards, each as a [`MappedReedMuller`].

use super::MappedReedMuller;
use super::mapped::without_bit;
use crate::error::{Result, ensure};
use crate::limits::{MAX_MAPPED_K, MAX_MAPPED_LENGTH};
use crate::memory;

/// TS 36.212 table 5.2.2.6.4-1, a row for each message bit, with the first bit sent leftmost.
const LTE_ROWS: [u32; 11] = [
    0xffff_ffff,
    0xcc95_a5d2,
    0x5a70_89be,
    0x39cc_64b6,
    0x07c3_e38e,
    0x003f_f07e,
    0x2671_b8ce,
    0x0daf_22d6,
    0x3718_43be,
    0x62ed_85b2,
    0xffff_0f42,
];

/// The rows of b0, which only DVB-S2X has, to b6; and the scrambler, likewise.
const DVB_S2_ROWS: [u32; 7] = [
    0x90ac_2ddd,
    0x5555_5555,
    0x3333_3333,
    0x0f0f_0f0f,
    0x00ff_00ff,
    0x0000_ffff,
    0xffff_ffff,
];
const DVB_S2_SCRAMBLER: u64 = 0x719d_83c9_5342_2dfa;

/// Bit i is that of row i at the j-th place from the left.
fn column<'a>(rows: impl Iterator<Item = &'a u32>, j: usize) -> u32 {
    rows.enumerate()
        .fold(0, |column, (i, row)| column | (row >> (31 - j) & 1) << i)
}

impl MappedReedMuller {
    /// RM(1,m) sent `copies` times running. HQC has m = 7 with 3 or 5, but needs constant time,
    /// which this is not.
    pub fn repeated(m: u32, copies: usize) -> Result<Self> {
        ensure!(
            (1..MAX_MAPPED_K).contains(&m),
            Parameter,
            "m is {m}, but must be from 1 to {}",
            MAX_MAPPED_K - 1
        );
        let most = MAX_MAPPED_LENGTH >> m;
        ensure!(
            (1..=most).contains(&copies),
            Parameter,
            "copies is {copies}, but must be from 1 to {most}"
        );
        Self::new(m, 0, &memory::collect(0..1 << m)?, copies << m)
    }

    /// DVB-S2 physical-layer signalling, (64,7), scrambled. b1 is the message's most significant
    /// bit.
    pub fn dvb_s2() -> Result<Self> {
        Self::signalling(0)
    }

    /// DVB-S2X's (64,8): the same with b0 above b1. The quarter turn of its symbols is left to the
    /// modem.
    pub fn dvb_s2x() -> Result<Self> {
        Self::signalling(1)
    }

    fn signalling(masks: u32) -> Result<Self> {
        // Each bit y is sent as y, y + b7. The constant is b6.
        let columns: [u32; 64] = std::array::from_fn(|j| {
            without_bit(
                column(DVB_S2_ROWS.iter().rev().take(6 + masks as usize), j / 2) << 1
                    | j as u32 & 1,
                1,
            )
        });
        let mut code = Self::new(6, masks, &columns, 64)?;
        code.constant_bit = 1;
        code.scrambler = DVB_S2_SCRAMBLER.reverse_bits();
        Ok(code)
    }

    /// The (32,k) code of LTE and 5G NR, for k = 3..=11, repeated cyclically or cut to `length`
    /// bits. Message bit i selects row i. Cut too short, as at k = 11 and 16 bits, several
    /// messages share a word, and the decoder gives the first of them.
    pub fn lte(k: usize, length: usize) -> Result<Self> {
        ensure!(
            (3..=LTE_ROWS.len()).contains(&k),
            Parameter,
            "k is {k}, but the (32,k) code has k from 3 to 11"
        );
        let columns =
            memory::collect((0..32).map(|j| without_bit(column(LTE_ROWS[..k].iter(), j), 0)))?;
        let m = (k as u32 - 1).min(5);
        let mut code = Self::new(m, k as u32 - 1 - m, &columns, length)?;
        code.constant_bit = 0;
        Ok(code)
    }
}
