"""The Jordan–Chevalley decomposition, as users hold it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ._cached import cached_property
from ._coerce import exact_matrix
from ._display import matrix_latex
from ._errors import InputError
from ._field import Field, Matrix, Polynomial
from ._run import Run
from ._space import coefficients
from ._storage import reduction
from .forms import _convert
from .forms._form import SHOWN_CHARACTERS, SHOWN_SIZE
from .forms._newton import newton_polynomial
from .methods._dispatch import method_for


@dataclass(frozen=True, repr=False, eq=False)
class JordanChevalley:
    """A = S + N, with S semisimple, N nilpotent and S·N = N·S proved. It unpacks to `S, N`."""

    S: Matrix
    N: Matrix
    field: Field

    @property
    def n(self) -> int:
        return int(self.S.nrows())

    @cached_property
    def polynomial(self) -> Polynomial:
        """The s of least degree with S = s(A). It can be far larger than S, so it waits for use."""
        with Run() as run:
            engine = method_for(exact_matrix(self.S + self.N), "auto", run)
            minpoly = engine.space.in_field(coefficients(engine.minpoly()))
            return newton_polynomial(minpoly, self.field, run)

    def __iter__(self) -> Iterator[Matrix]:
        return iter((self.S, self.N))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, JordanChevalley):
            return NotImplemented
        return (self.field, self.n, self.S, self.N) == (other.field, other.n, other.S, other.N)

    def __hash__(self) -> int:
        return hash((self.field, *(str(self.S[i, i]) for i in range(self.n))))

    def to_sympy(self) -> tuple[Any, Any]:
        """S and N as SymPy matrices. Over GF(p) their entries are the residues in 0 … p−1."""
        return _convert.to_sympy(self.S, self.field), _convert.to_sympy(self.N, self.field)

    def to_numpy(self) -> tuple[Any, Any]:
        """S and N as arrays of correctly rounded doubles."""
        _convert.require_rationals(self.field, "NumPy arrays")
        try:
            return _convert.to_doubles(self.S, None), _convert.to_doubles(self.N, None)
        except InputError:
            raise InputError(
                "S or N has an entry that does not fit in a double: use .S and .N, or .to_sympy()"
            ) from None

    def __repr__(self) -> str:
        return f"<JordanChevalley n={self.n} over {self.field}>"

    def _repr_latex_(self) -> str | None:
        if not 0 < self.n <= SHOWN_SIZE:
            return None
        text = f"$$S = {matrix_latex(self.S)}, \\quad N = {matrix_latex(self.N)}$$"
        return text if len(text) <= SHOWN_CHARACTERS else None

    def _repr_html_(self) -> str | None:
        if self._repr_latex_():
            return None
        return (
            f"<p>Jordan&ndash;Chevalley decomposition of a {self.n}x{self.n} matrix over "
            f"{self.field}: its parts are <code>.S</code> and <code>.N</code></p>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        parts = (self.field._dump(part.entries()) for part in self)
        return reduction("decomposition", self.field, self.n, *parts)

    @classmethod
    def _from_state(cls, field: Field, n: int, semisimple: Any, nilpotent: Any) -> JordanChevalley:
        parts = [field._matrix(n, n, field._load(part)) for part in (semisimple, nilpotent)]
        return cls(parts[0], parts[1], field)
