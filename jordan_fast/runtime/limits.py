"""Limits on input. Each is checked before the memory or time that it guards is spent."""

import operator
from typing import Any

from .errors import InputError
from .memory import check_memory

MAX_DIMENSION = 10_000
"""Rows of a matrix that is held densely."""

MAX_SPARSE_DIMENSION = 1_000_000
MAX_SPARSE_ENTRIES = 10_000_000
"""Of a sparse input. A file of a few bytes can claim any size."""

MAX_DIGITS = 10_000_000
"""Characters of one number written as text. Numbers given as objects have no limit."""

MAX_EXPONENT = 100_000
"""The size of a decimal exponent, which costs as much as that many digits, or of a power's."""

MAX_FORMULA = 1_000_000
"""Characters of one entry that is more than a number."""

MAX_POWER_BITS = 1 << 25
"""Of a number that a formula works out."""

MAX_DEGREE = 128
"""Of a field, over Q or GF(p)."""

MAX_PARAMETERS = 64
MAX_PARAMETER_DEGREE = 1000
"""Of a power in an entry."""

MAX_TERMS = 1_000_000
MAX_PRODUCT_WORK = 200_000_000
"""Of a product of polynomials in the parameters: its terms, and those of one times the other's."""

MAX_NESTING = 64
"""Brackets open at once in JSON, a literal or a formula."""

MAX_PRECISION = 10_000_000
"""Bits of accuracy in a ball."""

MAX_UNPACKED = 1 << 28
"""Bytes that a gzip file or an array in a .npz may expand to, often from very few."""


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED:
        raise InputError(
            f"it expands past the limit of {MAX_UNPACKED >> 20} MiB: decompress it first"
        )


def check_file_size(size: int) -> None:
    """A file is held twice while it is decoded."""
    check_memory(2 * size, "reading it", "use more memory")


def check_dimension(n: int) -> None:
    if n > MAX_DIMENSION:
        raise InputError(f"the matrix has {n} rows, and the limit is {MAX_DIMENSION}")


def check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        size = f"at least {degree}" if degree < 10**9 else "in the billions"
        raise InputError(f"it needs a field of degree {size}, and the limit is {MAX_DEGREE}")


def check_sparse_size(n: int, entries: int = 0) -> None:
    for count, limit, what in (
        (n, MAX_SPARSE_DIMENSION, "rows"),
        (entries, MAX_SPARSE_ENTRIES, "entries"),
    ):
        if count > limit:
            raise InputError(
                f"the matrix has {count} {what}, and the limit for a sparse one is {limit}: "
                "give each strongly connected part by itself"
            )


def whole_number(value: Any) -> int:
    """The value of an integer of any library, or else −1, which no count can be."""
    try:
        return int(operator.index(value))
    except TypeError:
        return -1


def checked_precision(prec: Any) -> int:
    if not 2 <= (bits := whole_number(prec)) <= MAX_PRECISION:
        raise InputError(f"prec must be a number of bits from 2 to {MAX_PRECISION}")
    return bits
