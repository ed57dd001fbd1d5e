"""Sparse, reducible matrices, and a way to send small ones down the sparse route."""

import random
from contextlib import contextmanager
from fractions import Fraction
from itertools import accumulate

import pytest
from support import general_route, irreducible, jordan_rows

import jordan_fast as jf
from jordan_fast.fields.matrices.matrix import from_exact
from jordan_fast.fields.matrices.sparse import as_sparse
from jordan_fast.methods import registry
from jordan_fast.methods.sparse import blocks, component, method, structure, wiedemann

MODULI = (None, None, None, None, 2, 3, 65521, 2**31 - 1, 2**63 + 29, 2**89 - 1)


@contextmanager
def sparse_route(level=0):
    """For every matrix. The higher the level, the less is left to the dense route."""
    with general_route() as patch:
        patch.setattr(registry, "SPARSE_SIZE", 1)
        patch.setattr(registry, "SPARSE_SHARE", 0)
        patch.setattr(method, "LARGE_FACTOR", 0)
        if level > 0:
            patch.setattr(component, "DENSE_SHARE", 0)
            patch.setattr(component, "TINY_SIZE", 1)
            patch.setattr(wiedemann, "FIRST_TERMS", 40)
            for module in (component, structure):
                patch.setattr(module, "DENSE_SIZE", 1)
        if level > 1:
            patch.setattr(blocks, "AFFORDABLE_SIZE", 0)
        yield


def part(rng, weight):
    """A small matrix that is mostly one strong component."""
    n, shape = rng.choice((1, 1, 2, 3, 4, 5, 7, 12)), rng.randrange(5)
    if shape == 0:
        return jordan_rows({irreducible(min(n, 5), None, rng): [rng.randint(1, 2)]})
    rows = [[0] * n for _ in range(n)]
    for i in range(n if n > 1 else rng.randrange(2)):
        rows[i][(i + 1) % n] = weight() if shape > 1 else 1
        if shape == 2:
            rows[(i + 1) % n][i] = rows[i][(i + 1) % n]
        if shape > 2 and rng.random() < 0.6:
            rows[i][rng.randrange(n)] = weight()
    return rows


def reducible(rng, fractions=True):
    """Copies of a few parts, with links one way between them, or both ways through a hub."""
    values = rng.choice(
        ([1], [1], [1, -1, 2], [1, 3**30, -7], [1, Fraction(1, 5), Fraction(-5, 7)])
    )
    values = [x for x in values if fractions or isinstance(x, int)]

    def weight():
        return rng.choice(values)

    kinds = [part(rng, weight) for _ in range(rng.randint(1, 4))]
    parts = [rng.choice(kinds) for _ in range(rng.randint(1, 8))]
    n, at, starts = sum(map(len, parts)) + 1, 0, []
    rows = [[0] * n for _ in range(n)]
    for block in parts:
        for i, row in enumerate(block, at):
            rows[i][at : at + len(row)] = row
        starts.append(at)
        at += len(block)
    for _ in range(rng.choice((0, 1, 3, n // 2, 2 * n))):
        if j := rng.choice(starts):
            rows[rng.randrange(j)][rng.randrange(j, n)] = weight()
    for j in starts if rng.random() < 0.4 else ():
        rows[j][n - 1] = rows[n - 1][j] = 1
    order = rng.sample(range(n), n)
    return [[rows[i][j] for j in order] for i in order]


def random_map(n, seed=0):
    """The rows and columns of the entries of a function's graph."""
    rng = random.Random(seed)
    return list(range(n)), [rng.randrange(n) for _ in range(n)]


def road_map(side, seed=0):
    """Those of a grid of streets, some of them one-way or missing, with dead ends."""
    rng, edges, n = random.Random(seed), set(), side * side
    for u in range(n):
        for v in (u + 1, u + side):
            if v < n and (v > u + 1 or v % side) and rng.random() < 0.75:
                edges |= rng.choice(({(u, v), (v, u)}, {(u, v), (v, u)}, {(u, v)}, {(v, u)}))
    return [list(ends) for ends in zip(*sorted(edges), strict=True)]


def adjacency(n, rows, columns):
    """A SciPy array, with 1 in these cells."""
    sparse = pytest.importorskip("scipy.sparse")
    return sparse.coo_array(([1] * len(rows), (rows, columns)), shape=(n, n))


def paths(lengths):
    """Disjoint paths of so many nodes, each of which is one block at 0."""
    n, ends = sum(lengths), set(accumulate(lengths))
    heads = [j for j in range(1, n) if j not in ends]
    return adjacency(n, [j - 1 for j in heads], heads)


def held_sparsely(rows, modulus=None):
    """A `Matrix` with sparse storage, however small it is."""
    return from_exact(as_sparse(jf.matrix(rows, modulus=modulus)._exact))
