//! The cost of each step of a search, in the units of its budget.
//!
//! A unit of work is about one processor cycle. The figures are the same on every machine, so that
//! a word's result does not depend on the processor. Changing one changes which words are found.

use crate::field::Field;

/// What a search may spend at the default effort, on a code of up to [`BASE_SIZE`].
const DEFAULT_BUDGET: u64 = 10_000_000;

pub(super) const DEFAULT_EFFORT: u32 = 5;

/// n · (n - k) for RS(255,223). A larger code gets a budget in proportion.
const BASE_SIZE: u64 = 255 * 32;

/// Tones get this many times the work, since they have no fast method like ordered statistics.
const TONES_FACTOR: u64 = 3;

/// The budget of a search. Each step of effort multiplies it by 4.
pub(super) fn budget(effort: u32, n: usize, r: usize, has_tones: bool) -> u64 {
    let at_base_size = DEFAULT_BUDGET * 4u64.pow(effort) / 4u64.pow(DEFAULT_EFFORT);
    let size = (n as u64 * r as u64 / BASE_SIZE).max(1);
    at_base_size * size * if has_tones { TONES_FACTOR } else { 1 }
}

/// The bits of RS(255,223), times its parity bits.
const BASE_BINARY_SIZE: u64 = BASE_SIZE * 8 * 8;

/// A short binary code gets no less than 1 / this of the budget. At the default effort that is a
/// few rounds of ordered statistics, which bring (63,30) and (127,92) within 0.1 dB of maximum
/// likelihood.
const SHORT_BINARY_DIVISOR: u64 = 32;

/// The budget for a binary code, in proportion to its size.
pub(super) fn binary_budget(effort: u32, n: usize, r: usize) -> u64 {
    let at_base_size = budget(effort, 0, 0, false);
    let parts = (SHORT_BINARY_DIVISOR * n as u64 * r as u64 / BASE_BINARY_SIZE).max(1);
    at_base_size / SHORT_BINARY_DIVISOR * parts
}

/// The cost of bounding the risk of a codeword of n symbols, and ranking it.
pub(super) fn offer(n: usize) -> u64 {
    1500 + 8 * n as u64
}

/// The cost of sorting `bits` bits, and eliminating a binary matrix eight pivots at a time.
pub(super) fn elimination(rows: usize, columns: usize, bits: usize) -> u64 {
    let passes = rows.div_ceil(8) as u64;
    let vectors_per_column = rows.div_ceil(256) as u64;
    let per_pass = (columns as u64 + 512) * (4 + 3 * vectors_per_column);
    let sorting = 30 * bits as u64;
    passes * per_pass + sorting
}

/// The cost of storing a pattern in its box, and looking for its match.
pub(super) const PER_PATTERN: u64 = 16;

/// The cost of weighing a match, and of each bit that it flips.
pub(super) const PER_MATCH: u64 = 60;
pub(super) const PER_FLIP: u64 = 8;

/// The cost of setting up a turn of erasure trials, for each unreliable position.
pub(super) const PER_DOUBTFUL_POSITION: u64 = 300;

/// A product of symbols wider than a byte takes four times the shuffles.
fn per_product(field: &Field) -> u64 {
    if field.order() > 256 { 4 } else { 1 }
}

/// The cost of a trial in each lane, each of which may erase any of `erasable` positions.
pub(super) fn trials(
    field: &Field,
    points: usize,
    syndromes: usize,
    erasable: usize,
    max_errors: usize,
) -> u64 {
    let errors = max_errors as u64;
    let erasing = 4 * erasable as u64 * (syndromes as u64 + 8);
    let berlekamp_massey = 60 * errors * (errors + 3);
    let chien = 5 * points as u64 * (errors + 2);
    per_product(field) * (erasing + berlekamp_massey + chien)
}

/// The cost of decoding one word with erasures.
pub(super) fn hard_decoding(field: &Field, n: usize, r: usize) -> u64 {
    per_product(field) * (1000 + r * (40 + n / 8)) as u64
}

/// The cost of field products that are done a vector at a time.
pub(super) fn bulk_products(field: &Field, products: u64) -> u64 {
    let has_byte_shuffles = field.is_binary() && field.order() <= 256;
    products / if has_byte_shuffles { 12 } else { 3 }
}
