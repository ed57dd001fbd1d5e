"""What each command does: read, call the public API, write."""

from __future__ import annotations

import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from typing import Any, TypeAlias

from jordan_fast.api.cases import jordan_cases
from jordan_fast.api.chains import jordan_chains
from jordan_fast.api.chevalley import jordan_chevalley
from jordan_fast.api.explanations import explain
from jordan_fast.api.forms import jordan_form, similarity_transform
from jordan_fast.api.structure import jordan_structure
from jordan_fast.api.verification.basis import verify, verify_chains
from jordan_fast.api.verification.blocks import ALGEBRAIC_KINDS, KINDS, canonical_blocks
from jordan_fast.batches.kinds import FORMS
from jordan_fast.fields.field import base_of
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.matrix import exposed
from jordan_fast.fields.matrices.storage import Stored, over_one_field
from jordan_fast.formats.read.json.results import read_form
from jordan_fast.formats.write.json import (
    added_keys,
    algebraic_form_json,
    cases_json,
    chains_json,
    coefficients,
    result_json,
    structure_json,
)
from jordan_fast.formats.write.text import (
    chains_text,
    chevalley_text,
    form_text,
    similarity_text,
    structure_text,
)
from jordan_fast.forms.similarity import require_same_structure
from jordan_fast.runtime.cluster import connect
from jordan_fast.runtime.errors import InputError, NotSimilarError

from .inputs import input_matrix, input_source, protect_inputs
from .output import open_output
from .picture import open_picture
from .styles import chosen_format, exporter

_Outcome: TypeAlias = tuple[int, Iterable[str]]
"""The exit status, and the pieces of the output."""


def run(arguments: Namespace) -> int:
    arguments.format = chosen_format(arguments)
    protect_inputs(arguments)
    # The output is opened first, so that a bad path does not waste a long computation.
    with open_output(arguments.output) as stream, ExitStack() as stack:
        arguments.client = None
        if getattr(arguments, "scheduler", None) is not None:
            arguments.client = stack.enter_context(closing(connect(arguments.scheduler)))
        status, pieces = _COMMANDS[arguments.command](arguments)
        stream.writelines(pieces)
    return status


def _structure(arguments: Namespace) -> _Outcome:
    with open_picture(arguments) as draw:
        matrix = input_matrix(arguments)
        structure = jordan_structure(matrix, client=arguments.client, **_options(arguments))
        draw(structure)
    if export := exporter(arguments, matrix.field):
        return 0, export.structure(structure)
    return 0, (structure_json if _wants_json(arguments) else structure_text)(structure)


def _cases(arguments: Namespace) -> _Outcome:
    with open_picture(arguments) as draw:
        cases = jordan_cases(
            input_matrix(arguments), budget=arguments.budget, **_options(arguments)
        )
        draw(cases)
    if any(case.segre is None for case in cases):
        warnings.warn("some cases are undecided: a larger --budget may decide them", stacklevel=1)
    if export := exporter(arguments, base_of(cases)):
        return 0, export.cases(cases)
    return 0, cases_json(cases) if _wants_json(arguments) else [f"{cases}\n"]


def _chains(arguments: Namespace) -> _Outcome:
    if arguments.kind != "rational" or arguments.inverse:
        option = "--inverse" if arguments.inverse else "--kind"
        raise InputError(f"--eigenvalue gives a part of the rational form: leave out {option}")
    matrix, options = input_matrix(arguments), _options(arguments)
    chains = jordan_chains(matrix, arguments.eigenvalue, client=arguments.client, **options)
    if export := exporter(arguments, matrix.field):
        return 0, export.chains(chains)
    return 0, (chains_json if _wants_json(arguments) else chains_text)(chains)


def _form(arguments: Namespace) -> _Outcome:
    if arguments.eigenvalue is not None:
        return _chains(arguments)
    if arguments.client is not None:
        raise InputError("a whole form runs on this machine: give --scheduler with --eigenvalue")
    kind, algebraic = FORMS[arguments.kind], arguments.kind in ALGEBRAIC_KINDS
    form = kind.compute(input_matrix(arguments), **_options(arguments))
    if _wants_json(arguments):
        return 0, kind.json(form, arguments.inverse)
    if export := exporter(arguments, base_of(form)):
        return 0, (export.algebraic_form if algebraic else export.form)(form, arguments.inverse)
    if algebraic:
        from jordan_fast.formats.write.algebraic_text import algebraic_form_text

        return 0, algebraic_form_text(form, arguments.inverse)
    return 0, form_text(form, arguments.inverse)


def _chevalley(arguments: Namespace) -> _Outcome:
    parts = jordan_chevalley(input_matrix(arguments), **_options(arguments))
    if _wants_json(arguments):
        return 0, result_json(
            "chevalley", parts.n, base_of(parts), added_keys(parts), S=parts.S, N=parts.N
        )
    if export := exporter(arguments, base_of(parts)):
        return 0, export.chevalley(parts)
    return 0, chevalley_text(parts)


def _closed_form(arguments: Namespace) -> _Outcome:
    from .closed_forms import closed_form

    return 0, closed_form(arguments, input_matrix(arguments), _options(arguments))


def _eigenvalues(arguments: Namespace) -> _Outcome:
    structure = jordan_structure(input_matrix(arguments), **_options(arguments))
    if _wants_json(arguments):
        return 0, structure_json(structure, "eigenvalues")
    from jordan_fast.formats.write.algebraic_text import eigenvalues_text

    return 0, eigenvalues_text(structure)


def _eigenvectors(arguments: Namespace) -> _Outcome:
    form = jordan_form(input_matrix(arguments), **_options(arguments))
    if _wants_json(arguments):
        return 0, algebraic_form_json(form, kind="eigenvectors")
    from jordan_fast.formats.write.algebraic_text import eigenvectors_text

    return 0, eigenvectors_text(form)


def _similar(arguments: Namespace) -> _Outcome:
    if arguments.file == arguments.other == "-":
        raise InputError("only one of the two matrices can be standard input")
    pair = [input_matrix(arguments), input_matrix(arguments, arguments.other)]
    a, b = over_one_field(pair) or pair
    head = "similar", a.n, a.field
    try:
        transform = _transform(a, b, arguments)
    except NotSimilarError as error:
        if export := exporter(arguments, a.field):
            return 1, export.not_similar(str(error))
        if not _wants_json(arguments):
            return 1, [f"{error}\n"]
        factor = None if error.factor is None else coefficients(error.factor, a.field)
        return 1, result_json(*head, {"similar": False, "message": str(error), "factor": factor})
    if _wants_json(arguments):
        matrices = {} if transform is None else {"X": transform}
        return 0, result_json(*head, {"similar": True}, **matrices)
    if export := exporter(arguments, a.field):
        return 0, export.similar(transform)
    return 0, similarity_text(transform)


def _transform(a: Stored, b: Stored, arguments: Namespace) -> Any:
    """None for matrices that are similar, if no X is wanted or none could be held."""
    options, is_sparse = _options(arguments), not isinstance(a, ExactMatrix)
    if a.n != b.n or not (is_sparse or arguments.no_transform):
        return similarity_transform(a, b, **options)
    require_same_structure(
        *(jordan_structure(matrix, client=arguments.client, **options) for matrix in (a, b))
    )
    try:
        return None if arguments.no_transform else similarity_transform(a, b, **options)
    except InputError as error:
        warnings.warn(f"X is left out, since {error}", stacklevel=1)
        return None


def _explain(arguments: Namespace) -> _Outcome:
    steps = explain(input_matrix(arguments), kind=arguments.kind, **_options(arguments))
    if _wants_json(arguments):
        keys = {"method": steps.method, "steps": steps._plain()}
        return 0, result_json("explain", steps.n, base_of(steps), keys)
    if arguments.format != "text":
        return 0, [steps.to_markdown() if arguments.format == "markdown" else steps.to_latex()]
    return 0, [f"{steps}\n"]


def _verify(arguments: Namespace) -> _Outcome:
    if arguments.file == arguments.result == "-":
        raise InputError("only one of FILE and RESULT.json can be standard input")
    source = input_source(arguments.result)
    form = read_form(source)
    if form.kind not in KINDS:
        raise source.error(None, f'"kind" must be one of {", ".join(KINDS)}')
    if arguments.base not in (None, form.field, not arguments.field and form.field.prime_field):
        given = (
            f"--field is {arguments.base}"
            if arguments.field
            else f"--modulus is {arguments.modulus}"
        )
        raise source.error(None, f"the result is over {form.field}, but {given}")
    arguments.base = form.field
    matrix, basis = input_matrix(arguments), exposed(form.field, form.P)
    claim = f"{form.kind} form of this matrix over {form.field}"
    if form.J is None:
        valid = verify_chains(matrix, basis, form.blocks, form.kind, arguments.threads)
        message = f"the blocks and chains {'are' if valid else 'are not'} a {claim}"
    elif not verify(
        matrix, basis, exposed(form.field, form.J), kind=form.kind, threads=arguments.threads
    ):
        valid, message = False, f"P and J are not a {claim}"
    elif canonical_blocks(form.J, form.kind) != form.blocks:
        valid, message = False, 'P and J are right, but "blocks" does not describe J'
    else:
        valid, message = True, f"P and J are a {claim}"
    status = 0 if valid else 1
    if _wants_json(arguments):
        answer = {"valid": valid, "message": message}
        return status, result_json("verify", matrix.n, form.field, answer)
    return status, [f"{'valid' if valid else 'invalid'}: {message}\n"]


_COMMANDS: dict[str, Callable[[Namespace], _Outcome]] = {
    "structure": _structure,
    "cases": _cases,
    "form": _form,
    "chevalley": _chevalley,
    "eigenvalues": _eigenvalues,
    "eigenvectors": _eigenvectors,
    **dict.fromkeys(["exp", "power", "ode", "sqrt", "log", "function"], _closed_form),
    "similar": _similar,
    "explain": _explain,
    "verify": _verify,
}


def _options(arguments: Namespace) -> dict[str, Any]:
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    return {
        "method": arguments.method,
        "threads": arguments.threads,
        "progress": True if on_terminal else None,
    }


def _wants_json(arguments: Namespace) -> bool:
    return bool(arguments.format == "json")
