"""Exceptions. Each carries the library's message, and its C status as `status`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


class CorrigoError(Exception):
    """The base of the others."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message, status)
        self.status = status

    def __str__(self) -> str:
        return str(self.args[0])


class UncorrectableError(CorrigoError):
    """The call was right, but no codeword lies within the decoder's radius."""

    #: From `repair_shards`: the shards found corrupt, and mended, in the columns that could be repaired.
    corrupt: NDArray[np.uint32] = np.empty(0, np.uint32)
    #: From `rebuild_shards` and `repair_shards`: all n shards. One that was None is 0 where it was not
    #: rebuilt, and is still None in your own list.
    shards: Sequence[Any] = ()


class MisuseError(CorrigoError, ValueError):
    """An argument is wrong, or past a limit."""


class OutOfMemoryError(CorrigoError, MemoryError):
    """An allocation failed."""
