"""The seeded matrix families that speeds are stated on.

Published figures depend on these exact matrices, and so on the order of the random draws.
"""

from collections.abc import Callable
from random import Random

Rows = list[list[int]]
Factor = tuple[int, ...]  # monic and irreducible, coefficients ascending
Block = tuple[Factor, int]  # a factor and a size


def make(family: str, n: int, seed: int = 1) -> Rows:
    return FAMILIES[family](n, Random(f"{family}/{n}/{seed}"))


def generic(n: int, rng: Random) -> Rows:
    """Entries in [-9, 9]: almost surely one irreducible factor of degree n."""
    return [[rng.randint(-9, 9) for _ in range(n)] for _ in range(n)]


def distinct(n: int, rng: Random) -> Rows:
    """n different integer eigenvalues."""
    return with_blocks([((-k, 1), 1) for k in range(-(n // 2), n - n // 2)], rng)


def split(n: int, rng: Random) -> Rows:
    """Five integer eigenvalues, each with many blocks of size 1 to 6."""
    return with_blocks(draw_blocks([(-k, 1) for k in (-2, -1, 1, 2, 3)], 6, n, rng), rng)


def nilpotent(n: int, rng: Random) -> Rows:
    """One eigenvalue, blocks of size up to n/4."""
    return with_blocks(draw_blocks([(0, 1)], max(1, n // 4), n, rng), rng)


def algebraic(n: int, rng: Random) -> Rows:
    """Many blocks of size 1 to 5 for x^2 - 2, x^3 - 3 and x - 7."""
    return with_blocks(draw_blocks([(-2, 0, 1), (-3, 0, 0, 1), (-7, 1)], 5, n, rng), rng)


def triangular(n: int, rng: Random) -> Rows:
    """A scrambled random triangular matrix with seven eigenvalues: long chains, large entries."""
    rows = [[rng.randint(-9, 9) if j > i else 0 for j in range(n)] for i in range(n)]
    for i in range(n):
        rows[i][i] = rng.randint(-3, 3)
    return scramble(rows, rng)


def twin(n: int, rng: Random) -> Rows:
    """[[B, I], [0, B]] scrambled: a factor of degree n/2 with one block of size 2."""
    half = n // 2
    block = generic(half, rng)
    top = [row + [int(i == j) for j in range(half)] for i, row in enumerate(block)]
    return scramble(top + [[0] * half + row for row in block], rng)


def digraph(n: int, rng: Random) -> Rows:
    """A random directed graph with 2n edges: a big factor beside a defective eigenvalue 0."""
    rows = [[0] * n for _ in range(n)]
    for cell in rng.sample(range(n * n), min(2 * n, n * n)):
        rows[cell // n][cell % n] = 1
    return rows


def draw_blocks(factors: list[Factor], longest: int, n: int, rng: Random) -> list[Block]:
    blocks = []
    while n:
        factor = rng.choice([f for f in factors if len(f) - 1 <= n])
        size = rng.randint(1, min(longest, n // (len(factor) - 1)))
        blocks.append((factor, size))
        n -= size * (len(factor) - 1)
    return blocks


def with_blocks(blocks: list[Block], rng: Random) -> Rows:
    """A dense integer matrix similar to the rational Jordan form with these blocks."""
    n = sum((len(factor) - 1) * size for factor, size in blocks)
    rows, at = [[0] * n for _ in range(n)], 0
    for factor, size in blocks:
        degree = len(factor) - 1
        for step in range(size):
            for i in range(degree):
                rows[at + i][at + degree - 1] = -factor[i]
                if i:
                    rows[at + i][at + i - 1] = 1
                if step:
                    rows[at + i - degree][at + i] = 1
            at += degree
    return scramble(rows, rng)


def scramble(rows: Rows, rng: Random) -> Rows:
    """Conjugate by log2(n) + 1 sweeps of elementary operations, enough to leave it dense."""
    n = len(rows)
    for _ in range(n.bit_length() + 1):
        order = rng.sample(range(n), n)
        for i, j in zip(order[::2], order[1::2], strict=False):
            for target, source in ((i, j), (j, i)):
                sign = rng.choice((-1, 1))
                rows[target] = [
                    a + sign * b for a, b in zip(rows[target], rows[source], strict=True)
                ]
                for row in rows:
                    row[source] -= sign * row[target]
    return rows


FAMILIES: dict[str, Callable[[int, Random], Rows]] = {
    family.__name__: family
    for family in (generic, distinct, split, nilpotent, algebraic, triangular, twin, digraph)
}
