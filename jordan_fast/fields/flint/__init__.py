"""Whole matrices into and out of python-flint, without a Python object for each entry.

This relies on how FLINT lays out its memory. Read `layout` first, which checks that on import.
"""
