"""The Walsh–Hadamard transform."""

import numpy as np

from ._arrays import Array, Data, integers, numbers, suffix
from ._call import call, sized
from ._native import lib
from .errors import MisuseError


def hadamard(values: Data) -> Array:
    """The unscaled transform along the last axis, whose length is a power of 2.

    Floats stay floats. Integers become int32, and are refused if a sum could overflow.
    """
    array = numbers(values)
    n = array.shape[-1] if array.ndim else 0
    if n.bit_count() != 1:
        raise MisuseError(
            f"the last axis has length {n}, which is not a power of 2", lib.CORRIGO_ERROR_LENGTH
        )
    if array.dtype.kind == "f":
        result = array.astype(np.float32 if array.itemsize <= 4 else np.float64, order="C")
    else:
        result = integers("values", array, np.int32, copy=True)
        if result.size and np.abs(result, dtype=np.int64).sum(axis=-1).max() >= 2**31:
            raise MisuseError("the sums could overflow int32: use float64", lib.CORRIGO_ERROR_SYMBOL)
    call(f"hadamard_{suffix(result)}", n.bit_length() - 1, *sized(result))
    return result
