"""A `Matrix` that is held sparsely behaves as the same one held densely."""

import pickle
import random
from fractions import Fraction

import pytest
from networks import held_sparsely, paths

import jordan_fast as jf
from jordan_fast.fields.matrices import sparse

VALUES = {
    "small": [1, -1, 2],
    "near a word": [2**62 - 1, -(2**62), 2**31, -(2**63)],
    "fractions": [Fraction(1, 5), Fraction(-(3**50), 11), 4],
}
OPERATIONS = {
    "sum": lambda a, b: a + b,
    "difference": lambda a, b: a - b,
    "zero": lambda a, b: (a - a) @ b,
    "product": lambda a, b: a @ b,
    "multiple": lambda a, b: Fraction(-7, 13) * a / 5,
    "power": lambda a, b: a**3 + b**0,
    "transpose": lambda a, b: a.transpose(),
    "slices": lambda a, b: a[7:1:-2, :] @ b[:, 3],
    "pickle": lambda a, b: pickle.loads(pickle.dumps(a)),
}


@pytest.mark.parametrize("modulus", [None, 2, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize("values", VALUES)
def test_arithmetic(values, modulus, monkeypatch):
    monkeypatch.setattr(sparse, "_TERMS", 16)
    rng, choices = random.Random(0), [0] * 7 + VALUES[values]
    pair = [[rng.choices(choices, k=9) for _ in range(9)] for _ in range(2)]
    a, b = (held_sparsely(rows, modulus) for rows in pair)
    dense = [jf.matrix(rows, modulus=modulus) for rows in pair]
    for name, operation in OPERATIONS.items():
        expected = operation(*dense)
        for found in (operation(a, b), operation(a, dense[1])):
            assert found._sparse is not None, name
            assert found.tolist() == expected.tolist(), name
            assert (found, hash(found)) == (expected, hash(expected)), name
    assert [[a[i, j] for j in range(9)] for i in range(9)] == dense[0].tolist()
    assert a != b


def test_a_large_one_is_never_made_dense():
    A = jf.matrix(paths([50_000]))
    assert str(A**1000 - A) == "<Matrix 50000x50000 over Q, 98999 nonzero entries>"
    assert (A[-2, -1], A[-1, -2]) == (1, 0)
    with pytest.raises(jf.InputError, match="must be held densely"):
        A.to_numpy()
