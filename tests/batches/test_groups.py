"""Small matrices go through each stage together, and nothing else does."""

import json

import pytest
from support import random_rows

import jordan_fast as jf
from jordan_fast.batches import worker
from jordan_fast.batches.compute import PLAIN_BYTES, answers, is_plain
from jordan_fast.batches.serve import TOGETHER, _groups
from jordan_fast.batches.task import Options, Task


def line(text, name="m"):
    return Task(name, "line", text, len(text))


def exact(rows, size=0, **options):
    return Task("m", "exact", jf.matrix(rows, **options)._exact, size)


@pytest.mark.parametrize("kind", ["structure", "rational"])
def test_each_has_the_answer_that_it_has_alone(kind):
    tasks = [line(json.dumps(random_rows(1 + i, i)), str(i)) for i in range(20)]
    tasks[3], tasks[7] = line("[[1, 2]]"), line("[[1")
    options = Options(kind)
    tasks[5] = tasks[5]._replace(logged=json.loads(answers(tasks[5:6], options)[0].line)["digest"])
    together = answers(tasks, options)
    assert together == [answers([task], options)[0] for task in tasks]
    assert [i for i, x in enumerate(together) if x.status != "ok" or not x.line] == [3, 5, 7]


@pytest.mark.parametrize(
    ("task", "expected"),
    [
        (line("[[1, -2], [3, 4]]\n"), True),
        (line('{"name": "a b", "matrix": [[1]], "modulus": 7}'), True),
        (line('{"matrix": [[1e999]]}'), False),
        (line('{"matrix": [["sqrt(2)"]]}'), False),
        (line('{"matrix": [[1]], "kind": "cases"}'), False),
        (line('{"matrix": [[1]], "other": 1}'), False),
        (line('{"matrix": [[1]], "modulus": ' + "1" * 20 + "}"), False),
        (exact([[1]], PLAIN_BYTES), True),
        (exact([[1]], PLAIN_BYTES + 1), False),
        (exact([[2**64]]), False),
        (exact([["i"]]), False),
        (exact([[1]], modulus=2**89 - 1), False),
        (Task("m", "file", b"1"), False),
    ],
)
def test_what_is_plain(task, expected):
    assert is_plain(task, Options()) == expected


@pytest.mark.parametrize(
    "options",
    [{"timeout": 1.0}, {"kind": "cases"}, {"method": "smith"}, {"field": jf.Field("Q(i)")}],
    ids=str,
)
def test_options_under_which_nothing_is_plain(options):
    assert not is_plain(line("[[1]]"), Options(**options))


def test_groups_keep_their_order_and_leave_the_others_alone():
    tasks = [line("[[1]]")] * (TOGETHER + 2) + [line("[[0.5]]")] * 2 + [line("[[1]]")]
    groups = list(_groups(tasks, Options()))
    assert list(map(len, groups)) == [TOGETHER, 2, 1, 1, 1]
    assert [task for group in groups for task in group] == tasks


_CRASHING = """
import os
from jordan_fast.batches.kinds import KINDS
compute, write = KINDS["structure"]
KINDS["structure"] = lambda A, **options: os._exit(9) if A.n == 3 else compute(A, **options), write
"""


def test_a_crash_in_a_group_costs_only_its_own_item(monkeypatch):
    program = worker._PROGRAM.replace("from jordan_fast", f"exec({_CRASHING!r}); from jordan_fast")
    monkeypatch.setattr(worker, "_PROGRAM", program)
    matrices = [random_rows(3 if i == 300 else 2, i) for i in range(400)]
    assert [item.name for item in jf.batch(matrices, jobs=1) if item.status != "ok"] == [300]
