import json
from fractions import Fraction
from pathlib import Path

import flint
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.read.detect import MIN_UNMARKED_EDGES
from jordan_fast.formats.read.registry import FORMATS, read_exact, read_matrix, read_source
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError, PrecisionWarning

SHARED = Path(__file__).parents[4] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")

BANNER = "%%MatrixMarket matrix "
COORDINATE = BANNER + "coordinate integer general\n"
SAMPLE = [[1, -2], ["1/2", 4]]
SAMPLES = [
    "1 -2\n1/2 4\n",
    "# café\n\n  1\t−2  # note\n% more\n.5\N{NO-BREAK SPACE}4e0",
    '"1","-2",\n0.5, 4,\n,,\n',
    "1;-2\n0.5;4\n",
    '[[1, -2],\n ["1/2", 4,],\n]\n',
    "# A\n[[1,-2],[1/2,'4']]",
    BANNER + "array real general\n% note\n2 2\n1\n.5\n-2\n4\n",
    "\n" + BANNER.upper() + "COORDINATE REAL GENERAL\n2 2 4\n1 1 1\n1 2 -2\n2 1 5e-1\n\n2 2 4\n",
    "# source target weight\n9 9 1\n9 10 -2\n10 9 1/2\n10 10 4\n",
]


def read(text, name="m.txt", kind=None):
    return read_source(Source.from_bytes(text.encode(), name), kind)


def matrix(rows):
    return exact_matrix(rows).in_field()


def path_edges(count):
    return "".join(f"{i} {i + 1}\n" for i in range(count))


@pytest.mark.parametrize("text", SAMPLES)
def test_encodings_and_line_ends_change_nothing(text):
    encodings = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    for encoding in encodings:
        for ending in ("\n", "\r\n", "\r"):
            data = text.replace("\n", ending).encode(encoding)
            assert read_source(Source.from_bytes(data, "m.txt")) == matrix(SAMPLE)


def test_a_legacy_code_page_is_harmless_in_a_comment_and_refused_in_a_number():
    assert read_source(Source.from_bytes("# é…\n5".encode("cp1252"), "m")) == matrix([[5]])
    with pytest.raises(InputError, match="line 1"):
        read_source(Source.from_bytes("—5".encode("cp1252"), "m"))


@pytest.mark.parametrize("data", [b"\x1f\x8b\x08", b"\xfd7zXZ", b"12\0\0", b"\xff\xfe1\0\n"])
def test_binary_files_are_refused(data):
    with pytest.raises(InputError, match=r"^m: "):
        Source.from_bytes(data, "m")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", ": there is no matrix"),
        ("1 2\n\n3\n", ", line 3: row 2 has length 1"),
        ("1 2 3\n4 5 6\n", ": the matrix is 2 x 3"),
        ("1 2\n3 x\n", ", line 2: 'x' is not a number"),
        ("1 2%\n3 4%\n", ", line 2: '3' stands among percentages"),
        ("1 2\n3 1_0\n", ", line 2: '1_0' is not a number"),
        ("1,2\n3 4,5\n", ", line 2: '3 4' is not a number"),
        ("1,2\n,4\n", ", line 2: cell 1 is empty"),
        ("1,000\n2,000\n", ", line 1: '1,000' may be one number or two"),
        ('"1,234",2\n3,4\n', ", line 1: the comma in '1,234'"),
        ("1,500;2\n3;4\n", ", line 1: the comma in '1,500'"),
        ("1 2\n3,4\n", ", line 2: the comma in '3,4'"),
        ("1e999999999", ", line 1: the exponent"),
        ("[[1,2],\n[3]]", ", line 2: row 2 has length 1"),
        ("[[1,2],[3,4]", ", line 1: expected ',' or ']' but found the end"),
        ("[[1,,2]]", ", line 1: expected a number"),
        ("[[1]]\n[[2]]", ", line 2: expected nothing after"),
        ("[1, 2]", ": the matrix is 1 x 2"),
        ("[[1 2],[3 4]]", ", line 1: expected ',' but found '2'"),
        ("[[1,000],[2,000]]", ", line 1: '000' looks like part of a number"),
        ("[[2***3]]", ", line 1: '2***3' is not a number"),
        pytest.param("[" * 100_000, ", line 1: brackets are nested", id="deep"),
        (BANNER + "array\n", ", line 1: expected a banner"),
        (BANNER + "array complex general\n1 1\n5\n", ", line 3: an array must have two parts"),
        (BANNER + "array real upper\n", ", line 1: 'upper' is not one of"),
        (BANNER + "array pattern general\n", ", line 1: a pattern matrix"),
        (BANNER + "array real general\n1 1\n1 2\n", ", line 3: an array must have one value"),
        (COORDINATE + "2 2\n", ", line 2: the size line"),
        (COORDINATE + "2 3 0\n", ", line 2: the matrix is 2 x 3"),
        (COORDINATE + "1000000000 1000000000 0\n", ", line 2: the matrix has 1000000000 rows"),
        (COORDINATE + "2 2 2\n1 1 1\n", ": the file ends after 1 of its 2"),
        (COORDINATE + "2 2 1\n1 1 1\n2 2 1\n", ", line 4: there are more entries"),
        (COORDINATE + "2 2 1\n0 1 1\n", ", line 3: the index '0'"),
        (COORDINATE + "2 2 1\n1 3 1\n", ", line 3: the index '3'"),
        (COORDINATE + "2 2 1\n1 1\n", ", line 3: by the banner"),
        (COORDINATE + "2 2 1\n1 1 1.5\n", ", line 3: the banner says integer"),
        (BANNER + "coordinate pattern symmetric\n2 2 2\n2 1\n1 2\n", ", line 4: entry (1, 2)"),
        (BANNER + "coordinate real skew-symmetric\n1 1 1\n1 1 1\n", ", line 3: the diagonal"),
        ("source target\n", ": there are no edges"),
        ("source target\n1\n", ", line 2: an edge must be"),
        ("source target\n1 2\n#N/A 3\n", ", line 3: the node '#N/A'"),
        ("source target\n1 2 #DIV/0!\n", ", line 2: '#DIV/0!' is not a number"),
        ("source target\n1 2.5\n", ", line 2: the node '2.5'"),
        ("source target\n1 b\n", ", line 2: the node 'b'"),
        ("source target\n1 2\n2 3 5\n", ", line 3: some edges have a weight"),
        ("source target\n1 2 5\n1 2 5\n", ", line 3: the edge 1 2 has a second weight"),
    ],
    ids=lambda value: value[-30:],
)
def test_errors_name_the_file_the_line_and_the_cause(text, message):
    with pytest.raises(InputError) as caught:
        read(text)
    assert str(caught.value).startswith("m.txt" + message)


def test_two_pairs_are_a_matrix_unless_marked_as_edges():
    text, graph = "1 2\n2 5\n", matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]])
    assert read(text) == read(text, "m.edges", "text") == matrix([[1, 2], [2, 5]])
    assert read("# the edge from here to there\n" + text) == matrix([[1, 2], [2, 5]])
    assert read(text, kind="edgelist") == read(text, "m.edgelist") == graph
    assert read("# FromNodeId\tToNodeId\n" + text) == read("Source,Target\n1,2\n2,5") == graph
    assert read("1.0 2.000e+00\n2 5\n", "m.edges") == graph
    assert read("1 2 {}\n2 5 {}\n") == graph
    assert read("1 2 {}\n2 5 {}\n1 2 {}\n2 5 {}\n", "m.edgelist") == 2 * graph


def test_unmarked_pairs_are_edges_only_when_there_are_many():
    assert read(path_edges(MIN_UNMARKED_EDGES)).nrows() == MIN_UNMARKED_EDGES + 1
    for text in (path_edges(MIN_UNMARKED_EDGES - 1), "1 -2\n" * 20, "1 2 3\n" * 20):
        with pytest.raises(InputError, match="--from edgelist"):
            read(text)


def test_a_line_of_counts_is_not_silently_an_edge():
    text = "13 12\n" + path_edges(12)
    with pytest.raises(InputError, match="line 1: this may count"):
        read(text)
    assert read(text, kind="edgelist").nrows() == 14


def test_a_matrix_market_file_without_its_banner_is_not_read_as_text():
    with pytest.raises(InputError, match="banner"):
        read("2 2 2\n1 1 1\n2 2 1\n", "m.mtx")


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("array integer symmetric\n2 2\n1\n2\n3", [[1, 2], [2, 3]]),
        ("array integer skew-symmetric\n3 3\n1\n2\n3", [[0, -1, -2], [1, 0, -3], [2, 3, 0]]),
        ("coordinate pattern symmetric\n2 2 2\n1 1\n2 1", [[1, 1], [1, 0]]),
        ("coordinate real skew-symmetric\n2 2 1\n2 1 0.1", [[0, "-1/10"], ["1/10", 0]]),
        ("coordinate real general\n0 0 0", []),
        ("coordinate integer general\n2 2 2\n1 1 1\n1 1 1", [[2, 0], [0, 0]]),
    ],
)
def test_symmetries_are_expanded(text, rows):
    assert read(BANNER + text) == matrix(rows)


def test_values_are_exact():
    assert read("1" + "0" * 5000) == matrix([[10**5000]])
    assert read("[]") == flint.fmpq_mat(0, 0)
    with pytest.warns(PrecisionWarning, match="m.txt, line 2"):
        assert read("\n0.3333333333333") == matrix([[Fraction(3333333333333, 10**13)]])


@pytest.mark.filterwarnings("error")
def test_what_numpy_saves_is_read_as_it_was_meant(tmp_path):
    np.savetxt(tmp_path / "m.txt", [[0.1, -3], [1e-7, 2.675]])
    assert read_matrix(tmp_path / "m.txt") == matrix([["0.1", -3], ["1e-7", "2.675"]])


def test_bad_arguments_are_refused(tmp_path):
    for path in (tmp_path / "absent", tmp_path, "a\0b"):
        with pytest.raises(InputError, match="cannot read"):
            read_matrix(path)
    with pytest.raises(InputError, match="path"):
        read_matrix(0)
    with pytest.raises(InputError, match="unknown format"):
        read("1", kind="xls")


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.sampled_from(SAMPLES),
    st.integers(0, 100),
    st.text(" \t\n,;\"'[]{}#%/.-e019", max_size=4),
    st.sampled_from([None, *FORMATS]),
)
@example("[[1,-2],[1/2,'4']]", 4, "e", None)
def test_a_damaged_file_gives_a_square_matrix_or_one_line(text, at, damage, kind):
    at %= len(text)
    try:
        result = read_exact(Source("m.txt", text[:at] + damage + text[at + 1 :]), kind, None)
    except InputError as error:
        well_behaved = str(error).startswith("m.txt") and "\n" not in str(error)
    else:
        well_behaved = result.n == result.columns
    assert well_behaved


@needs_shared
@pytest.mark.filterwarnings("ignore::jordan_fast.runtime.errors.PrecisionWarning")
def test_public_matrix_market_files_agree_with_scipy():
    scipy_io = pytest.importorskip("scipy.io")
    paths = sorted([*SHARED.glob("graphs/*.mtx"), *SHARED.glob("matrix-market/*.mtx")])
    assert paths
    for path in paths:
        expected = scipy_io.mmread(path)
        expected = expected.toarray() if hasattr(expected, "toarray") else expected
        if expected.shape[0] != expected.shape[1]:
            with pytest.raises(InputError, match="square"):
                read_matrix(path)
        else:
            rows = [[repr(x) if x else 0 for x in row] for row in expected.tolist()]
            assert read_matrix(path) == matrix(rows), path.name


@needs_shared
def test_real_edge_lists_are_detected():
    graphs = SHARED / "graphs"
    expected = map(json.loads, (graphs / "expected.jsonl").read_text().splitlines())
    sizes = {record["file"]: record["n"] for record in expected} | {"email-Eu-core.txt": 1005}
    for name in ("hartford_drug.edgelist", "email-Eu-core.txt"):
        graph = read_matrix(graphs / name)
        assert (graph.nrows(), graph[0, 1]) == (sizes[name], 1)
