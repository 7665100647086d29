"""Runs a program's steps on all of its paths.

A test that depends on the inputs splits a path in two. The path that is furthest behind always
runs first, so the two meet again where the branch ends, and are merged there. Paths that cannot be
merged go on side by side, and are tried again at each line.
"""
