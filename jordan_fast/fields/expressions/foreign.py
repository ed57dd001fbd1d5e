"""An entry of any library as a formula. No library is imported: whoever holds its value has."""

from __future__ import annotations

import sys
from collections.abc import Callable, Container
from functools import partial
from typing import Any

import flint
from flint import fmpq

from jordan_fast.fields.algebraic.generated import root_formula
from jordan_fast.fields.base import BaseField, Scalar
from jordan_fast.fields.names import quotient_field
from jordan_fast.fields.numbers.complexes import gaussian_parts
from jordan_fast.fields.numbers.decimals import Rational, quoted
from jordan_fast.fields.numbers.floats import is_float
from jordan_fast.fields.numbers.scalars import Summands, is_sage, sage_modulus
from jordan_fast.fields.parametric.atoms import parametric_values
from jordan_fast.fields.prime_field import prime_field
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_NESTING, check_degree

from .syntax import parse
from .tree import PI, Formula, I, Node, gaussian, name, number, power, product_of, sum_of

ReadFloat = Callable[[Any], Rational]


def foreign_value(value: Any, declared: Container[str], read_float: ReadFloat) -> Formula | Scalar:
    """A formula, or else a scalar of the field that the value brings."""
    if (parts := gaussian_parts(value, read_float)) is not None:
        return Formula(gaussian(*parts), value)
    if isinstance(value, Summands):
        terms = [foreign_value(term, declared, read_float).node for term in value]
        return Formula(sum_of(terms), " + ".join(map(str, value)))
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(value, sympy.Expr) and not value.is_Matrix:
        node = _from_sympy(value, sympy, read_float, 0)
        return Formula(node, value, True, tuple(value.free_symbols))
    if is_sage(value, "Element") and not is_sage(value, "Matrix"):
        return _from_sage(value, declared, read_float)
    raise InputError(
        f"an entry of type {type(value).__name__} is not a number: give an int, a Fraction, a "
        "complex number, a SymPy expression or a string"
    )


def _from_sympy(value: Any, sympy: Any, read_float: ReadFloat, depth: int) -> Node:
    def part(inner: Any) -> Node:
        return _from_sympy(inner, sympy, read_float, depth + 1)

    if depth > 2 * MAX_NESTING:
        raise InputError(f"it is nested more than {MAX_NESTING} deep, which is the limit")
    if value.is_Rational:
        return number(fmpq(int(value.p), int(value.q)))
    if value.is_Float:
        return number(read_float(value))
    if value.is_Add or value.is_Mul:
        return (sum_of if value.is_Add else product_of)(map(part, value.args))
    if value.is_Symbol and value.is_commutative:
        return name(str(value))
    if value in (sympy.I, sympy.pi, sympy.E):
        return {sympy.I: I, sympy.pi: PI}.get(value) or Node("exp", (number(1),))
    if value.is_Pow and (exponent := part(value.exp)).kind == "number":
        return power(part(value.base), exponent.parts[0])
    if isinstance(value, sympy.exp | sympy.sin | sympy.cos):
        return Node(type(value).__name__, (part(value.args[0]),))
    if isinstance(value, sympy.CRootOf):

        def near(digits: int) -> Any:
            return value.eval_approx(digits).as_real_imag()

        return _root_near(list(map(int, value.poly.all_coeffs()[::-1])), near)
    if isinstance(value, sympy.AlgebraicNumber):
        return part(value.as_expr())
    if value in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return part(value.expand(func=True))
    if not value.args:
        raise InputError(f"{quoted(str(value))} is not a finite algebraic number")
    what = "an exponent must be a rational number" if value.is_Pow else None
    raise InputError(
        what
        or f"the function {quoted(type(value).__name__)} is not supported: there are sqrt, cbrt, "
        "exp, sin and cos"
    )


def _root_near(coefficients: list[Any], near: Callable[[int], Any]) -> Node:
    """Of an irreducible polynomial. `near` gives the root's two parts, to so many digits."""
    check_degree(len(coefficients) - 1)
    roots = Roots(Q.polynomial(coefficients) / coefficients[-1])

    def ball() -> Any:
        digits = flint.ctx.prec // 3
        value = flint.acb(*map(str, near(digits)))
        error = flint.arb(0, 1) * abs(value) / 10 ** (digits - 5)
        return value + flint.acb(error, error)

    return root_formula(roots, roots.index_of(ball))


def _fractions(values: Any) -> list[Any]:
    return [fmpq(int(x.numerator()), int(x.denominator())) for x in values]


def _sage_parts(value: Any, digits: int) -> tuple[str, str]:
    point = sys.modules["sage.rings.complex_mpfr"].ComplexField(4 * digits)(value)
    return point.real().str(), point.imag().str()


def _is_sage_ring(ring: Any, module: str, kind: str) -> bool:
    return isinstance(ring, getattr(sys.modules.get(f"sage.rings.{module}"), kind, ()))


def sage_extension(ring: Any) -> BaseField | None:
    """GF(q), or a number field over Q. One that has no embedding gets our usual one."""
    field: BaseField | None = None
    if _is_sage_ring(ring, "finite_rings.finite_field_base", "FiniteField"):
        check_degree(int(ring.degree()))
        prime = prime_field(int(ring.characteristic()))
        modulus = prime.polynomial(list(map(int, ring.modulus())))
        field = quotient_field(prime, ring.variable_name(), modulus)
    elif (
        _is_sage_ring(ring, "number_field.number_field_base", "NumberField") and ring.is_absolute()
    ):
        check_degree(int(ring.degree()))
        modulus, place = Q.polynomial(_fractions(ring.polynomial().monic())), None
        if ring.coerce_embedding() is not None:
            place = "{} + {}*i".format(*_sage_parts(ring.gen(), 100))
        field = quotient_field(Q, ring.variable_name(), modulus, place)
    return field


_SAGE_FIELDS: dict[int, tuple[Any, Any]] = {}
"""The last ring that was asked for, by its id, since a matrix's entries share one."""


def _from_sage(value: Any, declared: Container[str], read_float: ReadFloat) -> Formula | Scalar:
    ring = value.parent()
    if (known := _SAGE_FIELDS.get(id(ring))) is None:
        _SAGE_FIELDS.clear()
        known = _SAGE_FIELDS[id(ring)] = ring, sage_extension(ring)
    field: Any = known[1]
    if field is not None:
        coordinates = value.polynomial().list()
        return field.element(coordinates if field.characteristic else _fractions(coordinates))
    if _is_sage_ring(ring, "abc", "AlgebraicField_common") or _is_sage_ring(
        ring, "abc", "UniversalCyclotomicField"
    ):
        return Formula(_root_near(_fractions(value.minpoly()), partial(_sage_parts, value)), value)
    if hasattr(value, "imag") and not hasattr(value, "variables") and is_float(value.real()):
        return Formula(gaussian(read_float(value.real()), read_float(value.imag())), value)
    if not (
        hasattr(value, "variables")
        or _is_sage_ring(ring, "fraction_field", "FractionField_generic")
    ):
        raise InputError(f"an entry of {ring!s:.80} is not supported: convert it with change_ring")
    own, constants = (
        _sage_variables(ring) if ring.is_exact() else (list(map(str, value.variables())), None)
    )
    names = {*own, *(constants.names if constants else ()), *declared}  # type: ignore[misc]
    node, looks_rounded = parse(str(value), names)
    if looks_rounded:
        raise InputError("a float in it looks rounded: give a fraction")
    if constants is None:
        return Formula(node, value, True)
    return parametric_values([node, *map(name, own)], constants, lambda _, error: error)[1][0]


def _sage_variables(ring: Any) -> tuple[list[str], BaseField | None]:
    """Of a ring of polynomials or their fractions, with the field of its constants if not Q."""
    if (modulus := sage_modulus(ring)) is not None:
        return [], prime_field(modulus)
    if ring.base_ring() is ring:
        return [], None
    if (constants := sage_extension(ring)) is not None:
        return [], constants
    inner, constants = _sage_variables(ring.base_ring())
    return [*inner, *ring.variable_names()], constants
