"""Soft-decision decoding of Reed–Solomon and BCH codes."""

from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from ._arrays import Array, Data, as_array, floats, integers, suffix
from ._call import Handle, answer, attempt, call, handle, integer, select, sized, uint32s
from ._formats import SoftBits, bit_format, soft_bits, warn_if_one_sided
from ._native import lib
from .bch import BCH
from .errors import MisuseError
from .rs import Order, ReedSolomon, layout_of

SoftMethod = Literal["auto", "ordered-statistics", "erasure-trials", "koetter-vardy"]


class SoftDecoded(NamedTuple):
    word: Array
    #: A bound on the chance that noise alone would fit a codeword so well.
    risk: float


class SoftDecodedFrame(NamedTuple):
    frame: Array
    #: For each word its risk, or -1 if it is refused; its symbols are then 0.
    risks: Array


class SoftCandidate(NamedTuple):
    codeword: Array
    #: How much less likely it is than the hard decisions, in the input's units.
    cost: float
    risk: float


class SoftDecoder(Handle):
    """Recovers words that hard decoding loses. Each call takes one of three inputs, of any scale:

    - `bits`: m signed values for each symbol, most significant bit first; positive means 0.
    - `matrix`: a row of q scores for each position; higher means likelier.
    - `symbols` and `reliabilities`: 0 marks an erasure, and higher is surer.

    It is guarded against a channel with no frame in it. It refuses any word that a short linear recurrence
    generates: a dead carrier, a preamble, a randomiser's sequence, and so also the all-zero word. It
    levels steady tones in a `matrix`.

    Each bit of a `BCH` word is a symbol: the data, then the parity, with no spare bits. No risk is below
    2^-(n - k), so a short code needs a high `max_risk`.
    """

    _kind = "soft"
    _is_unsigned = False

    def __init__(
        self,
        code: ReedSolomon | BCH,
        *,
        method: SoftMethod = "auto",
        effort: int = 5,
        max_risk: float = 1e-6,
        guard: bool = True,
    ) -> None:
        """`effort` is 1 to 9, each step about four times the work.

        A simulation that sends the all-zero word needs `guard=False`.
        """
        self.code = code if isinstance(code, BCH) else handle("code", code, ReedSolomon)
        number = select("method", method, get_args(SoftMethod)) | (not guard) * lib.CORRIGO_SOFT_UNGUARDED
        self._open(
            "new_bch" if isinstance(code, BCH) else "new",
            code,
            number,
            *uint32s(effort=effort),
            float(max_risk),
        )

    def with_format(
        self, bits: Literal["msb-first", "lsb-first"] = "msb-first", soft: SoftBits = "positive-zero"
    ) -> "SoftDecoder":
        """The same decoder, for `bits` written another way. "unsigned" runs from 0, a sure 0, to 255."""
        if self._recipe[0] == "new_guarded":
            plain: SoftDecoder = self._recipe[1]
            return plain.with_format(bits, soft).guarded()
        plain = self._recipe[1] if self._recipe[0] == "new_formatted" else self
        decoder = self._made("new_formatted", plain, bit_format(bits, soft))
        decoder.code, decoder._is_unsigned = self.code, soft == "unsigned"
        return decoder

    def guarded(self) -> "SoftDecoder":
        """The same decoder with a guard, whether or not this one has one."""
        if self._is_guarded:
            return self
        decoder = self._made("new_guarded", self)
        decoder.code, decoder._is_unsigned = self.code, self._is_unsigned
        return decoder

    @property
    def _order(self) -> int:
        """How many values a symbol has."""
        return 2 if isinstance(self.code, BCH) else self.code.field.order

    @property
    def _dtype(self) -> Any:
        return np.uint8 if isinstance(self.code, BCH) else self.code.field.dtype

    @property
    def _is_guarded(self) -> bool:
        constructor, source, *settings = self._recipe
        if constructor in ("new", "new_bch"):
            return not settings[0] & lib.CORRIGO_SOFT_UNGUARDED
        return bool(constructor == "new_guarded" or source._is_guarded)

    def decode(
        self,
        bits: Data | None = None,
        *,
        matrix: Data | None = None,
        symbols: Data | None = None,
        reliabilities: Data | None = None,
    ) -> SoftDecoded:
        """The codeword and its risk. Raises `UncorrectableError` if there is none within `max_risk`."""
        kind, values, hard, _ = self._input(bits, matrix, symbols, reliabilities)
        word, risk = np.empty(self.code.n, np.uint16), np.empty(1)
        call(f"soft_decode_frame_{suffix(values)}", self, kind, 0, 1, *sized(values, hard, word, risk))
        return SoftDecoded(word.astype(self._dtype), float(risk[0]))

    def decode_frame(
        self,
        bits: Data | None = None,
        depth: int = 1,
        *,
        matrix: Data | None = None,
        symbols: Data | None = None,
        reliabilities: Data | None = None,
        order: Order = "highest-first",
    ) -> SoftDecodedFrame:
        """Decodes a frame as `ReedSolomon.encode_frame` writes it. A refused word raises nothing."""
        kind, values, hard, length = self._input(bits, matrix, symbols, reliabilities)
        number, depth = layout_of(order, depth, length)
        frame, risks = np.zeros(length, np.uint16), np.empty(depth)
        attempt(
            f"soft_decode_frame_{suffix(values)}",
            self,
            kind,
            number,
            depth,
            *sized(values, hard, frame, risks),
        )
        return SoftDecodedFrame(frame.astype(self._dtype), risks)

    def candidates(
        self,
        bits: Data | None = None,
        count: int = 8,
        *,
        matrix: Data | None = None,
        symbols: Data | None = None,
        reliabilities: Data | None = None,
    ) -> list[SoftCandidate]:
        """Up to `count` likely codewords, best first. None is refused for its risk: check each with a CRC."""
        kind, values, hard, _ = self._input(bits, matrix, symbols, reliabilities)
        count = integer("count", count)
        if not 1 <= count <= lib.MAX_SOFT_CANDIDATES:
            raise MisuseError(
                f"count is {count}, but must be from 1 to {lib.MAX_SOFT_CANDIDATES}",
                lib.CORRIGO_ERROR_PARAMETER,
            )
        words, (costs, risks) = np.empty((count, self.code.n), np.uint16), np.empty((2, count))
        found = answer(
            f"soft_candidates_{suffix(values)}", self, kind, *sized(values, hard, words), costs, risks, count
        )
        rows = zip(words[:found].astype(self._dtype), costs, risks, strict=False)
        return [SoftCandidate(word, float(cost), float(risk)) for word, cost, risk in rows]

    def _input(
        self, bits: Any, matrix: Any, symbols: Any, reliabilities: Any
    ) -> tuple[int, Array, Array, int]:
        """The C number of the input, its values, its hard symbols, and how many symbols it is of."""
        given, q = [part is not None for part in (bits, matrix, symbols)], self._order
        if sum(given) != 1 or (symbols is None) != (reliabilities is None):
            raise MisuseError(
                "give bits, or matrix, or symbols and reliabilities", lib.CORRIGO_ERROR_PARAMETER
            )
        kind, hard = (
            given.index(True),
            integers("symbols", () if symbols is None else symbols, np.uint16, ndim=1),
        )
        values = (
            soft_bits(bits, self._is_unsigned)
            if kind == 0
            else as_array("scores", matrix if kind == 1 else reliabilities)
        )
        if values.dtype.kind != "f":
            values = integers("scores", values, np.int8 if values.dtype == np.int8 else np.int64)
            if values.size and max(int(values.max()), -int(values.min())) > 2**24:
                raise MisuseError(
                    "integer scores above 2^24 would be rounded: give floats", lib.CORRIGO_ERROR_SYMBOL
                )
        width = (max(1, q.bit_length() - 1), q, 1)[kind]
        if values.ndim > 2 or (values.ndim == 2 and values.shape[1] != width):
            message = f"the values have shape {values.shape}, but must be flat or in rows of {width}"
            raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
        if kind == 0:
            warn_if_one_sided(values, self._is_unsigned)
        return kind, values if values.dtype == np.int8 else floats(values), hard, values.size // width
