"""Shortest recurrences and small roots."""

import random
from math import prod

import flint
import pytest

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.roots import small_roots
from jordan_fast.kernels.sequences import shared_recurrence
from jordan_fast.linalg.lifting.primes import prime


def residues(rows, p):
    return Residues.from_ints(Modulus(p), len(rows), len(rows[0]), [x for r in rows for x in r])


def windows(sequences, order):
    return [s[t : t + order + 1] for s in sequences for t in range(len(s) - order)]


def has_recurrence(sequences, order, p):
    rows = windows(sequences, order)
    return not rows or (
        flint.nmod_mat(rows, p).rank() == flint.nmod_mat([row[:-1] for row in rows], p).rank()
    )


@pytest.mark.parametrize("p", [2, 3, 13, prime(0)])
def test_the_recurrence_is_the_shortest_for_any_sequences(instruction_set, p):
    rng = random.Random(p)
    for _ in range(150):
        size, density = rng.randint(1, 14), rng.choice((0, 0.1, 0.4, 1))
        sequences = [
            [rng.randrange(p) * (rng.random() < density) for _ in range(size)]
            for _ in range(rng.randint(1, 4))
        ]
        found = shared_recurrence(residues(sequences, p)).ints()
        order = len(found) - 1
        assert found[-1] == 1
        for window in windows(sequences, order):
            assert sum(c * x for c, x in zip(found, window, strict=True)) % p == 0
        assert order == 0 or not has_recurrence(sequences, order - 1, p)


@pytest.mark.parametrize(("order", "count"), [(1, 8), (20, 1), (70, 8), (300, 8)])
def test_several_sequences_need_fewer_terms(instruction_set, order, count):
    p, rng = prime(0), random.Random(order)
    tail = [rng.randrange(p) for _ in range(order)]
    sequences = [[rng.randrange(p) for _ in range(order)] for _ in range(count)]
    for terms in sequences:
        for _ in range(order // count + 3):
            terms.append(-sum(c * x for c, x in zip(tail, terms[-order:], strict=True)) % p)
    assert shared_recurrence(residues(sequences, p)).ints() == [*tail, 1]


@pytest.mark.parametrize("limit", [0, 1, 9, 10, 1024])
@pytest.mark.parametrize("rest", [[1], [1, 0, 1]])
def test_small_roots(instruction_set, limit, rest):
    p, roots = prime(0), [(-1025, 1), (-1024, 2), (-10, 1), (0, 3), (1, 40), (9, 1), (1024, 1)]
    powers = (flint.nmod_poly([-root, 1], p) ** power for root, power in roots)
    polynomial = [int(c) for c in prod(powers, start=flint.nmod_poly(rest, p)).coeffs()]
    expected = [(root, power) for root, power in roots if abs(root) <= limit]
    assert small_roots(residues([polynomial], p), limit) == expected


@pytest.mark.parametrize(
    ("polynomial", "roots"), [([7], []), ([-3, 1], [(3, 1)]), ([0, 0, 0, 1], [(0, 3)])]
)
def test_a_root_may_use_up_the_polynomial(polynomial, roots):
    assert small_roots(residues([polynomial], 101), 50) == roots


def test_what_the_kernels_cannot_take_is_refused():
    for polynomial, p, limit in (([0, 0], 101, 5), ([1, 1], 101, 51), ([1, 1], 2**31 - 1, 5)):
        with pytest.raises(ValueError, match="too large or too small"):
            small_roots(residues([polynomial], p), limit)
    with pytest.raises(ValueError, match="too large"):
        shared_recurrence(residues([[1, 2]], 2**31 - 1))
