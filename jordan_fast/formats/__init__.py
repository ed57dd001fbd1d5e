"""All input and output: Python `objects`, files to `read` and `write`, and steps to `explain`.

Nothing here computes a form. Read `objects.matrices` first, where every matrix is validated.
"""
