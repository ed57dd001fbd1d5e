"""Operators over the fields beyond Q and GF(p), whose polynomials have scalars as coefficients.

Read `operator` first. `scalars` computes entry by entry over any field. `extension` runs in the
kernels, and `finite_field` and `number_field` are its two kinds.
"""
