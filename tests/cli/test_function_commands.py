import json

import pytest

from jordan_fast.api.functions import expm, power

A = [[1, 1], [-1, 3]]


@pytest.mark.parametrize("method", ["auto", "newton"])
def test_chevalley_as_json_and_as_text(run, method):
    status, out, _ = run("chevalley", A, "--method", method, "--format", "json")
    head = {"schema": 1, "kind": "chevalley", "n": 2, "field": "Q"}
    parts = {"S": [["2", "0"], ["0", "2"]], "N": [["-1", "1"], ["-1", "1"]]}
    assert (status, json.loads(out)) == (0, head | parts)
    out = run("chevalley", A, "--method", method)[1]
    assert out.endswith("S =\n  2  0\n  0  2\n\nN =\n  -1  1\n  -1  1\n")


@pytest.mark.parametrize(
    ("command", "function", "modulus"),
    [("exp", expm, None), ("power", power, None), ("power", power, 7)],
)
def test_a_closed_form_as_json_and_as_text(run, command, function, modulus):
    result = function(A, modulus=modulus)
    arguments = (command, A, *(("--modulus", modulus) if modulus else ()))
    assert run(*arguments) == (0, f"{result}\n", "")
    head = {"schema": 1, "kind": command, "n": 2, "field": str(result.field)}
    assert json.loads(run(*arguments, "--format", "json")[1]) == head | result._json()
