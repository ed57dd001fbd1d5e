"""Entries that are more than rational numbers, in every format."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy

import jordan_fast as jf

ROWS = [["1 + 2*i", "-i"], ["sqrt(2)/2", "3"]]
COMPLEX = np.array([[1 + 2j, -0.5j], [0.25, 3 - 10j]])


@pytest.fixture
def read(tmp_path):
    def call(text, **options):
        (tmp_path / "m").write_text(text)
        return jf.read(tmp_path / "m", **options)

    return call


@pytest.mark.parametrize(
    "text",
    [
        "1+2i -i\nsqrt(2)/2 3\n",
        "1 + 2i, -i\nsqrt(2) / 2, 3\n",
        "1 + 2i\t-i\n1/sqrt(2)\t3\n",
        ",u,v\nu,1+2j,-1j\nv,2^(-1/2),3\n",
        "Spin\n1+2*I -I\ncos(pi/4) 3\n",
        "[[1+2j, -1j], [np.sqrt(2)/2, 3]]",
        "[(1 + 2i), -i; sqrt(2)/2, 3]",
        "[1 + 2i -i; 1 / sqrt(2) 3]",
        "Matrix([[1 + 2*I, -I], [Rational(1, 2)*2**Rational(1, 2), 3]])",
        "{{1 + 2 I, -I}, {1/Sqrt[2], 3}}",
        "<<1 + 2*I | -I>, <2^(1/2)/2 | 3>>",
        "[  2*I + 1   -I]\n[1/2*sqrt(2)    3]",
        '{"matrix": [["1+2i", "-i"], ["sqrt(1/2)", 3]]}',
        r"\begin{pmatrix} 1 + 2i & -\mathrm{i} \\ \frac{\sqrt2}{2} & 3 \end{pmatrix}",
        r"\begin{pmatrix} 1 + 2\,i & e^{-i\pi/2} \\ \cos\frac{\pi}{4} & \sqrt[3]{27} \end{pmatrix}",
        sympy.latex(jf.matrix(ROWS).to_sympy()),
        "# source target\n0 0 1+2i\n0 1 -i\n1 0 sqrt(2)/2\n1 1 3\n",
    ],
)
def test_one_matrix_in_every_spelling(read, text):
    assert read(text) == jf.matrix(ROWS)


def test_what_numpy_and_scipy_write(read, tmp_path):
    path, expected = tmp_path / "m.npy", jf.matrix(COMPLEX)
    for text in (str(COMPLEX), repr(COMPLEX), str(COMPLEX.tolist())):
        assert read(text) == expected
    np.save(path, COMPLEX)
    assert jf.read(path) == expected
    np.savetxt(path, COMPLEX)
    assert jf.read(path) == expected
    with pytest.raises(jf.InputError, match=r"Q\(i\).*jordan_fast.read"):
        jf.read_matrix(path)


@pytest.mark.parametrize("convert", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    ("array", "symmetry"),
    [
        (COMPLEX, "general"),
        (COMPLEX + COMPLEX.T, "symmetric"),
        (COMPLEX - COMPLEX.T, "skew-symmetric"),
        (COMPLEX + COMPLEX.conj().T, "hermitian"),
    ],
)
def test_complex_matrix_market(tmp_path, convert, array, symmetry):
    scipy.io.mmwrite(tmp_path / "m.mtx", convert(array), symmetry=symmetry)
    assert jf.read(tmp_path / "m.mtx") == jf.matrix(array)


def test_a_declared_name_is_an_entry(read):
    expected = jf.matrix([["a", 1], ["a", "2*a"]], field="GF(9)")
    assert read("a 1\na 2a\n", field="GF(9)") == expected
    with pytest.raises(jf.InputError, match="--field"):
        read("a 1\na 2\n")


def test_a_bare_constant_is_a_label_where_that_reading_succeeds(read):
    assert read("i 1\n1 i\n") == jf.matrix([[1j, 1], [1, 1j]])
    assert read("i I\n1 2\n3 4\n") == jf.matrix([[1, 2], [3, 4]])
    with pytest.warns(UserWarning, match="taken for a label.*3 x 3"):
        assert read("I,i,I\ni,1,2\nI,3,4\n") == jf.matrix([[1, 2], [3, 4]])


def test_an_undirected_graph_with_complex_weights(read):
    assert read("# source target\n0 1 2i\n", undirected=True) == jf.matrix([[0, 2j], [2j, 0]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2\n3 1O\n", "line 2: '1O'"),
        ("[[1, 2], [3, 1L]]", "line 1: '1L'"),
        ("[[1, 2], [True, None]]", "'True' is not a finite"),
        ("[[1, 2], [3, 's']]", "--field"),
        ("[[1, 2], [3, 1/(i^2 + 1)]]", r"row 2, column 2: '1/\(i\^2 \+ 1\)': it divides by zero"),
        ("[[1, 2], [3, 4]]*2", "nothing after"),
        ("[-[1, 2], [3, 4]]", "commas"),
        (r"\pmatrix{ 2\frac12 }", "write"),
        (r"\pmatrix{ 1/2\pi }", "write"),
        (r"\pmatrix{ 2^10 }", "write"),
        (r"\pmatrix{ \cos 2\pi }", "brackets"),
        (r"\pmatrix{ \cdots }", "not supported"),
        ("%%MatrixMarket matrix array complex hermitian\n1 1\n1 1\n", "must be real"),
    ],
)
def test_what_is_unclear_is_refused(read, text, cause):
    with pytest.raises(jf.InputError, match=cause):
        read(text)
