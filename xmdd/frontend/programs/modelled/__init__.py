"""What Python's operators, types and built-ins do to values that depend on the inputs.

A *model* takes the arguments of the real function. It returns the result, or an `Invoke` for the
machine to go on with. It may be stopped by a `Split` and called again, so it asks all its questions
before it changes anything. If it raises `Unmodelled`, or does not take the arguments at all,
`natives` runs the real function on plain values instead. `table` lists the models.
"""
