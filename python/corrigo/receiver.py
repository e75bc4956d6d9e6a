"""A receiver for concatenated codes: soft symbols go in, and frames come out."""

import threading
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from ._arrays import Array, Data, integers, suffix
from ._call import call, handle, sized, sizes, uint32s
from ._formats import SoftBits, bit_format, bytes_or_floats
from ._native import ffi, lib
from .convolutional import Convolutional
from .errors import MisuseError
from .rs import ReedSolomon

Recovery = Literal["hard", "soft", "pinned"]

#: The values in one call of C, between which Ctrl-C is seen.
_PIECE = 1 << 18


class ReceivedFrame(NamedTuple):
    #: Its k * depth bytes, without the marker, the randomiser or the parity.
    data: Array
    #: How many values of the stream came before its marker.
    position: int
    #: "hard" for the usual chain, "soft" from reliabilities, and "pinned" by turns of both codes.
    recovery: Recovery
    #: The sum over its words of the chance that noise alone would fit a codeword so well.
    risk: float


class Receiver:
    """Finds and decodes frames in a stream of soft symbols. It has state, so it cannot be copied.

    A frame is the marker, then `depth` interleaved words XORed with the randomiser. NRZ-M, and then the
    inner code, run over all of that. Polarity and QPSK's ambiguities are resolved from the marker.
    """

    def __init__(
        self,
        code: ReedSolomon,
        depth: int = 1,
        inner: Convolutional | str | None = "ccsds",
        *,
        marker: Data | Literal["ccsds"] | None = "ccsds",
        randomiser: Data | Literal["ccsds"] | None = "ccsds",
        nrz_m: bool = False,
        soft: SoftBits = "positive-zero",
        effort: int = 5,
        max_risk: float = 1e-6,
    ) -> None:
        """`inner` is a code or a standard's name, and `marker` and `randomiser` are bytes.

        None leaves each out. With no marker, frames lie end to end from the first value.
        """
        self.code = handle("code", code, ReedSolomon)
        [self.depth] = sizes(depth=depth)
        if isinstance(inner, str):
            inner = Convolutional.standard(inner)
        marker_bytes, no_marker = _sequence("marker", marker)
        randomiser_bytes, no_randomiser = _sequence("randomiser", randomiser)
        flags = bit_format("msb-first", soft) | bool(nrz_m) * lib.CORRIGO_RECEIVER_NRZ_M
        flags |= (
            no_marker * lib.CORRIGO_RECEIVER_NO_MARKER | no_randomiser * lib.CORRIGO_RECEIVER_NO_RANDOMISER
        )
        out = ffi.new("corrigo_receiver **")
        call(
            "receiver_new",
            code,
            self.depth,
            None if inner is None else handle("inner", inner, Convolutional),
            *sized(marker_bytes, randomiser_bytes),
            flags,
            *uint32s(effort=effort),
            float(max_risk),
            out,
        )
        self._pointer = ffi.gc(out[0], lib.corrigo_receiver_free)
        self._is_unsigned = soft == "unsigned"
        # Calls release the GIL, and C's receiver serves one thread at a time.
        self._lock = threading.Lock()

    def feed(self, values: Data) -> list[ReceivedFrame]:
        """Takes the next values, of any number and scale, and returns the frames that they complete."""
        source = bytes_or_floats(values, self._is_unsigned)
        # All are checked first, so that an error leaves the receiver as it was.
        if source.dtype != np.int8 and not np.isfinite(source).all():
            i = np.isfinite(source).argmin()
            raise MisuseError(
                f"soft value {source[i]} at position {i} is not finite", lib.CORRIGO_ERROR_SYMBOL
            )
        with self._lock:
            for start in range(0, source.size, _PIECE):
                call(f"receiver_feed_{suffix(source)}", self._pointer, *sized(source[start : start + _PIECE]))
            return self._ready()

    def flush(self) -> list[ReceivedFrame]:
        """Ends the stream, and returns its last frames. The next value fed starts another."""
        with self._lock:
            call("receiver_flush", self._pointer)
            return self._ready()

    def _ready(self) -> list[ReceivedFrame]:
        frames: list[ReceivedFrame] = []
        data = np.empty(self.code.k * self.depth, np.uint8)
        recovery, position, risk = ffi.new("uint32_t *"), ffi.new("uint64_t *"), ffi.new("double *")
        while True:
            call("receiver_next", self._pointer, *sized(data), recovery, position, risk)
            if recovery[0] == lib.CORRIGO_RECOVERED_NONE:
                return frames
            how = get_args(Recovery)[recovery[0] - lib.CORRIGO_RECOVERED_HARD]
            frames.append(ReceivedFrame(data.copy(), position[0], how, risk[0]))

    def __reduce__(self) -> Any:
        raise TypeError("a Receiver has state, so it cannot be copied or pickled: make another")

    def __repr__(self) -> str:
        return f"<Receiver for {self.code!r} at depth {self.depth}>"


def _sequence(name: str, given: Data | None) -> tuple[Array, bool]:
    """The bytes for C, which takes none as CCSDS's, and whether the sequence is left out."""
    if isinstance(given, int) or (isinstance(given, str) and given != "ccsds"):
        message = (
            f'{name} is {given!r}, but must be "ccsds", None, or bytes such as bytes.fromhex("1acffc1d")'
        )
        raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    if given is None or isinstance(given, str):
        return np.empty(0, np.uint8), given is None
    sequence = integers(name, given, np.uint8, ndim=1)
    return sequence, sequence.size == 0
