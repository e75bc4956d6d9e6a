//! `corrigo_bch`.

use std::ffi::c_char;

use super::boundary::{call, free, handle, select};
use super::{corrigo_field, corrigo_status};
use crate::error::check_batch;
use crate::{Bch, BchFlags};

/// A binary BCH code. A word's data and its parity lie in separate buffers, and `count` words lie
/// end to end in each. The top bit of a word's first byte has the highest degree. The spare bits at
/// the end of its data and of its parity are no part of it.
pub struct corrigo_bch(pub(super) Bch);

/// A flag: the first bit of each byte is its least significant, as with `lib/bch`'s `swap_bits`.
pub const CORRIGO_BCH_SWAP_BITS: u32 = 1;
/// A flag: a word of all ones, but for up to t bits, is an erased page of flash, unless a codeword
/// is nearer still. Decoding sets all of its bytes to 0xff, and counts that as a success.
pub const CORRIGO_BCH_ERASED_PAGES: u32 = 2;
/// Added to the result of an erased page, beside the number of its bits that were 0.
pub const CORRIGO_BCH_RESULT_ERASED: i32 = 0x10000;
const _: () = assert!(CORRIGO_BCH_RESULT_ERASED == Bch::ERASED);

/// For `corrigo_bch_size`: the bits in a word, data and parity together.
pub const CORRIGO_BCH_N: u32 = 0;
/// The bits of data in a word.
pub const CORRIGO_BCH_K: u32 = 1;
/// The most errors corrected: t, or a lower limit.
pub const CORRIGO_BCH_T: u32 = 2;
/// The bytes of a word's data.
pub const CORRIGO_BCH_DATA_LEN: u32 = 3;
/// The bytes of a word's parity. Only its first n - k bits count.
pub const CORRIGO_BCH_PARITY_LEN: u32 = 4;

/// The code with the roots alpha^1 to alpha^2t, over GF(2^m) for m = 3 to 16. A word has
/// ceil(data_bits / 8) bytes of data and ceil(m t / 8) of parity, and at most 2^m - 1 bits that
/// count. `flags` joins `CORRIGO_BCH_SWAP_BITS` and `CORRIGO_BCH_ERASED_PAGES` with `|`; 0 gives
/// the bytes of Linux's `lib/bch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_new(
    field: *const corrigo_field,
    data_bits: usize,
    t: u32,
    flags: u32,
    out: *mut *mut corrigo_bch,
) -> corrigo_status {
    call(|args| {
        let field = &handle("field", field)?.0;
        let flags = BchFlags::from_bits("flags", flags)?;
        args.create(out, || {
            Bch::new(field, data_bits, t, flags).map(corrigo_bch)
        })
    })
}

/// The code with a name, in any case: "pocsag", (31,21), before its even parity bit; "p25-nid",
/// (63,16), before its last bit; "qr-format", (15,5), before its mask; or an outer code of DVB-S2,
/// by the rate of the inner one, as in "dvb-s2-1/2" and "dvb-s2-short-8/9".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_new_standard(
    name: *const c_char,
    flags: u32,
    out: *mut *mut corrigo_bch,
) -> corrigo_status {
    call(|args| {
        let name = args.text("name", name)?;
        let flags = BchFlags::from_bits("flags", flags)?;
        args.create(out, || Bch::standard(&name, flags).map(corrigo_bch))
    })
}

/// The same code, correcting at most `max_errors` bits. It then never miscorrects a word with up
/// to 2t - max_errors errors. The tables are shared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_new_limited(
    bch: *const corrigo_bch,
    max_errors: usize,
    out: *mut *mut corrigo_bch,
) -> corrigo_status {
    call(|args| {
        let code = &handle("bch", bch)?.0;
        args.create(out, || code.with_limit(max_errors).map(corrigo_bch))
    })
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_free(bch: *mut corrigo_bch) {
    free(bch)
}

/// The size that `which` names: `CORRIGO_BCH_N`, `_K`, `_T`, `_DATA_LEN` or `_PARITY_LEN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_size(
    bch: *const corrigo_bch,
    which: u32,
    out: *mut usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("bch", bch)?.0;
        let sizes = [
            code.n(),
            code.k(),
            code.t(),
            code.data_len(),
            code.parity_len(),
        ];
        args.answer(out, || select("which", which, &sizes))
    })
}

/// Writes the parity of `count` words, with zeros in its spare bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_encode(
    bch: *const corrigo_bch,
    data: *const u8,
    data_len: usize,
    parity: *mut u8,
    parity_len: usize,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("bch", bch)?.0;
        let data = args.input("data", data, data_len)?;
        let parity = args.output("parity", parity, parity_len)?;
        check_batch("data", data_len, count, "word", code.data_len())?;
        code.encode(data, parity)
    })
}

/// Repairs both buffers of each of `count` words that is within t of a codeword, and leaves any
/// other as it came. `results` (may be NULL) gets each word's number of flipped bits, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_decode(
    bch: *const corrigo_bch,
    data: *mut u8,
    data_len: usize,
    parity: *mut u8,
    parity_len: usize,
    results: *mut i32,
    count: usize,
) -> corrigo_status {
    let positions = std::ptr::null_mut();
    corrigo_bch_decode_positions(
        bch, data, data_len, parity, parity_len, results, positions, 0, count,
    )
}

/// The same, where `positions` (may be NULL) gets t entries for each word: the bits flipped,
/// ascending, and then `UINT32_MAX`. They count the bits in the order sent, from the first of the
/// data, and the parity's follow from k on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_bch_decode_positions(
    bch: *const corrigo_bch,
    data: *mut u8,
    data_len: usize,
    parity: *mut u8,
    parity_len: usize,
    results: *mut i32,
    positions: *mut u32,
    positions_len: usize,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let code = &handle("bch", bch)?.0;
        let data = args.output("data", data, data_len)?;
        let parity = args.output("parity", parity, parity_len)?;
        let results = args.optional("results", results, count)?;
        let positions = args.optional("positions", positions, positions_len)?;
        check_batch("data", data_len, count, "word", code.data_len())?;
        code.decode(data, parity, results, positions)
    })
}
