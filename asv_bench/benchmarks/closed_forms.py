"""The time from a small matrix to its SymPy expressions, on examples that stall other systems."""

import json
from importlib import import_module
from pathlib import Path
from time import perf_counter

import jordan_fast

_CASES = Path(__file__).parents[2] / "tests" / "data" / "cases.jsonl"
MATRICES = {
    record["name"]: record["matrix"]
    for record in map(json.loads, _CASES.read_text().splitlines())
    if "modulus" not in record
}
ROUNDS = 3


class ToSympy:
    """The target is under a second each, SymPy's import aside."""

    params = (["jordan_form", "real_jordan_form", "expm", "power"], list(MATRICES))
    param_names = ("function", "matrix")
    unit = "seconds"
    timeout = 120

    def track_seconds(self, function: str, matrix: str) -> float:
        sympy = import_module("sympy")
        seconds = []
        for _ in range(ROUNDS):
            # SymPy remembers expressions and isolated roots, which a user's first call must find.
            sympy.core.cache.clear_cache()
            sympy.CRootOf.clear_cache()
            start = perf_counter()
            getattr(jordan_fast, function)(MATRICES[matrix]).to_sympy()
            seconds.append(perf_counter() - start)
        return min(seconds)
