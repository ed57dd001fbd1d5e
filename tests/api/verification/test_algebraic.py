import itertools

import flint
import pytest

from jordan_fast.api.forms import jordan_form, real_jordan_form
from jordan_fast.api.verification.basis import verify, verify_chains
from jordan_fast.api.verification.blocks import KINDS
from jordan_fast.forms.algebraic.matrix import AlgebraicMatrix
from jordan_fast.runtime.errors import InputError

CUBIC = [[0, 0, 2], [1, 0, 0], [0, 1, 0]]
COUPLED = [[1, 1, 1, 0], [-2, -1, 0, -1], [0, 0, -1, -1], [0, 0, 2, 1]]
GOLDEN = [[1, 1], [1, 0]]


@pytest.mark.parametrize(
    ("A", "compute", "kinds"),
    [
        (CUBIC, jordan_form, "classical"),
        (CUBIC, real_jordan_form, "real"),
        (COUPLED, jordan_form, "classical"),
        (COUPLED, real_jordan_form, "real"),
        (GOLDEN, jordan_form, "classical real"),
        (GOLDEN, real_jordan_form, "classical real"),
        ([[2, 0], [1, 2]], jordan_form, "rational pseudo classical real"),
    ],
)
def test_a_form_verifies_as_the_kinds_that_it_is(A, compute, kinds):
    assert verify(A, *compute(A)) is True
    assert {kind for kind in KINDS if verify(A, *compute(A), kind=kind)} == set(kinds.split())


@pytest.mark.parametrize("modulus", [None, 7, 2**127 - 1])
@pytest.mark.parametrize("A", [CUBIC, COUPLED])
def test_a_change_to_any_coefficient_is_caught(A, modulus):
    form = jordan_form(A, modulus=modulus)
    assert verify(A, *form, kind="classical")
    for position in itertools.product(range(len(A)), repeat=2):
        changed = form.P._coefficients * 1
        changed[position] += 1
        assert verify(A, AlgebraicMatrix(form.structure, "classical", changed), form.J) is False
    zero = AlgebraicMatrix(form.structure, "classical", form.P._coefficients * 0)
    assert verify(A, zero, form.J) is False


def test_parts_of_different_forms():
    P, J = jordan_form(CUBIC)
    other = jordan_form([[0, 0, 3], [1, 0, 0], [0, 1, 0]])
    assert verify(CUBIC, P, real_jordan_form(CUBIC).J) is False
    assert verify(CUBIC, P, other.J) is False
    assert verify(CUBIC, *other) is False
    assert verify(CUBIC, P, CUBIC) is False
    assert verify(CUBIC, CUBIC, J) is False
    assert verify(GOLDEN, P, J) is False
    assert verify(GOLDEN, jordan_form(GOLDEN).P, real_jordan_form(GOLDEN).J) is True
    with pytest.raises(InputError, match="another form"):
        verify(CUBIC, other.P, J)
    with pytest.raises(InputError, match="swapped"):
        verify(CUBIC, J, P)


def test_questions_without_a_meaning_are_refused():
    with pytest.raises(InputError, match="conflicts"):
        verify(CUBIC, *jordan_form(CUBIC, modulus=7), modulus=5)
    with pytest.raises(InputError, match="no meaning"):
        verify(CUBIC, *jordan_form(CUBIC, modulus=7), kind="real")
    with pytest.raises(InputError, match="no meaning"):
        verify([[1]], [[1]], [[1]], kind="real", modulus=7)


@pytest.mark.parametrize(
    ("A", "blocks", "valid"),
    [
        ([[0, 1], [2, 0]], [([-2, 0, 1], [1])], True),
        pytest.param([[0, 1], [4, 0]], [([-4, 0, 1], [1])], False, id="reducible"),
        pytest.param([[0, 1], [2, 0]], [([-2, 0, 3], [1])], False, id="not monic"),
        pytest.param([[0, 1], [2, 0]], [([-2, 0, 1], [1, 0])], False, id="an empty block"),
        pytest.param([[2, 0], [0, 1]], [([-2, 1], [1]), ([-1, 1], [1])], False, id="disorder"),
    ],
)
def test_the_blocks_of_chains_must_be_canonical(A, blocks, valid):
    factors = [(flint.fmpq_poly(factor), sizes) for factor, sizes in blocks]
    assert verify_chains(A, flint.fmpq_mat([[1, 0], [0, 1]]), factors, "classical") is valid
