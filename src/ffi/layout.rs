//! `corrigo_rs`: batches, and words as they lie in frames.

use super::boundary::{call, handle, select};
use super::rs::rs_method;
use super::{corrigo_rs, corrigo_status};
use crate::error::check_batch;
use crate::{Layout, Result, Symbol, SymbolOrder};

/// The data, then the parity: the usual order.
pub const CORRIGO_ORDER_HIGHEST_FIRST: u32 = 0;
/// Each word backwards: the parity, then the data.
pub const CORRIGO_ORDER_LOWEST_FIRST: u32 = 1;

#[inline(always)]
pub(super) fn layout(order: u32, depth: usize) -> Result<Layout> {
    Ok(Layout {
        depth,
        order: select(
            "order",
            order,
            &[SymbolOrder::HighestFirst, SymbolOrder::LowestFirst],
        )?,
    })
}

unsafe fn encode_batch<S: Symbol>(
    rs: *const corrigo_rs,
    messages: *const S,
    messages_len: usize,
    words: *mut S,
    words_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.encode_batch(
            args.input("messages", messages, messages_len)?,
            args.output("words", words, words_len)?,
        )
    })
}

/// `corrigo_rs_encode_u8` for any number of messages, end to end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_batch_u8(
    rs: *const corrigo_rs,
    messages: *const u8,
    messages_len: usize,
    words: *mut u8,
    words_len: usize,
) -> corrigo_status {
    encode_batch(rs, messages, messages_len, words, words_len)
}

/// `corrigo_rs_encode_batch_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_batch_u16(
    rs: *const corrigo_rs,
    messages: *const u16,
    messages_len: usize,
    words: *mut u16,
    words_len: usize,
) -> corrigo_status {
    encode_batch(rs, messages, messages_len, words, words_len)
}

unsafe fn decode_batch<S: Symbol>(
    rs: *const corrigo_rs,
    method: u32,
    words: *mut S,
    words_len: usize,
    results: *mut i32,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let words = args.output("words", words, words_len)?;
        check_batch("words", words_len, count, "word", rs.n())?;
        rs.decode_batch(
            rs_method(method)?,
            words,
            args.optional("results", results, count)?,
        )
    })
}

/// Repairs `count` words, end to end. `results` (may be NULL) gets how many symbols changed in
/// each, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_batch_u8(
    rs: *const corrigo_rs,
    method: u32,
    words: *mut u8,
    words_len: usize,
    results: *mut i32,
    count: usize,
) -> corrigo_status {
    decode_batch(rs, method, words, words_len, results, count)
}

/// `corrigo_rs_decode_batch_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_batch_u16(
    rs: *const corrigo_rs,
    method: u32,
    words: *mut u16,
    words_len: usize,
    results: *mut i32,
    count: usize,
) -> corrigo_status {
    decode_batch(rs, method, words, words_len, results, count)
}

unsafe fn decode_batch_erased<S: Symbol>(
    rs: *const corrigo_rs,
    method: u32,
    (words, words_len): (*mut S, usize),
    (erased, erased_len): (*const u8, usize),
    results: *mut i32,
    count: usize,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let words = args.output("words", words, words_len)?;
        check_batch("words", words_len, count, "word", rs.n())?;
        rs.decode_batch_erased(
            rs_method(method)?,
            words,
            args.input("erased", erased, erased_len)?,
            args.optional("results", results, count)?,
        )
    })
}

/// `corrigo_rs_decode_batch_u8` where each word has erasures of its own. `erased` has a byte for
/// each symbol of `words`. Where that is not 0 the symbol is erased, and may hold anything.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_batch_erased_u8(
    rs: *const corrigo_rs,
    method: u32,
    words: *mut u8,
    words_len: usize,
    erased: *const u8,
    erased_len: usize,
    results: *mut i32,
    count: usize,
) -> corrigo_status {
    decode_batch_erased(
        rs,
        method,
        (words, words_len),
        (erased, erased_len),
        results,
        count,
    )
}

/// `corrigo_rs_decode_batch_erased_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_batch_erased_u16(
    rs: *const corrigo_rs,
    method: u32,
    words: *mut u16,
    words_len: usize,
    erased: *const u8,
    erased_len: usize,
    results: *mut i32,
    count: usize,
) -> corrigo_status {
    decode_batch_erased(
        rs,
        method,
        (words, words_len),
        (erased, erased_len),
        results,
        count,
    )
}

unsafe fn encode_frame<S: Symbol>(
    rs: *const corrigo_rs,
    order: u32,
    depth: usize,
    data: *const S,
    data_len: usize,
    frame: *mut S,
    frame_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.encode_frame(
            layout(order, depth)?,
            args.input("data", data, data_len)?,
            args.output("frame", frame, frame_len)?,
        )
    })
}

/// Writes a frame of `depth` interleaved systematic words, in a `CORRIGO_ORDER_...`: `data` as it
/// is, and the (n - k) * depth parity symbols. Symbol j of word i is at index j * depth + i.
/// With less data than k * depth the words are shortened, so one handle serves every length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_frame_u8(
    rs: *const corrigo_rs,
    order: u32,
    depth: usize,
    data: *const u8,
    data_len: usize,
    frame: *mut u8,
    frame_len: usize,
) -> corrigo_status {
    encode_frame(rs, order, depth, data, data_len, frame, frame_len)
}

/// `corrigo_rs_encode_frame_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_frame_u16(
    rs: *const corrigo_rs,
    order: u32,
    depth: usize,
    data: *const u16,
    data_len: usize,
    frame: *mut u16,
    frame_len: usize,
) -> corrigo_status {
    encode_frame(rs, order, depth, data, data_len, frame, frame_len)
}

unsafe fn decode_frame<S: Symbol>(
    rs: *const corrigo_rs,
    method: u32,
    order: u32,
    depth: usize,
    frame: *mut S,
    frame_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.decode_frame(
            rs_method(method)?,
            layout(order, depth)?,
            args.output("frame", frame, frame_len)?,
            args.input("erasures", erasures, erasure_count)?,
            args.optional("results", results, results_len)?,
        )
    })
}

/// Repairs such a frame in place; its length says how far it is shortened. `erasures` index the
/// frame. `results` (may be NULL) gets `depth` entries: how many symbols changed, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_frame_u8(
    rs: *const corrigo_rs,
    method: u32,
    order: u32,
    depth: usize,
    frame: *mut u8,
    frame_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    decode_frame(
        rs,
        method,
        order,
        depth,
        frame,
        frame_len,
        erasures,
        erasure_count,
        results,
        results_len,
    )
}

/// `corrigo_rs_decode_frame_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_frame_u16(
    rs: *const corrigo_rs,
    method: u32,
    order: u32,
    depth: usize,
    frame: *mut u16,
    frame_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    decode_frame(
        rs,
        method,
        order,
        depth,
        frame,
        frame_len,
        erasures,
        erasure_count,
        results,
        results_len,
    )
}

unsafe fn encode_split<S: Symbol>(
    rs: *const corrigo_rs,
    order: u32,
    depth: usize,
    data: *const S,
    data_len: usize,
    parity: *mut S,
    parity_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.encode_split(
            layout(order, depth)?,
            args.input("data", data, data_len)?,
            args.output("parity", parity, parity_len)?,
        )
    })
}

/// `corrigo_rs_encode_frame_u8` with the parity in its own buffer, which may adjoin the data. With
/// less room than (n - k) * depth the words are punctured: their lowest-degree symbols are left
/// out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_split_u8(
    rs: *const corrigo_rs,
    order: u32,
    depth: usize,
    data: *const u8,
    data_len: usize,
    parity: *mut u8,
    parity_len: usize,
) -> corrigo_status {
    encode_split(rs, order, depth, data, data_len, parity, parity_len)
}

/// `corrigo_rs_encode_split_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_encode_split_u16(
    rs: *const corrigo_rs,
    order: u32,
    depth: usize,
    data: *const u16,
    data_len: usize,
    parity: *mut u16,
    parity_len: usize,
) -> corrigo_status {
    encode_split(rs, order, depth, data, data_len, parity, parity_len)
}

unsafe fn decode_split<S: Symbol>(
    rs: *const corrigo_rs,
    method: u32,
    order: u32,
    depth: usize,
    data: *mut S,
    data_len: usize,
    parity: *mut S,
    parity_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    call(|args| {
        handle("rs", rs)?.0.decode_split(
            rs_method(method)?,
            layout(order, depth)?,
            args.output("data", data, data_len)?,
            args.output("parity", parity, parity_len)?,
            args.input("erasures", erasures, erasure_count)?,
            args.optional("results", results, results_len)?,
        )
    })
}

/// `corrigo_rs_decode_frame_u8` for those two buffers. `erasures` index them as if they were joined
/// in the given order. Each punctured symbol costs one erasure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_split_u8(
    rs: *const corrigo_rs,
    method: u32,
    order: u32,
    depth: usize,
    data: *mut u8,
    data_len: usize,
    parity: *mut u8,
    parity_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    decode_split(
        rs,
        method,
        order,
        depth,
        data,
        data_len,
        parity,
        parity_len,
        erasures,
        erasure_count,
        results,
        results_len,
    )
}

/// `corrigo_rs_decode_split_u8` for any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_rs_decode_split_u16(
    rs: *const corrigo_rs,
    method: u32,
    order: u32,
    depth: usize,
    data: *mut u16,
    data_len: usize,
    parity: *mut u16,
    parity_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    results: *mut i32,
    results_len: usize,
) -> corrigo_status {
    decode_split(
        rs,
        method,
        order,
        depth,
        data,
        data_len,
        parity,
        parity_len,
        erasures,
        erasure_count,
        results,
        results_len,
    )
}
