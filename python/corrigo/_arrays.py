"""From what the caller has to the arrays that C takes, with no value changed on the way."""

from collections.abc import Sequence, Set
from contextlib import suppress
from mmap import mmap
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import lib
from .errors import MisuseError

Data: TypeAlias = ArrayLike | bytes | bytearray | memoryview | mmap
Array: TypeAlias = NDArray[Any]


def as_array(name: str, data: Data, allows_complex: bool = False) -> Array:
    if isinstance(data, (bytes, mmap)):
        return np.frombuffer(data, np.uint8)
    if isinstance(data, str):
        raise MisuseError(
            f"{name} is a str, but must hold integers: call its .encode()", lib.CORRIGO_ERROR_SYMBOL
        )
    if isinstance(data, np.ma.MaskedArray) and np.any(data.mask):
        message = (
            f"{name} has masked values: call its .filled(), and pass numpy.flatnonzero(mask) as erasures"
        )
        raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    if isinstance(data, Set):
        data = sorted(data)
    try:
        array = np.asarray(data)
    except ValueError:
        raise MisuseError(f"{name} has rows of different lengths", lib.CORRIGO_ERROR_LENGTH) from None
    if array.dtype.kind == "S" and not isinstance(data, np.ndarray):
        message = f"{name} is a list of bytes, but must hold integers: use [list(row) for row in {name}]"
        raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    if array.dtype.kind == "c" and not allows_complex:
        message = f"{name} is complex, but must be real: pass its .real, or its .real and .imag in turn"
        raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    if array.dtype.kind == "f" and array.size and _starts_with_integer(data):
        # NumPy reads a list of very large integers as floats.
        exact = np.asarray(data, object)
        return exact if _holds_integers(exact) else array
    return array


def _starts_with_integer(data: Any) -> bool:
    """For data that is not empty."""
    while isinstance(data, Sequence) and not isinstance(data, memoryview):
        data = data[0]
    return _holds_integers(np.asarray(data))


def _holds_integers(array: Array) -> bool:
    if array.dtype.kind == "O":
        return all(isinstance(value, (int, np.integer)) for value in array.flat)
    return array.dtype.kind in "biu"


def _laid_out(array: Array, dtype: Any, copy: bool = False) -> Array:
    return array.astype(dtype, order="C", copy=copy or not array.flags.aligned)


def integers(name: str, data: Data, dtype: Any, *, ndim: int | None = None, copy: bool = False) -> Array:
    array = as_array(name, data)
    if array.size and not _holds_integers(array):
        raise MisuseError(f"{name} must hold integers, not {array.dtype}", lib.CORRIGO_ERROR_SYMBOL)
    if ndim is not None and array.ndim != ndim:
        raise MisuseError(f"{name} has shape {array.shape}, but must be {ndim}-D", lib.CORRIGO_ERROR_LENGTH)
    if array.size and not np.can_cast(array.dtype, dtype):
        limits = np.iinfo(dtype)
        for value in (int(array.min()), int(array.max())):
            if not limits.min <= value <= limits.max:
                message = f"{name} holds {value}, which is outside {limits.min} to {limits.max}"
                raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    return _laid_out(array, dtype, copy)


def indices(name: str, data: Data, dtype: Any = np.uint32) -> Array:
    if as_array(name, data).dtype == bool:
        message = f"{name} must hold positions, not a mask: use numpy.flatnonzero"
        raise MisuseError(message, lib.CORRIGO_ERROR_POSITION)
    return integers(name, data, dtype, ndim=1)


def mask(name: str, data: Data, *shapes: tuple[int, ...]) -> Array:
    """Booleans as bytes. They must have one of the `shapes`."""
    array = as_array(name, data)
    if array.size and array.dtype != bool:
        message = f"{name} must be a boolean mask, not {array.dtype}: for flags, pass flags != 0"
        raise MisuseError(message, lib.CORRIGO_ERROR_POSITION)
    if array.shape not in shapes:
        message = f"{name} has shape {array.shape}, but must have the words' shape {shapes[0]}"
        raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
    return _laid_out(array, bool).view(np.uint8)


def writable(name: str, data: Data, dtype: Any) -> Array:
    """The caller's own memory, to be changed in place."""
    with suppress(TypeError):
        array = np.asarray(data if isinstance(data, np.ndarray) else memoryview(cast(Any, data)))
        if array.dtype == dtype and array.flags.carray:
            return array
    message = f"{name} is changed in place, so it must be a writable, contiguous buffer of {np.dtype(dtype)}"
    raise MisuseError(message, lib.CORRIGO_ERROR_POINTER)


def soft(data: Data) -> Array:
    """Soft values as int8, int16 or float32. Bytes are signed, and wider floats are rounded."""
    array = np.frombuffer(data, np.int8) if isinstance(data, (bytes, bytearray)) else as_array("values", data)
    if array.dtype.kind in "bu":
        message = (
            f"soft values are signed, positive for bit 0, but these are {array.dtype}: packed bits go to"
            " decode, and for 0 to 255 or for a bit a byte there is with_format"
        )
        raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    if array.dtype.kind != "f":
        return integers("values", array, np.int8 if array.itemsize == 1 else np.int16)
    return floats(array)


def floats(array: Array) -> Array:
    """`array` as float32, which may round a value but not lose it."""
    if array.itemsize > 4:
        sizes, limits = np.abs(array), np.finfo(np.float32)
        lost = np.isfinite(sizes) & (sizes > 0) & ((sizes < limits.tiny) | (sizes > limits.max))
        if lost.any():
            message = (
                f"soft values such as {array[lost][0]} are outside the range of float32: scale them, or clip"
            )
            raise MisuseError(message, lib.CORRIGO_ERROR_SYMBOL)
    return _laid_out(array, np.float32)


def batch_shape(name: str, array: Array, each: int, advice: str = "") -> tuple[int, ...]:
    """The shape of `array` without its last axis, which must have length `each`."""
    if array.shape[-1:] != (each,):
        message = f"{name} has shape {array.shape}, but its last axis must have length {each}"
        raise MisuseError(f"{message}: {advice}" if advice else message, lib.CORRIGO_ERROR_LENGTH)
    return array.shape[:-1]


def suffix(array: Array) -> str:
    """The end of the name of the C function for this type, such as u8."""
    return f"{array.dtype.kind}{8 * array.itemsize}"
