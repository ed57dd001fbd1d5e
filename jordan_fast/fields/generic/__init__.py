"""What python-flint lacks for the fields beyond Q and GF(p), written once for all of them.

Read `field` first. `polynomial` and `matrix` need nothing of a scalar but its arithmetic.
"""
