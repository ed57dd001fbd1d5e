"""The exceptions and warnings that users see."""


class JordanError(Exception):
    """The base of every error that this package raises."""

    __module__ = "jordan_fast"


class InputError(JordanError, ValueError):
    """The input is not one that can be answered. The message says what, where and what to do."""

    __module__ = "jordan_fast"


class PrecisionWarning(UserWarning):
    """A long decimal was read exactly as typed, though it looks like a rounded value."""

    __module__ = "jordan_fast"
