"""The one door at which a user's matrix is validated."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import flint

from jordan_fast.fields.denominators import check_clearing, is_plainly_small, surely_fit
from jordan_fast.fields.exact_matrix import ExactMatrix
from jordan_fast.fields.field import Field, Q, field_of
from jordan_fast.fields.flint.numerals import word_entries
from jordan_fast.fields.numbers.decimals import Rational
from jordan_fast.fields.numbers.floats import binary_value, intended_value
from jordan_fast.fields.numbers.scalars import is_sage
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_dimension, whole_number
from jordan_fast.runtime.memory import check_memory

from .entries import Entries, Place, agreed_field, exact_entries, reduced
from .foreign import foreign_matrix

_ENTRY_BYTES = 16
"""A place in the list of entries, and one in the first matrix that is made from it."""

_FLINT_MATRICES = (flint.fmpz_mat, flint.fmpq_mat, flint.nmod_mat, flint.fmpz_mod_mat)


def exact_matrix(A: Any, modulus: Any = None) -> ExactMatrix:
    """Validate A. With a modulus, a matrix over Q is reduced, and one over GF(p) must agree."""
    return _read(A, field_of(modulus), intended_value, warn=True)


def rationalize(A: Any, max_denominator: int = 10**6, exact: bool = False) -> flint.fmpq_mat:
    """Replace every entry by the nearest fraction whose denominator is at most `max_denominator`.

    With `exact=True` nothing is rounded, and each float gives the value that its bits hold.

    >>> rationalize([[1 / 3, "0.142857142857143"], [0, 2]]).entries()
    [1/3, 1/7, 0, 2]
    """
    bound = whole_number(max_denominator)
    if bound < 1:
        raise InputError("max_denominator must be a positive integer, such as 10**6")
    matrix = _read(A, Q, binary_value, warn=False)
    if matrix.field != Q:
        raise InputError(f"the matrix is over {matrix.field}, so it has nothing to rationalize")
    result: flint.fmpq_mat = matrix.to_flint()
    if exact or matrix.denominator <= bound:
        return result
    return flint.fmpq_mat(matrix.n, matrix.n, [_nearest(x, bound) for x in result.entries()])


def _nearest(value: flint.fmpq, bound: int) -> flint.fmpq:
    if value.q <= bound:
        return value
    nearest = Fraction(int(value.p), int(value.q)).limit_denominator(bound)
    return flint.fmpq(nearest.numerator, nearest.denominator)


def _read(A: Any, field: Field, read_float: Callable[[Any], Rational], warn: bool) -> ExactMatrix:
    if type(A) is not list:
        if isinstance(A, ExactMatrix):
            if field in (Q, A.field):
                return A
            return _over(agreed_field(field, A.field.modulus), A.n, A.entries, A.denominator)
        if isinstance(A, _FLINT_MATRICES):
            return _from_flint(A, field)
        if (foreign := foreign_matrix(A)) is not None:
            n = _checked_size(foreign.rows, foreign.columns)
            field = agreed_field(field, foreign.modulus)
            return _matrix(n, exact_entries(foreign.entries(), field, _place(n), read_float, warn))
        if is_array(A):
            if A.ndim != 2:
                raise InputError(f"the array has the shape {A.shape}, and it must be n x n")
            _checked_size(*A.shape)
            A = plain_array(A)
            if A.dtype.kind in "biuf" and (matrix := _from_array(A, field)) is not None:
                return matrix
        elif not is_sequence(A):
            hint = "; read_matrix reads a file" if isinstance(A, str) else ""
            raise InputError(
                "a matrix must be a sequence of rows, a NumPy array, or a SciPy, python-flint, "
                f"SymPy or Sage matrix, not {type(A).__name__}{hint}"
            )
    n = len(A)
    return _matrix(n, exact_entries(_flatten(A), field, _place(n), read_float, warn))


def _matrix(n: int, entries: Entries) -> ExactMatrix:
    return ExactMatrix(entries[0], n, entries[1], entries[2])


def _over(field: Field, n: int, entries: list[int], denominator: int = 1) -> ExactMatrix:
    return _matrix(n, reduced(field, entries, denominator, _place(n)))


def _place(n: int) -> Place:
    return lambda index: f"row {index // n + 1}, column {index % n + 1}"


def _checked_size(rows: int, columns: int) -> int:
    if rows != columns:
        raise InputError(f"the matrix is {rows} x {columns}, and it must be square")
    check_dimension(rows)
    check_memory(_ENTRY_BYTES * rows * rows, "the matrix, held densely,", "use more memory")
    return rows


def _from_flint(A: Any, field: Field) -> ExactMatrix:
    n, denominator = _checked_size(A.nrows(), A.ncols()), 1
    if isinstance(A, flint.nmod_mat | flint.fmpz_mod_mat):
        return ExactMatrix(agreed_field(field, int(A.modulus())), n, list(map(int, A.entries())))
    if (integers := word_entries(A)) is not None:
        return _over(field, n, integers)
    if isinstance(A, flint.fmpq_mat) and not is_plainly_small(A):
        entries = A.entries()
        if max(map(flint.fmpq.denom, entries), default=1) == 1:
            return _over(field, n, list(map(int, map(flint.fmpq.numer, entries))))
        # In bulk the numerators are held thrice. One by one, they are held once, or reduced first.
        if not surely_fit(map(int, map(flint.fmpq.denom, entries)), 3 * n * n):
            if field == Q:
                check_clearing(entries, "the input")
            return _matrix(n, exact_entries(entries, field, _place(n)))
        del entries
    if isinstance(A, flint.fmpq_mat):
        A, common = A.numer_denom()
        denominator = int(common)
    return _over(field, n, list(map(int, A.entries())), denominator)


def is_array(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray)


def plain_array(array: Any) -> Any:
    """Without its subclass, whose rows may be matrices again, and with masked entries marked."""
    plain = sys.modules["numpy"].asarray(array)
    masks = sys.modules.get("numpy.ma")
    if masks is None or plain.dtype.names or not masks.is_masked(array):
        return plain
    # `astype` would widen a narrow float, which has a stricter rule than a double.
    entries = sys.modules["numpy"].fromiter(plain.flat, object, plain.size).reshape(plain.shape)
    for place in zip(*masks.getmaskarray(array).nonzero(), strict=True):
        entries[place] = masks.masked
    return entries


def _from_array(A: Any, field: Field) -> ExactMatrix | None:
    """A numeric array in bulk, or None if its entries must be read one by one."""
    numpy, flat = sys.modules["numpy"], A.ravel()
    if flat.dtype.kind == "f":
        # Up to this bound every integer is held, and so prints, exactly.
        bound = 2.0 ** min(numpy.finfo(flat.dtype).nmant + 1, 53)
        with numpy.errstate(all="ignore"):
            if not ((abs(flat) <= bound) & (flat == numpy.rint(flat))).all():
                return None
    elif not numpy.can_cast(flat.dtype, numpy.int64):
        return _over(field, len(A), flat.tolist())
    flat = flat.astype(numpy.int64, copy=False)
    if field.modulus is not None and field.modulus < 1 << 63:
        return ExactMatrix(field, len(A), (flat % field.modulus).tolist())
    return _over(field, len(A), flat.tolist())


def is_sequence(value: Any) -> bool:
    if is_array(value):
        return bool(value.ndim)
    if isinstance(value, Sequence):
        is_flat = not isinstance(value, memoryview) or value.ndim == 1
        return is_flat and not isinstance(value, str | bytes | bytearray)
    return is_sage(value, "Vector")


def _flatten(A: Any) -> list[Any]:
    """A new list of the entries in row order, once the rows are known to make a square."""
    n = len(A)
    check_dimension(n)
    if n and (type(A[0]) is list or is_sequence(A[0])) and len(A[0]) == n:
        _checked_size(n, n)
    entries: list[Any] = []
    for row in A:
        if (type(row) is not list and not is_sequence(row)) or len(row) != n:
            raise _shape_error(A)
        entries.extend(row)
    return entries


def _shape_error(A: Any) -> InputError:
    for number, row in enumerate(A, 1):
        if not is_sequence(row):
            return InputError(
                f"row {number} is of type {type(row).__name__}, not a sequence of entries: "
                "write a matrix as [[1, 2], [3, 4]]"
            )
        if len(row) != len(A[0]):
            return InputError(
                f"row {number} has length {len(row)}, but row 1 has length {len(A[0])}: "
                "the matrix must be square"
            )
    return InputError(f"the matrix is {len(A)} x {len(A[0])}, and it must be square")
