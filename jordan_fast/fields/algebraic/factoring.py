"""Greatest common divisors and factors of polynomials over a number field."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice
from math import lcm
from typing import Any

import flint

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.factoring.primes import random_prime
from jordan_fast.fields.generic.polynomial import euclid
from jordan_fast.fields.rationals import Q

EUCLID_DEGREE = 4
"""Past this degree, the remainders of Euclid's algorithm swell more than primes cost."""

PATTERNS = 12
"""Of primes, at most, whose factors' degrees are asked whether a polynomial is irreducible."""

_PAIRS: Any = flint.fmpq_mpoly_ctx.get(("a", "x"), "lex")


def residue(value: Any, p: int) -> Any:
    """An `fmpq_poly` modulo a prime that does not divide its denominator."""
    return flint.nmod_poly(value.numer(), p) * pow(int(value.denom()), -1, p)


def simple_roots(modulus: Any, primes: Iterator[int]) -> Iterator[tuple[int, list[int]]]:
    """Each prime with the roots of a defining polynomial there, or none if one is repeated."""
    for p in primes:
        roots = residue(modulus, p).roots() if modulus.denom() % p else []
        yield p, sorted(int(root) for root, _ in roots) if all(k == 1 for _, k in roots) else []


def _denominator(*polynomials: Polynomial) -> int:
    return lcm(*(int(c._value.denom()) for f in polynomials for c in f))


def gcd(field: Any, f: Polynomial, g: Polynomial) -> Polynomial:
    if min(f.degree(), g.degree()) <= EUCLID_DEGREE:
        return euclid(f, g)
    f, g = f.monic(), g.monic()
    # By Gauss's lemma, this multiple of a monic divisor has whole coordinates.
    scale, denominator = field.different * _denominator(f), _denominator(f, g)
    lifted, product = list[int](), 1
    while True:
        # A prime that divides the norm of a leading coefficient would abort FLINT. None is met
        # by chance.
        p = random_prime(62)
        if not denominator % p:
            continue
        image = _gcd_modulo(field, f, g, scale, p)
        if len(image) == field.degree:
            return field.polynomial([1])
        if len(image) != len(lifted):
            lifted, product = [0] * len(image), 1
        inverse, half = pow(product, -1, p), p // 2
        digits = [((y - x) * inverse + half) % p - half for x, y in zip(lifted, image, strict=True)]
        lifted = [x + digit * product for x, digit in zip(lifted, digits, strict=True)]
        product *= p
        if not any(digits):
            found = field.polynomial(field.load((lifted, 1))) / scale
            if not (f % found or g % found):
                return found


def _gcd_modulo(field: Any, f: Polynomial, g: Polynomial, scale: Any, p: int) -> list[int]:
    """The coordinates of its coefficients. The ring is a product of fields, which Euclid's
    algorithm cannot tell from one."""
    modulus = flint.fmpz_mod_poly_ctx(p)(list(map(int, residue(field._modulus, p).coeffs())))
    ring: Any = flint.fq_default_ctx(modulus=modulus, check_modulus=False, check_prime=False)
    make: Any = flint.fq_default_poly_ctx(ring)
    first, second, times = (make([ring(residue(c._value, p)) for c in h]) for h in (f, g, [scale]))
    return [int(x) for c in (first.gcd(second) * times).coeffs() for x in c.to_list()]


def factor(field: Any, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    f = polynomial.monic()
    if f.degree() == 1:
        return [(f, 1)]
    if all(len(c._value) < 2 for c in f):
        rational = Q.factor(Q.polynomial([c._value[0] for c in f]))
        parts = [(field.polynomial(g.coeffs()), power) for g, power in rational]
        return [(g, power) for part, power in parts for g in _irreducible_factors(field, part)]
    factors = _irreducible_factors(field, f // f.gcd(f.derivative()))
    if sum(g.degree() for g in factors) == f.degree():
        return [(g, 1) for g in factors]
    denominator = _denominator(f, *factors)
    while True:
        # A multiplicity can only rise modulo a prime, so they are right if the degrees add up.
        p, root = next(_places(field, (random_prime(26) for _ in count()), denominator))
        whole, *images = (_image(g, p, root) for g in (f, *factors))
        powers = [next(k for k in count() if whole % g ** (k + 1) != 0) for g in images]
        if sum(g.degree() * k for g, k in zip(factors, powers, strict=True)) == f.degree():
            return list(zip(factors, powers, strict=True))


def _places(field: Any, primes: Iterator[int], denominator: int) -> Iterator[tuple[int, int]]:
    """The primes of degree 1 that spare the denominator, each with the generator's value there."""
    for p, roots in simple_roots(field._modulus, (p for p in primes if denominator % p)):
        yield from ((p, root) for root in roots)


def _image(f: Polynomial, p: int, root: int) -> Any:
    return flint.nmod_poly([residue(c._value, p)(root) for c in f], p)


def _irreducible_factors(field: Any, f: Polynomial) -> list[Polynomial]:
    """By Trager's method: the factors of a square-free norm answer to those of f one for one."""
    if f.degree() == 1 or (field.degree <= f.degree() and _is_plainly_irreducible(field, f)):
        return [f]
    a, x = _PAIRS.gens()
    modulus, whole = _in_pairs([field._modulus]), _in_pairs([c._value for c in f])
    for shift in count():
        moved = whole.compose(a, x - shift * a) % modulus
        if moved.degrees()[0] < 1 < field.degree:
            continue
        terms = modulus.resultant(moved, "a").to_dict()
        norm = Q.polynomial([terms.get((0, k), 0) for k in range(f.degree() * field.degree + 1)])
        if norm.gcd(norm.derivative()).degree() == 0:
            break
    factors, point = [], field.polynomial([field.generator * shift, 1])
    for g in sorted((g for g, _ in Q.factor(norm)), key=len)[:-1]:
        value = field.polynomial([])
        for c in reversed(g.coeffs()):
            value = (value * point + c) % f
        factors.append(f.gcd(value))
        f //= factors[-1]
    return [*factors, f]


def _in_pairs(coefficients: list[Any]) -> Any:
    terms = {
        (u, k): c for k, value in enumerate(coefficients) for u, c in enumerate(value.coeffs())
    }
    return _PAIRS.from_dict(terms)


def _is_plainly_irreducible(field: Any, f: Polynomial) -> bool:
    """A divisor's degree is a sum of the factors' degrees modulo every prime of degree 1."""
    possible, primes = (1 << f.degree()) - 2, (p for p in count(2) if flint.fmpz(p).is_prime())
    for p, root in islice(_places(field, primes, _denominator(f)), PATTERNS):
        sums = 1
        for g, power in _image(f, p, root).factor()[1]:
            for _ in range(power):
                sums |= sums << g.degree()
        if not (possible := possible & sums):
            return True
    return False
