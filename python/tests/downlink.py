"""A CCSDS transmitter, for the tests of the receiver and of its example."""

import corrigo
import numpy as np

OUTER = corrigo.ReedSolomon.standard("ccsds-223-dual")
INNER = corrigo.Convolutional.standard("ccsds")
MARKER = bytes.fromhex("1acffc1d")


def ccsds_randomiser():
    bits = [1] * 8
    while len(bits) < 8 * 255:
        bits.append(bits[-1] ^ bits[-3] ^ bits[-5] ^ bits[-8])
    return np.packbits(bits).tobytes()


RANDOMISER = ccsds_randomiser()


def transmit(frames, outer=OUTER, depth=1, inner=INNER, marker=MARKER, randomiser=RANDOMISER, nrz_m=False):
    """The symbols, as 1.0 for 0 and -1.0 for 1. None leaves a part out."""
    mask = np.resize(np.frombuffer(randomiser or b"\0", np.uint8), outer.n * depth)
    sent = b"".join((marker or b"") + bytes(outer.encode_frame(data, depth) ^ mask) for data in frames)
    bits = np.unpackbits(np.frombuffer(sent, np.uint8))
    if nrz_m:
        bits = np.bitwise_xor.accumulate(bits)
    return 1.0 - 2.0 * (inner.with_format("unpacked").encode(bits) if inner else bits)
