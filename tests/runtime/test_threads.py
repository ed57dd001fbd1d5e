"""Threads that share products."""

import threading
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest
from support import check_form, hidden, needs_linux, random_blocks, random_rows, running_threads

import jordan_fast as jf
from jordan_fast.kernels.arithmetic import Modulus, Residues, Team
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.products import Multiplier
from jordan_fast.runtime import run as run_module
from jordan_fast.runtime.run import THREAD_WORK, Run


def residues(rows, p):
    return Residues.from_ints(Modulus(p), len(rows), len(rows[0]), [x for r in rows for x in r])


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize(("p", "n"), [(1048583, 301), (2**61 - 1, 251), (2**64 + 13, 53)])
def test_shared_products_of_residues(threads, p, n):
    right = residues(random_rows(n, size=p), p)
    lefts = [right.take(range(count)) for count in (1, 3, 50)]
    expected = [(left @ right).ints() for left in lefts]
    with Team(threads):
        assert [(left @ right).ints() for left in lefts] == expected
        assert [(left @ right.packed()).ints() for left in lefts] == expected


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize("kind", ["dense", "sparse", "long"])
def test_shared_products_of_integers(threads, kind):
    rows = random_rows(101, size=2**90 if kind == "long" else 20)
    if kind == "sparse":
        rows = [[x * (x == 20) for x in row] for row in rows]
    multiplier = Multiplier([Vector.from_ints(row) for row in rows])
    assert multiplier.sparse == (kind == "sparse")
    for count in (1, 2, 23):
        xs = random_rows(101, 1, 2**1500)[:count]
        with Team(threads):
            images = multiplier.apply([Vector.from_ints(x) for x in xs])
        assert [v.ints() for v in images] == (flint.fmpz_mat(xs) * flint.fmpz_mat(rows)).tolist()


def test_teams_nest():
    matrix = residues(random_rows(200), 1048583)
    expected = (matrix @ matrix).ints()
    with Team(2):
        with Team(3):
            assert (matrix @ matrix).ints() == expected
        assert (matrix @ matrix).ints() == expected


@pytest.mark.parametrize(("work", "pooled"), [(THREAD_WORK - 1, False), (THREAD_WORK, True)])
def test_only_enough_work_goes_to_other_threads(work, pooled):
    with Run(2) as run:
        results = list(run.map(lambda item: (item, threading.get_ident()), range(9), work))
    assert [item for item, _ in results] == list(range(9))
    assert all((thread != threading.get_ident()) == pooled for _, thread in results)


def test_a_call_works_alone_before_it_starts_a_pool(monkeypatch):
    monkeypatch.setattr(run_module, "POOL_WORK", 6 * THREAD_WORK)

    def task(item):
        return item, threading.current_thread() is caller

    caller = threading.current_thread()
    with Run(2) as run:
        results = [x for items in ("abc", "defg", "hi") for x in run.map(task, items, THREAD_WORK)]
    assert results == [(item, item < "f") for item in "abcdefghi"]


@needs_linux
def test_a_call_works_alone_before_it_starts_a_team(monkeypatch):
    monkeypatch.setattr(run_module, "TEAM_WORK", 2.5 * 100**3)
    matrix = residues(random_rows(100), 1048583)
    before, started, products = running_threads(), [], []
    with Run(2):
        for _ in range(4):
            products.append((matrix @ matrix).ints())
            started.append(len(running_threads() - before))
    assert (started, products[1:]) == ([0, 0, 1, 1], products[:-1])


@pytest.mark.parametrize("kind", ["generic", "derogatory"])
@pytest.mark.parametrize("modulus", [None, 2, 2**61 - 1])
def test_the_basis_is_the_same_where_products_are_shared(kind, modulus):
    n = 170 if modulus is None else 260
    rows = random_rows(n) if kind == "generic" else hidden(random_blocks(n, modulus, 1), sweeps=5)
    first, *others = (jf.rational_jordan_form(rows, modulus=modulus, threads=t) for t in (1, 2, 5))
    assert all(form.P == first.P and form.J == first.J for form in others)
    assert jf.verify(rows, *first, modulus=modulus)


def test_calls_from_several_threads_do_not_meet():
    def solve(seed):
        blocks = random_blocks(60, None, seed)
        rows = hidden(blocks, seed, sweeps=4)
        return rows, jf.rational_jordan_form(rows, threads=2), blocks

    with ThreadPoolExecutor(3) as pool:
        for rows, form, blocks in pool.map(solve, range(6)):
            check_form(rows, form, blocks)
