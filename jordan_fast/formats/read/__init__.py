"""Matrices from files. Input is parsed, never evaluated.

Read `registry` first, which lists a reader for each format. `source` is the text that they share.
"""
