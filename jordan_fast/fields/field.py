"""A field as users hold it: its name and its facts, without the methods of `BaseField`."""

from __future__ import annotations

from typing import Any, Protocol

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.storage import reduction

from .base import BaseField, Polynomial
from .registry import from_spec, modulo, named


class Field:
    """The field of a matrix's entries, made from the text that it prints as.

    >>> F = Field("GF(13)")
    >>> F, F.characteristic, F == Field(str(F))
    (GF(13), 13, True)
    """

    __module__ = "jordan_fast"
    __slots__ = ("_base",)
    _base: BaseField

    def __init__(self, text: str | Field) -> None:
        self._base = _given(text)

    @property
    def characteristic(self) -> int:
        return self._base.characteristic

    @property
    def modulus(self) -> int | None:
        """The characteristic, or None if that is 0."""
        return self._base.characteristic or None

    @property
    def degree(self) -> int:
        """Over Q or GF(p)."""
        return self._base.degree

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._base.parameters

    @property
    def defining_polynomial(self) -> Polynomial:
        """The minimal polynomial of its generator. For Q and GF(p) themselves it is x."""
        return self._base.defining_polynomial

    def __eq__(self, other: object) -> bool:
        return self._base == other._base if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._base)

    def __repr__(self) -> str:
        return repr(self._base)

    def _repr_latex_(self) -> str:
        return f"${self._base.latex}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("field", self._base.spec)

    @staticmethod
    def _from_state(spec: Any) -> Field:
        return public(from_spec(spec))


class HasField(Protocol):
    @property
    def field(self) -> Field: ...


def public(base: BaseField) -> Field:
    field = object.__new__(Field)
    field._base = base
    return field


def base_of(result: HasField) -> BaseField:
    return result.field._base


def chosen_field(modulus: Any = None, field: Any = None) -> BaseField | None:
    """What a call's two options name together. None leaves it to the input."""
    by_modulus = None if modulus is None else modulo(modulus)
    if field is None:
        return by_modulus
    by_name = _given(field)
    if by_modulus is not None and by_modulus.characteristic != by_name.characteristic:
        raise InputError(
            f"the modulus {by_modulus.characteristic} conflicts with the field {by_name}: "
            "give only one"
        )
    return by_name


def _given(field: Any) -> BaseField:
    if isinstance(field, Field):
        return field._base
    if isinstance(field, BaseField):
        return field
    if not isinstance(field, str):
        raise InputError(
            f'a field is a Field, or its text such as "Q" or "GF(13)", not {field!r:.40}'
        )
    return named(field)
