"""From residues to integers and fractions: primes, bounds, CRT and Dixon's expansion.

It knows nothing of Jordan forms. Read `multimodular` first, which has the loops that add primes.
"""
