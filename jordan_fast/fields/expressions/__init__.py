"""Formulas that users type, such as `sqrt(2)/2 + i` or `x^2 + 1`. They are parsed, never run.

Read `tree` first, for what a formula is, and then `syntax`, which reads one from text.
"""
