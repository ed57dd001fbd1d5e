"""What the benchmarks share: the matrices, the clocks and the programs that are compared."""
