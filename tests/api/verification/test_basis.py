import itertools
import math
import random

import flint
import pytest

from jordan_fast.api.verification.basis import _RANK_PRIMES, verify
from jordan_fast.api.verification.blocks import KINDS, canonical_blocks
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.runtime.errors import InputError

RATIONAL = [[0, -1, 1, 0], [1, 0, 0, 1], [0, 0, 0, -1], [0, 0, 1, 0]]
PSEUDO = [[0, -1, 0, 1], [1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]]
REAL = [[2, 3, 1, 0], [-3, 2, 0, 1], [0, 0, 2, 3], [0, 0, -3, 2]]
FROBENIUS = [[1, 0, 0], [0, 0, -2], [0, 1, 3]]


def identity(n):
    return [[int(i == k) for k in range(n)] for i in range(n)]


def kinds_of(J, modulus=None):
    P = identity(len(J))
    names = [kind for kind in KINDS if kind != "real" or modulus is None]
    kinds = {kind for kind in names if verify(J, P, J, kind=kind, modulus=modulus)}
    assert verify(J, P, J, modulus=modulus) is bool(kinds)
    return kinds


@pytest.mark.parametrize(
    ("J", "modulus", "kinds"),
    [
        ([], None, "rational pseudo frobenius classical real"),
        ([[0, "1/2"], [1, 0]], None, "rational pseudo frobenius"),
        (RATIONAL, None, "rational"),
        (PSEUDO, None, "pseudo"),
        (FROBENIUS, None, "frobenius"),
        (RATIONAL, 7, "rational"),
        (PSEUDO, 2**127 - 1, "pseudo"),
        pytest.param(RATIONAL, 5, "", id="the factor splits"),
        pytest.param([[0, 0], [1, 0]], None, "frobenius", id="the factor is a square"),
        ([[-1, 0], [0, 1]], None, "rational pseudo classical real"),
        ([[1, 1], [0, 1]], 7, "rational pseudo classical"),
        ([[2, 3], [-3, 2]], None, "real"),
        (REAL, None, "real"),
        pytest.param([[2, -3], [3, 2]], None, "", id="a pair with b negative"),
        pytest.param([[2, 3], [-3, 1]], None, "", id="a pair with two real parts"),
        pytest.param([[2, 3], [-4, 2]], None, "", id="a pair with two imaginary parts"),
        pytest.param([[0, 1, 0], [-1, 0, 1], [0, -1, 0]], None, "", id="pairs overlap"),
        pytest.param([[0, 1, 0], [-1, 0, 0], [0, 0, 1]], None, "", id="a pair comes first"),
        pytest.param([[-1, 0], [0, 1]], 7, "", id="residues out of order"),
        pytest.param([[2, 0], [0, 1]], None, "", id="eigenvalues out of order"),
        pytest.param([[1, 0, 0], [0, 2, 0], [0, 0, 1]], None, "", id="a factor comes back"),
        pytest.param([[0, 2, 0], [1, 0, 0], [0, 0, 5]], None, "", id="degrees out of order"),
        ([[3, 1, 0], [0, 3, 0], [0, 0, 3]], None, "rational pseudo classical real"),
        pytest.param([[3, 0, 0], [0, 3, 1], [0, 0, 3]], None, "", id="sizes ascend"),
        pytest.param([[3, 1, 1], [0, 3, 1], [0, 0, 3]], None, "", id="a stray entry"),
        pytest.param([[3, 2], [0, 3]], None, "", id="the coupling is not 1"),
        pytest.param([[1, 1], [0, 2]], None, "", id="different factors coupled"),
        pytest.param([[3, 0], [1, 3]], None, "", id="ones below the diagonal"),
    ],
)
def test_only_canonical_matrices_are_forms(J, modulus, kinds):
    assert kinds_of(J, modulus) == set(kinds.split())


def test_each_similarity_class_has_exactly_one_form_of_each_kind():
    counts = dict.fromkeys(KINDS, 0)
    for entries in itertools.product(range(2), repeat=9):
        for kind in KINDS:
            counts[kind] += canonical_blocks(flint.nmod_mat(3, 3, entries, 2), kind) is not None
    # There are q^3 + q^2 + q classes of 3 x 3 matrices over GF(q).
    # Those with every eigenvalue in GF(2) are the 10 pairs of partitions of 3 in all.
    assert counts == dict.fromkeys(KINDS, 14) | {"classical": 10, "real": 0}


@pytest.mark.parametrize("modulus", [None, 103, 2**127 - 1])
@pytest.mark.parametrize("J", [RATIONAL, PSEUDO, FROBENIUS, [[0, "1/2"], [1, "2/3"]]])
def test_a_change_to_any_entry_is_caught(J, modulus):
    n, generator = len(J), random.Random(1)
    rows = [[f"{generator.randrange(1, 99)}/5" for _ in range(n)] for _ in range(n)]
    p, j = (exact_matrix(matrix, modulus).in_field() for matrix in (rows, J))
    a = p * j * p.inv()
    assert verify(a, p, j) is True
    for matrix, position in itertools.product((a, p, j), itertools.product(range(n), repeat=2)):
        matrix[position] += 1
        assert verify(a, p, j) is False
        matrix[position] -= 1


def test_a_large_sparse_matrix_is_checked_and_threads_are_restored():
    n, threads = 70, flint.ctx.threads
    a, p, j = (flint.fmpz_mat(n, n) for _ in range(3))
    for i in range(n):
        p[n - 1 - i, i] = 3 ** (40 * i)
        if i:
            a[i, i - 1], j[i - 1, i] = 1, 1
    a = flint.fmpq_mat(a) / 3**40
    assert verify(a, p, j, threads=2)
    p[0, n - 1] += 1
    assert not verify(a, p, j, threads=2)
    assert flint.ctx.threads == threads


@pytest.mark.parametrize("modulus", [None, 7])
def test_a_singular_basis_is_rejected(modulus):
    assert not verify(identity(2), [[1, 2], [2, 4]], identity(2), modulus=modulus)


def test_a_basis_singular_modulo_every_trial_prime_is_accepted():
    assert all(flint.fmpz(prime).is_prime() for prime in _RANK_PRIMES)
    assert verify([[5]], [[math.prod(_RANK_PRIMES)]], [[5]])


def test_the_field_comes_from_any_of_the_matrices():
    assert verify([[9]], flint.nmod_mat([[1]], 7), flint.fmpq_mat([[2]]))
    assert verify([[9]], flint.fmpz_mod_mat([[1]], flint.fmpz_mod_ctx(7)), [[2]])
    with pytest.raises(InputError, match=r"^J: .*conflicts"):
        verify([[1]], flint.nmod_mat([[1]], 7), flint.nmod_mat([[1]], 5))
    with pytest.raises(InputError, match=r"^P: .*not prime"):
        verify([[1]], flint.nmod_mat([[1]], 6), [[1]])


def test_different_sizes_are_a_negative_answer():
    assert verify([[1]], identity(2), identity(2)) is False


@pytest.mark.parametrize("option", [{"kind": "jordan"}, {"threads": 0}, {"modulus": 4}])
def test_bad_options_are_refused(option):
    with pytest.raises(InputError, match=next(iter(option))):
        verify([[1]], [[1]], [[1]], **option)


def test_invariant_factors_give_the_primary_blocks():
    blocks = canonical_blocks(flint.fmpq_mat(FROBENIUS), "frobenius")
    assert [(f.coeffs(), sizes) for f, sizes in blocks] == [([-1, 1], [1, 1]), ([-2, 1], [1])]


def test_more_cores_than_python_flint_accepts(monkeypatch):
    monkeypatch.setattr("jordan_fast.api.verification.basis.available_cores", lambda: 192)
    identity = flint.fmpq_mat(64, 64) ** 0
    assert verify(identity, identity, identity, threads=192)
    assert flint.ctx.threads == 1
