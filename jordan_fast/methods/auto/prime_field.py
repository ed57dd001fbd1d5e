"""`method="auto"` over GF(p): a Hessenberg reduction, then each factor by its cheapest route."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.hessenberg import Hessenberg
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.chains import Chains, ElementaryDivisors
from jordan_fast.linalg.operator import coefficients
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.methods.base import Method
from jordan_fast.methods.faddeev.few_columns import PrimaryComponent, adjugate_reductions
from jordan_fast.methods.faddeev.stacked import TIDY_SIZE, field_chains, row_of
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.memory import check_memory

from .hessenberg import is_reduction
from .invariants import valuation
from .kernel_powers import kernel_generators

WORKING_MATRICES = 7
"""Of the matrix's size, that a reduction holds with its relations."""

SURE_BITS = 6
"""In a field of fewer bits, pseudo-random vectors miss often enough to allow for it."""


class AutoOverPrimeField(Method):
    operator: ResidueOperator

    @cached_property
    def _hessenberg(self) -> Hessenberg:
        self.run.report("charpoly", 0, 1)
        size = self.operator.field.scalar_bytes(0) * self.operator.n**2
        check_memory(WORKING_MATRICES * size, "the reduction of the matrix")
        return Hessenberg(self.operator.action, relations=True)

    @cached_property
    def _parts(self) -> list[tuple[list[int], int]]:
        """The polynomials of the Hessenberg blocks, each with how often it occurs in a row."""
        runs = groupby(part.ints() for part in self._hessenberg.parts)
        self.run.report("charpoly", 1, 1)
        return [(part, len(list(run))) for part, run in runs]

    @cached_property
    def _factors(self) -> list[tuple[list[int], int]]:
        return self.operator.factor(self.product(self._parts))

    def operator_charpoly(self) -> Polynomial:
        parts = [part for part, count in self._parts for _ in range(count)]
        confirm(is_reduction(self.operator.audit(), self._hessenberg, parts))
        return self.product(self._parts)

    def operator_minpoly(self) -> Polynomial:
        # One block is a cyclic vector.
        return (
            self.operator_charpoly()
            if len(self._parts[0][0]) > self.operator.n
            else super().operator_minpoly()
        )

    def divisors(self) -> ElementaryDivisors:
        if len(self._parts[0][0]) > self.operator.n or all(k == 1 for _, k in self._factors):
            self.operator_charpoly()  # whose audit is the proof
            divisors = [(factor, [multiplicity]) for factor, multiplicity in self._factors]
            return self.in_order(divisors)
        return super().divisors()

    def candidates(self) -> Iterator[list[Chains]]:
        operator = self.operator
        components = {key: self._component(key) for key in range(len(self._factors))}
        found = self._from_relations() if operator.n > TIDY_SIZE else {}
        for key in _by_kernels(operator.n, components, set(found)):
            factor, _, multiplicity, _ = components[key]
            steps = kernel_generators(operator.action, factor, multiplicity)
            lengths = [step.length for step in steps for _ in step.free]
            generators = [row for step in steps for row in step.generators.split()]
            found[key] = Chains(factor, lengths, generators)
            components[key] = components[key]._replace(exponent=lengths[0])
            self.run.report("generators", len(found), len(components))
        found |= self._by_adjugate(components, set(found))
        if len(found) < len(components):
            # An exponent was guessed too low, or a factor needs a column that it skipped. The
            # characteristic polynomial cannot fail, and equal counts of columns skip none.
            columns = max(c.columns for key, c in components.items() if key not in found)
            sure = {
                key: c._replace(exponent=c.multiplicity, columns=columns)
                for key, c in components.items()
            }
            found |= self._by_adjugate(sure, set(found))
        yield list(found.values())

    @cached_property
    def _exponents(self) -> list[list[int]]:
        """Each factor's exponent in the polynomial of each block, up to the last it divides."""
        parts = [(self.operator.polynomial(part), count) for part, count in self._parts]
        table = []
        for factor, multiplicity in self._factors:
            divisor, exponents, left = self.operator.polynomial(factor), [], multiplicity
            for part, count in parts:
                exponents += [valuation(part, divisor, left)] * count
                left -= exponents[-1] * count
                if not left:
                    break
            table.append(exponents)
        return table

    def _from_relations(self) -> dict[int, Chains]:
        """The chains that the reduction has found already: in a large field, nearly always all."""
        operator, coordinates = self.operator, {}
        for key, exponents in enumerate(self._exponents):
            rows = self._hessenberg.divided(
                row_of(operator.modulus, self._factors[key][0]), exponents
            )
            if rows is not None:
                coordinates[key] = rows
        if not coordinates:
            return {}
        vectors = iter(self._hessenberg.vectors(Residues.stack(list(coordinates.values()))).split())
        found = {}
        for key in coordinates:
            chains = [(length, next(vectors)) for length in self._exponents[key] if length]
            chains.sort(key=lambda chain: -chain[0])
            found[key] = Chains(self._factors[key][0], *map(list, zip(*chains, strict=True)))
        return found

    def _component(self, key: int) -> PrimaryComponent:
        """A guess at a factor's exponent and number of chains, from the Hessenberg blocks."""
        factor, multiplicity = self._factors[key]
        lengths = [length for length in self._exponents[key] if length]
        bits = (self.operator.modulus.p ** min(len(factor) - 1, SURE_BITS)).bit_length() - 1
        slack = 0 if bits >= SURE_BITS else -(-3 // bits)
        exponent = min(multiplicity, max(lengths) + slack)
        return PrimaryComponent(factor, exponent, multiplicity, len(lengths) + slack)

    def _by_adjugate(
        self, components: dict[int, PrimaryComponent], done: set[int]
    ) -> dict[int, Chains]:
        operator = self.operator
        pending = {key: c for key, c in components.items() if key not in done}
        if not pending:
            return {}
        annihilator = coefficients(
            self.product((c.factor, c.exponent) for c in components.values())
        )
        reductions = adjugate_reductions(
            operator.action, row_of(operator.modulus, annihilator), pending
        )
        return {
            key: field_chains(operator, pending[key].factor, r) for key, r in reductions.items()
        }


def _by_kernels(n: int, components: dict[int, PrimaryComponent], done: set[int]) -> list[int]:
    """The factors whose kernels cost less than the columns that they would add to the adjugate."""
    degree = sum((len(c.factor) - 1) * c.exponent for c in components.values())
    keys = sorted(components.keys() - done, key=lambda key: (-components[key].columns, key))
    costs, spent = [], 0.0
    for key in keys:
        factor, exponent, _, columns = components[key]
        chain_rows = (len(factor) - 1) * exponent * columns
        costs.append(spent + max(columns, 2) * degree + chain_rows**2 / n)
        spent += n * (len(factor) - 2 + 1.6 * exponent - 1)
    costs.append(spent)
    return keys[: costs.index(min(costs))]
