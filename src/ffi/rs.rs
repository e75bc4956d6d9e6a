//! `corrigo_rs`: making a code, and one word at a time.

use super::boundary::{call, free, handle, property, select};
use super::{corrigo_field, corrigo_status};
use crate::error::check_len;
use crate::{Error, ReedSolomon, Result, RsMethod, Symbol};

/// A Reed-Solomon code of length n and dimension k. Every decoder takes either form.
pub struct corrigo_rs(pub(super) ReedSolomon);

/// The fastest Reed-Solomon method. All give the same result.
pub const CORRIGO_RS_AUTO: u32 = 0;
/// Berlekamp-Welch: re-encoding and rational interpolation.
pub const CORRIGO_RS_BERLEKAMP_WELCH: u32 = 1;
/// Syndromes, Berlekamp-Massey, Chien search and Forney's formula.
pub const CORRIGO_RS_BERLEKAMP_MASSEY: u32 = 2;

#[inline(always)]
pub(super) fn rs_method(method: u32) -> Result<RsMethod> {
    select(
        "method",
        method,
        &[
            RsMethod::Auto,
            RsMethod::BerlekampWelch,
            RsMethod::BerlekampMassey,
        ],
    )
}

/// The cyclic form, as in libfec: the roots are alpha^(root_step * (first_root + i)). A word is
/// the message then the parity, highest degree first, and is shortened when n < q - 1. The step
/// is an exponent (11 for CCSDS), not an element (173).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_new_cyclic(
    field: *const corrigo_field,
    n: usize,
    k: usize,
    first_root: u32,
    root_step: u32,
    out: *mut *mut corrigo_rs,
) -> corrigo_status {
    call(|args| {
        let field = &handle("field", field)?.0;
        args.create(out, || {
            ReedSolomon::cyclic(field, n, k, first_root, root_step).map(corrigo_rs)
        })
    })
}

/// The evaluation form: `word[i] = multipliers[i] * f(points[i])`, for n distinct points, of which
/// 0 may be one. The message is f, constant term first. `multipliers` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_new_eval(
    field: *const corrigo_field,
    points: *const u16,
    multipliers: *const u16,
    n: usize,
    k: usize,
    out: *mut *mut corrigo_rs,
) -> corrigo_status {
    call(|args| {
        let field = &handle("field", field)?.0;
        let points = args.input("points", points, n)?;
        let multipliers = args.optional_input("multipliers", multipliers, n)?;
        args.create(out, || {
            ReedSolomon::evaluation(field, points, multipliers, k).map(corrigo_rs)
        })
    })
}

/// The same code, correcting at most `max_errors` errors beside any erasures. It then never
/// miscorrects a word with up to n - k - max_errors errors. The tables are shared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_new_limited(
    rs: *const corrigo_rs,
    max_errors: usize,
    out: *mut *mut corrigo_rs,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        args.create(out, || rs.with_limit(max_errors).map(corrigo_rs))
    })
}

/// The same code, whose data symbols are below 2^data_bits, as when flash keeps a byte in each
/// symbol of ten bits. Encoding refuses any other. A word is uncorrectable if its answer would have
/// one, and no list or soft decoder gives such an answer. The code must be systematic; shards and
/// permutation decoding refuse it. The tables are shared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_new_narrowed(
    rs: *const corrigo_rs,
    data_bits: u32,
    out: *mut *mut corrigo_rs,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        args.create(out, || rs.with_data_bits(data_bits).map(corrigo_rs))
    })
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_free(rs: *mut corrigo_rs) {
    free(rs)
}

/// The symbols in a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_n(rs: *const corrigo_rs) -> usize {
    property("rs", rs, |rs| rs.0.n())
}

/// The symbols in a message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_k(rs: *const corrigo_rs) -> usize {
    property("rs", rs, |rs| rs.0.k())
}

/// The most errors corrected: (n - k) / 2 rounded down, or a lower limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_t(rs: *const corrigo_rs) -> usize {
    property("rs", rs, |rs| rs.0.t())
}

/// A new handle on the code's field, for the caller to free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_field_new_rs(
    rs: *const corrigo_rs,
    out: *mut *mut corrigo_field,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        args.create(out, || Ok(corrigo_field(rs.field().clone())))
    })
}

/// Writes the code's n points and n multipliers. The cyclic form has them too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_points(
    rs: *const corrigo_rs,
    points: *mut u16,
    multipliers: *mut u16,
    n: usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let points = args.output("points", points, n)?;
        let multipliers = args.output("multipliers", multipliers, n)?;
        check_len("points", n, rs.n())?;
        points.copy_from_slice(rs.points());
        multipliers.copy_from_slice(rs.multipliers());
        Ok(())
    })
}

unsafe fn encode<S: Symbol>(
    rs: *const corrigo_rs,
    message: *const S,
    message_len: usize,
    word: *mut S,
    word_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.encode(
            args.input("message", message, message_len)?,
            args.output("word", word, word_len)?,
        )
    })
}

/// Encodes k symbols into n: systematically in the cyclic form, and by evaluating the message as
/// a polynomial in the evaluation form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_u8(
    rs: *const corrigo_rs,
    message: *const u8,
    message_len: usize,
    word: *mut u8,
    word_len: usize,
) -> corrigo_status {
    encode(rs, message, message_len, word, word_len)
}

/// `corrigo_rs_encode_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_u16(
    rs: *const corrigo_rs,
    message: *const u16,
    message_len: usize,
    word: *mut u16,
    word_len: usize,
) -> corrigo_status {
    encode(rs, message, message_len, word, word_len)
}

unsafe fn encode_systematic<S: Symbol>(
    rs: *const corrigo_rs,
    message: *const S,
    message_len: usize,
    word: *mut S,
    word_len: usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        rs.encode_systematic(
            args.input("message", message, message_len)?,
            args.output("word", word, word_len)?,
        )
    })
}

/// Encodes so that the word starts with the message, in either form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_systematic_u8(
    rs: *const corrigo_rs,
    message: *const u8,
    message_len: usize,
    word: *mut u8,
    word_len: usize,
) -> corrigo_status {
    encode_systematic(rs, message, message_len, word, word_len)
}

/// `corrigo_rs_encode_systematic_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_systematic_u16(
    rs: *const corrigo_rs,
    message: *const u16,
    message_len: usize,
    word: *mut u16,
    word_len: usize,
) -> corrigo_status {
    encode_systematic(rs, message, message_len, word, word_len)
}

unsafe fn recover_message<S: Symbol>(
    rs: *const corrigo_rs,
    word: *const S,
    word_len: usize,
    message: *mut S,
    message_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.message(
            args.input("word", word, word_len)?,
            args.output("message", message, message_len)?,
        )
    })
}

/// Undoes `corrigo_rs_encode_u8`. A word that is not a codeword is `CORRIGO_UNCORRECTABLE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_message_u8(
    rs: *const corrigo_rs,
    word: *const u8,
    word_len: usize,
    message: *mut u8,
    message_len: usize,
) -> corrigo_status {
    recover_message(rs, word, word_len, message, message_len)
}

/// `corrigo_rs_message_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_message_u16(
    rs: *const corrigo_rs,
    word: *const u16,
    word_len: usize,
    message: *mut u16,
    message_len: usize,
) -> corrigo_status {
    recover_message(rs, word, word_len, message, message_len)
}

unsafe fn check<S: Symbol>(
    rs: *const corrigo_rs,
    word: *const S,
    word_len: usize,
) -> corrigo_status {
    call(|args| {
        let is_codeword = handle("rs", rs)?
            .0
            .is_codeword(args.input("word", word, word_len)?)?;
        if is_codeword {
            Ok(())
        } else {
            Err(Error::UNCORRECTABLE)
        }
    })
}

/// Corrects nothing: `CORRIGO_OK` for a codeword, `CORRIGO_UNCORRECTABLE` for any other word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_check_u8(
    rs: *const corrigo_rs,
    word: *const u8,
    word_len: usize,
) -> corrigo_status {
    check(rs, word, word_len)
}

/// `corrigo_rs_check_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_check_u16(
    rs: *const corrigo_rs,
    word: *const u16,
    word_len: usize,
) -> corrigo_status {
    check(rs, word, word_len)
}

unsafe fn decode<S: Symbol, const WHOLE: bool>(
    rs: *const corrigo_rs,
    method: u32,
    word: *mut S,
    word_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    positions: *mut u32,
    positions_len: usize,
    corrected: *mut usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let method = rs_method(method)?;
        let word = args.output("word", word, word_len)?;
        let erasures = args.input("erasures", erasures, erasure_count)?;
        let positions = args.optional("positions", positions, positions_len)?;
        args.count_into(corrected, || match WHOLE {
            true => rs.decode(method, word, erasures, positions),
            false => rs.decode_shortened(method, word, erasures, positions),
        })
    })
}

/// Repairs `word` in place, parity included, by a `CORRIGO_RS_...` method. It succeeds exactly
/// when a codeword has 2 * errors + erasures <= n - k. Past that, it may be another codeword
/// than the one sent.
///
/// `erasures` are indices into the word, in any order, repeats counting once; the erased symbols
/// may hold anything. `positions` gets the indices of the symbols that changed, ascending (room
/// for n - k is always enough), and `corrected` their count. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_u8(
    rs: *const corrigo_rs,
    method: u32,
    word: *mut u8,
    word_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    positions: *mut u32,
    positions_len: usize,
    corrected: *mut usize,
) -> corrigo_status {
    decode::<_, true>(
        rs,
        method,
        word,
        word_len,
        erasures,
        erasure_count,
        positions,
        positions_len,
        corrected,
    )
}

/// `corrigo_rs_decode_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_u16(
    rs: *const corrigo_rs,
    method: u32,
    word: *mut u16,
    word_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    positions: *mut u32,
    positions_len: usize,
    corrected: *mut usize,
) -> corrigo_status {
    decode::<_, true>(
        rs,
        method,
        word,
        word_len,
        erasures,
        erasure_count,
        positions,
        positions_len,
        corrected,
    )
}

/// `corrigo_rs_decode_u8` for a word of n - k + 1 to n symbols, whose leading message symbols are
/// 0 and were not sent; for "fx25" and "vdl2", its trailing ones. Erasures and positions count from
/// the first symbol sent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_shortened_u8(
    rs: *const corrigo_rs,
    method: u32,
    word: *mut u8,
    word_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    positions: *mut u32,
    positions_len: usize,
    corrected: *mut usize,
) -> corrigo_status {
    decode::<_, false>(
        rs,
        method,
        word,
        word_len,
        erasures,
        erasure_count,
        positions,
        positions_len,
        corrected,
    )
}

/// `corrigo_rs_decode_shortened_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_shortened_u16(
    rs: *const corrigo_rs,
    method: u32,
    word: *mut u16,
    word_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    positions: *mut u32,
    positions_len: usize,
    corrected: *mut usize,
) -> corrigo_status {
    decode::<_, false>(
        rs,
        method,
        word,
        word_len,
        erasures,
        erasure_count,
        positions,
        positions_len,
        corrected,
    )
}
