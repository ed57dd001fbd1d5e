"""`Matrix`, against python-flint."""

import pickle
from fractions import Fraction

import flint
import numpy as np
import pytest
from support import flint_matrix

import jordan_fast as jf

SQUARE, WIDE = [[1, "1/2"], [3, 5]], [[1, 2, 3], [0, -1, "2/3"]]
moduli = pytest.mark.parametrize("p", [None, 11, 2**64 + 13])


@moduli
def test_arithmetic(p):
    A, B = (jf.matrix(rows, modulus=p) for rows in (SQUARE, WIDE))
    a, b = flint_matrix(SQUARE, p), flint_matrix(WIDE, p)
    pairs = [
        (A @ B, a * b),
        (A * B, a * b),
        (A @ b, a * b),
        (a @ B, a * b),
        (A + A - 3 * A, -a),
        (a - A * Fraction(1, 2), a / 2),
        (-A / 2, -a / 2),
        (np.int64(2) * A, a + a),
        (A**5, a**5),
        (A**0, a**0),
        (A**-2, a.inv() ** 2),
        (B.transpose(), b.transpose()),
        (B[:, 1:] @ A, flint_matrix([row[1:] for row in WIDE], p) * a),
    ]
    for ours, theirs in pairs:
        assert type(ours) is jf.Matrix
        assert ours.to_flint() == theirs
        assert ours == theirs
    assert (B.nrows(), B.ncols(), B[1, -1], B.tolist()) == (2, 3, b[1, 2], b.tolist())
    assert B[0, :] == jf.matrix(WIDE[:1], modulus=p) != B
    assert {B, pickle.loads(pickle.dumps(B)), jf.matrix(b)} == {B}


@moduli
def test_every_function_takes_one_and_keeps_its_types(p):
    A = jf.matrix(SQUARE, modulus=p)
    form = jf.rational_jordan_form(A @ A)
    assert form == jf.rational_jordan_form(flint_matrix(SQUARE, p) ** 2)
    assert A @ A @ form.P == form.P * form.J
    assert jf.verify(A @ A, *map(jf.matrix, form))
    assert jf.power(A).at(3) == (A**3).to_flint()


def test_it_does_not_change():
    rows, bare = [[1, 2], [3, 4]], flint.fmpq_mat([[1, 2], [3, 4]])
    matrices = jf.matrix(rows), jf.matrix(bare)
    rows[0][0] = bare[0, 0] = matrices[0].to_flint()[0, 0] = matrices[1].tolist()[0][0] = 9
    assert [m[0, 0] for m in matrices] == [1, 1]
    with pytest.raises(TypeError):
        matrices[0][0, 0] = 9


def test_conversions():
    sympy = pytest.importorskip("sympy")
    B = jf.matrix(WIDE)
    assert B.to_sympy() == sympy.Matrix(WIDE)
    assert B.to_numpy().tolist() == np.array(B).tolist() == [[1, 2, 3], [0, -1, 2 / 3]]
    assert np.array(B, dtype=object).tolist() == B.tolist()
    assert B.to_acb(200)[1, 2].rel_accuracy_bits() >= 200
    assert jf.matrix(B.to_sympy()) == jf.matrix(np.array(WIDE)) == B
    assert jf.solve_ode(SQUARE, B[:, 0]) == jf.solve_ode(SQUARE, [1, 0])


def test_printing():
    assert str(jf.matrix(WIDE)) == repr(jf.matrix(WIDE)) == "[1,  2,   3]\n[0, -1, 2/3]"
    assert r"\frac{2}{3}" in jf.matrix(WIDE)._repr_latex_()
    assert repr(jf.matrix(np.eye(30))) == "<Matrix 30x30 over Q>"
    assert str(jf.matrix([])) == "<Matrix 0x0 over Q>"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda A, B: B @ A, "2 x 3 matrix cannot multiply"),
        (lambda A, B: A + B, "one size"),
        (lambda A, B: B**2, "only a square one"),
        (lambda A, B: (A * 0).inv(), "singular"),
        (lambda A, B: A * (1 / 3), "looks rounded"),
        (lambda A, B: A + jf.matrix(A, modulus=7), r"over Q and the other over GF\(7\)"),
        (lambda A, B: jf.matrix(A, modulus=2), "row 1, column 2: the denominator"),
        (lambda A, B: jf.matrix(A, modulus=7).to_numpy(), "no meaning"),
        (lambda A, B: jf.matrix([[1, 2], [3]]), "one length"),
        (lambda A, B: jf.charpoly(B), "must be square"),
    ],
)
def test_errors(call, cause):
    with pytest.raises(jf.InputError, match=cause):
        call(jf.matrix(SQUARE), jf.matrix(WIDE))


def test_reading_a_file(tmp_path):
    path = tmp_path / "graph.edgelist"
    path.write_text("1 2 5\n2 3 1/2\n3 3 4\n")
    assert jf.read(path) == jf.read_matrix(path)
    assert jf.read(path, "edgelist", field="GF(3)") == jf.matrix(jf.read_matrix(path), modulus=3)
    assert jf.read(path, undirected=True) == jf.matrix([[0, 5, 0], [5, 0, "1/2"], [0, "1/2", 4]])
    path.write_text("1 2 5\n2 1 6\n")
    with pytest.raises(jf.InputError, match=r"graph\.edgelist: .*not undirected"):
        jf.read(path, undirected=True)
