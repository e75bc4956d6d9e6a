"""Small linear codes from a generator matrix."""

import numpy as np

from ._arrays import Array, Data, integers
from ._call import Code, answer, call, handle, listed, sized, sizes
from .field import Field


class LinearCode(Code):
    """The code spanned by the k independent rows of a matrix. Its words are uint16."""

    _kind = "linear"

    def __init__(self, field: Field, generator: Data) -> None:
        rows = integers("generator", generator, np.uint16, ndim=2)
        self._open("new", handle("field", field, Field), *sized(rows), rows.shape[1], rows.shape[0])

    def encode(self, message: Data) -> Array:
        return self._convert("encode", "message", message, np.empty(self.n, np.uint16))

    def syndrome(self, word: Data) -> Array:
        return self._convert("syndrome", "word", word, np.empty(self.n - self.k, np.uint16))

    def distance_distribution(self, word: Data) -> Array:
        """How many codewords lie at each distance 0..n from `word`."""
        return self._convert("distance_distribution", "word", word, np.empty(self.n + 1, np.uint64))

    def systematic(self) -> tuple[Array, Array]:
        """The systematic generator, and the positions where it is the identity."""
        generator, information_set = np.empty((self.k, self.n), np.uint16), np.empty(self.k, np.uint32)
        call("linear_systematic", self, *sized(generator, information_set))
        return generator, information_set

    def minimum_distance(self) -> int:
        return answer("linear_minimum_distance", self)

    def nearest(self, word: Data) -> Array:
        """The codewords nearest to `word`, one in each row."""
        return self._codewords("nearest", word)

    def ball(self, word: Data, radius: int) -> Array:
        """The codewords within `radius` of `word`, nearest first."""
        return self._codewords("ball", word, *sizes(radius=radius))

    def largest_list(self, radius: int) -> int:
        """The most codewords within `radius` of any one word."""
        return answer("linear_largest_list", self, *sizes(radius=radius), ctype="uint64_t")

    def _convert(self, function: str, name: str, data: Data, result: Array) -> Array:
        call(f"linear_{function}", self, *sized(integers(name, data, np.uint16, ndim=1), result))
        return result

    def _codewords(self, function: str, word: Data, *radius: int) -> Array:
        inputs = (self, *sized(integers("word", word, np.uint16, ndim=1)), *radius)
        return listed(f"linear_{function}", 16, lambda rows: [np.empty((rows, self.n), np.uint16)], *inputs)[
            0
        ]
