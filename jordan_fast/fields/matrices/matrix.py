"""A matrix as users hold it: exact, immutable, and the same class over every field."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any

from jordan_fast.fields.base import BaseField, FieldMatrix, Scalar
from jordan_fast.fields.display import SHOWN_CHARACTERS, SHOWN_SIZE, matrix_latex, matrix_text
from jordan_fast.fields.field import Field, base_of, public
from jordan_fast.fields.flint.numerals import Numerals
from jordan_fast.fields.numbers.scalars import is_number
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.registry import FLINT_MATRICES, own_field
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import checked_precision
from jordan_fast.runtime.storage import reduction

from . import convert
from .dense import ExactMatrix
from .storage import Stored, over, to_sparse

if TYPE_CHECKING:
    from .sparse import SparseMatrix

_PRINTED_ENTRIES = 1 << 20


class Matrix:
    """An exact matrix, which `jordan_fast.matrix` and `jordan_fast.read` make.

    Between two matrices, `*` and `@` are both the matrix product, as `*` is in python-flint.

    >>> import jordan_fast as jf
    >>> A = jf.matrix([[1, 1], [0, 2]])
    >>> A @ A - 3 * A.inv()
    [-2, 9/2]
    [ 0, 5/2]
    """

    __module__ = "jordan_fast"
    __array_ufunc__ = None  # so that NumPy leaves `number * matrix` to this class

    _field: Field
    _shape: tuple[int, int]
    _labels: tuple[Any, ...] | None
    _sparse: SparseMatrix | None = None
    """The storage, if it is sparse. It then does the arithmetic too."""

    def __init__(self, *arguments: object, **options: object) -> None:
        raise TypeError("a Matrix is made by jordan_fast.matrix(A) or jordan_fast.read(path)")

    @classmethod
    def _new(cls, field: BaseField, rows: int, columns: int, labels: Any = None) -> Matrix:
        """The caller sets `_exact` or `_dense`, and the other follows when it is needed."""
        matrix = object.__new__(cls)
        matrix._field, matrix._shape, matrix._labels = public(field), (rows, columns), labels
        return matrix

    @cached_property
    def _exact(self) -> Stored:
        """What the methods start from."""
        return ExactMatrix.of(base_of(self), self._dense)

    @cached_property
    def _dense(self) -> FieldMatrix:
        """What has the arithmetic. It is never changed, and never handed out."""
        return self._exact.in_field()

    @property
    def field(self) -> Field:
        return self._field

    @property
    def labels(self) -> tuple[Any, ...] | None:
        """The names of the rows, if the input had any."""
        return self._labels

    def nrows(self) -> int:
        return self._shape[0]

    def ncols(self) -> int:
        return self._shape[1]

    def __getitem__(self, index: tuple[Any, Any]) -> Any:
        """An entry, or a `Matrix` if either index is a slice."""
        if not isinstance(index, tuple) or len(index) != 2:
            raise TypeError("an entry is indexed by its row and column, as in M[0, 1]")
        try:
            i, j = (range(size)[k] for size, k in zip(self._shape, index, strict=True))
        except IndexError:
            raise IndexError(f"a {self._size()} matrix has no entry {index}") from None
        if isinstance(i, int) and isinstance(j, int):
            return self._dense[i, j] if self._sparse is None else self._sparse.entry(i, j)
        rows, columns = ([k] if isinstance(k, int) else list(k) for k in (i, j))
        if self._sparse is not None:
            return from_exact(self._sparse.take(rows, columns))
        entries = [self._dense[r, c] for r in rows for c in columns]
        return self._like(base_of(self).matrix(len(rows), len(columns), entries))

    def tolist(self) -> list[list[Scalar]]:
        base_of(self).check_copies(self._dense, 1, "the list of entries", 48)
        return list(self._dense.tolist())

    def transpose(self) -> Matrix:
        return self._like((self._sparse or self._dense).transpose(), self._labels)

    def inv(self) -> Matrix:
        field, n = base_of(self), self._square("an inverse")
        if n == 0:
            return self
        try:
            field.check_solving(self._dense, field.identity(n), "the inverse")
            return self._like(self._dense.inv(), self._labels)
        except ZeroDivisionError:
            raise InputError(f"the matrix is singular over {field}: it has no inverse") from None

    def __neg__(self) -> Matrix:
        return self * -1

    def __pos__(self) -> Matrix:
        return self

    def __add__(self, other: Any) -> Matrix:
        return _sum(self, other, 1)

    def __radd__(self, other: Any) -> Matrix:
        return _sum(other, self, 1)

    def __sub__(self, other: Any) -> Matrix:
        return _sum(self, other, -1)

    def __rsub__(self, other: Any) -> Matrix:
        return _sum(other, self, -1)

    def __matmul__(self, other: Any) -> Matrix:
        return _product(self, other)

    def __rmatmul__(self, other: Any) -> Matrix:
        return _product(other, self)

    def __mul__(self, other: Any) -> Matrix:
        if not is_number(other):
            return _product(self, other)
        own, factor = self._with_scalar(other)
        if own._sparse is None:
            return own._like(own._dense * factor, self._labels)
        [top], bottom = base_of(own).clear_denominators([factor])
        return own._like(own._sparse.scaled(top, bottom), self._labels)

    def _with_scalar(self, value: Any) -> tuple[Matrix, Scalar]:
        """Both over the field that they generate."""
        from jordan_fast.fields.values import scalar_beside

        field, scalar = scalar_beside(value, base_of(self))
        return self._over(field), scalar

    def _over(self, field: BaseField) -> Matrix:
        return (
            self if field == base_of(self) else from_exact(over(field, self._exact), self._labels)
        )

    def __rmul__(self, other: Any) -> Matrix:
        return self * other if is_number(other) else _product(other, self)

    def __truediv__(self, other: Any) -> Matrix:
        if not is_number(other):
            return NotImplemented
        if (divisor := self._with_scalar(other)[1]) == 0:
            raise ZeroDivisionError(f"the divisor is 0 in {self.field}")
        return self.__mul__(1 / divisor)

    def __pow__(self, exponent: Any) -> Matrix:
        try:
            k = operator.index(exponent)
        except TypeError:
            return NotImplemented
        n, field = self._square("a power"), base_of(self)
        one = field.identity(n) if self._sparse is None else self._sparse.identity()
        result = self._like(one, self._labels)
        factor = self.inv() if k < 0 else self
        # By halves, so that each product is held to the memory that there is.
        for bit in f"{abs(k):b}":
            result = result @ result @ factor if bit == "1" else result @ result
        return result

    def __eq__(self, other: object) -> bool:
        if (theirs := _operand(other)) is None:
            return NotImplemented
        if (self._field.modulus, self._shape) != (theirs._field.modulus, theirs._shape):
            return False
        if self._field != theirs._field:
            ours, others = (map(base_of(m).identity_of, m._dense.entries()) for m in (self, theirs))
            return all(map(operator.eq, ours, others))
        return bool(operator.eq(*_storages(self, theirs)))

    def __hash__(self) -> int:
        diagonal = (base_of(self).identity_of(self[i, i]) for i in range(min(*self._shape, 16)))
        return hash((self._field.modulus, self._shape, *diagonal))

    def to_flint(self) -> FieldMatrix:
        """python-flint has matrices only over Q and GF(p), so every entry must lie there."""
        field: Any = base_of(self)
        if field.parameters and any(field.constant_of(x) is None for x in self._dense.entries()):
            raise InputError("python-flint has no matrices with parameters: use .to_sympy()")
        own = self._over(field.prime_field)
        base_of(own).check_copies(own._dense, 1, "the matrix")
        return own._dense * 1

    def to_sympy(self) -> Any:
        """Over GF(p) its entries are the residues in 0 … p−1."""
        return convert.to_sympy(self._dense, base_of(self))

    def to_numpy(self) -> Any:
        """An array of doubles, which is complex if the field is not real."""
        base_of(self).require_embedding("NumPy arrays")
        return convert.to_doubles(self._dense, "the matrix", "use .to_acb()")

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy as np

        if dtype is None or np.dtype(dtype) != object:
            return np.asarray(self.to_numpy(), dtype)
        return np.fromiter(self._dense.entries(), object).reshape(self._shape)

    def to_acb(self, prec: int = 53) -> Any:
        """An `acb_mat`, each ball within 2^−prec of the size of its entry."""
        field, bits = base_of(self), checked_precision(prec) + 2
        field.require_embedding("balls")
        field.check_copies(self._dense, 0, "the matrix of balls", convert.BALL_BYTES + bits // 8)
        with precision(bits):
            return field.balls(self._dense)

    def __str__(self) -> str:
        is_huge = self._sparse is not None and self.nrows() * self.ncols() > _PRINTED_ENTRIES
        return (
            self._summary()
            if is_huge or 0 in self._shape
            else matrix_text(self._dense, self._labels)
        )

    def __repr__(self) -> str:
        text = str(self) if max(self._shape) <= 2 * SHOWN_SIZE else ""
        return text if 0 < len(text) <= SHOWN_CHARACTERS else self._summary()

    def _repr_latex_(self) -> str | None:
        if 0 in self._shape or max(self._shape) > SHOWN_SIZE:
            return None
        text = f"$${matrix_latex(self._dense)}$$"
        return text if len(text) <= SHOWN_CHARACTERS else None

    def __reduce__(self) -> tuple[Any, ...]:
        if (sparse := self._sparse) is not None:
            arrays = sparse.rows, sparse.indices, sparse.numerators, sparse.denominators
            cells = [None if values is None else values.tolist() for values in arrays]
            return reduction("matrix", self._field, *self._shape, None, self._labels, cells)
        entries = base_of(self).dump(self._dense.entries())
        return reduction("matrix", self._field, *self._shape, entries, self._labels)

    @classmethod
    def _from_state(
        cls, field: Field, rows: int, columns: int, entries: Any, labels: Any, cells: Any = None
    ) -> Matrix:
        base = field._base
        if cells is not None:
            from .sparse import from_triples

            return from_exact(from_triples(base, (rows, columns), *cells), labels)
        return from_dense(base, base.matrix(rows, columns, base.load(entries)), labels)

    def _text_rows(self) -> Iterator[list[str]]:
        """The entries as text, without holding them all."""
        if (sparse := self._sparse) is None:
            yield from Numerals(self._dense).rows()
            return
        cells = self._text_cells()
        for start, stop in pairwise(sparse.starts.tolist()):
            row = ["0"] * sparse.columns
            for _, j, text in islice(cells, stop - start):
                row[j] = text
            yield row

    def _text_cells(self) -> Iterator[tuple[int, int, str]]:
        """The row, column and text of each entry that is not zero."""
        sparse = to_sparse(self._exact)
        texts = map(str, sparse.scalars())
        return zip(sparse.rows.tolist(), sparse.indices.tolist(), texts, strict=True)

    def _like(self, storage: Any, labels: Any = None) -> Matrix:
        if hasattr(storage, "nonzeros"):
            return from_exact(storage, labels)
        return from_dense(base_of(self), storage, labels)

    def _size(self) -> str:
        return f"{self.nrows()} x {self.ncols()}"

    def _summary(self) -> str:
        count = "" if self._sparse is None else f", {self._sparse.nonzeros} nonzero entries"
        return f"<Matrix {self.nrows()}x{self.ncols()} over {self.field}{count}>"

    def _square(self, what: str) -> int:
        if self.nrows() != self.ncols():
            raise InputError(f"the matrix is {self._size()}, and only a square one has {what}")
        return self.nrows()


def from_exact(exact: Stored, labels: Any = None) -> Matrix:
    matrix = Matrix._new(exact.field, exact.n, exact.columns, labels or exact.labels)
    matrix._exact, matrix._sparse = exact, None if isinstance(exact, ExactMatrix) else exact
    return matrix


def from_dense(field: BaseField, dense: FieldMatrix, labels: Any = None) -> Matrix:
    """The caller gives up `dense`."""
    matrix = Matrix._new(field, dense.nrows(), dense.ncols(), labels)
    matrix._dense = dense
    return matrix


def exposed(field: BaseField, dense: FieldMatrix, labels: Any = None) -> Any:
    """As a result holds it: python-flint's own over Q and GF(p), and elsewhere a `Matrix`."""
    return dense if field.is_prime else from_dense(field, dense, labels)


def held(matrix: Any) -> FieldMatrix:
    """The reverse."""
    return matrix._dense if isinstance(matrix, Matrix) else matrix


def _operand(value: Any) -> Matrix | None:
    """python-flint's matrices take part, since the forms over Q and GF(p) are made of them."""
    if isinstance(value, FLINT_MATRICES):
        return from_exact(ExactMatrix.of(own_field(value) or Q, value))
    return value if isinstance(value, Matrix) else None


def _storages(a: Matrix, b: Matrix) -> tuple[Any, Any]:
    """Both sparse, if either is."""
    if a._sparse is None and b._sparse is None:
        return a._dense, b._dense
    return to_sparse(a._exact), to_sparse(b._exact)


def _binary(combine: Callable[[Matrix, Matrix], FieldMatrix], left: Any, right: Any) -> Any:
    a, b = _operand(left), _operand(right)
    if a is None or b is None:
        return NotImplemented
    if a.field != b.field:
        from jordan_fast.fields.values import common_field

        if (field := common_field(base_of(a), base_of(b))) is None:
            raise InputError(
                f"one matrix is over {a.field} and the other over {b.field}: "
                "convert one with jordan_fast.matrix(A, field=...)"
            )
        a, b = a._over(field), b._over(field)
    return a._like(combine(a, b), a._labels if a._labels == b._labels else None)


def _sum(left: Any, right: Any, sign: int) -> Matrix:
    def combine(a: Matrix, b: Matrix) -> FieldMatrix:
        if a._shape != b._shape:
            raise InputError(f"the matrices are {a._size()} and {b._size()}: a sum needs one size")
        return operator.add(*_storages(a, b if sign > 0 else -b))

    result: Matrix = _binary(combine, left, right)
    return result


def _product(left: Any, right: Any) -> Matrix:
    def combine(a: Matrix, b: Matrix) -> FieldMatrix:
        if a.ncols() != b.nrows():
            raise InputError(f"a {a._size()} matrix cannot multiply one that is {b._size()}")
        if a._sparse or b._sparse:
            return operator.matmul(*_storages(a, b))
        for factor in (a, b):
            base_of(a).check_copies(factor._dense, 8, "the product")
        return a._dense * b._dense

    result: Matrix = _binary(combine, left, right)
    return result
