import json
import pickle
import random
from contextlib import nullcontext
from fractions import Fraction

import flint
import pytest
from networks import paths, reducible, sparse_route
from support import flint_matrix, fraction, hidden, jordan_rows

import jordan_fast as jf
from jordan_fast.formats.write import json as json_writer

BLOCKS = {(Fraction(1, 2), 1): [2, 1], (-3, 1): [1], (1, 0, 1): [2], (1, 1, 0, 0, 1): [1, 1]}
ROWS = hidden(BLOCKS)
TEXT = '[["-1/2", 1, 5], [0, "-1/2", 7], [0, 0, 3]]'


@pytest.fixture(params=["dense", "sparse"])
def route(request):
    with sparse_route(2) if request.param == "sparse" else nullcontext():
        yield


def check_chains(rows, chains, factor, sizes, modulus=None):
    P, J = (matrix.to_flint() for matrix in chains)
    assert (tuple(map(fraction, chains.factor.coeffs())), chains.sizes) == (factor, tuple(sizes))
    assert flint_matrix(jordan_rows({factor: sizes}), modulus) == J
    assert flint_matrix(rows, modulus) * P == P * J
    assert P.rank() == (len(factor) - 1) * sum(sizes)


@pytest.mark.parametrize("level", [None, 0, 2])
@pytest.mark.parametrize("modulus", [None, 2, 65521, 2**89 - 1])
def test_every_factor_of_a_reducible_matrix(modulus, level):
    rows = reducible(random.Random(f"{modulus} {level}"))
    for factor, sizes in jf.jordan_structure(rows, modulus=modulus).blocks:
        with nullcontext() if level is None else sparse_route(level):
            chains = jf.jordan_chains(rows, factor, modulus=modulus)
        check_chains(rows, chains, tuple(map(fraction, factor.coeffs())), sizes, modulus)


@pytest.mark.parametrize(
    ("factor", "spellings"),
    [
        ((Fraction(1, 2), 1), [Fraction(-1, 2), "-1/2", -0.5, flint.fmpq(-1, 2), "2*x + 1"]),
        ((-3, 1), [3, "3", "x - 3", [-3, 1]]),
        ((1, 0, 1), ["x^2 + 1", [1, 0, 1], flint.fmpz_poly([2, 0, 2])]),
        ((1, 1, 0, 0, 1), ["x^4 + x + 1", flint.fmpq_poly([1, 1, 0, 0, 1])]),
    ],
)
def test_the_ways_to_name_a_factor(factor, spellings, route):
    for at in spellings:
        check_chains(ROWS, jf.jordan_chains(ROWS, at), factor, BLOCKS[factor])


@pytest.mark.parametrize("at", [0, "1/3", "x^2 + 2", "x^5 - x - 1"])
def test_what_is_no_eigenvalue_has_no_chains(at, route):
    P, J = chains = jf.jordan_chains(ROWS, at)
    assert (P.nrows(), P.ncols(), J.nrows(), chains.sizes) == (len(ROWS), 0, 0, ())
    assert str(chains).endswith("blocks: none")


@pytest.mark.parametrize(
    ("at", "message"),
    [("x^2 - 1", "not irreducible over Q"), ([5], "constant"), ("y + 1", "the eigenvalue")],
)
def test_what_is_no_factor(at, message):
    with pytest.raises(jf.InputError, match=message):
        jf.jordan_chains(ROWS, at)


@pytest.mark.parametrize("modulus", [None, 7, 2**89 - 1])
def test_a_pickle(modulus, route):
    for at in ("x^2 + 1", "-1/2", 0):
        chains = jf.jordan_chains(ROWS, at, modulus=modulus)
        copy = pickle.loads(pickle.dumps(chains))
        assert (copy, hash(copy), copy.J) == (chains, hash(chains), chains.J)
        assert copy != jf.jordan_chains(ROWS, 1, modulus=modulus)


def test_the_chains_of_a_large_matrix_are_sparse():
    A = jf.matrix(paths([4] * 3000))
    P, J = chains = jf.jordan_chains(A, 0)
    assert A @ P == P @ J
    assert P.transpose() @ P == A**0
    assert repr(J) == "<Matrix 12000x12000 over Q, 9000 nonzero entries>"
    assert repr(chains) == "<JordanChains of x, n=12000 over Q, blocks: 4 (x3000)>"


def test_the_command_as_text(run):
    status, out, _ = run("form", TEXT, "--eigenvalue", "-1/2")
    assert (status, out.splitlines()[0]) == (0, "Jordan chains of a 3x3 matrix over Q, at x + 1/2")
    assert "A P = P J" in out
    status, out, _ = run("form", TEXT, "--eigenvalue", "x^2 + 1")
    assert (status, "There are none: x^2 + 1 is not a factor" in out) == (0, True)


def test_the_command_as_json(run):
    status, out, _ = run("form", TEXT, "--eigenvalue", "-1/2", "--format", "json")
    result = json.loads(out)
    assert (status, result["kind"], result["factor"]) == (0, "chains", ["1/2", "1"])
    assert result["blocks"] == [{"factor": ["1/2", "1"], "sizes": [2]}]
    P, J = flint_matrix(result["P"]), flint_matrix(result["J"])
    assert (flint_matrix(json.loads(TEXT)) * P, P.rank()) == (P * J, 2)


def test_large_json_lists_only_the_entries(run, tmp_path, monkeypatch):
    monkeypatch.setattr(json_writer, "MOST_LISTED", 1000)
    (path := tmp_path / "path.edgelist").write_text("".join(f"{k} {k + 1}\n" for k in range(299)))
    result = json.loads(run("form", path, "--eigenvalue", 0, "--format", "json")[1])
    assert not {"P", "J"} & result.keys()
    assert result["sparse_J"] == [[k, k + 1, "1"] for k in range(299)]
    P = jf.jordan_chains(jf.read(path), 0).P
    assert result["sparse_P"] == [[k, k, str(P[k, k])] for k in range(300)]


@pytest.mark.parametrize("format_", ["latex", "gp", "maple", "mathematica", "sage"])
def test_the_command_as_a_script(run, format_):
    block = "[[5, 1], [0, 5]]"
    whole = run("form", block, "--format", format_)[1].splitlines()
    status, out, _ = run("form", block, "--eigenvalue", 5, "--format", format_)
    assert (status, "Jordan chains" in out) == (0, True)
    assert out.splitlines()[1:] == whole[1:]


def test_the_command_refuses_what_does_not_go_together(run):
    status, out, error = run("form", TEXT, "--eigenvalue", 3, "--kind", "real")
    assert (status, out, "leave out --kind" in error) == (2, "", True)
