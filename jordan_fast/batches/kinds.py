"""The kinds of result by name: the public call for each, and its JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from jordan_fast.api.cases import jordan_cases
from jordan_fast.api.forms import frobenius_form, jordan_form, real_jordan_form
from jordan_fast.api.structure import jordan_structure, rational_jordan_form
from jordan_fast.formats.write.json import (
    algebraic_form_json,
    cases_json,
    form_json,
    structure_json,
)


class Kind(NamedTuple):
    compute: Callable[..., Any]
    json: Callable[..., Iterator[str]]


FORMS = {
    "rational": Kind(rational_jordan_form, form_json),
    "pseudo": Kind(partial(rational_jordan_form, pseudo=True), form_json),
    "classical": Kind(jordan_form, algebraic_form_json),
    "real": Kind(real_jordan_form, algebraic_form_json),
    "frobenius": Kind(frobenius_form, form_json),
}
KINDS = {
    "structure": Kind(jordan_structure, structure_json),
    **FORMS,
    "cases": Kind(jordan_cases, cases_json),
}
