"""Reed–Solomon codes. A decoder returns a repaired copy unless it is told to work in place."""

import copy
from collections.abc import MutableSequence
from functools import cached_property
from mmap import mmap
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from ._arrays import Array, Data, batch_shape, indices, integers, mask, suffix, writable
from ._call import Code, Handle, answer, attempt, call, handle, integer, select, sized, sizes, text, uint32s
from ._native import ffi, lib
from ._shards import Shards, ShardSet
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


class DecodedData(NamedTuple):
    #: That of a failed word is as it came.
    data: Array
    #: The offsets in the input at which something changed, ascending.
    positions: Array
    #: The indices of the words that could not be repaired.
    failed: Array
    #: For each word, how many symbols changed, or -1.
    results: Array
    #: The whole input, repaired.
    repaired: Array


def standards() -> dict[str, str]:
    """The names that `ReedSolomon.standard` takes, each with a description."""
    rows = range(lib.corrigo_standard_count())
    return {text(lib.corrigo_standard_name(i)): text(lib.corrigo_standard_description(i)) for i in rows}


def _method(method: RsMethod) -> int:
    return select("method", method, get_args(RsMethod))


def decode_data(
    name: str, code: Handle, method: RsMethod, received: Array, erasures: Array, data_len: int, words: int
) -> DecodedData:
    repaired, data, results = received.copy(), np.empty(data_len, received.dtype), np.empty(words, np.int32)
    attempt(f"{name}_{suffix(data)}", code, _method(method), *sized(repaired, erasures, data, results))
    return DecodedData(
        data, np.flatnonzero(repaired != received), np.flatnonzero(results < 0), results, repaired
    )


def layout_of(order: Order, depth: int, symbols: int) -> tuple[int, int]:
    """The C number of the order, and the depth as a Python int."""
    depth = integer("depth", depth)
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
        return cls._made("new_standard", name.replace("\0", "\\0").encode(), *sizes(n=n, k=k))

    @classmethod
    def cyclic(cls, field: Field, n: int, k: int, first_root: int = 0, root_step: int = 1) -> "ReedSolomon":
        """Roots alpha^(root_step · (first_root + i)); the message, then the parity."""
        roots = uint32s(first_root=first_root, root_step=root_step)
        return cls._made("new_cyclic", handle("field", field, Field), *sizes(n=n, k=k), *roots)

    @classmethod
    def evaluation(cls, field: Field, points: Data, k: int, multipliers: Data | None = None) -> "ReedSolomon":
        """word[i] = multipliers[i] · f(points[i]). The message is f, constant term first."""
        x = integers("points", points, np.uint16, ndim=1)
        v = None if multipliers is None else integers("multipliers", multipliers, np.uint16, ndim=1)
        if v is not None:
            batch_shape("multipliers", v, x.size)
        return cls._made("new_eval", handle("field", field, Field), x, v, x.size, *sizes(k=k))

    def with_limit(self, max_errors: int) -> "ReedSolomon":
        """The same code, correcting fewer errors and detecting more."""
        return self._made("new_limited", self, *sizes(max_errors=max_errors))

    def with_data_bits(self, data_bits: int) -> "ReedSolomon":
        """The same code, whose data symbols are below 2^data_bits. No answer with a wider one is given."""
        return self._made("new_narrowed", self, *uint32s(data_bits=data_bits))

    @cached_property
    def field(self) -> Field:
        field = Field._made("new_rs", self)
        # A copy, so that this code is not in a cycle and is freed as soon as it is dropped.
        field._recipe = ("new_rs", copy.copy(self))
        return field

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
        """Repairs one word, or raises `UncorrectableError`. If `shortened`, it may lack its padding."""
        result, positions = self._symbols("word", word, copy=True), np.empty(self.n - self.k, np.uint32)
        if not shortened:
            advice = (
                "pass shortened=True for a shortened word"
                if result.size < self.n
                else "decode_stream takes any length, and decode_batch rows of words"
            )
            batch_shape("word", result, self.n, advice)
        name = f"rs_decode{'_shortened' * shortened}_{suffix(result)}"
        count = answer(name, self, _method(method), *sized(result, indices("erasures", erasures), positions))
        return Decoded(result, positions[:count])

    def decode_batch(
        self, words: Data, erasures: Data | None = None, *, method: RsMethod = "auto", in_place: bool = False
    ) -> DecodedBatch:
        """Repairs the words along the last axis in one call. An uncorrectable one raises nothing.

        `erasures` is a boolean array of the words' shape. Plain bytes, or an `mmap`, may hold several words
        end to end.
        """
        dtype = self.field.dtype
        batch = writable("words", words, dtype) if in_place else integers("words", words, dtype, copy=True)
        given_shape = batch.shape
        if isinstance(words, (bytes, bytearray, mmap)) and batch.size > self.n and batch.size % self.n == 0:
            batch = batch.reshape(-1, self.n)
        results = np.empty(batch_shape("words", batch, self.n), np.int32)
        if erasures is None:
            name, buffers = "batch", sized(batch, results)
        else:
            name, buffers = (
                "batch_erased",
                sized(batch, mask("erasures", erasures, batch.shape, given_shape), results),
            )
        attempt(f"rs_decode_{name}_{suffix(batch)}", self, _method(method), *buffers)
        return DecodedBatch(batch, results)

    def encode_frame(self, data: Data, depth: int = 1, *, order: Order = "highest-first") -> Array:
        """A frame of `depth` interleaved systematic words. Less data shortens them."""
        source = self._symbols("data", data)
        number, depth = layout_of(order, depth, source.size)
        return self._convert("encode_frame", source, source.size + depth * (self.n - self.k), number, depth)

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
        number, depth = layout_of(order, depth, source.size)
        return self._convert("encode_split", source, depth * (self.n - self.k), number, depth)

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

    def encode_stream(self, data: Data) -> Array:
        """Data of any length, cut into words of which the last is shortened, as by reedsolo."""
        source = self._symbols("data", data)
        return self._convert("encode_stream", source, answer("rs_stream_len", self, source.size))

    def decode_stream(self, stream: Data, erasures: Data = (), *, method: RsMethod = "auto") -> DecodedData:
        """Repairs such a stream. `erasures` are offsets into it.

        An uncorrectable word raises nothing, and is listed as `failed`. So are words that were wiped to
        zeros, unless the wipe fits them so closely that nothing shows it.
        """
        received = self._symbols("stream", stream)
        lengths = answer("rs_stream_data_len", self, received.size), -(-received.size // self.n)
        return decode_data(
            "rs_decode_stream", self, method, received, indices("erasures", erasures, np.uint64), *lengths
        )

    def encode_shards(self, shards: Shards) -> list[Any]:
        """Computes the last n - k shards from the first k, which may be any buffers of bytes.

        Over GF(65536) a symbol is two bytes, so the length must be even.

        Parity shards are written in place, or made if they are None or left out. Returns all n.
        """
        given = list(shards)
        if absent := [i for i, shard in enumerate(given[: self.k]) if shard is None]:
            raise MisuseError(
                f"data shard {absent[0]} is None: rebuild_shards makes it", lib.CORRIGO_ERROR_POINTER
            )
        whole = ShardSet(given + [None] * (self.n - self.k) * (len(given) == self.k), range(self.k, self.n))
        call("rs_encode_shards", self, *whole.arguments())
        return whole.hand_back(shards)

    def rebuild_shards(self, shards: Shards, missing: Data = (), *, only: Data | None = None) -> list[Any]:
        """Makes the shards that are None, and fills in those listed as `missing`. The others are only read.

        With `only`, just those of them are computed. Returns all n, with None for any not made.

        If the spare shards disagree in some columns, your list keeps each None. The other columns are
        still rebuilt, in the `shards` of the `UncorrectableError`.
        """
        given, lost = _with_missing(shards, missing)
        wanted = lost if only is None else set(indices("only", only).tolist())
        if wanted - lost:
            raise MisuseError(
                f"only lists shard {min(wanted - lost)}, which is not missing", lib.CORRIGO_ERROR_POSITION
            )
        whole = ShardSet(given, wanted, lost - wanted)
        if not attempt("rs_rebuild_shards", self, *whole.arguments(), *sized(indices("missing", lost))):
            raise whole.failure(lost)
        return whole.hand_back(shards)

    def locate_shards(self, shards: Shards, missing: Data = ()) -> Array:
        """The indices of the corrupt shards. It only reads, and not those that are None or `missing`.

        With r spare shards present, up to r / 2 are found, and up to r - 1 if they were overwritten,
        wiped or swapped. If they cannot be told, or the set holds two versions of its data, it raises
        `UncorrectableError`.
        """
        given, lost = _with_missing(shards, missing)
        whole = ShardSet(given, (), lost)
        corrupt = np.empty(self.n, np.uint32)
        found = ffi.new("uintptr_t *")
        lists = sized(indices("missing", lost), corrupt)
        if not attempt("rs_locate_shards", self, *whole.arguments(), *lists, found):
            raise UncorrectableError(
                "the shards disagree, but too many are corrupt to tell which, or they are of two versions",
                lib.CORRIGO_UNCORRECTABLE,
            )
        return corrupt[: found[0]]

    def repair_shards(self, shards: Shards, missing: Data = ()) -> Array:
        """Fills in the missing shards and repairs corrupt ones, in place. Returns which were corrupt.

        Any shard may be corrupt, so all must be writable. A None in a list is replaced by its shard.

        A set that holds two versions of its data is refused, and left alone. If some columns are beyond
        repair, the others are mended where that is safe. Your list then keeps each None, and the
        `UncorrectableError` lists the shards that changed as `corrupt`.
        """
        given, lost = _with_missing(shards, missing)
        if not isinstance(shards, MutableSequence) and any(shard is None for shard in given):
            raise MisuseError("shards has a None, so it must be a list", lib.CORRIGO_ERROR_POINTER)
        whole = ShardSet(given, range(len(given)))
        corrupt = np.empty(self.n, np.uint32)
        found = ffi.new("uintptr_t *")
        lists = sized(indices("missing", lost), corrupt)
        if not attempt("rs_repair_shards", self, *whole.arguments(), *lists, found):
            error = whole.failure(lost)
            error.corrupt = corrupt[: found[0]]
            raise error
        whole.hand_back(shards)
        return corrupt[: found[0]]

    @property
    def _narrowing(self) -> "tuple[ReedSolomon, int] | None":
        """The code that it was narrowed from, with no limit or narrowing, and the bits of its data."""
        data_bits, code = None, self
        while code._recipe[0] in ("new_limited", "new_narrowed"):
            if code._recipe[0] == "new_narrowed" and data_bits is None:
                data_bits = code._recipe[2]
            code = code._recipe[1]
        return None if data_bits is None or 2**data_bits >= self.field.order else (code, data_bits)

    def _identity(self) -> tuple[Any, ...]:
        if self._narrowing:
            whole, data_bits = self._narrowing
            return (whole, self.t, data_bits)
        # One message tells whether it is the word's start or its polynomial.
        probe = self.encode(np.arange(self.k) % (self.field.order - 1) + 1)
        # And a short one, on which side its unsent zeros stand.
        arrays = (*self.points(), probe, self.encode_split([1]))
        return (self.field, self.k, self.t, *(array.tobytes() for array in arrays))

    def _message_shape(self, name: str, source: Array) -> tuple[int, ...]:
        return batch_shape(name, source, self.k, "encode_stream takes any length")

    def _symbols(self, name: str, data: Data, copy: bool = False) -> Array:
        return integers(name, data, self.field.dtype, ndim=1, copy=copy)

    def _convert(self, name: str, source: Array, length: int, *layout: int) -> Array:
        result = np.empty(length, source.dtype)
        call(f"rs_{name}_{suffix(source)}", self, *layout, *sized(source, result))
        return result

    def _decode_parts(
        self, name: str, parts: list[Array], depth: int, erasures: Data, order: Order, method: RsMethod
    ) -> Array:
        number, depth = layout_of(order, depth, parts[0].size)
        results = np.empty(depth, np.int32)
        buffers = sized(*parts, indices("erasures", erasures), results)
        attempt(f"rs_decode_{name}_{suffix(parts[0])}", self, _method(method), number, depth, *buffers)
        return results


def _with_missing(shards: Shards, missing: Data) -> tuple[list[Data | None], Any]:
    """The shards, and the set of those that are listed as missing or are None."""
    given = list(shards)
    return given, {
        *indices("missing", missing).tolist(),
        *(i for i, shard in enumerate(given) if shard is None),
    }
