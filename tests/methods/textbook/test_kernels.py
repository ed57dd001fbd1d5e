"""The method of kernels and box diagrams."""

from fractions import Fraction

import pytest
from support import CASES, case, expected_blocks, flint_matrix, hidden, random_blocks

from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.linalg.steps import Notebook
from jordan_fast.methods.textbook.kernels import Kernels
from jordan_fast.runtime.run import Run

MODULI = [None, 2, 3, 2**61 - 1, 2**255 - 19]


def method(rows, modulus=None, notes=None, progress=None):
    operator = ResidueOperator if modulus else IntegerOperator
    return Kernels(operator(exact_matrix(rows, modulus)), Run(1, progress), notes)


def steps(rows, modulus=None):
    notes = Notebook()
    method(rows, modulus, notes).prove()
    return notes.steps


def values(told, key):
    return [step.data[key] for step in told if key in step.data]


@pytest.mark.parametrize("record", CASES, ids=lambda record: record["name"])
def test_published_structures(record):
    kernels = method(record["matrix"], record.get("modulus"), Notebook())
    divisors = kernels.divisors()
    assert divisors == kernels.prove().divisors
    scale = kernels.operator.matrix.denominator
    found = {
        tuple(Fraction(c, scale ** (len(f) - 1 - i)) for i, c in enumerate(f)): sizes
        for f, sizes in divisors
    }
    assert found == expected_blocks(record)


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("seed", range(12))
def test_hidden_structures(modulus, seed):
    blocks = random_blocks(seed + 1, modulus, seed)
    kernels = method(hidden(blocks, seed), modulus, Notebook())
    divisors = kernels.prove().divisors
    assert {tuple(factor): sizes for factor, sizes in divisors} == blocks
    assert kernels.divisors() == divisors


def test_the_diagram_of_the_text():
    told = steps(hidden({(-2, 1): [4, 3, 1, 1]}))
    assert values(told, "dimensions") == [[4, 6, 8, 9]]
    assert values(told, "d") == values(told, "widths") == [[4, 2, 2, 1]]
    assert values(told, "sizes") == [[4, 3, 1, 1]]
    empty, full = (item.content for step in told for item in step.items if item.kind == "diagram")
    assert [len(row) for row in empty] == [4, 2, 2, 1]
    assert full == (("v_1", "v_5", "v_8", "v_9"), ("v_2", "v_6"), ("v_3", "v_7"), ("v_4",))


@pytest.mark.parametrize("modulus", [None, 3])
def test_a_box_of_a_quadratic_factor_stands_for_two_dimensions(modulus):
    # Unscrambled, the second vector of each kernel's basis is A times the first: a wrong choice.
    told = steps(hidden({(1, 0, 1): [2, 2, 1]}, sweeps=0), modulus)
    assert values(told, "d") == [[6, 4]]
    assert values(told, "widths") == [[3, 2]]


def test_a_bottom_row_is_independent_modulo_the_smaller_kernel():
    # e_1 and e_2 are independent and outside ker A, but their difference is inside it.
    rows = [[0] * 5, [0] * 5, [1, 1, 0, 0, 0], [0] * 5, [0, 0, 0, 1, 0]]
    (filled,) = values(steps(rows), "rows")
    assert flint_matrix(filled[2] + filled[1]).rank() == 5


def test_each_box_holds_the_image_of_the_one_below():
    rows = case("invariant-factors-2")["matrix"]
    a = flint_matrix(rows)
    (chains,) = values(steps(rows), "chains")
    assert [(factor, len(chain)) for factor, chain in chains] == [("x - 1", 2)] * 2
    for _, (upper, lower) in chains:
        assert flint_matrix([lower]) * (a - a**0).transpose() == flint_matrix([upper])


def test_the_structure_needs_no_vectors(monkeypatch):
    monkeypatch.delattr("jordan_fast.methods.textbook.kernels.kernel")
    assert method(hidden({(0, 1): [3, 1]})).divisors() == [([0, 1], [3, 1])]


def test_progress_counts_the_factors():
    seen = []
    method([[1, 0], [0, 2]], progress=lambda *report: seen.append(report)).solve()
    assert seen == [("kernels", done, 2) for done in range(3)]
