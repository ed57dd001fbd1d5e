"""Threads that share products, and the errands that their caller runs meanwhile."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import flint
import pytest
from support import check_form, hidden, random_blocks, random_rows

import jordan_fast as jf
from jordan_fast._columns import ERRAND_ENTRIES, WORD_BITS, Columns
from jordan_fast._run import THREAD_WORK, Run
from jordan_fast.kernels._arithmetic import Modulus, Residues, Team
from jordan_fast.kernels._integers import Vector
from jordan_fast.kernels._products import Multiplier


def residues(rows, p):
    return Residues.from_ints(Modulus(p), len(rows), len(rows[0]), [x for r in rows for x in r])


@cache
def square_and_its_square():
    matrix = residues(random_rows(200), 1048583)
    return matrix, (matrix @ matrix).ints()


def multiply_until(seen):
    """An errand runs only if its thread is not outrun, so one product may not show it."""
    matrix, expected = square_and_its_square()
    for _ in range(200):
        assert (matrix @ matrix).ints() == expected
        if seen:
            return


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


def test_an_errand_runs_on_the_calling_thread_and_may_multiply():
    def errand():
        seen.append((threading.get_ident(), (matrix @ matrix).ints() == expected))
        return False

    seen, (matrix, expected) = [], square_and_its_square()
    with Team(2) as team:
        team.errand = errand
        multiply_until(seen)
    assert set(seen) == {(threading.get_ident(), True)}
    assert team.errand is None


def test_an_endless_errand_ends_with_the_product():
    seen = []
    with Team(3) as team:
        team.errand = lambda: seen.append(None) or True
        multiply_until(seen)
    assert seen


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
@pytest.mark.parametrize("reported", [False, True])
def test_an_errands_error_reaches_the_caller(error, reported):
    def errand():
        seen.append("errand")
        raise error

    def work():
        with Run(2) as run:
            run.team.errand = errand
            multiply_until(seen)
            multiply_until(seen)
            if reported:
                run.report("proof", 0, 1)
            seen.append("end")

    seen = []
    with pytest.raises(error):
        work()
    assert seen == (["errand"] if reported else ["errand", "end"])


def test_teams_nest():
    seen = []
    with Team(2) as outer:
        outer.errand = lambda: seen.append("outer")
        with Team(3) as inner:
            inner.errand = lambda: seen.append("inner")
            multiply_until(seen)
        assert set(seen) == {"inner"}
        seen.clear()
        multiply_until(seen)
    assert set(seen) == {"outer"}


@pytest.mark.parametrize("errands", range(8))
def test_columns_are_right_wherever_the_errands_stop(errands):
    n = 2 * ERRAND_ENTRIES + 1
    rows = [random_rows(n, bits, 2**bits)[0] for bits in (WORD_BITS - 2, WORD_BITS + 9, 300, 400)]
    short, first, second, unused = (Vector.from_ints(row) for row in rows)
    columns, team = Columns(), Team(2)
    columns.overlap(team)
    columns.expect([short])
    assert team.errand is None
    columns.expect([first, short, first, unused, second])
    assert all(team.errand() for _ in range(errands))
    matrix = columns.matrix(n, [second, first, short, first])
    assert matrix.transpose().tolist() == [rows[2], rows[1], rows[0], rows[1]]
    assert not team.errand()


@pytest.mark.parametrize(("work", "pooled"), [(THREAD_WORK - 1, False), (THREAD_WORK, True)])
def test_only_enough_work_goes_to_other_threads(work, pooled):
    with Run(2) as run:
        results = list(run.map(lambda item: (item, threading.get_ident()), range(9), work))
    assert [item for item, _ in results] == list(range(9))
    assert all((thread != threading.get_ident()) == pooled for _, thread in results)


@pytest.mark.parametrize("kind", ["generic", "derogatory"])
@pytest.mark.parametrize("modulus", [None, 2, 2**61 - 1])
def test_the_basis_is_the_same_where_products_are_shared(spy, kind, modulus):
    errands, n = spy(Columns, "_convert_some"), 170 if modulus is None else 260
    rows = random_rows(n) if kind == "generic" else hidden(random_blocks(n, modulus, 1), sweeps=5)
    first, *others = (jf.rational_jordan_form(rows, modulus=modulus, threads=t) for t in (1, 2, 5))
    assert all(form.P == first.P and form.J == first.J for form in others)
    assert errands or (kind, modulus) != ("generic", None)
    assert jf.verify(rows, *first, modulus=modulus)


def test_calls_from_several_threads_do_not_meet():
    def solve(seed):
        blocks = random_blocks(60, None, seed)
        rows = hidden(blocks, seed, sweeps=4)
        return rows, jf.rational_jordan_form(rows, threads=2), blocks

    with ThreadPoolExecutor(3) as pool:
        for rows, form, blocks in pool.map(solve, range(6)):
            check_form(rows, form, blocks)
