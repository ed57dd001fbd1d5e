"""Kernels for sparse matrices, which come by rows: where each starts, its columns, its values.

Read `elimination` first. They take any buffer of the right type, and give arrays of the standard
library.
"""
