"""Workers divide the memory among them, and an item that needs more runs alone."""

import os
import threading

import pytest
from support import random_rows

import jordan_fast as jf
from jordan_fast.batches.sharing import Machine
from jordan_fast.runtime import memory

MEGABYTES = 400


@pytest.fixture
def small_machine(tmp_path, monkeypatch):
    """Workers see a cgroup of so much memory, and note each share that they are given."""
    (tmp_path / "sitecustomize.py").write_text(
        "from jordan_fast.runtime import memory\n"
        f"memory._cgroup_limits = lambda: [{MEGABYTES} << 20]\n"
        "def share_among(count, share=memory.share_among):\n"
        f"    with open({str(tmp_path / 'shares')!r}, 'a') as file:\n"
        "        print(count, file=file)\n"
        "    share(count)\n"
        "memory.share_among = share_among\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    return lambda: (tmp_path / "shares").read_text().split()


def test_a_share_is_a_part_of_the_limit(monkeypatch):
    monkeypatch.setattr(memory, "_cgroup_limits", lambda: [8 << 30])
    monkeypatch.setattr(memory, "_usage", lambda: memory._Usage(resident=1 << 30))
    monkeypatch.setattr(memory, "_sharers", 1)
    whole = memory.capacity()
    memory.share_among(4)
    assert memory.capacity() == (whole + (1 << 30)) // 4 - (1 << 30)


def test_an_item_beyond_its_share_runs_alone(small_machine):
    matrices = [[[1]], random_rows(250), [[2]], [[3]]]
    items = list(jf.batch(matrices, kind="rational", jobs=8))
    assert [item.result.n for item in items] == [1, 250, 1, 1]
    assert small_machine().count("1") == 1
    assert set(small_machine()) == {"1", "8"}


def test_an_item_beyond_the_machine_is_refused(small_machine):
    [large, small] = jf.batch([random_rows(300, size=2**40), [[1]]], kind="rational", jobs=2)
    assert "needs about" in large.message
    assert small.status == "ok"


def test_turns():
    machine = Machine(3)
    first, large, late = (
        machine.turn(alone, iter([[name]]))
        for alone, name in ((False, "first"), (True, "large"), (False, "late"))
    )
    assert [next(first), next(large), next(late)] == [["first"], [], []]
    first.close()
    assert [next(late), next(large), next(late)] == [[], ["large"], []]
    threading.Timer(0.01, large.close).start()
    assert next(filter(None, late)) == ["late"]
