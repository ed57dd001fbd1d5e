import sys

import pytest

import jordan_fast as jf

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")

MATRIX = [[2, 1, 0, 0], [0, 2, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pytest.importorskip("matplotlib.pyplot").close("all")


def diagonal(values):
    return [[x * (i == j) for j in range(len(values))] for i, x in enumerate(values)]


def texts(axes):
    return [text.get_text() for text in axes.texts]


def test_eigenvalues_are_marked_by_largest_block_beside_the_repeated_ones():
    plane, boxes = jf.jordan_structure(MATRIX).plot().axes
    marks = {c.get_label(): c.get_offsets().tolist() for c in plane.collections}
    assert marks == {"1": [[0, -1], [0, 1]], "2": [[2, 0]]}
    assert (len(boxes.patches), texts(boxes)[0]) == (2, "λ = 2")


def test_a_finite_field_has_only_diagrams():
    [boxes] = jf.jordan_structure(MATRIX, modulus=7).plot().axes
    assert (len(boxes.patches), "each root of x² + 1" in texts(boxes)) == (3, True)


def test_what_does_not_fit_is_counted():
    assert "×30" in texts(jf.jordan_structure(diagonal([0] * 30)).plot().axes[1])
    boxes = jf.jordan_structure(diagonal([*range(13)] * 2)).plot().axes[1]
    assert texts(boxes)[-1].endswith("Factors not shown: 1.")


def test_eigenvalues_beyond_doubles_are_scaled():
    plane = jf.jordan_structure([[3 * 10**400]]).plot().axes[0]
    assert plane.get_xlabel() == "Re λ / 1e400"
    assert plane.collections[0].get_offsets()[0, 0] == pytest.approx(3)


@pytest.mark.parametrize(
    ("matrix", "ending", "start"),
    [(MATRIX, "png", b"\x89PNG"), ([], "pdf", b"%PDF"), ([[0]], "svg", b"<?xml")],
)
def test_the_command_draws_and_still_answers(run, tmp_path, matrix, ending, start):
    path = tmp_path / f"picture.{ending}"
    assert run("structure", matrix, "--plot", path) == run("structure", matrix)
    assert path.read_bytes().startswith(start)


def test_a_file_name_stays_text(run, tmp_path):
    source, path = tmp_path / "$\\nosuch{$ <b>.txt", tmp_path / "picture.svg"
    source.write_text("1 0\n0 1\n")
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert run("structure", source, "--plot", path)[::2] == (0, "")
    assert "$\\nosuch{$ &lt;b&gt;.txt" in path.read_text()


def test_refusals_leave_no_file(run, tmp_path, monkeypatch):
    path = tmp_path / "picture.png"
    assert ".png" in run("structure", MATRIX, "--plot", tmp_path / "picture.doc")[2]
    assert "same file" in run("structure", MATRIX, "--plot", path, "-o", path)[2]
    assert "square" in run("structure", "[[1,2]]", "--plot", path)[2]
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "matplotlib.figure", None)
        status, _, err = run("structure", MATRIX, "--plot", path)
    assert (status, "[plot]" in err, list(tmp_path.iterdir())) == (2, True, [])
