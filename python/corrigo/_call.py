"""The one way into the C ABI. cffi releases the GIL for each call."""

import operator
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._native import ffi, lib
from .errors import CorrigoError, MisuseError, OutOfMemoryError, UncorrectableError

H = TypeVar("H", bound="Handle")


def integer(name: str, value: SupportsIndex) -> int:
    """An argument as a Python int, whose arithmetic cannot wrap as NumPy's does."""
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is a {type(value).__name__}, but must be an integer") from None


def unsigned(name: str, value: SupportsIndex, ctype: str = "uintptr_t") -> int:
    """`integer`, for an argument that C takes as this type."""
    number, most = integer(name, value), 256 ** ffi.sizeof(ctype) - 1
    if not 0 <= number <= most:
        message = f"{name} is {number}, which is out of range: it cannot be "
        message += "negative" if number < 0 else f"above {most}"
        raise MisuseError(message, lib.CORRIGO_ERROR_PARAMETER)
    return number


def sizes(**arguments: SupportsIndex) -> list[int]:
    """Each as a size_t."""
    return [unsigned(name, value) for name, value in arguments.items()]


def uint32s(**arguments: SupportsIndex) -> list[int]:
    return [unsigned(name, value, "uint32_t") for name, value in arguments.items()]


def handle(name: str, value: object, kind: type[H]) -> H:
    """An argument that must be of this `kind`."""
    if not isinstance(value, kind):
        message = f"{name} is a {type(value).__name__}, but must be a {kind.__name__}"
        raise MisuseError(message, lib.CORRIGO_ERROR_POINTER)
    return value


def text(pointer: Any) -> str:
    return str(ffi.string(pointer).decode(errors="replace"))


def _argument(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        kind = value.dtype
        name = (
            ("float" if kind.itemsize == 4 else "double")
            if kind.kind == "f"
            else f"{'u' * (kind.kind == 'u')}int{8 * kind.itemsize}_t"
        )
        return ffi.from_buffer(f"{name}[]", value)
    if isinstance(value, Handle):
        return value._pointer
    return ffi.NULL if value is None else value


def _frozen(value: Any) -> Any:
    """An argument that the caller can no longer change."""
    return value.copy() if isinstance(value, np.ndarray) else value


def _status(name: str, *arguments: Any) -> int:
    return int(getattr(lib, f"corrigo_{name}")(*map(_argument, arguments)))


def _raise(status: int) -> None:
    if status == lib.CORRIGO_UNCORRECTABLE:
        raise UncorrectableError("no codeword lies within the decoder's radius", status)
    if status != lib.CORRIGO_OK:
        kinds = {lib.CORRIGO_ERROR_MEMORY: OutOfMemoryError, lib.CORRIGO_ERROR_INTERNAL: CorrigoError}
        raise kinds.get(status, MisuseError)(text(lib.corrigo_last_error()), status)


def call(name: str, *arguments: Any) -> None:
    """Calls `corrigo_<name>`, and raises unless it succeeds."""
    _raise(_status(name, *arguments))


def attempt(name: str, *arguments: Any) -> bool:
    """`call`, but an uncorrectable word gives False."""
    status = _status(name, *arguments)
    if status != lib.CORRIGO_UNCORRECTABLE:
        _raise(status)
    return bool(status == lib.CORRIGO_OK)


def answer(name: str, *arguments: Any, ctype: str = "uintptr_t") -> int:
    """`call`, for a function whose last argument gets an integer."""
    out = ffi.new(f"{ctype} *")
    call(name, *arguments, out)
    return int(out[0])


def listed(
    name: str, guess: int, outputs: Callable[[int], Sequence[NDArray[Any]]], *inputs: Any
) -> list[NDArray[Any]]:
    """Calls a function that gives a list in `outputs(rows)`, twice if it is longer than guessed."""
    found, rows = ffi.new("uintptr_t *"), guess
    while True:
        arrays = outputs(rows)
        status = _status(name, *inputs, *sized(*arrays), found)
        if status != lib.CORRIGO_ERROR_CAPACITY or found[0] <= rows:
            _raise(status)
            return [array[: found[0]] for array in arrays]
        rows = found[0]


def sized(*arrays: NDArray[Any]) -> list[Any]:
    """Each array, then its length."""
    return [item for array in arrays for item in (array, array.size)]


def select(name: str, choice: str, choices: Sequence[str]) -> int:
    """The C number of a choice, which is its place among `choices`."""
    if choice not in choices:
        message = f"{name} {choice!r} is unknown: the choices are {', '.join(choices)}"
        raise MisuseError(message, lib.CORRIGO_ERROR_SELECTOR)
    return choices.index(choice)


def flag(name: str, choice: str, flags: dict[str, int]) -> int:
    """The C flags that a choice stands for."""
    return list(flags.values())[select(name, choice, list(flags))]


class Handle:
    """Owns a C handle. It never changes, and threads may share it. It pickles as the call that made it."""

    _kind: str
    _recipe: tuple[Any, ...]

    def _open(self: H, constructor: str, *arguments: Any) -> H:
        self._pointer = self._create(constructor, *arguments)
        self._recipe = (constructor, *map(_frozen, arguments))
        return self

    def _create(self, constructor: str, *arguments: Any) -> Any:
        out = ffi.new(f"corrigo_{self._kind} **")
        call(f"{self._kind}_{constructor}", *arguments, out)
        return ffi.gc(out[0], getattr(lib, f"corrigo_{self._kind}_free"))

    @cached_property
    def _pointer(self) -> Any:
        """A copy makes its own on first use."""
        return self._create(*self._recipe)

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value for name, value in vars(self).items() if name not in ("_pointer", "_key", "field")
        }

    def _identity(self) -> tuple[Any, ...]:
        """What equal objects share."""
        return tuple(a.tobytes() if isinstance(a, np.ndarray) else a for a in self._recipe)

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        return (self._kind, *self._identity())

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Handle) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    @classmethod
    def _made(cls: type[H], constructor: str, *arguments: Any) -> H:
        return cls.__new__(cls)._open(constructor, *arguments)

    def _get(self, name: str) -> int:
        return int(getattr(lib, f"corrigo_{self._kind}_{name}")(self._pointer))


class Code(Handle):
    @property
    def n(self) -> int:
        """The symbols in a word."""
        return self._get("n")

    @property
    def k(self) -> int:
        """The symbols in a message."""
        return self._get("k")

    def __repr__(self) -> str:
        return f"<{type(self).__name__} ({self.n},{self.k})>"
