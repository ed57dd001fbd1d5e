"""The methods that are taught. They compute in the field itself, and can show their steps.

Read `base` first, and then `kernels`, the shortest. A module of `_notes` tells its method's steps.
"""
