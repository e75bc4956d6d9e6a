"""The Walsh–Hadamard transform."""

from typing import Any, Literal, NamedTuple

import numpy as np

from ._arrays import Array, Data, as_array, integers, suffix
from ._call import call, flag, integer, sized
from ._native import lib
from .errors import MisuseError

_ORDERS = {"natural": 0, "sequency": lib.CORRIGO_HADAMARD_SEQUENCY, "dyadic": lib.CORRIGO_HADAMARD_DYADIC}
_NORMS = {
    "backward": 0,
    "forward": lib.CORRIGO_HADAMARD_DIVIDE_BY_N,
    "ortho": lib.CORRIGO_HADAMARD_ORTHONORMAL,
}
#: bfloat16 is widened this many values at a time, which stay in the cache and spare a copy of them all.
_BLOCK = 1 << 16


def hadamard(
    values: Data,
    *,
    axis: int = -1,
    order: Literal["natural", "sequency", "dyadic"] = "natural",
    norm: Literal["backward", "forward", "ortho"] = "backward",
    inverse: bool = False,
    out: Array | None = None,
) -> Array:
    """The transform along `axis`, whose length n is a power of 2.

    As in `numpy.fft`, `norm` says which direction is divided by n; "ortho" divides both by √n.
    MATLAB's `fwht` is `order="sequency", norm="forward"`.

    Floats and complex numbers keep their kind. Integers become float64 if they are divided; otherwise
    int32, or int64 if that cannot hold their type, and are refused if a coefficient would not fit.
    Bytes are unsigned. bfloat16, as in ml_dtypes and JAX, is summed in float32 and rounded once.

    `out` gets the result and is returned. It has the shape of `values`, and may be `values` itself.
    Floats are rounded to its type. A result that it cannot hold is refused, and `out` is left as it was.
    """
    flags = (
        flag("order", order, _ORDERS)
        | flag("norm", norm, _NORMS)
        | bool(inverse) * lib.CORRIGO_HADAMARD_INVERSE
    )
    array = as_array("values", values, allows_complex=True)
    axis = integer("axis", axis)
    if array.ndim and not -array.ndim <= axis < array.ndim:
        raise MisuseError(f"axis is {axis}, but values is {array.ndim}-D", lib.CORRIGO_ERROR_PARAMETER)
    n = array.shape[axis] if array.ndim else 0
    if n.bit_count() != 1:
        raise MisuseError(f"axis {axis} has length {n}, which is not a power of 2", lib.CORRIGO_ERROR_LENGTH)
    divides = norm == "ortho" or (norm == "forward") != bool(inverse)
    transform = _Transform(n.bit_length() - 1 | flags, divides)
    rows = np.moveaxis(array, axis, -1)

    if out is not None:
        _check_out(out, array.shape)
    elif _is_bfloat16(array.dtype):
        out = np.empty(array.shape, array.dtype)
    else:
        return np.moveaxis(transform.of(rows), -1, axis)
    transform.into(rows, np.moveaxis(np.asarray(out), axis, -1))
    return out


class _Transform(NamedTuple):
    """One form of the transform, along the last axis."""

    m_and_flags: int
    divides: bool

    def in_place(self, rows: Array) -> Array:
        call(f"hadamard_{suffix(rows)}", self.m_and_flags, *sized(rows))
        return rows

    def of(self, rows: Array) -> Array:
        """A new array, in the type that the sums take."""
        if rows.dtype.kind != "c":
            return self.in_place(_summands(rows, self.divides))
        real = self.of(rows.real)
        result = real.astype(np.result_type(real, np.complex64))
        result.imag = self.of(rows.imag)
        return result

    def into(self, rows: Array, target: Array) -> None:
        is_direct = rows.dtype == target.dtype and target.flags.carray
        if not is_direct or not (_is_bfloat16(rows.dtype) or rows.dtype in (np.float32, np.float64)):
            target[...] = _converted(self.of(rows), target.dtype)
            return
        # These types hold any result, so `target` can be written before it is known.
        # NumPy skips the copy if the two are the same memory, and is safe if they only overlap.
        np.copyto(target, rows)
        if not _is_bfloat16(rows.dtype):
            self.in_place(target)
            return
        flat = target.reshape(-1)
        step = max(_BLOCK, rows.shape[-1])
        for start in range(0, flat.size, step):
            block = flat[start : start + step]
            block[...] = self.in_place(block.astype(np.float32))


def _is_bfloat16(dtype: np.dtype[Any]) -> bool:
    # NumPy has no such type of its own, and its name spares a dependency on those that add it.
    return dtype.name == "bfloat16"


def _is_float(dtype: np.dtype[Any]) -> bool:
    return dtype.kind == "f" or _is_bfloat16(dtype)


def _check_out(out: object, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray) or not out.flags.writeable:
        raise MisuseError("out must be a writable NumPy array", lib.CORRIGO_ERROR_POINTER)
    if out.shape != shape:
        raise MisuseError(f"out has shape {out.shape}, but values has {shape}", lib.CORRIGO_ERROR_LENGTH)


def _converted(result: Array, dtype: np.dtype[Any]) -> Array:
    """`result` as `dtype`, which may round a float but must keep an integer as it is."""
    if result.dtype.kind == "i" and dtype.kind in "iu":
        return integers(f"the result for an out of {dtype}", result, dtype)
    is_of_its_kind = dtype.kind == "c" or (_is_float(dtype) and result.dtype.kind != "c")
    if not is_of_its_kind:
        raise MisuseError(f"the result is {result.dtype}, but out is {dtype}", lib.CORRIGO_ERROR_SYMBOL)
    with np.errstate(over="ignore", invalid="ignore"):
        converted = result.astype(dtype, copy=False)
        if result.dtype.kind == "i":
            lost = converted.real.astype(np.int64) != result
        else:
            lost = np.isfinite(result) & ~np.isfinite(converted)
    if lost.any():
        message = f"the result holds {result[lost][0]}, which an out of {dtype} cannot: give a wider one"
        raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    return converted


def _summands(array: Array, divides: bool) -> Array:
    """A copy in the type that the sums take."""
    if _is_float(array.dtype):
        result = array.astype(np.float32 if array.itemsize <= 4 else np.float64, order="C")
        is_exact = array.itemsize <= 8 or np.array_equal(result, array, equal_nan=True)
    else:
        result = integers(
            "values", array, np.int32 if np.can_cast(array.dtype, np.int32) else np.int64, copy=True
        )
        if not divides:
            return result
        is_exact = bool(np.all((result.astype(np.int64) >= -(2**53)) & (result.astype(np.int64) <= 2**53)))
        result = result.astype(np.float64)
    if not is_exact:
        raise MisuseError(
            f"values is {array.dtype}, which would be rounded: call its .astype(float)",
            lib.CORRIGO_ERROR_SYMBOL,
        )
    return result
