"""The default method: find the invariant factors, and then each generator by its cheapest route.

Read `rationals` first, which chooses among the other modules. `prime_field` is the same over GF(p).
"""
