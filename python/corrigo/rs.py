"""Reed–Solomon codes. A decoder returns a repaired copy unless it is told to work in place."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from ._arrays import Array, Data, batch_shape, indices, integers, suffix, writable
from ._call import Code, answer, attempt, call, select, sized, text
from ._native import ffi, lib
from .errors import MisuseError, UncorrectableError
from .field import Field

RsMethod = Literal["auto", "berlekamp-welch", "berlekamp-massey"]
Order = Literal["highest-first", "lowest-first"]


class Decoded(NamedTuple):
    word: Array
    #: The indices of the symbols that changed, ascending.
    positions: Array


class DecodedBatch(NamedTuple):
    words: Array
    #: For each word, how many symbols changed, or -1 if it is left as it came.
    results: Array


class DecodedSplit(NamedTuple):
    data: Array
    parity: Array
    results: Array


def standards() -> dict[str, str]:
    """The names that `ReedSolomon.standard` takes, each with a description."""
    rows = range(lib.corrigo_standard_count())
    return {text(lib.corrigo_standard_name(i)): text(lib.corrigo_standard_description(i)) for i in rows}


def _method(method: RsMethod) -> int:
    return select("method", method, get_args(RsMethod))


def layout_of(order: Order, depth: int, symbols: int) -> tuple[int, int]:
    if not 1 <= depth <= max(1, symbols):
        raise MisuseError(f"depth is {depth}, but there are {symbols} symbols", lib.CORRIGO_ERROR_PARAMETER)
    return select("order", order, get_args(Order)), depth


class ReedSolomon(Code):
    """A Reed–Solomon code. Make one with `standard`, `cyclic` or `evaluation`."""

    _kind = "rs"

    def __init__(self) -> None:
        raise TypeError("use ReedSolomon.standard, ReedSolomon.cyclic or ReedSolomon.evaluation")

    @classmethod
    def standard(cls, name: str, n: int = 0, k: int = 0) -> "ReedSolomon":
        """A code from `standards()`. n and k shorten it, or give the size where that is open."""
        return cls._made("new_standard", name.replace("\0", "\\0").encode(), n, k)

    @classmethod
    def cyclic(cls, field: Field, n: int, k: int, first_root: int = 0, root_step: int = 1) -> "ReedSolomon":
        """Roots alpha^(root_step · (first_root + i)); the message, then the parity."""
        return cls._made("new_cyclic", field, n, k, first_root, root_step)

    @classmethod
    def evaluation(cls, field: Field, points: Data, k: int, multipliers: Data | None = None) -> "ReedSolomon":
        """word[i] = multipliers[i] · f(points[i]). The message is f, constant term first."""
        x = integers("points", points, np.uint16, ndim=1)
        v = None if multipliers is None else integers("multipliers", multipliers, np.uint16, ndim=1)
        if v is not None:
            batch_shape("multipliers", v, x.size)
        return cls._made("new_eval", field, x, v, x.size, k)

    def with_limit(self, max_errors: int) -> "ReedSolomon":
        """The same code, correcting fewer errors and detecting more."""
        return self._made("new_limited", self, max_errors)

    @cached_property
    def field(self) -> Field:
        return Field._made("new_rs", self)

    @property
    def t(self) -> int:
        """The most errors corrected."""
        return self._get("t")

    def points(self) -> tuple[Array, Array]:
        """Each position's point and multiplier. The cyclic form has them too."""
        points, multipliers = np.empty((2, self.n), np.uint16)
        call("rs_points", self, points, multipliers, self.n)
        return points, multipliers

    def encode(self, messages: Data) -> Array:
        """The word of each message along the last axis."""
        source = integers("messages", messages, self.field.dtype)
        words = np.empty((*self._message_shape("messages", source), self.n), source.dtype)
        call(f"rs_encode_batch_{suffix(words)}", self, *sized(source, words))
        return words

    def encode_systematic(self, message: Data) -> Array:
        """A word that starts with the message, in either form."""
        source = self._symbols("message", message)
        self._message_shape("message", source)
        return self._convert("encode_systematic", source, self.n)

    def message(self, word: Data) -> Array:
        """Undoes `encode`. Raises `UncorrectableError` for a word that is not a codeword."""
        return self._convert("message", self._symbols("word", word), self.k)

    def is_codeword(self, word: Data) -> bool:
        source = self._symbols("word", word)
        return attempt(f"rs_check_{suffix(source)}", self, *sized(source))

    def decode(
        self, word: Data, erasures: Data = (), *, method: RsMethod = "auto", shortened: bool = False
    ) -> Decoded:
        """Repairs one word, or raises `UncorrectableError`. If `shortened`, it may lack leading zeros."""
        result, positions = self._symbols("word", word, copy=True), np.empty(self.n - self.k, np.uint32)
        if not shortened:
            advice = (
                "pass shortened=True for a shortened word"
                if result.size < self.n
                else "decode_batch takes rows of words"
            )
            batch_shape("word", result, self.n, advice)
        name = f"rs_decode{'_shortened' * shortened}_{suffix(result)}"
        count = answer(name, self, _method(method), *sized(result, indices("erasures", erasures), positions))
        return Decoded(result, positions[:count])

    def decode_batch(self, words: Data, *, method: RsMethod = "auto", in_place: bool = False) -> DecodedBatch:
        """Repairs the words along the last axis in one call. An uncorrectable one raises nothing."""
        dtype = self.field.dtype
        batch = writable("words", words, dtype) if in_place else integers("words", words, dtype, copy=True)
        results = np.empty(batch_shape("words", batch, self.n), np.int32)
        attempt(f"rs_decode_batch_{suffix(batch)}", self, _method(method), *sized(batch, results))
        return DecodedBatch(batch, results)

    def encode_frame(self, data: Data, depth: int = 1, *, order: Order = "highest-first") -> Array:
        """A frame of `depth` interleaved systematic words. Less data shortens them."""
        source = self._symbols("data", data)
        layout = layout_of(order, depth, source.size)
        return self._convert("encode_frame", source, source.size + depth * (self.n - self.k), *layout)

    def decode_frame(
        self,
        frame: Data,
        depth: int = 1,
        erasures: Data = (),
        *,
        order: Order = "highest-first",
        method: RsMethod = "auto",
    ) -> DecodedBatch:
        """Repairs such a frame, with a result for each word. `erasures` index the frame."""
        repaired = self._symbols("frame", frame, copy=True)
        return DecodedBatch(repaired, self._decode_parts("frame", [repaired], depth, erasures, order, method))

    def encode_split(self, data: Data, depth: int = 1, *, order: Order = "highest-first") -> Array:
        """The parity of a frame alone."""
        source = self._symbols("data", data)
        layout = layout_of(order, depth, source.size)
        return self._convert("encode_split", source, depth * (self.n - self.k), *layout)

    def decode_split(
        self,
        data: Data,
        parity: Data,
        depth: int = 1,
        erasures: Data = (),
        *,
        order: Order = "highest-first",
        method: RsMethod = "auto",
    ) -> DecodedSplit:
        """`decode_frame` with the parity apart. Less parity means that the words are punctured."""
        parts = [self._symbols("data", data, copy=True), self._symbols("parity", parity, copy=True)]
        return DecodedSplit(
            parts[0], parts[1], self._decode_parts("split", parts, depth, erasures, order, method)
        )

    def encode_shards(self, shards: Iterable[Data]) -> None:
        """Computes, in place, the last n - k of n byte buffers from the first k."""
        buffers = _buffers(shards)
        call("rs_encode_shards", self, *_pointers(buffers))

    def rebuild_shards(self, shards: Iterable[Data], missing: Data) -> None:
        """Fills in the `missing` shards, in place, and changes no other."""
        buffers = _buffers(shards)
        call("rs_rebuild_shards", self, *_pointers(buffers), *sized(indices("missing", missing)))

    def repair_shards(self, shards: Iterable[Data], missing: Data = ()) -> Array:
        """Fills in the missing shards and repairs corrupt ones, in place. Returns which were corrupt.

        If some columns are beyond repair, the `UncorrectableError` has that list as `corrupt`.
        """
        buffers, corrupt, found = _buffers(shards), np.empty(self.n, np.uint32), ffi.new("uintptr_t *")
        try:
            call(
                "rs_repair_shards",
                self,
                *_pointers(buffers),
                *sized(indices("missing", missing), corrupt),
                found,
            )
        except UncorrectableError as error:
            error.corrupt = corrupt[: found[0]]
            raise
        return corrupt[: found[0]]

    def _message_shape(self, name: str, source: Array) -> tuple[int, ...]:
        is_short = source.ndim > 0 and source.shape[-1] < self.k
        advice = "encode_frame shortens the word" if is_short else f"cut it into rows of {self.k} for encode"
        return batch_shape(name, source, self.k, advice)

    def _symbols(self, name: str, data: Data, copy: bool = False) -> Array:
        return integers(name, data, self.field.dtype, ndim=1, copy=copy)

    def _convert(self, name: str, source: Array, length: int, *layout: int) -> Array:
        result = np.empty(length, source.dtype)
        call(f"rs_{name}_{suffix(source)}", self, *layout, *sized(source, result))
        return result

    def _decode_parts(
        self, name: str, parts: list[Array], depth: int, erasures: Data, order: Order, method: RsMethod
    ) -> Array:
        layout, results = layout_of(order, depth, parts[0].size), np.empty(depth, np.int32)
        buffers = sized(*parts, indices("erasures", erasures), results)
        attempt(f"rs_decode_{name}_{suffix(parts[0])}", self, _method(method), *layout, *buffers)
        return results


def _buffers(shards: Iterable[Data]) -> list[Array]:
    buffers = [writable(f"shard {i}", shard, np.uint8) for i, shard in enumerate(shards)]
    for i, buffer in enumerate(buffers):
        if buffer.size != buffers[0].size:
            message = f"shard {i} has length {buffer.size}, but shard 0 has length {buffers[0].size}"
            raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
    return buffers


def _pointers(buffers: list[Array]) -> tuple[Any, int, int]:
    """The caller keeps `buffers` alive."""
    pointers = ffi.new("uint8_t *[]", [ffi.from_buffer("uint8_t[]", buffer) for buffer in buffers])
    return pointers, len(buffers), buffers[0].size if buffers else 0
