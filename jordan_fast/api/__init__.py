"""The public functions. Each validates its input once, and has a method prove the answer.

Read `structure` first: it has the plainest ones, and the options that all of them take.
"""
