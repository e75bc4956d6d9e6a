"""Exceptions. Each carries the library's message, and its C status as `status`."""


class CorrigoError(Exception):
    """The base of the others."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message, status)
        self.status = status

    def __str__(self) -> str:
        return str(self.args[0])


class UncorrectableError(CorrigoError):
    """The call was right, but no codeword lies within the decoder's radius."""


class MisuseError(CorrigoError, ValueError):
    """An argument is wrong, or past a limit."""


class OutOfMemoryError(CorrigoError, MemoryError):
    """An allocation failed."""
