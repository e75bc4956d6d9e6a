"""PAR2 packets, straight from the specification, for sets that no program would write."""

import re
import struct
import zlib
from hashlib import md5

MAGIC = b"PAR2\0PKT"
SET_ID = bytes(range(16))


def packet(kind, body, set_id=SET_ID):
    rest = set_id + b"PAR 2.0\0" + kind.ljust(8, b"\0") + body + bytes(-len(body) % 4)
    return MAGIC + struct.pack("<Q", 32 + len(rest)) + md5(rest).digest() + rest


def description(files, slice_len=None, lengths=None, unicode=None):
    """For a map of names to data. With one slice in all, that slice is recovery slice 0."""
    slice_len = 64 if slice_len is None else slice_len
    ids = [md5(name).digest() for name in files]
    packets = packet(b"Main", struct.pack("<QI", slice_len, len(ids)) + b"".join(ids))
    for file_id, (name, data) in zip(ids, files.items(), strict=True):
        length = struct.pack("<Q", len(data) if lengths is None else lengths)
        packets += packet(
            b"FileDesc", file_id + md5(data).digest() + md5(data[:16384]).digest() + length + name
        )
        padded = data.ljust(64, b"\0")
        packets += packet(b"IFSC", file_id + md5(padded).digest() + struct.pack("<I", zlib.crc32(padded)))
        if unicode:
            packets += packet(b"UniFileN", file_id + unicode.encode("utf-16-le"))
    return packets


def one_slice_set(name, data, **options):
    return description({name: data}, **options) + packet(b"RecvSlic", bytes(4) + data.ljust(64, b"\0"))


def find(data, kind):
    """The start and the end of each packet of a kind."""
    for match in re.finditer(re.escape(MAGIC), data):
        start = match.start()
        if data[start + 56 : start + 64] == kind.ljust(8, b"\0"):
            yield start, start + struct.unpack_from("<Q", data, start + 8)[0]
