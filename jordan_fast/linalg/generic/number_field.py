"""The operator over a number field. It sees its vectors modulo primes at which a has a value."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, count
from math import lcm
from typing import Any

import flint

from jordan_fast.fields.algebraic.factoring import simple_roots
from jordan_fast.fields.algebraic.matrix import CoordinateMatrix
from jordan_fast.fields.algebraic.number_field import NumberField
from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.flint.columns import from_ints
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.echelon import inverse, rank_profile
from jordan_fast.kernels.integers import Vector, take
from jordan_fast.kernels.projections import project
from jordan_fast.kernels.sequences import shared_recurrence
from jordan_fast.linalg.audit import Audit
from jordan_fast.linalg.certificate import RefutedError
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.crt import Crt
from jordan_fast.linalg.lifting.dixon import solve
from jordan_fast.linalg.lifting.primes import prime, residue_rows
from jordan_fast.runtime.cached import cached_property

from .extension import ExtensionOperator, Parts, Row

MARGIN = 40
"""Bits by which a lifted number must fall short of its modulus, to be offered to the proof."""
PROJECTIONS = 8
RECURRENCE_DEGREE = 12
"""From this degree on, a polynomial comes faster from projections than from a linear system."""
SPLIT_SHARE = 400
"""Where fewer than one prime in so many splits, the search for them costs more than they save."""


class NumberFieldOperator(ExtensionOperator):
    field: NumberField

    def _prime_operator(self, matrix: ExactMatrix) -> IntegerOperator:
        return IntegerOperator(matrix)

    def _mixer(self, rows: list[list[int]]) -> Any:
        return lambda parts: self._prime.combine(rows, parts)

    def primitive(self, vectors: list[Parts]) -> list[Parts]:
        d, common = self.degree, lcm(*(v.denominator for v in vectors))
        parts = self._prime.primitive([x for v in self._over(common, vectors) for x in v.parts])
        return [Parts(parts[k : k + d]) for k in range(0, len(parts), d)]

    def audit(self, scaled: bool = False) -> Audit:
        """The entries go to FLINT in bulk. A fault on the way would fail the check."""
        parts = (from_ints(self.n, self.n, x) for x in self.field.split(self.matrix.entries))
        matrix = CoordinateMatrix.of_parts(self.field, list(map(flint.fmpq_mat, parts)))
        scale = self.matrix.denominator
        return self.audit_of(matrix if scale == 1 else matrix * flint.fmpq(1, scale))

    def _primes(self) -> Iterator[tuple[int, list[int]]]:
        return simple_roots(self.field.defining_polynomial, map(prime, count()))

    @cached_property
    def _places(self) -> Iterator[tuple[int, int]]:
        """Each use takes the next, so that a retry does not meet the same unlucky prime."""
        return ((p, roots[0]) for p, roots in self._primes() if roots)

    def _residues(self, vectors: list[Parts]) -> Residues:
        """Of their numerators."""
        (p, root), d = next(self._places), self.degree
        modulus = Modulus(p)
        parts = residue_rows((v.parts[w] for w in range(d) for v in vectors), modulus)
        return (
            _vandermonde(modulus, [root], d) @ parts.reshaped(d, len(vectors) * self.n)
        ).reshaped(len(vectors), self.n)

    def profile(self, vectors: list[Parts]) -> list[int]:
        return rank_profile(self._residues(vectors))[0]

    def coordinates(self, basis: list[Parts], targets: list[Parts]) -> list[Any]:
        """By Dixon's lifting over Q, on as many entries as there are unknowns."""
        if not basis:
            return [[] for _ in targets]
        residues = self._residues(basis)
        if len(pivots := rank_profile(residues)[1]) < len(basis):
            raise RefutedError("a prime is unlucky")
        cut = [Parts(take(list(v.parts), pivots), v.denominator) for v in basis + targets]
        multiples = [multiple for v in cut[: len(basis)] for multiple in self.multiples(v)]
        rows, sides = (list(map(_joined, vs)) for vs in (multiples, cut[len(basis) :]))
        try:
            solutions = solve(rows, sides, residues.modulus, MARGIN)
        except ZeroDivisionError:
            raise RefutedError("a prime is unlucky") from None
        return [
            Row(
                self.field,
                [c * v.denominator for c, v in zip(x, multiples, strict=False)],
                x[-1] * t.denominator,
            )
            for x, t in zip(solutions, targets, strict=True)
        ]

    def _recurrence(self, sequence: list[Parts]) -> Polynomial:
        found = self._by_projections(sequence) if len(sequence) > RECURRENCE_DEGREE else None
        return super()._recurrence(sequence) if found is None else found

    def _by_projections(self, sequence: list[Parts]) -> Polynomial | None:
        """Berlekamp and Massey's algorithm, at each value of a modulo primes that split.

        The numerators are a Krylov sequence of a matrix whose eigenvalues are algebraic integers.
        So the field's discriminant clears the denominators of their polynomial.
        """
        d, degree, field = self.degree, len(sequence) - 1, self.field
        size = degree + degree // PROJECTIONS + 3
        [terms] = self.krylov(sequence[:1], [size], keep=True)
        weights = [Vector.random(self.n, 2, ~i % 2**32) for i in range(PROJECTIONS)]
        projected = [project(weights, [v.parts[w] for v in terms]) for w in range(d)]
        bits, primes, images = max(x.bits for x in sequence[-1].parts) * 3 // 4, list[int](), []
        for tried, (p, roots) in enumerate(self._primes()):
            if tried > SPLIT_SHARE * (len(primes) + 1):
                break
            if len(roots) < d:
                continue
            modulus = Modulus(p)
            values = _vandermonde(modulus, roots, d)
            sequences = (values @ residue_rows(projected, modulus)).split()
            found = [shared_recurrence(s.reshaped(PROJECTIONS, size)) for s in sequences]
            if any(f.columns != degree + 1 for f in found):
                continue
            images.append((inverse(values) @ Residues.stack(found)).reshaped(1, d * (degree + 1)))
            primes.append(p)
            if 23 * len(primes) > bits:
                bits = bits * 9 // 8 + MARGIN
                crt = Crt(primes)
                lifted = crt.lift(images, 0, self._index)
                if lifted.bits + MARGIN < crt.product.bit_length():
                    scaled = field.scalars(degree + 1, (lifted.ints(), self._index))
                    return self._unscaled(scaled, terms[1].denominator // terms[0].denominator)
        return None

    @cached_property
    def _index(self) -> int:
        """A multiple of every denominator in the coordinates of an algebraic integer."""
        modulus = self.field.defining_polynomial
        # With b = L·a integral, the discriminant of b clears the coordinates in its powers.
        scale = modulus.denom() ** (self.degree * (self.degree - 1))
        return abs(int((modulus.resultant(modulus.derivative()) * scale).p))

    def _unscaled(self, coefficients: list[Any], scale: int) -> Polynomial:
        if scale > 1:
            top = len(coefficients) - 1
            coefficients = [c / scale ** (top - k) for k, c in enumerate(coefficients)]
        return self.field.polynomial(coefficients)


def _vandermonde(modulus: Modulus, roots: list[int], degree: int) -> Residues:
    entries = [pow(root, u, modulus.p) for root in roots for u in range(degree)]
    return Residues.from_ints(modulus, len(roots), degree, entries)


def _joined(vector: Parts) -> Vector:
    return Vector.from_ints(list(chain.from_iterable(x.ints() for x in vector.parts)))
