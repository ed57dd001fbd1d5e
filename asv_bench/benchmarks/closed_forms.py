"""Functions of matrices: formulas of small ones that stall other systems, and numbers of large."""

import json
from functools import partial
from importlib import import_module
from pathlib import Path
from time import perf_counter
from typing import Any

from flint import acb_mat

import jordan_fast

from .support.applied import make_applied
from .support.comparison import ratio
from .support.product import whole_form
from .support.timing import Work
from .support.workloads import FAMILIES, make

_CASES = Path(__file__).parents[2] / "tests" / "data" / "cases.jsonl"
MATRICES = {
    record["name"]: record["matrix"]
    for record in map(json.loads, _CASES.read_text().splitlines())
    if "modulus" not in record
}
_WIDER = Path(__file__).resolve().parents[3] / "shared" / "cases" / "wider.jsonl"
QUESTIONS = {
    record["name"]: record
    for record in map(json.loads, _WIDER.read_text().splitlines() if _WIDER.exists() else ())
    if record["class"] != "rational"
}
ROUNDS = 3


class ToSympy:
    """The target is under a second each, SymPy's import aside."""

    params = (["jordan_form", "real_jordan_form", "expm", "power"], list(MATRICES))
    param_names = ("function", "matrix")
    unit = "seconds"
    timeout = 120

    def track_seconds(self, function: str, matrix: str) -> float:
        return first_call(lambda: getattr(jordan_fast, function)(MATRICES[matrix]).to_sympy())


class PublicQuestions:
    """From a SymPy matrix to a SymPy form, over the wider fields. The target is under a second."""

    params = (list(QUESTIONS) or ["absent"],)
    param_names = ("question",)
    unit = "seconds"

    def track_seconds(self, name: str) -> float:
        if name not in QUESTIONS:
            raise NotImplementedError("the questions are absent")
        A, field = (
            import_module("sympy").Matrix(QUESTIONS[name]["matrix"]),
            QUESTIONS[name].get("field"),
        )
        # SymPy has no numbers for the roots outside a finite field.
        form: Any = jordan_fast.rational_jordan_form if field else jordan_fast.jordan_form
        return first_call(lambda: form(A, field=field).to_sympy())


class Exponential:
    """The time of `expm(A).at(1)` over that of Arb's own at 53 bits. The target is at most 2."""

    params = (list(FAMILIES),)
    param_names = ("family",)
    unit = "times as long"
    timeout = 300

    def track_cost(self, family: str) -> float:
        rows = make(family, 100)
        return ratio(lambda: jordan_fast.expm(rows).at(1), lambda: acb_mat(rows).exp()).report()


class Limit:
    """The time of a Markov chain's limit over that of its form. The target is under 1."""

    unit = "share of the form's time"

    def track_share(self) -> float:
        rows = make_applied("board_game")
        chain = partial(jordan_fast.power, rows, threads=1)
        return ratio(lambda: chain().limit(), partial(whole_form, rows)).report()


def first_call(work: Work) -> float:
    sympy, seconds = import_module("sympy"), []
    for _ in range(ROUNDS):
        # SymPy remembers expressions and isolated roots, which a user's first call must find.
        sympy.core.cache.clear_cache()
        sympy.CRootOf.clear_cache()
        start = perf_counter()
        work()
        seconds.append(perf_counter() - start)
    return min(seconds)
