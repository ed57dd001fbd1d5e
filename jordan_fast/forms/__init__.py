"""The results that users hold, each read off proved chains by code that serves every field.

Read `structure` first, and then `rational`.
"""
