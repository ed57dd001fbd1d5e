"""The cases of a matrix with parameters, as a `table` and as a `plot`. Read `table` first."""
