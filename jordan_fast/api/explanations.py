"""A method's steps, as a worked solution."""

from __future__ import annotations

import re
from typing import Any

from jordan_fast.fields.display import free_name, polynomial_text
from jordan_fast.fields.field import Field, public
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.matrix import held
from jordan_fast.formats.explain.explanation import TITLES, Explanation
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.forms.form import Form
from jordan_fast.forms.rational import rational_form
from jordan_fast.linalg.steps import Notebook, field_name, shown
from jordan_fast.methods.registry import narrator_for
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Progress, Run

EXPLAINED_METHODS = tuple(TITLES)
MAX_EXPLAINED_SIZE = 10
MAX_EXPLAINED_BITS = 256

_PLAIN_NAME = re.compile(r"(?![xAIJP]$)(?:[A-Za-z]+|[α-ω])(?:_?[0-9]+)?")


def explain(
    A: Any,
    method: str,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Explanation:
    """The steps by which "faddeev", "kernels", "elementary" or "smith" finds the rational form.

    >>> explain([[2, 1], [0, 2]], "faddeev")[1].data["p"]
    ['1', '-4', '4']
    """
    if not isinstance(method, str) or method not in EXPLAINED_METHODS:
        raise InputError(
            f"the method {method!r:.40} has no steps to show: "
            f"choose one of {', '.join(EXPLAINED_METHODS)}"
        )
    matrix, notes = exact_matrix(A, modulus, field), Notebook()
    _check_size(matrix)
    notes.step("The matrix")
    if matrix.field.parameters:
        matrix = _renamed(matrix, notes)
    notes.say(f"We look for $P$ and $J$ with $A*P = P*J$, over {field_name(matrix.field)}, for")
    notes.show(shown("A", matrix.in_field()))
    with Run(threads, progress) as run:
        engine = narrator_for(matrix, method, run, notes)
        _conclude(notes, matrix, rational_form(engine.operator, engine.prove(False), False))
    return Explanation(method, public(matrix.field), matrix.n, tuple(notes.steps))


def _renamed(matrix: ExactMatrix, notes: Notebook) -> ExactMatrix:
    """With other names for the parameters that the steps use themselves, or could not typeset."""
    from jordan_fast.fields.parametric.solutions import renamed

    names, taken = {}, list(matrix.field.names)
    for name in matrix.field.parameters:
        if not _PLAIN_NAME.fullmatch(name):
            names[name] = free_name("user" + re.sub("[^A-Za-z0-9]", "", name), taken)
            taken.append(names[name])
            shown_name = re.sub(r"[^A-Za-z0-9_]", "?", name)
            notes.say(f"Here ${names[name]}$ stands for your parameter {shown_name}.")
    if not names:
        return matrix
    field, entries = renamed(matrix.field, matrix.entries, names)
    return ExactMatrix(field, matrix.n, matrix.n, entries)


def _check_size(matrix: ExactMatrix) -> None:
    advice = "compute the form without its steps"
    if matrix.n > MAX_EXPLAINED_SIZE:
        raise InputError(
            f"the matrix has {matrix.n} rows, and steps are shown for at most "
            f"{MAX_EXPLAINED_SIZE}: {advice}"
        )
    if matrix.field.has_variables:
        return
    bits = max(x.bit_length() for x in (matrix.denominator, *matrix.entries))
    if matrix.field.has_denominators and bits > MAX_EXPLAINED_BITS:
        raise InputError(
            f"over a common denominator the matrix has a number of {bits} bits, and steps are "
            f"shown for at most {MAX_EXPLAINED_BITS}: {advice}"
        )


def _conclude(notes: Notebook, matrix: ExactMatrix, form: Form) -> None:
    basis, jordan = shown("P", form.P), shown("J", form.J)
    notes.step("The form, and its check", P=basis.rows, J=jordan.rows)
    blocks = form.structure.blocks
    sizes = (f"${polynomial_text(b.factor)}$: {', '.join(map(str, b.sizes))}" for b in blocks)
    text = f"Each chain gives a block of $J$. Their sizes are, for {'; for '.join(sizes)}. "
    text += "The columns of $P$ are the chains, each from its end to its generator"
    scaled = "polynomials" if matrix.field.has_variables else "whole numbers"
    text += f", scaled to {scaled}." if matrix.field.has_denominators else "."
    if any(block.factor.degree() > 1 for block in blocks):
        text += (
            " For a factor of degree $d$, each vector of a chain brings $d$ columns, and $J$ has"
            " the factor's companion matrix where an eigenvalue would stand."
        )
        if any(block.factor.degree() > 1 and block.sizes[0] > 1 for block in blocks):
            text += " They are combined so that an identity block joins two companions."
    notes.say(text if blocks else "The empty matrix is its own form.")
    notes.show(basis, jordan)
    P, J = map(held, form)
    notes.say(f"The two products agree, and $det(P) = {P.det()}$ is not zero.")
    notes.show(shown("A*P", matrix.in_field() * P), shown("P*J", P * J))
    if conditions := ", ".join(f"${f} ≠ 0$" for f in form.conditions):
        notes.say(f"All this holds where {conditions}.")
