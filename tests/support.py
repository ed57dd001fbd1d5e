"""Matrices of known structure, and an oracle for forms that shares no code with the package."""

import json
import random
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import flint
import pytest
from hypothesis import strategies as st

from jordan_fast.methods.auto import small
from jordan_fast.methods.auto.block_krylov import BlockKrylov

SHARED = Path(__file__).parents[2] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
TASKS = Path("/proc/self/task")
needs_linux = pytest.mark.skipif(not TASKS.is_dir(), reason="needs Linux")


def running_threads():
    """Those of this process, whether Python started them or not."""
    return set(TASKS.iterdir())


def read_lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


CASES = read_lines(Path(__file__).parent / "data" / "cases.jsonl")
PRIMES = [2, 3, 13, 1048583, 2**26 - 5, 2**31 - 1, 2**61 - 1, 2**64 - 59, 2**64 + 13, 2**255 - 19]


def case(name):
    return next(c for c in CASES if c["name"] == name)


def expected_blocks(record):
    """{ascending coefficients: descending sizes}, from a line of a cases file."""
    return {
        tuple(map(Fraction, block["factor"])): sorted(block["sizes"], reverse=True)
        for block in record["blocks"]
    }


def fraction(scalar):
    if isinstance(scalar, flint.fmpq):
        return Fraction(int(scalar.p), int(scalar.q))
    return Fraction(int(scalar))


def blocks_of(structure):
    return {tuple(map(fraction, b.factor.coeffs())): list(b.sizes) for b in structure.blocks}


def flint_matrix(rows, modulus=None):
    fractions = [Fraction(entry) for row in rows for entry in row]
    shape = len(rows), len(rows[0]) if rows else 0
    if modulus is None:
        return flint.fmpq_mat(*shape, [flint.fmpq(x.numerator, x.denominator) for x in fractions])
    entries = [x.numerator * pow(x.denominator, -1, modulus) % modulus for x in fractions]
    if modulus < 2**64:
        return flint.nmod_mat(*shape, entries, modulus)
    return flint.fmpz_mod_mat(*shape, entries, flint.fmpz_mod_ctx(modulus))


def jordan_rows(blocks, pseudo=False):
    """The rational form of {factor: sizes}, with its blocks in the order given."""
    n = sum((len(factor) - 1) * sum(sizes) for factor, sizes in blocks.items())
    rows, at = [[0] * n for _ in range(n)], 0
    for factor, sizes in blocks.items():
        d = len(factor) - 1
        for step in (step for size in sizes for step in range(size)):
            for i in range(d):
                rows[at + i][at + d - 1] = -factor[i]
                if i:
                    rows[at + i][at + i - 1] = 1
                if step and not pseudo:
                    rows[at + i - d][at + i] = 1
            if step and pseudo:
                rows[at - d][at + d - 1] = 1
            at += d
    return rows


def scramble(rows, seed=0, sweeps=2):
    """A similar matrix, by elementary operations with multipliers ±1."""
    rng, n = random.Random(seed), len(rows)
    rows = [list(row) for row in rows]
    for _ in range(sweeps * n if n > 1 else 0):
        (i, j), sign = rng.sample(range(n), 2), rng.choice((-1, 1))
        rows[i] = [a + sign * b for a, b in zip(rows[i], rows[j], strict=True)]
        for row in rows:
            row[j] -= sign * row[i]
    return rows


def hidden(blocks, seed=0, sweeps=2):
    return scramble(jordan_rows(blocks), seed, sweeps)


@contextmanager
def general_route():
    """Small matrices take the route of the large ones, and not their one compiled call."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(small, "LARGEST_SIZE", 0)
        yield patch


@contextmanager
def block_route():
    """For the structure and the polynomials of every matrix over Q that it can take."""
    with general_route() as patch:
        patch.setattr(BlockKrylov, "is_faster_than", lambda self, _: self._operator.bits < 30)
        yield


def random_rows(n, seed=0, size=9):
    rng = random.Random(seed)
    return [[rng.randint(-size, size) for _ in range(n)] for _ in range(n)]


def irreducible(degree, modulus, rng):
    ring = flint.fmpz_mod_poly_ctx(modulus) if modulus else flint.fmpz_poly
    while True:
        tail = [rng.randrange(modulus) if modulus else rng.randint(-5, 5) for _ in range(degree)]
        if [power for _, power in ring([*tail, 1]).factor()[1]] == [1]:
            return (*tail, 1)


def random_blocks(n, modulus, seed, degrees=(1, 1, 1, 2, 2, 3, 5)):
    """A structure of size n, in which factors tend to have several blocks."""
    rng, blocks = random.Random(seed), {}
    while n:
        fitting = [factor for factor in blocks if len(factor) - 1 <= n]
        if fitting and rng.random() < 0.6:
            factor = rng.choice(fitting)
        else:
            factor = irreducible(rng.choice([d for d in degrees if d <= n]), modulus, rng)
        size = rng.randint(1, min(4, n // (len(factor) - 1)))
        blocks[factor] = sorted([*blocks.get(factor, []), size], reverse=True)
        n -= size * (len(factor) - 1)
    return blocks


@st.composite
def hidden_structures(draw, moduli=(None, None, None, *PRIMES), largest=16):
    """(rows, modulus, blocks)."""
    modulus, seed = draw(st.sampled_from(moduli)), draw(st.integers(0, 10**6))
    blocks = random_blocks(draw(st.integers(1, largest)), modulus, seed)
    return hidden(blocks, seed, draw(st.integers(0, 6))), modulus, blocks


def check_form(rows, form, blocks=None, modulus=None, pseudo=False):
    """Assert every convention of a rational form, and its structure if that is known."""
    P, J = form
    found = blocks_of(form.structure)
    assert blocks is None or found == blocks

    def order(factor):
        return len(factor), [-c % modulus if modulus else -c for c in factor]

    assert list(found) == sorted(found, key=order)
    for block in form.structure.blocks:
        assert [power for _, power in block.factor.factor()[1]] == [1]
    assert flint_matrix(jordan_rows(found, pseudo), modulus) == J
    assert flint_matrix(rows, modulus) * P == P * J
    assert P.rank() == len(rows)
    if modulus is None:
        numerators, denominator = P.transpose().numer_denom()
        assert denominator == 1
        columns = numerators.tolist()
        for width in ((len(f) - 1) * size for f, sizes in found.items() for size in sizes):
            entries = [entry for column in columns[:width] for entry in column]
            assert flint.fmpz_poly(entries).content() == 1
            del columns[:width]
