"""The library as a guest in someone else's process."""

import decimal
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from support import hidden, needs_linux, random_blocks, random_rows, running_threads

import jordan_fast as jf

MATRICES = [random_rows(70), *(hidden(random_blocks(n, None, n), sweeps=5) for n in (9, 30, 90))]


def answers(rows):
    form, classical = jf.rational_jordan_form(rows, threads=2), jf.jordan_form(rows)
    value = complex(classical.J[0, 0])
    return form, jf.jordan_structure(rows, modulus=7), value, jf.verify(rows, *form)


def global_state():
    ctx = flint.ctx
    return (
        (ctx.prec, ctx.dps, ctx.threads, ctx.cap, ctx.pretty, ctx.unicode),
        (repr(gmpy2.get_context()), repr(decimal.getcontext()), mpmath.mp.prec),
        (random.getstate(), np.random.get_state()[1].tolist(), np.geterr()),  # noqa: NPY002
        list(warnings.filters),
        dict(os.environ),
    )


def exactly(balls):
    parts = (part for z in balls.entries() for part in (z.real, z.imag))
    return [(part.mid().man_exp(), part.rad().man_exp()) for part in parts]


QUINTIC = hidden({(-1, -1, 0, 0, 0, 1): [1], (-2, 1): [2]})
QUADRATICS = hidden({(-2, 0, 1): [2], (1, 1, 1): [1]})
NUMBERS = [
    [decimal.Decimal("1234.5678"), gmpy2.mpfr("0.1")],
    [sympy.Float("0.3"), np.float32(1025)],
]


def every_call(prec=80):
    A, B = QUINTIC, QUADRATICS
    classical, real = jf.jordan_form(A), jf.real_jordan_form(A)
    return [
        [form.to_sympy() for form in (classical, real, jf.frobenius_form(A))],
        [array.tolist() for form in (classical, real) for array in form.to_numpy()],
        [exactly(matrix.to_acb(prec)) for matrix in (*classical, *real)],
        [exactly(jf.expm(A).at(t, prec)) for t in (0, "1/3", 0.5 + 2j, flint.arb(1, 2**-9))],
        [jf.verify(A, *classical, kind=kind) for kind in ("classical", "real")],
        [jf.expm(B).to_sympy(), jf.solve_ode(B).to_sympy(), jf.power(B).to_sympy()],
        [jf.power(A).at(50), jf.similarity_transform(A, A), jf.is_similar(A, B), jf.faddeev(A)],
        [jf.jordan_chevalley(B, method="newton").polynomial, jf.operator_semisimple_part([B], 1)],
        [jf.charpoly(NUMBERS), jf.minpoly(A), jf.rationalize(NUMBERS), complex(classical.P[0, 3])],
        [str(jf.explain(B, "kernels")), str(jf.expm(B)), str(classical.J[3, 3]), repr(real)],
    ]


def test_the_settings_of_the_caller_change_no_answer_and_are_kept(monkeypatch):
    expected = every_call()
    for name, value in {
        "prec": 2,
        "threads": 2,
        "cap": 1,
        "pretty": False,
        "unicode": True,
    }.items():
        monkeypatch.setattr(flint.ctx, name, value)
    with (
        gmpy2.context(precision=3, trap_inexact=True),
        decimal.localcontext(prec=1, capitals=0, traps=[decimal.Inexact]),
        mpmath.workprec(8),
        np.errstate(all="raise"),
    ):
        before = global_state()
        assert every_call() == expected
        assert global_state() == before


def test_threads_that_overlap_with_different_precisions():
    precisions, interval = [20, 300, 53, 1000], sys.getswitchinterval()
    expected, before = list(map(every_call, precisions)), global_state()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(every_call, precisions)) == expected
    finally:
        sys.setswitchinterval(interval)
    assert global_state() == before


@pytest.mark.parametrize(
    ("inside", "call"),
    [
        ("fields.roots.Roots.balls", lambda: jf.expm(QUINTIC).at(1, 500)),
        ("fields.roots.Roots.balls", lambda: jf.jordan_form(QUINTIC).to_numpy()),
        ("api.verification.basis._is_basis", lambda: jf.verify(*[np.eye(64)] * 3, threads=1)),
        ("api.structure.structure_of", lambda: jf.jordan_structure(QUINTIC, threads=1)),
    ],
)
def test_an_interrupt_leaves_the_settings(monkeypatch, inside, call):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(flint.ctx, "threads", 3)
    monkeypatch.setattr(f"jordan_fast.{inside}", interrupt)
    before = global_state()
    with pytest.raises(KeyboardInterrupt):
        call()
    assert global_state() == before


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


def test_a_fork_while_flint_has_workers_and_a_thread_has_the_precision():
    script = """
import os, signal, threading, time, flint, jordan_fast as jf
from jordan_fast.runtime.context import precision
flint.ctx.threads, inside = 2, threading.Event()
def borrow():
    with precision(999):
        inside.set()
        time.sleep(0.1)
threading.Thread(target=borrow).start()
inside.wait()
if os.fork() == 0:
    signal.alarm(60)
    value = float(jf.jordan_form([[0, 2], [1, 0]], threads=1).J[1, 1])
    print(value, flint.ctx.prec, flint.ctx.threads, flush=True)
    os._exit(0)
print(os.wait()[1], flint.ctx.threads)
"""
    with run(script) as child:
        assert child.stdout.read().split() == [str(2**0.5), "53", "2", "0", "2"]


@needs_linux
def test_a_check_in_another_thread_leaves_the_workers_of_flint(monkeypatch):
    before = running_threads()
    monkeypatch.setattr(flint.ctx, "threads", 3)
    workers = running_threads() - before
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(jf.verify, *[np.eye(64)] * 3).result()
    assert len(workers & running_threads()) == 2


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


def memory_growth(script):
    """The resident memory after 10,000 more of a script's `call(i)`, over that before them.

    Not by `ru_maxrss`, which a child inherits from its larger parent.

    The first 5000 calls fill the interpreter's free lists, which are bounded.
    """
    measure = """
from jordan_fast.runtime.memory import _usage
def held(calls):
    for i in range(calls):
        call(i)
    return _usage().resident
warm = held(5000)
print(held(10000) / warm)
"""
    with run(script + measure) as child:
        return float(child.stdout.read())


@needs_linux
def test_ten_thousand_calls_do_not_grow_memory():
    script = """
import jordan_fast as jf
def call(i):
    rows = [[i, 1, 0, 0], [0, i, 0, 0], [1, 0, 0, 2 ** (i % 90)], [0, 3, 1, 0]]
    jf.rational_jordan_form(rows, modulus=[None, None, 5][i % 3], threads=1 + i % 2)
"""
    assert memory_growth(script) < 1.01


@needs_linux
def test_ten_thousand_of_the_other_calls_do_not_grow_memory():
    script = """
import jordan_fast as jf
CALLS = [
    lambda A, p: jf.jordan_form(A).to_numpy(),
    lambda A, p: jf.real_jordan_form(A).P.to_acb(200),
    lambda A, p: jf.verify(A, *jf.frobenius_form(A, modulus=p), modulus=p),
    lambda A, p: jf.similarity_transform(A, A, modulus=p),
    lambda A, p: jf.jordan_chevalley(A, modulus=p).polynomial,
    lambda A, p: jf.operator_semisimple_part([A], 0, modulus=p, method="newton"),
    lambda A, p: jf.expm(A).at(1e-9),
    lambda A, p: jf.power(A, modulus=p).at(9),
    lambda A, p: jf.faddeev(A, modulus=p),
    lambda A, p: jf.jordan_structure(A, modulus=p, method="kernels"),
]
def call(i):
    modulus = [None, 5, 2**61 - 1, 2**89 - 1][i // 10 % 4]
    CALLS[i % 10]([[0, i, 0], [1, 0, 0], [1, 0, 2**70]], modulus)
"""
    assert memory_growth(script) < 1.01
