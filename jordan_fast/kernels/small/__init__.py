"""The whole form of a small integer matrix, in one call and on the stack.

Read `form` first. `kernels` has its linear algebra modulo one prime.
"""
