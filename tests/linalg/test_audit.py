"""The audit alone, given what the certificate would never let through."""

import random

import flint
import pytest
from support import hidden, random_rows

import jordan_fast as jf
from jordan_fast.fields.flint.products import PACKED_ENTRIES, left_product
from jordan_fast.fields.prime_field import prime_field
from jordan_fast.linalg import audit, integer_operator
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.residue_operator import ResidueOperator

# The last two blocks of the first factor are columns 2 and 3, and the last factor has two columns.
BLOCKS = {(0, 1): [2, 1, 1], (-1, 1): [66], (1, 1, 1): [1]}
ROWS = hidden(BLOCKS, sweeps=1)


def zero(*columns):
    return lambda P, i: [(j, 0) for j in columns]


DAMAGES = {
    "one entry": lambda P, i: [(9, P[i, 9] + 1)] * (i == 5),
    "a zeroed block among others": zero(3),
    "a zeroed block that is alone": zero(70, 71),
    "a zeroed long block": zero(*range(4, 70)),
    "a repeated block": lambda P, i: [(3, P[i, 2])],
}


@pytest.mark.parametrize("function", [jf.rational_jordan_form, jf.jordan_form, jf.frobenius_form])
@pytest.mark.parametrize("modulus", [None, 2, 2**61 - 1, 2**64 + 13])
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_basis_is_withheld(monkeypatch, either_layout, damage, modulus, function):
    rows = ROWS if modulus in (None, 2) else hidden({(0, 1): [2, 1, 1], (-1, 1): [66, 2]}, sweeps=1)
    operator = ResidueOperator if modulus else IntegerOperator
    from_columns = operator.from_columns

    def damaged(*arguments):
        P = from_columns(*arguments)
        for i in range(P.nrows()):
            for j, value in DAMAGES[damage](P, i):
                P[i, j] = value
        return P

    monkeypatch.setattr(operator, "from_columns", damaged)
    with pytest.raises(jf.JordanError, match="second check"):
        function(rows, modulus=modulus)


def test_a_wrong_rescaling_is_withheld(monkeypatch, general_route):
    monkeypatch.setattr(IntegerOperator, "rescale", lambda self, vectors, degrees: vectors)
    with pytest.raises(jf.JordanError, match="second check"):
        jf.rational_jordan_form([["1/2", "1/3"], [0, "1/2"]])


@pytest.mark.parametrize("p", [2, 3, 13, 2**26 - 5, 2**61 - 1, 2**62 + 135, 2**255 - 19])
def test_there_are_vectors_enough(p):
    field = prime_field(p)
    count = audit.ResidueAudit(field, field.matrix(100, 100)).probes.nrows()
    assert min(p, 2**62) ** count >= 2**64 > p ** (count - 2)


def test_a_rank_that_falls_modulo_the_prime_is_no_fault(monkeypatch):
    monkeypatch.setattr(integer_operator, "random_prime", lambda bits: 1009)
    monkeypatch.setattr(audit, "RANK_PRIME", 1009)
    rows = [[0, 1009, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]]
    assert jf.jordan_structure(rows).segre == ((2, 2),)
    assert jf.verify(rows, *jf.rational_jordan_form(rows))
    assert jf.minpoly([[0, 1009], [0, 0]]) == flint.fmpq_poly([0, 0, 1])


@pytest.mark.parametrize("columns", [1, PACKED_ENTRIES // 64 - 1, PACKED_ENTRIES // 64, 700])
def test_products_by_packed_rows(either_layout, columns):
    rng = random.Random(columns)
    edges = [0, 1, 2**62 - 1, 2**62, 2**64 - 1, 2**64, 2**128, 2**128 - 1]
    sizes = [rng.choice((1, 64, 500, 3000)) for _ in range(columns)]
    draw = lambda bits: rng.choice((-1, 1)) * rng.choice((rng.getrandbits(bits), *edges[:bits]))  # noqa: E731
    matrix = flint.fmpq_mat([[draw(bits) for bits in sizes] for _ in range(64)])
    for left in (
        random_rows(64, size=2**64)[:2],
        [[2**64 - 1] * 64, [1 - 2**120] * 64],
        [[0] * 64],
    ):
        for right in (matrix, matrix / 3):
            assert flint.fmpq_mat(left_product(left, right)) == flint.fmpz_mat(left) * right
