"""A method's steps, as a worked solution."""

from __future__ import annotations

import re
from typing import Any

from jordan_fast.fields.display import free_name, polynomial_text
from jordan_fast.fields.expressions.tree import Formula
from jordan_fast.fields.field import Field, public
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.matrix import held
from jordan_fast.fields.matrices.storage import over
from jordan_fast.formats.explain.explanation import TITLES, Explanation
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.forms.algebraic.classical import AlgebraicForm, algebraic_form
from jordan_fast.forms.form import Form
from jordan_fast.forms.rational import rational_form
from jordan_fast.linalg.steps import Notebook, field_name, shown
from jordan_fast.methods.registry import narrator_for
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Progress, Run

EXPLAINED_METHODS = tuple(TITLES)
EXPLAINED_KINDS = ("rational", "classical")
MAX_EXPLAINED_SIZE = 10
MAX_EXPLAINED_BITS = 256

_PLAIN_NAME = re.compile(r"(?![xAIJP]$)(?:[A-Za-z]+|[α-ω])(?:_?[0-9]+)?")


def explain(
    A: Any,
    method: str = "kernels",
    *,
    kind: str = "rational",
    modulus: Any = None,
    field: Field | str | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Explanation:
    """The steps by which "faddeev", "kernels", "elementary" or "smith" finds the rational form.

    With `kind="classical"` they go on to the eigenvalues that lie outside the field.

    >>> explain([[2, 1], [0, 2]], "faddeev")[1].data["p"]
    ['1', '-4', '4']
    """
    if not isinstance(method, str) or method not in EXPLAINED_METHODS:
        raise InputError(
            f"the method {method!r:.40} has no steps to show: "
            f"choose one of {', '.join(EXPLAINED_METHODS)}"
        )
    if kind not in EXPLAINED_KINDS:
        raise InputError(f"unknown kind {kind!r:.40}: choose one of {', '.join(EXPLAINED_KINDS)}")
    matrix, notes = exact_matrix(A, modulus, field), Notebook()
    _check_size(matrix)
    notes.step("The matrix")
    if matrix.field.parameters:
        matrix = _renamed(matrix, notes)
    if kind == "classical":
        matrix = _with_square_roots(matrix, notes)
    notes.say(f"We look for $P$ and $J$ with $A*P = P*J$, over {field_name(matrix.field)}, for")
    notes.show(shown("A", matrix.in_field()))
    with Run(threads, progress) as run:
        engine = narrator_for(matrix, method, run, notes)
        proof = engine.prove(False)
        copy = proof._replace(columns=list(map(list, proof.columns)))
        form = rational_form(engine.operator, copy, False)
        _conclude(notes, matrix, form)
        if kind == "classical" and any(f.degree() > 1 for f, _ in form.structure.blocks):
            _diagonalize_companions(notes, algebraic_form(engine.operator, proof, kind))
    return Explanation(method, public(matrix.field), matrix.n, tuple(notes.steps))


def _with_square_roots(matrix: ExactMatrix, notes: Notebook) -> ExactMatrix:
    """Over a field that holds the roots of its quadratic factors, so that every step shows them."""
    from jordan_fast.fields.radicals import Quadratic
    from jordan_fast.fields.values import scalar_beside

    field = matrix.field
    for factor, _ in (
        field.factor(matrix.in_field().charpoly()) if field.embedded and not field.names else ()
    ):
        if quadratic := Quadratic.of(factor, matrix.field):
            root = quadratic.at_root(1, matrix.field.scalar(0), matrix.field.scalar(1))
            field = scalar_beside(Formula(root, None), field)[0]
    if field != matrix.field:
        notes.say(f"Some eigenvalues lie outside {field_name(matrix.field)}, so we adjoin them.")
    return over(field, matrix).dense()


def _diagonalize_companions(notes: Notebook, form: AlgebraicForm) -> None:
    from jordan_fast.forms.algebraic.text import RootNames

    names = RootNames(form.structure)
    basis, jordan = (
        shown(name, [map(names.entry, row) for row in m.tolist()])
        for name, m in zip("PJ", form, strict=True)
    )
    notes.step("From companion matrices to eigenvalues", P=basis.rows, J=jordan.rows)
    notes.say(
        "For a root $r$ of a factor $f$, the coefficients of $f(x)/(x - r)$ are an eigenvector "
        "of the "
        "companion matrix. Combining each companion's columns of $P$ by them gives a chain for $r$."
    )
    for line in "".join(names.legend()).split("\n"):
        if line.startswith("The roots of "):
            notes.say(f"The roots of ${line.removeprefix('The roots of ').removesuffix(':')}$ are:")
        elif " ~ " in line or " = " in line:
            notes.formulas([line.strip()])
        elif line:
            notes.say(f"{line.strip()}.".replace("^", " to the power "))
    notes.show(basis, jordan)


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
