"""From what the caller has to the arrays that C takes, with no value changed on the way."""

from collections.abc import Set
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import lib
from .errors import MisuseError

Data: TypeAlias = ArrayLike | bytes | bytearray | memoryview
Array: TypeAlias = NDArray[Any]


def _array(data: Data) -> Array:
    if isinstance(data, bytes):
        return np.frombuffer(data, np.uint8)
    return np.asarray(sorted(data) if isinstance(data, Set) else data)


def _laid_out(array: Array, dtype: Any, copy: bool = False) -> Array:
    return array.astype(dtype, order="C", copy=copy or not array.flags.aligned)


def integers(name: str, data: Data, dtype: Any, *, ndim: int | None = None, copy: bool = False) -> Array:
    array = _array(data)
    if array.dtype.kind in "fO" and not isinstance(data, np.ndarray):
        # NumPy reads a list of very large integers as floats or objects.
        array = np.asarray(data, object)
        whole = all(isinstance(value, (int, np.integer)) for value in array.flat)
    else:
        whole = array.dtype.kind in "biu"
    if not whole and array.size:
        raise MisuseError(f"{name} must hold integers, not {_array(data).dtype}", lib.CORRIGO_ERROR_SYMBOL)
    if ndim is not None and array.ndim != ndim:
        raise MisuseError(f"{name} has shape {array.shape}, but must be {ndim}-D", lib.CORRIGO_ERROR_LENGTH)
    if array.size and not np.can_cast(array.dtype, dtype):
        limits = np.iinfo(dtype)
        for value in (int(array.min()), int(array.max())):
            if not limits.min <= value <= limits.max:
                message = f"{name} holds {value}, which is outside {limits.min} to {limits.max}"
                raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    return _laid_out(array, dtype, copy)


def indices(name: str, data: Data) -> Array:
    if _array(data).dtype == bool:
        message = f"{name} must hold positions, not a mask: use numpy.flatnonzero"
        raise MisuseError(message, lib.CORRIGO_ERROR_POSITION)
    return integers(name, data, np.uint32, ndim=1)


def writable(name: str, data: Data, dtype: Any) -> Array:
    """The caller's own memory, to be changed in place."""
    if isinstance(data, (np.ndarray, bytearray, memoryview)):
        array = np.asarray(data)
        if array.dtype == dtype and array.flags.carray:
            return array
    message = f"{name} is changed in place, so it must be a writable, contiguous buffer of {np.dtype(dtype)}"
    raise MisuseError(message, lib.CORRIGO_ERROR_POINTER)


def numbers(data: Data) -> Array:
    """`data` as it is. Bytes are signed."""
    return np.frombuffer(data, np.int8) if isinstance(data, (bytes, bytearray)) else _array(data)


def soft(data: Data) -> Array:
    """Soft values as int8, int16 or float32. Only wider floats are rounded."""
    array = numbers(data)
    if array.dtype.kind in "bu":
        message = f"soft values are signed, positive for bit 0, but these are {array.dtype}"
        raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    if array.dtype.kind != "f":
        return integers("values", array, np.int8 if array.itemsize == 1 else np.int16)
    if array.itemsize > 4 and array.size and array.ndim:
        peaks, limits = np.abs(array).max(axis=-1), np.finfo(np.float32)
        if np.any(np.isfinite(peaks) & (peaks > 0) & ((peaks < limits.tiny) | (peaks > limits.max))):
            raise MisuseError(
                "soft values are outside the range of float32: scale them", lib.CORRIGO_ERROR_SYMBOL
            )
    return _laid_out(array, np.float32)


def batch_shape(name: str, array: Array, each: int) -> tuple[int, ...]:
    """The shape of `array` without its last axis, which must have length `each`."""
    if array.shape[-1:] != (each,):
        message = f"{name} has shape {array.shape}, but its last axis must have length {each}"
        raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
    return array.shape[:-1]


def suffix(array: Array) -> str:
    """The end of the name of the C function for this type, such as u8."""
    return f"{array.dtype.kind}{8 * array.itemsize}"
