"""Files as other programs, and people, save them."""

import gzip
import io
import zipfile
from fractions import Fraction

import numpy as np
import pytest

from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.read.detect import looks_like_literal
from jordan_fast.formats.read.registry import read_source
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime import limits
from jordan_fast.runtime.errors import InputError, PrecisionWarning

SAMPLE = [[1, -2], ["1/2", 4]]
ARRAY = np.array([[1, -2], [0.5, 4]])

LITERALS = [
    "((1, -2), (Fraction(1, 2), 4))",
    "[[np.int64(1), -2], [Decimal('0.5'), 8 / 2]]",
    repr(ARRAY),
    str(ARRAY),
    repr(ARRAY.astype(np.float32)),
    "A = np.array([[1, -2], [.5, 4]])",
    "Matrix([\n[  1, -2],\n[1/2,  4]])",
    "⎡ 1   -2⎤\n⎢       ⎥\n⎣1/2  4 ⎦",
    "matrix(QQ, 2, 2, [1, -2, 1/2, 4])",
    "matrix(QQ, [[1, -2], [1/2, 4]])",
    "[  1  -2]\n\n[1/2   4]",
    "[1, -2; 1/2, 4]",
    "Mat([1,-2;1/2,4])",
    "A := Matrix(2, 2, [[1, -2], [1/2, 4]]):",
    "Matrix(2,2,{(1, 1) = 1, (1, 2) = -2, (2, 1) = 1/2, (2, 2) = 4},shape = [])",
    "<<1, 1/2> | <-2, 4>>",
    "<<1 | -2>, <1/2 | 4>>",
    "{{1, -2}, {5.`*^-1, 4}} // MatrixForm",
    "A = [1 -2; % first\n 0.5 4];",
    "[1 -2\n0.5 4]",
    r"\left[\begin{matrix}1 & -2\\\frac{1}{2} & 4\end{matrix}\right]",
    (
        "$A = \\left(\\begin{array}{rr}\n1 & - \\frac42 \\\\\n5 \\cdot 10^{-1} & 4 \\\\\n"
        "\\end{array}\\right)$"
    ),
    r"\pmatrix{ 1&-2\cr \frac{1}{2}&4\cr }",
    '{"name": "a", "matrix": [[1, "-2"], [0.5, 4]]}',
]
TABLES = [
    "Table 1\n\n1 -2\n0.5 4",
    "Matrix (draft), 2024;;\n1;−2;\n0,5;4;\n",
    "A =\n\n   1.0000  -2.0000\n   0.5000   4.0000\n",
    "Results\n[[1, -2], [0.5, 4]]",
    "```csv\n1,-2\n0.5,4\n```\n",
    "a,b\n1,-2\n0.5,4",
    "a,1,-2\nb,0.5,4",
    ",0,1\n0,1,-2\n1,0.5,4",
    "     0  1\n0  1.0 -2\n1  0.5  4",
    '"","V1","V2"\n"1",1,-2\n"2",0.5,4',
    '"V1" "V2"\n"1" 1 -2\n"2" 0.5 4',
    'to,"Paris, TX",Köln\n"Paris, TX",1,-2\nKöln,"0,5",4',
    "\tNew York\tSan José\nNew York\t1\t-2\nSan José\t0,5\t4",
    "Roads\nsource;target;weight\né;é;1\né;è;-2\nè;é;0,5\nè;è;4",
    (
        "# source target\nb b {'weight': 1}\nb a {'weight': -2}\n"
        "a b {'weight': 0.5}\na a {'weight': 4}"
    ),
]


def read(data, name="m", kind=None, **options):
    data = data.encode() if isinstance(data, str) else data
    return read_source(Source.from_bytes(data, name), kind, **options)


def matrix(rows):
    return exact_matrix(rows).in_field()


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


@pytest.mark.parametrize("text", LITERALS + TABLES)
def test_every_spelling_gives_the_same_matrix(text):
    assert read(text) == read(gzip.compress(text.encode("utf-16"))) == matrix(SAMPLE)
    if not set(text) & set("−⎡"):
        assert read(text.replace("\n", "\r\n").encode("cp1252")) == matrix(SAMPLE)


def test_literals_are_told_from_file_names():
    assert all(map(looks_like_literal, LITERALS))
    assert not any(map(looks_like_literal, ["matrix.txt", "data/a[1].csv", "n=3.txt", "-"]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(np.eye(40)), "line 1: '...' stands for"),
        ("[1 - 2; 3 4]", "row 1 has length 1"),
        ("[1,5 2,5; 3,5 4,5]", "commas or by spaces"),
        ("[1 2; 3 4]'", "nothing after"),
        ("[1,2;3,4]~", "nothing after"),
        ("[[1,2];[3,4]]", "commas or by spaces"),
        ("matrix(GF(7), [[1]])", "--modulus"),
        ("matrix(QQ, 1000000000, [1])", "limit"),
        ("matrix(QQ, 2, [1, 2, 3])", "do not fill"),
        ("Matrix([[1,2],[3,4]], scan = columns)", "option"),
        ("array([[1.5]], dtype=int)", "not one"),
        ("[[exit(1)]]", "'exit' is not supported"),
        (r"\frac12 \begin{pmatrix}1\end{pmatrix}", "beside the matrix"),
        (r"\begin{pmatrix}1&2\\3&4\end{pmatrix}^T", "beside the matrix"),
        (r"\begin{pmatrix}2\frac{1}{2}\end{pmatrix}", "not a number"),
        ("\\begin{pmatrix}1&2\\\\\n&4\\end{pmatrix}", "line 2: a cell is empty"),
        ('{"matrix": [[1]], "modulus": 7}', "--modulus"),
        ('{"matrix": [[true]]}', "row 1, column 1"),
        ('{"matrix": ' + "[" * 100_000, "nested"),
        ("1,000;2\n3;4", "line 1: the comma in '1,000'"),
        ("1,5;2\n3;1.234", "line 1: the comma in '1,5'"),
        (",2,3\n4,5,6\n7,8,9", "line 1: cell 1 is empty"),
        ("\t1\t2\n3\t\t4\n5\t6\t", "line 1: cell 1 is empty"),
        ("1 x\n3 4\n5 6", "line 1: 'x' is not a number"),
        ("x 2\n3 4", "was taken for a title"),
        ("a b\nc 4", "'c' is not a number"),
        ("NaN NaN NaN\nNaN 1 2\nNaN 3 4", "not a finite number"),
        ("1.0e+03 *\n1 2\n3 4", "line 1"),
        (",a,b\nb,1,2\na,3,4", "another order"),
        (",a,b\n0,1,2\n1,3,4\n2,5,6", "first column has no label"),
        ("target,source\n1,2\n2,3", "line 1: the columns must be"),
        ("a b\nb c\nc a", "--from edgelist"),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_ambiguous_is_refused(text, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Friend\na,b\nb,c", "column labels or an edge"),
        ("target,source\n1,2", "the columns must be"),
        ("source,target,year\n1,2,1999", "the columns must be"),
        ("a,b\nb,Room #1", "part of a name"),
        ("a b\nb 2", "the node '2'"),
        ("x 2\n2 3", "the node '2'"),
    ],
)
def test_ambiguous_edges_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "m.edges")


def test_named_nodes_keep_their_order():
    path = matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]])
    assert read("z\tNew York\nNew York\ta", kind="edgelist") == path
    assert read("z é\ne\N{COMBINING ACUTE ACCENT} a", kind="edgelist") == path
    assert read(gzip.compress(b"A graph\n1 2\n2 5"), "m.EDGES.gz") == path
    assert read("".join(f"n{i} n{i + 1}\n" for i in range(10))).nrows() == 11


def test_a_stated_separator_overrides_detection():
    assert read("1 / 1\t-2\n1 / 2\t4", kind="tsv") == read("1,-2\n.5,4", kind="csv")
    with pytest.raises(InputError, match="'1 2' is not a number"):
        read("1 2\n3 4", kind="csv")


def test_what_numpy_rounds_in_print_gets_a_warning():
    with pytest.warns(PrecisionWarning):
        assert read(str(np.array([[1 / 3, 0], [0, 1]])))[0, 0] * 10**8 == 33333333


def test_numpy_files():
    for array in (ARRAY, np.asfortranarray(ARRAY), ARRAY.astype(">f4")):
        assert read(saved(np.save, array)) == read(saved(np.savez, array)) == matrix(SAMPLE)
    assert read(saved(np.savez_compressed, other=[1], matrix=ARRAY)) == matrix(SAMPLE)
    assert read(saved(np.save, np.array([[2**64 - 1]], np.uint64))) == matrix([[2**64 - 1]])
    assert read(saved(np.save, np.zeros((0, 0)))).nrows() == 0
    assert read(saved(np.save, [[1 / 3]]), warn=False) == matrix([[Fraction(1 / 3)]])


def test_bad_numpy_files_are_refused():
    header = {"descr": "<i8", "fortran_order": False, "shape": (10**9, 10**9)}
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    for data, cause in [
        (saved(np.save, np.array([[Fraction(1)]])), "never unpickled"),
        (saved(np.save, [[1 / 3]]), "--rationalize"),
        (saved(np.save, [1, 2]), "two dimensions"),
        (saved(np.save, ARRAY)[:-1], "promises 32 bytes"),
        (saved(np.lib.format.write_array_header_1_0, header), "limit"),
        (saved(np.savez, ARRAY, ARRAY), "2 arrays"),
        (saved(np.savez, ARRAY)[:-30], "damaged"),
        (b"\x93NUMPY", "version"),
        (workbook.getvalue(), "cannot be read as a workbook"),
    ]:
        with pytest.raises(InputError, match=f"^m: .*{cause}"):
            read(data)


def test_compressed_files_have_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 1000)
    for data in (gzip.compress(b" " * 1001), saved(np.savez_compressed, np.eye(20))):
        with pytest.raises(InputError, match="expands past the limit"):
            read(data)
