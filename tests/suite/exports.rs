//! A right call of every export, for the sweep in `boundary.rs` to spoil.
// Each unsafe block passes on a pointer that the library made, or that the sweep vouches for.
#![allow(clippy::undocumented_unsafe_blocks)]

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use corrigo::ffi::*;

use crate::boundary::Arg::*;
use crate::boundary::*;

/// Sweeps exports that share one list of arguments.
macro_rules! sweep {
    ($sweep:ident, $($export:ident)|+ : $args:tt) => {$( sweep!(@one $sweep, $export, $args); )+};
    (@one $sweep:ident, $export:ident, ($($arg:expr),+)) => {
        $sweep.call(stringify!($export), &[$($arg),+], |words| unsafe { $export($(sweep!(@take words, $arg)),+) })
    };
    (@take $words:ident, $arg:expr) => { $words.take() };
}

/// A handle, its argument for constructors, and the check of its getters and its `free`.
macro_rules! handle {
    ($sweep:ident, $new:ident($($arg:expr),*), $free:ident $(, $getter:ident = $value:expr)*) => {{
        let mut handle = null_mut();
        assert_eq!(unsafe { $new($($arg,)* &mut handle) }, CORRIGO_OK, "{}", last_error());
        $(
            mark_error();
            assert_eq!(unsafe { ($getter(handle), $getter(null())) }, ($value, 0), stringify!($getter));
            assert!(last_error().contains("NULL"));
            $sweep.covered.insert(stringify!($getter));
        )*
        unsafe { $free(null_mut()) };
        $sweep.covered.insert(stringify!($free));
        (handle, || New(|made| unsafe { $free(made as _) }))
    }};
}

fn input() -> Arg {
    In(Vec::new())
}

fn output() -> Arg {
    Out(Vec::new())
}

fn on<T>(handle: *mut T) -> Arg {
    Handle(handle as usize)
}

#[rustfmt::skip]
fn fields_and_transforms(s: &mut Sweep) {
    let (field, new) = handle!(s, corrigo_field_new_binary(4, 0x13), corrigo_field_free, corrigo_field_order = 16, corrigo_field_alpha = 2);
    sweep!(s, corrigo_field_new_binary: (Exact(4), Near(0x13), new()));
    sweep!(s, corrigo_field_new_prime: (Exact(7), new()));
    sweep!(s, corrigo_field_new_extension: (Near(5), Exact(2), Near(47), new()));
    sweep!(s, corrigo_field_add | corrigo_field_sub | corrigo_field_mul | corrigo_field_div: (on(field), Near(15), Near(1), output()));
    sweep!(s, corrigo_field_inv | corrigo_field_log: (on(field), Near(15), output()));
    sweep!(s, corrigo_field_pow: (on(field), Near(15), Any(3), output()));
    sweep!(s, corrigo_field_mul_add_u8 | corrigo_field_mul_add_u16: (on(field), Near(15), input(), Exact(5), output(), Exact(5)));
    sweep!(s, corrigo_field_trace_orthogonal_basis: (on(field), output(), Exact(4)));
    sweep!(s, corrigo_hadamard_i16 | corrigo_hadamard_i32 | corrigo_hadamard_i64 | corrigo_hadamard_f32 | corrigo_hadamard_f64: (Near(3), output(), Near(8)));
    sweep!(s, corrigo_radius_unique | corrigo_radius_sudan | corrigo_radius_johnson | corrigo_radius_johnson_binary: (Near(16), Near(8), output()));
    sweep!(s, corrigo_radius_multiplicity: (Near(16), Near(8), Near(2), output()));
    sweep!(s, corrigo_list_roots: (on(field), In(vec![3, 0, 1, 0]), Near(4), Near(2), Near(2), output(), Room(2), output()));
}

#[rustfmt::skip]
fn reed_muller(s: &mut Sweep) {
    let (rm, new) = handle!(s, corrigo_rm_new(4), corrigo_rm_free, corrigo_rm_n = 16, corrigo_rm_k = 5, corrigo_rm_t = 3, corrigo_rm_word_bytes = 2);
    sweep!(s, corrigo_rm_new: (Near(24), new()));
    sweep!(s, corrigo_rm_new_formatted: (on(rm), Near(1), new()));
    sweep!(s, corrigo_rm_encode: (on(rm), input(), Exact(3), output(), Exact(6)));
    sweep!(s, corrigo_rm_read: (on(rm), input(), Exact(6), output(), Exact(3)));
    sweep!(s, corrigo_rm_decode: (on(rm), Selector(3), input(), Exact(6), output(), MaybeOut, Exact(3)));
    sweep!(s, corrigo_rm_decode_soft_i8 | corrigo_rm_decode_soft_i16 | corrigo_rm_decode_soft_f32: (on(rm), input(), Exact(48), output(), MaybeOut, Exact(3)));
    sweep!(s, corrigo_rm_decode_ranked_i8 | corrigo_rm_decode_ranked_i16 | corrigo_rm_decode_ranked_f32: (on(rm), input(), Exact(48), output(), MaybeOut, MaybeOut, Exact(3)));
    sweep!(s, corrigo_rm_list: (on(rm), input(), Exact(2), Near(8), output(), MaybeOut, Room(31), output()));
    sweep!(s, corrigo_rm_best_i8 | corrigo_rm_best_i16 | corrigo_rm_best_f32: (on(rm), input(), Exact(16), output(), MaybeOut, Near(32)));

    let (mapped, new) = handle!(s, corrigo_mapped_new_lte(11, 20), corrigo_mapped_free, corrigo_mapped_n = 20, corrigo_mapped_k = 11, corrigo_mapped_word_bytes = 3);
    sweep!(s, corrigo_mapped_new: (Near(2), Near(1), In(vec![0, 1, 6, 7]), Near(4), Near(9), new()));
    sweep!(s, corrigo_mapped_new_repeated | corrigo_mapped_new_lte: (Near(11), Near(3), new()));
    sweep!(s, corrigo_mapped_new_dvb_s2 | corrigo_mapped_new_dvb_s2x: (new()));
    sweep!(s, corrigo_mapped_new_formatted: (on(mapped), Near(1), new()));
    sweep!(s, corrigo_mapped_encode: (on(mapped), input(), Exact(2), output(), Exact(6)));
    sweep!(s, corrigo_mapped_decode: (on(mapped), input(), Exact(6), output(), MaybeOut, Exact(2)));
    sweep!(s, corrigo_mapped_decode_soft_i8 | corrigo_mapped_decode_soft_i16 | corrigo_mapped_decode_soft_f32: (on(mapped), input(), Exact(40), output(), MaybeOut, Exact(2)));
    sweep!(s, corrigo_mapped_decode_ranked_i8 | corrigo_mapped_decode_ranked_i16 | corrigo_mapped_decode_ranked_f32: (on(mapped), input(), Exact(40), output(), MaybeOut, MaybeOut, Exact(2)));
}

#[rustfmt::skip]
fn reed_solomon(s: &mut Sweep) {
    let (field, new_field) = handle!(s, corrigo_field_new_binary(8, 0x11d), corrigo_field_free);
    let (rs, new) = handle!(s, corrigo_rs_new_cyclic(field, 10, 4, 0, 1), corrigo_rs_free, corrigo_rs_n = 10, corrigo_rs_k = 4, corrigo_rs_t = 3);
    let two_errors = || Out(vec![1, 1]);
    sweep!(s, corrigo_rs_new_cyclic: (on(field), Near(255), Near(255), Any(0), Any(1), new()));
    sweep!(s, corrigo_rs_new_eval: (on(field), In(vec![1, 2, 3]), MaybeIn(vec![1, 1, 1]), Near(3), Near(3), new()));
    sweep!(s, corrigo_rs_new_standard: (In(b"dvb".map(u64::from).into()), Exact(204), Exact(188), new()));
    sweep!(s, corrigo_rs_new_limited: (on(rs), Near(3), new()));
    sweep!(s, corrigo_rs_new_narrowed: (on(rs), Near(8), new()));
    sweep!(s, corrigo_field_new_rs: (on(rs), new_field()));
    sweep!(s, corrigo_rs_points: (on(rs), output(), output(), Exact(10)));
    sweep!(s, corrigo_rs_encode_u8 | corrigo_rs_encode_u16 | corrigo_rs_encode_systematic_u8 | corrigo_rs_encode_systematic_u16: (on(rs), input(), Exact(4), output(), Exact(10)));
    sweep!(s, corrigo_rs_message_u8 | corrigo_rs_message_u16: (on(rs), input(), Exact(10), output(), Exact(4)));
    sweep!(s, corrigo_rs_check_u8 | corrigo_rs_check_u16: (on(rs), input(), Exact(10)));
    sweep!(s, corrigo_rs_decode_u8 | corrigo_rs_decode_u16: (on(rs), Selector(3), two_errors(), Exact(10), input(), Near(1), MaybeOut, Room(2), MaybeOut));
    sweep!(s, corrigo_rs_decode_shortened_u8 | corrigo_rs_decode_shortened_u16: (on(rs), Selector(3), two_errors(), Near(7), input(), Near(1), MaybeOut, Room(2), MaybeOut));
    sweep!(s, corrigo_rs_encode_batch_u8 | corrigo_rs_encode_batch_u16: (on(rs), input(), Exact(8), output(), Exact(20)));
    sweep!(s, corrigo_rs_decode_batch_u8 | corrigo_rs_decode_batch_u16: (on(rs), Selector(3), two_errors(), Exact(20), MaybeOut, Exact(2)));
    sweep!(s, corrigo_rs_decode_batch_erased_u8 | corrigo_rs_decode_batch_erased_u16: (on(rs), Selector(3), two_errors(), Exact(20), input(), Exact(20), MaybeOut, Exact(2)));
    sweep!(s, corrigo_rs_encode_frame_u8 | corrigo_rs_encode_frame_u16: (on(rs), Selector(2), Exact(2), input(), Exact(8), output(), Exact(20)));
    sweep!(s, corrigo_rs_decode_frame_u8 | corrigo_rs_decode_frame_u16: (on(rs), Selector(3), Selector(2), Exact(2), two_errors(), Exact(20), input(), Near(1), MaybeOut, Exact(2)));
    sweep!(s, corrigo_rs_encode_split_u8 | corrigo_rs_encode_split_u16: (on(rs), Selector(2), Exact(2), input(), Exact(8), output(), Near(12)));
    sweep!(s, corrigo_rs_decode_split_u8 | corrigo_rs_decode_split_u16: (on(rs), Selector(3), Selector(2), Exact(2), two_errors(), Exact(8), output(), Near(12), input(), Near(1), MaybeOut, Exact(2)));
    sweep!(s, corrigo_rs_encode_shards: (on(rs), Shards(10), Exact(10), Near(64)));
    sweep!(s, corrigo_rs_rebuild_shards: (on(rs), Shards(10), Exact(10), Near(64), input(), Near(1)));
    sweep!(s, corrigo_rs_locate_shards: (on(rs), Shards(10), Exact(10), Near(64), input(), Near(1), MaybeOut, Near(10), MaybeOut));
    sweep!(s, corrigo_rs_repair_shards: (on(rs), Shards(10), Exact(10), Near(64), input(), Near(1), MaybeOut, Room(10), MaybeOut));
    sweep!(s, corrigo_rs_stream_len: (on(rs), Near(10), output()));
    sweep!(s, corrigo_rs_stream_data_len: (on(rs), Near(10), output()));
    sweep!(s, corrigo_rs_encode_stream_u8 | corrigo_rs_encode_stream_u16: (on(rs), input(), Exact(6), output(), Exact(18)));
    sweep!(s, corrigo_rs_decode_stream_u8 | corrigo_rs_decode_stream_u16: (on(rs), Selector(3), two_errors(), Exact(18), input(), Near(1), MaybeOut, Exact(6), MaybeOut, Exact(2)));

    let (framing, new) = handle!(s, corrigo_framing_new(rs, [3, 4].as_ptr(), null(), 2, 0), corrigo_framing_free,
        corrigo_framing_words = 2, corrigo_framing_data_len = 7, corrigo_framing_frame_len = 19, corrigo_framing_element_size = 1);
    sweep!(s, corrigo_framing_new: (on(rs), In(vec![3, 4]), MaybeIn(vec![2, 6]), Near(2), Near(1), new()));
    sweep!(s, corrigo_framing_new_standard: (In(b"rs41".map(u64::from).into()), new()));
    sweep!(s, corrigo_framing_encode_u8 | corrigo_framing_encode_u16: (on(framing), input(), Exact(7), output(), Exact(19)));
    sweep!(s, corrigo_framing_decode_u8 | corrigo_framing_decode_u16: (on(framing), Selector(3), two_errors(), Exact(19), input(), Near(1), MaybeOut, Exact(7), MaybeOut, Exact(2)));

    let (soft, new) = handle!(s, corrigo_soft_new(rs, CORRIGO_SOFT_AUTO | CORRIGO_SOFT_UNGUARDED, 1, 1e-6), corrigo_soft_free, corrigo_soft_n = 10);
    sweep!(s, corrigo_soft_new: (on(rs), Selector(4), Near(9), Near(1), new()));
    sweep!(s, corrigo_soft_new_guarded: (on(soft), new()));
    sweep!(s, corrigo_soft_new_formatted: (on(soft), Near(1), new()));
    sweep!(s, corrigo_soft_decode_bits_f32 | corrigo_soft_decode_bits_i8: (on(soft), input(), Exact(80), output(), Exact(10), MaybeOut));
    sweep!(s, corrigo_soft_decode_symbols: (on(soft), input(), Exact(10), input(), Exact(10), output(), Exact(10), MaybeOut));
    sweep!(s, corrigo_soft_decode_frame_f32 | corrigo_soft_decode_frame_i8: (on(soft), Chosen(2), Selector(2), Exact(2), input(), Exact(20), input(), Exact(20), output(), Exact(20), MaybeOut, Exact(2)));
    sweep!(s, corrigo_soft_candidates_f32 | corrigo_soft_candidates_i8: (on(soft), Chosen(2), input(), Exact(10), input(), Exact(10), output(), Exact(20), MaybeOut, MaybeOut, Exact(2), output()));
    let (small, _) = handle!(s, corrigo_rs_new_standard(c"aztec-4".as_ptr(), 10, 4), corrigo_rs_free);
    let (soft, _) = handle!(s, corrigo_soft_new(small, CORRIGO_SOFT_AUTO | CORRIGO_SOFT_UNGUARDED, 1, 1e-6), corrigo_soft_free);
    sweep!(s, corrigo_soft_decode_matrix: (on(soft), input(), Exact(160), output(), Exact(10), MaybeOut));

    let (list, new) = handle!(s, corrigo_list_new(rs, CORRIGO_LIST_SUDAN, 3), corrigo_list_free, corrigo_list_n = 10, corrigo_list_k = 4,
        corrigo_list_radius = 3, corrigo_list_max_size = 1, corrigo_list_multiplicity = 1, corrigo_list_degree_bound = 7,
        corrigo_list_work = plan().work, corrigo_list_memory = plan().memory);
    sweep!(s, corrigo_list_new: (on(rs), Selector(3), Near(3), new()));
    sweep!(s, corrigo_list_new_limited: (on(rs), Selector(3), Near(3), Any(plan().work as usize), Any(plan().memory), new()));
    sweep!(s, corrigo_list_decode: (on(list), input(), Exact(10), output(), Room(10), output()));
    sweep!(s, corrigo_list_interpolate: (on(list), input(), Exact(10), output(), Room(14)));
    let (short, _) = handle!(s, corrigo_list_new(rs, CORRIGO_LIST_SUDAN, 2), corrigo_list_free);
    sweep!(s, corrigo_list_decode_full: (on(short), input(), Exact(10), input(), Near(1), output(), Room(10), MaybeOut, Room(4), MaybeOut, Room(1), output()));
}

fn plan() -> corrigo::Plan {
    let code = corrigo::ReedSolomon::standard("qr", Some((10, 4))).unwrap();
    corrigo::Plan::new(&code, corrigo::ListMethod::Sudan, 3, 0).unwrap()
}

#[rustfmt::skip]
fn linear_and_permutation(s: &mut Sweep) {
    let (field, _) = handle!(s, corrigo_field_new_binary(2, 7), corrigo_field_free);
    let (linear, new) = handle!(s, corrigo_linear_new(field, [1, 1, 1].as_ptr(), 3, 3, 1), corrigo_linear_free, corrigo_linear_n = 3, corrigo_linear_k = 1);
    sweep!(s, corrigo_linear_new: (on(field), In(vec![1, 0, 1, 0, 1, 1]), Exact(6), Exact(3), Exact(2), new()));
    sweep!(s, corrigo_linear_encode: (on(linear), input(), Exact(1), output(), Exact(3)));
    sweep!(s, corrigo_linear_systematic: (on(linear), output(), Exact(3), output(), Exact(1)));
    sweep!(s, corrigo_linear_syndrome: (on(linear), input(), Exact(3), output(), Exact(2)));
    sweep!(s, corrigo_linear_minimum_distance: (on(linear), output()));
    sweep!(s, corrigo_linear_distance_distribution: (on(linear), input(), Exact(3), output(), Exact(4)));
    sweep!(s, corrigo_linear_nearest: (on(linear), input(), Exact(3), output(), Room(3), output()));
    sweep!(s, corrigo_linear_ball: (on(linear), input(), Exact(3), Near(3), output(), Room(12), output()));
    sweep!(s, corrigo_linear_largest_list: (on(linear), Near(3), output()));

    let (rs, _) = handle!(s, corrigo_rs_new_eval(field, [0, 1, 2, 3].as_ptr(), null(), 4, 2), corrigo_rs_free);
    let (perm, new) = handle!(s, corrigo_perm_new_rs(rs, CORRIGO_PERM_TRANSLATIONS), corrigo_perm_free,
        corrigo_perm_n = 4, corrigo_perm_k = 2, corrigo_perm_t = 1, corrigo_perm_count = 2);
    sweep!(s, corrigo_perm_new: (on(linear), input(), Exact(1), In(vec![1, 2, 0]), Exact(3), Near(1), new()));
    sweep!(s, corrigo_perm_new_rs: (on(rs), Selector(3), new()));
    sweep!(s, corrigo_perm_permutations: (on(perm), output(), Exact(2), output(), Exact(8)));
    sweep!(s, corrigo_perm_decode: (on(perm), Out(vec![1]), Exact(4), MaybeOut));
    sweep!(s, corrigo_perm_decode_with_fallback: (on(perm), Out(vec![1]), Exact(4), MaybeOut, MaybeOut));
    sweep!(s, corrigo_perm_coverage: (on(perm), Near(4), output(), output(), MaybeOut, Room(4)));
    sweep!(s, corrigo_perm_share: (Near(4), Near(2), Near(1), output(), MaybeOut, Room(4)));

    let (image, new) = handle!(s, corrigo_image_new(perm, [1, 2].as_ptr(), 2, 0), corrigo_image_free, corrigo_image_n = 8, corrigo_image_word_bytes = 1);
    sweep!(s, corrigo_image_new: (on(perm), In(vec![1, 2]), Exact(2), Selector(2), new()));
    sweep!(s, corrigo_image_burst_length: (on(image), output()));
    sweep!(s, corrigo_image_to_bits: (on(image), input(), Exact(4), output(), Exact(1)));
    sweep!(s, corrigo_image_to_symbols: (on(image), input(), Exact(1), output(), Exact(4)));
    sweep!(s, corrigo_image_permutation: (on(image), Near(1), output(), Exact(8)));
    sweep!(s, corrigo_image_decode: (on(image), Out(vec![1]), Exact(1), MaybeOut));

    let (pasquier, new) = handle!(s, corrigo_pasquier_new(), corrigo_pasquier_free);
    sweep!(s, corrigo_pasquier_new: (new()));
    sweep!(s, corrigo_pasquier_encode: (on(pasquier), input(), output(), Near(2)));
    sweep!(s, corrigo_pasquier_decode: (on(pasquier), Out(vec![1]), MaybeOut, Near(2)));
}

#[rustfmt::skip]
fn par2(s: &mut Sweep) {
    let (par2, new) = handle!(s, corrigo_par2_new(5), corrigo_par2_free);
    let pair = || In(vec![0, 1]);
    sweep!(s, corrigo_par2_new: (Near(32_768), new()));
    sweep!(s, corrigo_par2_add_slices: (on(par2), Exact(4), pair(), Exact(2), input(), Exact(8), pair(), Exact(2), output(), Exact(8)));
    sweep!(s, corrigo_par2_rebuild: (on(par2), Exact(4), pair(), Exact(2), input(), Exact(8), pair(), Exact(2), output(), Exact(8)));
    sweep!(s, corrigo_par2_choose: (on(par2), Exact(16), pair(), Exact(2), input(), Exact(32), pair(), Exact(2), input(), Exact(32), output(), Exact(2)));
    sweep!(s, corrigo_par2_rescue: (on(par2), Exact(4), pair(), Exact(2), In(vec![1, 0, 0, 0, 2]), Exact(8), In(vec![0, 0, 4, 2]), Near(4), output(), Room(3), output(), MaybeOut, Exact(2)));
}

#[rustfmt::skip]
fn convolutional(s: &mut Sweep) {
    let (conv, new) = handle!(s, corrigo_conv_new(3, [7, 5].as_ptr(), 2, null(), 0, CORRIGO_CONV_TERMINATED), corrigo_conv_free);
    sweep!(s, corrigo_conv_new: (Exact(3), In(vec![7, 5]), Exact(2), MaybeIn(vec![1, 1, 1, 0]), Near(4), Selector(3), new()));
    sweep!(s, corrigo_conv_new_standard: (In(b"lte".map(u64::from).into()), Selector(4), new()));
    sweep!(s, corrigo_conv_new_formatted: (on(conv), Near(1), new()));
    sweep!(s, corrigo_conv_coded_bits: (on(conv), Near(10), output()));
    sweep!(s, corrigo_conv_encode: (on(conv), input(), Near(10), output(), Exact(3)));
    sweep!(s, corrigo_conv_decode: (on(conv), input(), Exact(3), output(), Near(10)));
    sweep!(s, corrigo_conv_decode_soft_i8 | corrigo_conv_decode_soft_f32: (on(conv), input(), Exact(24), output(), Exact(10)));
    sweep!(s, corrigo_conv_decode_between: (on(conv), input(), Exact(24), Near(3), Any(63), Near(3), output(), Exact(10)));

    let (rs, _) = handle!(s, corrigo_rs_new_standard(c"qr".as_ptr(), 10, 4), corrigo_rs_free);
    let (receiver, new) = handle!(s, corrigo_receiver_new(rs, 2, null(), null(), 0, null(), 0, 0, 1, 1e-6), corrigo_receiver_free);
    sweep!(s, corrigo_receiver_new: (on(rs), Near(2), MaybeHandle(conv as usize), input(), Near(32), input(), Near(1), Near(0x100), Near(9), Near(1), new()));
    sweep!(s, corrigo_receiver_feed_i8 | corrigo_receiver_feed_f32: (on(receiver), input(), Near(500)));
    sweep!(s, corrigo_receiver_flush: (on(receiver)));
    sweep!(s, corrigo_receiver_next: (on(receiver), output(), Exact(8), output(), MaybeOut, MaybeOut));
}

#[rustfmt::skip]
fn bch_and_golay(s: &mut Sweep) {
    let (field, _) = handle!(s, corrigo_field_new_binary(7, 0x89), corrigo_field_free);
    let (bch, new) = handle!(s, corrigo_bch_new(field, 53, 5, 0), corrigo_bch_free);
    sweep!(s, corrigo_bch_new: (on(field), Near(92), Near(5), Near(3), new()));
    sweep!(s, corrigo_bch_new_standard: (In(b"pocsag".map(u64::from).into()), Near(3), new()));
    sweep!(s, corrigo_bch_new_limited: (on(bch), Near(5), new()));
    sweep!(s, corrigo_bch_size: (on(bch), Selector(5), output()));
    sweep!(s, corrigo_bch_encode: (on(bch), input(), Exact(14), output(), Exact(10), Exact(2)));
    sweep!(s, corrigo_bch_decode: (on(bch), Out(vec![1, 1]), Exact(14), output(), Exact(10), MaybeOut, Exact(2)));
    sweep!(s, corrigo_bch_decode_positions: (on(bch), Out(vec![1, 1]), Exact(14), output(), Exact(10), MaybeOut, MaybeOut, Exact(10), Exact(2)));
    let (_, new) = handle!(s, corrigo_soft_new_bch(bch, CORRIGO_SOFT_AUTO, 1, 1.0), corrigo_soft_free, corrigo_soft_n = 88);
    sweep!(s, corrigo_soft_new_bch: (on(bch), Selector(2), Near(9), Near(1), new()));

    let (golay, new) = handle!(s, corrigo_golay_new(CORRIGO_GOLAY_LIQUID), corrigo_golay_free);
    sweep!(s, corrigo_golay_new: (Selector(3), new()));
    sweep!(s, corrigo_golay_encode: (on(golay), input(), output(), Near(2)));
    sweep!(s, corrigo_golay_decode: (on(golay), In(vec![1]), output(), MaybeOut, Near(2)));
    sweep!(s, corrigo_golay_decode_soft_i8 | corrigo_golay_decode_soft_f32: (on(golay), input(), Exact(48), output(), MaybeOut, Exact(2)));
}

fn strings(s: &mut Sweep) {
    let text = |pointer| unsafe { CStr::from_ptr(pointer) }.to_str().unwrap();
    assert_eq!(text(corrigo_version()), env!("CARGO_PKG_VERSION"));
    assert_eq!(
        text(corrigo_backend()),
        corrigo::Backend::selected().unwrap().name()
    );
    let count = corrigo_standard_count();
    for export in [corrigo_standard_name, corrigo_standard_description] {
        assert!(text(export(count - 1)).to_lowercase().contains("raid"));
        for index in [count, usize::MAX] {
            assert!(export(index).is_null() && last_error().contains(&index.to_string()));
        }
    }
    s.covered.extend([
        "corrigo_version",
        "corrigo_backend",
        "corrigo_last_error",
        "corrigo_standard_count",
        "corrigo_standard_name",
        "corrigo_standard_description",
    ]);
}

#[test]
fn every_export_answers_misuse_with_a_status_and_a_message() {
    let mut sweep = Sweep::default();
    for part in [
        fields_and_transforms,
        reed_muller,
        reed_solomon,
        linear_and_permutation,
        par2,
        convolutional,
        bch_and_golay,
        strings,
    ] {
        part(&mut sweep);
    }
    let declared = crate::header::declarations();
    let names = declared
        .iter()
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    assert_eq!(
        names.collect::<std::collections::BTreeSet<_>>(),
        sweep.covered
    );
}

#[test]
fn shards_are_checked_one_by_one() {
    let mut sweep = Sweep::default();
    let (rs, _) = handle!(
        sweep,
        corrigo_rs_new_standard(c"qr".as_ptr(), 3, 1),
        corrigo_rs_free
    );
    let mut bytes = [1u8; 12];
    let at = bytes.as_mut_ptr();
    for (last, status, words) in [
        (null_mut(), CORRIGO_ERROR_POINTER, "shard 2 is NULL"),
        (
            at.wrapping_add(7),
            CORRIGO_ERROR_OVERLAP,
            "shard 2 overlaps shard 1",
        ),
    ] {
        assert_eq!(
            unsafe { corrigo_rs_encode_shards(rs, [at, at.add(4), last].as_ptr(), 3, 4) },
            status
        );
        assert!(last_error().contains(words) && bytes == [1; 12]);
    }
}

#[test]
fn shards_in_any_order_are_refused_just_when_a_written_one_overlaps() {
    const LEN: usize = 4;
    let mut sweep = Sweep::default();
    let (rs, _) = handle!(
        sweep,
        corrigo_rs_new_standard(c"qr".as_ptr(), 4, 2),
        corrigo_rs_free
    );
    let mut rng = fastrand::Rng::with_seed(238);
    let mut refusals = 0;
    for _ in 0..2000 {
        let mut bytes = [0u8; 44];
        let at = bytes.as_mut_ptr();
        let starts = [(); 4].map(|()| rng.usize(..=bytes.len() - LEN));
        let shards = starts.map(|start| at.wrapping_add(start));
        let status_for = |written: &[usize]| {
            let overlaps =
                |&i: &usize| (0..4).any(|j| j != i && starts[i].abs_diff(starts[j]) < LEN);
            if written.iter().any(overlaps) {
                CORRIGO_ERROR_OVERLAP
            } else {
                CORRIGO_OK
            }
        };
        let lost = rng.u32(..4);
        let encoding = unsafe { corrigo_rs_encode_shards(rs, shards.as_ptr(), 4, LEN) };
        let rebuilding =
            unsafe { corrigo_rs_rebuild_shards(rs, shards.as_ptr(), 4, LEN, &lost, 1) };
        assert_eq!(encoding, status_for(&[2, 3]), "{starts:?}");
        assert_eq!(rebuilding, status_for(&[lost as usize]), "{starts:?}");
        refusals += usize::from(encoding != CORRIGO_OK);
    }
    assert!((500..1500).contains(&refusals));
}

#[test]
fn located_shards_are_only_read_and_need_room() {
    let mut sweep = Sweep::default();
    let (rs, _) = handle!(
        sweep,
        corrigo_rs_new_standard(c"reed-solomon-simd".as_ptr(), 300, 294),
        corrigo_rs_free
    );
    // Constants, and so in read-only memory.
    let mut shards = [[0u8; 4].as_ptr(); 300];
    shards[0] = null();
    shards[7] = b"bad!".as_ptr();
    shards[299] = b"too!".as_ptr();
    let mut corrupt = [99; 3];
    let mut found = 99;
    let mut locate = |shards: &[*const u8], len: usize, lost: usize, room: usize| {
        let status = unsafe {
            corrigo_rs_locate_shards(
                rs,
                shards.as_ptr(),
                300,
                len,
                &0,
                lost,
                corrupt.as_mut_ptr(),
                room,
                &mut found,
            )
        };
        (status, corrupt, found)
    };
    assert_eq!(
        locate(&shards, 4, 0, 3),
        (CORRIGO_ERROR_POINTER, [99; 3], 99)
    );
    assert_eq!(
        locate(&shards, 3, 1, 3),
        (CORRIGO_ERROR_LENGTH, [99; 3], 99)
    );
    assert_eq!(
        locate(&shards, 4, 1, 1),
        (CORRIGO_ERROR_CAPACITY, [99; 3], 99)
    );
    assert_eq!(locate(&shards, 4, 1, 2), (CORRIGO_OK, [7, 299, 99], 2));
    shards[20..26].fill(b"many".as_ptr());
    assert_eq!(
        locate(&shards, 4, 1, 3),
        (CORRIGO_UNCORRECTABLE, [7, 299, 99], 0)
    );
}

#[test]
fn shards_that_are_only_read_may_overlap() {
    let mut sweep = Sweep::default();
    let (rs, _) = handle!(
        sweep,
        corrigo_rs_new_standard(c"backblaze".as_ptr(), 5, 3),
        corrigo_rs_free
    );
    // A constant, and so in read-only memory.
    let zeros = [0u8; 4].as_ptr().cast_mut();
    let mut bytes = [[1u8, 2, 3, 4], [9; 4], [9; 4]];
    let [data, first, second] = bytes.each_mut().map(|shard| shard.as_mut_ptr());
    let shards = [data, zeros, zeros, first, second];
    assert_eq!(
        unsafe { corrigo_rs_encode_shards(rs, shards.as_ptr(), 5, 4) },
        CORRIGO_OK
    );
    unsafe { data.write_bytes(0, 4) };
    assert_eq!(
        unsafe { corrigo_rs_rebuild_shards(rs, shards.as_ptr(), 5, 4, &0, 1) },
        CORRIGO_OK
    );

    assert_eq!(
        unsafe { corrigo_rs_rebuild_shards(rs, shards.as_ptr(), 5, 4, &1, 1) },
        CORRIGO_ERROR_OVERLAP
    );
    let status = unsafe {
        corrigo_rs_repair_shards(
            rs,
            shards.as_ptr(),
            5,
            4,
            null(),
            0,
            null_mut(),
            0,
            null_mut(),
        )
    };
    assert_eq!((status, bytes[0]), (CORRIGO_ERROR_OVERLAP, [1, 2, 3, 4]));
}

#[test]
fn buffers_may_touch_but_not_share_one_element() {
    let mut sweep = Sweep::default();
    let (rs, _) = handle!(
        sweep,
        corrigo_rs_new_standard(c"qr".as_ptr(), 3, 1),
        corrigo_rs_free
    );
    let mut symbols = [0u16; 5];
    let at = symbols.as_mut_ptr();
    let statuses = [0, 1, 3, 4]
        .map(|message| unsafe { corrigo_rs_encode_u16(rs, at.add(message), 1, at.add(1), 3) });
    assert_eq!(
        statuses,
        [
            CORRIGO_OK,
            CORRIGO_ERROR_OVERLAP,
            CORRIGO_ERROR_OVERLAP,
            CORRIGO_OK
        ]
    );
}

#[test]
fn each_outcome_has_its_number_and_only_a_verdict_sets_the_count() {
    let mut sweep = Sweep::default();
    let (rs, _) = handle!(
        sweep,
        corrigo_rs_new_standard(c"aztec-4".as_ptr(), 4, 1),
        corrigo_rs_free
    );
    let decode = |mut word: [u8; 4], len: usize, erasures: &[u32]| {
        let mut count = 99;
        let at = erasures.as_ptr();
        (
            unsafe {
                corrigo_rs_decode_u8(
                    rs,
                    0,
                    word.as_mut_ptr(),
                    len,
                    at,
                    erasures.len(),
                    null_mut(),
                    0,
                    &mut count,
                )
            },
            count,
        )
    };
    assert_eq!(decode([0, 0, 0, 1], 4, &[]), (0, 1));
    assert_eq!(decode([0, 0, 1, 1], 4, &[]), (1, 0));
    assert_eq!(decode([0; 4], 3, &[]), (3, 99));
    assert_eq!(decode([16; 4], 4, &[]), (6, 99));
    assert_eq!(decode([0; 4], 4, &[4]), (7, 99));
    assert_eq!(unsafe { corrigo_rm_new(0, &mut null_mut()) }, 4);
    assert_eq!(unsafe { corrigo_hadamard_i16(31, null_mut(), 0) }, 10);
    // With no results to write, only the product of the count and n can show that it wrapped.
    for count in [2, usize::MAX / 4 + 2] {
        assert_eq!(
            unsafe { corrigo_rs_decode_batch_u8(rs, 0, [0; 4].as_mut_ptr(), 4, null_mut(), count) },
            3
        );
    }
}

#[test]
fn a_shard_may_not_hold_the_list_of_missing_ones() {
    let mut sweep = Sweep::default();
    let (rs, _) = handle!(
        sweep,
        corrigo_rs_new_standard(c"qr".as_ptr(), 2, 1),
        corrigo_rs_free
    );
    let mut words = [0u32; 2];
    let at = words.as_mut_ptr();
    assert_eq!(
        unsafe {
            corrigo_rs_rebuild_shards(rs, [at.cast(), at.add(1).cast()].as_ptr(), 2, 4, at, 1)
        },
        CORRIGO_ERROR_OVERLAP
    );
}
