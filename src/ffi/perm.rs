//! `corrigo_perm`.

use std::ffi::c_char;

use super::boundary::{call, free, handle, property, select};
use super::{corrigo_linear, corrigo_rs, corrigo_status};
use crate::error::{check_len, check_optional_room, check_room};
use crate::memory;
use crate::{Answered, Family, PermutationDecoder, Share};

/// A permutation decoder: a linear code, an information set and a set of automorphisms.
/// Permutation p turns a word y into the word whose symbol j is `y[p[j]]`.
pub struct corrigo_perm(pub(super) PermutationDecoder);

/// For an extended code, n = 2^m, with k = 2^r: the n/k translations of the points below k.
pub const CORRIGO_PERM_TRANSLATIONS: u32 = 0;
/// For all the non-zero points and k dividing q - 1: the (q - 1)/k multiplications of a subgroup.
pub const CORRIGO_PERM_MULTIPLICATIONS: u32 = 1;
/// Each translation followed by each multiplication: 30 permutations for (16,8,9).
pub const CORRIGO_PERM_AFFINE: u32 = 2;

/// A permutation repaired the word.
pub const CORRIGO_ANSWERED_PERMUTATION: u32 = 0;
/// The algebraic decoder repaired the word.
pub const CORRIGO_ANSWERED_ALGEBRAIC: u32 = 1;

/// A decoder of up to t errors from the caller's own k information positions and permutations,
/// n positions each, end to end. Each must be an automorphism, and the identity is tried only if
/// it is given. 2t must be below the minimum distance: checked for codes of up to 65536 words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_new(
    linear: *const corrigo_linear,
    information_set: *const u32,
    information_set_len: usize,
    permutations: *const u32,
    permutations_len: usize,
    t: usize,
    out: *mut *mut corrigo_perm,
) -> corrigo_status {
    call(|args| {
        let code = &handle("linear", linear)?.0;
        let information_set =
            args.input("information_set", information_set, information_set_len)?;
        let permutations = args.input("permutations", permutations, permutations_len)?;
        args.create(out, || {
            PermutationDecoder::new(
                &code.with_information_set(information_set)?,
                permutations,
                t,
            )
            .map(corrigo_perm)
        })
    })
}

/// A decoder by a `CORRIGO_PERM_...` family, whatever the order of the code's points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_new_rs(
    rs: *const corrigo_rs,
    family: u32,
    out: *mut *mut corrigo_perm,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        let family = select(
            "family",
            family,
            &[
                Family::Translations,
                Family::Multiplications,
                Family::Affine,
            ],
        )?;
        args.create(out, || {
            PermutationDecoder::for_family(rs, family).map(corrigo_perm)
        })
    })
}

/// Frees a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_free(perm: *mut corrigo_perm) {
    free(perm)
}

/// The symbols in a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_n(perm: *const corrigo_perm) -> usize {
    property("perm", perm, |perm| perm.0.code().n())
}

/// The symbols in a message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_k(perm: *const corrigo_perm) -> usize {
    property("perm", perm, |perm| perm.0.code().k())
}

/// The most errors corrected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_t(perm: *const corrigo_perm) -> usize {
    property("perm", perm, |perm| perm.0.t())
}

/// How many permutations there are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_count(perm: *const corrigo_perm) -> usize {
    property("perm", perm, |perm| perm.0.count())
}

/// Writes the k information positions, and all the permutations end to end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_permutations(
    perm: *const corrigo_perm,
    information_set: *mut u32,
    information_set_len: usize,
    permutations: *mut u32,
    permutations_len: usize,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("perm", perm)?.0;
        let information_set =
            args.output("information_set", information_set, information_set_len)?;
        let permutations = args.output("permutations", permutations, permutations_len)?;
        check_len("information_set", information_set_len, decoder.code().k())?;
        check_len(
            "permutations",
            permutations_len,
            decoder.count() * decoder.code().n(),
        )?;
        information_set.copy_from_slice(decoder.code().information_set());
        memory::fill_from(
            permutations,
            decoder.permutations().flatten().map(|&i| i.into()),
        );
        Ok(())
    })
}

/// Repairs `word` in place. `corrected` (may be NULL) gets how many symbols changed. A pattern of
/// errors that no permutation clears is `CORRIGO_UNCORRECTABLE`, even if it is within t.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_decode(
    perm: *const corrigo_perm,
    word: *mut u16,
    word_len: usize,
    corrected: *mut usize,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("perm", perm)?.0;
        let word = args.output("word", word, word_len)?;
        args.count_into(corrected, || decoder.decode(word))
    })
}

/// Tries the permutations, then the algebraic decoder, for a handle from `corrigo_perm_new_rs`.
/// `answered` (may be NULL) gets a `CORRIGO_ANSWERED_...` on success.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_decode_with_fallback(
    perm: *const corrigo_perm,
    word: *mut u16,
    word_len: usize,
    corrected: *mut usize,
    answered: *mut u32,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("perm", perm)?.0;
        let word = args.output("word", word, word_len)?;
        let answered = args.optional("answered", answered, 1)?;
        args.count_into(corrected, || {
            let (count, by) = decoder.decode_with_fallback(word)?;
            answered.unwrap_or_default().fill(match by {
                Answered::Permutation => CORRIGO_ANSWERED_PERMUTATION,
                Answered::Algebraic => CORRIGO_ANSWERED_ALGEBRAIC,
            });
            Ok(count)
        })
    })
}

/// Counts the supports of `weight` positions that the set clears, and all of them. If the two are
/// equal at weight t, it is a full decoding set. If not, `missed` (may be NULL) gets the `weight`
/// positions of one that it misses. Refused above `CORRIGO_MAX_ENUMERATION`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_coverage(
    perm: *const corrigo_perm,
    weight: usize,
    covered: *mut u64,
    total: *mut u64,
    missed: *mut u32,
    missed_len: usize,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("perm", perm)?.0;
        let covered = args.result("covered", covered)?;
        let total = args.result("total", total)?;
        let missed = args.optional("missed", missed, missed_len)?;
        check_optional_room("missed", missed.as_deref(), weight)?;
        let coverage = decoder.coverage(weight)?;
        *covered = coverage.covered;
        *total = coverage.total;
        memory::fill_from(
            missed.unwrap_or_default(),
            coverage.missed.unwrap_or_default(),
        );
        Ok(())
    })
}

/// The share of the supports of `weight` positions that translations or multiplications clear, for
/// n/k classes of k positions. `exact` (may be NULL) gets it as the text "covered/total", for which
/// n + 4 bytes are always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_perm_share(
    n: usize,
    k: usize,
    weight: usize,
    share: *mut f64,
    exact: *mut c_char,
    exact_len: usize,
) -> corrigo_status {
    call(|args| {
        let out = args.result("share", share)?;
        let exact = args.optional("exact", exact.cast::<u8>(), exact_len)?;
        let share = Share::new(n, k, weight)?;
        if let Some(exact) = exact {
            let text = format!("{}/{}\0", share.covered, share.total);
            check_room("exact", exact.len(), text.len())?;
            exact[..text.len()].copy_from_slice(text.as_bytes());
        }
        *out = share.fraction;
        Ok(())
    })
}
