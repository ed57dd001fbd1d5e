"""Factoring over GF(p), for a prime beyond a word.

There python-flint 0.9 never frees the long coefficients of what `factor`,
`factor_squarefree` and `roots` find. So the usual three stages are taken here, on its arithmetic.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import isqrt
from random import Random

import flint

from jordan_fast.fields.base import Polynomial


def irreducible_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """With their multiplicities, in no set order. They are monic."""
    return [
        (factor, power)
        for part, power in _squarefree_parts(polynomial.monic())
        for factor in _factors(part)
    ]


def _squarefree_parts(f: Polynomial) -> Iterator[tuple[Polynomial, int]]:
    """Yun's algorithm, which holds since p is above the degree."""
    rest, power = f.derivative(), 0
    while f.degree() > 0:
        part = f.gcd(rest)
        if power and part.degree() > 0:
            yield part, power
        f, power = f // part, power + 1
        rest = rest // part - f.derivative()


def _factors(f: Polynomial) -> Iterator[Polynomial]:
    if f.degree() <= 2:
        yield from _short_factors(f)
        return
    x = f.context().gen()
    half = x.pow_mod(f.modulus() // 2, f)
    frobenius = half * half * x % f
    for part, degree in _distinct_degrees(f, frobenius):
        # The power on the way to x^p parts the roots that are squares from the others.
        for piece in _parted(part, half) if degree == 1 else [part]:
            yield from _equal_degrees(piece, degree, frobenius)


def _short_factors(f: Polynomial) -> list[Polynomial]:
    """Up to degree 2, by the quadratic formula."""
    if f.degree() == 2:
        p, middle = f.modulus(), f[1] / 2
        discriminant = flint.fmpz(int(middle * middle - f[0]))
        if discriminant.jacobi(p) == 1:
            root = discriminant.sqrtmod(p)
            return [f.context()([middle + offset, 1]) for offset in (root, -root)]
    return [f]


def _distinct_degrees(f: Polynomial, frobenius: Polynomial) -> Iterator[tuple[Polynomial, int]]:
    """The product of the factors of each degree, by Kaltofen and Shoup's baby and giant steps.

    A factor of degree d divides x^(p^i) − x^(p^j) exactly when d divides i − j.
    """
    babies, giant = [f.context().gen()], frobenius
    for _ in range(1, isqrt(f.degree() // 2)):
        babies.append(giant)
        giant = giant.compose_mod(frobenius, f)
    stride = giant
    for done in count(0, len(babies)):
        if f.degree() < 2 * (done + 1):
            break
        if done:
            giant = giant.compose_mod(stride % f, f)
        differences = [giant - baby for baby in reversed(babies)]
        product = differences[0]
        for difference in differences[1:]:
            product = product.mul_mod(difference, f)
        found = f.gcd(product)
        if found.degree() > 0:
            f //= found
            giant %= f
            for degree, difference in enumerate(differences, done + 1):
                if (part := found.gcd(difference)).degree() > 0:
                    found //= part
                    yield part, degree
    if f.degree() > 0:
        yield f, f.degree()


def _equal_degrees(f: Polynomial, degree: int, frobenius: Polynomial) -> Iterator[Polynomial]:
    """Cantor and Zassenhaus's splitting, of a product of factors of this degree.

    A trace is a constant modulo each factor. Shifted at random, about half of those are squares.
    """
    p, ring, random = int(f.modulus()), f.context(), None
    parts = [(f, ring.gen() if degree == 1 else ring.zero())]
    while parts:
        f, trace = parts.pop()
        if f.degree() <= max(degree, 2):
            yield from _short_factors(f) if degree == 1 else [f]
            continue
        random = random or Random(0)
        if trace.degree() < 1:
            element = ring([random.randrange(p) for _ in range(f.degree())])
            trace = _trace(element, degree, frobenius % f, f)
        half = (trace + random.getrandbits(30)).pow_mod(p // 2, f)
        parts += ((part, trace % part) for part in _parted(f, half))


def _parted(f: Polynomial, half: Polynomial) -> list[Polynomial]:
    """The part of f modulo which `half` is 1, and the rest, without either that is constant."""
    squares = f.gcd(half - 1)
    return [part for part in (squares, f // squares) if part.degree() > 0]


def _trace(element: Polynomial, degree: int, frobenius: Polynomial, f: Polynomial) -> Polynomial:
    """The sum of so many conjugates of the element, by doubling their number."""
    total, power = element, frobenius
    for left, bit in enumerate(f"{degree:b}"[1:], 2 - degree.bit_length()):
        total += total.compose_mod(power, f)
        if bit == "1":
            total = total.compose_mod(frobenius, f) + element
        if left:
            power = power.compose_mod(power, f)
            if bit == "1":
                power = power.compose_mod(frobenius, f)
    return total
