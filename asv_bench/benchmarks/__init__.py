"""The asv benchmarks, one question a module. `make bench` runs them.

`check` and `plot` are the programs behind `make bench-check` and `make bench-plot`.
"""
