//! The released Rust API. If this stops compiling, so does someone's program: only add to it.
#![allow(clippy::type_complexity, reason = "each signature is spelled out")]

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

use corrigo::*;

macro_rules! implements {
    ($type:ty: $($bound:path),*) => {{
        fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static $(+ $bound)*>() {}
        check::<$type>();
    }};
}

#[rustfmt::skip]
fn signatures<S: Symbol, T: Soft, X: Sample>() {
    let _: Vec<Backend> = Backend::available().collect();
    let _: fn(&str) -> Result<Backend> = Backend::named;
    let _: fn() -> Result<Backend> = Backend::selected;
    let _: fn(Backend) -> &'static str = Backend::name;
    let _: fn(&PermutationDecoder, &[u16], ImageOrder) -> Result<BinaryImage> = BinaryImage::new;
    let _: for<'a> fn(&'a BinaryImage) -> &'a PermutationDecoder = BinaryImage::decoder;
    let _: fn(&BinaryImage) -> usize = BinaryImage::n;
    let _: fn(&BinaryImage) -> usize = BinaryImage::word_bytes;
    let _: fn(&BinaryImage, &[u16], &mut [u8]) -> Result<()> = BinaryImage::to_bits;
    let _: fn(&BinaryImage, &[u8], &mut [u16]) -> Result<()> = BinaryImage::to_symbols;
    let _: fn(&BinaryImage, usize, &mut [u32]) -> Result<()> = BinaryImage::permutation;
    let _: fn(&BinaryImage, &mut [u8]) -> Result<usize> = BinaryImage::decode;
    let _: fn(&BinaryImage) -> Result<usize> = BinaryImage::burst_length;
    let _: fn(&Bivariate, usize) -> Result<Vec<Vec<u16>>> = Bivariate::y_roots;
    let _: fn(&Field, &[u16], usize) -> Result<Bivariate> = Bivariate::new;
    let _: for<'a> fn(&'a Bivariate) -> &'a Field = Bivariate::field;
    let _: for<'a> fn(&'a Bivariate) -> &'a [Vec<u16>] = Bivariate::rows;
    let _: fn(&Bivariate, usize) -> usize = Bivariate::weighted_degree;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> bool = Error::is_uncorrectable;
    let _: fn(&Field, u16, &[S], &mut [S]) -> Result<()> = Field::mul_add::<S>;
    let _: fn(u32, u32) -> Result<Field> = Field::binary;
    let _: fn(u32) -> Result<Field> = Field::prime;
    let _: fn(&Field, Backend) -> Field = Field::with_backend;
    let _: fn(&Field) -> Backend = Field::backend;
    let _: fn(&Field) -> usize = Field::order;
    let _: fn(&Field) -> u32 = Field::characteristic;
    let _: fn(&Field) -> u32 = Field::degree;
    let _: fn(&Field) -> u16 = Field::alpha;
    let _: fn(&Field) -> u16 = Field::one;
    let _: fn(&Field, u16, u16) -> u16 = Field::add;
    let _: fn(&Field, u16, u16) -> u16 = Field::sub;
    let _: fn(&Field, u16) -> u16 = Field::neg;
    let _: fn(&Field, u16, u16) -> u16 = Field::mul;
    let _: fn(&Field, u16, u16) -> Option<u16> = Field::div;
    let _: fn(&Field, u16) -> Option<u16> = Field::inv;
    let _: fn(&Field, u16, u64) -> u16 = Field::pow;
    let _: fn(&Field, u64) -> u16 = Field::exp;
    let _: fn(&Field, u16) -> Option<u32> = Field::log;
    let _: fn(&Field, &str, &[S]) -> Result<()> = Field::check::<S>;
    let _: fn(&Field) -> Result<Vec<u16>> = Field::trace_orthogonal_basis;
    let _: fn(usize) -> Layout = Layout::interleaved;
    let _: fn(&LinearCode, usize) -> Result<u64> = LinearCode::largest_list;
    let _: fn(&LinearCode) -> Result<usize> = LinearCode::minimum_distance;
    let _: fn(&LinearCode, &[u16]) -> Result<Vec<u64>> = LinearCode::distance_distribution;
    let _: fn(&LinearCode, &[u16]) -> Result<Vec<Candidate>> = LinearCode::nearest;
    let _: fn(&LinearCode, &[u16], usize) -> Result<Vec<Candidate>> = LinearCode::ball;
    let _: fn(&Field, &[u16], usize, usize) -> Result<LinearCode> = LinearCode::new;
    let _: fn(&LinearCode, &[u32]) -> Result<LinearCode> = LinearCode::with_information_set;
    let _: for<'a> fn(&'a LinearCode) -> &'a Field = LinearCode::field;
    let _: fn(&LinearCode) -> usize = LinearCode::n;
    let _: fn(&LinearCode) -> usize = LinearCode::k;
    let _: for<'a> fn(&'a LinearCode) -> &'a [u16] = LinearCode::systematic;
    let _: for<'a> fn(&'a LinearCode) -> &'a [u32] = LinearCode::information_set;
    let _: for<'a> fn(&'a LinearCode) -> &'a [u32] = LinearCode::redundancy;
    let _: fn(&LinearCode, &[u16], &mut [u16]) -> Result<()> = LinearCode::encode;
    let _: fn(&LinearCode, &[u16], &mut [u16]) -> Result<()> = LinearCode::syndrome;
    let _: fn(&ReedSolomon, ListMethod, usize) -> Result<ListDecoder> = ListDecoder::new;
    let _: fn(&ReedSolomon, ListMethod, usize, u64, usize) -> Result<ListDecoder> = ListDecoder::with_limits;
    let _: for<'a> fn(&'a ListDecoder) -> &'a ReedSolomon = ListDecoder::code;
    let _: for<'a> fn(&'a ListDecoder) -> &'a Plan = ListDecoder::plan;
    let _: fn(&ListDecoder, &[u16], &[u32]) -> Result<Vec<Candidate>> = ListDecoder::decode;
    let _: fn(&ListDecoder, &[u16]) -> Result<Bivariate> = ListDecoder::interpolate;
    let _: fn(u32, u32, &[u32], usize) -> Result<MappedReedMuller> = MappedReedMuller::new;
    let _: fn(MappedReedMuller, Backend) -> MappedReedMuller = MappedReedMuller::with_backend;
    let _: fn(&MappedReedMuller) -> usize = MappedReedMuller::n;
    let _: fn(&MappedReedMuller) -> usize = MappedReedMuller::k;
    let _: fn(&MappedReedMuller) -> usize = MappedReedMuller::word_bytes;
    let _: fn(&MappedReedMuller, &[u32], &mut [u8]) -> Result<()> = MappedReedMuller::encode;
    let _: fn(&MappedReedMuller, &[u8], &mut [u32], Option<&mut [u32]>) -> Result<()> = MappedReedMuller::decode;
    let _: fn(&MappedReedMuller, &[T], &mut [u32], Option<&mut [T::Correlation]>) -> Result<()> = MappedReedMuller::decode_soft::<T>;
    let _: fn(u32, usize) -> Result<MappedReedMuller> = MappedReedMuller::repeated;
    let _: fn() -> Result<MappedReedMuller> = MappedReedMuller::dvb_s2;
    let _: fn(usize, usize) -> Result<MappedReedMuller> = MappedReedMuller::lte;
    let _: fn() -> Result<Pasquier> = Pasquier::new;
    let _: fn(Pasquier, Backend) -> Pasquier = Pasquier::with_backend;
    let _: fn(&Pasquier, &[u32], &mut [u64]) -> Result<()> = Pasquier::encode;
    let _: fn(&Pasquier, &mut [u64], Option<&mut [i8]>) -> Result<()> = Pasquier::decode;
    let _: fn(&PermutationDecoder, usize) -> Result<Coverage> = PermutationDecoder::coverage;
    let _: fn(&ReedSolomon, Family) -> Result<PermutationDecoder> = PermutationDecoder::for_family;
    let _: fn(&LinearCode, &[u32], usize) -> Result<PermutationDecoder> = PermutationDecoder::new;
    let _: for<'a> fn(&'a PermutationDecoder) -> &'a LinearCode = PermutationDecoder::code;
    let _: fn(&PermutationDecoder) -> usize = PermutationDecoder::t;
    let _: fn(&PermutationDecoder) -> usize = PermutationDecoder::count;
    let _: fn(&PermutationDecoder) -> (usize, Vec<&[u16]>) = |decoder| (decoder.permutations().len(), decoder.permutations().collect());
    let _: fn(&PermutationDecoder, &mut [u16]) -> Result<usize> = PermutationDecoder::decode;
    let _: fn(&PermutationDecoder, &mut [u16]) -> Result<(usize, Answered)> = PermutationDecoder::decode_with_fallback;
    let _: fn(&ReedSolomon, ListMethod, usize, usize) -> Result<Plan> = Plan::new;
    let _: fn(&ReedMuller, &[u8], usize) -> Result<Vec<(u32, u32)>> = ReedMuller::list;
    let _: fn(&ReedMuller, &[T], usize) -> Result<Vec<(u32, f64)>> = ReedMuller::best::<T>;
    let _: fn(u32) -> Result<ReedMuller> = ReedMuller::new;
    let _: fn(&ReedMuller, Backend) -> ReedMuller = ReedMuller::with_backend;
    let _: fn(&ReedMuller) -> u32 = ReedMuller::m;
    let _: fn(&ReedMuller) -> usize = ReedMuller::n;
    let _: fn(&ReedMuller) -> usize = ReedMuller::k;
    let _: fn(&ReedMuller) -> usize = ReedMuller::t;
    let _: fn(&ReedMuller) -> usize = ReedMuller::word_bytes;
    let _: fn(&ReedMuller, &[u32], &mut [u8]) -> Result<()> = ReedMuller::encode;
    let _: fn(&ReedMuller, &[u8], &mut [u32]) -> Result<()> = ReedMuller::read;
    let _: fn(&ReedMuller, RmMethod, &[u8], &mut [u32], Option<&mut [u32]>) -> Result<()> = ReedMuller::decode;
    let _: fn(&ReedMuller, &[T], &mut [u32], Option<&mut [T::Correlation]>, Option<&mut [T::Correlation]>) -> Result<()> = ReedMuller::decode_soft::<T>;
    let _: fn(&ReedSolomon, &[S], &mut [S]) -> Result<()> = ReedSolomon::encode_batch::<S>;
    let _: fn(&ReedSolomon, RsMethod, &mut [S], Option<&mut [i32]>) -> Result<()> = ReedSolomon::decode_batch::<S>;
    let _: fn(&ReedSolomon, RsMethod, &mut [S], &[u32], Option<&mut [u32]>) -> Result<usize> = ReedSolomon::decode::<S>;
    let _: fn(&ReedSolomon, RsMethod, &mut [S], &[u32], Option<&mut [u32]>) -> Result<usize> = ReedSolomon::decode_shortened::<S>;
    let _: fn(&ReedSolomon, &[S], &mut [S]) -> Result<()> = ReedSolomon::encode::<S>;
    let _: fn(&ReedSolomon, &[S], &mut [S]) -> Result<()> = ReedSolomon::encode_systematic::<S>;
    let _: fn(&ReedSolomon, &[S]) -> Result<bool> = ReedSolomon::is_codeword::<S>;
    let _: fn(&ReedSolomon, Layout, &[S], &mut [S]) -> Result<()> = ReedSolomon::encode_frame::<S>;
    let _: fn(&ReedSolomon, RsMethod, Layout, &mut [S], &[u32], Option<&mut [i32]>) -> Result<()> = ReedSolomon::decode_frame::<S>;
    let _: fn(&ReedSolomon, Layout, &[S], &mut [S]) -> Result<()> = ReedSolomon::encode_split::<S>;
    let _: fn(&ReedSolomon, RsMethod, Layout, &mut [S], &mut [S], &[u32], Option<&mut [i32]>) -> Result<()> = ReedSolomon::decode_split::<S>;
    let _: fn(&ReedSolomon, &[S], &mut [S]) -> Result<()> = ReedSolomon::message::<S>;
    let _: fn(&Field, usize, usize, u32, u32) -> Result<ReedSolomon> = ReedSolomon::cyclic;
    let _: fn(&Field, &[u16], Option<&[u16]>, usize) -> Result<ReedSolomon> = ReedSolomon::evaluation;
    let _: fn(&ReedSolomon, usize) -> Result<ReedSolomon> = ReedSolomon::with_limit;
    let _: for<'a> fn(&'a ReedSolomon) -> &'a Field = ReedSolomon::field;
    let _: fn(&ReedSolomon) -> usize = ReedSolomon::n;
    let _: fn(&ReedSolomon) -> usize = ReedSolomon::k;
    let _: fn(&ReedSolomon) -> usize = ReedSolomon::t;
    let _: for<'a> fn(&'a ReedSolomon) -> &'a [u16] = ReedSolomon::points;
    let _: for<'a> fn(&'a ReedSolomon) -> &'a [u16] = ReedSolomon::multipliers;
    let _: fn(&ReedSolomon, &mut [&mut [u8]]) -> Result<()> = ReedSolomon::encode_shards;
    let _: fn(&ReedSolomon, &mut [&mut [u8]], &[u32]) -> Result<()> = ReedSolomon::rebuild_shards;
    let _: fn(&ReedSolomon, &mut [&mut [u8]], &[u32], Option<&mut [bool]>) -> Result<()> = ReedSolomon::repair_shards;
    let _: fn(&str, Option<(usize, usize)>) -> Result<ReedSolomon> = ReedSolomon::standard;
    let _: fn(usize, usize, usize) -> Result<Share> = Share::new;
    let _: fn() -> &'static [Standard] = Standard::all;
    let _: fn(&str) -> Result<Standard> = Standard::named;
    let _: fn(&Standard) -> &'static str = Standard::name;
    let _: fn(&Standard) -> &'static str = Standard::description;
    let _: fn(u32, &mut [X]) -> Result<()> = hadamard::<X>;
    let _: fn(Backend, u32, &mut [X]) -> Result<()> = hadamard_on::<X>;
    let _: fn(usize, usize) -> Result<usize> = radius::unique;
    let _: fn(usize, usize) -> Result<usize> = radius::sudan;
    let _: fn(usize, usize, usize) -> Result<usize> = radius::multiplicity;
    let _: fn(usize, usize) -> Result<usize> = radius::johnson;
    let _: fn(usize, usize) -> Result<usize> = radius::johnson_binary;
    let _: (usize, fn(u16) -> S, fn(S) -> u16, fn(T) -> f64, fn(X) -> f64, fn(i8) -> X) = (S::RANGE, S::new, S::get, T::into, X::into, X::from);
}

#[test]
#[rustfmt::skip]
fn the_released_rust_api_is_whole() {
    let _ = [signatures::<u8, i8, i16>, signatures::<u16, i16, i32>, signatures::<u8, f32, f32>, signatures::<u8, f32, f64>];
    let _: (<i8 as Soft>::Correlation, <i16 as Soft>::Correlation, <f32 as Soft>::Correlation) = (0u32, 0u64, 0f64);
    implements!(Error: std::error::Error);
    implements!(ErrorKind: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!([ErrorKind::Uncorrectable, ErrorKind::Pointer, ErrorKind::Length, ErrorKind::Parameter, ErrorKind::Selector, ErrorKind::Symbol, ErrorKind::Position, ErrorKind::Overlap, ErrorKind::Capacity, ErrorKind::Limit, ErrorKind::Memory, ErrorKind::Backend].map(|variant| variant as u8), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
    implements!(Error: Clone, Debug, Display, Eq, PartialEq);
    implements!(Field: Clone, Debug, Display);
    implements!(Candidate: Clone, Debug, Eq, Ord, PartialEq, PartialOrd);
    let _ = |distance: usize, codeword: Vec<u16>| Candidate { distance, codeword };
    implements!(LinearCode: Clone, Debug);
    implements!(ListDecoder: Debug);
    implements!(ListMethod: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!([ListMethod::Sudan, ListMethod::GuruswamiSudan].map(|variant| variant as u8), [0, 1]);
    implements!(Plan: Clone, Copy, Debug, Eq, PartialEq);
    let _ = |value: Plan| -> (usize, usize, usize, usize, u64, usize) { (value.radius, value.multiplicity, value.max_size, value.degree_bound, value.work, value.memory) };
    implements!(Share: Clone, Debug, PartialEq);
    let _ = |value: Share| -> (String, String, f64) { (value.covered, value.total, value.fraction) };
    implements!(Coverage: Clone, Debug, Eq, PartialEq);
    let _ = |value: Coverage| -> (u64, u64, Option<Vec<u32>>) { (value.covered, value.total, value.missed) };
    implements!(Family: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!([Family::Translations, Family::Multiplications, Family::Affine].map(|variant| variant as u8), [0, 1, 2]);
    implements!(ImageOrder: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!([ImageOrder::Word, ImageOrder::Class].map(|variant| variant as u8), [0, 1]);
    implements!(BinaryImage: Debug);
    implements!(Answered: Clone, Copy, Debug, Eq, PartialEq);
    let _ = |value: Answered| match value { Answered::Permutation => 0, Answered::Algebraic => 1, };
    implements!(PermutationDecoder: Clone, Debug);
    implements!(Pasquier: Debug);
    implements!(Bivariate: Clone, Debug);
    implements!(MappedReedMuller: Clone, Debug);
    implements!(RmMethod: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!([RmMethod::Hadamard, RmMethod::Litsyn, RmMethod::Exhaustive].map(|variant| variant as u8), [0, 1, 2]);
    implements!(ReedMuller: Clone, Copy, Debug);
    implements!(RsMethod: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!([RsMethod::Auto, RsMethod::BerlekampWelch, RsMethod::BerlekampMassey].map(|variant| variant as u8), [0, 1, 2]);
    implements!(SymbolOrder: Clone, Copy, Debug, Eq, PartialEq);
    let _ = |value: SymbolOrder| match value { SymbolOrder::HighestFirst => 0, SymbolOrder::LowestFirst => 1, };
    implements!(Layout: Clone, Copy, Debug, Eq, PartialEq);
    let _ = |depth: usize, order: SymbolOrder| Layout { depth, order };
    implements!(ReedSolomon: Clone, Debug);
    implements!(Standard: Clone, Copy, Debug);
    implements!(Backend: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!(limits::MAX_FIELD_ORDER, 65_536_usize);
    assert_eq!(limits::MAX_RM_M, 24_u32);
    assert_eq!(limits::MAX_RM_EXHAUSTIVE_M, 14_u32);
    assert_eq!(limits::MAX_HADAMARD_M, 30_u32);
    assert_eq!(limits::MAX_LIST_WORK, 68_719_476_736_u64);
    assert_eq!(limits::MAX_LIST_MEMORY, 268_435_456_usize);
    assert_eq!(limits::MAX_MULTIPLICITY, 65_536_usize);
    assert_eq!(limits::MAX_GENERATOR_ENTRIES, 1_048_576_usize);
    assert_eq!(limits::MAX_ENUMERATION, 4_294_967_296_u64);
    assert_eq!(limits::MAX_BALL_SYMBOLS, 67_108_864_usize);
    assert_eq!(limits::MAX_COSETS, 16_777_216_usize);
    assert_eq!(limits::MAX_PERMUTATION_ENTRIES, 2_097_152_usize);
    assert_eq!(limits::MAX_SHARE_LENGTH, 4096_usize);
    assert_eq!(limits::MAX_MAPPED_K, 17_u32);
    assert_eq!(limits::MAX_MAPPED_LENGTH, 1_048_576_usize);
}

/// What the second release adds.
#[rustfmt::skip]
fn signatures_2<S: Symbol, T: Soft + 'static, X: Summand>() {
    let _: fn(u32, u32, u32) -> Result<Field> = Field::extension;
    let _: fn(&ReedSolomon, &[u32], Option<&[u32]>, FrameFormat) -> Result<Framing> = Framing::new;
    let _: fn(&str) -> Result<Framing> = Framing::standard;
    let _: [fn(&Framing) -> usize; 4] = [Framing::words, Framing::data_len, Framing::frame_len, Framing::element_size];
    let _: fn(&Framing, &[S], &mut [S]) -> Result<()> = Framing::encode::<S>;
    let _: fn(&Framing, RsMethod, &mut [S], &[u32], Option<&mut [S]>, Option<&mut [i32]>) -> Result<()> = Framing::decode::<S>;
    let _: fn() -> Result<MappedReedMuller> = MappedReedMuller::dvb_s2x;
    let _: fn(&MappedReedMuller, BitFormat) -> Result<MappedReedMuller> = MappedReedMuller::with_format;
    let _: fn(&ReedMuller, BitFormat) -> Result<ReedMuller> = ReedMuller::with_format;
    let _: [fn(&ReedSolomon, usize) -> Result<usize>; 2] = [ReedSolomon::stream_len, ReedSolomon::stream_data_len];
    let _: fn(&ReedSolomon, &[S], &mut [S]) -> Result<()> = ReedSolomon::encode_stream::<S>;
    let _: fn(&ReedSolomon, RsMethod, &mut [S], &[u64], Option<&mut [S]>, Option<&mut [i32]>) -> Result<()> = ReedSolomon::decode_stream::<S>;
    let _: fn(&ReedSolomon, &[&[u8]], &mut [&mut [u8]]) -> Result<()> = ReedSolomon::encode_shards_split;
    let _: fn(&ReedSolomon, &[Option<&[u8]>], &mut [(usize, &mut [u8])]) -> Result<()> = ReedSolomon::rebuild_shards_split;
    let _: fn(&ReedSolomon, SoftMethod, u32, f64) -> Result<SoftDecoder> = SoftDecoder::new;
    let _: fn(&SoftDecoder, BitFormat) -> Result<SoftDecoder> = SoftDecoder::with_format;
    let _: for<'a> fn(&'a SoftDecoder) -> &'a ReedSolomon = SoftDecoder::code;
    let _: fn(&SoftDecoder, SoftInput<T>, &mut [u16], Option<&mut f64>) -> Result<()> = SoftDecoder::decode::<T>;
    let _: fn(&SoftDecoder, SoftInput<T>, usize) -> Result<Vec<SoftCandidate>> = SoftDecoder::candidates::<T>;
    let _: fn(&SoftDecoder, Layout, SoftInput<T>, &mut [u16], Option<&mut [f64]>) -> Result<()> = SoftDecoder::decode_frame::<T>;
    let _: [SoftInput<T>; 3] = [SoftInput::Bits(&[]), SoftInput::Matrix(&[]), SoftInput::Symbols(&[], &[])];
    let _: fn(u32, &mut [X]) -> Result<()> = hadamard::<X>;
    let _: fn(Backend, u32, &mut [X]) -> Result<()> = hadamard_on::<X>;
    let _: fn(TransformFormat, u32, &mut [X]) -> Result<()> = hadamard_as::<X>;
}

#[test]
#[rustfmt::skip]
fn the_second_released_rust_api_is_whole() {
    use std::hash::Hash;
    use {BitFormat as B, FrameFormat as F, TransformFormat as T};
    let _ = [signatures_2::<u8, u8, i64>, signatures_2::<u16, i8, f32>, signatures_2::<u8, i16, i16>, signatures_2::<u8, f32, f64>];
    let _: <u8 as Soft>::Correlation = 0u32;
    implements!(Framing: Clone, Debug);
    implements!(SoftDecoder: Debug);
    implements!(SoftInput<'static, f32>: Clone, Copy, Debug);
    implements!(SoftCandidate: Clone, Debug, PartialEq);
    let _ = |value: SoftCandidate| -> (Vec<u16>, f64, f64) { (value.codeword, value.cost, value.risk) };
    implements!(SoftMethod: Clone, Copy, Debug, Eq, PartialEq);
    assert_eq!([SoftMethod::Auto, SoftMethod::OrderedStatistics, SoftMethod::ErasureTrials, SoftMethod::KoetterVardy].map(|variant| variant as u8), [0, 1, 2, 3]);
    assert_eq!(ListMethod::Auto as u8, 2);
    implements!(BitFormat: Clone, Copy, Debug, Default, Eq, Hash, PartialEq);
    implements!(FrameFormat: Clone, Copy, Debug, Default, Eq, Hash, PartialEq);
    implements!(TransformFormat: Clone, Copy, Debug, Default, Eq, Hash, PartialEq);
    assert!((B::MSB_FIRST | B::LSB_FIRST | B::UNPACKED | B::POSITIVE_ONE | B::UNSIGNED).contains(B::UNSIGNED));
    assert!((F::DEALT | F::ROTATING | F::PARITY_BY_WORD | F::BY_WORD | F::PICKET_FENCE | F::LOWEST_FIRST).contains(F::DEALT));
    assert!((F::PADDED_AFTER | F::PUNCTURED | F::PACKED_MSB_FIRST | F::PACKED_LSB_FIRST).contains(F::PUNCTURED));
    assert!((T::SEQUENCY | T::DYADIC | T::DIVIDE_BY_N | T::ORTHONORMAL | T::INVERSE).contains(T::INVERSE));
    assert_eq!(limits::MAX_SOFT_EFFORT, 9_u32);
    assert_eq!(limits::MAX_SOFT_PARITY_BITS, 8192_usize);
    assert_eq!(limits::MAX_SOFT_CANDIDATES, 1024_usize);
    assert_eq!(limits::MAX_FRAME_SYMBOLS, 16_777_216_usize);
    assert_eq!(limits::MAX_FRAME_SHAPES, 16_usize);
}
