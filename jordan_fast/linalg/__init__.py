"""A matrix as a linear operator, its Jordan chains, and their proof.

Read `chains` first, which is what every method returns. `certificate` proves them with the
arithmetic of an `action`, and `audit` checks the result again in FLINT's.
"""
