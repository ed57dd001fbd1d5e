"""Linear algebra on sparse matrices, with what each kernel says checked in NumPy or FLINT.

Read `graph` first, and then `kernel_chains`. `krylov` has Wiedemann's sequences.
"""
