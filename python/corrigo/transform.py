"""The Walsh–Hadamard transform."""

import numpy as np

from ._arrays import Array, Data, as_array, integers, suffix
from ._call import call, sized
from ._native import lib
from .errors import MisuseError


def hadamard(values: Data) -> Array:
    """The unscaled transform along the last axis, whose length is a power of 2.

    Floats stay floats. Integers become int32, or int64 if that cannot hold their type, and are
    refused if a sum could overflow. Bytes are unsigned.
    """
    array = as_array("values", values)
    n = array.shape[-1] if array.ndim else 0
    if n.bit_count() != 1:
        raise MisuseError(
            f"the last axis has length {n}, which is not a power of 2", lib.CORRIGO_ERROR_LENGTH
        )
    if array.dtype.kind == "f":
        result = array.astype(np.float32 if array.itemsize <= 4 else np.float64, order="C")
        if array.itemsize > 8 and not np.array_equal(result, array, equal_nan=True):
            message = f"values is {array.dtype}, which would be rounded: call its .astype(float)"
            raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    else:
        result = integers(
            "values", array, np.int32 if np.can_cast(array.dtype, np.int32) else np.int64, copy=True
        )
        _check_sums(result)
    call(f"hadamard_{suffix(result)}", n.bit_length() - 1, *sized(result))
    return result


def _check_sums(values: Array) -> None:
    most, sums = np.iinfo(values.dtype).max, np.abs(values, dtype=np.float64).sum(axis=-1)
    # Floats settle all but the rows that are near the limit.
    if any(sum(map(abs, row.tolist())) > most for row in values[sums > 0.99 * most]):
        wider = "int64" if values.itemsize < 8 else "float64"
        raise MisuseError(f"the sums could overflow {values.dtype}: use {wider}", lib.CORRIGO_ERROR_SYMBOL)
