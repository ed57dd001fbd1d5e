"""The fields beyond Q and GF(p), from the text that names one, or from its stored form."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

import flint

from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_FORMULA, check_degree

from .algebraic.finite_field import conway_polynomial, finite_field
from .algebraic.generated import generated, named_field, number_field
from .algebraic.number_field import usual_root
from .base import BaseField, Polynomial
from .display import polynomial_text
from .expressions.syntax import NAME, is_reserved, parse, polynomial_in
from .numbers.decimals import quoted
from .parametric.atoms import declared_in, has_variables, parametric_field, parametric_values
from .prime_field import prime_field
from .rationals import Q
from .roots import Roots

_HEAD = re.compile(r"(?:QQ?|GF *\( *([0-9]{1,600}) *(?:(?:\^|\*\*) *([0-9]{1,9}) *)?\)) *")
_QUOTIENT = re.compile(rf"\[ *({NAME}) *\] */ *(?=\()")
_PLACE = re.compile(rf", *({NAME}) *~(.+)")
_EXAMPLES = "write it like Q, Q(i, sqrt(2)), Q[a]/(a^3 - 2), GF(13), GF(9) or Q(s, t)"
_PLACE_BITS = 1 << 12


def specified_field(spec: tuple[Any, ...]) -> BaseField:
    kind, *details = spec
    if kind == "parametric":
        inner = details[0]
        constants = (
            specified_field(inner) if isinstance(inner, tuple) else inner and prime_field(inner)
        )
        return parametric_field(constants or Q, *details[1:])
    return number_field(*details) if kind == "number" else finite_field(*details)


@lru_cache(maxsize=64)
def parsed_field(text: str) -> BaseField:
    try:
        return _parsed(text.strip())
    except InputError as error:
        raise InputError(f"the field {quoted(text)}: {error}") from None


def _parsed(text: str) -> BaseField:
    if len(text) > MAX_FORMULA or not (head := _HEAD.match(text)):
        raise InputError(_EXAMPLES)
    field = Q if head[1] is None else _galois_field(int(head[1]), int(head[2] or 1))
    rest, modulus, adjoined = text[head.end() :], None, list[str]()
    if (quotient := _QUOTIENT.match(rest)) and field.is_prime:
        modulus, rest = _bracketed(rest[quotient.end() :])
    if rest.startswith("("):
        adjoined, rest = _bracketed(rest)
    place = _PLACE.fullmatch(rest)
    if rest and not (place and quotient and place[1] == quotient[1] and field.embedded):
        raise InputError(_EXAMPLES)
    if quotient and modulus:
        field = _quotient(field, quotient[1], ",".join(modulus), place[2] if place else None)
    return _adjoined(field, adjoined) if adjoined else field


def _bracketed(text: str) -> tuple[list[str], str]:
    """The items inside the bracket with which it opens, and what follows that."""
    depth, cuts = 0, [0]
    for mark in re.finditer(r"[][(),]", text):
        depth += (mark[0] in "([") - (mark[0] in ")]")
        if depth == 0 or (depth == 1 and mark[0] == ","):
            cuts.append(mark.start())
        if depth == 0:
            return [text[a + 1 : b].strip() for a, b in pairwise(cuts)], text[mark.end() :].strip()
    raise InputError("a bracket is not closed")


def _galois_field(base: int, exponent: int) -> BaseField:
    roots = ((flint.fmpz(base).root(k), k) for k in range(max(base.bit_length(), 1), 0, -1))
    p, degree = next((int(root), k * exponent) for root, k in roots if root**k == base)
    if degree == 0 or not flint.fmpz(p).is_probable_prime():
        raise InputError(f"{base if degree else 1} is not prime, nor a power of a prime")
    check_degree(degree)
    return prime_field(p) if degree == 1 else finite_field(p, conway_polynomial(p, degree), "a")


def _quotient(prime: BaseField, name: str, text: str, place: str | None) -> Any:
    if is_reserved(name):
        raise InputError(f"{quoted(name)} cannot name a generator")
    modulus = polynomial_in(parse(text, (name,))[0], name, prime)
    if modulus.degree() < 1:
        raise InputError("the defining polynomial is constant")
    modulus *= 1 / modulus.leading_coefficient()
    if (factor := min((f for f, _ in prime.factor(modulus)), key=lambda f: f.degree())) != modulus:
        raise InputError(
            f"{polynomial_text(modulus, name):.200} is reducible over {prime}: it has the factor "
            f"{polynomial_text(factor, name):.200}"
        )
    return quotient_field(prime, name, modulus, place)


def quotient_field(prime: BaseField, name: str, modulus: Polynomial, place: Any = None) -> Any:
    """From a monic irreducible polynomial, and over Q the text of a point near its root."""
    if prime.characteristic:
        return finite_field(prime.characteristic, tuple(map(int, modulus.coeffs())), name)
    roots = Roots(modulus)
    return named_field(roots, usual_root(roots) if place is None else _nearest(roots, place), name)


def _nearest(roots: Roots, place: str) -> int:
    field, [value] = generated([parse(place)[0]], lambda _, error: error)
    with precision(_PLACE_BITS):
        distances = [abs(z - field.ball(value)) for z in roots.balls(_PLACE_BITS)]
    least = min(distances, key=lambda x: x.mid())
    if len(near := [k for k, x in enumerate(distances) if x.overlaps(least)]) > 1:
        raise InputError(f"{quoted(place.strip())} is equally near to two roots")
    return near[0]


def _adjoined(field: BaseField, texts: list[str]) -> BaseField:
    def blame(index: int, error: InputError) -> InputError:
        return InputError(f"{quoted(texts[index])}: {error}") if texts[1:] else error

    nodes = [parse(text, (*field.names, *declared_in(text)))[0] for text in texts]
    if any(has_variables(node, field.names) for node in nodes):
        return parametric_values(nodes, None if field == Q else field, blame)[0]
    if field != Q:
        raise InputError(_EXAMPLES)
    return generated(nodes, blame)[0]
