"""The default method: find the invariant factors, and then each generator by its cheapest route.

Read `rationals` first, which chooses among most of the other modules. `prime_field` is the same
over GF(p), and `binary` over GF(2). `small` takes a matrix of a few rows in one compiled call.
"""
