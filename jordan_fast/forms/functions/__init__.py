"""Functions of a matrix in closed form: exp(tA), differential equations and A^k.

Read `spectral` first, which has the matrices that they all combine.
"""
