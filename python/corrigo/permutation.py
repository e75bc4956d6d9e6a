"""Permutation decoding, binary images, and Pasquier's (64,32,12) code."""

from fractions import Fraction
from typing import Literal, NamedTuple, get_args

import numpy as np

from ._arrays import Array, Data, indices, integers
from ._call import Code, Handle, answer, attempt, call, handle, select, sized, sizes, text, unsigned
from ._native import ffi, lib
from .linear import LinearCode
from .rs import DecodedBatch, ReedSolomon

Family = Literal["translations", "multiplications", "affine"]
ImageOrder = Literal["word", "class"]
Answered = Literal["permutation", "algebraic"]


class Repaired(NamedTuple):
    word: Array
    #: How many symbols changed, or for an image, how many bits.
    corrected: int
    answered: Answered = "permutation"


class Coverage(NamedTuple):
    covered: int
    total: int
    #: The positions of a pattern that the set misses, if there is one.
    missed: Array | None


def share(n: int, k: int, weight: int) -> Fraction:
    """The share of the patterns of `weight` errors that n/k translations or multiplications correct."""
    exact = ffi.new("char[]", lib.MAX_SHARE_LENGTH + 4)
    call("perm_share", *sizes(n=n, k=k, weight=weight), ffi.new("double *"), exact, len(exact))
    return Fraction(text(exact))


class PermutationDecoder(Code):
    """Decodes by moving the errors off an information set. Its words are uint16."""

    _kind = "perm"

    def __init__(self, code: LinearCode, information_set: Data, permutations: Data, t: int) -> None:
        """Each row p of `permutations` is an automorphism, which turns a word y into y[p]."""
        rows = integers("permutations", permutations, np.uint32, ndim=2)
        lists = sized(indices("information_set", information_set), rows)
        self._open("new", handle("code", code, LinearCode), *lists, unsigned("t", t))

    @classmethod
    def for_family(cls, code: ReedSolomon, family: Family) -> "PermutationDecoder":
        return cls._made(
            "new_rs", handle("code", code, ReedSolomon), select("family", family, get_args(Family))
        )

    @property
    def t(self) -> int:
        """The most errors corrected."""
        return self._get("t")

    def permutations(self) -> tuple[Array, Array]:
        """The information set, and the permutations, one in each row."""
        arrays = np.empty(self.k, np.uint32), np.empty((self._get("count"), self.n), np.uint32)
        call("perm_permutations", self, *sized(*arrays))
        return arrays

    def decode(self, word: Data) -> Repaired:
        """Repairs one word. Raises `UncorrectableError` for a pattern that the set does not cover."""
        result = integers("word", word, np.uint16, ndim=1, copy=True)
        return Repaired(result, answer("perm_decode", self, *sized(result)))

    def decode_with_fallback(self, word: Data) -> Repaired:
        """Tries the permutations, then the algebraic decoder, for a decoder from `for_family`."""
        result, count = integers("word", word, np.uint16, ndim=1, copy=True), ffi.new("uintptr_t *")
        answered = answer("perm_decode_with_fallback", self, *sized(result), count, ctype="uint32_t")
        return Repaired(result, count[0], get_args(Answered)[answered])

    def coverage(self, weight: int) -> Coverage:
        """Counts the patterns of `weight` errors that the set clears."""
        weight = unsigned("weight", weight)
        counts, missed = ffi.new("uint64_t[2]"), np.empty(min(weight, self.n), np.uint32)
        call("perm_coverage", self, weight, counts, counts + 1, *sized(missed))
        return Coverage(counts[0], counts[1], missed if counts[0] < counts[1] else None)


class BinaryImage(Handle):
    """A permutation decoder's code over GF(2^m), as bits packed least significant first."""

    _kind = "image"

    def __init__(self, decoder: PermutationDecoder, basis: Data, *, order: ImageOrder = "word") -> None:
        decoder = handle("decoder", decoder, PermutationDecoder)
        elements = integers("basis", basis, np.uint16, ndim=1)
        self._open("new", decoder, *sized(elements), select("order", order, get_args(ImageOrder)))
        self._symbols = decoder.n

    @property
    def n(self) -> int:
        """The bits in a word."""
        return self._get("n")

    def burst_length(self) -> int:
        """The longest burst, in bits, that is corrected wherever it starts."""
        return answer("image_burst_length", self)

    def to_bits(self, word: Data) -> Array:
        bits = np.empty(self._get("word_bytes"), np.uint8)
        call("image_to_bits", self, *sized(integers("word", word, np.uint16, ndim=1), bits))
        return bits

    def to_symbols(self, bits: Data) -> Array:
        word = np.empty(self._symbols, np.uint16)
        call("image_to_symbols", self, *sized(integers("bits", bits, np.uint8, ndim=1), word))
        return word

    def permutation(self, index: int) -> Array:
        """The permutation of the bits that the decoder's permutation `index` induces."""
        permutation = np.empty(self.n, np.uint32)
        call("image_permutation", self, unsigned("index", index), *sized(permutation))
        return permutation

    def decode(self, bits: Data) -> Repaired:
        result = integers("bits", bits, np.uint8, ndim=1, copy=True)
        return Repaired(result, answer("image_decode", self, *sized(result)))


class Pasquier(Handle):
    """The (64,32,12) code, on integers whose low 32 bits are the message."""

    _kind = "pasquier"

    def __init__(self) -> None:
        self._open("new")

    def encode(self, messages: Data) -> Array:
        source = integers("messages", messages, np.uint32)
        words = np.empty(source.shape, np.uint64)
        call("pasquier_encode", self, source, *sized(words))
        return words

    def decode(self, words: Data) -> DecodedBatch:
        """Repairs any five bits of each word, and marks any six with -1."""
        batch = integers("words", words, np.uint64, copy=True)
        results = np.empty(batch.shape, np.int8)
        attempt("pasquier_decode", self, batch, *sized(results))
        return DecodedBatch(batch, results)
