//! `corrigo_soft`.

use super::boundary::{Args, call, free, handle, property, select};
use super::layout::layout;
use super::rm::unsigned;
use super::{corrigo_bch, corrigo_rs, corrigo_status};
use crate::error::{check_batch, ensure};
use crate::memory;
use crate::{BitFormat, Result, Soft, SoftDecoder, SoftInput, SoftMethod};

/// A soft-decision decoder for a Reed-Solomon or BCH code. Hard decoding runs first, and a
/// Reed-Solomon word that it repairs comes back as it repairs it, unless the guard refuses it.
/// Values may have any scale; NaN and infinity are refused. Results are deterministic.
pub struct corrigo_soft(SoftDecoder);

/// The soft methods that suit the code and the input, in turn.
pub const CORRIGO_SOFT_AUTO: u32 = 0;
/// Ordered statistics with box-and-match, for GF(2^m). Best on Gaussian noise.
pub const CORRIGO_SOFT_ORDERED_STATISTICS: u32 = 1;
/// Generalised minimum distance, then random erasure trials. Best on bursts and for FSK.
pub const CORRIGO_SOFT_ERASURE_TRIALS: u32 = 2;
/// Koetter-Vardy, the textbook reference.
pub const CORRIGO_SOFT_KOETTER_VARDY: u32 = 3;
/// Joined to a method with `|`: no guard, for simulations that send the all-zero word.
pub const CORRIGO_SOFT_UNGUARDED: u32 = 0x4000000;

const METHODS: [SoftMethod; 4] = [
    SoftMethod::Auto,
    SoftMethod::OrderedStatistics,
    SoftMethod::ErasureTrials,
    SoftMethod::KoetterVardy,
];

/// Values as in `corrigo_soft_decode_bits_f32`.
pub const CORRIGO_INPUT_BITS: u32 = 0;
/// Values as in `corrigo_soft_decode_matrix`.
pub const CORRIGO_INPUT_MATRIX: u32 = 1;
/// Values as in `corrigo_soft_decode_symbols`. Only this input has symbols beside its values.
pub const CORRIGO_INPUT_SYMBOLS: u32 = 2;

/// A decoder by a `CORRIGO_SOFT_...` method. `effort` is 1 to 9, each step about four times the
/// work; 0 is the default, 5. An answer that hard decoding would not give is refused, as
/// `CORRIGO_UNCORRECTABLE`, when its risk is above `max_risk`: 1e-6 is a good choice.
///
/// It is guarded against a channel with no frame in it. It refuses any answer, hard decoding's
/// included, that a short linear recurrence generates: a dead carrier, a preamble, a randomiser's
/// sequence, and so also the all-zero word. It levels steady tones in a matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_new(
    rs: *const corrigo_rs,
    method: u32,
    effort: u32,
    max_risk: f64,
    out: *mut *mut corrigo_soft,
) -> corrigo_status {
    call(|args| {
        let rs = &handle("rs", rs)?.0;
        create(args, method, &METHODS, out, &|method| {
            SoftDecoder::new(rs, method, effort, max_risk)
        })
    })
}

/// The same for a binary BCH code, by ordered statistics: `method` is `CORRIGO_SOFT_AUTO` or
/// `CORRIGO_SOFT_ORDERED_STATISTICS`. Each of a word's n bits is a symbol, 0 or 1, in the order
/// sent whatever the code's flags: the data, then the parity, with no spare bits. Hard decoding's
/// answer gives way to a likelier one whose risk is within `max_risk`. No risk is below 2^-(n - k),
/// so a short code needs a high `max_risk`. A frame's words must be whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_new_bch(
    bch: *const corrigo_bch,
    method: u32,
    effort: u32,
    max_risk: f64,
    out: *mut *mut corrigo_soft,
) -> corrigo_status {
    call(|args| {
        let bch = &handle("bch", bch)?.0;
        create(args, method, &METHODS[..2], out, &|_| {
            SoftDecoder::for_bch(bch, effort, max_risk)
        })
    })
}

/// Makes a decoder by one of the `methods`, which C may have joined with the flag for no guard.
unsafe fn create(
    args: &mut Args,
    method: u32,
    methods: &[SoftMethod],
    out: *mut *mut corrigo_soft,
    make: &dyn Fn(SoftMethod) -> Result<SoftDecoder>,
) -> Result<()> {
    let is_guarded = method & CORRIGO_SOFT_UNGUARDED == 0;
    let method = select("method", method & !CORRIGO_SOFT_UNGUARDED, methods)?;
    args.create(out, || {
        let decoder = make(method)?;
        Ok(corrigo_soft(if is_guarded {
            decoder
        } else {
            decoder.unguarded()
        }))
    })
}

/// The same decoder, for soft bits written another way.
/// `format` joins `CORRIGO_BITS_...` flags with `|`, in place of any that the decoder has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_new_formatted(
    soft: *const corrigo_soft,
    format: u32,
    out: *mut *mut corrigo_soft,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("soft", soft)?.0;
        args.create(out, || {
            decoder
                .with_format(BitFormat::from_bits("format", format)?)
                .map(corrigo_soft)
        })
    })
}

/// The same decoder with a guard, whether or not `soft` has one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_new_guarded(
    soft: *const corrigo_soft,
    out: *mut *mut corrigo_soft,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("soft", soft)?.0;
        args.create(out, || decoder.guarded().map(corrigo_soft))
    })
}

/// Frees a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_free(soft: *mut corrigo_soft) {
    free(soft)
}

/// The symbols in a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_n(soft: *const corrigo_soft) -> usize {
    property("soft", soft, |soft| soft.0.code().n())
}

/// Evaluates `$body` with `$input` as the decoder's format reads it.
macro_rules! as_formatted {
    ($decoder:ident, $input:ident, $body:expr) => {
        match (unsigned($decoder.format, $input.values()), $input) {
            (Some(bytes), SoftInput::Bits(_)) => {
                let $input = SoftInput::Bits(bytes);
                $body
            }
            _ => $body,
        }
    };
}

unsafe fn decode<T: Soft>(
    args: &mut Args,
    soft: *const corrigo_soft,
    input: SoftInput<T>,
    word: *mut u16,
    word_len: usize,
    risk: *mut f64,
) -> Result<()> {
    let decoder = &handle("soft", soft)?.0;
    let word = args.output("word", word, word_len)?;
    let risk = args.optional("risk", risk, 1)?.map(|risk| &mut risk[0]);
    as_formatted!(decoder, input, decoder.decode(input, word, risk))
}

/// Decodes n * m values over GF(2^m): each symbol's most significant bit first, and positive
/// means 0. `word` gets the codeword, and is left alone on failure. `risk` (may be NULL, which is
/// faster) gets a bound on the chance that noise alone would fit a codeword so well.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_decode_bits_f32(
    soft: *const corrigo_soft,
    values: *const f32,
    values_len: usize,
    word: *mut u16,
    word_len: usize,
    risk: *mut f64,
) -> corrigo_status {
    call(|args| {
        let input = SoftInput::Bits(args.input("values", values, values_len)?);
        decode(args, soft, input, word, word_len, risk)
    })
}

/// `corrigo_soft_decode_bits_f32` for 8-bit values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_decode_bits_i8(
    soft: *const corrigo_soft,
    values: *const i8,
    values_len: usize,
    word: *mut u16,
    word_len: usize,
    risk: *mut f64,
) -> corrigo_status {
    call(|args| {
        let input = SoftInput::Bits(args.input("values", values, values_len)?);
        decode(args, soft, input, word, word_len, risk)
    })
}

/// The same for n rows of q scores, a row for each position, where higher means likelier:
/// log-likelihoods, or FSK tone powers. It takes any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_decode_matrix(
    soft: *const corrigo_soft,
    scores: *const f32,
    scores_len: usize,
    word: *mut u16,
    word_len: usize,
    risk: *mut f64,
) -> corrigo_status {
    call(|args| {
        let input = SoftInput::Matrix(args.input("scores", scores, scores_len)?);
        decode(args, soft, input, word, word_len, risk)
    })
}

/// The same for n hard symbols with a reliability each: 0 for an erasure, and higher for surer.
/// It takes any field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_decode_symbols(
    soft: *const corrigo_soft,
    symbols: *const u16,
    symbols_len: usize,
    reliabilities: *const f32,
    reliabilities_len: usize,
    word: *mut u16,
    word_len: usize,
    risk: *mut f64,
) -> corrigo_status {
    call(|args| {
        let input = SoftInput::Symbols(
            args.input("symbols", symbols, symbols_len)?,
            args.input("reliabilities", reliabilities, reliabilities_len)?,
        );
        decode(args, soft, input, word, word_len, risk)
    })
}

fn form<'a, T: Soft>(input: u32, values: &'a [T], symbols: &'a [u16]) -> Result<SoftInput<'a, T>> {
    let form = select(
        "input",
        input,
        &[
            SoftInput::Bits(values),
            SoftInput::Matrix(values),
            SoftInput::Symbols(symbols, values),
        ],
    )?;
    ensure!(
        input == CORRIGO_INPUT_SYMBOLS || symbols.is_empty(),
        Length,
        "symbols has length {}, but must be empty unless input is CORRIGO_INPUT_SYMBOLS",
        symbols.len()
    );
    Ok(form)
}

unsafe fn decode_frame<T: Soft>(
    soft: *const corrigo_soft,
    input: u32,
    order: u32,
    depth: usize,
    values: *const T,
    values_len: usize,
    symbols: *const u16,
    symbols_len: usize,
    frame: *mut u16,
    frame_len: usize,
    risks: *mut f64,
    risks_len: usize,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("soft", soft)?.0;
        let input = form(
            input,
            args.input("values", values, values_len)?,
            args.input("symbols", symbols, symbols_len)?,
        )?;
        let layout = layout(order, depth)?;
        let frame = args.output("frame", frame, frame_len)?;
        let risks = args.optional("risks", risks, risks_len)?;
        as_formatted!(
            decoder,
            input,
            decoder.decode_frame(layout, input, frame, risks)
        )
    })
}

/// Decodes a frame as `corrigo_rs_encode_frame_u8` writes it, shortened or not, from a
/// `CORRIGO_INPUT_...` in the order sent. `risks` (may be NULL) gets `depth` entries: each word's
/// risk, or -1 for a word that is refused, whose part of `frame` is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_decode_frame_f32(
    soft: *const corrigo_soft,
    input: u32,
    order: u32,
    depth: usize,
    values: *const f32,
    values_len: usize,
    symbols: *const u16,
    symbols_len: usize,
    frame: *mut u16,
    frame_len: usize,
    risks: *mut f64,
    risks_len: usize,
) -> corrigo_status {
    decode_frame(
        soft,
        input,
        order,
        depth,
        values,
        values_len,
        symbols,
        symbols_len,
        frame,
        frame_len,
        risks,
        risks_len,
    )
}

/// `corrigo_soft_decode_frame_f32` for 8-bit values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_decode_frame_i8(
    soft: *const corrigo_soft,
    input: u32,
    order: u32,
    depth: usize,
    values: *const i8,
    values_len: usize,
    symbols: *const u16,
    symbols_len: usize,
    frame: *mut u16,
    frame_len: usize,
    risks: *mut f64,
    risks_len: usize,
) -> corrigo_status {
    decode_frame(
        soft,
        input,
        order,
        depth,
        values,
        values_len,
        symbols,
        symbols_len,
        frame,
        frame_len,
        risks,
        risks_len,
    )
}

unsafe fn candidates<T: Soft>(
    soft: *const corrigo_soft,
    input: u32,
    values: *const T,
    values_len: usize,
    symbols: *const u16,
    symbols_len: usize,
    codewords: *mut u16,
    codewords_len: usize,
    costs: *mut f64,
    risks: *mut f64,
    count: usize,
    found: *mut usize,
) -> corrigo_status {
    call(|args| {
        let decoder = &handle("soft", soft)?.0;
        let input = form(
            input,
            args.input("values", values, values_len)?,
            args.input("symbols", symbols, symbols_len)?,
        )?;
        let codewords = args.output("codewords", codewords, codewords_len)?;
        let n = decoder.code().n();
        check_batch("codewords", codewords_len, count, "word", n)?;
        let costs = args.optional("costs", costs, count)?;
        let risks = args.optional("risks", risks, count)?;
        let found = args.result("found", found)?;
        let list = as_formatted!(decoder, input, decoder.candidates(input, count))?;
        *found = list.len();
        codewords
            .chunks_exact_mut(n)
            .zip(&list)
            .for_each(|(to, candidate)| to.copy_from_slice(&candidate.codeword));
        memory::fill_from(costs.unwrap_or_default(), list.iter().map(|c| c.cost));
        memory::fill_from(risks.unwrap_or_default(), list.iter().map(|c| c.risk));
        Ok(())
    })
}

/// The `count` likeliest codewords that the search meets, best first and end to end; `found` gets
/// their number, which may be less. None is refused for its risk, so check each with a CRC. `costs`
/// gets how much less likely each is than the hard decisions, in the input's units, and `risks` its
/// risk; either may be NULL. A word that is found only once bursts or tones are attenuated, and has
/// less risk than the likeliest, comes first whatever its cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_candidates_f32(
    soft: *const corrigo_soft,
    input: u32,
    values: *const f32,
    values_len: usize,
    symbols: *const u16,
    symbols_len: usize,
    codewords: *mut u16,
    codewords_len: usize,
    costs: *mut f64,
    risks: *mut f64,
    count: usize,
    found: *mut usize,
) -> corrigo_status {
    candidates(
        soft,
        input,
        values,
        values_len,
        symbols,
        symbols_len,
        codewords,
        codewords_len,
        costs,
        risks,
        count,
        found,
    )
}

/// `corrigo_soft_candidates_f32` for 8-bit values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corrigo_soft_candidates_i8(
    soft: *const corrigo_soft,
    input: u32,
    values: *const i8,
    values_len: usize,
    symbols: *const u16,
    symbols_len: usize,
    codewords: *mut u16,
    codewords_len: usize,
    costs: *mut f64,
    risks: *mut f64,
    count: usize,
    found: *mut usize,
) -> corrigo_status {
    candidates(
        soft,
        input,
        values,
        values_len,
        symbols,
        symbols_len,
        codewords,
        codewords_len,
        costs,
        risks,
        count,
        found,
    )
}
