"""Number fields and GF(p^k): the prime field with one root of a polynomial adjoined.

Read `extension` first. `number_field` and `finite_field` are its two kinds, and `generated` finds
the number field that some formulas generate.
"""
