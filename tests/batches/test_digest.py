from fractions import Fraction

import pytest
from networks import adjacency, held_sparsely

import jordan_fast as jf
from jordan_fast.batches.digest import digest_of


def digest(matrix):
    return digest_of(matrix._exact, "structure", "auto")


@pytest.mark.parametrize("modulus", [None, 101, 2**64 - 59, 2**89 - 1])
@pytest.mark.parametrize(
    "x", [0, -1, 2**63 - 1, 2**63, -(2**63), -(2**63) - 1, Fraction(2, 3), Fraction(1, 2**63)]
)
def test_a_digest_does_not_depend_on_storage(x, modulus):
    rows = [[0, x, 0], [0, 0, 0], [1, 0, 0]]
    sparse = held_sparsely(rows, modulus)
    assert digest(sparse) == digest(jf.matrix(rows, modulus=modulus))
    assert digest(sparse) != digest(sparse.transpose())


def test_matrices_too_large_to_list_are_told_apart():
    a, b = (jf.matrix(adjacency(10_001, [0, 5], [1, j])) for j in (6, 7))
    assert len({digest(m) for m in (a, b, a.transpose(), 2 * a, a / 2, 2**70 * a)}) == 6
    assert digest(a) == digest(jf.matrix(adjacency(10_001, [5, 0], [6, 1])))
