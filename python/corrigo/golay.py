"""The binary Golay codes."""

from typing import Literal, get_args

import numpy as np

from ._arrays import Array, Data, batch_shape, floats, integers, suffix
from ._call import Handle, attempt, call, select, sized
from ._formats import SoftBits, soft_bits, soft_format, warn_if_one_sided
from .rm import HardDecision, SoftDecision

GolayLayout = Literal["cyclic", "extended", "liquid"]

#: Message 0 has no negative value, and is no surprise until there are this many words.
_SELDOM_ALL_ZEROS = 3


class Golay(Handle):
    """A Golay code, on integers whose top bit is sent first. Each call takes one or an array of them.

    - "cyclic" is (23,12): the message, then its remainder by 0xc75, as in codec2.
    - "extended" is (24,12): the same, then a bit that makes the weight even.
    - "liquid" is (24,12) as in liquid-dsp: the parity, then the message.
    """

    _kind = "golay"
    _is_unsigned = False
    k = 12

    def __init__(self, layout: GolayLayout) -> None:
        self._layout = select("layout", layout, get_args(GolayLayout))
        self._open("new", self._layout)
        self.n = 23 if layout == "cyclic" else 24

    def with_format(self, *, soft: SoftBits) -> "Golay":
        """The same code, for soft values written another way. "unsigned" runs from 0, a sure 0, to 255."""
        code = self._made("new", self._layout | soft_format(soft))
        code.n, code._layout, code._is_unsigned = self.n, self._layout, soft == "unsigned"
        return code

    def encode(self, messages: Data) -> Array:
        source = integers("messages", messages, np.uint32)
        words = np.empty(source.shape, np.uint32)
        call("golay_encode", self, source, *sized(words))
        return words

    def decode(self, words: Data) -> HardDecision:
        """Corrects three bits. In (24,12), four give a distance of -1, and the message as it came."""
        source = integers("words", words, np.uint32)
        messages = np.empty(source.shape, np.uint32)
        distances = np.empty(source.shape, np.int8)
        attempt("golay_decode", self, source, messages, *sized(distances))
        return HardDecision(messages[()], distances[()])

    def decode_soft(self, values: Data) -> SoftDecision:
        """The likeliest message for each row of n values. Positive means 0."""
        source = self._soft(values)
        shape = batch_shape("values", source, self.n)
        messages = np.empty(shape, np.uint32)
        scores = np.empty(shape, np.uint32 if source.dtype == np.int8 else np.float64)
        call(f"golay_decode_soft_{suffix(source)}", self, *sized(source), messages, *sized(scores))
        return SoftDecision(messages[()], scores[()])

    def _soft(self, values: Data) -> Array:
        source = soft_bits(values, self._is_unsigned)
        if source.size >= _SELDOM_ALL_ZEROS * self.n:
            warn_if_one_sided(source, self._is_unsigned)
        return source if source.dtype == np.int8 else floats(source)
