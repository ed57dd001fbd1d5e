"""`verify`: an exact check of a form, which shares no arithmetic with the code that finds one.

Read `basis` first. `blocks` states again, on purpose, what the canonical matrices are.
"""
