"""What the common writers write, with its labels, and what must not be guessed."""

import io
import json
import warnings
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from support import SHARED, needs_shared

import jordan_fast as jf
from jordan_fast.cli._main import main
from jordan_fast.runtime import limits

pytestmark = pytest.mark.filterwarnings("error")

ROWS = [[3, -1, 7], [2, 0, 1], [5, -4, 2]]
BANNER = "%%MatrixMarket matrix coordinate "
LABELS = [
    ["A", "B", "C"],
    [10, 20, 30],
    [2, 0, 1],
    [0.5, 1.5, 2.5],
    ["0-4", "5-9", "10+"],
    ["NA", "EU", "None"],
    ["New York", "Paris, TX", "it's; so"],
    ["(0, 1]", "(1, 2]", "(2, 3]"],
    ["2020-01-01", "2020-01-02", "2020-01-03"],
    ["i", "pi", "e"],
    ["<5", "5%", ">5"],
    ["#1", "#2", "#3"],
    ["[0, 1)", "[1, 2)", "[2, 3)"],
    ["source", "target", "sink"],
    ["matrix", "b", "c"],
]


@pytest.fixture
def read(tmp_path):
    def read(content, name="m", **options):
        path = tmp_path / name
        if callable(content):
            content(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return jf.read(path, **options)

    return read


@pytest.mark.parametrize("labels", LABELS, ids=str)
@pytest.mark.parametrize("index_name", [None, "from"])
def test_pandas_with_any_labels(read, labels, index_name):
    frame = pd.DataFrame(ROWS, pd.Index(labels, name=index_name), labels)
    texts = [frame.to_csv(sep=x) for x in ",;\t"] + [frame.to_markdown()]
    texts += [frame.to_json(orient=x) for x in ("split", "table", "records")]
    for matrix in [*map(read, texts), read(frame.to_excel, "m.xlsx")]:
        assert matrix.tolist() == ROWS
        assert matrix.labels == tuple(map(str, labels))


def test_what_pandas_prints(read):
    for labels in LABELS[:2]:
        frame = pd.DataFrame(ROWS, labels, labels)
        for text in (str(frame), str(frame.rename_axis(index="from", columns="to"))):
            assert read(text).tolist() == ROWS
    assert read(pd.DataFrame(ROWS).to_markdown(index=False)).tolist() == ROWS
    for style in ("grid", "simple", "rst", "fancy_grid"):
        assert read(frame.to_markdown(tablefmt=style)).tolist() == ROWS
    assert read(frame.to_csv(sep="|")).tolist() == ROWS


@pytest.mark.parametrize("n", [3, 30])
@pytest.mark.parametrize("prefix", ["", "state"])
def test_a_frame_printed_in_parts(read, n, prefix):
    labels = [f"{prefix}{k}" for k in range(n)]
    frame = pd.DataFrame(np.arange(n * n).reshape(n, n) * 10**6, labels, labels)
    matrix = read(frame.to_string(line_width=30))
    assert (matrix, matrix.labels) == (jf.matrix(frame), tuple(labels))
    with pytest.raises(jf.InputError, match="left out"):
        read(frame.to_string(max_cols=2))


def test_labels_that_could_be_a_header_of_edges_or_need_escapes(read):
    frame = pd.DataFrame(ROWS, *[["from", "to", "weight"]] * 2)
    for text in (frame.to_csv(), frame.to_markdown(), frame.rename_axis("state").to_string()):
        assert read(text).tolist() == ROWS
    frame = pd.DataFrame(ROWS, *[['a"b', "c", "d"]] * 2)
    assert read(frame.reset_index().to_json(orient="records")).tolist() == ROWS
    assert read(frame.to_json(orient="records")).tolist() == ROWS


@pytest.mark.parametrize("nodes", [[0, 1, 2], ["New York", "b", "c"]])
def test_edges_in_a_table(read, nodes):
    graph = nx.cycle_graph(nodes, nx.DiGraph)
    for weight, edge in enumerate(graph.edges.values(), 2):
        edge.update(weight=weight, cost=9)
    wide = nx.to_pandas_edgelist(graph)[["source", "target", "cost", "weight"]]
    for frame in (wide, wide.drop(columns="cost")):
        for index in (True, False):
            assert read(frame.to_csv(index=index)) == jf.matrix(graph)
            assert read(frame.to_markdown(index=index)) == jf.matrix(graph)
            frame.to_excel(book := io.BytesIO(), index=index)
            assert read(book.getvalue()) == jf.matrix(graph)
        with pytest.raises(jf.InputError, match="list of edges"):
            read(frame.to_json(orient="records"))


def test_tuples_are_nodes(read):
    graph = nx.grid_2d_graph(2, 2).to_directed()
    assert read(lambda p: nx.write_adjlist(graph, p)) == jf.matrix(graph)
    edges = read(lambda p: nx.write_edgelist(graph, p, data=False), "m.edgelist")
    assert sorted(edges.labels) == sorted(map(str, graph))


@pytest.mark.parametrize(
    ("top", "doubt"),
    [("r,c,v", "edges"), ("A = 0.5", "factor"), ("Scale: 0.1", "factor"), ("Rates (%)", "factor")],
)
def test_a_doubtful_first_line_gets_a_warning(read, top, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert read(f"{top}\n1,1,2\n1,2,3\n2,2,4").tolist() == [[1, 1, 2], [1, 2, 3], [2, 2, 4]]


def test_nested_json_objects_are_columns_and_say_so(read):
    frame = pd.DataFrame(ROWS, list("abc"), list("abc"))[list("cab")]
    with pytest.warns(UserWarning, match="taken for columns"):
        assert read(frame.to_json()).tolist() == ROWS


def test_margins_are_not_a_state(read):
    table = pd.crosstab(pd.Series(list("aabbb")), pd.Series(list("abaab")), margins=True)
    for text in (table.to_csv(), table.iloc[:-1].to_csv(), table.iloc[:, :-1].to_csv(), str(table)):
        assert (read(text).tolist(), read(text).labels) == ([[1, 1], [2, 1]], ("a", "b"))
    with pytest.warns(UserWarning, match="sums of the others"):
        read(table.to_csv().replace("All", "Celkem"))


@pytest.mark.parametrize(
    "text",
    [
        "A <- matrix(c(3, 2, 5, -1, 0, -4, 7, 1, 2), nrow = 3)",
        "matrix(c(3, -1, 7, 2, 0, 1, 5, -4, 2), 3, 3, byrow = TRUE)",
        "structure(c(3L, 2L, 5L, -1L, 0L, -4L, 7L, 1L, \n2L), dim = c(3L, 3L))",
        "structure(c(3, 2, 5, -1, 0, -4, 7, 1, 2), .Dim = c(3L, 3L), .Dimnames = list(NULL, NULL))",
        "rbind(c(3, -1, 7), c(2, 0, 1), c(5, -4, 2))",
        "cbind(c(3, 2, 5), c(-1, 0, -4), c(7, 1:2))",
        "> A\n     [,1] [,2] [,3]\n[1,] 3 -1 7\n[2,] 2 0 1\n[3,] 5 -4 2",
        "     a  b c\n[1,] 3 -1 7\n[2,] 2 0 1\n[3,] 5 -4 2",
        "  [,1] [,2] [,3]\na 3 -1 7\nb 2 0 1\nc 5 -4 2",
        "julia> A\n3×3 Matrix{Rational{Int64}}:\n 3//1 -1//1 7\n 2 0//1 1\n 5 -8//2 2",
        "3×3 SparseMatrixCSC{Int64, Int64} with 8 stored entries:\n 3 -1 7\n 2 ⋅ 1\n 5 -4 2",
        "A = Rational{Int64}[6//2 -1 7; 2 0 1; 5 -4 2]",
        "[6//2 -1 7]\n[2 0 1]\n[5 -4 2]",
        "(%i1) A: matrix([3,-1,7],\n[2,0,1],[5,-4,2])$",
        "A:=matrix[[3,-1,7],[2,0,1],[5,-4,2]]:;",
        "A := Matrix(Integers(), 3, [3,-1,7, 2,0,1, 5,-4,2]);",
        "MatrixAlgebra(RationalField(), 3) ! [3,-1,7, 2,0,1, 5,-4,2];",
        "gap> m := [ [ 3, -1, 7 ],\n  [ 2, 0, 1 ], [ 5, -4, 2 ] ];;",
        "%12 = \n[3 -1 7]\n\n[2 0 1]\n\n[5 -4 2]",
        "[ 3 -1| 7]\n[ 2  0| 1]\n[-----+--]\n[ 5 -4| 2]",
        "Out[12]: Matrix([[S(6)/2, -S(2)/2, 7], [2, 0, 1], [5, S(-8)/2, 2]])",
        "3 3\n3 –1 7\n2 0 1\n5 –4 2",
        "Title,,,,\n,,3,-1,7\n,,2,0,1\n,,5,-4,2\nNote: none,,,,",
        "300%;-100%;700 %\n200,0%;0;1\n500%;-400%;200%",
        "     [,1] [,2]\n[1,] 3 -1\n[2,] 2 0\n[3,] 5 -4\n     [,3]\n[1,] 7\n[2,] 1\n[3,] 2",
        "A =\n  Columns 1 through 2\n\n 3 -1\n 2 0\n 5 -4\n\n  Column 3\n\n 7\n 1\n 2",
        '3 x 3 sparse Matrix of class "dgCMatrix"\n\n[1,] 3 -1 7\n[2,] 2 . 1\n[3,] 5 -4 2',
        "##      [,1] [,2] [,3]\n## [1,] 3 -1 7\n## [2,] 2 0 1\n## [3,] 5 -4 2",
        "[ 3  - 1  7 ]\n[           ]\n(%o1) [ 2   0   1 ]\n[           ]\n[ 5  - 4  2 ]",
        "0>> A:=[[3,-1,7],[2,0,1],[5,-4,2]]",
        "Float32[3 -1 7; 2 0 1; 5 -4 2]",
        "return [ [ 3\\\n0/10, -1, 7 ], [ 2, 0, 1 ], [ 5, -4, 2 ] ];",
        "Matrix(IntegerRing(), 3, 3, \\[ 3, -1, 7, 2, 0, 1, 5, -4, 2 ])",
        "KMatrixSpace(Rationals(), 3, 3) ! [3,-1,7, 2,0,1, 5,-4,2];",
        ",All,a,b,c\nAll,15,10,-5,10\na,9,3,-1,7\nb,3,2,0,1\nc,3,5,-4,2",
        ",a,b,c,Total (n)\na,3,-1,7,9\nb,2,0,1,3\nc,5,-4,2,3",
        "a | b | c\n--|--|--\n3 | -1 | 7\n2 | 0 | 1\n5 | -4 | 2",
        ",to a,to b,to c\nfrom a,3,-1,7\nfrom b,2,0,1\nfrom c,5,-4,2",
    ],
)
def test_other_systems(read, text):
    assert read(text).tolist() == ROWS


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("% sym unweighted\n% 2 3 3\n1 2\n2 3", [[0, 1, 0], [1, 0, 1], [0, 1, 0]]),
        ("% sym positive\n1 2 1 99\n2 1 2 98\n1 1 1 97", [[1, 3], [3, 0]]),
        ("% asym posweighted\n1 2 5\n2 1 3\n2 2 1", [[0, 5], [3, 1]]),
        ("# An undirected graph\n1 2\n2 3\n3 3", [[0, 1, 0], [1, 0, 1], [0, 1, 1]]),
        ("Undirected\nsource,target,weight\na,b,sqrt(4)", [[0, 2], [2, 0]]),
        ("# undirected: false\n# source target\n1 2", [[0, 1], [0, 0]]),
        ("# Undirected graph\n0 1\n1 0", [[0, 1], [1, 0]]),
        ("0 1 {'a': {'weight': 9}, 'b': \"x, 'weight': 8\"}\n1 0 {'weight': 2}", [[0, 1], [2, 0]]),
        ("i j x\n1 2 5\n2 3 6\n3 1 7", [[0, 5, 0], [0, 0, 6], [7, 0, 0]]),
        ("1 1 I\n1 1 1\n0 0 0", [[1, 1, "i"], [1, 1, 1], [0, 0, 0]]),
        ("# Nodes: 3 Edges: 2\n0 1\n1 2", [[0, 1, 0], [0, 0, 1], [0, 0, 0]]),
        ("# Adjacency list\n0 1\n1 1", [[0, 1], [0, 1]]),
        ("Source,Target,Type,Weight\n1,2,Undirected,3", [[0, 3], [3, 0]]),
        ("# symmetric\n# source target\n1 2", [[0, 1], [1, 0]]),
        ("level_0,level_1,0\na,a,3\na,b,1\nb,a,2", [[3, 1], [2, 0]]),
        ("From State,To State,Probability\n1,2,1\n2,1,1\n2,2,0", [[0, 1], [1, 0]]),
        ("row_index,col_index,value\n1,1,2\n1,2,3\n2,2,4", [[2, 3], [0, 4]]),
        ('"","i","j","x"\n"1",1,1,2\n"2",1,2,3\n"3",2,2,4', [[2, 3], [0, 4]]),
        ("2 2 M\n1 2 1/2\n0 0 0", [[0, "1/2"], [0, 0]]),
        (
            "# name: A\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 5",
            [[0, 0], [5, 0]],
        ),
        (BANNER + "real symmetric\n2 2 3\n2 1 .5\n2 1 2\n1 1 1", [[1, "5/2"], ["5/2", 0]]),
        (BANNER + "complex general\n1 1 2\n1 1 1 2\n1 1 3 -1", [["4+i"]]),
    ],
)
def test_lists_of_entries(read, text, rows):
    assert read(text) == jf.matrix(rows)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b\na,1,2\nc,3,4", "different labels, from row 'c'"),
        (",1,2,4\n1,1,2,3\n2,4,5,6\n3,7,8,9", "different labels, from row '3'"),
        ("age 10 20\n20 1 2\n10 3 4", "another order"),
        (",to b,to a\nfrom a,1,2\nfrom b,3,4", "another order"),
        ('"","V1","V2"\n"2",1,2\n"1",3,4', "numbered out of order"),
        (",a,b,Total\na,1,2,3\nb,3,4,8\nTotal,4,6,11", "is not the sum"),
        ("A = 1/2 *\n1 2\n3 4", "line 1: 'A = 1/2 \\*' looks like a factor"),
        ("A = 1/2 *\n[[1, 2], [3, 4]]", "looks like a factor"),
        ("A = 1/3\n1 2 3\n4 5 6\n7 8 9", "looks like a factor"),
        ("A =\n 1.0e+03 *\n1 2\n3 4", "line 2: .* looks like a factor"),
        ("2 2\n1 2\n3 4", "3 x 2"),
        ("from,to,rate\na,b,\nb,a,", "line 2: the weight is empty"),
        ("A = i *\n1 2\n3 4", "looks like a factor"),
        ("Var1,Var2,Freq\n1,1,5\n2,1,3\n1,2,4", "may be edges or the rows"),
        ("a,5,7\n5,0,0\n7,0,0", "name it in `field`"),
        ("50%,50\n50%,50%", "among percentages"),
        ("[[1//2, 1], [0, 1]]", "several meanings"),
        ("matrix(c(1, 2), 2, 2)", "make a square"),
        ("row,col,value\n0,1,2\n1,3,3\n3,0,5", "size is not known"),
        ("col,row,value\n0,1,2\n1,2,3\n2,0,5", "the columns must be"),
        ("# undirected\n0 1 2\n1 2 3\n2 0 5", "not symmetric"),
        ("# undirected\n# source target\na b 1\nb a 2", "nodes 'a' and 'b'"),
        ("% bip unweighted\n1 1\n1 2", "no one square matrix"),
        ("A = ½\n1 2\n3 4", "looks like a factor"),
        ("A = 1/2 * [1 2; 3 4]", "a factor stands before"),
        ("# edge list\n0 1 2\n1 0 2\n2 0 1", "speaks of a list"),
        ("source,target,type,weight\n1,2,directed,3\n2,3,undirected,1", "give one kind"),
        ("a b 1\nb c 2\nc a 3", "--from edgelist"),
        ("source,target,weight\na,b,heavy\nb,a,1", r"as in Q\(heavy\)$"),
        ("*vertices 1\n1 a 0.0 0.0 ellipse", "Pajek"),
        (",,a,a\n,,0,1\na,0,1,2\na,1,3,4", "several levels"),
        ("  (0, 1)\t2\n  (1, 0)\t3", "printed sparse matrix"),
        ("[ 1    ]\n[ -  2 ]\n[ 2    ]\n[      ]\n[ 3  4 ]", "display2d"),
        ("[[[1]], [[2]]]", "use batch"),
        ('{"matrix": [[null]]}', "missing value"),
        ("2 2 M\n1 2 1", "cut short"),
        (BANNER + "real symmetric\n2 2 2\n2 1 1\n1 2 1", "line 4: .* give one triangle"),
        ('{"a": {"a": 1}, "b": {"a": 1, "b": 2}}', "has the key 'b'"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", "cannot be read as GML"),
    ],
)
def test_refusals_name_the_cause(read, text, cause):
    with pytest.raises(jf.InputError, match=cause):
        read(text)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("nodes", [[0, 1, 2], ["c", "a", "b"]])
def test_networkx(read, kind, nodes):
    graph, (a, b, c) = kind(), nodes
    graph.add_edge(a, b, weight=0.25, colour="red, dark")
    graph.add_edge(b, c)
    graph.add_edge(a, b, weight=2.5)
    graph.add_edge(c, c, weight=3.0)
    both_ways = not graph.is_directed()
    for write in (nx.write_gml, nx.write_graphml, nx.write_edgelist):
        option = both_ways and write is nx.write_edgelist
        matrix = read(lambda path, write=write: write(graph, path), undirected=option)
        assert matrix == jf.matrix(nx.to_numpy_array(graph))
        assert list(map(str, matrix.labels)) == list(map(str, nodes))
    matrix = read(lambda path: nx.write_adjlist(graph, path), undirected=both_ways)
    assert matrix == jf.matrix(nx.to_numpy_array(graph, weight=None))


def test_a_long_undirected_edge_list_keeps_its_ids_and_stays_sparse(read):
    matrix = read("# Undirected graph\n" + "".join(f"{i} {i + 1}\n" for i in range(5, 20_005)))
    assert (matrix[0, 1], matrix[1, 0], matrix.labels[0], matrix.nrows()) == (1, 1, 5, 20_001)


def test_a_repeated_edge_without_a_weight_counts_once_and_says_so(read):
    with pytest.warns(UserWarning, match="counts once"):
        assert read("0 1\n0 1", "m.edges").tolist() == [[0, 1], [0, 0]]


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_sparse_npz(read, layout):
    for array, n in (
        (scipy.sparse.coo_array(ROWS), 3),
        (scipy.sparse.eye_array(20_000) / 2, 20_000),
    ):
        matrix = read(lambda p, a=array: scipy.sparse.save_npz(p, a.asformat(layout)), "m.npz")
        assert (matrix.nrows(), matrix) == (n, jf.matrix(array))


@pytest.mark.parametrize("compress", [False, True])
def test_mat_files(read, compress):
    def saved(**variables):
        return read(lambda p: scipy.io.savemat(p, variables, do_compression=compress), "m.mat")

    assert saved(A=ROWS, n=3, title="x").tolist() == ROWS
    assert saved(A=scipy.sparse.csc_array(np.array(ROWS, float))).tolist() == ROWS
    assert saved(A=scipy.sparse.eye_array(20_000)).nrows() == 20_000
    with pytest.raises(jf.InputError, match="2 arrays"):
        saved(A=ROWS, B=ROWS)


def test_workbooks(read):
    book = openpyxl.Workbook()
    book.active["A1"] = "Rates"
    for i, row in enumerate([[0.5, "1/3"], [2, 1e-3]]):
        for j, value in enumerate(row):
            book.active.cell(i + 3, j + 2, value)
    book.create_sheet("other")
    assert read(book.save) == jf.matrix([["1/2", "1/3"], [2, "1/1000"]])
    book.active["B3"] = "=1+1"
    with pytest.raises(jf.InputError, match="line 3: cell 1 is empty"):
        read(book.save)
    book["other"]["A1"] = 1
    with pytest.raises(jf.InputError, match="2 sheets"):
        read(book.save)


def test_binary_files_are_held_to_the_limits(read, monkeypatch):
    parts = {"format": "csr", "data": [1], "indptr": [0, 1, 1]}
    with pytest.raises(jf.InputError, match="cannot be read"):
        read(lambda p: np.savez(p, shape=[2, 2], indices=[10**6], **parts), "m.npz")
    with pytest.raises(jf.InputError, match="limit"):
        read(lambda p: scipy.sparse.save_npz(p, scipy.sparse.coo_array((10**9, 10**9))), "m.npz")
    pd.DataFrame(ROWS).to_excel(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(hostile := io.BytesIO(), "w") as new:
        for name in old.namelist():
            entity = b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet'
            new.writestr(name, old.read(name).replace(b"<worksheet", entity))
    with pytest.raises(jf.InputError, match="cannot be read as a workbook"):
        read(hostile.getvalue())
    monkeypatch.setattr(limits, "MAX_UNPACKED", 1000)
    for content in (
        plain.getvalue(),
        lambda p: scipy.io.savemat(p, {"A": np.eye(50)}, do_compression=True, appendmat=False),
        lambda p: scipy.sparse.save_npz(p, scipy.sparse.eye_array(500)),
    ):
        with pytest.raises(jf.InputError, match="expands past the limit"):
            read(content, "m.npz")


@needs_shared
def test_the_shared_files(capsys):
    for record in map(json.loads, (SHARED / "files/expected.jsonl").read_text().splitlines()):
        path = SHARED / "files" / record["file"]
        with warnings.catch_warnings(record=True, action="always") as caught:
            if main(["structure", str(path)]):
                assert record["must"] != "read", capsys.readouterr().err
                continue
            found = jf.read_matrix(path)
        if any(warning.category is jf.PrecisionWarning for warning in caught):
            found = jf.rationalize(found, int(str(caught[-1].message).rpartition("=")[2][:-2]))
        assert jf.matrix(found) == jf.matrix(record["matrix"]), path.name
