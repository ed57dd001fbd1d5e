from math import prod

import pytest
from support import PRIMES, case, flint_matrix, hidden, random_blocks, random_rows

from jordan_fast.fields.registry import from_spec
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.faddeev import adjugate_columns, expand, recurrence
from jordan_fast.kernels.hessenberg import Hessenberg
from jordan_fast.kernels.stacked import StackedReduction
from jordan_fast.linalg.lifting.primes import prime


def residues(rows, p):
    entries = [int(entry) for entry in flint_matrix(rows, p).entries()]
    return Residues.from_ints(Modulus(p), len(rows), len(rows[0]), entries)


def ints(polynomial):
    return [int(c) for c in polynomial.coeffs()]


@pytest.mark.parametrize("p", [p for p in PRIMES if p > 40])
@pytest.mark.parametrize("n", [1, 2, 7, 33])
def test_the_recurrence(instruction_set, n, p):
    rows = random_rows(n, size=p)
    assert recurrence(residues(rows, p)).ints() == ints(flint_matrix(rows, p).charpoly())


def test_the_recurrence_on_worst_residues_past_the_exact_depth():
    p, n = prime(0), 257
    expected = [0] * (n - 1) + [-n * (p // 2) % p, 1]
    assert recurrence(residues([[p // 2] * n] * n, p)).ints() == expected


def test_the_recurrence_refuses_a_small_characteristic():
    with pytest.raises(ValueError, match="divides by"):
        recurrence(residues(random_rows(3), 3))


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("n", [1, 5, 32, 33, 70])
def test_hessenberg(instruction_set, n, p):
    sparse = [[int(x > 7) for x in row] for row in random_rows(n)]
    for rows in (random_rows(n, size=p), sparse, hidden(random_blocks(n, p, seed=n), sweeps=1)):
        parts = [from_spec(p).polynomial(f.ints()) for f in Hessenberg(residues(rows, p)).parts]
        assert prod(parts) == flint_matrix(rows, p).charpoly()


def paper_digits(p):
    action = residues(case("faddeev-3.1.3")["matrix"], p).transpose()
    b = adjugate_columns(action, recurrence(action), Residues.identity(action.modulus, 6))
    return action, expand(b, residues([[-2, 0, 1]], p), 2)


def test_the_digits_are_chains():
    p = prime(0)
    action, digits = paper_digits(p)
    c = [Residues.from_ints(action.modulus, 6, 6, row.ints()) for row in digits.split()]
    images = [(digit @ action @ action).minus(digit, [2] * 6) for digit in c]
    assert all(c)
    assert not any(images[:2])
    assert [image.ints() for image in images[2:]] == [digit.ints() for digit in c[:2]]


def test_the_reduction_finds_the_papers_chain():
    p = prime(0)
    reduction = StackedReduction(residues([[-2, 0, 1]], p), 2, 6)
    assert reduction.feed(paper_digits(p)[1])
    assert reduction.complete
    assert reduction.lengths == [2]


def test_a_wrong_polynomial_is_noticed():
    action, wrong = residues([[1, 2], [3, 4]], 101), residues([[-1, -5, 1]], 101)
    assert adjugate_columns(action, wrong, Residues.identity(action.modulus, 2)) is None
