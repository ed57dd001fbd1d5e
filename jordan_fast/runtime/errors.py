"""The exceptions and warnings that users see."""

from typing import Any


class JordanError(Exception):
    """The base of every error that this package raises."""

    __module__ = "jordan_fast"


class InputError(JordanError, ValueError):
    """The input is not one that can be answered. The message says what, where and what to do."""

    __module__ = "jordan_fast"


class NotRationalError(InputError):
    """An entry may be a formula. It reaches a user only where a rational number is needed."""


class NotSimilarError(JordanError):
    """Two matrices are not similar. They differ at `factor`, which is None if their sizes do."""

    __module__ = "jordan_fast"

    def __init__(self, message: str, factor: Any = None) -> None:
        super().__init__(message)
        self.factor = factor

    def __reduce__(self) -> tuple[Any, ...]:
        # A python-flint polynomial does not pickle. The message names it.
        return type(self), self.args


def fault(what: str) -> JordanError:
    """The error for a check that no input should be able to fail."""
    return JordanError(f"{what}. This is a fault in jordan-fast: please report the matrix")


class PrecisionWarning(UserWarning):
    """A long decimal was read exactly as typed, though it looks like a rounded value."""

    __module__ = "jordan_fast"
