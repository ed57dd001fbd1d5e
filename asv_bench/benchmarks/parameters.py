"""Matrices with parameters, beside SymPy with a cut-off."""

from __future__ import annotations

from functools import partial
from importlib import import_module
from random import Random
from time import perf_counter

import jordan_fast

from .closed_forms import QUESTIONS, first_call
from .support.comparison import Ratio
from .support.timing import best_time, best_time_within

SYMPY_SECONDS = 20
SIZES = {"one parameter, n = 30": ("z", 30), "three parameters, n = 8": ("abc", 8)}
NAMES = [name for name, line in QUESTIONS.items() if line["class"] == "parametric"]


def dense(names: str, n: int) -> jordan_fast.Matrix:
    """Each entry has degree 1, with coefficients in [-9, 9]."""
    rng = Random(f"{names}/{n}")
    cells = (" + ".join(f"({rng.randint(-9, 9)})*{x}" for x in ("1", *names)) for _ in range(n * n))
    rows = [[next(cells) for _ in range(n)] for _ in range(n)]
    return jordan_fast.matrix(rows, field=f"Q({', '.join(names)})")


def sprinkled(seed: int) -> list[list[str]]:
    """Small integers, with three parameters in up to eight of the 16 entries."""
    rng = Random(seed)
    cells = [str(rng.randint(-3, 3)) for _ in range(16)]
    for k, place in enumerate(rng.sample(range(16), rng.randint(3, 8))):
        cells[place] = "abc"[k] if k < 3 else rng.choice("abc")
    return [cells[i : i + 4] for i in range(0, 16, 4)]


def _with_conditions(matrix: object) -> object:
    return jordan_fast.jordan_form(matrix).conditions


class Dense:
    """The generic form with its conditions, and the cases. The targets are a minute and 2 GB."""

    params = (list(SIZES),)
    param_names = ("matrix",)
    timeout, number, repeat, warmup_time = 600, 1, 1, 0

    def setup(self, size: str) -> None:
        self.matrix = dense(*SIZES[size])

    def time_form(self, size: str) -> None:
        jordan_fast.jordan_form(self.matrix)

    def time_form_and_conditions(self, size: str) -> None:
        _with_conditions(self.matrix)

    def peakmem_form_and_conditions(self, size: str) -> None:
        _with_conditions(self.matrix)


class Cases:
    """Every case must be decided."""

    unit = "seconds"
    timeout = 3600

    def track_one_parameter_at_10(self) -> float:
        return _deciding([dense("z", 10)])

    def track_symbolic_matrices(self) -> float:
        companions = [
            [[*(int(i == j + 1) for j in range(n - 1)), f"c{i}"] for i in range(n)] for n in (3, 4)
        ]
        return _deciding([[["a", "b"], ["c", "d"]], *companions])

    def track_hundred_with_three_parameters(self) -> float:
        return _deciding(list(map(sprinkled, range(100))))


def _deciding(matrices: list[object]) -> float:
    start = perf_counter()
    if any(case.segre is None for A in matrices for case in jordan_fast.jordan_cases(A)):
        raise RuntimeError("a case is undecided")
    return perf_counter() - start


class ParametricQuestions:
    """Those that users asked in public. The cases have a target of a second."""

    params = (NAMES or ["absent"],)
    param_names = ("question",)
    timeout = 120

    def setup(self, name: str) -> None:
        if name not in QUESTIONS:
            raise NotImplementedError("the questions are absent")
        self.matrix = import_module("sympy").Matrix(QUESTIONS[name]["matrix"])

    def track_seconds_of_cases(self, name: str) -> float:
        return first_call(partial(jordan_fast.jordan_cases, self.matrix))

    def track_times_sympys_speed(self, name: str) -> float:
        theirs = best_time_within(self.matrix.jordan_form, SYMPY_SECONDS)
        ours = best_time(lambda: jordan_fast.jordan_form(self.matrix).to_sympy())
        return Ratio(min(theirs, SYMPY_SECONDS), ours, theirs > SYMPY_SECONDS).report()
