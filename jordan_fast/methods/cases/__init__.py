"""The Jordan structure at every value of the parameters.

Read `tree` first. It splits `cells` of the parameter space, each of which knows its `points`.
"""
