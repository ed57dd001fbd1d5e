"""Factoring polynomials, where FLINT alone is slow or leaks. Read `integers` first.

No later step tests irreducibility, so this uses FLINT's arithmetic, and none of the kernels.
"""
