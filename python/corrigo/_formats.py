"""The names of the ways to write bits."""

from typing import Literal

import numpy as np

from ._arrays import Array, Data, integers, soft
from ._call import flag
from ._native import lib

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


def bit_format(bits: BitOrder, soft: SoftBits) -> int:
    return flag("bits", bits, _ORDERS) | flag("soft", soft, _SIGNS)


def soft_bits(values: Data, is_unsigned: bool) -> Array:
    """Soft bits as C takes them, which for unsigned ones is through a pointer to int8."""
    return integers("values", values, np.uint8).view(np.int8) if is_unsigned else soft(values)
