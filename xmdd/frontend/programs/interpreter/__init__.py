"""Runs a function's syntax tree, so that both sides of a branch are run once and then merged.

Python forces `if`, `and` and `or` to a plain bool, so plain tracing runs the function again for
each answer. `paths` merges instead, and `memory` lets it take a branch's writes back. A condition
whose sides cannot be merged is handed back to plain tracing, so the meaning never changes.
"""
