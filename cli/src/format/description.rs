//! Gathers the files of a set from its descriptive packets, and holds them to the limits.

use std::collections::HashSet;

use super::creator;
use super::packet::{self, CHECKSUM_LEN, FileDescription, Kind, Main};
use super::scan::{Body, PacketKey, Packets, Volume};
use super::set::{Checksums, FileEntry, Set};
use super::vote::{DamagedCopies, Verdict};
use crate::failure::{Cause, Failure, Result, Status, ensure};
use crate::hash::Digest;
use crate::limits::{MAX_FILES, MAX_NAME_LEN, MAX_NAMES_LEN, MAX_SLICES};
use crate::limits::{MAX_PADDED_SLICE_LEN, MAX_SLICE_LEN};
use crate::names::Name;

const ID_LEN: usize = size_of::<Digest>();

/// The set in the first `own` volumes, without its recovery slices.
pub fn gather(packets: &Packets, own: usize) -> Result<Set> {
    let no_packet = || missing("no PAR2 packet was found").because(Cause::NoMainPacket);
    let id = first_set(&packets.volumes, own).ok_or_else(no_packet)?;
    let reader = Reader {
        packets,
        damaged_copies: DamagedCopies::new(packets),
        id,
    };
    reader.set().map_err(|mut failure| {
        if let Some(creator) = reader.creator() {
            failure.message += &format!(". Its creator packet says: {creator}");
        }
        failure
    })
}

/// Checks a slice length, for a set whose longest file has `longest` bytes.
pub fn check_slice_len(len: u64, longest: u64) -> std::result::Result<(), String> {
    let limit = longest
        .clamp(MAX_PADDED_SLICE_LEN, MAX_SLICE_LEN)
        .next_multiple_of(4);
    if len == 0 || !len.is_multiple_of(4) {
        return Err(format!(
            "slices have {len} bytes, which is not a positive multiple of 4"
        ));
    }
    if len > limit {
        return Err(format!(
            "slices have {len} bytes, but the limit for these files is {limit}"
        ));
    }
    Ok(())
}

fn missing(message: impl Into<String>) -> Failure {
    Failure::new(Status::NoDescription, message)
}

/// The set's ID, from the first of the `own` volumes that has a packet. The other volumes have no
/// say in which set is read.
fn first_set(volumes: &[Volume], own: usize) -> Option<Digest> {
    let spans = |count: usize| volumes[..count].iter().flat_map(|volume| &volume.spans);
    let sound = |count: usize| spans(count).filter(|span| span.is_sound);
    let first = spans(own).next()?;
    // That packet's ID may have flipped bits, so prefer a sound packet whose ID is near it.
    let same = sound(volumes.len()).find(|span| first.header.is_near(&span.header.set));
    Some(same.or(sound(own).next()).unwrap_or(first).header.set)
}

struct Reader<'a> {
    packets: &'a Packets,
    damaged_copies: DamagedCopies,
    id: Digest,
}

impl Reader<'_> {
    fn set(&self) -> Result<Set> {
        let main = self.main()?;
        let mut set = Set {
            id: self.id,
            slice_len: main.slice_len,
            files: Vec::with_capacity(main.files.len()),
            undescribed_files: 0,
            slices: 0,
            recovery: Vec::new(),
            volumes: Vec::new(),
            damaged_packets: 0,
            creator: self.creator(),
        };

        let empty_files = self.unlisted_empty_files(&main);
        ensure!(
            main.files.len() + empty_files.len() <= MAX_FILES,
            NoDescription,
            "the set has more than the limit of {MAX_FILES} files"
        );

        let mut names_len = 0;
        for (index, id) in main.files.iter().chain(&empty_files).enumerate() {
            let is_protected = index < main.protected as usize;
            let mut file = match self.file(id, set.slices)? {
                Some(file) => file,
                None if is_protected => {
                    let failure = missing("a file's description is missing or damaged");
                    return Err(failure.because(Cause::NoFileDescription(index)));
                }
                None => {
                    set.undescribed_files += 1;
                    continue;
                }
            };
            if is_protected {
                self.add_slices(&mut file, id, main.slice_len)?;
                set.slices = file.slices.end;
            }
            names_len += file.name.bytes.len() + file.name.unicode.as_ref().map_or(0, String::len);
            ensure!(
                names_len <= MAX_NAMES_LEN,
                NoDescription,
                "the set's names take more than the limit of {MAX_NAMES_LEN} bytes"
            );
            set.files.push(file);
        }
        let longest = set.files.iter().map(|file| file.len).max().unwrap_or(0);
        check_slice_len(main.slice_len, longest).map_err(missing)?;
        Ok(set)
    }

    /// The creator packet's text, escaped for printing.
    fn creator(&self) -> Option<String> {
        let key = (self.id, Kind::Creator, Digest::default());
        Some(creator::read(&self.packets.bodies.get(&key)?.extent))
    }

    fn main(&self) -> Result<Main> {
        let most = Main::FIXED_LEN + MAX_FILES * ID_LEN;
        let limit = format!("the set has more than the limit of {MAX_FILES} files");
        let body = self.sound_body(Kind::Main, &Digest::default(), most, &limit)?;
        let main = body.as_deref().and_then(Main::parse);
        let main = main.ok_or_else(|| {
            missing("the set's main packet is missing or damaged").because(Cause::NoMainPacket)
        })?;
        check_slice_len(main.slice_len, u64::MAX).map_err(missing)?;
        ensure!(
            main.protected as usize <= main.files.len(),
            NoDescription,
            "the set claims to protect {} files, but lists {}",
            main.protected,
            main.files.len()
        );
        Ok(main)
    }

    /// The IDs of the empty files that have a description but no entry in the main packet, as
    /// `create` writes them.
    fn unlisted_empty_files(&self, main: &Main) -> Vec<Digest> {
        let listed: HashSet<&Digest> = main.files.iter().collect();
        let mut ids = Vec::new();
        for ((set, kind, id), body) in &self.packets.bodies {
            if *set != self.id || *kind != Kind::FileDescription || listed.contains(id) {
                continue;
            }
            let mut start = [0; FileDescription::FIXED_LEN];
            body.extent.read(&mut start, 0);
            if FileDescription::parse(&start).is_some_and(|file| file.len == 0) {
                ids.push(*id);
            }
        }
        ids.sort_unstable();
        ids
    }

    /// A file's entry, without its slices. `None` if its description is lost.
    fn file(&self, id: &Digest, first_slice: usize) -> Result<Option<FileEntry>> {
        let limit = format!("a name in the set is longer than the limit of {MAX_NAME_LEN} bytes");
        let most = FileDescription::FIXED_LEN + MAX_NAME_LEN;
        let body = self.sound_body(Kind::FileDescription, id, most, &limit)?;
        let Some(file) = body.as_deref().and_then(FileDescription::parse) else {
            return Ok(None);
        };
        let unicode = self.sound_body(Kind::UnicodeName, id, ID_LEN + 2 * MAX_NAME_LEN, &limit)?;
        Ok(Some(FileEntry {
            name: Name {
                bytes: file.name,
                unicode: unicode.as_deref().and_then(packet::parse_unicode_name),
            },
            len: file.len,
            slices: first_slice..first_slice,
            md5: file.md5,
            head_md5: file.head_md5,
            checksums: Checksums::Missing,
        }))
    }

    fn add_slices(&self, file: &mut FileEntry, id: &Digest, slice_len: u64) -> Result<()> {
        let count = file.len.div_ceil(slice_len);
        if count > (MAX_SLICES - file.slices.start) as u64 {
            let message =
                format!("the set's files need more than the limit of {MAX_SLICES} slices");
            return Err(missing(message).because(Cause::TooManySlices));
        }
        file.slices.end += count as usize;
        file.checksums = self.checksums(id, count as usize);
        Ok(())
    }

    fn checksums(&self, id: &Digest, count: usize) -> Checksums {
        let len = (ID_LEN + count * CHECKSUM_LEN) as u64;
        let Some(verdict) = self.body(&(self.id, Kind::Checksums, *id), |other| other == len)
        else {
            return Checksums::Missing;
        };
        match packet::parse_checksums(&verdict.body) {
            Some(list) if verdict.is_sound => Checksums::Sound(list),
            Some(list) => Checksums::Doubtful(list),
            None => Checksums::Missing,
        }
    }

    /// The body of a packet whose hash holds. If it has more than `most` bytes, this fails with the
    /// message `limit`.
    fn sound_body(
        &self,
        kind: Kind,
        file: &Digest,
        most: usize,
        limit: &str,
    ) -> Result<Option<Vec<u8>>> {
        let key = (self.id, kind, *file);
        let fits = |len: u64| len <= most as u64;
        let sound = self.packets.bodies.get(&key);
        ensure!(
            sound.is_none_or(|body| fits(body.extent.len)),
            NoDescription,
            "{limit}"
        );
        let verdict = self.body(&key, fits).filter(|verdict| verdict.is_sound);
        Ok(verdict.map(|verdict| verdict.body))
    }

    fn body(&self, key: &PacketKey, fits: impl Fn(u64) -> bool) -> Option<Verdict> {
        let Some(Body { extent, .. }) = self.packets.bodies.get(key) else {
            return self.damaged_copies.vote(key, fits);
        };
        fits(extent.len).then(|| Verdict {
            body: extent.to_vec(),
            is_sound: true,
        })
    }
}
