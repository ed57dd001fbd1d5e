"""The base fields, and exact values over them.

Read `base` first: it is all that the rest of the package may ask of a field. Each kind of field is
one class, and `registry` finds it by name. `field` and `matrix` are what users hold.
"""
