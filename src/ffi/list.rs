//! `corrigo_list`, its two steps on their own, and the radii.

use std::ptr::{null, null_mut};

use super::boundary::{call, free, handle, property, select};
use super::{corrigo_field, corrigo_rs, corrigo_status};
use crate::error::{check_optional_room, check_room};
use crate::limits::{MAX_LIST_MEMORY, MAX_LIST_WORK};
use crate::memory;
use crate::{Bivariate, Candidate, ListDecoder, ListMethod, Result, radius};

/// A list decoder: a Reed-Solomon code, a method and a radius.
pub struct corrigo_list(ListDecoder);

/// Sudan's decoder, up to `corrigo_radius_sudan`.
pub const CORRIGO_LIST_SUDAN: u32 = 0;
/// Guruswami-Sudan at the least multiplicity that works, up to `corrigo_radius_johnson`.
pub const CORRIGO_LIST_GURUSWAMI_SUDAN: u32 = 1;
/// The cheapest exact method for the radius. It reaches a few errors past the Johnson radius.
pub const CORRIGO_LIST_AUTO: u32 = 2;

/// A decoder by a `CORRIGO_LIST_...` method. A radius out of its reach is refused, naming the
/// largest that works; so is a cost above `CORRIGO_MAX_LIST_WORK` or `CORRIGO_MAX_LIST_MEMORY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_new(
    rs: *const corrigo_rs,
    method: u32,
    radius: usize,
    out: *mut *mut corrigo_list,
) -> corrigo_status {
    corrigo_list_new_limited(rs, method, radius, MAX_LIST_WORK, MAX_LIST_MEMORY, out)
}

/// `corrigo_list_new` with the caller's own limits, in field operations and bytes a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_new_limited(
    rs: *const corrigo_rs,
    method: u32,
    radius: usize,
    max_work: u64,
    max_memory: usize,
    out: *mut *mut corrigo_list,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let method = select(
            "method",
            method,
            &[
                ListMethod::Sudan,
                ListMethod::GuruswamiSudan,
                ListMethod::Auto,
            ],
        )?;
        args.create(out, || {
            ListDecoder::with_limits(rs, method, radius, max_work, max_memory).map(corrigo_list)
        })
    })
}

/// Frees a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_free(list: *mut corrigo_list) {
    free(list)
}

/// The symbols in a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_n(list: *const corrigo_list) -> usize {
    property("list", list, |list| list.0.code().n())
}

/// The symbols in a message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_k(list: *const corrigo_list) -> usize {
    property("list", list, |list| list.0.code().k())
}

/// The most errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_radius(list: *const corrigo_list) -> usize {
    property("list", list, |list| list.0.plan().radius)
}

/// The most codewords in the list of a word with no erasures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_max_size(list: *const corrigo_list) -> usize {
    property("list", list, |list| list.0.plan().max_size)
}

/// The order of the zero that Q has at each point, or 0 if `CORRIGO_LIST_AUTO` chose a method with
/// no Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_multiplicity(list: *const corrigo_list) -> usize {
    property("list", list, |list| list.0.plan().multiplicity)
}

/// The (1, k - 1)-weighted degree of Q is below this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_degree_bound(list: *const corrigo_list) -> usize {
    property("list", list, |list| list.0.plan().degree_bound)
}

/// An estimate of the field operations a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_work(list: *const corrigo_list) -> u64 {
    property("list", list, |list| list.0.plan().work)
}

/// A bound on the bytes that decoding a word takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_memory(list: *const corrigo_list) -> usize {
    property("list", list, |list| list.0.plan().memory)
}

/// Sets `found`, then writes a whole list or nothing.
pub(super) fn write_list(
    list: &[Candidate],
    n: usize,
    codewords: &mut [u16],
    distances: Option<&mut [u32]>,
    found: &mut usize,
) -> Result<()> {
    *found = list.len();
    check_room("codewords", codewords.len(), list.len() * n)?;
    if let Some(distances) = distances {
        check_room("distances", distances.len(), list.len())?;
        memory::fill_from(distances, list.iter().map(|found| found.distance as u32));
    }
    codewords
        .chunks_exact_mut(n)
        .zip(list)
        .for_each(|(to, candidate)| to.copy_from_slice(&candidate.codeword));
    Ok(())
}

/// Writes exactly the codewords within the radius, end to end: nearest first, equals in
/// lexicographic order. `found` gets their number, and an empty list is `CORRIGO_OK`.
///
/// Like every call that gives a list, it never shortens one. With too little room it writes only
/// `found` and returns `CORRIGO_ERROR_CAPACITY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_decode(
    list: *const corrigo_list,
    word: *const u16,
    word_len: usize,
    codewords: *mut u16,
    codewords_len: usize,
    found: *mut usize,
) -> corrigo_status {
    corrigo_list_decode_full(
        list,
        word,
        word_len,
        null(),
        0,
        codewords,
        codewords_len,
        null_mut(),
        0,
        null_mut(),
        0,
        found,
    )
}

/// `corrigo_list_decode` with erasures, and with each codeword's k message symbols and its
/// distance (either may be NULL).
///
/// Distance is counted on the unerased positions. Erasures leave a shorter code, so the list may
/// be longer than `corrigo_list_max_size`, and the call is refused if the radius is then out of
/// reach or too costly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_decode_full(
    list: *const corrigo_list,
    word: *const u16,
    word_len: usize,
    erasures: *const u32,
    erasure_count: usize,
    codewords: *mut u16,
    codewords_len: usize,
    messages: *mut u16,
    messages_len: usize,
    distances: *mut u32,
    distances_len: usize,
    found: *mut usize,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("list", list)?.0;
        let word = args.input("word", word, word_len)?;
        let erasures = args.input("erasures", erasures, erasure_count)?;
        let codewords = args.output("codewords", codewords, codewords_len)?;
        let messages = args.optional("messages", messages, messages_len)?;
        let distances = args.optional("distances", distances, distances_len)?;
        let found = args.result("found", found)?;
        let code = decoder.code();
        let list = decoder.decode(word, erasures)?;
        *found = list.len();
        check_optional_room("messages", messages.as_deref(), list.len() * code.k())?;
        write_list(&list, code.n(), codewords, distances, found)?;
        let mut pairs = list
            .iter()
            .zip(messages.unwrap_or_default().chunks_exact_mut(code.k()));
        pairs.try_for_each(|(candidate, message)| code.message(&candidate.codeword, message))
    })
}

/// The first step alone: the least Q(x,y) through every `(points[i], word[i] / multipliers[i])`.
/// With D = `corrigo_list_degree_bound`, the coefficient of x^i y^j is written to q[j * D + i],
/// for j up to `corrigo_list_max_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_interpolate(
    list: *const corrigo_list,
    word: *const u16,
    word_len: usize,
    q: *mut u16,
    q_len: usize,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("list", list)?.0;
        let word = args.input("word", word, word_len)?;
        let out = args.output("q", q, q_len)?;
        let width = decoder.plan().degree_bound;
        let rows = decoder.plan().max_size + 1;
        check_room("q", out.len(), rows.saturating_mul(width))?;
        let q = decoder.interpolate(word)?;
        out[..rows * width].fill(0);
        out.chunks_exact_mut(width)
            .zip(q.rows())
            .for_each(|(to, row)| to[..row.len()].copy_from_slice(row));
        Ok(())
    })
}

/// The second step alone, for any Q whose coefficient of x^i y^j is q[j * x_len + i]: every f of
/// degree below k with Q(x, f(x)) = 0, as k coefficients each, in lexicographic order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_list_roots(
    field: *const corrigo_field,
    q: *const u16,
    q_len: usize,
    x_len: usize,
    k: usize,
    roots: *mut u16,
    roots_len: usize,
    found: *mut usize,
) -> corrigo_status {
    call(|args| {
        let field = &handle("field", field)?.0;
        let q = args.input("q", q, q_len)?;
        let out = args.output("roots", roots, roots_len)?;
        let found = args.result("found", found)?;
        let roots = Bivariate::new(field, q, x_len)?.y_roots(k)?;
        *found = roots.len();
        check_room("roots", out.len(), roots.len() * k)?;
        out.chunks_exact_mut(k)
            .zip(&roots)
            .for_each(|(to, f)| to.copy_from_slice(f));
        Ok(())
    })
}

/// The most errors that unique decoding of an (n,k) Reed-Solomon code corrects.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_radius_unique(
    n: usize,
    k: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| args.answer(out, || radius::unique(n, k)))
}

/// The largest radius of Sudan's decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_radius_sudan(
    n: usize,
    k: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| args.answer(out, || radius::sudan(n, k)))
}

/// The largest radius of Guruswami-Sudan at one multiplicity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_radius_multiplicity(
    n: usize,
    k: usize,
    multiplicity: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| args.answer(out, || radius::multiplicity(n, k, multiplicity)))
}

/// The largest radius below the Johnson bound n - sqrt(n (n - d)), for any code of minimum
/// distance d. A Reed-Solomon code has d = n - k + 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_radius_johnson(
    n: usize,
    d: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| args.answer(out, || radius::johnson(n, d)))
}

/// The largest radius below the binary Johnson bound (n - sqrt(n (n - 2d))) / 2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_radius_johnson_binary(
    n: usize,
    d: usize,
    out: *mut usize,
) -> corrigo_status {
    call(|args| args.answer(out, || radius::johnson_binary(n, d)))
}
