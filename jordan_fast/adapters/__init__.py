"""`jordan_form` for other systems: import `jordan_fast.adapters.sympy` or `.sage`.

These two modules are public. Both start from `_eigenspaces`, which is the one to read first.
"""
