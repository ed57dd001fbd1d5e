"""Exact Jordan forms over Q and GF(p), proved."""
