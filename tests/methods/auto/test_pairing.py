"""Structures that are proved on left chains, with no generator."""

import random
from fractions import Fraction

import pytest
from support import blocks_of, hidden, jordan_rows, random_blocks, scramble

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.primes import prime
from jordan_fast.methods import base
from jordan_fast.methods.auto import rationals
from jordan_fast.methods.auto.attempt import UnluckyError
from jordan_fast.methods.auto.invariants import InvariantFactors
from jordan_fast.methods.auto.left_chains import Correction, LeftChains
from jordan_fast.methods.auto.pairing import ROOM, is_worth_pairing, prove_by_pairing
from jordan_fast.runtime.run import Run


def invariants_of(rows):
    return InvariantFactors(IntegerOperator(exact_matrix(rows)), 0, Run())


def prove_all(invariants):
    keys = [key for key, (_, lengths) in enumerate(invariants.divisors) if len(set(lengths)) > 1]
    prove_by_pairing(invariants, keys)
    return {tuple(factor): lengths for factor, lengths in invariants.divisors}


@pytest.mark.parametrize(
    "blocks",
    [
        {(0, 1): [9, 7, 2], (-5, 1): [8, 4], (7, 1): [6, 3]},
        {(-2, 0, 1): [3, 3, 2, 1], (-3, 0, 0, 1): [4, 2, 2], (1, 1): [5]},
        {(1, 1, 0, 0, 0, 1): [2, 1], (0, 1): [2, 2]},
    ],
    ids=["linear", "mixed", "reducible"],
)
@pytest.mark.parametrize("denominator", [1, 6])
def test_structures(blocks, denominator, spy):
    integers = hidden(blocks, 1, 40)
    rows = [[Fraction(x, denominator) for x in row] for row in integers]
    expected = jf.rational_jordan_form(rows).structure
    pairings, proofs = spy(rationals, "prove_by_pairing"), spy(base, "certify")
    assert jf.jordan_structure(rows) == expected
    assert not proofs
    assert len(pairings) == 1 or len(rows) < 24


@pytest.mark.parametrize("seed", range(25))
def test_any_blocks(seed):
    blocks = {(11, 1): [2, 1]} | random_blocks(random.Random(seed).randint(5, 40), None, seed)
    assert prove_all(invariants_of(hidden(blocks, seed, 6))) == blocks


@pytest.mark.parametrize("factor", [(-3, 1), (-2, 0, 1)])
def test_blocks_that_the_prime_parts_are_not_believed(factor):
    degree, blocks = len(factor) - 1, {factor: [9, 7, 3]}
    rows = jordan_rows(blocks)
    for i in range(12 * degree, 13 * degree):
        rows[i][i + degree] *= prime(0)
    rows = scramble(rows, 1, 6)
    invariants = invariants_of(rows)
    assert invariants.divisors == [(list(factor), [9, 4, 3, 3])]
    with pytest.raises(UnluckyError):
        prove_all(invariants)
    assert blocks_of(jf.jordan_structure(rows)) == blocks


def test_a_longest_block_that_is_too_short_is_not_believed():
    invariants = invariants_of(hidden({(0, 1): [5, 2, 2]}, 1, 6))
    invariants.divisors = [([0, 1], [4, 3, 2])]
    with pytest.raises(UnluckyError):
        prove_all(invariants)


def test_dependent_chains_are_not_believed(monkeypatch):
    corrections = LeftChains.corrections

    def repeated(*arguments, **options):
        found = corrections(*arguments, **options)
        return [*found[:-1], Correction(*found[-2])]

    monkeypatch.setattr(LeftChains, "corrections", repeated)
    with pytest.raises(UnluckyError):
        prove_all(invariants_of(hidden({(1, 0, 1): [3, 2, 2]}, 1, 6)))


def test_one_long_block_among_many_short_ones_is_not_paired():
    assert is_worth_pairing([4 * ROOM] + [1] * (ROOM - 1), 2)
    assert not is_worth_pairing([4 * ROOM] + [1] * 4 * ROOM, 2)
    assert not is_worth_pairing([3, 3, 1], 2)
