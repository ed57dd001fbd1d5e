"""Greatest common divisors and irreducible factors in a `Ring`, each up to a constant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count

from .ring import GENERATOR, Multivariate, Ring, X


def gcd(ring: Ring, f: Multivariate, g: Multivariate) -> Multivariate:
    if not (f and g):
        return f or g
    if ring.is_rational(f) and ring.is_rational(g):
        return f.gcd(g)
    if not (shared := ring.used(_rational(ring, f).gcd(_rational(ring, g)))):
        return ring.one
    slot = min(shared, key=lambda k: min(f.degrees()[k], g.degrees()[k]))
    content = gcd_of(ring, [*ring.split(f, slot), *ring.split(g, slot)])
    while g and g.degrees()[slot] > 0:
        g = _without_content(ring, g, slot)
        f, g = g, ring.divided(f, g, slot)[1]
    return content if g else ring.times(content, f)


def gcd_of(ring: Ring, polynomials: Iterable[Multivariate]) -> Multivariate:
    common = ring.zero
    for f in sorted(polynomials, key=len):
        common = gcd(ring, common, f)
        if common and not ring.used(common):
            return ring.one
    return common


def _rational(ring: Ring, f: Multivariate) -> Multivariate:
    return f if ring.is_rational(f) else ring.norm(f)


def _without_content(ring: Ring, f: Multivariate, slot: int) -> Multivariate:
    f = ring.quotient(f, gcd_of(ring, ring.split(f, slot)))
    # A leading coefficient of 1 keeps the constants of Euclid's algorithm short.
    return ring.times(f, ring.constant(1 / ring.terms(ring.split(f, X)[-1])[0][1]))


def factors(ring: Ring, f: Multivariate) -> list[tuple[Multivariate, int]]:
    """With their multiplicities."""
    plain = [(g, int(k)) for g, k in f.factor()[1] if ring.used(g)]
    if ring.constants.is_prime:
        return plain
    found: list[tuple[Multivariate, int]] = []
    for part, power in plain:
        for g in _irreducibles(ring, part):
            same = (k for k, (h, _) in enumerate(found) if ring.quotient(g, h) is not None)
            if (place := next(same, None)) is None:
                found.append((g, power))
            else:
                found[place] = found[place][0], found[place][1] + power
    return found


def _irreducibles(ring: Ring, f: Multivariate) -> Iterator[Multivariate]:
    """Each as often as it divides f."""
    if not (used := ring.used(f)):
        return
    if len(used) == 1:
        yield from _in_one_variable(ring, f, used[0])
        return
    slots = [slot for slot in used if f.derivative(slot)]
    if not slots:
        root = pth_root(ring, f)
        yield from list(_irreducibles(ring, root)) * ring.constants.characteristic
        return
    slot = min(slots, key=lambda k: f.degrees()[k])
    if ring.used(repeated := gcd(ring, f, f.derivative(slot))):
        yield from _irreducibles(ring, repeated)
        yield from _irreducibles(ring, ring.quotient(f, repeated))
    elif f.degrees()[slot] == 1:
        yield f
    else:
        yield from _by_norm(ring, f, slot, next(k for k in used if k != slot))


def _in_one_variable(ring: Ring, f: Multivariate, slot: int) -> Iterator[Multivariate]:
    constants = ring.constants
    values = [ring.terms(c)[0][1] if c else 0 for c in ring.split(f, slot)]
    for g, power in constants.factor(constants.polynomial(values)):
        yield from [ring.joined(map(ring.constant, g.coeffs()), slot)] * power


def _by_norm(ring: Ring, f: Multivariate, slot: int, other: int) -> Iterator[Multivariate]:
    """Trager's method. A finite field has too few shifts, so there they are another variable's."""
    variable, generator = ring.variables[slot], ring.variables[GENERATOR]
    for k in count(ring.is_rational(f)):
        shift = generator * (ring.variables[other] ** k if ring.constants.characteristic else k)
        parts = ring.norm(ring.substituted(f, slot, variable - shift)).factor()[1]
        if all(power == 1 for _, power in parts):
            break
    for g in sorted((g for g, _ in parts), key=len)[:-1]:
        shared = gcd(ring, f, ring.substituted(g, slot, variable + shift))
        yield shared
        f = ring.quotient(f, shared)
    yield f


def pth_root(ring: Ring, f: Multivariate) -> Multivariate:
    """Of a polynomial over a finite field whose derivatives are all 0."""
    p = ring.constants.characteristic
    root = f.deflate([p, 1, *[p] * len(ring.slots)])
    # The p-th root of a constant is its power p^(k−1).
    inverse = ring.power(ring.variables[GENERATOR], p ** (ring.constants.degree - 1))
    return ring.substituted(root, GENERATOR, inverse)
