"""Users' matrices, vectors and polynomials, of any library, as exact values over one field.

Read `matrices` first.
"""
