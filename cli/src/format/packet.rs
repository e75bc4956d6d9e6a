//! The layout of packets. Integers are little-endian.

use crate::hash::{Checksum, Digest, Md5, md5};

pub const MAGIC: &[u8; 8] = b"PAR2\0PKT";

/// The magic, the length, the hash, the set's ID and the type.
pub const HEADER_LEN: u64 = 64;

/// The hash covers a packet from here on.
pub const HASHED_FROM: u64 = 32;

/// A recovery slice follows the header and its exponent.
pub const RECOVERY_HEADER_LEN: u64 = HEADER_LEN + 4;

/// A file's ID depends on the MD5 of its first 16 KiB.
pub const HEAD_LEN: u64 = 16 << 10;

/// An MD5 and a CRC-32.
pub const CHECKSUM_LEN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Main,
    FileDescription,
    Checksums,
    UnicodeName,
    Recovery,
    Creator,
}

const TYPES: [(Kind, &[u8; 16]); 6] = [
    (Kind::Main, b"PAR 2.0\0Main\0\0\0\0"),
    (Kind::FileDescription, b"PAR 2.0\0FileDesc"),
    (Kind::Checksums, b"PAR 2.0\0IFSC\0\0\0\0"),
    (Kind::UnicodeName, b"PAR 2.0\0UniFileN"),
    (Kind::Recovery, b"PAR 2.0\0RecvSlic"),
    (Kind::Creator, b"PAR 2.0\0Creator\0"),
];

impl Kind {
    /// Whether its body starts with a file's ID.
    pub fn is_about_a_file(self) -> bool {
        matches!(
            self,
            Self::FileDescription | Self::Checksums | Self::UnicodeName
        )
    }

    fn name(self) -> &'static [u8; 16] {
        TYPES[self as usize].1
    }
}

/// Takes the fields of a packet one after another.
pub struct Fields<'a>(pub &'a [u8]);

impl Fields<'_> {
    pub fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let field;
        (field, self.0) = self.0.split_first_chunk()?;
        Some(*field)
    }

    pub fn u32(&mut self) -> Option<u32> {
        self.take().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Option<u64> {
        self.take().map(u64::from_le_bytes)
    }
}

/// What a packet's first bytes claim.
#[derive(Clone, Copy)]
pub struct Header {
    pub len: u64,
    pub hash: Digest,
    pub set: Digest,
    /// `None` if the type is unknown or damaged.
    pub kind: Option<Kind>,
    /// The start of the body: a file's ID, or an exponent.
    pub subject: Digest,
}

impl Header {
    pub const LEN_WITH_SUBJECT: usize = HEADER_LEN as usize + size_of::<Digest>();

    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut fields = Fields(bytes.strip_prefix(MAGIC)?);
        Some(Self {
            len: fields.u64()?,
            hash: fields.take()?,
            set: fields.take()?,
            kind: fields.take().map(kind_of)?,
            subject: fields.take()?,
        })
    }

    pub fn exponent(&self) -> u32 {
        Fields(&self.subject).u32().expect("a subject has 16 bytes")
    }

    /// Whether its set's ID is within 16 bits of `set`. Two unrelated IDs are that near with a
    /// chance of about 10⁻¹⁸.
    pub fn is_near(&self, set: &Digest) -> bool {
        (u128::from_le_bytes(self.set) ^ u128::from_le_bytes(*set)).count_ones() <= 16
    }
}

fn kind_of(name: [u8; 16]) -> Option<Kind> {
    let known = TYPES.iter().find(|&&(_, known)| *known == name);
    known.map(|&(kind, _)| kind)
}

/// Hashes a packet as its body is written.
pub struct PacketHasher {
    set: Digest,
    kind: Kind,
    /// It takes the body.
    pub md5: Md5,
}

impl PacketHasher {
    pub fn new(set: &Digest, kind: Kind) -> Self {
        let mut md5 = Md5::new();
        md5.update(set);
        md5.update(kind.name());
        Self {
            set: *set,
            kind,
            md5,
        }
    }

    pub fn header(&self) -> Vec<u8> {
        let len = (HASHED_FROM + self.md5.bytes_hashed()).to_le_bytes();
        let hash = self.md5.finalize();
        [&MAGIC[..], &len, &hash, &self.set, self.kind.name()].concat()
    }
}

/// A whole packet, with its `body` padded to a multiple of 4.
pub fn with_header(set: &Digest, kind: Kind, mut body: Vec<u8>) -> Vec<u8> {
    body.resize(body.len().next_multiple_of(4), 0);
    let mut hasher = PacketHasher::new(set, kind);
    hasher.md5.update(&body);
    [hasher.header(), body].concat()
}

/// The body of the main packet.
pub struct Main {
    pub slice_len: u64,
    /// The number of files, from the first, that are protected. The rest are only checked.
    pub protected: u32,
    pub files: Vec<Digest>,
}

impl Main {
    pub const FIXED_LEN: usize = 12;

    pub fn parse(body: &[u8]) -> Option<Self> {
        let mut fields = Fields(body);
        Some(Self {
            slice_len: fields.u64()?,
            protected: fields.u32()?,
            files: fields.0.as_chunks().0.to_vec(),
        })
    }

    pub fn body(&self) -> Vec<u8> {
        let slice_len = self.slice_len.to_le_bytes();
        let protected = self.protected.to_le_bytes();
        [&slice_len[..], &protected, self.files.as_flattened()].concat()
    }

    pub fn set_id(&self) -> Digest {
        md5(&self.body())
    }
}

/// The body of a file description packet.
pub struct FileDescription {
    pub md5: Digest,
    pub head_md5: Digest,
    pub len: u64,
    pub name: Vec<u8>,
}

impl FileDescription {
    pub const FIXED_LEN: usize = 56;

    pub fn parse(body: &[u8]) -> Option<Self> {
        let mut fields = Fields(body);
        let _id: Digest = fields.take()?;
        Some(Self {
            md5: fields.take()?,
            head_md5: fields.take()?,
            len: fields.u64()?,
            name: without_padding(fields.0).to_vec(),
        })
    }

    pub fn id(&self) -> Digest {
        md5(&[&self.head_md5[..], &self.len.to_le_bytes(), &self.name].concat())
    }

    pub fn body(&self) -> Vec<u8> {
        let len = self.len.to_le_bytes();
        [&self.id()[..], &self.md5, &self.head_md5, &len, &self.name].concat()
    }
}

pub fn without_padding(mut text: &[u8]) -> &[u8] {
    while let [rest @ .., 0] = text {
        text = rest;
    }
    text
}

pub fn checksums_body(file: &Digest, checksums: &[Checksum]) -> Vec<u8> {
    let mut body = file.to_vec();
    for checksum in checksums {
        body.extend(checksum.md5);
        body.extend(checksum.crc.to_le_bytes());
    }
    body
}

pub fn parse_checksums(body: &[u8]) -> Option<Vec<Checksum>> {
    let entries = body.get(size_of::<Digest>()..)?.chunks(CHECKSUM_LEN);
    let parse = |mut fields: Fields| {
        Some(Checksum {
            md5: fields.take()?,
            crc: fields.u32()?,
        })
    };
    entries.map(Fields).map(parse).collect()
}

pub fn unicode_name_body(file: &Digest, name: &str) -> Vec<u8> {
    let units = name.encode_utf16().flat_map(u16::to_le_bytes);
    file.iter().copied().chain(units).collect()
}

pub fn parse_unicode_name(body: &[u8]) -> Option<String> {
    let pairs = body.get(size_of::<Digest>()..)?.as_chunks().0;
    let units: Vec<u16> = pairs.iter().copied().map(u16::from_le_bytes).collect();
    let name = String::from_utf16(&units).ok()?;
    Some(name.trim_end_matches('\0').to_owned())
}
