"""Many matrices, on worker processes or a cluster, with a log that a later run resumes."""
