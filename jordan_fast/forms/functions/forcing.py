"""The forcing term of x′ = A·x + f(t), as the solution of a linear equation of its own.

The functions t^k·exp(at)·cos(bt) and t^k·exp(at)·sin(bt) span a space that holds its derivatives.
So with g a basis of those that f needs, (x, g) solves a larger equation that has no forcing term.
Resonance is then only a longer Jordan block.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import product
from typing import Any, NamedTuple

from jordan_fast.fields.base import BaseField, FieldMatrix, Scalar
from jordan_fast.fields.expressions.notation import formula_text
from jordan_fast.fields.expressions.tree import Node, name, number, sum_of
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.runtime.errors import InputError

MAX_FUNCTIONS = 200


class _Wave(NamedTuple):
    power: int
    growth: Scalar
    frequency: Scalar
    is_sine: bool


_Sum = dict[_Wave, Scalar]


def _has(node: Node, time: str) -> bool:
    return time in node.names()


def _arguments(node: Node, time: str) -> tuple[Node, Node]:
    """Of exp, sin or cos: the terms that have the time, and the others."""
    inside = node.parts[0]
    terms = inside.parts if inside.kind == "sum" else (inside,)
    moving, fixed = ([x for x in terms if _has(x, time) == wanted] for wanted in (True, False))
    return sum_of(moving), sum_of([number(0), *fixed])


def _phases(node: Node, time: str) -> list[Node]:
    fixed = _arguments(node, time)[1]
    kinds = ["exp"] if node.kind == "exp" else ["cos", "sin"]
    if fixed == number(0):
        return [number(int(kind != "sin")) for kind in kinds]
    return [Node(kind, (fixed,)) for kind in kinds]


def constants_in(node: Node, time: str) -> Iterator[Node]:
    """The parts that do not have the time, whose values the field must hold."""
    if not _has(node, time):
        yield node
    elif node.kind in ("exp", "sin", "cos"):
        yield from _phases(node, time)
        yield from constants_in(_arguments(node, time)[0], time)
    else:
        for part in (x for x in node.parts if isinstance(x, Node)):
            yield from constants_in(part, time)


class Forcing:
    def __init__(
        self, nodes: Sequence[Node], time: str, field: BaseField, values: dict[Node, Scalar]
    ) -> None:
        self._time, self._field, self._values, self._zero = time, field, values, field.scalar(0)
        self._sums = list(map(self._sum, nodes))
        tops: dict[tuple[Scalar, Scalar], int] = {}
        for wave in (wave for terms in self._sums for wave in terms):
            tops[wave[1:3]] = max(wave.power, tops.get(wave[1:3], 0))
        self._waves = [
            _Wave(k, a, b, is_sine)
            for (a, b), top in tops.items()
            for k in range(top + 1)
            for is_sine in (False, True)[: 1 + (b != 0)]
        ]
        _check_count(len(self._waves))

    def system(self, A: FieldMatrix, start: FieldMatrix | None) -> tuple[FieldMatrix, FieldMatrix]:
        """The larger matrix and its initial values. With none given, the last starts x at 0."""
        field, n, places = (
            self._field,
            A.nrows(),
            {w: k for k, w in enumerate(self._waves, A.nrows())},
        )
        size, columns = n + len(places), n + 1 if start is None else start.ncols()
        matrix, first = field.matrix(size, size), field.matrix(size, columns)
        for i, j in product(range(n), repeat=2):
            matrix[i, j] = A[i, j]
        for i, j in product(range(n), range(columns)):
            first[i, j] = int(i == j) if start is None else start[i, j]
        for i, terms in enumerate(self._sums):
            for wave, coefficient in terms.items():
                matrix[i, places[wave]] = coefficient
        for wave, i in places.items():
            matrix[i, i] = wave.growth
            if wave.power:
                matrix[i, places[wave._replace(power=wave.power - 1)]] = wave.power
            if wave.frequency != 0:
                other = places[wave._replace(is_sine=not wave.is_sine)]
                matrix[i, other] = wave.frequency if wave.is_sine else -wave.frequency
            for j in range(n if start is None else 0, columns):
                first[i, j] = int(not (wave.power or wave.is_sine))
        return matrix, first

    def _sum(self, node: Node) -> _Sum:
        zero, one = self._zero, self._field.scalar(1)
        if not _has(node, self._time):
            return self._collected([(_Wave(0, zero, zero, False), self._values[node])])
        if node == name(self._time):
            return {_Wave(1, zero, zero, False): one}
        if node.kind == "sum":
            return self._collected([x for part in node.parts for x in self._sum(part).items()])
        if node.kind == "product":
            return reduce(self._product, map(self._sum, node.parts))
        if node.kind == "power" and node.parts[1].q == 1:
            base, k = self._sum(node.parts[0]), int(node.parts[1].p)
            _check_count(abs(k))
            if k < 0 and [(w.power, w.frequency) for w in base] == [(0, 0)]:
                base, k = {w._replace(growth=-w.growth): 1 / c for w, c in base.items()}, -k
            if k >= 0:
                return reduce(self._product, [base] * k, {_Wave(0, zero, zero, False): one})
        if node.kind in ("exp", "sin", "cos"):
            line = self._sum(_arguments(node, self._time)[0])
            if set(line) <= {_Wave(1, zero, zero, False)}:
                return self._function(node, sum(line.values(), zero))
        raise InputError(
            f"{quoted(formula_text(node))} is not supported: a forcing term is a sum of products "
            f"of polynomials, and of exp, sin and cos of multiples of {self._time}"
        )

    def _function(self, node: Node, rate: Scalar) -> _Sum:
        phases = [self._values[x] for x in _phases(node, self._time)]
        if node.kind == "exp":
            return {_Wave(0, rate, self._zero, False): phases[0]}
        cosine, sine = phases
        weights = (cosine, -sine) if node.kind == "cos" else (sine, cosine)
        return self._collected(
            [(_Wave(0, self._zero, rate, bool(k)), c) for k, c in enumerate(weights)]
        )

    def _product(self, first: _Sum, second: _Sum) -> _Sum:
        terms = []
        for (v, c), (w, d) in product(first.items(), second.items()):
            for sign in (1, -1):
                wave = _Wave(
                    v.power + w.power,
                    v.growth + w.growth,
                    v.frequency + w.frequency * sign,
                    v.is_sine != w.is_sine,
                )
                turn = (sign if w.is_sine else 1) * (-1 if v.is_sine and w.is_sine else 1)
                terms.append((wave, c * d * turn / 2))
        return self._collected(terms)

    def _collected(self, terms: list[tuple[_Wave, Any]]) -> _Sum:
        """With one sign for each frequency."""
        total: _Sum = defaultdict(lambda: self._zero)
        for wave, c in terms:
            if str(wave.frequency).startswith("-"):
                total[wave._replace(frequency=-wave.frequency)] += -c if wave.is_sine else c
            elif wave.frequency != 0 or not wave.is_sine:
                total[wave] += c
        _check_count(len(total))
        return {wave: c for wave, c in total.items() if c != 0}


def _check_count(count: int) -> None:
    if count > MAX_FUNCTIONS:
        raise InputError(
            f"the forcing term needs more than {MAX_FUNCTIONS} functions, which is the limit"
        )
