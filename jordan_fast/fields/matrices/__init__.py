"""Matrices over any field. Read `dense` first, then `sparse`: they are the two kinds of storage.

`matrix` is the class that users hold, which has either inside.
"""
