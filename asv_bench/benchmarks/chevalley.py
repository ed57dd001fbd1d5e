"""The Jordan–Chevalley decomposition: Tables 1, 2 and 3 of Schmidt (2000).

The paper gives only the structure of its matrices, so these are dense ones of the same structure.
"""

import math
from random import Random

from flint import fmpz_poly

import jordan_fast

from .support.workloads import Block, Rows, generic, with_blocks

U, V, W = (-2, 0, 1), (-3, 0, 0, 1), (-7, 1)
X = (0, 1)

POWERS = [(3, 4, 2), (5, 2, 4), (6, 8, 4), (7, 5, 11), (9, 11, 9), (16, 13, 9), (15, 15, 15)]

MATRICES: dict[str, list[Block]] = {
    "u^5": [(U, 5)],
    "u^2, u^3": [(U, 2), (U, 3)],
    "u, u^2, u^2": [(U, 1), (U, 2), (U, 2)],
    "v^5": [(V, 5)],
    "v^2, v^3": [(V, 2), (V, 3)],
    "u^10": [(U, 10)],
    "v^3, u v^3": [(V, 3), (U, 1), (V, 3)],
    "u^2, u^2, u^2, u^2, u^2": [(U, 2)] * 5,
    "u^5 v^5": [(U, 5), (V, 5)],
    "u^2 v^2, u^3 v^3": [(U, 2), (V, 2), (U, 3), (V, 3)],
    "v^10": [(V, 10)],
    "u v, u^2 v^2, u^3 v^3": [(factor, size) for size in (1, 2, 3) for factor in (U, V)],
}

LEADING_TERMS: dict[str, list[Block]] = {
    "x^2": [(X, 2)],
    "(x-2)(x+2)": [((-2, 1), 1), ((2, 1), 1)],
    "x(x+3)": [(X, 1), ((3, 1), 1)],
    "(x^2+2)(x^2-6x+11)": [((2, 0, 1), 1), ((11, -6, 1), 1)],
    "x^2, x^2(x-3)(x-4)": [(X, 2), (X, 2), ((-3, 1), 1), ((-4, 1), 1)],
    "x(x-3), x^4(x-2)(x-3)": [(X, 1), ((-3, 1), 1), (X, 4), ((-2, 1), 1), ((-3, 1), 1)],
}


class Table1:
    """s_p for p = u^k·v^l·w^m, with u = x² − 2, v = x³ − 3 and w = x − 7."""

    params = (POWERS,)
    param_names = ("k, l, m",)

    def setup(self, powers: tuple[int, ...]) -> None:
        factors = zip((U, V, W), powers, strict=True)
        self.p = math.prod(fmpz_poly(list(factor)) ** power for factor, power in factors)

    def time_polynomial(self, powers: tuple[int, ...]) -> None:
        jordan_fast.semisimple_polynomial(self.p, threads=1)


class Table2:
    """S and N for matrices of sizes 10 to 30, named by their invariant factors."""

    params = (list(MATRICES), ["auto", "newton"])
    param_names = ("structure", "method")

    def setup(self, structure: str, method: str) -> None:
        self.rows = with_blocks(MATRICES[structure], Random(structure))

    def time_decomposition(self, structure: str, method: str) -> None:
        jordan_fast.jordan_chevalley(self.rows, method=method, threads=1)


class Table3:
    """σ0 … σ4 for Birkhoff's operator, named by the invariant factors of ω0. ω1 is random."""

    params = (list(LEADING_TERMS),)
    param_names = ("structure",)

    def setup(self, structure: str) -> None:
        rng = Random(structure)
        first = with_blocks(LEADING_TERMS[structure], rng)
        self.omegas: list[Rows] = [first, generic(len(first), rng)]

    def time_operator(self, structure: str) -> None:
        jordan_fast.operator_semisimple_part(self.omegas, 4, threads=1)
