"""The kernels' vectors on their way into python-flint, in bulk or one entry at a time."""

import gc

import flint
import pytest
from vectors import awkward, in_each_width

from jordan_fast.fields.flint import columns as columns_module
from jordan_fast.fields.flint.columns import integer_matrix
from jordan_fast.fields.flint.transfer import transfer_columns
from jordan_fast.fields.registry import from_spec
from jordan_fast.kernels.arithmetic import Modulus, Residues, Team
from jordan_fast.kernels.integers import Vector


@pytest.mark.usefixtures("either_layout")
@pytest.mark.parametrize("bits", [0, 5, 48, 61, 62, 63, 64, 65, 96, 127, 128, 129, 192, 5000])
def test_integers(bits):
    entries = [*awkward(47, bits), 2**bits, -(2**bits)]
    vectors = list(in_each_width(entries))
    # FLINT's equality fails on a value that is held as a pointer but would fit in a word.
    assert integer_matrix(49, vectors).transpose() == flint.fmpq_mat([entries] * len(vectors))


@pytest.mark.usefixtures("either_layout")
@pytest.mark.parametrize("count", [0, 1, 31, 32, 33, 100])
def test_columns_keep_their_order(count):
    columns = [[j * x for x in awkward(70, 9 * j)] for j in range(count)]
    with Team(3):
        matrix = integer_matrix(70, map(Vector.from_ints, columns))
    assert (matrix.nrows(), matrix.transpose().tolist()) == (70, columns)


@pytest.mark.usefixtures("either_layout")
def test_no_rows():
    assert integer_matrix(0, []) == flint.fmpq_mat(0, 0)


@pytest.mark.usefixtures("either_layout")
@pytest.mark.parametrize("p", [2, 13, 2**25 + 35, 2**61 - 1, 2**64 - 59, 2**64 + 13, 2**521 - 1])
def test_residues(p):
    columns = [[x % p for x in (0, 1, -1, p // 2, p // 2 + 1, 2**62, 2**64, j)] for j in range(3)]
    vectors = [Residues.from_ints(Modulus(p), 1, 8, column) for column in columns]
    expected = from_spec(p).matrix(3, 8, [x for column in columns for x in column]).transpose()
    assert from_spec(p).from_residues(Residues.stack(vectors).transpose()) == expected


@pytest.mark.usefixtures("either_layout")
def test_only_an_understood_layout_is_lent_to(spy, request):
    loans = spy(columns_module, "transfer_columns")
    integer_matrix(1, [Vector.unit(1, 0)])
    assert len(loans) == request.node.callspec.params["either_layout"]


def test_a_loan_ends_even_if_its_copy_fails():
    def keep(matrix):
        kept.append(matrix)
        raise KeyboardInterrupt

    kept = []
    with pytest.raises(KeyboardInterrupt):
        transfer_columns(2, [Vector.from_ints([3**100, 5])], keep)
    gc.collect()
    assert kept == [flint.fmpz_mat(2, 1)]


def test_columns_of_another_length_are_refused():
    with pytest.raises(ValueError, match="do not match"):
        transfer_columns(2, [Vector.from_ints([1, 2, 3])], flint.fmpq_mat)
