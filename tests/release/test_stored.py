"""What a release stored must open in every later one. The files in data/format-1 never change."""

import json
import pickle
import shutil
from pathlib import Path

import pytest
from support import flint_matrix

import jordan_fast as jf
from jordan_fast.cli._main import main
from jordan_fast.runtime.storage import CLASSES

STORED = Path(__file__).parents[1] / "data" / "format-1"
ROWS = [["1/2", 1, 0, 0], [0, "1/2", 1, 0], [0, 0, 0, -3], [0, 0, 1, 0]]
KINDS = ("rational", "pseudo", "frobenius", "classical", "real")


def test_every_class_has_a_stored_example():
    data = b"".join(path.read_bytes() for path in STORED.parent.rglob("*.pickle"))
    assert [name for name in CLASSES if f"{chr(len(name))}{name}".encode() not in data] == []


def test_matrices():
    stored = pickle.loads((STORED / "matrices.pickle").read_bytes())
    assert stored == {p: jf.matrix(ROWS[:3], modulus=p) for p in (None, 11, 2**89 - 1)}


def test_chains_and_sparse_matrices():
    stored = pickle.loads((STORED / "chains.pickle").read_bytes())
    assert list(stored) == [None, 11, 2**89 - 1]
    for modulus, (chains, sparse) in stored.items():
        (P, J), a = chains, jf.matrix(ROWS, modulus=modulus)
        assert (chains.sizes, J) == ((2,), a[:2, :2])
        assert (a @ P, P[:2, :].to_flint().rank()) == (P @ J, 2)
        assert repr(sparse) == f"<Matrix 200x200 over {a.field}, 6 nonzero entries>"
        assert sparse[:4, :4] == a


def test_pickles():
    data = (STORED / "results.pickle").read_bytes()
    stored, a = pickle.loads(data), flint_matrix(ROWS)
    for kind in KINDS:
        assert jf.verify(ROWS, *stored[kind], kind=kind)
        assert stored[kind].structure == jf.jordan_structure(ROWS)
    for modulus, form in stored["by modulus"].items():
        assert jf.verify(ROWS, *form, modulus=modulus)
    assert str(stored["number"]) == "x at root 1 of x^2 + 3"
    assert tuple(stored["chevalley"]) == tuple(jf.jordan_chevalley(ROWS))
    assert stored["power"].at(5) == a**5
    assert stored["expm"].at(1).overlaps(jf.expm(ROWS).at(1))
    assert stored["ode"].at(1).overlaps(jf.solve_ode(ROWS, [1, 2, 3, 4]).at(1))
    assert "box" in str(stored["steps"])
    assert stored["item"].result == jf.jordan_structure(ROWS)


@pytest.mark.parametrize("kind", KINDS)
def test_json_results(kind):
    assert main(["verify", json.dumps(ROWS), str(STORED / f"{kind}.json")]) == 0


def test_a_log_resumes(tmp_path):
    log = Path(shutil.copy(STORED / "log.jsonl", tmp_path))
    [item] = jf.batch({"a": ROWS}, kind="rational", jobs=1, log=log)
    assert jf.verify(ROWS, *item.result)
    assert log.read_bytes() == (STORED / "log.jsonl").read_bytes()


WIDER = STORED.with_name("format-2")


def test_results_over_wider_fields():
    stored = pickle.loads((WIDER / "extensions.pickle").read_bytes())
    assert len(stored) == 3
    for field, (rows, form, scalar, polynomial, _) in stored.items():
        A = jf.matrix(rows, field=field)
        assert (form.field, jf.verify(A, *form)) == (jf.Field(field), True)
        assert scalar is None or (scalar, polynomial) == (A[0, 0], jf.charpoly(A))


@pytest.mark.parametrize(
    ("name", "matrix"),
    [("number-field", "[[sqrt(2) + i, 1], [1, 0]]"), ("finite-field", "[[a, 1], [1, 0]]")],
)
def test_json_of_schema_2(name, matrix):
    assert main(["verify", matrix, str(WIDER / f"{name}.json")]) == 0


def test_results_with_parameters():
    rows, form, cases = pickle.loads((WIDER / "parameters.pickle").read_bytes())
    assert jf.verify(rows, *form, field=form.field)
    assert (list(map(str, form.structure.conditions)), cases) == (
        ["a", "cos(t) - 1", "cos(t) + 1"],
        jf.jordan_cases(rows),
    )
    assert main(["verify", json.dumps(rows), str(WIDER / "parameters.json")]) == 0


def test_functions_and_eigenvectors():
    root, sine, unsolved, vector = pickle.loads((STORED / "functions.pickle").read_bytes())
    assert (root, root.labels) == (jf.sqrtm([[4, 1], [0, 4]]), ("a", "b"))
    assert str(sine.to_sympy().tolist()) == "[[sin(4), cos(4)], [0, sin(4)]]"
    assert unsolved.at(2)[0, 2] == 1
    assert vector == jf.eigenvectors([[0, -1], [1, 0]])[0][1][0]
