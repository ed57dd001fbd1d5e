"""Matrices from the fields that ask for Jordan forms.

Each has a usual size, which is a parameter of its construction and seldom the number of rows.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from math import comb
from random import Random
from typing import Any

Rows = list[list[Any]]
Moves = Iterable[tuple[Any, Any]]


def make_applied(name: str, seed: int = 1) -> Rows:
    size = SIZES[name]
    return KINDS[name](size, Random(f"{name}/{size}/{seed}"))


def walk(states: Iterable[Any], moves: Callable[[Any], Moves]) -> Rows:
    """The matrix that has, in the row of s, the sum of w at t for each (t, w) in moves(s)."""
    index = {state: i for i, state in enumerate(states)}
    rows = [[0] * len(index) for _ in index]
    for state, i in index.items():
        for target, weight in moves(state):
            rows[i][index[target]] += weight
    return rows


def network(n: int, rng: Random) -> dict[int, set[int]]:
    """Neighbour sets of a connected graph grown by preferential attachment, with many leaves."""
    near, ends = {0: {1}, 1: {0}}, [0, 1]
    for v in range(2, n):
        near[v] = {rng.choice(ends) for _ in range(rng.choice((1, 1, 2, 3)))}
        for u in sorted(near[v]):
            near[u].add(v)
            ends += [u, v]
    return near


# Markov chains


def random_walk(n: int, rng: Random) -> Rows:
    """The walk on a network: each row has a denominator of its own."""
    near = network(n, rng)
    return walk(near, lambda v: [(u, Fraction(1, len(near[v]))) for u in near[v]])


def pagerank(n: int, rng: Random) -> Rows:
    """A sparse walk on links, damped by 85/100: dense, but of rank one beside a sparse matrix."""
    links = [rng.sample(range(n), rng.choice((0, 1, 1, 2, 3, 7))) or range(n) for _ in range(n)]
    jump = [(u, Fraction(15, 100 * n)) for u in range(n)]
    return walk(
        range(n), lambda v: jump + [(u, Fraction(85, 100 * len(links[v]))) for u in links[v]]
    )


def board_game(n: int, rng: Random) -> Rows:
    """A die, snakes and ladders, and an absorbing last square."""
    squares = rng.sample(range(1, n - 1), n // 5 * 2)
    jumps = dict(zip(squares[::2], squares[1::2], strict=True))

    def moves(s: Any) -> Moves:
        return [(jumps.get(s + d, s + d) if s + d < n else s, Fraction(1, 6)) for d in range(1, 7)]

    return walk(range(n), moves)


def shuffle(k: int, rng: Random) -> Rows:
    """Take a random one of k cards and put it back at a random place: k! states."""

    def moves(deck: Any) -> Moves:
        for i, j in product(range(k), repeat=2):
            rest = deck[:i] + deck[i + 1 :]
            yield (*rest[:j], deck[i], *rest[j:]), Fraction(1, k * k)

    return walk(permutations(range(k)), moves)


def wright_fisher(n: int, rng: Random) -> Rows:
    """Genetic drift among n genes: dense, with long rational entries and eigenvalues."""
    return [
        [Fraction(comb(n, j) * i**j * (n - i) ** (n - j), n**n) for j in range(n + 1)]
        for i in range(n + 1)
    ]


def decay_chain(n: int, rng: Random) -> Rows:
    """Rates of decay as a table prints them, over twenty orders of magnitude, with branches."""
    rows: Rows = [[0] * n for _ in range(n)]
    for i in range(n - 1):
        rate = rng.randint(100, 999) * Fraction(10) ** rng.randint(-18, 2)
        share = Fraction(rng.choice((100, 100, rng.randint(1, 99))), 100)
        rows[i][i] = -rate
        rows[i + 1][i] += rate * share
        rows[min(i + 3, n - 1)][i] += rate * (1 - share)
    return rows


# Graphs


def non_backtracking(n: int, rng: Random) -> Rows:
    """Hashimoto's matrix on the directed edges of a network. Its trees make 0 defective."""
    near = network(n, rng)
    edges = [(u, v) for u in near for v in sorted(near[u])]
    return walk(edges, lambda e: [((e[1], w), 1) for w in near[e[1]] if w != e[0]])


def citations(n: int, rng: Random) -> Rows:
    """Papers cite three earlier ones, and a few cite each other: nearly nilpotent."""
    rows = [[0] * n for _ in range(n)]
    for i in range(1, n):
        for j in rng.sample(range(i), min(i, 3)):
            rows[i][j] = 1
            rows[j][i] = int(i - j < 20 and rng.random() < 0.2)
    return rows


def grid(k: int, rng: Random) -> Rows:
    """The Laplacian of a k by k grid: many factors of middling degree, most of them repeated."""
    cells = list(product(range(k), repeat=2))

    def moves(c: Any) -> Moves:
        near = [d for d in cells if abs(c[0] - d[0]) + abs(c[1] - d[1]) == 1]
        return [(c, len(near))] + [(d, -1) for d in near]

    return walk(cells, moves)


def tree(n: int, rng: Random) -> Rows:
    """The adjacency matrix of a random tree."""
    rows = [[0] * n for _ in range(n)]
    for v in range(1, n):
        u = rng.randrange(v)
        rows[u][v] = rows[v][u] = 1
    return rows


def boolean_network(k: int, rng: Random) -> Rows:
    """The state map of k genes: a function on 2^k states, so trees that hang from cycles."""
    rules = [(rng.sample(range(k), 3), rng.getrandbits(8)) for _ in range(k)]

    def step(s: Any) -> tuple[int, ...]:
        return tuple(table >> (4 * s[a] + 2 * s[b] + s[c]) & 1 for (a, b, c), table in rules)

    return walk(product((0, 1), repeat=k), lambda s: [(step(s), 1)])


# Algebra and physics


def tensor(k: int, rng: Random) -> Rows:
    """The product of two unipotent blocks of size k, whose blocks are 2k - 1, 2k - 3, ..., 1."""

    def moves(s: Any) -> Moves:
        steps = product((0, 1), repeat=2)
        return [((s[0] + a, s[1] + b), 1) for a, b in steps if max(s[0] + a, s[1] + b) < k]

    return walk(product(range(k), repeat=2), moves)


def cyclic_shift(n: int, rng: Random) -> Rows:
    """A random circulant: a factor for each divisor of n, of the cyclotomic one's degree."""
    first = [rng.randint(-3, 3) for _ in range(n)]
    return [first[-i:] + first[:-i] for i in range(n)]


def spin_chain(k: int, rng: Random) -> Rows:
    """Heisenberg's ring of k spins, half of them up."""

    def moves(up: Any) -> Moves:
        for a, b in pairwise([*range(k), 0]):
            yield (up ^ {a, b} if (a in up) != (b in up) else up), 1

    return walk(map(frozenset, combinations(range(k), k // 2)), moves)


def exclusion(k: int, rng: Random) -> Rows:
    """The generator of particles that enter, hop one way along k sites, and leave."""

    def moves(s: Any) -> Moves:
        padded = (1, *s, 0)
        for i in range(k + 1):
            if padded[i : i + 2] == (1, 0):
                yield (*padded[:i], 0, 1, *padded[i + 2 :])[1:-1], 1
                yield s, -1

    return walk(product((0, 1), repeat=k), moves)


def pascal(n: int, rng: Random) -> Rows:
    """Binomial coefficients: one block, with long entries."""
    return [[comb(i, j) for j in range(n)] for i in range(n)]


def redheffer(n: int, rng: Random) -> Rows:
    """Divisibility, with a first column of ones: its determinant is Mertens's function."""
    return [[int(j == 1 or j % i == 0) for j in range(1, n + 1)] for i in range(1, n + 1)]


def dilation(n: int, rng: Random) -> Rows:
    """f(x) -> f(2x + 1) on polynomials: triangular, with the eigenvalues 2^i."""
    return [[comb(j, i) << i for j in range(n)] for i in range(n)]


def kac(n: int, rng: Random) -> Rows:
    """Ehrenfest's urns: tridiagonal, with n integer eigenvalues and long eigenvectors."""
    return walk(range(n), lambda i: [(j, w) for j, w in ((i - 1, i), (i + 1, n - 1 - i)) if w])


def bidiagonal(n: int) -> Rows:
    """Its eigenvalues are 2^i, and its eigenvectors are huge."""
    return [[2**i * (i == j) + (j == i + 1) for j in range(n)] for i in range(n)]


SIZES = {
    "random_walk": 400, "pagerank": 300, "board_game": 400, "shuffle": 6, "wright_fisher": 60,
    "decay_chain": 80, "non_backtracking": 200, "citations": 800, "grid": 24, "tree": 800,
    "boolean_network": 10, "tensor": 24, "cyclic_shift": 360, "spin_chain": 12, "exclusion": 9,
    "pascal": 300, "redheffer": 800, "dilation": 120, "kac": 500,
}  # fmt: skip
KINDS: dict[str, Callable[[int, Random], Rows]] = {name: globals()[name] for name in SIZES}
