"""Factoring over Z, made quick for the usual case: a few small factors, and one large one.

FLINT lifts the factors modulo p until any true factor could be read off them, which takes minutes
at degree 4000. Far fewer digits show the small true factors, and rule out all others: a product of
lifted factors that is a true one has small sums of roots. This is Zassenhaus's search with the
trace test of Abbott, Shoup and Zimmermann.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, count
from math import comb, prod
from typing import Any

import flint

SEARCH_DEGREE = 40
"""Below this, FLINT's own factoring is the faster."""

SUBSETS_PER_TERM = 1 / 16
"""Times the square of the degree, of one size. Past this, FLINT's lattice reduction takes over."""

_MARGIN = 24
"""The bits by which a false product's sums must be too large, for it to be ruled out often."""
_RETRIES = 2
"""Of four times the digits, for a product that passes the test but cannot be read off."""


def factor_over_z(polynomial: Any) -> list[tuple[Any, int]]:
    """The primitive irreducible factors of an `fmpz_poly`, with their multiplicities."""
    if polynomial.degree() < SEARCH_DEGREE:
        return list(polynomial.factor()[1])
    if factors := _binomial_factors(polynomial):
        return [(factor, 1) for factor in factors]
    parts = polynomial.factor_squarefree()[1]
    return [(factor, power) for part, power in parts for factor in _factors(part)]


def _binomial_factors(f: Any) -> list[Any]:
    """Those of a cycle's a·x^n − b, where a rule gives them. Else none."""
    n = f.degree()
    if f[0] == 0 or f.right_shift(1).truncate(n - 1):
        return []
    c, primes = flint.fmpq(-f[0], f[n]), [int(p) for p, _ in flint.fmpz(n).factor()]
    if c in (1, -1):
        orders = (d for d in range(1, 2 * n + 1) if 2 * n % d == 0 and (n % d == 0) == (c == 1))
        return [flint.fmpz_poly.cyclotomic(d) for d in orders]
    # Capelli's theorem.
    if any(_is_power(c, p) for p in primes) or (n % 4 == 0 and _is_power(-c / 4, 4)):
        return []
    return [flint.fmpz_poly([-c.p, *[0] * (n - 1), c.q])]


def _is_power(c: Any, k: int) -> bool:
    return (c > 0 or k % 2 == 1) and all(x.root(k) ** k == x for x in (abs(c.p), c.q))


def _factors(f: Any) -> list[Any]:
    """Of a primitive square-free polynomial."""
    found: list[Any] = []
    if f.degree() >= SEARCH_DEGREE:
        p = next(p for p in count(3) if _keeps_factors_apart(f, p))
        local = sorted((g for g, _ in flint.nmod_poly(f, p).factor()[1]), key=len)
        bits = _sums_bound(f).bit_length() + _MARGIN
        for retry in range(_RETRIES + 1):
            search = _Search(f, local, max(bits, 60) << 2 * retry)
            found += search.factors()
            f, local = search.rest, search.local
            if search.is_complete:
                return [*found, f]
            if search.is_too_wide or f.degree() < SEARCH_DEGREE:
                break
    return found + [g for g, _ in f.factor()[1]]


def _keeps_factors_apart(f: Any, p: int) -> bool:
    if not flint.fmpz(p).is_prime() or f.leading_coefficient() % p == 0:
        return False
    residue = flint.nmod_poly(f, p)
    return bool(residue.gcd(residue.derivative()).degree() == 0)


def _sums_bound(f: Any) -> int:
    """On c·Σα and c²·Σα² over any of the roots, for the leading coefficient c. Those of a true
    factor are integers. Each root is at most Fujiwara's bound."""
    n, top = f.degree(), f.leading_coefficient()
    bits = (-(-(f[n - k].bit_length() - top.bit_length() + 1) // k) for k in range(1, n + 1))
    return int(n * (top << max(0, *bits) + 1) ** 2)


class _Search:
    """For true factors among the products of local ones, lifted to about so many bits.

    The last local factor, the largest, is left out: of two cofactors, one lacks it.
    """

    def __init__(self, f: Any, local: list[Any], bits: int) -> None:
        self.rest, self.local = f, list(local)
        self.is_complete = self.is_too_wide = False
        """The first says that `rest` is irreducible."""
        p = int(local[0].modulus())
        exponent = next(k for k in count(max(1, bits // p.bit_length())) if p**k >> bits)
        self._modulus, self._bound = p**exponent, _sums_bound(f)
        self._top = int(f.leading_coefficient())
        self._lifted = _hensel(f, local[:-1], p, exponent)
        self._sums = [self._power_sums(g) for g in self._lifted]

    def _power_sums(self, g: Any) -> tuple[int, int]:
        degree = g.degree()
        first, second = int(g[degree - 1]), int(g[degree - 2]) if degree > 1 else 0
        return -first * self._top, (first * first - 2 * second) * self._top**2

    def factors(self) -> Iterator[Any]:
        """Each is irreducible, since no smaller product within it passed the test."""
        left, size = list(range(len(self._lifted))), 1
        local, undecided = list(self.local), set[int]()
        while size <= len(left):
            if comb(len(left), size) > SUBSETS_PER_TERM * self.rest.degree() ** 2:
                self.is_too_wide = True
                return
            for subset in filter(self._passes, combinations(left, size)):
                if not set(subset) <= set(left):
                    continue
                if undecided.isdisjoint(subset) and (factor := self._divide(subset)) is not None:
                    left = [i for i in left if i not in subset]
                    self.local = [local[i] for i in (*left, -1)]
                    yield factor
                else:
                    undecided.update(subset)
            size += 1
        self.is_complete = not undecided

    def _passes(self, subset: tuple[int, ...]) -> bool:
        sums, bound, modulus = self._sums, self._bound, self._modulus
        if (sum([sums[i][1] for i in subset]) + bound) % modulus > 2 * bound:
            return False
        return bool((sum([sums[i][0] for i in subset]) + bound) % modulus <= 2 * bound)

    def _divide(self, subset: tuple[int, ...]) -> Any:
        half, top = self._modulus // 2, int(self.rest.leading_coefficient())
        product: Any = prod(self._lifted[i] for i in subset)
        residues = [(int(c) * top + half) % self._modulus - half for c in product.coeffs()]
        factor = flint.fmpz_poly(residues)
        factor //= factor.content()
        if not _may_divide(factor, self.rest):
            return None
        quotient, remainder = divmod(self.rest, factor)
        if remainder:
            return None
        self.rest = quotient
        return factor


def _may_divide(g: Any, f: Any) -> bool:
    """A false divisor would make the remainder's coefficients grow with every step."""
    p = (1 << 61) - 1
    divisor = flint.nmod_poly(g, p)
    return not (divisor and flint.nmod_poly(f, p) % divisor)


def _ring(modulus: int) -> Callable[[Any], Any]:
    """Only sums, products and remainders by monic polynomials are safe in it."""
    if modulus >> 64:
        return flint.fmpz_mod_poly_ctx(modulus)
    return partial(flint.nmod_poly, mod=modulus)


def _hensel(f: Any, local: list[Any], p: int, exponent: int) -> list[Any]:
    """Monic factors of f modulo p^exponent, by Newton's step g ← g + f·g′/f′ modulo g."""
    derivative = flint.nmod_poly(f.derivative(), p)
    pairs = [(g, (derivative % g).xgcd(g)[1]) for g in local]
    exponents = [exponent]
    while exponents[-1] > 2:
        exponents.append((exponents[-1] + 1) // 2)
    for ring in (_ring(p**k) for k in reversed(exponents)) if local else ():
        image = ring(f)
        derivative, lifted = image.derivative(), []
        for pair in pairs:
            g, inverse = (ring(list(map(int, h.coeffs()))) for h in pair)
            g += image % g * inverse % g * g.derivative() % g
            lifted.append((g, inverse * (2 - derivative % g * inverse % g) % g))
        pairs = lifted
    return [g for g, _ in pairs]
