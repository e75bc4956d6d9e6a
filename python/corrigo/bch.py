"""Binary BCH codes."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ._arrays import Array, Data, batch_shape, integers, writable
from ._call import Code, answer, attempt, call, handle, sized, sizes, uint32s
from ._native import lib
from .errors import MisuseError
from .field import Field


class DecodedBits(NamedTuple):
    data: Array
    parity: Array
    #: The bits that were flipped, counted from the first of the data. The parity's follow from k on.
    positions: Array
    #: Whether the word was an erased page. It is then all ones.
    erased: bool


class DecodedBitsBatch(NamedTuple):
    #: A word that failed is as it came.
    data: Array
    parity: Array
    #: For each word, how many bits were flipped, or -1.
    results: Array
    #: For each word, whether it was an erased page.
    erased: Array

    @property
    def failed(self) -> Array:
        """The indices of the words that could not be repaired."""
        return np.flatnonzero(self.results < 0)


def _flags(swap_bits: bool, erased_pages: bool) -> int:
    return int(
        bool(swap_bits) * lib.CORRIGO_BCH_SWAP_BITS | bool(erased_pages) * lib.CORRIGO_BCH_ERASED_PAGES
    )


class BCH(Code):
    """A binary BCH code, with the bytes of Linux's lib/bch and of bchlib. `n` and `k` count bits.

    A word's data and its parity each start at the top bit of a byte. Spare bits at their ends are ignored.
    """

    _kind = "bch"

    def __init__(
        self, field: Field, data_bits: int, t: int, *, swap_bits: bool = False, erased_pages: bool = False
    ) -> None:
        """With `swap_bits`, a byte's least significant bit is its first.

        With `erased_pages`, a word of all ones but for up to t bits is cleaned, and reported as erased.
        """
        arguments = *sizes(data_bits=data_bits), *uint32s(t=t), _flags(swap_bits, erased_pages)
        self._open("new", handle("field", field, Field), *arguments)

    @classmethod
    def standard(cls, name: str, *, swap_bits: bool = False) -> "BCH":
        """The code named "pocsag", "p25-nid", "qr-format", "dvb-s2-1/2", "dvb-s2-short-1/2" and so on."""
        return cls._made("new_standard", name.replace("\0", "\\0").encode().lower(), _flags(swap_bits, False))

    def with_limit(self, max_errors: int) -> "BCH":
        """The same code, correcting fewer errors and detecting more."""
        return self._made("new_limited", self, *sizes(max_errors=max_errors))

    def _get(self, name: str) -> int:
        return answer("bch_size", self, getattr(lib, f"CORRIGO_BCH_{name.upper()}"))

    @cached_property
    def t(self) -> int:
        """The most errors corrected."""
        return self._get("t")

    @cached_property
    def data_length(self) -> int:
        """The bytes of a word's data."""
        return self._get("data_len")

    @cached_property
    def parity_length(self) -> int:
        """The bytes of a word's parity. Only its first n - k bits count."""
        return self._get("parity_len")

    def encode(self, data: Data) -> Array:
        """The parity of one word's data, or of each row."""
        source = integers("data", data, np.uint8)
        parity = np.empty((*batch_shape("data", source, self.data_length), self.parity_length), np.uint8)
        call("bch_encode", self, *sized(source, parity), source.size // self.data_length)
        return parity

    def decode(self, data: Data, parity: Data) -> DecodedBits:
        """Repaired copies of both. Raises `UncorrectableError` if no codeword is within t."""
        own_data = integers("data", data, np.uint8, ndim=1, copy=True)
        own_parity = integers("parity", parity, np.uint8, ndim=1, copy=True)
        result = np.empty(1, np.int32)
        positions = np.empty(self.t, np.uint32)
        call("bch_decode_positions", self, *sized(own_data, own_parity), result, *sized(positions), 1)
        erased, count = divmod(int(result[0]), lib.CORRIGO_BCH_RESULT_ERASED)
        return DecodedBits(own_data, own_parity, positions[:count], bool(erased))

    def decode_batch(self, data: Data, parity: Data, *, in_place: bool = False) -> DecodedBitsBatch:
        """Repairs each row of both. A word that fails is marked, and raises nothing."""

        def own(name: str, given: Data) -> Array:
            return writable(name, given, np.uint8) if in_place else integers(name, given, np.uint8, copy=True)

        own_data = own("data", data)
        own_parity = own("parity", parity)
        shape = batch_shape("data", own_data, self.data_length)
        if batch_shape("parity", own_parity, self.parity_length) != shape:
            message = f"parity has shape {own_parity.shape}, but must have a row for each of {shape} words"
            raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
        results = np.empty(shape, np.int32)
        attempt("bch_decode", self, *sized(own_data, own_parity, results))
        erased = results >= lib.CORRIGO_BCH_RESULT_ERASED
        results[erased] -= lib.CORRIGO_BCH_RESULT_ERASED
        return DecodedBitsBatch(own_data, own_parity, results, erased)
