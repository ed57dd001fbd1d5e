"""The proof, in FLINT's arithmetic, of the polynomials that a Hessenberg reduction gives.

On rows, the reduction finds a triangular L and some H with L·Aᵀ = H·L, and a triangular T with
T·F = H·T. So A is similar to F, which is block triangular with the companions of those polynomials.
"""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.flint.columns import from_ints, from_residues
from jordan_fast.kernels.hessenberg import Hessenberg
from jordan_fast.linalg.audit import ResidueAudit


def is_reduction(audit: ResidueAudit, hessenberg: Hessenberg, parts: list[list[int]]) -> bool:
    field, n = audit.field, audit.probes.ncols()
    places, basis, reduced, polynomials, relations = hessenberg.witness()

    def triangular(integers: Any) -> FieldMatrix | None:
        matrix = field.reduced(integers)
        shaped = integers.is_upper_triangular() or integers.is_lower_triangular()
        return matrix if shaped and all(matrix[i, i] != 0 for i in range(n)) else None

    is_monic = all(part[-1] == 1 for part in parts)
    if sorted(places) != list(range(n)) or sum(map(len, parts)) - len(parts) != n or not is_monic:
        return False
    form = field.reduced(from_ints(n, n, _companions(n, parts, relations.ints())))
    hessenberg_form = field.from_residues(reduced)
    probes, images = (audit.columns(m, places).transpose() for m in (audit.probes, audit.images))
    for residues, image in ((basis, images), (polynomials, form * probes)):
        matrix = from_residues(residues, triangular)
        if matrix is None or matrix * image != hessenberg_form * (matrix * probes):
            return False
    return True


def _companions(n: int, parts: list[list[int]], relations: list[int]) -> list[int]:
    """The entries of F. The last row of each block has its relation with the blocks before it."""
    entries, start = [0] * (n * n), 0
    entries[1 :: n + 1] = [1] * (n - 1)
    for block, part in enumerate(parts):
        row = relations[block * n : block * n + start] + part[:-1]
        start = len(row)
        entries[(start - 1) * n : start * n] = [-x for x in row] + [0] * (n - start)
    return entries
