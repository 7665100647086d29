"""Models from Python functions.

The function runs on `symbols`, which record arithmetic. Where its source can be found, the
`interpreter` runs both sides of each branch and merges them. Any other code that asks a symbol for
a plain value forks the `trace`, and the function runs again for each answer.
"""
