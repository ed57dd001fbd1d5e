"""The structure, and the rational and pseudo-rational forms, from proved chains."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.field import public
from jordan_fast.linalg.certificate import Proof, column_degrees
from jordan_fast.linalg.chains import Divisors
from jordan_fast.linalg.operator import DenseOperator, Operator

from .canonical import audited_basis
from .form import Form
from .structure import JordanBlocks, JordanStructure


def structure_of(field: BaseField, divisors: Divisors, labels: Any = None) -> JordanStructure:
    own = public(field)
    blocks = tuple(JordanBlocks(f, tuple(sizes), own) for f, sizes in divisors)
    return JordanStructure(own, blocks, labels=labels)


def proved_structure(operator: DenseOperator[Any], proof: Proof) -> JordanStructure:
    structure = structure_of(
        operator.field, operator.divisors_in_field(proof.divisors), operator.matrix.labels
    )
    return _with_guards(structure, operator, proof) if operator.field.parameters else structure


def _with_guards(structure: JordanStructure, operator: Any, proof: Proof) -> JordanStructure:
    """The blocks of a repeated factor stay wherever the ends of its chains stay independent."""
    field, blocks, minors = operator.field, iter(proof.columns), []
    for factor, sizes in structure.blocks:
        socle = [v for block in islice(blocks, len(sizes)) for v in block[: factor.degree()]]
        if sizes != (1,):
            minors.append(operator.from_columns(socle).maximal_minor())
    poles = {field.of_shown(field.shown(x)[1]) for x in operator.matrix.entries}
    return replace(structure, _poles=tuple(sorted(poles, key=str)), _minors=tuple(minors))


def proved_columns(operator: Operator[Any], proof: Proof, pseudo: bool = False) -> Iterator[Any]:
    """Those of P. The proof's are emptied, to free memory."""
    for block, (factor, length, _) in zip(proof.columns, proof.shapes, strict=True):
        if operator.denominator == 1 and operator.field.is_prime:
            yield from block
        else:
            yield from operator.rescale(block, column_degrees(len(factor) - 1, length, pseudo))
        block.clear()


def rational_form(operator: DenseOperator[Any], proof: Proof, pseudo: bool) -> Form:
    structure, kind = proved_structure(operator, proof), "pseudo" if pseudo else "rational"
    basis = audited_basis(operator, proved_columns(operator, proof, pseudo), structure, kind)
    return Form._of(basis, structure, kind)
