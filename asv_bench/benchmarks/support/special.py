"""Matrices of extreme structure, on which a method tuned to the families might fall off a cliff."""

from collections.abc import Callable
from random import Random

from .workloads import Block, Rows, with_blocks


def make_special(kind: str, n: int, seed: int = 1) -> Rows:
    return SPECIAL[kind](n, Random(f"{kind}/{n}/{seed}"))


def zero(n: int, rng: Random) -> Rows:
    return [[0] * n for _ in range(n)]


def identity(n: int, rng: Random) -> Rows:
    return [[int(i == j) for j in range(n)] for i in range(n)]


def one_block(n: int, rng: Random) -> Rows:
    """One block of size n."""
    return with_blocks([((-2, 1), n)], rng)


def permutation(n: int, rng: Random) -> Rows:
    """A random permutation: cyclotomic factors, which its cycles share."""
    return [[int(j == image) for j in range(n)] for image in rng.sample(range(n), n)]


def equal_pairs(n: int, rng: Random) -> Rows:
    """n/2 blocks of size 2, all of one eigenvalue."""
    return _padded([((-2, 1), 2)] * (n // 2), n, rng)


def distinct_pairs(n: int, rng: Random) -> Rows:
    """n/2 blocks of size 2, each of its own eigenvalue."""
    return _padded([((n // 4 - k, 1), 2) for k in range(n // 2)], n, rng)


def quadratics(n: int, rng: Random) -> Rows:
    """The n/2 factors x^2 + 1, x^2 + 2, and so on."""
    return _padded([((k + 1, 0, 1), 1) for k in range(n // 2)], n, rng)


def high_degree(n: int, rng: Random) -> Rows:
    """One factor of degree n/6, with blocks of sizes 3, 2 and 1."""
    if n < 6:
        raise ValueError("blocks of sizes 3, 2 and 1 need n to be at least 6")
    # Irreducible by Eisenstein's criterion at 2.
    factor = (2, *(2 * rng.randint(-4, 4) for _ in range(n // 6 - 1)), 1)
    return _padded([(factor, size) for size in (3, 2, 1)], n, rng)


def _padded(blocks: list[Block], n: int, rng: Random) -> Rows:
    """A dense matrix with these blocks, and with the eigenvalue 1 in any rows that they leave."""
    spare = n - sum((len(factor) - 1) * size for factor, size in blocks)
    return with_blocks(blocks + [((-1, 1), 1)] * spare, rng)


SPECIAL: dict[str, Callable[[int, Random], Rows]] = {
    kind.__name__: kind
    for kind in (
        zero,
        identity,
        one_block,
        permutation,
        equal_pairs,
        distinct_pairs,
        quadratics,
        high_degree,
    )
}
