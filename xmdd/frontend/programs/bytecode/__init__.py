"""From a function's bytecode to the few kinds of step that the machine knows.

The bytecode is what Python itself runs. So the tracer needs no source file, cannot be misled by
one that was edited, and sees `try`, `with`, `match` and generators as the compiler laid them out.
All that differs between versions of Python is in `instructions`.
"""
