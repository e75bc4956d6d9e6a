"""List decoding: Sudan, Guruswami–Sudan, and with `method="auto"` past the Johnson radius."""

from typing import Literal, NamedTuple, get_args

import numpy as np

from ._arrays import Array, Data, indices, integers
from ._call import Code, call, handle, listed, select, sized, unsigned
from ._native import lib
from .field import Field
from .rs import ReedSolomon

ListMethod = Literal["sudan", "guruswami-sudan", "auto"]


class Candidate(NamedTuple):
    codeword: Array
    message: Array
    distance: int


class ListDecoder(Code):
    """Finds every codeword within a radius. `corrigo.radius` gives the radii that each method reaches."""

    _kind = "list"

    def __init__(
        self,
        code: ReedSolomon,
        radius: int,
        *,
        method: ListMethod = "guruswami-sudan",
        max_work: int = lib.MAX_LIST_WORK,
        max_memory: int = lib.MAX_LIST_MEMORY,
    ) -> None:
        self._open(
            "new_limited",
            handle("code", code, ReedSolomon),
            select("method", method, get_args(ListMethod)),
            unsigned("radius", radius),
            unsigned("max_work", max_work, "uint64_t"),
            unsigned("max_memory", max_memory),
        )
        self._dtype = code.field.dtype

    @property
    def radius(self) -> int:
        return self._get("radius")

    @property
    def max_size(self) -> int:
        """The most codewords in the list of a word with no erasures."""
        return self._get("max_size")

    @property
    def multiplicity(self) -> int:
        return self._get("multiplicity")

    @property
    def work(self) -> int:
        """An estimate of the field operations a word."""
        return self._get("work")

    @property
    def memory(self) -> int:
        """A bound on the bytes that decoding a word takes."""
        return self._get("memory")

    def decode(self, word: Data, erasures: Data = ()) -> list[Candidate]:
        """Exactly the codewords within the radius, nearest first. The list may be empty."""

        def outputs(rows: int) -> list[Array]:
            return [
                np.empty((rows, self.n), np.uint16),
                np.empty((rows, self.k), np.uint16),
                np.empty(rows, np.uint32),
            ]

        inputs = sized(integers("word", word, np.uint16, ndim=1), indices("erasures", erasures))
        rows = zip(*listed("list_decode_full", min(self.max_size, 64), outputs, self, *inputs), strict=True)
        return [Candidate(c.astype(self._dtype), m.astype(self._dtype), int(d)) for c, m, d in rows]

    def interpolate(self, word: Data) -> Array:
        """The first step alone: Q, with the coefficient of x^i y^j at [j, i]."""
        q = np.empty((self.max_size + 1, self._get("degree_bound")), np.uint16)
        call("list_interpolate", self, *sized(integers("word", word, np.uint16, ndim=1), q))
        return q


def y_roots(field: Field, q: Data, k: int) -> Array:
    """The second step alone: every f of degree below k with Q(x, f(x)) = 0, one in each row."""
    terms = integers("q", q, np.uint16, ndim=2)
    k = unsigned("k", k)
    width = min(k, lib.MAX_FIELD_ORDER)
    inputs = (handle("field", field, Field), *sized(terms), terms.shape[1], k)
    return listed("list_roots", len(terms), lambda rows: [np.empty((rows, width), np.uint16)], *inputs)[0]
