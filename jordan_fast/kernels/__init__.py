"""Compiled arithmetic: linear algebra modulo a prime, and on exact integer vectors.

The kernels know nothing of fields, FLINT or Jordan forms. Read `arithmetic` first, which has the
residues and is the one way into `csrc/`, and then `integers`.
"""
