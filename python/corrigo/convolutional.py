"""Convolutional codes."""

from bisect import bisect_left, bisect_right
from typing import Literal, get_args

import numpy as np

from ._arrays import Array, Data, integers, suffix
from ._call import Handle, answer, call, select, sized, sizes, uint32s
from ._formats import BitOrder, SoftBits, bit_format, bytes_or_floats, warn_if_one_sided
from ._native import lib
from .errors import MisuseError

Ending = Literal["terminated", "truncated", "tail-biting"]

#: A block of so many values is seldom all zeros, so one with no negative value gets a warning.
_SELDOM_ALL_ZEROS = 128


class Convolutional(Handle):
    """A code of rate 1/n, punctured or not, with its Viterbi decoder. Each call takes one block.

    Hard bits are packed from the top of each byte, and a positive soft value means 0.
    """

    _kind = "conv"
    _bits_a_byte = 8
    _is_unsigned = False

    def __init__(
        self,
        constraint_length: int,
        polys: Data,
        puncture: Data | None = None,
        ending: Ending = "terminated",
    ) -> None:
        """Bit 0 of a polynomial taps the newest bit, and a negative one inverts its output, as in libfec.

        `puncture` is a repeating pattern over the coded bits: 1 to send, and 0 to leave out.
        """
        taps = integers("polys", polys, np.int32, ndim=1)
        pattern = integers("puncture", [1] if puncture is None else puncture, np.uint8, ndim=1)
        number = select("ending", ending, get_args(Ending))
        self._open("new", *uint32s(constraint_length=constraint_length), *sized(taps, pattern), number)

    @classmethod
    def standard(cls, name: str, ending: Ending | None = None) -> "Convolutional":
        """The code named "ccsds", "dvb-s", one of those with a rate such as "-3/4", or "lte".

        Unless `ending` is given, LTE's is tail-biting and the others are terminated.
        """
        number = (
            lib.CORRIGO_CONV_AS_STANDARD if ending is None else select("ending", ending, get_args(Ending))
        )
        return cls._made("new_standard", name.replace("\0", "\\0").encode().lower(), number)

    def with_format(self, bits: BitOrder = "msb-first", soft: SoftBits = "positive-zero") -> "Convolutional":
        """The same code, for bits written another way. "unsigned" runs from 0, a sure 0, to 255."""
        plain = self._recipe[1] if self._recipe[0] == "new_formatted" else self
        code = self._made("new_formatted", plain, bit_format(bits, soft))
        code._bits_a_byte = 1 if bits == "unpacked" else 8
        code._is_unsigned = soft == "unsigned"
        return code

    def coded_bits(self, data_bits: int) -> int:
        """How many bits are sent for a block, and so how many soft values it has."""
        return answer("conv_coded_bits", self, *sizes(data_bits=data_bits))

    def encode(self, data: Data, data_bits: int | None = None) -> Array:
        """The coded bits. `data_bits` is needed only if the last byte is not full."""
        source = integers("data", data, np.uint8, ndim=1)
        [bits] = sizes(data_bits=source.size * self._bits_a_byte if data_bits is None else data_bits)
        _check_length("data", source, self._bytes(bits), bits)
        coded = np.empty(self._bytes(self.coded_bits(bits)), np.uint8)
        call("conv_encode", self, source, bits, *sized(coded))
        return coded

    def decode(self, coded: Data, data_bits: int | None = None) -> Array:
        """The likeliest data, from hard bits. By default it is as many whole bytes as fit them."""
        source = integers("coded", coded, np.uint8, ndim=1)
        return self._decode("conv_decode", source, self._bits_a_byte, data_bits)

    def decode_soft(self, values: Data, data_bits: int | None = None) -> Array:
        """The likeliest data, from a value for each bit that was sent. int8 is the fastest."""
        source = self._soft(values)
        return self._decode(f"conv_decode_soft_{suffix(source)}", source, 1, data_bits)

    def _soft(self, values: Data) -> Array:
        source = bytes_or_floats(values, self._is_unsigned)
        if source.size >= _SELDOM_ALL_ZEROS:
            warn_if_one_sided(source, self._is_unsigned)
        return source

    def _bytes(self, bits: int) -> int:
        return -(-bits // self._bits_a_byte)

    def _decode(self, name: str, source: Array, bits_each: int, data_bits: int | None) -> Array:
        """`source` has `bits_each` coded bits in each element."""

        def length(bits: int) -> int:
            return -(-self.coded_bits(bits) // bits_each)

        if data_bits is None:
            # No block has more data bits than coded ones, but for a gap in the puncturing.
            blocks = range(0, source.size * bits_each + lib.MAX_PUNCTURE_LEN, bits_each)
            first = bisect_left(blocks, source.size, key=length)
            count = bisect_right(blocks, source.size, key=length) - first
            if count != 1:
                which = "several blocks" if count else "no block"
                message = f"{which} of this code would have length {source.size}: give data_bits"
                raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
            data_bits = blocks[first]
        [bits] = sizes(data_bits=data_bits)
        _check_length("the input", source, length(bits), bits)
        data = np.empty(self._bytes(bits), np.uint8)
        call(name, self, *sized(source), data, bits)
        return data


def _check_length(name: str, array: Array, needed: int, data_bits: int) -> None:
    if array.size != needed:
        message = f"{name} has length {array.size}, but must have length {needed} for {data_bits} data bits"
        raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
