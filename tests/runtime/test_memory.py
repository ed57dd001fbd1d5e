"""Jobs that cannot fit are refused with an estimate, and those that can are not."""

import json
import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import flint
import pytest
from support import hidden, random_rows

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.read.json.results import read_form
from jordan_fast.formats.read.source import Source
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.runtime import memory as memory_module
from jordan_fast.runtime import run as run_module


@pytest.mark.parametrize(
    ("call", "n", "what"),
    [
        (jf.rational_jordan_form, 200, "the Krylov sequence"),
        (jf.rational_jordan_form, 60, "the result"),
        (jf.faddeev, 30, "the adjugate"),
        (jf.expm, 12, "the closed form"),
        (lambda A: jf.similarity_transform(A, [*zip(*A, strict=True)]), 25, "the transform"),
        (lambda A: jf.jordan_structure(A, method="smith"), 30, "this method"),
    ],
)
def test_a_job_that_cannot_fit_is_refused(monkeypatch, call, n, what):
    monkeypatch.setattr(memory_module, "UNCHECKED_BYTES", 0)
    monkeypatch.setattr(memory_module, "capacity", lambda: max(100_000, 50 * n * n))
    call(random_rows(3))
    with pytest.raises(jf.InputError, match=f"{what} needs about .* GB, and this process can have"):
        call(random_rows(n))


def test_zeros_and_small_answers_are_not_charged_for(monkeypatch):
    dense, diagonal = random_rows(25), [[2 * (i == j) for j in range(30)] for i in range(30)]
    monkeypatch.setattr(memory_module, "UNCHECKED_BYTES", 0)
    monkeypatch.setattr(memory_module, "capacity", lambda: 600_000)
    assert jf.similarity_transform(dense, dense) == flint.fmpq_mat(25, 25) ** 0
    assert jf.power(diagonal).at(20_000)[3, 3] == 2**20_000
    assert jf.expm(diagonal).at(1, 20_000)[3, 3].rel_accuracy_bits() >= 20_000
    assert jf.jordan_form(diagonal).J.to_acb(10**6)[3, 3] == 2


SCRIPT = """
import resource
from fractions import Fraction
import flint, jordan_fast as jf
from support import hidden, random_rows
from jordan_fast.runtime.memory import _usage
{setup}
resource.setrlimit(resource.RLIMIT_AS, (_usage().mapped + (60 << 20),) * 2)
assert jf.charpoly([[1, 2], [3, 4]], threads=1).coeffs() == [-2, -5, 1]
for call in ({calls}):
    try:
        call()
    except jf.InputError as error:
        print(str(error).partition(" needs about ")[0])
"""
LIMITED = {
    "the matrix, held densely,": "jf.charpoly([[0] * 9000] * 9000)",
    "the input, over its common denominator,": "jf.charpoly(fractions)",
    "the matrix": "jf.jordan_chevalley([[1 << 10**7] * 20] * 20)",
    "the polynomial, held densely,": "jf.semisimple_polynomial(range(10**12))",
    "the matrix of balls": "classical.P.to_acb(10**7)",
    "the matrix of balls ": "exponential.at(1, 10**7)",
    "this t": "exponential.at(1 << 10**7)",
    "A^k": "power.at(10**8)",
    "the check": "jf.verify(identity, long, identity, threads=1)",
}


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="needs Linux")
def test_under_a_real_limit():
    setup = """
fractions = [[Fraction(1, 10**6 + 90 * i + j) for j in range(90)] for i in range(90)]
A = hidden({(-2, 0, 1): [2, 2], (-3, 1): [4, 4]}, sweeps=6)
classical, exponential, power = jf.jordan_form(A), jf.expm(A), jf.power(A)
identity = flint.fmpq_mat(20, 20) ** 0
long = flint.fmpq_mat(random_rows(20)) * (1 << 10**6)
"""
    calls = "".join(f"lambda: {call}, " for call in LIMITED.values())
    output = subprocess.check_output(
        [sys.executable, "-c", SCRIPT.format(setup=setup, calls=calls)],
        env={**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])},
        text=True,
    )
    assert output.splitlines() == [what.strip() for what in LIMITED]


def test_a_power_past_the_limit_is_foreseen():
    closed = jf.power(hidden({(-1, -1, 1): [1], (1, 1, 1): [2]}))
    with pytest.raises(jf.InputError, match="k is too large"):
        closed.at(10**400)


@pytest.mark.parametrize(
    ("groups", "limit"),
    [
        ("0::/jobs/mine\n", "jobs/memory.max"),
        ("0::/\n", "memory.max"),
        ("5:cpu:/\n4:memory:/jobs/mine\n0::/\n", "memory/jobs/mine/memory.limit_in_bytes"),
        ("4:memory:/outside/the/container\n", "memory/memory.limit_in_bytes"),
    ],
)
def test_the_limit_of_a_cgroup(monkeypatch, tmp_path, groups, limit):
    files = {"cgroup": groups, "statm": "9 7 0 0 0 8 0", "jobs/mine/memory.max": "max\n"}
    for name, text in {**files, limit: "50000000\n"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(memory_module, "_PROCESS", tmp_path)
    monkeypatch.setattr(memory_module, "_CGROUPS", tmp_path)
    assert memory_module.capacity() == 50_000_000 - 7 * os.sysconf("SC_PAGE_SIZE")


@pytest.mark.parametrize(
    ("held", "total", "is_refused"),
    [
        ([0, 200, 400, 600, 800], 100, True),
        ([0, 200, 400, 600, 800], 4, False),
        ([0, 900, 900, 900, 900], 100, False),
    ],
)
def test_only_steady_growth_past_the_limit_is_refused(monkeypatch, held, total, is_refused):
    monkeypatch.setattr(run_module, "GROWTH_SECONDS", 0)
    run = run_module.Run()

    def work():
        for done, size in enumerate(held):
            monkeypatch.setattr(
                memory_module, "_usage", lambda size=size: memory_module._Usage(size * 10**6)
            )
            monkeypatch.setattr(memory_module, "capacity", lambda size=size: (1000 - size) * 10**6)
            run.report("rows", done, total)

    if is_refused:
        with pytest.raises(jf.InputError, match=r"stage 'rows' needs about 19\.6 GB"):
            work()
    else:
        work()


@pytest.fixture
def one_megabyte(monkeypatch):
    monkeypatch.setattr(memory_module, "UNCHECKED_BYTES", 0)
    monkeypatch.setattr(memory_module, "capacity", lambda: 10**6)


@pytest.mark.usefixtures("one_megabyte")
def test_every_conversion_to_flint_is_estimated():
    long = 1 << 80_000
    with pytest.raises(jf.InputError, match=r"the matrix needs about 0\.00201 GB"):
        exact_matrix([[long] * 10] * 10).in_field()
    diagonal = [[long * (i == j) for j in range(10)] for i in range(10)]
    assert exact_matrix(diagonal).in_field().tolist() == diagonal


@pytest.mark.usefixtures("one_megabyte")
def test_long_products_and_exact_ranks_are_estimated():
    operator, long = IntegerOperator(exact_matrix([[0] * 10] * 10)), 1 << 80_000
    dense, sparse = operator.vector([long] * 10), operator.vector([long] + [0] * 9)
    with pytest.raises(jf.InputError, match=r"product of long numbers needs about 0\.00401 GB"):
        operator.combine([[long]] * 10, [dense])
    assert operator.combine([[long]] * 10, [sparse])[9].ints() == [long**2] + [0] * 9
    with pytest.raises(jf.InputError, match=r"the exact rank needs about 0\.00301 GB"):
        operator.independent([dense] * 10)
    assert not operator.independent([sparse] * 10)


def one_long_denominator(n):
    return flint.fmpq_mat(n, n, [flint.fmpq(1, 10**20_000)] + [1] * (n * n - 1))


@pytest.mark.usefixtures("one_megabyte")
def test_a_common_denominator_that_multiplies_up_is_refused():
    A, identity = one_long_denominator(20), flint.fmpq_mat(20, 20) ** 0
    companion = flint.fmpq_mat(40, 40)
    for i in range(40):
        companion[i, (i - 1) % 40] = 1
        companion[i, 39] = flint.fmpq(1, 10**2000 + i)
    factor = ["1e-20000"] + ["1"] * 400
    stored = {"schema": 1, "kind": "real", "n": 1, "field": "Q", "blocks": [{"factor": factor}]}
    for what, call in [
        ("the input", lambda: jf.charpoly(A)),
        ("the input", lambda: jf.charpoly(A.tolist())),
        ("the input", lambda: jf.rationalize(A)),
        ("A", lambda: jf.verify(A, identity, identity)),
        ("P", lambda: jf.verify(identity, A, identity)),
        ("a companion in J", lambda: jf.verify(companion, companion, companion)),
        ('"factor"', lambda: read_form(Source("r", json.dumps(stored)))),
    ]:
        with pytest.raises(jf.InputError, match=f"{what}, over its common denominator, needs"):
            call()


@pytest.mark.usefixtures("one_megabyte")
def test_a_long_denominator_costs_nothing_in_zeros_or_residues():
    assert (
        list(exact_matrix(one_long_denominator(20), 7).entries) == [pow(10, -20_000, 7)] + [1] * 399
    )
    sparse = flint.fmpq_mat(20, 20)
    sparse[0, 0], sparse[1, 1] = flint.fmpq(1, 10**20_000), 3
    assert exact_matrix(sparse).in_field() == sparse


@pytest.mark.parametrize(
    "entry",
    [
        "1e100000",
        " -2.5E-100000 ",
        Decimal("1e100000"),
        Decimal("1e-100000"),
        Fraction(1, 10**100_000),
        flint.fmpq(10**100_000, 3),
        flint.fmpz(10**100_000),
    ],
    ids=range(7),
)
def test_many_long_numbers_are_refused_before_they_are_made(monkeypatch, entry):
    monkeypatch.setattr(memory_module, "capacity", lambda: 10**8)
    with pytest.raises(jf.InputError, match=r"numbers written out, needs about 0\.40\d GB"):
        jf.charpoly([[entry] * 100] * 100)


def test_long_numbers_that_fit_are_read(monkeypatch):
    monkeypatch.setattr(memory_module, "capacity", lambda: 10**8)
    assert list(exact_matrix([["1e100000"] * 15] * 15).entries) == [10**100_000] * 225


@pytest.mark.parametrize("n", [0, 3, 33])
@pytest.mark.parametrize("denominator", [1, 6])
def test_a_flint_matrix_of_any_size_is_read_alike(n, denominator):
    matrix = exact_matrix(flint.fmpq_mat(n, n, [*range(n * n)]) / denominator)
    assert (list(matrix.entries), matrix.denominator) == ([*range(n * n)], denominator if n else 1)


@pytest.mark.parametrize("modulus", [None, 7])
def test_a_reduction_that_cannot_fit_is_refused(monkeypatch, modulus):
    monkeypatch.setattr(memory_module, "capacity", lambda: 10**7)
    with pytest.raises(jf.InputError, match=r"the reduction of the matrix needs about 0\.01"):
        jf.jordan_structure([[1] * 500] * 500, modulus=modulus)


def test_memory_that_is_denied_all_the_same_is_a_refusal():
    def progress(*_):
        raise MemoryError

    with pytest.raises(jf.InputError, match="more memory than this process can have") as caught:
        jf.jordan_form([[1, 2], [3, 4]], progress=progress)
    assert isinstance(caught.value, MemoryError)
