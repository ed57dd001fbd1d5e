"""The method of invariant factors."""

from fractions import Fraction

import flint
import pytest
from support import CASES, case, expected_blocks, flint_matrix, hidden, random_blocks

from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.linalg.steps import Notebook
from jordan_fast.methods.textbook.smith import Smith
from jordan_fast.runtime.run import Run

MODULI = [None, 2, 3, 2**61 - 1, 2**255 - 19]


def method(rows, modulus=None, notes=None, progress=None):
    operator = ResidueOperator if modulus else IntegerOperator
    return Smith(operator(exact_matrix(rows, modulus)), Run(1, progress), notes)


def steps(rows):
    notes = Notebook()
    method(rows, notes=notes).prove()
    return notes.steps


def values(told, key):
    return [step.data[key] for step in told if key in step.data]


@pytest.mark.parametrize("record", CASES, ids=lambda record: record["name"])
def test_published_structures(record):
    smith = method(record["matrix"], record.get("modulus"), Notebook())
    scale = smith.operator.matrix.denominator
    found = {
        tuple(Fraction(c, scale ** (len(f) - 1 - i)) for i, c in enumerate(f)): sizes
        for f, sizes in smith.divisors()
    }
    assert found == expected_blocks(record)


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("sweeps", [0, 2])
def test_hidden_structures(modulus, seed, sweeps):
    blocks = random_blocks(seed + 1, modulus, seed)
    divisors = method(hidden(blocks, seed, sweeps), modulus).divisors()
    assert {tuple(factor): sizes for factor, sizes in divisors} == blocks


def test_example_1():
    told = steps(case("invariant-factors-1")["matrix"])
    assert values(told, "invariant_factors") == [["x - 2", "x^2 - 5*x + 6"]]
    assert values(told, "elementary_divisors") == [[("x - 2", 1), ("x - 2", 1), ("x - 3", 1)]]
    ((zero, *generators),) = values(told, "auxiliary")
    assert zero == ["0"] * 3
    assert values(told, "generator") == generators
    # The eigenvalue 3 is simple, so its vector is the text's up to a factor.
    assert flint_matrix([values(told, "generators")[1][1], [-2, 1, 0]]).rank() == 1


def test_example_2():
    told = steps(case("invariant-factors-2")["matrix"])
    assert values(told, "diagonal") == [["1", "1", "x^2 - 2*x + 1", "x^2 - 2*x + 1"]]
    assert values(told, "elementary_divisors") == [[("x - 1", 2), ("x - 1", 2)]]
    # The pivots are a choice, but here they lead to the very P′ and basis that the text prints.
    (auxiliary,) = values(told, "auxiliary")
    assert flint_matrix(auxiliary) == flint_matrix([[0] * 4, [0] * 4, [1, 0, 0, 0], [0, 1, 0, 0]])
    (chains,) = values(told, "chains")
    basis = flint_matrix([vector for _, chain in chains for vector in chain]).transpose()
    assert basis == flint_matrix([[0, 1, 2, 0], [2, 0, -2, 1], [1, 0, 0, 0], [0, 0, 1, 0]])


def test_a_diagonal_matrix_is_not_yet_in_smith_form():
    told = steps([[1, 0, 0], [0, 2, 0], [0, 0, 1]])
    assert values(told, "diagonal") == [["1", "x - 1", "x^2 - 3*x + 2"]]


@pytest.mark.parametrize("seed", range(6))
def test_the_recorded_operations_give_the_smith_form(seed):
    rows = hidden(random_blocks(5, None, seed), seed, seed % 3)
    told, x = steps(rows), flint.fmpq_poly([0, 1])
    m = [[x * (i == j) - entry for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    for log in values(told, "operations"):
        for kind, line, target, source, coefficients in log:
            q = flint.fmpq_poly([flint.fmpq(c) for c in coefficients])
            lines = m if line == "R" else list(zip(*m, strict=True))
            if kind == "swap":
                lines[target], lines[source] = lines[source], lines[target]
            else:
                pairs = zip(lines[target], lines[source], strict=True)
                lines[target] = [q * b + (a if kind == "add" else 0) for a, b in pairs]
            m = lines if line == "R" else list(zip(*lines, strict=True))
    assert all(m[i][j] == 0 for i in range(5) for j in range(5) if i != j)
    assert all(m[i + 1][i + 1] % m[i][i] == 0 for i in range(4))
    assert m[4][4] == flint_matrix(rows).minpoly()


def test_progress_counts_the_diagonal_entries():
    seen = []
    method([[1, 2], [3, 4]], progress=lambda *report: seen.append(report)).solve()
    assert seen == [("Smith form", done, 2) for done in range(3)]
