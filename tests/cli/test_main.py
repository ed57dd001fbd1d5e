import io
import json
import sys

import pytest

import jordan_fast
from jordan_fast.cli import commands

MATRIX = "[[3,-1,1],[2,0,1],[1,-1,2]]"
COUPLED = "[[1,1,1,0],[-2,-1,0,-1],[0,0,-1,-1],[0,0,2,1]]"
BLOCKS = [{"factor": ["-1", "1"], "sizes": [1]}, {"factor": ["-2", "1"], "sizes": [2]}]


def test_a_structure_as_json_and_as_text(run):
    status, out, err = run("structure", MATRIX, "--format", "json")
    assert (status, err) == (0, "")
    head = {"schema": 1, "kind": "structure", "n": 3, "field": "Q"}
    assert json.loads(out) == head | {"blocks": BLOCKS}
    structure = jordan_fast.jordan_structure(json.loads(MATRIX))
    assert run("structure", MATRIX) == (0, f"{structure}\n", "")


def test_a_form_as_json_and_as_text(run):
    result = json.loads(run("form", MATRIX, "--format", "json")[1])
    assert list(result) == ["schema", "kind", "n", "field", "blocks", "P", "J"]
    assert result["J"] == [["1", "0", "0"], ["0", "2", "1"], ["0", "0", "2"]]
    out = run("form", MATRIX)[1]
    assert "J =\n  1  0  0\n  0  2  1\n  0  0  2\n\nP =\n" in out
    assert "--format json" not in out


def test_the_text_of_a_large_form_says_how_to_get_all_of_it(run):
    status, out, _ = run("form", [[0] * 30] * 30)
    assert status == 0
    assert "P is 30 x 30" in out
    assert "--format json" in out


@pytest.mark.parametrize("kind", ["rational", "pseudo", "frobenius", "classical"])
@pytest.mark.parametrize("field", [(), ("--modulus", 7), ("--modulus", 2**127 - 1)])
@pytest.mark.parametrize("matrix", [COUPLED, "[]", f'[["1/2",1],[0,{"9" * 5000}]]'], ids=len)
def test_a_saved_form_verifies(run, tmp_path, matrix, field, kind):
    path = tmp_path / "result.json"
    assert run("form", matrix, "--kind", kind, *field, "-o", path) == (0, "", "")
    assert json.loads(path.read_text())["kind"] == kind
    status, out, _ = run("verify", matrix, path)
    assert (status, out.split(":")[0]) == (0, "valid")


@pytest.mark.parametrize(
    "change", [{"P": [["0"] * 3] * 3}, {"kind": "frobenius"}, {"blocks": BLOCKS[:1]}]
)
def test_a_false_result_is_a_negative_answer(run, tmp_path, change):
    result = json.loads(run("form", MATRIX, "--format", "json")[1])
    path = tmp_path / "result.json"
    path.write_text(json.dumps(result | change))
    status, out, _ = run("verify", MATRIX, path, "--format", "json")
    assert (status, json.loads(out)["valid"]) == (1, False)


def test_verify_refuses_a_modulus_that_the_result_does_not_have(run, tmp_path):
    run("form", MATRIX, "-o", tmp_path / "r.json")
    status, _, err = run("verify", MATRIX, tmp_path / "r.json", "--modulus", 7)
    assert status == 2
    assert "over Q" in err


def test_standard_input_and_a_stated_format(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1 2\n2 3\n")))
    out = run("structure", "-", "--from", "edgelist", "--format", "json")[1]
    assert json.loads(out)["blocks"] == [{"factor": ["0", "1"], "sizes": [3]}]


def test_a_long_decimal_warns_unless_it_is_rationalized(run):
    arguments = ("form", "[[0.33333333333333]]", "--format", "json")
    status, out, err = run(*arguments)
    assert (status, json.loads(out)["J"]) == (0, [["33333333333333/100000000000000"]])
    assert err.startswith("jordan-fast: warning: the literal, line 1")
    _, out, err = run(*arguments, "--rationalize")
    assert (json.loads(out)["J"], err) == ([["1/3"]], "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "COMMAND"),
        (("form",), "FILE"),
        (("form", "absent\n.txt"), "cannot read"),
        (("form", "[[1,2]]"), "square"),
        (("form", MATRIX, "--method", "guess"), "--method"),
        (("form", MATRIX, "--modulus", 6), "not prime"),
        (("form", MATRIX, "--threads", 0), "threads"),
        (("form", "[[1/7]]", "--modulus", 7), "the literal: row 1, column 1"),
        (("form", MATRIX, "-o", "absent/folder/out"), "cannot write"),
        (("form", MATRIX, "-o", "."), "cannot write"),
        (("form", MATRIX, "-o", "x" * 300), "cannot write"),
        (("form", MATRIX, "--modulus", "2^61-1"), "decimal digits"),
        (("verify", "-", "-"), "only one"),
        (("similar", "-", "-"), "only one"),
        (("similar", MATRIX), "FILE"),
        (("similar", MATRIX, "[[1,2]]"), "square"),
        (("form", MATRIX, "--kind", "real", "--modulus", 7), "GF(7)"),
        (("form", MATRIX, "--method", "newton"), "--method"),
        (("exp", MATRIX, "--modulus", 7), "GF(7)"),
    ],
)
def test_bad_input_is_status_2_and_one_line(run, arguments, cause):
    status, out, err = run(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_progress_is_asked_for_only_on_a_terminal(run, monkeypatch):
    asked = []
    monkeypatch.setattr(commands, "jordan_structure", lambda _, **o: asked.append(o["progress"]))
    run("structure", MATRIX)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    run("structure", MATRIX)
    assert asked == [None, True]


def test_version_and_help(run):
    assert run("--version") == (0, f"jordan-fast {jordan_fast.__version__}\n", "")
    status, out, _ = run("form", "--help")
    assert status == 0
    assert "--kind" in out
