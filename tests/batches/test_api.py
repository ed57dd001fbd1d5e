import itertools
import os
import pickle
import signal
import subprocess
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import chain, repeat

import numpy as np
import pytest

import jordan_fast as jf
from jordan_fast.batches.compute import _line
from jordan_fast.batches.flow import HELD_TASKS

MATRICES = [
    [[3, -1, 1], [2, 0, 1], [1, -1, 2]],
    [[0, -1, 1, 0], [1, 0, 0, 1], [0, 0, 0, -1], [0, 0, 1, 0]],
    [[Fraction(1, 2), 10**5000], [1, 0]],
    [],
]
CALLS = {
    "structure": jf.jordan_structure,
    "rational": jf.rational_jordan_form,
    "pseudo": partial(jf.rational_jordan_form, pseudo=True),
    "classical": jf.jordan_form,
    "real": jf.real_jordan_form,
    "frobenius": jf.frobenius_form,
}


@pytest.mark.parametrize(
    ("kind", "modulus"),
    [*((kind, None) for kind in CALLS), ("classical", 7), ("rational", 2**89 - 1)],
)
def test_results_are_those_of_single_calls(kind, modulus):
    items = list(jf.batch(MATRICES, kind=kind, modulus=modulus, jobs=1))
    expected = [CALLS[kind](A, modulus=modulus) for A in MATRICES]
    assert [(item.name, item.status, item.message) for item in items] == [
        (i, "ok", None) for i in range(4)
    ]
    assert [item.result for item in items] == expected
    assert [item.result for item in pickle.loads(pickle.dumps(items))] == expected


def test_order_is_kept_though_the_input_reuses_its_array():
    def matrices():
        array = np.zeros((1, 1), int)
        for array[0, 0] in range(500):
            yield array

    reports = []
    items = jf.batch(matrices(), jobs=2, progress=lambda *report: reports.append(report))
    assert [-item.result.charpoly[0] for item in items] == list(range(500))
    assert reports[-1] == ("batch", 500, 0)


def test_bad_and_slow_items_cost_only_themselves(slow):
    matrices = {"a": [[1]], "ragged": [[1], [2, 3]], "slow": slow, "none": None, "b": [[2]]}
    items = list(jf.batch(matrices, kind="rational", jobs=1, timeout=1))
    assert [item.name for item in items] == list(matrices)
    assert [item.status for item in items] == ["ok", "error", "timeout", "error", "ok"]
    assert "row 2" in items[1].message
    assert items[2].result is None


def test_a_crash_costs_one_item(slow, children, ended, until):
    before, matrices = set(children(os.getpid())), [[[1]], slow, [[2]], [[3]]]
    stream = jf.batch(matrices, kind="rational", jobs=1, timeout=60)
    assert next(stream).status == "ok"
    (worker,) = set(children(os.getpid())) - before
    process = pytest.importorskip("psutil").Process(worker)
    started = process.cpu_times().user
    with ThreadPoolExecutor(1) as pool:
        items = pool.submit(list, stream)
        until(lambda: process.cpu_times().user > started + 0.3)
        os.kill(worker, signal.SIGKILL)
    rest = items.result()
    assert [item.status for item in rest] == ["error", "ok", "ok"]
    assert "died" in rest[0].message
    assert ended(worker)
    assert set(children(os.getpid())) == before


def test_an_endless_input_is_streamed_and_closing_ends_the_workers(children):
    before, counter = children(os.getpid()), itertools.count()
    items = jf.batch(([[k]] for k in counter), jobs=1)
    assert [item.name for item in itertools.islice(items, 300)] == list(range(300))
    items.close()
    assert next(counter) <= 300 + 2 * HELD_TASKS
    assert children(os.getpid()) == before


def test_a_failing_input_raises_after_its_items():
    items = jf.batch(([[1 // k]] for k in (2, 1, 0)), jobs=1)
    assert [next(items).status, next(items).status] == ["ok", "ok"]
    with pytest.raises(ZeroDivisionError):
        next(items)


@pytest.mark.parametrize(
    "options",
    [
        {"kind": "x"},
        {"method": "x"},
        {"jobs": 0},
        {"jobs": 1.5},
        {"timeout": 0},
        {"timeout": float("nan")},
        {"timeout": "1"},
        {"modulus": 4},
        {"log": 3},
        {"client": "127.0.0.1"},
        {"progress": 1},
        {"matrices": "a.jsonl"},
    ],
)
def test_bad_options_are_refused_at_the_call(options):
    with pytest.raises(jf.InputError):
        jf.batch(**{"matrices": []} | options)


def test_a_caller_without_standard_streams(start):
    script = (
        "import os, jordan_fast as jf; os.closerange(0, 3); "
        "os._exit([item.status for item in jf.batch([[[1]], [[2]]])].count('ok'))"
    )
    assert start("-c", script).wait(60) == 2


def test_a_script_needs_no_main_guard(tmp_path, start):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, jordan_fast as jf\n"
        "print({'subprocess', 'multiprocessing', 'distributed'} & set(sys.modules))\n"
        "print([item.status for item in jf.batch([[[1]]])], callable(jf.batch))\n"
        "left_open = jf.batch([[[1]], [[2]]]); next(left_open)\n"
    )
    process = start(script, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert process.communicate(timeout=60) == ("set()\n['ok'] True\n", "")


def test_a_line_is_held_once_while_it_is_put_together():
    pieces = chain(['{"P": "'], repeat("7" * 10**4, 1000), ['"}\n'])
    tracemalloc.start()
    try:
        line = _line('{"name": "a", ', pieces)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert line == b'{"name": "a", "P": "' + b"7" * 10**7 + b'"}\n'
    assert peak < 1.5 * len(line)
