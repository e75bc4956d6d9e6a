"""First-order Reed–Muller codes. Any leading axes of an argument are a batch, taken in one call.

Hard words are packed least significant bit first, as by `numpy.packbits(..., bitorder="little")`.
A positive soft value means bit 0. `with_format` names other ways.
"""

from typing import Any, Literal, NamedTuple, TypeVar, get_args

import numpy as np

from ._arrays import Array, Data, as_array, batch_shape, indices, integers, suffix
from ._call import Code, answer, call, select, sized, sizes, uint32s, unsigned
from ._formats import BitOrder, SoftBits, bit_format, soft_bits, warn_if_one_sided

RmMethod = Literal["hadamard", "litsyn", "exhaustive"]
B = TypeVar("B", bound="_BinaryCode")
_SCORES = {"i8": np.uint32, "i16": np.uint64, "f32": np.float64}
#: Message 0 has no negative value, and is no surprise until this many message bits are all 0.
_TELLING_BITS = 32


class HardDecision(NamedTuple):
    messages: Array
    distances: Array


class SoftDecision(NamedTuple):
    messages: Array
    scores: Array


class RankedDecision(NamedTuple):
    messages: Array
    scores: Array
    runners_up: Array


class _BinaryCode(Code):
    _is_unsigned = False

    def with_format(self: B, bits: BitOrder = "lsb-first", soft: SoftBits = "positive-zero") -> B:
        """The same code, for bits written another way. "unsigned" runs from 0, a sure 0, to 255."""
        plain = self._recipe[1] if self._recipe[0] == "new_formatted" else self
        code = self._made("new_formatted", plain, bit_format(bits, soft))
        code._is_unsigned = soft == "unsigned"
        return code

    @property
    def word_bytes(self) -> int:
        """The bytes in a hard word."""
        return self._get("word_bytes")

    def encode(self, messages: Data) -> Array:
        """A packed word for each message, which is an integer of k bits."""
        source = integers("messages", messages, np.uint32)
        words = np.empty((*source.shape, self.word_bytes), np.uint8)
        call(f"{self._kind}_encode", self, *sized(source, words))
        return words

    def decode_soft(self, values: Data) -> SoftDecision:
        """The most likely message of each word of n soft values, and its correlation."""
        return SoftDecision(*self._soft("decode_soft", values, 1))

    def decode_ranked(self, values: Data) -> RankedDecision:
        """`decode_soft`, with the next best correlation: equal at a tie, and close for a doubtful word."""
        return RankedDecision(*self._soft("decode_ranked", values, 2))

    def _packed(self, words: Data) -> Array:
        advice = 'words are packed bits, as from numpy.packbits, unless with_format says "unpacked"'
        batch_shape(
            "words", as_array("words", words), self.word_bytes, f"{advice}; soft values go to decode_soft"
        )
        return integers("words", words, np.uint8)

    def _soft_shape(self, values: Array) -> tuple[int, ...]:
        return batch_shape(
            "values", values, self.n, "there is a value for each bit; packed bits go to decode"
        )

    def _hard(self, words: Data, *method: Any) -> HardDecision:
        source = self._packed(words)
        messages = np.empty(source.shape[:-1], np.uint32)
        distances = np.empty_like(messages)
        call(f"{self._kind}_decode", self, *method, *sized(source), messages, distances, messages.size)
        return HardDecision(messages, distances)

    def _soft(self, name: str, values: Data, ranks: int) -> list[Array]:
        source = soft_bits(values, self._is_unsigned)
        messages = np.empty(self._soft_shape(source), np.uint32)
        if messages.size * self.k >= _TELLING_BITS:
            warn_if_one_sided(source, self._is_unsigned)
        scores = [np.empty(messages.shape, _SCORES[suffix(source)]) for _ in range(ranks)]
        call(f"{self._kind}_{name}_{suffix(source)}", self, *sized(source), messages, *scores, messages.size)
        return [messages, *scores]


class ReedMuller(_BinaryCode):
    """RM(1,m). Message bit j < m is the coefficient of bit j of the position; bit m is the constant."""

    _kind = "rm"

    def __init__(self, m: int) -> None:
        self._open("new", *uint32s(m=m))

    @property
    def t(self) -> int:
        """The most errors that are always corrected."""
        return self._get("t")

    def read(self, words: Data) -> Array:
        """The messages of clean words. Nothing is checked or corrected."""
        source = self._packed(words)
        messages = np.empty(source.shape[:-1], np.uint32)
        call("rm_read", self, *sized(source, messages))
        return messages

    def decode(self, words: Data, *, method: RmMethod = "hadamard") -> HardDecision:
        """A message for each packed word, and the word's distance from its codeword."""
        return self._hard(words, select("method", method, get_args(RmMethod)))

    def list(self, word: Data, radius: int) -> HardDecision:
        """Every codeword within `radius` of one packed word, nearest first."""
        source, radius = integers("word", word, np.uint8, ndim=1), unsigned("radius", radius)
        messages, distances = np.empty((2, 2 * self.n), np.uint32)
        found = answer("rm_list", self, *sized(source), radius, messages, distances, messages.size)
        return HardDecision(messages[:found].copy(), distances[:found].copy())

    def best(self, values: Data, count: int) -> SoftDecision:
        """The `count` messages of greatest correlation with one soft word, best first."""
        source, room = soft_bits(values, self._is_unsigned), min(unsigned("count", count), 2 * self.n + 1)
        self._soft_shape(source)
        messages, scores = np.empty(room, np.uint32), np.empty(room)
        call(f"rm_best_{suffix(source)}", self, *sized(source), messages, scores, room)
        return SoftDecision(messages, scores)


class MappedReedMuller(_BinaryCode):
    """RM(1,m) as standards send it: mapped, repeated or cut, and with masks."""

    _kind = "mapped"

    def __init__(self, m: int, masks: int, columns: Data, length: int) -> None:
        """The low m bits of a column are the position sent, and bit m + i is that of mask i."""
        self._open(
            "new", *uint32s(m=m, masks=masks), *sized(indices("columns", columns)), *sizes(length=length)
        )

    @classmethod
    def repeated(cls, m: int, copies: int) -> "MappedReedMuller":
        """RM(1,m) sent `copies` times running."""
        return cls._made("new_repeated", *uint32s(m=m), *sizes(copies=copies))

    @classmethod
    def dvb_s2(cls) -> "MappedReedMuller":
        """DVB-S2 physical-layer signalling, (64,7), scrambled."""
        return cls._made("new_dvb_s2")

    @classmethod
    def dvb_s2x(cls) -> "MappedReedMuller":
        """DVB-S2X's (64,8): the same with one more bit on top."""
        return cls._made("new_dvb_s2x")

    @classmethod
    def lte(cls, k: int, length: int = 32) -> "MappedReedMuller":
        """The (32,k) code of LTE and 5G NR, repeated or cut to `length` bits.

        Cut too short, as in `lte(11, 16)`, several messages share a word and cannot be told apart.
        """
        return cls._made("new_lte", *sizes(k=k, length=length))

    def decode(self, words: Data) -> HardDecision:
        """The nearest codeword's message for each packed word, and its distance."""
        return self._hard(words)
