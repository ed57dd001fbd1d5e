"""Many matrices, on worker processes or a cluster, with a log that a later run resumes.

Read `api` first, and then `driver`. `compute` is what a worker does with one matrix.
"""
