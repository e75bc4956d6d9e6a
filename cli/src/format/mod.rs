//! The Parity Volume Set Specification 2.0, read so that a damaged packet is still evidence.
//!
//! `packet` has the layout. `scan` lists the packets that `finder` sees in the volumes. From them
//! `description` gathers the files, with `vote` to mend a packet that has no sound copy, and
//! `recovery` gathers the recovery slices. `set` holds the result.
//!
//! `layout` shares recovery slices among volumes, and `creator` records how. From that, `losses`
//! says which volumes a set should have.

pub(crate) mod creator;
mod description;
mod finder;
pub(crate) mod layout;
pub(crate) mod losses;
pub(crate) mod packet;
mod recovery;
mod scan;
mod set;
pub(crate) mod volumes;
mod vote;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::failure::Result;
use crate::limits::MAX_EXPONENT;
use crate::source::Source;
pub(crate) use description::check_slice_len;
pub(crate) use scan::set_id;
pub use set::{FileEntry, RecoverySlice, Set, Volume};

impl Set {
    /// Reads the first set that its `own` volumes hold. The `others` may have more of its packets.
    pub fn read(
        own: &[Arc<Source>],
        others: &[Arc<Source>],
        advance: &dyn Fn(usize),
    ) -> Result<Self> {
        let mut packets = scan::Packets::default();
        for volume in own.iter().chain(others) {
            packets.scan(volume, advance)?;
        }
        let mut set = description::gather(&packets, own.len())?;
        for (index, volume) in packets.volumes.iter().enumerate() {
            set.add_volume(volume, index < own.len());
        }
        set.recovery
            .sort_by_key(|slice| (slice.exponent, !slice.is_sound));
        set.recovery.dedup_by_key(|slice| slice.exponent);
        Ok(set)
    }

    fn add_volume(&mut self, volume: &scan::Volume, is_own: bool) {
        let id = &self.id;
        let path = &volume.source.path;
        let has_set = volume.has_set(id);
        let has_other_set = volume.has_other_set(id);
        let recovery = match has_set {
            true => recovery::gather(volume, id, self.slice_len),
            false => Vec::new(),
        };
        let is_damaged = if has_set {
            let damaged_packets = volume.damaged_packets();
            self.damaged_packets += damaged_packets;
            // A volume that is truncated between two packets has no damaged one. But it lacks
            // recovery slices that its name promises, or the creator packet that every file has.
            let promised = volumes::count_in_name(path);
            let is_short = promised.is_some_and(|promised| recovery.len() < promised);
            damaged_packets > 0 || is_short || (self.creator.is_some() && !volume.has_creator)
        } else {
            !has_other_set
        };
        let exponents = exponents_of(path, &recovery);
        self.recovery.extend(recovery);
        if is_own || has_set {
            self.volumes.push(Volume {
                source: volume.source.clone(),
                is_own,
                has_set,
                has_other_set,
                is_damaged,
                exponents,
            });
        }
    }
}

/// The exponents that the name of a volume promises, or else the span of those `found` in it.
fn exponents_of(path: &Path, found: &[RecoverySlice]) -> Range<u32> {
    let named = volumes::count_in_name(path).and(volumes::exponents_in_name(path));
    let promised = named.filter(|named| named.end <= MAX_EXPONENT + 1);
    let exponents = || found.iter().map(|slice| slice.exponent);
    let span = exponents().min().zip(exponents().max());
    let span = span.map(|(first, last)| first..last + 1);
    promised.or(span).unwrap_or_default()
}
