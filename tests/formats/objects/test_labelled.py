"""DataFrames, graphs and mpmath's matrices, and the labels that storage keeps."""

from fractions import Fraction

import mpmath
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import jordan_fast as jf
from jordan_fast.batches.digest import digest_of
from jordan_fast.fields.matrices.storage import to_sparse
from jordan_fast.formats.objects.matrices import exact_matrix, rationalized, stored_matrix
from jordan_fast.formats.read.assemble import both_ways

pytestmark = pytest.mark.filterwarnings("error")


def test_a_frame_is_aligned():
    matrix = jf.matrix(pd.DataFrame([[2, 1], [4, 3]], ["a", "b"], ["b", "a"]))
    assert (matrix.tolist(), matrix.labels) == ([[1, 2], [3, 4]], ("a", "b"))
    with pytest.raises(jf.InputError, match="different labels"):
        jf.matrix(pd.DataFrame([[1, 2], [3, 4]], ["a", "b"], ["a", "c"]))


def test_each_column_keeps_its_type():
    frame = pd.DataFrame({"a": [2**60 + 1, 0], "b": [0.1, 0.5]})
    assert jf.matrix(frame) == jf.matrix([[2**60 + 1, "1/10"], [0, "1/2"]])
    assert jf.matrix(frame.convert_dtypes()) == jf.matrix(frame)
    with pytest.raises(jf.InputError, match="row 2, column 1"):
        jf.matrix(pd.DataFrame({"a": [1, None], "b": [1, 1]}, dtype="Int64"))


def test_names_in_a_frame_need_a_field():
    frame = pd.DataFrame([["a", 1], [0, "a"]])
    with pytest.raises(jf.InputError, match="field"):
        jf.matrix(frame)
    assert jf.matrix(frame, field="Q(a)") == jf.matrix([["a", 1], [0, "a"]], field="Q(a)")


def test_a_graph_is_exact():
    graph = nx.MultiGraph([("x", "y", {"weight": 0.1}), ("x", "y", {"weight": 0.2}), ("y", "y")])
    graph.add_edge("z", "x", weight=Fraction(1, 3))
    assert jf.matrix(graph) == jf.matrix([[0, "3/10", "1/3"], ["3/10", 1, 0], ["1/3", 0, 0]])
    assert jf.matrix(graph).labels == ("x", "y", "z")


@pytest.mark.parametrize("n", [3, 200])
def test_storage_keeps_labels_and_is_not_known_by_them(n):
    graph = nx.path_graph([f"n{k}" for k in range(n)], nx.DiGraph)
    stored, bare = stored_matrix(graph), stored_matrix(nx.to_scipy_sparse_array(graph))
    assert hasattr(stored, "starts") == (n == 200)
    assert stored == bare
    assert digest_of(stored, "structure", "auto") == digest_of(bare, "structure", "auto")
    for kept in (
        stored.dense(),
        to_sparse(stored),
        both_ways(stored),
        rationalized(stored, None),
        stored_matrix(graph, 7),
        exact_matrix(jf.matrix(graph).transpose(), field="Q(i)"),
    ):
        assert kept.labels == tuple(graph)


def test_mpmath_follows_the_rules_for_floats():
    matrix = mpmath.matrix([[1, -0.5], [mpmath.mpf("0.1"), mpmath.mpc(0, 2)]])
    assert jf.matrix(matrix) == jf.matrix([[1, "-1/2"], ["1/10", "2i"]])
    with mpmath.workdps(50):
        assert jf.matrix(mpmath.matrix([["0.1"]])) == jf.matrix([["1/10"]])
        third = mpmath.matrix([[1]]) / 3
    for bad in (third, mpmath.matrix([[mpmath.inf]])):
        with pytest.raises(jf.InputError, match=r"looks rounded|not a finite"):
            jf.matrix(bad)
    assert jf.matrix(jf.rationalize(third)) == jf.matrix([["1/3"]])


@pytest.mark.parametrize(
    ("rows", "bound", "meant"),
    [
        (
            [["0.333333333", "0.666666667"], ["0.35", "0.65"]],
            20,
            [["1/3", "2/3"], ["7/20", "13/20"]],
        ),
        (np.array([[0.142857, 0.857143], [1, 0]]), 7, [["1/7", "6/7"], [1, 0]]),
        ([["0.3333333333333333", Fraction(1, 11)], [0, 1]], 11, [["1/3", "1/11"], [0, 1]]),
    ],
)
def test_rounded_fractions_are_mended_by_the_bound_that_is_named(rows, bound, meant):
    with pytest.warns(jf.PrecisionWarning, match=f"--rationalize --max-denominator {bound} "):
        jf.matrix(rows)
    assert jf.matrix(jf.rationalize(rows, bound)) == jf.matrix(meant)


def test_no_bound_is_named_if_none_mends():
    with pytest.warns(jf.PrecisionWarning, match="write it as a fraction"):
        jf.matrix([["0.333333", "0.5000001"], [0, 1]])


def test_other_decimals_get_no_warning():
    jf.matrix([["0.33", "0.0625"], ["3333/10000", "0.999999"]])
    for n in (2, 30):
        jf.matrix(np.random.default_rng(n).random((n, n)).round(6))


def test_a_frame_of_edges_that_is_square_gets_a_warning():
    frame = pd.DataFrame({"source": [0, 1], "target": [1, 2]})
    with pytest.warns(UserWarning, match="if its rows are edges"):
        assert jf.matrix(frame).tolist() == [[0, 1], [1, 2]]
