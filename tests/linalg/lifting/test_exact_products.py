"""Dixon's expansion, and products of long entries."""

import random
from math import gcd

import flint
import pytest
from support import random_rows

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.echelon import inverse
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.padic import Expansion, System
from jordan_fast.linalg.lifting import dixon
from jordan_fast.linalg.lifting.dixon import FLINT_BITS, PILOTS, SHARED_BITS, solve
from jordan_fast.linalg.lifting.long_products import LongMultiplier
from jordan_fast.linalg.lifting.primes import Reducer, prime


def vectors(rows):
    return [Vector.from_ints(row) for row in rows]


def times(x, rows):
    return [int(entry) for entry in (flint.fmpz_mat([x]) * flint.fmpz_mat(rows)).entries()]


def check_digits(rows, targets, p, scale=1):
    reciprocal = inverse(Residues.stack([row.residues(Modulus(p)) for row in vectors(rows)]))
    expansion = Expansion(System(vectors(rows), reciprocal), vectors(targets), scale)
    for target, first, more in zip(
        targets, expansion.advance(2), expansion.advance(7), strict=True
    ):
        digits = [digit.ints() for digit in first + more]
        x = times([p**i for i in range(9)], digits)
        assert all(abs(entry) <= p // 2 + 2 for digit in digits for entry in digit)
        assert [entry % p**9 for entry in times(x, rows)] == [scale * b % p**9 for b in target]


@pytest.mark.parametrize("p", [prime(0), 2**26 - 5, 1048583])
@pytest.mark.parametrize(
    ("n", "bits", "target_bits"), [(1, 3, 3), (5, 3, 400), (5, 400, 3), (30, 26, 26), (13, 100, 90)]
)
def test_digits(instruction_set, p, n, bits, target_bits):
    targets = [*random_rows(n, 1, 2**target_bits)[:5], [0] * n]
    check_digits(random_rows(n, 0, 2**bits), targets, p)
    check_digits(random_rows(n, 0, 2**bits), targets, p, -(3**100))


@pytest.mark.parametrize("n", [11, 22, 44, 45, 89, 90])
@pytest.mark.parametrize("width", range(23, 27))
def test_digits_at_the_worst_limbs(n, width):
    # Every product has one sign, and each digit and limb is about as large as it can be.
    p = prime(0)
    worst = sum((2 ** (width - 1) - 1) << width * i for i in range(3))
    rows = [[worst - 2 * (i == j) for j in range(n)] for i in range(n)]
    x = sum((p // 2 - 1) * p**i for i in range(9))
    check_digits(rows, [times([x] * n, rows), times([-x] * n, rows)], p)
    check_digits(rows, [[worst] * n, [-worst] * n], p, x)


def test_a_system_that_is_singular_modulo_the_prime_is_refused():
    with pytest.raises(ZeroDivisionError):
        solve(vectors([[1, 1], [1, 1 + prime(0)]]), vectors([[1, 0]]), Modulus(prime(0)), 16)


@pytest.mark.parametrize(
    ("n", "bits"), [(1, 2), (7, 4), (40, 4), (6, 300), (2, FLINT_BITS - 1), (2, FLINT_BITS + 2)]
)
def test_solve(spy, n, bits):
    by_flint = spy(dixon, "_by_flint")
    rows = random_rows(n, 0, 2 ** (bits - 2))
    rows[0][0] = 3 << bits - 2
    targets = [rows[-1], [0] * n, *random_rows(n, 1, 10**30)[:2]]
    solutions = solve(vectors(rows), vectors(targets), Modulus(prime(0)), 16)
    assert bool(by_flint) == (bits > FLINT_BITS)
    for (*x, d), target in zip(solutions, targets, strict=True):
        assert d > 0
        assert times(x, rows) == [d * entry for entry in target]
        assert by_flint or gcd(d, *x) == 1


def check_solutions(rows, targets):
    solutions = solve(vectors(rows), vectors(targets), Modulus(prime(0)), 16)
    for (*x, d), target in zip(solutions, targets, strict=True):
        assert d > 0
        assert times(x, rows) == [d * entry for entry in target]


@pytest.mark.parametrize("count", [2 * PILOTS, 2 * PILOTS + 1, 30])
def test_many_targets_share_a_denominator(spy, count):
    shared = spy(dixon, "_as_numerators")
    check_solutions(random_rows(30), [*random_rows(30, 1)[: count - 1], [0] * 30])
    assert [all(call.result) for call in shared] == [True] * (count > 2 * PILOTS)


def test_a_target_with_another_denominator_or_size_is_solved_alone(spy):
    shared = spy(dixon, "_as_numerators")
    targets = [[k, 0] for k in range(1, 9)] + [[1, 1], [10**40, 0], [5, 7**30]]
    check_solutions([[3**50, 0], [0, 7**30]], targets)
    assert [x is None for x in shared[0].result] == [False] * 4 + [True, True, False]


@pytest.mark.parametrize("bits", [SHARED_BITS, SHARED_BITS + 1])
def test_pilots_with_unrelated_denominators_lead_nowhere(spy, bits):
    shared = spy(dixon, "_as_numerators")
    check_solutions([[3**50, 0], [0, 2**bits]], [[1, 0], [0, 1]] * 5)
    assert any(shared[0].result) == (bits == SHARED_BITS)


def test_systems_with_nothing_to_solve():
    modulus = Modulus(prime(0))
    assert solve([], vectors([[], []]), modulus, 16) == [[1], [1]]
    assert solve(vectors([[2]]), [], modulus, 16) == []


@pytest.mark.parametrize("n", [1, 7, 31])
@pytest.mark.parametrize("bits", [1, 47, 48, 191, 500])
def test_long_products(n, bits):
    rng, top = random.Random(bits), 2**bits - 1
    worst = sum((2**47 - 1) << 48 * i for i in range(40))
    for rows in ([[top] * n] * n, random_rows(n, size=top)):
        action = Reducer(Vector.from_ints([x for row in rows for x in row]), n)
        multiplier = LongMultiplier(action, n, bits)
        mixed = [rng.randint(-worst, worst) >> rng.randrange(2000) for _ in range(n)]
        for x in ([0] * n, [1] * n, [worst] * n, [-worst] * n, mixed):
            assert multiplier.apply(Vector.from_ints(x)).ints() == times(x, rows)
