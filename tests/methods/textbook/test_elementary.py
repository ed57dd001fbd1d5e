"""The elementary method: its paper's example, a replay of its log, and hidden structures."""

import json
from fractions import Fraction

import flint
import pytest
from support import flint_matrix, hidden, jordan_rows, random_blocks, random_rows

from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.linalg.steps import Notebook
from jordan_fast.methods.textbook.elementary import Elementary
from jordan_fast.methods.textbook.elementary_notes import plain_log
from jordan_fast.methods.textbook.elementary_stages import STAGES, Stack
from jordan_fast.runtime.run import Run

MODULI = [None, 2, 3, 2**61 - 1, 2**64 + 13]
PAPER = [
    [0, 1, 1, -2, 0, 1],
    [-1, 1, 3, -4, 0, 2],
    [-1, 0, 4, -5, 0, 3],
    [-1, 0, 3, -5, 0, 4],
    [-1, 0, 3, -7, 1, 5],
    [-1, 0, 3, -7, -1, 7],
]


def table(text):
    return [[int(entry) for entry in row.split()] for row in text.split(";")]


def solved(rows, modulus=None):
    """The proved structure, and the steps."""
    operator = (ResidueOperator if modulus else IntegerOperator)(exact_matrix(rows, modulus))
    notes = Notebook()
    chains = Elementary(operator, Run(), notes).prove().chains
    return {tuple(c.factor): c.lengths for c in chains}, notes.steps


def lifted(number, factor, modulus):
    """The matrix of multiplication by a logged number, on the field extended by the factor."""
    root = flint_matrix(jordan_rows({tuple(map(Fraction, factor)): [1]}), modulus)
    total = root * 0
    for k, c in enumerate([number] if isinstance(number, str) else number):
        total += root**k * flint_matrix([[c]], modulus)[0, 0]
    return total


def replay(rows, log, factor, modulus):
    """The log applied to A over I, with a small matrix standing for each number."""
    n = len(rows)
    identity = [[int(i == j) for j in range(n)] for i in range(n)]
    stacked = [[lifted(str(e), factor, modulus) for e in row] for row in rows + identity]
    for kind, *arguments in log:
        i, j = [*(a - 1 for a in arguments if isinstance(a, int)), None, None][:2]
        c = None if kind == "swap" else lifted(arguments[-1], factor, modulus)
        for index, row in enumerate(stacked):
            if kind == "add":
                row[i] = row[i] + c * row[j]
            elif kind == "scale":
                row[i] = row[i] * c
            elif kind == "swap":
                row[i], row[j] = row[j], row[i]
            elif index < n:
                row[index] = row[index] + c
        if kind == "add":
            stacked[j] = [a - c * b for a, b in zip(stacked[j], stacked[i], strict=True)]
        elif kind == "scale":
            stacked[i] = [a * c.inv() for a in stacked[i]]
        elif kind == "swap":
            stacked[i], stacked[j] = stacked[j], stacked[i]
    return stacked


def test_the_papers_example_has_the_printed_form():
    blocks, steps = solved(PAPER)
    assert blocks == {(-1, 1): [3, 1], (-2, 1): [2]}
    stacked = [[Fraction(entry) for entry in row] for row in steps[-1].data["stacked"]]
    assert stacked[:6] == jordan_rows({(-1, 1): [1, 3], (-2, 1): [2]})
    first = next(step for step in steps if step.data.get("column") == 1)
    assert first.data["stages"] == {1: [("add", 3, 1, "3"), ("add", 3, 2, "2"), ("swap", 1, 3)]}
    eigenvector = [row[4] for row in stacked[6:]]
    assert [entry / eigenvector[0] for entry in eigenvector] == [1, 2, 3, 4, 5, 5]


def test_the_later_stages_take_the_printed_operations():
    """Stage 1 leaves a choice, so the paper's own is made here. The other stages leave none."""
    one = flint.fmpq(1)
    stack = Stack(flint_matrix(PAPER).tolist(), one)

    def step(start, k, additions, swap):
        for i, j, c in additions:
            stack.add(i - 1, j - 1, c * one)
        if swap:
            stack.swap(k, swap - 1)
        before = len(stack.log)
        for stage in STAGES:
            stage(stack, start, k)
        return plain_log(stack.log[before:])

    stack.shift(-one)
    first = [(3, 1, 3), (4, 1, -4), (6, 1, 2), (3, 2, 2), (4, 2, -3), (5, 2, -2), (6, 2, 4)]
    assert step(0, 0, first, 3) == []
    assert stack.top == table(
        "0 0 -1 -1 0 1; 0 0 0 2 4 -6; 0 1 0 0 0 0; 0 0 -1 -2 0 2; 0 0 -1 -3 0 3; 0 0 -1 -3 -1 4"
    )
    assert step(0, 1, [(4, 3, -2), (6, 3, 2), (5, 4, -2), (6, 4, 3), (6, 5, 1)], 6) == []
    assert step(0, 2, [], None) == [("scale", 2, "-1"), ("scale", 1, "-1"), ("add", 2, 1, "1")]
    assert stack.top == table(
        "0 0 0 -2 3 0; 0 0 1 1 -1 0; 0 0 0 2 -2 1; 0 0 0 1 1 0; 0 0 0 0 1 0; 0 0 0 2 0 0"
    )
    assert step(0, 3, [], None) == [("swap", 4, 6)]
    stack.shift(-one)
    assert step(4, 4, [], 6) == [
        ("add", 5, j, c) for j, c in [(4, "2"), (3, "4"), (2, "5"), (1, "-2")]
    ]
    assert step(4, 5, [], None) == [
        ("add", 6, j, c) for j, c in [(4, "-2"), (3, "-8"), (2, "-14"), (1, "5")]
    ]
    stack.shift(2 * one)
    assert stack.top == jordan_rows({(-1, 1): [1, 3], (-2, 1): [2]})
    assert stack.bottom == table(
        "-3 -1 1 0 -1 3; -2 -1 0 1 -2 6; -1 -1 0 0 -3 9;"
        "0 -1 0 0 -4 12; 0 -1 0 0 -5 15; 0 -1 0 0 -5 14"
    )


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("seed", range(4))
def test_replaying_the_log_gives_each_recorded_stack(modulus, seed):
    rows = hidden(random_blocks(7, modulus, seed), seed)
    steps = solved(rows, modulus)[1]
    finished = [step.data for step in steps if "sizes" in step.data]
    for data in finished:
        expected = [[lifted(e, data["factor"], modulus) for e in row] for row in data["stacked"]]
        assert replay(rows, data["log"], data["factor"], modulus) == expected
    assert all(steps[-1].data[key] == finished[-1][key] for key in ("log", "stacked"))
    assert json.dumps([step.data for step in steps])


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("seed", range(4))
def test_a_split_polynomial_ends_with_j_over_p(modulus, seed):
    blocks = random_blocks(9, modulus, seed, degrees=(1,))
    rows = hidden(blocks, seed)
    steps = solved(rows, modulus)[1]
    order = {tuple(map(int, s.data["factor"])): s.data["sizes"] for s in steps if "sizes" in s.data}
    assert {factor: sorted(sizes, reverse=True) for factor, sizes in order.items()} == blocks
    stacked = replay(rows, steps[-1].data["log"], ("0", "1"), modulus)
    entries = [[str(entry[0, 0]) for entry in row] for row in stacked]
    assert entries == steps[-1].data["stacked"]
    J, P = flint_matrix(entries[:9], modulus), flint_matrix(entries[9:], modulus)
    assert flint_matrix(jordan_rows(order), modulus) == J
    assert flint_matrix(rows, modulus) * P == P * J
    assert P.rank() == 9


@pytest.mark.parametrize("modulus", MODULI)
def test_hidden_structures_are_found(modulus):
    for seed in range(20):
        blocks = random_blocks(1 + seed % 12, modulus, seed)
        assert solved(hidden(blocks, seed), modulus)[0] == blocks


@pytest.mark.parametrize(
    ("modulus", "factor"), [(2, (1, 1, 1)), (2, (1, 1, 0, 0, 1)), (3, (1, 2, 0, 1))]
)
@pytest.mark.parametrize("sweeps", [0, 3])
def test_traces_stay_independent_when_p_divides_the_degree(modulus, factor, sweeps):
    blocks = {factor: [2, 1, 1]}
    assert solved(hidden(blocks, 1, sweeps), modulus)[0] == blocks


def test_fractions_and_a_factor_of_full_degree():
    rows = [[Fraction(entry, 6) for entry in row] for row in random_rows(6)]
    assert [(len(factor), sizes) for factor, sizes in solved(rows)[0].items()] == [(7, [1])]
