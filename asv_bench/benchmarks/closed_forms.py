"""The time from a small matrix to its SymPy expressions, on examples that stall other systems."""

import json
from importlib import import_module
from pathlib import Path
from time import perf_counter
from typing import Any

import jordan_fast

from .support.timing import Work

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
