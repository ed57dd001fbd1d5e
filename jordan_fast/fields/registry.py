"""Fields by name, by their stored form, and by the python-flint values that lie in them."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from typing import Any

import flint

from jordan_fast.runtime.errors import InputError

from .base import BaseField, FieldValue, Polynomial, Scalar
from .numbers.decimals import Rational
from .prime_field import prime_field
from .rationals import Q

_PRIME_FIELD = re.compile(r"GF\(([0-9]{1,600})\)")


def named(text: str) -> BaseField:
    name = re.sub(r"\s*([()])\s*", r"\1", text.strip()) if len(text) < 1000 else text
    if name in ("Q", "QQ"):
        return Q
    if (match := _PRIME_FIELD.fullmatch(name)) and flint.fmpz(match[1]).is_probable_prime():
        return prime_field(int(match[1]))
    from .names import parsed_field

    return parsed_field(text)


def from_spec(spec: Any) -> BaseField:
    if isinstance(spec, tuple):
        from .names import specified_field

        return specified_field(spec)
    return Q if spec is None else prime_field(spec)


def stored_scalar(spec: Any, dumped: Any) -> Scalar:
    return from_spec(spec).load(dumped)[0]


def stored_polynomial(spec: Any, dumped: Any) -> Polynomial:
    return (field := from_spec(spec)).polynomial(field.load(dumped))


def modulo(modulus: Any) -> BaseField:
    """The field that a user's `modulus` names."""
    try:
        return prime_field(int(operator.index(modulus)))
    except TypeError:
        raise InputError(f"the modulus must be a prime integer, not {modulus!r:.40}") from None


def _by_modulus(value: Any) -> BaseField:
    return prime_field(int(value.modulus()))


def _by_generator(value: Any) -> BaseField:
    from .algebraic.finite_field import field_of

    return field_of(value)


_OWN_FIELDS: dict[type, Callable[[Any], BaseField]] = {
    flint.nmod: _by_modulus,
    flint.nmod_poly: _by_modulus,
    flint.nmod_mat: _by_modulus,
    # This type does not tell its modulus, but the residue of -1 does.
    flint.fmpz_mod: lambda value: prime_field(int(value * 0 - 1) + 1),
    flint.fmpz_mod_poly: _by_modulus,
    flint.fmpz_mod_mat: _by_modulus,
    flint.fq_default: _by_generator,
    flint.fq_default_poly: lambda value: _by_generator(value[0]),
    FieldValue: operator.attrgetter("_field"),
}
FLINT_SCALARS = flint.fmpz, flint.fmpq, flint.nmod, flint.fmpz_mod
FLINT_POLYNOMIALS = flint.fmpz_poly, flint.fmpq_poly, flint.nmod_poly, flint.fmpz_mod_poly
FLINT_MATRICES = flint.fmpz_mat, flint.fmpq_mat, flint.nmod_mat, flint.fmpz_mod_mat


def own_field(value: object) -> BaseField | None:
    """The field that a value of python-flint's, or of ours, brings. Rational ones bring none."""
    return next(
        (find(value) for kind, find in _OWN_FIELDS.items() if isinstance(value, kind)), None
    )


def flint_number(value: Any) -> Rational:
    """A python-flint scalar as a rational number. A residue gives its least representative."""
    return value if isinstance(value, flint.fmpq) else int(value)


def agreed_field(field: BaseField | None, own: BaseField | None) -> BaseField | None:
    """The field to work in, once a matrix or an entry has shown its own. None is any."""
    if field is not None and own is not None and field != own:
        raise InputError(f"the input is over {own}, which conflicts with {field}: use one field")
    return field or own
