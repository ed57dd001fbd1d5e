import pickle
import pickletools
from fractions import Fraction

import flint
import numpy as np
import pytest
from support import case, flint_matrix, hidden, random_blocks, random_rows

import jordan_fast as jf

BLOCKS = {(-1, 1): [3, 1, 1], (-2, 0, 1): [2, 1]}
X = flint.fmpq_poly([0, 1])


def test_what_a_structure_tells():
    structure = jf.jordan_structure(hidden(BLOCKS))
    assert [tuple(block) for block in structure.blocks] == [(X - 1, (3, 1, 1)), (X**2 - 2, (2, 1))]
    assert structure.charpoly == (X - 1) ** 5 * (X**2 - 2) ** 3
    assert structure.minpoly == (X - 1) ** 3 * (X**2 - 2) ** 2
    assert structure.invariant_factors == [X - 1, (X - 1) * (X**2 - 2), structure.minpoly]
    assert not structure.is_diagonalizable
    assert jf.jordan_structure([[0, 2], [1, 0]]).is_diagonalizable
    assert str(structure).splitlines()[1:] == [
        "factor   multiplicity  block sizes  box diagram",
        "x - 1    5             3, 1, 1      [][][]",
        "                                    []",
        "                                    []",
        "x^2 - 2  3             2, 1         [][]",
        "                                    []",
        "Eigenvalues: 1 (x5), -sqrt(2) ~ -1.414213562 (x3), sqrt(2) ~ 1.414213562 (x3)",
        "The matrix is not diagonalizable.",
    ]


def test_structures_are_equal_exactly_for_similar_matrices():
    first, second = (jf.jordan_structure(hidden(BLOCKS, seed)) for seed in (1, 2))
    others = [
        jf.jordan_structure(hidden({**BLOCKS, (-1, 1): [2, 2, 1]})),
        jf.jordan_structure(hidden(BLOCKS), modulus=5),
        jf.jordan_structure(hidden(BLOCKS), modulus=13),
    ]
    assert first == second
    assert len({first, second, *others}) == 4


@pytest.mark.parametrize("modulus", [None, 13, 2**89 - 1])
@pytest.mark.parametrize("pseudo", [False, True])
def test_pickles(modulus, pseudo):
    form = jf.rational_jordan_form(case("faddeev-3.1.3")["matrix"], pseudo, modulus=modulus)
    for result in (form, form.structure, form.structure.blocks[0], form.field):
        stored = pickle.dumps(result, protocol=2)
        assert pickle.loads(stored) == result
        named = {name for op, name, _ in pickletools.genops(stored) if op.name == "GLOBAL"}
        assert named == {"jordan_fast _restore"}
    assert pickle.loads(pickle.dumps(form)).J == form.J
    assert str(form.field) == (f"GF({modulus})" if modulus else "Q")


def test_a_pickle_of_a_later_release_is_refused():
    with pytest.raises(jf.InputError, match="upgrade"):
        jf._restore(99, "form", ())


@pytest.mark.parametrize(
    "rows", [[], [[1]], [[10**5000]], random_rows(40), hidden(random_blocks(60, None, 1))]
)
def test_results_display_briefly(rows):
    form = jf.rational_jordan_form(rows)
    assert max(len(repr(x)) for x in (form, form.structure, *form.structure.blocks)) < 200
    assert "<table>" in form.structure._repr_html_()
    assert bool(form._repr_latex_()) != bool(form._repr_html_())


def test_to_sympy():
    import sympy

    rows = case("report-05")["matrix"]
    P, J = jf.rational_jordan_form(rows).to_sympy()
    assert sympy.Matrix(rows) * P == P * J
    assert J[1, 3] == sympy.Rational(-109, 500)
    assert jf.rational_jordan_form([[-1]], modulus=7).to_sympy()[1] == sympy.Matrix([[6]])


def test_to_numpy_rescales_what_would_overflow():
    big = 10**400
    rows = flint_matrix([[0, Fraction(big + 1, big)], [0, 3]])
    form = jf.rational_jordan_form(rows)
    assert form.P[1, 1] > big
    P, J = form.to_numpy()
    assert np.allclose(np.array([[0, 1], [0, 3]]) @ P, P @ J, rtol=1e-15)
    assert 1 <= abs(P).max() < 2
    assert J.tolist() == [[0, 0], [0, 3]]


def test_to_numpy_refuses_what_cannot_fit():
    with pytest.raises(jf.InputError, match="classical form"):
        jf.rational_jordan_form([[0, 2 * 10**400], [1, 0]]).to_numpy()
    with pytest.raises(jf.InputError, match=r"no meaning over GF\(5\)"):
        jf.rational_jordan_form([[1]], modulus=5).to_numpy()
