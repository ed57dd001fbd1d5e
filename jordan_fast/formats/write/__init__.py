"""Results as text, as JSON, and in the languages of other systems.

Read `json` first, or else `export`, which is what the writers for other systems share.
"""
