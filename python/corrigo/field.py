"""Finite fields of up to 65,536 elements."""

from typing import Any

import numpy as np

from ._arrays import Array, Data, integers, suffix
from ._call import Handle, answer, call, sized, uint32s, unsigned


def _elements(**arguments: int) -> list[int]:
    return [unsigned(name, value, "uint16_t") for name, value in arguments.items()]


class Field(Handle):
    """GF(p^m). Make one with `Field.binary`, `Field.prime` or `Field.extension`."""

    _kind = "field"

    def __init__(self) -> None:
        raise TypeError("use Field.binary, Field.prime or Field.extension")

    @classmethod
    def binary(cls, m: int, poly: int) -> "Field":
        """GF(2^m). `poly` is any irreducible polynomial, top bit included (0x11d)."""
        return cls._made("new_binary", *uint32s(m=m, poly=poly))

    @classmethod
    def prime(cls, p: int) -> "Field":
        """GF(p)."""
        return cls._made("new_prime", *uint32s(p=p))

    @classmethod
    def extension(cls, p: int, m: int, poly: int) -> "Field":
        """GF(p^m). `poly` and the elements are numbers in base p: x² + 4x + 2 over GF(5) is 47."""
        return cls._made("new_extension", *uint32s(p=p, m=m, poly=poly))

    def _identity(self) -> tuple[Any, ...]:
        # A basis, and the next power in terms of it, fix every product.
        return (self.order, *(self.pow(self.alpha, e) for e in range(17)))

    @property
    def order(self) -> int:
        """q, the number of elements."""
        return self._get("order")

    @property
    def alpha(self) -> int:
        """The generator: the smallest primitive element."""
        return self._get("alpha")

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of a Reed–Solomon word: uint8 up to 256 elements, then uint16."""
        return np.dtype(np.uint8 if self.order <= 256 else np.uint16)

    def add(self, a: int, b: int) -> int:
        return answer("field_add", self, *_elements(a=a, b=b), ctype="uint16_t")

    def sub(self, a: int, b: int) -> int:
        return answer("field_sub", self, *_elements(a=a, b=b), ctype="uint16_t")

    def mul(self, a: int, b: int) -> int:
        return answer("field_mul", self, *_elements(a=a, b=b), ctype="uint16_t")

    def div(self, a: int, b: int) -> int:
        return answer("field_div", self, *_elements(a=a, b=b), ctype="uint16_t")

    def inv(self, a: int) -> int:
        return answer("field_inv", self, *_elements(a=a), ctype="uint16_t")

    def pow(self, a: int, exponent: int) -> int:
        exponent = unsigned("exponent", exponent, "uint64_t")
        return answer("field_pow", self, *_elements(a=a), exponent, ctype="uint16_t")

    def log(self, a: int) -> int:
        return answer("field_log", self, *_elements(a=a), ctype="uint32_t")

    def mul_add(self, factor: int, source: Data, target: Data) -> Array:
        """`target` + `factor` · `source`, element by element."""
        result = integers("target", target, self.dtype, ndim=1, copy=True)
        terms = integers("source", source, self.dtype, ndim=1)
        call(f"field_mul_add_{suffix(result)}", self, *_elements(factor=factor), *sized(terms, result))
        return result

    def trace_orthogonal_basis(self) -> Array:
        """m elements of GF(2^m) with Tr(b_i b_j) = 1 for i = j and 0 otherwise."""
        basis = np.empty(self.order.bit_length() - 1, np.uint16)
        call("field_trace_orthogonal_basis", self, *sized(basis))
        return basis

    def __repr__(self) -> str:
        return f"GF({self.order})"
