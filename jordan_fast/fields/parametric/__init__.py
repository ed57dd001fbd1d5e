"""Rational functions in parameters, with coefficients in any of the other fields.

Read `field` first. It computes in a `ring` of FLINT's polynomials, and a `chart` relates that
ring's variables to the user's own sines, cosines and square roots.
"""
