//! What holds whatever a `.par2` file contains. The seeded test and the fuzzer both check it.

use std::io;
use std::path::Path;

use corrigo_cli::Status;
use corrigo_cli::format::Set;
use corrigo_cli::limits::{MAX_EXPONENT, MAX_SLICE_LEN, MAX_SLICES};
use corrigo_cli::source::{Device, Source};

/// Each edit has a kind, two bytes for its place, and a value.
const EDIT_LEN: usize = 4;

struct Memory(Vec<u8>);

impl Device for Memory {
    fn fill(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        buffer.copy_from_slice(&self.0[offset as usize..][..buffer.len()]);
        Ok(())
    }
}

/// The type and the body of each packet of a small set.
fn template() -> Vec<Vec<u8>> {
    let packet =
        |kind: &[u8; 8], fields: &[&[u8]]| [b"PAR 2.0\0", kind, &fields.concat()[..]].concat();
    let id = [7; 16];
    let description = [
        packet(
            b"Main\0\0\0\0",
            &[&8u64.to_le_bytes(), &1u32.to_le_bytes(), &id],
        ),
        packet(
            b"FileDesc",
            &[&id, &[1; 32], &12u64.to_le_bytes(), b"./.\\a/b\xe9"],
        ),
        packet(b"IFSC\0\0\0\0", &[&id, &[2; 40]]),
        packet(b"UniFileN", &[&id, b".\0/\0.\0a\0"]),
    ];
    let recovery =
        (0..4u32).map(|exponent| packet(b"RecvSlic", &[&exponent.to_le_bytes(), &[3; 8]]));
    description
        .iter()
        .cloned()
        .chain(recovery)
        .chain(description.clone())
        .collect()
}

fn seal(packet: &[u8]) -> Vec<u8> {
    let hashed = [&[9; 16], packet].concat();
    let len = 32 + hashed.len() as u64;
    [
        b"PAR2\0PKT",
        &len.to_le_bytes()[..],
        &md5_many::md5(&hashed),
        &hashed,
    ]
    .concat()
}

fn edit(bytes: &mut Vec<u8>, [kind, high, low, value]: [u8; EDIT_LEN]) {
    let place = usize::from(u16::from_be_bytes([high, low])) % (bytes.len() + 1);
    let run = place..bytes.len().min(place + usize::from(value));
    match kind % 8 {
        0 => bytes[run].fill(0),
        1 => bytes[run].fill(u8::MAX),
        2 => drop(bytes.drain(run)),
        3 => bytes.extend_from_within(run),
        4 => bytes.insert(place, value),
        _ => bytes[place..]
            .iter_mut()
            .take(1)
            .for_each(|byte| *byte = value),
    }
}

/// No fuzzer can guess a hash. So some edits come before the packets are sealed, and some after.
fn volume(edits: &[u8]) -> Vec<u8> {
    let edits = edits.as_chunks::<EDIT_LEN>().0.iter().copied();
    let (early, late): (Vec<_>, Vec<_>) = edits.partition(|&[kind, ..]| kind < 128);
    let mut packets = template();
    for change @ [kind, ..] in early {
        let place = usize::from(kind / 8) % packets.len();
        edit(&mut packets[place], change);
    }
    let mut bytes: Vec<u8> = packets.iter().flat_map(|packet| seal(packet)).collect();
    late.into_iter().for_each(|change| edit(&mut bytes, change));
    bytes
}

/// Reads the template with these `edits`, and says whether it was still a set.
pub fn check(edits: &[u8]) -> bool {
    let bytes = volume(edits);
    let name = Path::new("set.vol0+4.par2");
    let source = Source::new(name, bytes.len() as u64, Box::new(Memory(bytes)));
    let set = match Set::read(&[source], &[], &|_| {}) {
        Ok(set) => set,
        Err(failure) => {
            assert_eq!(failure.status, Status::NoDescription, "{failure}");
            return false;
        }
    };

    assert!((4..=MAX_SLICE_LEN).contains(&set.slice_len) && set.slices <= MAX_SLICES);
    assert!(set.recovery.is_sorted_by(|a, b| a.exponent < b.exponent));
    for slice in &set.recovery {
        assert!(slice.exponent <= MAX_EXPONENT);
        slice.extent.read(&mut [0; 4], set.slice_len - 4);
    }
    let base = Path::new("/no/such/folder");
    for file in &set.files {
        // The files that are only checked come after all the slices, and have none.
        if file.slices != (set.slices..set.slices) {
            assert_eq!(file.slices.len() as u64, file.len.div_ceil(set.slice_len));
        }
        assert!(!file.name.to_string().contains(char::is_control));
        if let Ok(path) = file.name.resolve(base) {
            assert!(path.starts_with(base) && path != base && path.iter().all(|part| part != ".."));
        }
    }
    true
}
