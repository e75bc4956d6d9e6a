//! Berlekamp–Massey for a binary word, on the logs of its syndromes.
//!
//! It finds the Λ of
//! [`textbook::syndrome::berlekamp_massey`](crate::textbook::syndrome::berlekamp_massey). Because
//! S_2j = S_j², every second discrepancy is 0, and those steps are left out.
//!
//! Source: E. R. Berlekamp, *Algebraic Coding Theory*, McGraw-Hill, 1968, section 7.6.

use crate::field::Logs;

/// The working memory for up to `limit` errors: Λ, its logs, and those of two versions of B.
#[inline(always)]
pub(super) fn room_for(limit: usize) -> usize {
    4 * (limit + 1)
}

/// The logs of Λ's L + 1 terms, unless L is above `limit`. `room` starts as zeros.
#[inline(always)]
pub(super) fn solve<'a>(
    logs: Logs,
    syndromes: &[u32],
    limit: usize,
    room: &'a mut [u32],
) -> Option<&'a [u32]> {
    let (lambda, room) = room.split_at_mut(limit + 1);
    let (lambda_logs, room) = room.split_at_mut(limit + 1);
    let (mut previous, mut spare) = room.split_at_mut(limit + 1);
    // Λ = B = 1, whose log is 0. No step changes Λ's constant term.
    let mut length = 0;
    let mut previous_length = 0;
    let mut previous_discrepancy = 0;
    let mut shift = 1;

    for j in (1..syndromes.len()).step_by(2) {
        let mut discrepancy = logs.exp(syndromes[j]);
        let earlier = syndromes[j - length..j].iter().rev();
        for (term, syndrome) in lambda_logs[1..=length].iter().zip(earlier) {
            discrepancy ^= logs.exp(term + syndrome);
        }
        if discrepancy == 0 {
            shift += 2;
            continue;
        }
        let discrepancy = logs.of(discrepancy);
        let correction = logs.of_quotient(discrepancy, previous_discrepancy);

        let grows = 2 * length < j;
        if grows {
            if j - length > limit {
                return None;
            }
            // A loop of a few terms is faster than a call to copy them.
            for i in 1..=length {
                spare[i] = std::hint::black_box(lambda_logs[i]);
            }
            for term in &mut lambda_logs[length + 1..=j - length] {
                *term = std::hint::black_box(logs.of(0));
            }
        }
        let terms = lambda[shift..].iter_mut().zip(&mut lambda_logs[shift..]);
        for ((term, log), of_previous) in terms.zip(&previous[..=previous_length]) {
            *term ^= u32::from(logs.exp(correction + of_previous));
            *log = logs.of(*term as u16);
        }
        if grows {
            std::mem::swap(&mut previous, &mut spare);
            previous_length = length;
            previous_discrepancy = discrepancy;
            length = j - length;
            shift = 0;
        }
        shift += 2;
    }
    Some(&lambda_logs[..=length])
}
