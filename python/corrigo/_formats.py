"""The names of the ways to write bits."""

import warnings
from typing import Literal

import numpy as np

from ._arrays import Array, Data, floats, integers, soft
from ._call import flag
from ._native import lib
from .errors import MisuseError

BitOrder = Literal["lsb-first", "msb-first", "unpacked"]
SoftBits = Literal["positive-zero", "positive-one", "unsigned"]

_ORDERS = {
    "lsb-first": lib.CORRIGO_BITS_LSB_FIRST,
    "msb-first": lib.CORRIGO_BITS_MSB_FIRST,
    "unpacked": lib.CORRIGO_BITS_UNPACKED,
}
_SIGNS = {
    "positive-zero": 0,
    "positive-one": lib.CORRIGO_BITS_POSITIVE_ONE,
    "unsigned": lib.CORRIGO_BITS_UNSIGNED,
}


def soft_format(soft: SoftBits) -> int:
    return flag("soft", soft, _SIGNS)


def bit_format(bits: BitOrder, soft: SoftBits) -> int:
    return flag("bits", bits, _ORDERS) | soft_format(soft)


def soft_bits(values: Data, is_unsigned: bool) -> Array:
    """Soft bits as C takes them, which for unsigned ones is through a pointer to int8."""
    return integers("values", values, np.uint8).view(np.int8) if is_unsigned else soft(values)


def bytes_or_floats(values: Data, is_unsigned: bool) -> Array:
    """`soft_bits` in one row, for the calls that take only int8 and float32."""
    array = soft_bits(values, is_unsigned)
    if array.ndim != 1:
        message = f"values has shape {array.shape}, but must be 1-D: pass its .ravel(), in the order sent"
        raise MisuseError(message, lib.CORRIGO_ERROR_LENGTH)
    return array if array.dtype == np.int8 else floats(array)


def warn_if_one_sided(values: Array, is_unsigned: bool) -> None:
    """Warns of `soft_bits` that all lean one way. It is for a helper of the method that the user called."""
    flat = values.reshape(-1)
    # The first few values nearly always settle it.
    if not (flat.size and flat[:256].min() >= 0 and flat.min() >= 0):
        return
    if is_unsigned:
        message = "no soft value is above 127, so every bit reads as 0: scale the values to run from 0 to 255"
    else:
        message = (
            "no soft value is negative, so every bit reads the same. Soft bits are signed: for the"
            ' probability p of a 1 pass log((1 - p) / p), and for 0 to 255 use with_format(soft="unsigned")'
        )
    warnings.warn(message, stacklevel=4)
