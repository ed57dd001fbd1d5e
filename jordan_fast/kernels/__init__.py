"""Private. Cython kernels: linear algebra modulo a prime, and on exact integer vectors."""
