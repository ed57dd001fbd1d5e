"""What every field offers. Code outside a field's own module asks this, and nothing else.

Where a whole algorithm or notation differs by field, its owner keeps a table with a row for each
class of field, and `row_for` chooses from it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product, zip_longest
from typing import Any, TypeAlias, TypeVar

import flint

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.memory import UNCHECKED_BYTES, check_memory, fits

# python-flint's types share no base class with their arithmetic, so these are not checked.
Scalar: TypeAlias = Any
"""Such as `fmpq` or `nmod`."""
Polynomial: TypeAlias = Any
"""Such as `fmpq_poly` or `nmod_poly`."""
FieldMatrix: TypeAlias = Any
"""Such as `fmpq_mat` or `nmod_mat`: dense, mutable, and multiplied by `*`."""

Cleared: TypeAlias = tuple[Sequence[int], int]
"""Numerators and their least common denominator. In a finite field that is 1."""
Place: TypeAlias = Callable[[int], str]
"""What a message calls the entry of this index."""

Row = TypeVar("Row")

_CAUTION = 4
_UNCHECKED_DEGREE = 2000


class FieldValue:
    """A scalar or a polynomial of this package's own, where python-flint has none."""

    __slots__ = ("_field",)
    _field: Any


class BaseField(ABC):
    """The field of a matrix's entries. Users hold it as a `Field`, which hides these methods."""

    characteristic: int
    degree = 1
    """Over Q or GF(p)."""
    parameters: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    """Those that text may use for its generator and its parameters."""
    is_prime = True
    """Whether it is Q or GF(p). Only those have sparse storage, and python-flint's matrices."""
    has_variables = False
    """Whether its scalars are rational functions: of parameters, or of π."""

    is_real = False
    embedded = False
    """Whether it lies in C, so that balls, plots, real forms and exponentials have a meaning."""
    has_denominators = False
    """Whether its numbers grow, and a vector has a multiple with the smallest entries."""
    entry_bytes = 8
    """Of a zero in a matrix."""

    # Facts

    @property
    @abstractmethod
    def spec(self) -> Any:
        """Built-in values, from which `registry.from_spec` makes it again."""

    @abstractmethod
    def __repr__(self) -> str:
        """Its name, from which `registry.named` makes it again."""

    @property
    @abstractmethod
    def latex(self) -> str: ...

    @property
    def defining_polynomial(self) -> Polynomial:
        return self.polynomial([0, 1])

    @property
    def prime_field(self) -> BaseField:
        return self

    @property
    def order(self) -> int:
        """The number of its elements, or 0 if it is infinite."""
        return 0 if self.parameters else int(self.characteristic**self.degree)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, BaseField) and self.spec == other.spec)

    def __hash__(self) -> int:
        return hash(self.spec)

    def require_embedding(self, what: str) -> None:
        if not self.embedded:
            raise InputError(f"{what} have no meaning over {self}, only over Q or a number field")

    def require_characteristic_zero(self, what: str) -> None:
        if self.characteristic:
            BaseField.require_embedding(self, what)

    # Values

    @abstractmethod
    def scalar(self, numerator: Any, denominator: Any = 1) -> Scalar: ...

    @abstractmethod
    def polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        """From ascending coefficients: integers, or scalars of this field."""

    def integer_polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        """The same from numerators, in a type whose arithmetic keeps them so."""
        return self.polynomial(coefficients)

    def integers(self, polynomial: Polynomial) -> list[Any]:
        """The ascending coefficients of such a polynomial."""
        return list(map(int, polynomial.coeffs()))

    def matrix(self, rows: int, columns: int, entries: list[Any] | None = None) -> FieldMatrix:
        """From entries in row order (integers, or scalars of this field), or else zero."""
        if (size := rows * columns * self.entry_bytes) > UNCHECKED_BYTES:
            check_memory(size, "a matrix")
        return self._matrix(rows, columns, *([] if entries is None else [entries]))

    @abstractmethod
    def _matrix(self, *arguments: Any) -> FieldMatrix: ...

    def identity(self, n: int) -> FieldMatrix:
        matrix = self.matrix(n, n)
        for i in range(n):
            matrix[i, i] = 1
        return matrix

    def dump(self, scalars: Sequence[Scalar]) -> Any:
        """Built-in values that stand for the scalars in a pickle. They never change."""
        return self.clear_denominators(scalars)

    def load(self, dumped: Any) -> list[Scalar]:
        return [self.scalar(numerator, dumped[1]) for numerator in dumped[0]]

    def stored(self, scalar: Scalar) -> Any:
        """A string, or lists of strings, that stand for it in JSON."""
        return str(scalar)

    @abstractmethod
    def to_sympy(self, scalar: Scalar) -> Any: ...

    def identity_of(self, scalar: Scalar) -> Hashable:
        """Equal for equal scalars, whatever their fields of one characteristic."""
        [numerator], denominator = self.clear_denominators([scalar])
        return Fraction(numerator, denominator)

    def ball(self, scalar: Scalar) -> Any:
        """An `acb`, to the working precision. This and the next two need an embedding."""
        return flint.acb(scalar)

    def balls(self, matrix: FieldMatrix) -> Any:
        return flint.acb_mat(matrix)

    def sign(self, scalar: Scalar) -> int | None:
        """−1, 0 or 1, or None for a number that is not real."""
        return int(scalar > 0) - int(scalar < 0)

    def square_root(self, scalar: Scalar) -> Scalar | None:
        """The positive one of a positive number, if it lies in the field."""
        roots = (-f[0] for f, _ in self.factor(self.polynomial([-scalar, 0, 1])) if f.degree() == 1)
        return next((root for root in roots if self.sign(root) == 1), None)

    @property
    def imaginary_unit(self) -> Scalar | None:
        """If the field holds it."""
        factors = [] if self.is_real else self.factor(self.polynomial([1, 0, 1]))
        return next(
            (-f[0] for f, _ in factors if f.degree() == 1 and self.ball(f[0]).imag < 0), None
        )

    def conditions(
        self, defined: Iterable[Scalar], nonzero: Iterable[Scalar], factors: Sequence[Polynomial]
    ) -> tuple[Scalar, ...]:
        """Irreducible polynomials in the parameters. Where none is 0, these scalars are defined,
        the next are not 0, and the factors have distinct roots."""
        return ()

    # Numerators

    @abstractmethod
    def clear_denominators(self, scalars: Sequence[Scalar]) -> Cleared: ...

    def cleared(self, matrix: FieldMatrix) -> Cleared | None:
        """The entries of a matrix in bulk, or None if there may be no room for that."""
        return self.clear_denominators(matrix.entries())

    @abstractmethod
    def uncleared(self, rows: int, columns: int, cleared: Cleared) -> FieldMatrix: ...

    @abstractmethod
    def from_rationals(self, cleared: Cleared, place: Place) -> Cleared:
        """The images of rational numbers, which are in lowest terms."""

    @abstractmethod
    def from_fractions(self, tops: list[int], bottoms: dict[int, int], place: Place) -> Cleared:
        """The same, where each index in `bottoms` has its own denominator. `tops` is used up."""

    @abstractmethod
    def from_arrays(self, tops: Any, bottoms: Any, place: Place) -> tuple[Any, Any]:
        """The same, for NumPy arrays of numerators and positive denominators. None stands for 1."""

    def scalars(self, count: int, cleared: Cleared) -> list[Scalar]:
        """Those that `cleared` or `from_rationals` gave."""
        return self.load(cleared)

    def primitive(self, matrix: FieldMatrix) -> FieldMatrix:
        """The multiple of a nonzero matrix that has the smallest entries, where they have sizes."""
        return matrix

    # Polynomials

    @abstractmethod
    def factor(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors with their multiplicities, in no set order."""

    @abstractmethod
    def factor_key(self, coefficients: Sequence[Any]) -> Any:
        """The canonical order: by degree, then by the last column of the companion matrix."""

    def product(self, powers: Sequence[tuple[Polynomial, int]]) -> Polynomial:
        """Of monic polynomials to these exponents, unless it could not be held."""
        if (degree := sum(f.degree() * k for f, k in powers)) > _UNCHECKED_DEGREE:
            # A power of x is only a shift, and each other factor adds about its own bits.
            terms = sum(f.degree() * k for f, k in powers if f[0] != 0)
            bits = sum(
                k * self.height(f) for f, k in powers if f[0] != 0 and (k > 1 or self.height(f) > 1)
            )
            what = f"a polynomial of degree {degree}, multiplied out,"
            check_memory(terms * bits / 4, what, "ask for the structure, which has its factors")
        factors = [
            f**k if f[0] != 0 or f.degree() > 1 else f.left_shift(k - 1) for f, k in powers if k
        ]
        while len(factors) > 1:
            factors = [f * g for f, g in zip_longest(factors[::2], factors[1::2], fillvalue=1)]
        return factors[0] if factors else self.polynomial([1])

    def polynomial_key(self, polynomial: Polynomial) -> Hashable:
        """Equal for equal polynomials, which are not themselves hashable."""
        numerators, denominator = self.clear_denominators(polynomial.coeffs())
        return *numerators, denominator

    def coefficients_key(self, integers: Sequence[Any]) -> Hashable:
        """The same for the coefficients of an `integer_polynomial`."""
        return tuple(integers)

    def pth_root(self, polynomial: Polynomial) -> Polynomial:
        """Of a monic polynomial whose derivative is 0. In characteristic 0, that is only 1."""
        return polynomial

    # Estimates of memory

    def height(self, polynomial: Polynomial) -> int:
        """The bits of its longest number, or 0 in a field whose numbers do not grow."""
        return 0

    @abstractmethod
    def scalar_bytes(self, scalar: Scalar) -> int:
        """What it takes in a matrix."""

    def check_clearing(self, scalars: Iterable[Scalar], what: str) -> None:  # noqa: B027
        """Refuse numbers that would not fit in memory over one denominator."""

    def check_solving(self, left: FieldMatrix, right: FieldMatrix, what: str) -> None:  # noqa: B027
        """Refuse `left.solve(right)`, if its numbers would grow too long."""

    def check_copies(self, matrix: FieldMatrix, copies: float, what: str, more: int = 0) -> None:
        """Refuse so many copies of a matrix, with `more` bytes for each entry.

        A few entries give a first guess, and all are measured before anything is refused.
        """
        rows, columns = matrix.nrows(), matrix.ncols()
        if not rows * columns:
            return

        def size(places: Iterable[tuple[int, int]]) -> int:
            return sum(map(self.scalar_bytes, map(matrix.__getitem__, places)))

        further = rows * columns * more
        step = (rows + 1) // 2 if rows < 32 else 4
        sample = [(i, (i * i + 7919 * i) // 3 % columns) for i in range(rows - 1, -1, -step)]
        if not fits(further + _CAUTION * copies * rows * columns * size(sample) / len(sample)):
            check_memory(further + copies * size(product(range(rows), range(columns))), what)


def row_for(table: Mapping[type, Row], field: BaseField, what: str) -> Row:
    """The row of the field's class. A field that has none is refused."""
    for kind in type(field).__mro__:
        if kind in table:
            return table[kind]
    raise InputError(f"{what} is not available over {field}")
