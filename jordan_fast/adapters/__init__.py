"""`jordan_form` for other systems: import `jordan_fast.adapters.sympy` or `.sage`."""
