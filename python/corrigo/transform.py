"""The Walsh–Hadamard transform."""

from typing import Literal

import numpy as np

from ._arrays import Array, Data, as_array, integers, suffix
from ._call import call, flag, sized
from ._native import lib
from .errors import MisuseError

_ORDERS = {"natural": 0, "sequency": lib.CORRIGO_HADAMARD_SEQUENCY, "dyadic": lib.CORRIGO_HADAMARD_DYADIC}
_NORMS = {
    "backward": 0,
    "forward": lib.CORRIGO_HADAMARD_DIVIDE_BY_N,
    "ortho": lib.CORRIGO_HADAMARD_ORTHONORMAL,
}


def hadamard(
    values: Data,
    *,
    axis: int = -1,
    order: Literal["natural", "sequency", "dyadic"] = "natural",
    norm: Literal["backward", "forward", "ortho"] = "backward",
    inverse: bool = False,
) -> Array:
    """The transform along `axis`, whose length n is a power of 2.

    As in `numpy.fft`, `norm` says which direction is divided by n; "ortho" divides both by √n.
    MATLAB's `fwht` is `order="sequency", norm="forward"`.

    Floats and complex numbers keep their kind. Integers become float64 if they are divided; otherwise
    int32, or int64 if that cannot hold their type, and are refused if a sum could overflow.
    Bytes are unsigned.
    """
    flags = (
        flag("order", order, _ORDERS)
        | flag("norm", norm, _NORMS)
        | bool(inverse) * lib.CORRIGO_HADAMARD_INVERSE
    )
    array = as_array("values", values, allows_complex=True)
    if array.ndim and not -array.ndim <= axis < array.ndim:
        raise MisuseError(f"axis is {axis}, but values is {array.ndim}-D", lib.CORRIGO_ERROR_PARAMETER)
    n = array.shape[axis] if array.ndim else 0
    if n.bit_count() != 1:
        raise MisuseError(f"axis {axis} has length {n}, which is not a power of 2", lib.CORRIGO_ERROR_LENGTH)
    divides = norm == "ortho" or (norm == "forward") != bool(inverse)

    def transformed(part: Array) -> Array:
        result = _summands(np.moveaxis(part, axis, -1), divides)
        call(f"hadamard_{suffix(result)}", n.bit_length() - 1 | flags, *sized(result))
        return np.moveaxis(result, -1, axis)

    if array.dtype.kind != "c":
        return transformed(array)
    real = transformed(array.real)
    result = real.astype(np.result_type(real, np.complex64))
    result.imag = transformed(array.imag)
    return result


def _summands(array: Array, divides: bool) -> Array:
    """A copy in the type that the sums take."""
    if array.dtype.kind == "f":
        result = array.astype(np.float32 if array.itemsize <= 4 else np.float64, order="C")
        is_exact = array.itemsize <= 8 or np.array_equal(result, array, equal_nan=True)
    else:
        result = integers(
            "values", array, np.int32 if np.can_cast(array.dtype, np.int32) else np.int64, copy=True
        )
        if not divides:
            _check_sums(result)
            return result
        is_exact = bool(np.all((result.astype(np.int64) >= -(2**53)) & (result.astype(np.int64) <= 2**53)))
        result = result.astype(np.float64)
    if not is_exact:
        raise MisuseError(
            f"values is {array.dtype}, which would be rounded: call its .astype(float)",
            lib.CORRIGO_ERROR_SYMBOL,
        )
    return result


def _check_sums(values: Array) -> None:
    most, sums = np.iinfo(values.dtype).max, np.abs(values, dtype=np.float64).sum(axis=-1)
    # Floats settle all but the rows that are near the limit.
    if any(sum(map(abs, row.tolist())) > most for row in values[sums > 0.99 * most]):
        wider = "int64" if values.itemsize < 8 else "float64"
        raise MisuseError(f"the sums could overflow {values.dtype}: use {wider}", lib.CORRIGO_ERROR_SYMBOL)
