"""A seeded differential run: `make soak`, or `python tests/soak.py COUNT [SEED]`.

Every form is checked by `verify`, every known structure is compared, and one matrix in fifty is
held against PARI/GP's `matfrobenius`. Sparse and reducible ones take the sparse route too, and
small ones the routes of large ones. A failure prints the index that reproduces it.
"""

import json
import multiprocessing
import random
import shutil
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from functools import partial
from math import prod

import every_field
import parametric
from networks import MODULI, reducible, sparse_route
from support import (
    block_route,
    blocks_of,
    general_route,
    hidden,
    irreducible,
    jordan_rows,
    random_blocks,
    random_rows,
    scramble,
)
from tqdm import tqdm

import jordan_fast as jf
from jordan_fast.linalg.lifting.primes import prime

PARI_SHARE = 50
SMALL_SHARE = 13, 17
"""Of the matrices, for the route that batches take."""
PARAMETRIC_SHARE = 211
WIDER_SHARE = 23
CHUNK = 500
TINY_FIELDS = {2: 2**9, 3: 3**9}


def size(rng):
    return rng.choice(
        (rng.randint(1, 7), rng.randint(2, 12), rng.randint(2, 12), rng.randint(9, 34))
    )


def hidden_structure(rng):
    modulus = rng.choice((None, None, None, 2, 3, 7, 1048583, 2**61 - 1, 2**89 - 1))
    blocks = random_blocks(size(rng), modulus, rng.getrandbits(32))
    return hidden(blocks, rng.getrandbits(32), rng.randint(0, 6)), modulus, blocks


def sparse(rng):
    n = size(rng)
    density = rng.uniform(0.5, 3) / n
    rows = [[int(rng.random() < density) for _ in range(n)] for _ in range(n)]
    return rows, rng.choice((None, None, 2)), None


def triangular(rng):
    n, spread = size(rng), rng.randint(0, 3)
    rows = [[rng.randint(-2, 2) * (j > i) for j in range(n)] for i in range(n)]
    for i in range(n):
        rows[i][i] = rng.randint(-spread, spread)
    return scramble(rows, rng.getrandbits(32), rng.randint(0, 2)), None, None


def scaled(rng, scale, largest):
    """A hidden structure times a scale, under a diagonal similarity of that kind of number."""
    blocks = random_blocks(rng.randint(1, largest), None, rng.getrandbits(32))
    rows, factor = hidden(blocks, rng.getrandbits(32)), scale()
    weights = [scale() if rng.random() < 0.3 else Fraction(1) for _ in rows]
    rows = [
        [factor * x * u / v for x, v in zip(row, weights, strict=True)]
        for row, u in zip(rows, weights, strict=True)
    ]
    blocks = {
        tuple(c * factor ** (len(f) - 1 - i) for i, c in enumerate(f)): sizes
        for f, sizes in blocks.items()
    }
    return rows, None, blocks


def huge(rng):
    return scaled(rng, lambda: Fraction(1 + rng.getrandbits(rng.choice((40, 64, 200)))), 6)


def rational(rng):
    return scaled(rng, lambda: Fraction(rng.randint(1, 30), rng.randint(1, 30)), 12)


def colliding(rng):
    """Eigenvalues and factors that are equal modulo some of the engine's first primes."""
    gap = prod(map(prime, rng.sample([0, 0, 1, 2, 3, 31, 32, 64, 128], rng.randint(1, 3))))
    blocks = random_blocks(rng.randint(1, 6), None, rng.getrandbits(32), degrees=(1,))
    for (constant, _), sizes in list(blocks.items()):
        blocks[constant + gap * rng.choice((1, -1)), 1] = sizes[: rng.randint(1, 2)]
    if rng.random() < 0.3:
        blocks |= {(2, 0, 1): [rng.randint(1, 2)], (2 + gap, 0, 1): [1]}
    return hidden(blocks, rng.getrandbits(32)), None, blocks


def large(rng):
    """Past the sizes at which the default method turns to sequences, heads and pilots."""
    n, shape = rng.randint(66, 110), rng.randrange(6)
    if shape == 0:
        blocks = random_blocks(n, None, rng.getrandbits(32), degrees=(1, 2, 17, 23, 34))
    elif shape == 1:
        length = rng.randint(2, 4)
        blocks = random_blocks(rng.randint(0, 5), None, rng.getrandbits(32), degrees=(1,))
        blocks[irreducible(n // length + 1, None, rng)] = [length] + [1] * rng.randint(0, 1)
    elif shape == 2:
        blocks = random_blocks(n, None, rng.getrandbits(32), degrees=(1,))
    elif shape == 3:
        density = rng.uniform(1, 9) / n
        rows = [[int(rng.random() < density) for _ in range(n)] for _ in range(n)]
        return [row if rng.random() < 0.8 else [0] * n for row in rows], None, None
    elif shape == 4:
        rows, spread = random_rows(n, rng.getrandbits(32)), rng.choice((2, 9, 99))
        return (
            [[0] * i + [rng.randint(-spread, spread)] + rows[i][i + 1 :] for i in range(n)],
            None,
            None,
        )
    else:
        block, coupling = (random_rows(n // 2, rng.getrandbits(32), size) for size in (9, 1))
        top = [row + more for row, more in zip(block, coupling, strict=True)]
        return scramble(top + [[0] * (n // 2) + row for row in block]), None, None
    return hidden(blocks, rng.getrandbits(32), rng.randint(1, 8)), None, blocks


def derogatory(rng):
    """Many long blocks, well hidden. Some seem to come apart modulo the engine's first prime."""
    factors = rng.sample([(0, 1), (-2, 1), (5, 1), (1, 0, 1), (-2, 0, 0, 1)], rng.randint(1, 3))
    blocks = {
        f: sorted(rng.choices(range(1, 14 // len(f) + 3), k=rng.randint(2, 5)), reverse=True)
        for f in factors
    }
    rows = jordan_rows(blocks)
    if rng.random() < 0.3:
        cut = rng.randrange(len(rows))
        for row in rows[:cut]:
            row[cut:] = [x * prime(0) for x in row[cut:]]
        blocks = blocks if all(len(f) == 2 for f in factors) else None
    return scramble(rows, rng.getrandbits(32), rng.randint(6, 20)), None, blocks


def words(rng):
    """Past the sizes of a Hessenberg panel, and of products of words in doubles."""
    p, n = rng.choice((2**30 - 35, 2**31 - 1, 2**53 - 111, 2**64 - 59)), rng.randint(129, 200)
    blocks = random_blocks(n, p, rng.getrandbits(32))
    return hidden(blocks, rng.getrandbits(32), rng.randint(0, 9)), p, blocks


def banded(rng):
    """Triangular or tridiagonal in some order of the coordinates, with many integer eigenvalues."""
    n, reach, spread = rng.randint(20, 32), rng.choice((1, 3, 40)), rng.choice((9, 99, 2**70))
    rows = [[rng.randint(-9, 9) * (0 < j - i <= reach) for j in range(n)] for i in range(n)]
    for i in range(n):
        rows[i][i] = rng.randint(-spread, spread)
    if rng.random() < 0.3:
        rows = [[i * (j == i - 1) + (n - j) * (j == i + 1) for j in range(n)] for i in range(n)]
    order = rng.sample(range(n), n)
    return [[rows[i][j] for j in order] for i in order], None, None


def binary(rng):
    """Past the size from which GF(2) is held as bits."""
    n = rng.randint(129, 150)
    if rng.random() < 0.3:
        density = rng.choice((0.02, 0.5))
        return [[int(rng.random() < density) for _ in range(n)] for _ in range(n)], 2, None
    blocks = random_blocks(n, 2, rng.getrandbits(32))
    return hidden(blocks, rng.getrandbits(32), rng.randint(0, 4)), 2, blocks


def network(rng):
    modulus = rng.choice(MODULI)
    return reducible(rng, fractions=modulus is None), modulus, None


def check_sparse_route(rows, form, level, options):
    """Against a form that the dense route has found."""
    with sparse_route(level):
        assert jf.jordan_structure(rows, **options) == form.structure
        assert jf.verify(rows, *jf.rational_jordan_form(rows, **options), **options)
        A = jf.matrix(rows, modulus=options["modulus"])
        for factor, sizes in form.structure.blocks[level::3]:
            chains = jf.jordan_chains(A, factor, threads=1)
            assert chains.sizes == sizes
            assert A @ chains.P == chains.P @ chains.J
            assert chains.P.to_flint().rank() == factor.degree() * sum(sizes)


KINDS = (
    *(hidden_structure, sparse, triangular, hidden_structure, huge, rational, colliding),
    *(network, network, hidden_structure, sparse),
)
RARE = {89: derogatory, 97: large, 101: banded, 499: binary, 997: words}


def example(seed, index):
    """The first indices are all the 3×3 matrices over GF(2) and GF(3)."""
    for p, count in TINY_FIELDS.items():
        if index < count:
            digits = [index // p**k % p for k in range(9)]
            return f"GF({p})", ([digits[:3], digits[3:6], digits[6:]], p, None)
        index -= count
    kind = KINDS[index % len(KINDS)]
    kind = next((rare for share, rare in RARE.items() if index % share == 0), kind)
    return kind.__name__, kind(random.Random(f"{seed}/{index}"))


def check(seed, indices):
    """How many matrices of each kind passed."""
    passed, sample, wider = Counter(), [], []
    for index in indices:
        if index % SMALL_SHARE[1] < SMALL_SHARE[0] and index >= sum(TINY_FIELDS.values()):
            check_small(seed, index)
            passed["small, in one call"] += 1
            continue
        if index % WIDER_SHARE == 0 and index >= sum(TINY_FIELDS.values()):
            wider.append(check_wider_field(seed, index))
            passed["wider fields"] += 1
            continue
        if index % PARAMETRIC_SHARE == 1 and index >= sum(TINY_FIELDS.values()):
            parametric.check_random(random.Random(f"{seed}/{index}"), most=6)
            passed["parameters"] += 1
            continue
        kind, (rows, modulus, blocks) = example(seed, index)
        options = {"modulus": modulus, "threads": 1}
        method, pseudo = "faddeev" if index % 5 == 0 else "auto", index % 3 == 0
        try:
            form = jf.rational_jordan_form(rows, pseudo, method=method, **options)
            assert jf.verify(rows, *form, kind=form.kind, **options)
            assert blocks is None or blocks_of(form.structure) == blocks
            assert jf.jordan_structure(rows, **options) == form.structure
            if index % 4 == 0:
                assert jf.charpoly(rows, **options) == form.structure.charpoly
                assert jf.minpoly(rows, **options) == form.structure.minpoly
            if modulus is None and index % 7 < 2:
                with (block_route if index % 7 else general_route)():
                    assert jf.jordan_structure(rows, **options) == form.structure
            if index % (3 if kind in ("network", "sparse") else 29) == 1 and len(rows) < 60:
                check_sparse_route(rows, form, index // 11 % 3, options)
        except Exception as error:
            raise AssertionError(f"{kind}, seed {seed}, index {index}: {error!r}") from error
        passed[kind] += 1
        if index % PARI_SHARE == 0 and len(rows) <= 16:
            sample.append((index, rows, modulus, form.structure))
    if sample and shutil.which("gp"):
        against_pari(seed, sample)
        passed["of them also by PARI/GP"] += len(sample)
    if extensions := [A for A in wider if A.nrows() <= 9]:
        passed["of them also by PARI/GP"] += every_field.against_pari(extensions)
    return passed


def check_small(seed, index):
    rng = random.Random(f"{seed}/{index}")
    n, blocks = rng.randint(2, rng.choice((6, 10, 16))), None
    if index % 2:
        blocks = random_blocks(n, None, rng.getrandbits(32))
        rows = hidden(blocks, rng.getrandbits(32), rng.randint(0, 6))
    else:
        entries = rng.choice(((0, 0, 0, 1), (-1, 0, 1), range(-9, 10), (0, 0, 0, 2**31, 1)))
        rows = [rng.choices(entries, k=n) for _ in range(n)]
    form = jf.rational_jordan_form(rows, index % 3 == 0, threads=1)
    assert jf.verify(rows, *form, kind=form.kind, threads=1), f"seed {seed}, index {index}"
    assert blocks is None or blocks_of(form.structure) == blocks, f"seed {seed}, index {index}"


def check_wider_field(seed, index):
    rng = random.Random(f"{seed}/{index}")
    field = rng.choice([*every_field.NUMBER_FIELDS, *every_field.FINITE_FIELDS])
    A, segre = every_field.hidden_matrix(field, min(size(rng), 16), rng)
    method = "faddeev" if index % 5 == 0 else "auto"
    form = jf.rational_jordan_form(A, index % 3 == 0, method=method, threads=1)
    assert form.structure.segre == segre, f"{field}, seed {seed}, index {index}"
    assert jf.verify(A, *form, kind=form.kind, threads=1), f"{field}, seed {seed}, index {index}"
    return A


def against_pari(seed, sample):
    script = ""
    for _, rows, modulus, _ in sample:
        matrix = "Mat([" + ";".join(",".join(map(str, row)) for row in rows) + "])"
        matrix += f"*Mod(1,{modulus})" if modulus else ""
        script += f"print([[Str(c) | c <- Vecrev(lift(f))] | f <- matfrobenius({matrix},1)])\n"
    command = ["gp", "-q", "-f", "-s", "200M"]
    output = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    for (index, _, _, structure), line in zip(sample, output.stdout.splitlines(), strict=True):
        ours = [list(map(str, f.coeffs())) for f in reversed(structure.invariant_factors)]
        assert json.loads(line) == ours, f"seed {seed}, index {index}: PARI/GP has {line}"


def main(count=120_000, seed=1):
    chunks = [range(start, min(count, start + CHUNK)) for start in range(0, count, CHUNK)]
    with multiprocessing.get_context("spawn").Pool() as pool:
        results = pool.imap(partial(check, seed), chunks)
        passed = sum(tqdm(results, total=len(chunks), unit="chunk", mininterval=10), Counter())
    for kind, number in passed.items():
        print(f"{number:8}  {kind}")
    print(f"{count} matrices passed")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
