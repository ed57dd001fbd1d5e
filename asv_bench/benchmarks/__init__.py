"""The asv benchmarks, one question a module. `make bench` runs them."""
