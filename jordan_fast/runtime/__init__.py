"""What any call needs around its mathematics: errors, limits, memory, threads and pickles.

Read `run` first: it is what one call may use. This file imports nothing, so that `interrupts` can
load before all else.
"""
