"""`method="auto"` over GF(p): a Hessenberg reduction, then each factor by its cheapest route."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby

from jordan_fast._chains import Chains, Outline
from jordan_fast._field import Polynomial
from jordan_fast._residue_space import ResidueSpace
from jordan_fast._space import coefficients
from jordan_fast.kernels._arithmetic import Residues
from jordan_fast.kernels._hessenberg import hessenberg_polynomials
from jordan_fast.kernels._krylov import digit_polynomials, evaluate, krylov

from ._levels import field_levels
from ._method import Method
from ._reduction import TIDY_SIZE, field_chains, row_of
from ._survey import valuation
from ._thin import Component, thin_reductions

SURE_BITS = 6
"""In a field of fewer bits, pseudo-random vectors miss often enough to allow for it."""


class AutoOverPrimeField(Method):
    space: ResidueSpace

    @cached_property
    def _parts(self) -> list[tuple[list[int], int]]:
        """The polynomials of the Hessenberg blocks, each with how often it occurs in a row."""
        self.run.report("charpoly", 0, 1)
        runs = groupby(part.ints() for part in hessenberg_polynomials(self.space.operator))
        self.run.report("charpoly", 1, 1)
        return [(part, len(list(run))) for part, run in runs]

    @cached_property
    def _factors(self) -> list[tuple[list[int], int]]:
        return self.space.factor(self.charpoly())

    def charpoly(self) -> Polynomial:
        return self.product(self._parts)

    def minpoly(self) -> Polynomial:
        # One block is a cyclic vector.
        return self.charpoly() if len(self._parts[0][0]) > self.space.n else super().minpoly()

    def structure(self) -> Outline:
        if len(self._parts[0][0]) > self.space.n or all(k == 1 for _, k in self._factors):
            outline = [(factor, [multiplicity]) for factor, multiplicity in self._factors]
            return sorted(outline, key=lambda pair: self.space.field._factor_key(pair[0]))
        return super().structure()

    def candidates(self) -> Iterator[list[Chains]]:
        space = self.space
        components = dict(enumerate(self._component(*pair) for pair in self._factors))
        found = {}
        for key in _by_levels(space.n, components):
            factor, _, multiplicity, _ = components[key]
            levels = field_levels(space.operator, factor, multiplicity)
            lengths = [level.length for level in levels for _ in level.free]
            generators = [row for level in levels for row in level.generators.split()]
            found[key] = Chains(factor, lengths, generators)
            components[key] = components[key]._replace(exponent=lengths[0])
            self.run.report("generators", len(found), len(components))
        found |= self._by_thin_faddeev(components, set(found))
        if len(found) < len(components):
            # An exponent was guessed too low. The characteristic polynomial cannot fail.
            sure = {key: c._replace(exponent=c.multiplicity) for key, c in components.items()}
            found |= self._by_thin_faddeev(sure, set(found))
        yield list(found.values())

    def _component(self, factor: list[int], multiplicity: int) -> Component:
        """A guess at the factor's exponent and number of chains, from the Hessenberg blocks."""
        lengths = [1]
        if multiplicity > 1:
            divisor, lengths = self.space.polynomial(factor), []
            for part, count in self._parts:
                length = valuation(self.space.polynomial(part), divisor, multiplicity)
                lengths += [length] * count if length else []
        bits = (self.space.modulus.p ** min(len(factor) - 1, SURE_BITS)).bit_length() - 1
        slack = 0 if bits >= SURE_BITS else -(-3 // bits)
        exponent = min(multiplicity, max(lengths) + slack)
        return Component(factor, exponent, multiplicity, len(lengths) + slack)

    def _by_thin_faddeev(
        self, components: dict[int, Component], done: set[int]
    ) -> dict[int, Chains]:
        space = self.space
        pending = {key: c for key, c in components.items() if key not in done}
        if not pending:
            return {}
        annihilator = coefficients(
            self.product((c.factor, c.exponent) for c in components.values())
        )
        found = {}
        if space.n > TIDY_SIZE and all(c.multiplicity == 1 for c in pending.values()):
            found = _simple_chains(space.operator, annihilator, pending)
        pending = {key: c for key, c in pending.items() if key not in found}
        if pending:
            for key, reduction in thin_reductions(space.operator, annihilator, pending).items():
                found[key] = field_chains(space, pending[key].factor, reduction)
        return found


def _by_levels(n: int, components: dict[int, Component]) -> list[int]:
    """The factors whose kernels cost less than the columns that they would add to thin Faddeev."""
    degree = sum((len(c.factor) - 1) * c.exponent for c in components.values())
    keys = sorted(components, key=lambda key: -components[key].columns)
    costs, spent = [], 0.0
    for key in keys:
        factor, exponent, _, columns = components[key]
        towers = (len(factor) - 1) * exponent * columns
        costs.append(spent + max(columns, 2) * degree + towers**2 / n)
        spent += n * (len(factor) - 2 + 1.6 * exponent - 1)
    costs.append(spent)
    return keys[: costs.index(min(costs))]


def _simple_chains(
    operator: Residues, annihilator: list[int], components: dict[int, Component]
) -> dict[int, Chains]:
    """For a simple factor Q, a vector (m/Q)(A)·v that is not zero needs no reduction."""
    modulus, n = operator.modulus, operator.rows
    columns = min(n, max(c.columns for c in components.values()))
    polynomial = row_of(modulus, annihilator)
    sequence = krylov(operator, Residues.flag(modulus, n, 0, columns), len(annihilator))
    if polynomial @ sequence:
        return {}
    cofactors = [
        digit_polynomials(polynomial, row_of(modulus, c.factor), 1, True)
        for c in components.values()
    ]
    images = evaluate(Residues.stack(cofactors), sequence, columns * n).split()
    found = {}
    for (key, component), image in zip(components.items(), images, strict=True):
        vectors = [v for v in image.reshaped(columns, n).split() if v]
        if vectors:
            found[key] = Chains(component.factor, [1], vectors[:1])
    return found
