"""Sage loads what `--format sage` writes."""

import importlib
import json

import pytest

import jordan_fast as jf
from jordan_fast.cli._main import main

pytest.importorskip("sage")

# The factors are x - 1/2, x^2 + x + 1 and x^3 - 2.
MIXED = [
    ["1/2", 1, 0, 2, 0, 0],
    [0, 0, -1, 0, 0, 0],
    [0, 1, -1, 0, 0, 0],
    [0, 0, 0, 0, 0, 2],
    [0, 0, 0, 1, 0, 0],
    [0, 0, 0, 0, 1, 0],
]
COUPLED = [[1, 1, 1, 0], [-2, -1, 0, -1], [0, 0, -1, -1], [0, 0, 2, 1]]
KINDS = ["rational", "pseudo", "frobenius", "classical", "real"]
MODULI = [None, 7, 2**127 - 1]


def sage_names():
    """Those of a session, in a whole Sage or in its modular distribution."""
    try:
        return dict(vars(importlib.import_module("sage.all")))
    except ImportError:
        parts = (importlib.import_module(f"sage.all__sagemath_{p}") for p in ("modules", "flint"))
        return {name: value for part in parts for name, value in vars(part).items()}


@pytest.fixture
def load(tmp_path):
    def call(command, matrix, *more, modulus=None):
        path, names = tmp_path / "result.sage", sage_names()
        options = ["--modulus", str(modulus)] * bool(modulus)
        assert main([command, json.dumps(matrix), *more, *options, "-o", str(path)]) in (0, 1)
        importlib.import_module("sage.repl.load").load(str(path), names)
        field = names["GF"](modulus) if modulus else names["QQ"]
        entries = [field(names["QQ"](x)) for row in matrix for x in row]
        return names["matrix"](field, len(matrix), len(matrix), entries), names

    return call


@pytest.mark.parametrize(
    ("kind", "modulus"), [(k, p) for k in KINDS for p in MODULI if k != "real" or p is None]
)
@pytest.mark.parametrize("matrix", [MIXED, COUPLED, [[5]], []], ids=len)
def test_a_form(load, matrix, kind, modulus):
    A, names = load("form", matrix, "--kind", kind, modulus=modulus)
    P, J = names["P"], names["J"]
    assert A * P == P * J
    assert P.det() != 0


@pytest.mark.parametrize("kind", ["classical", "real"])
def test_the_roots_are_the_same(load, kind):
    _, names = load("form", MIXED, "--kind", kind)
    form = (jf.jordan_form if kind == "classical" else jf.real_jordan_form)(MIXED)
    for name, ours in zip("PJ", form, strict=True):
        expected = [complex(x) for row in ours.tolist() for x in row]
        assert [complex(x) for x in names[name].list()] == pytest.approx(expected)


@pytest.mark.parametrize("modulus", MODULI)
def test_the_other_results(load, modulus):
    A, names = load("structure", MIXED, modulus=modulus)
    assert {(f, sum(sizes)) for f, sizes in names["blocks"]} == set(A.charpoly().factor())
    A, names = load("chevalley", COUPLED, modulus=modulus)
    assert (names["S"] + names["N"], names["N"] ** 2) == (A, 0)
    A, names = load("similar", MIXED, json.dumps(list(zip(*MIXED, strict=True))), modulus=modulus)
    assert (names["similar"], A * names["X"]) == (True, names["X"] * A.transpose())
    assert load("similar", MIXED, "[[1]]", modulus=modulus)[1]["similar"] is False
