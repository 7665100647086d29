"""`lookup`, the explicit form of indexing a table within a program."""

from typing import Any


def lookup(table: Any, index: Any) -> Any:
    """`table[index]`, for a plain index and for one within `from_program` alike.

    The table is a list, a tuple, bytes, a NumPy array or a dict. A table of constants becomes a
    small circuit, by way of its XMDD.

    >>> import xmdd
    >>> model = xmdd.from_program(lambda x: xmdd.lookup([5, 0, 7, 2], x), {"x": 2})
    >>> model.decode_outputs(model.evaluate(2)), xmdd.lookup([5, 0, 7, 2], 2)
    (7, 7)
    """
    return table[index]
