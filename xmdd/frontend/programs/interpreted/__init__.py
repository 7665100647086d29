"""The parts of Python that call back into the program, written out in Python.

These functions are never run. The machine interprets them as it does the user's own, so their
branches and loops are merged in the same way. Within them, a built-in is its model.
"""
