"""The default method over Q: each route, threshold and retry, seen to run and to be right."""

import math
import random
from fractions import Fraction

import flint
import pytest
from support import (
    blocks_of,
    check_form,
    flint_matrix,
    hidden,
    irreducible,
    random_blocks,
    random_rows,
    scramble,
)

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg import integer_operator
from jordan_fast.linalg.certificate import RefutedError
from jordan_fast.linalg.integer_operator import (
    GMP_BITS,
    LONG_BITS,
    LONG_SIZE,
    PYTHON_BITS,
    IntegerOperator,
)
from jordan_fast.linalg.lifting import dixon
from jordan_fast.linalg.lifting.long_products import LongMultiplier
from jordan_fast.linalg.lifting.multimodular import RowLift
from jordan_fast.linalg.lifting.primes import prime
from jordan_fast.methods import base
from jordan_fast.methods.auto import cofactors, invariants, kernel_powers, rationals
from jordan_fast.methods.auto.annihilation import annihilates, fixes_multiplicities
from jordan_fast.methods.auto.attempt import UnluckyError
from jordan_fast.methods.auto.invariants import (
    KRYLOV_DEGREE,
    MANY_ROOTS,
    SMALL_ROOT,
    InvariantFactors,
)
from jordan_fast.methods.auto.plan import PLANNED_SIZE, SMALL_PRIMES, TIDY_SIZE, Plan
from jordan_fast.methods.auto.rationals import ATTEMPTS, FEW_ROOTS, SEQUENCE_ROOM
from jordan_fast.methods.faddeev.few_columns import PrimaryComponent
from jordan_fast.methods.faddeev.modular import FaddeevOverQ
from jordan_fast.runtime.run import Run

pytestmark = pytest.mark.usefixtures("general_route")

MIXED = {(-3, 1): [4, 2, 2, 1], (2, 1): [1], (-2, 0, 1): [3, 2, 1, 1], (1, 1, 0, 1): [2, 1]}


@pytest.fixture
def solve(spy):
    """Checks a form, and that it took so many attempts: a retry would hide a broken route."""
    attempts_made, proofs = spy(rationals, "chains"), spy(base, "certify")
    fallbacks = spy(FaddeevOverQ, "candidates")

    def checked(rows, blocks=None, attempts=1, pseudo=False):
        del attempts_made[:], proofs[:], fallbacks[:]
        form = jf.rational_jordan_form(rows, pseudo, threads=1)
        check_form(rows, form, blocks, pseudo=pseudo)
        assert len(attempts_made) + len(fallbacks) == attempts
        return form

    checked.attempts_made, checked.proofs, checked.fallbacks = attempts_made, proofs, fallbacks
    return checked


@pytest.fixture
def force(monkeypatch):
    """Overrules the plan: "by_adjugate", "cofactors", "kernels", or "both" of the last two."""

    def by_adjugate(plan, keys):
        divisors = [(key, *plan._divisors[key]) for key in keys]
        return (
            {key: PrimaryComponent(f, ks[0], sum(ks), len(ks)) for key, f, ks in divisors},
            0,
            math.inf,
        )

    def choose(route):
        def by_cofactors(plan, keys):
            count = {"cofactors": len, "kernels": lambda _: 0, "both": lambda ks: ks.count(ks[0])}
            return {key: count[route](plan._divisors[key][1]) for key in keys}

        monkeypatch.setattr(
            Plan, "by_adjugate", by_adjugate if route == "by_adjugate" else lambda *_: ({}, 0, 0)
        )
        monkeypatch.setattr(Plan, "by_cofactors", by_cofactors)

    return choose


def invariants_of(rows):
    return InvariantFactors(IntegerOperator(exact_matrix(rows, None)), 0, Run())


def with_roots(roots):
    return {(-root, 1): [1] for root in roots}


def dense_factor(degree):
    return irreducible(degree, None, random.Random(degree))


def sheared(rows, multiplier):
    """A similar matrix, whose entries and generators are as long as the multiplier makes them."""
    rows = [list(row) for row in rows]
    rows[0] = [a + multiplier * b for a, b in zip(rows[0], rows[1], strict=True)]
    for row in rows:
        row[1] -= multiplier * row[0]
    return scramble(rows, seed=1)


@pytest.mark.parametrize("seed", range(36))
def test_the_two_methods_agree_at_the_first_attempt(solve, seed):
    blocks = random_blocks(1 + seed, None, seed)
    rows, pseudo = hidden(blocks, seed, sweeps=seed % 7), bool(seed % 2)
    form = solve(rows, blocks, pseudo=pseudo)
    assert form.J == jf.rational_jordan_form(rows, pseudo, method="faddeev").J
    for question in (jf.jordan_structure, jf.charpoly, jf.minpoly):
        assert question(rows) == question(rows, method="faddeev")


@pytest.mark.parametrize("route", ["by_adjugate", "cofactors", "kernels", "both"])
@pytest.mark.parametrize("seed", range(8))
def test_each_route_alone(solve, force, spy, route, seed):
    force(route)
    ran = {
        "by_adjugate": spy(rationals, "adjugate_reductions"),
        "cofactors": spy(rationals, "cofactor_generators"),
        "kernels": spy(rationals, "lifted_kernel_generators"),
    }
    blocks = random_blocks(14 + 4 * seed, None, seed) | {(-7, 1): [2, 1]} if seed else MIXED
    solve(hidden(blocks, seed, sweeps=seed % 5), blocks)
    expected = {"cofactors", "kernels"} if route == "both" else {route}
    assert {name for name, calls in ran.items() if calls} == expected


@pytest.mark.parametrize("route", ["by_adjugate", "cofactors", "kernels", "both"])
@pytest.mark.parametrize(
    "blocks",
    [
        {(0, 1): [2]},
        {(0, 1): [2, 1]},
        {(0, 1): [1], (-1, 1): [1]},
        {(1, 0, 1): [1, 1]},
        {(1, 0, 1): [3, 1]},
        {(5, 1): [3, 3, 2, 1, 1]},
    ],
    ids=str,
)
def test_each_route_on_the_least_shapes(solve, force, route, blocks):
    force(route)
    for sweeps in (0, 3):
        solve(hidden(blocks, sweeps=sweeps), blocks)


@pytest.mark.parametrize(
    ("blocks", "generator"),
    [
        ({(-4, 1): [1]}, "unit"),
        ({(0, 1): [1] * 5}, "unit"),
        ({(10**30, 1): [1] * 5}, "unit"),
        ({dense_factor(9): [1]}, "unit"),
        ({dense_factor(KRYLOV_DEGREE + 1): [1]}, "start"),
        ({dense_factor(KRYLOV_DEGREE // 2 + 1): [2]}, "start"),
    ],
)
def test_generators_at_hand_need_no_plan(solve, spy, blocks, generator):
    plans = spy(rationals, "Plan")
    solve(hidden(blocks), blocks)
    [call] = solve.attempts_made
    first = call.result[0].generators[0]
    assert not plans
    if generator == "start":
        assert first is call.args[0].start
    else:
        assert first.ints() == Vector.unit(first.n, 0).ints()


@pytest.mark.parametrize(("sweeps", "by_units"), [(2, False), (150, True)])
def test_both_ways_of_assembling_a_projection(solve, force, spy, sweeps, by_units):
    force("cofactors")
    weights = spy(cofactors, "_rows")
    blocks = {(-1, 1): [5, 3, 3, 1], (50, 1): [1]} | with_roots(range(2, 5))
    solve(hidden(blocks, sweeps=sweeps), blocks)
    assert bool(weights) == by_units


@pytest.mark.parametrize(("sweeps", "lifted"), [(0, False), (12, True)])
def test_kernels_lift_only_what_one_prime_does_not_show(solve, force, spy, sweeps, lifted):
    force("kernels")
    expansions = spy(dixon, "Expansion")
    solve(hidden(MIXED, sweeps=sweeps), MIXED)
    assert bool(expansions) == lifted


@pytest.mark.parametrize("route", ["cofactors", "kernels"])
def test_systems_of_long_entries_go_to_flint(solve, force, spy, route):
    force(route)
    solved = spy(dixon, "_by_flint")
    blocks = {(-1, 1): [2, 1], (1, 0, 1): [2, 1]}
    solve(sheared(hidden(blocks), 3**dixon.FLINT_BITS), blocks)
    assert solved


def test_the_plan_follows_the_shape(solve, spy):
    def routes(blocks, sweeps):
        del by_adjugate[:], by_cofactors[:], steps[:]
        solve(hidden(blocks, sweeps=sweeps), blocks)
        return bool(by_adjugate), bool(by_cofactors), bool(steps)

    by_adjugate, by_cofactors = (
        spy(rationals, "adjugate_reductions"),
        spy(rationals, "cofactor_generators"),
    )
    steps = spy(rationals, "lifted_kernel_generators")
    assert routes(with_roots(range(60)), 1) == (True, False, False)
    assert routes({(-1, 1): [30], (1, 1): [30]}, 8)[1:] == (True, False)
    assert routes({(0, 1): [20] + [1] * 50, (1, 1): [5]}, 8) == (False, True, True)


@pytest.mark.parametrize(("n", "echelon"), [(TIDY_SIZE, True), (TIDY_SIZE + 1, False)])
def test_a_small_basis_is_made_of_echelon_vectors(solve, spy, n, echelon):
    by_adjugate, by_cofactors = (
        spy(rationals, "adjugate_reductions"),
        spy(rationals, "cofactor_generators"),
    )
    blocks = {(-1, 1): [n - 3], (-2, 1): [3]}
    solve(hidden(blocks), blocks)
    assert (bool(by_adjugate), bool(by_cofactors)) == (echelon, not echelon)


@pytest.mark.parametrize(("n", "planned"), [(PLANNED_SIZE - 1, False), (PLANNED_SIZE, True)])
def test_costs_are_estimated_from_a_size_on(solve, spy, n, planned):
    estimates = spy(Plan, "_split")
    blocks = random_blocks(n, None, seed=2)
    solve(hidden(blocks), blocks)
    assert bool(estimates) == planned


@pytest.mark.parametrize(("primes", "enough"), [(1, True), (SMALL_PRIMES, False)])
def test_the_adjugate_hands_on_what_its_primes_do_not_lift(solve, spy, primes, enough):
    by_adjugate, by_cofactors = (
        spy(rationals, "adjugate_reductions"),
        spy(rationals, "cofactor_generators"),
    )
    solve([[0, 0], [2 ** (23 * primes), 1]], with_roots([0, 1]))
    assert bool(by_cofactors) != enough
    assert len(by_adjugate) < SMALL_PRIMES if enough else len(by_adjugate) == SMALL_PRIMES


@pytest.mark.parametrize("degree", [KRYLOV_DEGREE, KRYLOV_DEGREE + 1])
@pytest.mark.parametrize("others", [{}, {(-2, 1): [2, 1], (0, 1): [1]}], ids=["alone", "roots"])
def test_the_minimal_polynomial_by_reductions_or_sequences(solve, spy, degree, others):
    reductions, sequences = (
        spy(InvariantFactors, "_by_reductions"),
        spy(InvariantFactors, "_by_sequences"),
    )
    blocks = {dense_factor(degree): [1]} | others
    solve(hidden(blocks), blocks)
    assert (len(reductions), len(sequences)) == ((1, 0) if degree == KRYLOV_DEGREE else (0, 1))


@pytest.mark.parametrize("seed", range(10))
def test_sequences_find_polynomials_of_any_shape(solve, spy, monkeypatch, seed):
    monkeypatch.setattr(invariants, "KRYLOV_DEGREE", 0)
    sequences = spy(InvariantFactors, "_by_sequences")
    blocks = random_blocks(1 + 4 * seed, None, seed) | {(7, 0, 1): [1]}
    solve(hidden(blocks, seed), blocks)
    assert len(sequences) == 1


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("root", "seen"), [(SMALL_ROOT, True), (SMALL_ROOT + 1, False)])
def test_one_prime_shows_small_roots(solve, spy, root, seen, sign):
    reductions = spy(InvariantFactors, "_by_reductions")
    blocks = {(-sign * root, 1): [2, 1], (-1, 1): [1]}
    solve(hidden(blocks), blocks)
    assert ((sign * root, 2) in solve.attempts_made[0].args[0].roots) == seen
    assert bool(reductions) != seen


@pytest.mark.parametrize(("count", "seen"), [(MANY_ROOTS - 1, False), (MANY_ROOTS, True)])
def test_a_second_prime_shows_many_large_roots(solve, count, seen):
    # Modulo a prime of the form 4k + 3, x² + c² has no root.
    assert prime(0) % 4 == 3
    large = [(-1) ** i * (5000 + i) for i in range(count)]
    blocks = with_roots([3, *large])
    blocks |= {(c * c, 0, 1): [1] for c in range(1, KRYLOV_DEGREE // 2 + 1)}
    solve(hidden(blocks, sweeps=1), blocks)
    roots = {root for root, _ in solve.attempts_made[0].args[0].roots}
    assert roots == ({3, *large} if seen else {3})


@pytest.mark.parametrize("shift", [10**7, -(2**24), prime(0) + 5000])
def test_a_cluster_of_roots_beyond_the_prime_is_not_taken_for_its_residues(solve, shift):
    large = [shift + i for i in range(KRYLOV_DEGREE)]
    blocks = with_roots([*large, 70000, -80000])
    solve(hidden(blocks, sweeps=3), blocks)
    assert sorted(solve.attempts_made[0].args[0].roots) == [(-80000, 1), (70000, 1)]


def filled(n, bits):
    """A matrix whose entries have exactly this bound in the engine's eyes."""
    rows = random_rows(n, size=2 ** (bits - 3))
    rows[0][0] = 3 << (bits - 2)
    assert Vector.from_ints([x for row in rows for x in row]).bits == bits
    return rows


@pytest.mark.parametrize(
    ("n", "bits", "route"),
    [
        (LONG_SIZE, LONG_BITS, "primes"),
        (LONG_SIZE - 1, LONG_BITS, "limbs"),
        (LONG_SIZE, LONG_BITS - 1, "limbs"),
        (3, GMP_BITS - 1, "limbs"),
        (3, GMP_BITS + 2, "gmp"),
    ],
)
def test_products_of_long_entries(solve, spy, n, bits, route):
    by_primes, by_gmp = spy(LongMultiplier, "apply"), spy(integer_operator, "_by_gmp")
    rows = filled(n, bits)
    operator, vector = IntegerOperator(exact_matrix(rows, None)), random_rows(n, 1, 4**bits)[0]
    [image] = operator.apply([operator.vector(vector)])
    assert image.ints() == [sum(a * x for a, x in zip(row, vector, strict=True)) for row in rows]
    assert (bool(by_primes), bool(by_gmp)) == (route == "primes", route == "gmp")
    solve(rows)


@pytest.mark.parametrize("route", ["cofactors", "kernels", "both"])
@pytest.mark.parametrize("product", ["primes", "gmp"])
def test_each_route_with_each_product(solve, force, spy, monkeypatch, product, route):
    force(route)
    if product == "gmp":
        monkeypatch.setattr(integer_operator, "GMP_BITS", 0)
        calls = spy(integer_operator, "_by_gmp")
    else:
        monkeypatch.setattr(integer_operator, "LONG_BITS", 0)
        calls = spy(LongMultiplier, "apply")
    solve(hidden(MIXED, sweeps=4), MIXED)
    assert calls


@pytest.mark.parametrize("bits", [PYTHON_BITS - 20, PYTHON_BITS + 1])
def test_contents_on_both_sides_of_gmp(bits):
    operator, common = IntegerOperator(exact_matrix([[1]], None)), 2**bits - 1
    rows = [[6, 0, 0, 6, -12, 3], [0] * 6, [9, 9, 9, 9, 9, -2]]
    vectors = [operator.vector([common * x for x in row]) for row in rows]
    assert [vector.ints() for vector in operator.primitive(vectors)] == rows


def errors(calls):
    return [type(call.error) for call in calls]


def raised_in(call):
    traceback = call.error.__traceback__
    while traceback.tb_next:
        traceback = traceback.tb_next
        if (name := traceback.tb_frame.f_code.co_name) != "watched":
            last = name
    return last


def test_later_primes_contradict_the_degree(solve):
    blocks = with_roots([5000, 5000 + prime(0)])
    solve(hidden(blocks), blocks, attempts=2)
    assert raised_in(solve.attempts_made[0]) == "lift"


def test_a_sequence_contradicts_the_degree(solve, monkeypatch):
    monkeypatch.setattr(invariants, "KRYLOV_DEGREE", 1)
    blocks = {(1, 0, 1): [1], (1 + prime(0), 0, 1): [1]}
    solve(hidden(blocks), blocks, attempts=2)
    assert raised_in(solve.attempts_made[0]) == "lift"
    assert solve.attempts_made[1].args[0].start is not None


def test_a_root_that_looks_small_does_not_divide(solve):
    blocks = with_roots([1 + prime(0), 5000])
    solve(hidden(blocks), blocks, attempts=2)
    assert raised_in(solve.attempts_made[0]) == "_rootless"


def test_lengths_that_do_not_fill_the_space(solve):
    # Modulo p the two factors are one, so each seems to divide both invariant factors.
    p = prime(0)
    rows = [[5000, 1, 0], [0, 5000 + p, 0], [0, 0, 5000]]
    solve(rows, {(-5000, 1): [1, 1], (-5000 - p, 1): [1]}, attempts=2)
    assert raised_in(solve.attempts_made[0]) == "with_lengths"


def lowered_rank():
    """Chains of lengths 3 and 2, which the first prime takes for 3, 1 and 1."""
    rows = [[0] * 5 for _ in range(5)]
    rows[0][1], rows[1][2], rows[3][4] = 1, 1, prime(0)
    return rows, {(0, 1): [3, 2]}


def test_the_adjugate_finds_other_lengths(solve, monkeypatch):
    monkeypatch.setattr(rationals, "RowLift", lambda keys, margin, *_: RowLift(keys, margin, 1))
    solve(*lowered_rank(), attempts=2)
    assert raised_in(solve.attempts_made[0]) == "_by_adjugate"


def test_the_adjugate_gives_up_on_a_wrong_polynomial(solve, force, spy):
    force("by_adjugate")
    lifts = spy(rationals, "RowLift")
    blocks = with_roots([1 + prime(0), 2])
    solve(sheared(hidden(blocks), 10**9), blocks, attempts=2)
    assert raised_in(solve.attempts_made[0]) == "_by_adjugate"
    assert lifts[0].result.hopeless


def test_dependent_equations_of_a_projection(solve, force, monkeypatch):
    def vectors(invariants, count):
        found = original(invariants, count)
        return found if invariants.attempt else [Vector.unit(invariants.operator.n, 2), *found[1:]]

    force("cofactors")
    original = InvariantFactors.vectors
    monkeypatch.setattr(InvariantFactors, "vectors", vectors)
    solve([[0, 1, 0], [0, 0, 0], [0, 0, 0]], {(0, 1): [2, 1]}, attempts=2)
    assert raised_in(solve.attempts_made[0]) == "corrections"


def test_kernels_find_too_few_generators(solve, force, monkeypatch):
    def nullspace(matrix):
        rows, pivots, free, basis = original(matrix)
        kept = range(len(free) - (matrix.modulus.p == prime(0)))
        return rows, pivots, free[: len(kept)], basis.take(kept)

    force("kernels")
    original = kernel_powers.nullspace
    monkeypatch.setattr(kernel_powers, "nullspace", nullspace)
    blocks = {(0, 1): [1, 1], (-1, 1): [1]}
    solve(hidden(blocks), blocks, attempts=2)
    assert raised_in(solve.attempts_made[0]) == "completed"


@pytest.mark.parametrize("route", ["cofactors", "kernels", "both"])
def test_the_certificate_refutes_what_one_prime_believed(solve, force, route):
    force(route)
    solve(*lowered_rank(), attempts=2)
    assert errors(solve.proofs) == [RefutedError, type(None)]


@pytest.mark.parametrize("unlucky", range(1, ATTEMPTS + 1))
def test_each_attempt_has_its_own_prime_and_then_faddeev_takes_over(solve, unlucky):
    operator = IntegerOperator(exact_matrix([[1]], None))
    primes = [InvariantFactors(operator, attempt, Run()).p for attempt in range(unlucky)]
    blocks = with_roots([5000, 5000 + math.prod(primes)])
    solve(hidden(blocks), blocks, attempts=unlucky + 1)
    assert len(set(primes)) == unlucky
    assert errors(solve.attempts_made)[:unlucky] == [UnluckyError] * unlucky
    assert len(solve.fallbacks) == (unlucky == ATTEMPTS)


@pytest.fixture
def ask(spy):
    """Checks three answers, and says which of them needed chains."""
    proofs = spy(rationals, "chains")

    def asked(rows, blocks):
        factors = {f: flint.fmpq_poly(flint_matrix([f]).entries()) for f in blocks}
        expected = {
            jf.charpoly: math.prod(factors[f] ** sum(sizes) for f, sizes in blocks.items()),
            jf.minpoly: math.prod(factors[f] ** sizes[0] for f, sizes in blocks.items()),
            jf.jordan_structure: jf.jordan_structure(rows, method="faddeev"),
        }
        assert blocks_of(expected[jf.jordan_structure]) == blocks
        needed = set()
        for question, answer in expected.items():
            del proofs[:]
            assert question(rows) == answer
            needed |= {question.__name__} if proofs else set()
        return needed

    return asked


ALL = {"charpoly", "minpoly", "jordan_structure"}


@pytest.mark.parametrize(
    ("blocks", "needed"),
    [
        ({(3, 1): [1]}, set()),
        ({(-1, 1): [4], (1, 0, 1): [2]}, set()),
        ({(-1, 1): [1, 1, 1], (1, 0, 1): [1, 1]}, set()),
        ({(-1, 1): [3, 1], (1, 0, 1): [2, 1], (5000, 1): [1, 1]}, set()),
        ({(-1, 1): [2, 2]}, {"jordan_structure"}),
        ({(-1, 1): [2, 1, 1]}, {"jordan_structure"}),
        ({dense_factor(KRYLOV_DEGREE + 1): [1], (0, 1): [1, 1]}, set()),
        (with_roots(range(FEW_ROOTS)), set()),
        (with_roots(range(FEW_ROOTS + 1)), ALL),
        # Exactly room·n terms, and then a few more.
        ({(0, 1): [1] * (2 * SEQUENCE_ROOM - 1), (-1, 1): [2 * SEQUENCE_ROOM - 1]}, set()),
        ({(0, 1): [1] * (2 * SEQUENCE_ROOM), (-1, 1): [2 * SEQUENCE_ROOM - 1]}, ALL),
    ],
)
def test_answers_that_need_no_chains(ask, blocks, needed):
    assert ask(hidden(blocks), blocks) == needed


def test_answers_without_chains_for_fractions(ask):
    rows = [[Fraction(x, 6) for x in row] for row in hidden({(-2, 1): [2, 1], (3, 0, 1): [1]})]
    assert ask(rows, {(Fraction(-1, 3), 1): [2, 1], (Fraction(1, 12), 0, 1): [1]}) == set()


def test_a_polynomial_that_annihilates_only_modulo_the_prime(ask):
    blocks = {(-1 - prime(0), 1): [1], (-2, 1): [1, 1]}
    assert not annihilates(invariants_of(hidden(blocks)))
    assert ask(hidden(blocks), blocks) == ALL


def test_a_lowered_rank_does_not_reach_the_structure(ask):
    assert ask(*lowered_rank()) == {"jordan_structure"}


def test_vectors_that_do_not_span_prove_nothing(ask, monkeypatch):
    def vectors(invariants, count):
        if invariants.attempt:
            return original(invariants, count)
        return [Vector.from_ints([1, 1 + j, 0]) for j in range(count)]

    # The guessed polynomial annihilates those vectors exactly, but not the third unit vector.
    original = InvariantFactors.vectors
    monkeypatch.setattr(InvariantFactors, "vectors", vectors)
    rows = [[1, 0, 0], [0, 2, 0], [0, 0, 2 + prime(0)]]
    assert ask(rows, with_roots([1, 2, 2 + prime(0)])) == ALL


def test_factors_that_meet_modulo_the_prime_do_not_fix_multiplicities():
    # With the right minimal polynomial, either factor could be the one that occurs twice.
    p = prime(0)
    invariants = invariants_of([[5000, 1, 0], [0, 5000 + p, 0], [0, 0, 5000]])
    invariants.divisors = [([-5000, 1], [1]), ([-5000 - p, 1], [1, 1])]
    assert annihilates(invariants)
    assert not fixes_multiplicities(invariants)


def test_multiplicities_must_match_the_blocks():
    invariants = invariants_of([[1, 0, 0], [0, 2, 0], [0, 0, 2]])
    assert fixes_multiplicities(invariants)
    invariants.divisors = [([-1, 1], [1, 1]), ([-2, 1], [1])]
    assert not fixes_multiplicities(invariants)
