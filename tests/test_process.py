"""The library as a guest in someone else's process."""

import multiprocessing
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import flint
import numpy as np
import pytest
from support import hidden, random_blocks, random_rows

import jordan_fast as jf

MATRICES = [random_rows(70), *(hidden(random_blocks(n, None, n), sweeps=5) for n in (9, 30, 90))]


def answers(rows):
    form, classical = jf.rational_jordan_form(rows, threads=2), jf.jordan_form(rows)
    value = complex(classical.J[0, 0])
    return form, jf.jordan_structure(rows, modulus=7), value, jf.verify(rows, *form)


def global_state():
    numpy_state = np.random.get_state()[1].tolist()  # noqa: NPY002
    return flint.ctx.prec, flint.ctx.threads, random.getstate(), numpy_state


def test_calls_from_several_threads():
    expected, before, threads = list(map(answers, MATRICES)), global_state(), threading.enumerate()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answers, MATRICES * 3)) == expected * 3
    assert global_state() == before
    assert threading.enumerate() == threads


@pytest.mark.filterwarnings("ignore:This process:DeprecationWarning")
def test_calls_after_a_fork():
    expected = list(map(answers, MATRICES))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(answers, MATRICES).get(120) == expected


@pytest.mark.parametrize("method", ["auto", "faddeev"])
def test_an_exception_in_a_callback_stops_the_work(method):
    calls, threads = [], threading.enumerate()

    def progress(*report):
        calls.append(report)
        if len(calls) == 3:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        jf.rational_jordan_form(random_rows(80), method=method, threads=2, progress=progress)
    assert len(calls) == 3
    assert threading.enumerate() == threads


def run(script):
    return subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True)


def test_ctrl_c_reaches_the_caller():
    script = """
import random, signal, jordan_fast as jf
signal.signal(signal.SIGINT, signal.default_int_handler)
rows = [[random.randint(-9, 9) for _ in range(700)] for _ in range(700)]
try:
    jf.rational_jordan_form(rows, progress=lambda *report: print(report[0], flush=True))
except KeyboardInterrupt:
    print("interrupted")
"""
    with run(script) as child:
        next(line for line in child.stdout if line == "sequence\n")
        child.send_signal(signal.SIGINT)
        stages = child.stdout.read().split()
    assert stages[-1] == "interrupted"
    assert "proof" not in stages


def test_ten_thousand_calls_do_not_grow_memory():
    script = """
import resource, jordan_fast as jf
def peak(calls):
    for i in range(calls):
        rows = [[i, 1, 0, 0], [0, i, 0, 0], [1, 0, 0, 2 ** (i % 90)], [0, 3, 1, 0]]
        jf.rational_jordan_form(rows, modulus=[None, None, 5][i % 3], threads=1 + i % 2)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
warm = peak(500)
print(peak(10000) / warm)
"""
    with run(script) as child:
        assert float(child.stdout.read()) < 1.02
