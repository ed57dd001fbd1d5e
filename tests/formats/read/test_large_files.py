"""Files that are read in bulk, and small ones that stand for more than memory holds."""

import gzip
import json
import tracemalloc

import flint
import numpy as np
import pytest

from jordan_fast.fields.display import number_latex
from jordan_fast.fields.numbers.decimals import parse_number, small_integers
from jordan_fast.fields.rationals import Q
from jordan_fast.formats.read import source
from jordan_fast.formats.read.json.results import read_form
from jordan_fast.formats.read.registry import read_matrix, read_source
from jordan_fast.formats.read.source import Source
from jordan_fast.formats.write.json import result_json
from jordan_fast.formats.write.latex import LatexInC
from jordan_fast.runtime import limits, memory
from jordan_fast.runtime.errors import InputError

BANNER = "%%MatrixMarket matrix "


def read(data):
    return read_source(Source.from_bytes(data.encode() if isinstance(data, str) else data, "m"))


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(memory, "UNCHECKED_BYTES", 0)
    for module in (memory, source):
        monkeypatch.setattr(module, "capacity", lambda: 10**7)


@pytest.fixture
def peak_bytes():
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BANNER + "array real general\n1000 1000\n0", "line 2: a matrix of 1000 rows"),
        ("Matrix(1000, 1000, {(1, 2) = 1})", "a matrix of 1000 rows"),
        (("1e99999 " * 20 + "\n") * 20, "powers of ten"),
        (json.dumps({"matrix": [["1.D-099999"] * 20] * 20}), "powers of ten"),
        ("{{" + "1*^99999, " * 400, "powers of ten"),
        (r"\pmatrix{" + r"1 \cdot 10^{99999} &" * 400, "powers of ten"),
        ("1\n" * 100_000, "reading it"),
        ("[[" + "1," * 400_000, "reading it"),
        ('{"matrix": [[' + "1," * 400_000, "reading it"),
        (BANNER + "coordinate pattern general\n2 2 1\n" + "1 1\n" * 200_000, "reading it"),
        (gzip.compress(b" " * 6_000_000), "reading it"),
    ],
    ids=lambda value: ascii(value[:20]) if isinstance(value, str) else "gzip",
)
@pytest.mark.usefixtures("little_memory")
def test_what_cannot_fit_is_refused_with_an_estimate(text, cause):
    with pytest.raises(InputError, match=f"^m.*{cause} needs about"):
        read(text)


@pytest.mark.usefixtures("little_memory")
def test_padding_and_names_are_not_taken_for_size():
    assert read("\n" * 200_000 + " " * 400_000 + "7").entries() == [7]
    assert read("".join(f"e99999 node{i}\n" for i in range(300))).n == 301


@pytest.mark.usefixtures("little_memory")
def test_a_file_too_large_is_not_loaded(tmp_path):
    with (tmp_path / "m").open("wb") as stream:
        stream.truncate(10**7)
    with pytest.raises(InputError, match="m: reading it needs about"):
        read_matrix(tmp_path / "m")


def test_a_gzip_file_past_the_limit_is_not_held(monkeypatch, peak_bytes):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 20 << 20)
    with pytest.raises(InputError, match="expands past the limit"):
        read(gzip.compress(bytes(1 << 20)) * 21)
    assert peak_bytes() < 8 << 20


def test_a_table_past_the_limit_is_refused_by_its_length():
    with pytest.raises(InputError, match=r"10001 rows, and the limit is 10000; .*--from edgelist"):
        read("1 2 3\n" * 10_001)


def test_a_claimed_size_allocates_nothing(monkeypatch):
    monkeypatch.setattr("jordan_fast.formats.read.json.values.dense_matrix", None)
    head = {"schema": 1, "kind": "real", "n": 10_000, "field": "Q"}
    claim = head | {"blocks": [{"factor": [0, 1], "sizes": [10_000]}], "chains": [[[]]]}
    with pytest.raises(InputError, match="must be a list of length 10000"):
        read_form(Source("r", json.dumps(claim)))


def test_sparse_literals():
    assert read("Matrix(3, {(1, 2) = 1/2})").entries() == [0, flint.fmpq(1, 2), *[0] * 7]
    assert read("Matrix(2, 2, Matrix(2, {(2, 1) = 3}))").entries() == [0, 0, 3, 0]
    with pytest.raises(InputError, match="do not fill 3 rows"):
        read("Matrix(3, Matrix(2, {(2, 1) = 3}))")
    with pytest.raises(InputError, match="an entry is not one"):
        read("Matrix(2, {(2, 1) = 0.5}, datatype = integer)")


@pytest.mark.parametrize("block", [1, 4, 9, 1000])
def test_values_and_line_numbers_do_not_depend_on_blocks(monkeypatch, block):
    monkeypatch.setattr(source, "_BLOCK", block)
    array = BANNER + "array real general\n% note\n\n\n\n2 2\n1\n\n 2 # note\n3\n"
    assert read(array + "4e0").tolist() == [[1, 3], [2, 4]]
    pairs = BANNER + "coordinate pattern general\n2 2 3\n\n1 2\n% note\n2 1\n"
    assert read(pairs + "2 2\n").tolist() == [[0, 1], [1, 1]]
    for text, cause in [
        (array + "x", "line 11: 'x'"),
        (array + "4\n\n5", "line 13: there are more"),
        (pairs.replace("general", "symmetric") + "2 2", r"line 6: entry \(2, 1\) is given twice"),
        (pairs + "1 -2", "line 7: the index '-2'"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(text)


def test_bulk_reading_takes_only_what_one_number_would():
    assert small_integers(["-3", "+4", "007", " 0 "]) == [-3, 4, 7, 0]
    for cell in ("1_0", "٣", "²", "1.0", "", "-", "1" * 601, None, ["1"]):
        assert small_integers(["1", cell]) is None
    for text in ("1_0", "٣", "²", "--1", "-"):
        with pytest.raises(InputError, match="not a number"):
            parse_number(text)
    assert read("[[1, -2], [3, 4],]") == read("[[1, -2],\n [3, 4]]") == read("1 -2\n3 4")


@pytest.mark.parametrize("exponent", [1, 600, 601])
def test_a_whole_decimal_is_an_int(exponent):
    for text, value in [
        (f"-3e{exponent}", -3 * 10**exponent),
        (f"3{'0' * exponent}e-{exponent}", 3),
        (f"0e-{exponent}", 0),
        (f"2.5e-{exponent}", flint.fmpq(1, 4 * 10 ** (exponent - 1))),
    ]:
        found, _ = parse_number(text)
        assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    "header",
    [
        '{"shape": ( 2 , 2 ), "fortran_order" : False, "descr": "<h"}',
        "{'descr':'>i2',\n'fortran_order':True,'shape':(2,2,)}",
        "{'descr': 'int16', 'fortran_order': False, 'shape': (2, 2)}",
    ],
)
def test_any_spelling_of_an_array_header_is_read_as_numpy_reads_it(header, tmp_path):
    path, text = tmp_path / "m.npy", f"{header}\n".encode()
    path.write_bytes(b"\x93NUMPY\1\0" + bytes([len(text), 0]) + text + bytes(range(8)))
    assert read_matrix(path).tolist() == np.load(path).tolist()


def test_a_long_integer_is_written_in_latex():
    # A search for the slash from each digit would take an hour here.
    assert number_latex("7" * 10**6) == "7" * 10**6
    assert number_latex(flint.fmpq(-12, 35)) == r"-\frac{12}{35}"


def test_matrices_are_written_a_row_at_a_time():
    matrix = flint.fmpq_mat(20, 20, [10**99] * 400)
    for pieces in (result_json("similar", 20, Q, {}, X=matrix), LatexInC(Q).similar(matrix)):
        assert 20 * 100 < max(map(len, pieces)) < 2 * 20 * 100
