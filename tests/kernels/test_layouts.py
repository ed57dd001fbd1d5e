"""Integer vectors cut, joined and transposed."""

import pytest
from vectors import awkward, in_each_width

from jordan_fast.kernels.chunks import LIMB_BITS, cut, join
from jordan_fast.kernels.integers import Vector


@pytest.mark.parametrize("bits", [0, 5, 48, 61, 62, 63, 64, 65, 95, 96, 97, 127, 128, 192, 700])
def test_entries_come_back_as_they_went_in(bits):
    entries = awkward(47, bits)
    for vector in in_each_width(entries):
        for start, stop in ((0, None), (3, 4), (7, 40), (40, 90), (47, 97)):
            assert vector.ints(start, stop) == entries[start:stop]


@pytest.mark.parametrize("bits", [0, 3, 48, 200])
@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (1, 5), (5, 1), (17, 3), (16, 33)])
def test_split_and_transposed(bits, rows, columns):
    entries = awkward(rows * columns, bits)
    vector = Vector.from_ints(entries)
    expected = [entries[i * columns : (i + 1) * columns] for i in range(rows)]
    assert [row.ints() for row in vector.split(rows)] == expected
    assert [bool(row) for row in vector.split(rows)] == [any(row) for row in expected]
    assert vector.transposed(rows).ints() == [row[j] for j in range(columns) for row in expected]


@pytest.mark.parametrize("bits", [0, 47, 48, 96, 143, 1000])
@pytest.mark.parametrize("limbs", [1, 2, 7])
def test_cut_and_join(instruction_set, bits, limbs):
    entries, base = awkward(9, bits), 2 ** (limbs * LIMB_BITS)
    for vector in in_each_width(entries):
        chunks = cut(vector, limbs)
        values = chunks.ints()
        assert all(abs(value) < base for value in values)
        assert [sum(x * base**c for c, x in enumerate(values[j::9])) for j in range(9)] == entries
        assert join(chunks, 9, limbs).ints() == entries


@pytest.mark.parametrize("limbs", [1, 3])
def test_join_at_the_most_overlap_of_the_worst_limbs(instruction_set, limbs):
    chunk = sum((2 ** (LIMB_BITS - 1) - 1) << LIMB_BITS * i for i in range(32 * limbs))
    total = sum(chunk << c * limbs * LIMB_BITS for c in range(40))
    assert join(Vector.from_ints([chunk, -chunk] * 40), 2, limbs).ints() == [total, -total]
    with pytest.raises(ValueError, match="do not match"):
        join(Vector.from_ints([chunk << LIMB_BITS]), 1, limbs)


def test_shapes_that_do_not_fit_are_refused():
    vector = Vector.from_ints([1, 2, 3])
    for rows in (0, 2):
        for method in (vector.split, vector.transposed):
            with pytest.raises(ValueError, match="do not divide"):
                method(rows)
        with pytest.raises(ValueError, match="do not match"):
            join(vector, rows, 1)
    with pytest.raises(ValueError, match="at least one limb"):
        cut(vector, 0)
