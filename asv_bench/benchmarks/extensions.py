"""Number fields and GF(p^k), beside their prime fields and beside PARI."""

from functools import partial
from random import Random
from typing import Any

import jordan_fast

from .support import pari
from .support.comparison import Ratio, ratio
from .support.product import whole_form
from .support.timing import best_time
from .support.workloads import draw_blocks, make

FIELDS = [
    "Q[a]/(a^2 + 1)",
    "Q[a]/(a^3 - a - 1)",
    "Q[a]/(a^4 + a^3 + a^2 + a + 1)",
    "GF(4)",
    "GF(2^8)",
    "GF(3^5)",
    "GF(65521)[a]/(a^2 - 17)",
]
FAMILIES = ["generic", "split", "algebraic"]
PARI_SECONDS = 60


def family_over(field: str, family: str, n: int) -> jordan_fast.Matrix:
    """Like the family of that name over Q, with the generator a in its factors and its basis."""
    rng, (zero, one, a) = Random(f"{family}/{field}/{n}"), _scalars(field)
    if family == "generic":
        powers = [a**u for u in range(jordan_fast.Field(field).degree)]
        rows = [[sum(rng.randint(-9, 9) * x for x in powers) for _ in range(n)] for _ in range(n)]
        return jordan_fast.matrix(rows, field=field)
    factors: list[Any] = [(a, one, one), (a, one, zero, one), (-a, one)]
    if family == "split":
        factors = [(-root, one) for root in (a, -a, a + 1, one, zero)]
    rows, at = [[zero] * n for _ in range(n)], 0
    for factor, size in draw_blocks(factors, 5, n, rng):
        degree = len(factor) - 1
        for i in range(at, at + size * degree):
            step, place = divmod(i - at, degree)
            rows[i][i - place + degree - 1] = -factor[place]
            for row, column in [(i, i - 1)] * (place > 0) + [(i - degree, i)] * (step > 0):
                rows[row][column] = one
        at += size * degree
    for sweep in range(n.bit_length() + 1):
        order = rng.sample(range(n), n)
        for i, j in zip(order, (order[k ^ 1] for k in range(n - n % 2)), strict=False):
            c = rng.choice((-1, 1)) * (one if sweep % 4 else a)
            rows[i] = [x + c * y for x, y in zip(rows[i], rows[j], strict=True)]
            for entries in rows:
                entries[j] -= c * entries[i]
    return jordan_fast.matrix(rows, field=field)


def _scalars(field: str) -> list[Any]:
    return jordan_fast.matrix([[0, 1, "a"]], field=field).tolist()[0]


class Extensions:
    """The time of a form at n = 200, over d² times that of the same family over the prime field."""

    params = (FIELDS, FAMILIES)
    param_names = ("field", "family")
    unit = "d² times as long"
    timeout = 300

    def track_cost(self, field: str, family: str) -> float:
        matrix = family_over(field, family, 200)
        prime = partial(whole_form, make(family, 200), modulus=matrix.field.modulus)
        return ratio(partial(whole_form, matrix), prime).report() / matrix.field.degree**2


class GaussianAgainstPari:
    """Against `matfrobenius(A, 2)` over Q(i), n = 40. The target is 100."""

    params = (FAMILIES,)
    param_names = ("family",)
    unit = "times as fast"
    timeout = 600

    def track_speedup(self, family: str) -> float:
        if not pari.is_installed():
            raise NotImplementedError("PARI/GP is absent")
        matrix = family_over(FIELDS[0], family, 40)
        rows: Any = [[str(x).replace("a", "I") for x in row] for row in matrix.tolist()]
        theirs = pari.frobenius_seconds(rows, PARI_SECONDS)
        ours = best_time(partial(whole_form, matrix))
        return Ratio(min(theirs, PARI_SECONDS), ours, theirs > PARI_SECONDS).report()


class Fourier:
    """The structure at order 32, from text, over that of `generic` at 512. The target is 10."""

    unit = "times as long"
    timeout = 300

    def track_cost(self) -> float:
        rows = [[f"exp(2*pi*i*{j * k}/32)" for j in range(32)] for k in range(32)]
        sides = (rows, make("generic", 512))
        ours, generic = (partial(jordan_fast.jordan_structure, A, threads=1) for A in sides)
        return ratio(ours, generic).report()
