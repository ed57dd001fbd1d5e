"""`method="auto"` on a large sparse matrix, with no step that holds n² of anything.

Read `structure` first, which splits the matrix into its strong components. `component` finds the
factors of one, and `blocks` the block sizes of a repeated factor.
"""
