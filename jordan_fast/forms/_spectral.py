"""The matrices (A − α)^j·E_α·X, of which every function of A, times X, is a combination.

E_α projects on the generalised eigenspace of α. It is a polynomial in A over the field of α, read
off the partial fractions of 1/m for the minimal polynomial m, so no matrix is inverted. One root
stands for all those of its irreducible factor.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import lcm
from typing import Any, TypeAlias

from jordan_fast._cached import cached_property
from jordan_fast._errors import InputError, fault
from jordan_fast._field import Field, Matrix, Polynomial, Scalar
from jordan_fast._run import Run
from jordan_fast._structure import JordanStructure

Term: TypeAlias = tuple[Matrix, ...]
"""The matrix Σ α^i·term[i], with as many coefficients as the degree of α."""

MAX_BYTES = 1 << 32
"""The estimated size of the exact data. A dense matrix has n³ numbers of about n² digits each."""
_ENTRY_BYTES = 64


@dataclass(frozen=True)
class Component:
    """`terms[j]` is (A − α)^j·E_α·X for a root α of `factor`. All later ones are zero."""

    field: Field
    factor: Polynomial
    terms: tuple[Term, ...]

    @property
    def degree(self) -> int:
        return int(self.factor.degree())

    @property
    def is_nilpotent(self) -> bool:
        """Whether α is 0."""
        return bool(self.factor[0] == 0)

    @cached_property
    def _power_sums(self) -> list[Scalar]:
        """Σ α^i over the roots, for i < 2d − 1, by Newton's identities."""
        d, f = self.degree, self.factor.coeffs()
        sums = [self.field._scalar(d)]
        for i in range(1, 2 * d - 1):
            first = f[d - i] * i if i <= d else self.field._scalar(0)
            sums.append(-sum((f[d - r] * sums[i - r] for r in range(1, min(i, d + 1))), first))
        return sums

    def sum_over_roots(self, weight: Polynomial, term: Term) -> Matrix:
        """Σ weight(α)·term(α), for a weight of lower degree than the factor."""
        zero, pairs = self.field._scalar(0), list(enumerate(weight.coeffs()))
        sums = self._power_sums
        traces = [sum((c * sums[i + r] for r, c in pairs), zero) for i in range(self.degree)]
        return combination(term, traces)

    def times_root(self, term: Term) -> Term:
        top, f = term[-1], self.factor.coeffs()
        return (top * -f[0], *(term[i - 1] - top * f[i] for i in range(1, len(term))))

    def over_root(self, term: Term) -> Term:
        f = self.factor.coeffs()
        top = term[0] * (-1 / f[0])
        return (*(term[i] + top * f[i] for i in range(1, len(term))), top)


@dataclass(frozen=True)
class Spectrum:
    """The components that are not zero, in the canonical order, for an X of n rows."""

    field: Field
    n: int
    columns: int
    components: tuple[Component, ...]

    def zero(self) -> Matrix:
        return self.field._matrix(self.n, self.columns)

    def start(self) -> Matrix:
        """Σ E_α·X, which is X."""
        one = self.field._polynomial([1])
        return sum((c.sum_over_roots(one, c.terms[0]) for c in self.components), self.zero())

    def dump(self) -> tuple[Any, ...]:
        dump = self.field._dump
        components = [
            (dump(c.factor.coeffs()), [[dump(M.entries()) for M in term] for term in c.terms])
            for c in self.components
        ]
        return self.field, self.n, self.columns, components

    @classmethod
    def load(cls, field: Field, n: int, columns: int, dumped: list[Any]) -> Spectrum:
        def term(matrices: list[Any]) -> Term:
            return tuple(field._matrix(n, columns, field._load(M)) for M in matrices)

        components = (
            Component(field, field._polynomial(field._load(factor)), tuple(map(term, terms)))
            for factor, terms in dumped
        )
        return cls(field, n, columns, tuple(components))


def combination(matrices: Sequence[Matrix], weights: Iterable[Any]) -> Matrix:
    first, *rest = (M * weight for M, weight in zip(matrices, weights, strict=True))
    return sum(rest, first)


def spectrum_of(A: Matrix, structure: JordanStructure, start: Matrix | None, run: Run) -> Spectrum:
    """The proved components of X, which is `start` or else the identity.

    (A − α)^e annihilates the first term of each, and those terms sum to X. Only the projections
    of X have both properties, so the proof does not rest on the structure.
    """
    field, n = structure.field, structure.n
    if start is None:
        start = field._matrix(n, n, [int(i == j) for i in range(n) for j in range(n)])
    columns, minpoly = start.ncols(), structure.minpoly
    degree, zero = minpoly.degree(), field._matrix(n, columns)
    count = degree * n * columns
    _check_size(count, _height(field, minpoly) + (field.modulus or 0).bit_length())

    projectors, units = [], []
    for block in structure.blocks:
        count = block.factor.degree() * block.sizes[0] * n * columns
        if field.modulus is None:
            # The denominators are about as long as the discriminant, which is far quicker to find.
            f = block.factor.numer()
            _check_size(count, f.resultant(f.derivative()).bit_length() // 2)
        quotients, series = _partial_fraction(field, minpoly, block.factor, block.sizes[0])
        height = max(_height(field, u) for u in series)
        _check_size(count, 2 * height)
        # The denominator is long, so it stays out of the matrices, where each sum would cost a gcd.
        scale = 1 if field.modulus else lcm(*(int(u.denom()) for u in series))
        projectors.append(_projector(field, block.factor, quotients, [u * scale for u in series]))
        units.append(field._scalar(1, scale))
        run.report("projectors", len(projectors), len(structure.blocks))

    entries, image = start.entries(), start
    for done in range(1, degree):
        image = A * image
        entries += image.entries()
        run.report("powers", done + 1, degree)
    powers = field._matrix(degree, n * columns, entries) if n else None

    components, done, total = [], 0, zero
    for block, projector, unit in zip(structure.blocks, projectors, units, strict=True):
        d = block.factor.degree()
        weights = field._matrix(d, degree, [c[i] for i in range(d) for c in projector])
        term = tuple(field._matrix(n, columns, row) for row in (weights * powers).tolist())
        ring, terms = Component(field, block.factor, ()), list[Term]()
        while any(zero != M for M in term):
            if len(terms) == block.sizes[0]:
                raise fault("the closed form is wrong")
            terms.append(term)
            term = tuple(A * M - S for M, S in zip(term, ring.times_root(term), strict=True))
            run.report("closed form", done + d * len(terms), degree)
        done += d * block.sizes[0]
        if terms:
            total = total + ring.sum_over_roots(field._polynomial([1]), terms[0]) * unit
            reduced = tuple(tuple(M * unit for M in term) for term in terms)
            components.append(Component(field, block.factor, reduced))
    if total != start:
        raise fault("the closed form is wrong")
    return Spectrum(field, n, columns, tuple(components))


def _partial_fraction(
    field: Field, m: Polynomial, factor: Polynomial, e: int
) -> tuple[list[list[Polynomial]], list[Polynomial]]:
    """m/(y − α)^r for r = 1 … e, and e terms of the series at α of (y − α)^e/m.

    Coefficients ascend, and each is a polynomial in α.
    """
    zero, root = field._polynomial([]), field._polynomial([0, 1]) % factor
    quotient = [field._polynomial([c]) for c in m.coeffs()]
    quotients, taylor = [], []
    for step in range(2 * e):
        value, partial = zero, []
        for c in reversed(quotient):
            value = (value * root + c) % factor
            partial.append(value)
        quotient = partial[-2::-1]
        if step < e:
            quotients.append(quotient)
        else:
            taylor.append(value)
    series = [taylor[0].xgcd(factor)[1] % factor]
    for r in range(1, e):
        known = sum((taylor[s] * series[r - s] for s in range(1, r + 1)), zero)
        series.append(-(known % factor) * series[0] % factor)
    return quotients, series


def _projector(
    field: Field, factor: Polynomial, quotients: list[list[Polynomial]], series: list[Polynomial]
) -> list[Polynomial]:
    """The coefficients of m times the part of 1/m with its pole at α. At A, that is E_α."""
    zero, pairs = field._polynomial([]), list(zip(series, reversed(quotients), strict=True))
    return [
        sum((u * q[i] for u, q in pairs if i < len(q)), zero) % factor
        for i in range(len(quotients[0]))
    ]


def _height(field: Field, polynomial: Polynomial) -> int:
    """The bits of the longest numerator or denominator. Residues do not grow, and count as 0."""
    return height_bits(polynomial) if field.modulus is None else 0


def height_bits(polynomial: Polynomial) -> int:
    return int(max(polynomial.numer().height_bits(), polynomial.denom().bit_length()))


def _check_size(count: int, bits: int) -> None:
    size = count * (_ENTRY_BYTES + bits // 8)
    if size > MAX_BYTES:
        raise InputError(
            f"this closed form would take an estimated {size >> 20} MiB, and the limit is "
            f"{MAX_BYTES >> 20} MiB: solve_ode with x0 needs only one column of it, and "
            "jordan_form(A) is smaller too"
        )
