"""The one door at which a user's matrix is validated."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import flint

from ._coerce_foreign import foreign_matrix
from ._decimals import Rational, warn_rounded
from ._errors import InputError
from ._field import Field, Q, field_of
from ._floats import binary_value, intended_value
from ._limits import check_dimension
from ._matrix import ExactMatrix
from ._scalars import exact_scalar, is_sage, scalar_modulus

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
    try:
        bound = operator.index(max_denominator)
    except TypeError:
        bound = 0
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
            return _over(_agree(field, A.field.modulus), A.n, A.entries, A.denominator)
        if isinstance(A, _FLINT_MATRICES):
            return _from_flint(A, field)
        if (foreign := foreign_matrix(A)) is not None:
            _check_shape(foreign.rows, foreign.columns)
            field = _agree(field, foreign.modulus)
            return _from_entries(foreign.rows, foreign.entries(), field, read_float, warn)
    if _is_array(A) and A.dtype.kind in "biuf" and _is_unmasked(A):
        matrix = _from_array(A, field)
        if matrix is not None:
            return matrix
    entries = _flatten(A)
    return _from_entries(len(A), entries, field, read_float, warn)


def _agree(field: Field, own_modulus: int | None) -> Field:
    """The field to work in, once a matrix or an entry has shown its own modulus."""
    if own_modulus is None or own_modulus == field.modulus:
        return field
    own = field_of(own_modulus)
    if field != Q:
        raise InputError(f"the input is over {own}, which conflicts with {field}: use one modulus")
    return own


def _over(field: Field, n: int, entries: list[int], denominator: int = 1) -> ExactMatrix:
    """`entries / denominator`, which is in lowest terms, as a matrix over the field."""
    p = field.modulus
    if p is None:
        return ExactMatrix(field, n, entries, denominator)
    if denominator == 1:
        return ExactMatrix(field, n, _residues(entries, p))
    if denominator % p == 0:
        # In lowest terms, an entry whose denominator has the most factors p has none above.
        index = next(i for i, x in enumerate(entries) if x % p)
        raise InputError(
            f"{_place(index, n)}: the denominator is divisible by the modulus {p}: "
            "choose another prime"
        )
    inverse = pow(denominator, -1, p)
    return ExactMatrix(field, n, [x * inverse % p for x in entries])


def _place(index: int, n: int) -> str:
    return f"row {index // n + 1}, column {index % n + 1}"


def _check_shape(rows: int, columns: int) -> None:
    if rows != columns:
        raise InputError(f"the matrix is {rows} x {columns}, and it must be square")
    check_dimension(rows)


def _from_flint(A: Any, field: Field) -> ExactMatrix:
    n, denominator = A.nrows(), 1
    _check_shape(n, A.ncols())
    if isinstance(A, flint.nmod_mat | flint.fmpz_mod_mat):
        return ExactMatrix(_agree(field, int(A.modulus())), n, list(map(int, A.entries())))
    if isinstance(A, flint.fmpq_mat):
        A, common = A.numer_denom()
        denominator = int(common)
    return _over(field, n, list(map(int, A.entries())), denominator)


def _is_array(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray)


def _is_unmasked(array: Any) -> bool:
    return not hasattr(array, "mask") or not array.mask.any()


def _from_array(A: Any, field: Field) -> ExactMatrix | None:
    """A numeric array in bulk, or None if its entries must be read one by one."""
    numpy = sys.modules["numpy"]
    if A.ndim != 2:
        return None
    _check_shape(*A.shape)
    flat = numpy.asarray(A).ravel()
    if flat.dtype.kind == "f":
        # Up to this bound every integer is held, and so prints, exactly.
        bound = 2.0 ** min(numpy.finfo(flat.dtype).nmant + 1, 53)
        if not ((abs(flat) <= bound) & (flat == numpy.rint(flat))).all():
            return None
    elif not numpy.can_cast(flat.dtype, numpy.int64):
        return _over(field, len(A), flat.tolist())
    flat = flat.astype(numpy.int64, copy=False)
    if field.modulus is not None and field.modulus < 1 << 63:
        return ExactMatrix(field, len(A), (flat % field.modulus).tolist())
    return _over(field, len(A), flat.tolist())


def _is_sequence(value: Any) -> bool:
    if _is_array(value):
        return bool(value.ndim)
    if isinstance(value, Sequence):
        return not isinstance(value, str | bytes | bytearray)
    return is_sage(value, "Vector")


def _flatten(A: Any) -> list[Any]:
    """A new list of the entries in row order, once the rows are known to make a square."""
    if type(A) is not list:
        if not _is_sequence(A):
            hint = "; read_matrix reads a file" if isinstance(A, str) else ""
            raise InputError(
                "a matrix must be a sequence of rows, a NumPy array, or a SciPy, python-flint, "
                f"SymPy or Sage matrix, not {type(A).__name__}{hint}"
            )
        if _is_array(A):
            if A.ndim != 2:
                raise InputError(f"the array has the shape {A.shape}, and it must be n x n")
            _check_shape(*A.shape)
            # The rows of a `numpy.matrix` are matrices again.
            A = sys.modules["numpy"].asarray(A) if _is_unmasked(A) else A
    n = len(A)
    check_dimension(n)
    entries: list[Any] = []
    for row in A:
        if (type(row) is not list and not _is_sequence(row)) or len(row) != n:
            raise _shape_error(A)
        entries.extend(row)
    return entries


def _shape_error(A: Any) -> InputError:
    for number, row in enumerate(A, 1):
        if not _is_sequence(row):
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


def _from_entries(
    n: int, entries: list[Any], field: Field, read_float: Callable[[Any], Rational], warn: bool
) -> ExactMatrix:
    if operator.countOf(map(type, entries), int) == len(entries):
        return _over(field, n, entries)
    denominators: dict[int, int] = {}
    rounded = None
    for index, entry in enumerate(entries):
        if type(entry) is int:
            continue
        try:
            value, looks_rounded = exact_scalar(entry, read_float)
            field = _agree(field, scalar_modulus(entry))
        except InputError as error:
            raise InputError(f"{_place(index, n)}: {error}") from None
        if looks_rounded and rounded is None:
            rounded = _place(index, n), str(entry)
        if isinstance(value, int):
            entries[index] = value
        else:
            entries[index], denominators[index] = int(value.p), int(value.q)
    if warn and rounded:
        warn_rounded(*rounded)
    distinct = {1, *denominators.values()}
    common = math.lcm(*distinct)
    if common > 1:
        scale = {d: common // d for d in distinct}
        entries = [x * scale[denominators.get(i, 1)] for i, x in enumerate(entries)]
    return _over(field, n, entries, common)


def _residues(entries: list[int], p: int) -> list[int]:
    # Python divides by a modulus of more than 30 bits far more slowly than it compares or adds.
    if p >> 30:
        return [x if 0 <= x < p else x + p if -p <= x < 0 else x % p for x in entries]
    return [x % p for x in entries]
