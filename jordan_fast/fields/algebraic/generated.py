"""The number field that some formulas generate, in the user's own terms, and their values in it.

A tower holds all their atoms. The values may generate less, as `sqrt(2)*i` does, and the field is
then that subfield. Ranks modulo a random prime choose its generators, and an exact solution
confirms them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import count, product
from math import prod
from typing import Any, TypeAlias

import flint

from jordan_fast.fields.base import BaseField, Scalar
from jordan_fast.fields.expressions.notation import formula_text
from jordan_fast.fields.expressions.syntax import parse
from jordan_fast.fields.expressions.tree import (
    I,
    Node,
    gaussian,
    name,
    number,
    product_of,
    raised_atom,
    sum_of,
    turns_of,
)
from jordan_fast.fields.factoring.primes import random_prime, random_words
from jordan_fast.fields.numbers.complexes import gaussian_parts
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots, unit_scale
from jordan_fast.runtime.errors import InputError, fault
from jordan_fast.runtime.limits import MAX_DEGREE, check_degree

from .element import FieldNumber
from .factoring import residue
from .number_field import Generator, NumberField
from .tower import Tower, angle_of, inner_atoms

Blame: TypeAlias = Callable[[int, InputError], InputError]
"""The error of the formula of this index, with its text and its place."""

_CHARACTERS = 64
"""Of primes, whose quadratic characters tell square roots apart."""


@lru_cache(maxsize=64)
def number_field(
    modulus: Any, index: int, generators: tuple[Any, ...], generator_name: str | None = None
) -> NumberField:
    """From its `spec`."""
    names = [generator_name] if generator_name else []
    listed = [Generator(parse(text, names)[0], k, _thawed(x)) for text, k, x in generators]
    return NumberField(Roots(_thawed(modulus)), index, listed, _together, generator_name)


def _thawed(frozen: Any) -> Any:
    return flint.fmpq_poly(list(frozen[0]), frozen[1])


def named_field(roots: Roots, index: int, text: str) -> NumberField:
    generator = Generator(name(text), roots.degree, Q.polynomial([0, 1]) % roots.factor)
    return NumberField(roots, index, [generator], _together, text)


def formula_of(scalar: FieldNumber) -> Node:
    """With no name in it, so that it keeps its meaning in any field."""
    field = scalar._field
    atoms = [root_formula(field.roots, field.index)] if field.names else None
    atoms = atoms or [g.formula for g in field.generators]
    return sum_of(
        [number(0)]
        + [
            product_of(
                [number(c), *(raised_atom(x, k) for x, k in zip(atoms, ks, strict=True) if k)]
            )
            for c, ks in field.terms(scalar)
        ]
    )


def root_formula(roots: Roots, index: int) -> Node:
    f = roots.factor
    if roots.degree > 2:
        return Node("root", (tuple(f.coeffs()), index))
    if roots.degree == 1:
        return number(-f[0])
    square = f[1] ** 2 / 4 - f[0]
    # Small square factors come out from under the root.
    parts = (square.p * square.q).factor_smooth(16)
    inside = prod(q for q, k in parts if k % 2) * (1 if square > 0 else -1)
    outside = flint.fmpq(prod(q ** (k // 2) for q, k in parts), square.q)
    radical = I if inside == -1 else Node("power", (number(inside), flint.fmpq(1, 2)))
    return sum_of([number(-f[1] / 2), product_of([number(outside * (2 * index - 1)), radical])])


def _together(own: FieldNumber, other: Any) -> Any:
    if isinstance(other, FieldNumber):
        node = formula_of(other)
    elif (parts := gaussian_parts(other)) is not None:
        node = gaussian(*parts)
    else:
        return None
    if node.kind == "number":
        return own, own._field.scalar(node.parts[0])
    generators = [formula_of(own._field.of(g.value)) for g in own._field.generators]
    return generated([formula_of(own), node, *generators], lambda _, error: error)[1][:2]


def generated(nodes: Sequence[Node], blame: Blame) -> tuple[BaseField, list[Scalar]]:
    tower = Tower(NumberField(Roots(Q.polynomial([0, 1])), 0, (), _together), {})
    values = _values(tower, nodes, blame)
    if all(len(x._value) < 2 for x in values):
        return Q, [x._value[0] for x in values]
    large, spans = tower.field, _Spans(tower.field)
    own = spans.powers(
        sum((x * w for x, w in zip(values, random_words(len(values)), strict=True)), 0)
    )
    atoms = [(atom, large.of(tower.values[atom])) for atom in sorted(tower.values, key=_rank)]
    generators = spans.generators(pair for pair in atoms if spans.holds(own, pair[1]))
    if prod(g.degree for g in generators) < len(own):
        typed = sorted(zip(nodes, values, strict=True), key=lambda pair: _length(pair[0]))
        candidates = [*atoms, *_monomials(large, spans.generators(atoms)), *typed]
        generators = spans.generators(pair for pair in candidates if spans.holds(own, pair[1]))
    field, generator = _subfield(large, generators, spans)
    found = _within(field, generator, values)
    if any(x is None for x in found):
        raise fault("the entries do not lie in their own field")
    return field, found


def values_in(field: BaseField, nodes: Sequence[Node], blame: Blame) -> list[Scalar]:
    """In Q or in a given number field, which must hold them, but need not hold their atoms."""
    own = (
        field if isinstance(field, NumberField) else named_field(Roots(Q.polynomial([0, 1])), 0, "")
    )
    key = name("")
    known = {g.formula: g.value for g in own.generators if g.formula.is_atom}
    if own.names and own.degree > 2:
        known[root_formula(own.roots, own.index)] = own.generator._value
    tower = Tower(own, known | {key: own.generator._value})
    values = _values(tower, nodes, blame)
    if tower.field is not own:
        values = _within(own, tower.value(key), values)
    for index, value in enumerate(values):
        if value is None:
            raise blame(index, InputError(f"it does not lie in {field}"))
    return values if own is field else [x._value[0] for x in values]


def _values(tower: Tower, nodes: Sequence[Node], blame: Blame) -> list[Scalar]:
    @contextmanager
    def blaming(index: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise blame(index, error) from None

    users: dict[Node, int] = {}
    for index, node in enumerate(nodes):
        with blaming(index):
            for atom in inner_atoms(node) if any(a not in users for a in node.atoms()) else ():
                users.setdefault(atom, index)
    signs = [0]
    for atom, index in users.items():
        with blaming(index):
            _count_square_root(atom, signs)
    # A root of unity of high order comes first, since the others are its powers.
    for atom in sorted(users, key=lambda atom: (turns_of(atom) is None, -_order(atom))):
        with blaming(users[atom]):
            tower.adjoin(atom)
    values = []
    for index, node in enumerate(nodes):
        with blaming(index):
            values.append(tower.value(node))
    return values


def _count_square_root(atom: Node, signs: list[int]) -> None:
    """Refuse too many at a glance. `signs` is the group of the quadratic characters so far."""
    if atom.kind == "power" and atom.parts[0].kind == "number" and atom.parts[1].q == 2:
        value = atom.parts[0].parts[0]
        symbols = ((value.p * value.q).jacobi(p) for p in _character_primes())
        if (own := sum(1 << k for k, symbol in enumerate(symbols) if symbol < 0)) not in signs:
            signs += [own ^ other for other in signs]
            check_degree(len(signs))


@lru_cache(maxsize=1)
def _character_primes() -> list[int]:
    return [random_prime(60) for _ in range(_CHARACTERS)]


def _order(atom: Node) -> int:
    turns = turns_of(atom) or angle_of(atom)
    return 0 if turns is None else int(turns.q)


def _length(node: Node) -> tuple[int, str]:
    return len(text := formula_text(node)), text


def _rank(atom: Node) -> tuple[Any, ...]:
    """The order of a field's generators, whatever the order of the entries."""
    depth = len(list(inner_atoms(atom)))
    return depth, turns_of(atom) is not None, -_order(atom), atom.kind != "power", _length(atom)


def _monomials(field: NumberField, generators: list[Generator]) -> list[tuple[Node, Scalar]]:
    found = []
    for powers in product(*(range(g.degree) for g in generators)):
        pairs = [(g, k) for g, k in zip(generators, powers, strict=True) if k]
        node = product_of([number(1), *(raised_atom(g.formula, k) for g, k in pairs)])
        found.append(
            (node, prod((field.of(g.value) ** k for g, k in pairs), start=field.scalar(1)))
        )
    return sorted(found, key=lambda pair: _length(pair[0]))


class _Spans:
    """Subspaces of a number field over Q, seen modulo a random prime."""

    def __init__(self, field: NumberField) -> None:
        self._p, self._degree = random_prime(62), field.degree
        self._modulus = residue(field.defining_polynomial, self._p)

    def _rank(self, images: list[Any]) -> int:
        entries = [image[u] for image in images for u in range(self._degree)]
        return int(flint.nmod_mat(len(images), self._degree, entries, self._p).rank())

    def powers(self, scalar: Scalar, basis: list[Any] | None = None) -> list[Any]:
        """A basis of the field that it generates over another, by default Q."""
        image, images = residue(scalar._value, self._p), list(basis or [self._modulus**0])
        size = len(images)
        while len(images) < self._degree:
            images.append(images[-size] * image % self._modulus)
        return images[: self._rank(images)]

    def holds(self, basis: list[Any], scalar: Scalar) -> bool:
        image = residue(scalar._value, self._p)
        return len(basis) == self._degree or self._rank([*basis, image]) == len(basis)

    def generators(self, candidates: Iterable[tuple[Node, Scalar]]) -> list[Generator]:
        """Those that lie outside the field of the ones before them."""
        basis, found = [self._modulus**0], []
        for node, value in candidates:
            if len(basis) == self._degree:
                break
            if len(larger := self.powers(value, basis)) > len(basis):
                found.append(Generator(node, len(larger) // len(basis), value._value))
                basis = larger
        return found


def _subfield(
    large: NumberField, generators: list[Generator], spans: _Spans
) -> tuple[NumberField, Scalar]:
    """Their field, and its own generator in the large one. That depends on them alone."""
    generator, degree = large.of(generators[0].value), generators[0].degree
    for other in generators[1:]:
        degree *= other.degree
        new, old = (
            x * unit_scale(partial(large.ball, x)) for x in (large.of(other.value), generator)
        )
        sums = (new + old * shift for shift in count(1))
        generator = next(x for x in sums if len(spans.powers(x)) == degree)
    if degree > MAX_DEGREE:
        raise fault("a subfield is too large")
    if generator == large.generator:
        roots, index = large.roots, large.index
    else:
        minpoly, index = large.as_root(generator)
        roots = Roots(minpoly)
    bare = NumberField(roots, index, (), _together)
    values = _within(bare, generator, [large.of(g.value) for g in generators])
    listed = [g._replace(value=x._value) for g, x in zip(generators, values, strict=True)]
    return NumberField(roots, index, listed, _together), generator


def _within(field: NumberField, generator: Scalar, values: list[Scalar]) -> list[Any]:
    """Numbers of a larger field, in which this one's generator has the value given. None stands
    for each that lies outside."""
    large = generator._field
    if large.degree == field.degree and generator == large.generator:
        return [field.of(x._value) for x in values]
    powers = [large.scalar(1)]
    while len(powers) < field.degree:
        powers.append(powers[-1] * generator)
    basis, targets = (flint.fmpq_mat([x.to_list() for x in xs]) for xs in (powers, values))
    # The normal equations, which are square.
    found = (basis * basis.transpose()).solve(basis * targets.transpose()).transpose()
    rows = zip(found.tolist(), (found * basis).tolist(), targets.tolist(), strict=True)
    return [field.element(row) if image == target else None for row, image, target in rows]
