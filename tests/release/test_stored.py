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


def test_pickles():
    data = (STORED / "results.pickle").read_bytes()
    assert all(name.encode() in data for name in CLASSES), "store an example of each new class"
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
