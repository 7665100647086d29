"""Models from Python functions.

A function is never run on anything but plain values. To trace it, the `machine` interprets its
`bytecode`, on values that may depend on the inputs. What such a value may meet is listed in
`modelled.table`. For anything else the trace forks, once for each plain value that it can take, or
the program is refused. `checking` then compares the model with the function itself.

Each folder imports only from those before it: `tracing`, `interpreted`, `modelled`, `bytecode`,
`machine`.
"""
