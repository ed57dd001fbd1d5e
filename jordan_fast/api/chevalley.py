"""The Jordan–Chevalley decomposition. The options are as in `structure`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import (
    SHOWN_CHARACTERS,
    SHOWN_SIZE,
    conditions_latex,
    conditions_text,
    matrix_latex,
)
from jordan_fast.fields.field import Field, base_of, chosen_field, public
from jordan_fast.fields.matrices import convert
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.matrix import exposed, held
from jordan_fast.fields.matrices.storage import over_one_field
from jordan_fast.formats.objects.matrices import exact_matrix, is_sequence
from jordan_fast.formats.objects.polynomials import exact_polynomial
from jordan_fast.methods.chevalley.cyclic import cyclic_form, semisimple_by_newton
from jordan_fast.methods.chevalley.differential_operator import first_block_column
from jordan_fast.methods.chevalley.newton import newton_polynomial
from jordan_fast.methods.chevalley.nilpotent import nilpotent_part
from jordan_fast.methods.registry import METHODS, answers_for, method_for
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_DIMENSION, whole_number
from jordan_fast.runtime.run import Progress, Run
from jordan_fast.runtime.storage import reduction

from .structure import jordan_structure


@dataclass(frozen=True, repr=False, eq=False)
class JordanChevalley:
    """A = S + N, with S semisimple, N nilpotent and S·N = N·S proved. It unpacks to `S, N`."""

    S: FieldMatrix
    N: FieldMatrix
    field: Field
    labels: tuple[Any, ...] | None = None

    @property
    def n(self) -> int:
        return int(self.S.nrows())

    @cached_property
    def polynomial(self) -> Polynomial:
        """The s of least degree with S = s(A). It can be far larger than S, so it waits for use."""
        with Run() as run:
            engine = answers_for(exact_matrix(self.S + self.N), "auto", run)
            minpoly = engine.minpoly()
            return newton_polynomial(minpoly, base_of(self), run)

    @cached_property
    def conditions(self) -> tuple[Scalar, ...]:
        """Polynomials in the parameters. Wherever none is 0, S and N are those of that matrix."""
        if not self.field.parameters:
            return ()
        structure = jordan_structure(self.S + self.N)
        return structure._conditions(held(self.N).entries(), structure._minors)

    def __str__(self) -> str:
        return repr(self) + conditions_text(self.conditions)

    def __iter__(self) -> Iterator[FieldMatrix]:
        return iter((self.S, self.N))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, JordanChevalley):
            return NotImplemented
        return (self.field, self.n, self.S, self.N) == (other.field, other.n, other.S, other.N)

    def __hash__(self) -> int:
        return hash((self.field, *(str(self.S[i, i]) for i in range(self.n))))

    def to_sympy(self) -> tuple[Any, Any]:
        """S and N as SymPy matrices. Over GF(p) their entries are the residues in 0 … p−1."""
        return convert.to_sympy(held(self.S), base_of(self)), convert.to_sympy(
            held(self.N), base_of(self)
        )

    def to_numpy(self) -> tuple[Any, Any]:
        """S and N as arrays of correctly rounded doubles."""
        base_of(self).require_embedding("NumPy arrays")
        words = "S or N", "use .S and .N, or .to_sympy()"
        return convert.to_doubles(held(self.S), *words), convert.to_doubles(held(self.N), *words)

    def __repr__(self) -> str:
        return f"<JordanChevalley n={self.n} over {self.field}>"

    def _repr_latex_(self) -> str | None:
        if not 0 < self.n <= SHOWN_SIZE:
            return None
        where = conditions_latex(self.conditions)
        text = f"$$S = {matrix_latex(self.S)}, \\quad N = {matrix_latex(self.N)}{where}$$"
        return text if len(text) <= SHOWN_CHARACTERS else None

    def _repr_html_(self) -> str | None:
        if self._repr_latex_():
            return None
        return (
            f"<p>Jordan&ndash;Chevalley decomposition of a {self.n}x{self.n} matrix over "
            f"{self.field}: its parts are <code>.S</code> and <code>.N</code></p>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        parts = (base_of(self).dump(held(part).entries()) for part in self)
        return reduction(
            "decomposition", self.field, self.n, *parts, *[self.labels] * bool(self.labels)
        )

    @classmethod
    def _from_state(
        cls, field: Field, n: int, semisimple: Any, nilpotent: Any, labels: Any = None
    ) -> JordanChevalley:
        parts = [
            field._base.matrix(n, n, field._base.load(part)) for part in (semisimple, nilpotent)
        ]
        return cls(exposed(field._base, parts[0]), exposed(field._base, parts[1]), field, labels)


def jordan_chevalley(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> JordanChevalley:
    """The semisimple S and the nilpotent N that commute and have the sum A.

    `method="newton"` is Schmidt's route through a cyclic form, which factors no polynomial.

    >>> S, N = jordan_chevalley([[1, 1, 0], [0, 1, 1], [0, 0, 3]])
    >>> N
    [0, 1, -1/2]
    [0, 0,    0]
    [0, 0,    0]
    """
    with Run(threads, progress) as run:
        exact = exact_matrix(A, modulus, field)
        matrix = exact.in_field()
        if _is_newton(method):
            nilpotent = matrix - semisimple_by_newton(matrix, exact.field, run)
        else:
            engine = method_for(exact, method, run)
            nilpotent = nilpotent_part(engine.operator, engine.prove(False), matrix, run)
        exact.field.check_copies(nilpotent, 1, "the semisimple part")
        parts = [exposed(exact.field, part) for part in (matrix - nilpotent, nilpotent)]
        return JordanChevalley(parts[0], parts[1], public(exact.field), exact.labels)


def semisimple_polynomial(
    p: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Polynomial:
    """The s, of lower degree than p, for which s(A) is the semisimple part of any A with p(A) = 0.

    p is a nonzero polynomial of python-flint or SymPy, or its ascending coefficients.

    >>> semisimple_polynomial([4, 0, -4, 0, 1])
    (-1/4)*x^3 + 3/2*x
    """
    with Run(threads, progress) as run:
        polynomial, base = exact_polynomial(p, chosen_field(modulus, field))
        if polynomial.degree() < 0:
            raise InputError(
                f"the polynomial is zero over {base}: give a nonzero one, such as minpoly(A)"
            )
        return newton_polynomial(polynomial * (1 / polynomial[polynomial.degree()]), base, run)


def operator_semisimple_part(
    omegas: Any,
    k: int,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> list[FieldMatrix]:
    """[σ0, …, σk], where −z·d/dz + Σ z^j·σj is the semisimple part of −z·d/dz + Σ z^j·omegas[j].

    Terms that `omegas` leaves out are zero. `method` finds the characteristic polynomial of the
    first.

    >>> operator_semisimple_part([[[0, 0], [0, 1]], [[1, 2], [3, 4]]], 1)[1]
    [1, 2]
    [0, 4]
    """
    with Run(threads, progress) as run:
        terms, order = _terms(omegas, chosen_field(modulus, field)), _order(k)
        if max(terms[0].n, 1) * (order + 1) > MAX_DIMENSION:
            raise InputError(
                f"k + 1 times the size of omegas[0] is over the limit of {MAX_DIMENSION}: lower k"
            )
        base, matrices = terms[0].field, [term.in_field() for term in terms[: order + 1]]
        if _is_newton(method):
            charpoly = cyclic_form(matrices[0], base, run).charpoly
        else:
            engine = answers_for(terms[0], method, run)
            charpoly = engine.charpoly()
        column = first_block_column(matrices, charpoly, order, base, run)
        return [exposed(base, block) for block in column]


def _is_newton(method: object) -> bool:
    names = [*METHODS, "newton"]
    if not isinstance(method, str) or method not in names:
        raise InputError(f"unknown method {method!r:.40}: choose one of {', '.join(names)}")
    return method == "newton"


def _order(k: Any) -> int:
    order = whole_number(k)
    if order < 0:
        raise InputError(f"k, the last power of z, must be an integer from 0 up, not {k!r:.40}")
    return order


def _terms(omegas: Any, field: BaseField | None) -> list[ExactMatrix]:
    """Matrices of one size over one field. Those over Q follow any that is over GF(p)."""
    if not is_sequence(omegas) or len(omegas) == 0:
        raise InputError("omegas must be a sequence of one or more matrices, as [omega0, omega1]")
    terms = list(omegas)
    for _ in range(2):  # the second pass reduces the terms that came before the field was known
        for j, term in enumerate(terms):
            try:
                terms[j] = exact_matrix(term, field=field)
            except InputError as error:
                raise InputError(f"omegas[{j}]: {error}") from None
            field = field or (terms[j].field if terms[j].field.characteristic else None)
            size, first = terms[j].n, terms[0].n
            if size != first:
                raise InputError(
                    f"omegas[{j}] is {size} x {size}, but omegas[0] is {first} x {first}: "
                    "all must have one size"
                )
    if (joined := over_one_field(terms)) is None:
        raise InputError("the omegas lie in different fields: give `field`")
    return [term.dense() for term in joined]
