"""The semisimple and nilpotent parts of a matrix.

Read `nilpotent` first, which takes them from proved chains. The other modules follow Schmidt
(2000) and factor nothing: start those at `newton`.
"""
