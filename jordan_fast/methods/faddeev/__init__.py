"""The method of Parisse and Vaughan: chains from the adjugate of xI − A, modulo each prime.

Read `modular` first. `few_columns` is the cheaper variant that `auto` uses.
"""
