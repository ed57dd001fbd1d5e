"""The fastest known way to a Jordan basis over Q with python-flint alone.

It is the textbook's: factor the characteristic polynomial, and take chains from the exact kernels
of the powers of Q(A) for each factor Q. Published ratios depend on its speed, so it is not tuned.
"""

from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat

from .workloads import Rows

PRIME = (1 << 61) - 1

Columns = list[fmpz_mat]


def jordan_basis(rows: Rows) -> Columns:
    """The columns of P for the pseudo-rational form."""
    a = fmpz_mat(rows)
    charpoly = a.charpoly()
    columns = []
    for factor, multiplicity in charpoly.factor()[1]:
        if multiplicity == 1 and factor.degree() > 3:
            columns += _simple_chain(a, factor, charpoly // factor)
        else:
            columns += _kernel_chains(a, factor, multiplicity)
    return columns


def _simple_chain(a: fmpz_mat, factor: fmpz_poly, cofactor: fmpz_poly) -> Columns:
    n = a.nrows()
    for j in range(n):
        vector = _horner(cofactor, a, fmpz_mat(n, 1, [int(i == j) for i in range(n)]))
        if not vector.is_zero():
            return _orbit(a, _primitive(vector.entries()), factor.degree())
    raise AssertionError("the cofactor cannot annihilate every vector")


def _kernel_chains(a: fmpz_mat, factor: fmpz_poly, multiplicity: int) -> Columns:
    degree = factor.degree()
    step = power = _horner(factor, a, a**0)
    kernels = [[], _kernel(power)]
    while len(kernels[-1]) < degree * multiplicity:
        power *= step
        kernels.append(_kernel(power))
    columns: Columns = []
    ends: list[list[fmpz]] = []
    for length in range(len(kernels) - 1, 0, -1):
        wanted = len(kernels[length]) - len(kernels[length - 1])
        if len(ends) == wanted:
            continue
        reach = step ** (length - 1)
        for top in kernels[length]:
            new = [vector.entries() for vector in _orbit(a, reach * top, degree)]
            if nmod_mat(ends + new, PRIME).rank() == len(ends) + degree:
                ends += new
                for vector in reversed(_orbit(step, top, length)):
                    columns += _orbit(a, vector, degree)
                if len(ends) == wanted:
                    break
    return columns


def _kernel(matrix: fmpz_mat) -> Columns:
    basis, nullity = matrix.nullspace()
    return [_primitive(column) for column in basis.transpose().tolist()[:nullity]]


def _horner(polynomial: fmpz_poly, a: fmpz_mat, block: fmpz_mat) -> fmpz_mat:
    result = block * 0
    for coefficient in reversed(polynomial.coeffs()):
        result = a * result + block * coefficient
    return result


def _orbit(a: fmpz_mat, vector: fmpz_mat, count: int) -> Columns:
    vectors = [vector]
    while len(vectors) < count:
        vectors.append(a * vectors[-1])
    return vectors


def _primitive(entries: list[fmpz]) -> fmpz_mat:
    content = fmpz(0)
    for entry in entries:
        content = content.gcd(entry)
    return fmpz_mat(len(entries), 1, [entry // content for entry in entries])
