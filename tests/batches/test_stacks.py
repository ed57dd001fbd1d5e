"""Files of many matrices, and the flags that say how a matrix is read."""

import json

import numpy as np
import pytest

from jordan_fast.batches.compute import _problem
from jordan_fast.batches.inputs import count_tasks, read_tasks
from jordan_fast.batches.task import Options
from jordan_fast.cli._main import main

A, B = [[1, 2], [3, 4]], [[0, 1], [0, 0]]


def items(path):
    tasks = list(read_tasks([str(path)], None))
    assert count_tasks([str(path)], None) == len(tasks)
    return {
        task.name.removeprefix(str(path)): _problem(task, Options())[0].in_field().tolist()
        for task in tasks
    }


def test_arrays(tmp_path):
    np.save(path := tmp_path / "m.npy", np.asfortranarray([A, B]))
    assert items(path) == {"[0]": A, "[1]": B}
    np.savez(path := tmp_path / "m.npz", a=A, rest=[B, A])
    assert items(path) == {":a": A, ":rest[0]": B, ":rest[1]": A}
    np.savez(path, matrix=A, other=B)
    assert items(path) == {"": A}


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ([A, B], {"[0]": A, "[1]": B}),
        ({"matrices": [A, {"matrix": B}]}, {"[0]": A, "[1]": B}),
        ({"a": A, "b": B}, {":a": A, ":b": B}),
        ({"a": {"matrix": A}, "b": {"matrix": B}}, {":a": A, ":b": B}),
        ([{"name": "x", "matrix": A}, {"matrix": B}], {"x": A, "[1]": B}),
        ({"columns": ["a", "b"], "data": A}, {"": A}),
        (A, {"": A}),
    ],
)
def test_json(tmp_path, data, expected, indent):
    (path := tmp_path / "m.json").write_text(json.dumps(data, indent=indent))
    assert items(path) == expected


@pytest.mark.parametrize("command", [["structure", "--format", "json"], ["batch", "--jobs", "1"]])
def test_the_flags(command, capsys):
    def answer(*arguments):
        assert main([*command, *arguments]) == 0
        return json.loads(capsys.readouterr().out) | {"name": None}

    flags = "--rationalize", "--max-denominator", "3", "--undirected"
    assert answer("[0 0.3333; 0 0]", *flags) == answer("[0 1/3; 1/3 0]")
    assert main([*command, "[1]", "--max-denominator", "3"]) == 2
    assert "goes with --rationalize" in capsys.readouterr().err
