//! Gathers a volume's recovery slices, even those whose headers are damaged or gone.
//!
//! A volume's exponents are consecutive. So a damaged header is believed if a neighbour agrees with
//! it, and the packets between two that are believed take the exponents between theirs. A mistake
//! costs little: it gives a recovery slice that is all wrong, which the rescue leaves out.

use super::RecoverySlice;
use super::packet::RECOVERY_HEADER_LEN;
use super::scan::{PacketSpan, Volume};
use super::volumes;
use crate::hash::Digest;
use crate::limits::MAX_EXPONENT;
use crate::source::Extent;

/// The order of the slices' constants in GF(65536). Exponents are taken modulo this.
const ORDER: i64 = MAX_EXPONENT as i64 + 1;

/// Where a recovery packet may start.
#[derive(Clone, Copy)]
struct Slot {
    offset: u64,
    /// The exponent in its header, if it has one.
    claim: Option<i64>,
    is_sound: bool,
}

pub fn gather(volume: &Volume, set: &Digest, slice_len: u64) -> Vec<RecoverySlice> {
    let slots = slots(volume, set, RECOVERY_HEADER_LEN + slice_len);
    let named = volumes::exponents_in_name(&volume.source.path);
    // The name's range acts as a sound packet before the first, and another after the last.
    let before = named.as_ref().map(|range| i64::from(range.start) - 1);
    let after = named.as_ref().map(|range| i64::from(range.end));
    let believed = believed(&slots, before, after);

    let mut slices = Vec::new();
    let mut keep = |slot: &Slot, exponent: i64| {
        slices.push(RecoverySlice {
            exponent: (exponent % ORDER) as u32,
            extent: Extent::new(&volume.source, slot.offset + RECOVERY_HEADER_LEN, slice_len),
            is_sound: slot.is_sound,
        });
    };
    let mut previous = before;
    let mut start = 0;
    for (index, exponent) in believed.into_iter().chain(after.map(|e| (slots.len(), e))) {
        if let Some(previous) = previous {
            let between = those_that_fit(&slots[start..index], exponent - previous - 1);
            for (slot, exponent) in between.iter().zip(previous + 1..) {
                keep(slot, exponent);
            }
        }
        if let Some(slot) = slots.get(index) {
            keep(slot, exponent);
        }
        previous = Some(exponent);
        start = index + 1;
    }
    slices
}

/// The slots of a volume: each span that looks like a recovery packet, and as many more as fit in
/// the gaps between spans.
fn slots(volume: &Volume, set: &Digest, packet_len: u64) -> Vec<Slot> {
    let is_slot = |span: &PacketSpan| match span.is_sound {
        true => span.is_recovery() && span.header.len == packet_len && span.header.set == *set,
        false => (span.is_recovery() || span.header.len == packet_len) && span.header.is_near(set),
    };
    // A gap may start with short packets that were wiped too, but it ends where a packet ends. So
    // slots are counted back from its end.
    let fill = |slots: &mut Vec<Slot>, start: u64, end: u64| {
        let count = end.saturating_sub(start) / packet_len;
        if slots.len() as u64 + count <= ORDER as u64 {
            slots.extend((1..=count).rev().map(|back| Slot {
                offset: end - back * packet_len,
                claim: None,
                is_sound: false,
            }));
        }
    };

    let mut slots = Vec::new();
    let mut hole = 0;
    for span in &volume.spans {
        fill(&mut slots, hole, span.offset);
        hole = span.offset.saturating_add(span.header.len);
        if is_slot(span) {
            hole = span.offset + packet_len;
            slots.push(Slot {
                offset: span.offset,
                claim: Some(span.header.exponent().into()),
                is_sound: span.is_sound,
            });
        }
    }
    fill(&mut slots, hole, volume.source.len);
    slots
}

/// The index and the exponent of each slot whose claim is believed.
fn believed(slots: &[Slot], before: Option<i64>, after: Option<i64>) -> Vec<(usize, i64)> {
    let indexed = slots.iter().enumerate();
    let claims: Vec<(usize, i64)> = indexed
        .filter_map(|(index, slot)| Some((index, slot.claim?)))
        .collect();
    // Each claim says what the first slot's exponent is, if there is no false slot before it.
    let origin = |&(index, exponent): &(usize, i64)| exponent - index as i64;
    let first_origin = before.map(|exponent| exponent + 1);
    let last_origin = after.map(|exponent| exponent - slots.len() as i64);

    let is_believed = |i: usize| {
        let left = claims[..i].last().map(origin).or(first_origin);
        let right = claims.get(i + 1).map(origin).or(last_origin);
        let is_alone = left.is_none() && right.is_none();
        let has_neighbour_agreeing = [left, right].contains(&Some(origin(&claims[i])));
        slots[claims[i].0].is_sound || is_alone || has_neighbour_agreeing
    };
    let kept = (0..claims.len()).filter(|&i| is_believed(i));
    kept.map(|i| claims[i]).collect()
}

/// Chooses slots for this many `exponents`: all the `slots` if they are as many, or else those with
/// headers if they are, or else none.
fn those_that_fit(slots: &[Slot], exponents: i64) -> Vec<Slot> {
    let mut slots = slots.to_vec();
    if slots.len() as i64 != exponents {
        slots.retain(|slot| slot.claim.is_some());
    }
    if slots.len() as i64 != exponents {
        slots.clear();
    }
    slots
}
