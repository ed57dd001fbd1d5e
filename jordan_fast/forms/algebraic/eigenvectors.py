"""The eigenvectors in a classical form: the first column of each chain."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, overload

import flint

from jordan_fast.fields.display import SHOWN_CHARACTERS, array_latex
from jordan_fast.fields.field import Field
from jordan_fast.fields.matrices.convert import balls_to_numpy
from jordan_fast.runtime.optional import require
from jordan_fast.runtime.storage import reduction

from .classical import AlgebraicForm
from .matrix import AlgebraicMatrix
from .number import AlgebraicNumber


class Eigenvector(Sequence[AlgebraicNumber]):
    """A sequence of `AlgebraicNumber`s, which are made when they are read."""

    def __init__(self, basis: AlgebraicMatrix, column: int) -> None:
        self._basis, self._column = basis, column

    @property
    def field(self) -> Field:
        return self._basis.field

    @property
    def labels(self) -> tuple[Any, ...] | None:
        return self._basis._structure.labels

    def __len__(self) -> int:
        return self._basis.nrows()

    @overload
    def __getitem__(self, index: int) -> AlgebraicNumber: ...

    @overload
    def __getitem__(self, index: slice) -> list[AlgebraicNumber]: ...

    def __getitem__(self, index: Any) -> Any:
        rows = range(len(self))[index]
        if isinstance(rows, range):
            return [self._basis[i, self._column] for i in rows]
        return self._basis[rows, self._column]

    def to_sympy(self) -> Any:
        """A column."""
        return require("sympy", "sympy").Matrix([x.to_sympy() for x in self])

    def to_numpy(self) -> Any:
        """An array of one dimension, which is complex only if an entry is."""
        balls = flint.acb_mat(1, len(self), [x.to_acb(60) for x in self])
        return balls_to_numpy(balls, "the vector", underflow=False)[0]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy().astype(dtype) if dtype else self.to_numpy()

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Sequence) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        from .text import RootNames

        text = f"[{', '.join(map(RootNames(self._basis._structure).entry, self[: _SHOWN + 1]))}]"
        is_short = len(self) <= _SHOWN and len(text) <= SHOWN_CHARACTERS
        return text if is_short else f"<Eigenvector of {len(self)} entries over {self.field}>"

    def _repr_latex_(self) -> str | None:
        root = self._basis._columns[self._column]
        name = f"r_{{{root.factor + 1},{root.root}}}"
        return (
            self._basis._shown(array_latex([x._latex(name)] for x in self))
            if len(self) <= _SHOWN
            else None
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("eigenvector", self._basis, self._column)


_SHOWN = 24


def eigenspaces(form: AlgebraicForm) -> list[tuple[AlgebraicNumber, list[Eigenvector]]]:
    spaces: dict[tuple[int, int], tuple[AlgebraicNumber, list[Eigenvector]]] = {}
    for j, column in enumerate(form.P._columns):
        if column.step == 0:
            space = spaces.setdefault((column.factor, column.root), (form.J[j, j], []))
            space[1].append(Eigenvector(form.P, j))
    return list(spaces.values())
