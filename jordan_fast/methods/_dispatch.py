"""The methods by name, and the loop that retries one until the certificate accepts its chains."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Protocol

from jordan_fast._certificate import RefutedError, certify
from jordan_fast._chains import Chains
from jordan_fast._errors import InputError, JordanError
from jordan_fast._field import Polynomial
from jordan_fast._run import Run
from jordan_fast._space import Space

from . import _faddeev


class Method(Protocol):
    """A module of this package. Its matrix has at least one row."""

    def chains(self, space: Space[Any], run: Run) -> Iterator[list[Chains]]:
        """Candidates, of which the last is right."""

    def charpoly(self, space: Space[Any], run: Run) -> Polynomial:
        """The proved characteristic polynomial."""


METHODS: dict[str, Method] = {"auto": _faddeev, "faddeev": _faddeev}


def method_named(name: object) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"unknown method {name!r:.40}: choose one of {', '.join(METHODS)}")
    return METHODS[name]


def proved_chains(
    space: Space[Any], method: Method, pseudo: bool, run: Run
) -> tuple[list[Chains], list[list[Any]]]:
    """The chains in the canonical order, and the columns of each block that `certify` made."""
    if space.n == 0:
        return [], []
    for candidate in method.chains(space, run):
        candidate.sort(key=lambda chains: space.field._factor_key(chains.factor))
        try:
            return candidate, certify(space, candidate, pseudo, run)
        except RefutedError:
            continue
    raise JordanError(
        "no answer could be proved. This is a fault in jordan-fast: please report the matrix"
    )
