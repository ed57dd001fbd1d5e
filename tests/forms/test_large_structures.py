"""A structure with thousands of blocks, or hundreds of factors, is shown in a little room."""

import pytest
from networks import adjacency, paths

import jordan_fast as jf


@pytest.fixture(scope="module")
def many_blocks():
    return jf.jordan_structure(paths([30, *[2] * 1500, *[1] * 3000]))


@pytest.fixture(scope="module")
def many_factors():
    diagonal = adjacency(1200, range(1200), range(1200))
    diagonal.data[:] = [min(k, 1100) for k in range(1200)]
    return jf.jordan_structure(diagonal)


def test_the_text_of_many_blocks(many_blocks):
    text = str(many_blocks)
    assert "30, 2 (x1500), 1 (x3000)" in text
    assert "... 4501 boxes" in text
    assert len(text.splitlines()) == 12


def test_the_text_of_many_factors_keeps_the_repeated_one(many_factors):
    *lines, remark = str(many_factors).splitlines()
    assert remark == "The matrix is diagonalizable."
    assert len(lines) == 53
    assert lines[-2].split()[:6] == ["x", "-", "1100", "100", "1", "(x100)"]
    assert lines[-1].startswith("... 1051 more, of degree up to 1")


def test_their_plots(many_blocks, many_factors):
    pytest.importorskip("matplotlib").use("agg")
    try:
        boxes, plane = many_blocks.plot().axes[1], many_factors.plot().axes[0]
        texts = {text.get_text() for text in boxes.texts}
        assert texts >= {"multiplicity 6030, in 4501 blocks", "×1500", "×3000"}
        assert len(boxes.patches) < 30
        assert sum(len(marks.get_offsets()) for marks in plane.collections) == 1101
    finally:
        pytest.importorskip("matplotlib.pyplot").close("all")
