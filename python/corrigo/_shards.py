"""From a set of shards as Python holds it to the pointers that C takes."""

from collections.abc import Container, Iterable, MutableSequence
from typing import Any

import numpy as np

from ._arrays import Array, Data, writable
from ._native import ffi, lib
from .errors import MisuseError, UncorrectableError

Shards = Iterable[Data | None]


def _view(name: str, shard: Any) -> Array:
    """The memory of a buffer of bytes."""
    try:
        view = shard if isinstance(shard, np.ndarray) else np.asarray(memoryview(shard))
    except TypeError:
        raise MisuseError(
            f"{name} is a {type(shard).__name__}, but must be a buffer of bytes", lib.CORRIGO_ERROR_POINTER
        ) from None
    if view.dtype != np.uint8:
        raise MisuseError(
            f"{name} holds {view.dtype}, but must hold bytes: use memoryview(shard).cast('B')",
            lib.CORRIGO_ERROR_POINTER,
        )
    return view


class ShardSet:
    """n shards, of which the `written` are changed in place, or made if they are None."""

    def __init__(
        self, given: list[Data | None], written: Container[int], skipped: Container[int] = ()
    ) -> None:
        self.items = list(given)
        self._views = {
            i: _view(f"shard {i}", shard)
            for i, shard in enumerate(given)
            if shard is not None and i not in skipped
        }
        first, self._length = next(((i, view.size) for i, view in self._views.items()), (0, 0))
        for i, view in self._views.items():
            if view.size != self._length:
                raise MisuseError(
                    f"shard {i} has length {view.size}, but shard {first} has length {self._length}",
                    lib.CORRIGO_ERROR_LENGTH,
                )
            self._views[i] = (
                writable(f"shard {i}", view, np.uint8) if i in written else np.ascontiguousarray(view)
            )
        for i, shard in enumerate(given):
            if shard is None and i in written:
                self.items[i] = self._views[i] = np.zeros(self._length, np.uint8)

    def arguments(self) -> tuple[Any, int, int]:
        views = (self._views.get(i) for i in range(len(self.items)))
        pointers = [ffi.NULL if view is None else ffi.from_buffer("uint8_t[]", view) for view in views]
        return ffi.new("uint8_t *[]", pointers), len(pointers), self._length

    def hand_back(self, shards: Shards) -> list[Any]:
        """All the shards. Those that were made also replace each None in the caller's list."""
        if isinstance(shards, MutableSequence):
            for i in range(len(shards)):
                if shards[i] is None:
                    shards[i] = self.items[i]
        return self.items

    def failure(self, missing: Iterable[int]) -> UncorrectableError:
        """The error for a set that cannot be mended. It alone has the shards that were made in part."""
        message = "the shards disagree, and cannot all be mended safely"
        if partial := sorted(i for i in missing if i in self._views):
            message += f"; shards {partial} lack columns, so they are still missing"
        error = UncorrectableError(message, lib.CORRIGO_UNCORRECTABLE)
        error.shards = self.items
        return error
