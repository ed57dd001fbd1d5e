"""Private. From residues to integers: primes, bounds, CRT and rational reconstruction."""
