"""Repeated factors of high degree, whose cyclic vectors are tiny if the nilpotent part is."""

import random
from fractions import Fraction

import pytest
from support import check_form, hidden, irreducible, jordan_rows, random_rows, scramble

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.certificate import RefutedError, certify
from jordan_fast.methods.auto import invariants, rationals
from jordan_fast.methods.auto.invariants import NILPOTENT_DEGREE, NILPOTENT_ROOTS
from jordan_fast.methods.registry import method_for
from jordan_fast.runtime.run import Run


def factor(degree):
    return irreducible(degree, None, random.Random(degree))


def coupled(block, coupling):
    """[[B, C], [0, B]] in another basis."""
    top = [row + more for row, more in zip(block, coupling, strict=True)]
    return scramble(top + [[0] * len(block) + row for row in block])


@pytest.fixture
def solve(spy):
    """Checks a form that took one attempt, and says whether a small chain was found."""
    attempts, chain_rows = spy(rationals, "chains"), spy(invariants, "small_nilpotent_chain")

    def checked(rows, blocks=None, pseudo=False):
        del attempts[:], chain_rows[:]
        form = jf.rational_jordan_form(rows, pseudo)
        check_form(rows, form, blocks, pseudo=pseudo)
        assert len(attempts) == 1
        return any(call.result for call in chain_rows)

    return checked


@pytest.mark.parametrize("pseudo", [False, True])
@pytest.mark.parametrize(
    "blocks",
    [
        {factor(33): [2]},
        {factor(22): [3]},
        {factor(17): [4]},
        {factor(33): [2, 1]},
        {factor(33): [2], (-1, 1): [2, 1], (3, 1): [1]},
        {factor(16): [2], factor(17): [2]},
    ],
)
def test_small_cyclic_vectors_are_found(solve, blocks, pseudo):
    assert solve(hidden(blocks), blocks, pseudo)


def test_they_make_a_smaller_basis(monkeypatch):
    def bits():
        P, _ = jf.rational_jordan_form(rows)
        return max(entry.height_bits() for entry in P.entries())

    rows = coupled(random_rows(40), jordan_rows({(-1, 1): [1] * 40}))
    small = bits()
    monkeypatch.setattr(invariants, "small_nilpotent_chain", lambda *_: None)
    assert small < 0.6 * bits()


def test_a_large_nilpotent_part_takes_the_long_way(solve):
    assert not solve(coupled(random_rows(40), random_rows(40, seed=1)))


def test_factors_with_different_exponents_take_the_long_way(solve):
    blocks = {factor(25): [2], factor(20): [1]}
    assert not solve(hidden(blocks), blocks)


@pytest.mark.parametrize("degree", [NILPOTENT_DEGREE - 1, NILPOTENT_DEGREE])
def test_only_long_factors_are_tried(solve, degree):
    blocks = {factor(degree): [5]}
    assert solve(hidden(blocks), blocks) == (degree == NILPOTENT_DEGREE)


@pytest.mark.parametrize("roots", [NILPOTENT_ROOTS, NILPOTENT_ROOTS + 1])
def test_only_beside_few_roots(solve, roots):
    blocks = {factor(33): [2], (0, 1): [roots]}
    assert solve(hidden(blocks, sweeps=1), blocks) == (roots == NILPOTENT_ROOTS)


def test_every_question_and_form_with_fractions(solve):
    rows = [[Fraction(x, 6) for x in row] for row in hidden({factor(22): [3], (-1, 1): [1]})]
    assert solve(rows)
    expected = jf.rational_jordan_form(rows).structure
    assert jf.jordan_structure(rows) == expected
    assert jf.charpoly(rows) == jf.minpoly(rows) == expected.charpoly
    assert jf.verify(rows, *jf.frobenius_form(rows), kind="frobenius")
    assert jf.verify(rows, *jf.jordan_form(rows), kind="classical")


@pytest.mark.parametrize("pseudo", [False, None])
def test_wrong_cyclic_vectors_are_refuted(pseudo):
    method = method_for(exact_matrix(hidden({factor(22): [3]}), None), "auto", Run())
    [chains] = next(method.candidates())
    [[lowest, middle]] = chains.lower_cyclic_vectors
    assert len(certify(method.operator, [chains], pseudo, method.run).columns[0]) == 66
    zero, doubled = (Vector.from_ints([k * x for x in lowest.ints()]) for k in (0, 2))
    for wrong in (
        chains._replace(lower_cyclic_vectors=[[doubled, middle]]),
        chains._replace(lower_cyclic_vectors=[[middle, lowest]]),
        chains._replace(lower_cyclic_vectors=[[middle]]),
        chains._replace(lower_cyclic_vectors=[[zero, lowest]], generators=[middle]),
    ):
        with pytest.raises(RefutedError):
            certify(method.operator, [wrong], pseudo, method.run)
