"""The classical and real forms, whose entries are polynomials in a root. Read `classical` first."""
