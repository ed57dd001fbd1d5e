"""The components of a spectrum, from the partial fractions of 1/m for the minimal polynomial m.

E_α is a polynomial in A over the field of α, so no matrix is inverted.
"""

from __future__ import annotations

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.field import base_of
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.runtime.errors import InputError, fault
from jordan_fast.runtime.memory import check_memory, fits, integer_bytes
from jordan_fast.runtime.run import Run

from .spectral import SpectralComponent, Spectrum, Term

MAX_BYTES = 1 << 32
"""The estimated size of the exact data. A dense matrix has n³ numbers of about n² digits each."""
_ENTRY_BYTES = 64
_POWER_BYTES = 72
"""Of an entry of a power of A, as a Python object in a list and again in a matrix."""
_WHAT = "the closed form"
_ADVICE = "solve_ode with x0 needs only one column of it, and jordan_form(A) is smaller too"


def spectrum_of(
    A: FieldMatrix, structure: JordanStructure, start: FieldMatrix | None, run: Run
) -> Spectrum:
    """The proved components of X, which is `start` or else the identity.

    (A − α)^e annihilates the first term of each, and those terms sum to X. Only the projections
    of X have both properties, so the proof does not rest on the structure.
    """
    field, n = base_of(structure), structure.n
    if start is None:
        start = field.identity(n)
    columns, minpoly = start.ncols(), structure.minpoly
    degree, zero = minpoly.degree(), field.matrix(n, columns)
    count = degree * n * columns
    _check_size(count, field.height(minpoly) + field.characteristic.bit_length())
    check_memory(count * _POWER_BYTES, _WHAT, _ADVICE)

    projectors, units = [], []
    for block in structure.blocks:
        count = block.factor.degree() * block.sizes[0] * n * columns
        if field.has_denominators and field.is_prime:
            # The denominators are about as long as the discriminant, which is far quicker to find.
            f = field.polynomial(field.clear_denominators(block.factor.coeffs())[0])
            _check_size(count, field.height(field.polynomial([f.resultant(f.derivative())])) // 2)
        quotients, series = _partial_fraction(field, minpoly, block.factor, block.sizes[0])
        height = max(field.height(u) for u in series)
        _check_size(count, 2 * height)
        # The denominator is long, so it stays out of the matrices, where each sum would cost a gcd.
        scale = field.clear_denominators([c for u in series for c in u.coeffs()])[1]
        projectors.append(_projector(field, block.factor, quotients, [u * scale for u in series]))
        units.append(field.scalar(1, scale))
        run.report("projectors", len(projectors), len(structure.blocks))

    entries, image = start.entries(), start
    for done in range(1, degree):
        image = A * image
        entries += image.entries()
        run.report("powers", done + 1, degree)
    field.check_copies(image, degree / 2, _WHAT)
    powers = field.matrix(degree, n * columns, entries)
    del entries

    components, done, total = [], 0, zero
    for block, projector, unit in zip(structure.blocks, projectors, units, strict=True):
        d = block.factor.degree()
        weights = field.matrix(d, degree, [c[i] for i in range(d) for c in projector])
        _check_term(powers, d * integer_bytes(max(map(field.height, projector))))
        term = tuple(field.matrix(n, columns, row) for row in (weights * powers).tolist())
        ring, terms = SpectralComponent(field, block.factor, ()), list[Term]()
        while any(zero != M for M in term):
            if len(terms) == block.sizes[0]:
                raise fault("the closed form is wrong")
            terms.append(term)
            term = tuple(A * M - S for M, S in zip(term, ring.times_root(term), strict=True))
            run.report("closed form", done + d * len(terms), degree)
        done += d * block.sizes[0]
        if terms:
            total = total + ring.sum_over_roots(field.polynomial([1]), terms[0]) * unit
            reduced = tuple(tuple(M * unit for M in term) for term in terms)
            components.append(SpectralComponent(field, block.factor, reduced))
    if total != start:
        raise fault("the closed form is wrong")
    return Spectrum(field, n, columns, tuple(components))


def _partial_fraction(
    field: BaseField, m: Polynomial, factor: Polynomial, e: int
) -> tuple[list[list[Polynomial]], list[Polynomial]]:
    """m/(y − α)^r for r = 1 … e, and e terms of the series at α of (y − α)^e/m.

    Coefficients ascend, and each is a polynomial in α.
    """
    zero, root = field.polynomial([]), field.polynomial([0, 1]) % factor
    quotient = [field.polynomial([c]) for c in m.coeffs()]
    quotients, taylor = [], []
    for step in range(2 * e):
        value, partial = zero, []
        for c in reversed(quotient):
            value = (value * root + c) % factor
            partial.append(value)
        quotient = partial[-2::-1]
        if step < e:
            quotients.append(quotient)
        else:
            taylor.append(value)
    series = [taylor[0].xgcd(factor)[1] % factor]
    for r in range(1, e):
        known = sum((taylor[s] * series[r - s] for s in range(1, r + 1)), zero)
        series.append(-(known % factor) * series[0] % factor)
    return quotients, series


def _projector(
    field: BaseField,
    factor: Polynomial,
    quotients: list[list[Polynomial]],
    series: list[Polynomial],
) -> list[Polynomial]:
    """The coefficients of m times the part of 1/m with its pole at α. At A, that is E_α."""
    zero, pairs = field.polynomial([]), list(zip(series, reversed(quotients), strict=True))
    return [
        sum((u * q[i] for u, q in pairs if i < len(q)), zero) % factor
        for i in range(len(quotients[0]))
    ]


def _check_term(powers: FieldMatrix, size: int) -> None:
    """A term is zero where all the powers are. Its numerators are held three times over."""
    places, rows = range(powers.ncols()), range(powers.nrows())
    if not fits(3 * size * len(places)):
        count = sum(any(powers[i, j] for i in rows) for j in places)
        check_memory(3 * size * count, _WHAT, _ADVICE)


def _check_size(count: int, bits: int) -> None:
    size = count * (_ENTRY_BYTES + bits // 8)
    if size > MAX_BYTES:
        raise InputError(
            f"this closed form would take an estimated {size >> 20} MiB, and the limit is "
            f"{MAX_BYTES >> 20} MiB: {_ADVICE}"
        )
