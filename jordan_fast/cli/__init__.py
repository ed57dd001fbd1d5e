"""The `jordan-fast` command. Read `arguments` first, and then `commands`.

The entry point keeps the name `_main`, since installed scripts hold it.
"""
