"""The algorithms. Each takes a matrix, and offers its chains to the certificate.

Read `base` first, which is what they share. `registry` chooses one by its name and the field.
"""
