//! The Parity Volume Set Specification 2.0, read so that a damaged packet is still evidence.
//!
//! `packet` has the layout. `scan` lists the packets that `finder` sees in the volumes. From them
//! `description` gathers the files, with `vote` to mend a packet that has no sound copy, and
//! `recovery` gathers the recovery slices. `set` holds the result.

mod description;
mod finder;
pub(crate) mod packet;
mod recovery;
mod scan;
mod set;
pub(crate) mod volumes;
mod vote;

use std::sync::Arc;

use crate::failure::Result;
use crate::hash::Digest;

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
        let (id, mut set) = description::gather(&packets, own.len())?;
        for (index, volume) in packets.volumes.iter().enumerate() {
            set.add_volume(volume, &id, index < own.len());
        }
        set.recovery
            .sort_by_key(|slice| (slice.exponent, !slice.is_sound));
        set.recovery.dedup_by_key(|slice| slice.exponent);
        Ok(set)
    }

    fn add_volume(&mut self, volume: &scan::Volume, id: &Digest, is_own: bool) {
        let has_set = volume.has_set(id);
        let has_other_set = volume.has_other_set(id);
        let is_damaged = if has_set {
            let recovery = recovery::gather(volume, id, self.slice_len);
            let damaged_packets = volume.damaged_packets();
            // A volume that is truncated between two packets has no damaged one, so compare the
            // count with that in its name.
            let promised = volumes::count_in_name(&volume.source.path);
            let is_short = promised.is_some_and(|promised| recovery.len() < promised);
            self.recovery.extend(recovery);
            self.damaged_packets += damaged_packets;
            damaged_packets > 0 || is_short
        } else {
            !has_other_set
        };
        if is_own || has_set {
            self.volumes.push(Volume {
                source: volume.source.clone(),
                is_own,
                has_set,
                has_other_set,
                is_damaged,
            });
        }
    }
}
