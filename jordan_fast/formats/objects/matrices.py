"""The one door at which a user's matrix is validated."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

import flint

from jordan_fast.fields.base import BaseField, Cleared
from jordan_fast.fields.field import chosen_field
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.matrix import Matrix, from_dense
from jordan_fast.fields.matrices.storage import SMALL_ENTRIES, Stored, entry_place, labelled, over
from jordan_fast.fields.numbers.decimals import Rational
from jordan_fast.fields.numbers.floats import binary_value, intended_value
from jordan_fast.fields.numbers.scalars import is_sage
from jordan_fast.fields.numbers.words import packed_rows
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.registry import FLINT_MATRICES, own_field
from jordan_fast.runtime.errors import InputError, NotRationalError
from jordan_fast.runtime.limits import check_dimension, check_sparse_size, whole_number
from jordan_fast.runtime.memory import check_memory

from .entries import exact_entries
from .foreign import ForeignMatrix, foreign_matrix
from .frames import frame_parts, is_frame

_Shape: TypeAlias = tuple[int, int]

MAX_DENOMINATOR = 10**6
"""Of a rationalized entry, unless the user names another."""

_ENTRY_BYTES = 16
"""A place in the list of entries, and one in the first matrix that is made from it."""


def exact_matrix(
    A: Any, modulus: Any = None, field: Any = None, square: bool = True
) -> ExactMatrix:
    """Validate A. A matrix over Q is brought into the field. One over another must agree."""
    return stored_matrix(A, modulus, field, square).dense()


def stored_matrix(A: Any, modulus: Any = None, field: Any = None, square: bool = True) -> Stored:
    """The same, but a large sparse input stays sparse."""
    return _read(A, chosen_field(modulus, field), intended_value, warn=True, square=square)


def parametric_matrix(A: Any, modulus: Any, field: Any) -> Stored:
    """The same, where any name in an entry is a parameter."""
    return _read(A, chosen_field(modulus, field), intended_value, warn=True, free=True)


def binary_matrix(A: Any) -> Stored:
    """The same, where each float gives the value that its bits hold."""
    return _read(A, None, binary_value, warn=False)


def rationalized(A: Any, field: BaseField | None, bound: int = MAX_DENOMINATOR) -> Stored:
    """`rationalize`, which keeps sparse storage and labels, and knows the field's names."""
    if not _is_sparse(A):
        field = field if field and field.names and not field.characteristic else None
        matrix = _read(A, field, binary_value, warn=False).dense()
        return labelled(stored_matrix(_rounded(matrix, bound)), matrix.labels)
    from .sparse import from_cells

    values = [_nearest(x, bound) for x in A.scalars()]
    return labelled(from_cells((A.n, A.columns), A.rows, A.indices, values), A.labels)


def _is_sparse(A: object) -> bool:
    module = sys.modules.get("jordan_fast.fields.matrices.sparse")
    return module is not None and isinstance(A, module.SparseMatrix)


def rationalize(A: Any, max_denominator: int = 10**6, exact: bool = False) -> Any:
    """Replace every entry by the nearest fraction whose denominator is at most `max_denominator`.

    With `exact=True` nothing is rounded, and each float gives the value that its bits hold. The
    result is an `fmpq_mat`, or a `Matrix` if an entry is not rational.

    >>> rationalize([[1 / 3, "0.142857142857143"], [0, 2]]).entries()
    [1/3, 1/7, 0, 2]
    """
    bound = whole_number(max_denominator)
    if bound < 1:
        raise InputError("max_denominator must be a positive integer, such as 10**6")
    return _rounded(binary_matrix(A).dense(), 0 if exact else bound)


def _rounded(matrix: ExactMatrix, bound: int) -> Any:
    """A bound of 0 leaves it as it is."""
    field: Any = matrix.field
    if field.characteristic and field.is_prime:
        raise InputError(f"the matrix is over {field}, so it has nothing to rationalize")
    if not field.is_prime:
        entries = matrix.in_field().entries()
        if bound:
            entries = [field.rounded(x, partial(_nearest, bound=bound)) for x in entries]
        return from_dense(field, field.matrix(matrix.n, matrix.n, entries), matrix.labels)
    result: flint.fmpq_mat = matrix.in_field()
    if not bound or matrix.denominator <= bound:
        return result
    return flint.fmpq_mat(matrix.n, matrix.n, [_nearest(x, bound) for x in result.entries()])


def _nearest(value: flint.fmpq, bound: int) -> flint.fmpq:
    if value.q <= bound:
        return value
    nearest = Fraction(int(value.p), int(value.q)).limit_denominator(bound)
    return flint.fmpq(nearest.numerator, nearest.denominator)


def _read(
    A: Any,
    field: BaseField | None,
    read_float: Callable[[Any], Rational],
    warn: bool,
    square: bool = True,
    free: bool = False,
) -> Stored:
    def from_entries(shape: _Shape, entries: list[Any], field: BaseField | None) -> ExactMatrix:
        field, cleared = exact_entries(
            entries, field, entry_place(shape[1]), read_float, warn, free
        )
        return ExactMatrix(field, *shape, *cleared)

    if type(A) is not list:
        if isinstance(A, Matrix | ExactMatrix) or _is_sparse(A):
            exact = A._exact if isinstance(A, Matrix) else A
            _check_square(exact.n, exact.columns, square)
            return over(field, labelled(exact, A.labels))
        if is_frame(A):
            values, labels = frame_parts(A)
            return labelled(_read(values, field, read_float, warn, square, free), labels)
        if isinstance(A, FLINT_MATRICES):
            shape, own = _checked_shape(A.nrows(), A.ncols(), square), own_field(A) or Q
            if (cleared := own.cleared(A)) is not None:
                return over(field, ExactMatrix(own, *shape, *cleared))
            # One by one, the numerators are held only once, or are reduced first.
            (field or own).check_clearing(entries := A.entries(), "the input")
            return from_entries(shape, entries, field)
        if (foreign := foreign_matrix(A)) is not None:
            _check_square(foreign.rows, foreign.columns, square)
            known = foreign.field or field
            if foreign.rows * foreign.columns > SMALL_ENTRIES and foreign.is_sparse:
                with suppress(NotRationalError):
                    prime = known and known.prime_field
                    sparse = _sparse(A, foreign, prime, read_float, warn)
                    return over(field or known, labelled(sparse, foreign.labels))
            shape = _checked_shape(foreign.rows, foreign.columns, square)
            matrix = labelled(from_entries(shape, foreign.entries(), known), foreign.labels)
            return over(field, matrix) if foreign.field else matrix
        if is_array(A):
            if A.ndim != 2:
                raise InputError(f"the array has the shape {A.shape}, and it must be n x n")
            shape, A = _checked_shape(A.shape[0], A.shape[1], square), plain_array(A)
            if A.dtype.kind in "biuf" and (cleared := _from_array(A, field or Q)) is not None:
                return ExactMatrix(field or Q, *shape, *cleared)
            return from_entries(shape, list(A.flat), field)
        if not is_sequence(A):
            hint = "; read_matrix reads a file" if isinstance(A, str) else ""
            raise InputError(
                "a matrix must be a sequence of rows, a NumPy array, a DataFrame, a NetworkX "
                "graph, or a SciPy, python-flint, mpmath, "
                f"SymPy or Sage matrix, not {type(A).__name__}{hint}"
            )
    shape = _shape_of_rows(A, square)
    if type(A) is list and (words := packed_rows(A, shape[1])) is not None:
        return over(field, ExactMatrix(Q, *shape, words))
    return from_entries(shape, _flatten(A, shape[1], square), field)


def _sparse(
    A: Any,
    foreign: ForeignMatrix,
    field: BaseField | None,
    read_float: Callable[[Any], Rational],
    warn: bool,
) -> Stored:
    from .sparse import from_cells, from_scipy

    if hasattr(A, "tocoo"):
        return from_scipy(A, field, read_float, warn)
    check_sparse_size(max(shape := (foreign.rows, foreign.columns)))
    cells = list(foreign.cells())
    check_sparse_size(0, len(cells))
    rows, columns = ([int(place[k]) for place, _ in cells] for k in (0, 1))
    return from_cells(shape, rows, columns, [value for _, value in cells], field, read_float, warn)


def _check_square(rows: int, columns: int, square: bool) -> None:
    if square and rows != columns:
        raise InputError(f"the matrix is {rows} x {columns}, and it must be square")


def _checked_shape(rows: int, columns: int, square: bool) -> _Shape:
    _check_square(rows, columns, square)
    check_dimension(max(rows, columns))
    check_memory(_ENTRY_BYTES * rows * columns, "the matrix, held densely,", "use more memory")
    return rows, columns


def is_array(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray)


def plain_array(values: Any) -> Any:
    """Without its subclass, whose rows may be matrices again, and with masked entries marked."""
    plain = sys.modules["numpy"].asarray(values)
    masks = sys.modules.get("numpy.ma")
    if masks is None or plain.dtype.names or not masks.is_masked(values):
        return plain
    # `astype` would widen a narrow float, which has a stricter rule than a double.
    entries = sys.modules["numpy"].fromiter(plain.flat, object, plain.size).reshape(plain.shape)
    for place in zip(*masks.getmaskarray(values).nonzero(), strict=True):
        entries[place] = masks.masked
    return entries


def _from_array(A: Any, field: BaseField) -> Cleared | None:
    """A numeric array in bulk, or None if its entries must be read one by one."""
    numpy, flat = sys.modules["numpy"], A.ravel()
    if flat.dtype.kind == "f":
        # Up to this bound every integer is held, and so prints, exactly.
        bound = 2.0 ** min(numpy.finfo(flat.dtype).nmant + 1, 53)
        with numpy.errstate(all="ignore"):
            if not ((abs(flat) <= bound) & (flat == numpy.rint(flat))).all():
                return None
    elif not numpy.can_cast(flat.dtype, numpy.int64):
        return field.from_rationals((flat.tolist(), 1), entry_place(A.shape[1]))
    words = array("q", flat.astype(numpy.int64, copy=False).tobytes())
    return field.from_rationals((words, 1), entry_place(A.shape[1]))


def is_sequence(value: Any) -> bool:
    if is_array(value):
        return bool(value.ndim)
    if isinstance(value, Sequence):
        is_flat = not isinstance(value, memoryview) or value.ndim == 1
        return is_flat and not isinstance(value, str | bytes | bytearray)
    return is_sage(value, "Vector")


def _shape_of_rows(A: Any, square: bool) -> _Shape:
    """Going by the first row."""
    n = len(A)
    check_dimension(n)
    if n and (type(A[0]) is list or is_sequence(A[0])) and (len(A[0]) == n or not square):
        return _checked_shape(n, len(A[0]), square)
    if n:
        raise _shape_error(A, square)
    return 0, 0


def _flatten(A: Any, width: int, square: bool) -> list[Any]:
    """A new list of the entries in row order."""
    entries: list[Any] = []
    for row in A:
        if (type(row) is not list and not is_sequence(row)) or len(row) != width:
            raise _shape_error(A, square)
        entries.extend(row)
    return entries


def _shape_error(A: Any, square: bool) -> InputError:
    for number, row in enumerate(A, 1):
        if not is_sequence(row):
            return InputError(
                f"row {number} is of type {type(row).__name__}, not a sequence of entries: "
                "write a matrix as [[1, 2], [3, 4]]"
            )
        if len(row) != len(A[0]):
            return InputError(
                f"row {number} has length {len(row)}, but row 1 has length {len(A[0])}: "
                + ("the matrix must be square" if square else "all must have one length")
            )
    return InputError(f"the matrix is {len(A)} x {len(A[0])}, and it must be square")
